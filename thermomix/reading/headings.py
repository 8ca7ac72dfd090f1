"""What a column's heading, or a line of title, says: a quantity, its unit, and whose it is."""

import html
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from thermomix.reading.units import QUANTITIES, STANDS_FOR, UNITS, amounts_in, power_in, unit_in, words

NAMES = {
    "sigma_mN_m": r"surface ?tension|surf ?tens\w*|oberfl\w+ ?\w*spannung|tensi\w+ superfici\w+"
    r"|\b(tension|sigma|gamma|σ|γ|sft)\b|^st\b",
    "density_g_cm3": r"(?<!molar )(?<!amount )\b((mass |specific )?dens\w*|dichte|masse volumique|rho|ρ)\b",
    "viscosity_mPa_s": r"\b((dynamic ?|kinematic ?)?vis[ck]\w*|eta|η|mu|μ|nu|ν)\b",
    "specific_volume": r"\bspecific volume\b",
    "molar_volume": r"\bmolar volume\b",
    "molar_density": r"\b(molar|amount) density\b",
    "activity": r"(?<!surface )(?<!optical )\bactivity\b(?! coef)|^a ?[1ws]( exp\w*)?$|^p p[0o]?$",
    "vapour_pressure_kPa": r"\bvapou?r press\w*|^p ?(sat|vap|v)\b",
}
BASES = {
    "mole": r"\b(x|x[12]|mole?s?|molar|mole?frac\w*|molenbruch|stoffmengenanteil|molaire|amount)\b",
    "mass": r"\b(w|w[12]|ω[12]?|mass|wt|weight|massfrac\w*|massenanteil|massenbruch|massique|m m)\b",
    "volume": r"\b(vol|volume|v v|(phi|φ|ϕ)[12]?)\b",
}
CONCENTRATIONS = {
    ("mole", "mass"): "molality",
    ("mole", "volume"): "molarity",
    ("mass", "volume"): "mass concentration",
}
SHARE = r"\b(\w*frac\w*|molenbruch|\w+anteil|massenbruch|composition|content|percent\w*|pct)\b|%"
LOGARITHM, OTHER, UNCERTAINTY = "a logarithm", "another quantity", "an uncertainty"
RELATIVE, DIFFERENCE = "a ratio to another value", "an excess or a difference"
NOT_MEASURED = {
    LOGARITHM: r"\b((ln|log|lg)(10|eta|visc\w*)?|logarithm\w*)\b",
    UNCERTAINTY: r"\b(u|uc|sd|sem|std\w*|standard dev\w*|err\w*|unc|uncert\w*)\b",
    DIFFERENCE: r"\b(dev|deviations?|delta|δ\w*|excess|resid\w*|diff|difference)\b",
    RELATIVE: r"\b(relative|reduced|intrinsic|inherent|specific (visc\w*|gravity)|sg|η (r|rel|sp|red|inh))\b",
    "calculated": r"\b(calc?d?|calculated|computed|est|estimat\w*|theor?|theor[ey]\w*|ideal|sim|simulat\w*|eqn?"
    r"|correlat\w*|(inter|extra)pol\w*|smooth\w*|expected|regress\w*|fit\w*|model\w*|pred|predict\w*)\b",
    "from elsewhere": r"\b(lit|literature|refs?|references?|handbook|tabulated|accepted|published)\b",
    "not the liquid mixture's": r"\b(pure|room|ambient|vapou?r(?! press)|(?<!liquid )gas|(partial|apparent) molar)\b",
    OTHER: r"\b(time|refractive|sound|conductiv\w*|absorbance|enthalpy|permittivity|optical|fluidity)\b",
}
OTHER_UNITS = {
    "s",
    "sec",
    "seconds",
    "min",
    "ms",
    "mscm",
    "μscm",
    "sm",
    "dlg",
    "jmol",
    "kjmol",
    "rpm",
    "hz",
    "1s",
}
FILLER = {
    *("of", "the", "in", "at", "exp", "expt", "exptl", "experimental", "measured", "obs", "observed"),
    *("liquid", "mixture", "mix", "component", "comp", "by", "per", "cent", "this", "work"),
}
SCALES = {"k": "K", "kelvin": "K", "c": "C", "degc": "C", "celsius": "C", "oc": "C", "degk": "K"}
PRESSURES = {unit.lower(): kPa for unit, kPa in QUANTITIES["vapour_pressure_kPa"].factors.items()}

_VALUE = r"(?<![\w.])(?<!\d,)(-?\d{1,3}(?:[.,]\d{1,4})?)"
_WITH_SCALE = re.compile(
    rf"(?i)(?:\b(?:t|temp\w*)\s?[=:]?\s?)?{_VALUE}\s?(?:°|o|deg\w*|\?)?\s?([kc]|(?<=[° ])f)(?![\w/])"
)
_LABELLED = re.compile(rf"(?i)\b(?:t|temp\w*)\s?[(\[/]?\s?°?([kcf])?[)\]]?\s?[=:]\s?{_VALUE}(?![\w.,])")
_TEMPERATURE = re.compile(
    r"(?:(set|cell|bath|sample|measuring|measurement|room|ambient|lab) |(?:density|viscosity) (?=temp))?"
    r"(?:temp[eé]?(?:rat\w*?)?|ta?|θ|theta)(?: |$|(?=(?:k|c|degc)$))(.*)"
)
_SYMBOL = "[ρησγν]|μ(?![Pp]a|mol|[Llgmns]\\b)"


@dataclass(frozen=True)
class Heading:
    kind: str = ""
    """One of QUANTITIES; "composition", "portion", "T", "p", "component1", "component2", "system" or "source"."""
    unit: str = ""
    """For a composition or a portion, its basis."""
    of: str = ""
    """Whose it is: "1", "2", a name, or nothing. For a measured column, the words that are left over."""
    percent: bool = False
    scale: float = 1.0
    """What the numbers are to be multiplied by, if the heading is taken at its word."""
    temperature: tuple[float, str] | None = None
    """In a wide table, that of the column, with "K", "C" or no scale."""
    derived: str = ""
    """What the column is, if it is no measurement: an error, a calculated value or the like."""
    about: str = ""
    """The property from which it is derived."""
    faint: bool = False
    """Whether only the unit, or a symbol with letters attached, tells the property."""

    @property
    def dimension(self) -> str:
        """What no option may call anything else, since the heading states it."""
        if self.derived in (LOGARITHM, OTHER, RELATIVE):
            return self.derived
        if self.unit and (kind := self.about or self.kind) in QUANTITIES:
            return f"a {QUANTITIES[kind].name}"
        if self.kind == "portion" or self.unit in CONCENTRATIONS.values():
            return f"a {self.unit}" if self.unit != "mole" else "an amount"
        return {"T": "a temperature", "p": "a pressure"}.get(self.kind, "") if self.unit else ""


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
    found, rest = temperatures(_without_markup(text[:300]))
    heading = _without_temperature(rest)
    return replace(heading, temperature=found[0]) if len(found) == 1 else heading


def _without_markup(text: str) -> str:
    """HTML, footnote marks and ILThermo's note of the phase go; a raised exponent gets its ^."""
    text = re.sub(r"(?i)</su[pb]>|<sub>", "", re.sub(r"(?i)<sup>", "^", html.unescape(text)))
    text = re.sub(r"(?i)[ᵃᵇᶜᵈ†‡§]|\^[a-d]\b|\[[abd]\]|=> ?liquid$|\[liquid\]", " ", text)
    text = re.sub(r"(?<=[ρησγμνV])(?:[ _^]?E|\^e|ᴱ)\b", " excess", text)
    text = re.sub(r"\b([xw][12])[a-d]\b", r"\1", text)
    text = re.sub(r"(?<=10)(?=[⁻⁺¹²³⁴⁵⁶⁷⁸⁹])", "^", text)
    return text.replace("∆", "Δ").replace("–", "-").replace("ɳ", "η").replace("ƞ", "η").strip()


def _without_temperature(text: str) -> Heading:
    text = re.sub(r"(?:±|\+/-)\s?\d[\d.,]*", "", text)  # a stated uncertainty, and not a column of them
    text = re.sub(r"^(10+)(?=[xw])", r"\1 ", text)
    if words(text) == ["ignore"]:
        return Heading(derived="ignored")
    if condition := _condition(" ".join(words(text))):
        return condition
    power, text = power_in(text)
    parted = re.sub(rf"({_SYMBOL})(?=[A-Za-z\d])|(?<=ln|og)(?=[ρησγμν])", r"\1 ", text)
    parted = re.sub(r"(?i)\b(rho|eta|sigma|gamma)(?=\d|[a-d]\b|exp|cal|lit|mix)", r"\1 ", parted)
    parted = re.sub(r"(?<![xw\d] )\[\d[\d,-]*\]", " cited ", parted)
    measured, plain = _measured(words(parted), 10.0**power), " ".join(words(parted))
    derived = next((what for what, pattern in NOT_MEASURED.items() if re.search(pattern, plain)), "")
    if re.search(r"(?i)(?<![\w^.-])1 ?/ ?[ρησμ]|[ρησ]\w{0,3} ?/ ?[ρησ]", text) or (
        measured.kind and "ratio" in plain.split()
    ):
        derived = derived or RELATIVE
    if (
        derived == "calculated"
        and not measured.kind
        and (worked_out := _composition(text, power)).kind == "composition"
    ):
        return replace(
            worked_out, of=re.sub(f"(?i){NOT_MEASURED[derived]}", "", worked_out.of).strip(), faint=True
        )
    if derived := derived or (UNCERTAINTY if "±" in text or "+/-" in text else ""):
        of = re.sub(NOT_MEASURED[UNCERTAINTY] + "|%", "", measured.of if measured.kind else plain).strip()
        other = derived == UNCERTAINTY and of.replace(" ", "") in OTHER_UNITS  # u / (m/s) is a speed
        about = replace(measured, kind="", about=measured.kind, of=of, percent="%" in plain)
        return replace(about, derived=OTHER if other else derived)
    if measured.derived or (measured.kind and not measured.faint):
        return replace(measured, faint=parted != text and bool(measured.of))
    composition = _composition(text, power)
    return (
        replace(measured, faint=len(measured.of) > 1)
        if measured.kind and not composition.kind
        else composition
    )


def _condition(plain: str) -> Heading | None:
    """A temperature, a pressure, or a column of names."""
    if found := re.fullmatch(
        r"(?:component|comp|compound|liquid|substance)(?: name)? ?([123])(?: name)?", plain
    ):
        return Heading(f"component{found[1]}")
    if plain in ("source", "solvent", "cosolvent", "solute", "compound", "alcohol"):
        return Heading("source")
    if plain in ("system", "mixture"):
        return Heading("system")
    if found := _TEMPERATURE.match(re.sub(r"^(t\d|(water )?bath|thermostat)(?= (k|c|degc)$)", "t", plain)):
        scale = [SCALES[token] for token in found[2].split() if token in SCALES]
        others = set(found[2].split()) - set(SCALES) - FILLER - {"t", "deg", "degrees", "θ", "bath", "sample"}
        if others <= {"f", "degf", "fahrenheit"}:
            room = "room" if found[1] in ("room", "ambient", "lab") else ""
            return Heading("T", "F" if others else "".join(scale[:1]), room)
    found = re.fullmatch(r"(?:pressure|p)(?: p)? ?(\w*)", plain)
    return (
        Heading("p", found[1]) if found and (found[1] in PRESSURES or plain.startswith("pressure")) else None
    )


def _measured(tokens: list[str], scale: float) -> Heading:
    """The property that a name, or else a unit, gives. Between kinds of viscosity, the unit decides."""
    plain = " ".join(tokens)
    named = [kind for kind, pattern in NAMES.items() if re.search(pattern, plain)]
    if len(named) != 1:
        kind, unit, rest = unit_in(tokens, [*STANDS_FOR.values(), "sigma_mN_m", "kinematic"])
        if named or unit in ("", "cP", "P", "mP", "St", "g/L", "g/dm3", "mg/mL"):
            return Heading()
        return Heading(kind, unit, " ".join(w for w in rest if w not in FILLER), scale=scale, faint=True)
    kind, viscous = named[0], named == ["viscosity_mPa_s"]
    kinds = [kind]
    if viscous:
        kinds = ["kinematic"] if "kinematic" in plain else [kind, "kinematic"]
        kind = "kinematic" if {"nu", "ν"} & set(tokens) else kinds[0]
    by_unit, unit, rest = unit_in(re.sub(NAMES[named[0]], " ", plain).split(), kinds)
    rest = [word for word in rest if word not in FILLER]
    stated = "".join(rest)
    if kind == "activity":
        return Heading(derived=OTHER) if "%" in rest or "2" in rest else Heading(kind, "1", scale=scale)
    foreign = stated in UNITS and UNITS[stated][0] != "vapour_pressure_kPa"  # but mPa is a slip for mPa s
    if not unit and (stated in OTHER_UNITS or foreign or stated.startswith(("mol", "mmol", "kmol"))):
        return Heading(derived=OTHER)
    return Heading(by_unit or kind, unit, " ".join(rest), scale=scale)


def _composition(text: str, power: int) -> Heading:
    """A fraction, a concentration, or the portion of one liquid that went into the mixture."""
    plain, (dimension, size, before, after) = " ".join(words(text)), amounts_in(text)
    if "%" in text and (found := re.search(r"(?i)\b(w|wt|m)\.? ?[/_] ?v(ol)?\b", text)):
        dimension, size, before, after = ("mass", "volume"), 0.01, text[: found.start()], text[found.end() :]
    elif not dimension and (found := re.search(r"\bmola(l|r(?=it| conc))", plain)):
        dimension, size = ("mole", "mass" if found[1] == "l" else "volume"), 1e-3
    share, symbol = re.search(SHARE, plain), re.match(r"(x|w|ω|phi|φ|ϕ)\d?\b", plain)
    per_solvent = re.match(r"(?i)\W*(of )?(water|h2o|solvent)", after) and not symbol
    per_solution = re.match(r"(?i)\W*(of )?(solution|mixture)", after)
    if len(dimension) == 1 and "+" in before:
        return Heading("portion", dimension[0], f"total of {before.strip()}", scale=size * 10.0**power)
    owner = _owner(before if per_solvent or per_solution else f"{before} {after}")
    if dimension in CONCENTRATIONS:
        basis = CONCENTRATIONS[dimension]
        if (
            basis == "mass concentration"
            and (size == 1 or "kg" in plain)
            and not re.search(r"\bc(onc\w*|\d)?\b", plain)
        ):
            return Heading()  # a density
        if per_solvent and basis != "molality":
            return Heading(derived="an amount per volume of solvent, and not of solution")
        if per_solution and basis == "molality":
            basis = "amount per mass of solution"
        power = -abs(power) if size >= 1e-3 else power  # a thousand moles in a litre cannot be meant
        return Heading("composition", basis, owner, scale=size * 10.0**power)
    if len(dimension) == 1 and re.search(r"\d ?%", text):
        return Heading(derived="an amount of a stock solution, and not of a pure liquid")
    if len(dimension) == 1 and not share and not plain.startswith("x"):
        return Heading("portion", dimension[0], owner, scale=size * 10.0**power)
    if len(set(re.findall(r"\b[xw](\d)\b", plain))) > 1 or (
        "ratio" in plain.split() and not (share or symbol)
    ):
        return Heading(derived="a ratio of amounts")
    if len(set(dimension)) == 2:
        return Heading(derived=OTHER)
    if len(dimension) == 2 and not share and not symbol:
        basis = f"{dimension[0]} ratio" if per_solvent else dimension[0] if per_solution else "like per like"
        return Heading("composition", basis, owner, scale=size)
    if not share and not symbol:
        return Heading(derived=OTHER) if "".join(plain.split()[1:]) in OTHER_UNITS else Heading()
    spelt_out = re.sub(r"\b[xw][12]?\b", "", plain)  # "x (mass fraction)" is what its words say
    bases = [basis for basis, pattern in BASES.items() if re.search(pattern, spelt_out)]
    bases = bases or [basis for basis, pattern in BASES.items() if re.search(pattern, plain)]
    if re.match(r"x w\b", plain):  # x of water
        return Heading("composition", "mole", "w")
    percent = bool(re.search(r"%|percent|per cent|pct", plain)) or abs(power) == 2
    scale = 1.0 if percent else (size if len(dimension) == 2 else 1.0) * 10.0 ** -abs(power)
    return Heading("composition", bases[0] if len(bases) == 1 else "", owner, percent, scale)


def _owner(text: str) -> str:
    """The index or the name in a composition's heading, once all known words are gone."""
    text = re.sub(r"(?i)\b([wvm])\s?[/ ·]\s?\1\b", " ", text)
    text = re.split(r"(?i)(?<=[a-z]) in (?!%|per|mol|wt|mass|vol)", text)[0]  # ethanol in water
    symbol = r"x|w|ω|phi|φ|ϕ|[cmbnv]|component|\w*fraction"
    if index := re.search(rf"(?i)(?:^|[^\w.-])(?:{symbol})?[ _]?(\d)(?![\w.-]|,\d)", text):
        return index[1]
    known = "|".join([*BASES.values(), SHARE, r"^([cmnv]|conc\w*|molal|mola[lr]it\w*|added|used)$"])
    pieces = [
        part
        for piece in re.split(r"[\s_/:]+|(?=%)|(?<=%)", re.sub(r"^b\b", "", text))
        # Brackets stay only inside a name, as in bis(2-methoxyethyl)ether.
        for part in ([piece] if re.search(r"[)\]][\w(\[-]", piece) else re.split(r"[()\[\]]", piece))
    ]
    unknown = (
        p for p in pieces if re.sub(known, "", " ".join(w for w in words(p) if w not in FILLER)).strip()
    )
    return " ".join(piece.strip(",.") for piece in unknown)
