"""What a report's maps show. Coordinates are those of the cuts' traces: metres east and north."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from shapely import geometry

from ...screening import Reach, SideResult
from ...screening.geometry import ResultGeometry
from ...section import Array, Place, StationSection


@dataclass(frozen=True, eq=False)
class Mark:
    """A `point` on the line at a chainage, and the unit vector `ahead` there."""

    chainage: float
    point: Array
    ahead: Array

    @property
    def right(self) -> Array:
        return np.array([self.ahead[1], -self.ahead[0]])


class SiteMap:
    """Collects stations. A station with no trace is left off the map."""

    def __init__(self) -> None:
        self._geometry = ResultGeometry()
        self._holes: dict[str, tuple[float, Array]] = {}
        self.slopes: dict[tuple[Place, str], Array] = {}
        self.slips: list[tuple[SideResult, geometry.Polygon]] = []

    def __bool__(self) -> bool:
        return bool(self.slopes)

    @property
    def boreholes(self) -> dict[str, Array]:
        return {hole: point for hole, (_, point) in self._holes.items()}

    def add(self, cut: StationSection, results: Sequence[SideResult]) -> None:
        for result in results:
            point, footprint = self._geometry.add(cut, result)
            if point is not None:
                self.slopes[cut.place, result.side] = np.array([point.x, point.y])
            if footprint is not None:
                self.slips.append((result, footprint))
        self._add_boreholes(cut)

    def line(self, reach: Reach) -> geometry.MultiLineString | None:
        """The line along a reach's toe, if it has a place on the map."""
        return self._geometry.line(reach)

    def track(self, alignment: str, start: float, end: float) -> list[Array]:
        """The (points, 2) parts of the line between two chainages."""
        line = self._geometry.centre_line(alignment, start, end)
        return [] if line is None else [np.array(part.coords) for part in line.geoms]

    def mark(self, alignment: str, chainage: float) -> Mark | None:
        """The point of the line at a chainage, if it has a place on the map."""
        for part in self.track(alignment, chainage - 0.05, chainage + 0.05):
            if size := np.hypot(*(part[-1] - part[0])):
                return Mark(chainage, part.mean(axis=0), (part[-1] - part[0]) / size)
        return None

    def marks(self, whole: Reach, least_step: float) -> Iterator[Mark]:
        """Marks at round chainages, at least `least_step` m apart."""
        step = round_length(least_step)
        for count in range(math.ceil(whole.start / step), math.floor(whole.end / step) + 1):
            if mark := self.mark(whole.alignment, count * step):
                yield mark

    def _add_boreholes(self, cut: StationSection) -> None:
        """Each is placed from the section nearest to it."""
        if cut.trace is None or cut.section is None or cut.section.station is None:
            return
        start, end = np.array(cut.trace)
        left, right = cut.section.ground.x[[0, -1]]
        across = (end - start) / (right - left)
        for log in cut.section.station.logs:
            if abs(log.y) < self._holes.get(log.hole, (math.inf,))[0]:
                point = start + (log.x - left) * across + log.y * np.array([-across[1], across[0]])
                self._holes[log.hole] = abs(log.y), point


def round_length(least: float) -> float:
    """The least of 1, 2, 5, 10, 20 ... that is at least `least`."""
    decade = 10.0 ** math.floor(math.log10(max(least, 1e-3)))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)
