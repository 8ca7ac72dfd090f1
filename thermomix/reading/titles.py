"""What the text above a block of rows says about them."""

import re
import unicodedata
from dataclasses import dataclass, field

from thermomix.reading.cells import number
from thermomix.reading.grids import Row
from thermomix.reading.headings import LOGARITHM, OTHER, PRESSURES, Heading, temperatures, understand
from thermomix.reading.units import QUANTITIES, words

Reading = tuple[float, str]
Share = tuple[str, str]
"""A composition that holds for a whole block or column: what would head it, and its number."""

# A line about one of these gives no condition of the measurement.
_ASIDE = re.compile(
    r"(?i)\b(room|ambient|calibrat\w*|uncertaint\w*|purity|boil\w*|melt\w*|[bm]\.p\b|stor\w+|group|lab\b)|\bu\s?\("
)
BLOCK_WORDS = {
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
_NUMBERED = re.compile(rf"{_LEAD}({_NAME})\s?\(([12])\)\s?(?:[+/–-]|and|in\b)\s?({_NAME})\s?\([12]\)")
_WITH_X = re.compile(rf"{_LEAD}[{{(]?x ({_NAME}) \+ \(1\s?[-−–]\s?x\)\s?({_NAME})[}})]?(?: at\b.*|,.*)?")
_WORD = r"(?!(?:of|for|in|and|with|the|was|were|is|to|from)\b)(?:[\w()\[\]'-]|,(?=\w+'?[,-]))+"
_PLAIN_NAME = rf"({_WORD}(?: {_WORD}){{0,4}}?)"
_BARE = re.compile(
    rf"(?i)(?:(?:system|mixture)(?: \w)?\s?:\s?|system |mixture )?{_PLAIN_NAME} \+ {_PLAIN_NAME}"
    r"(?: (?:mixtures?|system|solutions?))?"
)
APPARATUS = re.compile(r"(?i)p[yi][ck]nomet|flask|bottle|vial|beaker|empty|full|tare|drop|cylinder|stopper")
_TERNARY = re.compile(
    r"\(1\).*\(2\)\s?[+/–-]\s?[^()]+\(3\)|[a-z] in \d+ ?[\w.]* ?%.* \+ |^[^+=:]*[^\W\d]{3} \+ [^+=,;]+ \+ [^+=]*[^\W\d]{3}[^+]*$"
)
_FIGURE = r"(\d+(?:[.,]\d+)?)"
_SHARES = [
    re.compile(rf"(?P<name>\b[xw][12]?) ?= ?{_FIGURE}( ?%)?"),
    re.compile(rf"(?:^|[,;] ?| at )(?P<name>[^=:,;]+?) ?[=:] ?{_FIGURE}([^,;]*)"),
    re.compile(
        rf"(?:^|[,;] | at )(?P<name>){_FIGURE}( ?(?:(?:wt|mol|mass|vol)\.? ?)?%[^,;]*| (?:m?mol\W|M\b)[^,;]*)"
    ),
]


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
    share: Share | None = None
    room: Reading | None = field(default=None, compare=False)
    """The room's temperature, which counts if there is no other."""
    labels: tuple[Row, ...] = field(default=(), compare=False)
    """The lines that say something more, which may be the name of another system."""

    def after(self, earlier: "Titles") -> "Titles":
        """With what an earlier block's titles said and these do not, but for its temperature."""
        return Titles(
            temperatures=self.temperatures,
            pressure=self.pressure or earlier.pressure,
            system=self.system or earlier.system,
            subject=earlier.subject if self.subject == Heading() else self.subject,
            legend=self.legend if self.legend.kind else earlier.legend,
            share=self.share or earlier.share,
            room=self.room or earlier.room,
            labels=self.labels,
        )


def sentence(row: Row) -> str:
    """A row of text as it was typed. "Temperature | 25 | °C" becomes "Temperature = 25 °C"."""
    first, *rest = [cell for cell in row.cells if cell]
    if understand(first).kind in ("T", "composition") and rest and number(rest[0]):
        return " ".join([first.rstrip(":= ") + " =", *rest])
    return (row.typed or " ".join([first, *rest]))[:300]


def system_in(title: str) -> tuple[str, str] | None:
    """The components in "water (1) + ethanol (2)", or in a line that is just "water + ethanol"."""
    title = unicodedata.normalize("NFKC", title).strip("# ")
    if _TERNARY.search(title) and not APPARATUS.search(title):
        raise ValueError(f"{title[:80]!r} names a third component. Only binary mixtures can be read.")
    if len(set(re.findall(r"(\w+) ?\(([12])\)", title))) > 2 and title.count("+") > 1:
        raise ValueError(f"{title[:80]!r} names two systems. Put each name above its own table.")
    if found := _NUMBERED.match(title):
        names = found[1].strip(), found[3].strip()
        return names if found[2] == "1" else (names[1], names[0])
    bare = temperatures(title)[1].strip(" ,;").removesuffix(" at").strip(" ,")
    found = _WITH_X.fullmatch(title) or _BARE.fullmatch(bare)
    return (found[1], found[2]) if found else None


def share_in(text: str) -> tuple[Share | None, str]:
    """The composition in "x1 = 0.3" or "20 wt% ethanol", and what is left of the text."""
    if found := re.fullmatch(r"(?i)pure (?!liquid|comp)([\w,-]+)|(water)", text.strip("# ")):
        return (f"x {found[1] or found[2]}", "1"), ""
    for pattern in _SHARES:
        for found in pattern.finditer(text):
            tail = temperatures(found[3] or "")[1].removesuffix(" at  ").strip()
            heading = " ".join([found["name"].strip("# "), re.sub(r"^M\b", "mol/L", tail)]).strip()
            if understand(heading).kind == "composition" and not re.match(r"\s?°?[KC]\b", found[3] or ""):
                return (heading, found[2]), f"{text[: found.start()]} {text[found.end() :]}".strip()
    return None, text


def read_titles(rows: list[Row], *, among_data: bool, composed: bool) -> Titles:
    """`among_data`: no new headings follow, so a line may be a mere remark. `composed`: a column gives x."""
    readings: list[Reading] = []
    labels = []
    pressure, system, subject, legend, share, room = None, None, Heading(), Heading(), None, None
    for row, text in [(line, part) for line in rows for part in _clauses(sentence(line))]:
        named = system_in(text)
        system = named or system
        if _ASIDE.search(text) and not named:
            if re.search(r"(?i)\b(room|ambient|lab)\b.*(temp|°)", text) and not re.search(
                "(?i)stor|cali", text
            ):
                stated = temperatures(text)[0]
                room = stated[0] if len(stated) == 1 and not re.search(r"\d ?[-–] ?\d", text) else None
            continue
        here, rest = (None, text) if composed else share_in(text)
        share = here or share
        readings += _temperatures_in(row.line, text, among_data and not named and not here)
        if (found := _PRESSURE.search(text)) and (not among_data or _is_label(rest)):
            pressure = float(found[1].replace(",", ".")) * PRESSURES[found[2].lower()]
        if (heading := understand(text)).kind in QUANTITIES and _is_subject(heading, text, among_data):
            subject = heading
        elif not subject.kind and not among_data and _is_other_subject(heading, text):
            subject = Heading(derived=heading.derived)
        if found := re.search(r"(?i)\b(mol[ea]r?|mass|weight|volume) fractions?\b( of [^.;]+)?", text):
            legend = understand(found[0]) if not among_data and not here else legend
        elif re.search(r"(?i)% ?\(?w/v", text) and not here:
            legend = understand("% w/v")
        elif named and _WITH_X.fullmatch(text):
            legend = Heading("composition", "mole", "1")
        if (
            not named
            and not here
            and set(beyond_conditions(text)) - {"at", "t", "p", "temperature", "pressure"}
        ):
            labels.append(row)
    in_kelvin = {round(value + 273.15 * (scale == "C")): (value, scale) for value, scale in readings}
    return Titles(tuple(in_kelvin.values()), pressure, system, subject, legend, share, room, tuple(labels))


def _clauses(text: str) -> list[str]:
    """In "Room at 22 °C, bath at 25 °C", only the first part is an aside."""
    both = _ASIDE.search(text) and re.search(r"(?i)bath|thermostat|sample|measure", text)
    return re.split(r"[,;] ", text) if both and not system_in(text) else [text]


def _is_subject(heading: Heading, text: str, among_data: bool) -> bool:
    if heading.kind == "activity":  # and not "Lab activity 3"
        return not among_data and bool(re.search(r"(?i)(solvent|water) activity|activity of", text))
    return bool(heading.unit) or not among_data


def _is_other_subject(heading: Heading, text: str) -> bool:
    """As in "ln η" or "Refractive index", but not in "Lab log" or "Time: 10:30"."""
    if heading.derived == OTHER:
        return "time" not in words(text) and len(words(text)) > 1
    return bool(heading.about) and (heading.derived == LOGARITHM or "excess" in words(text))


def beyond_conditions(text: str) -> list[str]:
    """The words of a title other than its temperature and pressure."""
    return words(_PRESSURE.sub(" ", temperatures(text)[1]))


def _is_label(text: str) -> bool:
    return all(
        word in BLOCK_WORDS or word.isdigit() or word == "pressure" for word in beyond_conditions(text)
    )


def _temperatures_in(line: int, text: str, among_data: bool) -> list[Reading]:
    found = temperatures(text)[0]
    unreadable = not found and re.match(r"(?i)\W*(t|temp\w*)\s?[=:]", text)
    unreadable = unreadable or re.search(r"(?i)temp\w*:? ?\d\d+ ?[-–] ?\d\d+ ?°?[CK]$", text)
    if found and among_data and not _is_label(text):
        if text.startswith("#"):
            return []
        raise ValueError(
            f"Line {line}: does {text[:60]!r} start a new isotherm? If so, write it as T = 298.15 K, "
            "under a line such as methanol (1) + water (2) if the liquids change too. "
            "If it is a remark, start it with #."
        )
    if unreadable:
        raise ValueError(
            f"Line {line}: cannot tell which temperature {text[:60]!r} gives. Write it as T = 298.15 K."
        )
    return found
