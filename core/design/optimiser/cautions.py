"""What an engineer should know of a design, and its cost does not show."""

from __future__ import annotations

from collections.abc import Iterator
from math import hypot

from ..measures.assessment import Design
from ..measures.embankment import Embankment

LIKELY = 0.1
DITCH = 0.3
"""A hollow this deep (m) counts as a ditch."""


def cautions(design: Design, untreated: Design) -> Iterator[str]:
    if design.fs < 1 or design.pf > LIKELY:
        yield "the cheapest design may well slide; check the cost of a slide, or cap P_F"
    if design.measures.tests:
        yield "P_F holds only if the tests confirm the mean strength"
    embankment, river = Embankment(untreated.section), untreated.section.river
    for side, rating in design.sides.items():
        land = embankment.land(side, design.measures)
        if land and embankment.banks[side].deepest_hollow(land) >= DITCH:
            yield f"{side}: the new fill reaches into a ditch, and moving that is not priced"
        if land and river and river.side == side:
            yield f"{side}: the new fill narrows the river's floodway"
        yield from (f"{side}: {warning}" for warning in rating.warnings)


def doubts(design: Design, untreated: Design) -> Iterator[str]:
    """For a design that was chosen for its cost alone."""
    if 0 < untreated.total_cost - design.total_cost < hypot(_noise(design), _noise(untreated)):
        yield "the saving is within the sampling error of P_F, so doing nothing is as good"


def _noise(design: Design) -> float:
    """The standard error of the risk."""
    return design.risk_cost * max(design.sides.values(), key=lambda side: side.pf).error
