"""The molar masses and surface tensions of pure liquids, by name."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from thermomix.browser import ALL_CONSTANTS, need
from thermomix.data.catalogue import load
from thermomix.data.names import formula_mass, identify, is_polymer
from thermomix.models.arguments import FloatArray, kelvin

Curve = Callable[[float], float]

# In K, as `chemicals.Tc` gives them. To ask it would load 8 MB of tables for a lesson that needs four numbers.
LONG_ALKANES_TC = {"hexadecane": 722.1, "eicosane": 768.0, "docosane": 792.2, "tetracosane": 800.0}


def molar_mass(name: str, given: float | None = None, formula: str = "") -> tuple[float, str]:
    """In g/mol, with where it came from: the user, a record's formula or a look-up, in that order."""
    recorded = None if is_polymer(name) else formula_mass(formula)  # a polymer's is that of one link
    if given and recorded and abs(given / recorded - 1) > 0.01:
        raise ValueError(
            f"molar_masses gives {given:g} g/mol for {name}, but the record's formula {formula} has "
            f"{recorded:.5g}. Leave the option out."
        )
    if given:
        return given, "you"
    if recorded:
        return recorded, f"the record's formula {formula}"
    try:
        liquid = identify(name, any_isomer=True)
    except ValueError as error:
        raise ValueError(
            f"Molar masses are needed. {error} Give components=(NAME1, NAME2) (--components) "
            "or molar_masses=(M1, M2) (--molar-masses)."
        ) from None
    if formula_mass(name):
        return float(liquid.MW), f"the formula {liquid.formula}"
    return float(liquid.MW), f"the chemicals package ({liquid.common_name}, {liquid.formula})"


def describe_masses(found: Mapping[str, tuple[float, str]]) -> str:
    parts = (f"{name} {mass:.6g} g/mol, from {source}" for name, (mass, source) in found.items())
    return f"Molar masses: {'; '.join(parts)}."


def pure_surface_tension(name: str, T: ArrayLike) -> FloatArray:
    """σ of a pure liquid in mN/m, and 0 above its critical temperature.

    The first that has the liquid is used: the tables of Mulero and Cachadiña in `chemicals`; for the alkanes
    C16, C20, C22 and C24, σ₀(1 − T/Tc)ⁿ fitted to Table 3 of Mulero et al. (2025); then the tables of
    Somayajulu, the VDI and Jasper in `chemicals`. None is the 2021 correlation that the 2025 paper uses.
    A name that does not identify one compound, such as "xylene" or "C2H6O", is refused.

    >>> pure_surface_tension("methane", [133.15, 200.0]).round(1)
    array([8.8, 0. ])
    """
    return np.vectorize(lambda t: look_up_surface_tension(name, t)[0], otypes=[float])(kelvin(T))


def look_up_surface_tension(name: str, T: float, formula: str = "") -> tuple[float, str]:
    """The value, and a phrase that says whose it is and where it came from. `formula` is a record's own."""
    liquid, recorded = identify(name), formula_mass(formula)
    if recorded and abs(liquid.MW / recorded - 1) > 0.001:
        raise ValueError(
            f"{name!r} is looked up as {liquid.common_name}, which is not the record's {formula}."
        )
    curve, source, Tc, (low, high) = _correlation(name)
    if Tc <= T:
        return 0.0, f"zero, above the critical temperature of {liquid.common_name}, {Tc:g} K"
    value = 1000 * float(curve(T))
    if value <= 0:
        raise ValueError(f"T = {T:g} K is too far outside the range of {source} for {name}.")
    stretched = "" if low <= T <= high else f", extrapolated from {low:g}–{high:g} K"
    return value, f"that of {liquid.common_name} in {source}{stretched}"


@cache
def _correlation(name: str) -> tuple[Curve, str, float, tuple[float, float]]:
    """σ(T) in N/m, its source, the critical temperature, and the range that it was fitted over."""
    liquid = identify(name)
    from chemicals import interface

    cas = liquid.CASs
    if cas in interface.sigma_data_Mulero_Cachadina.index:
        r = interface.sigma_data_Mulero_Cachadina.loc[cas]
        terms = r[["Tc", "sigma0", "n0", "sigma1", "n1", "sigma2", "n2"]].tolist()
        source = "the Mulero–Cachadiña table (chemicals)"
        return lambda T: interface.REFPROP_sigma(T, *terms), source, r.Tc, (r.Tmin, r.Tmax)
    if Tc := LONG_ALKANES_TC.get(liquid.common_name):
        rows = load("mulero2025_pure").query("fluid == @liquid.common_name")
        n, log_sigma0 = np.polyfit(np.log(1 - rows.T_K / Tc), np.log(rows.sigma_calc_mN_m / 1000), 1)
        source = "a power law through Table 3 of Mulero et al. (2025)"
        return lambda T: np.exp(log_sigma0) * (1 - T / Tc) ** n, source, Tc, (rows.T_K.min(), rows.T_K.max())
    if cas in interface.sigma_data_Somayajulu2.index:
        r = interface.sigma_data_Somayajulu2.loc[cas]
        source = "Somayajulu's table (chemicals)"
        return lambda T: interface.Somayajulu(T, r.Tc, r.A, r.B, r.C), source, r.Tc, (r.Tt, r.Tc)
    if cas in interface.sigma_data_VDI_PPDS_11.index:
        r = interface.sigma_data_VDI_PPDS_11.loc[cas]
        return (
            lambda T: r.A * (1 - T / r.Tc) ** np.polyval([r.E, r.D, r.C, r.B], T / r.Tc),
            "the VDI table (chemicals)",
            r.Tc,
            (r.Tm, r.Tc),
        )
    if cas in interface.sigma_data_Jasper_Lange.index:
        r = interface.sigma_data_Jasper_Lange.loc[cas]
        low, high = np.nan_to_num([r.Tmin, r.Tmax], nan=298.15)
        source = "Jasper's table (chemicals)"
        return lambda T: interface.Jasper(T, r.a, r.b), source, _critical_temperature(cas), (low, high)
    raise ValueError(f"The chemicals package has no surface tension for {name}.")


def _critical_temperature(cas: str) -> float:
    """In K; infinite if it is unknown."""
    need(ALL_CONSTANTS)
    from chemicals import critical

    return float(critical.Tc(cas) or np.inf)
