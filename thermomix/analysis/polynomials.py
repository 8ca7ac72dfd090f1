"""Polynomials in the solute's fraction, for solutions that do not reach a second pure liquid."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from thermomix.analysis.ranked_fits import Candidate, Result, first_sound
from thermomix.analysis.series import Family, Series
from thermomix.data.catalogue import RATSATSI, TAGHIZADEH
from thermomix.data.properties import MEASURED
from thermomix.fitting.curves import CurveFit, Points, fit_powers
from thermomix.fitting.envelope import EVERYWHERE, envelope, overshoot
from thermomix.fitting.series_length import enough, rungs
from thermomix.models.arguments import FloatArray, positive

HIGHEST_DEGREE = 4
Rival = Callable[[Series], dict[str, Candidate]]


def ladder(
    points: Points, variable: Callable[[FloatArray], FloatArray], names: list[str], first: int
) -> list[CurveFit]:
    """Polynomials with `first` coefficients and more, for as long as the points and the `names` last."""
    fits = []
    with suppress(ValueError):
        for count in range(first, min(len(names), np.unique(points.x).size) + 1):
            fits.append(fit_powers(names[:count], variable, points))
    return fits


def checked(fit: CurveFit, points: Points, formula: str, citation: str) -> Candidate:
    """With a note if, between the points, the curve leaves their envelope."""
    start, width = points.x.min(), np.ptp(points.x)
    x, limits = start + width * EVERYWHERE, envelope((points.x - start) / width, points.y)
    distance, at = overshoot(fit.predict(x), limits)
    sound = distance <= max(
        0.05 * np.ptp(points.y), min(2 * np.abs(fit.residuals).max(), 0.1 * np.ptp(points.y)), 1e-9
    )
    note = f"Between the points the curve strays to {fit.predict(x[at]):.3g}, which the data do not show."
    return Candidate(fit, formula, citation, fit.residuals, () if sound else (note,), bool(sound), distance)


def result_of(
    series: Series,
    points: Points,
    candidates: dict[str, Candidate],
    model: str,
    remarks: list[str],
    **described: Any,
) -> Result:
    fits = [c.fit for c in candidates.values() if isinstance(c.fit, CurveFit)]
    columns = {
        "k": [len(fit.coefficients) for fit in fits],
        "scatter": [np.sqrt(fit.sse / fit.dof) for fit in fits],
    }
    return Result(
        key=series.key,
        x1=points.x,
        T=np.full(points.x.size, series.T),
        values=points.y,
        ranking=pd.DataFrame(columns, index=pd.Index(list(candidates), name="model")),
        candidates=candidates,
        model=model,
        remarks=tuple(remarks),
        series=series,
        **described,
    )


def fit_polynomials(family: Family, isotherms: list[Series], rival: Rival | None = None) -> list[Result]:
    """One degree for all the isotherms: 2, as in the papers, or more by F-tests.

    Viscosity, which grows about exponentially, is fitted as ln η.
    """
    measured, logarithmic = MEASURED[family.column], family.column == "viscosity_mPa_s"
    label = f"ln(η / ({measured.unit}))" if logarithmic else measured.label
    ladders = []
    for series in isotherms:
        with family.skipping(series.key):
            points = Points(series.x, series.y, series.noise)
            if logarithmic:
                noise = (
                    series.noise / positive("viscosity", series.y) if np.ptp(series.noise) else series.noise
                )
                points = Points(series.x, np.log(series.y), noise / np.median(noise))
            fits = (
                ladder(points, series.share, [f"B{i}" for i in range(HIGHEST_DEGREE + 1)], 2)
                if np.ptp(series.x)
                else []
            )
            if not fits or not series.mixed.any():
                raise ValueError(
                    "A curve needs three points or more, at two compositions or more, and a mixture."
                )
            ladders.append((series, points, fits))
    degree = max(1 + enough([rungs(fits, points.y) for _, points, fits in ladders]), 2) if ladders else 0
    results = []
    for series, points, fits in ladders:
        formula = f"{label} = Σ Bₖ {series.symbol}ᵏ"
        citation = TAGHIZADEH if series.basis == "w1" else RATSATSI
        candidates = {
            f"Polynomial {i}": checked(fit, points, formula, citation) for i, fit in enumerate(fits, 1)
        }
        model, remarks = first_sound(list(candidates)[:degree][::-1], candidates)
        for name, other in (rival(series) if rival else {}).items():
            candidates[name] = other
            if other.sound and (not candidates[model].sound or _scatter(other) < _scatter(candidates[model])):
                model, remarks = name, []
        shares = series.share(points.x)
        reach = f"It holds for {series.symbol} from {shares.min():.3g} to {shares.max():.3g} only."
        remarks = [reach, *series.remarks(to_the_ends=False), *remarks]
        results.append(
            result_of(series, points, candidates, model, remarks, quantity=measured.name, label=label)
        )
    return results


def _scatter(candidate: Candidate) -> float:
    return candidate.fit.whole_uncertainty.scatter
