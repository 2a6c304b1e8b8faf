"""A dense grid of circles, by centre and lowest level. It shares the solver, but no search."""

from itertools import product

import numpy as np
from scipy.ndimage import minimum_filter

from morido.core.stability.deep import deep_limits
from morido.core.stability.methods import solve
from morido.core.stability.oriented import OrientedSection, segments
from morido.core.stability.slices import make_slices
from morido.core.stability.surfaces import Arcs, take

FINER = np.array(list(product(np.linspace(-1, 1, 5), repeat=3)))


def least_on_grid(section, limits):
    """The least F of all circles to the right, and of the deep ones, each with its `Arcs`.

    A finer grid is laid over each of the lowest hollows of the first, six times over.
    """
    oriented = OrientedSection.towards(section, "right")
    grid = _first_grid(section)
    kinds = [limits, deep_limits(oriented, limits)]
    found = []
    for kind, fs in zip(kinds, _factors(oriented, grid.reshape(-1, 3), kinds)):
        is_hollow = (fs == minimum_filter(fs.reshape(grid.shape[:3]), 3).ravel()) & (fs < np.inf)
        best = np.flatnonzero(is_hollow)[np.argsort(fs[is_hollow])][:10]
        found.append(_refined(oriented, grid.reshape(-1, 3)[best], kind))
    return found


def _first_grid(section):
    ground, (left, right) = section.ground, section.ground.x[[0, -1]]
    x = np.linspace(max(left, ground.x[ground.z.argmax()] - 3), right - 18, 44)[:, None, None]
    z = ground.at(x) + np.geomspace(0.4, 6 * np.ptp(ground.z) + 10, 14)[:, None]
    depths = np.geomspace(0.02, 1, 14) * (ground.at(x) + 1 - section.base.at(x)) - 1
    levels = [ground.at(x) - depths, *(line.at(x) + 1e-4 for line in section.boundaries[1:])]
    return np.stack(np.broadcast_arrays(x, z, np.sort(np.concatenate(levels, axis=2))), axis=-1)


def _refined(oriented, circles, limits):
    if not len(circles):
        return np.inf, None
    steps = (circles[:, 1:2] - circles[:, 2:]) * [0.15, 0.3, 0.04] + [0.6, 0.3, 0.3]
    for kept in (8, 6, 4, 4, 3, 3):
        trials = circles[:, None] + FINER * steps[:, None]
        fs = _factors(oriented, trials.reshape(-1, 3), [limits])[0].reshape(len(circles), -1)
        best = np.argsort(fs.min(axis=1))[:kept]
        circles, steps = trials[best, fs[best].argmin(axis=1)], 0.55 * steps[best]
    arcs, _, depth = _arcs(oriented, circles)
    slices = make_slices(oriented, arcs, 50, at_corners=True)
    fs = np.where(_obey(limits, arcs, depth), solve(oriented, slices, "bishop").fs, np.inf)
    return fs.min(), take(arcs, [fs.argmin()])


def _factors(oriented, circles, kinds):
    """(kinds, circles): the least F on any buried part of a circle, within each set of limits."""
    least = np.full((len(kinds), len(circles)), np.inf)
    for start in range(0, len(circles), 800):
        arcs, rows, depth = _arcs(oriented, circles[start : start + 800])
        if rows.size:
            fs = solve(oriented, make_slices(oriented, arcs, 24), "bishop").fs
            for own, limits in zip(least, kinds):
                np.minimum.at(own, start + rows, np.where(_obey(limits, arcs, depth), fs, np.inf))
    return least


def _obey(limits, arcs, depth):
    if limits is None:
        return False
    low, high = limits.entry or (-np.inf, np.inf)
    return (depth >= limits.min_depth) & (arcs.entry[:, 0] >= low) & (arcs.entry[:, 0] <= high)


def _arcs(oriented, circles):
    """The parts that lie in the soil, the row of the circle of each, and its thickness."""
    ground, (x, z, lowest) = oriented.ground, circles.T[..., None]
    radius = np.maximum(z - lowest, 1e-3)
    cuts = np.sort(Arcs(x, z, radius, x - radius, x + radius).crossings(segments(ground)))
    rows, first = np.nonzero(np.diff(cuts) > 0.05)
    ends = cuts[rows, first, None], cuts[rows, first + 1, None]
    arcs = Arcs(x[rows], z[rows], radius[rows], *ends)
    places = np.hstack([arcs.divide(16), np.clip(ground.x, *ends), np.clip(arcs.centre_x, *ends)])
    level = arcs.level(places)
    depth = (ground.at(places) - level).max(axis=1)
    keep = np.flatnonzero((depth > 0.05) & (level >= oriented.section.base.at(places)).all(axis=1))
    return take(arcs, keep), rows[keep], depth[keep]
