"""Whether any surface of a batch fails in a sample."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..arrays import clipped
from ..probability import design_point
from ..probability.design_point import DesignPoints, LinearisedLimitState
from ..probability.space import Samples
from ..section import Array
from ..section.soil import FLOW_KEYS
from .actions import actions_among
from .batch import Batch
from .margin import MODEL, Margins
from .thickness import SUFFIX

MOST_MODES = 20
"""The most design points that are sampled around, for each kind of surface. Tuned."""
ALIKE = 0.95
"""Surfaces whose margins are correlated more than this share one design point. Tuned."""
BETA_PER_TURN = 3
"""The design points are turned to the gradient once for each so much β, up to thrice. Tuned."""
CLOSE, RUNNERS_UP = 0.02, 3
"""If the worst surface of a sample survives by less than this margin, so many of the next worst
are judged too. Tuned."""
MOST_LINEARISATIONS = 3
"""With random actions, the margins are also linearised at this many design points. Tuned."""
FELT = 0.3
"""Otherwise they are at one, if a permeability has a greater α than this there. Tuned."""
TRUSTED, ON_THE_WAY = 0.7, (0.1, 0.3, 0.5, 0.75, 1.0)
"""A design point's thickness is sought within so many standard deviations of its drawing's, and at
these shares of it. Tuned."""
THINNING, LEAST_THINNED, MAX_SEARCH_BIAS = 4, 12, 0.02
"""For `_search_bias`: one surface in so many is kept, the fewest surfaces that allow an
estimate, and the greatest correction of a margin. Tuned."""


@dataclass(frozen=True, eq=False)
class System:
    """A series system of slip surfaces, which fails if any one of them does.

    Linearised margins rank all the surfaces in every sample, and the worst are then judged in full.
    If the `batch` has drawings, a sample has only the surfaces of one.
    """

    batch: Batch
    margins: Margins

    @cached_property
    def is_deep(self) -> Array:
        """For each surface."""
        return np.zeros(len(self.margins), dtype=bool) | self.batch.is_deep

    @cached_property
    def tangent(self) -> LinearisedLimitState:
        return self._linearised(self.margins.space.medians)

    @cached_property
    def modes(self) -> DesignPoints:
        """The design points of the likeliest surfaces that fail in distinct ways."""
        margins, (points, at_origin) = self.margins, self._first_estimate()
        points = design_point.under_actions(margins, points, at_origin)
        order = np.argsort(points.beta, kind="stable")
        chosen = _distinct(points, order)
        if not self.is_deep[chosen].all() and self.is_deep.any():
            chosen = list(dict.fromkeys(chosen + _distinct(points, order[self.is_deep[order]])))
        points, at_origin = points.pick(np.array(chosen)), at_origin[chosen]
        points = design_point.along_ray(margins, points, at_origin, 2)
        for _ in range(int(clipped(points.beta.min() / BETA_PER_TURN, 0, 3))):
            turned = design_point.hlrf_step(margins, points)
            # On a kink of the effect of thickness, the gradient leads away from the design point.
            points = points.or_likelier(design_point.along_ray(margins, turned, at_origin, 1))
        return points

    def fails(self, samples: Samples, is_asked: Array) -> Array:
        """Whether any surface fails in each sample, and in a second row whether a deep one does.

        Only what `is_asked`, which has that shape too, is sure to be found.
        """
        failed = np.zeros(is_asked.shape, dtype=bool)
        is_due = is_asked[0] | (is_asked[-1] & self.is_deep.any())
        if len(self.margins) == 1:
            columns = np.flatnonzero(is_due)
            failed[:, columns] = self.margins.at(samples, 0 * columns, columns) < 0
            failed[1:] &= self.is_deep
            return failed
        for model, is_own in zip(self._models, self._shared_out(samples, is_due.size)):
            if (columns := np.flatnonzero(is_own & is_due)).size:
                failed[:, columns] |= self._fails_among(model, samples, columns, len(failed))
        return failed

    def _shared_out(self, samples: Samples, count: int) -> Array:
        """(models, samples): a sample goes to the model with the nearest permeabilities.

        With random actions it goes to every model, as it does with no field, where that is cheap.
        """
        variables = self.margins.space.variables
        if len(self._models) == 1 or actions_among(variables) or not self.margins.stencils:
            return np.ones((len(self._models), count), dtype=bool)
        distances = np.zeros((len(self._models), count))
        for name in (name for name in variables if name.endswith(FLOW_KEYS)):
            centres = np.vstack([model.values[name] for model in self._models])
            apart = _feature(name, samples[name]) - _feature(name, centres)
            distances += (apart / variables[name].random.log_sd) ** 2
        return np.arange(len(distances))[:, None] == distances.argmin(axis=0)

    def _linearised(self, values: Samples) -> LinearisedLimitState:
        """At one sample of `values`, except that each surface keeps its own thicknesses."""
        effects, rows = self.margins.thickness, np.arange(len(self.margins))
        if not effects.names:
            return LinearisedLimitState(values, *self.margins.linearised(values, rows, 0 * rows))
        samples = {name: own.repeat(effects.offset.size, axis=1) for name, own in values.items()}
        samples.update(zip(effects.names, effects.centres[:, None]))
        return LinearisedLimitState(values, *self.margins.linearised(samples, rows, effects.group))

    def _first_estimate(self) -> tuple[DesignPoints, Array]:
        """Rough design points, and the margins at the medians."""
        margins, effects = self.margins, self.margins.thickness
        points, steepness = design_point.first_estimate(margins, self.tangent)
        if not effects.names:
            return points, self.tangent.margin
        places = [margins.space.variables[name].rows.start for name in effects.names]
        ratio = np.maximum(self.tangent.margin + 1, design_point.LEAST_RATIO)
        centre, slope = effects.centres[:, effects.group], points.alpha[places]
        at_origin = ratio * np.exp(effects.changes(0 * centre, effects.group).sum(axis=0)) - 1
        if drawings := self.batch.drawings:
            # Far from its drawing the effects can overshoot, but nothing is worse than the worst.
            is_nearest = drawings.drawing == drawings.nearest(0 * centre[:, :1])
            at_origin = np.maximum(at_origin, at_origin[is_nearest].min())
        straight = points.beta + (slope * centre).sum(axis=0)
        # The tangent holds only near the surface's own drawing, so a few thicknesses are tried.
        reached = clipped(straight * slope, centre - TRUSTED, centre + TRUSTED)
        tried = np.stack([reached, *(share * centre for share in ON_THE_WAY)], axis=1)
        others = np.sqrt(np.maximum(1 - (slope**2).sum(axis=0), 1e-12))
        logs = np.log(ratio) + effects.changes(tried, effects.group).sum(axis=0)
        rest = clipped(ratio * logs / (others * steepness + 1e-300), 0, design_point.MAX_BETA)
        lengths = np.sqrt(rest**2 + (tried**2).sum(axis=0))
        best = lengths.argmin(axis=0), points.rows
        is_safe = (at_origin > 0) & (lengths[best] > 0)
        beta = np.where(is_safe, lengths[best], straight)
        alpha = points.alpha * np.where(is_safe, rest[best] / others / (beta + 1e-300), 1)
        alpha[places] = np.where(is_safe, tried[(slice(None), *best)] / (beta + 1e-300), slope)
        return DesignPoints(points.rows, beta, alpha), at_origin

    def _fails_among(
        self, model: _LinearModel, samples: Samples, columns: Array, events: int
    ) -> Array:
        """`fails` for some of the samples, with the surfaces ranked by one model."""
        ranked, first, excess = self._ranked(model, samples, columns)

        def worst_fails(some: Array, ranked: Array) -> tuple[Array, Array]:
            """Whether the worst surface fails in `some` of these samples, and which that is."""
            each, worst = np.arange(some.size), ranked.argmin(axis=1)
            rows = first[some] + worst
            margin = self.margins.at(samples, rows, columns[some]) - excess[some]
            margin[np.isinf(ranked[each, worst])] = np.inf
            ranked[each, worst] = np.inf
            close = np.flatnonzero((margin >= 0) & (margin < CLOSE))
            if close.size:
                many = min(RUNNERS_UP, ranked.shape[1])
                others = np.argpartition(ranked[close], many - 1, axis=1)[:, :many]
                which, place = np.nonzero(np.isfinite(ranked[close[:, None], others]))
                at, own = close[which], first[some[close[which]]] + others[which, place]
                found = self.margins.at(samples, own, columns[some[at]]) < excess[some[at]]
                margin[at[found]], rows[at[found]] = -1, own[found]
            return margin < 0, rows

        failed, rows = worst_fails(np.arange(columns.size), ranked)
        deep = failed & self.is_deep[rows]
        if events > 1 and self.is_deep.any() and (some := np.flatnonzero(failed & ~deep)).size:
            is_deep = self.is_deep.take(first[some, None] + np.arange(ranked.shape[1]), mode="clip")
            deep[some], _ = worst_fails(some, np.where(is_deep, ranked[some], np.inf))
        return np.array([failed, deep][:events])

    def _ranked(
        self, model: _LinearModel, samples: Samples, columns: Array
    ) -> tuple[Array, Array, Array]:
        """Each sample is judged by the surfaces of the drawing nearest to its thicknesses.

        For each come their ratios of resistance to load, filled up with infinity; the index of the
        first of them; and how much too high the least margin is.
        """
        effects, drawings, features = (
            self.margins.thickness,
            self.batch.drawings,
            model.features(samples),
        )
        excess = np.full(columns.size, self.batch.slice_bias)
        first, nearest = np.zeros((2, columns.size), dtype=np.intp)
        ranked = np.full((columns.size, max(map(len, self._rows.values()))), np.inf, np.float32)
        if effects.names:
            deviations = effects.deviations(samples)[:, columns]
            if drawings is not None:
                nearest = drawings.nearest(deviations)
        for drawing, rows in self._rows.items():
            if not (own := np.flatnonzero(nearest == drawing)).size:
                continue
            ratios = model.predicted(rows, features.take(columns[own], axis=1))
            if effects.names:
                group = effects.group[rows.start : rows.stop]
                groups = np.arange(group.min(), group.max() + 1)[:, None]
                changes = effects.changes(deviations[:, own], groups).sum(axis=0)
                ratios *= np.exp(changes, dtype=np.float32)[group - groups[0]]
            excess[own] += _search_bias(ratios) if self.margins.stencils else 0.0
            first[own], ranked[own, : len(rows)] = rows.start, ratios.T
        return ranked, first, excess

    @cached_property
    def _rows(self) -> dict[int, range]:
        """The surfaces of each drawing, which follow one another."""
        if self.batch.drawings is None:
            return {0: range(len(self.margins))}
        found = np.unique(self.batch.drawings.drawing, return_index=True, return_counts=True)
        return {drawing: range(start, start + count) for drawing, start, count in zip(*found)}

    @cached_property
    def _models(self) -> list[_LinearModel]:
        """Actions and permeabilities act far from linearly, so design points get models too."""
        tangents, space = [self.tangent], self.margins.space
        flow = [each.rows.start for n, each in space.variables.items() if n.endswith(FLOW_KEYS)]
        likeliest = np.argsort(self.modes.beta, kind="stable")[:MOST_LINEARISATIONS]
        if not actions_among(space.variables):
            is_felt = (np.abs(self.modes.alpha[flow]) > FELT).any(axis=0)
            is_felt &= self.modes.beta < design_point.MAX_BETA
            likeliest = likeliest[is_felt[likeliest]][:1]
        u = self.modes.alpha * self.modes.beta
        tangents += [self._linearised(space.values(u[:, [mode]])) for mode in likeliest]
        return [_LinearModel.of(tangent) for tangent in tangents]


def _distinct(points: DesignPoints, order: Array) -> list[int]:
    """Of the points in this `order` of β, the likeliest that fail in distinct ways."""
    # One wild estimate must not crowd the others out.
    typical = points.beta[order[order.size // 10]]
    near = order[points.beta[order] <= typical + 1.5 + 0.3 * abs(typical)]
    chosen: list[int] = []
    while near.size and len(chosen) < MOST_MODES:
        chosen.append(near[0])
        near = near[1:][(points.alpha[:, near[0]] @ points.alpha)[near[1:]] < ALIKE]
    return chosen


def _search_bias(predicted: Array) -> float:
    """How much too high the least of (surfaces, samples) margins is, for want of more surfaces.

    A field makes some surface between those tried the worst. With n surfaces in three coordinates
    the miss falls as n^(−2/3), so what a quarter of them miss tells what all of them do.
    """
    whole = len(predicted) // THINNING * THINNING
    if whole < LEAST_THINNED:
        return 0.0
    thinned = predicted[:whole].reshape(-1, THINNING, predicted.shape[1]).min(axis=0)
    gaps = np.sort(thinned.sum(axis=0) / THINNING - thinned.min(axis=0))
    gap = gaps[gaps.size // 2]
    return float(min(gap / (THINNING ** (2 / 3) - 1), MAX_SEARCH_BIAS))


@dataclass(frozen=True)
class _LinearModel:
    """Margins taken as linear in the physical values, which is close enough to rank surfaces.

    They are exact at `values`. A permeability or an anisotropy counts by its logarithm.
    """

    values: Samples
    names: list[str]
    slopes: Array
    constant: Array
    _by_rows: dict[range, csr_matrix] = field(default_factory=dict)

    @classmethod
    def of(cls, tangent: LinearisedLimitState) -> _LinearModel:
        # Model error scales every surface alike, and so cannot change their order.
        names = [name for name in tangent.gradients if name != MODEL and not name.endswith(SUFFIX)]
        scales = (tangent.values[name] if name.endswith(FLOW_KEYS) else 1 for name in names)
        slopes = (scale * tangent.gradients[name] for scale, name in zip(scales, names))
        blocks = np.vstack([0 * tangent.margin, *slopes])[1:]
        model = cls(tangent.values, names, blocks, tangent.margin)
        constant = tangent.margin + 1 - model.features(tangent.values)[:, 0] @ blocks
        return replace(model, constant=constant.astype(np.float32))

    def features(self, samples: Samples) -> Array:
        """(values, samples)"""
        none = next(iter(samples.values()))[:0]
        return np.vstack([none, *(_feature(name, samples[name]) for name in self.names)])

    def predicted(self, rows: range, features: Array) -> Array:
        """(surfaces, samples): resistance over load."""
        if rows not in self._by_rows:
            self._by_rows[rows] = _sparse(self.slopes[:, rows.start : rows.stop].T)
        predicted = self._by_rows[rows] @ features
        predicted += self.constant[rows, None]
        return predicted


def _sparse(dense: Array) -> csr_matrix:
    """In single precision. SciPy's own conversion takes several times as long."""
    dense = np.ascontiguousarray(dense, dtype=np.float32)
    places, (height, width) = np.flatnonzero(dense != 0), dense.shape
    starts = places.searchsorted(width * np.arange(height + 1))
    return csr_matrix((dense.take(places), places % max(width, 1), starts), shape=dense.shape)


def _feature(name: str, value: Array) -> Array:
    return np.log(np.maximum(value, 1e-30)) if name.endswith(FLOW_KEYS) else value
