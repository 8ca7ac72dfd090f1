"""Finding whose work a file is, and which set it answers."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from thermomix.course.folder import Course
from thermomix.course.settings import grade_id
from thermomix.practice.variants import tidy_id

MAX_BYTES = 50_000_000
HARMLESS = ("timestamp.txt", "submission_secret.txt", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Submission:
    path: Path
    student: str
    """Empty if the roster has no such student."""
    assignment: str
    """Empty if it cannot be told."""
    fault: str = ""


def find(course: Course, folder: Path) -> list[Submission]:
    """Every file under `folder`. Its path must name one student of the roster."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is no folder of submissions. If it is a zip file, unpack it first.")
    released = {name: notebook_of(course, name) for name in course.assignments("release", [])}
    ids = {name: _cell_names(nbformat.read(path, as_version=4)) for name, path in released.items()}
    handed_out = {path.name for path in course.folder("release").rglob("*") if path.suffix != ".ipynb"}
    found = []
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        parts = path.relative_to(folder).parts
        if any(part.startswith((".", "__")) for part in parts) or path.name in (*HARMLESS, *handed_out):
            continue
        student = _owner(parts, course.roster, [path.stem for path in released.values()])
        assignment = next((n for n, p in released.items() if n in parts or p.stem in path.name), "")
        try:
            names = _cell_names(_read(path))
            shared = {name: len(names & cells - {"setup"}) for name, cells in ids.items()}
            if max(shared.values()) == 0:
                raise ValueError("has none of the cells of a released problem set")
            found.append(
                Submission(path, student, max(shared, key=lambda name: (shared[name], name == assignment)))
            )
        except ValueError as error:
            found.append(Submission(path, student, assignment, f"{path.name} {error}"))
    return found


def notebook_of(course: Course, assignment: str) -> Path:
    notebooks = list((course.folder("release") / assignment).glob("*.ipynb"))
    if len(notebooks) > 1:
        raise ValueError(
            f"{assignment} has several notebooks. Grade it with plain nbgrader, or give each a folder."
        )
    return notebooks[0]


def _owner(parts: tuple[str, ...], roster: dict[str, dict[str, str]], set_names: list[str]) -> str:
    """The one student whom a path names: by id, or else by first and last name. Empty if none or several."""
    parts = (*parts[:-1], Path(parts[-1]).stem)
    if exact := [student for part in parts for student in roster if tidy_id(student) == tidy_id(part)]:
        return exact[0]
    text = tidy_id("/".join(parts))
    for name in set_names:  # the 01 of a set's own file name is no id
        text = text.replace(name, "")

    def has(*pieces: str | None) -> bool:
        return all(p and re.search(rf"(?<![^\W_]){re.escape(tidy_id(p))}(?![^\W_])", text) for p in pieces)

    ids = [student for student in roster if has(student)]
    ids = [student for student in ids if not any(student in other for other in ids if other != student)]
    names = {student: (details["first_name"], details["last_name"]) for student, details in roster.items()}
    named = [
        s for s, (first, last) in names.items() if has(first, last) or (first and last and has(last + first))
    ]
    candidates = named if len(ids) != 1 else {*ids, *named}
    return next(iter(candidates)) if len(candidates) == 1 else ""


def _read(path: Path) -> Any:
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"is larger than {MAX_BYTES // 1_000_000} MB")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about cells that share an id, as pasted ones do
            notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        if not all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            raise TypeError
    except Exception:  # nbformat raises many kinds for what is not a notebook
        raise ValueError("is not a notebook") from None
    return notebook


def _cell_names(notebook: Any) -> set[str]:
    return {name for cell in notebook.cells if isinstance(name := grade_id(cell), str)}
