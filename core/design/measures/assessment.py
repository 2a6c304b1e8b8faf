"""The analysis and the costs of given measures at one station."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtr

from ...choices import SIDE_NAMES
from ...errors import NoResultError
from ...failures import NOTHING_TO_SLIDE
from ...i18n import tr
from ...mechanisms.mechanism import Settings, check_survived
from ...mechanisms.results import SLIDING
from ...reliability.any_surface import SURVIVAL_UNLIKELY
from ...screening.survival import contradiction
from ...section import SIDES, Section
from .constraints import Constraints
from .embankment import Embankment
from .floods import Betas, Floods
from .loads import Estimate, LifeOfFloods, OwnRiver
from .prices import Prices
from .rating import Rating
from .works import Measures, Works

NEGLIGIBLE = 1e-9
"""A side may be left out if its P_F of piping is less than this. Morido's choice."""


@dataclass(frozen=True)
class Design:
    """Measures at one station, with the modified `section`, its analysis and its costs.

    Costs are per metre of embankment, for both sides together. Each F and P_F is that of the worse
    side. `fs` and `pf` are of sliding. Only those named annual are per year; the others are for the
    loads and water in the section. The risk is that of sliding and piping together.
    """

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

    @property
    def pf_piping(self) -> float | None:
        """`None` where there can be no piping."""
        return max((side.piping.pf for side in self.sides.values() if side.piping), default=None)

    @property
    def pf_total(self) -> float:
        """Of sliding or piping."""
        return max(side.pf_total for side in self.sides.values())

    @property
    def annual_pf_total(self) -> float | None:
        """Of sliding or piping in a year; `None` unless it is designed for `Floods`."""
        return self.limited_pf if any(side.life for side in self.sides.values()) else None

    @property
    def limited_pf(self) -> float:
        """The P_F that a limit applies to: `annual_pf_total`, or with none `pf_total`."""
        return float(max(ndtr(-side.betas.limited) for side in self.sides.values()))

    def shortfall(self, limits: Constraints) -> float:
        """How far the two sides are from meeting the limits; 0 if they meet them."""
        return float(sum(limits.shortfall(it.betas.limited, it.fs) for it in self.sides.values()))


class Assessor:
    """Analyses measures at one station, and keeps each result so that none is repeated.

    By default `sides` are those that have a result before any measure, and `notes` say why any
    other side is left out. It is the bank without its works that has `survived`.
    """

    def __init__(
        self,
        section: Section,
        prices: Prices,
        sides: tuple[str, ...] = (),
        survived: float | str | None = None,
        floods: Floods | None = None,
    ) -> None:
        check_survived(survived)
        self._survived = survived
        self.embankment, self.prices = Embankment(section), prices
        given = self.embankment, survived
        self._loads = OwnRiver(*given) if floods is None else LifeOfFloods(*given, floods)
        self._estimates: dict[tuple[str, Works], Estimate] = {}
        self._ratings: dict[tuple[Measures, str], Rating] = {}
        failures = {} if sides else self._failures()
        left_out = {side: e for side, e in failures.items() if e.status not in NOTHING_TO_SLIDE}
        self.sides = sides or tuple(side for side in SIDES if side not in failures)
        if not self.sides:
            raise next(iter((left_out or failures).values()))
        self.notes = tuple(tr("the {0} side is left out: {1}", s, e) for s, e in left_out.items())

    def _failures(self) -> dict[str, NoResultError]:
        failures = {}
        for side in SIDES:
            try:
                self.rating(Measures(), side)
            except NoResultError as failure:
                if failure.status == SURVIVAL_UNLIKELY or self._may_pipe(side):
                    raise  # A design for the other side alone would hide the weaker one.
                failures[side] = failure
        return failures

    @property
    def may_lay_sheet(self) -> bool:
        """A section with no station that is said to have survived a load is built already."""
        stands = self._survived is not None and self.embankment.section.station is None
        return not stands and self.embankment.geosynthetic is not None

    def _may_pipe(self, side: str) -> bool:
        betas = self.piping(side, Works())
        return betas is not None and ndtr(-betas.limited) > NEGLIGIBLE

    def rating(self, measures: Measures, side: str) -> Rating:
        """The full analysis of one side with these measures."""
        if (measures, side) not in self._ratings:
            section = self.embankment.modified(measures)
            self._ratings[measures, side] = self._loads.rating(section, side)
        return self._ratings[measures, side]

    def estimate(self, side: str, works: Works) -> Estimate:
        """An approximate analysis of sliding, with works on that side alone."""
        if (side, works) not in self._estimates:
            section = self.embankment.modified(Measures().having(side, works))
            self._estimates[side, works] = self._loads.estimate(section, side)
        return self._estimates[side, works]

    def piping(self, side: str, works: Works) -> Betas | None:
        """The check of piping alone, with works on that side alone."""
        return self._loads.piping(self.embankment.modified(Measures().having(side, works)), side)

    def contradictions(self) -> Iterator[str]:
        """A warning for each side whose standing contradicts the soils, unless that is used."""
        for side in self.sides if self._survived is None else ():
            before, section = self.rating(Measures(), side), self.embankment.section
            found = {"fs": before.fs, "pf": before.pf}
            if doubt := contradiction(SLIDING, section, side, Settings(), found):
                yield f"{SIDE_NAMES[side]}: {doubt}"

    def design(self, measures: Measures) -> Design:
        """Analyse and price these measures."""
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
            sum(float(self.prices.risk(sides[side].betas.priced, works[side])) for side in sides),
        )


def survival_notes(design: Design) -> list[str]:
    """What its P_F takes the bank to have survived, in words."""
    return list(filter(None, dict.fromkeys(side.survival for side in design.sides.values())))


def assess(
    section: Section,
    measures: Measures,
    prices: Prices | None = None,
    survived: float | str | None = None,
    floods: Floods | None = None,
) -> Design:
    """Analyse and price measures of your own choice on a section.

    Returns a `Design` with F, P_F and the costs per metre, at the example `Prices` unless others
    are given. No limit is checked. Raises `NoResultError` if neither side has a P_F, if the new
    fill never meets the ground, or if a geosynthetic has no planned fill to lie under. `survived`
    and `floods` are as in `optimise`.
    """
    return Assessor(section, prices or Prices(), survived=survived, floods=floods).design(measures)
