"""Properties of binary liquid mixtures and polymer solutions: the package behind the workbook.

Units are K, mN/m, g/cm³, mPa·s, g/mol, cm³/mol, kPa, J/mol and m²/mol throughout.
Figures live in `thermomix.views` and problem sets in `thermomix.practice`; neither loads until imported.
"""

from thermomix import models
from thermomix.analysis import analyse
from thermomix.analysis.tables import write_tables
from thermomix.data.catalogue import datasets, load
from thermomix.data.liquids import pure_surface_tension
from thermomix.fitting.activity import fit_activity
from thermomix.fitting.errors import deviations
from thermomix.fitting.jouyban import fit_jouyban_acree
from thermomix.fitting.pooled import study
from thermomix.fitting.redlich_kister import compare_terms, fit_redlich_kister
from thermomix.fitting.surface import compare, fit
from thermomix.fitting.surface_energy import fit_surface_energy
from thermomix.reading import read

__all__ = [
    "analyse",
    "compare",
    "compare_terms",
    "datasets",
    "deviations",
    "fit",
    "fit_activity",
    "fit_jouyban_acree",
    "fit_redlich_kister",
    "fit_surface_energy",
    "load",
    "models",
    "pure_surface_tension",
    "read",
    "study",
    "write_tables",
]
