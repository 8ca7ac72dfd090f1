"""The choices that `analyse` makes, its derived quantities, and its tables. The files are simulated or made up."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats
from scipy.constants import R

import thermomix as tm
from tests.test_coverage import X, analysed
from thermomix import models
from thermomix.cli import main
from thermomix.views import report

FITS = Path(__file__).parent / "fits"
PEG = {"molar_masses": (41.05, 6000), "specific_volumes": (1.287, 0.887)}


def fitted(name, **options):
    return tm.analyse(tm.read(FITS / f"{name}.csv"), **options)


def derived(analysis, quantity):
    return next(item.table for item in analysis.derived if item.quantity.startswith(quantity))


def test_a_symmetric_curve_gets_its_third_term():
    assert list(fitted("rk_symmetric").results[0].chosen.fit.A) == approx([-4, 0, -2], abs=0.01)


def test_a_wide_gap_is_noted_and_crossed_by_a_sound_curve():
    (result,) = fitted("wide_gap").results
    assert result.ranking.index[0] == "JOAC3" and "strays" in result.ranking.note.JOAC3
    assert result.chosen.curve(0.5, 298.15) == approx(47.3, abs=0.5) and "0.1 and 1" in result.notes[0]


@pytest.mark.parametrize("inner", [[0.25, 0.4, 0.6, 0.75], [0.2, 0.8], [0.05, 0.95]])
def test_a_minimum_that_the_data_show_is_allowed(inner):
    x1 = np.array([0, 0.1, *inner, 0.9, 1])
    (result,) = analysed(
        x1, "sigma_mN_m", models.surface_tension("RK2", x1, 28, 30, [-30, 4]).round(2)
    ).results
    assert result.model == "RK2" and "strays" not in " ".join(result.notes)


def test_a_tie_is_called_a_tie():
    (result,) = tm.analyse(tm.read(FITS.parent / "inputs" / "expected.csv").query("T_K < 300")).results
    assert result.ranking.delta_aicc.iloc[1] < 2 and result.ranking.index[1] in result.notes[0]


def test_the_deeper_of_two_valleys():
    fit = fitted("flw_second_valley").results[0].candidates["FLW"].fit
    assert [fit.sse, *fit.coefficients.values()] == approx([0.000677, 0.03846, 14.590], rel=1e-3)


def test_gaussian_noise_is_not_doubtful_by_least_aad():
    assert not fitted("aad_false_doubtful", objective="aad").results[0].candidates["CW"].fit.doubtful.any()


@pytest.mark.parametrize("model", ["CW", "FLW", "JOAC2", "RK3", "EBE"])
def test_weights_agree_with_scipy(model):
    rows = tm.read(FITS / "with_uncertainties.csv").query("T_K < 300")
    fit = tm.analyse(rows, weights=True).results[-1].candidates[model].fit
    mixed = rows.iloc[1:-1]
    values, covariance = optimize.curve_fit(
        lambda x, *c: models.surface_tension(model, x, 22.27, 72.79, c),
        mixed.x1,
        mixed.sigma_mN_m,
        p0=np.array(list(fit.coefficients.values())) * 0.99,
        sigma=mixed.u_sigma_mN_m,
    )
    assert list(fit.coefficients.values()) == approx(values, rel=1e-3)
    assert list(fit.standard_errors.values()) == approx(np.sqrt(np.diag(covariance)), rel=0.01)


def test_a_point_with_a_large_uncertainty_counts_for_almost_nothing_in_any_fit():
    table = tm.read(FITS / "three_temperatures.csv")
    bad = table.x1 == 0.2987
    for column, u in [("density_g_cm3", 1e-4), ("viscosity_mPa_s", 0.01), ("sigma_mN_m", 0.05)]:
        table[f"u_{column}"] = u * (1 + 1e5 * bad)
    spoiled = table.copy()
    spoiled.loc[bad, ["density_g_cm3", "viscosity_mPa_s", "sigma_mN_m"]] *= 1.02
    for ours, theirs in zip(
        *(tm.analyse(t, weights=True, terms=4).results for t in (table, spoiled)), strict=True
    ):
        assert theirs.candidates[ours.model].curve(0.3, 300) == approx(ours.chosen.curve(0.3, 300), rel=1e-4)


def test_one_number_of_terms_for_a_system():
    for terms, expected in [(None, 4), (2, 2)]:
        volumes = fitted("three_temperatures", terms=terms).results[:3]
        assert [result.chosen.fit.terms for result in volumes] == [expected] * 3


def test_without_a_second_liquid():
    density, apparent = fitted("no_second_liquid").results
    assert list(density.chosen.fit.coefficients.values()) == approx(
        np.polyfit(density.x1, density.values, 2)[::-1]
    )
    assert apparent.values[0] == approx(54.9, abs=0.05)
    (result,) = fitted("polymer_viscosity").results
    w2, eta = [0, 0.05, 0.1, 0.2, 0.3, 0.4], [0.89, 2.1, 4.6, 17, 62, 240]
    assert list(result.chosen.fit.coefficients.values()) == approx(np.polyfit(w2, np.log(eta), 3)[::-1])


def test_a_salts_apparent_volume_is_extrapolated_in_the_root_of_the_molality():
    m = np.linspace(0, 1, 6)
    rho = (1000 + 58.443 * m) / (1000 / 0.99705 + m * (16.6 + 1.87 * np.sqrt(m)))
    text = "NaCl (1) + water (2) at 25 °C\nm (mol/kg),density (g/cm3)\n"
    analysis = tm.analyse(tm.read(text + "".join(f"{a},{b:.6f}\n" for a, b in zip(m, rho, strict=True))))
    assert derived(analysis, "volume at").iloc[0, 1] == approx(16.6, abs=0.01)


def test_a_solutions_surface_excess_is_langmuirs():
    x1 = np.r_[0, np.geomspace(1e-4, 0.01, 7)]
    analysis = analysed(x1, "sigma_mN_m", 72 - 14 * np.log1p(1500 * x1), names=("my amphiphile", "water"))
    expected = 14_000 / (R * 298.15) * 1500 * x1[1:] / (1 + 1500 * x1[1:])
    assert derived(analysis, "surface excess").iloc[:, 2].to_numpy() == approx(expected, rel=1e-3)


def test_micelles_end_the_fall_of_the_tension_and_the_table_of_surface_excess():
    x1 = np.r_[0, np.geomspace(2e-8, 5e-5, 10)]
    sigma = 72 - 7 * np.log1p(8e7 * np.minimum(x1, 4e-6)) + np.random.default_rng(0).normal(0, 0.1, 11)
    analysis = analysed(x1, "sigma_mN_m", sigma, names=("my surfactant", "water"))
    assert analysis.results[0].chosen.fit.coefficients["cmc"] == approx(4e-6, rel=0.05)
    table = derived(analysis, "surface excess")
    assert table["x₁"].max() < 4e-6 and table.iloc[-1, 2] == approx(7000 / (R * 298.15), rel=0.02)


def test_a_dilute_liquid_is_treated_as_a_solute():
    x1 = np.r_[0, np.geomspace(2e-4, 0.014, 7)]
    analysis = analysed(x1, "sigma_mN_m", 72 - 15 * np.log1p(1100 * x1), names=("1-butanol", "water"))
    assert analysis.results[0].chosen.fit.coefficients["a"] == approx(15, rel=1e-3)


def test_repeats_of_a_pure_liquid_are_weighted_too_and_names_may_be_missing():
    columns = {"x1": [0, 0.2, 0.4, 0.6, 0.8, 1, 1], "sigma_mN_m": [22, 23.4, 25.5, 29, 38, 72, 62]}
    table = pd.DataFrame(
        columns | {"component1": None, "component2": None, "T_K": 298.0, "u_sigma_mN_m": [0.1] * 6 + [10]}
    )
    analysis = tm.analyse(table, weights=True)
    assert (
        analysis.results[0].pure[298][0] == approx(72, abs=0.002) and "surface excess" in analysis.to_json()
    )


@pytest.mark.parametrize("flipped", [False, True])
def test_a_mixtures_surface_excess_is_that_of_the_liquid_with_the_lower_tension(flipped):
    analysis = analysed(
        1 - X if flipped else X, "sigma_mN_m", models.surface_tension("BCRG", X, 22, 72, [200])
    )
    x = X[-2:0:-1] if flipped else X[1:-1]
    expected = 1000 * 50 / np.log(200) * 199 * x / (1 + 199 * x) / (R * 298.15)
    assert derived(analysis, "surface excess").iloc[:, 2].to_numpy() == approx(expected, rel=1e-3)


def test_lines_in_temperature_agree_with_scipy():
    table = tm.load("khattab2012")
    analysis, rows = tm.analyse(table), table[table.x1 == 0]
    flow, surface = (
        stats.linregress(1000 / (R * rows.T_K), np.log(rows.viscosity_mPa_s)),
        stats.linregress(-rows.T_K, rows.sigma_mN_m),
    )
    assert derived(analysis, "activation").iloc[0].to_list() == approx([0, flow.slope, flow.stderr])
    expected = [0, surface.intercept, surface.intercept_stderr, surface.slope, surface.stderr]
    assert derived(analysis, "surface enthalpy").iloc[0].to_list() == approx(expected)


def test_isotherms_with_samples_of_their_own_still_give_an_activation_energy():
    T, x1 = np.repeat([290.0, 300, 310], 7), np.r_[[np.linspace(0, 1, 7) ** p for p in (0.8, 1, 1.2)]].ravel()
    eta = (1 + x1 + x1 * (1 - x1)) * np.exp(15_000 / R * (1 / T - 1 / 300))
    table = pd.DataFrame({"component1": "a", "component2": "b", "T_K": T, "x1": x1, "viscosity_mPa_s": eta})
    assert derived(tm.analyse(table), "activation").iloc[:, 1].to_list() == approx([15] * 7)


def test_a_polymers_activities_ask_for_what_is_missing_and_then_give_chi():
    assert (
        "--molar-masses" in (reason := fitted("polymer_activity").reasons[0])
        and "--specific-volumes" in reason
    )
    (result,) = fitted("polymer_activity", **PEG).results
    w2, r = 1 - result.x1, 6000 * 0.887 / (41.05 * 1.287)
    phi = 0.887 * w2 / (0.887 * w2 + 1.287 * (1 - w2))
    (chi,), _ = optimize.curve_fit(
        lambda p, chi: (1 - p) * np.exp((1 - 1 / r) * p + chi * p**2), phi, result.values
    )
    assert result.candidates["Flory–Huggins"].fit.coefficients["chi"] == approx(chi, rel=1e-5)
    assert len(result.ranking) == 6 and result.ranking.aicc.is_monotonic_increasing


def polymer_file(chi):
    """Ideal volumes, with v = 1.25 and 0.8 cm³/g, so that r = 64."""
    w2 = np.linspace(0, 0.7, 8)
    volume = 1.25 * (1 - w2) + 0.8 * w2
    p = 12 * np.exp(models.flory_huggins(0.8 * w2 / volume, 64, chi)[0])
    rows = "".join(f"{w:.2f},{a:.5f},{1 / v:.7f}\n" for w, a, v in zip(w2, p, volume, strict=True))
    return tm.read(
        f"PVP (1) + my solvent (2) at 25 °C\nw1,vapour pressure (kPa),density (g/cm3)\n{rows}",
        molar_masses=(4000, 40),
    )


def test_vapour_pressures_take_their_volumes_from_the_files_densities():
    result = tm.analyse(polymer_file(0.3)).results[-1]
    assert result.model == "Flory–Huggins" and result.chosen.fit.coefficients["chi"] == approx(0.3, abs=1e-3)
    assert result.constants["r"] == approx(64, rel=1e-4)


def test_a_split_among_the_measured_solutions_is_called_false():
    result = tm.analyse(polymer_file(0.68)).results[-1]
    assert not result.candidates["Flory–Huggins"].sound and "false" in result.ranking.note["Flory–Huggins"]


def test_a_lone_pressure_is_a_vapour_pressure():
    assert tm.read(
        "water (1) + PEG 400 (2), 25 °C\nw2,p / mmHg\n0,23.76\n"
    ).vapour_pressure_kPa.item() == approx(3.168, abs=1e-3)


def test_the_json_is_enough_to_recompute_the_curves():
    for result in json.loads(fitted("three_temperatures").to_json())["results"]:
        points, pure = pd.DataFrame(result["points"]), pd.DataFrame(result["pure_values"]).set_index("T_K")
        ends, c = pure.loc[points.T_K].to_numpy().T, list(result["coefficients"].values())
        if result["model"].startswith("Redlich"):
            curve = models.redlich_kister(points.x1, c)
        elif result["T_K"] is None:
            curve = models.jouyban_acree(points.x1, points.T_K, *ends, c)
        else:
            curve = models.surface_tension(result["model"], points.x1, *ends[:, 0], c)
        assert curve == approx((points.value - points.residual).to_numpy())


def test_the_tables_hold_numbers_as_numbers_and_text_as_text(tmp_path):
    path = tmp_path / "t.xlsx"
    names = ["--components", "=1+1", "@b", "--molar-masses", "46.07", "18.015"]
    assert main(["fit", str(FITS / "three_temperatures.csv"), "--tables", str(path), *names]) == 0
    book = openpyxl.load_workbook(path)
    assert {cell.data_type for page in book for row in page for cell in row} == {"s", "n"}
    rows = list(book["Measurements"].values)
    assert rows[0][0].startswith("=1+1 (1)") and rows[2][:4] == (
        "T / K",
        "x₁",
        "ρ / (g/cm³)",
        "Vᴱ / (cm³/mol)",
    )
    by_hand = (
        (0.0512 * 46.07 + 0.9488 * 18.015) / 0.98574 - 0.0512 * 46.07 / 0.78932 - 0.9488 * 18.015 / 0.99819
    )
    assert rows[4][:4] == approx((293.15, 0.0512, 0.98574, by_hand))


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        (
            "three_temperatures",
            {},
            ["Partial molar volumes", "Activation energy", "entropy", "Surface excess"],
        ),
        ("no_second_liquid", {}, ["infinite dilution"]),
        ("polymer_activity", PEG, ["chi = ", "mass fraction of PEG 6000"]),
    ],
)
def test_the_report_has_what_the_lessons_teach(name, options, words, tmp_path):
    page = report(fitted(name, **options), tmp_path / "r.html").read_text("utf-8")
    assert [word for word in words if word not in page] == []
