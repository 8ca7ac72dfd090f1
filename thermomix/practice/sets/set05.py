"""Thirteen correlations."""

import numpy as np

from thermomix.data.catalogue import load
from thermomix.fitting.surface import fit
from thermomix.models.arguments import FloatArray
from thermomix.models.correlations import connors_wright
from thermomix.practice.problems import Choice, Function, Number
from thermomix.practice.variants import Given, among, between

DATA = load("khattab2012")


def reduced(g: Given) -> float:
    return float((g.sigma2 - g.sigma) / (g.sigma2 - g.sigma1))


def odds(fraction: float) -> float:
    return fraction / (1 - fraction)


def predict(T: float, x_ethanol: float, objective: str = "aad") -> FloatArray:
    rows = DATA[DATA.T_K == T]
    return fit("BCRG", rows.x_ethanol, rows.sigma_mN_m, objective=objective).predict(x_ethanol)


PROBLEMS = [
    Choice(
        name="shape",
        answer="d",
        slips={
            "a": "EBE is a weighted mean of the pure values, so it stays between them.",
            "b": "SIGMO can make an S, but its Π never leaves the range from 0 to 1.",
            "c": "BCRG's Π rises steadily from 0 to 1, whatever β is.",
        },
        hints=["Below both pure liquids means Π > 1.", "Which of these is not a surface-enrichment model?"],
        why="A series adds an excess term of any size, so it can leave the pure range.",
    ),
    Number(
        name="enrichment",
        given={
            "sigma1": between(21, 25, 0.1, "surface tension of liquid 1", "mN/m"),
            "sigma2": between(66, 72, 0.1, "surface tension of liquid 2", "mN/m"),
            "x1": between(0.05, 0.12, 0.001, "mole fraction of liquid 1"),
            "sigma": between(33, 41, 0.1, "surface tension of the solution", "mN/m"),
        },
        answer=lambda g: odds(reduced(g)) / odds(g.x1),
        slips={
            "That is Π, the surface mole fraction. S compares it with the bulk.": reduced,
            "S is the ratio x₁/x₂ in the surface over that in the bulk. You compared the fractions.": lambda g: (
                reduced(g) / g.x1
            ),
            "That is 1/S. It is liquid 1 that gathers at the surface.": lambda g: (
                odds(g.x1) / odds(reduced(g))
            ),
            "Π is measured down from σ₂, not up from σ₁.": lambda g: odds(1 - reduced(g)) / odds(g.x1),
        },
        hints=["Find Π = (σ₂ − σ)/(σ₂ − σ₁).", "Π/(1 − Π) = S x₁/x₂."],
        why="A dilute solution can have a surface that is mostly solute.",
    ),
    Function(
        name="connors_wright",
        answer=connors_wright,
        trials=[(0.2, 22.0, 72.0, 0.9, 0.8), (np.array([0.0, 0.1, 0.6, 1.0]), 24.0, 40.0, -0.5, 0.4)],
        slips={
            "That is Π. Turn it into σ.": lambda x, s1, s2, a, b: connors_wright(x, 1, 0, a, b),
            "The pure values are swapped: x1 = 0 must give sigma2.": lambda x, s1, s2, a, b: connors_wright(
                x, s2, s1, a, b
            ),
            "The denominator is 1 − a x₂, not 1 − a x₁.": lambda x, s1, s2, a, b: (
                s2 - (s2 - s1) * x * (1 + b * (1 - x) / (1 - a * x))
            ),
        },
        hints=["Compute Π first, with x2 = 1 - x1.", "σ = σ₂ − Π (σ₂ − σ₁)."],
        why="With a near 1 the denominator is small in dilute solutions, which makes the sharp corner.",
    ),
    Number(
        name="pole",
        given={"a": between(1.02, 1.3, 0.0005, "the fitted coefficient")},
        answer=lambda g: 1 - 1 / g.a,
        slips={
            "That is x₂ at the pole.": lambda g: 1 / g.a,
            "a − 1 is only a first approximation. Solve 1 − a x₂ = 0.": lambda g: g.a - 1,
        },
        hints=["Set the denominator to zero.", "That gives x₂; then x₁ = 1 − x₂."],
        why="The pole sits at the dilute end, often below the first measurement, where no residual sees it.",
    ),
    Number(
        name="fitting",
        given={
            "T": among([293, 298, 303, 308, 313, 318, 323], "temperature", "K"),
            "x_ethanol": between(0.01, 0.15, 0.0005, "mole fraction of ethanol"),
        },
        answer=lambda g: predict(g.T, g.x_ethanol),
        unit="mN/m",
        slips={
            'That is the least-squares fit. Pass objective="aad".': lambda g: predict(
                g.T, g.x_ethanol, "least_squares"
            ),
            "You fitted against water's fraction, the column x1, and predicted with ethanol's.": lambda g: (
                predict(g.T, 1 - g.x_ethanol)
            ),
        },
        hints=[
            "Select the rows with data[data.T_K == given.T], and use the column x_ethanol.",
            'tm.fit("BCRG", x, sigma, objective="aad").predict(...). The default objective is another one.',
        ],
        why="Either component may come first, as long as the fit and the prediction use the same one.",
    ),
    Choice(
        name="warning",
        answer="b",
        slips={
            "a": "The value was set by the limit of the search, not by the data.",
            "c": "That puts a pole inside the range of real compositions.",
            "d": "The AAD shows that the curve does pass close to the data. It is a that means nothing.",
        },
        hints=["The AAD speaks of the measured compositions only.", "What does the curve do near x₁ = 0?"],
        why="A good fit and a meaningful coefficient are different things.",
    ),
]
