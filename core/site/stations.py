"""Stations along the lines, each with the direction of its section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from shapely.geometry import LineString, Point

from ..options import Alignment, Options
from ..section import Array, Place
from .lines.joined import Stretch, as_joined
from .lines.vertices import Polyline, distances_along, parts_of, points_along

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
    """The stretch from chainage `start` to `end` of one unbroken line, along which `values` hold.

    The whole of that line has the (vertices, 3) `points`, at `chainages`. `stations` are the
    chainages of the stretch's regular stations.
    """

    values: Alignment
    number: int
    points: Array
    chainages: Array
    start: float
    end: float
    stations: Array

    def points_at(self, chainages: Array) -> Array:
        """The x, y and Z of the line, along a last axis."""
        return self._line.positions(self._along(chainages))

    def directions_at(self, chainages: Array) -> Array:
        """The (chainages, 2) unit vectors to the right of the line."""
        return self._line.directions(self._along(chainages))

    def locate(self, points: Array, start: float, end: float) -> tuple[Array, Array]:
        """Each point's chainage and distance (m) on the line from `start` to `end`.

        The line is drawn on straight past its ends, so a point beyond one has a chainage beyond it.
        """
        corners = self.chainages
        along = np.r_[start, corners[(corners > start) & (corners < end)], end]
        beyond = along - (within := along.clip(*corners[[0, -1]]))
        ahead = self.directions_at(within[[0, -1]])[:, ::-1] * [-1, 1]
        drawn = self.points_at(within)[:, :2]
        drawn[[0, -1]] += ahead * beyond[[0, -1], None]
        line = LineString(drawn)
        found = [(line.project(at), line.distance(at)) for at in map(Point, points)]
        lengths, distances = np.reshape(found, (-1, 2)).T
        return np.interp(lengths, distances_along(drawn), along), distances

    def axes(self) -> Iterator[Axis]:
        """The regular stations, each of which reaches halfway to its neighbours."""
        limits = np.r_[self.start, (self.stations[1:] + self.stations[:-1]) / 2, self.end]
        return self._axes(self.stations, limits)

    def axis_at(self, chainage: float) -> Axis:
        """A station that stands for no length."""
        return next(self._axes(np.r_[chainage], np.r_[chainage, chainage]))

    def _axes(self, chainages: Array, limits: Array) -> Iterator[Axis]:
        positions, directions = self.points_at(chainages), self.directions_at(chainages)
        around = self._along(chainages)[:, None] + np.linspace(-1, 1, 13) * NEIGHBOURHOOD
        nearby = self._line.positions_round(around)
        ends = np.round(limits, 6).tolist()
        for index, chainage in enumerate(np.round(chainages, 6).tolist()):
            place = Place(self.values.name, chainage, ends[index], ends[index + 1], self.number)
            origin, level = positions[index, :2], float(positions[index, 2])
            yield Axis(place, origin, directions[index], level, nearby[index])

    def _along(self, chainages: Array) -> Array:
        return np.interp(chainages, self.chainages, self._line.distances)

    @cached_property
    def _line(self) -> Polyline:
        return Polyline(self.points)


def measured_parts(alignment: Alignment) -> Iterator[tuple[Array, Array]]:
    """The vertices of each part, and their chainages."""
    given, end = as_joined(alignment).chainages, alignment.start_chainage
    for number, points in enumerate(parts_of(alignment)):
        chainages = given[number] if given else end + distances_along(points)
        end = chainages[-1]
        yield points, chainages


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


def regular_places(alignments: Sequence[Alignment], options: Options) -> list[Place]:
    """Where those stations lie."""
    lines = uniquely_named(alignments)
    return [axis.place for line in lines for axis in axes_of(line, options.spacing)]


def stationed(alignment: Alignment, spacing: float) -> Iterator[Part]:
    """Each stretch with its stations: at whole spacings from the start, and at least one."""
    for part, steps in _layout(alignment, spacing):
        regular = alignment.start_chainage + np.array(steps) * spacing
        stations = regular if steps else np.r_[(part.start + part.end) / 2]
        yield replace(part, stations=stations.clip(part.start, part.end))


def axes_of(alignment: Alignment, spacing: float) -> Iterator[Axis]:
    """The regular stations of every part."""
    return (axis for part in stationed(alignment, spacing) for axis in part.axes())


def axis_at(alignment: Alignment, chainage: float) -> Axis | None:
    """The station at any chainage, or `None` if that lies beyond the line's ends."""
    parts = list(stationed(alignment, ROUTE_STEP))
    for tolerance, part in product((0, LENGTH_TOLERANCE), parts):
        if part.start <= chainage <= part.end + tolerance * (part.end - alignment.start_chainage):
            return part.axis_at(chainage)
    return None


def route_of(alignments: Sequence[Alignment]) -> Array:
    """The (n, 2) points along all the lines, close enough to tell which boreholes are near."""
    points = [np.empty((0, 3))]
    for part in (part for each in alignments for part in parts_of(each)):
        if np.isfinite(length := distances_along(part)[-1]):
            points.append(points_along(part, 2 + int(min(length / ROUTE_STEP, MOST_IN_ROUTE))))
    return np.vstack(points)[:, :2]


def _layout(alignment: Alignment, spacing: float) -> Iterator[tuple[Part, range]]:
    """Each stretch, as yet with no stations, and their numbers."""
    given, origin, first = as_joined(alignment).stretches, alignment.start_chainage, 0
    for number, (points, chainages) in enumerate(measured_parts(alignment)):
        stretches = given[number] if given else (Stretch(float(chainages[0]), alignment),)
        ends = [*(each.start for each in stretches[1:]), float(chainages[-1])]
        for stretch, end in zip(stretches, ends):
            slack = min(LENGTH_TOLERANCE * (end - origin), spacing / 10) * (end == ends[-1])
            first = max(first, math.ceil((stretch.start - origin) / spacing - 1e-9))
            last = math.floor((end - origin + slack) / spacing)
            values = replace(stretch.values, name=alignment.name)
            part = Part(values, number, points, chainages, stretch.start, end, np.empty(0))
            yield part, range(first, last + 1)
            first = max(first, last + 1)
