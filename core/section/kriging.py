"""Kriging: the expected strength of a soil between its tests."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .line import Array
from .profile import StrengthProfile
from .quantity import Random
from .soil import Fluctuation

TEST_NOISE = 0.1
"""The nugget: the variance of a test's own error where it states none, as a share of the field's.
It lets two tests at one place disagree. Morido's choice.
"""


@dataclass(frozen=True)
class Kriged:
    """The underlying normal field at some points, given the tests.

    Its mean is `centre`, plus `prior_weight` times any error in the soil's mean, plus `modes` times
    as many standard normal numbers. Its covariance is the field's own, less
    `explained @ explained.T` times the field's variance. A profile's factors are not in it.
    """

    variable: Random
    centre: Array  # (points,)
    prior_weight: Array  # (points,)
    explained: Array  # (points, tests)
    modes: Array  # (points, modes)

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
        variance += (self.variable.mean_scatter * self.prior_weight) ** 2 + (self.modes**2).sum(1)
        return np.exp(self.centre + variance / 2)


def krige(
    variable: Random, theta: Fluctuation, x: Array, z: Array, profile: StrengthProfile | None = None
) -> Kriged:
    """Simple kriging on the grid `x` by `z`, flattened with z running fastest.

    The tests do not narrow `mean_sd` or the `profile`'s modes, which already count them.
    """
    centre, errors = _prior(variable, profile, x.repeat(z.size), np.tile(z, x.size))
    if not variable.tests:
        return Kriged(variable, centre, errors[:, 0], np.zeros((centre.size, 0)), errors[:, 1:])
    test_x, test_y, test_z, found = np.array(variable.tests).T

    def in_plan(at_x: Array, at_y: Array) -> Array:
        distance = np.hypot(at_x[:, None] - test_x, at_y[:, None] - test_y)
        return np.exp(-2 * distance / theta.horizontal)

    def in_depth(at_z: Array) -> Array:
        return np.exp(-2 * np.abs(at_z[:, None] - test_z) / theta.vertical)

    noise = np.square(variable.test_errors) if variable.test_errors else TEST_NOISE
    among_tests = in_plan(test_x, test_y) * in_depth(test_z) + noise * np.eye(found.size)
    whiten = np.linalg.inv(np.linalg.cholesky(among_tests))
    to_tests = in_plan(x, np.zeros_like(x))[:, None] * in_depth(z)
    explained = to_tests.reshape(-1, found.size) @ whiten.T
    expected, test_errors = _prior(variable, profile, test_x, test_z)
    found = found / profile.factor_at(test_x, test_z) if profile else found
    centre = centre + explained @ (whiten @ (variable.to_normal(found) - expected))
    left = errors - explained @ (whiten @ test_errors)
    weight = left[:, 0]
    if profile and profile.bias_share:
        weight = np.sqrt(weight**2 + profile.bias_share * (errors[:, 0] ** 2 - weight**2))
    return Kriged(variable, centre, weight, explained, left[:, 1:])


def _prior(
    variable: Random, profile: StrengthProfile | None, x: Array, z: Array
) -> tuple[Array, Array]:
    """Before any test: the centre at each point, and the weight of the mean and of each mode."""
    centre = np.full(x.size, variable.centre)
    if profile is None:
        return centre, np.ones((x.size, 1))
    errors = profile.errors_at(x, z)
    weight, modes = errors[:, 0], errors[:, 1:]
    if not variable.is_lognormal:
        return centre, np.column_stack([weight, variable.mean * modes])
    added = variable.mean_scatter**2 * (weight**2 - 1) + (modes**2).sum(axis=1)
    return centre - added / 2, errors
