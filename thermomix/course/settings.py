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
from traitlets import Unicode

from thermomix.course.additions import added_to
from thermomix.practice.feedback import OPENINGS
from thermomix.practice.notebooks import ID_LINE, STUB
from thermomix.practice.sheet import COURSE_KEY, ROSTER_ID

TAMPERED = "CHECK: its code changes the checker, which was put back before each check"
PRYING = "CHECK: its code reaches into the checker or its answers"
SELF_STUDY = (
    "CHECK: it is a self-study copy and not the handout, so it showed other numbers than it was marked on"
)
INSIDES = re.compile(
    r"(?m)^[^#\n]*(problems\.(problems|_)|practice\.(sets|seal|sheet|problems|feedback)|\.(judge|reveal)\b|THERMOMIX_(ROSTER|COURSE))"
)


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


def claimed_id(notebook: Any) -> str:
    claims = [found[1] for cell in notebook.cells if (found := re.search(ID_LINE, cell.source))]
    return "".join(claims[-1:]).strip()


def _key_in(notebook: Any) -> str:
    setup = "".join(cell.source for cell in notebook.cells if grade_id(cell) == "setup")
    return "".join(re.findall(r"""course=["'](.*?)["']""", setup)[:1])


class RestoreCells(preprocessors.NbGraderPreprocessor):
    """Give a submission each released cell exactly once, and record what that took.

    nbgrader restores the text of a locked cell. It does not bring back a deleted set-up cell, nor remove a
    tag that skips a check, which would earn that check's marks, nor keep an import that was added to such a cell.
    """

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        course, info = self.parent.parent.coursedir, resources["nbgrader"]
        paths = [  # the source may have changed since the release
            Path(course.format_path(step, ".", info["assignment"]), f"{info['notebook']}.ipynb")
            for step in (course.release_directory, course.source_directory)
        ]
        source = nbformat.read(next(filter(Path.exists, paths), paths[1]), as_version=4)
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
                restored, extra = [_restored(originals[name], cell.source)], _added(originals[name], cell)
                cells += extra + restored if utils.is_grade(originals[name]) else restored + extra
                remarks += [f"what was added to the cell {name} was kept"] * bool(extra)
                if restored[0].source.startswith("problems.check(") and restored[0].source not in cell.source:
                    remarks.append(f"CHECK: the cell {name} was edited, and was restored")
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
        released = {cell.source for cell in source.cells}
        for cell in cells:
            cell.metadata["as_released"] = cell.source in released and not utils.is_solution(cell)
        if any(
            c.cell_type == "code" and c.source not in released and INSIDES.search(c.source) for c in cells
        ):
            remarks.append(PRYING)
        opens_the_set = any(grade_id(cell) == "setup" and "problem_set(" in cell.source for cell in nb.cells)
        if opens_the_set and _key_in(source) and not _key_in(nb):
            remarks.append(SELF_STUDY)
        metadata = {**source.metadata, "thermomix": {"remarks": remarks, "claimed_id": claimed_id(nb)}}
        return nbformat.v4.new_notebook(cells=cells, metadata=metadata), resources


def _plain(cell: Any) -> Any:
    return (nbformat.v4.new_code_cell if cell.cell_type == "code" else nbformat.v4.new_markdown_cell)(
        cell.source
    )


def _added(original: Any, cell: Any) -> list[Any]:
    """A cell for each statement, so that one which fails here takes no other with it."""
    if utils.is_solution(original) or original.cell_type != "code":
        return []
    return [nbformat.v4.new_code_cell(line) for line in added_to(original.source, cell.source)]


def _restored(original: Any, answer: str) -> Any:
    cell = _plain(original)
    cell.metadata = deepcopy(original.metadata)
    cell.metadata.nbgrader.checksum = ""  # OverwriteCells puts the released one in
    if utils.is_solution(original):
        cell.source = answer
    return cell


class ExecuteAsStudent(preprocessors.Execute):
    """Run a submission with the roster's id in force, whatever id the notebook claims, and with our own checker."""

    numbers_of = Unicode(help="The id whose numbers count, if the student's has been corrected.").tag(
        config=True
    )

    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> tuple[Any, Any]:
        ours = cell.cell_type == "code" and cell.metadata.pop("as_released", False)
        if ours or index == 0:  # the first call takes note of the checker, before any student's code
            self._seal("restore")
        result = super().preprocess_cell(cell, resources, index)
        if ours and not utils.is_grade(cell):  # a check runs the student's functions
            self._seal("remember")
        return result

    def _seal(self, step: str) -> None:
        call = f"__import__('thermomix.practice.seal', fromlist=['_']).{step}(globals())"
        reply = self.wait_for_reply(self.kc.execute("", silent=True, user_expressions={"changed": call}))
        said = (reply or {}).get("content", {}).get("user_expressions", {}).get("changed")
        remarks = self.nb.metadata.setdefault("thermomix", {}).setdefault("remarks", [])
        if said and said.get("data", {}).get("text/plain") != "False" and TAMPERED not in remarks:
            remarks.append(TAMPERED)

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> tuple[Any, Any]:
        with utils.setenv(
            **{ROSTER_ID: self.numbers_of or resources["nbgrader"]["student"], COURSE_KEY: _key_in(nb)}
        ):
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
