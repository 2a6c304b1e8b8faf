"""Strength and pore pressure at points in the ground, by the same rules as on a slice's base."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..probability.limit_state import nudge
from ..section import Array
from ..stability.forces import Values
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices, local_means_at


def probes(oriented: OrientedSection, points: Array, layer: Array) -> Slices:
    """A level base of unit width at each of (points, 2), in the given layers: (points, 1) slices.

    Beyond the section's ends, all stays as it is at the ends.
    """
    x, z = np.clip(points[:, :1], *oriented.ground.x[[0, -1]]), points[:, 1:]
    layer, ones, table = layer[:, None], np.ones(x.shape), oriented.section.water_table
    soil = oriented.soil_of_layer[layer]
    tops = np.maximum([line.at(x) for line in oriented.section.boundaries[:-1]], z)
    return Slices(
        x=x,
        z=z,
        width=ones,
        length=ones,
        sin=0 * ones,
        cos=ones,
        levels=np.concatenate([tops, z[None]]),
        layer=layer,
        soil=soil,
        head=oriented.heads.at(x, z, layer),
        table=None if table is None else table.at(x),
        outline=np.hstack([tops[0], tops[0]]),
        entry_z=z,
        loaded=np.zeros((0, *x.shape)),
        arm=None,
        local=local_means_at(oriented, x, z, soil),
    )


def derivative(
    function: Callable[[Values], Array], oriented: OrientedSection, name: str, at: Array | float
) -> Array:
    """The derivative of a cheap function by the variable `name`, from central differences."""
    step = nudge(oriented.section.variables[name])
    return (function({name: at + step}) - function({name: at - step})) / (2 * step)
