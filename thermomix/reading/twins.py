"""Several columns of one property at one temperature: repeats, a mean of them, or different things."""

import re
from collections import defaultdict
from statistics import median

from thermomix.reading import cells
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.options import advice, choices
from thermomix.reading.tidy import REPEATABLE
from thermomix.reading.units import QUANTITIES, STANDS_FOR

_TRIAL = r"(?:trial|run|rep|repeat|replicate|duplicate|reading|measurement|try|test|determination)"
_COUNT = r"(?:no )?(?:\d\d?|[a-e]|i{1,3}|iv|[123](?:st|nd|rd)|first|second|third)"
_ORDINAL = r"[1-9](?:st|nd|rd|th)|first|second|third|i{1,3}|iv|[tr][1-9]"
_MEAN = re.compile(r"mean|average|avg?|ave")


def is_repeat(plain: str) -> bool:
    """Whether words under a spanning heading count its trials, or average them."""
    return bool(
        re.fullmatch(
            rf"{_TRIAL} ?{_COUNT}|{_COUNT} {_TRIAL}|{_ORDINAL}|repeat|duplicate|{_MEAN.pattern}", plain
        )
    )


def sorted_out(read: Cells, columns: list[Column]) -> list[Column]:
    """The columns to read. Repeats all are, and where two could be different things the user is asked."""
    groups = defaultdict(list)
    for column in columns:
        T = column.heading.temperature or tuple(read.block.temperature_columns(column))
        groups[column.heading.kind, T, column.share, column.system].append(column)
    kept = [column for group in groups.values() for column in _repeats(read, group)]
    return sorted(kept, key=lambda column: column.index)


def _repeats(read: Cells, group: list[Column]) -> list[Column]:
    name = QUANTITIES[group[0].heading.kind].name
    singles = [c for c in group if not _MEAN.fullmatch(c.heading.of)]
    trials = [c for c in singles if is_repeat(c.heading.of)]
    if len(trials) > 1 and re.search(
        "1|first|^i$", trials[0].heading.of
    ):  # then a plain column is their result
        singles = [c for c in singles if c.heading.of]
    group = singles if len(singles) > 1 else group
    clear, marks = [c for c in group if not c.heading.faint], [c.heading.of for c in group]
    counted = [
        is_repeat(mark) or mark in ("", str(i), str(i + 1), chr(97 + i % 26)) for i, mark in enumerate(marks)
    ]
    numbered = all(counted) and not ("" in marks and "b" in marks)
    if len(group) > 1 and numbered and all(_agree(read, group[0], column) for column in group[1:]):
        read.notes.append(f"{len(group)} columns hold repeats of the {name}, and each gets rows of its own.")
        return group
    # A symbol with letters attached, beside a plain one, is a pure liquid's value or a model's.
    group = clear or [column for column in group if not _is_pure(read, column)]
    if len(group) > 1:
        drop = choices("columns", [{_key(column, group): "ignore"} for column in group[:2]])
        raise ValueError(
            f"Both {group[0]} and {group[1]} hold {name}. If they are repeats, head them trial 1 and trial 2; "
            f"if two systems, put a + b above each. Otherwise drop the one that was not measured, with {drop}."
        )
    if group and not clear and not re.fullmatch(r"[a-dm]|12|[12]|", group[0].heading.of):
        rename = advice(columns={group[0].text: f"{name} ({group[0].heading.unit})"})
        raise ValueError(
            f"Is {group[0]} the measured {name}? If so, say {rename}. "
            f"If not, say {advice(columns={group[0].text: 'ignore'})}."
        )
    return group


def _is_pure(read: Cells, column: Column) -> bool:
    """As ρ0, or a ρ1 that does not change with the composition."""
    constant = 2 * len({column.cell(row) for row in read.rows}) <= len(read.rows)
    return column.heading.of in ("0", "w") or (column.heading.of in ("1", "2") and constant)


def _key(column: Column, group: list[Column]) -> str:
    return column.text if [c.text for c in group].count(column.text) == 1 else column.place


def _agree(read: Cells, first: Column, second: Column) -> bool:
    """Numbered columns are repeats if they say so, or if they lie close and are no pure liquids' constants."""
    if (first.heading.unit, first.heading.scale) != (second.heading.unit, second.heading.scale):
        return False
    if is_repeat(second.heading.of):
        return not _MEAN.fullmatch(second.heading.of)
    found = ((cells.number(first.cell(row)), cells.number(second.cell(row))) for row in read.rows)
    pairs = [(cells.to_float(a.digits), cells.to_float(b.digits)) for a, b in found if a and b]
    if not pairs or (len(pairs) > 1 and 1 in (len(set(side)) for side in zip(*pairs, strict=True))):
        return False
    limit = REPEATABLE.get(STANDS_FOR.get(first.heading.kind, first.heading.kind), 0.02) / 3
    return median(abs(a - b) - limit * abs(a) for a, b in pairs) <= 0
