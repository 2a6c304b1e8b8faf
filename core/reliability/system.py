"""Whether any surface of a batch fails in a sample."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..probability import design_point
from ..probability.design_point import DesignPoints, LinearisedLimitState
from ..probability.space import Samples
from ..section import Array
from .actions import actions_among
from .margin import MODEL, Margins
from .thickness import shapes

MOST_MODES = 20
"""The most design points that are sampled around, for each kind of surface. Tuned."""
ALIKE = 0.95
"""Surfaces whose margins are correlated more than this share one design point. Tuned."""
CLOSE, RUNNERS_UP = 0.02, 3
"""If the worst surface of a sample survives by less than this margin, so many of the next worst
are judged too. Tuned."""
MOST_LINEARISATIONS = 3
"""With random actions, the margins are also linearised at this many design points. Tuned."""
THINNING, LEAST_THINNED, MAX_SEARCH_BIAS = 4, 40, 0.02
"""For `_search_bias`: one surface in so many is kept, the fewest surfaces that allow an
estimate, and the greatest correction of a margin. Tuned."""


@dataclass(frozen=True, eq=False)
class System:
    """A series system of slip surfaces, which fails if any one of them does.

    Linearised margins rank all the surfaces in every sample, and the worst are then judged in full.
    `slice_bias` is how much too high the margins are because the surfaces have few slices.
    """

    margins: Margins
    slice_bias: float = 0.0

    @cached_property
    def tangent(self) -> LinearisedLimitState:
        return LinearisedLimitState.of(self.margins)

    @cached_property
    def modes(self) -> DesignPoints:
        """The design points of the likeliest surfaces that fail in distinct ways."""
        margins, at_origin = self.margins, self.tangent.margin
        points = design_point.first_estimate(margins, self.tangent)
        points = design_point.under_actions(margins, points, at_origin)
        near = np.argsort(points.beta, kind="stable")
        # One wild estimate must not crowd the others out.
        typical = points.beta[near[near.size // 10]]
        near = near[points.beta[near] <= typical + 1.5 + 0.3 * abs(typical)]
        chosen: list[int] = []
        while near.size and len(chosen) < MOST_MODES:
            chosen.append(near[0])
            near = near[1:][(points.alpha[:, near[0]] @ points.alpha)[near[1:]] < ALIKE]
        points, at_origin = points.pick(np.array(chosen)), at_origin[points.rows[chosen]]
        points = design_point.along_ray(margins, points, at_origin, 2)
        for _ in range(int(np.clip(points.beta.min() / 3, 0, 3))):
            points = design_point.hlrf_step(margins, points)
            points = design_point.along_ray(margins, points, at_origin, 1)
        return points

    def fails(self, samples: Samples, count: int) -> Array:
        """Whether any surface fails, in each of the `count` samples."""
        if len(self.margins) == 1:
            columns = np.arange(count)
            return self.margins.at(samples, 0 * columns, columns) < 0
        least = [self._least_margin(model.predicted(samples), samples) for model in self._models]
        return np.min(least, axis=0) < 0

    def _least_margin(self, predicted: Array, samples: Samples) -> Array:
        columns, worst = np.arange(predicted.shape[1]), predicted.argmin(axis=0)
        excess = self.slice_bias + (_search_bias(predicted) if self.margins.stencils else 0.0)
        margin = self.margins.at(samples, worst, columns) - excess
        close = np.flatnonzero((margin >= 0) & (margin < CLOSE))
        if close.size:
            predicted[worst, columns] = np.inf
            many = min(RUNNERS_UP, len(predicted) - 1)
            rows = np.argpartition(predicted[:, close], many - 1, axis=0)[:many]
            others = self.margins.at(samples, rows.ravel(), np.tile(close, many))
            margin[close] = others.reshape(many, -1).min(axis=0) - excess
        return margin

    @cached_property
    def _models(self) -> list[_LinearModel]:
        """Margins are far from linear in the actions, so those need models at the design points."""
        tangents = [self.tangent]
        if actions_among(self.margins.space.variables):
            u = self.modes.alpha * self.modes.beta
            likeliest = np.argsort(self.modes.beta, kind="stable")[:MOST_LINEARISATIONS]
            tangents += [LinearisedLimitState.of(self.margins, u[:, [mode]]) for mode in likeliest]
        return [_LinearModel.of(tangent, self.margins.thickness) for tangent in tangents]


def _search_bias(predicted: Array) -> float:
    """How much too high the least of (surfaces, samples) margins is, for want of more surfaces.

    A field makes some surface between those tried the worst. With n surfaces in three coordinates
    the miss falls as n^(−2/3), so what a quarter of them miss tells what all of them do.
    """
    whole = len(predicted) // THINNING * THINNING
    if whole < LEAST_THINNED:
        return 0.0
    thinned = predicted[:whole].reshape(-1, THINNING, predicted.shape[1]).min(axis=0)
    gap = np.median(thinned.mean(axis=0) - thinned.min(axis=0))
    return float(min(gap / (THINNING ** (2 / 3) - 1), MAX_SEARCH_BIAS))


@dataclass(frozen=True)
class _LinearModel:
    """Margins taken as linear in the physical values, which is close enough to rank surfaces."""

    names: list[str]
    thicknesses: list[str]
    matrix: csr_matrix
    constant: Array

    @classmethod
    def of(cls, tangent: LinearisedLimitState, thickness: dict[str, Array]) -> _LinearModel:
        # Model error scales every surface alike, and so cannot change their order.
        names = [name for name in tangent.gradients if name not in (*thickness, MODEL)]
        blocks = np.vstack([*(tangent.gradients[name] for name in names), *thickness.values()])
        features = _features(tangent.values, names, list(thickness))
        constant = tangent.margin - features[:, 0] @ blocks
        matrix = csr_matrix(blocks.T.astype(np.float32))
        return cls(names, list(thickness), matrix, constant.astype(np.float32))

    def predicted(self, samples: Samples) -> Array:
        """(surfaces, samples)"""
        predicted = self.matrix @ _features(samples, self.names, self.thicknesses)
        predicted += self.constant[:, None]
        return predicted


def _features(samples: Samples, names: list[str], thicknesses: list[str]) -> Array:
    shaped = (shapes(samples[name][0]) for name in thicknesses)
    return np.vstack([*(samples[name] for name in names), *shaped])
