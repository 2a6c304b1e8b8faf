"""The design of each station of a line. One that cannot be designed says why."""

from __future__ import annotations

from dataclasses import dataclass

from ...failures import FAILURES, cause_of
from ...probability.length import SLIDE_LENGTH
from ...section import OK, StationSection
from ..measures.assessment import Design
from ..measures.constraints import Constraints
from ..measures.prices import Prices
from .optimum import Optimum, optimise

LIMITS_NOT_MET = "limits_not_met"


@dataclass(frozen=True)
class DesignCriteria:
    """A station, with the prices and limits that hold there."""

    cut: StationSection
    prices: Prices
    limits: Constraints

    @property
    def length(self) -> float:
        """The length that it stands for; one slide's, for a station on its own."""
        return self.cut.place.end - self.cut.place.start or SLIDE_LENGTH


@dataclass(frozen=True)
class Designed:
    brief: DesignCriteria
    optimum: Optimum | None
    status: str = OK
    message: str = ""

    @property
    def design(self) -> Design | None:
        return self.optimum.best if self.optimum and self.status == OK else None


def design_station(brief: DesignCriteria) -> Designed:
    """Never raises."""
    cut = brief.cut
    if cut.section is None or cut.status != OK:
        return Designed(brief, None, cut.status, cut.message)
    try:
        optimum = optimise(cut.section, brief.prices, brief.limits)
    except FAILURES as error:
        return Designed(brief, None, *cause_of(error))
    if optimum.meets_limits:
        return Designed(brief, optimum, OK, "; ".join(optimum.notes))
    nearest = optimum.best
    message = (
        f"no design that was found meets the limits; the nearest ({nearest.measures}) has "
        f"F = {nearest.fs:.2f} and P_F = {nearest.pf:.2g}; allow more land or measures, or ease "
        "the limits"
    )
    return Designed(brief, optimum, LIMITS_NOT_MET, message)
