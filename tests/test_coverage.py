"""Seeded simulations: each band covers the truth as often as it says, and each flag is as rare as it says.

The pure liquids are measured with the same noise as the mixtures. A tolerance is three binomial standard deviations.
"""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import thermomix as tm
from thermomix import models

X = np.linspace(0, 1, 11)
AT = np.array([0.01, 0.3, 0.7, 0.99])
M = {"molar_masses": (46.07, 18.015)}


def rate(share, trials):
    return approx(share, abs=3 * np.sqrt(share * (1 - share) / trials))


def covered(limits, truth):
    return (limits[0] < truth) & (truth < limits[1])


def analysed(x1, column, values, names=("a", "b"), **options):
    table = pd.DataFrame(
        {"component1": names[0], "component2": names[1], "T_K": 298.15, "x1": x1, column: values}
    )
    return tm.analyse(table, progress=False, **options)


@pytest.mark.parametrize(("model", "coefficients"), [("CW", [0.7, 0.6]), ("EBE", [3.0]), ("RK2", [-20, -8])])
def test_a_correlations_band_and_flag(model, coefficients):
    rng, truth = np.random.default_rng(1), models.surface_tension(model, np.r_[X, AT], 50, 22, coefficients)
    fits = [tm.fit(model, X, truth[:11] + rng.normal(0, 0.1, 11)) for _ in range(400)]
    assert np.mean([covered(fit.band(AT), truth[11:]) for fit in fits], axis=0) == rate(0.95, 400)
    assert np.mean([fit.doubtful.any() for fit in fits]) == rate(0.05, 400)


def test_the_flag_of_a_fit_by_least_aad():
    rng, truth = np.random.default_rng(2), models.surface_tension("CW", X, 22, 72, [0.9, 0.8])
    flags = [tm.fit("CW", X, truth + rng.normal(0, 0.15, 11), objective="aad").doubtful for _ in range(400)]
    assert np.mean(np.any(flags, axis=1)) == rate(0.05, 400)
    assert tm.fit("CW", X, truth + rng.normal(0, 0.15, 11) + 3 * (X == 0.5), objective="aad").doubtful[4]


def test_a_weighted_band():
    rng, truth = np.random.default_rng(3), models.surface_tension("EBE", np.r_[X, AT], 22, 50, [3.0])
    u = np.resize([0.1, 0.5, 0.05, 0.1, 0.2], 11)
    bands = [tm.fit("EBE", X, truth[:11] + rng.normal(0, u), uncertainties=u).band(AT) for _ in range(400)]
    assert np.mean([covered(band, truth[11:]) for band in bands], axis=0) == rate(0.95, 400)


def test_the_band_flag_and_length_of_redlich_kister():
    rng, A, fits, lengths = np.random.default_rng(4), [-4.0, 0.0, -2.0], [], []
    for _ in range(400):
        values = models.redlich_kister(X, A) + rng.normal(0, 0.005, 11)
        excess = values - (X * values[-1] + (1 - X) * values[0])
        fits.append(tm.fit_redlich_kister(X, excess, terms=3))
        lengths.append(tm.fit_redlich_kister(X, excess).terms)
    truth = models.redlich_kister(AT, A)
    assert np.mean([covered(fit.band(AT), truth) for fit in fits], axis=0) == rate(0.95, 400)
    assert np.mean([fit.doubtful.any() for fit in fits]) == rate(0.05, 400)
    assert min(lengths) == 3 and np.mean(np.equal(lengths, 3)) > 0.8


def test_the_band_and_flag_of_jouyban_acree():
    rng, x1, T = np.random.default_rng(5), np.tile(X, 3), np.repeat([290.0, 300, 310], 11)

    def truth(x1, T):
        return models.jouyban_acree(x1, T, 22 - T / 100, 72 - T / 10, [-400, 300])

    fits = [
        tm.fit_jouyban_acree(x1, T, truth(x1, T) * rng.lognormal(0, 0.003, 33), terms=2) for _ in range(400)
    ]
    assert np.mean([covered(fit.band(AT, 300), truth(AT, 300)) for fit in fits], axis=0) == rate(0.95, 400)
    assert np.mean([fit.doubtful.any() for fit in fits]) == rate(0.05, 400)


def test_excess_and_partial_volumes_from_noisy_densities():
    rng, A, pure = np.random.default_rng(6), [-4.3, 1.0], np.array([58.68, 18.07])
    rho = (X * 46.07 + (1 - X) * 18.015) / (X * pure[0] + (1 - X) * pure[1] + models.redlich_kister(X, A))
    bands, limits, flags = [], [], []
    for _ in range(300):
        analysis = analysed(X, "density_g_cm3", rho + rng.normal(0, 1e-4, 11), terms=2, **M)
        fit, dilute = analysis.results[0].chosen.fit, analysis.derived[0].table.iloc[0]
        bands.append(covered(fit.band(AT), models.redlich_kister(AT, A)))
        limits.append(abs(dilute.iloc[2] - (58.68 - 4.3 - 1.0)) < 2.365 * dilute.iloc[3])  # Student's t for 7
        flags.append(fit.doubtful.any())
    assert np.mean(bands, axis=0) == rate(0.95, 300) and np.mean(limits) == rate(0.95, 300)
    assert np.mean(flags) == rate(0.05, 300)


def test_a_solutions_polynomial_and_apparent_volume():
    rng, m = np.random.default_rng(7), np.linspace(0, 1.4, 8)
    x1, rho = m / (m + 1000 / 18.015), (1000 + 46.07 * m) / (1000 / 0.997 + m * (55.1 - 0.6 * m))
    densities, limits = [], []
    for _ in range(300):
        density, apparent = analysed(x1, "density_g_cm3", rho + rng.normal(0, 5e-5, 8), **M).results
        densities.append(covered(density.candidates["Polynomial 2"].fit.band(x1[3]), rho[3]))
        limits.append(covered(apparent.candidates["Polynomial 1"].fit.band(0.0), 55.1))
    assert np.mean(densities) == rate(0.95, 300) and np.mean(limits) == rate(0.95, 300)


def test_the_band_of_flory_huggins_with_a_measured_pure_pressure(monkeypatch):
    monkeypatch.setattr("thermomix.analysis.activity.RESIDUALS", {})  # the other models take 50 times as long
    rng, w2 = np.random.default_rng(8), np.linspace(0, 0.7, 8)
    a1 = np.exp(models.flory_huggins(w2, 100, 0.4)[0])
    table = pd.DataFrame({"component1": "a", "component2": "PEG", "T_K": 298.15, "x1": np.nan, "w1": 1 - w2})
    hits = []
    for _ in range(300):
        noisy = table.assign(vapour_pressure_kPa=12 * a1 + rng.normal(0, 0.01, 8))
        (result,) = tm.analyse(
            noisy, molar_masses=(40, 4000), specific_volumes=(1, 1), progress=False
        ).results
        hits.append(covered(result.chosen.fit.band(0.5), a1[5]))
    assert np.mean(hits) == rate(0.95, 300)


def test_across_a_gap_the_chosen_curve_stays_in_range_and_without_one_the_truth_is_seldom_refused():
    rng, gapped = np.random.default_rng(9), np.r_[np.linspace(0, 0.1, 8), 1]
    for _ in range(40):
        pure, shape = (rng.uniform(20, 45), 72), [rng.uniform(0.8, 0.98), rng.uniform(0.2, 0.8)]
        sigma = models.surface_tension("CW", gapped, *pure, shape) + rng.normal(0, 0.2, 9)
        (result,) = analysed(gapped, "sigma_mN_m", sigma).results
        curve = result.chosen.curve(np.linspace(0, 1, 501), 298.15)
        assert sigma.min() - 3 < curve.min() and curve.max() < sigma.max() + 3 and "gap" in result.notes[0]
        sigma = models.surface_tension("CW", X, *pure, shape) + rng.normal(0, 0.2, 11)
        assert "strays" not in " ".join(tm.fit("CW", X, sigma).notes)
