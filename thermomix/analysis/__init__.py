"""Fitting whatever a tidy table holds, isotherm by isotherm."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from thermomix.analysis.ranked_fits import Analysis, Candidate, Result
from thermomix.data.catalogue import KHATTAB, MULERO, RATSATSI
from thermomix.data.isotherms import isotherms
from thermomix.data.liquids import describe_masses, molar_mass
from thermomix.data.properties import PROPERTIES
from thermomix.fitting.jouyban import fit_jouyban_acree
from thermomix.fitting.pooled import classify
from thermomix.fitting.redlich_kister import compare_terms, fit_redlich_kister
from thermomix.fitting.regression import aicc
from thermomix.fitting.surface import OBJECTIVES, Fit, fit_all, ranking
from thermomix.fitting.tension_data import prepare, require_mixture
from thermomix.models.arguments import FloatArray, one_of, pair_of_masses
from thermomix.models.correlations import CORRELATIONS
from thermomix.models.mixing import linear_mixing
from thermomix.models.volume import excess_molar_volume

PureValues = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Series:
    """One isotherm of one property."""

    key: dict[str, Any]
    column: str
    rows: pd.DataFrame
    pure: tuple[float, float] | None = None

    @property
    def mixtures(self) -> pd.DataFrame:
        return self.rows[(self.rows.x1 > 0) & (self.rows.x1 < 1)]


def analyse(
    table: pd.DataFrame,
    *,
    molar_masses: tuple[float, float] | None = None,
    pure_sigma: PureValues = (None, None),
    objective: str = "least_squares",
    progress: bool = True,
) -> Analysis:
    """Fit and rank the models that suit each system, property and isotherm of a table from `read`.

    Surface tension gets the thirteen correlations, by `objective`. Density gets Redlich–Kister for Vᴱ, and
    viscosity for its deviation from the straight line. Each property also gets Jouyban–Acree across its
    temperatures. An isotherm that cannot be fitted is listed with the reason, and the others go on.

    A pure surface tension that was not measured is taken from `pure_sigma`, or else looked up by name. Molar
    masses that were not given, here or to `read`, are looked up by name too.
    """
    from tqdm.auto import tqdm

    objective, masses = one_of("objective", objective, OBJECTIVES), pair_of_masses(molar_masses)
    present = [column for column in PROPERTIES if column in getattr(table, "columns", [])]
    every = [Series(key, column, rows) for column in present for key, rows in isotherms(table, column)]
    if not every:
        raise ValueError(f"table has no values in any of {', '.join(PROPERTIES)}. Does it come from read?")
    _check_given(every, masses, pure_sigma)

    analysis = Analysis([], [], table.attrs.get("notes", []), table.attrs.get("citation", ""))
    families = defaultdict(list)
    for series in tqdm(every, unit="isotherm", delay=1, leave=False, disable=not progress):
        with _skipping(analysis, series.key, series.column):
            ready, notes = _with_pure(series, pure_sigma, table.attrs.get("formulas", {}))
            families[series.column, str(series.key | {"T_K": None})].append(ready)
            if series.column == "sigma_mN_m":
                analysis.results.append(_correlations(ready, objective, notes))
            else:
                analysis.results.append(_excess(ready, masses, table.attrs))
    for family in families.values():
        usable = [series for series in family if series.pure and min(series.pure) > 0]
        if len(usable) > 1:
            with _skipping(analysis, usable[0].key | {"T_K": None}, usable[0].column):
                analysis.results.append(_across_temperatures(usable))
    return analysis


@contextmanager
def _skipping(analysis: Analysis, key: dict[str, Any], column: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        analysis.skipped.append(key | {"property": PROPERTIES[column].name, "reason": str(error)})


def _check_given(every: list[Series], masses: object, pure_sigma: PureValues) -> None:
    if masses and len({(s.key["component1"], s.key["component2"]) for s in every}) > 1:
        raise ValueError("molar_masses is one pair, but the table holds several systems.")
    if not isinstance(pure_sigma, tuple | list) or len(pure_sigma) != 2:
        raise ValueError(
            f"pure_sigma = {pure_sigma!r:.60}: expected two values, either of which may be None."
        )
    for end, value in zip((1, 0), pure_sigma, strict=True):
        lacking = [s for s in every if s.column == "sigma_mN_m" and not (s.rows.x1 == end).any()]
        if value and len(lacking) > 1:
            raise ValueError(
                f"pure_sigma gives one value, but {len(lacking)} isotherms lack component {2 - end}. "
                f"Add a row at x1 = {end} to each."
            )


def _with_pure(
    series: Series, pure_sigma: PureValues, formulas: Mapping[str, str]
) -> tuple[Series, list[str]]:
    rows = series.rows
    require_mixture(rows.x1.to_numpy())
    if series.column == "sigma_mN_m":
        try:
            case, isotherm, sources = classify(rows, series.key["T_K"], True, pure_sigma, formulas)
        except ValueError as error:
            lacks = not {0, 1} <= set(rows.x1)
            help_ = (
                " Add the missing pure liquid's row, name the components, or give pure_sigma (--pure-sigma)."
            )
            raise ValueError(str(error) + help_ * lacks) from None
        values = "; ".join(f"σ{'₁₂'[i]} = {isotherm.pure[i]:.4g} mN/m, {sources[i]}" for i in (0, 1))
        return replace(series, pure=isotherm.pure), [] if case == "1A" else [f"Case {case}: {values}."]
    first, second = (rows[series.column][rows.x1 == end].mean() for end in (1, 0))
    if np.isnan([first, second]).any():
        raise ValueError(
            f"There is no row at x1 = {int(np.isnan(first))}. An excess property needs both pure liquids, "
            "measured with the same instrument."
        )
    return replace(series, pure=(first, second)), []


def _correlations(series: Series, objective: str, notes: list[str]) -> Result:
    x1, sigma = series.mixtures.x1.to_numpy(), series.mixtures.sigma_mN_m.to_numpy()
    fits = fit_all(prepare(x1, sigma, series.pure), CORRELATIONS, objective)
    table = ranking(fits)
    candidates = {}
    for model in table.index:
        if isinstance(fit := fits[model], Fit):
            correlation = CORRELATIONS[model]
            formula = correlation.formula + (
                ", where Π = (σ₂ − σ)/(σ₂ − σ₁)" if "Π" in correlation.formula else ""
            )
            formula += ", with its coefficients in mN/m" * model.startswith("RK")
            formula += f"; σ₁ = {min(fit.pure):.5g} and σ₂ = {max(fit.pure):.5g} mN/m"
            if fit.pure[0] > fit.pure[1]:
                formula += (
                    ". In this equation only, 1 and 2 are swapped: "
                    f"its 1 is {series.key['component2']}, which has the lower surface tension"
                )
            citation = f"{correlation.authors}, as collected by {MULERO}"
            candidates[model] = Candidate(fit, formula, citation, fit.residuals, fit.notes)
    if table.aicc.isna().all():
        notes = [*notes, "There are too few points to rank the models, so the simplest is shown."]
    T = np.full(x1.size, series.key["T_K"])
    return Result(
        series.key,
        "surface tension",
        PROPERTIES[series.column].label,
        x1,
        T,
        sigma,
        table,
        candidates,
        table.index[0],
        tuple(notes),
    )


def _excess(series: Series, given: tuple[float, float] | None, read: Mapping[Any, Any]) -> Result:
    assert series.pure
    x1, values = series.mixtures.x1.to_numpy(), series.mixtures[series.column].to_numpy()
    notes: tuple[str, ...] = ()
    if series.column == "density_g_cm3":
        found = {}
        for i, name in enumerate([series.key["component1"], series.key["component2"]]):
            if not given and name in read.get("molar_masses", {}):
                found[i] = (
                    name,
                    (read["molar_masses"][name], read.get("molar_mass_sources", {}).get(name, "you")),
                )
            else:
                found[i] = name, molar_mass(name, given and given[i], read.get("formulas", {}).get(name, ""))
        M1, M2, source = found[0][1][0], found[1][1][0], describe_masses(dict(found.values()))
        excess, notes = excess_molar_volume(x1, values, *series.pure, M1, M2), (source,)
        name, symbol, unit, left = "excess molar volume", "Vᴱ", "cm³/mol", "Vᴱ"
    else:
        excess = values - linear_mixing(x1, *series.pure)
        name, symbol, unit, left = "viscosity deviation", "Δη", "mPa·s", "Δη = η − x₁η₁ − x₂η₂"
    table = compare_terms(x1, excess)
    table = table.reset_index().set_axis(
        pd.Index([f"Redlich–Kister {terms}" for terms in table.index], name="model")
    )
    candidates, citation = {}, f"Redlich and Kister, as used by {RATSATSI}"
    for model, terms in table.terms.items():
        fit = fit_redlich_kister(x1, excess, terms=terms)
        formula = f"{left} = x₁x₂ Σ Aₖ (x₁ − x₂)ᵏ, with A in {unit}"
        candidates[str(model)] = Candidate(fit, formula, citation, fit.residuals)
    chosen = f"Redlich–Kister {fit_redlich_kister(x1, excess).terms}"
    return Result(
        series.key,
        name,
        f"{symbol} / ({unit})",
        x1,
        np.full(x1.size, series.key["T_K"]),
        excess,
        table,
        candidates,
        chosen,
        notes,
    )


def _across_temperatures(family: list[Series]) -> Result:
    column = family[0].column
    parts = [
        (
            s.mixtures.x1,
            s.mixtures[column],
            *np.outer([s.key["T_K"], *(s.pure or ())], np.ones(len(s.mixtures))),
        )
        for s in family
    ]
    x1, values, T, pure1, pure2 = (np.concatenate(part) for part in zip(*parts, strict=True))
    formula = "ln P = x₁ ln P₁ + x₂ ln P₂ + (x₁x₂/T) Σ Jₖ (x₁ − x₂)ᵏ, with J in K"
    candidates, rows = {}, {}
    for terms in range(1, max(min(3, np.unique(x1).size, x1.size - 2), 1) + 1):
        fit = fit_jouyban_acree(x1, T, values, terms=terms, pure=(pure1, pure2))
        fitted: FloatArray = fit.predict(x1, T)
        model = f"Jouyban–Acree {terms}"
        candidates[model] = Candidate(fit, formula, KHATTAB, values - fitted)
        rows[model] = {
            "k": terms,
            "aad": fit.aad,
            "aicc": aicc(float(np.sum(np.log(values / fitted) ** 2)), x1.size, terms, 1.0),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("model").sort_values("aicc")
    measured = PROPERTIES[column]
    return Result(
        family[0].key | {"T_K": None},
        measured.name,
        measured.label,
        x1,
        T,
        values,
        table,
        candidates,
        table.index[0],
        (),
    )
