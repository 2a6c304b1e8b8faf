"""The least F in a family of surfaces: trials all over, then a pattern search from the best."""

from __future__ import annotations

import numpy as np

from .family import Family
from .methods import solve
from .pattern_search import PatternSearch
from .trials import Solver, Trials, distinct_best, factors

FIRST_SLICES = 8
"""Slices for the first trials, which only show where to start. Tuned."""


def search(
    family: Family, method: str, effort: float = 1.0, solver: Solver = solve, rival: float = np.inf
) -> Trials:
    """Search one family of surfaces for the least F, and return every trial that has an F.

    `rival` is the best F of another family. Trials that cannot come near it are not refined.
    """
    points = family.first_trials(effort)
    fs = factors(family, method, points, solver, FIRST_SLICES)
    starts = distinct_best(family, points, fs, max(round(family.starts * effort**0.5), 1))
    refined = PatternSearch(family, method, effort**0.5, solver, rival).run(points[starts])
    # With so few slices an F can be too low, and it must not pass for the least.
    floor = (1 + family.least_gain) * refined.fs[0] if refined.fs.size else 0
    return Trials.ranked(
        family, method, (refined.points, refined.fs), (points, np.maximum(fs, floor))
    )
