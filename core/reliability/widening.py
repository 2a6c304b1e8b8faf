"""Trial surfaces in redrawn sections: they follow their layers, and widen as they deepen."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..arrays import clipped
from ..section import Array
from ..stability.ends import EntryExitRanges
from ..stability.family import Family, between
from ..stability.oriented import OrientedSection
from ..stability.redrawn import Redrawn
from ..stability.slices import Slices, make_slices
from ..stability.surfaces import Surfaces, take

WIDENINGS = np.array([[0.0, 0.0], [-0.9, 0.9], [-1.2, 0.0], [-1.8, 1.8]])
"""Trial moves of the entry and the exit, for each metre that the bottom of a slip sinks. The first
two are enough for a slip that is near its drawing. Tuned."""
LEAST_SINKING = 0.1
"""A slip whose bottom moves less than this (m) keeps its ends. Tuned."""


def sliced_in(
    family: Family, points: Array, redrawn: Redrawn, count: int
) -> tuple[Array, Surfaces, Slices]:
    """Which of the points are admissible in their drawings, and their surfaces and slices."""
    surfaces, admissible = replace(
        family, ends=EntryExitRanges(redrawn, family.ends.limits)
    ).surfaces(points)
    kept = np.flatnonzero(admissible)
    surfaces = take(surfaces, kept)
    return kept, surfaces, make_slices(redrawn.only(kept), surfaces, count)


def sinking(family: Family, points: Array, redrawn: OrientedSection) -> Array:
    """(points, 1): how much lower (m) the bottom of each surface lies than it does as drawn."""
    middle = family.oriented.ground.along(points[:, :2].mean(axis=1, keepdims=True))[0]
    depth = family.layers_down(points)[:, None]
    reached = family.oriented.layer_bottoms[: max(math.ceil(depth.max(initial=0)), 1)]
    pairs = zip(reached, redrawn.layer_bottoms)
    sunk = [0 * middle, *(before.at(middle) - after.at(middle) for before, after in pairs)]
    return between(np.array(sunk), depth)


def widened(family: Family, points: Array, moves: Array) -> Array:
    """The points with their entries and exits moved (m), as far as their ranges allow."""
    return clipped(np.hstack([points[:, :2] + moves, points[:, 2:]]), *family.bounds)


def in_several_widths(
    family: Family, points: Array, sunk: Array, widenings: Array = WIDENINGS
) -> tuple[Array, Array]:
    """Trials widened from points whose bottoms have `sunk`, after the index of each one's point."""
    point, widening = np.nonzero((np.abs(sunk) > LEAST_SINKING) | ~widenings.any(axis=1))
    return point, widened(family, points[point], sunk[point] * widenings[widening])
