"""Across the isotherms of a system: Jouyban–Acree, and a straight line at each composition."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from thermomix.analysis.derived import error_name
from thermomix.analysis.ranked_fits import Candidate, Result, by_aicc
from thermomix.analysis.series import Family
from thermomix.data.catalogue import KHATTAB
from thermomix.data.properties import MEASURED
from thermomix.fitting.diagnosis import MOST_OVERSHOOT
from thermomix.fitting.envelope import EVERYWHERE, envelope, overshoot
from thermomix.fitting.jouyban import JouybanAcreeFit, fit_jouyban_acree
from thermomix.fitting.regression import aicc, uncertainty
from thermomix.models.arguments import FloatArray
from thermomix.models.mixing import linear_mixing

FORMULA = "ln P = x₁ ln P₁ + x₂ ln P₂ + (x₁x₂/T) Σ Jₖ (x₁ − x₂)ᵏ, with J in K"
LEAST_SPAN = 2.0  # K, below which a slope would be only noise
SAME_SAMPLE = 0.005  # relative; a molarity gives a slightly different fraction at each temperature


def jouyban_acree(family: Family, results: list[Result]) -> list[Result]:
    usable = [result for result in results if result.pure and min(result.pure[result.series.T]) > 0]
    if len(usable) > 1:
        with family.skipping(usable[0].key | {"T_K": None}):
            return [_across(usable)]
    return []


def _points(result: Result) -> FloatArray:
    """Rows of x₁, value, T and noise. A pure value that was looked up counts as one reading."""
    series = result.series
    rows = np.column_stack([series.x, series.y, np.full(series.x.size, series.T), series.noise])
    ends = [(1 - i, result.pure[series.T][i], series.T, 1.0) for i in (0, 1) if series.pure(i) is None]
    return np.vstack([rows, *ends])


def _straying(
    fit: JouybanAcreeFit, isotherms: list[FloatArray], column: str
) -> tuple[float, tuple[str, ...]]:
    """How far the curve gets outside the envelope of the data, and a note; or nothing, if that is forgivable."""
    found: list[tuple[float, tuple[str, ...]]] = [(0.0, ())]
    for x1, values, T, _ in (rows.T for rows in isotherms):
        curve = fit.predict(EVERYWHERE, T[0])
        distance, at = overshoot(curve, envelope(x1, values))
        allowed = max(0.05 * np.ptp(values), 3 * np.std(values - fit.predict(x1, T)))
        if distance > (min(allowed, MOST_OVERSHOOT) if column == "sigma_mN_m" else allowed):
            where = f"at x1 = {EVERYWHERE[at]:.2g} and {T[0]:g} K"
            found.append(
                (distance, (f"The curve strays to {curve[at]:.3g} {where}, which the data do not show.",))
            )
    return max(found)


def _across(results: list[Result]) -> Result:
    series, isotherms = results[0].series, list(map(_points, results))
    x1, values, T, noise = np.vstack(isotherms).T
    mixed, candidates, rows = (x1 > 0) & (x1 < 1), {}, {}
    uncertainties = noise if np.ptp(noise) else None
    weights = (values / noise / np.median(values / noise))[mixed] if np.ptp(noise) else 1.0
    for terms in range(1, max(min(3, np.unique(x1[mixed]).size, mixed.sum() - 2), 1) + 1):
        fit = fit_jouyban_acree(x1, T, values, terms=terms, uncertainties=uncertainties)
        fitted, (distance, notes) = fit.predict(x1[mixed], T[mixed]), _straying(fit, isotherms, series.column)
        model, sse = f"Jouyban–Acree {terms}", float(np.sum((weights * np.log(values[mixed] / fitted)) ** 2))
        candidates[model] = Candidate(
            fit, FORMULA, KHATTAB, values[mixed] - fitted, notes, not notes, distance
        )
        rows[model] = {"k": terms, "aad": fit.aad, "aicc": aicc(sse, fit.n, terms, 1.0)}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("model").sort_values("aicc")
    model, remarks = by_aicc(table, candidates)
    return Result(
        key=series.key | {"T_K": None},
        quantity=MEASURED[series.column].name,
        label=MEASURED[series.column].label,
        x1=x1[mixed],
        T=T[mixed],
        values=values[mixed],
        ranking=table,
        candidates=candidates,
        model=model,
        remarks=tuple(remarks),
        series=series,
        pure={at: pair for result in results for at, pair in result.pure.items()},
    )


def measured_curve(result: Result, x: FloatArray, fitted: FloatArray) -> FloatArray:
    """The measured property itself, from values at `x` of the excess or the logarithm that was fitted."""
    pure = result.pure.get(result.series.T, (0.0, 0.0))
    if result.quantity == "excess molar volume":
        M1, M2 = result.constants["M1"], result.constants["M2"]
        return linear_mixing(x, M1, M2) / (linear_mixing(x, M1 / pure[0], M2 / pure[1]) + fitted)
    if result.quantity == "viscosity deviation":
        return linear_mixing(x, *pure) + fitted
    return np.exp(fitted) if result.label.startswith("ln") else fitted


def _samples(family: Family, results: list[Result]) -> tuple[list[pd.DataFrame], str]:
    """The readings of each composition. If each isotherm had samples of its own, the curves stand in."""
    basis = family.isotherms[0].basis
    parts = [
        pd.DataFrame({"x": s.x, "y": s.y, "T": s.T, "noise": s.noise})
        for s in family.isotherms
        if s.basis == basis
    ]
    rows = pd.concat(parts).query("y > 0").sort_values("x")
    apart = rows.x.diff() > SAME_SAMPLE * np.minimum(rows.x, 1 - rows.x)
    samples = [
        sample for _, sample in rows.groupby(apart.cumsum().to_numpy()) if np.ptp(sample["T"]) >= LEAST_SPAN
    ]
    results = [result for result in results if result.series.basis == basis]
    if 2 * sum(map(len, samples)) >= len(rows) or len(results) < 2:
        return samples, ""
    low, high = max(r.series.x.min() for r in results), min(r.series.x.max() for r in results)
    x = np.unique(results[0].series.x)
    x = x[(x >= low) & (x <= high)]
    curves = [(r.series.T, measured_curve(r, x, r.chosen.curve(x, r.series.T))) for r in results]
    rows = pd.concat([pd.DataFrame({"x": x, "y": y, "T": T, "noise": 1.0}) for T, y in curves]).query("y > 0")
    how = "The isotherms share few compositions, so the values were read from their curves. "
    return [sample for _, sample in rows.groupby("x") if np.ptp(sample["T"]) >= LEAST_SPAN], how


def lines_in_temperature(
    family: Family,
    results: list[Result],
    variable: Callable[[FloatArray], FloatArray],
    names: list[str | None],
    *,
    logarithmic: bool = False,
) -> tuple[pd.DataFrame, str]:
    """At each composition, the intercept and the slope of the property against `variable` of T, by their `names`."""
    samples, how = _samples(family, results)
    lines = []
    for sample in samples:
        y, noise = sample.y.to_numpy(), sample.noise.to_numpy()
        if logarithmic and np.ptp(noise):
            noise = noise / y * np.median(y)
        design = np.column_stack([np.ones(y.size), variable(sample["T"].to_numpy())]) / noise[:, None]
        target = (np.log(y) if logarithmic else y) / noise
        line = np.linalg.lstsq(design, target)[0]
        lines.append((line, uncertainty(["intercept", "slope"], design, target - design @ line)))
    dof = sum(spread.dof for _, spread in lines)
    pooled = np.sqrt(sum(spread.scatter**2 * spread.dof for _, spread in lines) / dof) if dof else np.nan
    rows = []
    for sample, (line, spread) in zip(samples, lines, strict=True):
        # Three or four readings can lie on a line by luck.
        errors = replace(
            spread, scatter=np.maximum(spread.scatter, pooled) if spread.dof < 3 else spread.scatter
        ).error(np.eye(2))
        row = {name: float(x) for name, x in family.isotherms[0].listed(np.array(sample.x.mean())).items()}
        for name, value, error in zip(names, line, errors, strict=True):
            row |= {name: value, error_name(name): error} if name else {}
        rows.append(row)
    if not dof:
        how += "Two temperatures give no error."
    elif any(spread.dof < 3 for _, spread in lines):
        how += "With under five readings, a line's scatter is taken as no less than that of all the lines together."
    return pd.DataFrame(rows), how.strip()
