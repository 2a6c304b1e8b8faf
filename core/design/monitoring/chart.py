"""Matsuo and Kawamura's (1977) chart of settlement d against δ/d, where δ is the toe's movement."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...i18n import tr
from ...section import Array
from .readings import Record

ALERTS = ("failure", "warning", "watch", "ok", "unknown")
FAILURE, WARNING, WATCH, CALM, UNKNOWN = ALERTS
WARNING_SHARE = 0.6
"""The default share of the failure line's settlement at which to warn. Morido's choice."""
LEAST_SETTLEMENT = 0.02
"""Below this settlement (m), δ/d is mostly survey error. Morido's choice."""
RECENT = 3
"""The number of readings over which a rise of δ/d is measured. Morido's choice."""
WATCHED_SHARE, WATCHED_TURN = 0.25, 0.03
"""Beyond this share of the failure line, this rise of δ/d gives `watch`. Morido's choice."""
SPREADING_RATIO, SPREADING_MOVEMENT = 0.6, 0.05
"""This δ/d, with at least this δ (m), gives `watch`. Morido's choice."""
FAST_MOVEMENT = 0.02
"""A toe that moves this fast (m a day) gives `warning`. Morido's choice."""


def failure_settlement(ratio: Any) -> Array:
    """The settlement d (m) at which fills have failed, for a `ratio` x = δ/d or an array of them.

    The line is d = 5.93·exp(1.28x² − 3.41x) (Matsuo and Kawamura 1977), kept level beyond its
    minimum. It is empirical, so a point below it is no proof of safety.

    >>> round(float(failure_settlement(0.5)), 2)
    1.48
    """
    x = np.clip(ratio, 0, 3.41 / (2 * 1.28))
    return 5.93 * np.exp(1.28 * x**2 - 3.41 * x)


@dataclass(frozen=True, eq=False)
class Path:
    """An instrument's path on the chart: the days on which δ was read, with δ and d in m."""

    days: Array
    lateral: Array
    settlement: Array

    @classmethod
    def of(cls, record: Record) -> Path:
        """The path of a record, with d interpolated to the days on which δ was read."""
        days, lateral = record.series(record.lateral)
        settled = record.series(record.settlement)
        if not settled[0].size:
            return cls(days[:0], days[:0], days[:0])
        return cls(days, np.abs(lateral), np.abs(np.interp(days, *settled)))

    @property
    def ratio(self) -> Array:
        return self.lateral / np.maximum(self.settlement, LEAST_SETTLEMENT)

    @property
    def share(self) -> Array:
        """d over that of the failure line at the same δ/d."""
        return self.settlement / failure_settlement(self.ratio)

    def alert(self, warning_share: float = WARNING_SHARE) -> tuple[str, str]:
        """One of `ALERTS`, and the reason."""
        if not self.days.size:
            return UNKNOWN, tr("assessing stability needs both lateral and settlement readings")
        share, ratio, earlier = self.share, self.ratio, max(self.days.size - 1 - RECENT, 0)
        speed = self._speed()
        if share[-1] >= 1:
            return FAILURE, tr("the failure line has been passed; stop filling, and remove fill")
        if share.max() >= 1:
            return WARNING, tr("the failure line was passed earlier; inspect before filling again")
        if share[-1] >= warning_share:
            return WARNING, tr("settlement is {0:.0%} of that at failure; stop filling", share[-1])
        if speed >= FAST_MOVEMENT:
            return WARNING, tr("the toe is moving {0:.0f} mm a day; stop filling", 1000 * speed)
        if share[-1] >= WATCHED_SHARE and ratio[-1] - ratio[earlier] >= WATCHED_TURN:
            return WATCH, tr("δ/d is rising towards the failure line; take readings more often")
        if ratio[-1] >= SPREADING_RATIO and self.lateral[-1] >= SPREADING_MOVEMENT:
            return WATCH, tr("δ/d is {0:.2f}: the ground is spreading; read more often", ratio[-1])
        return CALM, ""

    def _speed(self) -> float:
        """Over at least a day, so that the noise of a logger does not count."""
        before = np.flatnonzero(self.days <= self.days[-1] - 0.99)
        if not before.size:
            return 0.0
        moved = self.lateral[-1] - self.lateral[before[-1]]
        return float(moved / (self.days[-1] - self.days[before[-1]]))
