"""Measuring activity."""

from typing import Any

import numpy as np

from thermomix.data.catalogue import load
from thermomix.models import (
    activity_from_pressure,
    flory_huggins,
    molality,
    nai_vapour_pressure,
    polymer_volume_fraction,
)
from thermomix.models.arguments import FloatArray
from thermomix.practice.problems import Choice, Decision, Function, Number
from thermomix.practice.variants import Given, among, between, shared

M1, M_NAI = 0.041052, 149.894  # kg/mol, to go with a molality; g/mol


def activity(phi2: Any, r: float, chi: Any) -> FloatArray:
    return np.exp(flory_huggins(phi2, r, chi)[0])


def chi(g: Given, phi2: float, r: float) -> float:
    return float((np.log(g.a1) - flory_huggins(phi2, r, 0)[0]) / phi2**2)


def phi2(g: Given) -> float:
    return float(polymer_volume_fraction(g.w2, 1.2874, 0.838))


DATA, P_PURE = load("sadeghi2006"), 11.9828
TASK = shared(
    polymer=among(["PPG425", "PPG1000", "PEG6000"], "the polymer in your flask"),
    w2=between(0.26, 0.54, 0.001, "its mass fraction"),
    other=between(0.12, 0.32, 0.001, "mass fraction of PEG 200 in the second flask", symbol="w′"),
)


def read_off(polymer: str, w2: float, column: str) -> float:
    rows = DATA[DATA.polymer == polymer]
    return float(np.interp(w2, rows.w_polymer, rows[column]))


def salt(g: Given) -> float:
    return read_off(g.polymer, g.w2, "w_NaI")


def pressure(g: Given) -> float:
    return float(nai_vapour_pressure(molality(salt(g), M_NAI)))


def lowered(g: Given, B: float = -6190) -> float:
    return float(1 - activity_from_pressure(pressure(g), P_PURE, 298.15, B=B, V1=52.85))


PROBLEMS = [
    Choice(
        name="equal",
        answer="a",
        slips={
            "b": "That would hold only if both solutions obeyed Raoult's law, and neither does.",
            "c": "Different solutes need different molalities to hold the solvent equally.",
            "d": "The solutes cannot pass between the flasks, so nothing makes theirs equal.",
        },
        hints=[
            "Only one substance can travel through the vapour.",
            "It stops when its chemical potential is level.",
        ],
        why="Equal chemical potential of the solvent means equal activity, and equal vapour pressure.",
    ),
    Number(
        name="flask",
        given={
            "salt": between(0.15, 0.35, 0.0001, "mass of NaI", "g", symbol="m_salt"),
            "empty": between(21, 21.4, 0.0001, "mass of the empty flask", "g", symbol="m_empty"),
            "full": between(23.4, 24.2, 0.0001, "mass at equilibrium", "g", symbol="m_full"),
        },
        answer=lambda g: molality(g.salt / (g.full - g.empty), M_NAI),
        unit="mol/kg",
        slips={
            "You divided by the mass of the solution. Molality is per kg of solvent.": lambda g: (
                1000 * g.salt / M_NAI / (g.full - g.empty)
            ),
            "That is the mass fraction.": lambda g: g.salt / (g.full - g.empty),
            "The glass is no solvent. Subtract the empty flask.": lambda g: molality(g.salt / g.full, M_NAI),
        },
        hints=["Find the mass of solvent by subtraction.", "Divide the moles of NaI by that mass, in kg."],
        why="Molality needs only a balance, and does not change with temperature.",
    ),
    Number(
        name="lowering",
        given={
            "m": between(0.5, 1.5, 0.001, "molality", "mol/kg", symbol="b"),
            "osmotic": between(0.72, 0.75, 0.001, "osmotic coefficient", symbol="Φ"),
        },
        answer=lambda g: -np.expm1(-2 * g.m * M1 * g.osmotic),
        slips={
            "NaI gives two ions.": lambda g: -np.expm1(-g.m * M1 * g.osmotic),
            "That is a₁. The problem asks for 1 − a₁.": lambda g: np.exp(-2 * g.m * M1 * g.osmotic),
            "That is −ln a₁, which is only nearly 1 − a₁.": lambda g: 2 * g.m * M1 * g.osmotic,
            "M₁ must be in kg/mol, to match the molality.": lambda g: 1.0,
        },
        hints=["ln a₁ = −2 × molality × M₁ × Φ.", "M₁ = 0.041052 kg/mol."],
        why="The polymer solution in the next flask has just the same lowering.",
    ),
    Function(
        name="flory_huggins",
        answer=activity,
        own_trials=4,
        trials=[(0.3, 95.0, 0.3), (np.array([0.05, 0.4, 0.7]), 4.0, 0.8)],
        slips={
            "That is ln a₁. Undo the logarithm.": lambda p, r, c: np.log(activity(p, r, c)),
            "The fractions are swapped: phi2 is the polymer's.": lambda p, r, c: activity(1 - p, r, c),
            "χ multiplies φ₂ squared.": lambda p, r, c: activity(p, r, c / p),
            "You left out the 1/r, which matters for short chains.": lambda p, r, c: activity(p, 1e99, c),
        },
        hints=["ln a₁ has three terms.", "They are ln(1 − φ₂), (1 − 1/r) φ₂ and χ φ₂²."],
        why="At r = 1 and χ = 0 your function is Raoult's law.",
    ),
    Number(
        name="one_chi",
        given={
            "r": between(40, 120, 1, "segments in a chain"),
            "w2": between(0.5, 0.56, 0.001, "mass fraction of polymer"),
            "a1": between(0.925, 0.955, 0.0001, "activity of the solvent"),
        },
        answer=lambda g: chi(g, phi2(g), g.r),
        slips={
            "You used the mass fraction. Convert it to a volume fraction.": lambda g: chi(g, g.w2, g.r),
            "Multiply each mass by its specific volume: it is no density.": lambda g: chi(
                g, float(polymer_volume_fraction(g.w2, 0.838, 1.2874)), g.r
            ),
            "You left out the 1/r.": lambda g: chi(g, phi2(g), 1e99),
            "Divide by φ₂ squared.": lambda g: chi(g, phi2(g), g.r) * phi2(g),
        },
        hints=[
            "One gram of solution holds w₂ × 0.838 cm³ of polymer.",
            "Subtract the entropy terms from ln a₁.",
        ],
        why="One point gives one χ. It takes several to find out whether χ is a constant.",
    ),
    Choice(
        name="trust",
        answer="c",
        slips={
            "a": "There χ has almost no effect on a₁, so a₁ says almost nothing of χ.",
            "b": "The same error in ln a₁ is divided by a different φ₂² each time.",
        },
        hints=["χ enters as χ φ₂².", "Divide 0.002 by 0.05², and by 0.5²."],
        why="The error in χ is about 0.002/φ₂²: ±0.8 in the dilute solution, and ±0.008 in the other.",
    ),
    Number(
        name="run_molality",
        edition=2,
        given=TASK,
        answer=lambda g: molality(salt(g), M_NAI),
        unit="mol/kg",
        slips={
            "That is the salt's mass fraction. Go on to the molality.": salt,
            "Molality is per kilogram of solvent, not of solution.": lambda g: 1000 * salt(g) / M_NAI,
        },
        hints=[
            "With rows = data[data.polymer == polymer], interpolate rows.w_NaI in rows.w_polymer.",
            "A gram of that solution holds w grams of salt and 1 − w of solvent.",
        ],
        why="This salt solution and your polymer solution hold the solvent equally firmly.",
    ),
    Number(
        name="run_pressure",
        edition=2,
        given=TASK,
        answer=lambda g: P_PURE - pressure(g),
        unit="kPa",
        slips={"That is the pressure. The question asks by how much it is lowered.": pressure},
        hints=[
            "tm.models.nai_vapour_pressure takes the molality, and gives kPa.",
            "Subtract it from 11.9828 kPa.",
        ],
        why="It is a few hundred pascals, which is why a comparison beats a gauge.",
    ),
    Number(
        name="run_activity",
        edition=2,
        given=TASK,
        answer=lowered,
        slips={
            "That is for an ideal vapour. Add the virial term.": lambda g: 1 - pressure(g) / P_PURE,
            "The virial term has the wrong sign: B and p − p* are both negative.": lambda g: lowered(
                g, 6190 + 2 * 52.85
            ),
            "That is a₁. The question asks for 1 − a₁.": lambda g: 1 - lowered(g),
        },
        hints=["ln a₁ = ln(p/p*) + (B − V₁)(p − p*)/RT.", "1 cm³ × 1 kPa is 0.001 J."],
        why="The vapour's pairs change the lowering by 3 %.",
    ),
    Decision(
        name="run_distil",
        edition=2,
        given=TASK,
        answer=lambda g: (
            "gains" if 1 - lowered(g) < read_off("PEG200", g.other, "a_acetonitrile") else "loses"
        ),
        slips={
            "gains": "Your flask has the higher activity, and solvent moves from high to low.",
            "loses": "Your flask has the lower activity, and solvent moves from high to low.",
        },
        hints=[
            "Interpolate a_acetonitrile for PEG200 at its mass fraction.",
            "Compare the activities, and not the concentrations.",
        ],
        why="Activity decides. With long chains against short, solvent can even leave the more concentrated solution.",
    ),
]
