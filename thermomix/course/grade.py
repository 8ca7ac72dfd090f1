"""Marking a folder of submissions."""

import sys
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.converters import Autograde, GenerateFeedback
from tqdm import tqdm

from thermomix.course import submissions
from thermomix.course.folder import Course
from thermomix.course.marks import write_marks
from thermomix.course.owners import OWNERS
from thermomix.course.release import enrol
from thermomix.course.roster import Roster, Student
from thermomix.course.steps import convert, staged
from thermomix.course.submissions import Submission
from thermomix.files import write_atomically
from thermomix.practice.variants import tidy_id

WORTH_A_LOOK = ("CHECK", "gives the id", "late, ", "attempts", "a later file", "former id")


def grade(root: Path, source: Path | None, sets: list[str]) -> Iterator[str]:
    """Autograde a folder or a zip file, and write the feedback and the marks. No submission is changed."""
    course, start = Course(root), time.perf_counter()
    yield from course.roster.warnings
    enrol(course)
    roster = _with_others(course)
    if not roster.students:
        raise ValueError("roster.csv lists nobody. Marks go by the roster's ids, so fill it in first.")
    wanted = course.assignments("release", sets)
    piles, strays = _sorted(
        submissions.find(course, roster, source or course.folder("submitted"), wanted), wanted
    )

    yield "Grading runs the students' code with your rights. It is no sandbox."
    failures = {}
    for key, pile in tqdm(piles.items(), unit="submission", file=sys.stderr):
        try:
            _mark(course, pile, roster.students[key[0]].former_ids)
        except (ValueError, OSError) as error:
            failures[key] = "its code killed the kernel" if "DeadKernel" in str(error) else str(error)
    for row in write_marks(course, roster, failures, strays):
        key = row.get("id", ""), row.get("assignment", "")
        if key in failures:
            yield f"Not marked: {key[0]}, {key[1]}: {row['note']}"
        elif (key in piles and any(word in row["note"] for word in WORTH_A_LOOK)) or (
            key[1] and OWNERS in row["note"]
        ):
            yield f"Check: {key[0]}, {key[1]}: {row['note']}"
    yield from (f"Not marked: {stray['note']}" for stray in strays)
    seconds, platform = time.perf_counter() - start, roster.platform or "a learning platform"
    yield f"Marked {len(piles) - len(failures)} submissions in {seconds:.0f} s. The marks are in {course.root / 'marks.csv'}."
    yield f"Beside it are gradebook.csv, for {platform}, and class.html, on what the class found hard."


def _with_others(course: Course) -> Roster:
    """The roster with its students' former ids, and with those whom nbgrader's own commands added.

    Someone who is only in the gradebook counts if they have work, and is then known by their id alone.
    """
    students, listed = deepcopy(course.roster.students), course.roster.students
    with course.gradebook() as gradebook:
        for known in [known for known in gradebook.students if known.id not in listed]:
            spellings = Student(known.id, known.first_name or "", known.last_name or "").spellings
            same = [s for s in listed.values() if tidy_id(s.id) == tidy_id(known.id)] or [
                s
                for s in listed.values()
                if spellings == s.spellings != set() and s.email in ("", known.email or s.email)
            ]
            if len(same) == 1:
                students[same[0].id].former_ids.append(known.id)
            elif known.submissions or (course.folder("submitted") / known.id).is_dir() or not listed:
                students[known.id] = Student(known.id)
    return replace(course.roster, students=students)


def _sorted(
    found: list[Submission], wanted: list[str]
) -> tuple[dict[tuple[str, str], list[Submission]], list[dict[str, Any]]]:
    """The files of each student and set, and a row for each file that belongs to none."""
    piles, strays = defaultdict(list), []
    with_work = {s.owner.student or s.owner.key for s in found if not s.fault}
    for submission in found:
        owner = submission.owner
        if owner.student and submission.assignment in wanted:
            piles[owner.student, submission.assignment].append(submission)
        elif not owner.student and not submission.fault:
            maybe = f" It could be {' or '.join(owner.candidates)}." if owner.candidates else ""
            why = f"its name points to no one student.{maybe} Give the id in {OWNERS}, and grade again."
            strays.append({"note": f"{submission.path}: {why}"})
        elif not (owner.student and submission.assignment):
            # A picture or a data file that came with a notebook is no loss.
            extra = (owner.student or owner.key) in with_work and not submission.path.endswith(
                (".ipynb", ".zip")
            )
            note = "/".join([*submission.parts[:-1], submission.fault])
            strays += [] if extra else [{"id": owner.student, "note": note}]
    return piles, strays


def _mark(course: Course, pile: list[Submission], former_ids: list[str]) -> None:
    """Grade a copy of one student's work on one set."""
    student, assignment = pile[0].owner.student, pile[0].assignment
    expected, config = submissions.notebook_of(course, assignment).name, deepcopy(course.config)
    chosen, remarks = submissions.latest(pile, expected)
    if corrected := chosen.claimed_id and tidy_id(chosen.claimed_id) in set(map(tidy_id, former_ids)) - {
        tidy_id(student)
    }:
        config.ExecuteAsStudent.numbers_of = chosen.claimed_id
        remarks.append(f"marked on the numbers of the former id {chosen.claimed_id!r}, which its handout had")
    with staged(course, "submitted", "autograded", "feedback") as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        folder = course.root / scratch["submitted_directory"] / student / assignment
        write_atomically(folder / expected, chosen.content)
        if chosen.stamp:
            write_atomically(folder / submissions.STAMP, chosen.stamp)
        convert(Autograde, course, config, student_id=student, assignment_id=assignment, **scratch)
        graded = course.root / scratch["autograded_directory"] / student / assignment / expected
        notebook = nbformat.read(graded, as_version=4)
        record = notebook.metadata.setdefault("thermomix", {})  # where the remarks outlast this run
        record["remarks"] = [*remarks, *record.get("remarks", [])]
        record["sent_as"] = [chosen.path, chosen.owner.key]
        if corrected:
            record["claimed_id"] = ""
        graded.chmod(0o644)
        write_atomically(graded, nbformat.v4.writes(notebook).encode())
        convert(GenerateFeedback, course, student_id=student, assignment_id=assignment, **scratch)
