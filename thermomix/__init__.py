"""Properties of binary liquid mixtures and polymer solutions: the package behind the workbook.

Units are K, mN/m, g/cm³, mPa·s, g/mol, cm³/mol, kPa, J/mol and m²/mol throughout.
Figures live in `thermomix.views` and problem sets in `thermomix.practice`; neither loads until imported.
"""

from thermomix import models
from thermomix.data.catalogue import datasets, load
from thermomix.fitting.errors import deviations
from thermomix.fitting.jouyban import fit_jouyban_acree

__all__ = ["datasets", "deviations", "fit_jouyban_acree", "load", "models"]
