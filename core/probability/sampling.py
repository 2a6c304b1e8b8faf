"""Importance sampling around design points."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri, softmax

from ..section import Array
from .design_point import DesignPoints

BATCH = 600
"""Samples drawn between two checks of the error. Tuned for speed."""
OVERSHOT, RETREAT = 0.95, 0.85
"""If more than the first share of the samples fail, they lie beyond the likeliest failures and
would miss them. Sampling then starts again, with each β times the second. Tuned."""
FLATTENING = 0.7
"""A design point is sampled in proportion to this power of its P_F. Minor points thus get more than
their share, which keeps their weights within bounds. Tuned."""
RELAXATION = ((3.3, 5.2, 6.0), (1.0, 2.0, 5.0))
"""Values of β, and the factor on the target error at each. The digits of a tiny P_F matter
less. Morido's choice."""


@dataclass(frozen=True)
class Estimate:
    """A sampled P_F, with its standard `error` as a share of it.

    If there were no `failures`, `pf` is what a single failure would have given.
    """

    pf: float
    error: float
    samples: int
    failures: int


@dataclass(frozen=True)
class Mixture:
    """The sampling density: unit normal densities centred on `beta[i]`·`alpha[:, i]`."""

    beta: Array
    alpha: Array

    @classmethod
    def around(cls, modes: Sequence[DesignPoints]) -> Mixture:
        """One density on each of the design points."""
        return cls(np.concatenate([m.beta for m in modes]), np.hstack([m.alpha for m in modes]))

    @property
    def relevance(self) -> Array:
        """Each design point's share of the sum of their first-order probabilities."""
        return softmax(log_ndtr(-self.beta))

    def draw(self, count: int, generator: np.random.Generator) -> tuple[Array, Array]:
        """(size, count) points u, and the true density over the mixture's at each.

        Each part gets a fixed number of points, stratified along its own direction and in order.
        """
        shares = np.cumsum(softmax(FLATTENING * log_ndtr(-self.beta)))
        part = np.searchsorted(shares, (np.arange(count) + 0.5) / count)
        counts = np.bincount(part, minlength=shares.size)
        place = np.arange(count) - (np.cumsum(counts) - counts)[part]
        shift, alpha = np.maximum(self.beta, 0), self.alpha.astype(np.float32)
        along = shift[part] + ndtri((place + generator.uniform(1e-9, 1, count)) / counts[part])
        u = generator.standard_normal((len(alpha), count), dtype=np.float32)
        projections = alpha.T @ u
        moves = np.zeros_like(projections)
        moves[part, np.arange(count)] = along - projections[part, np.arange(count)]
        u += alpha @ moves
        projections += (alpha.T @ alpha) @ moves
        density = np.exp(shift[:, None] * projections - shift[:, None] ** 2 / 2)
        return u, count / (counts @ density)


def estimate(
    fails: Callable[[Array], Array],
    mixture: Mixture,
    generator: np.random.Generator,
    asked_error: float,
    most_samples: int,
    effort: float,
) -> Estimate:
    """Sample until the error is within the target. `fails` judges (size, samples) points u.

    `effort` multiplies the samples allowed, and its square root divides the error asked for.
    """
    # Scores are kept in units of a typical weight, so that their squares cannot underflow.
    unit = float(np.exp(log_ndtr(-mixture.beta.min())))
    target_error = asked_error / effort**0.5 * float(np.interp(mixture.beta.min(), *RELAXATION))
    total = variance = 0.0
    samples = failures = 0
    while True:
        u, weights = mixture.draw(BATCH, generator)
        failed = fails(u)
        if not samples and failed.mean() > OVERSHOT and mixture.beta.min() > 1:
            closer = Mixture(RETREAT * mixture.beta, mixture.alpha)
            return estimate(fails, closer, generator, asked_error, most_samples, effort)
        scores = failed * weights / unit
        total += scores.sum()
        # Neighbours in a stratified sample differ only by what stratifying has not removed.
        variance += (np.diff(scores) ** 2).sum() / 2
        samples, failures = samples + BATCH, failures + int(failed.sum())
        error = np.sqrt(variance) / total if failures else 1.0
        if error <= target_error or samples >= round(most_samples * effort):
            pf = unit * (total if failures else 1) / samples
            return Estimate(pf, float(error), samples, failures)
