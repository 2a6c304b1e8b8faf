"""Kriging: the expected strength of a soil between its tests."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .line import Array
from .quantity import Random
from .soil import Fluctuation

TEST_NOISE = 0.1
"""The nugget: the variance of a test's own error, as a share of the field's. It lets two tests at
one place disagree. Morido's choice.
"""


@dataclass(frozen=True)
class Kriged:
    """The underlying normal field at some points, given the tests.

    Its mean is `centre`, plus `prior_weight` times any error in the soil's mean. Its covariance is
    the field's own, less `explained @ explained.T` times the field's variance.
    """

    variable: Random
    centre: Array  # (points,)
    prior_weight: Array  # (points,)
    explained: Array  # (points, tests)

    @property
    def unexplained(self) -> Array:
        """The share of the field's variance that is left at each point."""
        return 1 - np.einsum("pt,pt->p", self.explained, self.explained)

    @property
    def mean(self) -> Array:
        """The expected strength at each point."""
        if not self.variable.is_lognormal:
            return self.centre
        variance = self.variable.scatter**2 * self.unexplained
        variance += (self.variable.mean_scatter * self.prior_weight) ** 2
        return np.exp(self.centre + variance / 2)


def krige(variable: Random, theta: Fluctuation, x: Array, z: Array) -> Kriged:
    """Simple kriging on the grid `x` by `z`, flattened with z running fastest.

    The tests do not narrow `mean_sd`, which already counts them.
    """
    if not variable.tests:
        points = x.size * z.size
        centre = np.full(points, variable.centre)
        return Kriged(variable, centre, np.ones(points), np.zeros((points, 0)))
    test_x, test_y, test_z, found = np.array(variable.tests).T

    def in_plan(at_x: Array, at_y: Array) -> Array:
        distance = np.hypot(at_x[:, None] - test_x, at_y[:, None] - test_y)
        return np.exp(-2 * distance / theta.horizontal)

    def in_depth(at_z: Array) -> Array:
        return np.exp(-2 * np.abs(at_z[:, None] - test_z) / theta.vertical)

    among_tests = in_plan(test_x, test_y) * in_depth(test_z) + TEST_NOISE * np.eye(found.size)
    whiten = np.linalg.inv(np.linalg.cholesky(among_tests))
    to_tests = in_plan(x, np.zeros_like(x))[:, None] * in_depth(z)
    explained = to_tests.reshape(-1, found.size) @ whiten.T
    residuals = whiten @ (variable.to_normal(found) - variable.centre)
    prior_weight = 1 - explained @ whiten.sum(axis=1)
    return Kriged(variable, variable.centre + explained @ residuals, prior_weight, explained)
