"""The load that is asked for along a fragility curve."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..i18n import tr
from ..mechanisms.mechanism import check_survived
from ..section import SIDES
from ..site.levels import RiverLevels

FLOOD, DRAWDOWN, EARTHQUAKE = LOADS = ("flood", "drawdown", "earthquake")
DATUMS = ("datum", "river", "crest", "toe")
MOST_VALUES, MOST_KH = 200, 2.0
"""The most points on a curve, and the largest seismic coefficient. Morido's choice."""


@dataclass(frozen=True)
class Loading:
    """The loads along a fragility curve. `load` is `flood`, `drawdown` or `earthquake`.

    `levels` are river levels in m, or seismic coefficients as fractions of g. `return_periods`
    (years) go with them one for one. `survived` is a level or coefficient that the embankment has
    withstood, or `standing`; a flood counts only if it lasted until seepage was steady.
    `drawdown_level` is the level after the fall. All
    river levels are heights above `measured_from`: the `datum`, or each
    section's `river`, `crest` or `toe`. What is left open comes from the section, or is assumed and
    listed in the curve's `assumptions`. `river_levels` gives each station its own elevations and
    return periods, in place of `levels`. Raises `InputError` if the values conflict.
    """

    load: str = FLOOD
    levels: tuple[float, ...] = ()
    return_periods: tuple[float, ...] = ()
    survived: float | str | None = None
    river_side: str | None = None
    drawdown_level: float | None = None
    measured_from: str = "datum"
    river_levels: RiverLevels | None = None

    def __post_init__(self) -> None:
        check_survived(self.survived)
        if problems := list(self._problems()):
            raise InputError(*problems)

    @property
    def survived_value(self) -> float | None:
        """The level or coefficient survived, if one is given."""
        return None if isinstance(self.survived, str) else self.survived

    def _problems(self) -> Iterator[str]:
        for name, value, choices in (
            ("LOAD", self.load, LOADS),
            ("RIVER_SIDE", self.river_side or SIDES[0], SIDES),
            ("MEASURED_FROM", self.measured_from, DATUMS),
        ):
            if value not in choices:
                yield tr("{0}: must be one of {1}, not {2!r}", name, ", ".join(choices), value)
        numbers = [("LEVELS", level) for level in self.levels]
        numbers += [
            ("SURVIVED", self.survived_value or 0),
            ("DRAWDOWN_LEVEL", self.drawdown_level or 0),
        ]
        for name, number in numbers:
            if not math.isfinite(number):
                yield tr("{0}: must be a number such as 2.5, not {1}", name, number)
            elif self.load == EARTHQUAKE and not 0 <= number <= MOST_KH:
                rule = tr("a seismic coefficient must be from 0 to {0:g}", MOST_KH)
                yield tr("{0}: {1}, not {2:g}", name, rule, number)
        if len(self.levels) > MOST_VALUES:
            yield tr("LEVELS: give at most {0}, not {1}", MOST_VALUES, len(self.levels))
        if self.drawdown_level is not None and self.load != DRAWDOWN:
            yield tr("DRAWDOWN_LEVEL: has no effect on this load; set LOAD to drawdown, or omit it")
        if self.load == EARTHQUAKE and (self.river_side or self.measured_from != "datum"):
            yield tr("RIVER_SIDE and MEASURED_FROM have no effect on an earthquake; leave them out")
        if self.river_levels:
            yield from (f"RIVER_LEVELS: {problem}" for problem in self._conflicts())
        elif self.return_periods:
            yield from (f"RETURN_PERIODS: {problem}" for problem in self._hazard_problems())

    def _conflicts(self) -> Iterator[str]:
        if self.levels or self.return_periods:
            yield tr("it takes the place of LEVELS and RETURN_PERIODS; give one or the other")
        if self.load == EARTHQUAKE:
            yield tr("it has no effect on an earthquake; leave it out")
        elif self.measured_from != "datum" and self.survived_value is self.drawdown_level is None:
            yield tr("its levels are elevations; leave MEASURED_FROM at datum")

    def _hazard_problems(self) -> Iterator[str]:
        levels, periods = self.levels, self.return_periods
        if len(levels) != len(periods) or len(levels) < 2:
            rule = tr("give one for each of two or more LEVELS")
            yield tr("{0}, not {1} for {2}", rule, len(periods), len(levels))
        elif not all(1 < period <= 1e9 for period in periods):
            yield tr("each must be over 1 year, and at most 10⁹; it is 1/(annual probability)")
        elif not (np.diff(sorted(zip(levels, periods)), axis=0) > 0).all():
            yield tr("a higher level must have a longer period; give them in the order of LEVELS")
        elif self.load == EARTHQUAKE and min(levels) == 0:
            yield tr("a seismic coefficient of 0 has no return period; leave it out of LEVELS")
