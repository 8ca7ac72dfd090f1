"""Least squares: the coefficients of a linear model, and the uncertainty of any model's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from thermomix.models.arguments import FloatArray


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What the scatter about a least-squares fit says of its coefficients, to first order."""

    names: tuple[str, ...]
    shape: FloatArray
    """L, with L Lᵀ = (JᵀJ)⁻¹. Keeping the factor keeps variances positive in a narrow valley."""
    scatter: float
    """√(SSE / dof)."""
    dof: int

    @property
    def standard_errors(self) -> dict[str, float]:
        errors = self.scatter * np.linalg.norm(self.shape, axis=1)
        return dict(zip(self.names, errors.tolist(), strict=True))

    @property
    def correlation(self) -> pd.DataFrame:
        rows = self.shape / np.linalg.norm(self.shape, axis=1, keepdims=True)
        return pd.DataFrame(rows @ rows.T, index=list(self.names), columns=list(self.names))

    def half_width(self, gradient: FloatArray, level: float) -> FloatArray:
        """Half the confidence interval of values with this gradient (last axis) in the coefficients."""
        if not 0 < level < 1:
            raise ValueError(f"level = {level}: a confidence level lies between 0 and 1, such as 0.95.")
        t = stdtrit(self.dof, 0.5 + level / 2)
        return t * self.scatter * np.linalg.norm(gradient @ self.shape, axis=-1)


def uncertainty(names: Sequence[str], jacobian: FloatArray, residuals: FloatArray) -> Uncertainty | None:
    """None where no point is left over to measure the scatter, or a coefficient has no effect of its own."""
    dof = residuals.size - len(names)
    scale = np.linalg.norm(jacobian, axis=0)
    if dof < 1 or not np.all(scale > 1e-140):
        return None
    _, singular, rotation = np.linalg.svd(jacobian / scale, full_matrices=False)
    if singular[-1] < 1e-9 * singular[0]:
        return None
    shape = rotation.T / singular / scale[:, None]
    return Uncertainty(tuple(names), shape, float(np.sqrt(residuals @ residuals / dof)), dof)


def regress(prefix: str, design: FloatArray, y: FloatArray) -> tuple[dict[str, float], Uncertainty]:
    """Fit y = design @ c with no intercept. The coefficients are named prefix0, prefix1, …"""
    n, k = design.shape
    if n <= k:
        raise ValueError(
            f"terms = {k} needs at least {k + 1} mixture points, but there are {n}. "
            "The pure liquids do not count."
        )
    names = [f"{prefix}{i}" for i in range(k)]
    values = np.linalg.lstsq(design, y, rcond=None)[0]
    spread = uncertainty(names, design, y - design @ values)
    if spread is None:
        raise ValueError(f"terms = {k}: too few different compositions to tell that many terms apart.")
    return dict(zip(names, values.tolist(), strict=True)), spread


def count_of_terms(terms: object) -> int:
    if isinstance(terms, bool) or not isinstance(terms, int | np.integer) or terms < 1:
        raise ValueError(f"terms = {terms!r}: expected a whole number, 1 or more.")
    return int(terms)


def coefficient_table(coefficients: dict[str, float], errors: dict[str, float] | None) -> pd.DataFrame:
    table = pd.DataFrame({"value": coefficients})
    if errors:
        table["standard error"] = [float(f"{errors[name]:.2g}") for name in coefficients]
    return table
