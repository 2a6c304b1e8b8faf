"""The one slicer. It finds geometry alone, which then serves every method and every sample."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..section import Array
from .oriented import OrientedSection, segments
from .surfaces import Arcs, Surfaces

DEFAULT_SLICES = 50
"""Slices for a reported F. On published surfaces it is within 0.3% of that with a thousand."""
SEARCH_SLICES = 20
"""Slices for a trial surface. The best trials are then sliced again, finely. Tuned."""


@dataclass(frozen=True)
class Slices:
    """Arrays are (surfaces, slices) unless stated. Slices of no width pad the shorter rows.

    Each base is the chord between two points of the surface. Its inclination α is positive where
    it falls towards the exit.
    """

    x: Array  # middle of the base
    z: Array
    width: Array
    length: Array
    sin: Array
    cos: Array
    levels: Array  # (layers + 1, surfaces, slices): the top of each layer, then the base
    layer: Array  # at the base
    soil: Array  # at the base
    head: Array  # at the base
    table: Array | None  # level of the water table
    outline: Array  # (surfaces, slices + 1): the ground at each edge, ending at the exit
    entry_z: Array  # (surfaces, 1)
    loaded: Array  # (loads, surfaces, slices): the width under each strip load
    arm: Array | None  # distance from a circle's centre to the base
    local: dict[str, Array]  # kriged means at the base

    def __len__(self) -> int:
        return len(self.x)

    @property
    def is_circular(self) -> bool:
        return self.arm is not None


def make_slices(
    oriented: OrientedSection, surfaces: Surfaces, count: int, at_corners: bool = False
) -> Slices:
    """Cut about `count` slices, with further edges wherever a surface enters another layer.

    A slice's height is exact whatever the ground does above it. `at_corners` also puts an edge
    under every corner of the ground, the layers and the loads, and where the water table crosses.
    """
    edges = _edges(oriented, surfaces, count, at_corners)
    edge_z = surfaces.level(edges)
    x, z = (edges[:, 1:] + edges[:, :-1]) / 2, (edge_z[:, 1:] + edge_z[:, :-1]) / 2
    width = edges[:, 1:] - edges[:, :-1]
    is_real = width > 1e-5 * oriented.tolerance
    width, drop = width * is_real, (edge_z[:, :-1] - edge_z[:, 1:]) * is_real
    length = np.sqrt(width**2 + drop**2)
    divisor = length + ~is_real
    sin, cos = drop / divisor, (width + ~is_real) / divisor

    levels, layer = _strata(oriented, edges, x, z, surfaces.level(x), width + ~is_real)
    soil = oriented.soil_of_layer[layer]
    outline = np.where(edges < surfaces.exit, oriented.ground.at(edges), edge_z[:, -1:])
    table, loads = oriented.section.water_table, oriented.section.loads
    loaded = [np.diff(np.clip(edges, load.start, load.end)) for load in loads]
    arm = None
    if isinstance(surfaces, Arcs):
        arm = (surfaces.centre_x - x) * sin + (surfaces.centre_z - z) * cos
    return Slices(
        x=x,
        z=z,
        width=width,
        length=length,
        sin=sin,
        cos=cos,
        levels=levels,
        layer=layer,
        soil=soil,
        head=oriented.heads.at(x, z, layer),
        table=None if table is None else table.at(x),
        outline=outline,
        entry_z=edge_z[:, :1],
        loaded=np.reshape(loaded, (len(loads), *x.shape)),
        arm=arm,
        local=local_means_at(oriented, x, z, soil),
    )


def _edges(oriented: OrientedSection, surfaces: Surfaces, count: int, at_corners: bool) -> Array:
    even = surfaces.divide(count)
    extra = [surfaces.crossings(oriented.interfaces)] if oriented.interfaces.size else []
    if at_corners:
        section = oriented.section
        corners = [line.x for line in (oriented.ground, *oriented.layer_bottoms[:-1])]
        corners += [np.array([load.start, load.end]) for load in section.loads]
        extra.append(np.tile(np.unique(np.concatenate(corners)), (len(even), 1)))
        if section.water_table is not None:
            extra.append(surfaces.crossings(segments(section.water_table)))
    if not extra:
        return np.sort(even)
    breaks = np.hstack(extra)
    inside = (breaks > surfaces.entry) & (breaks < surfaces.exit)
    breaks = np.sort(np.where(inside, breaks, surfaces.exit))[:, : inside.sum(axis=1).max()]
    return np.sort(np.hstack([even, breaks]))


def _strata(
    oriented: OrientedSection, edges: Array, x: Array, z: Array, surface_z: Array, width: Array
) -> tuple[Array, Array]:
    """The levels of the layers in each slice, and the layer that the surface passes through."""
    levels = np.empty((len(oriented.layer_bottoms) + 1, *x.shape))
    area = oriented.ground.area(edges)
    levels[0] = np.maximum((area[:, 1:] - area[:, :-1]) / width + oriented.ground.z[0], z)
    levels[-1] = z
    layer = np.zeros(x.shape, dtype=np.intp)
    probe = surface_z + oriented.tolerance
    ground = oriented.ground.at(x) if oriented.interfaces.size else z
    for index, bottom in enumerate(oriented.layer_bottoms[:-1], start=1):
        level = bottom.at(x)
        # A layer that is absent here cannot hold the base, however shallow the slice.
        layer += (level > probe) | (level >= ground - 1e-3 * oriented.tolerance)
        np.maximum(np.minimum(level, levels[0]), z, out=levels[index])
    return levels, layer


def local_means_at(oriented: OrientedSection, x: Array, z: Array, soil: Array) -> dict[str, Array]:
    """Each tested strength at points in the given soils: kriged in its own soil, else its mean."""
    local = {}
    for name, mean in oriented.local_means.items():
        inside = soil == oriented.soil_names.index(name.rpartition(".")[0])
        local[name] = np.full(x.shape, oriented.means[name])
        local[name][inside] = mean.at(x[inside], z[inside])
    return local
