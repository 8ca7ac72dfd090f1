"""Pure liquids by name, from the `chemicals` package, which loads on first use."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from thermomix.data.catalogue import load
from thermomix.models.arguments import FloatArray, kelvin

Curve = Callable[[float], float]

PLAIN_ABBREVIATIONS = ("DMSO", "DMF", "THF", "MTBE", "WATER")
UNNAMED = ("liquid 1", "liquid 2")


@cache
def identify(name: str) -> Any:
    """The entry of `chemicals` for a name, CAS number or InChI: its CASs, MW and common_name."""
    from chemicals.identifiers import search_chemical

    if not isinstance(name, str) or not name.strip() or name in UNNAMED:
        raise ValueError("A component has no name, so it cannot be looked up.")
    if (
        re.fullmatch(r"[A-Z]{2,5}[ -]?K?\d{2,}|[A-Z]{2,5}", name.strip())
        and name.strip() not in PLAIN_ABBREVIATIONS
    ):
        raise ValueError(f"{name!r} is an abbreviation or a polymer grade, which a look-up could mistake.")
    try:
        return search_chemical(name.strip())
    except (ValueError, LookupError):
        raise ValueError(f"The chemicals package knows no liquid called {name!r}.") from None


def molar_masses_of(
    names: tuple[str, str], given: tuple[float, float] | None, formulas: Mapping[str, str] | None = None
) -> tuple[tuple[float, float], str]:
    """The molar masses in g/mol, and a sentence that says where they came from."""
    from chemicals.elements import molecular_weight, nested_formula_parser

    def look_up(name: str) -> tuple[float, str]:
        formula = (formulas or {}).get(name, "")
        if re.fullmatch(r"(?:[A-Z][a-z]?\d{0,4}){1,20}", formula):
            with suppress(ValueError):
                return molecular_weight(nested_formula_parser(formula)), f"the record's formula {formula}"
        liquid = identify(name)
        return float(liquid.MW), f"the chemicals package ({liquid.common_name}, {liquid.formula})"

    try:
        found = [(value, "you") for value in given] if given else [look_up(name) for name in names]
    except ValueError as error:
        raise ValueError(
            f"Molar masses are needed. {error} Give components=(NAME1, NAME2) (--components) "
            "or molar_masses=(M1, M2) (--molar-masses)."
        ) from None
    parts = (
        f"{name} {mass:.6g} g/mol, from {source}" for name, (mass, source) in zip(names, found, strict=True)
    )
    return (found[0][0], found[1][0]), f"Molar masses: {'; '.join(parts)}."


def pure_surface_tension(name: str, T: ArrayLike) -> FloatArray:
    """σ of a pure liquid in mN/m, and 0 above its critical temperature.

    The first that has the liquid is used: the tables of Mulero and Cachadiña in `chemicals`; for the alkanes
    C16, C20, C22 and C24, σ₀(1 − T/Tc)ⁿ fitted to Table 3 of Mulero et al. (2025); then the tables of
    Somayajulu, the VDI and Jasper in `chemicals`. None is the 2021 correlation that the 2025 paper uses.

    >>> pure_surface_tension("methane", [133.15, 200.0]).round(1)
    array([8.8, 0. ])
    """
    return np.vectorize(lambda t: look_up_surface_tension(name, t)[0], otypes=[float])(kelvin(T))


def look_up_surface_tension(name: str, T: float) -> tuple[float, str]:
    """The value, and a phrase that says where it came from."""
    curve, source, Tc, (low, high) = _correlation(name)
    if Tc <= T:
        return 0.0, f"zero, above the critical temperature of {Tc:g} K"
    value = 1000 * float(curve(T))
    if value <= 0:
        raise ValueError(f"T = {T:g} K is too far outside the range of {source} for {name}.")
    return value, source + ("" if low <= T <= high else f", extrapolated from {low:g}–{high:g} K")


@cache
def _correlation(name: str) -> tuple[Curve, str, float, tuple[float, float]]:
    """σ(T) in N/m, its source, the critical temperature, and the range that it was fitted over."""
    from chemicals import critical, interface

    liquid = identify(name)
    cas = liquid.CASs
    if cas in interface.sigma_data_Mulero_Cachadina.index:
        r = interface.sigma_data_Mulero_Cachadina.loc[cas]
        terms = r[["Tc", "sigma0", "n0", "sigma1", "n1", "sigma2", "n2"]].tolist()
        source = "the Mulero–Cachadiña table in chemicals"
        return lambda T: interface.REFPROP_sigma(T, *terms), source, r.Tc, (r.Tmin, r.Tmax)
    rows = load("mulero2025_pure").query("fluid == @liquid.common_name")
    if rows.T_K.nunique() > 1:
        Tc = critical.Tc(cas)
        n, log_sigma0 = np.polyfit(np.log(1 - rows.T_K / Tc), np.log(rows.sigma_calc_mN_m / 1000), 1)
        source = "a power law through Table 3 of Mulero et al. (2025)"
        return lambda T: np.exp(log_sigma0) * (1 - T / Tc) ** n, source, Tc, (rows.T_K.min(), rows.T_K.max())
    if cas in interface.sigma_data_Somayajulu2.index:
        r = interface.sigma_data_Somayajulu2.loc[cas]
        source = "Somayajulu's table in chemicals"
        return lambda T: interface.Somayajulu(T, r.Tc, r.A, r.B, r.C), source, r.Tc, (r.Tt, r.Tc)
    if cas in interface.sigma_data_VDI_PPDS_11.index:
        r = interface.sigma_data_VDI_PPDS_11.loc[cas]
        return (
            lambda T: r.A * (1 - T / r.Tc) ** np.polyval([r.E, r.D, r.C, r.B], T / r.Tc),
            "the VDI table in chemicals",
            r.Tc,
            (r.Tm, r.Tc),
        )
    if cas in interface.sigma_data_Jasper_Lange.index:
        r = interface.sigma_data_Jasper_Lange.loc[cas]
        low, high = np.nan_to_num([r.Tmin, r.Tmax], nan=298.15)
        source = "Jasper's table in chemicals"
        return lambda T: interface.Jasper(T, r.a, r.b), source, critical.Tc(cas) or np.inf, (low, high)
    raise ValueError(f"The chemicals package has no surface tension for {name}.")
