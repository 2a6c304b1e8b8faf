"""The likeliest way for each surface to fail (Hasofer and Lind 1974)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..reliability.actions import RARE, adverse_directions
from ..reliability.margin import Margins
from ..section import Array
from .space import Samples

MAX_BETA = 30.0
"""Beyond this nothing is sought. Φ(−30) is 5·10⁻¹⁹⁸, which stands for "no scatter can do it"."""


@dataclass(frozen=True)
class DesignPoints:
    """Surface `rows[i]` fails from u = `beta[i]`·`alpha[:, i]` on; each α is a unit vector."""

    rows: Array
    beta: Array
    alpha: Array

    def pick(self, chosen: Array) -> DesignPoints:
        return DesignPoints(self.rows[chosen], self.beta[chosen], self.alpha[:, chosen])


@dataclass(frozen=True)
class LinearisedLimitState:
    """Every surface's margin and gradients at one point, where the variables have `values`."""

    values: Samples
    margin: Array
    gradients: Samples

    @classmethod
    def of(cls, margins: Margins, fs: float = 1.0, u: Array | None = None) -> LinearisedLimitState:
        """At the medians, unless a (size, 1) point `u` is given."""
        values = margins.space.values(np.zeros((margins.space.size, 1)) if u is None else u)
        rows = np.arange(len(margins))
        return cls(values, *margins.linearised(values, rows, 0 * rows, fs))


def steepest(margins: Margins, values: Samples, gradients: Samples) -> tuple[Array, Array]:
    """The direction in u in which each margin falls fastest, and how fast."""
    gradient = margins.space.pull_back(values, gradients)
    steepness = np.sqrt(np.einsum("dn,dn->n", gradient, gradient))
    gradient[0, steepness == 0] = 1
    gradient /= -np.where(steepness > 0, steepness, 1)
    return gradient, steepness


def first_estimate(margins: Margins, tangent: LinearisedLimitState) -> DesignPoints:
    """From the gradient at the medians, as if the ratio of resistance to load were lognormal."""
    alpha, steepness = steepest(margins, tangent.values, tangent.gradients)
    ratio = np.maximum(tangent.margin + 1, 1e-3)
    beta = np.clip(ratio * np.log(ratio) / (steepness + 1e-300), -MAX_BETA, MAX_BETA)
    return DesignPoints(np.arange(len(margins)), beta, alpha)


def under_actions(margins: Margins, points: DesignPoints, at_origin: Array) -> DesignPoints:
    """Each surface's likeliest failure, setting out along every uncertain action as well."""
    directions = list(adverse_directions(margins.space))
    if not directions:
        return points
    starts = [points]
    for direction in directions:
        alpha = 2 * direction + points.alpha * (direction == 0)
        beta = np.where(at_origin > 0, RARE, points.beta)
        starts.append(DesignPoints(points.rows, beta, alpha / np.linalg.norm(alpha, axis=0)))
    ends = [_settled(margins, start, at_origin) for start in starts]
    beta, alpha = np.array([end.beta for end in ends]), np.array([end.alpha for end in ends])
    best, columns = np.abs(beta).argmin(axis=0), np.arange(points.rows.size)
    return DesignPoints(points.rows, beta[best, columns], alpha[best, :, columns].T)


def _settled(margins: Margins, points: DesignPoints, at_origin: Array) -> DesignPoints:
    """Two rounds of FORM. A point that they leave off the limit state counts as out of reach."""
    points = along_ray(margins, points, at_origin, 2)
    points = along_ray(margins, hlrf_step(margins, points, 0.7), at_origin, 5)
    values = margins.space.values(points.alpha * points.beta)
    margin = margins.at(values, points.rows, np.arange(points.rows.size))
    beta = np.where(margin * np.sign(at_origin) > 0.05, np.sign(at_origin) * MAX_BETA, points.beta)
    return DesignPoints(points.rows, beta, points.alpha)


def along_ray(margins: Margins, points: DesignPoints, at_origin: Array, steps: int) -> DesignPoints:
    """Move each point along its direction to where the true margin is 0, by secants."""
    columns = np.arange(points.rows.size)
    beta, last_beta, last = points.beta, 0 * points.beta, np.log(np.maximum(at_origin + 1, 1e-3))
    for _ in range(steps):
        margin = margins.at(margins.space.values(points.alpha * beta), points.rows, columns)
        now = np.log(np.maximum(margin + 1, 1e-3))
        with np.errstate(invalid="ignore", divide="ignore"):
            slope = (now - last) / (beta - last_beta)
            reach = 1 + np.abs(beta) / 2
            step = np.where(slope < 0, np.clip(-now / slope, -reach, reach), np.sign(now) * reach)
        step[np.abs(now) < 1e-10] = 0
        last_beta, last, beta = beta, now, np.clip(beta + step, -MAX_BETA, MAX_BETA)
        if np.abs(beta - last_beta).max() < 1e-6:
            break
    return DesignPoints(points.rows, beta, points.alpha)


def hlrf_step(margins: Margins, points: DesignPoints, share: float = 1.0) -> DesignPoints:
    """Turn each direction, by `share` of the way, to the gradient at its point."""
    values = margins.space.values(points.alpha * points.beta)
    _, gradients = margins.linearised(values, points.rows, np.arange(points.rows.size))
    alpha, steepness = steepest(margins, values, gradients)
    alpha = points.alpha + share * (steepness > 0) * (alpha - points.alpha)
    return DesignPoints(points.rows, points.beta, alpha / (np.linalg.norm(alpha, axis=0) + 1e-300))
