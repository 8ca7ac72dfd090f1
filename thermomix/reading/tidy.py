"""The tidy table, and gathering measurements into it."""

from collections import Counter, defaultdict
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from thermomix.data.isotherms import AMBIENT, pressure_level
from thermomix.data.liquids import UNNAMED, molar_masses_of
from thermomix.data.properties import PROPERTIES
from thermomix.models.composition import mole_fraction
from thermomix.reading.sources import MAX_ROWS, too_many_rows

MOST_NOTES = 60
MOST_LEFT_OUT = 20


class Point(NamedTuple):
    components: tuple[str, str]
    T: float
    fraction: float
    column: str
    value: float
    error: float | None = None
    p: float | None = None
    source: str = ""


class Table(pd.DataFrame):
    """A DataFrame that shows, above itself, how its file was understood. What is derived from it is plain."""

    def __repr__(self) -> str:
        return "\n".join([*self.attrs.get("notes", []), repr(self.dropna(axis=1, how="all"))])

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.attrs.get("notes", []))
        body = self.dropna(axis=1, how="all").to_html(max_rows=12, show_dimensions=True, border=0)
        return f"<div class='tex2jax_ignore mathjax_ignore'><ul>{notes}</ul>{body}</div>"


class Collector:
    """The measurements found so far, and what there is to say about them."""

    def __init__(self, name: str) -> None:
        self.citation = name
        self.points: list[Point] = []
        self.notes: list[str] = []
        self.left_out: list[str] = []
        self.molar_masses: dict[str, float] = {}

    def add(self, points: list[Point], basis: str, given: tuple[float, float] | None) -> None:
        """Take points whose fraction, on `basis`, is that of component 1."""
        by_system = defaultdict(list)
        for i, point in enumerate(points):
            by_system[point.components].append(i)
        for names, members in by_system.items():
            if given:
                if self.molar_masses and not set(names) <= set(self.molar_masses):
                    raise ValueError("molar_masses is one pair, but the file holds several systems.")
                self.molar_masses |= dict(zip(names, given, strict=True))
            if basis == "mole":
                continue
            masses, source = molar_masses_of(names, given)
            self.molar_masses |= dict(zip(names, masses, strict=True))
            self.notes.append(source)
            w1 = np.array([points[i].fraction for i in members])
            if basis == "volume":
                w1 = _mass_from_volume([points[i] for i in members])
                self.notes.append("Volume fractions were converted with the file's own pure densities.")
            for i, x1 in zip(members, mole_fraction(w1, *masses).tolist(), strict=True):
                points[i] = points[i]._replace(fraction=x1)
        self.points += points

    def table(self) -> Table:
        """Properties measured at one state share a row, and repeats get rows of their own."""
        if not self.points:
            raise ValueError(" ".join(["No measurement could be read.", *self._notes()[-3:]]))
        rows: dict[Any, dict[str, Any]] = {}
        repeats: Counter[Any] = Counter()
        for point in self.points:
            T, x1 = round(point.T, 9), round(point.fraction, 12)
            p = pressure_level(point.p)
            state = point.components, T, x1, p, point.source
            repeats[state, point.column] += 1
            row = rows.setdefault((state, repeats[state, point.column]), {})
            row.update(component1=point.components[0], component2=point.components[1], T_K=T, x1=x1)
            row[point.column] = float(f"{point.value:.12g}")
            if point.error is not None:
                row[f"u_{point.column}"] = float(f"{point.error:.12g}")
            if p is not None:
                row["p_kPa"] = p
            if point.source:
                row["source"] = point.source
        if len(rows) > MAX_ROWS:
            raise too_many_rows()
        frame = pd.DataFrame(list(rows.values()))
        fixed = ["component1", "component2", "T_K", "x1", *PROPERTIES]
        table = Table(frame.reindex(columns=[*fixed, *sorted(set(frame) - set(fixed))]))
        if "p_kPa" in table:
            self.notes.append(
                "Pressures that are not atmospheric are in p_kPa. They are fitted apart, except along a surface tension "
                "isotherm that has its own vapour pressure at each composition."
            )
        if any(point.p and not pressure_level(point.p) for point in self.points):
            self.notes.append(f"Pressures from {AMBIENT[0]} to {AMBIENT[1]} kPa all count as atmospheric.")
        if any(name.startswith("u_") for name in table):
            self.notes.append("The uncertainties are kept in the u_ columns. The fits do not use them.")
        systems = list(dict.fromkeys(point.components for point in self.points))
        named = (
            "; ".join(f"{a} (1) + {b} (2)" for a, b in systems[:10] if (a, b) != UNNAMED)
            or "two unnamed liquids"
        )
        self.notes.append(f"{len(table)} rows of {named}{' and more' if len(systems) > 10 else ''}.")
        table.attrs = {"notes": self._notes(), "citation": self.citation, "molar_masses": self.molar_masses}
        return table

    def _notes(self) -> list[str]:
        notes, left_out = list(dict.fromkeys(self.notes)), list(dict.fromkeys(self.left_out))
        if len(notes) > MOST_NOTES:
            notes[MOST_NOTES - 6 : -5] = [f"({len(notes) - MOST_NOTES + 1} more notes like these.)"]
        if left_out:
            more = f"; and {len(left_out) - MOST_LEFT_OUT} more" if len(left_out) > MOST_LEFT_OUT else ""
            notes.append(f"Left out: {'; '.join(left_out[:MOST_LEFT_OUT])}{more}.")
        return notes


def _mass_from_volume(points: list[Point]) -> Any:
    pure = {
        (p.T, p.fraction): p.value for p in points if p.column == "density_g_cm3" and p.fraction in (0, 1)
    }
    try:
        masses = np.array([(p.fraction * pure[p.T, 1], (1 - p.fraction) * pure[p.T, 0]) for p in points])
    except KeyError:
        raise ValueError(
            "Volume fractions can be converted only if the file has both pure densities at each temperature. "
            "Add them, or give mass or mole fractions."
        ) from None
    return masses[:, 0] / masses.sum(axis=1)


def as_csv(table: pd.DataFrame) -> str:
    """CSV in which no name can be taken for a formula by a spreadsheet."""
    guarded = table.map(
        lambda cell: f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell
    )
    return str(guarded.to_csv(index=False, lineterminator="\n"))
