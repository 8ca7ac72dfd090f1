"""An analysis as one self-contained HTML page. The user's text enters it escaped, and never enters a figure."""

from collections.abc import Iterable
from html import escape
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from thermomix.analysis.ranked_fits import Analysis, Result
from thermomix.files import write_atomically
from thermomix.fitting.jouyban import JouybanAcreeFit
from thermomix.fitting.redlich_kister import RedlichKisterFit
from thermomix.fitting.regression import coefficient_table
from thermomix.views.plots import band, curve, guide, points
from thermomix.views.style import image_tag, page_width, panels, to_png

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 60em; margin: 2em auto;
       padding: 0 1em; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin-top: 2em; border-top: 1px solid #ccc; padding-top: 1em }
table { border-collapse: collapse; margin: .8em 0; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .2em .7em; text-align: left; border-bottom: 1px solid #e6e6e6; vertical-align: top }
"""
METHOD = (
    "Models are ranked by AICc, lowest first; differences below 2 are ties. Redlich–Kister terms are added while "
    "the F-test accepts them at 95 %. A residual is measured minus fitted, and ± is one standard error. "
    "AAD is the mean absolute deviation in percent. Standard errors and bands are "
    "first-order, and take the pure values as exact. A point is doubtful if its studentised residual fails a 5 % "
    "test that allows for the number of points; it stays in the fit."
)


def pure_values(result: Result) -> pd.DataFrame:
    """The ends through which the curves were drawn. An excess property has none but zero."""
    temperatures = [] if isinstance(result.chosen.fit, RedlichKisterFit) else sorted(set(result.T))
    ends = np.array([0.0, 1.0])
    rows = [
        (x1, T, value)
        for T in temperatures
        for x1, value in zip(ends, result.chosen.curve(ends, T), strict=True)
    ]
    return pd.DataFrame(rows, columns=["x1", "T / K", result.label], dtype=float)


def figure_of(result: Result) -> Figure:
    figure, (left, right) = panels(2)
    chosen, x, temperatures = result.chosen, np.linspace(0, 1, 301), np.unique(result.T)
    for i, T in enumerate(temperatures):
        here, alone = result.T == T, temperatures.size == 1
        label = "measured" if alone else f"{T:g} K" if temperatures.size <= 14 else ""
        points(left, result.x1[here], result.values[here], label, series=None if alone else i)
        points(right, result.x1[here], chosen.residuals[here], series=None if alone else i)
        curve(left, x, chosen.curve(x, T), result.model if alone else "", series=i, linewidth=1.3)
    if len(pure := pure_values(result)):
        points(left, pure.x1, pure[result.label], "pure liquids", fillstyle="none")
    if not isinstance(chosen.fit, JouybanAcreeFit) and chosen.fit.standard_errors:
        limits = left.get_ylim()
        band(left, x, *chosen.fit.band(x), "95 % band")
        left.set_ylim(limits)
    if chosen.fit.doubtful.any():
        for ax, y in [(left, result.values), (right, chosen.residuals)]:
            points(
                ax,
                result.x1[chosen.fit.doubtful],
                y[chosen.fit.doubtful],
                "doubtful",
                series=1,
                markersize=13,
                fillstyle="none",
            )
    guide(right, y=0)
    across, unit = "x₁, mole fraction of (1) in the title", result.label.partition(" / ")[2]
    left.set(xlabel=across, ylabel=result.label)
    right.set(xlabel=across, ylabel=f"residual / {unit}", xlim=left.get_xlim())
    return figure


def _table(table: pd.DataFrame, digits: int = 4, index: bool = True) -> str:
    with pd.option_context("display.max_colwidth", None):
        return str(
            table.to_html(
                border=0, index=index, index_names=False, na_rep="–", float_format=f"{{:.{digits}g}}".format
            )
        )


def bullets(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<ul>{items}</ul>" if items else ""


def section(result: Result) -> str:
    chosen = result.chosen
    figure = figure_of(result)
    alt = f"{result.title}: the measurements with the {result.model} curve, and its residuals."
    data = {"x1": result.x1, "T / K": result.T, result.label: result.values, "residual": chosen.residuals}
    listed = pd.concat([pd.DataFrame(data), pure_values(result)]).sort_values(["T / K", "x1"])
    exact = coefficient_table(chosen.fit.coefficients, chosen.fit.standard_errors)
    return (
        f"{image_tag(to_png(figure), alt, page_width(figure))}"
        f"<p><b>{escape(result.model)}:</b> {escape(chosen.formula)}.</p>"
        f"<p><b>{escape(', '.join(chosen.rounded()))}</b></p>{bullets(result.notes)}"
        f"{_table(result.ranking.round({'weight': 3}))}"
        f"<details><summary>The coefficients in full, to compute the curve</summary>{_table(exact, 10)}</details>"
        f"<details><summary>The points</summary>{_table(listed, 6, index=False)}</details>"
    )


def report(analysis: Analysis, path: str | PathLike[str]) -> Path:
    """Write figures, residuals, coefficients, equations and citations to one HTML file that needs nothing else."""
    from tqdm.auto import tqdm

    results = tqdm(analysis.results, unit="figure", delay=2, leave=False)
    sections = "".join(f"<h2>{escape(result.title)}</h2>{section(result)}" for result in results)
    citations = dict.fromkeys(result.chosen.citation for result in analysis.results)
    page = (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>thermomix report</title><style>{STYLE}</style><h1>thermomix report</h1>"
        f"<p>Data: {escape(analysis.citation or 'a table')}</p>"
        f"{_table(analysis.overview(), index=False)}{bullets(analysis.reasons)}"
        f"<h2>How the data were read</h2>{bullets(analysis.reading)}{sections}"
        f"<h2>Method and sources</h2><p>{METHOD}</p>{bullets(citations)}</html>"
    )
    write_atomically(Path(path), page.encode(errors="replace"))
    return Path(path)
