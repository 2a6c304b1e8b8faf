"""The limits that a design must meet."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...errors import InputError
from ...section import Array
from .works import MEASURES


@dataclass(frozen=True)
class Constraints:
    """`max_pf` and `min_fs` hold for each side, and `max_land` (m) beyond each toe.

    `max_slope` is a run per unit rise. Without `max_berm` (m) a berm may be 15 m wide, or 2.5
    heights if that is more.
    """

    max_pf: float | None = None
    min_fs: float | None = None
    max_land: float | None = None
    max_slope: float = 3.5
    max_berm: float | None = None
    measures: tuple[str, ...] = MEASURES

    def __post_init__(self) -> None:
        if self.max_pf is not None and not 0 < self.max_pf <= 1:
            raise InputError(f"max_pf: must be above 0 and at most 1, not {self.max_pf:g}")
        for name in ("min_fs", "max_land", "max_slope", "max_berm"):
            value = getattr(self, name)
            if value is not None and not 0 <= value < math.inf:
                raise InputError(f"{name}: must be 0 or more, not {value:g}")
        for name in self.measures:
            if name not in MEASURES:
                raise InputError(f"measures: must be among {', '.join(MEASURES)}, not {name!r}")

    def shortfall(self, beta: Array | float, fs: Array | float) -> Array:
        """How far a side is from the limits on P_F and F, roughly in β; 0 if it meets them."""
        least_beta = -ndtri(self.max_pf or 1.0)
        return np.maximum(least_beta - beta, 0) + 5 * np.maximum((self.min_fs or 0.0) - fs, 0)
