"""Designs, reaches and borehole sites as the rows of their layers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from ..probability.length import SLIDE_LENGTH
from ..section import SIDES, Interval, Place, section_to_json
from ..tables.cells import as_json
from .measures.assessment import Design
from .measures.embankment import Embankment
from .measures.piles import ASSUMED as PILES_ASSUMED
from .measures.works import Measures
from .optimiser.reaches import DesignReach
from .optimiser.stations import DesignCriteria, Designed
from .survey.sites import Site

Row = dict[str, Any]


def design_row(station: Designed) -> Row:
    row = {**_brief(station.brief), "status": station.status, "message": station.message}
    if (optimum := station.optimum) is None:
        return row
    before, design = optimum.untreated, station.design
    row.update(untreated_fs=before.fs, untreated_pf=before.pf, untreated_cost=before.total_cost)
    row["curves"] = as_json([asdict(curve) for curve in optimum.curves])
    if design:
        row.update(_design(design), saving=before.total_cost - design.total_cost)
        row["assumptions"] = "; ".join(_assumptions(design))
    if design and (second := optimum.runner_up):
        row.update(runner_up=second.measures.name, runner_up_works=str(second.measures))
        row.update(runner_up_pf=second.pf, runner_up_cost=second.total_cost)
    return row


def footprint_rows(brief: DesignCriteria, design: Design) -> Iterator[tuple[Row, Interval]]:
    """Each with the offsets between which it lies."""
    if brief.cut.section is None:
        return
    measures, embankment = design.measures, Embankment(brief.cut.section)
    for side in SIDES:
        for use, (start, end) in embankment.footprints(side, measures).items():
            row = {**_place(brief.cut.place), "side": side, "use": use, "measure": measures.name}
            row.update(works=str(measures.on(side)), width=end - start)
            yield {**row, "area": (end - start) * brief.length}, (start, end)


def reach_rows(reaches: Iterable[DesignReach]) -> Iterator[tuple[Row, DesignReach]]:
    """From the greatest benefit down."""
    spent = removed = 0.0
    for rank, reach in enumerate(sorted(reaches, key=lambda reach: -reach.benefit), 1):
        first, last = reach.ends
        spent, removed = spent + reach.cost, removed + reach.risk_removed
        row = {**_place(first), **_measures(reach.measures), "to_chainage": last.end, "rank": rank}
        row.update(cost=reach.cost, risk_removed=reach.risk_removed, benefit=reach.benefit)
        row.update(cumulative_cost=spent, cumulative_risk_removed=removed, status=reach.status)
        row.update(
            fs=min(each.fs for each in reach.designs), land=reach.land, message=reach.message
        )
        yield {**row, "worst_pf": max(each.pf for each in reach.designs)}, reach


def site_row(site: Site) -> Row:
    prospect = site.prospect
    station = prospect.brief.cut.section and prospect.brief.cut.section.station
    return {
        **_brief(prospect.brief),
        **{name: getattr(site, name) for name in ("value", "net_value", "rank", "added_value")},
        **{name: getattr(prospect, name) for name in ("status", "message", "pf", "total_cost")},
        "offset": prospect.offset,
        "driver": site.driver,
        "price": prospect.brief.prices.borehole,
        "borehole_distance": station and station.borehole_distance,
    }


def _place(place: Place) -> Row:
    return {**vars(place), "from_chainage": place.start, "to_chainage": place.end}


def _brief(brief: DesignCriteria) -> Row:
    return {**_place(brief.cut.place), "prices": as_json(asdict(brief.prices))}


def _measures(measures: Measures) -> Row:
    row: Row = {"measure": measures.name, "works": str(measures), "tests": measures.tests}
    for side in SIDES:
        sizes = measures.on(side)._asdict()
        row.update({f"{side}_{name}": size or None for name, size in sizes.items()})
    return row


def _design(design: Design) -> Row:
    row = {**_measures(design.measures), "section": section_to_json(design.section)}
    for name in ("fs", "pf", "total_cost", "survey_cost", "works_cost", "risk_cost"):
        row[name] = getattr(design, name)
    for side, rating in design.sides.items():
        row.update({f"{side}_fs": rating.fs, f"{side}_pf": rating.pf})
    return row


def _assumptions(design: Design) -> Iterator[str]:
    yield f"a slide's cost is spread over {SLIDE_LENGTH:g} m"
    kinds = set(design.measures.kinds)
    if kinds & {"slope", "berm"}:
        yield f"new earthworks are of {Embankment(design.section).fill}, placed at once"
        yield "the ground goes on level beyond the section as it was cut"
    if "piles" in kinds:
        yield PILES_ASSUMED
