"""Excess volume and Redlich–Kister."""

import numpy as np

from thermomix.fitting.redlich_kister import fit_redlich_kister
from thermomix.models import excess_molar_volume, molar_volume, redlich_kister
from thermomix.practice.problems import Choice, Function, Number
from thermomix.practice.variants import between

M, RHO = (88.11, 98.15), (0.89580, 0.94467)
X1 = np.array([0.1, 0.25, 0.4, 0.5, 0.7, 0.85])
E = np.array([-0.3, -0.9, -1.0, -1.4, -0.8, -0.7])

PROBLEMS = [
    Choice(
        name="meaning",
        answer="b",
        slips={
            "a": "A positive excess volume is an expansion, which lowers the density.",
            "c": "It is less dense than an ideal mixture, but may well lie between the pure liquids.",
        },
        hints=["An excess property is real minus ideal.", "In an ideal mixture the volumes simply add."],
        why="The comparison is with the ideal mixture, and not with either pure liquid.",
    ),
    Number(
        name="meter",
        given={
            "x1": between(0.25, 0.35, 0.001, "mole fraction of ethyl acetate"),
            "rho": between(0.9345, 0.9385, 0.00001, "density of the mixture", "g/cm³"),
        },
        answer=lambda g: excess_molar_volume(g.x1, g.rho, *RHO, *M),
        unit="cm³/mol",
        slips={
            "That is the molar volume. Subtract the ideal one.": lambda g: molar_volume(g.x1, g.rho, *M),
            "The components are swapped.": lambda g: excess_molar_volume(1 - g.x1, g.rho, *RHO, *M),
            "That is the departure of the density from a straight line. Work with volumes.": lambda g: (
                g.rho - g.x1 * RHO[0] - (1 - g.x1) * RHO[1]
            ),
        },
        hints=["The molar volume is (x₁M₁ + x₂M₂)/ρ.", "Subtract x₁M₁/ρ₁ + x₂M₂/ρ₂, and round nothing."],
        why="It is under 1 % of the molar volume, so an error of 0.0001 in ρ already shows.",
    ),
    Function(
        name="series",
        answer=redlich_kister,
        trials=[(0.2, [1.5]), (X1, [-2.0, 0.7]), (X1, [1.0, -3.0, 2.0, 0.5])],
        slips={
            "You used x₂ − x₁, the other convention.": lambda x, A: redlich_kister(1 - x, A),
            "The factor x₁x₂ is missing.": lambda x, A: redlich_kister(x, A) / (x * (1 - x)),
            "The powers start at k = 0, not 1.": lambda x, A: redlich_kister(x, A) * (2 * x - 1),
        },
        hints=[
            "for k, a in enumerate(A) gives each power and its coefficient.",
            "Sum, then multiply by x₁x₂.",
        ],
        why="The factor x₁x₂ pins both ends to zero, whatever the coefficients.",
    ),
    Number(
        name="dilution",
        given={
            "A0": between(-3.5, -1.5, 0.001, "first coefficient", "cm³/mol"),
            "A1": between(0.4, 0.9, 0.001, "second coefficient", "cm³/mol"),
            "A2": between(0.1, 0.3, 0.001, "third coefficient", "cm³/mol"),
        },
        answer=lambda g: g.A0 - g.A1 + g.A2,
        unit="cm³/mol",
        slips={
            "That is the other end: a trace of liquid 2 in liquid 1.": lambda g: g.A0 + g.A1 + g.A2,
            "That keeps A₀ only. The other terms are largest at the ends.": lambda g: g.A0,
            "The square of −1 is +1, so A₂ keeps its sign.": lambda g: g.A0 - g.A1 - g.A2,
            "Vᴱ vanishes there, but its slope does not.": lambda g: 0.0,
        },
        hints=["At x₁ = 0 the formula leaves only the slope dVᴱ/dx₁.", "There x₂ = 1 and x₁ − x₂ = −1."],
        why="Every coefficient enters at full weight, so one badly known term spoils this limit.",
    ),
    Number(
        name="f_ratio",
        given={
            "n": between(8, 14, 1, "number of mixtures"),
            "sse2": between(0.3, 0.6, 0.001, "SSE with two terms"),
            "sse3": between(0.1, 0.2, 0.001, "SSE with three terms"),
        },
        answer=lambda g: (g.sse2 - g.sse3) * (g.n - 3) / g.sse3,
        slips={
            "The denominator takes the SSE of the longer fit.": lambda g: (
                (g.sse2 - g.sse3) * (g.n - 3) / g.sse2
            ),
            "Three terms leave n − 3 degrees of freedom.": lambda g: (g.sse2 - g.sse3) * (g.n - 2) / g.sse3,
            "Divide the SSE by its degrees of freedom.": lambda g: (g.sse2 - g.sse3) / g.sse3,
        },
        hints=["The numerator is the fall in the SSE.", "The denominator is SSE₃/(n − 3)."],
        why="With this many points, a term is accepted at 95 % when F exceeds 4.8 (n = 14) to 6.6 (n = 8).",
    ),
    Function(
        name="leave_one_out",
        answer=lambda x, e, m: fit_redlich_kister(x, e, terms=m).leave_one_out,
        trials=[(X1, E, 1), (X1, E, 3)],
        slips={
            "Those are the residuals of the full fit. Each point must be left out of its own fit.": (
                lambda x, e, m: np.sqrt(fit_redlich_kister(x, e, terms=m).sse / x.size)
            ),
            "Take the square root at the end.": lambda x, e, m: (
                fit_redlich_kister(x, e, terms=m).leave_one_out ** 2
            ),
        },
        hints=[
            "Loop over i, and fit np.delete(x1, i) and np.delete(E, i).",
            "Collect E[i] - fit.predict(x1[i]); then square, average and take the root.",
        ],
        why="This works for any model at all, and assumes no distribution for the noise.",
    ),
    Choice(
        name="referee",
        answer="d",
        slips={
            "a": "The curve is close to the readings, errors and all. That is not being close to the truth.",
            "b": "With nine terms the residuals would be zero, whatever had been measured.",
            "c": "Seven terms leave two degrees of freedom, too few to overrule repeated readings.",
        },
        hints=[
            "How large would the residuals about the true curve be?",
            "Where did the rest of the noise go?",
        ],
        why="Residuals far below the known noise are a symptom of overfitting.",
    ),
]
