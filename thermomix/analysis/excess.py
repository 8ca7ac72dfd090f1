"""Redlich–Kister series for the isotherms of one system, all of one length."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from thermomix.analysis.ranked_fits import Candidate, Result
from thermomix.analysis.series import Family, Series
from thermomix.data.catalogue import RATSATSI
from thermomix.fitting.envelope import EVERYWHERE, envelope, overshoot
from thermomix.fitting.redlich_kister import Excess, RedlichKisterFit, comparison, every_length, fit_terms
from thermomix.fitting.series_length import enough, rungs
from thermomix.fitting.tension_data import require_mixture
from thermomix.models.arguments import FloatArray


class Quantity(NamedTuple):
    name: str
    symbol: str
    unit: str
    definition: str


class Deviation(NamedTuple):
    """An isotherm's excess at every point. `slope` is its change with the measured value, which carries the errors."""

    series: Series
    values: FloatArray
    slope: FloatArray
    constants: dict[str, Any]
    notes: tuple[str, ...] = ()

    @property
    def excess(self) -> Excess:
        series, mixed = self.series, self.series.mixed
        require_mixture(series.x)
        noise = series.noise * np.abs(self.slope) / np.median(np.abs(self.slope))
        ends = [series.pure_noise(i) * (noise / series.noise)[series.x == 1 - i].mean() for i in (0, 1)]
        weights = 1 / (
            noise if np.ptp(series.noise) else series.noise
        )  # plain least squares, as in the papers
        return Excess(series.x[mixed], self.values[mixed], weights[mixed], noise[mixed], np.array(ends))


def fit_excess(
    family: Family, deviations: list[Deviation], quantity: Quantity, terms: int | None
) -> list[Result]:
    ladders = []
    for deviation in deviations:
        with family.skipping(deviation.series.key):
            fits = every_length(deviation.excess)
            if terms and terms > len(fits):
                fits += [fit_terms(deviation.excess, length) for length in range(len(fits) + 1, terms + 1)]
            ladders.append((deviation, fits))
    if not ladders:
        return []
    tested = 1 + enough([rungs(fits, deviation.values) for deviation, fits in ladders])
    strays = [_straying(deviation.excess, fits, tested) for deviation, fits in ladders]
    sound = [k for k in range(tested, 0, -1) if not any(notes[:k][-1] for notes in strays)]
    length = terms or (sound or [tested])[0]
    remarks = []
    if terms:
        remarks.append(f"You set the number of terms to {terms}; the F-tests give {tested}.")
    elif length < tested:
        remarks.append(
            f"The F-tests allow {tested} terms, but that curve goes where the data do not show it."
        )
    elif len(ladders) > 1:
        remarks.append(f"The number of terms, {length}, comes from F-tests on all the isotherms together.")
    return [
        _result(
            deviation, quantity, fits, notes, min(length, len(fits)), remarks + _too_few(len(fits), length)
        )
        for (deviation, fits), notes in zip(ladders, strays, strict=True)
    ]


def _too_few(possible: int, wanted: int) -> list[str]:
    return [f"This isotherm has points for only {possible} of them."] if possible < wanted else []


def _straying(data: Excess, fits: list[RedlichKisterFit], tested: int) -> list[str]:
    """For each length, a sentence if its curve leaves the envelope of the data."""
    values = np.append(data.values, [0, 0])
    limits = envelope(np.append(data.x1, [0, 1]), values)
    allowed = max(0.1 * np.ptp(values), 3 * fits[:tested][-1].scatter, 1e-9)
    notes = []
    for fit in fits:
        curve = fit.predict(EVERYWHERE)
        distance, at = overshoot(curve, limits)
        note = (
            f"The curve strays to {curve[at]:.3g} at x1 = {EVERYWHERE[at]:.2g}, which the data do not show."
        )
        notes.append(note if distance > allowed else "")
    return notes


def _result(
    deviation: Deviation,
    quantity: Quantity,
    fits: list[RedlichKisterFit],
    strays: list[str],
    length: int,
    remarks: list[str],
) -> Result:
    series, data = deviation.series, deviation.excess
    formula = f"{quantity.definition} = x₁x₂ Σ Aₖ (x₁ − x₂)ᵏ, with A in {quantity.unit}"
    citation = f"Redlich and Kister, as used by {RATSATSI}"
    candidates = {
        f"Redlich–Kister {fit.terms}": Candidate(
            fit, formula, citation, fit.residuals, (note,) if note else (), not note
        )
        for fit, note in zip(fits, strays, strict=True)
    }
    return Result(
        key=series.key,
        quantity=quantity.name,
        label=f"{quantity.symbol} / ({quantity.unit})",
        x1=data.x1,
        T=np.full(data.x1.size, series.T),
        values=data.values,
        ranking=comparison(data, fits).reset_index().set_axis(pd.Index(list(candidates), name="model")),
        candidates=candidates,
        model=f"Redlich–Kister {length}",
        remarks=(*deviation.notes, *series.remarks(to_the_ends=True), *remarks),
        series=series,
        pure={series.T: (series.pure(0) or 0.0, series.pure(1) or 0.0)},
        constants=deviation.constants,
    )
