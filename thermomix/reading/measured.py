"""Which columns of a block hold measurements, and their values in the tidy units."""

import re
from dataclasses import replace
from statistics import median

from thermomix.data.properties import Property
from thermomix.reading import cells
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.headings import OTHER, UNCERTAINTY, Heading
from thermomix.reading.options import advice, choices
from thermomix.reading.twins import is_repeat, sorted_out
from thermomix.reading.units import QUANTITIES, STANDS_FOR, UNITS, words

EXTRAS = ("activity", "vapour_pressure_kPa")


def measured_columns(read: Cells) -> list[Column]:
    """Each with its property and unit settled."""
    block = read.block
    columns = [c for c in block.values if any(c.cell(row) for row in read.rows) and not _stray_symbol(c)]
    unknown = [c for c in block.columns if c.heading == Heading() and cells.number(c.cell(read.rows[0]))]
    unknown = [column for column in unknown if column not in block.values]
    trials = [c for c in unknown if is_repeat(" ".join(words(c.text)))]
    columns = [c for c in columns if c.heading.kind not in EXTRAS or len(columns) == 1 or _is_usable(read, c)]
    if (
        not columns
        and not unknown
        and (pressure := block.of_kind("p")[:1])
        and pressure[0].heading.unit in UNITS
    ):
        # With nothing else measured, a pressure is the solution's own.
        heading = Heading(*UNITS[pressure[0].heading.unit])
        block.columns[pressure[0].index] = replace(pressure[0], heading=heading)
        return [block.columns[pressure[0].index]]
    if not columns:
        columns = [_as_trial(column, Heading()) for column in trials] or unknown * (len(unknown) == 1)
    else:  # σ (mN/m), trial 2, trial 3
        for column in trials:
            left = next((c for c in columns if c.index == column.index - 1), None)
            if left and not re.search(r"1|first|mean|av", column.text.casefold()):
                columns.append(_as_trial(column, left.heading))
    kinds = {column.heading.kind for column in columns}
    columns = [column for column in columns if STANDS_FOR.get(column.heading.kind) not in kinds]
    if not (kept := sorted_out(read, [_with_kind(read, column) for column in columns])):
        raise _nothing_measured(read)
    return kept


def _is_usable(read: Cells, column: Column) -> bool:
    """Beside other measurements, an activity or a vapour pressure that cannot be read is only left out."""
    found = [
        cells.number(column.cell(row))
        for row in read.rows
        if column.cell(row).casefold() not in cells.MISSING
    ]
    factor = QUANTITIES[column.heading.kind].factors.get(column.heading.unit, 0)
    return all(
        n and _fits(cells.to_float(n.digits) * factor, QUANTITIES[column.heading.kind].plausible)
        for n in found
    )


def _stray_symbol(column: Column) -> bool:
    """With no unit, γ1 or μ2 is more likely something else."""
    return column.heading.faint and not column.heading.unit and not re.fullmatch("[a-d]", column.heading.of)


def _as_trial(column: Column, heading: Heading) -> Column:
    return replace(column, heading=replace(heading, of=" ".join(words(column.text))))


def _nothing_measured(read: Cells) -> ValueError:
    columns = read.block.columns
    found = [f" {c.text[:40]!r} is {c.heading.derived}." for c in columns if c.heading.derived][:4]
    open_to_it = [
        c
        for c in columns
        if not c.heading.kind and c.heading.dimension in ("", *(f"a {p.name}" for p in QUANTITIES.values()))
    ]
    help_ = ""
    if open_to_it:
        heading = open_to_it[0].heading
        new = (
            f"{QUANTITIES[heading.about].name} ({heading.unit})"
            if heading.about and heading.unit
            else "sigma (mN/m)"
        )
        help_ = f" If one is measured, rename it with its property and unit, as in {advice(columns={'its heading': new})}."
    return ValueError(
        f"No column of {[c.text for c in columns]!r:.200} holds a measured density, dynamic viscosity, "
        f"surface tension, solvent activity or vapour pressure.{''.join(found)}{help_}"
    )


def _with_kind(read: Cells, column: Column) -> Column:
    heading, options, subject = column.heading, read.options, read.block.titles.subject
    if not heading.kind and subject.derived:
        what = (
            "none of density, viscosity and surface tension" if subject.derived == OTHER else subject.derived
        )
        raise ValueError(
            f"The title says that {column} is {what}. If it is not, head it with its property and unit."
        )
    kind = heading.kind or options.column or subject.kind
    if not kind:
        raise ValueError(
            f"Nothing says which property {column} holds, or in what unit. If it is a density, a viscosity or a "
            f"surface tension, give both, as in {advice(property='density', unit='g/cm3')}."
        )
    if not heading.kind and subject.unit and kind not in (subject.kind, STANDS_FOR.get(subject.kind)):
        raise ValueError(
            f"The title says that {column} is {subject.dimension} in {subject.unit}, and no option can change that."
        )
    if not heading.unit and kind in (subject.kind, STANDS_FOR.get(subject.kind)):
        kind, heading = subject.kind, replace(heading, unit=subject.unit, scale=heading.scale * subject.scale)
    if not heading.unit and kind not in options.units:
        kind = next((other for other in options.units if STANDS_FOR.get(other) == kind), kind)
    return replace(column, heading=replace(heading, kind=kind))


def _fits(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _likely_units(measured: Property, typical: float) -> str:
    by_factor = {factor: unit for unit, factor in reversed(measured.factors.items())}
    units = [unit for factor, unit in reversed(by_factor.items()) if _fits(typical * factor, measured.usual)]
    units = sorted(units, key=list(measured.factors).index)
    if not units:
        return f"In none of {', '.join(measured.factors)} would it be usual. Convert it, or insist with the option unit (--unit)."
    kinematic = " For a kinematic viscosity, give its own unit, such as cSt." if measured.key == "eta" else ""
    return f"These would suit its numbers: {choices('unit', units)}.{kinematic}"


def _unit(read: Cells, column: Column, typical: float) -> tuple[str, float]:
    """The column's unit, and the power of ten before it."""
    heading, measured = column.heading, QUANTITIES[column.heading.kind]
    unit, scale = read.options.units.get(heading.kind, (heading.unit, None))
    if not unit:
        raise ValueError(
            f"The unit of {measured.name} in {column} is missing or unclear. {_likely_units(measured, typical)}"
        )
    if scale or heading.scale == 1 or unit != heading.unit:
        return unit, scale or 1.0
    # Authors use a power of ten both ways, so the size of the numbers has to settle it.
    scales = heading.scale, 1 / heading.scale
    literal, inverse = (typical * measured.factors[unit] * scale for scale in scales)
    if _fits(literal, measured.plausible) and not _fits(inverse, measured.usual):
        return unit, scales[0]
    if _fits(inverse, measured.usual) and not _fits(literal, measured.plausible):
        return unit, scales[1]
    both = [f"{scale:g} {unit}" for scale in sorted(scales)]
    raise ValueError(
        f"The power of ten in {column} could be meant either way. Say which: {choices('unit', both)}."
    )


def values_of(read: Cells, column: Column, every: list[Column]) -> list[tuple[float | None, float | None]]:
    """Each row's value and uncertainty."""
    kind, parsed = column.heading.kind, read.numbers(column)
    measured, typical = QUANTITIES[kind], median([item[0] for item in parsed if item] or [1.0])
    unit, scale = _unit(read, column, typical)
    factor, (low, high) = measured.factors[unit] * scale, measured.plausible
    shown = unit if scale == 1 else f"{scale:g} {unit}"
    if kind in read.options.units:  # a user may insist on a liquid that is close to its critical point
        low = low / 5 if kind == "density_g_cm3" else 0
    if typical > 0 and any(parsed) and not low <= typical * factor <= high:
        raise ValueError(
            f"In {column}, about {typical:.4g} × {shown} is no {measured.name} of a liquid. "
            f"Is the unit wrong? {_likely_units(measured, typical)}".replace(f"× {unit}", unit)
        )
    if typical * factor < measured.plausible[0]:
        read.notes.append(f"⚠ In {shown}, the {measured.name} in {column} is very low for a liquid.")
    _check_for_split_numbers(read, column)
    values: list[tuple[float | None, float | None]] = []
    for row, item, beside in zip(read.rows, parsed, _errors(read, column, every, factor), strict=True):
        if not item:
            values.append((None, None))
            continue
        if item[0] < 0 or (item[0] == 0 and kind != "sigma_mN_m"):
            raise column.bad(row, f"is no {measured.name}: it must be above zero")
        if kind == "density_g_cm3" and typical > 0 and not 0.05 < item[0] / typical < 20:
            raise column.bad(row, "is far from the other densities, as if its decimal mark were misplaced")
        error = cells.error_of(item[1], read.options.decimal)
        values.append((item[0] * factor, beside if error is None else error * factor))
    read.notes.append(f"{measured.name.capitalize()}{'' if shown == '1' else f' in {shown}'}: {column}.")
    return values


def _errors(read: Cells, column: Column, every: list[Column], factor: float) -> list[float | None]:
    """From a column such as u(σ), or one headed sd just to the right. Repeats show their own scatter."""
    own, none = column.heading, [None] * len(read.rows)
    alike = [c for c in every if c.heading.kind == own.kind]
    for other in read.block.columns:
        said = other.heading
        adjacent = other.index == column.index + 1 and said.about in ("", own.kind)
        if said.derived != UNCERTAINTY or said.of or said.scale != 1 or is_repeat(own.of) or own.of.isdigit():
            continue
        if not (adjacent or (said.about == own.kind and len(alike) == 1)) or said.temperature not in (
            None,
            own.temperature,
        ):
            continue
        if said.percent and "err" in other.text.casefold():  # as a rule, the deviation from a published value
            continue
        found = [cells.number(other.cell(row)) for row in read.rows]
        pairs = [
            (cells.to_float(n.digits, read.options.decimal), item[0]) if n and item else None
            for n, item in zip(found, read.numbers(column), strict=True)
        ]
        size = QUANTITIES[own.kind].factors[said.unit] if said.unit else factor
        errors = [
            pair and (pair[0] * pair[1] * factor / 100 if said.percent else pair[0] * size) for pair in pairs
        ]
        if all(
            0 <= error < pair[1] * factor
            for error, pair in zip(errors, pairs, strict=True)
            if pair and error is not None
        ):
            read.used.add(other.index)
            read.notes.append(f"Uncertainty of {column}: {other}.")
            return errors
    return list(none)


def _check_for_split_numbers(read: Cells, column: Column) -> None:
    """In a CSV, 25,4 is read as 25 with a stray 4 in the next column, which notes would swallow."""
    for following in read.block.columns[column.index + 1 : column.index + 2]:
        if following.heading.kind:
            return
        numeric = [row for row in read.rows if cells.number(following.cell(row))]
        for row in numeric if 2 * len(numeric) < len(read.rows) else []:
            if column.cell(row).isdigit() and f"{column.cell(row)},{following.cell(row)}" in row.typed:
                raise column.bad(
                    row, f"is followed by {following.cell(row)!r}, as if a decimal comma had split a number"
                )
