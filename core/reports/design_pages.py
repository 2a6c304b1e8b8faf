"""The pages of `optimisedesign` and `plansurvey`, from the rows of their layers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..figures.axes import new_axes
from ..figures.design import draw_costs, draw_survey
from ..figures.section import section_figure
from ..section import OK, section_from_json
from .html import bullets, figure, heading, page, paragraph, warning
from .layer_rows import Row, place_of, rows_table

MOST_PLOTS = 12

_REACH = {
    "rank": "Rank",
    "alignment": "Alignment",
    "from_chainage": "From (m)",
    "to_chainage": "To (m)",
    "works": "What to do",
    "cost": "Cost",
    "risk_removed": "Risk removed",
    "benefit": "Per unit of cost",
    "cumulative_cost": "Cost so far",
    "worst_pf": "Worst P_F",
    "status": "Status",
    "message": "Note",
}
_STATION = {
    "alignment": "Alignment",
    "chainage": "Chainage (m)",
    "works": "What to do",
    "untreated_fs": "F before",
    "fs": "F",
    "untreated_pf": "P_F before",
    "pf": "P_F",
    "untreated_cost": "Doing nothing",
    "survey_cost": "Survey",
    "works_cost": "Works",
    "risk_cost": "Risk",
    "total_cost": "Total",
    "message": "Note",
}
_SITE = {
    "rank": "Order",
    "alignment": "Alignment",
    "chainage": "Chainage (m)",
    "offset": "Offset (m)",
    "value": "Value alone",
    "added_value": "After those before",
    "price": "Price",
    "driver": "What it would tell",
}


def design_page(designs: Sequence[Row], reaches: Sequence[Row], notes: Sequence[str]) -> str:
    """`notes` are the prices and limits of the run."""
    treated = [row for row in designs if row.get("measure", "none") != "none"]
    plotted = [row for row in designs if row.get("curves", "[]") != "[]"]
    plotted.sort(key=lambda row: -row["untreated_cost"])
    plotted = sorted(plotted[:MOST_PLOTS], key=lambda row: (row["alignment"], row["chainage"]))
    return page(
        "The cheapest designs",
        paragraph(f"A measure is called for at {len(treated)} of {len(designs)} stations."),
        bullets(notes),
        *_problems(designs),
        heading("Reaches to build"),
        rows_table(_REACH, reaches, "Ranked so that a budget can be cut after any row"),
        heading("Each station's own best design"),
        rows_table(_STATION, treated, "Costs per metre; F and P_F of the worse side"),
        *([heading("Cost against P_F, where the risk is greatest")] if plotted else []),
        *(block for row in plotted for block in _station(row)),
    )


def _station(row: Row) -> Iterator[str]:
    yield heading(place_of(row), 3)
    axes = new_axes()
    draw_costs(axes, row)
    caption = "Curves are estimates for each measure alone. The marked designs were fully analysed."
    yield figure(axes.figure, caption)
    if row.get("section"):
        drawing = section_figure(section_from_json(row["section"]), title="", width=8.5)
        yield figure(drawing, f"As designed: {row['works']}.")


def survey_page(sites: Sequence[Row], notes: Sequence[str]) -> str:
    chosen = sorted((row for row in sites if row["rank"]), key=lambda row: row["rank"])
    lines = defaultdict(list)
    for row in sites:
        lines[row["alignment"]].append(row)
    plots = []
    for name, rows in lines.items():
        axes = new_axes()
        draw_survey(axes, rows, title=name)
        plots.append(figure(axes.figure, "What one more borehole is expected to save."))
    return page(
        "The next boreholes",
        rows_table(_SITE, chosen, "In the order of drilling")
        if chosen
        else paragraph("No borehole was chosen."),
        bullets(notes),
        *_problems(sites),
        *plots,
    )


def _problems(rows: Sequence[Row]) -> Iterator[str]:
    """Each cause once, with the stations that have no result for it."""
    stations = defaultdict(list)
    for row in rows:
        if row["status"] != OK:
            stations[row["message"] or row["status"]].append(place_of(row))
    return (warning(f"{', '.join(names)}: {cause}") for cause, names in stations.items())
