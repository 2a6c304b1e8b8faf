"""The depth of the boundary between two deposits in each hole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist
from scipy.special import ndtri

from ....section import Array
from .evidence import Evidence
from .likelihood import Likelihood
from .posterior import Posterior
from .priors import Site

DEPTHS = np.geomspace(0.02, 200, 60)
"""The depths (m) at which a boundary's probability is worked out, besides those of the readings."""
SITES, BATCH = 48, 32
"""The boundaries are averaged over this many possible sites, this many holes at a time. Tuned."""
NEIGHBOURS, THETA, SHARED = 8, 200.0, 0.9
"""A boundary is kriged from this many holes, with this scale of fluctuation (m). Holes at one
place have this correlation. Morido's choice.
"""
SLIVER = 0.05
"""A boundary this near (m) to the end of a stratum is put there. Morido's choice."""


class Boundary(NamedTuple):
    """The median `depth` (m) in a hole, and the standard `error` (m) of the soil above it."""

    depth: float
    error: float = 0.0


@dataclass(eq=False)
class _Belief:
    """The `chances` that a hole's boundary lies between each two of the depths `edges` (m).

    `scores` are the standard normal values of those intervals among all the site's holes.
    """

    hole: Evidence
    edges: Array
    chances: Array
    scores: Array

    def weigh(self, log_likelihood: Array) -> None:
        chances = self.chances * np.exp(log_likelihood - log_likelihood.max()) + 1e-300
        self.chances = chances / chances.sum()

    @property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def boundary(self) -> Boundary:
        median = np.interp(0.5, np.r_[0, np.cumsum(self.chances)], self.edges)
        depth = np.clip(median, self.hole.layers[0, 0], self.hole.layers[-1, 1])
        ends = self.hole.layers.ravel()
        nearest = ends[np.abs(ends - depth).argmin()]
        depth = nearest if abs(nearest - depth) < SLIVER else depth
        misses = self.hole.thickness_above(self.middles) - self.hole.thickness_above(depth)
        return Boundary(
            round(float(depth), 4 if depth == nearest else 2),
            round(float(self.chances @ misses**2) ** 0.5, 2),
        )


def find_boundaries(holes: Sequence[Evidence], posterior: Posterior) -> list[Boundary]:
    """Each hole's boundary, from its own readings, its geology codes and its neighbours."""
    site = Site(posterior.resampled(SITES))
    batches = (holes[at : at + BATCH] for at in range(0, len(holes), BATCH))
    beliefs = [belief for batch in batches for belief in _from_readings(batch, site)]
    _weigh_geology(beliefs)
    _weigh_neighbours([each for each in beliefs if np.isfinite(each.hole.hole.position).all()])
    return [belief.boundary for belief in beliefs]


def _from_readings(holes: Sequence[Evidence], site: Site) -> Iterator[_Belief]:
    likelihood = Likelihood(holes, DEPTHS)
    joint = likelihood.joint(site)[0]
    chances = (joint / joint.sum(axis=1, keepdims=True)).mean(axis=2)
    priors = likelihood.prior(site).mean(axis=2)
    scores = ndtri((np.cumsum(priors, axis=1) - priors / 2).clip(1e-4, 1 - 1e-4))
    for hole, edges, *own in zip(holes, likelihood.edges, chances, scores):
        yield _Belief(hole, np.minimum(edges, 2 * DEPTHS[-1]) + hole.natural_top, *own)


def _weigh_geology(beliefs: Sequence[_Belief]) -> None:
    """A code counts for the deposit in which the tested holes have it."""
    counts: dict[str, Array] = defaultdict(lambda: np.full(2, 0.2))
    for belief in (belief for belief in beliefs if len(belief.hole.measured)):
        for stratum in (each for each in belief.hole.described if each.geology):
            stiffer = belief.chances @ (belief.middles < stratum.middle)
            counts[stratum.geology] += [1 - stiffer, stiffer]
    totals = np.sum(list(counts.values()), axis=0)
    for belief in beliefs:
        for stratum in (each for each in belief.hole.described if each.geology in counts):
            softer, stiffer = np.log(counts[stratum.geology] / totals)
            belief.weigh(np.where(belief.middles < stratum.middle, stiffer, softer))


def _weigh_neighbours(beliefs: Sequence[_Belief]) -> None:
    """Simple kriging of the scores, in which each hole is as noisy as its own belief is wide."""
    if len(beliefs) < 2:
        return
    points = np.array([belief.hole.hole.position for belief in beliefs])
    means = np.array([each.chances @ each.scores for each in beliefs])
    spreads = np.array([each.chances @ each.scores**2 for each in beliefs]) - means**2
    learnt = 1 - spreads.clip(0.02, 0.95)
    seen, noise = (means / learnt).clip(-3, 3), 1 / learnt - 1
    closest = cKDTree(points).query(points, min(NEIGHBOURS + 1, len(points)))[1]
    for at, (belief, near) in enumerate(zip(beliefs, closest)):
        near = near[near != at]
        among = SHARED * np.exp(-2 * cdist(points[near], points[[at, *near]]) / THETA)
        system = among[:, 1:] + np.diag(1 - SHARED + noise[near])
        weights = np.linalg.solve(system, among[:, 0])
        mean, variance = weights @ seen[near], 1 - weights @ among[:, 0]
        belief.weigh((belief.scores**2 - (belief.scores - mean) ** 2 / variance) / 2)
