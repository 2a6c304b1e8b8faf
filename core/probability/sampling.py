"""Importance sampling around design points."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import log_ndtr, ndtri, softmax

from ..section import Array
from .design_point import MAX_BETA, DesignPoints

BATCH, LARGEST_BATCH = 600, 1800
"""The samples drawn first, and the most between two checks of the error. Tuned for speed."""
POOL = 60_000
"""The most random numbers that are drawn for a batch of samples. Tuned."""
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
    """The sampling density: unit normal densities centred on `beta[i]`·`alpha[:, i]`.

    Each row of `events` marks the design points of one event that is to be estimated. The events
    share the samples equally, however unlike their probabilities are.
    """

    beta: Array
    alpha: Array
    events: Array

    @classmethod
    def around(cls, modes: Sequence[DesignPoints], *parts: Array) -> Mixture:
        """One density on each design point. Any failure is the first event, and each of `parts`
        marks the points of a further one."""
        beta, alpha = np.concatenate([m.beta for m in modes]), np.hstack([m.alpha for m in modes])
        return cls(beta, alpha, np.array([np.ones(beta.size, dtype=bool), *parts]))

    @property
    def relevance(self) -> Array:
        """Each design point's share of the sum of their first-order probabilities."""
        return softmax(log_ndtr(-self.beta))

    def draw(self, count: int, generator: np.random.Generator) -> tuple[Array, Array]:
        """(size, count) points u, and the true density over the mixture's at each.

        Each part gets a fixed number of points, stratified along its own direction and in order.
        """
        weights = np.where(self.events, FLATTENING * log_ndtr(-self.beta), -np.inf)
        shares = np.cumsum(softmax(weights, axis=1).mean(axis=0))
        part = np.searchsorted(shares, (np.arange(count) + 0.5) / count)
        counts = np.bincount(part, minlength=shares.size)
        place = np.arange(count) - (np.cumsum(counts) - counts)[part]
        shift, alpha = np.maximum(self.beta, 0), self.alpha.astype(np.float32)
        along = shift[part] + ndtri((place + generator.uniform(1e-9, 1, count)) / counts[part])
        u = _standard_normal(len(alpha), count, generator)
        projections = alpha.T @ u
        moves = np.zeros_like(projections)
        moves[part, np.arange(count)] = along - projections[part, np.arange(count)]
        u += alpha @ moves
        projections += (alpha.T @ alpha) @ moves
        density = np.exp(shift[:, None] * projections - shift[:, None] ** 2 / 2)
        return u, count / (counts @ density)


def _standard_normal(size: int, count: int, generator: np.random.Generator) -> Array:
    """(size, count) numbers in single precision, of which those in a column are independent.

    Fields need millions, which take longer to draw than to use. So each row is then a different
    stretch of one `POOL`. Two samples share only a few numbers, and not in the same variable.
    """
    if size * count <= POOL or size > POOL / 10:
        return generator.standard_normal((size, count), dtype=np.float32)
    pool = generator.standard_normal(POOL + count, dtype=np.float32)
    return sliding_window_view(pool, count)[generator.choice(POOL, size, replace=False)]


def estimate(
    fails: Callable[[Array], Array],
    mixture: Mixture,
    generator: np.random.Generator,
    asked_error: float,
    most_samples: int,
    effort: float,
) -> list[Estimate]:
    """Sample until each of the mixture's events is within the target error.

    `fails` judges (size, samples) points u, and gives a row for each event. `effort` multiplies the
    samples allowed, and its square root divides the error asked for.
    """
    least = np.where(mixture.events, mixture.beta, np.inf).min(axis=1)
    # Scores are kept in units of a typical weight, so that their squares cannot underflow.
    unit = np.exp(log_ndtr(-least))
    target_error = asked_error / effort**0.5 * np.interp(least, *RELAXATION)
    total, deviation, failures = np.zeros((3, least.size))
    samples, count, allowed = 0, BATCH, round(most_samples * effort)
    while True:
        u, weights = mixture.draw(count, generator)
        failed = np.atleast_2d(fails(u))
        if not samples and failed[0].mean() > OVERSHOT and least[0] > 1:
            closer = replace(mixture, beta=RETREAT * mixture.beta)
            return estimate(fails, closer, generator, asked_error, most_samples, effort)
        scores = failed * weights / unit[:, None]
        total += scores.sum(axis=1)
        # Neighbours in a stratified sample differ only by what stratifying has not removed.
        # Their squares could overflow, where a failure is far likelier than its design point says.
        deviation = np.hypot(deviation, np.hypot.reduce(np.diff(scores), axis=1) / 2**0.5)
        samples, failures = samples + count, failures + failed.sum(axis=1)
        counted = np.where(total > 0, total, 1.0)
        error = np.where(total > 0, deviation / counted, 1.0)
        # No number of samples would find an event that the scatter cannot bring about.
        is_done = (error <= target_error) | (least >= MAX_BETA)
        if is_done.all() or samples >= allowed:
            found = zip((unit * counted / samples).tolist(), error.tolist(), failures)
            return [Estimate(pf, spread, samples, int(seen)) for pf, spread, seen in found]
        needed = min(samples * (error / target_error)[~is_done].max() ** 2, allowed)
        count = int(np.clip(needed - samples, BATCH / 2, LARGEST_BATCH))
