"""The model of Matsuo and Asaoka's own example: one strength, and one stability number."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...errors import InputError
from ...i18n import tr
from ...section import Array, Random
from ...soils.consolidation import average_degree
from .decision import Choice, Costs, Decision
from .schedules import Schedule, Schedules, stopping_heights
from .survey import Survey, plan_survey


@dataclass(frozen=True)
class StabilityNumberModel:
    """Matsuo and Asaoka's model, in which a lift fails if the mean c_u < `stability_number`·γ·h.

    Times are time factors, and other units are any that agree. `strength` is normal, and only the
    uncertainty of its mean, `mean_sd`, can cause a failure. The clay gains by Case 1 (eq. 18) if
    `mean_overburden` is given, and by Case 2 (eq. 19) if `strength_ratio` is. `area_discount` is
    the share of the slip that gains. It suits one deep, uniform clay; for layered ground use
    `plan_stages`.
    """

    strength: Random
    height: float
    unit_weight: float
    costs: Costs
    mean_overburden: float | None = None
    strength_ratio: float | None = None
    stability_number: float = 0.181
    area_discount: float = 0.5
    lift_step: float = 0.5
    rests: tuple[float, ...] = (0.2, 0.4, 1.0)
    most_stages: int = 4

    def __post_init__(self) -> None:
        if (self.mean_overburden is None) == (self.strength_ratio is None):
            raise InputError(tr("give mean_overburden for Case 1 or strength_ratio for Case 2"))
        if self.strength.is_lognormal or self.strength.mean_sd <= 0:
            raise InputError(tr("strength: must be normal, with a mean_sd above 0"))

    def assess(self, schedule: Schedule) -> tuple[Array, Array, float]:
        """F and P_F of each lift, and the expected loss."""
        schedules = Schedules.only(schedule)
        factor, added, needed = self._terms(schedules)
        decision = self._decision(schedules)
        fs = (factor * self.strength.mean + added) / needed
        return fs[0], ndtr(-decision.beta[0]), float(decision.losses(decision.pf())[0])

    def best(self) -> Choice:
        """The schedule of least expected loss, that loss, and whether another scheme is better."""
        return self._decision(self.schedules()).best()

    def survey(self, sizes: Sequence[int]) -> Survey:
        """The total risk with each of these numbers of tests, and the best number."""
        return plan_survey(self._decision(self.schedules()), self.strength, sizes)

    def schedules(self) -> Schedules:
        heights = stopping_heights(0, self.height, self.lift_step)
        return Schedules.every(heights, self.rests, self.most_stages)

    def _decision(self, schedules: Schedules) -> Decision:
        factor, added, needed = self._terms(schedules)
        beta = (self.strength.mean - (needed - added) / factor) / self.strength.mean_sd
        return Decision(schedules, beta, np.ones(beta.shape), self.costs, recovery=2.0)

    def _terms(self, schedules: Schedules) -> tuple[Array, Array, Array]:
        """At each lift the strength is factor·μ + added, against the strength that is needed."""
        ages = schedules.times[:, :, None] - schedules.times[:, None, :]
        distinct, where = np.unique(ages, return_inverse=True)
        degrees = average_degree(distinct)[where.reshape(ages.shape)]
        lifts = np.diff(schedules.heights, prepend=0)
        load = self.area_discount * self.unit_weight * np.einsum("nik,nk->ni", degrees, lifts)
        factor = 1 + load / (self.mean_overburden or np.inf)
        needed = self.stability_number * self.unit_weight * schedules.heights
        return factor, (self.strength_ratio or 0.0) * load, needed
