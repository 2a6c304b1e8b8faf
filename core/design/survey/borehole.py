"""What a borehole on a section would measure, and how much of a slip's uncertainty it removes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...probability.result import MEAN
from ...reliability.thickness import SUFFIX
from ...section import STRENGTH_KEYS, Array, Fluctuation, Line, Random, Section
from ...section.kriging import TEST_NOISE
from ..measures.rating import Rating

TEST_SPACING = 1.0
"""The depth (m) between the strength tests in a new borehole. Morido's choice."""
MOST_TESTS = 30
"""The most tests in one layer, which limits the size of the kriging. Morido's choice."""
SLIP_POINTS = 60
"""The points over which a strength is averaged along a slip. Tuned."""
BLOCK_THETA = 200.0
"""The θ (m) along the line of any value that is uniform within a section, such as the error in a
mean. It keeps a distant borehole from fixing that value. Morido's choice."""
LOG_NOISE = 0.003
"""The error variance of a logged thickness, as a share of that between logs. Morido's choice."""


@dataclass(frozen=True)
class Reading:
    """A borehole's average for one variable, in standard deviations of its own scatter.

    `theta` is its scale of fluctuation along the line, `mean_ratio` the error of the soil's mean
    and `noise` the variance of the tests' error. `is_conditioned` says whether the section's P_F
    already allows for what the boreholes near it read.
    """

    theta: float
    mean_ratio: float = 0.0
    noise: float = LOG_NOISE
    is_conditioned: bool = True


@dataclass(frozen=True)
class Link:
    """The correlations of a side's safety margin with a reading on its section, and with the mean.

    `spread` is the mean distance (m) from the slip to the borehole.
    """

    local: float
    mean: float = 0.0
    spread: float = 0.0


def readings_at(section: Section, offset: float) -> dict[str, Reading]:
    """What a borehole at `offset` (m) would measure: each thickness and strength, by name."""
    readings = {
        layer.soil + SUFFIX: Reading(layer.thickness_theta or BLOCK_THETA)
        for layer in section.layers
        if layer.thickness_theta or layer.is_uncertain
    }
    for name, variable in section.variables.items():
        soil, _, key = name.rpartition(".")
        if key in STRENGTH_KEYS and (levels := sample_levels(section, soil, offset)).size:
            readings[name] = _reading(variable, section.soils[soil].scale_of_fluctuation, levels)
    return readings


def _reading(variable: Random, theta: Fluctuation | None, levels: Array) -> Reading:
    noise = TEST_NOISE / levels.size
    if theta is None or not variable.sd:
        return Reading(BLOCK_THETA, 0.0, noise, is_conditioned=False)
    kept = float(_correlation(theta, 0 * levels, levels, 0 * levels, levels).mean())
    mean_ratio = variable.mean_scatter / variable.scatter / kept**0.5
    return Reading(theta.horizontal, mean_ratio, noise / kept, bool(variable.tests))


def links_of(section: Section, rating: Rating, offset: float) -> dict[str, Link]:
    """How a side's margin depends on each variable that a borehole at `offset` (m) measures."""
    alphas = {influence.name: influence.alpha for influence in rating.influences}
    links = {}
    for name, reading in readings_at(section, offset).items():
        soil = name.rpartition(".")[0]
        local, mean = alphas.get(name, 0.0), alphas.get(name + MEAN, 0.0)
        theta = section.soils[soil].scale_of_fluctuation
        if name.endswith(SUFFIX) or theta is None or not section.variables[name].sd:
            links[name] = Link(float(np.hypot(local, mean)))
        else:
            share, spread = _explained(section, soil, theta, rating.likeliest, offset)
            links[name] = Link(abs(local) * (share * (1 + reading.noise)) ** 0.5, abs(mean), spread)
    return links


def sample_levels(section: Section, soil: str, offset: float) -> Array:
    """The levels (m) at which a borehole tests a soil: evenly spaced, at least one in a layer."""
    levels = [float(line.at(offset)) for line in section.boundaries]
    found = [np.empty(0)]
    for layer, top, foot in zip(section.layers, levels, levels[1:]):
        if layer.soil == soil and top - foot > 0.05:
            count = int(np.clip(round((top - foot) / TEST_SPACING), 1, MOST_TESTS))
            found.append(top + (foot - top) * (np.arange(count) + 0.5) / count)
    return np.concatenate(found)


def _explained(
    section: Section, soil: str, theta: Fluctuation, slip: Array, offset: float
) -> tuple[float, float]:
    """The share of the variance of a field's average along a slip that kriging removes."""
    path = Line.through(slip)
    x, z = path.along(path.distance[-1] * (np.arange(SLIP_POINTS) + 0.5) / SLIP_POINTS)
    layer = sum(line.at(x) > z + 0.01 for line in section.boundaries[1:-1]) + np.zeros(x.size, int)
    inside = np.array([each.soil == soil for each in section.layers])[layer]
    if not inside.any():
        return 0.0, 0.0
    x, z, levels = x[inside] - offset, z[inside], sample_levels(section, soil, offset)
    hole = 0 * levels, levels
    among = _correlation(theta, *hole, *hole) + TEST_NOISE * np.eye(levels.size)
    towards = _correlation(theta, *hole, x, z).mean(axis=1)
    share = towards @ np.linalg.solve(among, towards) / _correlation(theta, x, z, x, z).mean()
    return float(share), float(np.abs(x).mean())


def _correlation(theta: Fluctuation, x: Array, z: Array, other_x: Array, other_z: Array) -> Array:
    across, down = np.abs(x[:, None] - other_x), np.abs(z[:, None] - other_z)
    return np.exp(-2 * across / theta.horizontal - 2 * down / theta.vertical)
