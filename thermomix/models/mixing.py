"""Mixing rules, and the power series in x₁ − x₂ that corrects them."""

import numpy as np
from numpy.typing import ArrayLike

from thermomix.models.arguments import (
    FloatArray,
    binary_fractions,
    coefficient_list,
    finite,
    kelvin,
    positive,
)


def linear_mixing(x1: ArrayLike, pure1: ArrayLike, pure2: ArrayLike) -> FloatArray:
    """The mole-fraction mean, P = x₁P₁ + x₂P₂, in the unit of the pure values.

    >>> linear_mixing([0.5], 2.0, 8.0)
    array([5.])
    """
    x1, x2 = binary_fractions(x1)
    return x1 * finite("pure1", pure1) + x2 * finite("pure2", pure2)


def logarithmic_mixing(x1: ArrayLike, pure1: ArrayLike, pure2: ArrayLike) -> FloatArray:
    """The geometric mean, ln P = x₁ ln P₁ + x₂ ln P₂, for positive pure values in one unit.

    >>> logarithmic_mixing([0.5], 2.0, 8.0)
    array([4.])
    """
    x1, x2 = binary_fractions(x1)
    return positive("pure1", pure1) ** x1 * positive("pure2", pure2) ** x2


def series_terms(x1: FloatArray, terms: int) -> FloatArray:
    """x₁x₂(x₁ − x₂)ᵏ for k = 0 … terms − 1, along a new last axis."""
    x1 = np.asarray(x1)[..., None]
    return x1 * (1 - x1) * (2 * x1 - 1) ** np.arange(terms)


def jouyban_acree(
    x1: ArrayLike, T: ArrayLike, pure1: ArrayLike, pure2: ArrayLike, J: ArrayLike
) -> FloatArray:
    """A positive property of a mixture, in the unit of the pure values.

    ln P = x₁ ln P₁ + x₂ ln P₂ + (x₁x₂/T) Σ Jₖ (x₁ − x₂)ᵏ, with T and J in K, and the pure values
    taken at T (Khattab et al., 2012, eq. 1). Swapping the components changes the sign of odd J.

    >>> jouyban_acree([0.0, 0.5, 1.0], 300.0, 2.0, 8.0, J=[1200 * np.log(2)])
    array([8., 8., 2.])
    """
    x1, _ = binary_fractions(x1)
    J = coefficient_list("J", J)
    return logarithmic_mixing(x1, pure1, pure2) * np.exp(series_terms(x1, J.size) @ J / kelvin(T))


def redlich_kister(x1: ArrayLike, A: ArrayLike) -> FloatArray:
    """An excess property, x₁x₂ Σ Aₖ (x₁ − x₂)ᵏ, in the unit of A.

    Some authors use x₂ − x₁: their odd coefficients have the opposite sign.

    >>> redlich_kister([0.0, 0.5, 0.75], [4.0, 8.0])
    array([0. , 1. , 1.5])
    """
    A = coefficient_list("A", A)
    return series_terms(binary_fractions(x1)[0], A.size) @ A


def partial_excess(x1: ArrayLike, A: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The two partial molar excess properties of a Redlich–Kister series E, in the unit of A.

    They are E + x₂ dE/dx₁ and E − x₁ dE/dx₁. Add a pure molar volume to get a partial molar volume.

    >>> partial_excess([0.0, 1.0], [4.0, 1.0])
    (array([3., 0.]), array([0., 5.]))
    """
    x1, x2 = binary_fractions(x1)
    series = np.polynomial.Polynomial(coefficient_list("A", A))
    value, slope = series(x1 - x2), 2 * series.deriv()(x1 - x2)
    return x2**2 * (value + x1 * slope), x1**2 * (value - x2 * slope)
