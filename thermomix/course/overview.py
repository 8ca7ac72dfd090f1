"""One page for the teacher: how the class did on each problem, and which slips it made."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from html import escape
from typing import Any, NamedTuple

from thermomix.course.settings import grade_id
from thermomix.practice.feedback import OPENINGS

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em;
       color: #1a1a1a; background: white }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .45em .7em; border-bottom: 1px solid #ddd }
td:nth-child(2) { white-space: nowrap }
ul { margin: 0; padding: 0; list-style: none }
small { color: #555 }
"""
RIGHT, BLANK, CRASHED, UNKNOWN = "right", "not attempted", "with code that fails", "wrong in some other way"


class Outcome(NamedTuple):
    problem: str
    title: str
    result: str
    """A slip's message, or one of RIGHT, BLANK, CRASHED and UNKNOWN."""


def outcomes(notebook: Any, full_marks: dict[str, bool]) -> Iterator[Outcome]:
    """Of one graded notebook. `full_marks` is by cell, and includes marks given by hand."""
    title = ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (found := re.findall(r"(?m)^#{2,} (.+)", cell.source)):
            title = found[-1]
        if (name := grade_id(cell)) in full_marks:
            errors = [output for output in cell.get("outputs", []) if output.output_type == "error"]
            yield Outcome(str(name), title, RIGHT if full_marks[str(name)] else _why(errors))


def _why(errors: list[Any]) -> str:
    if not errors:
        return UNKNOWN
    if errors[0].ename == "Slip":
        return str(errors[0].evalue).removeprefix(OPENINGS["wrong"][0]).strip()
    if errors[0].ename == "NoMarks":
        return BLANK if errors[0].evalue.startswith(OPENINGS["not attempted"][0]) else UNKNOWN
    return CRASHED


def _row(problem: str, found: list[Outcome]) -> str:
    counts, title = Counter(o.result for o in found), Counter(o.title for o in found).most_common(1)[0][0]
    right = counts.pop(RIGHT, 0)
    rest = ", ".join(f"{counts.pop(kind)} {kind}" for kind in (UNKNOWN, CRASHED, BLANK) if kind in counts)
    slips = "".join(f"<li><b>{count} ×</b> {escape(message)}</li>" for message, count in counts.most_common())
    share = f'<meter value="{right}" max="{len(found)}"></meter> <b>{100 * right / len(found):.0f} %</b>'
    return (
        f"<tr><td>{escape(title)}<br><small>{escape(problem.removeprefix('check_'))}</small></td>"
        f"<td>{share}<br><small>{right} of {len(found)}</small></td><td><ul>{slips}</ul><small>{rest}</small></td></tr>"
    )


def class_page(by_set: dict[str, list[Outcome]]) -> str:
    sections = []
    for assignment, found in [item for item in by_set.items() if item[1]]:
        problems = defaultdict(list)
        for outcome in found:
            problems[outcome.problem].append(outcome)
        rows = "".join(_row(problem, members) for problem, members in problems.items())
        head = "<tr><th>Problem</th><th>Right</th><th>Slips, as the students were told them</th></tr>"
        sections.append(f"<h2>{escape(assignment)}</h2><table>{head}{rows}</table>")
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>What the class found hard</title><style>{STYLE}</style>'
        "<h1>What the class found hard</h1><p>Of the work that was marked, as it was handed in. Slips that students "
        f"mended before that leave no trace.</p>{''.join(sections)}</html>"
    )
