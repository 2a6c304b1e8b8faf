"""The river's level at one station, and what gives it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, Protocol

from ...i18n import tr
from ...section import Section
from ..outline import Outline
from ..stations import Axis

NO_RIVER_LEVEL = "no_river_level"


@dataclass(frozen=True)
class Level:
    """A river's `elevation` (m) at a station, with its `return_period` (years) if that is known.

    The `assumptions` say how it was found. The `warnings` hold no figures of the station, so that a
    log can count the stations that share one.
    """

    elevation: float
    return_period: float | None = None
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class LevelSource(Protocol):
    """Gives each station its own river level. `parameter` is its name in messages."""

    parameter: ClassVar[str]

    def serves(self, alignment: str) -> bool:
        """Whether it has levels for the line of this name."""

    def level_at(self, axis: Axis, outline: Outline, side: str) -> Level:
        """The level of a river on this `side`. Raises `NoResultError` where there is none."""


def slope_warnings(section: Section, side: str, level: float) -> tuple[str, ...]:
    """A warning if a river at `level` (m) on this `side` stays below the toe."""
    ground, toe = section.ground, section.slope(side).toe
    if toe is None:
        toe = ground.x[0 if side == "left" else -1]
    if level >= ground.at(toe):
        return ()
    warning = tr(
        "the river level is below the toe on the river's side, so it reaches no slope: check that "
        "it is a level on the terrain's datum, and not a depth"
    )
    return (warning,)
