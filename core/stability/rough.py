"""Safety factors that are only good enough to compare two like sections, at little cost."""

from __future__ import annotations

import numpy as np

from ..section import OK, Array, Section
from .analysis import completed_limits
from .circles import NEIGHBOURS, Circles
from .column import uplift_at_toe
from .deep import deep_limits
from .ends import EntryExitRanges
from .limits import Limits
from .oriented import OrientedSection
from .search import factors

EFFORT = 0.3
"""The number of first trials, as a share of a full search's. Tuned."""
STEPS = np.array([1.0, 0.4])[:, None, None]
"""The best of them is moved by each of these shares of a search's first step. Tuned."""


def rough_factors(section: Section, side: str) -> Array:
    """F of any circle, F of deep circles, and the safety factor against uplift.

    Each is infinite where the side has none. F is Bishop's, and may be a few percent too high.
    """
    if section.slope(side).status != OK:
        return np.full(3, np.inf)
    oriented = OrientedSection.towards(section, side)
    limits = completed_limits(oriented, Limits())
    deep, uplift = deep_limits(oriented, limits), uplift_at_toe(oriented)
    fs, fs_deep = (_least(oriented, each) if each else np.inf for each in (limits, deep))
    return np.array([min(fs, fs_deep), fs_deep, uplift[0] if uplift else np.inf])


def _least(oriented: OrientedSection, limits: Limits) -> float:
    circles = Circles(EntryExitRanges(oriented, limits))
    points = circles.first_trials(EFFORT)
    if not points.size:
        return np.inf
    fs = factors(circles, "bishop", points)
    best = points[[fs.argmin()]]
    step = circles.steps(best)
    around = circles.settle(best + STEPS * NEIGHBOURS * step, STEPS * step).reshape(-1, 3)
    return float(min(fs.min(), factors(circles, "bishop", around).min()))
