"""How many terms of a series the data support."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc, fdtrc

from thermomix.fitting.regression import Regression
from thermomix.models.arguments import FloatArray

LEVELS = (0.05, 0.025, 0.0125, 0.00625)
"""What p must be below, to add one, two, three or four terms at once."""

Ladder = Sequence[tuple[float, int]]
"""The SSE and the degrees of freedom of ever longer fits to one data set."""


def rung(sse: float, dof: int, size: float) -> tuple[float, int]:
    """A step of a ladder. Fits that are exact to rounding error, in data of this `size`, are all alike."""
    return max(sse, (1e-10 * size) ** 2, 1e-28), dof


def rungs(fits: Sequence[Regression], values: FloatArray) -> Ladder:
    """With the pure values free, since an error in one would otherwise pass for further terms."""
    spreads = [fit.whole_uncertainty for fit in fits]
    return [rung(spread.scatter**2 * spread.dof, spread.dof, np.abs(values).max()) for spread in spreads]


def f_test(shorter: tuple[float, int], longer: tuple[float, int]) -> tuple[float, float]:
    added = shorter[1] - longer[1]
    F = max(shorter[0] - longer[0], 0.0) / added / (longer[0] / longer[1])
    return F, float(fdtrc(added, longer[1], F))


def enough(ladders: Sequence[Ladder]) -> int:
    """The index of the shortest fit that no longer one beats, for all the data sets together.

    One useless term does not end the search: a symmetric curve has no use for the second, yet needs the third.
    The p-values of several isotherms are combined by Fisher's method, which lets each have its own noise.
    """

    def beaten(index: int) -> bool:
        for step, level in enumerate(LEVELS, 1):
            p = [
                f_test(steps[index], steps[index + step])[1] for steps in ladders if len(steps) > index + step
            ]
            if p and chdtrc(2 * len(p), -2 * np.log(np.maximum(p, 1e-300)).sum()) < level:
                return True
        return False

    return next(index for index in range(max(map(len, ladders))) if not beaten(index))
