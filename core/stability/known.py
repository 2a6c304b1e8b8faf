"""A short search of a slope, which starts from the trials that did well under other loads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import clipped
from ..section import Array, Section
from .analysis import completed_limits, least_slip
from .circles import Circles
from .ends import EntryExitRanges
from .family import Family
from .free import FreeLines
from .limits import Limits
from .oriented import OrientedSection
from .pattern_search import PatternSearch
from .seams import beyond_circles
from .search import search as search_family
from .slip import Slip
from .trials import Trials, distinct_best, factors, well_spread

BEST, SPREAD = 10, 80
"""How many of each search's best trials are tried again, and how many from all over. Tuned."""
STARTS, FIRST_STEP, THOROUGHNESS = 3, 0.5, 0.5
"""How many of those are refined, with what share of a whole search's step and rounds. Tuned."""
WITHIN_REACH = 1.2
"""A family is refined if its best F is below this multiple of the best circle's. Tuned."""


@dataclass(frozen=True, eq=False)
class Known:
    """The `slips` that searches found in one slope, under different water and loads."""

    slips: Sequence[Slip]

    def safety_factor(
        self, section: Section, side: str, method: str | None, search: str, limits: Limits
    ) -> Slip:
        """As the function of this name, but deep slips get no search of their own."""
        oriented = OrientedSection.towards(section, side)
        ends = EntryExitRanges(oriented, completed_limits(oriented, limits))
        method = method or section.analysis.method or "bishop"
        slip = least_slip(ends, method, search, find=self._search)
        return replace(slip, unsearched=beyond_circles(ends) if search == "circle" else "")

    def usual_fs(self, slip: Slip) -> float:
        """The harmonic mean of F on one set of circles, under the load of a `slip`.

        It feels a load that leaves the least F as it is.
        """
        fs = factors(Circles(slip.searches[0].family.ends), "bishop", self._circles)
        return 1 / max(float((1 / np.maximum(fs, 1e-3)).sum()) / max(fs.size, 1), 1e-3)

    @cached_property
    def _circles(self) -> Array:
        return self._points.get(Circles.kind, np.empty((0, 3)))[::2]

    @cached_property
    def _points(self) -> dict[str, Array]:
        found: dict[str, list[Array]] = {}
        for trials in (trials for slip in self.slips for trials in slip.searches):
            own = found.setdefault(trials.family.kind, [])
            own += [trials.points[:BEST], well_spread(trials, SPREAD)]
        return {kind: np.unique(np.vstack(own), axis=0) for kind, own in found.items()}

    def _search(self, family: Family, method: str, effort: float, rival: float = np.inf) -> Trials:
        """Free lines have too many coordinates for a short search."""
        if family.kind not in self._points or isinstance(family, FreeLines):
            return search_family(family, method, effort, rival=rival)
        points = clipped(self._points[family.kind], *family.bounds)
        first = points, factors(family, method, points)
        is_open = first[1].min() < WITHIN_REACH * rival
        starts = distinct_best(family, *first, STARTS * is_open)
        refined = PatternSearch(family, method, THOROUGHNESS).run(points[starts], FIRST_STEP)
        trials = Trials.ranked(family, method, first, (refined.points, refined.fs))
        return trials if trials.fs.size else search_family(family, method, effort, rival=rival)
