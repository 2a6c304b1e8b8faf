"""Points in the ground, at which the engine's own rules give strength and pore pressure."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..section import Array
from ..stability.forces import Values
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices, local_means_at

NUDGE = 1e-6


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
    """Of a function that needs no solving, by the variable `name`, from central differences."""
    random = oriented.section.variables[name]
    step = NUDGE * (abs(random.mean) + random.sd + random.mean_sd)
    return (function({name: at + step}) - function({name: at - step})) / (2 * step)
