"""Local composition."""

from functools import cache

import numpy as np

from thermomix.data.catalogue import load
from thermomix.fitting.activity import ActivityFit, fit_activity
from thermomix.models.arguments import FloatArray
from thermomix.models.lattice import flory_huggins, polymer_volume_fraction
from thermomix.models.local_composition import activity_parts, freed
from thermomix.practice.problems import Choice, Decision, Function, Number
from thermomix.practice.variants import Given, among, between, shared


def nrtl(phi2: FloatArray, tau12: float, tau21: float) -> FloatArray:
    return activity_parts("NRTL", phi2, 1, (tau12, tau21))[1]


def local_ratio(g: Given, alpha: float = 0.25) -> float:
    return float(np.exp(-alpha * g.tau21) * g.phi2 / (1 - g.phi2))


def fraction(ratio: float) -> float:
    return ratio / (1 + ratio)


DATA = load("sadeghi2006").merge(load("sadeghi2006_polymers"))
DATA["phi2"] = polymer_volume_fraction(DATA.w_polymer, 1.2874, DATA.specific_volume_cm3_g)
DATA["r"] = DATA.specific_volume_cm3_g * DATA.M_g_mol / 52.85
TASK = shared(
    polymer=among(["PPG425", "PPG1000", "PVP10000"], "the polymer"),
    fresh=between(0.14, 0.32, 0.001, "volume fraction of the fresh coating", symbol="φ_fresh"),
    tacky=between(0.38, 0.48, 0.001, "volume fraction when it has partly dried", symbol="φ_tacky"),
    tolerance=between(15, 60, 1, "error in 1 − a₁ that the dryer can bear", "%", symbol="δ"),
)


def length(g: Given) -> float:
    return float(DATA.r[DATA.polymer == g.polymer].iloc[0])


def measured(g: Given, phi2: float) -> float:
    rows = DATA[DATA.polymer == g.polymer]
    return float(np.interp(phi2, rows.phi2, rows.a_acetonitrile))


def fresh_chi(g: Given) -> float:
    return float((np.log(measured(g, g.fresh)) - flory_huggins(g.fresh, length(g), 0)[0]) / g.fresh**2)


def by_chi(g: Given, phi2: float) -> float:
    return float(1 - np.exp(flory_huggins(phi2, length(g), fresh_chi(g))[0]))


@cache
def fitted(polymer: str) -> ActivityFit:
    rows = DATA[DATA.polymer == polymer]
    return fit_activity("NRTL", rows.phi2, rows.r, rows.a_acetonitrile, limit=5)


def by_nrtl(g: Given, phi2: float) -> float:
    return float(1 - fitted(g.polymer).predict(phi2, length(g)))


PROBLEMS = [
    Choice(
        name="athermal",
        answer="b",
        slips={
            "a": "That needs molecules of equal size as well. Here r is large.",
            "c": "Mixing raises the entropy even when no energy is involved.",
        },
        hints=[
            "Which of the two parts contains the τ?",
            "Recall Flory–Huggins at χ = 0 against Raoult's law.",
        ],
        why="A polymer solution is far from ideal even when all contacts cost the same.",
    ),
    Number(
        name="freed",
        given={
            "r": between(4, 20, 0.1, "segments in a chain"),
            "phi2": between(0.2, 0.45, 0.001, "volume fraction of polymer"),
        },
        answer=lambda g: freed(g.phi2, g.r),
        slips={
            "That is plain Flory–Huggins. Add Freed's term.": lambda g: flory_huggins(g.phi2, g.r, 0)[0],
            "That is a₁. The problem asks for the part of ln a₁.": lambda g: np.exp(freed(g.phi2, g.r)),
            "Freed's term has (1 − 1/r)² as well as φ₂².": lambda g: flory_huggins(g.phi2, g.r, 0.25)[0],
            "The logarithm is of φ₁, the solvent's fraction.": lambda g: (
                freed(g.phi2, g.r) + np.log(g.phi2 / (1 - g.phi2))
            ),
        },
        hints=["Start with ln(1 − φ₂) + (1 − 1/r) φ₂.", "Add α times the square of that second term."],
        why="For long chains, Freed's term acts like a χ of 0.25 before any energy is counted.",
    ),
    Number(
        name="neighbours",
        given={
            "tau21": between(0.8, 2.5, 0.01, "NRTL parameter"),
            "phi2": between(0.2, 0.6, 0.001, "volume fraction of polymer"),
        },
        answer=lambda g: fraction(local_ratio(g)),
        slips={
            "That is the ratio of segments to solvent. Turn it into a fraction.": local_ratio,
            "That is φ₂G₂₁. Divide by the total, φ₁ + φ₂G₂₁.": lambda g: local_ratio(g) * (1 - g.phi2),
            "G is exp(−ατ): you left out α.": lambda g: fraction(local_ratio(g, 1)),
            "The exponent is negative: a costly contact is avoided.": lambda g: fraction(
                local_ratio(g, -0.25)
            ),
        },
        hints=["G₂₁ = exp(−0.25 τ₂₁).", "The fraction is φ₂G₂₁/(φ₁ + φ₂G₂₁)."],
        why="It is below φ₂: with a positive τ₂₁, the solvent keeps to its own kind.",
    ),
    Function(
        name="nrtl",
        answer=nrtl,
        own_trials=4,
        trials=[(0.3, 2.7, -1.7), (np.array([0.05, 0.4, 0.7]), -0.6, 1.5)],
        slips={
            "τ₁₂ and τ₂₁ are swapped.": lambda p, a, b: nrtl(p, b, a),
            "G₂₁ is squared in its numerator.": lambda p, a, b: nrtl(p, a, 0) + nrtl(p, 0, b) * np.exp(b / 4),
            "The factor φ₂² is missing.": lambda p, a, b: nrtl(p, a, b) / p**2,
            "G is exp(−ατ): you left out α.": lambda p, a, b: nrtl(p, 4 * a, 4 * b) / 4,
        },
        hints=["Compute phi1, G12 and G21 first.", "τ₂₁ goes with G₂₁² over (φ₁ + φ₂G₂₁)²."],
        why="When both τ are small, your function tends to (τ₁₂ + τ₂₁) φ₂².",
    ),
    Number(
        name="combination",
        given={
            "s12": between(0.3, 0.4, 0.001, "standard error of τ₁₂"),
            "s21": between(0.42, 0.5, 0.001, "standard error of τ₂₁"),
            "c": between(-0.999, -0.99, 0.001, "their correlation"),
        },
        answer=lambda g: np.sqrt(g.s12**2 + g.s21**2 + 2 * g.c * g.s12 * g.s21),
        slips={
            "That treats the two as independent.": lambda g: np.hypot(g.s12, g.s21),
            "That is the variance. Take its root.": lambda g: g.s12**2 + g.s21**2 + 2 * g.c * g.s12 * g.s21,
            "That is the error of the difference. Keep the sign of c.": lambda g: np.sqrt(
                g.s12**2 + g.s21**2 - 2 * g.c * g.s12 * g.s21
            ),
        },
        hints=[
            "The correlation is negative, so the last term is too.",
            "A standard error is the root of a variance.",
        ],
        why="With these numbers the sum is known better than either part, so standard errors alone do not describe this fit.",
    ),
    Choice(
        name="borrowed",
        answer="a",
        slips={
            "b": "Each value was good only together with its own partner.",
            "c": "Mark the three pairs on a map like the lesson's. Where does the new one lie?",
            "d": "Both can be right: they are two points along one valley.",
        },
        hints=["Picture the lesson's map of the error.", "Which way does its valley run?"],
        why="Along the valley one parameter rises as the other falls. The borrowed pair has both high.",
    ),
    Number(
        name="drying_chi",
        edition=2,
        given=TASK,
        answer=fresh_chi,
        slips={
            "You included Freed's correction. This step is plain Flory–Huggins.": lambda g: (
                fresh_chi(g) - 0.25 * (1 - 1 / length(g)) ** 2
            ),
            "Divide by φ₂ squared.": lambda g: fresh_chi(g) * g.fresh,
        },
        hints=[
            "np.interp(fresh, phi2, a1) gives the activity.",
            "Subtract ln(1 − φ₂) + (1 − 1/r) φ₂ from its logarithm, and divide by φ₂².",
        ],
        why="This χ is exact at one concentration, by construction.",
    ),
    Number(
        name="drying_flory",
        edition=2,
        given=TASK,
        answer=lambda g: by_chi(g, g.tacky),
        slips={
            "That is a₁. The question asks for 1 − a₁.": lambda g: 1 - by_chi(g, g.tacky),
            "That is for the fresh coating.": lambda g: by_chi(g, g.fresh),
        },
        hints=["Keep that χ, and change only φ₂.", "tm.models.flory_huggins(tacky, r, chi)[0] is ln a₁."],
        why="This is an extrapolation, and rests on χ being a constant.",
    ),
    Number(
        name="drying_nrtl",
        edition=2,
        given=TASK,
        answer=lambda g: by_nrtl(g, g.tacky),
        slips={
            "That is a₁. The question asks for 1 − a₁.": lambda g: 1 - by_nrtl(g, g.tacky),
            "That is for the fresh coating.": lambda g: by_nrtl(g, g.fresh),
        },
        hints=['Fit tm.fit_activity("NRTL", phi2, r, a1, limit=5).', "Its predict takes φ₂ and r."],
        why="This is an interpolation between measured points, and so the safer number.",
    ),
    Decision(
        name="drying_verdict",
        edition=2,
        given=TASK,
        answer=lambda g: (
            "yes" if 100 * abs(by_chi(g, g.tacky) / by_nrtl(g, g.tacky) - 1) <= g.tolerance else "no"
        ),
        slips={
            "yes": "The two answers differ by more than δ.",
            "no": "The two answers differ by less than δ, which this dryer can bear.",
        },
        hints=[
            "Take the difference of the last two answers, in percent of NRTL's.",
            "Compare the size of that with δ.",
        ],
        why="For these polymers χ rises with concentration, so the dilute value overstates the hold on the solvent.",
    ),
]
