"""The notebooks among what was handed in: whose each is, and which set it answers."""

import re
import warnings
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import nbformat

from thermomix.course import owners
from thermomix.course.bundles import files_in
from thermomix.course.folder import Course
from thermomix.course.owners import Owner
from thermomix.course.roster import Roster
from thermomix.course.settings import claimed_id, grade_id
from thermomix.practice.notebooks import ID_LINE, clear

STAMP = "timestamp.txt"  # the exchange's, for late penalties
# What the exchange, an operating system or a platform adds of its own.
NO_WORK = re.compile(r"submission_secret\.txt|Thumbs\.db|desktop\.ini|index\.html?|.*_attempt_[\d-]{19}\.txt")


@dataclass(frozen=True)
class Submission:
    parts: tuple[str, ...]
    owner: Owner
    assignment: str
    """Empty if it cannot be told."""
    content: bytes = b""
    """The notebook without its outputs."""
    claimed_id: str = ""
    fault: str = ""
    blank: bool = False
    """Whether its code is that of the handout."""
    stamp: bytes = b""

    @property
    def path(self) -> str:
        return "/".join(self.parts)


def find(course: Course, roster: Roster, source: Path, wanted: list[str]) -> list[Submission]:
    """Every file in a folder or a zip archive, but for receipts and the like."""
    released = {name: notebook_of(course, name) for name in course.assignments("release", [])}
    originals = {name: nbformat.read(path, as_version=4) for name, path in released.items()}
    cells = {name: _cell_names(notebook) - {"setup"} for name, notebook in originals.items()}
    stems = {name: path.stem for name, path in released.items()}
    handed_out = {path.name for path in course.folder("release").rglob("*") if path.suffix != ".ipynb"}
    choices, found, stamps = owners.read_owners(course.root), [], {}
    for parts, read in files_in(source):
        if NO_WORK.fullmatch(parts[-1]) or parts[-1] in handed_out:
            continue
        assignment = next((name for name in stems if name in parts), "")
        assignment = assignment or next((name for name, stem in stems.items() if stem in parts[-1]), "")
        content, claimed, fault, blank = b"", "", "", False
        try:
            if parts[-1] == STAMP:
                stamps[parts[:-1]] = read()
                continue
            notebook = _notebook(read())
            names = _cell_names(notebook)
            if not (most := max(len(names & own) for own in cells.values())):
                raise ValueError("has none of the cells of a released problem set")
            fit = {  # a set that was asked for also takes work on another version of itself
                name: (
                    name in wanted and 2 * len(names & own) > most,
                    len(names & own),
                    name in parts,
                    -len(own),
                )
                for name, own in cells.items()
            }
            assignment = max(fit, key=fit.__getitem__)
            blank = _work(notebook) <= _work(originals[assignment])
            content, claimed = nbformat.v4.writes(notebook).encode(errors="replace"), claimed_id(notebook)
        except ValueError as error:
            fault = f"{parts[-1]} {error}"
        owner = owners.settled(
            owners.owner_of(parts, roster, stems, claimed), "/".join(parts), choices, roster
        )
        if owner.student != owners.NOBODY:
            found.append(Submission(parts, owner, assignment, content, claimed, fault, blank))
    found = [replace(s, stamp=stamps.get(s.parts[:-1], b"")) for s in _one_sender_each(found)]
    owners.ask(course.root, choices, [s.owner for s in found if not s.owner.student and not s.fault])
    return found


def _one_sender_each(found: list[Submission]) -> list[Submission]:
    """If a platform has two people of one name, and the roster only one, neither file is certain."""
    senders = defaultdict(set)
    for s in found:
        if s.owner.platform and s.owner.candidates:
            senders[s.owner.student, s.owner.platform, s.assignment].add(s.owner.key)
    return [
        replace(s, owner=replace(s.owner, student=""))
        if s.owner.candidates and len(senders[s.owner.student, s.owner.platform, s.assignment]) > 1
        else s
        for s in found
    ]


def latest(pile: list[Submission], expected: str) -> tuple[Submission, list[str]]:
    """The one to mark of a student's files for a set, with remarks on that choice."""
    usable = [found for found in pile if not found.fault]
    if not usable:
        raise ValueError("; ".join(found.fault for found in pile))
    last = max(found.owner.attempt for found in usable)
    chosen = [found for found in usable if found.owner.attempt in (0, last)]
    chosen = [found for found in chosen if not found.blank] or chosen[:1]
    if len({found.content for found in chosen}) > 1:
        names = ", ".join(found.path for found in chosen)
        raise ValueError(
            f"there are several versions, and nothing says which is the latest ({names}): keep one, "
            f"or in {owners.OWNERS} give the others' paths the id {owners.NOBODY}"
        )
    choice, attempts = chosen[0], len({found.owner.attempt for found in usable} - {0})
    remarks = [f"late, according to {choice.owner.platform}"] if choice.owner.late else []
    if attempts > 1:
        remarks.append(f"marked the latest of {attempts} attempts, {choice.path}")
    elif len(usable) > 1 or expected not in choice.parts[-1]:
        remarks.append(f"marked {choice.parts[-1]}")
    remarks += [f"a later file was not marked: {s.fault}" for s in pile if s.fault and s.owner.attempt > last]
    return choice, remarks


def notebook_of(course: Course, assignment: str) -> Path:
    notebooks = list((course.folder("release") / assignment).glob("*.ipynb"))
    if len(notebooks) > 1:
        raise ValueError(
            f"{assignment} has several notebooks. Grade it with plain nbgrader, or give each a folder."
        )
    return notebooks[0]


def _notebook(content: bytes) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about cells that share an id, as pasted ones do
            notebook = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
        if not all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            raise TypeError
        for number, cell in enumerate(notebook.cells):
            clear(cell)
            cell.id = f"cell-{number}"
        notebook.metadata.pop("widgets", None)
        notebook.nbformat_minor = 5
    except Exception:  # nbformat raises many kinds for what is not a notebook
        raise ValueError("is not a notebook") from None
    return notebook


def _work(notebook: Any) -> set[str]:
    return {re.sub(ID_LINE, "", cell.source).strip() for cell in notebook.cells} | {""}


def _cell_names(notebook: Any) -> set[str]:
    return {name for cell in notebook.cells if isinstance(name := grade_id(cell), str)}
