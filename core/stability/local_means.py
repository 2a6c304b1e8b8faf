"""The expected strength of tested soils, which differs from place to place."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from ..section import Array, Section, krige

NODES_PER_THETA = 12
"""Nodes of the kriging grid within one scale of fluctuation. Tuned."""
MAX_NODES = 150
"""The most nodes along each axis of that grid, to bound its cost. Tuned."""


@dataclass(frozen=True)
class LocalMean:
    """A kriged mean strength: `values` has a row for each of `x`, and a column for each of `z`."""

    x: Array
    z: Array
    values: Array

    def at(self, x: Array, z: Array) -> Array:
        column = (x - self.x[0]) / (self.x[1] - self.x[0])
        row = (z - self.z[0]) / (self.z[1] - self.z[0])
        return map_coordinates(self.values, [column, row], order=1, mode="nearest")


def local_means(section: Section) -> dict[str, LocalMean]:
    """The kriged mean of each variable that has tests, over the extent of its soil."""
    means = {}
    for name, variable in section.variables.items():
        soil = name.rpartition(".")[0]
        theta = variable.tests and section.soils[soil].scale_of_fluctuation
        if not theta:
            continue
        hosts = [soil, *(k for k, each in section.soils.items() if each.above_water_table == soil)]
        layers = [index for index, layer in enumerate(section.layers) if layer.soil in hosts]
        top, bottom = section.boundaries[layers[0]], section.boundaries[layers[-1] + 1]
        x = _nodes(top.x[0], top.x[-1], theta.horizontal)
        z = _nodes(bottom.z.min(), top.z.max(), theta.vertical)
        kriged = krige(variable, theta, x, z, section.profile_of(name))
        means[name] = LocalMean(x, z, kriged.mean.reshape(x.size, z.size))
    return means


def _nodes(low: float, high: float, theta: float) -> Array:
    span = max(high - low, 1e-3)
    return np.linspace(low, low + span, min(int(span / theta * NODES_PER_THETA) + 2, MAX_NODES))
