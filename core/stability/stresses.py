"""Vertical stresses and pore pressures in the ground, now and in its past. All are in kPa."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..section import Array
from .offsets import Offsets
from .oriented import OrientedSection
from .verticals import Verticals, verticals_at

Values = Mapping[str, Any]
"""Values in place of the means, by quantity: each a number, (surfaces, 1) or (surfaces, slices)."""

HEAD_CHANGE = "head_change"
"""The key in `Values` of the rise of head (m) that their permeabilities give, if that is known."""

LEAST_STRESS = 1e-9
"""Stands for no stress (kPa), so that ratios of stresses stay finite."""


def _unchanged(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Stresses:
    """The stresses at the `points`, when each quantity of the section has its entry in `values`."""

    oriented: OrientedSection
    points: Verticals
    values: Values

    def of_soil(self, key: str, default: float = 0.0, convert: Any = _unchanged) -> Array:
        """A property of whichever soil lies at each point."""
        by_soil = [self.values.get(f"{soil}.{key}", default) for soil in self.oriented.soil_names]
        uniform = [0.0 if isinstance(value, np.ndarray) else convert(value) for value in by_soil]
        found = np.array(uniform, dtype=float).take(self.points.soil)
        # One array may hold the values of several soils, each at its own points.
        for value in {id(it): it for it in by_soil if isinstance(it, np.ndarray)}.values():
            inside = np.array([each is value for each in by_soil]).take(self.points.soil)
            if convert is not _unchanged and value.shape == found.shape:
                found[inside] = convert(value[inside])
            else:
                np.copyto(found, convert(value), where=inside)
        return found

    @cached_property
    def table(self) -> Array | None:
        """The level of the water table (m)."""
        level = self.points.table
        return None if level is None else level + self.values["water_rise"]

    @cached_property
    def strata(self) -> list[tuple[int, Array, Array, Array]]:
        """The layer, pressure, top and bottom of each part of the column, dry or saturated."""
        parts = []
        for index, layer in enumerate(self.oriented.section.layers[: self.points.layers_reached]):
            top, bottom = self.points.levels[index : index + 2]
            dry = self.values[f"{layer.soil}.unit_weight"]
            parts.append((index, dry * (top - bottom), top, bottom))
            wet = self.values.get(f"{layer.soil}.saturated_unit_weight")
            if wet is not None and self.table is not None:
                table, before = self.table, self.points.table_before
                soil = self.oriented.section.soils[layer.soil]
                if before is not None and (soil.undrained_envelope or not soil.mean_tan_friction):
                    table = np.maximum(table, before + self.values["water_rise"])  # Still wet.
                top = np.minimum(np.maximum(table, bottom), top)
                parts.append((index, (wet - dry) * (top - bottom), top, bottom))
        return parts

    @cached_property
    def overburden(self) -> Array:
        """The weight of the soil."""
        return sum((part[1] for part in self.strata[1:]), self.strata[0][1])

    @cached_property
    def consolidated_overburden(self) -> Array:
        """The part of the soil's weight to which a clay has consolidated."""
        layers = self.oriented.section.layers
        if all(layer.consolidation == 1 for layer in layers):
            return np.maximum(self.overburden, LEAST_STRESS)
        settled = sum(layers[index].consolidation * pressure for index, pressure, *_ in self.strata)
        return np.maximum(settled, LEAST_STRESS)

    @cached_property
    def pond_pressure(self) -> Any:
        """The weight of free water on the ground."""
        if self.table is None or not self.oriented.may_pond:
            return 0.0
        depth = np.maximum(self.table - self.points.levels[0], 0)
        return self.oriented.section.water_unit_weight * depth

    @cached_property
    def head(self) -> Array:
        """The level (m) to which water would rise."""
        points, head = self.points, self.points.head
        if points.places is not None:
            if (change := self.values.get(HEAD_CHANGE)) is None:
                change = self.oriented.heads.change(points.places, self.values)
            head = head + change
            for index, layer in enumerate(self.oriented.section.layers):
                if layer.lifting_head and (inside := points.layer == index).any():
                    head = np.where(inside, np.minimum(head, layer.lifting_head.at(points.x)), head)
        return head + self.values["water_rise"]

    @cached_property
    def pore_pressure(self) -> Array:
        """It never exceeds the total stress, so effective stress is never negative."""
        height = np.maximum(self.head - self.points.z, 0)
        pressure = self.oriented.section.water_unit_weight * height
        if "ru" in self.oriented.stated:
            ru = self.of_soil("ru", np.nan)
            pressure = np.where(np.isnan(ru), pressure, ru * self.overburden)
        return np.minimum(pressure, self.overburden + self.pond_pressure)

    @cached_property
    def suction(self) -> Array:
        """There is none where the section has no water, or in a soil that has an r_u."""
        height = np.where(np.isfinite(self.head), np.maximum(self.points.z - self.head, 0), 0)
        return (
            self.oriented.section.water_unit_weight * height * np.isnan(self.of_soil("ru", np.nan))
        )

    @cached_property
    def from_loads(self) -> tuple[Any, Any, Any]:
        """What strip loads add to the total stress, the pore pressure, and a clay's σ′.

        A load that states no consolidation is brief: sand feels it at once, and clay never.
        """
        total = excess = consolidated = 0.0
        for index, influence in enumerate(self.points.influence):
            stress = self.values[f"loads[{index}].pressure"] * influence
            total = total + stress
            if (degrees := self.oriented.load_consolidation[index]) is not None:
                is_wet = False if self.table is None else self.points.z < self.table
                degree = np.where(is_wet, degrees[self.points.layer], 1.0)
                excess, consolidated = (
                    excess + (1 - degree) * stress,
                    consolidated + degree * stress,
                )
        return total, excess, consolidated

    @cached_property
    def consolidation_stress(self) -> Array:
        """σ′_v as it sets an undrained strength: without the loads that the water still carries."""
        total = self.consolidated_overburden + self.pond_pressure + self.from_loads[2]
        return np.maximum(total - self.pore_pressure, LEAST_STRESS)


@dataclass(frozen=True)
class StressHistory:
    """σ′_v in the stage in which each point's POP or OCR holds, and the greatest since then.

    Both are for the mean unit weights. Heavier soil was heavier then too, so the `initial` stress
    grows by `weight_share` of any growth in today's consolidated `overburden`.
    """

    initial: Array
    greatest: Array
    overburden: Array
    weight_share: Array
    before_flood: Array

    @classmethod
    def at(
        cls, oriented: OrientedSection, points: Verticals, offsets: Offsets
    ) -> StressHistory | None:
        """At `points` that have these `offsets`; `None` where the past makes no difference."""
        if not oriented.earlier:
            return None
        states = [
            Stresses(each, verticals_at(each, offsets, points.z), each.means)
            for each in oriented.earlier
        ]
        states.append(Stresses(oriented, points, oriented.means))
        first = np.minimum(oriented.state_stages, len(states) - 1)[points.soil][None]
        effective = np.array([state.consolidation_stress for state in states])
        weights = np.array([state.consolidated_overburden for state in states])
        is_since = np.arange(len(states))[:, None, None] >= first
        return cls(
            np.take_along_axis(effective, first, axis=0)[0],
            (effective * is_since).max(axis=0),
            weights[-1],
            np.take_along_axis(weights, first, axis=0)[0] / weights[-1],
            effective[-2],
        )

    def effective(self, now: Stresses) -> Array:
        """σ′_v as it sets an undrained strength today.

        New fill adds nothing to it, but its weight does keep a flood from taking any away.
        """
        section = now.oriented.section
        is_flooded = section.river is not None and section.river.level is not None
        if not is_flooded or all(layer.consolidation == 1 for layer in section.layers):
            return now.consolidation_stress
        drained = now.overburden + now.pond_pressure + now.from_loads[2] - now.pore_pressure
        before = self.before_flood * now.consolidated_overburden / self.overburden
        return np.maximum(now.consolidation_stress, np.minimum(before, drained))

    def given(self, now: Stresses) -> tuple[Array, Array]:
        """The initial and the greatest σ′_v for the unit weights of `now`."""
        growth = self.weight_share * (now.consolidated_overburden - self.overburden)
        return np.maximum(self.initial + growth, 0), self.greatest + growth
