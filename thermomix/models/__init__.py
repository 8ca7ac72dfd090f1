"""The equations: NumPy in, NumPy out."""

from thermomix.models.composition import mass_fraction, mole_fraction, volume_fraction
from thermomix.models.mixing import jouyban_acree, linear_mixing, logarithmic_mixing
from thermomix.models.volume import excess_molar_volume, molar_volume

__all__ = [
    "excess_molar_volume",
    "jouyban_acree",
    "linear_mixing",
    "logarithmic_mixing",
    "mass_fraction",
    "molar_volume",
    "mole_fraction",
    "volume_fraction",
]
