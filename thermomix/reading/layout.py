"""Telling titles, headings and data apart, in long, wide and block layouts."""

import re
from dataclasses import replace

from thermomix.data.properties import PROPERTIES
from thermomix.reading.blocks import Block, Column
from thermomix.reading.cells import MISSING, number, to_float
from thermomix.reading.grids import Grid, Row
from thermomix.reading.headings import Heading, temperatures, understand
from thermomix.reading.options import Options, advice
from thermomix.reading.titles import Titles, read_titles, sentence

SUMMARY = re.compile(
    r"(?i)#(?![a-z/0]+[!?]|n/a)|(grand )?(totals?|sum|mean|average|avg|sd|std\.? ?dev\w*|median|min|max|count)\W*$"
)
BASIS_WORDS = ("mole", "mol", "molar", "mass", "weight", "volume")  # as above "fraction"
LOOK_BACK = 30  # rows of text before a table that may describe it


class NoTable(ValueError):
    """Nothing here looks like a table of measurements."""


def find_blocks(grid: Grid, options: Options) -> list[Block]:
    blocks: list[Block] = []
    text = [Row(0, [grid.title])] if grid.title else []
    used: list[Column] = []
    for row in grid.rows:
        if not _has_numbers(row) or _is_heading(row, text, bool(blocks)):
            text.append(row)
            continue
        if text and (block := _next_block(text[-LOOK_BACK:], row, blocks[-1] if blocks else None, options)):
            blocks.append(block)
            used = [*block.of_kind("composition", "T"), *block.values]
            text = []
        if blocks and SUMMARY.match(next(filter(None, row.cells))):
            blocks[-1].left_out.append(_describe(row))
            continue
        if not blocks or not any(number(column.cell(row)) for column in used):
            text.append(row)
            continue
        blocks[-1].left_out += map(_describe, text)
        text = []
        _check_width(row, blocks[-1], used, grid.spaced)
        blocks[-1].rows.append(row)
    if not blocks:
        raise NoTable(_why_no_table(grid))
    blocks[-1].left_out += map(_describe, text)
    return blocks


def _describe(row: Row) -> str:
    """What to say of a line among the data that was left out. A mistyped row of numbers is refused."""
    text = " ".join(filter(None, row.cells))
    if re.fullmatch(r"[\dOolI][\dOolI.,]*(?:[ ;\t]+[\dOolI][\dOolI.,]*)+", text) and re.search(r"\d", text):
        raise ValueError(f"Line {row.line}, column 1: {text[:40]!r} looks like a mistyped row of numbers.")
    return f"line {row.line} (no measurement: {text[:40]!r})"


def _has_numbers(row: Row) -> bool:
    return any(number(cell) for cell in row.cells)


def _is_heading(row: Row, text: list[Row], started: bool) -> bool:
    """Whether a row with numbers in it gives temperatures: those of a wide table's columns, or of a block."""
    first, *rest = [cell for cell in row.cells if cell]
    found = [number(cell) for cell in row.cells if cell]
    if all(n and n.suffix in ("K", "C") for n in found):
        return True
    if not number(first):
        return understand(first.strip("# ")).kind in ("composition", "T") or (
            not started and bool(rest) and all(map(number, rest)) and not _names_composition(text[-3:])
        )
    above = [understand(cell) for r in text[-1:] for cell in r.cells]
    spans = len(above) < len(row.cells) and not any(heading.temperature for heading in above)
    return not row.cells[0] and bool(text) and spans and any(h.kind for h in above) and all(found)


def _names_composition(rows: list[Row]) -> bool:
    return any(
        understand(cell).kind == "composition" for row in rows if len(row.cells) > 1 for cell in row.cells
    )


def _next_block(text: list[Row], first: Row, previous: Block | None, options: Options) -> Block | None:
    """The block that starts at `first`, if the text above it has headings or a new temperature or system."""
    best, titles = None, text
    for start in range(len(text) - 1, max(len(text) - 5, -1), -1):
        lines = [row for row in text[start:] if not _is_label(row)]
        if lines and _is_title(lines[0], lines[1:]):
            break
        if (
            lines
            and (block := _headed(lines, first, options))
            and (not best or _clarity(block) > _clarity(best))
        ):
            best, titles = block, [row for row in text if row not in lines]
    if previous and best and not _names_composition(text) and best.columns != previous.columns:
        best, titles = None, text  # a remark among the data
    said = read_titles(titles, among_data=not best) if best or previous else Titles()
    if not previous:
        return best and replace(best, titles=said)
    block = best or Block(previous.columns)
    if not best and said.subject.kind and {c.heading.kind for c in block.values} - {"", said.subject.kind}:
        raise ValueError(
            f"The text above line {first.line} names {PROPERTIES[said.subject.kind].name}, but the headings "
            "name another property. Give that table headings of its own."
        )
    if not best and said == Titles():
        return None
    # Repeated headings, or something else is new.
    if not said.temperatures and (not titles or said != Titles()):
        said = replace(said, temperatures=previous.titles.temperatures)
    return replace(block, titles=said.after(previous.titles))


def _is_label(row: Row) -> bool:
    """A lone cell or a lone temperature at the left speaks of the block, and not of a column."""
    found, rest = temperatures(sentence(row))
    lone_temperature = len(found) == 1 and not rest.strip("# ")
    return bool(row.cells[0]) and (len(row.cells) == 1 or lone_temperature)


def _is_title(row: Row, below: list[Row]) -> bool:
    """Above a line that names the composition, a line is more headings only if its first cell makes sense."""
    first = row.cells[0].strip("# ")
    heading = understand(first)
    sensible = (
        heading.kind in ("T", "composition", *PROPERTIES) and len(heading.of) < 2 and heading.of in "12"
    )
    lone_temperature = bool(heading.temperature) and not temperatures(first)[1].strip()
    return _names_composition(below) and not (
        sensible or lone_temperature or first.casefold() in ("", *BASIS_WORDS)
    )


def _headed(lines: list[Row], first: Row, options: Options) -> Block | None:
    """Join lines of headings column by column. A heading spans the empty cells to its right."""
    texts = [""] * max(len(row.cells) for row in lines)
    as_written = list(texts)
    for row in reversed(lines):
        cells = row.cells[1:] if row.cells[0] == "#" else [row.cells[0].lstrip("# "), *row.cells[1:]]
        span = ""
        for i, below in enumerate(texts):
            cell = cells[i] if i < len(cells) else ""
            if cell:
                span = "" if understand(cell).kind == "composition" else cell
            found = number(cell)
            shown = (
                f"T = {cell}" if found and not found.suffix and abs(to_float(found.digits)) < 1000 else cell
            )
            above = span if understand(below) != Heading() else ""
            texts[i], as_written[i] = (
                f"{shown or above} {below}".strip(),
                f"{cell or above} {as_written[i]}".strip(),
            )
    columns = []
    for i, text in enumerate(as_written):
        heading = understand(options.columns.get(text.casefold(), texts[i]))
        if heading.kind == "T" and heading.temperature:  # "T / K" above "298.15"
            heading = Heading(temperature=(heading.temperature[0], heading.temperature[1] or heading.unit))
        columns.append(Column(i, text, heading))
    return _with_composition(Block(columns), first, options)


def _with_composition(block: Block, first: Row, options: Options) -> Block | None:
    if block.of_kind("composition"):
        return block if len(block.columns) > 1 else None
    # With everything else accounted for, the one column left must be the composition, of an unknown basis.
    wide = all(column.heading.temperature for column in block.values)  # its corner may say "T / K"
    unknown = [c for c in block.columns if c.heading == Heading() or (wide and c.heading.kind == "T")]
    unknown = [column for column in unknown if number(column.cell(first))]
    if len(unknown) != 1 or not block.values:
        return None
    block.columns[unknown[0].index] = replace(unknown[0], heading=Heading("composition"))
    return block


def _clarity(block: Block) -> int:
    headings = [column.heading for column in block.columns]
    return sum(
        bool(h.kind) + bool(h.unit) + bool(h.temperature) + bool(h.temperature and h.temperature[1])
        for h in headings
    )


def _check_width(row: Row, block: Block, used: list[Column], spaced: bool) -> None:
    width, last = len(block.columns), max(column.index for column in used)
    if len(row.cells) > width and number(row.cells[width]) and (not spaced or last == width - 1):
        raise ValueError(
            f"Line {row.line}, column {width + 1}: {row.cells[width]!r} has no heading. "
            "Is a decimal comma splitting a number, or is a heading missing?"
        )
    if spaced and len(row.cells) <= last and row.cells[-1].casefold() not in MISSING:
        raise ValueError(
            f"Line {row.line} has {len(row.cells)} of {last + 1} values, and spaces do not show which is missing. "
            "Write NA in the gap."
        )


def _why_no_table(grid: Grid) -> str:
    numeric = next(
        (i for i, row in enumerate(grid.rows) if sum(bool(number(c)) for c in row.cells) > 1), None
    )
    if numeric is None:
        return "There is no row of numbers. A table needs a composition column and a measured column."
    if numeric == 0:
        return f"Line {grid.rows[0].line} starts the numbers, with no headings above. Add a line such as: T (K), x1, sigma (mN/m)"
    above = grid.rows[numeric - 1]
    return (
        f"Line {above.line}: no column of {above.cells[:8]!r:.200} is a composition. Head it x1, x2, w1 or "
        f"mol % 1, or rename it with {advice(columns={'its heading': 'x1'})}."
    )
