"""The Jouyban–Acree regression over several temperatures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thermomix.fitting.errors import deviations
from thermomix.fitting.regression import (
    Regression,
    coefficient_table,
    count_of_terms,
    noise_of_mean,
    regress,
    relative_noise,
    with_pure_values,
)
from thermomix.models.arguments import FloatArray, binary_fractions, kelvin, positive, refuse, same_length
from thermomix.models.mixing import jouyban_acree, logarithmic_mixing, series_terms

Pure = tuple[ArrayLike, ArrayLike]


@dataclass(frozen=True, repr=False, eq=False)
class JouybanAcreeFit(Regression):
    """The result of `fit_jouyban_acree`. The coefficients J0, J1, … are in K."""

    n: int
    """The number of points that count as data."""
    aad: float
    """Average absolute deviation over those points, in percent."""
    r2: float
    """Uncentred R² of the excess term, as a regression without intercept defines it."""
    _pure: pd.DataFrame

    @property
    def J(self) -> FloatArray:
        return np.array(list(self.coefficients.values()))

    def predict(self, x1: ArrayLike, T: ArrayLike, *, pure: Pure | None = None) -> FloatArray:
        """The property at x1 and T. Between fitted temperatures the pure values are interpolated."""
        T = kelvin(T)
        if pure is None:
            known = self._pure.index.to_numpy()
            refuse(
                "T",
                T,
                (known[0] > T) | (known[-1] < T),
                f"the pure liquids are known from {known[0]:g} to {known[-1]:g} K. "
                "Give their values at this temperature with pure=(pure1, pure2).",
            )
            first, second = (np.exp(np.interp(T, known, np.log(self._pure[c]))) for c in self._pure)
            pure = first, second
        return jouyban_acree(x1, T, *pure, self.J)

    def band(
        self, x1: ArrayLike, T: ArrayLike, *, pure: Pure | None = None, level: float = 0.95
    ) -> tuple[FloatArray, FloatArray]:
        """Lower and upper confidence limits of the curve. Pure values given as `pure` count as exact."""
        x1, T = np.broadcast_arrays(binary_fractions(x1)[0], kelvin(T))
        ends = _pure_gradient(x1, T, self._pure.index.to_numpy()) * (pure is None)
        gradient = np.concatenate([series_terms(x1, self.J.size) / T[..., None], ends], axis=-1)
        factor = np.exp(self.whole_uncertainty.half_width(gradient, level))
        curve = self.predict(x1, T, pure=pure)
        return curve / factor, curve * factor

    def _summary(self) -> tuple[str, pd.DataFrame, list[str]]:
        quality = f"AAD {self.aad:.2f} % over {self.n} points; uncentred R² {self.r2:.3f}."
        return "Jouyban–Acree, J in K", coefficient_table(self.coefficients, self.standard_errors), [quality]


def fit_jouyban_acree(
    x1: ArrayLike,
    T: ArrayLike,
    values: ArrayLike,
    *,
    terms: int = 3,
    pure: Pure | None = None,
    uncertainties: ArrayLike | None = None,
) -> JouybanAcreeFit:
    """Regress ln P − x₁ ln P₁ − x₂ ln P₂ on x₁x₂(x₁ − x₂)ᵏ/T, with no intercept.

    Without `pure`, the points at x1 = 0 and 1 supply the pure values at each temperature and do
    not count as data. With `pure=(pure1, pure2)`, numbers or one value per point, every point counts.
    With `uncertainties`, one for each value, the fit is weighted.
    """
    x1, values, T = binary_fractions(x1)[0], positive("values", values), kelvin(T)
    T = np.full(x1.shape, T) if T.ndim == 0 else T
    same_length(x1=x1, T=T, values=values)
    noise = relative_noise(
        None if uncertainties is None else positive("uncertainties", uncertainties) / values, x1
    )
    if pure is None:
        counted = (x1 > 0) & (x1 < 1)
        pure1, pure2 = (_end_points(x1, T, values, noise**-2, end) for end in (1, 0))
    else:
        counted = np.full(x1.shape, True)
        pure1, pure2 = (positive("pure", p) * np.ones(np.shape(p) or x1.shape) for p in pure)
        same_length(x1=x1, pure1=pure1, pure2=pure2)
    by_temperature = pd.DataFrame({"pure1": pure1, "pure2": pure2}).groupby(T).mean()

    ideal = logarithmic_mixing(x1, pure1, pure2)[counted]
    excess = np.log(values[counted] / ideal)
    design = (series_terms(x1, count_of_terms(terms)) / T[:, None])[counted]
    weights, known = 1 / noise[counted], by_temperature.index.to_numpy()
    coefficients, spread = regress("J", design * weights[:, None], excess * weights)
    fitted = design @ np.array(list(coefficients.values()))
    ends = [noise_of_mean(noise[(x1 == end) & (at == T)]) for end in (1, 0) for at in known]
    whole = with_pure_values(
        spread,
        design,
        excess - fitted,
        weights=weights,
        noise=1 / weights,
        pure_gradient=_pure_gradient(x1[counted], T[counted], known),
        pure_noise=np.array(ends) * (pure is None),
    )
    total = excess @ excess
    return JouybanAcreeFit(
        coefficients=coefficients,
        n=int(counted.sum()),
        aad=deviations(values[counted], ideal * np.exp(fitted)).aad,
        r2=float(fitted @ fitted / total) if total > 0 else 1.0,
        _uncertainty=spread,
        whole_uncertainty=whole,
        _pure=by_temperature,
    )


def _pure_gradient(x1: FloatArray, T: FloatArray, known: FloatArray) -> FloatArray:
    """∂ ln P/∂ ln P₁ at each of the `known` temperatures, and then the same for P₂, along a last axis."""
    share = np.stack([np.interp(T, known, row) for row in np.eye(known.size)], axis=-1)
    return np.concatenate([x1[..., None] * share, (1 - x1[..., None]) * share], axis=-1)


def _end_points(
    x1: FloatArray, T: FloatArray, values: FloatArray, weights: FloatArray, end: int
) -> FloatArray:
    """For each point, the weighted mean of the values at x1 = `end` and the same temperature."""
    sums = (
        pd.DataFrame({"values": weights * values, "weights": weights})[x1 == end].groupby(T[x1 == end]).sum()
    )
    found = (sums["values"] / sums.weights).reindex(T).to_numpy()
    if np.isnan(found).any():
        raise ValueError(
            f"There is no point at x1 = {end} for T = {T[np.isnan(found)][0]:g} K. "
            "Add that pure liquid, or give pure=(pure1, pure2)."
        )
    return found
