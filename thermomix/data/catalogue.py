"""The papers' tables, as printed, with their credit."""

from importlib.resources import files
from typing import NamedTuple

import pandas as pd

from thermomix.models.arguments import one_of

KHATTAB = "I. S. Khattab, F. Bandarkar, M. A. A. Fakhree, A. Jouyban, Korean J. Chem. Eng. 29, 812 (2012)"


class Entry(NamedTuple):
    file: str
    description: str
    citation: str


CATALOGUE = {
    "khattab2012": Entry(
        "khattab2012_table1",
        "Water (1) + ethanol (2), 293 to 323 K: density, viscosity, surface tension, molar volume (Table 1)",
        KHATTAB,
    ),
    "khattab2012_coefficients": Entry(
        "khattab2012_coefficients",
        "Printed Jouyban–Acree coefficients, R² and deviations (eqs. 5 to 8 and the text)",
        KHATTAB,
    ),
}


def datasets() -> pd.DataFrame:
    """Every table that `load` knows, by name, with its description and citation."""
    table = pd.DataFrame(list(CATALOGUE.values()), index=pd.Index(list(CATALOGUE), name="name"))
    return table.drop(columns="file")


def load(name: str) -> pd.DataFrame:
    """A fresh copy of a published table, misprints included. `table.attrs["citation"]` credits it.

    >>> load("khattab2012").shape[0]
    77
    """
    name = one_of("name", name, CATALOGUE)
    entry = CATALOGUE[name]
    with (files("thermomix.data") / "tables" / f"{entry.file}.csv").open(encoding="utf-8") as stream:
        table = pd.read_csv(stream)
    if name == "khattab2012":  # the paper tabulates ethanol's fraction, but its component 1 is water
        table.insert(0, "component1", "water")
        table.insert(1, "component2", "ethanol")
        table.insert(3, "x1", (1 - table["x_ethanol"]).round(3))
    table.attrs["citation"] = entry.citation
    return table
