"""Stations that are added where the ground is worse than the regular stations show."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..failures import FAILURES
from ..probability.length import SLIDE_LENGTH
from ..section import OK, SIDES, Array, StationSection
from ..stability.rough import rough_factors
from .stations import Part
from .suspects import BOREHOLE, NEAREST, Gap, Suspect

INFILL = "infill"

NOTABLY_WORSE = 0.05
"""A station is added where ln F is lower by this, which about doubles P_F. Morido's choice."""
EFFORT = 0.3
"""The effort of the searches that compare two sections. Tuned."""
SLIGHT_EFFORT, SLIGHTLY_WORSE = 0.02, 0.02
"""Most holes show nothing new, so a hole is compared so only if a search of this effort already
lowers ln F by this. Tuned."""
SAFE = (3.0, 3.0, 1.5)
"""No greater value of each of the `rough_factors` is told from this. Morido's choice."""

Cutter = Callable[[float, str], StationSection]
"""Cuts the section at a chainage, which is added for a cause."""
Finder = Callable[[Gap, list[StationSection]], Iterable[Suspect]]
"""Gives the suspects in a gap, from that and the stations at its ends."""


@dataclass(eq=False)
class _Station:
    """A section, and the `extent` of the ground that is like it if it was added."""

    cut: StationSection
    extent: Sequence[float] = ()
    _weaknesses: dict[float, Array] = field(default_factory=dict)

    @property
    def chainage(self) -> float:
        return self.cut.place.chainage

    @property
    def has_slope(self) -> Array:
        """(sides, 1): whether each can be analysed."""
        section = self.cut.section
        return np.c_[[section is not None and section.slope(side).status == OK for side in SIDES]]

    def weakness(self, effort: float = EFFORT) -> Array:
        """−ln of each rough safety factor of each side."""
        if effort not in self._weaknesses:
            factors = np.array([self._factors(side, effort) for side in SIDES])
            self._weaknesses[effort] = -np.log(np.clip(factors, 0.01, SAFE))
        return self._weaknesses[effort]

    def _factors(self, side: str, effort: float) -> Array | tuple[float, ...]:
        try:
            return rough_factors(self.cut.section, side, effort) if self.cut.section else SAFE
        except FAILURES:
            return SAFE  # The analysis will say why.

    def takes_over(self, trial: _Station, is_worse: Array) -> bool:
        """Stand for a `trial` too, if it is no weaker than this in the factors that `is_worse`
        marks, and either lies within the extent or is much the same and near."""
        start, end = self.extent
        stronger = (self.weakness() - trial.weakness())[is_worse]
        if stronger.min() < -NOTABLY_WORSE:
            return False
        is_near = abs(trial.chainage - self.chainage) < SLIDE_LENGTH
        if is_alike := is_near and stronger.min() <= NOTABLY_WORSE:
            self.extend(trial.extent)
        return is_alike or start <= trial.chainage <= end

    def extend(self, extent: Sequence[float]) -> None:
        self.extent = min([*self.extent, *extent]), max([*self.extent, *extent])

    def bound(self, **limit: Any) -> None:
        self.cut = replace(self.cut, place=replace(self.cut.place, **limit))


def with_added_stations(
    part: Part, regular: Iterable[StationSection], find: Finder, cut: Cutter
) -> Iterator[StationSection]:
    """The `regular` stations of one part, with those that are added among them, in order.

    An added station takes its length from its neighbours, so that each metre counts once.
    """
    before: _Station | None = None
    for after in _then_none(map(_Station, regular)):
        ends = [each for each in (before, after) if each]
        start = before.chainage if before else part.start
        end = after.chainage if after else part.end
        gap = Gap(part, start, end, (before is not None, after is not None))
        added = _worse(gap, ends, find, cut) if end - start > 2 * NEAREST else []
        if added:
            added = _with_infill(gap, added, cut)
            _share(gap, [*ends[: bool(before)], *added, *ends[bool(before) :]])
        yield from (each.cut for each in (before, *added) if each)
        before = after


def _then_none(stations: Iterable[_Station]) -> Iterator[_Station | None]:
    yield from stations
    yield None


def _worse(gap: Gap, ends: list[_Station], find: Finder, cut: Cutter) -> list[_Station]:
    """The suspects that a trial section confirms. The worst are taken first."""
    trials: dict[float, _Station] = {}
    for suspect in find(gap, [each.cut for each in ends]):
        if suspect.chainage not in trials:
            trials[suspect.chainage] = _Station(cut(suspect.chainage, suspect.cause))
        trials[suspect.chainage].extend(suspect.extent)

    def excess(trial: _Station, effort: float = EFFORT) -> Array:
        first, last = ends[0].weakness(effort), ends[-1].weakness(effort)
        # Beside a bridge or the like, the station that has a slope is the one to compare with.
        first, last = (
            np.where(ends[0].has_slope, first, last),
            np.where(ends[-1].has_slope, last, first),
        )
        return trial.weakness(effort) - gap.usual(trial.chainage, first, last)

    def exceeds(trial: _Station, least: float, effort: float) -> bool:
        """The usual is no better than the nearer station, so the other is seldom needed."""
        nearer = ends[0] if gap.is_in_first_half(trial.chainage) else ends[-1]
        at_most = trial.weakness(effort) - nearer.weakness(effort)
        return at_most.max() > least and excess(trial, effort).max() > least

    confirmed = (
        each
        for each in trials.values()
        if each.cut.place.added != BOREHOLE or exceeds(each, SLIGHTLY_WORSE, SLIGHT_EFFORT)
        if exceeds(each, NOTABLY_WORSE, EFFORT)
    )
    kept: list[_Station] = []
    for trial in sorted(confirmed, key=lambda each: -excess(each).max()):
        is_worse = excess(trial) > NOTABLY_WORSE
        if not any(other.takes_over(trial, is_worse) for other in kept):
            kept.append(trial)
    return sorted(kept, key=lambda each: each.chainage)


def _with_infill(gap: Gap, added: list[_Station], cut: Cutter) -> list[_Station]:
    """Better ground that no regular station adjoins needs one too, or it would count as bad."""
    ends = [gap.start, *(chainage for each in added for chainage in each.extent), gap.end]
    rests = list(zip(ends[::2], ends[1::2]))
    rests = rests[gap.has_station[0] : len(rests) - gap.has_station[1]]
    middles = (round((start + end) / 2, 2) for start, end in rests if end - start > SLIDE_LENGTH)
    infill = (_Station(cut(chainage, INFILL)) for chainage in middles)
    return sorted([*added, *infill], key=lambda each: each.chainage)


def _share(gap: Gap, stations: list[_Station]) -> None:
    """Give each of the worse stations its extent, the weaker first, and the others the rest."""
    for before, after in zip(stations, stations[1:]):
        claims = [each.extent[at] for each, at in ((before, 1), (after, 0)) if each.extent]
        if len(claims) == 2 and claims[0] > claims[1]:
            claims = [claims[int(after.weakness().sum() > before.weakness().sum())]]
        room = min(NEAREST, after.chainage - before.chainage) / 2
        limit = np.clip(np.mean(claims), before.chainage + room, after.chainage - room)
        before.bound(end=round(float(limit), 3))
        after.bound(start=before.cut.place.end)
    if not gap.has_station[0]:
        stations[0].bound(start=round(gap.start, 6))
    if not gap.has_station[1]:
        stations[-1].bound(end=round(gap.end, 6))
