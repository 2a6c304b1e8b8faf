"""What a method finds for a batch of surfaces."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..errors import NoResultError
from ..i18n import Translated, tr
from ..section import Array

LEAST_M_ALPHA = 0.2
"""Below this the normal force on a base is not to be trusted (Whitman and Bailey 1967)."""
REVERSED = -0.03
"""Below this λ the interslice shear counts as reversed. A little below 0 is harmless. Tuned."""


class SolverStatus(IntEnum):
    """Whether a method found F on a surface, and if not, why."""

    OK = 0
    NOT_DRIVEN = 1
    SMALL_M_ALPHA = 2
    NO_CONVERGENCE = 3

    def error(self) -> NoResultError:
        """The error that explains this status to a user."""
        return NoResultError(self.name.lower(), _EXPLANATIONS[self])


_EXPLANATIONS = Translated(
    lambda: {
        SolverStatus.NOT_DRIVEN: tr(
            "nothing drives the mass this way; check the side and the surface"
        ),
        SolverStatus.SMALL_M_ALPHA: tr(
            "m_α is below {0} near the exit, so F would be unreliable; flatten the exit",
            LEAST_M_ALPHA,
        ),
        SolverStatus.NO_CONVERGENCE: tr(
            "no convergence: no F satisfies this method's equilibrium on the surface; smooth the "
            "surface, add a tension crack, or use another method"
        ),
    }
)


@dataclass(frozen=True)
class Solution:
    """Arrays are (surfaces,). `fs` is infinite wherever `status` is not OK.

    `inclination` is λ in X = λ·f(x)·E, and `thrust` and `shear` (surfaces, slices) are E and X on
    the exit side of each slice. Only the rigorous methods find them. `is_limited` marks the steep
    bases that they had to treat as passive ground.
    """

    fs: Array
    status: Array
    inclination: Array | None = None
    thrust: Array | None = None
    shear: Array | None = None
    is_limited: Array | None = None

    @property
    def is_reversed(self) -> Array:
        """Whether the slices drag each other up the slope, against the way that they shear.

        Off circles such a root can give an F far too low, so a search must pass it over.
        """
        if self.inclination is None:
            return np.zeros(self.fs.shape, dtype=bool)
        return self.inclination < REVERSED

    def trusted(self, is_circular: bool) -> Array:
        """F as a search may use it, else infinite."""
        return self.fs if is_circular else np.where(self.is_reversed, np.inf, self.fs)

    @classmethod
    def checked(
        cls, fs: Array, driven: Array, converged: Array, reliable: Array, *interslice: Array | None
    ) -> Solution:
        """A solution whose F is withheld, with a status, wherever one of the three checks fails."""
        status = np.where(reliable, SolverStatus.OK.value, SolverStatus.SMALL_M_ALPHA.value)
        status[~converged] = SolverStatus.NO_CONVERGENCE.value
        status[~driven] = SolverStatus.NOT_DRIVEN.value
        return cls(np.where(status == 0, fs, np.inf), status, *interslice)


def is_driven(driving: Array) -> Array:
    """Whether the slices' driving terms add up to more than rounding and slicing errors."""
    return np.einsum("ns->n", driving - 1e-4 * np.abs(driving)) > 0
