"""The three measured properties: their tidy columns, their names and their units."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Property:
    name: str
    key: str
    symbol: str
    unit: str
    factors: dict[str, float]
    """What one of each unit is worth in `unit`."""
    plausible: tuple[float, float]
    """Where the median of a liquid's values lies. Outside it, the unit is probably wrong."""

    @property
    def label(self) -> str:
        return f"{self.symbol} / ({self.unit})"


def _worth(factor: float, units: str) -> dict[str, float]:
    return dict.fromkeys(units.split(", "), factor)


PROPERTIES = {
    "density_g_cm3": Property(
        "density",
        "rho",
        "ρ",
        "g/cm³",
        _worth(1, "g/cm3, g/mL, g/cc, kg/L, kg/dm3") | _worth(1e-3, "kg/m3, g/L, g/dm3, mg/mL"),
        (0.05, 25),
    ),
    "viscosity_mPa_s": Property(
        "viscosity",
        "eta",
        "η",
        "mPa·s",
        _worth(1, "mPa s, cP, centipoise, cps, mN s/m2")
        | _worth(1e3, "Pa s, N s/m2, kg/(m s)")
        | _worth(1e-3, "μPa s, uPa s")
        | _worth(100, "P, poise")
        | _worth(0.1, "mP"),
        (0.01, 1e9),
    ),
    "sigma_mN_m": Property(
        "surface tension",
        "sigma",
        "σ",
        "mN/m",
        _worth(1, "mN/m, dyn/cm, dyne/cm, dynes/cm, mJ/m2, erg/cm2") | _worth(1e3, "N/m, J/m2"),
        (0.09, 3000),
    ),
}


def words(text: str) -> list[str]:
    """Lower-case runs of letters and digits, and %. An exponent of −1 is dropped, so m⁻¹ is m."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("–", "-")
    return re.findall(r"[^\W_]+|%", re.sub(r"(?<=[ms])\^?[({]?-1\b", " ", plain))


UNITS = {"".join(words(unit)): (column, unit) for column, p in PROPERTIES.items() for unit in p.factors}


def unit_named(text: str) -> tuple[str, str]:
    """The tidy column that a unit belongs to, and its usual spelling."""
    if found := UNITS.get("".join(words(str(text)))):
        return found
    raise ValueError(f"unit = {text!r:.40}: choose from {', '.join(unit for _, unit in UNITS.values())}.")
