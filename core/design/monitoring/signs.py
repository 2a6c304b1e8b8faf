"""What one series of movements shows: its noise, an acceleration, or a gauge that was reset."""

from __future__ import annotations

import numpy as np

from ...section import Array

INTERVALS = (1, 2, 4, 7, 14, 30)
"""The intervals (days) over which rates are compared, besides that of the readings, since a
logger's readings are too close to show a trend. Morido's choice."""
LEAST_ACCELERATION, ACCELERATION_RATIO = 0.04, 1.5
"""To accelerate, the last interval must exceed the first by this (m) and this ratio. Tuned."""
LEAST_STEP_BACK, STEP_BACK_SHARE = 0.05, 0.1
"""A step back of this size (m) and this share of the movement suggests a reset. Tuned."""
DEVIATIONS = 6.0
"""Either sign must also exceed this many standard deviations of the noise. Tuned."""


def is_accelerating(days: Array, moved: Array) -> bool:
    """Whether each of the last three intervals has moved it more than the one before."""
    if days.size < 4:
        return False
    usual = (days[-1] - days[-4]) / 3
    least = max(LEAST_ACCELERATION, _beyond_noise(days[:-3], moved[:-3]))
    for interval in (usual, *(each for each in INTERVALS if usual < each <= np.ptp(days) / 3)):
        ends = days[-1] - interval * np.arange(3, -1, -1)
        first, second, third = np.diff(np.interp(ends, days, np.abs(moved))).clip(min=0)
        if first < second < third >= max(ACCELERATION_RATIO * first, first + least):
            return True
    return False


def step_back(days: Array, moved: Array) -> tuple[float, float] | None:
    """The day and size of the greatest step towards zero that is more than noise or rebound."""
    size = np.abs(moved)
    least = np.maximum(STEP_BACK_SHARE * size[:-1], LEAST_STEP_BACK)
    steps = -np.diff(size)
    steps[steps < np.maximum(least, _beyond_noise(days, moved))] = 0
    return (float(days[1 + steps.argmax()]), float(steps.max())) if steps.any() else None


def sags(days: Array, moved: Array, reach: int = 1) -> Array:
    """How much less each reading is than the chord between those `reach` before and after it."""
    before, here, after = slice(-2 * reach), slice(reach, -reach), slice(2 * reach, None)
    share = (days[here] - days[before]) / np.maximum(days[after] - days[before], 1e-9)
    chord = moved[before] + share * (moved[after] - moved[before])
    return (chord - moved[here]) / np.sqrt(1 + share**2 + (1 - share) ** 2)


def noise_of(days: Array, moved: Array) -> float:
    """The standard deviation of a reading about the trend, as 1.48 times the median deviation."""
    return 1.48 * float(np.median(np.abs(sags(days, moved))))


def _beyond_noise(days: Array, moved: Array) -> float:
    """0 where the readings are too few to tell noise from what is sought."""
    return DEVIATIONS * noise_of(days, moved) if days.size >= 9 else 0.0
