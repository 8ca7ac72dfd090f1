"""Units and powers of ten, as they are written in headings."""

import re
import unicodedata

from thermomix.data.properties import MEASURED, Property, worth

QUANTITIES = MEASURED | {
    "kinematic": Property(
        "kinematic viscosity",
        "nu",
        "ν",
        "mm²/s",
        worth(1, "mm2/s, cSt, centistokes") | worth(100, "St, stokes, cm2/s") | worth(1e6, "m2/s"),
        (0.01, 1e9),
        (0.1, 2e4),
    ),
    "specific_volume": Property(
        "specific volume",
        "v",
        "v",
        "cm³/g",
        worth(1, "cm3/g, mL/g, L/kg, dm3/kg") | worth(1e3, "m3/kg"),
        (0.04, 20),
        (0.25, 3.3),
    ),
    "molar_volume": Property(
        "molar volume",
        "Vm",
        "V",
        "cm³/mol",
        worth(1, "cm3/mol, mL/mol") | worth(1e3, "L/mol, dm3/mol") | worth(1e6, "m3/mol"),
        (5, 1e5),
        (10, 2000),
    ),
    "molar_density": Property(
        "molar density",
        "",
        "",
        "mol/cm³",
        worth(1e-6, "mol/m3") | worth(1e-3, "mol/dm3, mol/L, kmol/m3"),
        (1e-5, 0.2),
        (5e-4, 0.1),
    ),
}
STANDS_FOR = {
    "kinematic": "viscosity_mPa_s",
    "specific_volume": "density_g_cm3",
    "molar_volume": "density_g_cm3",
    "molar_density": "density_g_cm3",
}
# What one of each is worth in mol, g or mL.
AMOUNTS = {
    "mole": worth(1, "mol, mole, moles")
    | worth(1e-3, "mmol")
    | worth(1e-6, "μmol, umol")
    | worth(1e3, "kmol"),
    "mass": worth(1, "g, grams") | worth(1e-3, "mg") | worth(1e-6, "μg, ug") | worth(1e3, "kg"),
    "volume": worth(1, "ml, cm3, cc")
    | worth(1e3, "l, dm3, litre, liter")
    | {"dl": 100, "μl": 1e-3, "ul": 1e-3, "m3": 1e6},
}
_AMOUNT = {unit: (basis, size) for basis, sizes in AMOUNTS.items() for unit, size in sizes.items()}
_ANY = "|".join(sorted(_AMOUNT, key=len, reverse=True))
_PER = re.compile(rf"(?i)(?<![^\W_])({_ANY})(?: per | ?/ ?\(?| ?[ ·⋅.*_] ?)(100 ?)?({_ANY})(?![^\W_])")
_ALONE = re.compile(rf"(?i)(?:[(\[/,_]|\bin| (?=(?-i:[mk]?g|m[lL])$)) ?({_ANY})[)\]]?$")
_POWER = re.compile(
    r"(?i)(?<![\w.,^])(?:10(?:\^|\*\*)[({]?([+-]?\d\d?)[)}]?|1e([+-]?\d\d?)"
    r"|(?:10(-\d\d?|[2-9])|(10+|0\.0*1))(?![\d.,]))"
)


def words(text: str) -> list[str]:
    """Lower-case runs of letters and digits, and %. An exponent of −1 is dropped, so m⁻¹ is m."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("–", "-")
    return re.findall(r"[^\W_]+|%", re.sub(r"(?<=[msgl])\^?[({]?-1\b", " ", plain))


UNITS = {"".join(words(unit)): (kind, unit) for kind, p in QUANTITIES.items() for unit in p.factors if p.unit}


def unit_named(text: str) -> tuple[str, str, float | None]:
    """What a unit measures, its usual spelling, and the number before it if there is one.

    >>> unit_named("0.001 Pa·s")
    ('viscosity_mPa_s', 'Pa s', 0.001)
    """
    scaled = re.fullmatch(r"((?:0\.0*)?10*(?:e[+-]?\d\d?)?) (.+)", str(text).strip())
    if found := UNITS.get("".join(words(scaled[2] if scaled else str(text)))):
        return *found, float(scaled[1]) if scaled else None
    raise ValueError(f"unit = {text!r:.40}: choose from {', '.join(unit for _, unit in UNITS.values())}.")


def unit_in(tokens: list[str], kinds: list[str]) -> tuple[str, str, list[str]]:
    """The longest run of words that is a unit of one of `kinds`: its kind, its spelling and the other words."""
    if not any(re.fullmatch(r"x?10\d*|1?e\d|milli|micro|kilo", token) for token in tokens):
        for length in range(min(len(tokens), 4), 0, -1):
            for start in range(len(tokens) - length + 1):
                kind, unit = UNITS.get("".join(tokens[start : start + length]), ("", ""))
                if kind in kinds:
                    return kind, unit, tokens[:start] + tokens[start + length :]
    return "", "", tokens


def amounts_in(text: str) -> tuple[tuple[str, ...], float, str, str]:
    """The dimension of a unit of amount or concentration, its size in mol, g and mL, and the text on each side.

    >>> amounts_in("c / (mol dm-3)")[:2], amounts_in("water (kg)")
    ((('mole', 'volume'), 0.001), (('mass',), 1000.0, 'water ', ''))
    """
    text = re.sub(r"(?i)(?<![a-z])([cd]?m)\^?[({]?-?3[)}]?", r"\g<1>3", text)
    text = re.sub(r"(?i)(?<![a-z])(k?g|[md]?l|mol)\^?[({]?-1\b[)}]?", r"\1", text)
    text = re.sub(r"(?<=[(\[/ _])([mμu]?)M(?=[)\]]|$)", r"\1mol/L", text)
    if found := re.fullmatch(r"([mk]?g|m[lL]) (?:of )?([^\W\d][^/(]{2,}?)(?: ?(?:/| per ) ?(.+))?", text):
        text = (
            f"{found[2]} ({found[1]}{f'/{found[3]}' if found[3] else ''})"  # as in g ethanol per 100 g water
        )
    if found := _PER.search(text):
        (top, upper), (bottom, lower) = _AMOUNT[found[1].lower()], _AMOUNT[found[3].lower()]
        size = upper / lower / (100 if found[2] else 1)
        return (top, bottom), size, text[: found.start()], text[found.end() :]
    if found := _ALONE.search(text.strip()):
        basis, size = _AMOUNT[found[1].lower()]
        return (basis,), size, text.strip()[: found.start()], ""
    return (), 1.0, text, ""


def power_in(text: str) -> tuple[int, str]:
    """The power of ten by which a heading, taken at its word, says to multiply its numbers; and the other text.

    >>> power_in("10^3 η / (Pa s)")[0], power_in("η (10^-3 Pa s)")[0], power_in("η at 100 kPa")[0]
    (-3, -3, 0)
    """
    text = re.sub(r"(?<=[^A-Za-z])x ?(?=10)", "×", text)
    for found in _POWER.finditer(text):
        before, after = text[: found.start()].rstrip(), text[found.end() :]
        marked = found[1] or found[2] or before[-1:] in ("", *"×*·⋅")
        if marked or (before[-1:] in "([/" and "".join(words(after)) in UNITS):
            digits = found[4] or ""
            zeros = -digits.count("0") if "." in digits else digits.count("0")
            exponent = int(found[1] or found[2] or found[3] or zeros)
            in_unit = before.rstrip("×*·⋅ ").endswith(("/", ",")) or re.search(r"[(\[][^)\]]*$", before)
            return (
                exponent if in_unit else -exponent,
                f"{before.rstrip('×*·⋅')} {after.lstrip(' ×*·⋅')}".strip(),
            )
    return 0, text
