"""The least F of a fill on the made-up ground, by a Bishop search that is not Morido's."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from true_ground import CELL, DEPTHS, SAND, WATER, X

SLICES = (16, 60, 4)
"""On a circle's way down through the fill, through the ground, and up into the fill again."""


@dataclass(frozen=True)
class Fill:
    height: float
    crest_width: float
    side_slope: float
    unit_weight: float
    cohesion: float
    friction_angle: float

    @property
    def toe(self):
        return self.crest_width / 2 + self.side_slope * self.height

    def top(self, x):
        return ((self.toe - np.abs(x)) / self.side_slope).clip(0, self.height)


def least_fs(fill, ground, row):
    """Of the right slope at one row of the ground: a grid, then descents from its best depths."""
    fs_of = _bishop(fill, ground, row)
    centres = np.linspace(fill.crest_width / 2, fill.toe + 1, 6)
    rises = fill.height * np.array([1.05, 1.5, 2.2, 3.5, 5.5])
    depths = np.geomspace(0.1, 17, 30) + np.linspace(0, 1, 30)
    grid = np.array([list(product(centres, rises, [depth])) for depth in depths])
    best, fs = _best_of_each(grid, fs_of)

    best = best[np.argsort(fs)[:5]]
    moves = np.array(list(product((-1, 0, 1), repeat=3)))
    for step in 0.7 ** np.arange(8):
        reach = step * np.column_stack([np.ones(len(best)), best[:, 1] / 5, best[:, 2] / 10 + 0.1])
        best, fs = _best_of_each(best[:, None] + moves * reach[:, None], fs_of)
    return float(fs.min())


def _best_of_each(groups, fs_of):
    fs = fs_of(*groups.reshape(-1, 3).T[..., None]).reshape(groups.shape[:2])
    return groups[np.arange(len(groups)), fs.argmin(axis=1)], fs.min(axis=1)


def _bishop(fill, ground, row):
    """F of circles, as a function of their centres and the depths of their lowest points."""
    overburden = CELL * ground.unit_weight[row].cumsum(axis=1)
    ground_friction = (ground.soil[row] == SAND) * np.tan(np.radians(ground.friction_angle))

    def fs_of(centre, rise, depth):
        rise = rise.clip(fill.height)
        radius = rise + depth.clip(0.01)
        crest, level = np.arccos((rise - fill.height) / radius), np.arccos(rise / radius)
        ends = crest, level, -level, -crest
        arcs = list(zip(ends, ends[1:], SLICES))
        alpha = np.hstack([a + (b - a) * (np.arange(n) + 0.5) / n for a, b, n in arcs])
        length = radius * np.hstack([np.repeat((a - b) / n, n, axis=1) for a, b, n in arcs])
        sin, cos = np.sin(alpha), np.cos(alpha)
        x, z = centre - radius * sin, rise - radius * cos

        cover = fill.top(x) - z.clip(0)
        # The slice in which the circle leaves the fill counts by its share inside.
        width = length * cos * np.where(z > 0, (0.5 + cover / length).clip(0, 1), 1)
        column = np.rint((x - X[0]) / (X[1] - X[0])).astype(int).clip(0, X.size - 1)
        cell = column, (-z / CELL).astype(int).clip(0, DEPTHS.size - 1)
        stress = fill.unit_weight * cover.clip(0) + (z < 0) * overburden[cell]
        effective = stress - WATER * (-z - ground.water_depth).clip(0)
        cohesion = np.where(z > 0, fill.cohesion, ground.strength[row][cell])
        friction = np.where(z > 0, np.tan(np.radians(fill.friction_angle)), ground_friction[cell])

        driving = (stress * width * sin).sum(axis=1, keepdims=True).clip(1e-6)
        resisting, fs = (cohesion + effective * friction) * width, 1.2
        for _ in range(6):
            m_alpha = (cos + sin * friction / fs).clip(np.minimum(cos, 0.2))
            fs = (resisting / m_alpha).sum(axis=1, keepdims=True) / driving
        return fs

    return fs_of
