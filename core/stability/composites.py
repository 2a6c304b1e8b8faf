"""Trial surfaces that run along a weak layer or the base."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ..arrays import clipped, combinations, side_by_side
from ..section import Array
from .ends import MAX_CORNERS, is_marked
from .family import STEEPEST_EXIT, STEEPEST_HEAD, Family, between, scattered_moves
from .surfaces import Arcs, Polylines, steepest_sag

FLANK_PIECES = 4
"""The straight pieces that stand for each curved flank. Tuned."""
SHAPES = [(0.8, 1.4, 0.25, 0.35), (1.4, 2.2, 0.6, 0.6)]
"""The head's run, the toe's run and their two curvatures in the first trials. Tuned."""
SHARP_HEAD, SHARP_TOE = ((0.7, 0.1), (1.1, 0.35)), ((0.9, 0.01), (1.5, 0.35))
"""The least and the greatest run and curvature of a flank that is nearly a wedge. Tuned."""
HEADS, TOES = [(0.5, 0.05), (0.9, 0.3)], [(1.0, 0.01), (1.3, 0.15)]
"""The runs and curvatures that a flank is given in other places, besides its own. Tuned."""
SWINGS, SWING = 8, 0.3
"""How many flanks are turned in a round, and the scatter of the logarithm of their run. Tuned."""
LEAST_RUN = 0.2
"""The least share of the span that follows the layer bottom. A V cannot slide without shearing the
mass above its point, which slices do not count, so its F would be too low. Tuned.
"""


@dataclass(frozen=True, eq=False)
class Composites(Family):
    """An arc down to the bottom of a layer, a run along it, and an arc up to the exit.

    The coordinates are entry, exit, the depth of the run, each flank's run per unit of fall, and
    each flank's curvature. A curvature of 0 is a plane wedge, and 1 an arc that joins the run
    smoothly, as in Akai (1961), section 2.
    """

    layers: tuple[int, ...] = ()
    """The layers to run along; if none is named, any."""
    hints: tuple[Array, ...] = ()
    """Entries and exits that have served other surfaces well."""

    kind = "composite"
    most_starts = 3
    rounds = 30
    finest_step = 1 / 20
    worthwhile = 0.002

    @property
    def shape_bounds(self) -> list[tuple[float, float]]:
        first, last = np.flatnonzero(self._is_open)[[0, -1]]
        return [(max(first + 0.05, 1), last + 1), (0.2, 6), (0.7, 10), (0.01, 1), (0.01, 1)]

    def surfaces(self, points: Array) -> tuple[Polylines, Array]:
        entry, exit, depth, head_run, toe_run = points.T[:5, :, None]
        x0, z0, x1, z1 = self.ends.points(entry, exit)
        span = np.maximum(x1 - x0, 0)
        x1 = x0 + span
        falls = np.abs(self._falls(depth, x0, z0, x1, z1))
        head, toe = head_run * falls[:, :1], toe_run * falls[:, 1:]
        squeeze = np.minimum((1 - LEAST_RUN) * span / (head + toe + 1e-12), 1)
        start, end = x0 + head * squeeze, x1 - toe * squeeze
        inside = (self._corners > start) & (self._corners < end)
        corners = np.sort(np.where(inside, self._corners, end))[:, : inside.sum(axis=1).max()]
        run_x = side_by_side([start, corners, end])
        run_z = self._run_level(depth, run_x)
        flanks = [(x0, end), (z0, run_z[:, -1:]), (start, x1), (run_z[:, :1], z1)]
        (down_x, up_x), (down_z, up_z) = _flanks(np.array(flanks), points.T[5:, :, None])
        x = np.maximum.accumulate(side_by_side([x0, down_x, run_x, up_x, x1]), axis=1)
        lines = Polylines(x, side_by_side([z0, down_z, run_z, up_z, z1]))
        return lines, self.admits(lines) & self._is_open[np.ceil(depth[:, 0]).astype(np.intp) - 1]

    @cached_property
    def _is_open(self) -> Array:
        layers = range(len(self.oriented.layer_bottoms))
        return np.array([layer in (self.layers or layers) for layer in layers])

    def _run_level(self, depth: Array, x: Array) -> Array:
        # Only the bottoms that some run lies between are read.
        bottoms = self.oriented.layer_bottoms
        last = min(math.ceil(depth.max(initial=1)), len(bottoms))
        first = max(int(depth.min(initial=last)), 1)
        levels = [bottom.at(x) for bottom in bottoms[first - 1 : last]]
        if len(levels) == 1:
            return levels[0]
        return between(np.array(levels), np.maximum(depth - first, 0).repeat(x.shape[1], axis=1))

    def _falls(self, depth: Array, x0: Array, z0: Array, x1: Array, z1: Array) -> Array:
        """(surfaces, 2): how far the run lies below the entry and below the exit."""
        return side_by_side([z0, z1]) - self._run_level(depth, side_by_side([x0, x1]))

    @cached_property
    def _corners(self) -> Array:
        """Following every bump of a rough layer bottom would lock the mass."""
        tolerance = self.oriented.tolerance
        corners = [
            line.x[is_marked(line, tolerance, MAX_CORNERS)] if line.x.size > MAX_CORNERS else line.x
            for line in self.oriented.layer_bottoms
        ]
        return np.unique(np.concatenate([x[1:-1] for x in corners]))

    def first_trials(self, effort: float) -> Array:
        section = self.oriented.section
        depths = []
        for index in self.layers or range(len(section.layers)):
            layer = section.layers[index]
            soil = section.soils[layer.soil]
            depths.append(index + 1.0)
            # These make a layer weakest at its top.
            rises = soil.cohesion_gradient or soil.cohesion_profile or soil.strength_ratio
            if index and (layer.piezometric_line or rises):
                depths.append(index + 0.05)
        # Along a seam, where the head lies decides which face slides; the exit matters less.
        grid = self.ends.pairs(round(11 * effort**0.5), round(4 * effort**0.5))
        pairs = np.vstack([grid, *self.hints])
        return combinations(pairs, [(depth, *shape) for depth, shape in product(depths, SHAPES)])

    def steps(self, points: Array) -> Array:
        steps = np.full(points.shape, (0.0, 0.0, 0.2, 0.0, 0.0, 0.3, 0.3))
        steps[:, :2] = 0.1 * (points[:, 1:2] - points[:, :1])
        steps[:, 3:5] = 0.3 * points[:, 3:5]
        return steps

    def moves(self, generator: np.random.Generator) -> Array:
        moves = scattered_moves(generator, 7, 11)
        # A random change of depth would nearly always leave the seam.
        moves[14:, 2] = 0
        return moves

    def around(self, points: Array, steps: Array, generator: np.random.Generator) -> Array:
        """Round flanks and sharp ones are separate minima, so each round also leaps to sharp."""
        leaps = np.repeat(points, 3, axis=1)
        leaps[:, :2, 3::2] = generator.uniform(*SHARP_HEAD, (2, 2))
        leaps[:, 1:, 4::2] = generator.uniform(*SHARP_TOE, (2, 2))
        swings = self._swung(points, generator)
        return side_by_side([super().around(points, steps, generator), leaps, swings])

    def neighbours(self, best: Array) -> Array:
        """The head and the toe hardly affect each other, so each is tried in other places alone."""
        return np.vstack(
            [self.scanned(best, 0, [3, 5], HEADS), self.scanned(best, 1, [4, 6], TOES)]
        )

    def _swung(self, points: Array, generator: np.random.Generator) -> Array:
        """Flanks turned about their lower ends, whose best places depend on the loads above."""
        ends = self.ends.points(points[..., 0], points[..., 1])
        falls = self._falls(points[..., 2], *ends)[:, None]
        turns = generator.normal(0, SWING, (SWINGS, 2))
        turns[::2, 1] = turns[1::2, 0] = 0
        swung = np.repeat(points, SWINGS, axis=1)
        swung[..., 3:5] *= np.exp(turns)
        swung[..., :2] += (swung - points)[..., 3:5] * falls * (-1, 1)
        return clipped(swung, *self.bounds)


def _flanks(ends: Array, curve: Array) -> tuple[Array, Array]:
    """x and z of the inner points of both arcs, each (2, surfaces, points), the head's first.

    An arc is level at its lower end if its `curve` is 1. It straightens rather than grow too steep.
    The least F often lies on that limit, and a search cannot follow one that turns its steps down.
    """
    x0, z0, x1, z1 = ends
    steepest = np.array([[[STEEPEST_HEAD]], [[STEEPEST_EXIT]]])
    run, rise = x1 - x0, z1 - z0
    level_sag = np.abs(rise) / (np.hypot(run, rise) + run + 1e-300)
    spare = np.maximum(0.99 * steepest - np.arctan2(np.abs(rise), run), 0)
    most = np.minimum(np.tan(spare / 2 / (1 - 1 / FLANK_PIECES)), steepest_sag(run, rise))
    sag = np.maximum(np.minimum(curve * level_sag, most), 1e-4)
    arcs = Arcs.through(x0, z0, np.maximum(x1, x0 + 1e-6), z1, sag)
    x = arcs.divide(FLANK_PIECES)[..., 1:-1]
    return clipped(x, x0, x1), clipped(arcs.level(x), np.minimum(z0, z1), np.maximum(z0, z1))
