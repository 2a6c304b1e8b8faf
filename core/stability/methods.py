"""The methods by name."""

from __future__ import annotations

from typing import Union

import numpy as np

from ..i18n import tr
from .forces import Forces, forces_on
from .oriented import OrientedSection
from .rigorous import Rigorous
from .simplified import Bishop, Fellenius, Janbu
from .slices import Slices
from .solution import Solution
from .stresses import Values

Simplified = Union[Fellenius, Bishop]
Method = Union[Simplified, Rigorous]

BY_NAME: dict[str, Method] = {
    "fellenius": Fellenius(),
    "modified_fellenius": Fellenius(modified=True),
    "bishop": Bishop(),
    "janbu": Janbu(),
    "janbu_corrected": Janbu(corrected=True),
    "spencer": Rigorous(half_sine=False),
    "morgenstern_price": Rigorous(half_sine=True),
    "uplift_van": Bishop(),
}
TITLES = {
    "fellenius": tr("Fellenius's method"),
    "modified_fellenius": tr("the modified Fellenius method"),
    "bishop": tr("Bishop's method"),
    "janbu": tr("Janbu's simplified method"),
    "janbu_corrected": tr("Janbu's corrected method"),
    "spencer": tr("Spencer's method"),
    "morgenstern_price": tr("Morgenstern and Price's method"),
    "uplift_van": tr("the Uplift-Van method"),
}
CIRCLES_ONLY = ("fellenius", "modified_fellenius", "bishop")
ENVELOPE_ROUNDS = 2
"""How often F is found again with a curved envelope's tangents at the latest F. Tuned."""


def for_shape(method: str, kind: str) -> str:
    """The method itself if it can solve this kind of surface, or else the nearest that can."""
    if kind == "circle":
        return "bishop" if method == "uplift_van" else method
    if method in (*CIRCLES_ONLY, "uplift_van"):
        return "uplift_van" if kind == "uplift_van" else "spencer"
    return method


def equilibrium(
    oriented: OrientedSection, slices: Slices, method: str, values: Values | None = None
) -> tuple[Forces, Solution]:
    """The forces on each surface and its F, with any `values` in place of the soils' means."""
    is_curved = any(soil.shear_table for soil in oriented.section.soils.values())
    forces = forces_on(oriented, slices, values)
    solution = BY_NAME[method].solve(slices, forces)
    for _ in range(ENVELOPE_ROUNDS * is_curved):
        forces = forces_on(oriented, slices, values, np.clip(solution.fs, 0.1, 100)[:, None])
        solution = BY_NAME[method].solve(slices, forces)
    return forces, solution


def solve(
    oriented: OrientedSection, slices: Slices, method: str, values: Values | None = None
) -> Solution:
    """F on each surface by the named method, with any `values` in place of the soils' means."""
    return equilibrium(oriented, slices, method, values)[1]
