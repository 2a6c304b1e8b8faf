"""How F changes with the strength of one soil."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from ..errors import NoResultError
from ..ranges import check_choice
from ..section import mean_of
from .slip import Slip

NOMINAL_COHESION = 4.0
"""The middle of the default range of c′ (kPa) for a soil that has none. Morido's choice."""


def sensitivity(
    slip: Slip,
    soil: str | None = None,
    cohesions: Sequence[float] | None = None,
    friction_angles: Sequence[float] | None = None,
) -> list[dict[str, Any]]:
    """F for each pair of `cohesions` (kPa) and `friction_angles` (degrees) of one `soil`.

    The analysis of `slip`, with any search, is repeated for each pair, as in Akai (1961), table 1.
    By default the soil is the slip's main one, and the values lie around its own. Each row has
    `soil`, `cohesion`, `friction_angle` and `fs`, which is `None` where there is no answer. A
    strength ratio or cohesion gradient stays as it is, and may hide the effect of c′.
    """
    name = slip.main_soil if soil is None else check_choice("soil", soil, slip.section.soils)
    own = slip.section.soils[name]
    if cohesions is None:
        cohesions = [
            (mean_of(own.cohesion or 0.0) or NOMINAL_COHESION) * k for k in (0, 0.5, 1, 1.5, 2)
        ]
    if friction_angles is None:
        angle = own.mean_friction_angle
        friction_angles = [round(angle + k, 6) for k in (-10, -5, 0, 5, 10) if 0 <= angle + k < 90]
    rows = []
    for cohesion, angle in product(cohesions, friction_angles):
        changed = replace(own, cohesion=cohesion, friction_angle=angle, tan_friction=None)
        try:
            fs = slip.fs_with_soils({name: changed})
        except NoResultError:
            fs = None
        rows.append({"soil": name, "cohesion": cohesion, "friction_angle": angle, "fs": fs})
    return rows
