"""The report of `soilstatistics`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..figures import soils as plots
from ..i18n import tr
from ..soils import SoilStatistics, chi_squared
from ..soils.columns import PROPERTIES
from ..soils.estimate import Estimate
from ..soils.relations import GROUPED, Relation
from ..soils.soil import SoilStudy
from ..soils.statistics import Counted
from ..soils.summary import Summary
from . import html
from .html import number
from .soils_overview import overview
from .statistics_cells import (
    SOURCES,
    p_value,
    parabola,
    percent,
    scatter,
    significance,
    theta,
    with_limits,
)

MOST_ROWS, MOST_PLOTS = 40, 6
"""The most rows in a long table, and plots of regressions, for one soil. Morido's choice."""

METHOD = (
    tr(
        "A test belongs to the soil that the log shows at its depth. A soil is either undrained or "
        "drained, and tests of the other kind do not enter its strength."
    ),
    tr(
        "Each value starts as Morido's own figure for soft or loose ground of its kind. Most of "
        "these lie within the prior ranges of the JCSS Probabilistic Model Code, section 3.7, "
        "which has none for fill or rock, and allows a soft clay or silt a lower undrained "
        "strength. Correlated values update it, and then direct tests. With ten or more of either, "
        "the earlier value no longer counts."
    ),
    tr(
        "CoV is the coefficient of variation from point to point, which averages out along a slip. "
        "The uncertainty of the mean does not: it is the standard error with any correlation's "
        "error. Tests that lie close together count as fewer independent tests."
    ),
    tr(
        "χ² is on equally likely classes, and needs 25 values. A p under 0.05 rejects a "
        "distribution."
    ),
    tr(
        "Groups, regressions, shear envelopes and the analysis of variance follow Matsuo and "
        "Kuroda."
    ),
)


def soils_report(statistics: SoilStatistics, counted: Counted = lambda items, total: items) -> str:
    """The whole page. The soils pass through `counted`, to show progress."""
    rows, studies = statistics.rows, list(statistics.soils.values())
    chapters = [_chapter(study, at) for at, study in enumerate(studies)]
    return html.page(
        tr("Soil statistics"),
        *overview(rows, links=True),
        html.heading(tr("To check before screening")),
        *map(html.warning, statistics.warnings),
        html.bullets(statistics.notes),
        "" if statistics.warnings or statistics.notes else html.paragraph(tr("Nothing stood out.")),
        *(html.join(chapter) for chapter in counted(chapters, len(chapters))),
        html.heading(tr("Method")),
        html.bullets(METHOD),
    )


def _chapter(study: SoilStudy, at: int) -> Iterator[str]:
    yield html.heading(study.name, anchor=f"soil-{at}")
    if study.scenario is not None:
        yield html.warning(
            tr("A scenario: only tests at a saturation of {0} count.", study.scenario)
        )
    yield html.table(
        [
            tr("In SOILS"),
            tr("Mean"),
            tr("CoV"),
            tr("Uncertainty of the mean"),
            tr("Source"),
            tr("Source of CoV"),
            tr("Basis"),
        ],
        (_estimate_row(name, each) for name, each in study.estimates.items()),
    )
    for (first, second), rho in study.correlations.items():
        a, b, r = PROPERTIES[first].label, PROPERTIES[second].label.lower(), number(rho, 2)
        yield html.paragraph(
            tr("{0} and {1} enter the analysis with a correlation of {2}.", a, b, r)
        )
    if study.cv is not None:
        count = study.tests.count("cv")
        yield html.paragraph(
            tr("cv is {0} m²/year, the median of {1} measured.", number(study.cv), count)
        )
    for name, each in study.estimates.items():
        if each.evidence is not None and len(each.evidence.tests) > 2:
            caption = tr("{0} of {1}.", PROPERTIES[name].label, study.name)
            yield html.figure(plots.estimate_figure(name, each), caption)
    for part in (_statistics, _outliers, _relations, _groups, _envelopes, _variances):
        yield from part(study)


def _estimate_row(name: str, found: Estimate) -> list[object]:
    top, gradient = found.trend.top, found.trend.gradient
    mean = number(top) + f" + {number(gradient)}·z" * bool(gradient)
    covs = (percent(cov if top else None) for cov in (found.cov, found.mean_cov))
    sources = SOURCES[found.source], SOURCES[found.cov_source]
    return [str(PROPERTIES[name]), mean, *covs, *sources, found.basis]


def _statistics(study: SoilStudy) -> Iterator[str]:
    if study.summaries:
        yield html.heading(tr("Tests"), 3)
        yield html.table(
            [
                *(
                    tr("Property"),
                    "n",
                    tr("Mean"),
                    tr("sd"),
                    tr("CoV"),
                    tr("Independent tests"),
                    tr("Uncertainty of the mean"),
                    tr("Change per metre of depth"),
                ),
                *(tr("χ² p, normal"), tr("χ² p, lognormal"), "θv (m)", "θh (m)"),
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
            tr("kept: it may be a weak seam") if summary.used[at] else tr("left out"),
        ]
        for name, summary in study.summaries.items()
        if name not in ("qc", "spt_n", "tan_friction", "saturation")
        for tests in [summary.tests]
        for at in summary.is_outlier.nonzero()[0]
    ]
    yield from _short(
        [tr("Property"), tr("Row"), tr("Hole"), tr("Depth (m)"), tr("Value"), ""],
        rows,
        tr("Outliers"),
    )


def _relations(study: SoilStudy) -> Iterator[str]:
    if not study.relations:
        return
    yield html.heading(tr("Regressions"), 3)
    yield _relation_table(study.relations, tr("From all the soil's tests"))
    shown = sorted((r for r in study.relations if r.y != "friction_angle"), key=lambda r: r.line.p)
    yield html.figure(
        plots.relations_figure(shown[:MOST_PLOTS]),
        tr("The closest relations: the line with its 95% limits, and the parabola dashed."),
    )


def _relation_table(relations: Iterable[Relation], caption: str) -> str:
    headings = ["y", "x", "n", tr("Slope ± 95%"), tr("Intercept ± 95%"), "r", "p", tr("Parabola")]
    return html.table(headings, map(_relation_row, relations), caption)


def _relation_row(relation: Relation) -> list[object]:
    line, curve = relation.line, relation.parabola
    labels = PROPERTIES[relation.y].label, PROPERTIES[relation.x].label
    fit = with_limits(line, 1), with_limits(line, 0), f"{line.r:.2f}".replace("-", "−")
    return [*labels, line.x.size, *fit, p_value(line), curve and parabola(curve)]


def _groups(study: SoilStudy) -> Iterator[str]:
    groups = study.groups
    names = [name for name in GROUPED if any(group.values(name).size for group in groups)]
    if len(groups) < 2 or not names:
        return
    yield html.heading(tr("Groups by degree of saturation"), 3)
    yield html.table(
        [tr("Property"), tr("Saturation"), "n", tr("Mean"), tr("CoV"), tr("χ² p, normal")],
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
    yield html.figure(
        plots.groups_figure(groups, names[:3]), tr("A line marks the mean of each group.")
    )
    for group in groups:
        if chosen := [each for each in group.relations if each.y in ("tan_friction", "cohesion")]:
            yield _relation_table(chosen, tr("At a saturation of {0}", group))


def _envelopes(study: SoilStudy) -> Iterator[str]:
    if not study.envelopes:
        return
    yield html.heading(tr("Shear tests"), 3)
    rows: list[list[object]] = []
    for sample, each in study.envelopes.items():
        rows.append([sample, each.shear_stress.size, each.combinations])
        for values in (each.cohesion, each.friction_angle):
            rows[-1] += [values.mean(), scatter(values), p_value(chi_squared(values))]
    spread = tr("CoV"), "χ² p"
    yield from _short(
        [tr("Sample"), tr("Tests"), tr("Combinations"), "c (kPa)", *spread, "φ (°)", *spread],
        rows,
        tr(
            "Least squares over every combination of replicates. These share tests, so p is a guide"
        ),
    )
    sample, most = max(study.envelopes.items(), key=lambda entry: entry[1].combinations)
    if most.combinations > 1:
        yield html.figure(
            plots.envelopes_figure(most), tr("The sample with most replicates: {0}.", sample)
        )


def _variances(study: SoilStudy) -> Iterator[str]:
    if study.variances:
        yield html.heading(tr("Analysis of variance"), 3)
    for name, terms in study.variances.items():
        rows: list[list[object]] = []
        for term in terms:
            test = term.ratio, significance(term.p), f"{term.contribution:.1f}"
            rows.append([term.name, term.freedom, term.squares, term.variance, *test])
        totals = sum(term.freedom for term in terms), sum(term.squares for term in terms)
        yield html.table(
            [
                tr("Term"),
                tr("Degrees of freedom"),
                tr("Sum of squares"),
                tr("Variance"),
                "F",
                tr("Significant at"),
                tr("Contribution (%)"),
            ],
            [*rows, [tr("total"), *totals, None, None, None, "100.0"]],
            tr("{0}, by water content w and dry unit weight γd", PROPERTIES[name]),
        )


def _short(headings: Sequence[str], rows: Sequence[Sequence[object]], title: str) -> Iterator[str]:
    if rows:
        cut = tr("{0} (the first {1} of {2})", title, MOST_ROWS, len(rows))
        yield html.table(headings, rows[:MOST_ROWS], cut if rows[MOST_ROWS:] else title)
