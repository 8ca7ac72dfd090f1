"""The one problem inside lesson 00."""

from thermomix.practice.problems import Number
from thermomix.practice.variants import among, between

PROBLEMS = [
    Number(
        name="cylinder",
        given={
            "v": between(110, 490, 10, "volume of each liquid", "mL", symbol="V"),
            "rho1": among([0.9971], "density of water", "g/mL"),
            "rho2": among([0.7858], "density of ethanol", "g/mL"),
            "rho": among([0.9232], "density of the blend", "g/mL"),
        },
        answer=lambda g: g.v * (g.rho1 + g.rho2) / g.rho,
        unit="mL",
        slips={
            "You added the volumes. It is the masses that add.": lambda g: 2 * g.v,
            "That is the mass in grams. One more step turns it into a volume.": lambda g: (
                g.v * (g.rho1 + g.rho2)
            ),
            "You multiplied by the blend's density. Volume is mass divided by density.": lambda g: (
                g.v * (g.rho1 + g.rho2) * g.rho
            ),
        },
        hints=[
            "Find the mass of each liquid: volume × density.",
            "Divide the total mass by the blend's density.",
        ],
        why="V (ρ₁ + ρ₂)/ρ is 3.4 % less than you poured.",
    )
]
