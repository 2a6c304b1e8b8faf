"""A line as arrays of vertices, and distances and directions along them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry import MultiLineString

from ...options import Alignment
from ...section import Array
from ..terrain import Transform

SMOOTHING = 10.0
"""The line's direction is its mean over this distance (m) each way, to even out tracing. Tuned."""

FARTHEST = 1e8
"""No place on Earth has a greater coordinate (m) in the working frame."""


def parts_of(alignment: Alignment) -> list[Array]:
    """The (vertices, 3) coordinates of each part that has some length; Z is NaN if absent."""
    parts = []
    for part in getattr(alignment.line, "geoms", [alignment.line]):
        if getattr(part, "geom_type", "") in ("LineString", "LinearRing") and not part.is_empty:
            points = np.array(part.coords, dtype=float)
            points = np.column_stack([points, np.full(len(points), np.nan)])[:, :3]
            points = without_repeats(points)
            if len(points) > 1:
                parts.append(points)
    return parts


def without_repeats(points: Array) -> Array:
    """The vertices that lie elsewhere than the one before."""
    return points[np.r_[True, np.diff(distances_along(points)) != 0]]


def are_placed(parts: Sequence[Array]) -> bool:
    """Whether every vertex lies somewhere on Earth."""
    return all((np.abs(points[:, :2]) < FARTHEST).all() for points in parts)


def moved_parts(parts: Sequence[Array], transform: Transform, unit: float) -> list[Array]:
    """The parts in other coordinates, with their Z scaled by `unit` and any M as it was."""
    return [
        np.column_stack([*transform(*part.T[:2]), part[:, 2:3] * unit, part[:, 3:]])
        for part in parts
    ]


def line_through(parts: Sequence[Array]) -> MultiLineString:
    """The line of these vertices. It has their Z if that is complete."""
    axes = 3 if all(np.isfinite(part[:, 2]).all() for part in parts) else 2
    return MultiLineString([part[:, :axes].tolist() for part in parts])


def distances_along(points: Array) -> Array:
    """The distance (m) along a part to each of its vertices."""
    return np.r_[0.0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T))]


def positions_along(points: Array, along: Array | float) -> Array:
    """The coordinates, along a last axis, at some distances (m) along a part."""
    return Polyline(points).positions(along)


def points_along(part: Array, count: int) -> Array:
    """Evenly spaced (count, 3) points from one end of a part to the other."""
    return positions_along(part, np.linspace(0, distances_along(part)[-1], count))


class Polyline:
    """A part that is measured once, so that a place on it costs the same however long it is."""

    def __init__(self, points: Array) -> None:
        self.distances = distances_along(points)
        self._coordinates = np.ascontiguousarray(points.T)
        self._is_ring = np.array_equal(points[0, :2], points[-1, :2])

    def positions(self, along: Array | float) -> Array:
        """The coordinates, along a last axis, at some distances (m) along it."""
        return np.stack([np.interp(along, self.distances, it) for it in self._coordinates], axis=-1)

    def positions_round(self, along: Array) -> Array:
        """The x and y at distances that carry on past the ends, if it is closed."""
        return self.positions(along % self.distances[-1] if self._is_ring else along)[..., :2]

    def directions(self, along: Array) -> Array:
        """Unit vectors to the right, square to the chord between its mean positions just behind
        and just ahead."""
        reach = np.linspace(0, SMOOTHING, 11)
        behind, ahead = (self.positions_round(along[:, None] + sign * reach) for sign in (-1, 1))
        chord = (ahead - behind).mean(axis=1)
        doubled_back = np.hypot(*chord.T) < 1e-6
        segment = np.searchsorted(self.distances[1:-1], along[doubled_back])
        plan = self._coordinates[:2].T
        chord[doubled_back] = plan[segment + 1] - plan[segment]
        return chord[:, ::-1] * [1, -1] / np.hypot(*chord.T)[:, None]
