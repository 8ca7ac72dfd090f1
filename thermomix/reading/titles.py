"""What the text above a block of rows says about them."""

import re
from dataclasses import dataclass

from thermomix.data.properties import PROPERTIES, words
from thermomix.reading.cells import number
from thermomix.reading.grids import Row
from thermomix.reading.headings import PRESSURES, Heading, temperatures, understand

Reading = tuple[float, str]

# A line about one of these gives no condition of the measurement.
_ASIDE = re.compile(
    r"(?i)\b(room|ambient|calibrat\w*|uncertaint\w*|purity|boil\w*|melt\w*|[bm]\.p\b|stor\w+|group|lab\b)|\bu\s?\("
)
_BLOCK_WORDS = {
    "series",
    "run",
    "set",
    "isotherm",
    "block",
    "table",
    "at",
    "data",
    "for",
    "temperature",
    "t",
    "and",
    "p",
}
_PRESSURE = re.compile(
    r"(?<![\w.,])(\d+(?:[.,]\d+)?)\s?(MPa|kPa|bar|atm|mbar|hPa)\b(?!\W?s\b)", re.IGNORECASE
)
_NAME = r"[^+]{1,80}?"
_LEAD = r"(?:.*(?:[:;]|\bof\b|\bfor\b))?\s*"
_NUMBERED = re.compile(rf"{_LEAD}({_NAME})\s?\(([12])\)\s?(?:[+/–-]|and)\s?({_NAME})\s?\([12]\)")
_WITH_X = re.compile(rf"{_LEAD}[{{(]?x ({_NAME}) \+ \(1\s?[-−–]\s?x\)\s?({_NAME})[}})]?(?: at\b.*|,.*)?")
_SHORT_NAME = r"([\w,()'-]+(?: [a-z]+)?)"
_BARE = re.compile(rf"(?i)(?:(?:system|mixture)\s?:?\s)?{_SHORT_NAME} \+ {_SHORT_NAME}")


@dataclass(frozen=True)
class Titles:
    temperatures: tuple[Reading, ...] = ()
    """More than one is a conflict."""
    pressure: float | None = None
    system: tuple[str, str] | None = None
    subject: Heading = Heading()
    """The property, with its unit."""
    legend: Heading = Heading()
    """What the composition is, as in "x = mole fraction of ethanol"."""

    def after(self, earlier: "Titles") -> "Titles":
        """With what an earlier block's titles said and these do not, but for its temperature."""
        return Titles(
            self.temperatures,
            self.pressure or earlier.pressure,
            self.system or earlier.system,
            self.subject if self.subject.kind else earlier.subject,
            self.legend if self.legend.kind else earlier.legend,
        )


def sentence(row: Row) -> str:
    """A row of text as it was typed. "Temperature | 25 | °C" becomes "Temperature = 25 °C"."""
    first, *rest = [cell for cell in row.cells if cell]
    if understand(first).kind == "T" and rest and number(rest[0]):
        return " ".join([first.rstrip(":= ") + " =", *rest])
    return (row.typed or " ".join([first, *rest]))[:300]


def system_in(title: str) -> tuple[str, str] | None:
    """The components in "water (1) + ethanol (2)", or in a line that is just "water + ethanol"."""
    title = title.strip("# ")
    if found := _NUMBERED.match(title):
        names = found[1].strip(), found[3].strip()
        return names if found[2] == "1" else (names[1], names[0])
    bare = temperatures(title)[1].strip(" ,;").removesuffix(" at").strip(" ,")
    found = _WITH_X.fullmatch(title) or _BARE.fullmatch(bare)
    return (found[1], found[2]) if found else None


def read_titles(rows: list[Row], *, among_data: bool) -> Titles:
    """`among_data` says that no new headings follow, so that a line may be a mere remark."""
    readings: list[Reading] = []
    pressure, system, subject, legend = None, None, Heading(), Heading()
    for row in rows:
        text = sentence(row)
        named = system_in(text)
        system = named or system
        if _ASIDE.search(text) and not named:
            continue
        readings += _temperatures_in(row.line, text, among_data and not named)
        if (found := _PRESSURE.search(text)) and (not among_data or _is_label(text)):
            pressure = float(found[1].replace(",", ".")) * PRESSURES[found[2].lower()]
        if (heading := understand(text)).kind in PROPERTIES and (heading.unit or not among_data):
            subject = heading
        if found := re.search(r"(?i)\b(mol[ea]r?|mass|weight|volume) fractions?\b( of [^.;]+)?", text):
            legend = understand(found[0]) if not among_data else legend
        elif named and _WITH_X.fullmatch(text):
            legend = Heading("composition", "mole", "1")
    in_kelvin = {round(value + 273.15 * (scale == "C")): (value, scale) for value, scale in readings}
    return Titles(tuple(in_kelvin.values()), pressure, system, subject, legend)


def _is_label(text: str) -> bool:
    rest = words(_PRESSURE.sub(" ", temperatures(text)[1]))
    return all(word in _BLOCK_WORDS or word.isdigit() or word == "pressure" for word in rest)


def _temperatures_in(line: int, text: str, among_data: bool) -> list[Reading]:
    found = temperatures(text)[0]
    unreadable = not found and re.match(r"(?i)\W*(t|temp\w*)\s?[=:]", text)
    if found and among_data and not _is_label(text):
        if text.startswith("#"):
            return []
        raise ValueError(
            f"Line {line}: does {text[:60]!r} start a new isotherm? If so, write it as T = 298.15 K. "
            "If it is a remark, start it with #."
        )
    if unreadable:
        raise ValueError(
            f"Line {line}: cannot tell which temperature {text[:60]!r} gives. Write it as T = 298.15 K."
        )
    return found
