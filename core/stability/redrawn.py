"""A section redrawn with its layers thinner or thicker, in a way of its own for each surface.

The families and the slicer take it as they take any section, so one batch holds many drawings.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..section import Array, Layer, Random
from .ends import MAX_CORNERS, is_marked
from .oriented import OrientedSection

RELIEF = 0.1
"""A layer that crops out is redrawn to follow bumps and ditches larger than this (m). Tuned."""


@dataclass(frozen=True)
class Lines:
    """One line in several drawings. `levels` is (drawings, x), and `drawing` is each surface's."""

    x: Array
    levels: Array
    drawing: Array

    @property
    def z(self) -> Array:
        """(surfaces, x)"""
        return self.levels[self.drawing]

    @property
    def points(self) -> Array:
        """Those of the mean line, which has the corners of every drawing."""
        return np.column_stack([self.x, self.levels.mean(axis=0)])

    def at(self, x: Array) -> Array:
        """The level at each surface's row of `x`."""
        places, starts = self._end_to_end
        along = np.minimum(np.maximum(x, self.x[0]), self.x[-1]) + starts
        return np.interp(along, places, self.levels.ravel())

    @cached_property
    def _end_to_end(self) -> tuple[Array, Array]:
        """The points of all the drawings as one line, and how far each surface's has moved."""
        starts = (self.x[-1] - self.x[0] + 1) * np.arange(len(self.levels))[:, None]
        return (self.x + starts).ravel(), starts[self.drawing]

    def raised(self, rise: float) -> Lines:
        return Lines(self.x, self.levels + rise, self.drawing)


@dataclass(frozen=True, eq=False)
class Redrawn(OrientedSection):
    """`section` is as drawn, and `moved` holds the bottom of each layer."""

    moved: tuple[Lines, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, oriented: OrientedSection, deviations: Array, drawing: Array) -> Redrawn:
        """Surface i lies in `drawing[i]`. The layers below one that changes move with its bottom.

        `deviations` is (uncertain soils, drawings), in standard deviations. NaN is as drawn.
        """
        section = oriented.section
        x, bottoms = _at_corners(oriented)
        levels = np.minimum.accumulate(bottoms)
        by_soil, sunk = dict(zip(section.uncertain_soils, deviations)), np.zeros((1, 1))
        lowered = np.empty((len(section.layers), deviations.shape[1], x.size))
        for index, layer in enumerate(section.layers):
            drawn, bottom = levels[index] - levels[index + 1], bottoms[index + 1]
            if layer.is_uncertain:
                own = thickness_at(layer, drawn, by_soil[layer.soil][:, None])
                # A lens at the surface grows down from the ground, not from a line above it.
                if index in section.lenses:
                    bottom = np.where(own > 0, levels[index + 1], bottom)
                sunk = np.where(np.isnan(own), sunk, sunk + own - drawn)
            lowered[index] = np.minimum(bottom - sunk, lowered[index - 1] if index else np.inf)
        bends = _bends(x, lowered)
        moved = (Lines(x[kept], own[:, kept], drawing) for own, kept in zip(lowered, bends))
        return cls(section, oriented.side, oriented, oriented.flow, moved=tuple(moved))

    def only(self, rows: Array) -> Redrawn:
        """For some of its surfaces."""
        drawing = self.moved[0].drawing[rows]
        return replace(self, moved=tuple(Lines(it.x, it.levels, drawing) for it in self.moved))

    @cached_property
    def layer_bottoms(self) -> Any:
        return self.moved

    @cached_property
    def _peaks(self) -> Array:
        peaks = [lines.levels.max() + self.tolerance for lines in self.moved[-2::-1]]
        return np.maximum.accumulate(peaks)[::-1]

    @cached_property
    def means(self) -> dict[str, float]:
        return self.original.means if self.original else super().means

    @cached_property
    def earlier(self) -> tuple[OrientedSection, ...]:
        """Only a stage with no layers of its own moves with these."""
        states = self.original.earlier if self.original else ()
        stays = [bool(stage.layers) for stage in self.section.history] + [False] * len(states)
        return tuple(
            state if is_fixed else Redrawn(state.section, self.side, state, moved=self.moved)
            for state, is_fixed in zip(states, stays)
        )

    @cached_property
    def before(self) -> OrientedSection | None:
        return self._moved(self.original and self.original.before)

    @cached_property
    def drained(self) -> OrientedSection | None:
        return self._moved(self.original and self.original.drained)

    def _moved(self, state: OrientedSection | None) -> OrientedSection | None:
        if state is None or len(state.section.layers) != len(self.moved):
            return state
        return Redrawn(state.section, self.side, state, state.flow, moved=self.moved)


def thickness_at(layer: Layer, drawn: Array, deviations: Array) -> Array:
    """The thickness (m) of a layer at so many standard deviations, where it is `drawn` m thick.

    `thickness_cov` makes it lognormal, with its median as drawn. `thickness_sd` makes it normal,
    and the layer is absent where that value is negative.
    """
    factor = np.exp(Random(1.0, layer.thickness_cov, "lognormal").scatter * deviations)
    return np.maximum(drawn * factor + layer.thickness_shift + layer.thickness_sd * deviations, 0)


def _bends(x: Array, levels: Array) -> Array:
    """(lines, x): the ends, and where any drawing of the (lines, drawings, x) `levels` bends."""
    slopes = (levels[..., 1:] - levels[..., :-1]) / np.maximum(x[1:] - x[:-1], 1e-12)
    bends = np.ones((len(levels), x.size), dtype=bool)
    bends[:, 1:-1] = (np.abs(slopes[..., 1:] - slopes[..., :-1]) > 1e-7).any(axis=1)
    return bends


@lru_cache(maxsize=4)
def _at_corners(oriented: OrientedSection) -> tuple[Array, Array]:
    """The offsets of the corners, twice at a vertical face, and the ground and bottoms there."""
    ground, bottoms = oriented.ground, oriented.layer_bottoms
    corners = np.unique(np.concatenate([line.x for line in bottoms]))
    # A factor acts on what the terrain has left of a layer.
    if any(layer.thickness_cov for layer in oriented.section.layers):
        corners = np.union1d(corners, ground.x[is_marked(ground, RELIEF, MAX_CORNERS)])
    levels = np.array([line.both_faces(corners) for line in (ground, *bottoms)])
    keep = np.ones(levels.shape[1], dtype=bool)
    keep[1::2] = np.abs(levels[:, 1::2] - levels[:, ::2]).max(axis=0) > 1e-9
    return corners.repeat(2)[keep], levels[:, keep]
