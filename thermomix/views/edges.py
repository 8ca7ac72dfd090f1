"""Arrowheads where a curve, or a point, has left its panel."""

from collections.abc import Iterable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from thermomix.models.arguments import FloatArray

SLACK = 0.004  # of the panel's size; a curve that runs along an edge has not left


def mark_edges(ax: Axes, artists: Iterable[Artist]) -> list[Line2D]:
    """Add an arrowhead in its own colour for each of the lines among `artists` that leaves `ax`."""
    heads = []
    ax.get_xlim()  # Matplotlib puts off finding the limits until they are asked for
    for line in artists:
        if not (isinstance(line, Line2D) and line.get_visible() and line.get_clip_on() and ax.axison):
            continue
        places = _departures(ax, line)
        if not len(places):
            continue
        x, y = places.T
        level = (y >= -SLACK) & (y <= 1 + SLACK)
        ways = {"^": y > 1 + SLACK, "v": y < -SLACK, ">": level & (x > 1), "<": level & (x < 0)}
        for marker, chosen in ways.items():
            if chosen.any():
                across, up = places[chosen].clip(0, 1).T
                head = Line2D(across, up, linestyle="", marker=marker, markersize=8, color=line.get_color())
                head.set(transform=ax.transAxes, clip_on=False, zorder=5, in_layout=False, gid="off-frame")
                ax.add_artist(head)
                heads.append(head)
    return heads


def _departures(ax: Axes, line: Line2D) -> FloatArray:
    """In fractions of the panel: each lost point, or the first point beyond each crossing of a curve."""
    with np.errstate(all="ignore"):
        places = ax.transAxes.inverted().transform(line.get_transform().transform(line.get_xydata()))
    places = places[np.isfinite(places).all(axis=1)]
    if not _outside(places).any() or line.get_linestyle() == "None":
        return places[_outside(places)]
    fine = np.linspace(0, len(places) - 1, max(400, 4 * len(places)))
    places = np.column_stack([np.interp(fine, np.arange(len(places)), column) for column in places.T])
    outside = _outside(places)
    if outside.all():
        return places[[len(places) // 2]]
    beside_inside = np.convolve(~outside, [1, 0, 1], "same") > 0
    return places[outside & beside_inside]


def _outside(places: FloatArray) -> np.ndarray:
    return (np.abs(places - 0.5) > 0.5 + SLACK).any(axis=1)
