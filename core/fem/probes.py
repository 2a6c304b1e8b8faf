"""Strength and pore pressure at points in the ground, by the same rules as on a slice's base."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..probability.limit_state import nudge
from ..section import Array
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices, probes
from ..stability.stresses import Values


def probes_at(oriented: OrientedSection, points: Array, layer: Array) -> Slices:
    """A level base of unit width at each of (points, 2), in the given layers: (points, 1) slices.

    Beyond the section's ends, all stays as it is at the ends.
    """
    return probes(oriented, np.clip(points[:, 0], *oriented.ground.x[[0, -1]]), points[:, 1], layer)


def derivative(
    function: Callable[[Values], Array], oriented: OrientedSection, name: str, at: Array | float
) -> Array:
    """The derivative of a cheap function by the variable `name`, from central differences."""
    step = nudge(oriented.section.variables[name])
    return (function({name: at + step}) - function({name: at - step})) / (2 * step)
