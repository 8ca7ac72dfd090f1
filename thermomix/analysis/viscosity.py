"""Viscosities: the deviation from a straight line, or ln η for a solution; and the activation energy."""

from collections.abc import Iterator

import numpy as np
from scipy.constants import R

from thermomix.analysis.derived import Derived
from thermomix.analysis.excess import Deviation, Quantity, fit_excess
from thermomix.analysis.polynomials import fit_polynomials
from thermomix.analysis.ranked_fits import Result
from thermomix.analysis.series import Family, Settings
from thermomix.analysis.temperature import lines_in_temperature
from thermomix.models.mixing import linear_mixing

DEVIATION = Quantity("viscosity deviation", "Δη", "mPa·s", "Δη = η − x₁η₁ − x₂η₂")


def fit_family(family: Family, settings: Settings) -> list[Result]:
    deviations = [
        Deviation(s, s.y - linear_mixing(s.x, s.pure(0) or 0, s.pure(1) or 0), np.ones(s.x.size), {})
        for s in family.isotherms
        if s.complete
    ]
    solutions = [series for series in family.isotherms if not series.complete]
    return fit_excess(family, deviations, DEVIATION, settings.terms) + fit_polynomials(family, solutions)


def derive(family: Family, results: list[Result]) -> Iterator[Derived]:
    table, how = lines_in_temperature(
        family, results, lambda T: 1000 / (R * T), [None, "E / (kJ/mol)"], logarithmic=True
    )
    method = f"From the straight line ln η = constant + E/RT at each composition. {how}"
    yield Derived(family.isotherms[0].key, "activation energy of flow", method, table)
