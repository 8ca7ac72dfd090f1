"""A line of text among the rows: a remark, or the label of another system?"""

import re
from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from thermomix.data.names import UNNAMED, identify
from thermomix.reading.conversion import Point
from thermomix.reading.grids import Row
from thermomix.reading.headings import NAMES, temperatures
from thermomix.reading.options import Options
from thermomix.reading.tidy import REPEATABLE
from thermomix.reading.titles import BLOCK_WORDS, beyond_conditions, sentence

_GENERAL = re.compile(
    rf"(?i)^#|\b(table|figure|part|trial|run|series|set) \w+\W+|{'|'.join(NAMES.values())}|\([^()]*/[^()]*\)"
    r"|\b(aqueous|aq|binary|mixtures?|solutions?|system|data|measured|results|of|for|the|at)\b|[:;]"
)
_AGAIN = re.compile(
    r"\b(trial|run|rep(eat|licate)\w*|duplicate|again|re(do|done|measured)|extra|cont(inued|d)?)\b"
)


Seen = dict[Any, dict[float, float]]
"""For each isotherm of the set so far, its values by composition."""


class Run(NamedTuple):
    """The points of the rows that follow some lines of text."""

    labels: tuple[Row, ...]
    points: list[Point]


@lru_cache(maxsize=256)
def liquids_in(text: str) -> frozenset[str]:
    """The compounds of a label that is nothing but their names, such as "Aqueous methanol", without water."""
    bare = _GENERAL.sub(" ", temperatures(text)[1])
    parts = re.split(r"[+/–&]| - |-(?=[Ww]ater)|\b(?:and|in|with)\b", bare)
    with suppress(ValueError):
        names = [part.strip(" ,.") for part in parts if part.strip(" ,.")]
        return frozenset(identify(n, any_isomer=True, common_only=True).common_name for n in names) - {
            "water"
        }
    return frozenset()


def kept_apart(runs: list[Run], options: Options, notes: list[str]) -> list[Point]:
    """A label starts a new set if it names other liquids, or if the compositions start over under it."""
    runs = [run for run in runs if run.points]
    if not any(run.labels for run in runs[1:]):
        return [point for run in runs for point in run.points]
    sets, named = [Run(runs[0].labels, [])], set()
    ranges: Seen = defaultdict(dict)
    for run in runs:
        if sets[-1].points and run.points[0].components != sets[-1].points[-1].components:
            sets.append(Run((), []))
        elif sets[-1].points and (label := _new_label(run, sets[-1], ranges)):
            if run.points[0].components[1] != UNNAMED[1] or options.molar_masses:
                raise ValueError(
                    f"Line {label.line}: does {sentence(label)[:60]!r} start another system? If so, name each one "
                    "above its rows, as in methanol (1) + water (2), and leave out the options components and "
                    "molar_masses. If it is a remark, start it with # Note:."
                )
            notes.append(f"Line {label.line} ({sentence(label)[:40]!r}) starts another set, named in source.")
            named |= {len(sets) - 1, len(sets)}
            sets.append(Run((*(row for row in run.labels if row != label), label), []))
            ranges.clear()
        sets[-1].points.extend(run.points)
        for point in run.points:
            ranges[_series(point)][point.amount] = point.value
    sources = [sentence(labels[-1]).strip("# ") if labels else "first set" for labels, _ in sets]
    return [
        point._replace(source=f"{sources[i]} {point.source}".strip()) if i in named else point
        for i, (_, points) in enumerate(sets)
        for point in points
    ]


def _series(point: Point) -> tuple[Any, ...]:
    return point.components, point.T, point.p, point.source, point.column


def _new_label(run: Run, current: Run, ranges: Seen) -> Row | None:
    known = [sentence(row) for row in current.labels]
    liquids = frozenset().union(*map(liquids_in, [*known, *run.points[0].components]))
    spans = {key: (min(seen), max(seen)) for key, seen in ranges.items() if len(seen) > 2}
    again, misfits, amounts = set(), [], {point.amount for point in run.points}
    for point in run.points:
        before, (low, high) = (
            ranges.get(_series(point), {}).get(point.amount),
            spans.get(_series(point), (1, 0)),
        )
        if before or low <= point.amount <= high:
            again.add(point.amount)
        if before and 0 < point.amount != 1:
            misfits.append(abs(point.value / before - 1) / REPEATABLE.get(point.column, 0.02))
    repeated = bool(misfits) and max(misfits) < 1 / 3
    for row in reversed(run.labels):
        text, said = sentence(row), beyond_conditions(sentence(row))
        if said in map(beyond_conditions, known) or len(amounts) < 2:
            continue
        if liquids_in(text) - liquids or (re.search(r"\w \+ \w", text) and not liquids_in(text)):
            return row
        numbered = all(word in BLOCK_WORDS or word.isdigit() for word in said)
        same = _AGAIN.search(" ".join(said)) or (
            (numbered or repeated) and run.points[0].components[1] != UNNAMED[1]
        )
        if len(again) >= max(2, len(amounts) / 2) and not same and not text.startswith("#"):
            return row
    return None
