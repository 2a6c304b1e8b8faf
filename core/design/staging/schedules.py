"""Every way to reach a height in a few lifts, with a choice of rests between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from ...section import Array


@dataclass(frozen=True)
class Schedule:
    """After a `wait`, fill to each of `heights` (m) in turn, with `rests` between the lifts.

    Times are in days, or are time factors in `StabilityNumberModel`.

    >>> schedule = Schedule(heights=(2.0, 3.5, 4.5), rests=(60.0, 90.0))
    >>> schedule.lifts(), schedule.times
    ((2.0, 1.5, 1.0), (0.0, 60.0, 150.0))
    """

    heights: tuple[float, ...]
    rests: tuple[float, ...] = ()
    wait: float = 0.0

    def lifts(self, start: float = 0.0) -> tuple[float, ...]:
        """The thickness (m) of each lift, on a fill that is already `start` m high."""
        return tuple(np.diff([start, *self.heights]).round(6).tolist())

    def first(self, count: int) -> Schedule:
        """Its first `count` lifts."""
        return Schedule(self.heights[:count], self.rests[: count - 1], self.wait)

    @property
    def times(self) -> tuple[float, ...]:
        """When each lift is placed."""
        return tuple(np.cumsum([self.wait, *self.rests]).tolist())


@dataclass(frozen=True)
class Schedules:
    """Many schedules, as (schedules, stages) arrays.

    A schedule with fewer stages repeats its last, and `is_used` is false there.
    """

    heights: Array
    times: Array
    is_used: Array

    @classmethod
    def every(
        cls,
        heights: Sequence[float],
        rests: Sequence[float],
        most_stages: int,
        waits: Sequence[float] = (0.0,),
    ) -> Schedules:
        """All that stop at some of the rising `heights`, and end at the last."""
        parts = []
        for count in range(1, min(most_stages, len(heights)) + 1):
            pauses = combinations(heights[:-1], count - 1)
            stops = np.array([(*some, heights[-1]) for some in pauses])
            times = np.cumsum(list(product(waits, *[rests] * (count - 1))), axis=1)
            stage = np.minimum(np.arange(most_stages), count - 1)
            is_used = np.tile(np.arange(most_stages) < count, (len(stops) * len(times), 1))
            stops, times = np.repeat(stops, len(times), axis=0), np.tile(times, (len(stops), 1))
            parts.append((stops[:, stage], times[:, stage], is_used))
        return cls(*(np.vstack(arrays) for arrays in zip(*parts)))

    @classmethod
    def only(cls, schedule: Schedule) -> Schedules:
        """A set that holds one schedule."""
        heights = np.array([schedule.heights])
        return cls(heights, np.array([schedule.times]), np.ones(heights.shape, dtype=bool))

    def __len__(self) -> int:
        return len(self.heights)

    def __getitem__(self, row: int) -> Schedule:
        heights, times = (values[row, self.is_used[row]] for values in (self.heights, self.times))
        rests = np.diff(times).round(6)
        return Schedule(tuple(heights.tolist()), tuple(rests.tolist()), float(times[0]))

    def pick(self, rows: Array) -> Schedules:
        return Schedules(self.heights[rows], self.times[rows], self.is_used[rows])

    @property
    def rests(self) -> Array:
        return np.diff(self.times, append=self.times[:, -1:])


def count_schedules(heights: int, rests: int, most_stages: int) -> int:
    """How many schedules `Schedules.every` makes from so many heights and rests, for one wait."""
    return sum(math.comb(heights - 1, pauses) * rests**pauses for pauses in range(most_stages))


def stopping_heights(start: float, end: float, step: float) -> list[float]:
    """The heights (m) at which a lift may stop. The last lift is at least 0.4 of a step."""
    below = np.arange(start + step, end - 0.4 * step, step)
    return [*below.round(6).tolist(), end]
