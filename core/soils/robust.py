"""The mean of a few values and a prior, where any one of them may be a stray."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import stats

from ..section import Array

STRAY, LOW_STRENGTH_STRAY = 0.05, 0.005
"""The probability that a value does not belong to its soil. A low strength is seldom dismissed so,
as it may be a weak seam. Morido's choice.
"""
UNLIKE_ITS_KIND, UNLIKE_FILL = 0.02, 0.005
"""The probability that a soil is nothing like its kind. A fill is chosen and compacted, so it more
seldom is. Morido's choice.
"""
WIDE = 4.0
"""Strays and unlike soils follow Cauchy's distribution, this many times as wide as the prior.
Morido's choice.
"""
_STEPS = np.linspace(-6, 6, 121)
"""The posterior is summed at these standard deviations from the prior and from each value."""


@dataclass(frozen=True, eq=False)
class RobustMean:
    """The posterior `mean` and its `sd`, and the probability that each value is `sound`."""

    mean: float
    sd: float
    sound: Array


def robust_mean(
    values: Array, error: float, prior: tuple[float, float], strays: Array | float, unlike: float
) -> RobustMean:
    """Update a `prior` mean and standard deviation with `values` that each have that `error`.

    Where they agree, this is the normal update of Matsuo & Asaoka (eq. 16). Both the prior and the
    values have heavy tails, of the weights `unlike` and `strays`. So one value far from the prior
    moves the mean little, while two that agree with each other outweigh it.

    >>> [round(robust_mean(np.full(n, 12.0), 1, (19, 1.5), 0.05, 0.005).mean) for n in (1, 3)]
    [18, 12]
    """
    centre, spread = prior
    means = np.unique(np.r_[centre + spread * _STEPS, np.add.outer(values, error * _STEPS).ravel()])
    wide, strays = stats.cauchy(centre, WIDE * spread).pdf, np.reshape(strays, (-1, 1))
    own = (1 - strays) * stats.norm.pdf(values[:, None], means, error)
    either = own + strays * wide(values[:, None])
    before = (1 - unlike) * stats.norm.pdf(means, centre, spread) + unlike * wide(means)
    weights = before * either.prod(axis=0) * np.gradient(means)
    weights /= weights.sum()
    mean = float(weights @ means)
    return RobustMean(mean, float(weights @ (means - mean) ** 2) ** 0.5, own / either @ weights)
