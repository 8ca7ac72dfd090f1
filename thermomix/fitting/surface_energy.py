"""Surface entropy and enthalpy from the fall of surface tension with temperature."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thermomix.fitting.display import Summary
from thermomix.fitting.regression import Uncertainty, coefficient_table, regress
from thermomix.models.arguments import kelvin, positive, same_length


@dataclass(frozen=True, repr=False, eq=False)
class SurfaceEnergyFit(Summary):
    """The result of `fit_surface_energy`."""

    enthalpy: float
    """H = σ − T dσ/dT, in mN/m, which is mJ/m²."""
    entropy: float
    """S = −dσ/dT, in mN/(m K)."""
    _uncertainty: Uncertainty

    @property
    def standard_errors(self) -> dict[str, float]:
        return dict(zip(["enthalpy", "entropy"], self._uncertainty.standard_errors.values(), strict=True))

    def margins(self, *, level: float = 0.95) -> dict[str, float]:
        """Half the confidence interval of each. Three temperatures make that 12.7 standard errors."""
        half = self._uncertainty.half_width(np.eye(2), level)
        return {"enthalpy": float(half[0]), "entropy": float(half[1])}

    def _summary(self) -> tuple[str, pd.DataFrame, list[str]]:
        table = coefficient_table({"enthalpy": self.enthalpy, "entropy": self.entropy}, self.standard_errors)
        table["95 % margin"] = [float(f"{margin:.2g}") for margin in self.margins().values()]
        return "σ = H − T S, with H in mJ/m² and S in mJ/(m² K)", table, []


def fit_surface_energy(T: ArrayLike, sigma: ArrayLike) -> SurfaceEnergyFit:
    """Fit the straight line σ = H − T S at one composition (Ratsatsi, 2016, eqs. 1 to 3).

    >>> round(fit_surface_energy([290, 300, 310], [31, 30, 29]).enthalpy, 6)
    60.0
    """
    T, sigma = kelvin(T), positive("sigma", sigma)
    same_length(T=T, sigma=sigma)
    if T.size < 3 or np.ptp(T) == 0:
        raise ValueError(f"T = {T}: a line with errors needs three points, at two temperatures or more.")
    line, spread = regress("c", np.column_stack([np.ones(T.size), -T]), sigma)
    return SurfaceEnergyFit(line["c0"], line["c1"], spread)
