"""Each student's own numbers.

A number depends on the student's id and on the names of the set, the problem and the quantity, through
SHA-256 and integer arithmetic alone. Marks rest on it, so neither this recipe nor a released range may change.
"""

import hashlib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

Given = SimpleNamespace


@dataclass(frozen=True)
class Quantity:
    """The values that one input of a problem can take."""

    options: Sequence[Any]
    meaning: str
    unit: str


def between(low: float, high: float, step: float, meaning: str, unit: str = "") -> Quantity:
    """One of low, low + step, … up to high."""
    if not (step > 0 and high >= low):
        raise ValueError(f"between({low}, {high}, {step}): need low ≤ high and a positive step.")
    first, last, stride = (Decimal(str(number)) for number in (low, high, step))
    count = int((last - first) / stride) + 1
    return Quantity([float(first + i * stride) for i in range(count)], meaning, unit)


def among(options: Sequence[Any], meaning: str, unit: str = "") -> Quantity:
    """One of the listed values."""
    if not options:
        raise ValueError(f"among({options!r}): list at least one value.")
    return Quantity(list(options), meaning, unit)


def tidy_id(student: object) -> str:
    """Case, surrounding spaces and the way that a keyboard composes accents make no difference."""
    if not isinstance(student, str | int) or not str(student).strip():
        raise ValueError(f'student = {student!r}: give your id as text, such as "s1234567".')
    return unicodedata.normalize("NFC", str(student).strip()).casefold()


def draw(student: str, set_name: str, problem: str, quantities: Mapping[str, Quantity]) -> Given:
    values = {}
    for name, quantity in quantities.items():
        digest = hashlib.sha256("\0".join([tidy_id(student), set_name, problem, name]).encode()).digest()
        values[name] = quantity.options[int.from_bytes(digest[:8], "big") % len(quantity.options)]
    return Given(**values)
