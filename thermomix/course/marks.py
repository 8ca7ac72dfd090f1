"""What the teacher gets from the gradebook: marks.csv, gradebook.csv and class.html."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import nbformat
import pandas as pd

from thermomix.course.exports import gradebook_csv
from thermomix.course.folder import Course
from thermomix.course.overview import Outcome, class_page, outcomes
from thermomix.course.roster import Roster
from thermomix.course.settings import grade_id
from thermomix.course.submissions import notebook_of
from thermomix.files import write_atomically
from thermomix.practice.variants import tidy_id
from thermomix.reading.tidy import as_csv

COLUMNS = ["id", "first_name", "last_name", "assignment", "mark", "out_of", "note", "problems", "feedback"]


def write_marks(
    course: Course, roster: Roster, failures: dict[tuple[str, str], str], strays: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """Write all three, for every released set, and return the rows of marks.csv."""
    rows, out_of = [], {}
    results: dict[str, list[Outcome]] = defaultdict(list)
    with course.gradebook() as gradebook:
        for assignment in course.assignments("release", []):
            out_of[assignment] = gradebook.find_assignment(assignment).max_score
            marked = {found.student.id: found for found in gradebook.assignment_submissions(assignment)}
            name = notebook_of(course, assignment).name
            for student in roster.students.values():
                row = {
                    "id": student.id,
                    **student.details,
                    "assignment": assignment,
                    "out_of": out_of[assignment],
                }
                graded = course.folder("autograded") / student.id / assignment / name
                failure, listed = failures.get((student.id, assignment)), student.id in course.roster.students
                if student.id not in marked or not graded.exists():
                    rows.append(row | {"note": failure or "no submission was marked"})
                    continue
                notebook = nbformat.read(graded, as_version=4)
                grades = {grade.name: grade for page in marked[student.id].notebooks for grade in page.grades}
                remarks = [f"{failure}; the mark is that of an earlier submission"] if failure else []
                remarks += [] if listed else ["not in the roster"]
                remarks += [*_remarks(notebook, student.id), *_from_gradebook(marked[student.id])]
                order = [n for n in map(str, map(grade_id, notebook.cells)) if n in grades]
                page = course.folder("feedback") / student.id / assignment / f"{graded.stem}.html"
                row["mark"] = max(marked[student.id].score - marked[student.id].late_submission_penalty, 0)
                row["note"] = "; ".join(remarks)
                row["problems"] = "; ".join(
                    f"{n.removeprefix('check_')} {grades[n].score:g}/{grades[n].max_score:g}" for n in order
                )
                row["feedback"] = page.relative_to(course.root).as_posix() if page.exists() else ""
                rows.append(row)
                if listed or not course.roster.students:
                    results[assignment] += outcomes(
                        notebook, {n: g.score >= g.max_score for n, g in grades.items()}
                    )
    marks = {(row["id"], row["assignment"]): row["mark"] for row in rows if "mark" in row}
    table = as_csv(pd.DataFrame([*rows, *strays], columns=COLUMNS))
    write_atomically(course.root / "marks.csv", table.encode("utf-8-sig", errors="replace"))
    listed_only = course.roster if course.roster.students else roster
    write_atomically(course.root / "gradebook.csv", gradebook_csv(listed_only, marks, out_of).encode())
    write_atomically(course.root / "class.html", class_page(results).encode(errors="replace"))
    return rows


def _from_gradebook(marked: Any) -> Iterator[str]:
    if marked.total_seconds_late:
        yield f"late, by {marked.total_seconds_late / 3600:.3g} h"
    for page in marked.notebooks:
        yield from (f"{c.name}: {c.manual_comment}" for c in page.comments if c.manual_comment)
        waiting = [g for g in page.grades if g.auto_score is None and g.manual_score is None]
        yield from (f"{grade.name} awaits a manual mark" for grade in waiting)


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
