"""Viscosity to activity."""

import numpy as np
from scipy.constants import R

from thermomix.fitting.errors import deviations
from thermomix.models import flow_activation_energy
from thermomix.practice.problems import Choice, Function, Number
from thermomix.practice.variants import Given, between


def barrier(g: Given) -> float:
    return flow_activation_energy([293.15, g.t + 273.15], [g.cool, g.warm]) / 1000


def bar(g: Given) -> float:
    return deviations([g.first, g.second, g.third], np.ones(3)).aad


PROBLEMS = [
    Choice(
        name="perfect",
        answer="d",
        slips={
            "a": "It would pass through five wrong values just as well.",
            "b": "A quartic fits any five points, whatever function they came from.",
            "c": "The lesson's cubics misbehave between their points.",
        },
        hints=["Count the coefficients of a quartic.", "Could any five values have given a lower R²?"],
        why="A test that cannot be failed gives no evidence.",
    ),
    Number(
        name="barrier",
        given={
            "cool": between(80, 140, 0.1, "viscosity at 20 °C", "mPa·s"),
            "warm": between(35, 55, 0.1, "viscosity when warm", "mPa·s"),
            "t": between(45, 60, 1, "the warm temperature", "°C"),
        },
        answer=barrier,
        unit="kJ/mol",
        slips={
            "You used °C. Convert to kelvin before taking 1/T.": lambda g: (
                R * np.log(g.cool / g.warm) / (1 / 20 - 1 / g.t) / 1000
            ),
            "You used log10 for ln.": lambda g: barrier(g) / np.log(10),
            "That is the slope E/R, in K. Multiply by R.": lambda g: 1000 * barrier(g) / R,
        },
        hints=[
            "Write ln η = constant + E/RT at both temperatures, and subtract.",
            "E = R ln(η₁/η₂)/(1/T₁ − 1/T₂).",
        ],
        why="That is of the order of the energy of a hydrogen bond.",
    ),
    Function(
        name="arrhenius",
        answer=lambda T, eta0, T0, E: eta0 * np.exp(E * (T0 - T) / (R * T * T0)),
        trials=[(320.0, 10.0, 293.15, 18_000.0), (np.array([280.0, 300.0, 330.0]), 500.0, 300.0, 33_000.0)],
        rtol=1e-3,
        slips={
            "Your liquid thickens on warming. Check the sign of the exponent.": lambda T, eta0, T0, E: (
                eta0 * np.exp(E / R * (1 / T0 - 1 / T))
            ),
            "That is the ratio η/η₀. Multiply by eta0.": lambda T, eta0, T0, E: np.exp(
                E / R * (1 / T - 1 / T0)
            ),
            "eta0 is the value at T0, so T0 must appear in the exponent.": lambda T, eta0, T0, E: (
                eta0 * np.exp(E / (R * T))
            ),
        },
        hints=["At T = T0 the exponent must vanish.", "ln(η/η₀) = (E/R)(1/T − 1/T₀)."],
        why="Two numbers describe all eight temperatures, which is what makes this a model.",
    ),
    Number(
        name="tangent",
        given={
            "A": between(1.2, 1.9, 0.01, "the coefficient"),
            "x1": between(0.1, 0.25, 0.001, "mole fraction of component 1"),
        },
        answer=lambda g: g.x1 * np.exp(g.A * (1 - g.x1) ** 2),
        slips={
            "That is ln γ₁. Go on to γ₁, and then to a₁.": lambda g: g.A * (1 - g.x1) ** 2,
            "That is γ₁. Multiply by x₁.": lambda g: np.exp(g.A * (1 - g.x1) ** 2),
            "You left out the derivative: ln γ₁ is not gᴱ/RT.": lambda g: (
                g.x1 * np.exp(g.A * g.x1 * (1 - g.x1))
            ),
            "That uses γ₂, or the wrong sign of the slope.": lambda g: g.x1 * np.exp(g.A * g.x1**2),
        },
        hints=["Put x₂ = 1 − x₁ before you differentiate.", "ln γ₁ simplifies to A x₂², and a₁ = x₁γ₁."],
        why="The same step turns any model of gᴱ into activities. The χφ₂² of Flory–Huggins arises so.",
    ),
    Number(
        name="baseline",
        given={
            "first": between(0.985, 0.995, 0.0001, "first activity"),
            "second": between(0.96, 0.98, 0.0001, "second activity"),
            "third": between(0.91, 0.95, 0.0001, "third activity"),
        },
        answer=bar,
        unit="%",
        slips={
            "Divide each error by the measured value, not by the guess.": lambda g: (
                100 - 100 * (g.first + g.second + g.third) / 3
            ),
            "That is the sum. Take the mean.": lambda g: 3 * bar(g),
        },
        hints=["The calculated value is 1 at each point.", "AAD = 100 × mean of |1 − a₁|/a₁."],
        why="Activities near 1 make any model look good, so this bar is the number to quote beside its AAD.",
    ),
    Choice(
        name="missing",
        answer="b",
        slips={
            "a": "You fitted an input to the answer. That is no independent check.",
            "c": "Other inputs could give the same match. You do not know what they used.",
            "d": "That a result cannot be checked is itself worth knowing.",
        },
        hints=["What do you know, and what would you be guessing?", "What does the next reader need?"],
        why="Say what was given, what you assumed, and what followed from each.",
    ),
]
