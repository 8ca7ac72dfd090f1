"""Szyszkowski's equation, which is Langmuir's layer in Gibbs's equation. It bends as no polynomial can."""

import numpy as np

from thermomix.analysis.polynomials import checked
from thermomix.analysis.ranked_fits import Candidate
from thermomix.analysis.series import Series
from thermomix.fitting.curves import CurveFit, Points, at_minimum
from thermomix.fitting.series_length import f_test
from thermomix.fitting.solvers import minimisers
from thermomix.models.arguments import FloatArray

LOG_K = np.linspace(-1, 16, 70)  # with K in units of one over the largest fraction


def szyszkowski(series: Series) -> dict[str, Candidate]:
    """The plain equation; and, if an F-test wants it, one that levels off at a critical micelle concentration."""
    points, shares = Points(series.x, series.y, series.noise), np.unique(series.share(series.x))
    plain = _fit(series, _scan(series, np.inf)[1]) if shares.size >= 4 else None
    if not plain:
        return {}
    formula = "σ = σ₀ − a ln(1 + K {}), with σ₀ and a in mN/m"
    found = {"Szyszkowski": checked(plain, points, formula.format(series.symbol), "")}
    if shares.size >= 6:

        def profile(logs: FloatArray) -> tuple[FloatArray, FloatArray]:
            scans = [_scan(series, cmc, rounds=2) for cmc in np.exp(logs)]
            return np.array([loss for loss, _ in scans]), np.exp(logs)

        cmc = float(
            minimisers.scan_and_zoom(profile, np.log(np.geomspace(shares[3], shares[-2], 12)), rounds=2)
        )
        level = _fit(series, np.append(_scan(series, cmc)[1], cmc))
        if level and f_test((plain.sse, plain.dof), (max(level.sse, 1e-20), level.dof))[1] < 0.01:
            capped = f"min({series.symbol}, cmc)"
            meaning = ". Above the fraction cmc, further solute goes into micelles, or does not dissolve"
            found["Szyszkowski with a plateau"] = checked(level, points, formula.format(capped) + meaning, "")
    return found


def _scan(series: Series, cmc: float, rounds: int = 5) -> tuple[float, FloatArray]:
    """The least SSE with this cmc, and its σ₀, a and K. For each K, the other two are linear."""
    share, weights = np.minimum(series.share(series.x), cmc), 1 / series.noise

    def profile(logs: FloatArray) -> tuple[FloatArray, FloatArray]:
        fall = -np.log1p(np.exp(logs)[:, None] * share / share.max())
        design = np.stack([np.ones(fall.shape), fall], axis=-1) * weights[:, None]
        c = minimisers.least_squares(design, series.y * weights)
        losses = np.square((design @ c[..., None])[..., 0] - series.y * weights).sum(axis=1)
        return losses, np.column_stack([losses, c, np.exp(logs) / share.max()])

    best = minimisers.scan_and_zoom(profile, LOG_K, rounds=rounds)
    return float(best[0]), best[1:]


def _fit(series: Series, best: FloatArray) -> CurveFit | None:
    """None if the solute does not lower the tension, or if no bend fixes K."""

    def curve(x: FloatArray, c: FloatArray) -> FloatArray:
        return c[0] - c[1] * np.log1p(c[2] * np.minimum(series.share(x), c[3] if c.size > 3 else 1))

    if best[1] <= 0 or not 0.4 < best[2] * min([series.share(series.x).max(), *best[3:]]) < 8e6:
        return None
    names, points = ["sigma0", "a", "K", "cmc"][: best.size], Points(series.x, series.y, series.noise)
    return at_minimum(names, curve, best, points, 1e-5 * best)
