"""What a column's heading, or a line of title, says."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from thermomix.data.properties import UNITS, words

NAMES = {
    "sigma_mN_m": r"surface ?tension|surf ?tens\w*|oberfl\w+ ?\w*spannung|tensi\w+ superfici\w+"
    r"|\b(tension|sigma|gamma|σ|γ|st|sft)\b",
    "density_g_cm3": r"\b((mass )?dens\w*|dichte|masse volumique|rho|ρ)\b",
    "viscosity_mPa_s": r"\b((dynamic ?)?vis[ck]\w*|eta|η|mu|μ)\b",
}
BASES = {
    "mole": r"\b(x|x[12]|mole?s?|molar|mole?frac\w*|molenbruch|stoffmengenanteil|molaire|amount)\b",
    "mass": r"\b(w|w[12]|ω[12]?|mass|wt|weight|massfrac\w*|massenanteil|massenbruch|massique|m m)\b",
    "volume": r"\b(vol|volume|v v|(phi|φ|ϕ)[12]?)\b",
}
SHARE = r"\b(\w*frac\w*|molenbruch|\w+anteil|massenbruch|composition|content|percent\w*|pct)\b|%"
DERIVED = (
    r"\b(u|sd|std\w*|stdev|err\w*|unc\w*|dev\w*|delta|δ\w*|excess|calc?|calculated"
    r"|fit\w*|model|pred\w*|lit\w*|ref\w*|kinematic|cst|ln|log|resid\w*|relative|pure|room|ambient|vapou?r|gas)\b"
)
FILLER = {
    "of",
    "the",
    "in",
    "at",
    "exp",
    "expt",
    "experimental",
    "measured",
    "liquid",
    "mixture",
    "component",
    "comp",
    "by",
    "per",
    "cent",
}
SCALES = {"k": "K", "kelvin": "K", "c": "C", "degc": "C", "celsius": "C", "oc": "C", "degk": "K"}
PRESSURES = {"kpa": 1.0, "mpa": 1e3, "pa": 1e-3, "bar": 100.0, "atm": 101.325, "mbar": 0.1, "hpa": 0.1}

_VALUE = r"(?<![\w.])(?<!\d,)(-?\d{1,3}(?:[.,]\d{1,4})?)"
_WITH_SCALE = re.compile(
    rf"(?i)(?:\b(?:t|temp\w*)\s?[=:]?\s?)?{_VALUE}\s?(?:°|o|deg\w*|\?)?\s?([kc])(?![\w/])"
)
_LABELLED = re.compile(rf"(?i)\b(?:t|temp\w*)\s?[(\[/]?\s?°?([kc])?[)\]]?\s?[=:]\s?{_VALUE}(?![\w.,])")


@dataclass(frozen=True)
class Heading:
    kind: str = ""
    """A tidy column, "composition", "T", "p", "component1", "component2", "system" or "source"; or nothing."""
    unit: str = ""
    """For a composition, its basis."""
    of: str = ""
    """Whose composition it is: "1", "2", a name, or nothing."""
    percent: bool = False
    temperature: tuple[float, str] | None = None
    """In a wide table, that of the column, with "K", "C" or no scale."""
    derived: bool = False
    """An error, a calculated value or the like, which is no measurement."""


def temperatures(text: str) -> tuple[list[tuple[float, str]], str]:
    """The temperatures in a text, and what is left of it."""
    text = unicodedata.normalize("NFKC", text[:300]).replace("−", "-")
    text = re.sub(r"(?<=\d\d)_(?=\d{1,2}\s?[KkCc]\b)", ".", text)  # as in a sheet named 298_15K
    text = text.replace("_", " ")
    text = re.sub(r"\(?(\d[\d.,]*)\s?(?:±|\+/-)\s?[\d.,]+\)?", r"\1", text)
    text = re.sub(r"(?i)\b(t)(?=\d{2,3}(?:[.,]\d+)?\s?[kc]\b)", r"\1 ", text)
    found = [(match[1], match[2]) for match in _WITH_SCALE.finditer(text)]
    text = _WITH_SCALE.sub(" ", text)
    found += [(match[2], match[1] or "") for match in _LABELLED.finditer(text)]
    return [(float(value.replace(",", ".")), scale.upper()) for value, scale in found], _LABELLED.sub(
        " ", text
    )


@lru_cache(maxsize=4096)
def understand(text: str) -> Heading:
    found, rest = temperatures(text)
    heading = _without_temperature(rest)
    return replace(heading, temperature=found[0]) if len(found) == 1 else heading


def _without_temperature(text: str) -> Heading:
    text = re.sub(r"(?:±|\+/-)\s?\d[\d.,]*", "", text)  # a stated uncertainty, and not a column of them
    tokens = words(text)
    plain = " ".join(tokens)
    if re.search(DERIVED, plain) or plain == "ignore" or "±" in text:
        return Heading(derived=True)
    if found := re.fullmatch(r"(?:component|comp|compound|liquid|substance) ?([12])(?: name)?", plain):
        return Heading(f"component{found[1]}")
    if plain in ("source", "solvent", "cosolvent", "solute", "compound", "alcohol"):
        return Heading("source")
    if plain in ("system", "mixture"):
        return Heading("system")
    named = [column for column, pattern in NAMES.items() if re.search(pattern, plain)]
    if len(named) == 1:
        return Heading(named[0], _unit(re.sub(NAMES[named[0]], " ", plain).split(), named[0])[1])
    if found := re.match(
        r"(?:(?:set|cell|bath|sample|measuring) )?(?:temp[eé]?(?:rat\w*?)?|t|θ|theta)(?: |$|(?=(?:k|c|degc)$))(.*)",
        plain,
    ):
        scale = [SCALES[token] for token in found[1].split() if token in SCALES]
        others = set(found[1].split()) - set(SCALES) - FILLER - {"t", "deg", "degrees", "θ", "bath", "sample"}
        if not others or others <= {"f", "degf", "fahrenheit"}:
            return Heading("T", "F" if others else "".join(scale[:1]))
    if found := re.fullmatch(r"(?:pressure|p)(?: p)? ?(\w*)", plain):
        return Heading("p", found[1]) if found[1] in PRESSURES or tokens[0] == "pressure" else Heading()
    if re.search(SHARE, plain) or re.match(r"(100 ?)?(x|w|ω|phi|φ|ϕ)\d?\b", plain):
        return _composition(text, plain)
    column, unit, rest = _unit(tokens, None)
    return (
        Heading(column, unit)
        if unit not in ("cP", "P", "g/L", "mg/mL") and len("".join(rest)) < 2
        else Heading()
    )


def _unit(tokens: list[str], wanted: str | None) -> tuple[str, str, list[str]]:
    """The longest run of words that is a unit. With a power of ten, which authors use both ways, there is none."""
    if not any(re.fullmatch(r"x?10\d*|1?e\d?|milli|micro|kilo", token) for token in tokens):
        for length in range(min(len(tokens), 4), 0, -1):
            for start in range(len(tokens) - length + 1):
                column, unit = UNITS.get("".join(tokens[start : start + length]), ("", ""))
                if unit and wanted in (None, column):
                    return column, unit, tokens[:start] + tokens[start + length :]
    return "", "", tokens


def _composition(text: str, plain: str) -> Heading:
    if len(set(re.findall(r"\b[xw](\d)\b", plain))) > 1:  # a ratio or a product, such as x1/x2
        return Heading(derived=True)
    spelt_out = re.sub(r"\b[xw][12]?\b", "", plain)  # "x (mass fraction)" is what its words say
    bases = [basis for basis, pattern in BASES.items() if re.search(pattern, spelt_out)]
    bases = bases or [basis for basis, pattern in BASES.items() if re.search(pattern, plain)]
    if re.match(r"x w\b", plain):  # x of water
        return Heading("composition", "mole", "w")
    percent = bool(re.search(r"%|percent|per cent|pct|^100 ?[xw]", plain))
    return Heading("composition", bases[0] if len(bases) == 1 else "", _owner(text), percent)


def _owner(text: str) -> str:
    """The index or the name in a composition's heading, once its unit and all known words are gone."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"(?i)\b(mol|k?g|[wvm])\s?[/ ·]\s?\1\b(\^?[-−]1)?|^100\b", " ", text)
    text = re.split(r"(?i)(?<=[a-z]) in (?!%|per|mol|wt|mass|vol)", text)[0]  # ethanol in water
    if index := re.search(
        r"(?i)(?:^|[^\w.-])(?:x|w|ω|phi|φ|ϕ|component|\w*fraction)?[ _]?(\d)(?![\w.-]|,\d)", text
    ):
        return index[1]
    known = "|".join([*BASES.values(), SHARE])
    pieces = re.split(r"[\s_()\[\]/:]+|(?=%)|(?<=%)", text)
    unknown = (
        p for p in pieces if re.sub(known, "", " ".join(w for w in words(p) if w not in FILLER)).strip()
    )
    return " ".join(piece.strip(",.") for piece in unknown)
