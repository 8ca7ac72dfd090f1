"""From blocks of cells to measurements in the tidy units, noting each decision and refusing each guess."""

from dataclasses import replace
from statistics import median

from thermomix.data.properties import PROPERTIES
from thermomix.reading import cells, composition, conditions
from thermomix.reading.blocks import Block, Cells, Column
from thermomix.reading.options import Options, advice
from thermomix.reading.tidy import Collector, Point
from thermomix.reading.titles import system_in


def collect(blocks: list[Block], options: Options, found: Collector) -> None:
    every_cell = (cell for block in blocks for row in block.rows for cell in row.cells)
    ambiguous = set() if options.decimal else cells.ambiguous_numbers(every_cell)
    for block in blocks:
        found.left_out += block.left_out
        if block.rows:
            _collect_block(Cells(block, options, found.notes, ambiguous), found, len(blocks) == 1)


def _collect_block(read: Cells, found: Collector, only_block: bool) -> None:
    measured, compositions = _measured_columns(read), composition.columns_of(read)
    systems = composition.systems(read, compositions[0])
    fractions = {column.index: composition.fractions(read, column, systems) for column in compositions}
    pressures = conditions.pressures(read)
    # A label that does not name two liquids still keeps its rows apart from the others.
    labels = [
        source or ("" if not text or system_in(text) else text)
        for source, text in zip(read.names("source"), read.names("system"), strict=True)
    ]
    points = []
    for column in measured:
        # In tables that stand side by side, a value belongs to the nearest composition on its left.
        shares = fractions[
            next((c for c in reversed(compositions) if c.index < column.index), compositions[0]).index
        ]
        T = conditions.temperatures(read, column, only_block=only_block)
        group = [c.heading.temperature for c in measured].index(column.heading.temperature)
        for i, (value, error) in enumerate(_values(read, column)):
            share, kelvin = shares[i], T[i]
            if value is not None and share is not None and kelvin is not None:
                point = Point(
                    systems[i], kelvin, share, column.heading.kind, value, error, pressures[i], labels[i]
                )
                points.append((group, i, point))
            elif value is not None or share is not None:
                gap = column if value is None else "the composition" if share is None else "the temperature"
                found.left_out.append(f"line {read.rows[i].line} (no value for {gap})")
    points.sort(key=lambda item: item[:2])
    found.add([point for _, _, point in points], compositions[0].heading.unit, read.options.molar_masses)
    for column in read.block.columns:
        if column.index not in read.used and any(column.cell(row) for row in read.rows):
            read.notes.append(f"Not used: {column}.")


def _measured_columns(read: Cells) -> list[Column]:
    """Each with its property and unit settled."""
    block, options, subject = read.block, read.options, read.block.titles.subject
    columns = [column for column in block.values if any(column.cell(row) for row in read.rows)]
    unknown = [
        c
        for c in block.columns
        if not (c.heading.kind or c.heading.derived) and cells.number(c.cell(read.rows[0]))
    ]
    if not columns and len(unknown) != 1:
        raise ValueError(
            f"No column of {[c.text for c in block.columns]!r:.200} holds a measured density, dynamic viscosity or "
            f"surface tension. If one does, rename it with {advice(columns={'its heading': 'sigma (mN/m)'})}."
        )
    settled: dict[object, Column] = {}
    for column in columns or unknown:
        kind = column.heading.kind or options.column or subject.kind
        if not kind:
            settle = advice(property="density", unit="g/cm3")
            raise ValueError(
                f"Nothing says which property {column} holds, or in what unit. Give them, as in {settle}."
            )
        name, known = PROPERTIES[kind].name, list(PROPERTIES[kind].factors)
        unit = options.units.get(kind) or column.heading.unit or subject.unit * (subject.kind == kind)
        if not unit:
            raise ValueError(
                f"The unit of {name} in {column} is missing or unclear. "
                f"Give it, as in {advice(unit=known[0])}. The units are {', '.join(known)}."
            )
        column = replace(column, heading=replace(column.heading, kind=kind, unit=unit))
        if (twin := settled.setdefault((kind, column.heading.temperature), column)) is not column:
            raise ValueError(
                f"Both {twin} and {column} hold {name}. Put repeats in rows of their own, "
                f"or drop one with {advice(columns={column.text: 'ignore'})}."
            )
    return list(settled.values())


def _values(read: Cells, column: Column) -> list[tuple[float | None, float | None]]:
    """Each row's value and uncertainty."""
    kind, unit = column.heading.kind, column.heading.unit
    measured, parsed = PROPERTIES[kind], read.numbers(column)
    factor, (low, high) = measured.factors[unit], measured.plausible
    typical = median([item[0] * factor for item in parsed if item] or [1.0])
    if kind not in read.options.units and typical > 0 and not low <= typical <= high:
        raise ValueError(
            f"In {column}, about {typical / factor:.4g} {unit} is no {measured.name} of a liquid. "
            f"Is the unit wrong? Give the true one, as in {advice(unit=unit)}."
        )
    _check_for_split_numbers(read, column)
    values: list[tuple[float | None, float | None]] = []
    for row, item in zip(read.rows, parsed, strict=True):
        if item and (item[0] < 0 or (item[0] == 0 and kind != "sigma_mN_m")):
            raise column.bad(row, f"is no {measured.name}: it must be above zero")
        if item and kind == "density_g_cm3" and not 0.05 < item[0] * factor / typical < 20:
            raise column.bad(row, "is far from the other densities, as if its decimal mark were misplaced")
        error = cells.error_of(item[1], read.options.decimal) if item else None
        values.append((item[0] * factor if item else None, None if error is None else error * factor))
    read.notes.append(f"{measured.name.capitalize()} in {unit}: {column}.")
    return values


def _check_for_split_numbers(read: Cells, column: Column) -> None:
    """In a CSV, 25,4 is read as 25 with a stray 4 in the next column, which notes would swallow."""
    for following in read.block.columns[column.index + 1 : column.index + 2]:
        filled = [row for row in read.rows if following.cell(row)]
        numeric = [row for row in filled if cells.number(following.cell(row))]
        for row in numeric if not following.heading.kind and 2 * len(numeric) < len(read.rows) else []:
            if column.cell(row).isdigit() and f"{column.cell(row)},{following.cell(row)}" in row.typed:
                raise column.bad(
                    row, f"is followed by {following.cell(row)!r}, as if a decimal comma had split a number"
                )
