"""The methods by name."""

from __future__ import annotations

from typing import Union

from .forces import Values, forces_on
from .oriented import OrientedSection
from .rigorous import Rigorous
from .simplified import Bishop, Fellenius, Janbu
from .slices import Slices
from .solution import Solution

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
}
TITLES = {
    "fellenius": "Fellenius's method",
    "modified_fellenius": "the modified Fellenius method",
    "bishop": "Bishop's method",
    "janbu": "Janbu's simplified method",
    "janbu_corrected": "Janbu's corrected method",
    "spencer": "Spencer's method",
    "morgenstern_price": "Morgenstern and Price's method",
}
CIRCLES_ONLY = ("fellenius", "modified_fellenius", "bishop")


def for_any_shape(method: str) -> str:
    """The method itself, or Spencer's in place of one that needs the centre of a circle."""
    return "spencer" if method in CIRCLES_ONLY else method


def solve(
    oriented: OrientedSection, slices: Slices, method: str, values: Values | None = None
) -> Solution:
    return BY_NAME[method].solve(slices, forces_on(oriented, slices, values))
