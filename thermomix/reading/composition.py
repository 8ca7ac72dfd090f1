"""Which liquids each row of a block holds, and how much of the first."""

from dataclasses import replace

from thermomix.data.liquids import UNNAMED
from thermomix.reading import cells
from thermomix.reading.blocks import Cells, Column
from thermomix.reading.options import advice
from thermomix.reading.titles import system_in

BASIS_ORDER = ["mole", "mass", "volume", ""]
System = tuple[str, str]


def columns_of(read: Cells) -> list[Column]:
    """The clearest composition column with any that repeat its heading, each with its basis and owner settled."""
    every = read.block.of_kind("composition")
    every = [column for column in every if any(cells.number(column.cell(row)) for row in read.rows)] or every
    for column in every:
        if column.heading.of.isdigit() and column.heading.of not in ("1", "2"):
            raise ValueError(f"Is {column} a third component? Only binary mixtures can be read.")
    best = min(every, key=lambda c: (BASIS_ORDER.index(c.heading.unit), c.heading.of != "1")).heading
    chosen = [c for c in every if replace(c.heading, temperature=None) == replace(best, temperature=None)]
    places = [column.index for column in read.block.values]
    for column in every:
        if (
            column not in chosen
            and places
            and min(places) < column.index < max(places)
            and column.heading.of != "2"
        ):
            drop = advice(columns={column.text: "ignore"})
            raise ValueError(
                f"Does {column} start a second table? Head it like {chosen[0]}, or drop it with {drop}."
            )
        if (best.of, column.heading.of, column.heading.unit, column.heading.percent) == (
            "1",
            "2",
            best.unit,
            best.percent,
        ):
            _check_sum(read, chosen[0], column)
    return [_settled(read, column) for column in chosen]


def _check_sum(read: Cells, first: Column, second: Column) -> None:
    for row, a, b in zip(read.rows, read.numbers(first, "%"), read.numbers(second, "%"), strict=True):
        if a and b and min(abs((a[0] + b[0]) / whole - 1) for whole in (1, 100)) > 0.011:
            raise second.bad(row, f"and {first.cell(row)!r} do not add up to a whole binary mixture")


def _settled(read: Cells, column: Column) -> Column:
    heading, legend, options = column.heading, read.block.titles.legend, read.options
    bases = {options.basis} if options.basis else {heading.unit, legend.unit} - {""}
    if len(bases) != 1:
        doubt = (
            f"could be a {' or a '.join(sorted(bases))} fraction: the text above differs"
            if bases
            else "could be a mole, mass or volume fraction"
        )
        raise ValueError(f"The composition in {column} {doubt}. Say which, as in {advice(basis='mole')}.")
    if options.basis and heading.unit not in ("", options.basis):
        read.notes.append(
            f"⚠ The option basis={options.basis!r} overrules {column}, which says {heading.unit}."
        )
    percent = heading.percent if options.percent is None else options.percent
    of = options.fraction_of or heading.of or legend.of
    return replace(column, heading=replace(heading, unit=bases.pop(), of=of, percent=percent))


def systems(read: Cells, column: Column) -> list[System]:
    of, given = column.heading.of, read.options.components
    default = read.block.titles.system or (of if of and not of.isdigit() else UNNAMED[0], UNNAMED[1])
    in_cells = {text: system_in(text) or default for text in set(read.names("system"))}
    listed = zip(
        read.names("component1"),
        read.names("component2"),
        map(in_cells.get, read.names("system")),
        strict=True,
    )
    found = [(first or both[0], second or both[1]) for first, second, both in listed if both]
    if not given:
        return found
    if len(set(found)) > 1:
        raise ValueError("components is one pair, but the file names several systems.")
    if UNNAMED[1] not in found[0] and any(
        a.casefold() == b.casefold() for a, b in zip(given, found[0][::-1], strict=True)
    ):
        raise ValueError(
            f"The file makes {found[0][0]} component 1 and {found[0][1]} component 2. Give components in that order."
        )
    return [given] * len(found)


def fractions(read: Cells, column: Column, names: list[System]) -> list[float | None]:
    """The fraction of component 1, on the file's basis."""
    of, percent, parsed = column.heading.of, column.heading.percent, read.numbers(column, "%")
    largest = max((item[0] for item in parsed if item and not item[1].suffix), default=0)
    if percent and read.options.percent is None and largest == 1:
        raise ValueError(
            f"The heading of {column} says percent, but it ends at 1. "
            "Settle it with percent=True or False (--percent, --no-percent)."
        )
    of_second = {system: _is_second(column, system) for system in set(names)}
    shares: list[float | None] = []
    for row, item, system in zip(read.rows, parsed, names, strict=True):
        share = item and item[0] / (100 if percent or item[1].suffix else 1)
        if share is not None and not 0 <= share <= 1:
            hint = f". If the column is in percent, use {advice(percent=True)}" * (
                1 < share <= 100 and not percent
            )
            raise column.bad(row, f"is not between 0 and {100 if percent else 1}{hint}")
        shares.append(1 - share if share is not None and of_second[system] else share)
    whose = f"component {of}" if of.isdigit() else of or "the liquid here called 1"
    read.notes.append(
        f"{column.heading.unit.capitalize()} {'percent' if percent else 'fraction'} of {whose}: {column}."
    )
    return shares


def _is_second(column: Column, system: System) -> bool:
    of, owners = column.heading.of.casefold(), ["1", "2", *(name.casefold() for name in system)]
    if of in owners:
        return owners.index(of) % 2 == 1
    if not of and system == UNNAMED:
        return False
    raise ValueError(
        f"Is the composition in {column} that of component 1 ({system[0]}) or 2 ({system[1]})? "
        f"Say which, as in {advice(fraction_of=1)}."
    )
