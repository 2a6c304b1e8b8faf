"""A line across a section: the ground, the top of a layer, a water table."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable

import numpy as np

from ..arrays import Array


@dataclass(frozen=True, eq=False)
class Line:
    """Levels `z` at offsets `x` (m). x never decreases; two points at one x are a vertical face."""

    x: Array
    z: Array

    @classmethod
    def through(cls, points: Any) -> Line:
        """The line through (x, z) points, listed from left to right."""
        x, z = np.array(points, dtype=float).T
        return cls(x.copy(), z.copy())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Line) and np.array_equal(self.points, other.points)

    def __hash__(self) -> int:
        return hash(self.points.tobytes())

    @property
    def points(self) -> Array:
        return np.column_stack([self.x, self.z])

    @cached_property
    def distance(self) -> Array:
        """Length along the line up to each point."""
        return np.r_[0.0, np.cumsum(np.hypot(np.diff(self.x), np.diff(self.z)))]

    def at(self, x: Any) -> Array:
        """The level at `x`; beyond its ends the line stays level."""
        return np.interp(x, self.x, self.z)

    def along(self, distance: Array) -> tuple[Array, Array]:
        """The point (x, z) at a distance along the line, which may lie on a vertical face."""
        return np.interp(distance, self.distance, self.x), np.interp(
            distance, self.distance, self.z
        )

    def area(self, x: Array) -> Array:
        """The exact integral of the level, counted from the first point's, from there to `x`."""
        start = self.x[1:-1].searchsorted(x, side="right")
        area, height, half_slope = self._integrals
        run = x - self.x[start]
        return area[start] + run * (height[start] + run * half_slope[start])

    @cached_property
    def _integrals(self) -> tuple[Array, Array, Array]:
        run, height = np.diff(self.x), self.z - self.z[0]
        area = np.r_[0.0, np.cumsum(run * (height[1:] + height[:-1]) / 2)]
        return area, height, np.diff(height) / np.where(run > 0, 2 * run, np.inf)

    def mirrored(self) -> Line:
        """The same line with x negated."""
        return Line(-self.x[::-1], self.z[::-1].copy())

    def raised(self, rise: float) -> Line:
        return Line(self.x, self.z + rise)

    def lower(self, other: Line) -> Line:
        """The lower of two lines at every x."""
        return other if self._clears(other) else self.combined(other, np.minimum)

    def higher(self, other: Line) -> Line:
        """The higher of two lines at every x."""
        return self if self._clears(other) else self.combined(other, np.maximum)

    def _clears(self, other: Line) -> bool:
        """A quick test, good enough for most strata, that this line lies wholly above the other."""
        has_same_span = self.x[0] == other.x[0] and self.x[-1] == other.x[-1]
        return has_same_span and self.z.min() >= other.z.max()

    def combined(self, other: Line, rule: Callable[[Array, Array], Array]) -> Line:
        """`rule(own level, other's level)` at every corner of either line and where they cross."""
        shared = (other.x >= self.x[0]) & (other.x <= self.x[-1])
        corners = np.union1d(self.x, other.x[shared])
        own, others = self.both_faces(corners), other.both_faces(corners)
        gap = own - others
        before = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        share = gap[before] / (gap[before] - gap[before + 1])
        rows = np.array([np.repeat(corners, 2), own, others])
        crossings = rows[:, before] + share * (rows[:, before + 1] - rows[:, before])
        x, own, others = np.insert(rows, before + 1, crossings, axis=1)
        return Line(x, rule(own, others)).pruned()

    def both_faces(self, x: Array) -> Array:
        """The level just left and just right of each x, interleaved."""
        return np.column_stack([self.mirrored().at(-x), self.at(x)]).ravel()

    def pruned(self) -> Line:
        """The same line without repeated points and points on a straight run."""
        steps = np.hypot(self.x[1:] - self.x[:-1], self.z[1:] - self.z[:-1])
        moved = np.concatenate([[True], steps > 1e-9])
        x, z = self.x[moved], self.z[moved]
        angles = np.arctan2(z[1:] - z[:-1], x[1:] - x[:-1])
        keep = np.concatenate([[True], np.abs(angles[1:] - angles[:-1]) > 1e-7, [True]])
        return Line(x[keep], z[keep])
