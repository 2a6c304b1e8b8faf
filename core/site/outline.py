"""The shape of one section: its ground, its two slopes and the limits of their slips."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Callable

import numpy as np

from ..options import Template
from ..section import OK, Interval, Line, Slope
from .existing import LEAST_STEP, NEARBY, find_flanks, unless_in_opening
from .faces import FIELD_WIDTH, ROUGHNESS, natural_fall
from .flank import CUTTING, Flank, Flanks
from .planned import NO_TOE, Works, crest_level_of, lay_template
from .profile import Profile, between, sample_profile, thinned
from .stations import Axis
from .terrain import Terrain

REACHES = (150.0, 300.0, 600.0)
"""The terrain is read this far (m) each way, and then farther while a slope needs it."""

LEAST_MARGIN = 15.0
CELLS_ON_SLOPE = 3
"""A slope that spans fewer cells looks flatter than it is."""


@dataclass(frozen=True)
class Outline:
    """`original` is the ground without any embankment, and `gaps` bridge no-data.

    `existing` is the ground before the works, where a planned fill meets an old bank.
    """

    ground: Line
    original: Line
    left: Slope
    right: Slope
    crest: Interval
    gaps: tuple[Interval, ...]
    assumptions: tuple[str, ...]
    existing: Line | None = None


def outline_at(
    terrain: Terrain, axis: Axis, template: Template | None, weak_depth: Callable[[float], float]
) -> Outline:
    """`weak_depth` gives how far weak ground reaches below a level at this station."""
    works = None
    for reach in REACHES:
        profile = sample_profile(terrain, axis, reach)
        if template is None:
            surface = profile.line
            flanks = unless_in_opening(find_flanks(profile), terrain.levels(*axis.nearby.T))
        else:
            crest = crest_level_of(template, profile, axis.level)
            works = lay_template(template, profile, crest)
            surface, flanks = works.ground, works.flanks
        margin = _margin(surface, flanks, weak_depth)
        needed = max(flank.end for flank in flanks) + max(margin, FIELD_WIDTH)
        if needed <= reach and all(flank.status != NO_TOE for flank in flanks):
            break
    left, right = flanks
    start = -_edge(surface.mirrored(), left, margin)
    end = _edge(surface, right, margin)
    corners = [*_corners(flanks), *(works.footprint if works else ())]
    ground = thinned(between(surface, start, end), corners)
    if works is None:
        original, existing = _toe_to_toe(ground, flanks, profile), None
    else:
        original, existing = _under_fill(ground, works, profile)
    return Outline(
        ground,
        original,
        _slope(left, right, -start, end, -1),
        _slope(right, left, end, -start, 1),
        _span(-left.shoulder, right.shoulder),
        profile.gaps_within(start, end),
        tuple(_planned_doubts(works, profile) if works else _doubts(flanks, profile.cell)),
        existing,
    )


def _corners(flanks: Flanks) -> list[float]:
    return [sign * x for sign, f in _signed(flanks) if f.toe for x in (f.shoulder, f.toe)]


def _planned_doubts(works: Works, profile: Profile) -> Iterator[str]:
    for bank in works.old_banks:
        yield (
            f"the ground from offset {-bank[0].end:.0f} to {bank[1].end:.0f} m is taken as an old "
            "embankment: fill wherever no log describes it, under which the clay has consolidated"
        )
        yield from _slice_bias(bank, profile.cell)
    if not works.old_banks and any(flank.toe for flank in find_flanks(profile)):
        yield "the slope under the planned fill is taken as natural ground, not an old embankment"


def _doubts(flanks: Flanks, cell: float) -> Iterator[str]:
    if any(flank.shoulder < -1 for flank in flanks):
        yield "the line lies on a slope, so the crest beside it was taken"
    yield from _slice_bias(flanks, cell)


def _slice_bias(flanks: Flanks, cell: float) -> Iterator[str]:
    if any(flank.toe and flank.toe - flank.shoulder < CELLS_ON_SLOPE * cell for flank in flanks):
        yield f"terrain cells of {cell:.2g} m may flatten so short a slope, and so raise F"


def _signed(flanks: Flanks) -> list[tuple[int, Flank]]:
    return list(zip((-1, 1), flanks))


def _margin(surface: Line, flanks: Flanks, weak_depth: Callable[[float], float]) -> float:
    """The ground kept beyond each toe.

    A circle that touches the foot of deep clay comes out about its own depth beyond the toe.
    """
    depths = [
        flank.height + weak_depth(float(surface.at(sign * flank.toe)))
        for sign, flank in _signed(flanks)
        if flank.toe is not None
    ]
    return max(LEAST_MARGIN, 2 * max(depths, default=0.0))


def _edge(surface: Line, flank: Flank, margin: float) -> float:
    """The margin counts from lower ground near the toe, since a weak layer leads slips there."""
    last = flank.end
    if flank.toe is not None:
        beyond = between(surface, flank.toe, flank.toe + NEARBY)
        if beyond.z.min() < beyond.z[0] - LEAST_STEP:
            last = beyond.x[np.argmax(beyond.z < beyond.z.min() + ROUGHNESS)]
    return float(min(np.ceil(max(last, flank.old_crest) + margin), surface.x[-1]))


def _toe_to_toe(ground: Line, flanks: Flanks, profile: Profile) -> Line:
    """Straight between the toes, or from one toe to a cutting, or on at the natural gradient."""
    toes = [sign * flank.toe for sign, flank in _signed(flanks) if flank.toe is not None]
    if not toes:
        return ground
    points = []
    for (sign, flank), edge in zip(_signed(flanks), ground.x[[0, -1]]):
        if flank.toe is not None or flank.status == CUTTING:
            points.append((round(sign * flank.end, 3), ground.at(sign * flank.end)))
        else:
            points.append((edge, ground.at(toes[0]) - natural_fall(profile) * (edge - toes[0])))
    return _spliced(ground, Line.through(points))


def _under_fill(ground: Line, works: Works, profile: Profile) -> tuple[Line, Line | None]:
    """The original surface, and the top of any old bank that stands on it."""
    start, end = works.footprint
    corners = [x for bank in works.old_banks for x in _corners(bank) if start < x < end]
    existing = _spliced(ground, thinned(between(profile.line, start, end), corners))
    if not works.old_banks:
        return existing, None
    feet = (_toe_to_toe(existing, bank, profile) for bank in works.old_banks)
    return reduce(Line.lower, feet), existing


def _spliced(ground: Line, middle: Line) -> Line:
    """The ground with `middle` in place of its own stretch, wherever that is lower."""
    before, after = ground.x < middle.x[0], ground.x > middle.x[-1]
    points = np.vstack([ground.points[before], middle.points, ground.points[after]])
    return ground.lower(Line.through(points))


def _slope(flank: Flank, opposite: Flank, edge: float, opposite_edge: float, sign: int) -> Slope:
    """A slip counts if its head is on this embankment, so no ditch or other bank slides alone."""
    if flank.toe is None or flank.status != OK:
        return Slope(flank.status, flank.message)
    is_bounded = opposite.toe is not None or opposite.status == CUTTING
    back = max(opposite.end, opposite.old_crest) if is_bounded else opposite_edge
    return Slope(
        shoulder=round(sign * flank.shoulder, 3),
        toe=round(sign * flank.toe, 3),
        height=round(flank.height, 3),
        entry=_span(-sign * back, sign * flank.lowest_head),
        exit=_span(sign * min(flank.shoulder, flank.highest_foot), sign * edge),
    )


def _span(*ends: float) -> Interval:
    return round(min(ends), 3), round(max(ends), 3)
