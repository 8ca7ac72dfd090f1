"""What `analyse` returns, as objects, as text and as JSON."""

import json
import math
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from thermomix.fitting.jouyban import JouybanAcreeFit
from thermomix.fitting.redlich_kister import RedlichKisterFit
from thermomix.fitting.regression import coefficient_table
from thermomix.fitting.surface import Fit
from thermomix.models.arguments import FloatArray, one_of


def with_error(value: float, error: float | None) -> str:
    """The error to two figures, and the value to the same decimal place.

    >>> with_error(0.9258765, 0.00734), with_error(-0.0803, 6.02), with_error(1234.5, 321), with_error(2 / 3, None)
    ('0.9259 ± 0.0073', '-0.1 ± 6.0', '1230 ± 320', '0.6667')
    """
    if not error or not 1e-8 < error < 1e6:
        return f"{value:.4g}" + (f" ± {error:.2g}" if error else "")
    places = 1 - math.floor(math.log10(error))
    return " ± ".join(f"{round(number, places):z.{max(places, 0)}f}" for number in (value, error))


@dataclass(frozen=True, eq=False)
class Candidate:
    """One fitted model, with what a report needs to say about it."""

    fit: Fit | RedlichKisterFit | JouybanAcreeFit
    formula: str
    citation: str
    residuals: FloatArray
    notes: tuple[str, ...] = ()

    def rounded(self) -> list[str]:
        """Each coefficient, to the digits that its standard error supports."""
        errors = self.fit.standard_errors or {}
        return [
            f"{name} = {with_error(value, errors.get(name))}" for name, value in self.fit.coefficients.items()
        ]

    def curve(self, x1: FloatArray, T: float) -> FloatArray:
        return self.fit.predict(x1, T) if isinstance(self.fit, JouybanAcreeFit) else self.fit.predict(x1)


def describe(key: dict[str, Any]) -> str:
    where = "all temperatures" if key["T_K"] is None else f"{key['T_K']:g} K"
    pressure = f", {key['p_kPa']:g} kPa" if key.get("p_kPa") else ""
    source = f" ({key['source']})" if key["source"] else ""
    return f"{key['component1']} (1) + {key['component2']} (2), {where}{pressure}{source}"


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The ranked models of one quantity, on one isotherm or across temperatures. `model` is the chosen one."""

    key: dict[str, Any]
    quantity: str
    label: str
    x1: FloatArray
    T: FloatArray
    values: FloatArray
    ranking: pd.DataFrame
    candidates: dict[str, Candidate]
    model: str
    remarks: tuple[str, ...]

    @property
    def title(self) -> str:
        return f"{self.quantity.capitalize()}: {describe(self.key)}"

    @property
    def chosen(self) -> Candidate:
        return self.candidates[self.model]

    @property
    def notes(self) -> list[str]:
        doubts = [
            f"Doubtful: the point at x1 = {self.x1[i]:.4g} and {self.T[i]:g} K lies {self.chosen.residuals[i]:+.3g} "
            "off the curve, too far for the scatter of the others. It was kept."
            for i in np.flatnonzero(self.chosen.fit.doubtful)
        ]
        return [*self.remarks, *self.chosen.notes, *doubts]

    def choose(self, model: str) -> "Result":
        """The same result with another of its fitted models chosen."""
        return replace(self, model=one_of("model", model, self.candidates))

    def __repr__(self) -> str:
        ranking = self.ranking.copy()
        if "note" in ranking:
            ranking["note"] = [note if len(note) < 45 else note[:43] + "…" for note in ranking.note]
        coefficients = coefficient_table(self.chosen.fit.coefficients, self.chosen.fit.standard_errors)
        parts = [
            f"{self.title}; {self.label}",
            ranking.to_string(float_format="{:.4g}".format, na_rep="–", index_names=False),
            f"Chosen: {self.model}. {self.chosen.formula}.",
            coefficients.to_string(float_format="{:.6g}".format),
        ]
        return "\n".join([*parts, *self.notes])

    def _as_dict(self) -> dict[str, Any]:
        points = {
            "x1": self.x1,
            "T_K": self.T,
            "value": self.values,
            "residual": self.chosen.residuals,
            "doubtful": self.chosen.fit.doubtful,
        }
        ranking = self.ranking.reset_index().to_dict("records")
        for row in ranking:
            if fitted := self.candidates.get(row["model"]):
                row.update(
                    equation=fitted.formula,
                    coefficients=fitted.fit.coefficients,
                    standard_errors=fitted.fit.standard_errors,
                )
        chosen = next(row for row in ranking if row["model"] == self.model)
        return {
            **self.key,
            "quantity": self.quantity,
            "label": self.label,
            **{name: chosen[name] for name in ("model", "equation", "coefficients", "standard_errors")},
            "notes": self.notes,
            "ranking": ranking,
            "points": pd.DataFrame(points).to_dict("records"),
        }


@dataclass(repr=False, eq=False)
class Analysis:
    """The result of `analyse`. To prefer another model, put `results[i].choose(name)` in its place."""

    results: list[Result]
    skipped: list[dict[str, Any]]
    reading: list[str]
    citation: str

    @property
    def reasons(self) -> list[str]:
        return [f"Not fitted: {row['property']} of {describe(row)}. {row['reason']}" for row in self.skipped]

    def overview(self) -> pd.DataFrame:
        """A row for each result: the chosen model and its coefficients."""
        rows = [
            (
                result.title,
                result.model,
                ", ".join(result.chosen.rounded()),
                int(result.chosen.fit.doubtful.sum()),
            )
            for result in self.results
        ]
        return pd.DataFrame(rows, columns=["fit", "model", "coefficients", "doubtful points"])

    def to_json(self) -> str:
        """Strict JSON: a number that is undefined or infinite is null."""
        content = {
            "source": self.citation,
            "reading": self.reading,
            "results": [r._as_dict() for r in self.results],
            "skipped": self.skipped,
        }
        plain = json.loads(json.dumps(content), parse_constant=lambda _: None)
        return json.dumps(plain, indent=1)

    def __repr__(self) -> str:
        return "\n\n".join([*map(repr, self.results), *self.reasons])

    def _repr_html_(self) -> str:
        reasons = "".join(f"<div>{escape(reason)}</div>" for reason in self.reasons)
        with pd.option_context("display.max_colwidth", None):
            return f"<div class='tex2jax_ignore mathjax_ignore'>{self.overview().to_html(border=0)}{reasons}</div>"
