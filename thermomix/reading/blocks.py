"""A block of rows under its headings, and reading its cells."""

import re
from dataclasses import dataclass, field

from thermomix.data.properties import PROPERTIES, UNITS, words
from thermomix.reading import cells
from thermomix.reading.grids import Row
from thermomix.reading.headings import Heading
from thermomix.reading.options import Options, advice
from thermomix.reading.titles import Titles


@dataclass(frozen=True)
class Column:
    index: int
    text: str
    heading: Heading

    def cell(self, row: Row) -> str:
        return row.cells[self.index] if self.index < len(row.cells) else ""

    def bad(self, row: Row, why: str) -> ValueError:
        return ValueError(f"Line {row.line}, {self}: {self.cell(row)[:40]!r} {why}.")

    def __str__(self) -> str:
        return f"column {self.index + 1} ({self.text[:60]!r})"


@dataclass
class Block:
    columns: list[Column]
    titles: Titles = Titles()
    rows: list[Row] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.heading.kind in kinds]

    @property
    def values(self) -> list[Column]:
        """The columns that a property heads, or a temperature alone."""
        headings = [(column, column.heading) for column in self.columns]
        return [
            c for c, h in headings if h.kind in PROPERTIES or (h.temperature and not h.derived and not h.kind)
        ]

    @property
    def has_own_temperatures(self) -> bool:
        return bool(self.of_kind("T")) or any(column.heading.temperature for column in self.values)


@dataclass
class Cells:
    """Reads a block column by column, and remembers which columns were used."""

    block: Block
    options: Options
    notes: list[str]
    ambiguous: set[str]
    used: set[int] = field(default_factory=set)

    @property
    def rows(self) -> list[Row]:
        return self.block.rows

    def numbers(self, column: Column, suffixes: str = "") -> list[tuple[float, cells.Number] | None]:
        """None for an empty cell. `suffixes` are those that a number may carry, of %, K and C."""
        self.used.add(column.index)
        parsed: list[tuple[float, cells.Number] | None] = []
        for row in self.rows:
            cell = column.cell(row)
            found = cells.number(cell) or _before_unit(cell, column.heading.unit)
            value = cells.to_float(found.digits, self.options.decimal) if found else 0.0
            if cell in self.ambiguous:
                settle = advice(decimal=".")
                raise column.bad(
                    row, f"could have a decimal mark or a separator of thousands. Name the mark: {settle}"
                )
            if found and found.suffix in suffixes and abs(value) < 1e30:
                parsed.append((value, found))
            elif cell.casefold() in cells.MISSING:
                parsed.append(None)
            else:
                raise column.bad(row, "is not a number")
        return parsed

    def names(self, kind: str) -> list[str]:
        """A column of text, with each name carried down. The apostrophe that guards a formula is dropped."""
        names = [""]
        for column in self.block.of_kind(kind)[:1]:
            self.used.add(column.index)
            for cell in map(column.cell, self.rows):
                names.append((cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell) or names[-1])
        return names[1:] or names * len(self.rows)


def _before_unit(cell: str, unit: str) -> cells.Number | None:
    """The number in "24.6 mN/m", if that is the column's own unit."""
    found = re.fullmatch(r"(.{1,40}?) ?([^\W\d_]\D.{0,12})", cell)
    if found and unit and UNITS.get("".join(words(found[2])), ("", ""))[1] == unit:
        return cells.number(found[1])
    return None
