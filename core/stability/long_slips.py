"""Trial surfaces for the Uplift-Van method."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import combinations, side_by_side
from ..section import Array
from .family import Family, between, scattered_moves
from .uplift_van import UpliftVanSurfaces

RUNS = ((1.7, 1.1), (2.6, 1.8))
"""The first trials' runs per unit of fall, for the active and the passive arc. Tuned."""
STEEP_RUNS, FLAT_TOE, DEPTH_MOVE = (1.6, 1.05), 1.8, 0.1
"""The best slip is also tried with these runs, with this run of its passive arc, and at depths this
far apart. Tuned."""
LONGEST_RUN = 8.0
"""The greatest run of an arc per unit of its fall. A flatter one is a bar already. Tuned."""
DIP = 0.33
"""A bar is also tried this far into an aquifer, where F has a narrow minimum. Tuned."""
ALONG_BAR = np.linspace(0, 1, 7)
"""Where along the bar, as shares of its length, it is kept clear of a boundary. Tuned."""


@dataclass(frozen=True, eq=False)
class LongSlips(Family):
    """The coordinates are entry, exit, the bar's depth, and each arc's run per unit of its fall.

    A run of 1 is an arc that ends vertically. An odd depth 2k + 1 puts the bar on the bottom of
    layer k, and the even depth after it just inside the layer below. F leaps between the two, since
    a sand has no strength where its cover lifts.
    """

    kind = "uplift_van"
    most_starts = 4
    rounds = 26
    finest_step = 1 / 12
    worthwhile = 0.004
    depth_per_layer = 2

    @property
    def shape_bounds(self) -> list[tuple[float, float]]:
        deepest = 2 * len(self.oriented.layer_bottoms) - 1
        return [(0.3, deepest), (1.001, LONGEST_RUN), (1.001, LONGEST_RUN)]

    def surfaces(self, points: Array) -> tuple[UpliftVanSurfaces, Array]:
        entry, exit, depth, *runs = points.T[..., None]
        x0, z0, x1, z1 = self.ends.points(entry, exit)
        slack, highest = self.oriented.tolerance, np.minimum(z0, z1)
        span, bar = np.maximum(x1 - x0, slack), ((x0 + x1) / 2, x1)
        # The bar's level depends on where it lies, and that on its level.
        for _ in range(2):
            level = np.minimum(self._level(depth, highest, *bar), highest - 10 * slack)
            falls = np.array([z0 - level, z1 - level])
            lengths = np.array(runs) * falls
            lengths *= np.minimum(span / lengths.sum(axis=0), 1)
            bar = x0 + lengths[0], np.maximum(x1 - lengths[1], x0 + lengths[0])
        radii = (lengths**2 + falls**2) / (2 * falls)
        ends = x0, x0 + span
        found = UpliftVanSurfaces(bar[0], level + radii[0], bar[1], level + radii[1], level, *ends)
        fits = (lengths >= falls).all(axis=0)[:, 0]
        return found, fits & self.is_within_limits(found, found.divide(16))

    def _level(self, depth: Array, highest: Array, start: Array, end: Array) -> Array:
        """A level bar is in one layer throughout only if it clears every bump of the boundary."""
        x, inset = start + (end - start) * ALONG_BAR, 3 * self.oriented.tolerance
        bottoms = self.oriented.layer_bottoms[: int(depth.max(initial=0)) // 2 + 2]
        along = np.sort([bottom.at(x) for bottom in bottoms])
        levels = np.empty((2 * len(bottoms), *highest.shape))
        levels[0], levels[1::2], levels[2::2] = highest, along[..., -1:], along[:-1, :, :1] - inset
        # A few centimetres more of a lifted sand lengthen the part of each arc that lies in it.
        eased = np.floor(depth) + (depth % 1) ** 3
        return between(np.minimum.accumulate(levels), eased)

    def first_trials(self, effort: float) -> Array:
        depths = np.r_[0.8, 1 : 2 * len(self.oriented.layer_bottoms), self._dips]
        pairs = self.ends.pairs(round(5 * effort**0.5), round(7 * effort**0.5))
        return combinations(pairs, [(depth, *runs) for depth, runs in product(depths, RUNS)])

    @property
    def _dips(self) -> list[float]:
        layers = enumerate(self.oriented.section.layers)
        return [2 * at + DIP for at, layer in layers if at and layer.piezometric_line]

    def neighbours(self, best: Array) -> Array:
        """The least F may lie at a far ditch, or with steep arcs that dip just into an aquifer."""
        depths = [best[2], *self._dips, *np.floor(self._dips)]
        others = [(depth, *STEEP_RUNS) for depth in depths]
        others += [(depth, best[3], FLAT_TOE) for depth in (best[2], best[2] + DEPTH_MOVE)]
        at_exits = self.scanned(best, 1, [2, 3, 4], others)
        nearby = best[2] + DEPTH_MOVE * np.arange(-4, 5)[:, None]
        shapes = combinations(nearby, [tuple(best[3:]), STEEP_RUNS, *RUNS])
        return np.vstack([at_exits, combinations(best[None, :2], shapes)])

    def steps(self, points: Array) -> Array:
        span = points[:, 1:2] - points[:, :1]
        return side_by_side(
            [0.08 * span, 0.15 * span, np.full(span.shape, 0.3), 0.25 * points[:, 3:]]
        )

    def moves(self, generator: np.random.Generator) -> Array:
        moves = scattered_moves(generator, 5, 8)
        # A random change of depth would nearly always leave the boundary.
        moves[10:, 2] = 0
        return moves
