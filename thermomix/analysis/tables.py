"""An analysis as the tables of a paper, for the report and as a workbook."""

from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from thermomix.analysis.derived import error_name
from thermomix.analysis.findings import Analysis
from thermomix.analysis.ranked_fits import Result, describe_system
from thermomix.analysis.series import Series, system_of
from thermomix.data.properties import MEASURED
from thermomix.files import write_atomically
from thermomix.fitting.curves import CurveFit
from thermomix.fitting.surface import Fit
from thermomix.models.mixing import linear_mixing


class Table(NamedTuple):
    name: str
    caption: str
    frame: pd.DataFrame
    results: tuple[Result, ...] = ()
    """The fits whose coefficients it holds."""


class System(NamedTuple):
    title: str
    results: list[Result]
    measurements: Table
    coefficients: list[Table]
    derived: list[Table]


def systems_of(analysis: Analysis) -> Iterator[System]:
    series: dict[Any, list[Series]] = defaultdict(list)
    for family in analysis.families:
        series[system_of(family.isotherms[0].key)] += family.isotherms
    derived = analysis.derived
    for system, isotherms in series.items():
        results = [result for result in analysis.results if system_of(result.key) == system]
        tables = [
            Table(d.quantity.capitalize(), d.method, d.table) for d in derived if system_of(d.key) == system
        ]
        measurements = _measurements(isotherms, results)
        yield System(
            describe_system(isotherms[0].key), results, measurements, list(_coefficients(results)), tables
        )


def companion(result: Result) -> tuple[str, Any] | None:
    """The label of the quantity that goes beside the measured one, and its values at the result's points."""
    if isinstance(result.chosen.fit, Fit):
        return "Δσ / (mN/m)", result.values - linear_mixing(result.x1, *result.pure[result.series.T])
    return (result.label, result.values) if result.quantity != MEASURED[result.series.column].name else None


def _measurements(isotherms: list[Series], results: list[Result]) -> Table:
    by_property = defaultdict(list)
    for series in isotherms:
        rows = pd.DataFrame(
            {"T / K": series.T, **series.listed(series.x), MEASURED[series.column].label: series.y}
        )
        for result in results:
            own = result.key is series.key and result.series.column == series.column
            if own and (extra := companion(result)):
                rows[extra[0]] = 0.0 if result.pure else np.nan
                rows.loc[series.mixed, extra[0]] = extra[1]
        by_property[series.column].append(rows)
    parts = [pd.concat(frames, ignore_index=True) for frames in by_property.values()]
    keys = [name for name in ("T / K", "x₁", "x₂", "w₁", "w₂") if any(name in part for part in parts)]
    parts = [part.reindex(columns=list(dict.fromkeys([*keys, *part]))) for part in parts]
    parts = [part.assign(repeat=part.groupby(keys, dropna=False).cumcount()) for part in parts]
    table = parts[0]
    for part in parts[1:]:
        table = table.merge(part, how="outer", on=[*keys, "repeat"])
    meanings = {
        "x₁": f"x₁ is the mole fraction of {isotherms[0].names[0]}",
        "x₂": f"x₂ is the mole fraction of {isotherms[0].names[1]}",
        "w₁": f"w₁ is the mass fraction of {isotherms[0].names[0]}",
        "w₂": f"w₂ is the mass fraction of {isotherms[0].names[1]}",
        "Vᴱ": "Vᴱ is the excess molar volume",
        "Vφ": "Vφ is the solute's apparent volume",
        "Δη": "Δη = η − x₁η₁ − x₂η₂",
        "Δσ": "Δσ = σ − x₁σ₁ − x₂σ₂",
        "a": "a is the solvent's activity",
    }
    caption = "; ".join(meanings[symbol] for name in table if (symbol := str(name).split()[0]) in meanings)
    return Table("Measurements", f"{caption}.", table.sort_values([*keys, "repeat"]).drop(columns="repeat"))


def standard_deviation(result: Result) -> float:
    """√(SSE/(n − k)) of the chosen fit, in the unit of its quantity. Points that were given little weight count little."""
    series, residuals = result.series, result.chosen.residuals
    if isinstance(fit := result.chosen.fit, CurveFit):
        return float(np.sqrt(fit.sse / fit.dof))
    weights = np.ones(residuals.size)
    if result.key["T_K"] is not None:
        weights = 1 / series.noise[series.mixed]
    dof = residuals.size - len(result.chosen.fit.coefficients)
    return float(np.sqrt(np.sum((weights * residuals) ** 2) / dof)) if dof > 0 else np.nan


def _coefficients(results: list[Result]) -> Iterator[Table]:
    groups = defaultdict(list)
    for result in results:
        groups[result.series.column, result.quantity, result.model].append(result)
    order = list(dict.fromkeys(key[0] for key in groups))
    for (_, quantity, model), members in sorted(groups.items(), key=lambda item: order.index(item[0][0])):
        rows = []
        for result in members:
            fit = result.chosen.fit
            row: dict[str, Any] = {"T / K": result.key["T_K"] or f"{result.T.min():g} to {result.T.max():g}"}
            for name, value in fit.coefficients.items():
                row |= {name: value, error_name(name): (fit.standard_errors or {}).get(name, np.nan)}
            if isinstance(fit, Fit):
                row |= {"σ₁": min(fit.pure), "σ₂": max(fit.pure)}
            unit = result.label.partition(" / ")[2] if not result.label.startswith("ln") else ""
            rows.append(
                row | {f"s / {unit}" if unit else "s": standard_deviation(result), "points": result.x1.size}
            )
        formula = members[0].chosen.formula
        if isinstance(members[0].chosen.fit, Fit):  # the pure values are in the table
            start, _, rest = formula.partition("; σ₁ = ")
            formula = f"{start}; σ₁ and σ₂ are in mN/m{rest.partition(' mN/m')[2]}"
        yield Table(f"{quantity.capitalize()} by {model}", f"{formula}.", pd.DataFrame(rows), tuple(members))


def write_tables(analysis: Analysis, path: str | PathLike[str]) -> Path:
    """An xlsx workbook with the report's tables, in full precision: measurements, coefficients and derived values."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    if Path(path).suffix.lower() != ".xlsx":
        raise ValueError(f"The tables are an xlsx workbook, so {Path(path).name!r} must end in .xlsx.")
    book = Workbook()
    book.remove(book.active)
    pages = {name: book.create_sheet(name) for name in ("Measurements", "Coefficients", "Derived", "Notes")}

    def put(name: str, cells: list[Any], *, bold: bool = False) -> None:
        page = pages[name]
        clean = [
            ILLEGAL_CHARACTERS_RE.sub("", c) if isinstance(c, str) else c if np.isfinite(c) else None
            for c in cells
        ]
        page.append(clean or [None])
        for cell in page[page.max_row][: len(clean)] if clean else []:
            cell.font = Font(bold=bold)
            page.column_dimensions[cell.column_letter].width = 17
            if isinstance(cell.value, str):
                cell.data_type = "s"  # so that a name which starts with = is no formula

    for system in systems_of(analysis):
        groups = {
            "Measurements": [system.measurements],
            "Coefficients": system.coefficients,
            "Derived": system.derived,
        }
        for name, tables in groups.items():
            for table in tables:
                put(name, [system.title, table.name], bold=True)
                put(name, [table.caption])
                put(name, list(table.frame), bold=True)
                for row in table.frame.itertuples(index=False):
                    put(name, list(row))
                put(name, [])
    notes = [f"{result.title}. {note}" for result in analysis.results for note in result.notes]
    for line in [
        f"Data: {analysis.citation or 'a table'}",
        "± is one standard error; s is the standard deviation of a fit.",
        *analysis.reading,
        *notes,
        *analysis.reasons,
    ]:
        put("Notes", [line])
    stream = BytesIO()
    book.save(stream)
    write_atomically(Path(path), stream.getvalue())
    return Path(path)
