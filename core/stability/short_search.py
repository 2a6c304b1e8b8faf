"""A short search of a slope, which starts from the trials that did well under other loads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import clipped, distinct_rows
from ..section import Array, Section
from .analysis import completed_limits
from .circles import Circles
from .critical import least_slip
from .ends import EntryExitRanges
from .family import Family
from .free import FreeLines
from .limits import Limits
from .oriented import OrientedSection
from .pattern_search import PatternSearch
from .seams import beyond_circles
from .search import search as search_family
from .slip import Slip
from .trials import Trials, distinct_best, factors

STARTS, FIRST_STEP = 2, 0.3
"""How many of the old trials are refined, and with what share of a whole search's step. Tuned."""
WITHIN_REACH = 1.04
"""A family is refined if its F has come within this multiple of the least. Tuned."""


@dataclass(frozen=True, eq=False)
class ShortSearch:
    """It starts from the `slips` that were found in the same slope under other water and loads."""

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

    def mean_fs(self, slip: Slip) -> float:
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
            found.setdefault(trials.family.kind, []).append(trials.worth_retrying)
        stacks = {kind: np.vstack(own) for kind, own in found.items()}
        return {kind: points[distinct_rows(points)[0]] for kind, points in stacks.items()}

    @cached_property
    def _contenders(self) -> set[str]:
        """The kinds of surface that gave the least F under some load, or nearly."""
        searches = ((slip, trials) for slip in self.slips for trials in slip.searches)
        return {it.family.kind for slip, it in searches if it.fs[0] < WITHIN_REACH * slip.fs}

    def _search(self, family: Family, method: str, effort: float, rival: float = np.inf) -> Trials:
        """Free lines have too many coordinates for a short search."""
        if family.kind not in self._points or isinstance(family, FreeLines):
            return search_family(family, method, effort, rival=rival)
        points = clipped(self._points[family.kind], *family.bounds)
        fs = factors(family, method, points)
        if not np.isfinite(fs.min()):
            return search_family(family, method, effort, rival=rival)
        first = Trials.ranked(family, method, (points, fs))
        if not (family.kind in self._contenders or first.fs[0] < rival < np.inf):
            return first
        starts = distinct_best(family, first.points, first.fs, STARTS)
        search = PatternSearch(family, method, rival=rival)
        return search.resume(first, starts, FIRST_STEP)
