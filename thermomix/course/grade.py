"""Marking a folder of submissions."""

import shutil
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from nbgrader.api import MissingEntry
from nbgrader.converters import Autograde, GenerateFeedback
from tqdm import tqdm

from thermomix.course import submissions
from thermomix.course.folder import Course
from thermomix.course.release import convert, enrol
from thermomix.course.settings import grade_id
from thermomix.course.submissions import Submission
from thermomix.files import write_atomically
from thermomix.practice.variants import tidy_id
from thermomix.reading.tidy import as_csv

COLUMNS = ["id", "first_name", "last_name", "assignment", "mark", "out_of", "note", "problems", "feedback"]


def grade(root: Path, folder: Path | None, sets: list[str]) -> Iterator[str]:
    """Autograde, write the feedback pages, and write marks.csv from the gradebook. No submission is changed."""
    course, start = Course(root), time.perf_counter()
    enrol(course)
    with course.gradebook() as gradebook:
        for known in gradebook.students:  # such as those whom nbgrader's own commands added
            course.roster.setdefault(known.id, {"first_name": known.first_name, "last_name": known.last_name})
    if not course.roster:
        raise ValueError("roster.csv lists nobody. Marks go by the roster's ids, so fill it in first.")
    wanted = course.assignments("release", sets)
    piles, strays = defaultdict(list), []
    for found in submissions.find(course, folder or course.folder("submitted")):
        if not found.student:
            why = "its name points to no one student of the roster. Start it with the id"
            strays.append({"note": f"{found.path.parent.name}/{found.path.name}: {why}"})
        elif not found.assignment:
            strays.append({"id": found.student, "note": found.fault})
        elif found.assignment in wanted:
            piles[found.student, found.assignment].append(found)

    yield "Grading runs the students' code with your rights. It is no sandbox."
    failures, notes = {}, {}
    for key, pile in tqdm(piles.items(), unit="submission", file=sys.stderr):
        try:
            notes[key] = _mark(course, pile)
        except (ValueError, OSError) as error:
            failures[key] = str(error)
    rows = [*_rows(course, failures, notes), *strays]
    write_atomically(
        course.root / "marks.csv", as_csv(pd.DataFrame(rows, columns=COLUMNS)).encode("utf-8-sig")
    )
    yield from (
        f"Not marked: {student}, {assignment}: {why}" for (student, assignment), why in failures.items()
    )
    yield from (
        f"Check: {row['id']}, {row['assignment']}: {row['note']}"
        for row in rows
        if (row.get("id"), row.get("assignment")) in notes and "gives the id" in row["note"]
    )
    yield from (f"Not marked: {stray['note']}" for stray in strays)
    yield f"Marked {len(notes)} submissions in {time.perf_counter() - start:.0f} s. The marks are in {course.root / 'marks.csv'}."


def _mark(course: Course, pile: list[Submission]) -> list[str]:
    """Grade a copy of one student's work on one set, and return remarks on its file."""
    student, assignment = pile[0].student, pile[0].assignment
    expected = submissions.notebook_of(course, assignment).name
    usable = [found.path for found in pile if not found.fault]
    if not usable:
        raise ValueError("; ".join(found.fault for found in pile))
    chosen = [path for path in usable if path.name == expected] or usable
    if len({path.read_bytes() for path in chosen}) > 1:
        raise ValueError(f"there are several versions ({', '.join(path.name for path in chosen)}): keep one")
    with tempfile.TemporaryDirectory(dir=course.root, prefix="staged-") as staged, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        target = Path(staged, student, assignment)
        target.mkdir(parents=True)
        (target / expected).write_bytes(chosen[0].read_bytes().removeprefix(b"\xef\xbb\xbf"))
        if (stamp := chosen[0].with_name("timestamp.txt")).exists():  # the exchange's, for late penalties
            shutil.copy(stamp, target)
        where = {"student_id": student, "assignment_id": assignment}
        failure = convert(Autograde, course, submitted_directory=Path(staged).name, **where)
        if failure := failure or convert(GenerateFeedback, course, **where):
            raise ValueError("its code killed the kernel" if "DeadKernel" in failure else failure)
    return [f"marked {chosen[0].name}"] * (len(usable) > 1 or expected not in chosen[0].name)


def _rows(
    course: Course, failures: dict[tuple[str, str], str], notes: dict[tuple[str, str], list[str]]
) -> Iterator[dict[str, Any]]:
    with course.gradebook() as gradebook:
        for assignment in course.assignments("release", []):
            out_of = gradebook.find_assignment(assignment).max_score
            file_name = submissions.notebook_of(course, assignment).name
            for student, details in course.roster.items():
                row = {"id": student, **details, "assignment": assignment, "out_of": out_of}
                graded = course.folder("autograded") / student / assignment / file_name
                try:
                    marked = gradebook.find_submission(assignment, student)
                except MissingEntry:
                    marked = None
                if (student, assignment) in failures or marked is None or not graded.exists():
                    yield row | {"note": failures.get((student, assignment), "no submission was marked")}
                    continue
                notebook = nbformat.read(graded, as_version=4)
                remarks = [*notes.get((student, assignment), []), *_remarks(notebook, student)]
                grades = {g.name: g for page in marked.notebooks for g in page.grades}
                order = [name for cell in notebook.cells if (name := grade_id(cell)) in grades]
                remarks += [
                    f"{c.name}: {c.manual_comment}"
                    for page in marked.notebooks
                    for c in page.comments
                    if c.manual_comment
                ]
                remarks += [
                    f"{name} awaits a manual mark"
                    for name, g in grades.items()
                    if g.auto_score is None and g.manual_score is None
                ]
                page = course.folder("feedback") / student / assignment / f"{graded.stem}.html"
                yield row | {
                    "mark": max(marked.score - marked.late_submission_penalty, 0),
                    "note": "; ".join(remarks),
                    "problems": "; ".join(
                        f"{str(n).removeprefix('check_')} {grades[n].score:g}/{grades[n].max_score:g}"
                        for n in order
                    ),
                    "feedback": page.relative_to(course.root).as_posix() if page.exists() else "",
                }


def _remarks(notebook: Any, student: str) -> Iterator[str]:
    record = notebook.metadata.get("thermomix", {})
    claimed = record.get("claimed_id", "").strip()
    if claimed and tidy_id(claimed) != tidy_id(student):
        yield f"the notebook gives the id {claimed!r}, and was marked on the numbers of {student!r}"
    yield from record.get("remarks", [])
    for cell in notebook.cells:
        errors = {output.ename for output in cell.get("outputs", []) if output.output_type == "error"}
        where = grade_id(cell) or "an added cell"
        if "CellTimeoutError" in errors:
            yield f"{where} ran out of time"
        elif not where.startswith("check_"):
            yield from (f"{error} in {where}" for error in errors)
