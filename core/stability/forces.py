"""The loads on each slice and the strength of its base, for given values of the soils."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..section import Array
from .oriented import OrientedSection
from .reinforcement import Support, support_on
from .slices import Slices
from .strength import base_strength, suction_strength
from .stresses import Stresses, Values


@dataclass(frozen=True)
class Forces:
    """Per metre run, in kN, kNm and kPa. Each array is (surfaces, slices).

    `vertical` is the soil's `weight` plus free water and loads. `horizontal` acts towards the exit,
    and `moment` is its overturning moment about the middle of the base. `quake` is the part of it
    that is seismic. A load that spreads drives where it stands but presses on other bases. So that
    every method finds the right σ′, `pore_pressure` is the true one less that `spread` stress.
    `from_suction` is the part of the `cohesion` that suction gives. The active forces of any
    `support` are within `vertical` and `horizontal`, and each method adds the passive ones.
    """

    weight: Array
    vertical: Array
    horizontal: Array
    moment: Array
    quake: Any
    pore_pressure: Array
    cohesion: Array
    tan_friction: Array
    spread: Any = 0.0
    from_suction: Any = 0.0
    support: Support | None = None

    @property
    def true_pore_pressure(self) -> Array:
        return self.pore_pressure + self.spread

    @property
    def clamping(self) -> Array | None:
        """The friction on each base from passive members, which is to be divided by F twice."""
        return None if self.support is None else self.support.normal * self.tan_friction

    def passive_strength(self, fs: Any) -> Any:
        """What passive members add to the strength of each base, were the safety factor `fs`."""
        if self.support is None:
            return 0.0
        return self.support.along if fs is np.inf else self.support.along + self.clamping / fs


def forces_on(
    oriented: OrientedSection, slices: Slices, values: Values | None = None, fs: Any = 1.0
) -> Forces:
    """Total weights and total pore pressures, with free water as a load on the ground.

    Only a curved envelope depends on the safety factor `fs`.
    """
    stresses = Stresses(oriented, slices, {**oriented.means, **slices.local, **(values or {})})
    weight = stresses.overburden * slices.width
    vertical = weight + stresses.pond_pressure * slices.width if oriented.may_pond else weight
    load: Any = 0.0
    for index, loaded in enumerate(slices.loaded):
        load = load + stresses.values[f"loads[{index}].pressure"] * loaded
    vertical = vertical + load if len(slices.loaded) else vertical
    pore_pressure, spread = stresses.pore_pressure, 0.0
    if oriented.has_deep_loads:
        total, excess, _ = stresses.from_loads
        spread = (total - load / np.maximum(slices.width, 1e-300)) * (slices.width > 0)
        pore_pressure = pore_pressure + excess - spread
    cohesion, tangent = base_strength(stresses, slices, fs, is_sample=bool(values))
    gain: Any = 0.0
    if oriented.section.analysis.suction:
        gain = suction_strength(stresses, tangent)
        cohesion = cohesion + gain
    if (weakened := oriented.section.weakening) is not None:
        intact = cohesion, tangent, pore_pressure
        cohesion, tangent, pore_pressure = weakened(stresses, slices, *intact)
    kh = stresses.values["seismic_kh"]
    quake = kh * weight if _acts(kh) else 0.0
    (horizontal, moment), support = _sideways(stresses, slices), None
    if slices.crossed is not None:
        sampled = (cohesion, tangent) if values else None
        support = support_on(stresses, slices, slices.crossed, sampled)
        if _acts(support.down):
            vertical, horizontal = vertical + support.down, horizontal - support.back
    if factors := oriented.factors:
        on_cohesion, on_friction = factors.on_soils(oriented.section, slices.soil)
        tangent, designed = tangent / on_friction, gain / on_friction / factors.permanent
        cohesion, gain = (cohesion - gain) / on_cohesion / factors.permanent + designed, designed
    loads = weight, vertical, horizontal, moment, quake
    return Forces(*loads, pore_pressure, cohesion, tangent, spread, gain, support)


def _acts(force: Any) -> bool:
    return isinstance(force, np.ndarray) or force != 0


def _sideways(stresses: Stresses, slices: Slices) -> tuple[Array, Array]:
    """The horizontal force and its moment, from an earthquake, free water and a crack."""
    section, table = stresses.oriented.section, stresses.table
    crack, water = section.tension_crack, section.water_unit_weight
    force, moment = np.zeros(slices.x.shape), np.zeros(slices.x.shape)
    kh = stresses.values["seismic_kh"]
    if _acts(kh):
        for _, pressure, top, bottom in stresses.strata:
            shaken = kh * pressure * slices.width
            force += shaken
            moment += shaken * ((top + bottom) / 2 - slices.z)
    if table is not None and stresses.oriented.may_pond:
        start, end = slices.outline[:, :-1], slices.outline[:, 1:]
        if (wet := (table > start) | (table > end)).any():
            push, turn = _thrust(water, start[wet], end[wet], table[wet], slices.z[wet])
            force[wet] += push
            moment[wet] += turn
    is_filled = crack is not None and crack.water_filled
    lip = slices.outline[:, :1]
    if (table is None and not is_filled) or np.abs(lip - slices.entry_z).max(initial=0) < 1e-9:
        return force, moment
    level = slices.entry_z if table is None else table[:, :1]
    if is_filled:
        level = np.maximum(level, lip)
    if (level > np.minimum(slices.entry_z, lip)).any():
        push, turn = _thrust(water, slices.entry_z, lip, level, slices.z[:, :1])
        force[:, :1] += push
        moment[:, :1] += turn
    return force, moment


def _thrust(
    water: float, start: Array, end: Array, level: Array, pivot: Array
) -> tuple[Array, Array]:
    """The push of water at `level` on a face from `start` to `end`, and its moment."""
    deep, shallow = np.maximum(level - start, 0), np.maximum(level - end, 0)
    deep_squared, shallow_squared = deep**2, shallow**2
    push = water / 2 * (deep_squared - shallow_squared)
    below_level = water / 3 * (deep_squared * deep - shallow_squared * shallow)
    return push, push * (level - pivot) - below_level
