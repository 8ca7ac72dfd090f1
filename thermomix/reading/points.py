"""From blocks of cells to points in the tidy units, noting each decision and refusing each guess."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import replace

from thermomix.reading import cells, conditions
from thermomix.reading.blocks import Block, Cells, Column
from thermomix.reading.composition import Composition, composition_of, is_trial_number
from thermomix.reading.conversion import Point
from thermomix.reading.headings import Heading
from thermomix.reading.measured import measured_columns, values_of
from thermomix.reading.options import Options
from thermomix.reading.sets import Run, kept_apart, liquids_in
from thermomix.reading.tidy import Collector
from thermomix.reading.titles import system_in


def collect(blocks: list[Block], options: Options, found: Collector) -> None:
    every_cell = (cell for block in blocks for row in block.rows for cell in row.cells)
    ambiguous = set() if options.decimal else cells.ambiguous_numbers(every_cell)
    one_title = len({block.titles.temperatures for block in blocks}) == 1
    runs: list[Run] = []
    named: set[tuple[str, str]] = set()
    for block in blocks:
        found.left_out += block.left_out
        if block.rows:
            runs += _runs(Cells(block, options, found.notes, ambiguous, named), found, one_title)
    found.points += kept_apart(runs, options, found.notes)


def _runs(read: Cells, found: Collector, one_title: bool) -> list[Run]:
    measured, pressures, sources = measured_columns(read), conditions.pressures(read), _sources(read)
    sources = list(map(found.spelt, sources)) if any(sources) else sources
    compositions: dict[object, Composition] = {}
    groups = [(column.heading.temperature, column.share, column.system) for column in measured]
    points = []
    for column, group in zip(measured, groups, strict=True):
        if group[1:] not in compositions:
            compositions[group[1:]] = composition_of(read, column)
        basis, systems, amounts, owners = compositions[group[1:]]
        spelt = {
            system: (found.spelt(system[0]), found.spelt(system[1])) for system in dict.fromkeys(systems)
        }
        T, kind, order = (
            conditions.temperatures(read, column, amounts, one_title=one_title),
            column.heading.kind,
            groups.index(group),
        )
        for i, (value, error) in enumerate(values_of(read, column, measured)):
            amount, kelvin = amounts[i], T[i]
            if value is not None and amount is not None and kelvin is not None:
                system = spelt[systems[i]]
                point = Point(
                    system, kelvin, amount, kind, value, error, pressures[i], sources[i], basis, owners[i]
                )
                points.append((order, i, point))
            elif value is not None or amount is not None:
                gap = column if value is None else "the composition" if amount is None else "the temperature"
                found.left_out.append(f"{read.rows[i]} (no value for {gap})")
    for column in read.block.columns:
        if column.index not in read.used and any(column.cell(row) for row in read.rows):
            why = f", which is {column.heading.derived}" if column.heading.derived else ""
            read.notes.append(f"Not used: {column}{why}.")
    starts = sorted({0, *read.block.labels})
    runs = [Run(read.block.labels.get(start, ()), []) for start in starts]
    for _, i, point in sorted(points, key=lambda item: item[:2]):
        runs[bisect(starts, i) - 1].points.append(point)
    return runs


def _starts_over(read: Cells, label: Column) -> bool:
    """Whether a column of unknown meaning tells apart rows that are otherwise at the same states."""
    if is_trial_number(label) or re.search(
        r"(?i)note|comment|remark|student|group|operator|by\b|da[ty]|batch|method", label.text
    ):
        return False
    conditions, labels = read.block.of_kind("composition", "T", "p"), defaultdict(set)
    for row in read.rows:
        labels[tuple(column.cell(row) for column in conditions)].add(label.cell(row))
    return bool(conditions) and sum(len(found - {""}) > 1 for found in labels.values()) > max(
        1, len(labels) / 3
    )


def _sources(read: Cells) -> list[str]:
    """A label that does not name two liquids still keeps its rows apart from the others."""
    block = read.block
    for column in block.columns if not block.of_kind("source", "system", "component1", "component2") else []:
        texts = {column.cell(row) for row in read.rows} - {""} if column.heading == Heading() else set()
        grouping = 1 < len(texts) <= len(read.rows) / 2 and not any(map(cells.number, texts))
        if grouping and (
            all(system_in(text) or liquids_in(text) for text in texts) or _starts_over(read, column)
        ):
            block.columns = [
                replace(c, heading=Heading("system")) if c is column else c for c in block.columns
            ]
            break
    labels = read.names("system")
    loose = {text: "" if not text or system_in(text) else text for text in set(labels)}
    sources = [source or loose[text] for source, text in zip(read.names("source"), labels, strict=True)]
    one_pair = (read.options.components or read.options.molar_masses) and 1 < len(set(sources)) <= 100
    if one_pair and len(set(map(liquids_in, set(sources))) - {frozenset()}) > 1:
        raise ValueError(
            "components and molar_masses are one pair, but the rows name several liquids. "
            "Name both liquids of each row, in columns headed component1 and component2."
        )
    return sources
