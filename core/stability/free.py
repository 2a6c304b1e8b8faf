"""Trial polylines whose every corner may move."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import clipped
from ..section import Array
from .family import Family, between, scattered_moves
from .heads import levels_at
from .surfaces import Polylines

CORNERS = 10
"""The corners of a trial polyline between its ends. Tuned."""


@dataclass(frozen=True, eq=False)
class FreeLines(Family):
    """The coordinates are entry, exit, each corner's depth, then its share of the way across.

    The search begins from `seeds`: the entry, exit and (points, 2) line of other good surfaces.
    """

    seeds: Sequence[tuple[float, float, Array]] = ()

    kind = "free"
    most_starts = 3
    rounds = 90
    finest_step = 1 / 20
    worthwhile = 0.0003
    least_gain, patience = 0.0001, 5

    @property
    def depth_axes(self) -> slice:
        return slice(2, 2 + CORNERS)

    @property
    def shape_bounds(self) -> list[tuple[float, float]]:
        return [(0, len(self.oriented.layer_bottoms))] * CORNERS + [(0.002, 0.998)] * CORNERS

    def surfaces(self, points: Array) -> tuple[Polylines, Array]:
        x0, z0, x1, z1 = self.ends.points(points[:, :1], points[:, 1:2])
        x1 = np.maximum(x1, x0)
        order = np.argsort(points[:, -CORNERS:], axis=1)
        x = x0 + (x1 - x0) * np.take_along_axis(points[:, -CORNERS:], order, axis=1)
        depth = np.take_along_axis(points[:, self.depth_axes], order, axis=1)
        z = between(self._levels(x), depth)
        lines = Polylines(np.hstack([x0, x, x1]), np.hstack([z0, z, z1]))
        return lines, self.admits(lines)

    def _levels(self, x: Array) -> Array:
        return levels_at(self.oriented.ground, self.oriented.layer_bottoms, x)

    def first_trials(self, effort: float) -> Array:
        rows = []
        for entry, exit, line in self.seeds:
            x, z = _with_corners(line, CORNERS).T
            levels = self._levels(x)
            thickness = -np.diff(levels, axis=0)
            passed = np.clip((levels[:-1] - z) / np.maximum(thickness, 1e-12), 0, 1)
            shares = (x - line[0, 0]) / (line[-1, 0] - line[0, 0])
            rows.append([entry, exit, *passed.sum(axis=0), *shares])
        points = np.reshape(rows, (-1, 2 + 2 * CORNERS))
        points[:, :2] = clipped(points[:, :2], *self.bounds[:, :2])
        return points

    def steps(self, points: Array) -> Array:
        span = points[:, 1:2] - points[:, :1]
        x0, _, x1, _ = self.ends.points(points[:, :1], points[:, 1:2])
        thickness = -np.diff(self._levels(x0 + (x1 - x0) * points[:, -CORNERS:]), axis=0)
        layer = np.clip(np.ceil(points[:, self.depth_axes]).astype(np.intp) - 1, 0, None)
        own = np.take_along_axis(thickness, layer[None], axis=0)[0]
        depth = np.minimum(0.015 * span / np.maximum(own, 1e-9), 0.5)
        return np.hstack([0.04 * span, 0.04 * span, depth, np.full(depth.shape, 0.03)])

    def moves(self, generator: np.random.Generator) -> Array:
        moves = scattered_moves(generator, 2 + 2 * CORNERS, 8)
        # Smooth waves move the whole surface, which steps of single corners do only slowly.
        waves = np.sin(np.pi * np.outer([1, 2, 3], np.arange(1, CORNERS + 1)) / (CORNERS + 1))
        smooth = np.zeros((6, moves.shape[1]))
        smooth[:3, self.depth_axes] = smooth[3:, -CORNERS:] = waves
        return np.vstack([moves, smooth, -smooth])


def _with_corners(line: Array, count: int) -> Array:
    """`count` inner points that follow the line: the flattest go, or the longest pieces split."""
    while len(line) > count + 2:
        before, after = line[1:-1] - line[:-2], line[2:] - line[1:-1]
        area = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        line = np.delete(line, area.argmin() + 1, axis=0)
    while len(line) < count + 2:
        longest = np.hypot(*np.diff(line, axis=0).T).argmax()
        line = np.insert(line, longest + 1, line[longest : longest + 2].mean(axis=0), axis=0)
    return line[1:-1]
