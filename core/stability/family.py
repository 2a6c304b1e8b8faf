"""What the search needs to know of a kind of surface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import clipped, combinations, side_by_side
from ..section import Array
from .ends import EntryExitRanges
from .oriented import OrientedSection
from .surfaces import Polylines, Surfaces
from .walls import clear_of_walls

STEEPEST_HEAD = np.radians(82)
"""The steepest that a trial polyline may fall (radians). Tuned."""
STEEPEST_EXIT = np.radians(55)
"""The steepest that it may rise. A steeper exit locks the mass. Tuned."""
SHARPEST_BEND = np.radians(75)
"""Its sharpest concave bend (radians). A convex bend may be a third of this. Tuned."""
NEARBY = np.linspace(-2, 2, 11)
"""Moves of an end of the best surface, in first steps, beyond which another minimum may lie. Tuned.
"""


@dataclass(frozen=True, eq=False)
class Family(ABC):
    """Surfaces as points in a box of coordinates. The first two are the entry and the exit.

    Depths are counted in layers, so that a whole number is the bottom of one. F has kinks there
    and at corners of the ground, and its least value often lies in one.
    """

    ends: EntryExitRanges

    kind = ""
    most_starts = 6
    """How many of the first trials are refined, at most."""
    rounds = 18
    """The most rounds of the pattern search. All of these settings are tuned."""
    finest_step = 1 / 10
    """The search ends when its step has shrunk to this share of the first."""
    worthwhile = 0.02
    """A full step that lowers F by less than this share is halved."""
    catch_up = 0.3
    """At full step, a start is refined while its F is no more than this share above the best. The
    allowance shrinks with the step. A larger one is slower, and misses fewer minima."""
    least_gain, patience = 0.0005, 1.6
    """A round is idle if it lowers F by less than this share, and so many end a descent."""
    looks_early = True
    """Whether `neighbours` are tried before the search has closed in on a minimum."""
    depth_per_layer = 1
    """How far the coordinate of depth goes from the bottom of one layer to that of the next."""

    @property
    def oriented(self) -> OrientedSection:
        return self.ends.oriented

    @abstractmethod
    def surfaces(self, points: Array) -> tuple[Surfaces, Array]:
        """The surfaces at (trials, coordinates) points, and which of them are admissible."""

    @abstractmethod
    def first_trials(self, effort: float) -> Array:
        """Points all over the box; their number grows about in step with `effort`."""

    @abstractmethod
    def steps(self, points: Array) -> Array:
        """A first step in each coordinate from each point."""

    @abstractmethod
    def moves(self, generator: np.random.Generator) -> Array:
        """(moves, coordinates): directions to try, in steps."""

    @property
    @abstractmethod
    def shape_bounds(self) -> list[tuple[float, float]]:
        """The range of each coordinate after the first two."""

    @cached_property
    def starts(self) -> int:
        """How many of the first trials are refined."""
        return self.most_starts

    @property
    def depth_axes(self) -> slice:
        return slice(2, 3)

    @cached_property
    def bounds(self) -> Array:
        return np.transpose([self.ends.entry_range, self.ends.exit_range, *self.shape_bounds])

    def layers_down(self, points: Array) -> Array:
        """How many layers down each surface goes. A whole number is the bottom of one."""
        return (points[:, self.depth_axes].max(axis=1) - 1) / self.depth_per_layer + 1

    def down_to(self, points: Array, layers: int) -> Array:
        """The points with their deepest parts moved to the bottom of so many layers."""
        points = points.copy()
        depths = points[:, self.depth_axes]
        is_deepest = depths == depths.max(axis=1, keepdims=True)
        depths[is_deepest] = (layers - 1) * self.depth_per_layer + 1
        return points

    def are_alike(self, points: Array, other: Array) -> Array:
        """Which points would lead to the same slip as `other`, though they are not close to it."""
        return np.zeros(len(points), dtype=bool)

    def finalists(self, points: Array) -> Surfaces:
        """The surfaces among which to choose, given the best points."""
        return self.surfaces(points)[0]

    def around(self, points: Array, steps: Array, generator: np.random.Generator) -> Array:
        """(points, trials, coordinates): what to try next from each of (points, 1, coordinates)."""
        return self.settle(points + self.moves(generator) * steps, steps)

    def neighbours(self, best: Array) -> Array:
        """(trials, coordinates): where another minimum may lie close to the `best` point."""
        return np.empty((0, best.size))

    def scanned(self, best: Array, end: int, axes: list[int], shapes: ArrayLike) -> Array:
        """The `best` point with one `end` moved, 0 for the entry: a little, or to any kink.

        At each place the coordinates on these `axes` are its own, and each row of `shapes`.
        """
        (low, high), corners = self.bounds[:, end], self.oriented.ground.distance
        nearby = best[end] + NEARBY * self.steps(best[None])[0, end]
        corners = corners[(corners > nearby[0]) & (corners < nearby[-1])]
        places = np.r_[nearby, corners[:: 1 + corners.size // NEARBY.size], self.ends.knots]
        places = np.unique(places[(places >= low) & (places <= high)])
        changes = combinations(places[:, None], np.vstack([best[axes], shapes]))
        points = best[None].repeat(len(changes), axis=0)
        points[:, [end, *axes]] = changes
        return points

    def settle(self, points: Array, steps: Array) -> Array:
        """Keep points in the box, and move those within half a step of a kink onto it."""
        points, knots = points.copy(), self.ends.knots
        places, depths = points[..., :2], points[..., self.depth_axes]
        nearest = knots[((knots[1:] + knots[:-1]) / 2).searchsorted(places)]
        np.copyto(places, nearest, where=np.abs(nearest - places) < steps[..., :2] / 2)
        whole = np.rint(depths)
        np.copyto(depths, whole, where=np.abs(whole - depths) < steps[..., self.depth_axes] / 2)
        return clipped(points, *self.bounds)

    def admits(self, lines: Polylines) -> Array:
        """Whether each polyline stays in the soil, keeps to the limits, and could slide."""
        return self.is_within_limits(lines, lines.x) & _could_slide(lines, self.oriented.tolerance)

    def is_within_limits(self, lines: Surfaces, own_x: Array) -> Array:
        """Whether each surface stays in the soil and within the limits, at `own_x` and corners."""
        oriented, limits = self.oriented, self.ends.limits
        ground, base, slack = oriented.ground, oriented.layer_bottoms[-1], oriented.tolerance
        # Rough ground has many corners, of which most lie beyond every surface.
        corners = self._ground_over_corners
        first, last = lines.entry.min(initial=np.inf), lines.exit.max(initial=-np.inf)
        corners = corners[:, None, (corners[0] > first) & (corners[0] < last)]
        corner_x, corner_top = corners.repeat(len(own_x), axis=1)
        x = side_by_side([own_x, corner_x])
        z = lines.level(x)
        inside = (x > lines.entry + slack) & (x < lines.exit - slack)
        top = side_by_side([ground.at(own_x), corner_top])
        cover = np.where(inside, top - z, 0)
        sound = cover.min(axis=1) > -slack
        sound &= cover.max(axis=1) >= max(limits.min_depth or 0, slack)
        sound &= ~(inside & (z < base.at(x) - slack)).any(axis=1)
        if limits.tangent is not None:
            lowest = z[:, : own_x.shape[1]].min(axis=1)
            sound &= (lowest >= limits.tangent[0] - slack) & (lowest <= limits.tangent[1] + slack)
        return sound & clear_of_walls(oriented, lines)

    @cached_property
    def _ground_over_corners(self) -> Array:
        """x and z of the ground at each of its own corners, and above each of the base's."""
        ground, x = self.oriented.ground, self.oriented.layer_bottoms[-1].x
        return np.hstack([[ground.x, ground.z], [x, ground.at(x)]])


def _could_slide(lines: Polylines, slack: float) -> Array:
    """Steep ends and sharp bends would lock the mass, and give roots that mean nothing."""
    (run, rise), is_real = lines.pieces, lines.lengths > slack
    last_real = np.maximum.accumulate(np.where(is_real, np.arange(run.shape[1]), 0), axis=1)
    last_real = np.maximum(last_real, is_real.argmax(axis=1)[:, None])
    slope = np.arctan2(rise, run)[np.arange(len(run))[:, None], last_real]
    bend = slope[:, 1:] - slope[:, :-1]
    steep = (slope < -STEEPEST_HEAD) | (slope > STEEPEST_EXIT)
    return ~steep.any(axis=1) & ((bend < SHARPEST_BEND) & (bend > -SHARPEST_BEND / 3)).all(axis=1)


def between(values: Array, position: Array) -> Array:
    """Interpolate along the first axis of `values` at a fractional index."""
    low = np.minimum(position.astype(np.intp), len(values) - 2)
    places = low * low.size + np.arange(low.size).reshape(low.shape)
    below, above = values.take(places), values.take(places + low.size)
    return below + (position - low) * (above - below)


def scattered_moves(generator: np.random.Generator, size: int, extra: int) -> Array:
    """A step along each axis, and `extra` steps in random directions, each both ways."""
    mixed = generator.normal(size=(extra, size)) * (generator.random((extra, size)) < 0.6)
    mixed *= 1.3 / np.maximum(np.linalg.norm(mixed, axis=1, keepdims=True), 1e-9)
    return np.vstack([np.eye(size), -np.eye(size), mixed, -mixed])
