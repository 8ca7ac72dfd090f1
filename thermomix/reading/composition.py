"""Which liquids each row of a block holds, and how much of one of them."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from thermomix.data.names import UNNAMED, identify
from thermomix.reading import cells
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.conversion import FRACTIONS, System
from thermomix.reading.headings import understand
from thermomix.reading.options import advice, choices
from thermomix.reading.titles import APPARATUS, system_in
from thermomix.reading.units import words

BASIS_ORDER = ["mole", "mass", "molality", "volume", "molarity", "mass concentration"]
WHOLE = re.compile(r"(?i)total|solution")


class Composition(NamedTuple):
    basis: str
    systems: list[System]
    amounts: list[float | None]
    owners: list[int]


def composition_of(read: Cells, measured: Column) -> Composition:
    """From a column, from the portions of both liquids, or from the text above the measured column."""
    block = read.block
    if block.of_kind("component3"):
        raise _third(block.of_kind("component3")[0])
    if block.of_kind("composition"):
        column = _clearest(read)
    elif share := measured.share or block.titles.share:
        place = measured.place if measured.share else f"the text above line {read.rows[0].line}"
        column = Column(-1, share[0], understand(share[0]), place, constant=share[1])
    elif block.composed:
        return _from_portions(read, measured)
    else:
        raise ValueError(f"Nothing gives the composition of {measured}. Write it above, as in x1 = 0.5.")
    as_headed, column = column, _settled(read, column)
    of = column.heading.of
    systems = _systems(read, measured, (of if of and not of.isdigit() else UNNAMED[0], UNNAMED[1]))
    _check_for_others(read, as_headed, systems[0])
    owners = {system: _owner(column, system) for system in set(systems)}
    amounts = _amounts(read, column)
    basis = column.heading.unit
    what = (
        basis if basis not in FRACTIONS else f"{basis} {'percent' if column.heading.percent else 'fraction'}"
    )
    whose = f"component {of}" if of.isdigit() else of or systems[0][owners[systems[0]]]
    read.notes.append(f"{what.capitalize()} of {whose}: {column}.")
    return Composition(basis, systems, amounts, [owners[system] for system in systems])


def _third(column: Column) -> ValueError:
    return ValueError(f"Is {column} a third component? Only binary mixtures can be read.")


def _check_for_others(read: Cells, chosen: Column, system: System) -> None:
    """No column may give the amount of a compound that is not one of the two."""
    for column in read.block.of_kind("composition", "portion") if UNNAMED[1] not in system else []:
        name = column.heading.of
        foreign = name == "3" or (
            _index_in(name, system) is None and (_compound(name) or name.casefold() == "salt")
        )
        if foreign and column == chosen and read.options.components:
            raise ValueError(f"components does not name {name}, whose amount is in {column}.")
        present = any(re.search("[1-9]", column.cell(row)) for row in read.rows)
        if foreign and column != chosen and present and not re.search("(?i)content|purity", column.text):
            raise _third(column)


def _compound(name: str) -> str:
    with suppress(ValueError):
        return str(identify(name, common_only=True).CASs)
    return ""


def _clearest(read: Cells) -> Column:
    every = read.block.of_kind("composition")
    every = [column for column in every if any(cells.number(column.cell(row)) for row in read.rows)] or every
    every = [column for column in every if not column.heading.faint] or every
    for column in every:
        if column.heading.of.isdigit() and column.heading.of not in ("1", "2"):
            raise _third(column)
    order = [*filter(None, [read.options.basis]), *BASIS_ORDER]

    def rank(column: Column) -> tuple[int, bool]:
        basis = column.heading.unit
        return order.index(basis) if basis in order else len(order), column.heading.of != "1"

    best = min(every, key=rank)
    places = [column.index for column in read.block.values]
    alike = [c for c in every if c is not best and c.heading.unit == best.heading.unit != ""]
    others = [c for c in alike if c.heading.of not in ("", best.heading.of) and best.heading.of]
    if len({column.heading.of for column in others}) > 1:
        raise _third(others[-1])
    for column in others:
        if column.heading.of.isdigit() == best.heading.of.isdigit():
            _check_sum(read, best, column)
    for column in every:
        between = places and min(places) < column.index < max(places)
        if between and column is not best and column.heading.of != "2" and column.heading.unit in FRACTIONS:
            drop = advice(columns={column.text: "ignore"})
            raise ValueError(
                f"Does {column} start a second table? Head it like {best}, or drop it with {drop}."
            )
    return best


def _check_sum(read: Cells, first: Column, second: Column) -> None:
    if first.heading.unit not in FRACTIONS:
        if first.heading.unit == "molality":  # only a solute has one
            raise _third(second)
        return
    for row, a, b in zip(read.rows, read.numbers(first, "%"), read.numbers(second, "%"), strict=True):
        parts = [item[0] * c.heading.scale for item, c in [(a, first), (b, second)] if item]
        comparable = len(parts) == 2 and first.heading.percent == second.heading.percent
        if comparable and min(abs(sum(parts) / whole - 1) for whole in (1, 100)) > 0.011:
            why = "do not add up to a whole. If there is a third component, the table cannot be read"
            raise second.bad(row, f"and {first.cell(row)!r} {why}")


def _settled(read: Cells, column: Column) -> Column:
    heading, legend, options = column.heading, read.block.titles.legend, read.options
    if options.fraction_of and {options.fraction_of, heading.of} == {"1", "2"}:
        read.notes.append(f"⚠ The option fraction_of={options.fraction_of} overrules {column}.")
    heading = replace(heading, of=options.fraction_of or heading.of or legend.of)
    if not heading.unit and legend.unit not in ("", *FRACTIONS):
        heading = replace(legend, of=heading.of)
    if heading.unit == "like per like":
        if not options.basis:
            renamed = [{column.text: f"{column.text.rstrip(')')} {per})"} for per in ("solution", "solvent")]
            raise ValueError(f"Is {column} per solution or per solvent? Say {choices('columns', renamed)}.")
        heading = replace(heading, unit="")
    if heading.unit not in ("", *FRACTIONS):
        if options.basis or options.percent:
            raise ValueError(
                f"The heading of {column} gives a {heading.unit}, which is no fraction. Leave out basis and percent."
            )
        return replace(column, heading=heading)
    bases = {options.basis} if options.basis else {heading.unit, legend.unit} & set(FRACTIONS)
    if not bases and len(read.rows) > 2 and all(column.cell(r) == str(i) for i, r in enumerate(read.rows, 1)):
        rename = advice(columns={column.text: "mass % 1"})
        raise ValueError(
            f"It seems that {column} only numbers the rows. If it is a composition, rename it, as in {rename}."
        )
    if len(bases) > 1:
        raise ValueError(
            f"The composition in {column} could be a {' or a '.join(sorted(bases))} fraction: the text above "
            f"differs. Say which: {choices('basis', sorted(bases))}."
        )
    if not bases:
        raise ValueError(
            f"The composition in {column} could be a mole, mass or volume fraction. Say which: "
            f"{choices('basis', FRACTIONS)}. If it is a concentration, head it with its unit, such as c (mol/L)."
        )
    if options.basis and heading.unit not in ("", options.basis):
        read.notes.append(
            f"⚠ The option basis={options.basis!r} overrules {column}, which says {heading.unit}."
        )
    percent = heading.percent if options.percent is None else options.percent
    return replace(column, heading=replace(heading, unit=bases.pop(), percent=percent))


def _systems(read: Cells, measured: Column, unsaid: System) -> list[System]:
    spanning = {column.system for column in read.block.columns if column.system}
    default = (
        measured.system or read.block.titles.system or (spanning.pop() if len(spanning) == 1 else unsaid)
    )
    labels, given = read.names("system"), read.options.components
    in_cells = {text: system_in(text) or default for text in set(labels)}
    listed = zip(
        read.names("component1"), read.names("component2"), map(in_cells.__getitem__, labels), strict=True
    )
    found = [(first or both[0], second or both[1]) for first, second, both in listed]
    if not given:
        return found
    read.named.update((a.casefold(), b.casefold()) for a, b in set(found) if b != UNNAMED[1])
    if len(read.named) > 1:
        raise ValueError("components is one pair, but the file names several systems.")
    if UNNAMED[1] not in found[0] and any(
        a.casefold() == b.casefold() for a, b in zip(given, found[0][::-1], strict=True)
    ):
        raise ValueError(
            f"The file makes {found[0][0]} component 1 and {found[0][1]} component 2. Give components in that order."
        )
    return [given] * len(found)


def _amounts(read: Cells, column: Column) -> list[float | None]:
    percent, parsed = column.heading.percent, read.numbers(column, "%")
    if (
        parsed[0]
        and 2 * sum(map(bool, parsed)) <= len(parsed)
        and any(map(is_trial_number, read.block.columns))
    ):
        read.notes.append(f"Each composition in {column} was carried down through its trials.")
        for i in range(1, len(parsed)):
            parsed[i] = parsed[i] or parsed[i - 1]
    bare = [item[0] for item in parsed if item and not item[1].suffix]
    if percent and read.options.percent is None and max(bare, default=0) == 1 and not column.constant:
        raise ValueError(
            f"The heading of {column} says percent, but it ends at 1. "
            "Settle it with percent=True or False (--percent, --no-percent)."
        )
    fraction = column.heading.unit in FRACTIONS
    amounts: list[float | None] = []
    for row, item in zip(read.rows, parsed, strict=True):
        amount = item and (
            item[0] / 100 if fraction and (percent or item[1].suffix) else item[0] * column.heading.scale
        )
        if amount is not None and not fraction and amount < 0:
            raise column.bad(row, "is below zero")
        if amount is not None and fraction and not 0 <= amount <= 1:
            why = f"is not between 0 and {100 if percent else 1}"
            lone_slip = sum(value > 1 for value in bare) == 1 and sum(0 < value <= 1 for value in bare) > 2
            if not percent and 1 < max(bare, default=0) <= 100 and amount > 0 and not lone_slip:
                why += f". If the whole column is in percent, use {advice(percent=True)}"
            raise column.bad(row, why)
        amounts.append(amount)
    return amounts


def is_trial_number(column: Column) -> bool:
    return bool(re.match(r"(?i)trial|run\b|rep(eat|licate)?\b|reading|measurement", column.text))


def _index_in(name: str, system: System) -> int | None:
    owners = [["1"], ["2"], *map(words, system)]
    if words(name) in owners:
        return owners.index(words(name)) % 2
    role = name.casefold() in ("solute", "solvent")
    same = _compound("water" if role else name) if name and not name.isdigit() else ""
    found = [i for i in (0, 1) if same and _compound(system[i]) == same]
    return (1 - found[0] if name.casefold() == "solute" else found[0]) if found else None


def _owner(column: Column, system: System) -> int:
    of = column.heading.of
    if (index := _index_in(of, system)) is not None:
        return index
    if not of and system == UNNAMED:
        return 0
    if not of and column.heading.unit not in FRACTIONS and (water := _index_in("water", system)) is not None:
        return 1 - water
    raise ValueError(
        f"Is the composition in {column} that of component 1 ({system[0]}) or 2 ({system[1]})? "
        f"Say which: {choices('fraction_of', (1, 2))}."
    )


def _is_substance(portion: Column) -> bool:
    return (
        bool(portion.heading.of)
        and not APPARATUS.search(portion.text)
        and "sample" not in words(portion.text)
    )


def _from_portions(read: Cells, measured: Column) -> Composition:
    """The masses, volumes or moles of both liquids, or the masses of one and of the whole."""
    portions = read.block.of_kind("portion")
    liquids = [c for c in portions if _is_substance(c) and not WHOLE.search(c.heading.of)]
    basis = read.options.basis or min(
        (c.heading.unit for c in liquids), key=["mass", "mole", "volume"].index, default=""
    )
    pair = [column for column in liquids if column.heading.unit == basis]
    whole = [
        c
        for c in portions
        if WHOLE.search(c.heading.of) and _is_substance(c) and c.heading.unit == basis != "volume"
    ]
    if len(pair) > 2:
        raise _third(pair[2])
    if not pair or len(pair + whole) < 2:
        raise ValueError(
            f"{[c.text for c in portions]!r:.200} give no composition. That takes the masses of both liquids, or "
            "both their volumes, headed as in m ethanol (g) and m water (g), and no basis option of another kind."
        )
    first, second = (pair + whole)[:2]
    names = [
        c.heading.of if c in pair and not c.heading.of.isdigit() else UNNAMED[i]
        for i, c in enumerate([first, second])
    ]
    systems = _systems(read, measured, (names[0], names[1]))
    owners = {}
    for system in set(systems):
        own, other = _index_in(first.heading.of, system), _index_in(second.heading.of, system)
        if read.options.fraction_of or (own is None and other is None):
            own = _owner(
                replace(first, heading=replace(first.heading, of=read.options.fraction_of or "?")), system
            )
        elif second in pair and (own is None or other is None):
            raise _third(first if own is None else second)
        owners[system] = 1 - (other or 0) if own is None else own
    amounts: list[float | None] = []
    for row, a, b in zip(read.rows, read.numbers(first), read.numbers(second), strict=True):
        part, rest = (item[0] * c.heading.scale if item else 0.0 for item, c in [(a, first), (b, second)])
        total = rest if second in whole else part + rest
        if a and b and not (total > 0 and 0 <= part <= total):
            raise first.bad(row, f"and {second.cell(row)!r} make no mixture")
        amounts.append(part / total if a and b else None)
    read.notes.append(f"{basis.capitalize()} fraction: from {first} and {second}.")
    return Composition(basis, systems, amounts, [owners[system] for system in systems])
