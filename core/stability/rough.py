"""Safety factors that are only good enough to compare two like sections, at little cost."""

from __future__ import annotations

import numpy as np

from ..section import OK, Array, Section
from .analysis import completed_limits
from .circles import NEIGHBOURS, Circles
from .column import uplift_at_toe
from .deep import are_deep, deep_limits
from .ends import EntryExitRanges
from .limits import Limits
from .oriented import OrientedSection
from .search import FIRST_SLICES
from .slices import SEARCH_SLICES, make_slices
from .trials import factors

STEPS = np.array([1.0, 0.4])[:, None, None]
"""The best first trial is moved by each of these shares of a search's first step. Tuned."""


def rough_factors(section: Section, side: str, effort: float) -> Array:
    """F of any circle, F of deep circles, and the safety factor against uplift.

    Each is infinite where the side has none. F is Bishop's, and may be a few percent too high.
    `effort` is as in `safety_factor`.
    """
    if section.slope(side).status != OK:
        return np.full(3, np.inf)
    oriented = OrientedSection.towards(section, side)
    limits = completed_limits(oriented, Limits())
    deep, uplift = deep_limits(oriented, limits), uplift_at_toe(oriented)
    fs, is_deep = _least(oriented, limits, effort, deep)
    fs_deep = fs if is_deep else _least(oriented, deep, effort, None)[0] if deep else np.inf
    return np.array([min(fs, fs_deep), fs_deep, uplift[0] if uplift else np.inf])


def _least(
    oriented: OrientedSection, limits: Limits, effort: float, deep: Limits | None
) -> tuple[float, bool]:
    """The least F within the `limits`, and whether its circle keeps to the `deep` ones too."""
    circles = Circles(EntryExitRanges(oriented, limits))
    points = circles.first_trials(effort)
    fs = factors(circles, "bishop", points, count=FIRST_SLICES)
    if not np.isfinite(fs).any():
        return np.inf, False
    best = points[[fs.argmin()]]
    steps = STEPS * circles.steps(best)
    points = np.vstack([best, *circles.settle(best + NEIGHBOURS * steps, steps)])
    fs = factors(circles, "bishop", points)
    arc = circles.surfaces(points[[fs.argmin()]])[0]
    return float(fs.min()), bool(are_deep(deep, arc, make_slices(oriented, arc, SEARCH_SLICES))[0])
