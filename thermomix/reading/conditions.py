"""The temperature and the pressure of each row of a block."""

import re
from collections.abc import Sequence

from thermomix.models.arguments import LOWEST_KELVIN
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.headings import PRESSURES
from thermomix.reading.options import advice, choices
from thermomix.reading.titles import Reading

SCALES = {"K": "K", "C": "°C", "F": "°F", "": "K (no unit is given, and it is too high for °C)"}


def temperatures(
    read: Cells, measured: Column, shares: Sequence[object], *, one_title: bool
) -> list[float | None]:
    """In K, from the column's heading, a column of its own, the user, the titles or the room, in that order.

    `one_title` says that no two blocks of the sheet have different temperatures in their titles.
    """
    titles, given, start = read.block.titles, read.options.temperature, read.rows[0].line
    titled, every = titles.temperatures, read.block.of_kind("T")
    columns = sorted(read.block.temperature_columns(measured), key=lambda column: column.heading.unit != "K")
    doubted = [column for column in columns if _could_be_time(read, column, shares)]
    columns = [column for column in columns if column not in doubted]
    if len({column.heading.unit for column in columns}) < len(columns):
        drop = choices("columns", [{column.text: "ignore"} for column in columns[:2]])
        raise ValueError(f"Both {columns[0]} and {columns[1]} are temperatures. Drop one with {drop}.")
    if given is not None and (columns or measured.heading.temperature or (titled and not one_title)):
        raise ValueError(
            "The file gives several temperatures of its own, so the temperature option cannot apply."
        )
    option = f", give it in K with {advice(temperature=298.15)}," if one_title else ""
    if fixed := measured.heading.temperature:
        where = f"the heading of {measured.place}"
        if any(0 < (column.heading.temperature or (0, ""))[0] < 1 for column in read.block.values):
            raise ValueError(
                f"The numbers above line {start} look like fractions, and not temperatures. "
                "Put that row directly above the values, or head each column as in x1 = 0.25."
            )
    elif columns:
        return _from_column(read, columns[0])
    elif given is not None:
        fixed, where = (given, "K"), "the temperature option"
    elif len(titled) == 1:
        fixed, where = titled[0], f"the text above line {start}"
    elif not titled and one_title and titles.room and not _other_temperatures(read):
        fixed, where = titles.room, "the room's temperature, since no other is given"
    elif not titled and (room := [column for column in every if column.heading.of]):
        return _from_column(read, room[0])
    else:
        problem = f"Nothing gives the temperature of line {start} onwards."
        if titled:
            found = " and ".join(f"{value:g} {SCALES[scale][:2].strip()}" for value, scale in titled)
            problem = f"The text above line {start} gives both {found}."
        elif doubted:
            problem += f" The numbers of {doubted[0]} change with the composition, as flow times would."
        raise ValueError(
            f"{problem} Put one line such as T = 298.15 K above it{option} or head a column T (K)."
        )
    return _kelvin(read, [fixed], f"{fixed[0]:g}, from {where}") * len(read.rows)


def _other_temperatures(read: Cells) -> bool:
    """Whether a footer or an unknown heading may give the true one."""
    texts = [*read.block.left_out, *(c.text for c in read.block.columns if not c.heading.kind)]
    return any(re.search(r"°|\d ?K\b|\(K\)", text) for text in texts)


def _could_be_time(read: Cells, column: Column, shares: Sequence[object]) -> bool:
    """A bare t is also a viscometer's flow time, which unlike a thermostat's setting differs from row to row."""
    viscous = read.block.of_kind("viscosity_mPa_s", "kinematic")
    if column.heading.unit or not (column.text == "t" or (column.text == "T" and viscous)):
        return False
    found = [item for item in read.numbers(column, "KC") if item]
    if not found or any(number.suffix for _, number in found) or len(set(shares)) < 2:
        return False
    values = sorted(value for value, _ in found)
    steps = len({round(value) for value in values})
    doubt = values[-1] - values[0] > 2 and steps > len(read.rows) / 2
    if doubt:
        read.used.discard(column.index)
    return doubt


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
            f"{choices('temperature_unit', 'KC')} or {advice(columns={column.text: 'ignore'})}."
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
        settle = choices("temperature_unit", "KC")
        raise ValueError(f"The temperature ({where}) is marked °C but looks like K. Settle it with {settle}.")
    converted: list[float | None] = []
    for row, reading in zip(read.rows, readings, strict=False):
        if reading is None:
            converted.append(None)
            continue
        value, scale = reading[0], "F" if reading[1] == "F" else forced or reading[1]
        T = value + 273.15 if scale == "C" else value
        if scale == "F":
            why = "°F is not read. Convert it to °C or K"
        elif not scale and value < 200:
            why = f"{value:g} has no unit, and could be °C or K. Settle it with {choices('temperature_unit', 'CK')}"
        elif not LOWEST_KELVIN <= T <= 2500:
            why = f"{T:g} K is no temperature for these liquids"
            if scale != "C" and -200 < T < LOWEST_KELVIN:
                why += f". If it is in °C, use {advice(temperature_unit='C')}"
        else:
            converted.append(T)
            continue
        raise ValueError(f"{str(row).capitalize()}, {where}: {why}.")
    read.notes.append(
        f"Temperature in {' or '.join(sorted({SCALES[forced or s] for _, s in written}))}: {where}."
    )
    return converted


def pressures(read: Cells) -> list[float | None]:
    """In kPa, or None where nothing is said."""
    for column in read.block.of_kind("p")[:1]:
        if column.heading.unit not in PRESSURES:
            raise ValueError(
                f"The pressure in {column} has no known unit. Rename it with its own, as in "
                f"{advice(columns={column.text: 'p (kPa)'})}."
            )
        read.notes.append(f"Pressure: {column}.")
        return [item and item[0] * PRESSURES[column.heading.unit] for item in read.numbers(column)]
    if titled := read.block.titles.pressure:
        read.notes.append(f"Pressure: {titled:g} kPa, from the text above line {read.rows[0].line}.")
    return [titled] * len(read.rows)
