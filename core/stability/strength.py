"""The shear strength on the base of each slice, as a cohesion and a friction angle."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..section import Array, ReferenceLine
from .factors import PartialFactors
from .heads import between_levels
from .slices import Slices, depth_share
from .stresses import Stresses

DEFAULT_STRENGTH_EXPONENT = 0.8
"""m in SHANSEP's c_u = S·σ′·OCR^m, where a soil states none: the customary value for clays."""
LEAST_TABLE_STRESS = 1.0
"""A tabulated strength takes its OCR at no less than this σ′ (kPa), lest it grow without limit
towards the surface. Morido's choice."""
ENVELOPE_ROUNDS = 4
"""Steps of Newton's method to find the normal stress on a tabulated envelope. Tuned."""


def base_strength(
    stresses: Stresses, slices: Slices, fs: Any, is_sample: bool
) -> tuple[Array, Array]:
    """c (kPa) and tan φ. A curved envelope gives its tangent at the normal stress for this `fs`."""
    oriented = stresses.oriented
    cohesion = _with_gain(stresses, slices, is_sample)
    tangent = stresses.of_soil(
        "friction_angle", convert=lambda angle: np.tan(angle * (np.pi / 180))
    )
    if "tan_friction" in oriented.stated:
        tangent += stresses.of_soil("tan_friction")
    for index, name in enumerate(oriented.soil_names):
        soil = oriented.section.soils[name]
        if soil.shear_table:
            factor = stresses.values.get(f"{name}.table_factor", 1.0)
            design = oriented.factors or PartialFactors()
            effective = design.permanent * _effective(stresses, slices)
            table = np.array(soil.shear_table)
            own = _envelope(table, factor, effective, slices, fs * design.friction)
            cohesion, tangent = np.where(slices.soil == index, own, (cohesion, tangent))
        elif soil.dilatancy_angle is not None:
            factor = np.where(slices.soil == index, davis_factor(tangent, soil.dilatancy_angle), 1)
            cohesion, tangent = cohesion * factor, tangent * factor
    return cohesion, tangent


def suction_strength(stresses: Stresses, tan_friction: Array) -> Array:
    """min(s, s_max)·tan φᵇ in kPa (Fredlund, Morgenstern and Widger 1978).

    φᵇ counts up to φ, so an undrained strength gains nothing.
    """
    soils = [stresses.oriented.section.soils[name] for name in stresses.oriented.soil_names]
    tangents = np.tan(np.radians([soil.suction_angle or 0.0 for soil in soils]))
    caps = np.array([np.inf if soil.suction_cap is None else soil.suction_cap for soil in soils])
    at = stresses.points.soil
    return np.minimum(stresses.suction, caps[at]) * np.minimum(tangents[at], tan_friction).clip(0)


def passive_limit(tan_friction: Array) -> Array:
    """tan(φ/2 − 45°): the steepest that a base can rise in Rankine's passive state."""
    return tan_friction - np.sqrt(1 + tan_friction**2)


def limited_slope(slices: Slices, tan_friction: Array) -> Array:
    """tan α, held at the passive limit where the base rises more steeply."""
    return np.maximum(slices.sin / slices.cos, passive_limit(tan_friction))


def davis_factor(tan_friction: Any, dilatancy_angle: float) -> Array:
    """cos ψ·cos φ/(1 − sin ψ·sin φ), the factor on c and tan φ if ψ < φ (Davis 1968)."""
    friction = np.arctan(tan_friction)
    dilatancy = np.minimum(np.radians(dilatancy_angle), friction)
    return np.cos(dilatancy) * np.cos(friction) / (1 - np.sin(dilatancy) * np.sin(friction))


def _effective(stresses: Stresses, slices: Slices) -> Array:
    """The vertical effective stress under all the loads."""
    total, excess, _ = stresses.from_loads
    if not stresses.oriented.has_deep_loads:
        for index, loaded in enumerate(slices.loaded / np.maximum(slices.width, 1e-300)):
            total = total + stresses.values[f"loads[{index}].pressure"] * loaded
    return stresses.overburden + stresses.pond_pressure + total - excess - stresses.pore_pressure


def _envelope(
    table: Array, factor: Any, effective: Array, slices: Slices, fs: Any
) -> tuple[Array, Array]:
    """c and tan φ of the piece of a (σ′_n, τ) table on which each slice is in equilibrium."""
    stress, strength = table.T
    slopes = np.r_[np.diff(strength) / np.diff(stress), 0.0]
    normal = effective
    for _ in range(ENVELOPE_ROUNDS):
        piece = np.searchsorted(stress[1:], normal)
        tangent = factor * slopes[piece]
        cohesion = factor * strength[piece] - tangent * stress[piece]
        lean = limited_slope(slices, tangent) / fs
        normal = (effective - cohesion * lean) / np.maximum(1 + tangent * lean, 0.1)
    return cohesion, tangent


def _with_gain(stresses: Stresses, slices: Slices, is_sample: bool) -> Array:
    """A gain of strength keeps the coefficient of variation (Matsuo and Asaoka, eq. 6)."""
    oriented, cohesion = stresses.oriented, _cohesion(stresses, slices)
    if not oriented.has_gains:
        return cohesion
    gain = np.zeros(slices.x.shape)
    share = depth_share(oriented, slices) if slices.depth_share is None else slices.depth_share
    for index, layer in enumerate(oriented.section.layers):
        if layer.strength_gain:
            inside = slices.layer == index
            gain[inside] = layer.strength_gain.at(slices.x[inside], share[inside])
    if is_sample:
        mean = _cohesion(Stresses(oriented, slices, {**oriented.means, **slices.local}), slices)
        gain *= np.divide(cohesion, mean, out=np.ones_like(gain), where=mean > 0)
    return cohesion + gain


def _cohesion(stresses: Stresses, slices: Slices) -> Array:
    oriented, of_soil = stresses.oriented, stresses.of_soil
    cohesion = of_soil("cohesion")
    for index, name in enumerate(oriented.soil_names):
        if profile := oriented.section.soils[name].cohesion_profile:
            inside = slices.soil == index
            cohesion[inside] *= profile.factor_at(slices.x[inside], slices.z[inside])
    if "cohesion_gradient" in oriented.stated:
        layer_top = np.take_along_axis(slices.levels, oriented.uppermost[slices.layer][None], 0)[0]
        datum = of_soil("cohesion_datum", np.nan)
        depth = np.maximum(np.where(np.isnan(datum), layer_top, datum) - slices.z, 0)
        cohesion = np.maximum(cohesion + of_soil("cohesion_gradient") * depth, 0)
    former = oriented.section.former_ground
    if "erosion_cohesion" in oriented.stated and former is not None:
        # Akai (1961), section 4.3
        eroded = np.maximum(former.at(slices.x) - slices.levels[0], 0)
        cohesion += of_soil("erosion_cohesion") * eroded
    if oriented.flow and (seepage := oriented.section.seepage) and seepage.soaked_cohesion < 1:
        from ..seepage.wetting import wetting_at

        # Strength falls with the degree of saturation (Matsuo and Kuroda, section 3).
        x = oriented.sign * slices.x
        wetting = wetting_at(oriented.flow, x, slices.z, slices.layer, slices.head)
        cohesion = cohesion * (1 - (1 - seepage.soaked_cohesion) * wetting)
    if oriented.depends_on_history:
        cohesion = np.maximum(cohesion, _undrained(stresses, slices))
    return cohesion


def _undrained(stresses: Stresses, slices: Slices) -> Array:
    """c_u = S·σ′·(σ′_y/σ′)^m (Ladd and Foott 1974), where a table may stand for S·σ′."""
    oriented, history = stresses.oriented, slices.history
    effective = stresses.consolidation_stress if history is None else history.effective(stresses)
    exponent = stresses.of_soil("strength_exponent", DEFAULT_STRENGTH_EXPONENT)
    yielding = yield_stress(stresses, slices)
    strength = stresses.of_soil("strength_ratio") * effective * (yielding / effective) ** exponent
    for index, name in enumerate(oriented.soil_names):
        if table := oriented.section.soils[name].strength_table:
            ratio = np.maximum(yielding / np.maximum(effective, LEAST_TABLE_STRESS), 1)
            own = np.interp(effective, *np.transpose(table)) * ratio**exponent
            own = own * stresses.values.get(f"{name}.table_factor", 1.0)
            strength = np.where(slices.soil == index, own, strength)
    return strength


def yield_stress(stresses: Stresses, slices: Slices) -> Array:
    """σ′_y = OCR·σ′ + POP in the initial state, or any greater σ′ that the soil has borne since.

    So a flood leaves it as it was, and a new load uses up the POP before it raises σ′_y.
    """
    initial = greatest = now = stresses.consolidation_stress
    if slices.history is not None:
        initial, greatest = slices.history.given(stresses)
    excess = stresses.of_soil("pre_overburden_pressure", np.nan)
    ratio = stresses.of_soil("overconsolidation_ratio", np.nan)
    if lines := stresses.oriented.section.state_lines:
        is_unstated = np.isnan(excess) & np.isnan(ratio)
        excess = np.where(is_unstated, _between_lines(lines, slices.x, slices.z), excess)
    stated = np.fmax(ratio, 1) * initial + np.fmax(excess, 0)
    return np.maximum(stated, np.maximum(greatest, now))


def _between_lines(lines: tuple[ReferenceLine, ...], x: Array, z: Array) -> Array:
    return between_levels(
        z, [(each.level.at(x), each.above.at(x), each.below.at(x)) for each in lines]
    )
