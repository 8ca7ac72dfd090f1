"""Tables that lie on their side are turned, and tables that stand side by side are put one under another."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from thermomix.reading.cells import MISSING, number, to_float
from thermomix.reading.grids import Grid, Row
from thermomix.reading.headings import CONCENTRATIONS, temperatures, understand
from thermomix.reading.titles import share_in, system_in
from thermomix.reading.twins import is_repeat
from thermomix.reading.units import QUANTITIES

Panels = list[tuple[int, ...]]
"""For each table of those side by side, the indices of its columns."""

SHARED = ("T", "p", "component1", "component2", "system", "source")
HOTTER = 150  # than any percentage, so a temperature in K


def straighten(grid: Grid) -> Grid:
    return replace(grid, rows=_stacked(_turned(grid.rows, grid.spaced), grid.spaced))


def _parts(row: Row) -> tuple[str, list[float]]:
    """The words that start a row, and its numbers, if nothing but numbers follows them."""
    start = next((i for i, cell in enumerate(row.cells) if i and number(cell)), len(row.cells))
    found = [number(cell) for cell in row.cells[start:] if cell.casefold() not in MISSING]
    values = [to_float(n.digits) for n in found if n and n.suffix in ("", "%", "K", "C")]
    return " ".join(filter(None, row.cells[:start])), values if len(values) == len(found) else []


def _turned(rows: list[Row], spaced: bool) -> list[Row]:
    done: list[Row] = []
    i = 0
    while i < len(rows):
        top, end, heading = rows[i], i + 1, None
        if (
            len(top.cells) > 2
            and not number(top.cells[0])
            and (heading := _along_the_top(done[-1:], rows, i))
        ):
            while end < len(rows) and _parts(rows[end])[1] and not _is_composition(_parts(rows[end])[0]):
                end += 1
        if not heading or end == i + 1:
            done.append(top)
        else:
            body = rows[i + 1 : end]
            while (
                done
                and len(_parts(done[-1])[1]) == len(_parts(top)[1])
                and understand(_parts(done[-1])[0]).kind
            ):
                body.append(done.pop())
            if not _is_composition(_parts(top)[0]) and done and any(map(_is_composition, done[-1].cells[1:])):
                kept = [
                    cell
                    for cell in done[-1].cells
                    if not _is_composition(cell) and understand(cell).kind != "T"
                ]
                done[-1:] = [Row(done[-1].line, [" ".join(kept).strip()])] if any(kept) else []
            done += _turn(top, body, heading, spaced)
        i = end
    return done


def _is_composition(cell: str) -> bool:
    return understand(cell).kind == "composition" and not share_in(cell)[0]


def _along_the_top(above: list[Row], rows: list[Row], i: int) -> tuple[str, str] | None:
    """If row `i` holds compositions, their heading, and the scale of any temperatures down the side."""
    first = rows[i].cells[0]
    if first and understand(first).kind not in ("composition", "T") and not re.search(r"\\|/ ?[xw]", first):
        return None
    label, top = _parts(rows[i])
    concentration = understand(label).unit in CONCENTRATIONS.values()
    if (
        len(top) < 2
        or (max(top) > HOTTER and not concentration)
        or i + 1 == len(rows)
        or not _parts(rows[i + 1])[1]
    ):
        return None
    if any(found and found.suffix in ("K", "C") for found in map(number, rows[i].cells)):
        return None
    corner = [part.strip() for part in re.split(r"\\|/ ?(?=[xw])", label, maxsplit=1)]
    over = [cell for row in above for cell in row.cells[1:] if _is_composition(cell)]
    if not label and not (over and sum(map(bool, above[0].cells[1:])) == 1):
        return None
    side = understand(corner[0] or (above[0].cells[0] if above else ""))
    scale = side.unit if side.kind == "T" else ""
    heading = next(filter(_is_composition, [*corner, *over]), "composition")
    below, starts = understand(_parts(rows[i + 1])[0]), []
    if (
        below.kind in (*QUANTITIES, "T")
        or below.temperature
        or below.derived
        or is_repeat(_parts(rows[i + 1])[0].casefold())
    ):
        return (
            (heading, scale) if heading != "composition" or side.kind == "T" and below.temperature else None
        )
    for row in rows[i + 1 : i + 200]:
        if not (found := number(row.cells[0])):
            break
        starts.append(to_float(found.digits))
    if not starts or max(starts) <= 1 or max(top) > HOTTER:
        return None
    percent = any(cell.endswith("%") for cell in rows[i].cells[1:]) or {0, 100} <= set(top)
    if (
        (min(starts) > HOTTER and (side.kind == "T" or not concentration))
        or max(top) <= 1
        or (side.kind == "T" and (heading != "composition" or percent))
    ):
        return heading, scale
    if side.kind == "T" and not {0, 100} <= set(starts):
        raise ValueError(
            f"Line {rows[i].line}: are the temperatures along the top or down the side? Write the corner as "
            "side \\ top, such as t (°C) \\ mass % 1, or mass % 1 \\ t (°C)."
        )
    return None


def _turn(top: Row, body: list[Row], heading: tuple[str, str], spaced: bool) -> list[Row]:
    lines = [top, *body]
    start = min(next(i for i, cell in enumerate(row.cells) if i and number(cell)) for row in lines)
    if spaced:  # a label may be any number of words
        count = len(_parts(top)[1])
        for row in body:
            if sum(bool(number(cell)) or cell.casefold() in MISSING for cell in row.cells[1:]) != count:
                raise ValueError(f"Line {row.line} does not have {count} values. Write NA in any gap.")
        lines = [row._replace(cells=[" ".join(row.cells[:-count]), *row.cells[-count:]]) for row in lines]
        start = 1
    labels = [" ".join(filter(None, row.cells[:start])) for row in lines[1:]]
    labels = [
        f"T = {label} {heading[1]}" if (n := number(label)) and not n.suffix else label for label in labels
    ]
    places = tuple(row.line for row in lines)
    turned = [Row(top.line, [heading[0], *labels], places=places, turned_from=1)]
    for j in range(start, max(len(row.cells) for row in lines)):
        cells = [row.cells[j] if j < len(row.cells) else "" for row in lines]
        turned += [Row(top.line, cells, places=places, turned_from=j + 1)] if any(cells) else []
    return turned


def _is_text(row: Row) -> bool:
    if number(row.cells[0]) and number(row.cells[-1]):
        return bool(temperatures(row.cells[-1])[0]) if row.cells[-1][-1] in "KC" else False
    filled = [cell for cell in row.cells if cell]
    return not any(map(number, filled)) or understand(filled[0]).kind in ("composition", "T")


def _stacked(rows: list[Row], spaced: bool) -> list[Row]:
    sections: list[tuple[Panels, list[Row]]] = [([], [])]
    for is_text, group in groupby(rows, _is_text):
        run = list(group)
        heads = (
            [row for row in run if len(row.cells) > 1 and any(map(_is_composition, row.cells))]
            if is_text
            else []
        )
        panels = max(map(_panels, heads), key=len) if heads else sections[-1][0]
        if panels != sections[-1][0]:
            sections.append((panels, []))
        sections[-1][1].extend(run)
    done = []
    for panels, section in sections:
        pieces = [_pieces(row, panels, spaced) for row in section] if panels else [[row] for row in section]
        done += [row for table in zip(*pieces, strict=True) for row in table if row.cells]
    return done


def _panels(head: Row) -> Panels:
    """A table starts where the composition's heading comes again, or another's with the same properties."""
    cells = [cell.casefold() for cell in head.cells]
    marks = [i for i, cell in enumerate(head.cells) if _is_composition(cell)]
    kinds = [understand(cell).kind for cell in head.cells]

    def measured(start: int, end: int) -> set[str]:
        return {kind for kind in kinds[start:end] if kind in QUANTITIES}

    starts = [i for i in marks if cells[i] == cells[marks[0]] and i - 1 not in marks[:1]]
    if len(starts) < 2:
        starts = marks[:1]
        for (_, mark), end in zip(pairwise(marks), [*marks[2:], len(cells)], strict=False):
            left, right = measured(starts[-1], mark), measured(mark, end)
            if left & right or (left and right and not cells[mark - 1]):
                starts.append(mark)
    if len(starts) < 2:
        return []
    lead = [i for i in range(starts[0]) if cells[i]]
    cuts = [lead[0] if lead else starts[0]]
    for previous, start in pairwise(starts):
        for i in reversed(lead):
            if start - 1 > previous and (cells[i] == cells[start - 1] or kinds[i] == kinds[start - 1] != ""):
                start -= 1
        cuts.append(start)
    width = max(len(cells), cuts[-1] + cuts[1] - cuts[0]) + 1  # one more, to catch a number without a heading
    own = [range(start, end) for start, end in pairwise([*cuts, width])]
    shared = [
        [i for i in lead if kinds[i] in SHARED and kinds[i] not in kinds[r.start : r.stop]] for r in own
    ]
    return [(*first, *rest) for first, rest in zip(shared, own, strict=True)]


def _pieces(row: Row, panels: Panels, spaced: bool) -> list[Row]:
    """Each table's part of a row. A title belongs to all of them, unless each has one of its own."""
    pieces = []
    for panel in panels:
        cells = [row.cells[i] if i < len(row.cells) else "" for i in panel]
        while cells and not cells[-1]:
            cells.pop()
        pieces.append(Row(row.line, cells, places=tuple(i + 1 for i in panel)))
    filled = [cell for cell in row.cells if cell]
    if not _is_text(row):
        if spaced and len(filled) == len(row.cells) < panels[-1][-1]:
            raise ValueError(
                f"Line {row.line} is short, and spaces do not show what is missing. Write NA in the gap."
            )
        return pieces
    if sum(map(_is_composition, filled)) > 1:
        return pieces
    said = [_says(cell) for cell in filled]
    if len(filled) == len(panels) and len(set(said)) == 1 and any(said[0]):
        return [Row(row.line, [cell]) for cell in filled]
    texts = [" ".join(piece.cells).strip() for piece in pieces if piece.cells]
    torn = spaced and not any(map(system_in, texts)) and "+" in filled
    if len(texts) > 1 and len(set(map(_says, texts))) == 1 and not torn:
        return [_as_title(piece) for piece in pieces]
    return [row._replace(cells=filled)] * len(panels)


def _says(text: str) -> tuple[bool, bool]:
    return bool(temperatures(text)[0]), bool(system_in(text))


def _as_title(piece: Row) -> Row:
    """A lone cell that is no heading speaks of its whole table."""
    filled = [cell for cell in piece.cells if cell]
    return piece._replace(cells=filled) if len(filled) == 1 and not understand(filled[0]).kind else piece
