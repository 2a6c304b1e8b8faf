"""The length effect: the probability of a failure anywhere along a reach."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, owens_t, softmax

from ..section import Array
from .result import Influence

SLIDE_LENGTH = 25.0
"""The length of embankment, in m, for which one section's P_F stands. Morido's choice."""
SAMPLES = 400
"""Samples of the variables that hold along the whole reach. Tuned."""


@dataclass(frozen=True)
class Piece:
    """A length of one slope, in m, that has one station's reliability."""

    length: float
    beta: float
    influences: Sequence[Influence]


def series_system_pf(pieces: Sequence[Piece], seed: int = 0) -> float:
    """The probability that at least one of the pieces fails.

    Some variables hold throughout, such as model error and a soil's mean. Given those, what is left
    is a process along the line with the ground's correlation, exp(−2d/θ): it fails at the worst
    piece, or first crosses into failure in some step of `SLIDE_LENGTH`. The common variables are
    sampled given that one piece fails, which bounds the weights (Owen, Maximov and Chertkov 2019).
    """
    beta = np.array([piece.beta for piece in pieces])
    steps = np.array([piece.length for piece in pieces]) / SLIDE_LENGTH
    common, correlation = _split(pieces)
    local = np.sqrt(1 - (common**2).sum(axis=1))
    aperture = np.sqrt((1 - correlation) / (1 + correlation))

    shared = _given_a_failure(beta, common, np.random.default_rng(seed))
    ratios = []
    for some in np.array_split(shared, 1 + len(pieces) // 500):
        index = (beta - some @ common.T) / local
        alone, worst = ndtr(-index), (np.arange(len(some)), index.argmin(axis=1))
        hazard = _first_crossings(np.maximum(index, 0), aperture, steps)
        crossings = np.maximum(hazard @ steps - hazard[worst], 0)
        fails = alone[worst] - (1 - alone[worst]) * np.expm1(-crossings)
        ratios.append(fails / np.maximum(alone.sum(axis=1), 1e-300))
    each = ndtr(-beta)
    return float(np.clip(each.sum() * np.concatenate(ratios).mean(), each.max(), 1))


def _first_crossings(index: Array, aperture: Array, steps: Array) -> Array:
    """(samples, pieces): the chance of failing after a step, with no failure on the way there.

    Owen's T gives that of standing in one section and failing in the next. A rough process crosses
    many times at the edge of one weak patch, and only the first counts.
    """
    crossing = 2 * owens_t(index, aperture) / ndtr(index)
    at_risk = crossing @ steps / np.maximum(crossing.max(axis=1), 1e-300)
    # The step at which 1/√k has its mean over all the steps at risk.
    typical = ((1 + np.sqrt(np.maximum(at_risk - 1, 1))) / 2)[:, None] ** 2
    drift = np.hypot(index, 1) * np.maximum(aperture, 1e-9)
    return crossing * _new_maxima(drift * np.sqrt(typical)) / _new_maxima(drift)


def _new_maxima(drift: Array) -> Array:
    """How fast E[exp(max)] of a drifting Brownian motion grows, over its rate in the long run."""
    return ndtr(drift) + np.exp(-(drift**2) / 2) / (np.sqrt(2 * np.pi) * drift)


def _split(pieces: Sequence[Piece]) -> tuple[Array, Array]:
    """(pieces, variables) cosines of the common variables, and the rest's correlation a step on."""
    names = sorted({i.name for piece in pieces for i in piece.influences if i.common})
    common, correlation = np.zeros((len(pieces), len(names))), np.ones(len(pieces))
    for row, piece in enumerate(pieces):
        local = [(i.alpha**2 - i.common**2, i.theta) for i in piece.influences if i.theta]
        local = [(share, theta) for share, theta in local if share > 0]
        if local:
            shares, thetas = np.array(local).T
            correlation[row] = np.average(np.exp(-2 * SLIDE_LENGTH / thetas), weights=shares)
        for influence in piece.influences:
            if influence.common:
                common[row, names.index(influence.name)] = influence.common
    # A little is always left over, so that the conditional probabilities are smooth.
    excess = np.maximum(np.linalg.norm(common, axis=1, keepdims=True) / 0.9999, 1)
    return common / excess, np.minimum(correlation, 1)


def _given_a_failure(beta: Array, common: Array, generator: np.random.Generator) -> Array:
    """(samples, variables): the common variables, given that a piece chosen by its P_F fails."""
    strata = (np.arange(SAMPLES) + 0.5) / SAMPLES
    piece = np.searchsorted(np.cumsum(softmax(log_ndtr(-beta))), strata)
    cosines = common[piece]
    margin = -ndtri(generator.permutation(strata) * ndtr(-beta[piece]))
    free = generator.standard_normal(cosines.shape)
    rest = np.sqrt(1 - (cosines**2).sum(axis=1)) * generator.standard_normal(SAMPLES)
    return free + cosines * (margin - (cosines * free).sum(axis=1) - rest)[:, None]
