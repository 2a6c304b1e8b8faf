"""The design of each station of a line, or the reason why it has none."""

from __future__ import annotations

from dataclasses import dataclass

from ...failures import FAILURES, cause_of
from ...i18n import tr
from ...probability.length import SLIDE_LENGTH
from ...section import OK, StationSection
from ..measures.assessment import Design
from ..measures.constraints import Constraints
from ..measures.prices import Prices
from .optimum import Optimum, optimise

LIMITS_NOT_MET = "limits_not_met"


@dataclass(frozen=True)
class DesignCriteria:
    """A station, with the prices and limits that hold there, and the load that it `survived`."""

    cut: StationSection
    prices: Prices
    limits: Constraints
    survived: float | str | None = None

    @property
    def length(self) -> float:
        """The length (m) that the station stands for; that of one slide if it is alone."""
        return self.cut.place.end - self.cut.place.start or SLIDE_LENGTH


@dataclass(frozen=True)
class StationDesign:
    """A station's optimum, or the `status` and `message` that say why it has no design."""

    criteria: DesignCriteria
    optimum: Optimum | None
    status: str = OK
    message: str = ""

    @property
    def design(self) -> Design | None:
        return self.optimum.best if self.optimum and self.status == OK else None


def design_station(criteria: DesignCriteria) -> StationDesign:
    """Optimise one station. A failure is returned as a status, and is never raised."""
    cut = criteria.cut
    if cut.section is None or cut.status != OK:
        return StationDesign(criteria, None, cut.status, cut.message)
    try:
        optimum = optimise(cut.section, criteria.prices, criteria.limits, criteria.survived)
    except FAILURES as error:
        return StationDesign(criteria, None, *cause_of(error))
    if optimum.meets_limits:
        return StationDesign(criteria, optimum, OK, "; ".join(optimum.notes))
    message = tr(
        "no design was found that meets the limits; the nearest ({0.measures}) has F = {0.fs:.2f} "
        "and P_F = {0.pf:.2g}; allow more land or measures, or ease the limits",
        optimum.best,
    )
    return StationDesign(criteria, optimum, LIMITS_NOT_MET, message)
