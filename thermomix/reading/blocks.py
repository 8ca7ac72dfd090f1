"""A block of rows under its headings, and reading its cells."""

import re
from dataclasses import dataclass, field

from thermomix.reading import cells
from thermomix.reading.grids import Row
from thermomix.reading.headings import Heading
from thermomix.reading.options import Options, choices
from thermomix.reading.titles import Share, Titles
from thermomix.reading.units import QUANTITIES, UNITS, words

Numbers = list[tuple[float, cells.Number] | None]


@dataclass(frozen=True)
class Column:
    index: int
    text: str
    heading: Heading
    place: str = field(compare=False)
    share: Share | None = None
    system: tuple[str, str] | None = None
    """Like `share`, what the heading says of every value under it."""
    constant: str = ""
    """What every cell is taken to hold, in a column that stands for a `Share`."""

    def cell(self, row: Row) -> str:
        return self.constant or (row.cells[self.index] if self.index < len(row.cells) else "")

    def bad(self, row: Row, why: str) -> ValueError:
        return ValueError(f"{str(row).capitalize()}, {self}: {self.cell(row)[:40]!r} {why}.")

    def __str__(self) -> str:
        return f"{self.place} ({self.text[:60]!r})"


@dataclass
class Block:
    columns: list[Column]
    titles: Titles = Titles()
    rows: list[Row] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    labels: dict[int, tuple[Row, ...]] = field(default_factory=dict)
    """Lines of text that may name another system, by the index of the row under them."""

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.heading.kind in kinds]

    @property
    def values(self) -> list[Column]:
        """The columns that a property heads, or else only a temperature, a composition or a system."""
        return [
            c
            for c in self.columns
            if c.heading.kind in QUANTITIES
            or ((c.heading.temperature or c.share or c.system) and not (c.heading.derived or c.heading.kind))
        ]

    def temperature_columns(self, measured: Column) -> list[Column]:
        """Where temperatures and values alternate, each value has the one on its left."""
        every = [column for column in self.of_kind("T") if not column.heading.of]
        places = [column.index for column in self.values]
        if len(every) > 1 and all(column.index + 1 in places for column in every):
            return [column for column in every if column.index < measured.index][-1:] or every
        return every

    @property
    def composed(self) -> bool:
        """Whether the composition is in the rows."""
        return bool(self.of_kind("composition")) or len(self.of_kind("portion")) > 1


@dataclass
class Cells:
    """Reads a block column by column, and remembers which columns were used."""

    block: Block
    options: Options
    notes: list[str]
    ambiguous: set[str]
    named: set[tuple[str, str]]
    """The systems that the blocks so far have named."""
    used: set[int] = field(default_factory=set)

    @property
    def rows(self) -> list[Row]:
        return self.block.rows

    def numbers(self, column: Column, suffixes: str = "") -> Numbers:
        """None for an empty cell. `suffixes` are those that a number may carry, of %, K and C."""
        self.used.add(column.index)
        parsed: Numbers = []
        for row in self.rows:
            cell = column.cell(row)
            found = cells.number(cell) or _before_unit(cell, column.heading.unit)
            value = cells.to_float(found.digits, self.options.decimal) if found else 0.0
            if cell in self.ambiguous:
                settle = choices("decimal", ".,")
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
    """The number in "24.6 mN/m", if that is the column's own unit; or before a footnote's mark."""
    if unit and (marked := re.fullmatch(r"(\d+[.,]\d+) ?[abdᵃᵇᶜᵈ*†‡]", cell)):
        return cells.number(marked[1])
    found = re.fullmatch(r"(.{1,40}?) ?([^\W\d_]\D.{0,12})", cell)
    if found and unit and UNITS.get("".join(words(found[2])), ("", ""))[1] == unit:
        return cells.number(found[1])
    return None
