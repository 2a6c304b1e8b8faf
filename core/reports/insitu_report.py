"""The report of `insitustrength`."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..figures.soils import strength_line_figure
from ..i18n import tr
from ..soils import InSituStrength
from ..soils.strength_line import StrengthLine
from . import html
from .html import number
from .soils_overview import overview
from .statistics_cells import table_of

MOST_SAMPLES = 200
"""The table of a soil lists this many samples at most. Morido's choice."""

METHOD = tr(
    "An overconsolidated sample's envelope holds in the ground only at that sample's present "
    "effective overburden. The in-situ line passes through those points (Akai 1961, section "
    "4.3). The average of the envelopes holds at no depth: for a bank that had slid it gave F "
    "= 2.25, where the in-situ line gave 1.03."
)


def insitu_report(found: InSituStrength) -> str:
    """The HTML page: SOILS, the warnings, and each soil's line with its samples."""
    return html.page(
        tr("In-situ strength"),
        html.paragraph(METHOD),
        *overview(found.rows),
        *map(html.warning, (*found.warnings, *found.notes)),
        *(block for line in found.lines.values() for block in _chapter(line)),
    )


def _chapter(line: StrengthLine) -> Iterator[str]:
    fit, samples = line.fit, line.samples
    cohesion, friction = line.average
    half = fit.t * fit.errors[0]
    yield html.heading(line.soil)
    yield html.figure(strength_line_figure(line), tr("{0}: {1} samples.", line.soil, len(samples)))
    yield html.table(
        ["", tr("Cohesion (kPa)"), tr("95% limits"), tr("Friction angle (°)"), tr("95% limits")],
        [
            [
                tr("In-situ line"),
                *(line.cohesion, _range(fit.coefficients[0] - half, fit.coefficients[0] + half)),
                *(line.friction_angle, _range(*line.friction_limits)),
            ],
            [tr("Average envelope"), cohesion, None, friction, None],
        ],
    )
    least = fit.x.min()
    average = cohesion + least * math.tan(math.radians(friction))
    sd, in_situ = number(fit.sd, 2), number(line.cohesion + least * line.tan_friction)
    both = tr("the line gives {0} kPa and the average envelope {1} kPa", in_situ, number(average))
    sentences = (
        tr("The samples scatter by {0} kPa about the line, with r = {1:.3f}.", sd, fit.r),
        tr("At the least overburden tested, {0} kPa, {1}.", number(least), both),
        tr("Beyond {0} kPa the line is untested.", number(fit.x.max())),
    )
    yield html.paragraph(" ".join(sentences))
    rows = [
        {
            tr("Row"): int(samples["row"][at]),
            tr("Hole"): str(samples["hole"][at]),
            tr("Depth (m)"): samples["depth"][at],
            "c′ (kPa)": samples["cohesion"][at],
            "φ′ (°)": samples["friction_angle"][at],
            "p₀′ (kPa)": fit.x[at],
            tr("Source of p₀′"): tr("assumed") if line.estimated[at] else tr("given"),
            tr("τ at p₀′ (kPa)"): fit.y[at],
        }
        for at in range(len(samples))
    ]
    yield table_of(rows, tr("Samples"), MOST_SAMPLES)


def _range(low: float, high: float) -> str:
    return tr("{0} to {1}", number(low), number(high))
