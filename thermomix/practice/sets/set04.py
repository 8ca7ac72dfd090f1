"""Surface energy and the parachor."""

import numpy as np

from thermomix.models import macleod_sugden, parachor_by_mass
from thermomix.practice.problems import Choice, Function, Number
from thermomix.practice.variants import Given, between


def entropy(g: Given) -> float:
    return float((g.cool - g.warm) / (g.t - 20))


PROBLEMS = [
    Choice(
        name="signs",
        answer="a",
        slips={
            "b": "The slope is negative, but S is minus the slope.",
            "c": "σ = H − TS, so H = σ + TS.",
        },
        hints=["S = −dσ/dT.", "Solve σ = H − TS for H."],
        why="Entropy pays part of the cost of a surface, and more of it the warmer the liquid is.",
    ),
    Number(
        name="enthalpy",
        given={
            "cool": between(31, 33, 0.01, "surface tension at 20 °C", "mN/m"),
            "warm": between(28, 29.5, 0.01, "surface tension when warm", "mN/m"),
            "t": between(45, 60, 1, "the warm temperature", "°C"),
        },
        answer=lambda g: g.cool + 293.15 * entropy(g),
        unit="mJ/m²",
        slips={
            "You used °C in TS. That T must be in K.": lambda g: g.cool + 20 * entropy(g),
            "The sign of TS is wrong: H = σ + TS.": lambda g: g.cool - 293.15 * entropy(g),
            "That is S. Go on to H.": entropy,
            "σ and T must belong to the same reading.": lambda g: g.warm + 293.15 * entropy(g),
        },
        hints=["S is the fall in σ per kelvin.", "H = σ + TS, at either reading, with T in K."],
        why="Either reading gives the same H, the intercept of the line at 0 K.",
    ),
    Number(
        name="from_density",
        given={
            "M": between(92, 100, 0.1, "molar mass", "g/mol"),
            "P": between(235, 260, 0.1, "parachor", "∜(mN/m) cm³/mol"),
            "rho": between(0.85, 0.95, 0.001, "density", "g/cm³"),
        },
        answer=lambda g: (g.P * g.rho / g.M) ** 4,
        unit="mN/m",
        slips={
            "That is the fourth root of σ. Raise it to the fourth power.": lambda g: g.P * g.rho / g.M,
            "You took the fourth root where the fourth power is needed.": lambda g: (
                (g.P * g.rho / g.M) ** 0.25
            ),
            "The density belongs in the numerator.": lambda g: (g.P / g.rho / g.M) ** 4,
        },
        hints=["P is M/ρ times the fourth root of σ.", "σ = (Pρ/M)⁴."],
        why="An error of 1 % in any of the three inputs would be 4 % in this answer.",
    ),
    Function(
        name="mixing_rule",
        answer=macleod_sugden,
        trials=[
            (0.3, 0.95, 294.1, 178.3, 120.15, 74.08),
            (np.array([0.0, 0.4, 1.0]), np.array([0.93, 0.87, 0.79]), 160.9, 178.3, 58.08, 74.08),
        ],
        slips={
            "That form needs mass fractions. With mole fractions, average P and M separately.": parachor_by_mass,
            "That is the fourth root of σ.": lambda *a: macleod_sugden(*a) ** 0.25,
            "The components are swapped.": lambda x1, *rest: macleod_sugden(1 - x1, *rest),
        },
        hints=[
            "Average the parachors by mole fraction, and the molar masses too.",
            "σ = (ρ P/M)⁴ with those.",
        ],
        why="Nothing in your curve was fitted to the points that it passes near.",
    ),
    Number(
        name="planning",
        given={
            "noise": between(0.1, 0.3, 0.005, "standard deviation of a reading", "mN/m"),
            "target": between(0.002, 0.006, 0.0001, "wanted standard error of S", "mJ/(m² K)"),
        },
        answer=lambda g: g.noise / g.target / np.sqrt(2),
        unit="K",
        slips={
            "Two of the points lie ΔT from the mean, so the sum of squares is 2ΔT².": lambda g: (
                g.noise / g.target
            ),
            "That divides by the range. The sum of squares is 2ΔT², so divide by √2 ΔT.": lambda g: (
                g.noise / g.target / 2
            ),
            "That is the whole range, 2ΔT.": lambda g: g.noise / g.target * np.sqrt(2),
            "The middle point adds nothing to the sum of squares.": lambda g: g.noise / g.target / np.sqrt(3),
        },
        hints=["The slope's standard error is s/√Σ(T − mean T)².", "Here that sum is ΔT² + 0 + ΔT²."],
        why="A wider range sharpens a slope. The middle point only checks that the line is straight.",
    ),
    Choice(
        name="minimum",
        answer="c",
        slips={
            "a": "It would, if the dip were real. Compare its depth with the standard error.",
            "b": "Three readings can line up by luck. The pooled error still applies to them.",
            "d": "Failing to see an effect does not prove that there is none. A small one could hide here.",
        },
        hints=["How deep is the dip?", "A difference of two values has √2 times the error of one."],
        why="To see so small a dip, the student needs a wider range of temperature or repeated readings.",
    ),
]
