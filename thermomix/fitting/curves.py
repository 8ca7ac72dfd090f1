"""A least-squares fit of any curve that can be differentiated numerically."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from thermomix.fitting.regression import Regression, regress, uncertainty, with_pure_values
from thermomix.models.arguments import FloatArray

Function = Callable[[FloatArray, FloatArray], FloatArray]
"""Of the compositions and the coefficients."""


@dataclass(frozen=True, eq=False)
class Points:
    """`noise` is the relative size of each error. `shift` is how one more such error moves all the values."""

    x: FloatArray
    y: FloatArray
    noise: FloatArray
    shift: FloatArray | None = None


@dataclass(frozen=True, repr=False, eq=False)
class CurveFit(Regression):
    function: Function
    steps: FloatArray
    """A small change of each coefficient."""
    residuals: FloatArray

    @property
    def standard_errors(self) -> dict[str, float]:
        """With the error behind `shift`."""
        whole = self.whole_uncertainty.error(np.eye(len(self.coefficients), len(self.coefficients) + 1))
        own = self._uncertainty.standard_errors
        return {
            name: own[name] if np.isinf(own[name]) else float(e) for name, e in zip(own, whole, strict=True)
        }

    @property
    def dof(self) -> int:
        return self._uncertainty.dof

    @property
    def sse(self) -> float:
        return self._uncertainty.scatter**2 * self.dof

    def predict(self, x: ArrayLike) -> FloatArray:
        return self.function(np.asarray(x, dtype=float), np.array(list(self.coefficients.values())))

    def gradient(self, x: FloatArray) -> FloatArray:
        """By each coefficient, and then by the error behind `shift`, on which the true curve does not depend."""
        by_coefficient = _gradient(self.function, x, np.array(list(self.coefficients.values())), self.steps)
        return np.concatenate([by_coefficient, np.zeros((*np.shape(x), 1))], axis=-1)

    def band(self, x: ArrayLike, *, level: float = 0.95) -> tuple[FloatArray, FloatArray]:
        half = self.whole_uncertainty.half_width(self.gradient(np.asarray(x, dtype=float)), level)
        return self.predict(x) - half, self.predict(x) + half


def _gradient(function: Function, x: FloatArray, best: FloatArray, steps: FloatArray) -> FloatArray:
    changes = [function(x, best + step) - function(x, best - step) for step in np.diag(steps)]
    return np.stack(changes, axis=-1) / (2 * steps)


def at_minimum(
    names: Sequence[str], function: Function, best: FloatArray, points: Points, steps: FloatArray
) -> CurveFit:
    """The fit whose weighted least-squares coefficients are already known to be `best`."""
    jacobian, residuals = _gradient(function, points.x, best, steps), points.y - function(points.x, best)
    spread = uncertainty(names, jacobian / points.noise[:, None], residuals / points.noise)
    shift = np.zeros(points.x.size) if points.shift is None else points.shift
    whole = with_pure_values(
        spread,
        jacobian,
        residuals,
        weights=1 / points.noise,
        noise=points.noise,
        pure_gradient=shift[:, None],
        pure_noise=np.ones(1),
    )
    return CurveFit(dict(zip(names, best.tolist(), strict=True)), spread, whole, function, steps, residuals)


def fit_powers(
    names: Sequence[str], variable: Callable[[FloatArray], FloatArray], points: Points
) -> CurveFit:
    """y = c₀ + c₁ u + c₂ u² + …, with u = variable(x) and a name for each coefficient."""
    powers, size = np.arange(len(names)), np.abs(variable(points.x)).max()
    design = (variable(points.x)[:, None] / size) ** powers
    scaled, _ = regress("c", design / points.noise[:, None], points.y / points.noise)
    best = np.array(list(scaled.values())) / size**powers
    return at_minimum(
        names, lambda x, c: variable(x)[..., None] ** powers @ c, best, points, 1 / size**powers
    )
