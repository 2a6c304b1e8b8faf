"""The normal field of the thickness of a lens: a soil that some logs met and others did not.

The lens is absent where the field is negative.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import erfcx, ndtri

from ...section import Array
from .layers import ABSENT

NEARBY = 200.0
"""In the share of the ground that holds a lens, a log this much (m) further off counts for 1/e as
much. Morido's choice."""

LOG_LENGTH, LEAST_WEIGHT = 80.0, 0.02
"""A log stands for this length (m) of ground, less what it shares with other logs, but for no less
than this part of it. Morido's choice."""

EMPTY_LOGS = 1.0
"""A soil is known only because a log met it, so the logs overstate how common a rare one is. Up to
so many more logs are taken to lack it. Morido's choice."""

THICKEST_SHARE = 0.05
"""The field is fitted to the thickness that this share of a lens exceeds, since it is there that a
bank fails. Morido's choice."""

ROUNDS = 12
"""Rounds in which the field's values at the logs without the layer settle. Tuned."""

NUGGET = 1e-3
"""The share of the variance that lets two logs at one place differ. Tuned."""


@dataclass(frozen=True, eq=False)
class Lens:
    """The thicknesses (m) `logged` at `places`, which lie at `distances` (m) from a section.

    `cov` is the coefficient of variation of the thickness where the soil is present.
    """

    logged: Array
    places: Array
    distances: Array
    cov: float
    theta: float

    @cached_property
    def typical(self) -> float:
        """Its mean thickness (m) in the logs that met it. Nearer logs count for more."""
        return float(np.average(self.logged, weights=self._nearness * self._is_met))

    @cached_property
    def share(self) -> float:
        """The share of the ground near the section that holds it."""
        own = np.linalg.solve(self._correlation(LOG_LENGTH), np.ones(self.logged.size))
        weights = self._nearness * np.clip(own, LEAST_WEIGHT, 1)
        met, lacking = weights @ self._is_met, weights @ ~self._is_met
        return float(met / (met + lacking + EMPTY_LOGS * lacking / (met + lacking)))

    @cached_property
    def prior(self) -> tuple[float, float]:
        """The field's mean and standard deviation (m).

        They give the `share`, and the thickest parts that a layer of its `typical` thickness and
        its `cov` would have.
        """
        share = np.clip(self.share, 1e-6, 1 - 1e-12)
        ratio, thickest = ndtri(share), self.typical * (1 - self.cov * ndtri(THICKEST_SHARE))
        scatter = max(thickest / (ratio - ndtri(share * THICKEST_SHARE)), self.cov * self.typical)
        return float(min(ratio * scatter, self.typical)), float(scatter)

    def below_zero(self, sd: float) -> Array:
        """What each log without the lens leads one to expect of the field at the section, where
        its error is `sd` (m), and 0 for the others.

        Away from the logs that returns to the mean. Such a log never makes the lens likelier than
        its `share`, as a normal field would just beyond the edge of a thick one.
        """
        if self._is_met.all():
            return np.zeros(self.logged.size)
        (mean, scatter), values = self.prior, self.logged
        own = np.diag(self._precision)
        # Each is a normal variable given the other logs, and given that it is negative.
        for _ in range(ROUNDS):
            expected = values - self._precision @ (values - mean) / own
            values = np.where(self._is_met, values, _mean_below_zero(expected, scatter / own**0.5))
        known = np.clip(self._kriged.sum(), 0, 1)
        expected = known * values + (1 - known) * min(mean, 0)
        return np.minimum(expected, sd * mean / scatter) * ~self._is_met

    @cached_property
    def _is_met(self) -> Array:
        return self.logged > ABSENT

    @cached_property
    def _nearness(self) -> Array:
        return np.exp((self.distances.min() - self.distances) / NEARBY) + 1e-9

    @cached_property
    def _precision(self) -> Array:
        return np.linalg.inv(self._correlation(self.theta))

    @cached_property
    def _kriged(self) -> Array:
        """The weights of simple kriging."""
        return self._precision @ np.exp(-2 * self.distances / self.theta)

    def _correlation(self, theta: float) -> Array:
        correlation = np.exp(-2 * cdist(self.places, self.places) / theta)
        return correlation + NUGGET * np.eye(len(correlation))


def _mean_below_zero(mean: Array, sd: Array) -> Array:
    """The mean of the negative values of a normal variable."""
    return mean - sd * np.sqrt(2 / np.pi) / erfcx(mean / sd / np.sqrt(2))
