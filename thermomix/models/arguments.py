"""Checks on arguments. Each error names the argument, the value and the likely slip."""

from collections.abc import Iterable
from difflib import get_close_matches

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.floating]

LOWEST_KELVIN = 70.0  # nitrogen still boils above this; a laboratory's °C mostly lie below


def refuse(name: str, values: FloatArray, bad: NDArray[np.bool_], why: str) -> None:
    """Raise for the first of `values` that is marked `bad`, if any is."""
    if bad.any():
        where = f"[{np.flatnonzero(bad)[0]}]" if values.ndim == 1 else ""
        raise ValueError(f"{name}{where} = {values[bad].flat[0]:g}: {why}")


def finite(name: str, value: ArrayLike) -> FloatArray:
    try:
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(float), np.nan)
        values = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} = {value!r:.60}: expected a number or an array of numbers.") from None
    refuse(name, values, ~np.isfinite(values), "not a finite number. Is a value missing? Leave it out.")
    return values


def positive(name: str, value: ArrayLike) -> FloatArray:
    values = finite(name, value)
    refuse(name, values, values <= 0, "must be above zero.")
    return values


def non_negative(name: str, value: ArrayLike) -> FloatArray:
    values = finite(name, value)
    refuse(name, values, values < 0, "cannot be negative.")
    return values


def binary_fractions(value: ArrayLike, name: str = "x1") -> tuple[FloatArray, FloatArray]:
    """The fraction and its complement. Rounding error at either end is forgiven."""
    values = finite(name, value)
    refuse(name, values, values > 1 + 1e-12, "a fraction lies between 0 and 1. Is that a percentage?")
    refuse(name, values, values < -1e-12, "a fraction lies between 0 and 1.")
    values = np.clip(values, 0.0, 1.0)
    return values, 1.0 - values


def kelvin(value: ArrayLike, name: str = "T") -> FloatArray:
    values = finite(name, value)
    refuse(name, values, values < LOWEST_KELVIN, "is that °C? Temperatures are in K: add 273.15.")
    return values


def density(name: str, value: ArrayLike) -> FloatArray:
    values = positive(name, value)
    refuse(name, values, values > 25, "is that kg/m³? Densities are in g/cm³: divide by 1000.")
    return values


def molar_mass(name: str, value: ArrayLike) -> FloatArray:
    values = positive(name, value)
    refuse(name, values, values < 1, "is that kg/mol? Molar masses are in g/mol: multiply by 1000.")
    return values


def single(name: str, values: FloatArray) -> float:
    if values.size != 1:
        raise ValueError(f"{name} has {values.size} values: expected one number.")
    return float(values.item())


def pair_of_masses(value: ArrayLike | None) -> tuple[float, float] | None:
    if value is None:
        return None
    masses = molar_mass("molar_masses", value)
    if masses.shape != (2,):
        raise ValueError(f"molar_masses = {value!r:.60}: expected two numbers, in g/mol.")
    return float(masses[0]), float(masses[1])


def coefficient_list(name: str, value: ArrayLike) -> FloatArray:
    values = np.atleast_1d(finite(name, value))
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"{name} = {value!r:.60}: expected a flat list of one or more coefficients.")
    return values


def same_length(**columns: FloatArray) -> None:
    """Require flat, non-empty arrays with one entry per measurement."""
    for name, values in columns.items():
        if values.ndim != 1 or values.size == 0:
            raise ValueError(f"{name} has shape {values.shape}: expected a list with one value per point.")
    if len({values.size for values in columns.values()}) > 1:
        sizes = ", ".join(f"{name} has {values.size}" for name, values in columns.items())
        raise ValueError(f"Each point needs one of each value, but {sizes}.")


def one_of(name: str, value: object, options: Iterable[str]) -> str:
    """The option that `value` names, in any letter case."""
    known = {option.casefold(): option for option in options}
    wanted = str(value).casefold()
    if wanted in known:
        return known[wanted]
    near = get_close_matches(wanted, known, n=1)
    guess = f" Did you mean {known[near[0]]!r}?" if near else ""
    raise ValueError(f"{name} = {value!r}: choose from {', '.join(known.values())}.{guess}")
