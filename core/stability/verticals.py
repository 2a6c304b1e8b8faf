"""What lies above given points in the ground: the layers, the water and the strip loads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..section import Array, Line, Load
from .oriented import OrientedSection


@dataclass(frozen=True)
class Verticals:
    """The column of ground above each point (x, z). Arrays have the points' shape unless stated."""

    x: Array
    z: Array
    levels: Array  # (layers + 1, ...): the top of each layer, then z
    layer: Array  # at the point
    soil: Array  # whose strength holds at the point
    head: Array  # at the point
    table: Array | None  # level of the water table
    influence: Array  # (loads, ...): the share of each strip load's pressure that reaches the point


def verticals_at(
    oriented: OrientedSection,
    x: Array,
    z: Array,
    *,
    top: Array | None = None,
    layer: Array | None = None,
    width: Array | float = 0.0,
) -> Verticals:
    """Columns of some `width`, whose `top` is the ground unless a mean level is given.

    A point on a boundary belongs to the layer above, unless `layer` says otherwise.
    """
    section = oriented.section
    levels = np.empty((len(oriented.layer_bottoms) + 1, *x.shape))
    levels[0], levels[-1] = np.maximum(oriented.ground.at(x) if top is None else top, z), z
    for index, bottom in enumerate(oriented.layer_bottoms[:-1], start=1):
        np.maximum(np.minimum(bottom.at(x), levels[0]), z, out=levels[index])
    layer = layer_at(oriented, x, z) if layer is None else layer
    table = None if section.water_table is None else section.water_table.at(x)
    soil = oriented.soil_of_layer[layer]
    if oriented.dry_soil_of_layer is not None:
        is_dry = True if table is None else z > table + oriented.means["water_rise"]
        soil = np.where(is_dry, oriented.dry_soil_of_layer[layer], soil)
    loads = section.loads if oriented.has_deep_loads else ()
    influence = [_influence(load, oriented.ground, x, z, width) for load in loads]
    shares = np.reshape(influence, (len(loads), *x.shape))
    head = oriented.heads.at(x, z, layer)
    return Verticals(x, z, levels, layer, soil, head, table, shares)


def layer_at(oriented: OrientedSection, x: Array, z: Array) -> Array:
    """The index of the layer at each point."""
    layer = np.zeros(x.shape, dtype=np.intp)
    if oriented.interfaces.size:
        # A layer that is absent here cannot hold the point, however shallow that is.
        probe = np.minimum(
            z + oriented.tolerance, oriented.ground.at(x) - 1e-3 * oriented.tolerance
        )
        for bottom in oriented.layer_bottoms[:-1]:
            layer += bottom.at(x) > probe
    return layer


def _influence(load: Load, ground: Line, x: Array, z: Array, width: Array | float) -> Array:
    """The strip widens with the depth below each of its edges, and its pressure falls in step."""
    widening, half = np.tan(np.radians(load.spread)), np.maximum(width, 1e-6) / 2
    start = load.start - widening * np.maximum(ground.at(load.start) - z, 0)
    end = load.end + widening * np.maximum(ground.at(load.end) - z, 0)
    covered = (np.clip(x + half, start, end) - np.clip(x - half, start, end)) / (2 * half)
    return covered * (load.end - load.start) / (end - start)
