"""The temperature and the pressure of each row of a block."""

from thermomix.models.arguments import LOWEST_KELVIN
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.headings import PRESSURES
from thermomix.reading.options import advice
from thermomix.reading.titles import Reading

SCALES = {"K": "K", "C": "°C", "": "K (no unit is given, and it is too high for °C)"}


def temperatures(read: Cells, measured: Column, *, only_block: bool) -> list[float | None]:
    """In K, from the column's heading, a column of its own, the user or the titles, in that order."""
    columns = sorted(read.block.of_kind("T"), key=lambda column: column.heading.unit != "K")
    titled, given, start = read.block.titles.temperatures, read.options.temperature, read.rows[0].line
    if len({column.heading.unit for column in columns}) < len(columns):
        drop = advice(columns={columns[1].text: "ignore"})
        raise ValueError(f"Both {columns[0]} and {columns[1]} are temperatures. Drop one with {drop}.")
    if given is not None and (read.block.has_own_temperatures or (titled and not only_block)):
        raise ValueError(
            "The file gives several temperatures of its own, so the temperature option cannot apply."
        )
    if fixed := measured.heading.temperature:
        where = f"the heading of column {measured.index + 1}"
    elif columns:
        return _from_column(read, columns[0])
    elif given is not None:
        fixed, where = (given, "K"), "the temperature option"
    elif len(titled) == 1:
        fixed, where = titled[0], f"the text above line {start}"
    else:
        found = " and ".join(f"{value:g} {SCALES[scale][:2].strip()}" for value, scale in titled)
        problem = (
            f"The text above line {start} gives both {found}."
            if titled
            else f"Nothing gives the temperature of line {start} onwards."
        )
        option = f", give it in K with {advice(temperature=298.15)}," if only_block else ""
        raise ValueError(
            f"{problem} Put one line such as T = 298.15 K above it{option} or head a column T (K)."
        )
    return _kelvin(read, [fixed], f"{fixed[0]:g}, from {where}") * len(read.rows)


def _from_column(read: Cells, column: Column) -> list[float | None]:
    readings = [
        item and (item[0], item[1].suffix or column.heading.unit) for item in read.numbers(column, "KC")
    ]
    written = [reading for reading in readings if reading]
    if (
        read.block.titles.temperatures
        and not read.options.temperature_unit
        and not all(scale for _, scale in written)
    ):
        raise ValueError(
            f"The title gives a temperature, and {column} may be another. Settle it with "
            f"{advice(temperature_unit='K')} or {advice(columns={column.text: 'ignore'})}."
        )
    # Written once, at the top of each group.
    if readings[0] and len(set(written)) == len(written) <= len(readings) / 2:
        read.notes.append(f"Each temperature in {column} was carried down through the empty cells under it.")
        for i in range(1, len(readings)):
            readings[i] = readings[i] or readings[i - 1]
    return _kelvin(read, readings, str(column))


def _kelvin(read: Cells, readings: list[Reading | None], where: str) -> list[float | None]:
    forced, written = read.options.temperature_unit, [reading for reading in readings if reading]
    if not forced and written and all(scale == "C" and 273 <= value <= 374 for value, scale in written):
        settle = advice(temperature_unit="K")
        raise ValueError(
            f"The temperature ({where}) is marked °C but looks like K. Settle it with {settle}, or 'C'."
        )
    converted: list[float | None] = []
    for row, reading in zip(read.rows, readings, strict=False):
        if reading is None:
            converted.append(None)
            continue
        value, scale = reading[0], forced or reading[1]
        T = value + 273.15 if scale == "C" else value
        if scale == "F":
            why = "°F is not read. Convert it to °C or K"
        elif not scale and value < 200:
            why = (
                f"{value:g} has no unit, and could be °C or K. Settle it with {advice(temperature_unit='C')}"
            )
        elif not LOWEST_KELVIN <= T <= 2500:
            why = f"{T:g} K is no temperature for these liquids. If it is in °C, use {advice(temperature_unit='C')}"
        else:
            converted.append(T)
            continue
        raise ValueError(f"Line {row.line}, {where}: {why}.")
    read.notes.append(
        f"Temperature in {' or '.join(sorted({SCALES[forced or s] for _, s in written}))}: {where}."
    )
    return converted


def pressures(read: Cells) -> list[float | None]:
    """In kPa, or None where nothing is said."""
    for column in read.block.of_kind("p")[:1]:
        if column.heading.unit not in PRESSURES:
            raise ValueError(
                f"The pressure in {column} has no unit. Rename it with {advice(columns={column.text: 'p (kPa)'})}."
            )
        read.notes.append(f"Pressure: {column}.")
        return [item and item[0] * PRESSURES[column.heading.unit] for item in read.numbers(column)]
    if titled := read.block.titles.pressure:
        read.notes.append(f"Pressure: {titled:g} kPa, from the text above line {read.rows[0].line}.")
    return [titled] * len(read.rows)
