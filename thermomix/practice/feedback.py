"""What a student reads: verdicts, hints and solutions."""

from dataclasses import dataclass
from html import escape
from typing import Literal

Status = Literal["right", "wrong", "not attempted"]

OPENINGS: dict[Status, tuple[str, str]] = {
    "right": ("✓ Right.", "#009E73"),
    "wrong": ("✗ Not yet.", "#D55E00"),
    "not attempted": ("○ Not attempted.", "#888888"),
}


@dataclass(frozen=True, repr=False)
class Note:
    """A short message in a box that reads well on a light or a dark page."""

    opening: str
    message: str
    code: str = ""
    colour: str = "#0072B2"

    def __repr__(self) -> str:
        return f"{self.opening} {self.message}\n{self.code}".strip()

    def _repr_html_(self) -> str:
        code = f"<pre style='margin:.5em 0 0;background:none'>{escape(self.code)}</pre>" if self.code else ""
        message = escape(self.message).replace("\n", "<br>")
        return (
            f"<div style='border-left:4px solid {self.colour};background:{self.colour}1A;padding:.5em .8em'>"
            f"<b>{escape(self.opening)}</b> {message}{code}</div>"
        )


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of a check. It is true when the answer is right."""

    status: Status
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def _note(self) -> Note:
        opening, colour = OPENINGS[self.status]
        return Note(opening, self.message, colour=colour)

    def __repr__(self) -> str:
        return repr(self._note())

    def _repr_html_(self) -> str:
        return self._note()._repr_html_()
