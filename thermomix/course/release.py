"""Writing the students' copies."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.converters import GenerateAssignment
from nbgrader.utils import capture_log

from thermomix.course.folder import Course
from thermomix.files import write_atomically
from thermomix.practice.notebooks import ID_LINE


def convert(converter: Any, course: Course, **where: str) -> str:
    """Run one of nbgrader's steps. Returns what went wrong, or nothing."""
    step = converter(coursedir=course.directory(**where), config=course.config, force=True)
    step.log = logging.Logger("nbgrader", logging.ERROR)
    outcome = capture_log(step)
    log = outcome.get("log", "") + outcome.get("error", "")
    if "KeyboardInterrupt" in outcome.get("error", ""):
        raise KeyboardInterrupt
    causes = re.findall(r"^\s*([\w.]*(?:Error|Exception|Entry): .*)", log, re.MULTILINE)
    return "" if outcome["success"] else causes[0][:300] if causes else "nbgrader failed"


def enrol(course: Course) -> None:
    with course.gradebook() as gradebook:
        for student, details in course.roster.items():
            gradebook.update_or_create_student(
                student, **{name: value for name, value in details.items() if value}
            )


def release(root: Path, sets: list[str]) -> Iterator[str]:
    """Make nbgrader's release of each set, and from it a handout for each student, with their id filled in."""
    course = Course(root)
    enrol(course)
    for assignment in course.assignments("source", sets):
        if failure := convert(GenerateAssignment, course, assignment_id=assignment):
            raise ValueError(f"{assignment} could not be released. {failure}")
        folder = course.folder("release") / assignment
        for student in course.roster:
            for path in filter(Path.is_file, folder.rglob("*")):
                handout = course.root / "handouts" / student / assignment / path.relative_to(folder)
                write_atomically(
                    handout, _with_id(path, student) if path.suffix == ".ipynb" else path.read_bytes()
                )
        yield f"Released {assignment}."
    if course.roster:
        yield f"The copies for {len(course.roster)} students are in {course.root / 'handouts'}."
    else:
        yield f"roster.csv lists nobody, so there is only the common copy in {course.folder('release')}."


def _with_id(path: Path, student: str) -> bytes:
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = re.sub(ID_LINE, f'STUDENT_ID = "{student}"', cell.source)
    return str(nbformat.writes(notebook)).encode()
