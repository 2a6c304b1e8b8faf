"""The methods by name."""

from __future__ import annotations

from typing import Union

from ..i18n import tr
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
    "fellenius": tr("Fellenius's method"),
    "modified_fellenius": tr("the modified Fellenius method"),
    "bishop": tr("Bishop's method"),
    "janbu": tr("Janbu's simplified method"),
    "janbu_corrected": tr("Janbu's corrected method"),
    "spencer": tr("Spencer's method"),
    "morgenstern_price": tr("Morgenstern and Price's method"),
}
CIRCLES_ONLY = ("fellenius", "modified_fellenius", "bishop")


def for_any_shape(method: str) -> str:
    """The method itself, or Spencer's in place of one that needs the centre of a circle."""
    return "spencer" if method in CIRCLES_ONLY else method


def solve(
    oriented: OrientedSection, slices: Slices, method: str, values: Values | None = None
) -> Solution:
    """F on each surface by the named method, with any `values` in place of the soils' means."""
    return BY_NAME[method].solve(slices, forces_on(oriented, slices, values))
