"""River levels against chainage, for each line and return period."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ...errors import InputError, NoResultError
from ...i18n import tr
from ...section import Place
from ..outline import Outline
from ..stations import Axis
from .source import NO_RIVER_LEVEL, Level

FAR_BEYOND, NOTABLE_FALL = 500.0, 0.1
"""A level that is held beyond the last point gets a warning after this distance (m), or once the
river's gradient would have changed it by this much (m). Morido's choice.
"""

FAR_ASIDE = 1000.0
"""Points this far (m) to one side of a line may belong to another river. Morido's choice."""


@dataclass(frozen=True)
class Profile:
    """One flood's `levels` (m) at rising `chainages`, measured `offsets` (m) from the line."""

    return_period: float | None
    chainages: tuple[float, ...]
    levels: tuple[float, ...]
    offsets: tuple[float, ...]

    def at(self, chainage: float) -> Level:
        """Linear between the points, and constant beyond the first and the last."""
        elevation = round(float(np.interp(chainage, self.chainages, self.levels)), 4)
        note, warnings = tr("The river level is interpolated from RIVER_LEVELS."), []
        end = float(np.clip(chainage, self.chainages[0], self.chainages[-1]))
        if (beyond := abs(chainage - end)) >= 1:
            held = tr("RIVER_LEVELS ends {0:.0f} m away, and its level at that end is used.")
            note = held.format(beyond)
            if beyond > FAR_BEYOND or beyond * self._end_gradient(chainage < end) > NOTABLE_FALL:
                warnings.append(
                    tr(
                        "the station lies far beyond the end of RIVER_LEVELS, whose last level is "
                        "too low upstream and too high downstream: add a level further along"
                    )
                )
        if np.interp(chainage, self.chainages, self.offsets) > FAR_ASIDE:
            aside = tr(
                "the points of RIVER_LEVELS lie over {0:g} m from the line: check their CRS, and "
                "that they belong to this river"
            )
            warnings.append(aside.format(FAR_ASIDE))
        return Level(elevation, self.return_period, (note,), tuple(warnings))

    def _end_gradient(self, is_first: bool) -> float:
        pair = slice(2) if is_first else slice(-2, None)
        return float(np.ptp(self.levels[pair]) / (np.ptp(self.chainages[pair]) or 1))


@dataclass(frozen=True)
class RiverLevels:
    """The `profiles` of each part of each line by its name, from the shortest return period up.

    The `warnings` concern the whole table, and are among the assumptions of every section.
    """

    profiles: dict[str, dict[int, tuple[Profile, ...]]]
    warnings: tuple[str, ...] = ()
    parameter: ClassVar[str] = "RIVER_LEVELS"

    @property
    def return_periods(self) -> list[float]:
        """All that any line has, from the shortest up."""
        parts = (part for line in self.profiles.values() for part in line.values())
        return sorted({each.return_period for part in parts for each in part if each.return_period})

    def serves(self, alignment: str) -> bool:
        return any(self.profiles.get(alignment, {}).values())

    def levels_at(self, place: Place) -> tuple[Level, ...]:
        """A station's level for each return period. Raises `NoResultError` if it has none."""
        profiles = self.profiles.get(place.alignment, {}).get(place.part)
        if not profiles:
            message = tr("RIVER_LEVELS has no level for the line {0}.", place.alignment)
            raise NoResultError(NO_RIVER_LEVEL, message)
        return tuple(profile.at(place.chainage) for profile in profiles)

    def level_at(self, axis: Axis, outline: Outline, side: str) -> Level:
        """A section holds one river, which is that of the longest return period."""
        level = self.levels_at(axis.place)[-1]
        notes = [*level.assumptions, *self.warnings]
        if period := level.return_period:
            notes.append(tr("The river level has a return period of {0:g} years.", period))
        return replace(level, assumptions=tuple(notes))

    def only(self, return_period: float) -> RiverLevels:
        """The levels of one return period. Raises `InputError` if there are none."""
        if return_period not in self.return_periods:
            known = ", ".join(f"{each:g}" for each in self.return_periods) or tr("none")
            fault = tr(
                "RETURN_PERIOD: RIVER_LEVELS has no levels for {0:g} years (it has {1}); choose "
                "one that it has, or leave this unset"
            )
            raise InputError(fault.format(return_period, known))
        return RiverLevels(
            {
                name: {
                    part: tuple(each for each in profiles if each.return_period == return_period)
                    for part, profiles in line.items()
                }
                for name, line in self.profiles.items()
            },
            self.warnings,
        )
