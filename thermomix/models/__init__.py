"""The equations: NumPy in, NumPy out."""

from thermomix.models.composition import mass_fraction, mole_fraction, volume_fraction
from thermomix.models.correlations import surface_tension
from thermomix.models.mixing import (
    jouyban_acree,
    linear_mixing,
    logarithmic_mixing,
    partial_excess,
    redlich_kister,
)
from thermomix.models.parachors import macleod_sugden, parachor, parachor_by_mass
from thermomix.models.volume import excess_molar_volume, molar_volume

__all__ = [
    "excess_molar_volume",
    "jouyban_acree",
    "linear_mixing",
    "logarithmic_mixing",
    "macleod_sugden",
    "mass_fraction",
    "molar_volume",
    "mole_fraction",
    "parachor",
    "parachor_by_mass",
    "partial_excess",
    "redlich_kister",
    "surface_tension",
    "volume_fraction",
]
