"""`plansurvey`: where the next borehole is worth most."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..core.i18n import tr
from .framework import SHARING, Algorithm, Number, Run, report_file
from .layers.criteria import BRIEF_INPUTS, price_notes, read_briefs
from .layers.designs import SITES
from .layers.summary import log_statuses

COUNT = Number(
    "COUNT",
    "Most boreholes to choose",
    "Each is chosen allowing for those before it, and only while it is worth its price.",
    5,
    least=1,
    most=1000,
    whole=True,
)
REPORT = report_file("The chosen sites, and a plot of value.")


class PlanSurvey(Algorithm):
    """Finds where one more borehole would save most, and chooses the best few in turn.

    A borehole is worth something only if its result could change what is built. Its value is the
    expected fall in the total cost of works and risk, at its own station and those near it.

    The default prices are only examples: set your own, in any one currency.
    """

    title = "Plan survey"
    inputs = (*BRIEF_INPUTS, COUNT, *SHARING)
    outputs = (SITES,)
    files = (REPORT,)

    def execute(self, run: Run) -> None:
        from ..core.design.geometry import DesignGeometry
        from ..core.design.rows import site_row
        from ..core.design.survey.candidates import prospect_at
        from ..core.design.survey.sites import choose_sites
        from ..core.parallel.workers import map_in_order
        from .layers.frame import metres_per_unit

        briefs, total = read_briefs(run, {})
        found = map_in_order(prospect_at, briefs, run.workers(4 * total))
        prospects = [prospect for _, prospect in run.counted(found, total)]
        atlas, rows = DesignGeometry(metres_per_unit(run.crs, run.context)), []
        for site in choose_sites(prospects, run[COUNT]):
            rows.append(site_row(site))
            run.write(SITES, rows[-1], atlas.point(site.prospect.brief.cut, site.prospect.offset))
        if run.wants(REPORT):
            from ..core.reports.design_pages import survey_page

            run.save(REPORT, survey_page(rows, price_notes(run)))
        _log(run, rows)


def _log(run: Run, rows: list[dict[str, Any]]) -> None:
    chosen = sorted((row for row in rows if row["rank"]), key=lambda row: row["rank"])
    line = "{rank}. {alignment}, {chainage:.0f} m: worth {added_value:.0f}, for {price:.0f}"
    for row in chosen:
        run.log(tr(line, **row))
    if not chosen and any(row["value"] is not None for row in rows):
        run.log(tr("No borehole is worth its price."))
    log_statuses(run, "Stations", Counter(row["status"] for row in rows))
