"""Where trial surfaces meet the ground. Places are distances along the ground line."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from shapely.geometry import LineString, Point

from ..arrays import clipped, combinations
from ..errors import NoResultError
from ..i18n import tr
from ..section import Array, Interval, Line
from .limits import Limits
from .oriented import OrientedSection

MAX_CORNERS = 14
"""The most corners of one line that a search takes into account, to bound its cost. Tuned."""
MOST_HEADS, HEAD_ENTRIES = 5, 3
"""First trials come out just above at most this many members, from one in so many of the entries.
Tuned."""
LEVEL_GRADIENT = 0.05
"""Flatter ground counts as level when the toes of slopes are looked for. Tuned."""
FACE_GRADIENT = 0.15
"""Steeper ground is a face, which gets first trials of its own size. Tuned."""
LOADED_RUNS, SMALL_SPANS = (0.5, 1.0), (2.4, 3.0, 4.0, 6.0)
"""How far the smallest trials start behind a load's edge, and their spans, in minimum depths.
Tuned."""

EndPoints = tuple[Array, Array, Array, Array]


@dataclass(frozen=True, eq=False)
class EntryExitRanges:
    """The stretches of ground open to entries and exits, and the places worth trying on them."""

    oriented: OrientedSection
    limits: Limits  # in the oriented section's x

    @cached_property
    def entry_range(self) -> Interval:
        return self._range(self.limits.entry, tr("entry"))

    @cached_property
    def exit_range(self) -> Interval:
        return self._range(self.limits.exit, tr("exit"))

    def _range(self, span: Interval | None, name: str) -> Interval:
        ground = self.oriented.ground
        if span is None:
            return 0.0, float(ground.distance[-1])
        if span[1] < ground.x[0] or span[0] > ground.x[-1]:
            raise NoResultError("no_surface", tr("the {0} range is off the ground; widen it", name))
        # At a vertical face the range takes in the whole face.
        low = -np.interp(-span[0], -ground.x[::-1], -ground.distance[::-1])
        return float(low), float(np.interp(span[1], ground.x, ground.distance))

    def points(self, entry: Array, exit: Array) -> EndPoints:
        """x and z of each entry, at the foot of any crack, then of each exit."""
        x0, z0 = self.oriented.ground.along(entry)
        return x0, z0 - self.oriented.crack_depth, *self.oriented.ground.along(exit)

    @cached_property
    def outline(self) -> Array:
        """The ends of the ground and its most marked corners."""
        return _outline(self.oriented.ground, self.oriented.tolerance)

    @cached_property
    def knots(self) -> Array:
        """Places at which F has a kink: corners, outcrops, edges of loads and heads of members."""
        return np.union1d(self._landmarks, self._heads) if self._heads.size else self._landmarks

    @cached_property
    def _landmarks(self) -> Array:
        """Those but for the heads, which would break a face into many small ones."""
        oriented, ground = self.oriented, self.oriented.ground
        marked = [self.outline, self._load_edges.ravel()]
        marked += [_outcrops(ground, line, oriented.tolerance) for line in oriented.layer_bottoms]
        return np.unique(np.concatenate(marked))

    @cached_property
    def _load_edges(self) -> Array:
        """(loads, 2): the start and the end of each strip load."""
        ground, loads = self.oriented.ground, self.oriented.section.loads
        x = np.reshape([(load.start, load.end) for load in loads], (-1, 2))
        return np.interp(x, ground.x, ground.distance)

    @cached_property
    def _heads(self) -> Array:
        """The place nearest to each member's head. A slip that ends there passes above it."""
        if not (members := self.oriented.section.reinforcement):
            return np.empty(0)
        ground = LineString(self.oriented.ground.points)
        return np.unique([ground.project(Point(member.line[0])) for member in members])

    def pairs(self, count: int, exit_count: int | None = None) -> Array:
        """(pairs, 2): entries and exits to start from, `count` of each and more at the corners."""
        # The worst slip takes the whole of a load at its head, and none of one at its foot.
        loads = self._load_edges[:, 0]
        entries = np.concatenate([self._spread(self.entry_range, count), loads])
        exits = np.concatenate(
            [self._spread(self.exit_range, exit_count or count), self._toes, loads]
        )
        grid = combinations(entries[:, None], exits[:, None])
        if self._heads.size:
            heads = self._heads[:: math.ceil(self._heads.size / MOST_HEADS)]
            grid = np.vstack(
                [grid, combinations(entries[:count:HEAD_ENTRIES, None], heads[:, None])]
            )
        lower, upper = np.transpose([self.entry_range, self.exit_range])
        pairs = clipped(np.vstack([grid, self._close_pairs]), lower, upper)
        pairs = np.unique(pairs @ [1, 1j]).view(float).reshape(-1, 2)
        pairs = pairs[pairs[:, 1] > pairs[:, 0]]
        section = self.oriented.section
        if section.loads or section.seismic_kh != 0 or self.oriented.may_pond:
            return pairs
        # Weight alone cannot drive a mass whose exit is as high as all the ground behind it.
        ground = self.oriented.ground
        between = (ground.distance > pairs[:, :1]) & (ground.distance < pairs[:, 1:])
        entry_z, exit_z = ground.along(pairs)[1].T
        highest = np.maximum(np.where(between, ground.z, -np.inf).max(axis=1), entry_z)
        return pairs[highest > exit_z + self.oriented.tolerance]

    @cached_property
    def _toes(self) -> Array:
        """The knots that the ground falls towards, and the far side of a ditch's bed."""
        ground, knots = self.oriented.ground, self._landmarks
        slope = np.diff(ground.along(knots)[1]) / np.diff(knots)
        is_toe = slope < -LEVEL_GRADIENT
        is_toe[1:-1] |= is_toe[:-2] & (slope[2:] > LEVEL_GRADIENT) & (slope[1:-1] <= LEVEL_GRADIENT)
        return clipped(knots[1:][is_toe], *self.exit_range)

    @cached_property
    def _close_pairs(self) -> Array:
        """Pairs on the scale of each single face and load, however small beside the section."""
        ground, knots = self.oriented.ground, self._landmarks
        drop = -np.diff(ground.along(knots)[1])
        steep = drop > FACE_GRADIENT * np.diff(knots)
        top, foot, drop = knots[:-1][steep], knots[1:][steep], drop[steep]
        reach = np.maximum(drop, 2 * (self.limits.min_depth or 0))
        pairs = [(top, foot), (top - 0.4 * reach, foot), (top - reach, foot + reach)]
        # Over firm ground, the only arcs that are deep enough come out a little above the foot.
        pairs.append((top - 0.4 * reach, foot - 0.08 * (foot - top)))
        if depth := self.limits.min_depth:
            # The smallest slip allowed is thickest under the top of the face.
            pairs.append((top - 1.3 * depth, top + 2 * depth))
        return np.vstack(
            [np.hstack(pairs).T, *(self._pairs_at(*edges) for edges in self._load_edges)]
        )

    def _pairs_at(self, start: float, end: float) -> Array:
        """The ground under a load fails on the scale of its width, or of the minimum depth."""
        pairs = [(end - (end - start) * k, end + (end - start) * k) for k in (1, 0.25)]
        if depth := self.limits.min_depth:
            entries = [start, *np.maximum(end - depth * np.array(LOADED_RUNS), start - depth)]
            pairs += [(entry, entry + depth * span) for entry in entries for span in SMALL_SPANS]
        return np.array(pairs)

    def _spread(self, span: Interval, count: int) -> Array:
        """Places within `span`, closer together near the ground that falls."""
        marks, height = self.outline, self.oriented.height
        fall = np.maximum(-np.diff(self.oriented.ground.along(marks)[1]), 0) / np.diff(marks) + 1e-9
        places = np.linspace(*span, 200)
        # Each metre of fall adds 1/(height + distance)² to the density; this is its integral.
        away = places[:, None] - marks
        density = -np.diff(away / (height + np.abs(away))) @ fall
        share = np.cumsum(density) - density[0]
        return np.unique(np.interp(np.linspace(0.02, 0.98, count), share / share[-1], places))


def is_marked(line: Line, tolerance: float, most: int) -> Array:
    """Which points are the line's ends, or among the `most` corners that stand out furthest."""
    points = line.points - line.points[0]
    shape = LineString(points)
    while len((simple := shape.simplify(tolerance, preserve_topology=False)).coords) > most + 2:
        tolerance *= 1.5
    return np.isin(points @ [1, 1j], np.array(simple.coords) @ [1, 1j])


@lru_cache(maxsize=4)
def _outline(ground: Line, slack: float) -> Array:
    """Every drawing of a section asks for it again."""
    tolerance = 0.005 * float(np.ptp(ground.z)) + slack
    return np.unique(ground.distance[is_marked(ground, tolerance, MAX_CORNERS)])


def _outcrops(ground: Line, bottom: Line, tolerance: float) -> Array:
    """Where a boundary comes out of the ground, or stops running along it."""
    if bottom.z.max() < ground.z.min() - tolerance:
        return np.empty(0)
    x = bottom.combined(ground, np.minimum).x
    places = np.union1d(ground.distance, np.interp(x, ground.x, ground.distance))
    at_x, at_z = ground.along(places)
    cover = at_z - bottom.at(at_x)
    buried = cover > tolerance
    change = np.flatnonzero(buried[1:] != buried[:-1])
    share = clipped(cover[change] / (cover[change] - cover[change + 1]), 0, 1)
    return places[change] + share * (places[change + 1] - places[change])
