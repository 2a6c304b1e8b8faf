"""How probable the readings are, with one deposit or with a softer one on a stiffer one.

The logarithms of c_u and of the unit weight scatter about a profile in each deposit. The scatter
is correlated down each hole, and has heavy tails. The depth of the boundary is lognormal from hole
to hole. It may lie above or below all of a hole's soil, so deposits may also lie side by side.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from ....section import Array
from ..readings import BLOWS, SPT_FACTOR
from .evidence import Evidence
from .priors import Site

TAILS = 6.0
"""The degrees of freedom of the scatter's Student distribution. Morido's choice."""

IN_HOLE, IN_DEPTH, THETA = 0.25, 0.35, 2.0
"""The shares of a test's variance that its whole hole has in common, and that fade with depth
over this scale of fluctuation (m). Morido's choice.
"""
OWN_ERROR, HOLE_ERROR = np.array([0.4, 0.15, 0.9, 1.5, 0.4]), np.array([0, 0.15, 0.2, 0.7, 0])
"""For each source, the variance that a reading has to itself, and that it shares with that source
in its hole, as multiples of a test's variance. Morido's choice.
"""
ONE_BLOW = 4.0
"""An SPT counts whole blows, which adds this multiple of a test's variance at N = 1. Tuned."""

CONTACT, AT_NEW_WORDS, AT_NEW_GEOLOGY = 0.02, 5.0, 30.0
"""A logged contact is this thick (m). It is as likely to be the boundary as this much other depth
(m), where the description changes and where the geology does. Morido's choice.
"""
SURFACE = 0.01
"""No depth below the natural ground counts as less than this (m), as its logarithm is taken."""


@dataclass(frozen=True, eq=False)
class Readings:
    """One property in several holes. The arrays are (holes, readings, 1), padded at the bottom.

    `whiteners` turn a hole's residuals into independent ones, from the top down and from the
    bottom up. The likelihood of all that lies above or below any depth is then a running sum.
    """

    depth: Array
    natural_depth: Array
    value: Array
    source: Any
    whiteners: Array

    @classmethod
    def of(cls, holes: Sequence[Evidence], readings: Sequence[Array]) -> Readings:
        """The `readings` of each of the `holes`."""
        most = max(map(len, readings))
        padded = np.ones((len(holes), most, 3))
        whiteners = np.zeros((2, len(holes), most, most))
        for at, own in enumerate(readings):
            if n := len(own):
                padded[at, :n], covariance = own, _covariance(own)
                for way, order in enumerate((slice(None), slice(None, None, -1))):
                    factor = np.linalg.cholesky(covariance[order, order])
                    whiteners[way, at, :n, :n] = np.linalg.inv(factor)[order, order]
        depth, value, source = np.moveaxis(padded, -1, 0)
        natural = (depth - [[hole.natural_top] for hole in holes]).clip(0)
        columns = (each[..., None] for each in (depth, natural, np.log(value)))
        return cls(next(columns), next(columns), next(columns), source.astype(int), whiteners)

    @property
    def is_real(self) -> Any:
        """The (holes, readings) mask of what is not padding."""
        return np.diagonal(self.whiteners[0], axis1=1, axis2=2) > 0

    def terms(self, mean: Array, scatter: Array, upward: bool = False) -> Array:
        """The (holes, readings, sites) log density of each reading, given those before it."""
        whitener = self.whiteners[int(upward)]
        scale = np.diagonal(whitener, axis1=1, axis2=2)[..., None]
        residual = whitener @ (self.value - mean) / scatter
        size = (scale > 0) * (np.log(np.where(scale > 0, scale, 1)) - np.log(scatter))
        return size - (TAILS + 1) / 2 * np.log1p(residual**2 / TAILS)

    def parted(self, means: tuple[Array, Array], scatter: Array) -> Array:
        """The (holes, readings + 1, sites) log likelihood with 0, 1, 2... readings in the upper."""
        upper, lower = self.terms(means[0], scatter), self.terms(means[1], scatter, upward=True)
        total = lower.sum(axis=1, keepdims=True)
        return np.concatenate([total, total + np.cumsum(upper - lower, axis=1)], axis=1)


def _covariance(readings: Array) -> Array:
    depth, value, source = readings[:, 0], readings[:, 1], readings[:, 2].astype(int)
    own = OWN_ERROR[source] + (source == BLOWS) * ONE_BLOW * (SPT_FACTOR / value) ** 2
    shared = IN_HOLE + (source == source[:, None]) * HOLE_ERROR[source]
    return shared + IN_DEPTH * np.exp(-2 * np.abs(depth - depth[:, None]) / THETA) + np.diag(own)


class Likelihood:
    """The readings of some holes, and the intervals of each hole in which its boundary may lie.

    `edges` (holes, intervals + 1) are depths (m) below the natural ground. They lie at the
    readings, at the logged contacts and at any `extra` depths, and end in 0 and infinity.
    """

    def __init__(self, holes: Sequence[Evidence], extra: Sequence[float] | Array = ()) -> None:
        self.strengths = Readings.of(holes, [hole.strengths for hole in holes])
        self.weights = Readings.of(holes, [hole.weights for hole in holes])
        edges = [_edges(hole, extra) for hole in holes]
        size = max(map(len, edges)) + 1
        self.edges = np.array([np.r_[own, np.full(size - len(own), np.inf)] for own in edges])
        self._favour = np.array([_favour(*pair) for pair in zip(holes, self.edges)])[..., None]
        self._above = [
            np.array(
                [_count_above(each, rows, own) for each, rows, own in zip(holes, of, self.edges)]
            )
            for of in ([hole.strengths for hole in holes], [hole.weights for hole in holes])
        ]

    def of_one(self, site: Site) -> Array:
        """The log likelihood of each site, if the soil is one deposit."""
        strength = self.strengths.terms(site.softer(self.strengths), site.scatter)
        weight = self.weights.terms(np.log(site.weight_at(self.weights.depth)), site.weight_scatter)
        return strength.sum(axis=(0, 1)) + weight.sum(axis=(0, 1))

    def of_two(self, site: Site) -> Array:
        """The log likelihood of each site, if there are readings in each of two deposits."""
        joint, scale = self.joint(site)
        total, counts = joint.sum(axis=1), self._above[0][..., None]
        alone = sum(
            ((joint * (counts == count)).sum(axis=1) / total).prod(axis=0)
            for count in (0, counts[:, -1:])
        )
        return (np.log(total) + scale).sum(axis=0) + np.log(np.maximum(1 - alone, 1e-12))

    def in_softer(self, site: Site) -> Array:
        """The (holes, readings, sites) probability that each strength is the softer deposit's."""
        joint = self.joint(site)[0]
        is_above = np.arange(self.strengths.depth.shape[1])[:, None] < self._above[0][:, None]
        return is_above @ joint / joint.sum(axis=1, keepdims=True)

    def prior(self, site: Site) -> Array:
        """The (holes, intervals, sites) probability of the boundary, before the readings."""
        with np.errstate(divide="ignore"):
            depths = np.log(self.edges)[..., None]
        below = ndtr((depths - np.log(site.boundary)) / site.boundary_scatter)
        chances = (np.diff(below, axis=1) + 1e-12) * self._favour
        return chances / chances.sum(axis=1, keepdims=True)

    def joint(self, site: Site) -> tuple[Array, Array]:
        """The `prior` times the likelihood, and the (holes, sites) log scale taken out of that."""
        means = site.softer(self.strengths), site.stiffer(self.strengths)
        strength = self.strengths.parted(means, site.scatter)
        softer = np.log(site.weight_at(self.weights.depth))
        means = softer, softer + np.log(site.weight_step)
        weight = self.weights.parted(means, site.weight_scatter)
        holes = np.arange(len(self.edges))[:, None]
        logarithm = strength[holes, self._above[0]] + weight[holes, self._above[1]]
        scale = logarithm.max(axis=1)
        return self.prior(site) * np.exp(logarithm - scale[:, None]), scale


def _edges(hole: Evidence, extra: Sequence[float] | Array) -> Array:
    contacts = [depth + side * CONTACT / 2 for depth, _ in hole.contacts for side in (-1, 1)]
    depths = np.r_[hole.readings[:, 0], contacts] - hole.natural_top
    return np.unique(np.r_[0, depths.clip(SURFACE), extra])


def _count_above(hole: Evidence, readings: Array, edges: Array) -> Any:
    depths = (readings[:, 0] - hole.natural_top).clip(SURFACE)
    return np.searchsorted(depths, edges[:-1], side="right")


def _favour(hole: Evidence, edges: Array) -> Array:
    """How much more likely each interval is to hold the boundary than its thickness suggests."""
    favour, middles = np.isfinite(edges[:-1]) * 1.0, (edges[:-1] + edges[1:]) / 2
    for depth, is_new_geology in hole.contacts:
        is_at = np.abs(middles + hole.natural_top - depth) < CONTACT / 2
        favour[is_at] = (AT_NEW_GEOLOGY if is_new_geology else AT_NEW_WORDS) / CONTACT
    return favour
