"""Where a curve may go between the measurements, if it is to claim nothing that they do not show."""

import numpy as np
from scipy.special import expit

from thermomix.models.arguments import FloatArray

# Even in the middle and crowded at the ends, where a near-pole hides.
EVERYWHERE = np.concatenate([np.linspace(0, 1, 201), expit(np.linspace(-25, 25, 201))])
WIDE_GAP = 0.3  # of the range of compositions


def envelope(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The lowest and the highest credible value at each of `EVERYWHERE`, for x from 0 to 1.

    That is the measured range or, in a wide gap, the range of the two points about it. Beside a measured minimum or
    maximum there is more room, since the true one lies between the points; and so there is in a valley.
    """
    places, which = np.unique(x, return_inverse=True)
    segment = (np.searchsorted(places, EVERYWHERE, side="right") - 1).clip(0, places.size - 2)
    widths, limits = np.diff(places), []
    for sign in (1, -1):
        lowest = np.full(places.size, np.inf)
        np.minimum.at(lowest, which, sign * y)
        before, after = lowest[:-2] - lowest[1:-1], lowest[2:] - lowest[1:-1]
        room = np.where((before >= 0) & (after >= 0), (before + after) / 4, 0.0)
        floor = lowest - np.concatenate([[0], room, [0]])
        local = np.minimum(np.minimum(floor[:-1], floor[1:]), _valleys(places, lowest))
        limits.append(sign * np.where(widths > WIDE_GAP, local, np.minimum(local, lowest.min()))[segment])
    return limits[0], limits[1]


def _valleys(x: FloatArray, y: FloatArray) -> FloatArray:
    """For each interval into which the points fall from both sides, twice as deep as a parabola would go."""
    slopes = np.diff(y) / np.maximum(np.diff(x), 1e-12)
    falling = np.concatenate([[0], np.minimum(-slopes[:-2], slopes[2:]).clip(0), [0]])[: slopes.size]
    return np.minimum(y[:-1], y[1:]) - falling * np.diff(x) / 2


def range_shown(x: FloatArray, y: FloatArray) -> tuple[float, float]:
    """The measured range, with any valley or crest that the points on both sides lead into."""
    places, which = np.unique(x, return_inverse=True)
    means = np.bincount(which, y) / np.bincount(which)
    return min(y.min(), _valleys(places, means).min()), max(y.max(), -_valleys(places, -means).min())


def overshoot(curve: FloatArray, limits: tuple[FloatArray, FloatArray]) -> tuple[float, int]:
    """How far a curve on `EVERYWHERE` gets outside the limits, and the index of that place."""
    outside = np.maximum(limits[0] - curve, curve - limits[1])
    worst = int(outside.argmax())
    return max(float(outside[worst]), 0.0), worst


def widest_gap(x: FloatArray) -> tuple[float, float] | None:
    places = np.unique(x)
    widths = np.diff(places)
    if widths.size and widths.max() > WIDE_GAP * np.ptp(places) + 1e-9:
        return float(places[widths.argmax()]), float(places[widths.argmax() + 1])
    return None
