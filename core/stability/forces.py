"""The loads on each slice and the strength of its base, for given values of the soils."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..section import Array
from .oriented import OrientedSection
from .slices import Slices

Values = Mapping[str, Any]
"""Values in place of the means, by quantity: each a number, (surfaces, 1) or (surfaces, slices)."""

DEFAULT_STRENGTH_EXPONENT = 0.8
"""m in SHANSEP's c_u = S·σ′·OCR^m, where a soil states none: the customary value for clays."""


@dataclass(frozen=True)
class Forces:
    """Per metre run, in kN, kNm and kPa. Each array is (surfaces, slices).

    `vertical` is the soil's `weight` plus free water and loads. `horizontal` acts towards the exit,
    and `moment` is its overturning moment about the middle of the base. `quake` is the part of it
    that is seismic.
    """

    weight: Array
    vertical: Array
    horizontal: Array
    moment: Array
    quake: Any
    pore_pressure: Array
    cohesion: Array
    tan_friction: Array


def forces_on(oriented: OrientedSection, slices: Slices, values: Values | None = None) -> Forces:
    """Total weights and total pore pressures, with free water as a load on the ground."""
    column = _Columns(oriented, slices, {**oriented.means, **slices.local, **(values or {})})
    weight = column.overburden * slices.width
    vertical = weight + column.pond_pressure * slices.width if oriented.may_pond else weight
    for index, loaded in enumerate(slices.loaded):
        vertical = vertical + column.values[f"loads[{index}].pressure"] * loaded
    kh = column.values["seismic_kh"]
    quake = kh * weight if _acts(kh) else 0.0
    strength = _with_gain(column, is_sample=bool(values)), column.tan_friction()
    return Forces(weight, vertical, *column.sideways(), quake, column.pore_pressure, *strength)


def _acts(kh: Any) -> bool:
    return isinstance(kh, np.ndarray) or kh != 0


def _with_gain(column: _Columns, is_sample: bool) -> Array:
    """A gain of strength keeps the coefficient of variation (Matsuo and Asaoka, eq. 6)."""
    oriented, slices, cohesion = column.oriented, column.slices, column.cohesion()
    if not any(layer.strength_gain for layer in oriented.section.layers):
        return cohesion
    gain = np.zeros(slices.x.shape)
    for index, layer in enumerate(oriented.section.layers):
        if layer.strength_gain:
            inside = slices.layer == index
            x, z = slices.x[inside], slices.z[inside]
            top, foot = slices.levels[index][inside], oriented.layer_bottoms[index].at(x)
            gain[inside] = layer.strength_gain.at(x, (top - z) / np.maximum(top - foot, 1e-9))
    if is_sample:
        mean = _Columns(oriented, slices, {**oriented.means, **slices.local}).cohesion()
        gain *= np.divide(cohesion, mean, out=np.ones_like(gain), where=mean > 0)
    return cohesion + gain


@dataclass(frozen=True)
class _Columns:
    """Stresses in the column of soil above each base."""

    oriented: OrientedSection
    slices: Slices
    values: Values

    def at_base(self, key: str, default: float = 0.0, convert: Any = None) -> Array:
        """A property of whichever soil lies at each base."""
        by_soil = [self.values.get(f"{soil}.{key}", default) for soil in self.oriented.soil_names]
        if convert is not None:
            by_soil = [convert(value) for value in by_soil]
        uniform = [0.0 if isinstance(value, np.ndarray) else value for value in by_soil]
        found = np.array(uniform, dtype=float).take(self.slices.soil)
        for index, value in enumerate(by_soil):
            if isinstance(value, np.ndarray):
                np.copyto(found, value, where=self.slices.soil == index)
        return found

    @cached_property
    def table(self) -> Array | None:
        level = self.slices.table
        return None if level is None else level + self.values["water_rise"]

    @cached_property
    def strata(self) -> list[tuple[int, Array, Array, Array]]:
        """The layer, pressure, top and bottom of each part of the column, dry or saturated."""
        parts = []
        for index, layer in enumerate(self.oriented.section.layers):
            top, bottom = self.slices.levels[index : index + 2]
            dry = self.values[f"{layer.soil}.unit_weight"]
            parts.append((index, dry * (top - bottom), top, bottom))
            wet = self.values.get(f"{layer.soil}.saturated_unit_weight")
            if wet is not None and self.table is not None:
                top = np.minimum(np.maximum(self.table, bottom), top)
                parts.append((index, (wet - dry) * (top - bottom), top, bottom))
        return parts

    @cached_property
    def overburden(self) -> Array:
        return sum((part[1] for part in self.strata[1:]), self.strata[0][1])

    @cached_property
    def pond_pressure(self) -> Any:
        if self.table is None or not self.oriented.may_pond:
            return 0.0
        depth = np.maximum(self.table - self.slices.levels[0], 0)
        return self.oriented.section.water_unit_weight * depth

    @cached_property
    def pore_pressure(self) -> Array:
        """It never exceeds the total stress, so effective stress is never negative."""
        height = np.maximum(self.slices.head + self.values["water_rise"] - self.slices.z, 0)
        pressure = self.oriented.section.water_unit_weight * height
        if "ru" in self.oriented.stated:
            ru = self.at_base("ru", np.nan)
            pressure = np.where(np.isnan(ru), pressure, ru * self.overburden)
        return np.minimum(pressure, self.overburden + self.pond_pressure)

    def tan_friction(self) -> Array:
        tangent = self.at_base("friction_angle", convert=lambda angle: np.tan(angle * np.pi / 180))
        if "tan_friction" in self.oriented.stated:
            tangent += self.at_base("tan_friction")
        return tangent

    def cohesion(self) -> Array:
        slices, stated = self.slices, self.oriented.stated
        cohesion = self.at_base("cohesion")
        if "cohesion_gradient" in stated:
            layer_top = np.take_along_axis(slices.levels, slices.layer[None], axis=0)[0]
            datum = self.at_base("cohesion_datum", np.nan)
            depth = np.maximum(np.where(np.isnan(datum), layer_top, datum) - slices.z, 0)
            cohesion = np.maximum(cohesion + self.at_base("cohesion_gradient") * depth, 0)
        former = self.oriented.section.former_ground
        if "erosion_cohesion" in stated and former is not None:
            # Akai (1961), section 4.3
            eroded = np.maximum(former.at(slices.x) - slices.levels[0], 0)
            cohesion += self.at_base("erosion_cohesion") * eroded
        if "strength_ratio" in stated:
            cohesion = np.maximum(cohesion, self._shansep())
        return cohesion

    def _shansep(self) -> Array:
        """c_u = S·σ′·(σ′_p/σ′)^m (Ladd and Foott 1974). Strip loads are too brief to count."""
        layers = self.oriented.section.layers
        settled = sum(layers[index].consolidation * pressure for index, pressure, *_ in self.strata)
        effective = np.maximum(settled + self.pond_pressure - self.pore_pressure, 1e-9)
        overconsolidation = self.at_base("overconsolidation_ratio", 1.0)
        overconsolidation += self.at_base("pre_overburden_pressure") / effective
        exponent = self.at_base("strength_exponent", DEFAULT_STRENGTH_EXPONENT)
        return self.at_base("strength_ratio") * effective * overconsolidation**exponent

    def sideways(self) -> tuple[Array, Array]:
        """The horizontal force and its moment, from an earthquake, free water and a crack."""
        slices, crack = self.slices, self.oriented.section.tension_crack
        force, moment = np.zeros(slices.x.shape), np.zeros(slices.x.shape)
        kh = self.values["seismic_kh"]
        if _acts(kh):
            for _, pressure, top, bottom in self.strata:
                shaken = kh * pressure * slices.width
                force += shaken
                moment += shaken * ((top + bottom) / 2 - slices.z)
        if self.table is not None and self.oriented.may_pond:
            ground = slices.outline
            push, turn = self._thrust(ground[:, :-1], ground[:, 1:], self.table, slices.z)
            force += push
            moment += turn
        lip = slices.outline[:, :1]
        level = slices.entry_z if self.table is None else self.table[:, :1]
        if crack is not None and crack.water_filled:
            level = np.maximum(level, lip)
        if self.table is not None or crack is not None:
            push, turn = self._thrust(slices.entry_z, lip, level, slices.z[:, :1])
            force[:, :1] += push
            moment[:, :1] += turn
        return force, moment

    def _thrust(self, start: Array, end: Array, level: Array, pivot: Array) -> tuple[Array, Array]:
        """The push of water at `level` on a face from `start` to `end`, and its moment."""
        deep, shallow = np.maximum(level - start, 0), np.maximum(level - end, 0)
        deep_squared, shallow_squared = deep**2, shallow**2
        water = self.oriented.section.water_unit_weight
        push = water / 2 * (deep_squared - shallow_squared)
        below_level = water / 3 * (deep_squared * deep - shallow_squared * shallow)
        return push, push * (level - pivot) - below_level
