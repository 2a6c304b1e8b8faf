"""Unit prices, and the costs of site investigation and of risk that follow from them."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy.special import ndtr

from ...errors import InputError
from ...probability.length import SLIDE_LENGTH
from ...section import Array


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
