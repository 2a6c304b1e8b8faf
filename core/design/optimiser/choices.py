"""The works that could be built on one side, in practical steps."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...section import Array
from ..measures.constraints import Constraints
from ..measures.embankment import Embankment
from ..measures.prices import Prices
from ..measures.works import Works, uses

SLOPE_STEP = 0.25
"""The step between the slopes tried, as run per unit rise. Morido's choice."""
BERM_HEIGHTS = (0.15, 0.225, 0.3, 0.375, 0.45, 0.525, 0.6)
"""The berm heights tried, as shares of the slope's height. Morido's choice."""
PILE_RATIOS = (0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.18, 0.2)
"""The area replacement ratios tried. Morido's choice."""


@dataclass(frozen=True)
class WorksChoices:
    """(options, 5) `works`, and their `cost` per metre. The first is to build nothing."""

    works: Array
    cost: Array

    @classmethod
    def of(
        cls, embankment: Embankment, side: str, prices: Prices, limits: Constraints
    ) -> WorksChoices:
        """Every combination of slope, berm and piles that the limits allow."""
        earth, piles = _earthworks(embankment, side, limits), _piles(embankment, side, limits)
        earth_cost, pile_cost = (embankment.cost(side, part, prices) for part in (earth, piles))
        works = (earth[:, None] + piles).reshape(-1, len(Works()))
        return cls(works, (earth_cost[:, None] + pile_cost).ravel())

    def at(self, index: int) -> Works:
        return Works(*self.works[index].tolist())

    def within(self, allowed: tuple[str, ...]) -> Array:
        """Which options use no measure but those `allowed`."""
        barred = [name not in allowed for name in ("slope", "berm", "piles")]
        return ~(uses(self.works) & barred).any(axis=1)


def _earthworks(embankment: Embankment, side: str, limits: Constraints) -> Array:
    """Up to 12 slopes, and 24 berm widths in half metres that lie closer when narrow."""
    bank, slopes, berms = embankment.banks[side], [0.0], [(0.0, 0.0)]
    if "slope" in limits.measures:
        first = math.ceil(bank.slope / SLOPE_STEP + 0.4)
        steps = np.arange(first, math.floor(limits.max_slope / SLOPE_STEP) + 1)
        slopes += (SLOPE_STEP * steps[:: 1 + steps.size // 12]).tolist()
    if "berm" in limits.measures:
        widest = max(15, 2.5 * bank.height) if limits.max_berm is None else limits.max_berm
        widths = np.unique(np.floor(2 * widest * np.linspace(0, 1, 25) ** 1.4) / 2)
        heights = np.unique(np.round(bank.height * np.array(BERM_HEIGHTS), 1))
        berms += product(widths[widths >= 1].tolist(), heights[heights > 0].tolist())
    works = np.array([Works(slope, *berm) for slope, berm in product(slopes, berms)])
    land, _ = bank.quantities(works)
    return works[land <= (math.inf if limits.max_land is None else limits.max_land + 1e-6)]


def _piles(embankment: Embankment, side: str, limits: Constraints) -> Array:
    depths = embankment.pilings[side].depths if "piles" in limits.measures else []
    piles = [(0.0, 0.0), *product(PILE_RATIOS, depths)]
    return np.array([Works(pile_ratio=ratio, pile_depth=depth) for ratio, depth in piles])
