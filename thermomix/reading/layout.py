"""Telling titles, headings and data apart, in long, wide and block layouts."""

import re
from dataclasses import replace

from thermomix.reading.blocks import Block, Column
from thermomix.reading.cells import MISSING, number, to_float
from thermomix.reading.grids import Grid, Row
from thermomix.reading.headings import FILLER, Heading, temperatures, understand
from thermomix.reading.options import Options, advice
from thermomix.reading.sets import liquids_in
from thermomix.reading.titles import Titles, read_titles, sentence, share_in, system_in
from thermomix.reading.twins import is_repeat
from thermomix.reading.units import QUANTITIES, words

SUMMARY = re.compile(
    r"(?i)#(?![a-z/0]+[!?]|n/a)|(grand )?(totals?|sum|mean|average|avg|sd|std\.? ?dev\w*|median|min|max|count)\W*$"
)
MEANS = {"mean", "Mean", "average", "Average", "avg", "Avg", "SD"}  # in a column that numbers the trials
BASIS_WORDS = ("mole", "mol", "molar", "mass", "weight", "volume")  # as above "fraction"
_UNIT = re.compile(r"[(\[/ ]*(%|[mk]?g|m[lL]|m?mol)[)\]]?")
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
            block.labels[0] = block.titles.labels
            used = [*block.of_kind("composition", "T"), *block.values]
            text = []
        if blocks and (SUMMARY.match(next(filter(None, row.cells))) or not MEANS.isdisjoint(row.cells)):
            blocks[-1].left_out.append(_describe(row))
            continue
        if not blocks or not any(number(column.cell(row)) for column in used):
            text.append(row)
            continue
        if text:
            blocks[-1].left_out += map(_describe, text)
            blocks[-1].labels[len(blocks[-1].rows)] = tuple(text)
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
        raise ValueError(
            f"Line {row.line}, {row.place(0)}: {text[:40]!r} looks like a mistyped row of numbers."
        )
    return f"{row} (no measurement: {text[:40]!r})"


def _has_numbers(row: Row) -> bool:
    return any(number(cell) for cell in row.cells)


def _is_heading(row: Row, text: list[Row], started: bool) -> bool:
    """Whether a row with numbers in it gives temperatures: those of a wide table's columns, or of a block."""
    if (start := number(row.cells[0])) and not start.suffix:
        return False
    first, *rest = [cell for cell in row.cells if cell]
    found = [number(cell) for cell in row.cells if cell]
    if all(n and n.suffix in ("K", "C") for n in found):
        return True
    if not number(first):
        if len(rest) > 1 and re.match(r"[\d.]+ ?%", first):  # a sample called 25% ethanol
            return False
        return understand(first.strip("# ")).kind in ("composition", "T") or (
            not started and bool(rest) and all(map(number, rest)) and not _names_composition(text[-3:])
        )
    above = [understand(cell) for r in text[-1:] for cell in r.cells]
    spans = len(above) < len(row.cells) and not any(heading.temperature for heading in above)
    counted = all(number(cell) or is_repeat(cell.casefold()) for cell in row.cells if cell)
    return not row.cells[0] and bool(text) and spans and any(h.kind for h in above) and counted


def _names_composition(rows: list[Row]) -> bool:
    """A row of units, with its % or mL, does not."""
    headings = (cell for row in rows if len(row.cells) > 1 for cell in row.cells if not _UNIT.fullmatch(cell))
    return any(understand(cell).kind in ("composition", "portion") for cell in headings)


def _next_block(text: list[Row], first: Row, previous: Block | None, options: Options) -> Block | None:
    """The block that starts at `first`, if the text above it has headings or a new temperature or system."""
    best, titles = None, text
    shared = any(share_in(sentence(row))[0] for row in text if _is_label(row))
    for start in range(len(text) - 1, max(len(text) - 5, -1), -1):
        lines = [row for row in text[start:] if not _is_label(row)]
        if lines and _is_title(lines[0], lines[1:]):
            break
        block = _with_composition(_headed(lines, first, options), first, shared) if lines else None
        # Words that stand over several columns are part of their headings, understood or not.
        over = bool(lines) and not lines[0].cells[0] and sum(map(bool, lines[0].cells)) > 1
        if block and (not best or _clarity(block) + over > _clarity(best)):
            best, titles = block, [row for row in text if row not in lines]
    if previous and best and not (shared or _names_composition(text)) and best.columns != previous.columns:
        best, titles = None, text  # a remark among the data
    if not (block := best or (previous and Block(previous.columns))):
        return None
    said = read_titles(titles, among_data=not best, composed=block.composed)
    if not previous:
        return replace(block, titles=said)
    if not best and said.subject.kind and {c.heading.kind for c in block.values} - {"", said.subject.kind}:
        raise ValueError(
            f"The text above line {first.line} names {QUANTITIES[said.subject.kind].name}, but the headings "
            "name another property. Give that table headings of its own."
        )
    unclear = [row for row in said.labels if not row.cells[0].startswith("#")]
    if previous.titles.share and not block.composed and not said.share and unclear:
        raise ValueError(
            f"Line {unclear[-1].line}: does {sentence(unclear[-1])[:60]!r} start a new composition? If so, "
            "write it as x1 = 0.5. If it is a remark, start it with #."
        )
    if not best and said == Titles():
        return None
    # Repeated headings, or something else is new.
    if not said.temperatures and (
        not titles
        or said != Titles()
        or any(liquids_in(line) or "contin" in line for line in map(sentence, titles))
    ):
        said = replace(said, temperatures=previous.titles.temperatures)
    return replace(block, titles=said.after(previous.titles))


def _is_label(row: Row) -> bool:
    """A lone cell or a lone temperature or composition at the left speaks of the block, and not of a column."""
    found, rest = temperatures(sentence(row))
    lone_temperature = len(found) == 1 and not rest.strip("# ")
    share, rest = share_in(rest)
    lone_share = bool(share) and not words(rest) and sum(map(bool, row.cells)) < 3 + len(found)
    return lone_share or (bool(row.cells[0]) and (len(row.cells) == 1 or lone_temperature))


def _is_title(row: Row, below: list[Row]) -> bool:
    """Above a line that names the composition, a line is more headings only if its first cell makes sense."""
    first = row.cells[0].strip("# ")
    heading = understand(first)
    sensible = heading.kind in ("T", *QUANTITIES) or (
        heading.kind == "composition" and heading.of in ("", "1", "2")
    )
    lone_temperature = bool(heading.temperature) and not temperatures(first)[1].strip()
    return _names_composition(below) and not (
        sensible or lone_temperature or first.casefold() in ("", *BASIS_WORDS)
    )


def _headed(lines: list[Row], first: Row, options: Options) -> Block:
    """Join lines of headings column by column. A heading spans the empty cells to its right."""
    stacks: list[list[str]] = [[] for _ in range(max(len(row.cells) for row in lines))]
    for row in reversed(lines):
        cells = row.cells[1:] if row.cells[0] == "#" else [row.cells[0].lstrip("# "), *row.cells[1:]]
        if [cell for cell in cells if number(cell)][:2] == ["1", "2"]:
            cells = [f"trial {cell}" if cell.isdigit() else cell for cell in cells]
        cells, span = [re.sub(r"^# ?(?=\d$)", "trial ", cell) for cell in cells], ""
        for i, stack in enumerate(stacks):
            cell, below = cells[i] if i < len(cells) else "", " ".join(map(_as_meant, stack))
            if cell:
                span = "" if understand(cell).kind == "composition" and not share_in(cell)[0] else cell
            if cell or (span and _continues(below)):
                stack.insert(0, cell or span)
    columns = [_column(i, stack, first.place(i), options) for i, stack in enumerate(stacks)]
    return Block(columns)


def _continues(below: str) -> bool:
    """Whether a heading that spans from the left belongs above this one too."""
    plain = words(below)
    return bool(plain) and (
        understand(below) != Heading()
        or is_repeat(" ".join(plain))
        or set(plain) <= FILLER
        or bool(system_in(below))
    )


def _as_meant(cell: str) -> str:
    found = number(cell)
    return f"T = {cell}" if found and not found.suffix and abs(to_float(found.digits)) < 1000 else cell


def _column(index: int, stack: list[str], place: str, options: Options) -> Column:
    text, said, share, system = " ".join(stack), [], None, None
    for cell in stack:
        if understand(cell).kind != "portion" and (named := system_in(cell)):
            system, cell = named, " ".join(f"T = {T:g} {scale}" for T, scale in temperatures(cell)[0])
        here, cell = (
            share_in(cell) if re.search(r"\d", cell) and not understand(cell).derived else (None, cell)
        )
        share = here or share
        said.append(_as_meant(cell))
    heading = understand(" ".join(said).strip())
    if new := options.columns.get(text.casefold()) or options.columns.get(place):
        old, heading, share = heading, understand(new), share_in(new)[0]
        meant = replace(heading, unit=heading.unit or "unsaid").dimension
        if old.dimension and heading.kind and old.dimension != meant:
            raise ValueError(
                f"The heading of {place} ({text[:60]!r}) says that it is {old.dimension}, so it cannot be renamed {new!r}."
            )
    if heading.kind == "T" and heading.temperature:  # "T / K" above "298.15"
        heading = Heading(temperature=(heading.temperature[0], heading.temperature[1] or heading.unit))
    return Column(index, text, heading, place, share, system)


def _with_composition(block: Block, first: Row, shared: bool) -> Block | None:
    if block.composed:
        return block if len(block.columns) > 1 else None
    if any(column.share for column in block.columns) or (shared and (block.values or block.of_kind("T"))):
        return block
    # With everything else accounted for, the one column left must be the composition, of an unknown basis.
    wide = all(column.heading.temperature for column in block.values)  # its corner may say "T / K"
    unknown = [c for c in block.columns if c.heading == Heading() or (wide and c.heading.kind == "T")]
    unknown = [column for column in unknown if number(column.cell(first)) and column not in block.values]
    if len(unknown) != 1 or not block.values:
        return None
    block.columns[unknown[0].index] = replace(unknown[0], heading=Heading("composition"))
    return block


def _clarity(block: Block) -> int:
    said = [
        (c.heading, c.share, c.system, c.heading.kind == "portion" and c.heading.of) for c in block.columns
    ]
    return sum(
        sum(
            map(bool, [h.kind or h.derived, h.unit, h.temperature, h.temperature and h.temperature[1], *more])
        )
        for h, *more in said
    )


def _check_width(row: Row, block: Block, used: list[Column], spaced: bool) -> None:
    width, last = len(block.columns), max(column.index for column in used)
    if len(row.cells) > width and number(row.cells[width]) and (not spaced or last == width - 1):
        raise ValueError(
            f"Line {row.line}, {row.place(width)}: {row.cells[width]!r} has no heading. "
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
    start = f"Line {above.line}: no column of {above.cells[:8]!r:.200} is a composition."
    for cell in above.cells:
        heading = understand(cell)
        if heading.kind == "portion":
            return f"{start} {cell[:40]!r} is an amount. If it is of one liquid, add a column with that of the other."
        if (
            heading.derived
            and not heading.about
            and heading.derived.startswith(("a ratio of", "an amount", "a log"))
        ):
            return f"{start} {cell[:40]!r} is {heading.derived}. Add a column with the fraction itself."
    return (
        f"{start} If one is, say what it holds, as in {advice(columns={'its heading': 'x1'})}; "
        "or w1, mol % 2, m1 (mol/kg), c1 (mol/L)."
    )
