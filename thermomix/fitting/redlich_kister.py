"""Fitting the Redlich–Kister series, and deciding how many terms the data support."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import fdtrc

from thermomix.fitting.regression import Regression, coefficient_table, count_of_terms, regress
from thermomix.models.arguments import FloatArray, binary_fractions, finite, refuse, same_length
from thermomix.models.mixing import redlich_kister, series_terms

MOST_TERMS = 8
SIGNIFICANCE = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class RedlichKisterFit(Regression):
    """The result of `fit_redlich_kister`, in the unit of the data and for powers of x₁ − x₂."""

    x1: FloatArray
    """The compositions of the mixtures."""
    residuals: FloatArray
    """Measured − fitted, at `x1`."""
    leave_one_out: float
    """Root mean square error in predicting each mixture from all the others."""

    @property
    def A(self) -> FloatArray:
        return np.array(list(self.coefficients.values()))

    @property
    def terms(self) -> int:
        return len(self.coefficients)

    @property
    def sse(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def scatter(self) -> float:
        return self._uncertainty.scatter

    def predict(self, x1: ArrayLike) -> FloatArray:
        return redlich_kister(x1, self.A)

    def band(self, x1: ArrayLike, *, level: float = 0.95) -> tuple[FloatArray, FloatArray]:
        """Lower and upper confidence limits of the curve, taking the pure values as exact."""
        half = self._uncertainty.half_width(series_terms(binary_fractions(x1)[0], self.terms), level)
        return self.predict(x1) - half, self.predict(x1) + half

    def _summary(self) -> tuple[str, pd.DataFrame, list[str]]:
        table = coefficient_table(self.coefficients, self.standard_errors)
        quality = f"Scatter {self.scatter:.2g} over {self.x1.size} mixtures; leave-one-out error {self.leave_one_out:.2g}."
        return "Redlich–Kister: x₁x₂ Σ Aₖ (x₁ − x₂)ᵏ", table, [quality]


def fit_redlich_kister(x1: ArrayLike, excess: ArrayLike, *, terms: int | None = None) -> RedlichKisterFit:
    """Fit an excess property by least squares. The pure liquids, zero by definition, do not count as data.

    Without `terms`, terms are added one at a time for as long as the F-test accepts them at 95 %.
    """
    x1, excess = _mixtures(x1, excess)
    if terms is not None:
        return _fit(x1, excess, count_of_terms(terms))
    series = _series(x1, excess)
    return next(
        (fit for fit, more in pairwise(series) if _f_ratio(fit.sse, more)[1] > SIGNIFICANCE), series[-1]
    )


def compare_terms(x1: ArrayLike, excess: ArrayLike) -> pd.DataFrame:
    """By number of Redlich–Kister terms: sse, scatter, leave_one_out, and the F and p of the last term.

    The first row is tested against no excess at all.
    """
    x1, excess = _mixtures(x1, excess)
    series = _series(x1, excess)
    before = [float(excess @ excess), *(fit.sse for fit in series)]
    rows = [
        (fit.sse, fit.scatter, fit.leave_one_out, *_f_ratio(sse, fit))
        for sse, fit in zip(before, series, strict=False)
    ]
    index = pd.RangeIndex(1, len(rows) + 1, name="terms")
    return pd.DataFrame(rows, index=index, columns=["sse", "scatter", "leave_one_out", "F", "p"])


def _mixtures(x1: ArrayLike, excess: ArrayLike) -> tuple[FloatArray, FloatArray]:
    x1, excess = binary_fractions(x1)[0], finite("excess", excess)
    same_length(x1=x1, excess=excess)
    mixed = (x1 > 0) & (x1 < 1)
    why = "an excess property is zero for a pure liquid. Was the ideal part subtracted?"
    refuse("excess", excess, ~mixed & (np.abs(excess) > 1e-9 + 0.5 * np.abs(excess).max()), why)
    return x1[mixed], excess[mixed]


def _fit(x1: FloatArray, excess: FloatArray, terms: int) -> RedlichKisterFit:
    design = series_terms(x1, terms)
    coefficients, spread = regress("A", design, excess)
    residuals = excess - design @ np.array(list(coefficients.values()))
    # Leaving a point out scales its residual by 1/(1 − leverage), so no refit is needed.
    leverage = np.sum(np.linalg.qr(design)[0] ** 2, axis=1)
    left_out = np.sqrt(np.mean((residuals / (1 - leverage)) ** 2)) if leverage.max() < 1 - 1e-12 else np.inf
    return RedlichKisterFit(coefficients, spread, x1, residuals, float(left_out))


def _series(x1: FloatArray, excess: FloatArray) -> list[RedlichKisterFit]:
    fits = [_fit(x1, excess, 1)]
    for terms in range(2, MOST_TERMS + 1):
        try:
            fits.append(_fit(x1, excess, terms))
        except ValueError:  # the points or the compositions have run out
            break
    return fits


def _f_ratio(sse_before: float, fit: RedlichKisterFit) -> tuple[float, float]:
    """F and p for the last term of `fit`. A gain at the level of rounding error counts as none."""
    dof = fit.x1.size - fit.terms
    noise = max(fit.sse / dof, 1e-24 * float(fit.A @ fit.A), 1e-28)
    F = max(sse_before - fit.sse, 0.0) / noise
    return F, float(fdtrc(1, dof, F))
