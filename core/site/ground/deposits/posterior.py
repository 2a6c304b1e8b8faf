"""The posterior and the marginal likelihood of unknowns that are standard normal beforehand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp

from ....section import Array

LogLikelihood = Callable[[Array], Array]
"""Takes (unknowns, points), and gives a value for each point."""

SAMPLES, WIDENING = 256, 1.1
"""The number of samples, and their spread over that of Laplace's approximation. Tuned."""
SLOPE_STEP, CURVATURE_STEP, LEAST_CURVATURE = 1e-5, 0.1, 0.6
"""The steps of the finite differences, and the least curvature that is believed. Tuned."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """Samples (unknowns, n) with `weights` that add up to 1, and the log marginal likelihood."""

    samples: Array
    weights: Array
    log_evidence: float

    def resampled(self, count: int) -> Array:
        """That many samples of equal weight."""
        chosen = np.searchsorted(np.cumsum(self.weights), (np.arange(count) + 0.5) / count)
        return self.samples[:, chosen]


@lru_cache
def normals(unknowns: int) -> Array:
    """Always the same (unknowns, `SAMPLES`) points, so that results follow the data smoothly.

    Their mean and covariance are exactly those of a standard normal variable.
    """
    half = np.linalg.qr(np.random.default_rng(0).standard_normal((SAMPLES // 2, unknowns)))[0]
    return np.vstack([half, -half]).T * (SAMPLES / 2) ** 0.5


def log_posterior(log_likelihood: LogLikelihood, points: Array) -> Array:
    """The log density at each point, but for a constant."""
    return log_likelihood(points) - (points**2).sum(axis=0) / 2


def find_mode(log_likelihood: LogLikelihood, starts: Array) -> tuple[Array, float]:
    """The peak of the posterior that lies uphill from the best of the `starts`, and its height."""
    steps = SLOPE_STEP * np.eye(len(starts), len(starts) + 1, 1)

    def cost(point: Array) -> tuple[float, Array]:
        here, *beside = -log_posterior(log_likelihood, point[:, None] + steps)
        return here, (np.array(beside) - here) / SLOPE_STEP

    start = starts[:, log_posterior(log_likelihood, starts).argmax()]
    found = minimize(cost, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-5})
    return found.x, -float(found.fun)


def sample_around(log_likelihood: LogLikelihood, mode: Array) -> Posterior:
    """Importance sampling from Laplace's approximation, a normal distribution about the `mode`."""
    count = len(mode)
    steps = CURVATURE_STEP * np.eye(count, count + 1, 1)
    first, second = np.triu_indices(count + 1)
    heights = np.empty((count + 1, count + 1))
    points = mode[:, None] + steps[:, first] + steps[:, second]
    heights[first, second] = heights[second, first] = log_posterior(log_likelihood, points)
    bend = heights[:1, 1:] + heights[1:, :1] - heights[1:, 1:] - heights[0, 0]
    curvatures, axes = np.linalg.eigh(bend / CURVATURE_STEP**2)
    spreads = WIDENING / np.sqrt(curvatures.clip(LEAST_CURVATURE))
    samples = mode[:, None] + (axes * spreads) @ axes.T @ normals(count)
    ratios = log_posterior(log_likelihood, samples) + (normals(count) ** 2).sum(axis=0) / 2
    total = logsumexp(ratios)
    log_evidence = total - np.log(SAMPLES) + np.log(spreads).sum()
    return Posterior(samples, np.exp(ratios - total), float(log_evidence))
