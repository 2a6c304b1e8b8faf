"""The lengths of line that each have a page, with a map turned to lie along them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely import affinity, geometry

from ...core.figures import fitting
from ...core.figures.words import metres
from ...core.reports.screening.findings import Findings, Route
from ...core.reports.screening.map_labels import Callout
from ...core.reports.screening.site_map import SiteMap, round_length
from ...core.screening.geometry import OUTWARD
from ...core.section import Array, Interval
from . import paper

MAP_LEFT = paper.LEFT + fitting.LEFT * paper.INCH
MAP_WIDTH = paper.WIDTH - (fitting.LEFT + fitting.RIGHT) * paper.INCH
MAP_HEIGHT = 80.0
"""In mm. The map stands right above the long section's plot, and at its scale."""

DRAWN_LENGTH, DRAWN_BEND = 200.0, 36.0
"""The most paper (mm) that the line may take, along the map and across it."""
LABELS = 6.0, 27.0
"""How far (mm) chainages stand beyond the slips, and at most from the line."""
OVERRUN = MAP_WIDTH / DRAWN_LENGTH - 1.001
"""The last strip may be longer by this share, which the map still has room for."""
USUAL_LENGTH, USUAL_PAGES = 500.0, 40
"""A strip's length (m), unless the line would take well over this many pages. Morido's choice."""


@dataclass(frozen=True)
class Strip:
    """`frame` is the map's outline on the ground, and `rotation` its turn, in degrees clockwise."""

    route: Route
    start: float
    end: float
    frame: geometry.Polygon | None = None
    rotation: float = 0.0

    def span(self, scale: float) -> Interval:
        """The chainages that lie under the whole width of the map."""
        middle, half = (self.start + self.end) / 2, MAP_WIDTH * scale / 2000
        return middle - half, middle + half


def usual_length(findings: Findings) -> float:
    """500 m, or less for short lines, or more where that would take many pages."""
    lengths = [route.whole.end - route.whole.start for route in findings.routes]
    if max(lengths) < USUAL_LENGTH:
        return round_length(max(*lengths, 200.0))
    covered = sum(route.length for route in findings.routes)
    return max(USUAL_LENGTH, round_length(covered / 2 / USUAL_PAGES))


def scale_for(length: float) -> float:
    """The denominator of the scale at which a strip of this `length` (m) fills its map."""
    return 1000 * length / DRAWN_LENGTH


def strips(findings: Findings, length: float) -> Iterator[Strip]:
    """Strips of about equal length, up to `length` m, and shorter where the line bends sharply."""
    for route in findings.routes:
        start, end = route.whole.start, route.whole.end
        count = max(math.ceil((end - start) / length - OVERRUN), 1)
        tenths = math.ceil(10 * (end - start) / count / length - 1e-6)
        edges = [*(start + np.arange(count) * min(tenths, 10) * length / 10).tolist(), end]
        starts, ends = np.array(
            [(each.place.start, each.place.end) for each in route.soil_columns]
        ).T
        for first, last in zip(edges, edges[1:]):
            if count == 1 or (first < last and ((starts < last) & (ends >= first)).any()):
                strip = Strip(route, first, last)
                yield from _fitted(strip, findings.site_map, scale_for(length) / 1000)


def _fitted(strip: Strip, site_map: SiteMap, ground: float, halvings: int = 3) -> Iterator[Strip]:
    """`ground` metres take one mm of paper."""
    route, start, end = strip.route, strip.start, strip.end
    parts = site_map.track(route.whole.alignment, start, end)
    if not parts:
        yield strip
        return
    points = np.vstack(parts)
    east, north = points[-1] - points[0]
    angle = math.degrees(math.atan2(north, east))
    turned = affinity.rotate(geometry.LineString(points.tolist()), -angle, origin=(0, 0))
    left, low, right, high = turned.bounds
    if halvings and (high - low > DRAWN_BEND * ground or right - left > MAP_WIDTH * ground):
        middle = (start + end) / 2
        for half in (Strip(route, start, middle), Strip(route, middle, end)):
            yield from _fitted(half, site_map, ground, halvings - 1)
        return
    x, y = (left + right) / 2, (low + high) / 2
    across, up = MAP_WIDTH * ground / 2, MAP_HEIGHT * ground / 2
    frame = geometry.box(x - across, y - up, x + across, y + up)
    yield Strip(route, start, end, affinity.rotate(frame, angle, origin=(0, 0)), angle)


def chainages(findings: Findings, scale: float) -> Iterator[Callout]:
    """The chainage labels of the strip maps at 1:`scale`, which stand above the line."""
    away = _label_distance(findings, scale)
    for route in findings.routes:
        for mark in findings.site_map.marks(route.whole, 0.018 * scale):
            yield _callout(f"{metres(mark.chainage)} m", mark.point, -mark.right, away, scale)


def markers(findings: Findings, scale: float) -> Iterator[Callout]:
    """Each sheet's number, on its own side and beyond the chainages."""
    away = _label_distance(findings, scale) + 5 * scale / 1000
    for place, sheet in findings.sheets.items():
        if mark := findings.site_map.mark(place.alignment, place.chainage):
            yield _callout(sheet.label, mark.point, OUTWARD[sheet.side] * mark.right, away, scale)


def _label_distance(findings: Findings, scale: float) -> float:
    slips = (result.slip for result, _ in findings.site_map.slips)
    feet = [abs(slip[-1, 0]) for slip in slips if slip is not None]
    beyond, most = np.array(LABELS) * scale / 1000
    return float(min(np.percentile(feet or [10.0], 90) + beyond, most))


def _callout(text: str, anchor: Array, outward: Array, away: float, scale: float) -> Callout:
    tip = anchor + away * outward
    return Callout(text, tip + 2 * scale / 1000 * outward, tip, anchor)
