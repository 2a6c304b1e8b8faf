"""Choosing a schedule and a survey by least expected loss (Matsuo and Asaoka, section 4)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ...i18n import tr
from ...ranges import Number
from ...section import Array
from .schedules import Schedule, Schedules

SHORTLIST = 6
"""The schedules of each duration that are kept for each trial result of a survey. Tuned."""
TRIAL_RESULTS = (-2.0, -1.0, 0.0, 1.0, 2.0)
"""The trial results, in standard deviations, that select those schedules. Morido's choice."""
INTEGRATED_RESULTS = np.linspace(-4, 4, 121)
"""The results, in standard deviations, over which the risk is averaged. Morido's choice."""
LISTED_RESULTS = ndtri((np.arange(9) + 0.5) / 9)
"""The results that are reported, in standard deviations: the medians of nine equal classes."""


@dataclass(frozen=True)
class Costs:
    """The costs of staged filling, in one currency and for one length of works.

    `failure` is the cost of a slide and `alternative` that of another scheme, each per metre of
    height. `delay` is per day, or per unit of time factor in `StabilityNumberModel`. `test` is per
    test. The defaults are only examples.
    """

    failure: float = 200_000.0
    delay: float = 100.0
    test: float = 150.0
    alternative: float = 60_000.0

    def __post_init__(self) -> None:
        for name, cost in vars(self).items():
            Number(0, np.inf)(cost, tr("{0} cost", name))


@dataclass(frozen=True)
class Choice:
    """The best schedule, its expected `loss`, and whether another scheme is better still."""

    schedule: Schedule
    loss: float
    gives_up: bool


@dataclass(frozen=True)
class Decision:
    """Schedules with the (schedules, stages) reliability index `beta` of each lift as it is placed.

    `cosine` is the part of each β's uncertainty that lies in the one mean that tests would measure.
    A slide delays the works by `recovery`. No lift may have a P_F above `most_pf`.
    """

    schedules: Schedules
    beta: Array
    cosine: Array
    costs: Costs
    recovery: float
    most_pf: float = 1.0

    @property
    def alternative(self) -> float:
        """The cost of another scheme for the full height."""
        return self.costs.alternative * float(self.schedules.heights[0, -1])

    def pf(self, shift: float = 0.0, explained: float = 0.0) -> Array:
        """Each lift's P_F after tests that move the mean by `shift` sd and explain a share of
        it."""
        beta = (self.beta + self.cosine * shift) / np.sqrt(1 - self.cosine**2 * explained)
        return ndtr(-beta) * self.schedules.is_used

    def losses(self, pf: Array) -> Array:
        """The expected loss of each schedule (eq. 17)."""
        certain, at_stake = self._loss_terms
        return certain + np.einsum("ns,ns->n", pf, at_stake)

    @cached_property
    def _loss_terms(self) -> tuple[Array, Array]:
        costs, schedules = self.costs, self.schedules
        slide = costs.failure * schedules.heights + costs.delay * (self.recovery - schedules.rests)
        return costs.delay * schedules.times[:, -1], slide

    def ranking(self, pf: Array) -> Array:
        """The losses, except that schedules over the limit on P_F come last, the safest first."""
        losses = self.losses(pf)
        if self.most_pf >= 1:
            return losses
        worst = pf.max(axis=1)
        return np.where(worst > self.most_pf, 1e100 * worst + losses, losses)

    def best(self, shift: float = 0.0, explained: float = 0.0) -> Choice:
        """The best schedule, after a survey result as in `pf`."""
        pf = self.pf(shift, explained)
        row = int(self.ranking(pf).argmin())
        loss = float(self.losses(pf)[row])
        gives_up = loss >= self.alternative * (1 - 1e-6) or pf[row].max() > self.most_pf
        return Choice(self.schedules[row], loss, bool(gives_up))

    def risks(self, sizes: Sequence[int], explained: Sequence[float]) -> list[float]:
        """The total Bayes risk of surveys of each size (eqs. 12 and 15)."""
        weights = np.exp(-(INTEGRATED_RESULTS**2) / 2)
        risks = []
        for size, share in zip(sizes, explained):
            choices = [self.best(shift, share) for shift in INTEGRATED_RESULTS * share**0.5]
            losses = [self.alternative if choice.gives_up else choice.loss for choice in choices]
            risks.append(self.costs.test * size + float(np.average(losses, weights=weights)))
        return risks

    def contenders(self, explained: float) -> Decision:
        """The same decision among only the few schedules that some survey result could favour."""
        durations = self.schedules.times[:, -1].round(6)
        weakest = np.where(self.schedules.is_used, self.beta, np.inf).min(axis=1)
        trials = [(0.0, 0.0), *((result, explained) for result in TRIAL_RESULTS)]
        rankings = np.array([-weakest, *(self.ranking(self.pf(*each)) for each in trials)])
        kept = []
        for duration in np.unique(durations):
            alike = np.flatnonzero(durations == duration)
            count = min(SHORTLIST, alike.size)
            kept.append(alike[np.argpartition(rankings[:, alike], count - 1)[:, :count]].ravel())
        rows = np.unique(np.concatenate(kept))
        picked = self.schedules.pick(rows), self.beta[rows], self.cosine[rows]
        return Decision(*picked, self.costs, self.recovery, self.most_pf)
