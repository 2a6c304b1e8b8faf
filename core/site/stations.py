"""Stations along the lines, each with the direction of its section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import LineString, MultiLineString, Point

from ..options import Alignment, Options
from ..section import Array, Place
from .terrain import Transform

SMOOTHING = 10.0
"""The line's direction is its mean over this distance (m) each way, to even out tracing. Tuned."""


NEIGHBOURHOOD = 30.0
"""The line is followed this far (m) each way from a station, to find a bridge opening. Tuned."""

ROUTE_STEP, MOST_IN_ROUTE = 100.0, 20_000
"""The spacing (m) and greatest number of the points that stand for a line. Morido's choice."""


LENGTH_TOLERANCE = 0.005
"""A line that falls short of a last station by this share still gets it. Morido's choice.

A map's scale factor causes such a shortfall.
"""


@dataclass(frozen=True, eq=False)
class Axis:
    """A station's section in plan: `origin` on the line, and the unit `direction` to its right.

    `level` is the line's Z there, or NaN. `nearby` holds the (points, 2) positions on the line
    from `NEIGHBOURHOOD` behind to as far ahead, with the station in the middle.
    """

    place: Place
    origin: Array
    direction: Array
    level: float
    nearby: Array

    def at(self, offsets: Array) -> Array:
        """The (2, offsets) map positions."""
        return self.origin[:, None] + self.direction[:, None] * offsets


@dataclass(frozen=True, eq=False)
class Part:
    """One unbroken line of an alignment, whose (vertices, 3) `points` run from chainage `start` to
    `end`. `stations` are the chainages of its regular stations."""

    alignment: str
    number: int
    points: Array
    start: float
    end: float
    stations: Array

    def points_at(self, chainages: Array) -> Array:
        """The x, y and Z of the line, along a last axis."""
        return _positions(self.points, chainages - self.start)

    def directions_at(self, chainages: Array) -> Array:
        """The (chainages, 2) unit vectors to the right of the line."""
        return _directions(self.points, np.minimum(chainages, self.end) - self.start)

    def locate(self, points: Array, start: float, end: float) -> tuple[Array, Array]:
        """Each point's chainage and distance (m) on the line from `start` to `end`.

        The line is drawn on straight past its ends, so a point beyond one has a chainage beyond it.
        """
        corners = self.start + distances_along(self.points)
        along = np.r_[start, corners[(corners > start) & (corners < end)], end]
        beyond = along - (within := along.clip(self.start, self.end))
        ahead = self.directions_at(within[[0, -1]])[:, ::-1] * [-1, 1]
        drawn = self.points_at(within)[:, :2]
        drawn[[0, -1]] += ahead * beyond[[0, -1], None]
        line = LineString(drawn)
        found = [(start + line.project(at), line.distance(at)) for at in map(Point, points)]
        chainages, distances = np.reshape(found, (-1, 2)).T
        return chainages, distances

    def axes(self) -> Iterator[Axis]:
        """The regular stations, each of which reaches halfway to its neighbours."""
        limits = np.r_[self.start, (self.stations[1:] + self.stations[:-1]) / 2, self.end]
        return self._axes(self.stations, limits)

    def axis_at(self, chainage: float) -> Axis:
        """A station that stands for no length."""
        return next(self._axes(np.r_[chainage], np.r_[chainage, chainage]))

    def _axes(self, chainages: Array, limits: Array) -> Iterator[Axis]:
        positions, directions = self.points_at(chainages), self.directions_at(chainages)
        nearby = self.points_at(chainages[:, None] + np.linspace(-1, 1, 13) * NEIGHBOURHOOD)
        ends = np.round(limits, 6).tolist()
        for index, chainage in enumerate(np.round(chainages, 6).tolist()):
            place = Place(self.alignment, chainage, ends[index], ends[index + 1], self.number)
            origin, level = positions[index, :2], float(positions[index, 2])
            yield Axis(place, origin, directions[index], level, nearby[index, :, :2])


def parts_of(alignment: Alignment) -> list[Array]:
    """The (vertices, 3) coordinates of each part that has some length; Z is NaN if absent."""
    parts = []
    for part in getattr(alignment.line, "geoms", [alignment.line]):
        if getattr(part, "geom_type", "") in ("LineString", "LinearRing") and not part.is_empty:
            points = np.array(part.coords, dtype=float)
            points = np.column_stack([points, np.full(len(points), np.nan)])[:, :3]
            points = points[np.r_[True, np.diff(distances_along(points)) != 0]]
            if len(points) > 1:
                parts.append(points)
    return parts


def moved_line(parts: Sequence[Array], transform: Transform, unit: float) -> MultiLineString:
    """The line of these vertices in other coordinates. Its Z, if complete, is scaled by `unit`."""
    moved = [np.column_stack([*transform(*part.T[:2]), part[:, 2:] * unit]) for part in parts]
    axes = 3 if all(np.isfinite(part[:, 2:]).all() for part in moved) else 2
    return MultiLineString([part[:, :axes].tolist() for part in moved])


def uniquely_named(alignments: Sequence[Alignment]) -> list[Alignment]:
    """The lines with distinct names: `line 3` for a third that has none, and ` (2)` on a repeat."""
    given = ["" if each.name is None else str(each.name).strip() for each in alignments]
    taken, used, named = set(given), set(), []
    for position, (alignment, own) in enumerate(zip(alignments, given), 1):
        # Not translated: layers are joined by this name.
        name = stem = own or f"line {position}"
        copy = 1
        while name in used or (name != own and name in taken):
            copy += 1
            name = f"{stem} ({copy})"
        used.add(name)
        named.append(replace(alignment, name=name))
    return named


def count_stations(alignments: Sequence[Alignment], options: Options) -> int:
    """How many regular stations `cut_sections` will give. It reads no terrain."""
    parts = (part for each in alignments for part in _layout(each, options.spacing))
    return sum(max(len(steps), 1) for *_, steps in parts)


def stationed(alignment: Alignment, spacing: float) -> Iterator[Part]:
    """Each part with its stations: at whole spacings from the start, and at least one."""
    for number, (points, before, length, steps) in enumerate(_layout(alignment, spacing)):
        along = np.clip(np.array(steps) * spacing - before if steps else [length / 2], 0, length)
        start = alignment.start_chainage + before
        yield Part(alignment.name, number, points, start, start + length, start + along)


def axes_of(alignment: Alignment, spacing: float) -> Iterator[Axis]:
    """The regular stations of every part."""
    return (axis for part in stationed(alignment, spacing) for axis in part.axes())


def axis_at(alignment: Alignment, chainage: float) -> Axis | None:
    """The station at any chainage, or `None` if that lies beyond the line's ends."""
    for part in stationed(alignment, ROUTE_STEP):
        slack = LENGTH_TOLERANCE * (part.end - alignment.start_chainage)
        if part.start <= chainage <= part.end + slack:
            return part.axis_at(chainage)
    return None


def points_along(part: Array, count: int) -> Array:
    """Evenly spaced (count, 3) points from one end of a part to the other."""
    return _positions(part, np.linspace(0, distances_along(part)[-1], count))


def route_of(alignments: Sequence[Alignment]) -> Array:
    """The (n, 2) points along all the lines, close enough to tell which boreholes are near."""
    points = [np.empty((0, 3))]
    for part in (part for each in alignments for part in parts_of(each)):
        if np.isfinite(length := distances_along(part)[-1]):
            points.append(points_along(part, 2 + int(min(length / ROUTE_STEP, MOST_IN_ROUTE))))
    return np.vstack(points)[:, :2]


def _layout(alignment: Alignment, spacing: float) -> Iterator[tuple[Array, float, float, range]]:
    """Each part's vertices, the length before it, its own, and the numbers of its stations."""
    before, first = 0.0, 0
    for points in parts_of(alignment):
        length = float(distances_along(points)[-1])
        slack = min(LENGTH_TOLERANCE * (before + length), spacing / 10)
        last = math.floor((before + length + slack) / spacing)
        yield points, before, length, range(first, last + 1)
        before, first = before + length, last + 1


def distances_along(points: Array) -> Array:
    """The distance (m) along a part to each of its vertices."""
    return np.r_[0.0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T))]


def _positions(points: Array, along: Array) -> Array:
    distances = distances_along(points)
    return np.stack([np.interp(along, distances, values) for values in points.T], axis=-1)


def _directions(points: Array, along: Array) -> Array:
    """Square to the chord between the line's mean positions just behind and just ahead."""
    reach = np.linspace(0, SMOOTHING, 11)
    behind, ahead = along[:, None] - reach, along[:, None] + reach
    if np.array_equal(points[0, :2], points[-1, :2]):
        length = distances_along(points)[-1]
        behind, ahead = behind % length, ahead % length
    chord = (_positions(points, ahead) - _positions(points, behind))[..., :2].mean(axis=1)
    doubled_back = np.hypot(*chord.T) < 1e-6
    segment = np.searchsorted(distances_along(points)[1:-1], along[doubled_back])
    chord[doubled_back] = np.diff(points[:, :2], axis=0)[segment]
    return chord[:, ::-1] * [1, -1] / np.hypot(*chord.T)[:, None]
