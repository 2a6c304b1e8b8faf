"""Trial circles, by entry, exit and depth."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, product

import numpy as np

from ..arrays import clipped, combinations, runs_of, side_by_side
from ..section import Array, Line
from .ends import EndPoints
from .family import NEARBY, Family, between
from .oriented import segments
from .surfaces import FLATTEST, Arcs, sag_through, steepest_sag, take
from .walls import clear_of_walls, sag_under_walls

NEIGHBOURS = np.array([move for move in product((-1.0, 0.0, 1.0), repeat=3) if any(move)])
"""The 26 moves of one step in entry, exit and depth."""
DEPTH_PROBES = np.linspace(0.1, 0.9, 13)
"""The shares of the way from entry to exit at which the minimum depth is checked. Tuned."""
LONGEST_TAIL = 0.25
"""An arc that grazes the ground within this share of its span from the exit may end there. Tuned.
"""
MOST_OVERLAP = 0.7
"""Of two arcs in one layer that share more of their span, only the worse is refined. Tuned."""


@dataclass(frozen=True, eq=False)
class Circles(Family):
    """Depth 0 is the shallowest arc allowed between two ends; k touches the bottom of layer k.

    So nearly every trial is admissible, and a seam is found however thin it is.
    """

    kind = "circle"
    most_starts = 9
    catch_up = 0.5
    least_gain, patience = 0.001, 0.8
    looks_early = False

    @cached_property
    def starts(self) -> int:
        """Each kink of F can hold a minimum of its own."""
        return min(self.ends.knots.size - 2 + len(self.oriented.layer_bottoms), self.most_starts)

    @property
    def shape_bounds(self) -> list[tuple[float, float]]:
        return [(0, len(self.oriented.layer_bottoms))]

    def surfaces(self, points: Array) -> tuple[Arcs, Array]:
        # Several depths are tried between the same ends, unless each has a drawing of its own.
        is_shared = isinstance(self.oriented.layer_bottoms[0], Line)
        first, run = runs_of(points[:, :2]) if is_shared else [np.arange(len(points))] * 2
        entry, exit = points[first, :1], points[first, 1:2]
        ends = self.ends.points(entry, exit)
        sags, admissible = self._sags(ends, entry, exit)
        x0, z0, x1, z1, admissible = (each.take(run, axis=0) for each in (*ends, admissible))
        sag = np.where(admissible, between(sags.take(run, axis=1), points[:, 2:]), 0.5)
        arcs = Arcs.through(x0, z0, x1, z1, sag)
        return arcs, admissible[:, 0] & clear_of_walls(self.oriented, arcs)

    def _sags(self, ends: EndPoints, entry: Array, exit: Array) -> tuple[Array, Array]:
        """(depths, pairs, 1): the sag at each whole depth; and which ends allow any arc."""
        x0, z0, x1, z1 = ends
        with np.errstate(invalid="ignore", divide="ignore"):
            least = self._least_sag(ends, entry, exit)
            touching = _sag_touching(ends, *self._bottom_segments)
            most = np.minimum(touching[-1], steepest_sag(x1 - x0, z1 - z0))
            if self.ends.limits.tangent is not None:
                deepest, shallowest = _sag_touching(ends, *self._tangent_segments)
                least, most = np.maximum(least, 0.9999 * shallowest), np.minimum(most, deepest)
            admissible = (least <= most) & (x1 - x0 > 10 * self.oriented.tolerance)
        return np.minimum(list(accumulate([least, *touching], np.maximum)), most), admissible

    def finalists(self, points: Array) -> Arcs:
        """An arc that grazes a corner just short of its exit may do better by ending there."""
        arcs, (place, x, z) = self.surfaces(points)[0], self._concave_corners
        is_near = (x < arcs.exit) & (x > arcs.exit - LONGEST_TAIL * (arcs.exit - arcs.entry))
        is_open = (place >= self.ends.exit_range[0]) & (self.ends.limits.tangent is None)
        grazes = z - arcs.level(x) < self.oriented.tolerance
        rows, corners = np.nonzero(is_near & is_open & grazes)
        both = take(arcs, np.concatenate([np.arange(len(points)), rows]))
        return replace(both, exit=np.vstack([arcs.exit, x[corners, None]]))

    def _least_sag(self, ends: EndPoints, entry: Array, exit: Array) -> Array:
        """The arc must pass under every corner of the ground, and reach the least depth."""
        ground, (x0, _, x1, _) = self.oriented.ground, ends
        place, x, z = self._concave_corners
        slack = 1e-3 * self.oriented.tolerance
        inside = (place > entry + slack) & (place < exit - slack)
        least = (sag_through(*ends, x, z) * inside).max(axis=1, keepdims=True, initial=FLATTEST)
        if self.oriented.section.retaining_walls:
            least = np.maximum(least, sag_under_walls(self.oriented, *ends))
        depth = self.ends.limits.min_depth or 0.0
        if depth > self.oriented.crack_depth:
            corners = clipped(self._corners, x0, x1)
            x = side_by_side([x0 + (x1 - x0) * DEPTH_PROBES, corners])
            reaching = sag_through(*ends, x, ground.at(x) - depth)
            reaching[(x == x0) | (x == x1)] = np.inf
            least = np.maximum(least, reaching.min(axis=1, keepdims=True))
        return least

    @cached_property
    def _corners(self) -> Array:
        return self.oriented.ground.along(self.ends.outline[1:-1])[0]

    @cached_property
    def _concave_corners(self) -> Array:
        """Place, x and z of the concave corners, the only ones that an arc can break through."""
        ground = self.oriented.ground
        distinct = np.r_[True, np.diff(ground.distance) > 0]
        place, x, z = np.array([ground.distance, ground.x, ground.z])[:, distinct]
        is_concave = np.diff(np.arctan2(np.diff(z), np.diff(x))) > 0
        return np.array([place, x, z])[:, 1:-1][:, is_concave]

    @cached_property
    def _bottom_segments(self) -> tuple[Array, Array]:
        return self._joined(self.oriented.layer_bottoms)

    @cached_property
    def _tangent_segments(self) -> tuple[Array, Array]:
        span = self.oriented.ground.x[[0, -1]]
        levels = self.ends.limits.tangent or ()
        return self._joined(tuple(Line(span, np.full(2, level)) for level in levels))

    def _joined(self, lines: tuple[Line, ...]) -> tuple[Array, Array]:
        """The segments of all the lines, and the index at which each line's begin."""
        # Lowered a hair, a line that passes through an end still has a tangent arc.
        lowered = [line.raised(-0.01 * self.oriented.tolerance) for line in lines]
        return segments(*lowered), np.cumsum([0] + [line.x.size - 1 for line in lines[:-1]])

    def first_trials(self, effort: float) -> Array:
        fineness, layers = effort ** (1 / 3), len(self.oriented.layer_bottoms)
        pairs = self.ends.pairs(round(11 * fineness))
        depths = np.linspace(0, layers, layers * round((4 if layers == 1 else 2) * fineness) + 1)
        return combinations(pairs, depths[:, None])

    def are_alike(self, points: Array, other: Array) -> Array:
        """Arcs in one layer that span much the same ground."""
        shared = np.minimum(points[:, 1], other[1]) - np.maximum(points[:, 0], other[0])
        spanned = np.maximum(points[:, 1], other[1]) - np.minimum(points[:, 0], other[0])
        return (shared > MOST_OVERLAP * spanned) & (np.ceil(points[:, 2]) == np.ceil(other[2]))

    def neighbours(self, best: Array) -> Array:
        """An arc that dips just into a layer has a narrow minimum, so it is tried shallower too."""
        # Ground with few kinks has few ridges.
        moves = NEARBY[:: 1 if self.starts == self.most_starts else 2, None]
        ends = best[:2] + combinations(moves, moves) * self.steps(best[None])[:, :2]
        depths = np.unique(best[2] - best[2] % 1 * np.array([0, 0.4 * (best[2] > 1)]))
        return combinations(ends, depths[:, None])

    def steps(self, points: Array) -> Array:
        return (points[:, 1:2] - points[:, :1]) * (0.1, 0.1, 0) + (0, 0, 0.22)

    def moves(self, generator: np.random.Generator) -> Array:
        return NEIGHBOURS


def _sag_touching(ends: EndPoints, pieces: Array, first_piece: Array) -> Array:
    """(lines, surfaces, 1): the sag at which a deepening arc first touches each line.

    Along a segment the half-angle of the arc through a point has the cotangent
    (a·s² + b·s + c)/(p + q·s), which is greatest where the arc is tangent.
    """
    x0, z0, x1, z1 = ends
    x, z = pieces[:2]
    run, rise = pieces[2:] - pieces[:2]
    from_x0, from_z0, from_x1, from_z1 = x - x0, z - z0, x - x1, z - z1
    a = run**2 + rise**2
    b = (from_x0 + from_x1) * run + (from_z0 + from_z1) * rise
    c = from_x0 * from_x1 + from_z0 * from_z1
    span, climb = x1 - x0, z1 - z0
    p, q = span * from_z0 - climb * from_x0, span * rise - climb * run
    numerator = b * p - c * q
    discriminant = a * (a * p**2 - q * numerator)
    cuts_chord = discriminant < 0
    share = np.where(cuts_chord, -p / q, numerator / (np.sqrt(np.abs(discriminant)) - a * p))
    within = clipped(share, 0, 1)
    sag = sag_through(x0, z0, x1, z1, x + within * run, z + within * rise)
    sag[~(sag > 0)] = np.inf
    sag[cuts_chord & (share == within)] = 0
    first = np.minimum.reduceat(sag, first_piece, axis=1)
    # A line that lies above both ends is behind every arc from the start.
    holds_entry = (from_x0 <= 0) & (from_x0 + run > 0)
    is_above = holds_entry & (from_z0 * run - from_x0 * rise > 0)
    first[np.logical_or.reduceat(is_above, first_piece, axis=1)] = 0
    return np.minimum(first, 1).T[..., None]
