"""What a course's nbgrader_config.py calls, so that plain nbgrader marks just as thermomix does."""

import os
import re
import shutil
import sysconfig
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import preprocessors, utils

from thermomix.practice.feedback import OPENINGS
from thermomix.practice.notebooks import ID_LINE, STUB
from thermomix.practice.sheet import ROSTER_ID


def configure(c: Any, root: str | Path) -> None:
    """Set nbgrader up for the course in `root`. Course folders call this, so its signature is a promise."""
    root = Path(root).resolve()
    # nbgrader runs alembic by name, which fails unless the environment is activated.
    if not shutil.which("alembic"):
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), sysconfig.get_path("scripts")])
    c.CourseDirectory.root = str(root)
    c.ClearSolutions.code_stub = {"python": STUB}
    c.Execute.extra_arguments = ["--HistoryManager.hist_file=:memory:", "--log-level=ERROR"]
    c.Autograde.sanitize_preprocessors = [
        preprocessors.ClearOutput,
        RestoreCells,
        preprocessors.OverwriteKernelspec,
        preprocessors.OverwriteCells,
        preprocessors.CheckCellMetadata,
    ]
    c.Autograde.autograde_preprocessors = [
        ExecuteAsStudent,
        preprocessors.LimitOutput,
        preprocessors.SaveAutoGrades,
        preprocessors.AssignLatePenalties,
        preprocessors.CheckCellMetadata,
    ]


def grade_id(cell: Any) -> str | None:
    settings = cell.get("metadata", {}).get("nbgrader")
    return settings.get("grade_id") if isinstance(settings, dict) else None


class RestoreCells(preprocessors.NbGraderPreprocessor):
    """Give a submission each released cell exactly once, and record what that took.

    nbgrader restores the text of a locked cell. It does not bring back a deleted set-up cell, nor remove a
    tag that skips a check, which would earn that check's marks.
    """

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        course, info = self.parent.parent.coursedir, resources["nbgrader"]
        folder = Path(course.format_path(course.source_directory, ".", info["assignment"]))
        source = nbformat.read(folder / f"{info['notebook']}.ipynb", as_version=4)
        originals = {name: cell for cell in source.cells if (name := grade_id(cell))}
        remarks, cells = [], []
        seen: set[str | None] = set()
        present, before = (
            set(map(grade_id, nb.cells)),
            dict(zip(list(originals)[1:], originals, strict=False)),
        )
        for cell in nb.cells:
            name = grade_id(cell)
            if name in before and utils.is_locked(originals[name]) and before[name] in present - seen:
                continue  # a check that stands above its answer
            if name in originals and name not in seen:
                seen.add(name)
                cells.append(_restored(originals[name], cell.source))
            elif name not in originals or utils.is_solution(originals[name]):  # the student's own cell
                cells.append(_plain(cell))
                remarks += [f"the cell {name} was duplicated"] * (name in originals)
        following = None
        for name in reversed(originals):
            if name not in seen:
                place = next(
                    (i for i, cell in enumerate(cells) if following and grade_id(cell) == following),
                    len(cells),
                )
                cells.insert(place, _restored(originals[name], STUB))
                remarks.append(f"the cell {name} was missing")
            following = name
        setup = next((i for i, cell in enumerate(cells) if grade_id(cell) == "setup"), 0)
        cells.insert(setup, nbformat.v4.new_code_cell(f"STUDENT_ID = {info['student']!r}  # from the roster"))
        claims = [found[1] for cell in nb.cells if (found := re.search(ID_LINE, cell.source))]
        metadata = {**source.metadata, "thermomix": {"remarks": remarks, "claimed_id": "".join(claims[-1:])}}
        return nbformat.v4.new_notebook(cells=cells, metadata=metadata), resources


def _plain(cell: Any) -> Any:
    return (nbformat.v4.new_code_cell if cell.cell_type == "code" else nbformat.v4.new_markdown_cell)(
        cell.source
    )


def _restored(original: Any, answer: str) -> Any:
    cell = _plain(original)
    cell.metadata = deepcopy(original.metadata)
    cell.metadata.nbgrader.checksum = ""  # OverwriteCells puts the released one in
    if utils.is_solution(original):
        cell.source = answer
    return cell


class ExecuteAsStudent(preprocessors.Execute):
    """Run a submission with the roster's id in force, whatever id the notebook claims."""

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> tuple[Any, Any]:
        with utils.setenv(**{ROSTER_ID: resources["nbgrader"]["student"]}):
            nb, resources = super().preprocess(nb, resources)
        # To nbgrader, a check that says nothing has passed. Here it has to say "right".
        for cell in nb.cells:
            if utils.is_grade(cell) and cell.source.startswith("problems.check("):
                said = [output.get("data", {}).get("text/plain", "") for output in cell.outputs]
                failed = any(output.output_type == "error" for output in cell.outputs)
                if not failed and not any(text.startswith(OPENINGS["right"][0]) for text in said):
                    why = "The check did not run."
                    cell.outputs.append(
                        nbformat.v4.new_output("error", ename="NoMarks", evalue=why, traceback=[why])
                    )
        return nb, resources
