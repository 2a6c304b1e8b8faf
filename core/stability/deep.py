"""Which slips are deep: those that take part of the crest, and are no mere skin."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..section import Array
from .limits import Limits
from .oriented import OrientedSection
from .slices import Slices
from .surfaces import Surfaces

CREST_LOST, CREST_LOST_SHARE = 1.0, 0.25
"""A deep slip starts behind the crest's edge by the lesser of this (m) and this share of the
height. Morido's choice."""
DEPTH_SHARE = 1 / 3
"""A deep slip is at least this share of the slope's height thick. Morido's choice."""
CAMBER = 0.05
"""Ground that falls less steeply than this from the top is still the crest. Morido's choice."""
COARSE_DEPTH = 0.95
"""The highest of a few slices shows at least this share of a slip's true thickness. Tuned."""


def deep_limits(oriented: OrientedSection, limits: Limits) -> Limits | None:
    """The given limits, narrowed to deep slips. `None` if they leave no room for one."""
    edge, height = _crest_edge_and_height(oriented)
    start, end = limits.entry or oriented.ground.x[[0, -1]]
    end = min(end, edge - min(CREST_LOST, CREST_LOST_SHARE * height))
    if height <= 0 or end < max(start, oriented.ground.x[0]):
        return None
    depth = max(limits.min_depth or 0.0, DEPTH_SHARE * height)
    return replace(limits, entry=(float(start), float(end)), min_depth=depth)


def are_deep(limits: Limits | None, surfaces: Surfaces, slices: Slices) -> Array:
    """Whether each surface keeps to the `deep_limits`."""
    if limits is None or limits.entry is None or limits.min_depth is None:
        return np.zeros(len(slices), dtype=bool)
    depth = (slices.levels[0] - slices.z).max(axis=1)
    is_behind = surfaces.entry[:, 0] <= limits.entry[1] + 1e-6
    return is_behind & (depth >= COARSE_DEPTH * limits.min_depth)


def _crest_edge_and_height(oriented: OrientedSection) -> tuple[float, float]:
    """The shoulder as the section states it may be that of a high berm, so it only bounds this."""
    ground, section = oriented.ground, oriented.section
    slope, back = section.right, section.left.shoulder
    falls = np.maximum.accumulate(ground.z) - ground.z
    if slope.shoulder is None:
        is_top = (ground.x <= ground.x[falls.argmax()]) & (falls < falls.max() / 4)
        x, z = ground.x[is_top], ground.z[is_top]
    else:
        is_top = (ground.x >= (np.inf if back is None else back)) & (ground.x < slope.shoulder)
        x = np.r_[ground.x[is_top], slope.shoulder]
        z = np.r_[ground.z[is_top], ground.mirrored().at(-slope.shoulder)]
    if not x.size:
        return 0.0, 0.0
    edge = np.argmax(z + CAMBER * x)
    foot = ground.z[falls.argmax()] if slope.toe is None else ground.at(slope.toe)
    return float(x[edge]), float(z[edge] - foot)
