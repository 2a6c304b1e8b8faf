"""An undrained strength above the depths at which it was tested."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..i18n import tr
from ..section import Array
from .summary import Summary
from .trend import Trend, below_ground

MOST_GAP = 3.0
"""The first test may lie this far (m) below a soil's top, as in routine sampling. Morido's
choice.
"""

THINNEST = 1.0
"""A thinner layer (m) does not count as its soil's top. Morido's choice."""

MOST_GAIN = 1.25
"""At the soil's base, an assumed line gives at most about this multiple of the tested strength.
Morido's choice.
"""


class Untested(NamedTuple):
    """The untested depth from `top` to `bottom` (m below ground), a `share` of that to the last
    test.

    `trend` is the cautious line that replaces the fit. `source` is that of its value at the top, or
    `None` if the tests give that value.
    """

    top: float
    bottom: float
    share: float
    trend: Trend
    source: str | None

    def __str__(self) -> str:
        return tr("from {0:.3g} to {1:.3g} m down", self.top, self.bottom)


def untested_above(
    trend: Trend, evidence: Summary, probes: Summary | None, layers: Array, at_surface: float
) -> Untested | None:
    """The depth above the `evidence` for a `trend`, if there is much of it.

    At worst the soil is normally consolidated: `at_surface`, and then in proportion to depth. Only
    readings near its top, or tests over twice the length of the gap, can show that it is stronger.
    """
    tests, thick = evidence.kept.having("depth"), layers[layers[:, 1] - layers[:, 0] >= THINNEST]
    if not len(thick) or len(tests) <= evidence.count / 2:
        return None
    start, depths = float(thick[:, 0].min()), tests["depth"]
    first = _first_tested(depths, start, is_flat=not trend.gradient)
    if first - start <= MOST_GAP:
        return None
    mean, middle = float(trend.at(tests).mean()), float(depths.mean())
    top = at_surface + (mean - at_surface) * start / middle
    source: str | None = "assumed"
    seen = [each.tests.having("depth") for each in (evidence, probes) if each]
    shallow = np.concatenate([each["cu"][each["depth"] <= start + MOST_GAP] for each in seen])
    if shallow.size:
        is_probed = probes is not None and (seen[-1]["depth"] <= start + MOST_GAP).any()
        top, source = float(np.percentile(shallow, 25)), "correlated" if is_probed else None
    elif evidence.with_depth is not None and 2 * (first - start) <= depths.max() - first:
        line = evidence.with_depth
        half = (line.at(start) - line.limits(start)[0][0]) * _crowding(evidence)
        if line.at(start) - half > top:
            top, source = float(line.at(start) - half), None
    top = float(min(top, trend.top))
    reach = max(middle - start, (np.percentile(thick[:, 1], 90) - start) / MOST_GAIN)
    safe = below_ground(Trend(top, float(max(mean - top, 0) / reach)), start, layers)
    share = (first - start) / (depths.max() - start)
    return Untested(start, first, float(share), safe, source)


def _first_tested(depths: Array, start: float, is_flat: bool) -> float:
    """A few shallow tests do not make the mean of many deep ones hold above them."""
    depths = np.sort(depths)
    steps = np.diff(depths[: depths.size // 2 + 1])
    if is_flat and steps.size and steps.max() > max((depths[-1] - start) / 2, MOST_GAP):
        return float(depths[steps.argmax() + 1])
    return float(depths[0])


def _crowding(summary: Summary) -> float:
    """How much wider limits are, as tests that lie close together are correlated."""
    return (summary.count / summary.effective_count) ** 0.5
