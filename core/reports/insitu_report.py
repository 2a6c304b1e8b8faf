"""The report of `insitustrength`."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..figures.soils import strength_line_figure
from ..soils import InSituStrength
from ..soils.strength_line import StrengthLine
from . import html
from .html import number
from .soils_overview import overview

MOST_SAMPLES = 200

METHOD = (
    "An overconsolidated sample's envelope holds in the ground only at that sample's present "
    "effective overburden. The in-situ line passes through those points (Akai 1961, section 4.3). "
    "The average of the envelopes holds nowhere: for a bank that had slid it gave F = 2.25, where "
    "the in-situ line gave 1.03."
)


def insitu_report(found: InSituStrength) -> str:
    return html.page(
        "In-situ strength",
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
    yield html.figure(strength_line_figure(line), f"{line.soil}: {len(samples)} samples.")
    yield html.table(
        ["", "Cohesion (kPa)", "95% limits", "Friction angle (°)", "95% limits"],
        [
            [
                "In-situ line",
                *(line.cohesion, _range(fit.coefficients[0] - half, fit.coefficients[0] + half)),
                *(line.friction_angle, _range(*line.friction_limits)),
            ],
            ["Average envelope", cohesion, None, friction, None],
        ],
    )
    least = fit.x.min()
    average = cohesion + least * math.tan(math.radians(friction))
    yield html.paragraph(
        f"The samples scatter by {number(fit.sd, 2)} kPa about the line, with r = {fit.r:.3f}. "
        f"At the least overburden tested, {number(least)} kPa, the line gives "
        f"{number(line.cohesion + least * line.tan_friction)} kPa and the average envelope "
        f"{number(average)} kPa. Beyond {number(fit.x.max())} kPa the line is untested."
    )
    yield html.table(
        ["Row", "Hole", "Depth (m)", "c′ (kPa)", "φ′ (°)", "p₀′ (kPa)", "p₀′ is", "τ at p₀′ (kPa)"],
        (
            [
                *(int(samples["row"][at]), str(samples["hole"][at]), samples["depth"][at]),
                *(samples["cohesion"][at], samples["friction_angle"][at], fit.x[at]),
                *("assumed" if line.estimated[at] else "given", fit.y[at]),
            ]
            for at in range(min(len(samples), MOST_SAMPLES))
        ),
        "Samples" + f" (the first {MOST_SAMPLES})" * (len(samples) > MOST_SAMPLES),
    )


def _range(low: float, high: float) -> str:
    return f"{number(low)} to {number(high)}"
