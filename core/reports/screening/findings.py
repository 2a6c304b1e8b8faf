"""A screening, gathered into what its report needs."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Callable

from ...figures.soil_column import SoilColumn, sound
from ...mechanisms.results import danger
from ...screening import Reach, SideResult, reaches, whole_alignments
from ...section import Place, StationSection
from .inputs import Inputs
from .site_map import SiteMap

Station = tuple[StationSection, Sequence[SideResult]]


@dataclass(frozen=True)
class RankedReach:
    """`rank` counts from the likeliest to fail. `worst` is the result of its worst station."""

    rank: int
    stretch: Reach
    worst: SideResult


@dataclass(frozen=True)
class Sheet:
    """A station that is shown in full, because of its `side`."""

    number: int
    side: str
    cut: StationSection
    results: Sequence[SideResult]

    @property
    def label(self) -> str:
        return f"S{self.number}"


@dataclass(frozen=True)
class Route:
    """One alignment: its ground, its results, and `whole`, both sides from end to end."""

    whole: Reach
    soundings: Sequence[SoilColumn]
    results: Sequence[SideResult]

    @property
    def length(self) -> float:
        return sum(each.place.end - each.place.start for each in self.soundings)


@dataclass(frozen=True)
class Findings:
    """`reaches` are those with a result, ranked, and `gaps` those without."""

    routes: Sequence[Route]
    reaches: Sequence[RankedReach]
    gaps: Sequence[Reach]
    sheets: dict[Place, Sheet]
    inputs: Inputs
    site_map: SiteMap

    @property
    def results(self) -> list[SideResult]:
        return [result for route in self.routes for result in route.results]

    @property
    def has_probabilities(self) -> bool:
        return any(route.whole.pf is not None for route in self.routes)

    def name(self, alignment: str) -> str:
        """For a table's column, which a report of one alignment can do without."""
        return alignment if len(self.routes) > 1 else ""


def gather(
    stations: Iterable[Station],
    station_at: Callable[[int], Station],
    reach_length: float,
    sheets: int,
) -> Findings:
    """Read the stations once, in order of alignment and chainage, keeping little of each.

    `station_at` gives one of them again by its number, for at most `sheets` sheets.
    """
    inputs, site_map = Inputs(), SiteMap()
    numbers: dict[Place, int] = {}
    soundings: dict[str, list[SoilColumn]] = defaultdict(list)
    own: dict[str, list[SideResult]] = defaultdict(list)
    for number, (cut, sides) in enumerate(stations):
        numbers[cut.place] = number
        inputs.add(cut)
        site_map.add(cut, sides)
        soundings[cut.place.alignment].append(sound(cut))
        own[cut.place.alignment] += [replace(side, assumptions="") for side in sides]
    results = [result for each in own.values() for result in each]
    stretches = reaches(results, reach_length)
    ranked = _ranked(stretches, results)
    chosen: dict[Place, Sheet] = {}
    for result in _worth_a_sheet(ranked, results, sheets):
        if len(chosen) < sheets and result.place not in chosen:
            station = station_at(numbers[result.place])
            chosen[result.place] = Sheet(len(chosen) + 1, result.side, *station)
    routes = [
        Route(whole, soundings[whole.alignment], own[whole.alignment])
        for whole in whole_alignments(results)
    ]
    gaps = [stretch for stretch in stretches if stretch.fs is None]
    return Findings(routes, ranked, gaps, chosen, inputs, site_map)


def _ranked(stretches: Sequence[Reach], results: Sequence[SideResult]) -> list[RankedReach]:
    lines: dict[tuple, list[SideResult]] = defaultdict(list)
    for result in results:
        if result.fs is not None:
            lines[result.place.alignment, result.side, result.place.part].append(result)
    rated = sorted((stretch for stretch in stretches if stretch.fs is not None), key=danger)
    starts = {key: [each.place.start for each in line] for key, line in lines.items()}
    ends = {key: [each.place.end for each in line] for key, line in lines.items()}
    ranked = []
    for rank, stretch in enumerate(rated, 1):
        key = stretch.alignment, stretch.side, stretch.part
        first = bisect_right(ends[key], stretch.start + 1e-3)
        within = lines[key][first : bisect_left(starts[key], stretch.end - 1e-3)]
        within = within or [min(lines[key], key=lambda at: abs(at.place.chainage - stretch.start))]
        ranked.append(RankedReach(rank, stretch, min(within, key=danger)))
    return ranked


def _worth_a_sheet(
    ranked: Sequence[RankedReach], results: Sequence[SideResult], count: int
) -> Iterator[SideResult]:
    """The worst station of each reach in turn, so that the sheets do not all show one spot.

    The station of greatest P_F and that of least F are never left out.
    """
    rated = [result for result in results if result.fs is not None]
    if not rated:
        return
    musts = [min(rated, key=danger), min(rated, key=lambda result: result.fs or 0.0)][:count]
    owed = {result.place for result in musts}
    given: set[Place] = set()
    for result in (reach.worst for reach in ranked):
        if len(given | owed | {result.place}) <= count:
            given.add(result.place)
            yield result
    yield from musts
