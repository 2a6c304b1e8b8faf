"""The one slicer. It finds geometry alone, which then serves every method and every sample."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import clipped, side_by_side
from ..section import Array
from .crossings import Crossings, crossings_of
from .offsets import Offsets
from .oriented import OrientedSection, segments
from .stresses import StressHistory
from .surfaces import Arcs, Polylines, Surfaces
from .uplift_van import BarThrust, UpliftVanSurfaces, arms_and_thrust
from .verticals import Verticals, head_in, layer_at, verticals_at

DEFAULT_SLICES = 50
"""Slices for a reported F. On published surfaces it is within 0.3% of that with a thousand."""
SEARCH_SLICES = 20
"""Slices for a trial surface. The best trials are then sliced again, finely. Tuned."""


@dataclass(frozen=True)
class Slices(Verticals):
    """Arrays are (surfaces, slices) unless stated. Slices of no width pad the shorter rows.

    Each base is the chord between two points of the surface, and `x` and `z` are its middle. Its
    inclination α is positive where it falls towards the exit.
    """

    width: Array
    length: Array
    sin: Array
    cos: Array
    outline: Array  # (surfaces, slices + 1): the ground at each edge, ending at the exit
    entry_z: Array  # (surfaces, 1)
    loaded: Array  # (loads, surfaces, slices): the width under each strip load
    local: dict[str, Array]  # kriged means at the base
    history: StressHistory | None
    depth_share: Array | None  # kept for a gain of strength, since the layers may be redrawn
    arm: Array | None = None  # distance from a circle's centre to the base; see `arms_and_thrust`
    bar: BarThrust | None = None
    is_fine: bool = False  # cut at every corner, for a result and not for a trial
    before: Slices | None = None  # the same at high water, in a drawdown
    crossed: Crossings | None = None  # the reinforcement

    def __len__(self) -> int:
        return len(self.x)

    @property
    def is_circular(self) -> bool:
        return self.arm is not None and self.bar is None


def make_slices(
    oriented: OrientedSection, surfaces: Surfaces, count: int, at_corners: bool = False
) -> Slices:
    """Cut about `count` slices, with further edges wherever a surface enters another layer.

    A slice's height is exact whatever the ground does above it. `at_corners` also puts an edge
    under every corner of the ground, the layers and the loads, and where the water table crosses.
    """
    edges = slice_edges(oriented, surfaces, count, at_corners)
    edge_z = surfaces.level(edges)
    x, z = (edges[:, 1:] + edges[:, :-1]) / 2, (edge_z[:, 1:] + edge_z[:, :-1]) / 2
    width = edges[:, 1:] - edges[:, :-1]
    is_real = width > 1e-5 * oriented.tolerance
    width, drop = width * is_real, (edge_z[:, :-1] - edge_z[:, 1:]) * is_real
    length = np.sqrt(width**2 + drop**2)
    padding = 1.0 - is_real
    safe_width, safe_length = width + padding, length + padding
    sin, cos = drop / safe_length, safe_width / safe_length

    area = oriented.ground.area(edges)
    top = (area[:, 1:] - area[:, :-1]) / safe_width + oriented.ground.z[0]
    offsets = Offsets(x)
    # A chord can pass above a layer that its arc dips into.
    is_plain = len(oriented.layer_bottoms) == 1 or isinstance(surfaces, Polylines)
    layer = layer_at(oriented, offsets, z if is_plain else surfaces.level(x))
    bases = verticals_at(oriented, offsets, z, top=top, layer=layer, width=width)
    loaded = [np.diff(clipped(edges, load.start, load.end)) for load in oriented.section.loads]
    arm = bar = None
    if isinstance(surfaces, Arcs):
        arm = (surfaces.centre_x - x) * sin + (surfaces.centre_z - z) * cos
    elif isinstance(surfaces, UpliftVanSurfaces):
        arm, bar = arms_and_thrust(oriented, surfaces, x, z, sin, cos)
    slices = Slices(
        **vars(bases),
        width=width,
        length=length,
        sin=sin,
        cos=cos,
        outline=np.where(edges < surfaces.exit, oriented.ground.at(edges), edge_z[:, -1:]),
        entry_z=edge_z[:, :1],
        loaded=np.array(loaded).reshape(len(loaded), *x.shape),
        local=_local_means_at(oriented, bases),
        history=StressHistory.at(oriented, bases, offsets),
        depth_share=depth_share(oriented, bases) if oriented.has_gains else None,
        arm=arm,
        bar=bar,
        is_fine=at_corners,
        crossed=crossings_of(oriented, surfaces, edges, edge_z),
    )
    if (before := oriented.before) is None:
        return slices
    if isinstance(surfaces, UpliftVanSurfaces):
        _, bar = arms_and_thrust(before, surfaces, x, z, sin, cos)
    head = head_in(before, oriented, offsets, z, layer)
    high = replace(
        slices, head=head, places=None, table=slices.table_before, table_before=None, bar=bar
    )
    return replace(slices, before=high)


def probes(oriented: OrientedSection, x: Array, z: Array, layer: Array | None = None) -> Slices:
    """(points, 1) slices of unit width with a level base at each point, and no strip load on top.

    They give the engine's own stresses and strengths anywhere in the ground.
    """
    x, z, ones = x.reshape(-1, 1), z.reshape(-1, 1), np.ones((x.size, 1))
    offsets, layer = Offsets(x), None if layer is None else layer.reshape(-1, 1)
    bases = verticals_at(oriented, offsets, z, layer=layer)
    return Slices(
        **vars(bases),
        width=ones,
        length=ones,
        sin=0 * ones,
        cos=ones,
        outline=bases.levels[0].repeat(2, axis=1),
        entry_z=z,
        loaded=np.zeros((0, *x.shape)),
        local=_local_means_at(oriented, bases),
        history=StressHistory.at(oriented, bases, offsets),
        depth_share=depth_share(oriented, bases) if oriented.has_gains else None,
    )


def slice_edges(
    oriented: OrientedSection, surfaces: Surfaces, count: int, at_corners: bool
) -> Array:
    """(surfaces, edges): the x at which `make_slices` cuts. Some may repeat."""
    even = surfaces.divide(count)
    interfaces = _within_reach(oriented, surfaces)
    extra = [surfaces.crossings(interfaces)] if interfaces.size else []
    if at_corners:
        section = oriented.section
        corners = [line.x for line in (oriented.ground, *oriented.layer_bottoms[:-1])]
        corners += [np.array([load.start, load.end]) for load in section.loads]
        extra.append(np.tile(np.unique(np.concatenate(corners)), (len(even), 1)))
        for state in filter(None, (oriented, oriented.before)):
            if state.section.water_table is not None:
                extra.append(surfaces.crossings(segments(state.section.water_table)))
    if not (extra and even.size):
        return np.sort(even)
    breaks = side_by_side(extra)
    inside = (breaks > surfaces.entry) & (breaks < surfaces.exit)
    breaks = np.where(inside, breaks, surfaces.exit)[:, inside.any(axis=0)]
    breaks = np.sort(breaks)[:, : inside.sum(axis=1).max()]
    return np.sort(side_by_side([even, breaks]))


def _within_reach(oriented: OrientedSection, surfaces: Surfaces) -> Array:
    """The interfaces that any of the surfaces could meet. A search soon leaves most behind."""
    if not oriented.interfaces.size:
        return oriented.interfaces
    (start, end, top), slack = oriented.interface_extents, oriented.tolerance
    is_near = top >= (surfaces.floor - slack).min(initial=np.inf)
    is_near &= end >= (surfaces.entry - slack).min(initial=np.inf)
    is_near &= start <= (surfaces.exit + slack).max(initial=-np.inf)
    return oriented.interfaces.compress(is_near, axis=-1)


def depth_share(oriented: OrientedSection, points: Verticals) -> Array:
    """How far down its layer each point lies, from 0 to 1."""
    bottoms = np.array([bottom.at(points.x) for bottom in oriented.layer_bottoms])
    top, foot = (np.take_along_axis(z, points.layer[None], 0)[0] for z in (points.levels, bottoms))
    return (top - points.z) / np.maximum(top - foot, 1e-9)


def _local_means_at(oriented: OrientedSection, points: Verticals) -> dict[str, Array]:
    """Each tested strength at the points: kriged in its own soil, else its mean."""
    local = {}
    for name, mean in oriented.local_means.items():
        inside = points.soil == oriented.soil_names.index(name.rpartition(".")[0])
        local[name] = np.full(points.x.shape, oriented.means[name])
        if inside.any():
            local[name][inside] = mean.at(points.x[inside], points.z[inside])
    return local
