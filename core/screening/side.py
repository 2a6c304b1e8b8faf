"""Every failure mechanism on each side of a station."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from ..mechanisms.mechanism import Settings, gathered
from ..mechanisms.results import MECHANISMS, SideResult
from ..mechanisms.sliding import slope_height
from ..parallel.workers import Workers, map_in_order
from ..section import OK, SIDES, StationSection


def analyse_cuts(
    cuts: Iterable[StationSection], settings: Settings | None = None, workers: int | Workers = 1
) -> Iterator[tuple[StationSection, SideResult, SideResult]]:
    """Yield each of the `cuts` with its left and right results, as `analyse_side` gives them.

    `workers` is a number of threads, or `Workers`. The order and the results do not depend on it.
    Nothing is analysed until the results are asked for, so wrap the call in `list` to get them all.
    """
    work = partial(_both_sides, settings=settings or Settings())
    for cut, (left, right) in map_in_order(work, cuts, workers):
        yield cut, left, right


def _both_sides(cut: StationSection, settings: Settings) -> list[SideResult]:
    return [analyse_side(cut, side, settings) for side in SIDES]


def analyse_side(cut: StationSection, side: str, settings: Settings) -> SideResult:
    """F and P_F of the `left` or `right` slope of one station, analysed as the `settings` say.

    It never raises, so check the result's `status`: a side with no result is not a safe one.

    >>> from morido.core.section import Place
    >>> bridge = StationSection(Place("levee", 0, 0, 25), None, status="no_terrain")
    >>> result = analyse_side(bridge, "left", Settings())
    >>> result.status, result.fs
    ('no_terrain', None)
    """
    if cut.section is None or cut.status != OK:
        return SideResult(cut.place, side, cut.status, cut.message)
    station = cut.section.station
    found = {each: each.analyse(cut.section, side, settings) for each in MECHANISMS}
    fields, slope = gathered(SideResult, found), cut.section.slope(side)
    if slope.status == OK and slope.message:
        fields["message"] = "; ".join(filter(None, [slope.message, fields.get("message")]))
    return SideResult(
        cut.place,
        side,
        height=slope_height(cut.section, side),
        borehole_distance=station.borehole_distance if station else None,
        assumptions="; ".join(station.assumptions) if station else "",
        **fields,
    )
