"""Points of any dimension, converted to mole fractions, densities and dynamic viscosities."""

from collections import Counter, defaultdict
from collections.abc import Callable
from statistics import fmean
from typing import Any, NamedTuple

from thermomix.data.isotherms import pressure_level
from thermomix.data.names import is_polymer
from thermomix.reading.units import QUANTITIES, STANDS_FOR

System = tuple[str, str]
MolarMass = Callable[[System, int], float]

FRACTIONS = ("mole", "mass", "volume")
BY_DENSITY = ("molarity", "mass concentration")


class Point(NamedTuple):
    components: System
    T: float
    amount: float
    """A fraction, a ratio, or a concentration in mol, g and mL, as `basis` says."""
    column: str
    value: float
    error: float | None = None
    p: float | None = None
    source: str = ""
    basis: str = "mole"
    of: int = 0
    """The index of the component whose amount it is."""
    w1: float | None = None
    """Kept for a polymer solution, which may have no mole fraction."""


class Missing(ValueError):
    """The file lacks what a conversion needs."""


def convert(
    points: list[Point], molar_mass: MolarMass, masses_given: bool, lenient: bool
) -> tuple[list[Point], list[str], Counter[str]]:
    """The converted points, notes on how, and the reasons for those that could not be converted."""
    failures: Counter[str] = Counter()
    if all(p.basis == "mole" and not p.of and p.column not in STANDS_FOR for p in points):
        return points, [], failures

    def each(step: Callable[[Point], Point], points: list[Point], caught: type[ValueError]) -> list[Point]:
        done = []
        for point in points:
            try:
                done.append(step(point))
            except caught as error:
                failures[str(error)] += 1
        return done

    direct = {(_state(p), p.column) for p in points} if any(p.column in STANDS_FOR for p in points) else set()
    points = [
        p for p in points if p.column not in STANDS_FOR or (_state(p), STANDS_FOR[p.column]) not in direct
    ]
    used = dict.fromkeys(what for p in points for what in (p.basis, p.column))
    points = [_inverted(p, 1.0, _INVERSES[p.column]) if p.column in _INVERSES else p for p in points]
    known = _densities(points) if {"volume", "volume ratio", *BY_DENSITY} & used.keys() else {}
    points = each(
        lambda p: _composed(p, known, molar_mass, masses_given), points, ValueError if lenient else Missing
    )
    if {"molar_volume", "molar_density"} & used.keys():
        points = each(lambda p: _from_molar_volume(p, molar_mass), points, ValueError)
    if "kinematic" in used:
        known = _densities(points)
        points = each(lambda p: _dynamic(p, known), points, Missing)
    notes = [_HOW[what] for what in used if what in _HOW and not failures]
    if any(p.basis != "mole" for p in points):
        notes.append("No molar mass is known for the polymer, so the composition is the mass fraction w1.")
    return points, notes, failures


_INVERSES = {"specific_volume": "density_g_cm3", "molar_density": "molar_volume"}
_HOW = {
    "volume": "Volume fractions were converted with the file's own pure densities.",
    "volume ratio": "Volume ratios were converted with the file's own pure densities.",
    **dict.fromkeys(
        BY_DENSITY, "Concentrations were converted with each solution's density at its temperature."
    ),
    "kinematic": "Kinematic viscosities were multiplied by the file's own densities.",
    **{
        kind: f"Densities were computed from the {QUANTITIES[kind].name}."
        for kind in ("specific_volume", "molar_volume", "molar_density")
    },
}


def _conditions(point: Point) -> tuple[Any, ...]:
    return round(point.T + 0.001, 1), pressure_level(point.p), point.source  # 298.15 K is also written 298.2


def _state(point: Point) -> tuple[Any, ...]:
    """A pure liquid is the same state in whichever system it is listed."""
    if point.amount == 0 or (point.amount == 1 and point.basis in FRACTIONS):
        return point.components[point.of if point.amount else 1 - point.of], *_conditions(point)
    return point.components, point.basis, point.of, round(point.amount, 9), *_conditions(point)


def _densities(points: list[Point]) -> dict[Any, float]:
    found = defaultdict(list)
    for point in points:
        if point.column == "density_g_cm3":
            found[_state(point)].append(point.value)
    return {state: fmean(values) for state, values in found.items()}


def _portions(point: Point, densities: dict[Any, float], M: MolarMass) -> list[tuple[float, str]]:
    """How much there is of the component that the amount is of, and of the other, each in "mol" or "g"."""
    amount, basis, names = point.amount, point.basis, point.components
    if basis == "molality":
        return [(amount, "mol"), (1.0, "g")]
    if basis.split()[-1] in (*FRACTIONS, "ratio"):
        parts = [amount, 1 - amount if basis in FRACTIONS else 1.0]
        if not basis.startswith("volume") or 0 in parts:
            return [(part, "mol" if basis.startswith("mole") else "g") for part in parts]
        pure = [densities.get((names[i], *_conditions(point))) for i in (point.of, 1 - point.of)]
        if not (pure[0] and pure[1]):
            raise Missing(
                "Volumes and volume fractions can be converted only if the file has both pure densities at each "
                "temperature. Add them, or give mass or mole fractions."
            )
        return [(parts[0] * pure[0], "g"), (parts[1] * pure[1], "g")]
    whole = densities.get(_state(point)) if basis in BY_DENSITY else 1.0
    if not whole:
        raise Missing(
            f"A {basis} can be converted only with the density of that solution, which the file lacks. "
            "Add a column of densities, or give molalities or fractions."
        )
    solute = amount if basis == "mass concentration" else amount * M(names, point.of)
    if solute > 1.005 * whole:
        raise ValueError(f"A {basis} of {names[point.of]} weighs more than its solution. Is its unit right?")
    return [(solute, "g"), (whole - solute if solute < 0.999 * whole else 0.0, "g")]  # pure, but for rounding


def _composed(point: Point, densities: dict[Any, float], M: MolarMass, masses_given: bool) -> Point:
    if point.basis == "mole":
        return point._replace(amount=1 - point.amount, of=0) if point.of else point
    portions = _portions(point, densities, M)[:: -1 if point.of else 1]
    (first, unit1), (second, unit2), names = *portions, point.components
    if unit1 == unit2 == "g" and any(map(is_polymer, names)):
        point = point._replace(w1=first / (first + second))
        if not masses_given:
            return point._replace(amount=first / (first + second), basis="mass", of=0)
    n1, n2 = (part / M(names, i) if unit == "g" else part for i, (part, unit) in enumerate(portions))
    return point._replace(amount=n1 / (n1 + n2), basis="mole", of=0)


def _inverted(point: Point, mass: float, column: str = "density_g_cm3") -> Point:
    error = point.error and mass * point.error / point.value**2
    return point._replace(column=column, value=mass / point.value, error=error)


def _from_molar_volume(point: Point, M: MolarMass) -> Point:
    if point.column != "molar_volume":
        return point
    shares = point.amount, 1 - point.amount
    return _inverted(point, sum(x * M(point.components, i) for i, x in enumerate(shares) if x))


def _dynamic(point: Point, densities: dict[Any, float]) -> Point:
    if point.column != "kinematic":
        return point
    if not (density := densities.get(_state(point))):
        raise Missing(
            "A kinematic viscosity becomes a dynamic viscosity only with the density of that mixture, which the "
            "file lacks. Add a column of densities."
        )
    error = point.error and point.error * density
    return point._replace(column="viscosity_mPa_s", value=point.value * density, error=error)
