"""Some measures at one station, analysed on the real modified section and priced."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...errors import NoResultError
from ...failures import NOTHING_TO_SLIDE
from ...section import SIDES, Section
from .constraints import Constraints
from .embankment import Embankment
from .prices import Prices
from .rating import Rating, rate
from .works import Measures


@dataclass(frozen=True)
class Design:
    """Costs are per metre of embankment, for both sides. `fs` and `pf` are the worse side's."""

    measures: Measures
    section: Section = field(repr=False)
    sides: Mapping[str, Rating]
    survey_cost: float
    works_cost: float
    risk_cost: float

    @property
    def total_cost(self) -> float:
        """C_T = C_E + C_C + P_F·C_F (Nagao, Matsuo and Kuroda 1972)."""
        return self.survey_cost + self.works_cost + self.risk_cost

    @property
    def fs(self) -> float:
        return min(side.fs for side in self.sides.values())

    @property
    def pf(self) -> float:
        return max(side.pf for side in self.sides.values())

    def shortfall(self, limits: Constraints) -> float:
        return float(sum(limits.shortfall(side.beta, side.fs) for side in self.sides.values()))


class Assessor:
    """Analyses measures at one station, and no side twice for the same ones.

    Unless they are given, `sides` are those that have a result as they stand, and `notes` tell of
    any other.
    """

    def __init__(self, section: Section, prices: Prices, sides: tuple[str, ...] = ()) -> None:
        self.embankment, self.prices = Embankment(section), prices
        self._ratings: dict[tuple[Measures, str], Rating] = {}
        failures = {} if sides else self._failures()
        telling = {
            side: error for side, error in failures.items() if error.status not in NOTHING_TO_SLIDE
        }
        self.sides = sides or tuple(side for side in SIDES if side not in failures)
        if not self.sides:
            raise next(iter((telling or failures).values()))
        self.notes = tuple(f"the {side} side is left out: {why}" for side, why in telling.items())

    def _failures(self) -> dict[str, NoResultError]:
        failures = {}
        for side in SIDES:
            try:
                self.rating(Measures(), side)
            except NoResultError as failure:
                failures[side] = failure
        return failures

    def rating(self, measures: Measures, side: str) -> Rating:
        if (measures, side) not in self._ratings:
            is_untreated = measures == Measures()
            section = (
                self.embankment.section if is_untreated else self.embankment.modified(measures)
            )
            self._ratings[measures, side] = rate(section, side)
        return self._ratings[measures, side]

    def design(self, measures: Measures) -> Design:
        sides = {side: self.rating(measures, side) for side in self.sides}
        works = {
            side: float(self.embankment.cost(side, np.array([measures.on(side)]), self.prices)[0])
            for side in SIDES
        }
        return Design(
            measures,
            self.embankment.modified(measures),
            sides,
            self.prices.survey(measures.tests),
            sum(works.values()),
            sum(float(self.prices.risk(sides[side].beta, works[side])) for side in sides),
        )


def assess(section: Section, measures: Measures, prices: Prices | None = None) -> Design:
    """F, P_F and the costs of measures of the caller's own choice."""
    return Assessor(section, prices or Prices()).design(measures)
