"""Trial surfaces of one family: their F, and the choice of a few among them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

import numpy as np

from ..arrays import distinct_rows, runs_of, side_by_side
from ..section import Array
from .family import Family
from .methods import solve
from .oriented import OrientedSection
from .slices import SEARCH_SLICES, Slices, make_slices
from .solution import Solution
from .surfaces import Arcs, take

Solver = Callable[[OrientedSection, Slices, str], Solution]

BATCH = 600
"""Surfaces solved at once. Their arrays then stay in the processor's cache. Tuned."""
BATCH_POINTS = 150_000
"""The most surfaces times points of the section in a batch, to bound its memory. Tuned."""
DECIMALS = 6
"""The F of a trial is rounded to these. Rounding errors would otherwise decide between equal
trials, and send the search another way on another machine."""
MOST_AT_ONE_PLACE = 2
"""Starts with much the same ends. More would let one small slip crowd out a deep one. Tuned."""
BEST, SPREAD = 5, 60
"""A short search starts from so many of the best trials, and so many from all over. Tuned."""
MOST_REPEATED = 300
"""At most so many of a search's trials are repeated with no refinement. Tuned."""


@dataclass(frozen=True, eq=False)
class Trials:
    """The (trials, coordinates) points that have an F, from the least F up."""

    family: Family
    method: str
    points: Array
    fs: Array

    @classmethod
    def ranked(cls, family: Family, method: str, *tried: tuple[Array, Array]) -> Trials:
        """From any number of pairs of points and their F."""
        points, fs = (np.concatenate(column) for column in zip(*tried))
        order = np.argsort(fs, kind="stable")[: np.isfinite(fs).sum()]
        return cls(family, method, points[order], fs[order])

    @cached_property
    def worth_retrying(self) -> Array:
        """The points from which to start a short search under another load."""
        return np.vstack([self.points[:BEST], well_spread(self, SPREAD)])

    def repeated_on(self, oriented: OrientedSection) -> Trials:
        """A sample of them in a section of the same shape, which is far quicker than a search."""
        family = replace(self.family, ends=replace(self.family.ends, oriented=oriented))
        points = self.points[:: 1 + len(self.points) // MOST_REPEATED]
        return Trials.ranked(family, self.method, (points, factors(family, self.method, points)))


def factors(
    family: Family, method: str, points: Array, solver: Solver = solve, count: int = SEARCH_SLICES
) -> Array:
    """F at each point; infinite where the surface is not admissible or the method has no answer."""
    fs = np.full(len(points), np.inf)
    batch = min(BATCH, 1 + BATCH_POINTS // family.oriented.point_count)
    for start in range(0, len(points), batch):
        surfaces, admissible = family.surfaces(points[start : start + batch])
        rows = np.flatnonzero(admissible)
        if rows.size:
            first = run = np.arange(rows.size)
            if isinstance(surfaces, Arcs):
                # Where a layer is out of reach, several depths in a row give one arc.
                first, run = runs_of(side_by_side([*vars(surfaces).values()])[rows])
            slices = make_slices(family.oriented, take(surfaces, rows[first]), count)
            solution = solver(family.oriented, slices, method)
            fs[start + rows] = solution.trusted(slices.is_circular)[run]
    return fs.round(DECIMALS)


def distinct_best(family: Family, points: Array, fs: Array, count: int) -> list[int]:
    """The indices of the best points, each well away from the better ones."""
    fs, coordinates = fs.copy(), points[:, :3].T.copy()
    chosen: list[int] = []
    crowd = np.zeros(len(points))
    while len(chosen) < count and np.isfinite(fs).any():
        best = int(fs.argmin())
        chosen.append(best)
        away = np.abs(coordinates - coordinates[:, best, None])
        is_close = away <= 2 * family.steps(points[[best]]).T[:3]
        is_near = is_close.all(axis=0) | family.are_alike(points, points[best])
        crowd += is_close[:2].all(axis=0)
        # Where a layer is out of reach, several depths give one surface.
        is_same = ~away[:2].any(axis=0) & (fs == fs[best])
        fs[is_near | is_same | (crowd >= MOST_AT_ONE_PLACE)] = np.inf
    return chosen


def well_spread(trials: Trials, count: int) -> Array:
    """Well-spread trials of low F.

    Scatter differs from soil to soil, so some come from every depth, and from every stretch of
    ground that the best trial leaves alone.
    """
    points, fs = trials.points, trials.fs
    steps = trials.family.steps(points)
    size = 2 ** np.round(np.log2(steps[:, 0] / steps[0, 0])) * steps[0, 0]
    depth = np.round(2 * points[:, trials.family.depth_axes].max(axis=1))
    boxes = np.round(points[:, :2] / size[:, None]) @ [1e6, 1e3] + depth
    first = np.sort(np.unique(boxes, return_index=True)[1])
    first = first[np.unique(fs[first], return_index=True)[1]]
    entry, exit = points[first, :2].T
    is_apart = (entry >= exit[0]) | (exit <= entry[0])
    stretch = is_apart * (1 + trials.family.ends.knots.searchsorted(exit))
    kinds, kind = distinct_rows(np.column_stack([depth[first], stretch]))
    rank = np.cumsum(kind == np.arange(kinds.size)[:, None], axis=1)[kind, np.arange(kind.size)]
    priority = rank * ((fs[first] + 1e-9) / (fs[0] + 1e-9)) ** 3
    return points[np.sort(first[np.argsort(priority, kind="stable")[:count]])]
