"""A solvent's activity over a polymer solution: Flory–Huggins and the local-composition models."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from thermomix.analysis.density import apparent_volume
from thermomix.analysis.polynomials import result_of
from thermomix.analysis.ranked_fits import Candidate, Result, by_aicc
from thermomix.analysis.series import Family, Series, Settings, families_of, system_of
from thermomix.data.catalogue import SADEGHI
from thermomix.data.names import is_polymer
from thermomix.fitting.activity import fit_activity
from thermomix.fitting.curves import CurveFit, Points, at_minimum
from thermomix.fitting.regression import aicc
from thermomix.fitting.solvers import minimisers
from thermomix.models import flory_huggins, mass_fraction, polymer_volume_fraction, spinodal
from thermomix.models.arguments import FloatArray
from thermomix.models.local_composition import RESIDUALS, parameter_unit, solvent_activity, unstable_range

FLORY_HUGGINS = "Flory–Huggins"
NRTL = "τ₂₁[φG₂₁/(1 − φ + φG₂₁)]² + τ₁₂G₁₂[φ/(φ + (1 − φ)G₁₂)]²"
Q = "Q(θ) = −ln(1 − θ + θG₂₁) + θG₂₁/(1 − θ + θG₂₁) − θG₁₂/(θ + (1 − θ)G₁₂)"
WILSON = f"with {Q}, G = exp(−E/10RT) and E in J/mol"
TERMS = {
    "NRTL": f"{NRTL}, with G = exp(−τ/4)",
    "NRF-NRTL": f"{NRTL} − φ²(τ₁₂ + τ₂₁), with G = exp(−τ/4)",
    "Wilson": f"10 Q(φ), {WILSON}",
    "NRF-Wilson": f"10 Q(φ) − φ²(E₁₂ + E₂₁)/RT, {WILSON}",
    "UNIQUAC": f"Q(qφ/(1 − φ + qφ)), with {Q}, G = exp(−u) and q = (1 + 1/r)/2",
}
ASK_MASSES = "the molar masses, as molar_masses=(M1, M2) (--molar-masses)"
ASK_VOLUMES = "the specific volumes in cm³/g, as specific_volumes=(v1, v2) (--specific-volumes)"


def fit_family(family: Family, settings: Settings) -> list[Result]:
    results = []
    for series in family.isotherms:
        with family.skipping(series.key):
            results.append(_fit(series, settings))
    return results


def _volumes_from_densities(series: Series, settings: Settings) -> dict[int, float]:
    """By index, the solvent's specific volume and the polymer's apparent one, from this table at this temperature."""
    for family in families_of(settings.table, settings):
        for other in family.isotherms if family.column == "density_g_cm3" else []:
            same = system_of(other.key)[:3] == system_of(series.key)[:3] and abs(other.T - series.T) < 0.5
            if same and (solvent := other.pure(1 - other.solute)):
                found = {1 - other.solute: 1 / solvent}
                if other.basis == "w1" and other.mixed.sum() > 1:
                    found[other.solute] = apparent_volume(other, settings).chosen.fit.coefficients["V0"]
                return found
    return {}


def _lattice(series: Series, settings: Settings) -> tuple[tuple[float, float], list[float], list[str]]:
    """The molar masses and the specific volumes, with notes on them. One message names all that is missing."""
    if not any(map(is_polymer, series.names)) and not any(settings.specific_volumes):
        raise ValueError(f"Activities are fitted for polymer solutions. If this is one, give {ASK_VOLUMES}.")
    measured = {} if all(settings.specific_volumes) else _volumes_from_densities(series, settings)
    volumes = [given or measured.get(i, 0.0) for i, given in enumerate(settings.specific_volumes)]
    missing = [] if all(volumes) else [ASK_VOLUMES]
    try:
        masses, source = settings.masses(series.names)
    except ValueError:
        missing.insert(0, ASK_MASSES)
    if missing:
        raise ValueError(f"The lattice models need {', and '.join(missing)}. Here 1 is {series.names[0]}.")
    parts = [
        f"{name} {volume:.4g} cm³/g, from {'you' if given else 'the densities in the file'}"
        for name, volume, given in zip(series.names, volumes, settings.specific_volumes, strict=True)
    ]
    return masses, volumes, [source, f"Specific volumes: {'; '.join(parts)}."]


def _activities(series: Series) -> tuple[Points, list[str]]:
    mixed, solvent = series.mixed, 1 - series.solute
    if np.unique(series.x[mixed]).size < 2:
        raise ValueError("A fit needs two solutions or more.")
    if np.polyfit(series.share(series.x), series.y, 1)[0] > 0:
        raise ValueError(
            f"The values rise with the amount of {series.names[series.solute]}, as no solvent's can."
        )
    if series.column == "activity":
        return Points(series.x[mixed], series.y[mixed], series.noise[mixed]), []
    if not (pure := series.pure(solvent)):
        raise ValueError("An activity is p/p°, so add a row with the pure solvent's vapour pressure p°.")
    a = series.y[mixed] / pure
    note = f"The activity is taken as p/p°, with p° = {pure:.5g} kPa and the vapour as an ideal gas."
    return Points(series.x[mixed], a, series.noise[mixed], a * series.pure_noise(solvent)), [note]


def _with_stability(
    fit: CurveFit, formula: str, notes: list[str], split: tuple[float, float] | None, reach: float
) -> Candidate:
    """A split among solutions that were measured as one phase is false."""
    false = bool(split and split[0] < reach)
    if split:
        verdict = (
            "The measured solutions there were one phase, so it is false."
            if false
            else "That is beyond the data."
        )
        notes = [*notes, f"It predicts a phase split at φ from {split[0]:.2g} to {split[1]:.2g}. {verdict}"]
    return Candidate(fit, formula, SADEGHI, fit.residuals, tuple(notes), not false)


def _fit(series: Series, settings: Settings) -> Result:
    masses, volumes, notes = _lattice(series, settings)
    if series.basis == "x1":
        series = replace(series, x=mass_fraction(series.x, *masses), basis="w1")
    polymer, (points, how) = series.solute, _activities(series)
    r = masses[polymer] * volumes[polymer] / (masses[1 - polymer] * volumes[1 - polymer])
    if r < 1:
        raise ValueError(
            f"The molar masses make {series.names[polymer]} smaller than its solvent. Are they swapped?"
        )

    def phi(w1: FloatArray) -> FloatArray:
        return polymer_volume_fraction(series.share(w1), volumes[1 - polymer], volumes[polymer])

    def lattice(w1: FloatArray, chi: FloatArray) -> FloatArray:
        return np.exp(flory_huggins(phi(w1), r, chi[..., 0])[0])

    def local(model: str, w1: FloatArray, pair: FloatArray) -> FloatArray:
        return solvent_activity(model, phi(w1), r, pair, T=series.T)

    def profile(chi: FloatArray) -> tuple[FloatArray, FloatArray]:
        misfit = (lattice(points.x, chi[:, None, None]) - points.y) / points.noise
        return np.square(misfit).sum(axis=1), chi[:, None]

    chi = minimisers.scan_and_zoom(profile, minimisers.stretched_grid(-50, 50, 200), rounds=7)
    reach = phi(points.x).max()
    where = f"a is the solvent's activity, φ the polymer's volume fraction and r = {r:.5g}"
    split = None
    if chi[0] > (1 + r**-0.5) ** 2 / 2:
        lean, rich = spinodal(r, chi[0])
        split = float(lean), float(rich)
    fit = at_minimum(["chi"], lattice, chi, points, np.array([1e-5]))
    candidates = {
        FLORY_HUGGINS: _with_stability(
            fit, f"ln a = ln(1 − φ) + (1 − 1/r) φ + χ φ², where {where}", [], split, reach
        )
    }
    for model in RESIDUALS if np.unique(points.x).size > 2 else []:
        found = fit_activity(model, phi(points.x), r, points.y, T=series.T, uncertainties=points.noise)
        steps = np.full(2, 1e-5 * parameter_unit(model, series.T))
        fit = at_minimum(
            list(found.coefficients), partial(local, model), np.array(found.parameters), points, steps
        )
        formula = (
            f"ln a = ln(1 − φ) + (1 − 1/r)φ + [(1 − 1/r)φ]²/4 + {TERMS[model]}. Its 1 is the solvent; {where}"
        )
        cautions = [note for note in found.notes if "phase split" not in note]
        split = unstable_range(model, r, found.parameters, T=series.T)
        candidates[model] = _with_stability(fit, formula, cautions, split, reach)
    table = _ranking(candidates, points)
    model, remarks = by_aicc(table, candidates)
    first = candidates[FLORY_HUGGINS]
    remarks = [
        *notes,
        *how,
        *series.remarks(to_the_ends=False),
        *remarks,
        f"By Flory–Huggins, {first.rounded()[0]}.",
    ]
    constants = {
        "M1": masses[0],
        "M2": masses[1],
        "v1": volumes[0],
        "v2": volumes[1],
        "r": r,
        "polymer": polymer + 1,
    }
    ordered = {name: candidates[name] for name in table.index}
    result = result_of(
        series, points, ordered, model, remarks, quantity="solvent activity", label="a", constants=constants
    )
    return replace(result, ranking=table)


def _ranking(candidates: dict[str, Candidate], points: Points) -> pd.DataFrame:
    rows = {}
    for model, candidate in candidates.items():
        k, sse = len(candidate.fit.coefficients), float(np.sum((candidate.residuals / points.noise) ** 2))
        aad = 100 * np.abs(candidate.residuals / points.y).mean()
        rows[model] = {
            "k": k,
            "aad": aad,
            "aicc": aicc(sse, points.x.size, k, 1.0),
            "note": " ".join(candidate.notes),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("model").sort_values(["aicc", "k"])
    table.insert(3, "delta_aicc", table.aicc - table.aicc.min())
    return table
