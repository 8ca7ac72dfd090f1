"""Splitting a tidy table into isotherms."""

from typing import Any

import numpy as np
import pandas as pd

from thermomix.data.properties import PROPERTIES
from thermomix.models.arguments import FloatArray, kelvin

AMBIENT = (95, 105)  # kPa
GAP, SPAN = 0.5, 1.0  # K: the most that a drifting isotherm may jump between points, and wander in all


def settle_temperatures(T: FloatArray, x1: FloatArray) -> FloatArray:
    """Replace temperatures that drift about one set point by their mean, to 0.01 K.

    Two close temperatures that each have three compositions or more were meant to differ, and stay apart.
    """
    if T.size == 0:
        return T
    values, which = np.unique(T, return_inverse=True)
    cluster = np.concatenate([[0], np.cumsum(np.diff(values) > GAP)])
    compositions = pd.Series(x1).groupby(which).nunique().to_numpy()
    full = np.bincount(cluster, weights=compositions >= 3)[cluster[which]]
    groups = pd.Series(T).groupby(cluster[which])
    span = (groups.transform("max") - groups.transform("min")).to_numpy()
    return np.where((span > 0) & (span <= SPAN) & (full < 2), groups.transform("mean").round(2), T)


def isotherms(table: pd.DataFrame, column: str) -> list[tuple[dict[str, Any], pd.DataFrame]]:
    """The rows that have T_K, x1 and `column`, by source, system and temperature, each with those keys."""
    needed = ["component1", "component2", "T_K", "x1", column]
    missing = [name for name in needed if name not in getattr(table, "columns", [])]
    if missing:
        raise ValueError(f"table lacks the column {', '.join(missing)}. It needs {', '.join(needed)}.")
    table = table.dropna(subset=["T_K", "x1", column])
    table = table.assign(
        source=[text if pd.notna(text) else "" for text in table.get("source", [""] * len(table))]
    )
    keys = ["source", "component1", "component2"]
    found = []
    for names, system in table.groupby(keys, sort=False, dropna=False):
        settled = settle_temperatures(kelvin(system.T_K, "T_K"), system.x1.to_numpy())
        for T, rows in system.groupby(settled):
            key = dict(zip(keys, names, strict=True)) | {"T_K": float(T)}
            found += [(key | pressure, part) for pressure, part in _by_pressure(rows, column)]
    return found


def pressure_level(p: float | None) -> float | None:
    """None for an atmospheric or unstated pressure."""
    return None if p is None or np.isnan(p) or AMBIENT[0] <= p <= AMBIENT[1] else p


def _by_pressure(rows: pd.DataFrame, column: str) -> list[tuple[dict[str, float], pd.DataFrame]]:
    if "p_kPa" not in rows or column not in PROPERTIES:  # beside an activity, p is the solution's own
        return [({}, rows)]
    levels = rows.p_kPa.map(lambda p: pressure_level(p) or 0.0)
    # A mixture under its own vapour has a pressure for each composition, and is still one isotherm.
    if column == "sigma_mN_m" and levels.groupby(rows.x1).nunique().gt(1).mean() <= 0.25:
        return [({}, rows)]
    return [({"p_kPa": float(p)} if p else {}, part) for p, part in rows.groupby(levels)]
