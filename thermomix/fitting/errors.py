"""How far calculated values lie from measured ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thermomix.fitting.display import Summary
from thermomix.models.arguments import FloatArray, finite, refuse, same_length


@dataclass(frozen=True, repr=False, eq=False)
class Deviations(Summary):
    """The error measures of one comparison. All are in percent, but for `rmse` and `r2`."""

    percent: FloatArray
    """100 (calculated − measured) / measured, point by point."""
    aad: float
    """Mean of the absolute percentages: the papers' RD, AAD, ARD and AARE."""
    sd: float
    """Sample standard deviation of the absolute percentages; 0 for a single point."""
    bias: float
    """Mean of the signed percentages; positive where the model runs high."""
    mrsd: float
    """Root mean square of the percentages."""
    largest: float
    """Largest absolute percentage: PDm."""
    rmse: float
    """Root mean square of the differences, in the unit of the data."""
    r2: float | None
    """1 − SSE / Σ(measured − mean)²; None where all measured values are equal."""

    def _summary(self) -> tuple[str, pd.DataFrame, list[str]]:
        rows = {
            "AAD / %": self.aad,
            "SD / %": self.sd,
            "bias / %": self.bias,
            "MRSD / %": self.mrsd,
            "largest / %": self.largest,
            "RMSE": self.rmse,
        }
        table = pd.DataFrame([{name: float(f"{value:.3g}") for name, value in rows.items()}], index=[""])
        return f"Deviations at {self.percent.size} points", table, []


def deviations(measured: ArrayLike, calculated: ArrayLike) -> Deviations:
    """Compare `calculated` with `measured`, relative to the measured values.

    >>> d = deviations([10.0, 20.0], [11.0, 18.0])
    >>> d.aad, d.bias
    (10.0, 0.0)
    """
    measured = np.atleast_1d(finite("measured", measured))
    calculated = np.atleast_1d(finite("calculated", calculated))
    same_length(measured=measured, calculated=calculated)
    refuse("measured", measured, measured == 0, "a percentage of zero is undefined. Leave that point out.")
    difference = calculated - measured
    percent = 100 * difference / measured
    size = np.abs(percent)
    spread = np.sum((measured - measured.mean()) ** 2)
    return Deviations(
        percent=percent,
        aad=float(size.mean()),
        sd=float(size.std(ddof=1)) if size.size > 1 else 0.0,
        bias=float(percent.mean()),
        mrsd=float(np.sqrt(np.mean(percent**2))),
        largest=float(size.max()),
        rmse=float(np.sqrt(np.mean(difference**2))),
        r2=float(1 - np.sum(difference**2) / spread) if np.ptp(measured) > 0 else None,
    )
