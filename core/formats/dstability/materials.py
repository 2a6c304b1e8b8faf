"""D-Stability's soils, with the values that a kind of calculation takes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...i18n import tr
from ...ranges import positive, refuse
from ...section import Quantity, Random, Soil, mean_of
from .archive import Node

BLOCKS = {
    "MohrCoulombClassic": "MohrCoulombClassicShearStrengthModel",
    "MohrCoulombAdvanced": "MohrCoulombAdvancedShearStrengthModel",
    "Su": "SuShearStrengthModel",
    "SuTable": "SuTable",
    "SigmaTauTable": "SigmaTauTable",
}
"""Where version 2 keeps the parameters of each strength model. Version 1 keeps most in the soil."""
TABLES = {"SuTable": ("strength_table", "Su"), "SigmaTauTable": ("shear_table", "ShearStrength")}
"""The key of a `Soil` for each kind of table, and D-Stability's name for its strength."""
DESIGN_QUANTILE = 0.05
"""D-Stability's design value is this quantile of a lognormal variable."""
LIGHTEST = 1e-3
"""The unit weight (kN/m³) of a soil that D-Stability takes as weightless."""


@dataclass(frozen=True)
class Values:
    """Reads parameters for a calculation that is Deterministic, Mean, Design or Probabilistic."""

    kind: str
    notes: list[str]

    def of(self, block: Node, key: str, is_stochastic: bool) -> Quantity:
        """A parameter, which may be stochastic only if its soil or its state is."""
        scatter = block[f"{key}StochasticParameter"]
        if not (is_stochastic and scatter.is_on("IsProbabilistic")):
            return block.number(key)
        return self.chosen(block.number(key, 0.0), scatter, "Mean", "StandardDeviation")

    def chosen(self, fixed: float, scatter: Node, mean_key: str, sd_key: str) -> Quantity:
        """The `fixed` value, or what this kind of calculation makes of a lognormal variable."""
        if self.kind == "Deterministic":
            self.notes.append(tr("this calculation is deterministic, so the scatter is left out"))
            return fixed
        mean, sd = scatter.number(mean_key, fixed), scatter.number(sd_key, 0.0)
        if self.kind == "Mean" or sd <= 0 or mean == 0:
            return mean
        variable = Random(positive(mean, f"{scatter.place}/{mean_key}"), sd, "lognormal")
        if self.kind == "Design":
            return float(np.exp(variable.centre + ndtri(DESIGN_QUANTILE) * variable.scatter))
        return variable


def reciprocal(mean: float, sd: float) -> Random:
    """1/X for a lognormal X, which is lognormal with the same coefficient of variation."""
    cov = sd / mean
    return Random((1 + cov**2) / mean, cov * (1 + cov**2) / mean, "lognormal")


def soils_of(material: Node, values: Values) -> tuple[Soil, Soil]:
    """A soil as it is below the phreatic line, and as it is above."""
    dry, wet = (
        material.number(f"VolumetricWeight{where}PhreaticLevel") or LIGHTEST
        for where in ("Above", "Below")
    )
    weights = Soil(dry, None if wet == dry else wet)
    below, above = (
        replace(weights, **_strength(material, f"ShearStrengthModelType{at}PhreaticLevel", values))
        for at in ("Below", "Above")
    )
    return below, above


def _strength(material: Node, choice: str, values: Values) -> dict[str, Any]:
    model, is_stochastic = material.text(choice), material.is_on("IsProbabilistic")
    block = material[BLOCKS[model]] if material.has(BLOCKS.get(model, "")) else material

    def value(key: str) -> Quantity:
        return values.of(block, key, is_stochastic)

    is_tied = any(key.endswith("Correlated") and block.is_on(key) for key in block.members)
    if is_tied and values.kind == "Probabilistic":
        note = tr("the correlation between the parameters of {0} is left out")
        values.notes.append(note.format(material.text("Code")))
    if model == "None" or (model == "Su" and value("ShearStrengthRatio") == 0):
        return {"cohesion": 0.0, "friction_angle": 0.0}
    if model in ("CPhi", "MohrCoulombAdvanced", "MohrCoulombClassic"):
        angle = value("FrictionAngle")
        dilatancy = mean_of(angle if model == "MohrCoulombClassic" else value("Dilatancy"))
        if dilatancy > mean_of(angle) > 0:
            note = tr("the dilatancy of {0} is reduced to its friction angle")
            values.notes.append(note.format(material.text("Code")))
        keys = {"cohesion": value("Cohesion"), "friction_angle": angle}
        return keys if dilatancy >= mean_of(angle) else {**keys, "dilatancy_angle": dilatancy}
    if model == "Su":
        ratio, exponent = value("ShearStrengthRatio"), value("StrengthIncreaseExponent")
        return {"strength_ratio": ratio, "strength_exponent": exponent}
    if model not in TABLES:
        refuse(f"{material.place}/{choice}", tr("must be one of {0}", ", ".join(BLOCKS)), model)
    keys = _table(block, model, is_stochastic, values)
    if model == "SuTable":
        keys["strength_exponent"] = value("StrengthIncreaseExponent")
    return keys


def _table(block: Node, model: str, is_stochastic: bool, values: Values) -> dict[str, Any]:
    key, column = TABLES[model]
    points = block.each(f"{model}Points")
    if not points:
        refuse(block.place, tr("the table is empty; fill it in"))
    rows = {point.number("EffectiveStress"): point.number(column) for point in points}
    table = sorted({0.0: rows[min(rows)], **rows}.items())
    keys: dict[str, Any] = {key: tuple(table if len(table) > 1 else [*table, (1.0, table[0][1])])}
    if is_stochastic and block.is_on(f"Is{model}Probabilistic"):
        keys["table_factor"] = values.chosen(1.0, block, "Mean", f"{model}VariationCoefficient")
    return keys
