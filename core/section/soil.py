"""The weight and strength of one soil."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields

import numpy as np

from ..i18n import tr
from ..ranges import Number, not_negative, number, positive, refuse
from .quantity import Quantity, Uncertain, mean_of
from .schema import key, record

STRENGTH_KEYS = (
    "cohesion",
    "friction_angle",
    "tan_friction",
    "cohesion_gradient",
    "strength_ratio",
    "erosion_cohesion",
)
"""The properties that vary in space where a soil has a scale of fluctuation."""
ELASTIC_KEYS = ("youngs_modulus", "poissons_ratio")
"""The properties that finite elements alone read."""


@dataclass(frozen=True)
class Fluctuation:
    """Scales of fluctuation θ (m), for the correlation exp(−2|Δx|/θ_h − 2|Δz|/θ_v)."""

    horizontal: float = key(positive)
    vertical: float = key(positive)


@dataclass(frozen=True)
class Soil:
    """A soil, in m, kPa, kN/m³ and degrees. docs/section-file.md explains each key."""

    unit_weight: Quantity = key(Uncertain(positive))
    saturated_unit_weight: Quantity | None = key(Uncertain(positive), None)
    cohesion: Quantity | None = key(Uncertain(not_negative), None)
    friction_angle: Quantity | None = key(Uncertain(Number(least=0, below=90)), None)
    tan_friction: Quantity | None = key(Uncertain(not_negative), None)
    cohesion_gradient: Quantity | None = key(Uncertain(number), None)
    cohesion_datum: Quantity | None = key(Uncertain(number), None)
    strength_ratio: Quantity | None = key(Uncertain(positive), None)
    strength_exponent: Quantity | None = key(Uncertain(Number(least=0, most=1)), None)
    overconsolidation_ratio: Quantity | None = key(Uncertain(Number(least=1)), None)
    pre_overburden_pressure: Quantity | None = key(Uncertain(not_negative), None)
    erosion_cohesion: Quantity | None = key(Uncertain(not_negative), None)
    ru: Quantity | None = key(Uncertain(Number(least=0, most=1)), None)
    scale_of_fluctuation: Fluctuation | None = key(record(Fluctuation), None)
    cv: float | None = key(positive, None)  # m²/year
    ch: float | None = key(positive, None)
    gain_ratio: float | None = key(Number(least=0, most=1), None)
    youngs_modulus: Quantity | None = key(Uncertain(positive), None)
    poissons_ratio: Quantity | None = key(Uncertain(Number(least=0, below=0.5)), None)

    def check(self, place: str) -> None:
        if self.friction_angle is not None and self.tan_friction is not None:
            refuse(place, tr("give friction_angle or tan_friction, not both"))
        if self.strength_ratio is not None:
            if self.mean_tan_friction > 0:
                refuse(place, tr("strength_ratio is for undrained soil; set friction_angle to 0"))
            return
        for name in ("strength_exponent", "overconsolidation_ratio", "pre_overburden_pressure"):
            if getattr(self, name) is not None:
                refuse(f"{place}.{name}", tr("has no effect without strength_ratio"))
        if self.cohesion is None:
            refuse(f"{place}.cohesion", tr("is required; write 0 for none"))
        if self.friction_angle is None and self.tan_friction is None:
            refuse(f"{place}.friction_angle", tr("is required; write 0 for an undrained soil"))

    @property
    def mean_tan_friction(self) -> float:
        if self.tan_friction is not None:
            return mean_of(self.tan_friction)
        return math.tan(math.radians(mean_of(self.friction_angle or 0.0)))

    @property
    def mean_friction_angle(self) -> float:
        """φ in degrees, whether the soil states it or its tangent."""
        return float(np.degrees(np.arctan(self.mean_tan_friction)))

    @property
    def quantities(self) -> dict[str, Quantity]:
        """The numbers that this soil states, by key."""
        keys = (f.name for f in fields(self) if isinstance(f.metadata["reader"], Uncertain))
        return {key: value for key in keys if (value := getattr(self, key)) is not None}
