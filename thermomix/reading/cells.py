"""Numbers as people type them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

MISSING = {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "nd", "n.d.", "null", "none", "?"}
_DIGITS = r"(?:\d{1,3}(?:[ ',.]\d{3})+[.,]\d*|\d{1,3}(?:[ ']\d{3})+|\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(
    rf"([+-]?{_DIGITS})(?: ?(?:±|\+/-|\+-) ?({_DIGITS})|\((\d{{1,2}})\))? ?(%|[°º]? ?[CcKk]|℃)?"
)
_SIMPLE = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "．": ".", "，": ",", "’": "'"}
)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


class Number(NamedTuple):
    digits: str
    error: str | None
    last_digits: str | None
    """The uncertainty in the notation 24.6(1)."""
    suffix: str
    """"%", "K", "C" or nothing."""


@lru_cache(maxsize=4096)
def number(cell: str) -> Number | None:
    if _SIMPLE.fullmatch(cell):
        return Number(cell, None, None, "")
    found = _NUMBER.fullmatch(cell.translate(_PLAIN).lstrip("'")) if len(cell) < 60 else None
    if not found or any(mixed_up(part) for part in found.groups()[:2] if part):
        return None
    suffix = (found[4] or "")[-1:].upper().replace("℃", "C")
    return Number(found[1], found[2], found[3], suffix)


def mixed_up(digits: str) -> bool:
    """As in 1.234.5, where the last mark cannot be the decimal one."""
    marks = [character for character in digits if character in ".,"]
    return len(marks) > 1 and marks[-1] in marks[:-1]


def to_float(digits: str, decimal: str | None = None) -> float:
    """The last point or comma is the decimal mark, unless `decimal` says that it separates thousands."""
    if decimal != "," and _SIMPLE.fullmatch(digits):
        return float(digits)
    lone = _COULD_BE_THOUSANDS.fullmatch(digits)
    if lone and decimal and lone[1] != decimal:
        return float(digits.replace(lone[1], ""))
    place = max(digits.rfind("."), digits.rfind(","))
    whole, rest = (digits[:place], "." + digits[place + 1 :]) if place >= 0 else (digits, "")
    return float(re.sub(r"[ ',.]", "", whole) + rest)


def error_of(found: Number, decimal: str | None) -> float | None:
    if found.last_digits:
        decimals = re.search(r"[.,](\d*)$", found.digits)
        return int(found.last_digits) * 10.0 ** -len(decimals[1] if decimals else "")
    return to_float(found.error, decimal) if found.error else None


def ambiguous_numbers(cells: Iterable[str]) -> set[str]:
    """Numbers such as 1,234, unless some clear number has the same decimal mark. With none at all, a point is one."""
    clear, unclear = set(), {}
    for cell in cells:
        if found := number(cell):
            if lone := _COULD_BE_THOUSANDS.fullmatch(found.digits):
                unclear[cell] = lone[1]
            elif (place := max(found.digits.rfind("."), found.digits.rfind(","))) >= 0:
                clear.add(found.digits[place])
    return {cell for cell, mark in unclear.items() if mark not in (clear or {"."})}
