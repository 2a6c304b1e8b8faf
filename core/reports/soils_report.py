"""The report of `soilstatistics`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..figures import soils as plots
from ..soils import SoilStatistics, chi_squared
from ..soils.columns import PROPERTIES
from ..soils.relations import GROUPED, Relation
from ..soils.soil import SoilStudy
from ..soils.statistics import Counted
from ..soils.summary import Summary
from . import html
from .html import number
from .soils_overview import overview
from .statistics_cells import p_value, parabola, percent, scatter, significance, theta, with_limits

MOST_ROWS, MOST_PLOTS = 40, 6

METHOD = (
    "A test belongs to the soil that the log shows at its depth. A soil is either undrained or "
    "drained, and tests of the other kind do not enter its strength.",
    "Each value starts as Morido's own figure for soft or loose ground of its kind. Most of these "
    "lie within the prior ranges of the JCSS Probabilistic Model Code, section 3.7, which has none "
    "for fill or rock, and allows a soft clay or silt a lower undrained strength. "
    "Correlated values update it, and then direct tests. Ten or more of either stand alone.",
    "Scatter is the coefficient of variation from point to point, which a slip surface averages. "
    "Doubt is the standard error of the mean with any correlation's own error, which it does not. "
    "Tests close together are worth fewer than their number.",
    "χ² is on equally likely classes, and needs 25 values. A p under 0.05 rejects a distribution.",
    "Groups, regressions, shear envelopes and the analysis of variance follow Matsuo and Kuroda.",
)


def soils_report(statistics: SoilStatistics, counted: Counted = lambda items, total: items) -> str:
    """The whole page. The soils pass through `counted`, to show progress."""
    rows, studies = statistics.rows, list(statistics.soils.values())
    chapters = [_chapter(study, at) for at, study in enumerate(studies)]
    return html.page(
        "Soil statistics",
        *overview(rows, links=True),
        html.heading("To check before screening"),
        *map(html.warning, statistics.warnings),
        html.bullets(statistics.notes),
        *(
            []
            if statistics.warnings or statistics.notes
            else [html.paragraph("Nothing stood out.")]
        ),
        *(html.join(chapter) for chapter in counted(chapters, len(chapters))),
        html.heading("Method"),
        html.bullets(METHOD),
    )


def _chapter(study: SoilStudy, at: int) -> Iterator[str]:
    yield html.heading(study.name, anchor=f"soil-{at}")
    if study.scenario is not None:
        yield html.warning(f"A scenario: only tests at a saturation of {study.scenario} count.")
    yield html.table(
        ["In SOILS", "Mean", "Scatter", "Doubt", "Source", "Source of scatter", "Rests on"],
        (
            [
                str(PROPERTIES[name]),
                number(each.trend.top)
                + f" + {number(each.trend.gradient)}·z" * bool(each.trend.gradient),
                *(
                    percent(each.cov if each.trend.top else None),
                    percent(each.mean_cov if each.trend.top else None),
                ),
                *(each.source, each.cov_source, each.basis),
            ]
            for name, each in study.estimates.items()
        ),
    )
    for (first, second), rho in study.correlations.items():
        pair = f"{PROPERTIES[first].label} and {PROPERTIES[second].label.lower()}"
        yield html.paragraph(f"{pair} enter the analysis with a correlation of {number(rho, 2)}.")
    if study.cv is not None:
        count = study.tests.count("cv")
        yield html.paragraph(f"cv is {number(study.cv)} m²/year, the median of {count} measured.")
    for name, each in study.estimates.items():
        if each.evidence is not None and len(each.evidence.tests) > 2:
            caption = f"{PROPERTIES[name].label} of {study.name}."
            yield html.figure(plots.estimate_figure(name, each), caption)
    for part in (_statistics, _outliers, _relations, _groups, _envelopes, _variances):
        yield from part(study)


def _statistics(study: SoilStudy) -> Iterator[str]:
    if study.summaries:
        yield html.heading("Tests", 3)
        yield html.table(
            [
                *("Property", "n", "Mean", "sd", "CoV", "Worth n", "Doubt", "Change a metre down"),
                *("χ² p, normal", "χ² p, lognormal", "θv (m)", "θh (m)"),
            ],
            map(_summary_row, study.summaries.values()),
        )


def _summary_row(summary: Summary) -> list[object]:
    line, sd = summary.with_depth, summary.sd
    return [
        *(str(PROPERTIES[summary.name]), summary.count, summary.mean, sd),
        percent(sd / summary.mean if sd is not None and summary.mean else None),
        *(number(summary.effective_count, 2), percent(summary.mean_cov)),
        None if line is None else with_limits(line, 1),
        *(p_value(summary.normal), p_value(summary.lognormal)),
        *(theta(summary.vertical), theta(summary.horizontal)),
    ]


def _outliers(study: SoilStudy) -> Iterator[str]:
    """Those of the properties that reach SOILS. A probe has too many to list."""
    rows = [
        [
            *(str(PROPERTIES[name]), int(tests["row"][at]), str(tests["hole"][at])),
            *(number(tests["depth"][at]), tests[name][at]),
            "kept, as a weak seam may be" if summary.used[at] else "left out",
        ]
        for name, summary in study.summaries.items()
        if name not in ("qc", "spt_n", "tan_friction", "saturation")
        for tests in [summary.tests]
        for at in summary.is_outlier.nonzero()[0]
    ]
    yield from _short(["Property", "Row", "Hole", "Depth (m)", "Value", ""], rows, "Outliers")


def _relations(study: SoilStudy) -> Iterator[str]:
    if not study.relations:
        return
    yield html.heading("Regressions", 3)
    yield _relation_table(study.relations, "Over all its tests")
    shown = sorted((r for r in study.relations if r.y != "friction_angle"), key=lambda r: r.line.p)
    yield html.figure(
        plots.relations_figure(shown[:MOST_PLOTS]),
        "The closest relations: the line with its 95% limits, and the parabola dashed.",
    )


def _relation_table(relations: Iterable[Relation], caption: str) -> str:
    return html.table(
        ["y", "x", "n", "Slope ± 95%", "Intercept ± 95%", "r", "p", "Parabola"],
        (
            [
                *(PROPERTIES[each.y].label, PROPERTIES[each.x].label, each.line.x.size),
                *(with_limits(each.line, 1), with_limits(each.line, 0)),
                *(
                    f"{each.line.r:.2f}".replace("-", "−"),
                    p_value(each.line),
                    each.parabola and parabola(each.parabola),
                ),
            ]
            for each in relations
        ),
        caption,
    )


def _groups(study: SoilStudy) -> Iterator[str]:
    groups = study.groups
    names = [name for name in GROUPED if any(group.values(name).size for group in groups)]
    if len(groups) < 2 or not names:
        return
    yield html.heading("Groups by degree of saturation", 3)
    yield html.table(
        ["Property", "Saturation", "n", "Mean", "CoV", "χ² p, normal"],
        (
            [
                *(str(PROPERTIES[name]), str(group), values.size, values.mean()),
                *(scatter(values), p_value(group.normality(name))),
            ]
            for name in names
            for group in groups
            if (values := group.values(name)).size
        ),
    )
    yield html.figure(plots.groups_figure(groups, names[:3]), "Each group's mean is a line.")
    for group in groups:
        if chosen := [each for each in group.relations if each.y in ("tan_friction", "cohesion")]:
            yield _relation_table(chosen, f"At a saturation of {group}")


def _envelopes(study: SoilStudy) -> Iterator[str]:
    if not study.envelopes:
        return
    yield html.heading("Shear tests", 3)
    yield from _short(
        ["Sample", "Tests", "Combinations", "c (kPa)", "CoV", "χ² p", "φ (°)", "CoV", "χ² p"],
        [
            [
                *(sample, each.shear_stress.size, each.combinations),
                *(
                    cell
                    for values in (each.cohesion, each.friction_angle)
                    for cell in (values.mean(), scatter(values), p_value(chi_squared(values)))
                ),
            ]
            for sample, each in study.envelopes.items()
        ],
        "Least squares over every combination of replicates. They share tests, so p is a guide",
    )
    sample, most = max(study.envelopes.items(), key=lambda entry: entry[1].combinations)
    if most.combinations > 1:
        yield html.figure(
            plots.envelopes_figure(most), f"The sample with most replicates: {sample}."
        )


def _variances(study: SoilStudy) -> Iterator[str]:
    if study.variances:
        yield html.heading("Analysis of variance", 3)
    for name, terms in study.variances.items():
        rows: list[list[object]] = [
            [
                t.name,
                t.freedom,
                t.squares,
                t.variance,
                t.ratio,
                significance(t.p),
                f"{t.contribution:.1f}",
            ]
            for t in terms
        ]
        totals = sum(term.freedom for term in terms), sum(term.squares for term in terms)
        yield html.table(
            ["Term", "Freedom", "Squares", "Variance", "F", "Significant at", "Contribution (%)"],
            [*rows, ["total", *totals, None, None, None, "100.0"]],
            f"{PROPERTIES[name]}, by water content w and dry unit weight γd",
        )


def _short(headings: Sequence[str], rows: Sequence[Sequence[object]], title: str) -> Iterator[str]:
    if rows:
        more = f" (the first {MOST_ROWS} of {len(rows)})" if rows[MOST_ROWS:] else ""
        yield html.table(headings, rows[:MOST_ROWS], title + more)
