"""From a table to ranked fits, on the command line, in the report and on the workbench."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import thermomix as tm
from tests.external import external
from tests.test_reading import INPUTS
from thermomix.cli import main
from thermomix.fitting.display import with_progress
from thermomix.views import report, workbench

WATER = tm.load("khattab2012")
HOSTILE = "<script>alert(1)</script> $\\frac{$ 水"


def results(analysis):
    return {(result.quantity, result.key["T_K"]): result for result in analysis.results}


def test_each_property_gets_its_models():
    found = results(tm.analyse(WATER))
    assert len(found) == 3 * 7 + 3
    assert found["surface tension", 298].model == "CW" and len(found["surface tension", 298].ranking) == 13
    assert found["excess molar volume", 298].values.min() == approx(-1.187, abs=0.001)  # lesson 01, by hand
    assert found["viscosity deviation", 298].values[0] == approx(1.1703 - 0.967 * 0.8914 - 0.033 * 1.0995)
    across = found["viscosity", None].choose("Jouyban–Acree 3")
    assert list(across.chosen.fit.J) == approx([725.10, 729.32, 971.20], abs=0.005)


def test_a_typing_error_is_flagged_and_clean_noise_seldom_is():
    x1, rng = np.linspace(0, 1, 13), np.random.default_rng(0)

    def doubtful(slip):
        sigma = tm.models.surface_tension("EBE", x1, 22, 40, [3]) + np.pad(rng.normal(0, 0.05, 11), 1)
        return tm.fit("EBE", x1, sigma + slip * (x1 == 0.5)).doubtful

    assert doubtful(1.0).tolist() == [i == 5 for i in range(11)]
    assert np.mean([doubtful(0).any() for _ in range(400)]) == approx(0.05, abs=0.033)


def test_one_bad_isotherm_loses_no_other():
    table = WATER[~((WATER.T_K == 303) & (WATER.x1 == 1))].copy()
    table.loc[(table.T_K == 308) & (table.x1 == 0.581), "sigma_mN_m"] = 0
    analysis = tm.analyse(table)
    assert [(row["property"], row["T_K"]) for row in analysis.skipped] == [("surface tension", 308)]
    assert "Case 2A" in (note := results(analysis)["surface tension", 303].notes[0]) and "chemicals" in note
    assert results(analysis)["viscosity", 303].model.startswith("Polynomial")
    assert len(analysis.results) == 24


def test_what_the_user_supplies_is_used_and_credited():
    room = WATER.query("T_K == 298").assign(component1="mine", component2="yours")
    assert "Molar masses are needed" in tm.analyse(room).reasons[0]
    assert "from you" in tm.analyse(room, molar_masses=(18, 46)).results[0].notes[0]
    result = tm.analyse(room[room.x1 < 1], pure_sigma=(72.15, None)).results[-1]
    assert "72.15 mN/m, given by you" in result.notes[0] and result.model == "CW"
    with pytest.raises(ValueError, match="7 isotherms lack component 1"):
        tm.analyse(WATER[WATER.x1 < 1], pure_sigma=(72.15, None))


@pytest.mark.parametrize("name", ["j.tca.2005.08.034", "j.tca.2012.05.025", "s10765-007-0169-z"])
def test_real_records_are_fitted_whole(name):
    analysis = tm.analyse(tm.read(external(f"thermoml/{name}.xml")))
    assert analysis.results and not analysis.skipped


def test_the_report_is_self_contained_and_keeps_text_as_text(tmp_path):
    table = tm.read(INPUTS / "expected.csv", components=(HOSTILE, "b"))
    page = report(tm.analyse(table), tmp_path / "r.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert re.findall(r'(?:src|href)="(.{15})', page) == ["data:image/png;"] * 5
    assert "Mulero" in page and "standard error" in page and "x₁" in page


def test_the_read_command(capsys):
    assert (
        main(["read", str(INPUTS / "x2_given.csv"), "--components", "a", "b", "--column", "T_K=T (K)"]) == 0
    )
    out, err = capsys.readouterr()
    assert out.splitlines()[1] == "a,b,298.15,0.0,,,24.6" and "component 2" in err


def test_the_fit_command(capsys, tmp_path):
    def no_constants(word):
        raise AssertionError(f"{word} is not JSON")

    path = tmp_path / "few.csv"
    pd.read_csv(INPUTS / "expected.csv").query("x1 in [0, 0.2, 0.5, 0.7997, 1]").to_csv(path, index=False)
    assert main(["fit", str(path), "--json", "--report", str(tmp_path / "r.html")]) == 0
    first = json.loads(capsys.readouterr().out, parse_constant=no_constants)["results"][0]
    assert first["ranking"][0]["model"] == first["model"] and first["ranking"][-1]["aicc"] is None
    assert (tmp_path / "r.html").exists()
    assert main(["fit", str(path)]) == 0 and "Chosen: " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", "refuse_typo.csv"], "3O.8"),
        (["read", "absent.csv"], "Cannot read"),
        (["fit", "expected.csv", "--report", "expected.csv"], "data file itself"),
        (["fit", "expected.csv", "--tables", "out.csv"], "ends in .xlsx"),
        (["fit", "expected.csv", "--weights"], "needs uncertainties"),
        (["fit", "blocks.txt", "--column", "x1=w1"], "Molar masses"),
        (["fit", "T_K,x1,rho (g/cm3)\n300,0.5,0.9"], "Nothing could be fitted"),
    ],
)
def test_errors_exit_non_zero(arguments, message, capsys, monkeypatch):
    monkeypatch.chdir(INPUTS)
    assert main(arguments) == 1
    out, err = capsys.readouterr()
    assert out == "" and message in err


def test_the_workbench_from_paste_to_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = workbench((INPUTS / "blocks.txt").read_text())
    assert len(bench.table) == 33 and "example" in bench.reading.value
    bench.paste.value = (INPUTS / "refuse_no_basis.csv").read_text()
    bench.fit_button.click()
    assert bench.table is None and "mole, mass or volume" in bench.reading.value
    bench.options["basis"].value, bench.options["fraction_of"].value = "mole", 1
    bench.options["components"].value = "<i>a</i>; b"
    bench.fit_button.click()
    bench.result.value, bench.model.value = 1, "RK3"
    for result in (3, 1):
        bench.result.value = result
    assert bench.model.value == "RK3" and "<i>" not in bench.overview.value + bench.detail.value
    (tmp_path / "report.html").write_text("mine")
    bench.save_button.click()
    assert (tmp_path / "report.html").read_text() == "mine"
    assert "<b>RK3:</b>" in (tmp_path / "report2.html").read_text("utf-8")


def test_the_workbench_offers_the_settings_of_the_fits_and_saves_the_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = workbench((INPUTS.parent / "fits" / "with_uncertainties.csv").read_text())
    bench.options["terms"].value, bench.options["weights"].value = 2, True
    bench.fit_button.click()
    assert bench.analysis.results[0].model == "Redlich–Kister 2" and "Partial molar" in bench.derived.value
    assert "weighted" in results(bench.analysis)["surface tension", 293.15].notes[0]
    bench.tables_button.click()
    assert (tmp_path / "tables.xlsx").exists()

    bench = workbench((INPUTS.parent / "fits" / "polymer_activity.csv").read_text())
    bench.fit_button.click()
    assert "specific_volumes" in bench.overview.value and bench.fold.selected_index == 0
    bench.options["molar_masses"].value, bench.options["specific_volumes"].value = (
        "41.05; 6000",
        "1.287; 0.887",
    )
    bench.fit_button.click()
    assert "Flory–Huggins" in bench.model.options


def test_a_chosen_model_outlasts_a_refit_but_not_new_data():
    bench = workbench((INPUTS / "blocks.txt").read_text())
    bench.fit_button.click()
    best = [result.model for result in bench.analysis.results]
    bench.model.value = "RK3"
    bench.all_button.click()
    bench.fit_button.click()
    assert [result.model for result in bench.analysis.results] == ["RK3"] * 3 + best[3:] != best
    bench.paste.value = bench.example
    bench.fit_button.click()
    assert [result.model for result in bench.analysis.results] == best


@pytest.mark.parametrize(
    ("box", "text"),
    [
        ("components", "heptane; hexadecane"),
        ("components", "(heptane, hexadecane)"),
        ("components", 'components=("heptane", "hexadecane")'),
        ("molar_masses", "(100.2, 226.4)"),
        ("molar_masses", "100.2; 226.4"),
    ],
)
def test_the_workbench_takes_options_as_its_messages_write_them(box, text):
    bench = workbench("T (K),w1,sigma (mN/m)\n298,0,27\n298,0.5,22\n298,1,20")
    assert bench.table is None and bench.fold.selected_index == 0
    bench.options[box].value = text
    bench.read_button.click()
    assert bench.table.x1[1] == pytest.approx(226.4 / 326.6, abs=1e-4)
    assert bench.fold.titles == (f"Options in force: {box}",)


def test_an_option_that_contradicts_a_heading_is_pointed_out():
    table = tm.read("T (K),x1,sigma (mN/m)\n298,0.5,22\n", basis="mass", molar_masses=(100, 200))
    assert any("overrules" in note and "mole" in note for note in table.attrs["notes"])


@pytest.mark.parametrize(
    ("items", "shown", "hidden"), [([1], True, True), ([1, 2], False, True), ([1, 2], True, False)]
)
def test_a_single_step_gets_no_progress_bar(items, shown, hidden):
    """It could only appear once all was done, and would stay in a saved notebook as a dead widget."""
    steps = with_progress(items, "step", shown=shown)
    assert steps.disable == hidden and list(steps) == items
