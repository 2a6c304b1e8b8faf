"""The grid on which blanket theory is solved, and the ground and its weight along it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..section import Array, Line
from ..section.quantity import mean_of
from .permeability import Permeabilities

STEP, MOST_STEPS, FAR_STEPS, FAR = 0.5, 600, 60, 2e4
"""The grid's step (m) and most steps in the section, its steps beyond each end, and how far (m) it
runs on over the land. Tuned."""
_INLAND = np.geomspace(STEP, FAR, FAR_STEPS)


@dataclass(frozen=True, eq=False)
class Grid:
    """Points across the `ground`, from a river on this `side` to far over the land."""

    ground: Permeabilities
    side: str

    @property
    def sign(self) -> int:
        """Offsets times this grow from the river to the land, as all those here do."""
        return 1 if self.side == "left" else -1

    @cached_property
    def toes(self) -> Array:
        """The river's toe, then the land's."""
        return np.sort(self.sign * np.array(self.ground.toes))

    @cached_property
    def inside(self) -> Array:
        """The points that lie within the section. They include the toes."""
        start, end = np.sort(self.sign * self.ground.section.ground.x[[0, -1]])
        even = np.linspace(start, end, min(int((end - start) / STEP), MOST_STEPS) + 2)
        is_clear = np.abs(even[:, None] - self.toes).min(axis=1) > 1e-3
        is_clear[[0, -1]] = True
        return np.union1d(even[is_clear], self.toes.clip(start, end))

    @cached_property
    def x(self) -> Array:
        """The grid, from the river's bed to far over the land."""
        bed = self.toes[0] - (self.ground.section.slope(self.side).foreshore or 0.0)
        start, end = self.inside[[0, -1]]
        river = start - np.geomspace(max(start - bed, STEP), STEP, FAR_STEPS)
        x = np.concatenate([np.unique(river.round(3)), self.inside, end + _INLAND])
        return np.append(bed, x[x > bed + 1e-3])

    def extended(self, values: Array) -> Array:
        """Rows of values across the section, carried on beyond each end at that side's median."""
        x, toes = self.inside, self.toes.clip(*self.inside[[0, -1]])
        river, land = (np.median(values[:, at], axis=1) for at in (x <= toes[0], x >= toes[1]))
        return np.array([np.interp(self.x, x, *each) for each in zip(values, river, land)])

    def sampled(self, line: Line | None) -> Array:
        """A line at the points `inside`; NaN if there is none."""
        offsets = self.sign * self.inside
        return np.full(offsets.shape, np.nan) if line is None else line.at(offsets)

    @cached_property
    def levels(self) -> Array:
        """(boundaries, inside): the top of each layer, then the base (m)."""
        return np.array([self.sampled(line) for line in self.ground.section.boundaries])

    @cached_property
    def thickness(self) -> Array:
        """(layers, inside), in m."""
        return np.maximum(-np.diff(self.levels, axis=0), 0)

    @cached_property
    def phreatic(self) -> Array:
        """The level (m) of the water table at the points `inside`."""
        return self.sampled(self.ground.section.water_table)

    @cached_property
    def lifting_heads(self) -> Array:
        """The head that balances the weight on each aquifer, on the land side.

        It is averaged over the cover's thickness each way, since a cover spans a narrow ditch.
        A crack lowers the head only where it is: the relief that a boil gives is not counted on.
        """
        section, x, levels = self.ground.section, self.inside, self.levels
        soils = [section.soils[layer.soil] for layer in section.layers]
        dry = np.array([[mean_of(soil.unit_weight)] for soil in soils])
        wet = np.array([[mean_of(s.saturated_unit_weight or s.unit_weight)] for s in soils])
        submerged = -np.diff(np.minimum(levels, self.phreatic), axis=0)
        weights = (dry * self.thickness + (wet - dry) * submerged) / section.water_unit_weight
        ponded, heads = np.maximum(self.phreatic - levels[0], 0), []
        for top, *_ in self.ground.covered_aquifers:
            head = np.maximum(levels[top] + ponded + weights[:top].sum(axis=0), self.phreatic)
            reach = np.maximum(levels[0] - levels[top], 1e-3)
            start, end = np.maximum(x - reach, x[0]), np.minimum(x + reach, x[-1])
            line = Line(x, head)
            heads.append(head[0] + (line.area(end) - line.area(start)) / (end - start))
        is_land = self.x > self.toes.mean()
        return np.where(is_land, self.extended(np.array(heads)), np.inf)
