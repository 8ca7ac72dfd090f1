"""The parachor: surface tension from density. P is in (mN/m)^¼ cm³/mol, ρ in g/cm³ and M in g/mol."""

from numpy.typing import ArrayLike

from thermomix.models.arguments import FloatArray, binary_fractions, density, molar_mass, positive
from thermomix.models.mixing import linear_mixing
from thermomix.models.volume import molar_volume


def parachor(sigma: ArrayLike, rho: ArrayLike, M: ArrayLike) -> FloatArray:
    """Sugden's P = σ^¼ M/ρ, with σ in mN/m, far enough below Tc to neglect the vapour's density.

    >>> parachor([16.0], 0.8, 80.0)
    array([200.])
    """
    return positive("sigma", sigma) ** 0.25 * molar_mass("M", M) / density("rho", rho)


def macleod_sugden(x1: ArrayLike, rho: ArrayLike, P1: float, P2: float, M1: float, M2: float) -> FloatArray:
    """σ in mN/m from a mole fraction: σ^¼ = ρ (x₁P₁ + x₂P₂)/(x₁M₁ + x₂M₂).

    >>> macleod_sugden([0.5], 0.8, 100.0, 300.0, 60.0, 100.0)
    array([16.])
    """
    return (linear_mixing(x1, positive("P1", P1), positive("P2", P2)) / molar_volume(x1, rho, M1, M2)) ** 4


def parachor_by_mass(w1: ArrayLike, rho: ArrayLike, P1: float, P2: float, M1: float, M2: float) -> FloatArray:
    """σ in mN/m from σ^¼ = ρ (w₁P₁/M₁ + w₂P₂/M₂).

    With a mass fraction this is `macleod_sugden` exactly. Ratsatsi (2016, eq. 8) puts a mole fraction in.

    >>> parachor_by_mass([0.375], 0.8, 100.0, 300.0, 60.0, 100.0)
    array([16.])
    """
    w1, w2 = binary_fractions(w1, "w1")
    specific = w1 * positive("P1", P1) / molar_mass("M1", M1) + w2 * positive("P2", P2) / molar_mass("M2", M2)
    return (density("rho", rho) * specific) ** 4
