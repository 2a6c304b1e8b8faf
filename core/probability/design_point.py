"""The first-order reliability method, FORM (Hasofer and Lind 1974).

A design point is the likeliest set of values at which a component fails. `at_origin` is always each
component's margin at the medians.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..arrays import clipped
from ..section import Array
from .limit_state import LimitState
from .space import Samples

MAX_BETA = 30.0
"""The greatest β that is sought. Φ(−30) is 5·10⁻¹⁹⁸, which stands for a failure out of reach."""
RARE = 3.5
"""Standard deviations at which a rare load, flood or earthquake is first tried. Tuned."""
MAX_ITERATIONS = 60
"""FORM counts as not converged after this many steps. Morido's choice."""
LEAST_RATIO = 1e-3
"""Resistance over load is kept above this, so that it has a logarithm."""
OFF_LIMIT_STATE = 0.05
"""A point whose margin is still above this has not reached the limit state. Tuned."""
FIRST = np.zeros(1, dtype=np.intp)
"""The indices of the first component, or of the first sample."""


@dataclass(frozen=True)
class DesignPoints:
    """Component `rows[i]` has its design point at u = `beta[i]`·`alpha[:, i]`, with |α| = 1."""

    rows: Array
    beta: Array
    alpha: Array

    def pick(self, chosen: Array) -> DesignPoints:
        return DesignPoints(self.rows[chosen], self.beta[chosen], self.alpha[:, chosen])

    def or_likelier(self, other: DesignPoints) -> DesignPoints:
        """For each component, whichever of the two points is nearer to the medians."""
        is_nearer = np.abs(other.beta) < np.abs(self.beta)
        beta = np.where(is_nearer, other.beta, self.beta)
        return DesignPoints(self.rows, beta, np.where(is_nearer, other.alpha, self.alpha))


@dataclass(frozen=True)
class LinearisedLimitState:
    """Each component's margin and gradients at the point where the variables have `values`."""

    values: Samples
    margin: Array
    gradients: Samples

    @classmethod
    def of(cls, margins: LimitState, u: Array | None = None) -> LinearisedLimitState:
        """At the medians, unless a (size, 1) point `u` is given."""
        values = margins.space.medians if u is None else margins.space.values(u)
        rows = np.arange(len(margins))
        return cls(values, *margins.linearised(values, rows, 0 * rows))


def form(margins: LimitState) -> tuple[DesignPoints, bool]:
    """The design point of a single component, and whether the iteration converged.

    This is Rackwitz and Fiessler's (1978) iteration, begun from the medians.
    """
    tangent = LinearisedLimitState.of(margins)
    at_origin = margins.at(tangent.values, FIRST, FIRST)
    start = under_actions(margins, first_estimate(margins, tangent)[0], at_origin)
    best = point = along_ray(margins, start, at_origin, 20)
    for iteration in range(MAX_ITERATIONS):
        # Full turns can swing to and fro across a strongly curved limit state.
        turned = hlrf_step(margins, point, 1 / (1 + iteration / 4))
        ahead = along_ray(margins, turned, at_origin, 20)
        best = ahead if abs(ahead.beta[0]) <= abs(best.beta[0]) + 1e-6 else best
        is_level = abs(ahead.beta[0] - point.beta[0]) < 1e-5 * (1 + abs(point.beta[0]))
        if is_level and np.linalg.norm(ahead.alpha - point.alpha) < 2e-3:
            return best, True
        point = ahead
    return best, False


def steepest(margins: LimitState, values: Samples, gradients: Samples) -> tuple[Array, Array]:
    """The unit vector in u along which each margin falls fastest, and its rate of fall."""
    gradient = margins.space.pull_back(values, gradients)
    steepness = np.sqrt(np.einsum("dn,dn->n", gradient, gradient))
    gradient[0, steepness == 0] = 1
    gradient /= -np.where(steepness > 0, steepness, 1)
    return gradient, steepness


def first_estimate(
    margins: LimitState, tangent: LinearisedLimitState
) -> tuple[DesignPoints, Array]:
    """Design points from the gradient at the medians, as if resistance over load were lognormal.

    With them comes the length of each gradient.
    """
    alpha, steepness = steepest(margins, tangent.values, tangent.gradients)
    ratio = np.maximum(tangent.margin + 1, LEAST_RATIO)
    beta = clipped(ratio * np.log(ratio) / (steepness + 1e-300), -MAX_BETA, MAX_BETA)
    return DesignPoints(np.arange(len(margins)), beta, alpha), steepness


def rough(margins: LimitState) -> tuple[DesignPoints, Array]:
    """Design points of all the components, with no iteration, and their margins at the medians."""
    tangent = LinearisedLimitState.of(margins)
    points = along_ray(margins, first_estimate(margins, tangent)[0], tangent.margin, 1)
    return under_actions(margins, points, tangent.margin), tangent.margin


def under_actions(margins: LimitState, points: DesignPoints, at_origin: Array) -> DesignPoints:
    """The likeliest of the design points reached from `points` and from each adverse direction."""
    directions = list(margins.adverse_directions())
    if not directions:
        return points
    starts = [points]
    for direction in directions:
        alpha = 2 * direction + points.alpha * (direction == 0)
        beta = np.where(at_origin > 0, RARE, points.beta)
        starts.append(DesignPoints(points.rows, beta, alpha / np.linalg.norm(alpha, axis=0)))
    ends = (refined(margins, start, at_origin) for start in starts)
    return reduce(DesignPoints.or_likelier, ends)


def refined(margins: LimitState, points: DesignPoints, at_origin: Array) -> DesignPoints:
    """Two rounds of FORM. A point that they leave off the limit state counts as out of reach."""
    points = along_ray(margins, points, at_origin, 2)
    points = along_ray(margins, hlrf_step(margins, points, 0.7), at_origin, 5)
    values = margins.space.values(points.alpha * points.beta)
    margin = margins.at(values, points.rows, np.arange(points.rows.size))
    sign = np.sign(at_origin)
    beta = np.where(margin * sign > OFF_LIMIT_STATE, sign * MAX_BETA, points.beta)
    return DesignPoints(points.rows, beta, points.alpha)


def along_ray(
    margins: LimitState, points: DesignPoints, at_origin: Array, steps: int, last_step: float = 1e-6
) -> DesignPoints:
    """Move each point along its direction to where the true margin is 0, by secants.

    They end after so many `steps`, or once none is longer than `last_step`.
    """
    each = np.arange(points.rows.size)
    beta, last_beta, last = points.beta, 0 * points.beta, _log_ratio(at_origin)
    for _ in range(steps):
        now = _log_ratio(margins.at(margins.space.values(points.alpha * beta), points.rows, each))
        with np.errstate(invalid="ignore", divide="ignore"):
            slope = (now - last) / (beta - last_beta)
            reach = 1 + np.abs(beta) / 2
            step = np.where(slope < 0, clipped(-now / slope, -reach, reach), np.sign(now) * reach)
        step[np.abs(now) < 1e-10] = 0
        last_beta, last, beta = beta, now, clipped(beta + step, -MAX_BETA, MAX_BETA)
        if np.abs(beta - last_beta).max() < last_step:
            break
    return DesignPoints(points.rows, beta, points.alpha)


def _log_ratio(margin: Array) -> Array:
    return np.log(np.maximum(margin + 1, LEAST_RATIO))


def hlrf_step(
    margins: LimitState, points: DesignPoints, share: Array | float = 1.0
) -> DesignPoints:
    """Turn each α by `share` of the way to the gradient at its point (Rackwitz and Fiessler)."""
    values = margins.space.values(points.alpha * points.beta)
    _, gradients = margins.linearised(values, points.rows, np.arange(points.rows.size))
    alpha, steepness = steepest(margins, values, gradients)
    alpha = points.alpha + share * (steepness > 0) * (alpha - points.alpha)
    return DesignPoints(points.rows, points.beta, alpha / (np.linalg.norm(alpha, axis=0) + 1e-300))
