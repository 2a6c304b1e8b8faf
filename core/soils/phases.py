"""A specimen's weights and degree of saturation, from one another."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..section import Array
from ..tables.units import WATER_WEIGHT
from .specimens import Specimens, first_known

SPECIFIC_GRAVITY = 2.65
"""G_s where no test gives it: that of quartz."""


def with_phases(tests: Specimens) -> Specimens:
    """Fill in each test's weights and degree of saturation from what its sample has."""
    swell = 1 + tests.shared("water_content") / 100
    dry = first_known(tests["dry_unit_weight"], tests["unit_weight"] / swell)
    gravity = first_known(tests.shared("specific_gravity"), SPECIFIC_GRAVITY)
    is_weighed = np.isfinite(tests.shared("unit_weight"))
    derived = {
        "dry_unit_weight": dry,
        "unit_weight": first_known(tests["unit_weight"], np.where(is_weighed, np.nan, dry * swell)),
        "saturation": first_known(tests["saturation"], saturation(100 * swell - 100, dry, gravity)),
        "tan_friction": np.tan(np.radians(tests["friction_angle"])),
    }
    derived["saturation"] = np.minimum(derived["saturation"], 100)
    return tests.changed(**derived)


def saturation(water_content: Any, dry_unit_weight: Any, specific_gravity: Any) -> Array:
    """S_r in %, from w in % (Matsuo & Kuroda 1972, eq. 1)."""
    voids = specific_gravity * WATER_WEIGHT - dry_unit_weight
    return specific_gravity * water_content * dry_unit_weight / np.where(voids > 0, voids, np.nan)
