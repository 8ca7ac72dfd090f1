"""A course folder: making one, and reading its settings and its roster."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from traitlets.config import PyFileConfigLoader

from thermomix.course.settings import grade_id
from thermomix.files import workbook, write_atomically
from thermomix.models.arguments import one_of
from thermomix.practice.notebooks import clear, set_name
from thermomix.practice.sheet import full_name
from thermomix.practice.variants import tidy_id
from thermomix.reading.sources import decode

ROSTER_COLUMNS = ["id", "first_name", "last_name", "email"]
CONFIG = '''"""An nbgrader course made by thermomix (course format 1). Add your own nbgrader settings at the end."""

from pathlib import Path

from thermomix.course.settings import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent)

c.CourseDirectory.course_id = "{course_id}"
c.Execute.timeout = 30  # seconds that one cell may take
'''


def init(root: Path, sets: list[str]) -> Iterator[str]:
    """Write what is missing of a course, and never replace a file that is there."""
    worked = {set_name(path): path for path in sorted(workbook().glob("exercises/solutions/*.ipynb"))}
    chosen = [one_of("set", set_number(name), worked) for name in sets] or list(worked)
    course_id = re.sub(r"[^A-Za-z0-9_-]+", "-", root.resolve().name).strip("-") or "thermomix"
    files = {
        "nbgrader_config.py": CONFIG.format(course_id=course_id),
        "roster.csv": ",".join(ROSTER_COLUMNS) + "\n",
    }
    files |= {f"source/ps{name}/{worked[name].name}": _graded_source(worked[name]) for name in chosen}
    for name, text in files.items():
        if (root / name).exists():
            yield f"Kept {name}."
        else:
            write_atomically(root / name, text.encode())
    (root / "submitted").mkdir(exist_ok=True)
    yield f"The course is in {root.resolve()}. List your students in roster.csv, then run: thermomix course release"


def set_number(name: str) -> str:
    return full_name(name.removeprefix("ps"))


def _graded_source(path: Path) -> str:
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        clear(cell)
        if cell.cell_type == "markdown":  # a handout has no lessons beside it to link to
            cell.source = re.sub(r"\[([^]]*)\]\(\.\./[^)]*\)", r"\1", cell.source)
            cell.source = re.sub(r" In self-study,\s.*", "", cell.source, flags=re.DOTALL)
        if grade_id(cell) == "setup":
            cell.source = cell.source.replace("student=STUDENT_ID)", "student=STUDENT_ID, graded=True)")
    return str(nbformat.writes(notebook)) + "\n"


class Course:
    """The settings and the roster of a course folder."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        if not (self.root / "nbgrader_config.py").is_file():
            raise ValueError(
                f"{root} is no course: it has no nbgrader_config.py. Make one with: thermomix course init DIR"
            )
        try:
            self.config = PyFileConfigLoader("nbgrader_config.py", path=str(self.root)).load_config()
        except Exception as error:  # the file is the teacher's own Python
            raise ValueError(f"nbgrader_config.py fails: {type(error).__name__}: {error}") from None
        self.roster = read_roster(self.root / "roster.csv")

    def directory(self, **settings: Any) -> CourseDirectory:
        return CourseDirectory(config=self.config, **settings)

    def gradebook(self) -> Gradebook:
        directory = self.directory()
        return Gradebook(directory.db_url, directory.course_id)

    def folder(self, step: str) -> Path:
        """Where nbgrader keeps "source", "release", "submitted", "autograded" or "feedback"."""
        return self.root / getattr(self.directory(), f"{step}_directory")

    def assignments(self, step: str, sets: list[str]) -> list[str]:
        """The assignments that have a notebook in that step: all of them, or those named."""
        there = sorted({path.parent.name for path in self.folder(step).glob("[!.]*/*.ipynb")})
        if not there:
            remedy = "init" if step == "source" else "release"
            raise ValueError(
                f"There is no problem set in {self.folder(step)}. Run: thermomix course {remedy}"
            )
        return [
            one_of("set", name if name in there else f"ps{set_number(name)}", there) for name in sets
        ] or there


def read_roster(path: Path) -> dict[str, dict[str, str]]:
    """By id, each student's names and e-mail address. Any usual separator and encoding will do."""
    lines = decode(path.read_bytes(), None, []).splitlines() if path.exists() else ["id"]
    reader = csv.DictReader(lines, delimiter=max(",;\t", key=lines[0].count), skipinitialspace=True)
    reader.fieldnames = [name.strip().casefold().replace(" ", "_") for name in reader.fieldnames or []]
    if "id" not in reader.fieldnames:
        raise ValueError(
            f"{path.name} needs a column headed id. Its first line should be: {','.join(ROSTER_COLUMNS)}"
        )
    roster, seen = {}, set()
    for row in reader:
        student, *details = (
            unicodedata.normalize("NFC", (row.get(name) or "").strip()) for name in ROSTER_COLUMNS
        )
        if not student and not any(details):
            continue
        place = f"{path.name}, line {reader.line_num}"
        if not re.fullmatch(r"[\w=@][\w.=@-]{0,99}(?<!\.)", student):
            raise ValueError(
                f"{place}: the id {student!r} cannot name a folder. Use letters, digits, and . _ - @ only."
            )
        if tidy_id(student) in seen:
            raise ValueError(f"{place}: the id {student!r} is there twice. Capitals make no difference.")
        seen.add(tidy_id(student))
        roster[student] = dict(zip(ROSTER_COLUMNS[1:], details, strict=True))
    return roster
