"""`optimisedesign`: the measures of least expected total cost, and the reaches to build."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

from ..core.i18n import tr
from .framework import SHARING, Algorithm, Number, Probability, Run, report_file
from .layers.criteria import BRIEF_INPUTS, measure, price_notes, read_briefs
from .layers.designs import DESIGNS, FOOTPRINTS, REACH_FOOTPRINTS, WORKS_REACHES
from .layers.prices import TEST_COST
from .layers.summary import REACHES_LISTED, log_statuses

if TYPE_CHECKING:
    from ..core.design.geometry import DesignGeometry
    from ..core.design.optimiser.stations import Designed


MAX_PF = Probability(
    "MAX_PF",
    "Greatest P_F allowed",
    "For each side of each station, such as 0.001. If not set, cost alone decides.",
)
MIN_FS = Number(
    "MIN_FS", "Least F allowed", "For each side. If not set, cost alone decides.", least=0, most=10
)
MIN_LENGTH = Number(
    "MIN_LENGTH",
    "Least length of a reach (m)",
    "Works are built to one design over this length at least.",
    100.0,
    least=0,
    most=5000,
)
USE_TESTS = measure("tests", "more tests")
SURVEY_LENGTH = Number(
    "SURVEY_LENGTH",
    "Length that one borehole's tests serve (m)",
    "The price of the borehole and its tests is spread over this.",
    100.0,
    advanced=True,
    least=1,
)
REPORT = report_file("The ranking, and plots of cost against P_F.")


class OptimiseDesign(Algorithm):
    """Finds the cheapest way to deal with the risk of a slide at each station.

    It weighs doing nothing, more tests, a flatter slope, a berm, sand compaction piles and their
    combinations. The total cost is that of survey and works, plus P_F times the cost of a slide.
    Each design is analysed as a real section, on both sides.

    Stations are then merged into reaches of one design, ranked so that a budget can be cut
    anywhere. The default prices are only examples: set your own, in any one currency.
    """

    title = "Optimise design"
    inputs = (
        *(*BRIEF_INPUTS, MAX_PF, MIN_FS, MIN_LENGTH),
        *(USE_TESTS, TEST_COST, SURVEY_LENGTH, *SHARING),
    )
    outputs = (DESIGNS, FOOTPRINTS, WORKS_REACHES, REACH_FOOTPRINTS)
    files = (REPORT,)

    def execute(self, run: Run) -> None:
        from ..core.design.geometry import DesignGeometry
        from ..core.design.optimiser.stations import design_station
        from ..core.design.rows import design_row, footprint_rows
        from ..core.parallel.workers import map_in_order
        from .layers.frame import metres_per_unit

        prices = {"test": run[TEST_COST], "survey_length": run[SURVEY_LENGTH]}
        briefs, total = read_briefs(run, prices, run[USE_TESTS], run[MAX_PF], run[MIN_FS])
        atlas = DesignGeometry(metres_per_unit(run.crs, run.context))
        stations, rows = [], []
        designed = map_in_order(design_station, briefs, run.workers(4 * total))
        for brief, station in run.counted(designed, total):
            stations.append(station)
            rows.append(design_row(station))
            run.write(DESIGNS, rows[-1], atlas.point(brief.cut))
            for row, span in footprint_rows(brief, station.design) if station.design else ():
                run.write(FOOTPRINTS, row, atlas.strip(brief.cut, span))
        is_asked = run.wants(WORKS_REACHES) or run.wants(REACH_FOOTPRINTS) or run.wants(REPORT)
        reaches = _reaches(run, stations, atlas) if is_asked else []
        if run.wants(REPORT):
            from ..core.reports.design_pages import design_page

            notes = price_notes(run, TEST_COST, SURVEY_LENGTH, MAX_PF, MIN_FS, MIN_LENGTH)
            run.save(REPORT, design_page(rows, reaches, notes))
        _log(run, rows, reaches)


def _reaches(run: Run, stations: list[Designed], atlas: DesignGeometry) -> list[dict[str, Any]]:
    from ..core.design.optimiser.proposals import propose
    from ..core.design.optimiser.reaches import verify
    from ..core.design.rows import footprint_rows, reach_rows
    from ..core.parallel.workers import map_in_order

    run.log(tr("Merging stations into reaches, and analysing those."))
    proposals = propose(stations, run[MIN_LENGTH])
    verified = map_in_order(verify, proposals, run.workers(4 * len(proposals)))
    rows = []
    reaches = [reach for _, reach in run.counted(verified, len(proposals)) if reach]
    for row, reach in reach_rows(reaches):
        run.write(WORKS_REACHES, row, atlas.along(*reach.ends))
        rows.append(row)
        for (brief, _), design in zip(reach.members, reach.designs):
            for part, span in footprint_rows(brief, design):
                part["rank"] = row["rank"]
                run.write(REACH_FOOTPRINTS, part, atlas.strip(brief.cut, span))
    return rows


def _log(run: Run, designs: list[dict[str, Any]], reaches: list[dict[str, Any]]) -> None:
    line = (
        "{rank}. {alignment}, {from_chainage:.0f} to {to_chainage:.0f} m: {works}. It costs "
        "{cost:.0f} and removes a risk of {risk_removed:.0f}."
    )
    for reach in reaches[:REACHES_LISTED]:
        run.log(tr(line, **reach))
    statuses = Counter(row["status"] for row in designs)
    if unmet := statuses["limits_not_met"]:
        run.warn(tr("Nothing meets the limits at {count} stations: see message.", count=unmet))
    if unmet := sum(reach["status"] != "ok" for reach in reaches):
        run.warn(tr("No one design meets the limits along {count} reaches.", count=unmet))
    log_statuses(run, "Stations", statuses)
