"""Marks on a panel. Equal `series` numbers share a colour; different ones differ in marker or dash too."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from thermomix.views.style import COLOURS, DASHES, INK, MARKERS


def points(
    ax: Axes, x: ArrayLike, y: ArrayLike, label: str = "", *, series: int | None = None, **style: Any
) -> None:
    """Markers, for measurements: black unless they belong to a series. `style` goes to `ax.plot`."""
    colour = INK if series is None else COLOURS[series % len(COLOURS)]
    marker = MARKERS[(series or 0) % len(MARKERS)]
    look: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 5, "linestyle": "", "zorder": 3}
    ax.plot(x, y, label=label, **look | style)


def curve(ax: Axes, x: ArrayLike, y: ArrayLike, label: str = "", *, series: int = 0, **style: Any) -> None:
    """A line, for a model. `style` goes to `ax.plot`."""
    look: dict[str, Any] = {"color": COLOURS[series % len(COLOURS)], "linewidth": 1.9}
    look["linestyle"] = DASHES[series % len(DASHES)]
    ax.plot(x, y, label=label, **look | style)


def band(
    ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, label: str = "", *, series: int = 0
) -> None:
    """A shaded range about a curve."""
    ax.fill_between(x, low, high, color=COLOURS[series % len(COLOURS)], alpha=0.2, linewidth=0, label=label)


def guide(ax: Axes, *, x: float | None = None, y: float | None = None, label: str = "") -> None:
    """A thin grey line across the panel, at `x` or at `y`."""
    look: dict[str, Any] = {"color": "#777777", "linewidth": 0.9, "zorder": 1.8, "label": label}
    if x is not None:
        ax.axvline(x, **look)
    if y is not None:
        ax.axhline(y, **look)


def isotherms(ax: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    """Column `y` against column `x`, a series for each `T_K`, from dark (cold) to light (warm)."""
    groups = table.groupby("T_K")
    colours = colormaps["plasma"](np.linspace(0.0, 0.82, groups.ngroups))
    for i, (T, rows) in enumerate(groups):
        rows = rows.sort_values(x)
        look = {"color": colours[i], "linestyle": "-", "linewidth": 0.6, "markersize": 4}
        points(ax, rows[x], rows[y], f"{T:g} K", series=i, **look)
