"""What things cost, and what a design may and must do."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..errors import InputError
from ..probability.length import SLIDE_LENGTH
from ..section import Array
from .measures import MEASURES


@dataclass(frozen=True)
class Prices:
    """In any one currency. The defaults are examples.

    `failure` is the loss from one slide. `land` is per m², `fill` per m³, `pile` per metre of pile
    and `test` per test. A `borehole` yields the tests for `survey_length` m of embankment.
    """

    failure: float = 1_000_000.0
    land: float = 30.0
    fill: float = 25.0
    pile: float = 30.0
    test: float = 150.0
    borehole: float = 3000.0
    survey_length: float = 100.0

    def __post_init__(self) -> None:
        for name, price in vars(self).items():
            if not 0 <= price < math.inf:
                raise InputError(f"{name}: must be a price of 0 or more, not {price:g}")
        if self.survey_length == 0:
            raise InputError("survey_length: must be more than 0 m")

    def survey(self, tests: int) -> float:
        """Per metre of embankment (Nagao, Matsuo and Kuroda 1972, eq. 10)."""
        return (self.test * tests + self.borehole) / self.survey_length if tests else 0.0

    def risk(self, beta: Array | float, works: Array | float) -> Array:
        """One side's expected loss per metre, in which its `works` are built again (eq. 28).

        A section's P_F stands for `SLIDE_LENGTH` m, so one slide's loss is spread over that.
        """
        return ndtr(-beta) * (self.failure / SLIDE_LENGTH + works)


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
