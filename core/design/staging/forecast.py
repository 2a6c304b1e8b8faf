"""An estimate of β for every lift of every schedule, from searches at only a few heights.

At F = 1 a surface's resistance is linear in cohesion, so the gains from earlier lifts add up.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline

from ...section import Array
from .clay import Clay
from .options import Progress
from .schedules import Schedules
from .slips import CandidateSlips, find_slips

SEARCHED_SHARES = np.array([0.2, 0.45, 0.72, 1.0])
"""Where slips are searched for, as shares of the list of possible heights. Tuned."""
SAFE_BETA = 8.0
"""The β given to a height at which nothing can slide. Morido's choice."""
TRIAL_LOADS, TYPICAL_LOAD = (0.8, 0.4), 0.6
"""Shares of a fill's stress: those at which slips are chosen, and the gain is linearised. Tuned."""


@dataclass(frozen=True)
class Forecast:
    """Estimates β from the candidate slips at each height searched; `None` where none can slide."""

    clay: Clay
    progress: Progress
    slips: dict[float, CandidateSlips | None]

    @classmethod
    def of(cls, clay: Clay, progress: Progress, side: str, heights: Sequence[float]) -> Forecast:
        """Search one side at a few of the `heights` (m) at which a lift may stop."""
        degrees = [clay.degree(clay.days_until(0.5)), np.ones(1)]
        slips = {}
        for at in np.unique(np.round(SEARCHED_SHARES * (len(heights) - 1)).astype(int)):
            stress = clay.stress(heights[at])
            gains = [clay.gain(share * stress * u) for share in TRIAL_LOADS for u in degrees]
            slips[heights[at]] = find_slips(clay, side, heights[at], gains)
        return cls(clay, progress, slips)

    def predict(self, schedules: Schedules, tested: str | None) -> tuple[Array, Array]:
        """(schedules, stages): β, and the part of its uncertainty in the mean of `tested`.

        Between the heights that were searched, β is linear in the logarithm of the height.
        """
        history = _History.of(self.clay, self.progress, schedules)
        beta, cosine = np.zeros((2, *schedules.heights.shape))
        for slips, weights in zip(self.slips.items(), self._weights(history.heights)):
            weight = weights[history.level] * schedules.is_used
            for stage, rows in enumerate(np.flatnonzero(each) for each in weight.T):
                own = self._governing(*slips, history, rows, stage, tested)
                beta[rows, stage] += weight[rows, stage] * own[0]
                cosine[rows, stage] += weight[rows, stage] * own[1]
        return beta, np.clip(cosine, 0, 1)

    def _weights(self, heights: Array) -> Array:
        """The (searched heights, heights) weights of linear interpolation in ln(height)."""
        searched = np.log(list(self.slips))
        if searched.size == 1:
            return np.ones((1, heights.size))
        line = make_interp_spline(searched, np.eye(searched.size), k=1)
        return line(np.log(np.maximum(heights, min(self.slips) / 2))).T

    def _governing(
        self,
        height: float,
        slips: CandidateSlips | None,
        history: _History,
        rows: Array,
        stage: int,
        tested: str | None,
    ) -> tuple[Array, Array]:
        """β and the cosine of the likeliest surface, were these lifts to reach `height`."""
        if slips is None or not rows.size:
            return np.full(rows.size, SAFE_BETA), np.zeros(rows.size)
        typical = TYPICAL_LOAD * self.clay.stress(height) + 1e-6
        sensitivity = slips.sensitivity * (self.clay.gain(typical) / typical).ravel()
        betas = slips.beta(history.stress_gained(sensitivity, rows, stage))
        cosines = slips.cosines.get(tested or "", 0 * slips.ratio[0])
        return np.minimum(betas.min(axis=0), 2 * SAFE_BETA), cosines[betas.argmin(axis=0)]

    def most_uncertain(self, names: Sequence[str]) -> str | None:
        """Of the named variables, that whose uncertain mean matters most to the finished fill."""
        slips = self.slips[max(self.slips)]
        if slips is None:
            return None
        worst = slips.beta(np.zeros((1, 1))).argmin()
        doubts = {name: slips.cosines[name][worst] for name in names if name in slips.cosines}
        return max(doubts, key=doubts.__getitem__, default=None)


@dataclass(frozen=True)
class _History:
    """The loading under many schedules, as (schedules, stages) indices into a few values."""

    heights: Array
    level: Array  # into `heights`, whose first is the fill so far
    when: Array  # into the times
    age: Array  # (times, times), into the ages
    stresses: Array  # (heights, values of the clay)
    degrees: Array  # (values of the clay, ages)
    inherited: Array  # (values of the clay, times): from the fill so far

    @classmethod
    def of(cls, clay: Clay, progress: Progress, schedules: Schedules) -> _History:
        heights, level = _distinct(schedules.heights)
        heights = np.r_[progress.height, heights]
        stresses = np.array([clay.stress(height).ravel() for height in heights])
        times, when = _distinct(schedules.times)
        ages, age = _distinct(np.maximum(times[:, None] - times, 0))
        needed = np.unique(age[when[:, :, None], when[:, None, :]])
        degrees = np.zeros((stresses.shape[1], ages.size))
        degrees[:, needed] = np.transpose([clay.degree(days).ravel() for days in ages[needed]])
        so_far = [clay.stress_gained(progress.heights, progress.days, day).ravel() for day in times]
        return cls(heights, level + 1, when, age, stresses, degrees, np.transpose(so_far))

    def stress_gained(self, weights: Array, rows: Array, stage: int) -> Array:
        """(sums, rows): weighted sums of the effective stress gained when a lift is placed."""
        effects = (weights[:, None] * self.stresses) @ self.degrees  # (sums, heights, ages)
        level, when = self.level[rows], self.when[rows]
        total = (weights @ self.inherited)[:, when[:, stage]]
        for lift in range(stage):
            age, before = self.age[when[:, stage], when[:, lift]], level[:, lift - 1] * (lift > 0)
            total += effects[:, level[:, lift], age] - effects[:, before, age]
        return total


def _distinct(values: Array) -> tuple[Array, Array]:
    distinct, where = np.unique(values.round(6), return_inverse=True)
    return distinct, where.reshape(values.shape)
