"""The terrain along one section: sampled, bridged over no-data, and thinned."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import LineString

from ..arrays import clipped
from ..doubts import Doubt
from ..errors import NoResultError
from ..i18n import tr
from ..section import Array, Interval, Line
from .defects.mending import Defects, in_void_text, mended
from .masks import marked_runs
from .stations import Axis
from .terrain import Terrain

NO_TERRAIN = "no_terrain"
STEP = 0.25
"""The distance (m) between samples, finer than the cells of usual terrain models. Morido's choice.
"""


MOST_POINTS = 60
"""The most points in a section's ground line. More make each analysis slower. Tuned."""

SHORTEST_PLANE, LEAST_TURN = 1.45, 0.03
"""A corner is restored between planes this many cells long, whose gradients differ so. Tuned."""


FINEST_TOLERANCE = 0.004
"""Ground within this distance (m) of a straight line is straight. Tuned."""


@dataclass(frozen=True)
class Profile:
    """Levels every `STEP` from −reach to +reach. Within `gaps` they only bridge no-data.

    `cell` is the size (m) of the terrain's cells. A survey also gives the `exact` line, with its
    corners between the samples, and the offsets of the `survey_ends`. The `joints` say how far (m)
    a terrain model lies above each end, if one carries on from there.
    """

    line: Line
    cell: float
    gaps: tuple[Interval, ...]
    exact: Line | None = None
    survey_ends: Interval | None = None
    joints: tuple[float | None, ...] = (None, None)
    assumptions: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    defects: Defects = Defects()

    @property
    def surface(self) -> Line:
        """The ground as well as it is known."""
        return self.exact or self.line

    @property
    def reach(self) -> float:
        return float(self.line.x[-1])

    def mirrored(self) -> Profile:
        gaps = tuple((-b, -a) for a, b in reversed(self.gaps))
        return Profile(self.line.mirrored(), self.cell, gaps, self.exact and self.exact.mirrored())

    def corner_near(self, offset: float, is_hollow: bool) -> float:
        """The sharpest surveyed corner of that kind within two samples, or else the `offset`."""
        if self.exact is None:
            return offset
        x = self.exact.x[1:-1]
        turns = np.diff(np.arctan2(np.diff(self.exact.z), np.diff(self.exact.x)))
        turns = np.where(np.abs(x - offset) <= 2 * STEP, turns if is_hollow else -turns, 0)
        return float(x[turns.argmax()]) if turns.max(initial=0) > LEAST_TURN else offset

    def gaps_within(self, start: float, end: float) -> tuple[Interval, ...]:
        """The gaps, cut to the offsets from `start` to `end`."""
        return tuple((max(a, start), min(b, end)) for a, b in self.gaps if a <= end and b >= start)


def sample_profile(
    terrain: Terrain, axis: Axis, reach: float, logged: Array | None = None
) -> Profile:
    """The terrain along a section, out to `reach` (m) on each side of the line.

    Given the natural ground's levels as `logged` nearby, it is cleared of voids and spikes.
    """
    x = _offsets(reach)
    z = terrain.levels(*axis.at(x))
    cell, defects = terrain.cell_size(*axis.origin), Defects()
    if logged is not None:
        z, defects = mended(terrain, axis, Line(x, z), cell, logged)
    known = np.isfinite(z)
    if not known.any() and defects.fillers:
        raise NoResultError(NO_TERRAIN, in_void_text().format(defects.fillers[0][1]))
    if not known.any():
        raise NoResultError(NO_TERRAIN, tr("The station is off the terrain, or over no-data."))
    first, after = marked_runs(~known).T
    gaps = zip(x[np.maximum(first - 1, 0)].tolist(), x[np.minimum(after, len(x) - 1)].tolist())
    bridged = Line(x, np.interp(x, x[known], z[known]))
    return Profile(_sharpened(bridged, cell), cell, tuple(gaps), defects=defects)


def exact_profile(line: Line, reach: float) -> Profile:
    """The profile of ground whose corners are known."""
    x = _offsets(reach)
    return Profile(Line(x, line.at(x)), STEP, (), between(line, x[0], x[-1]))


def _offsets(reach: float) -> Array:
    steps = int(np.ceil(reach / STEP))
    return np.arange(-steps, steps + 1) * STEP


def _sharpened(line: Line, cell: float) -> Line:
    """Restore each corner between two planes, which a raster rounds over a cell or so each way.

    Rounding takes weight off a shoulder and adds it at a toe, so it would raise F. Two faces may
    also hide a narrow crest or floor, so no corner passes the levels that the terrain has nearby.
    """
    x = _simplified(LineString(line.points), FINEST_TOLERANCE)[:, 0]
    run = np.diff(x)
    planes = np.flatnonzero(run >= max(SHORTEST_PLANE * cell, 4 * STEP))
    # A plane's ends may already lie in the rounding, so its middle third gives its direction.
    near, far = x[planes] + run[planes] / 3, x[planes] + 2 * run[planes] / 3
    gradient = (line.at(far) - line.at(near)) / (far - near)
    level = line.at(near) - gradient * near
    sharp = line.z.copy()
    for first in np.flatnonzero(np.abs(np.diff(gradient)) > LEAST_TURN):
        start, end = x[planes[first] + 1], x[planes[first + 1]]
        turn = gradient[first + 1] - gradient[first]
        corner = (level[first] - level[first + 1]) / turn
        if start - STEP <= corner <= end + STEP and end - start <= 3 * cell + STEP:
            rounded = (line.x >= start) & (line.x <= end)
            plane = first + (line.x[rounded] > corner)
            nearby = line.z[(line.x >= start - cell) & (line.x <= end + cell)]
            planar = level[plane] + gradient[plane] * line.x[rounded]
            restored = clipped(planar, nearby.min(), nearby.max())
            if _is_rounding(line.z[rounded] - restored, turn, cell):
                sharp[rounded] = restored
    return Line(line.x, sharp)


def _is_rounding(excess: Array, turn: float, cell: float) -> bool:
    """Rounding only cuts across a corner, and not far. Anything else is a ditch, kerb or bench."""
    inward = excess * np.sign(turn)
    return bool(((inward > -5 * FINEST_TOLERANCE) & (inward < abs(turn) * cell / 2)).all())


def between(line: Line, start: float, end: float) -> Line:
    """The part of a line from the offset `start` to `end`."""
    x = np.concatenate([[start], line.x[(line.x > start) & (line.x < end)], [end]])
    return Line(x, line.at(x))


def thinned_ground(line: Line, kept: Sequence[float]) -> Line:
    """The line with at most `MOST_POINTS`, to the millimetre, and one at each offset of `kept`.

    Beyond the outermost of those, where few slips reach, the tolerance is doubled.
    """
    limits = sorted({line.x[0], *kept, line.x[-1]})
    pieces = [LineString(between(line, *span).points) for span in zip(limits, limits[1:])]
    outer = (0, len(pieces) - 1)
    tolerance = FINEST_TOLERANCE
    while True:
        thin = [_simplified(each, tolerance * (1 + (i in outer))) for i, each in enumerate(pieces)]
        points = np.vstack([thin[0][:1], *(piece[1:] for piece in thin)])
        if len(points) <= MOST_POINTS:
            return Line.through(np.round(points, 3)).pruned()
        tolerance *= max(1.25, len(points) / MOST_POINTS)


def _simplified(line: LineString, tolerance: float) -> Array:
    return np.array(line.simplify(tolerance, preserve_topology=False).coords)
