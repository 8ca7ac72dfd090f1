"""Three ways to say how much of component 1 a mixture holds."""

from numpy.typing import ArrayLike

from thermomix.models.arguments import FloatArray, binary_fractions, density, molar_mass


def mole_fraction(w1: ArrayLike, M1: float, M2: float) -> FloatArray:
    """Mole fraction from mass fraction: x₁ = (w₁/M₁) / (w₁/M₁ + w₂/M₂), with M in g/mol.

    >>> mole_fraction([0.0, 0.5], 20.0, 60.0)
    array([0.  , 0.75])
    """
    w1, w2 = binary_fractions(w1, "w1")
    n1, n2 = w1 / molar_mass("M1", M1), w2 / molar_mass("M2", M2)
    return n1 / (n1 + n2)


def mass_fraction(x1: ArrayLike, M1: float, M2: float) -> FloatArray:
    """Mass fraction from mole fraction: w₁ = x₁M₁ / (x₁M₁ + x₂M₂), with M in g/mol.

    >>> mass_fraction([0.75, 1.0], 20.0, 60.0)
    array([0.5, 1. ])
    """
    x1, x2 = binary_fractions(x1)
    m1, m2 = x1 * molar_mass("M1", M1), x2 * molar_mass("M2", M2)
    return m1 / (m1 + m2)


def volume_fraction(x1: ArrayLike, rho1: ArrayLike, rho2: ArrayLike, M1: float, M2: float) -> FloatArray:
    """Volume fraction from mole fraction: φ₁ = x₁V₁ / (x₁V₁ + x₂V₂), with V = M/ρ.

    The volumes are those of the pure liquids before mixing. ρ is in g/cm³ and M in g/mol.

    >>> volume_fraction([0.5], 1.0, 0.75, 20.0, 60.0)
    array([0.2])
    """
    x1, x2 = binary_fractions(x1)
    v1 = x1 * molar_mass("M1", M1) / density("rho1", rho1)
    v2 = x2 * molar_mass("M2", M2) / density("rho2", rho2)
    return v1 / (v1 + v2)
