"""What one station stands to gain from knowing more: a preposterior analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ...failures import FAILURES, cause_of
from ...section import OK, Array, Section
from ..measures.embankment import Embankment
from ..measures.prices import Prices
from ..optimiser.curves import ParetoFront
from ..optimiser.optimum import Optimiser
from ..optimiser.stations import DesignCriteria
from .borehole import Link, Reading, links_of, readings_at

SHARES = np.linspace(0, 0.98, 25) ** 2
"""Shares of the variance of a side's margin that boreholes may explain."""
RESULTS = np.linspace(-6, 6, 161)[:, None]
LEVERAGE = 30.0
"""Works count if they cost under this many times the risk, since bad news may justify them."""


@dataclass(frozen=True)
class ValueOfInformation:
    """One side. `values` holds the expected saving over its length for each of `SHARES`."""

    values: Array
    links: Mapping[str, Link]


@dataclass(frozen=True)
class BoreholeCandidate:
    """A station as a place for a borehole at `offset`, and as ground that one would inform.

    `holes` are the distances (ahead, aside) of the boreholes that exist near it, in m.
    """

    brief: DesignCriteria
    status: str = OK
    message: str = ""
    offset: float | None = None
    pf: float | None = None
    total_cost: float | None = None
    readings: tuple[tuple[str, Reading], ...] = ()
    stakes: tuple[ValueOfInformation, ...] = ()
    holes: tuple[tuple[str, float, float], ...] = ()


def prospect_at(brief: DesignCriteria) -> BoreholeCandidate:
    """Never raises."""
    if brief.cut.section is None or brief.cut.status != OK:
        return BoreholeCandidate(brief, brief.cut.status, brief.cut.message)
    try:
        return _prospect(brief, brief.cut.section)
    except FAILURES as error:
        return BoreholeCandidate(brief, *cause_of(error))


def _prospect(brief: DesignCriteria, section: Section) -> BoreholeCandidate:
    optimiser = Optimiser(section, brief.prices, brief.limits)
    design, before = optimiser.with_works(LEVERAGE), optimiser.untreated
    offset = _offset(section, {side: rating.pf for side, rating in before.sides.items()})
    stakes = tuple(
        ValueOfInformation(
            brief.length * worth(optimiser.ladder(side), brief.prices),
            links_of(design.section, rating, offset),
        )
        for side, rating in design.sides.items()
    )
    readings = tuple(readings_at(section, offset).items())
    return BoreholeCandidate(
        brief, OK, "", offset, before.pf, design.total_cost, readings, stakes, _holes(section)
    )


def worth(ladder: ParetoFront, prices: Prices) -> Array:
    """The expected saving per metre from choosing the works after a survey, for each of `SHARES`.

    A result ξ that explains a share ρ² of the margin's variance turns β into (β + ρ·ξ)/√(1 − ρ²).
    Its average P_F is the same as before, so a survey saves only by changing the choice.
    """
    cost, beta = ladder.cost, ladder.beta
    chosen, chances = (cost + prices.risk(beta, cost)).argmin(), softmax(-(RESULTS[:, 0] ** 2) / 2)
    savings = []
    for share in SHARES:
        totals = cost + prices.risk((beta + share**0.5 * RESULTS) / (1 - share) ** 0.5, cost)
        savings.append(chances @ (totals[:, chosen] - totals.min(axis=1)))
    return np.array(savings)


def _offset(section: Section, pfs: Mapping[str, float]) -> float:
    """Halfway down the slope that is at risk; between the two, if both are."""
    banks = [Embankment(section).banks[side] for side in pfs]
    middles = [bank.sign * (bank.shoulder + bank.toe) / 2 for bank in banks]
    return round(float(np.average(middles, weights=np.array(list(pfs.values())) + 1e-300)), 1)


def _holes(section: Section) -> tuple[tuple[str, float, float], ...]:
    """From the logs, and from any tests. One between the toes counts as on the line."""
    banks = Embankment(section).banks
    left, right = -banks["left"].toe, banks["right"].toe
    logs = section.station.logs if section.station else ()
    places = {(round(log.x, 1), round(log.y, 1)): log.hole for log in logs}
    if not places:
        tests = (test for variable in section.variables.values() for test in variable.tests)
        places = {(round(x, 1), round(y, 1)): "" for x, y, _, _ in tests}
    return tuple((name, y, x - min(max(x, left), right)) for (x, y), name in places.items())
