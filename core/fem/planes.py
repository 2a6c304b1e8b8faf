"""Trial slip planes for the search, each set by its entry and its exit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..section import Array
from ..stability.family import Family
from ..stability.surfaces import Polylines

NEIGHBOURS = np.array([(a, b, 0.0) for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b])
"""The eight moves of a plane's entry and exit that the search tries."""


@dataclass(frozen=True, eq=False)
class Planes(Family):
    """A plane has no depth to choose, so its third coordinate is always 0."""

    kind = "plane"

    @property
    def shape_bounds(self) -> list[tuple[float, float]]:
        return [(0, 0)]

    def surfaces(self, points: Array) -> tuple[Polylines, Array]:
        x0, z0, x1, z1 = self.ends.points(points[:, :1], points[:, 1:2])
        shortest = 10 * self.oriented.tolerance
        lines = Polylines(np.hstack([x0, np.maximum(x1, x0 + shortest)]), np.hstack([z0, z1]))
        return lines, self.admits(lines) & (x1 - x0 > shortest)[:, 0]

    def first_trials(self, effort: float) -> Array:
        pairs = self.ends.pairs(round(20 * effort**0.5))
        return np.column_stack([pairs, np.zeros(len(pairs))])

    def steps(self, points: Array) -> Array:
        along = 0.1 * (points[:, 1] - points[:, 0])
        return np.column_stack([along, along, np.ones(along.size)])

    def moves(self, generator: np.random.Generator) -> Array:
        return NEIGHBOURS
