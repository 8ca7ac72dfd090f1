"""The binary liquid densities, viscosities and surface tensions of a ThermoML record."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from thermomix.data.isotherms import GAP, pressure_level, settle_temperatures
from thermomix.data.liquids import molar_masses_of
from thermomix.models.arguments import LOWEST_KELVIN
from thermomix.reading.options import Options
from thermomix.reading.tidy import Collector, Point

PROPERTIES = {
    "Mass density, kg/m3": ("density_g_cm3", 1e-3),
    "Viscosity, Pa*s": ("viscosity_mPa_s", 1e3),
    "Surface tension liquid-gas, N/m": ("sigma_mN_m", 1e3),
}
MOLALITY = "Molality, mol/kg"
BY_AMOUNT = ("Mole fraction", "Amount ratio of solute to solvent")
BY_MASS = ("Mass fraction", "Mass ratio of solute to solvent", MOLALITY)
COMPOUND_NUMBERS = ("nOrgNum", "nCompIndex", "nCASRNum")
SAME_T = 0.06  # K: 298.15 and its rounding to 298.2


class Unusable(Exception):
    """Why a block is left out."""


class Quantity(NamedTuple):
    """A variable, a constraint or a property of a block."""

    name: str
    compound: str
    phase: str
    key: tuple[str, str]
    fixed: str | None = None


def parse(text: str | bytes) -> Element:
    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise ValueError(
            "The XML declares entities, which are refused. No ThermoML record has any."
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise ValueError(f"This is no ThermoML record: it is not well-formed XML ({error}).") from None
    if root.tag.rpartition("}")[2] != "DataReport":
        raise ValueError(f"This is no ThermoML record: it starts with <{root.tag[-40:]}>, not <DataReport>.")
    return root


def collect(text: str, options: Options, found: Collector) -> None:
    record = Record(parse(text), options, found)
    pure: dict[tuple[str, str], list[Point]] = defaultdict(list)
    mixtures: dict[tuple[tuple[str, str], str], list[Point]] = defaultdict(list)
    unusable: Counter[str] = Counter()
    for block in record.root.findall("{*}PureOrMixtureData"):
        members = [_compound(element) for element in block.findall("{*}Component")]
        for element in block.findall("{*}Property"):
            name = _text(element, "ePropName")
            try:
                for point in list(record.points(block, members, element)):
                    if len(members) == 1:
                        pure[point.components[0], point.column].append(point)
                    else:
                        mixtures[point.components, point.column].append(point)
            except Unusable as reason:
                system = " + ".join(record.names.get(member, "?") for member in members)
                unusable[f"{name} of {system}: {reason}" if name in PROPERTIES else f"{name}: {reason}"] += 1
    for (names, column), points in mixtures.items():
        ends = {1.0: pure[names[0], column], 0.0: pure[names[1], column]}
        found.points += _isotherms(points, ends, found.notes)
    found.notes += [f"Not used ({count} block{'s' * (count > 1)}): {why}." for why, count in unusable.items()]
    found.citation = record.citation() or found.citation
    if not found.points:
        raise ValueError(
            " ".join(
                [
                    "The record has no usable binary liquid density, viscosity or surface tension.",
                    *found.notes[:12],
                ]
            )
        )
    found.notes.insert(0, f"ThermoML record: {found.citation}")


def _text(element: Element, tag: str) -> str:
    text = " ".join((element.findtext(f".//{{*}}{tag}") or "").split())
    return "".join(filter(str.isprintable, text))


def _compound(element: Element) -> str:
    """Records refer to a compound by one of three numbers."""
    return next((f"{tag}{n}" for tag in COMPOUND_NUMBERS if (n := _text(element, tag))), "")


def _number(text: str | None, what: str) -> float:
    try:
        value = float(text or "")
    except ValueError:
        value = math.nan
    if not abs(value) < 1e30:
        raise Unusable(f"a value of {what} is missing or is no number")
    return value


def _quantities(block: Element) -> Iterator[Quantity]:
    for tag, kind, phase in [
        ("Variable", "Var", "eVarPhase"),
        ("Constraint", "Constraint", "eConstraintPhase"),
    ]:
        for element in block.findall(f"{{*}}{tag}"):
            name = next(("".join(t.itertext()).strip() for t in element.iterfind(f".//{{*}}{tag}Type")), "")
            identity = element.find(f"{{*}}{tag}ID")
            fixed = _text(element, "nConstraintValue") if tag == "Constraint" else None
            compound = "" if identity is None else _compound(identity)
            yield Quantity(name, compound, _text(element, phase), (kind, _text(element, "nVarNumber")), fixed)
    # A composition or a pressure may have been measured alongside.
    for element in block.findall("{*}Property"):
        key = "Prop", _text(element, "nPropNumber")
        yield Quantity(_text(element, "ePropName"), _compound(element), _text(element, "ePropPhase"), key)


class Record:
    def __init__(self, root: Element, options: Options, found: Collector) -> None:
        self.root, self.options, self.found = root, options, found
        self.names: dict[str, str] = {}
        self.formulas: dict[str, str] = {}
        self.order: dict[frozenset[str], tuple[str, str]] = {}
        for compound in root.findall("{*}Compound"):
            name = _text(compound, "sCommonName") or _text(compound, "sIUPACName") or _compound(compound)
            self.formulas[name] = _text(compound, "sFormulaMolec")
            for tag in COMPOUND_NUMBERS:
                if number := _text(compound, tag):
                    self.names[tag + number] = name

    def citation(self) -> str:
        source = self.root.find("{*}Citation")
        if source is None:
            return ""
        authors = "; ".join(
            "".join(filter(str.isprintable, (a.text or "").partition("[")[0])).strip()
            for a in source.findall("{*}sAuthor")
        )
        doi = _text(source, "sDOI")
        parts = [
            authors,
            *(_text(source, tag) for tag in ("sTitle", "sPubName", "sVol", "sPage", "yrPubYr")),
            doi and f"doi:{doi}",
        ]
        return ", ".join(filter(None, parts))

    def points(self, block: Element, members: list[str], measured: Element) -> Iterator[Point]:
        if _text(measured, "ePropName") not in PROPERTIES:
            raise Unusable("not a density, viscosity or surface tension")
        column, factor = PROPERTIES[_text(measured, "ePropName")]
        if len(members) not in (1, 2) or len({self.names.get(member) for member in members} - {None}) != len(
            members
        ):
            raise Unusable("it is not a mixture of two known components")
        if (phase := _text(measured, "ePropPhase")) not in ("Liquid", ""):
            raise Unusable(f"its phase is {phase!r}, not one liquid")
        if not (_text(measured, "ePresentation") or "Direct").startswith("Direct"):
            raise Unusable("its values are ratios or differences")
        quantities = list(_quantities(block))
        T = next((q for q in quantities if q.name == "Temperature, K"), None)
        p = next((q for q in quantities if q.name == "Pressure, kPa"), None)
        if T is None:
            raise Unusable("it has no temperature")
        composition = self._composition(quantities, members) if len(members) == 2 else None
        own = "Prop", _text(measured, "nPropNumber")
        for values in block.findall("{*}NumValues"):
            row = {
                ("Var", _text(v, "nVarNumber")): _text(v, "nVarValue")
                for v in values.findall("{*}VariableValue")
            }
            row |= {
                ("Prop", _text(v, "nPropNumber")): _text(v, "nPropValue")
                for v in values.findall("{*}PropertyValue")
            }
            if not row.get(own):
                self.found.left_out.append(
                    f"a point of {column} (it has a limit or nothing in place of a value)"
                )
                continue
            value, kelvin = (
                factor * _number(row[own], column),
                _number(T.fixed or row.get(T.key), "temperature"),
            )
            if value < 0 or kelvin < LOWEST_KELVIN:
                raise Unusable(f"it has a negative value, or a temperature below {LOWEST_KELVIN:g} K")
            pressure = _number(p.fixed or row.get(p.key), "pressure") if p else None
            names, x1 = (self.names[members[0]], ""), 1.0
            if composition:
                names, x1 = self._mole_fraction(
                    composition,
                    members,
                    _number(composition.fixed or row.get(composition.key), "composition"),
                )
            yield Point(names, kelvin, x1, column, value, None, pressure)

    def _composition(self, quantities: list[Quantity], members: list[str]) -> Quantity:
        offered = [
            q
            for q in quantities
            if q.compound in members and q.phase in ("Liquid", "") and q.name not in PROPERTIES
        ]
        for name in (*BY_AMOUNT, *BY_MASS):
            for quantity in offered:
                if quantity.name == name:
                    self.found.notes.append(
                        f"Composition given as {name.lower()} of {self.names[quantity.compound]}."
                    )
                    return quantity
        if offered:
            raise Unusable(
                f"its composition is given as {offered[0].name.lower()}, which masses alone cannot convert"
            )
        raise Unusable("it does not give the liquid's composition")

    def _mole_fraction(
        self, given: Quantity, members: list[str], value: float
    ) -> tuple[tuple[str, str], float]:
        """Component 1 is the one whose composition the system's first block gives."""
        solute, solvent = self.names[given.compound], self.names[members[members[0] == given.compound]]
        names = self.order.setdefault(frozenset((solute, solvent)), (solute, solvent))
        if value < 0 or (given.name.endswith("fraction") and value > 1):
            raise Unusable(f"a composition of {value:g} is impossible")
        ours, rest = value, 1 - value if given.name.endswith("fraction") else 1.0
        if given.name in BY_MASS:
            M = self._molar_masses(names)
            ours, rest = (
                (value, 1000 / M[solvent])
                if given.name == MOLALITY
                else (ours / M[solute], rest / M[solvent])
            )
        return names, (ours if names[0] == solute else rest) / (ours + rest)

    def _molar_masses(self, names: tuple[str, str]) -> dict[str, float]:
        known = self.found.molar_masses
        if not set(names) <= set(known):
            if self.options.molar_masses and known:
                raise ValueError("molar_masses is one pair, but the record holds several systems.")
            try:
                masses, source = molar_masses_of(names, self.options.molar_masses, self.formulas)
            except ValueError as error:
                raise Unusable(str(error).rstrip(".")) from None
            known |= dict(zip(names, masses, strict=True))
            self.found.notes.append(source)
        return known


def _isotherms(points: list[Point], ends: dict[float, list[Point]], notes: list[str]) -> Iterator[Point]:
    """The mixtures of one system and property, by temperature, each group with the record's pure liquids."""
    settled = settle_temperatures(np.array([p.T for p in points]), np.array([p.fraction for p in points]))
    groups = defaultdict(list)
    for T, point in zip(settled.tolist(), points, strict=True):
        # Along a surface tension isotherm the pressure is the mixture's own, so it does not define the group.
        groups[T, None if point.column == "sigma_mN_m" else pressure_level(point.p)].append(point)
    nearby: dict[tuple[float, int], list[Point]] = defaultdict(list)
    for end, candidates in ends.items():
        for point in candidates:
            nearby[end, round(point.T)].append(point)
    for (T, level), members in groups.items():
        low, high = min(p.T for p in members), max(p.T for p in members)
        reach = GAP if high > low else SAME_T
        for end in sorted(ends.keys() - {p.fraction for p in members}):
            close = [
                p
                for step in (-2, -1, 0, 1, 2)
                for p in nearby[end, round(T) + step]
                if low - reach <= p.T <= high + reach
            ]
            close = [p for p in close if p.column == "sigma_mN_m" or pressure_level(p.p) == level]
            nearest = min((abs(p.T - T) for p in close), default=0)
            members += [
                p._replace(components=members[0].components, fraction=end)
                for p in close
                if abs(p.T - T) == nearest
            ]
            if close:
                notes.append("The end points come from the record's own blocks for the pure liquids.")
        if high > low:
            T = round(float(np.mean([p.T for p in members])), 2)
            notes.append(f"Temperatures from {low:g} to {high:g} K were grouped as {T:g} K.")
        yield from (p._replace(T=T) for p in sorted(members, key=lambda p: p.fraction))
