"""The figures of an analysis: one for each property with all its temperatures, and one for each fit."""

import numpy as np
from matplotlib import colormaps, font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from thermomix.analysis.ranked_fits import Result
from thermomix.analysis.tables import companion
from thermomix.analysis.temperature import measured_curve
from thermomix.data.names import UNNAMED
from thermomix.data.properties import MEASURED
from thermomix.fitting.surface import Fit
from thermomix.models.arguments import FloatArray
from thermomix.models.mixing import linear_mixing
from thermomix.views.plots import band, curve, guide, points
from thermomix.views.style import panels

MOST_LABELS = 14


def _shown(result: Result) -> int:
    """The index of the component whose fraction runs along the axis."""
    return 0 if result.pure else result.series.solute


def _along(result: Result, x1: FloatArray) -> FloatArray:
    return 1 - x1 if _shown(result) else x1


def _name_the_axis(ax: Axes, result: Result) -> None:
    """The user's name for the liquid is drawn as plain text, if the font has all its letters."""
    index, basis = _shown(result), result.series.basis
    name, font = result.series.names[index], font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if name in UNNAMED or len(name) > 60 or not all(font.get_char_index(ord(letter)) for letter in name):
        name = f"component {index + 1}"
    ax.locator_params(axis="x", nbins=6)
    gap = "\n" if len(name) > 22 else " "
    kind = "mole" if basis == "x1" else "mass"
    ax.set_xlabel(f"{basis[0]}{'₁₂'[index]}, {kind} fraction of{gap}{name}", parse_math=False)


def _grid(result: Result) -> FloatArray:
    """Crowded at the ends, where curves are steep. A solution's curve stops at its points."""
    low, high = (0.0, 1.0) if result.pure else (result.series.x.min(), result.series.x.max())
    return np.clip(low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 201))) / 2, low, high)


def property_figure(results: list[Result]) -> Figure:
    """The isotherms of one property, with their curves and bands; and beside them the excess, or the residuals."""
    figure, (left, right) = panels(2, height=3.5)
    temperatures = sorted({result.series.T for result in results})
    colours = colormaps["plasma"](np.linspace(0.0, 0.8, len(temperatures)))
    main = [r for r in results if not r.quantity.startswith("apparent")]
    beside = [
        r for r in results if companion(r) and r.series.column not in ("activity", "vapour_pressure_kPa")
    ]
    beside = [r for r in beside if r.label == beside[0].label]
    for ax, members in [(left, main), (right, beside or main)]:
        bands = []
        for result in members:
            T, x, chosen = result.series.T, _grid(result), result.chosen
            i, lines = temperatures.index(T), [chosen.curve(x, T), *(chosen.band(x, T) or [])]
            at, values = result.x1, result.values
            if ax is left and result.quantity != "solvent activity":
                at, values, lines = (
                    result.series.x,
                    result.series.y,
                    [measured_curve(result, x, line) for line in lines],
                )
            elif ax is right and not beside:
                values, lines = chosen.residuals, [line - lines[0] for line in lines]
            elif ax is right and isinstance(chosen.fit, Fit):
                values = values - linear_mixing(at, *result.pure[T])
                lines = [line - linear_mixing(x, *result.pure[T]) for line in lines]
            label = f"{T:g} K" if i % -(-len(temperatures) // MOST_LABELS) == 0 else ""
            points(ax, _along(main[0], at), values, label, series=i, color=colours[i], markersize=4)
            curve(ax, _along(main[0], x), lines[0], color=colours[i], linewidth=1.2)
            bands.append((_along(main[0], x), lines[1:], colours[i]))
        _name_the_axis(ax, main[0])
        low, high = ax.get_ylim()
        for x, limits, colour in bands:
            if limits:
                ax.fill_between(x, limits[0], limits[1], color=colour, alpha=0.18, linewidth=0)
        # A band that a gap blows up must not flatten the points.
        ax.set_ylim(np.clip(ax.get_ylim(), low - 3 * (high - low), high + 3 * (high - low)))
    extra = companion(beside[0]) if beside else None
    left.set_ylabel(
        "solvent activity"
        if main[0].quantity == "solvent activity"
        else MEASURED[main[0].series.column].label
    )
    right.set_ylabel(extra[0] if extra else f"residual of {main[0].label}")
    if main[0].label.startswith("ln") and main[0].series.y.max() > 10 * main[0].series.y.min():
        left.set(
            ylim=(0.8 * min(r.series.y.min() for r in main), 1.25 * max(r.series.y.max() for r in main)),
            yscale="log",
        )
    return figure


def figure_of(result: Result) -> Figure:
    """One fit and its residuals."""
    figure, (left, right) = panels(2)
    chosen, x, temperatures = result.chosen, _grid(result), np.unique(result.T)
    at, alone = _along(result, result.x1), temperatures.size == 1
    for i, T in enumerate(temperatures):
        here = result.T == T
        label = "measured" if alone else f"{T:g} K" if temperatures.size <= MOST_LABELS else ""
        points(left, at[here], result.values[here], label, series=None if alone else i)
        points(right, at[here], chosen.residuals[here], series=None if alone else i)
        curve(
            left,
            _along(result, x),
            chosen.curve(x, T),
            result.model if alone else "",
            series=i,
            linewidth=1.3,
        )
        if result.pure:
            ends = np.array([0.0, 1.0])
            points(left, ends, chosen.curve(ends, T), "pure liquids", fillstyle="none")
    if alone and (limits := chosen.band(x, temperatures[0])):
        left.set_ylim(left.get_ylim())
        band(left, _along(result, x), *limits, "95 % band")
    if (flagged := chosen.fit.doubtful).any():
        for ax, y in [(left, result.values), (right, chosen.residuals)]:
            points(ax, at[flagged], y[flagged], "doubtful", series=1, markersize=13, fillstyle="none")
    guide(right, y=0)
    for ax in (left, right):
        _name_the_axis(ax, result)
    left.set_ylabel(result.label)
    right.set(ylabel=f"residual of {result.label}", xlim=left.get_xlim())
    return figure
