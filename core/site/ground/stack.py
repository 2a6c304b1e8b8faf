"""Correlating the strata of the logs into one sequence of units that every log fits."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...section import Array
from .holes import Stratum, joined
from .places import FEW, PointIndex
from .weights import nearest

Strata = Sequence[Stratum]
"""Downward, with no gaps."""

NEIGHBOURS = 6
"""Each log is matched to this many of the nearest logs. Tuned."""

LEVEL_SCALE = 3.0
"""Two strata whose levels differ by this much (m) match half as well. Tuned."""


@dataclass(frozen=True, eq=False)
class Stack:
    """The sequence of units, with the soil of each and its levels (m) in every log.

    `levels` is (logs, units + 1): the top of each unit, then the bottom of the log. A unit that a
    log lacks has no thickness there, so any average of rows is a valid log too.
    """

    soils: tuple[str, ...]
    levels: Array

    def blended(self, weights: Array) -> tuple[Stratum, ...]:
        """The strata of the weighted average of the logs."""
        levels = (weights @ self.levels).tolist()
        return joined(map(Stratum, levels, levels[1:], self.soils))


@dataclass(frozen=True, eq=False)
class _Unit:
    soil: str


class _NearbyUnit(NamedTuple):
    """A unit as the logs nearby show it: the share of them that have it, and its mean levels."""

    unit: _Unit
    share: float
    top: float
    bottom: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


_Fit = dict[_Unit, Stratum]


def correlate(logs: Sequence[Strata], positions: Array) -> Stack:
    """The units of the logs, matching each to those around it, outward from the fullest."""
    units: list[_Unit] = []
    fits: list[_Fit] = [{} for _ in logs]
    is_fitted = np.zeros(len(logs), dtype=bool)
    places = PointIndex(positions)
    around = [places.closest(position, FEW) for position in positions]
    for index, parent in places.outward(max(range(len(logs)), key=lambda at: len(logs[at]))):
        others = np.array(sorted({parent, *around[index].tolist(), *around[parent].tolist()}))
        seen = _nearby_units(units, fits, places, index, others[is_fitted[others]])
        fits[index], is_fitted[index] = _fit(logs[index], units, seen), True
    rank = {unit: at for at, unit in enumerate(units)}
    levels = np.empty((len(logs), len(units) + 1))
    for index, fit in enumerate(fits):
        levels[index] = _levels(fit, rank, _nearby_units(units, fits, places, index, around[index]))
    return Stack(tuple(unit.soil for unit in units), levels)


def _nearby_units(
    units: Sequence[_Unit], fits: Sequence[_Fit], places: PointIndex, index: int, others: Array
) -> list[_NearbyUnit]:
    """The units, in order, of those `others` that are nearest to one log."""
    sums: dict[_Unit, tuple[float, float, float]] = {}
    distances = places.distances(places.points[index], others)
    near = nearest(distances, NEIGHBOURS)
    weights = 1 / (1 + distances[near].round(2)) ** 2
    for other, weight in zip(others[near].tolist(), (weights / weights.sum()).tolist()):
        for unit, stratum in fits[other].items():
            part, top, bottom = sums.get(unit, (0.0, 0.0, 0.0))
            sums[unit] = part + weight, top + weight * stratum.top, bottom + weight * stratum.bottom
    totals = ((unit, *sums[unit]) for unit in units if unit in sums)
    return [_NearbyUnit(unit, part, top / part, low / part) for unit, part, top, low in totals]


def _similarity(log: Strata, seen: Sequence[_NearbyUnit]) -> Array:
    """For each stratum and each unit. Thick strata of one soil at one level match best."""
    top, bottom = np.array([stratum[:2] for stratum in log]).T[:, :, None]
    share, seen_top, seen_bottom = np.array([other[1:] for other in seen]).reshape(-1, 3).T
    soils = np.array([other.unit.soil for other in seen], dtype=str)
    is_same = np.array([[stratum.soil] for stratum in log]) == soils
    thickness = np.maximum(np.minimum(top - bottom, seen_top - seen_bottom), 0.0)
    shift = (np.abs(top - seen_top) + np.abs(bottom - seen_bottom)) / 2
    return is_same * share * thickness**0.5 / (1 + shift / LEVEL_SCALE)


def _matches(log: Strata, seen: Sequence[_NearbyUnit]) -> dict[int, _Unit]:
    """The pairs, in order, with the greatest total likeness: a weighted common subsequence."""
    best = np.zeros((len(log) + 1, len(seen) + 1))
    for i, similarity in enumerate(_similarity(log, seen)):
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, :-1] + similarity, best[i, 1:]))
    matches, i, j = {}, len(log), len(seen)
    while i and j:
        if best[i, j] - best[i - 1, j] < 1e-9:
            i -= 1
        elif best[i, j] - best[i, j - 1] < 1e-9:
            j -= 1
        else:
            i, j = i - 1, j - 1
            matches[i] = seen[j].unit
    return matches


def _fit(log: Strata, units: list[_Unit], seen: Sequence[_NearbyUnit]) -> _Fit:
    """Give each stratum a unit. One with no match goes by its level, and may add to `units`."""
    matches, middles = _matches(log, seen), {other.unit: other.middle for other in seen}
    fit, start = {}, 0
    for index, stratum in enumerate(log):
        unit = matches.get(index)
        if unit is None:
            below = next((matches[at] for at in range(index, len(log)) if at in matches), None)
            end = len(units) if below is None else units.index(below, start)
            middle = (stratum.top + stratum.bottom) / 2
            for at in range(start, end):
                if units[at] in middles and middles[units[at]] <= middle:
                    end = at
                    break
                start = at + 1 if units[at] in middles else start
            unit = next((free for free in units[start:end] if free.soil == stratum.soil), None)
            if unit is None:
                unit = _Unit(stratum.soil)
                units.insert(end, unit)
        fit[unit], start = stratum, units.index(unit, start) + 1
    return fit


def _levels(fit: _Fit, rank: Mapping[_Unit, int], seen: Sequence[_NearbyUnit]) -> Array:
    """One log's row of the stack."""
    ends = [*(rank[unit] for unit in fit), len(rank)][1:]
    levels, start = np.full(len(rank) + 1, next(iter(fit.values())).top), 0
    ranks = [rank[other.unit] for other in seen]
    for stratum, end in zip(fit.values(), ends):
        free = seen[bisect_left(ranks, start) : bisect_left(ranks, end)]
        for unit, bottom in _shared_out(stratum, free):
            start = rank[unit] + 1
            levels[start:] = bottom
    return levels


def _shared_out(stratum: Stratum, free: Iterable[_NearbyUnit]) -> Iterator[tuple[_Unit, float]]:
    """Part a stratum among the free units of its soil, giving the bottom of each.

    A lens that splits this soil in a log nearby then pinches out at its own level.
    """
    above, level = None, stratum.top
    lenses: list[_NearbyUnit] = []
    for other in free:
        if other.unit.soil != stratum.soil:
            lenses.append(other)
            continue
        if above is not None:
            cut = max(lenses, key=lambda lens: lens.share).middle if lenses else other.top
            level = min(max(cut, stratum.bottom), level)
            yield above, level
        above, lenses = other.unit, []
    if above is not None:
        yield above, stratum.bottom
