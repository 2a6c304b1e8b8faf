"""A section's soils in D-Stability's terms."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from ...section import Quantity, Random, Section, Soil, mean_of, varies
from ...stability.strength import DEFAULT_STRENGTH_EXPONENT, davis_factor
from .materials import BLOCKS, TABLES


def is_expressible(section: Section, layer: int) -> bool:
    """Whether D-Stability has strength models for a layer, below and above the phreatic line."""
    wet, dry = wet_and_dry(section, section.layers[layer].soil)
    clash = wet != dry and _model(wet) == _model(dry) != "MohrCoulombAdvanced"
    states = {
        (each.pre_overburden_pressure, each.overconsolidation_ratio)
        for each in (wet, dry)
        if each.depends_on_history
    }
    is_plain = _is_plain(wet) and _is_plain(dry) and len(states) < 2
    return is_plain and not clash and section.layers[layer].strength_gain is None


def wet_and_dry(section: Section, name: str) -> tuple[Soil, Soil]:
    """The soils whose strength holds below and above the water table."""
    soil = section.soils[name]
    return soil, section.soils[soil.above_water_table or name]


def _is_plain(soil: Soil) -> bool:
    is_kriged = any(isinstance(each, Random) and each.tests for each in soil.quantities.values())
    rises = soil.cohesion_profile or mean_of(soil.cohesion_gradient or 0.0)
    if is_kriged or rises or mean_of(soil.erosion_cohesion or 0.0):
        return False
    has_both = mean_of(soil.overconsolidation_ratio or 1.0) > 1 and soil.pre_overburden_pressure
    return not (soil.depends_on_history and (mean_of(soil.cohesion or 0.0) or has_both))


def _model(soil: Soil) -> str:
    tables = (model for model, (key, _) in TABLES.items() if getattr(soil, key))
    return next(tables, "Su" if soil.depends_on_history else "MohrCoulombAdvanced")


def material(identity: str, name: str, wet: Soil, dry: Soil) -> dict[str, Any]:
    """An entry of soils.json. It holds every model's parameters, of which two are chosen."""
    below, above = _model(wet), _model(dry)
    if wet != dry and below == above:
        above = "MohrCoulombClassic"
    unused = Soil(wet.unit_weight)
    soils = {model: {above: dry, below: wet}.get(model, unused) for model in BLOCKS}
    return {
        "Id": identity,
        "Name": name,
        "Notes": "",
        "Code": name,
        "IsProbabilistic": any(map(varies, (*wet.quantities.values(), *dry.quantities.values()))),
        "VolumetricWeightAbovePhreaticLevel": mean_of(wet.unit_weight),
        "VolumetricWeightBelowPhreaticLevel": mean_of(wet.saturated_unit_weight or wet.unit_weight),
        "ShearStrengthModelTypeAbovePhreaticLevel": above,
        "ShearStrengthModelTypeBelowPhreaticLevel": below,
        **{BLOCKS[model]: _block(model, soil) for model, soil in soils.items()},
    }


def parameter(key: str, value: Quantity) -> dict[str, Any]:
    """A parameter and its scatter, which includes the uncertainty of its mean."""
    sd = total_sd(value) if mean_of(value) > 0 else 0.0
    mean = mean_of(value) if sd else 1.0
    scatter = {"IsProbabilistic": sd > 0, "Mean": mean, "StandardDeviation": sd}
    return {key: mean_of(value), f"{key}StochasticParameter": scatter}


def total_sd(value: Quantity) -> float:
    """The standard deviation at a point."""
    return math.hypot(value.sd, value.mean_sd) if isinstance(value, Random) else 0.0


def _block(model: str, soil: Soil) -> dict[str, Any]:
    stated = soil.strength_exponent
    power = DEFAULT_STRENGTH_EXPONENT if stated is None else stated
    exponent = parameter("StrengthIncreaseExponent", power)
    if model == "Su":
        ratio = parameter("ShearStrengthRatio", soil.strength_ratio or 0.0)
        return {**ratio, **exponent, "ShearStrengthRatioAndShearStrengthExponentCorrelated": False}
    if model in TABLES:
        return {**(exponent if model == "SuTable" else {}), **_table(model, soil)}
    if model == "MohrCoulombClassic" and soil.dilatancy_angle is not None:
        factor = float(davis_factor(soil.mean_tan_friction, soil.dilatancy_angle))
        cohesion, tangent = factor * mean_of(soil.cohesion or 0.0), factor * soil.mean_tan_friction
        soil = replace(soil, cohesion=cohesion, friction_angle=None, tan_friction=tangent)
    block = {
        **parameter("Cohesion", soil.cohesion or 0.0),
        **parameter("FrictionAngle", _friction_angle(soil)),
        "CohesionAndFrictionAngleCorrelated": False,
    }
    if model == "MohrCoulombAdvanced":
        angle = mean_of(_friction_angle(soil))
        dilatancy = angle if soil.dilatancy_angle is None else min(soil.dilatancy_angle, angle)
        block.update(parameter("Dilatancy", dilatancy))
    return block


def _friction_angle(soil: Soil) -> Quantity:
    """The scatter of tan φ becomes that of φ to the first order."""
    if soil.tan_friction is None:
        return soil.friction_angle or 0.0
    sd = math.degrees(total_sd(soil.tan_friction) / (1 + soil.mean_tan_friction**2))
    return Random(soil.mean_friction_angle, sd)


def _table(model: str, soil: Soil) -> dict[str, Any]:
    (key, column), factor = TABLES[model], soil.table_factor or 1.0
    rows = [{"EffectiveStress": s, column: mean_of(factor) * t} for s, t in getattr(soil, key)]
    return {
        f"{model}Points": rows,
        f"Is{model}Probabilistic": varies(factor),
        f"{model}VariationCoefficient": total_sd(factor) / mean_of(factor),
    }
