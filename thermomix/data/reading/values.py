"""From blocks of cells to measurements, in K, mole fractions and the tidy units."""

import re
from dataclasses import replace
from statistics import median

from thermomix.data.liquids import UNNAMED
from thermomix.data.properties import PROPERTIES, UNITS, words
from thermomix.data.reading import cells
from thermomix.data.reading.grids import Row
from thermomix.data.reading.headings import PRESSURES
from thermomix.data.reading.layout import Block, Column
from thermomix.data.reading.options import Options, advice
from thermomix.data.reading.tidy import Collector, Point
from thermomix.models.arguments import LOWEST_KELVIN

BASIS_ORDER = ["mole", "mass", "volume", ""]


def collect(blocks: list[Block], options: Options, found: Collector) -> None:
    every_cell = (cell for block in blocks for row in block.rows for cell in row.cells)
    ambiguous = set() if options.decimal else cells.ambiguous_numbers(every_cell)
    for block in blocks:
        found.left_out += block.left_out
        if block.rows:
            BlockReader(block, options, found, ambiguous).read()


class BlockReader:
    """Reads one block into `found`, noting each decision and refusing each guess."""

    def __init__(self, block: Block, options: Options, found: Collector, ambiguous: set[str]) -> None:
        self.block, self.options, self.found, self.ambiguous = block, options, found, ambiguous
        self.rows = block.rows
        self.used: set[int] = set()

    def read(self) -> None:
        compositions = self.composition_columns()
        measured = self.value_columns()
        systems = self.systems(compositions[0])
        fractions = {column.index: self.fractions(column, systems) for column in compositions}
        pressures, sources = self.pressures(), self.names("source")
        points = []
        for column in measured:
            # In tables that stand side by side, a value belongs to the nearest composition on its left.
            composition = next((c for c in reversed(compositions) if c.index < column.index), compositions[0])
            shares, T = fractions[composition.index], self.temperatures(column)
            group = [c.heading.temperature for c in measured].index(column.heading.temperature)
            for i, (value, error) in enumerate(self.values(column)):
                share, kelvin = shares[i], T[i]
                if value is None or share is None or kelvin is None:
                    gap = (
                        column if value is None else "the composition" if share is None else "the temperature"
                    )
                    self.found.left_out.append(f"line {self.rows[i].line} (no value for {gap})")
                else:
                    point = Point(
                        systems[i], kelvin, share, column.heading.kind, value, error, pressures[i], sources[i]
                    )
                    points.append((group, i, point))
        points.sort(key=lambda item: item[:2])
        basis = self.basis(compositions[0])
        self.found.add([point for _, _, point in points], basis, self.options.molar_masses)
        for column in self.block.columns:
            if column.index not in self.used and any(column.cell(row) for row in self.rows):
                self.found.notes.append(f"Not used: {column}.")

    def numbers(self, column: Column, suffixes: str = "") -> list[tuple[float, cells.Number] | None]:
        self.used.add(column.index)
        parsed: list[tuple[float, cells.Number] | None] = []
        for row in self.rows:
            cell = column.cell(row)
            found = cells.number(cell) or _before_unit(cell, column.heading.unit)
            if cell in self.ambiguous:
                raise bad(
                    row,
                    column,
                    f"could have a decimal mark or a separator of thousands. "
                    f"Name the decimal mark: {advice(decimal='.')}",
                )
            if (
                found
                and found.suffix in suffixes
                and abs(value := cells.to_float(found.digits, self.options.decimal)) < 1e30
            ):
                parsed.append((value, found))
            elif cell.casefold() in cells.MISSING:
                parsed.append(None)
            else:
                raise bad(row, column, "is not a number")
        return parsed

    def value_columns(self) -> list[Column]:
        """The measured columns, each with its property and unit settled."""
        block, options = self.block, self.options
        columns = [column for column in block.values if any(column.cell(row) for row in self.rows)]
        unknown = [
            c
            for c in block.columns
            if not (c.heading.kind or c.heading.derived) and cells.number(c.cell(self.rows[0]))
        ]
        if not columns and len(unknown) != 1:
            raise ValueError(
                f"No column of {[c.text for c in block.columns]!r:.200} holds a density, "
                "viscosity or surface tension. "
                f"Head one so, or rename it with {advice(columns={'its heading': 'sigma (mN/m)'})}."
            )
        settled: dict[object, Column] = {}
        for column in columns or unknown:
            kind = column.heading.kind or options.column or block.subject.kind
            if not kind:
                settle = advice(property="density", unit="g/cm3")
                raise ValueError(
                    f"Nothing says which property {column} holds, or in what unit. Give them, as in {settle}."
                )
            unit = (
                options.units.get(kind)
                or column.heading.unit
                or (block.subject.unit if block.subject.kind == kind else "")
            )
            if not unit:
                known = list(PROPERTIES[kind].factors)
                raise ValueError(
                    f"The unit of {PROPERTIES[kind].name} in {column} is missing or unclear. "
                    f"Give it, as in {advice(unit=known[0])}. The units are {', '.join(known)}."
                )
            column = replace(column, heading=replace(column.heading, kind=kind, unit=unit))
            if (twin := settled.setdefault((kind, column.heading.temperature), column)) is not column:
                raise ValueError(
                    f"Both {twin} and {column} hold {PROPERTIES[kind].name}. Put repeats in rows of their own, "
                    f"or drop one with {advice(columns={column.text: 'ignore'})}."
                )
        return list(settled.values())

    def values(self, column: Column) -> list[tuple[float | None, float | None]]:
        kind, unit = column.heading.kind, column.heading.unit
        measured = PROPERTIES[kind]
        factor = measured.factors[unit]
        values: list[tuple[float | None, float | None]] = []
        for row, item in zip(self.rows, self.numbers(column), strict=True):
            if item and (item[0] < 0 or (item[0] == 0 and kind != "sigma_mN_m")):
                raise bad(row, column, f"is no {measured.name}: it must be above zero")
            error = cells.error_of(item[1], self.options.decimal) if item else None
            values.append((item[0] * factor if item else None, None if error is None else error * factor))
        typical = median([value for value, _ in values if value is not None] or [1.0])
        if kind not in self.options.units and not measured.plausible[0] <= typical <= measured.plausible[1]:
            raise ValueError(
                f"In {column}, about {typical / factor:.4g} {unit} is no {measured.name} of a liquid. "
                f"Is the unit wrong? Give the true one, as in {advice(unit=unit)}."
            )
        self.found.notes.append(f"{measured.name.capitalize()} in {unit}: {column}.")
        return values

    def temperatures(self, measured: Column) -> list[float | None]:
        columns = sorted(self.block.of_kind("T"), key=lambda column: column.heading.unit != "K")
        if len({column.heading.unit for column in columns}) < len(columns):
            raise ValueError(
                f"Both {columns[0]} and {columns[1]} are temperatures. "
                f"Drop one with {advice(columns={columns[1].text: 'ignore'})}."
            )
        if fixed := measured.heading.temperature:
            where = f"the heading of column {measured.index + 1}"
        elif columns:
            parsed = self.numbers(columns[0], "KC")
            readings = [item and (item[0], item[1].suffix or columns[0].heading.unit) for item in parsed]
            return self.kelvin(self.filled_down(readings, columns[0]), str(columns[0]), by_line=True)
        elif self.options.temperature is not None and not self.block.temperature:
            fixed, where = (self.options.temperature, "K"), "the temperature option"
        elif fixed := self.block.temperature:
            where = f"the text above line {self.rows[0].line}"
        else:
            raise ValueError(
                f"Nothing gives the temperature of line {self.rows[0].line} onwards. "
                f"Give it in K, as in {advice(temperature=298.15)}."
            )
        return self.kelvin([fixed], f"{fixed[0]:g}, from {where}", by_line=False) * len(self.rows)

    def filled_down(
        self, readings: list[tuple[float, str] | None], column: Column
    ) -> list[tuple[float, str] | None]:
        """A temperature that is written once, at the top of its group, holds for the rows below."""
        written = [reading for reading in readings if reading]
        if not readings[0] or len(set(written)) < len(written) or 2 * len(written) > len(readings):
            return readings
        self.found.notes.append(
            f"Each temperature in {column} was carried down through the empty cells under it."
        )
        filled = readings[:1]
        for reading in readings[1:]:
            filled.append(reading or filled[-1])
        return filled

    def kelvin(
        self, readings: list[tuple[float, str] | None], where: str, *, by_line: bool
    ) -> list[float | None]:
        forced = self.options.temperature_unit
        written = [reading for reading in readings if reading]
        if not forced and written and all(scale == "C" and 273 <= value <= 374 for value, scale in written):
            raise ValueError(
                f"The temperature ({where}) is marked °C but looks like K. "
                f"Settle it with {advice(temperature_unit='K')}, or 'C'."
            )
        converted: list[float | None] = []
        for row, reading in zip(self.rows, readings, strict=False):
            if reading is None:
                converted.append(None)
                continue
            value, scale = reading[0], forced or reading[1]
            place = f"Line {row.line}, {where}" if by_line else f"Temperature {where}"
            if scale == "F":
                raise ValueError(f"{place}: °F is not read. Convert it to °C or K.")
            if not scale and value < 200:
                raise ValueError(
                    f"{place}: {value:g} has no unit, and could be °C or K. Settle it with {advice(temperature_unit='C')}."
                )
            T = value + 273.15 if scale == "C" else value
            if not LOWEST_KELVIN <= T <= 2500:
                raise ValueError(
                    f"{place}: {T:g} K is no temperature for these liquids. "
                    f"It may be in °C; if so, use {advice(temperature_unit='C')}."
                )
            converted.append(T)
        scales = {
            {"K": "K", "C": "°C"}.get(forced or scale, "K (no unit is given, and it is too high for °C)")
            for _, scale in written
        }
        self.found.notes.append(f"Temperature in {' or '.join(sorted(scales))}: {where}.")
        return converted

    def composition_columns(self) -> list[Column]:
        """The clearest of the composition columns, with any that repeat its heading."""
        columns = [
            c
            for c in self.block.of_kind("composition")
            if any(cells.number(c.cell(row)) for row in self.rows)
        ]
        columns = columns or self.block.of_kind("composition")
        best = min(columns, key=lambda c: (BASIS_ORDER.index(c.heading.unit), c.heading.of != "1"))
        kin = {c.heading.of: c for c in columns if c.heading.unit == best.heading.unit and c.heading.unit}
        if any(c.heading.of.isdigit() and c.heading.of not in "12" for c in columns):
            raise ValueError("The file has a third component. Only binary mixtures can be read.")
        if "1" in kin and "2" in kin and kin["1"].heading.percent == kin["2"].heading.percent:
            for row, a, b in zip(
                self.rows, self.numbers(kin["1"], "%"), self.numbers(kin["2"], "%"), strict=True
            ):
                if a and b and min(abs((a[0] + b[0]) / whole - 1) for whole in (1, 100)) > 0.011:
                    raise bad(
                        row, kin["2"], f"and {kin['1'].cell(row)!r} do not add up to a whole binary mixture"
                    )
        return [column for column in columns if column.heading == best.heading]

    def basis(self, column: Column) -> str:
        if basis := self.options.basis or column.heading.unit:
            return basis
        raise ValueError(
            f"The composition in {column} could be a mole, mass or volume fraction. Say which, as in {advice(basis='mole')}."
        )

    def names(self, kind: str) -> list[str]:
        """A column of text, with each name carried down. The apostrophe that guards a formula is dropped."""
        names = [""]
        for column in self.block.of_kind(kind)[:1]:
            self.used.add(column.index)
            for cell in map(column.cell, self.rows):
                names.append((cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell) or names[-1])
        return names[1:] or names * len(self.rows)

    def systems(self, composition: Column) -> list[tuple[str, str]]:
        of = composition.heading.of
        default = self.block.system or (of if of and not of.isdigit() else UNNAMED[0], UNNAMED[1])
        listed = zip(self.names("component1"), self.names("component2"), strict=True)
        return [
            self.options.components or (first or default[0], second or default[1]) for first, second in listed
        ]

    def fractions(self, column: Column, systems: list[tuple[str, str]]) -> list[float | None]:
        """The fraction of component 1, on the file's basis."""
        basis, of = self.basis(column), self.options.fraction_of or column.heading.of
        percent = column.heading.percent if self.options.percent is None else self.options.percent
        parsed = self.numbers(column, "%")
        largest = max((item[0] for item in parsed if item and not item[1].suffix), default=0)
        if percent and self.options.percent is None and largest == 1:
            raise ValueError(
                f"The heading of {column} says percent, but it ends at 1. "
                "Settle it with percent=True or False (--percent, --no-percent)."
            )
        fractions: list[float | None] = []
        for row, item, names in zip(self.rows, parsed, systems, strict=True):
            owners = ["1", "2", *(name.casefold() for name in names)]
            unsaid = not of and not column.heading.unit and names != UNNAMED
            if unsaid or (of and of.casefold() not in owners):
                raise ValueError(
                    f"Is the composition in {column} that of component 1 ({names[0]}) or 2 ({names[1]})? "
                    f"Say which, as in {advice(fraction_of=1)}."
                )
            share = item and item[0] / (100 if percent or item[1].suffix else 1)
            if share is not None and not 0 <= share <= 1:
                hint = (
                    f". If the column is in percent, use {advice(percent=True)}"
                    if 1 < share <= 100 and not percent
                    else ""
                )
                raise bad(row, column, f"is not between 0 and {100 if percent else 1}{hint}")
            second = bool(of) and owners.index(of.casefold()) % 2 == 1
            fractions.append(1 - share if second and share is not None else share)
        whose = (
            f"component {of}"
            if of.isdigit()
            else of or f"component 1 (it does not say whose; if not, use {advice(fraction_of=2)})"
        )
        self.found.notes.append(
            f"{basis.capitalize()} {'percent' if percent else 'fraction'} of {whose}: {column}."
        )
        return fractions

    def pressures(self) -> list[float | None]:
        for column in self.block.of_kind("p")[:1]:
            if column.heading.unit not in PRESSURES:
                raise ValueError(
                    f"The pressure in {column} has no unit. Rename it with {advice(columns={column.text: 'p (kPa)'})}."
                )
            self.found.notes.append(f"Pressure: {column}.")
            return [item and item[0] * PRESSURES[column.heading.unit] for item in self.numbers(column)]
        return [None] * len(self.rows)


def _before_unit(cell: str, unit: str) -> cells.Number | None:
    """The number in "24.6 mN/m", if that is the column's own unit."""
    found = re.fullmatch(r"(.{1,40}?) ?([^\W\d_]\D.{0,12})", cell)
    return (
        cells.number(found[1])
        if found and unit and UNITS.get("".join(words(found[2])), ("", ""))[1] == unit
        else None
    )


def bad(row: Row, column: Column, why: str) -> ValueError:
    return ValueError(f"Line {row.line}, {column}: {column.cell(row)[:40]!r} {why}.")
