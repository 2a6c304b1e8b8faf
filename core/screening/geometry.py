"""Where results lie on the map: a point on each slope, each slip's footprint, and reach lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from shapely import geometry

from ..mechanisms.results import Reach, SideResult
from ..section import Array, Interval, Place, StationSection

Point = tuple[float, float]

OUTWARD = {"left": -1.0, "right": 1.0}
"""The sign of the offsets on each side of the line."""
USUAL_OFFSET = 8.0
"""A side with no slope to show is drawn this far (m) from the line. Morido's choice."""

LEAST_LENGTH = 1.0
"""A station that stands for no length is drawn this long (m). Morido's choice."""


@dataclass(frozen=True, eq=False)
class _Axes:
    """A station's `origin` on the map, and the map vectors of a metre `right` and `ahead`."""

    place: Place
    origin: Array
    right: Array
    ahead: Array

    def at(self, offset: float, chainage: float) -> Array:
        return self.origin + offset * self.right + (chainage - self.place.chainage) * self.ahead

    def strip(self, left: float, right: float) -> geometry.Polygon:
        start, end = _drawn(self.place.start, self.place.end)
        corners = [(left, start), (right, start), (right, end), (left, end)]
        return geometry.Polygon([self.at(*corner).tolist() for corner in corners])


class ResultGeometry:
    """Collects stations, and draws in the coordinates of their traces.

    `metres_per_unit` gives the true length of a step of one along x and along y at a point.
    Whatever belongs to a station with no trace has no geometry.
    """

    def __init__(self, metres_per_unit: Callable[[Point], Point] = lambda _: (1.0, 1.0)) -> None:
        self._metres_per_unit = metres_per_unit
        self._parts: dict[str, dict[int, _Part]] = defaultdict(lambda: defaultdict(_Part))

    def add(
        self, cut: StationSection, result: SideResult
    ) -> tuple[geometry.Point | None, geometry.Polygon | None]:
        """Note a result, and return a point on its slope and the footprint of its slip."""
        if cut.trace is None:
            return None, None
        axes = self._axes(cut, np.array(cut.trace))
        part = self._parts[cut.place.alignment][cut.place.part]
        middle, toe = _middle_and_toe(cut, result)
        part.add(axes, result.side, toe)
        point = geometry.Point(*axes.at(middle, cut.place.chainage))
        if result.slip is None:
            return point, None
        return point, axes.strip(result.slip[:, 0].min(), result.slip[:, 0].max())

    def strip(self, cut: StationSection, span: Interval) -> geometry.Polygon | None:
        """The ground between two offsets, over the length that the station stands for."""
        return None if cut.trace is None else self._axes(cut, np.array(cut.trace)).strip(*span)

    def line(self, reach: Reach) -> geometry.MultiLineString | None:
        """Along the toe for one side, and along the alignment for both."""
        lines = [
            part.line(reach)
            for number, part in sorted(self._parts[reach.alignment].items())
            if reach.part in (None, number)
        ]
        drawn = [line for line in lines if line]
        return geometry.MultiLineString(drawn) if drawn else None

    def centre_line(
        self, alignment: str, start: float, end: float, part: int | None = None
    ) -> geometry.MultiLineString | None:
        """The alignment between two chainages, through the stations that were added."""
        return self.line(Reach(alignment, None, start, end, part=part))

    def _axes(self, cut: StationSection, trace: Array) -> _Axes:
        scale = np.array(self._metres_per_unit(tuple(trace.mean(axis=0).tolist())))
        across = (trace[1] - trace[0]) * scale
        width = np.hypot(*across)
        left, right = (-width / 2, width / 2)
        if cut.section is not None:
            left, right = cut.section.ground.x[[0, -1]]
        step = (trace[1] - trace[0]) / (right - left)
        ahead = np.array([-across[1], across[0]]) / width / scale
        return _Axes(cut.place, trace[0] - left * step, step, ahead)


class _Part:
    """The stations of one unbroken line."""

    def __init__(self) -> None:
        self._stations: dict[float, _Axes] = {}
        self._toes: dict[str, list[float]] = defaultdict(list)
        self._tracks: dict[str | None, tuple[Array, Array]] = {}

    def add(self, axes: _Axes, side: str, toe: float | None) -> None:
        self._stations[axes.place.chainage] = axes
        self._tracks.clear()
        if toe is not None:
            self._toes[side].append(toe)

    def line(self, reach: Reach) -> list[list[float]]:
        if reach.side not in self._tracks:
            self._tracks[reach.side] = self._track(reach.side)
        chainages, points = self._tracks[reach.side]
        start, end = _drawn(reach.start, reach.end)
        start, end = max(start, chainages[0]), min(end, chainages[-1])
        if end - start < 1e-6:
            return []
        along = np.r_[start, chainages[(chainages > start) & (chainages < end)], end]
        return np.column_stack([np.interp(along, chainages, v) for v in points.T]).tolist()

    def _track(self, side: str | None) -> tuple[Array, Array]:
        """Chainages and map positions from end to end, at the side's usual toe offset."""
        offset = 0.0
        if side is not None:
            offset = float(np.median(self._toes[side] or [OUTWARD[side] * USUAL_OFFSET]))
        stations = [self._stations[chainage] for chainage in sorted(self._stations)]
        first, last = stations[0], stations[-1]
        start, end = _drawn(first.place.start, last.place.end)
        marks = {start: first, **{axes.place.chainage: axes for axes in stations}, end: last}
        chainages = sorted(marks)
        return np.array(chainages), np.array([marks[at].at(offset, at) for at in chainages])


def _drawn(start: float, end: float) -> tuple[float, float]:
    return (start, end) if end > start else (start - LEAST_LENGTH / 2, start + LEAST_LENGTH / 2)


def _middle_and_toe(cut: StationSection, result: SideResult) -> tuple[float, float | None]:
    """The offsets of a slope's middle and toe; those of its slip if the section names none."""
    if cut.section is not None:
        slope = cut.section.slope(result.side)
        if slope.shoulder is not None and slope.toe is not None:
            return (slope.shoulder + slope.toe) / 2, slope.toe
    if result.slip is not None:
        ends = np.sort(result.slip[[0, -1], 0])
        return float(ends.mean()), float(ends[0 if result.side == "left" else 1])
    return OUTWARD[result.side] * USUAL_OFFSET, None
