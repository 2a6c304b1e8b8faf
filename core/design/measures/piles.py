"""Sand compaction piles, as a gain in the strength of the soft ground that they stand in."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...section import Array, Gain, Interval, Section, mean_of
from ...stability.oriented import OrientedSection
from .bank import Bank
from .ground_state import GroundState

DIAMETER = 0.6
DEEPEST = 25.0
SAND_FRICTION = math.tan(math.radians(35))
CONCENTRATION = 3.0
"""The stress that a new fill puts on a pile, over that on the clay beside it."""
OBLIQUITY = 0.85
"""The mean of cos²θ where a slip, inclined at θ, passes under a slope."""
SOFT_FRICTION = math.tan(math.radians(20))
COLUMNS, PARTS = 7, 10
EDGE = 0.01
ASSUMED = "piles are 0.6 m across, of sand with φ = 35°, and draw 3 times the stress of a new fill"


@dataclass(frozen=True)
class _Stratum:
    """A soft layer in the piled zone. Arrays are (columns, parts), in m and kPa."""

    depth: Array
    foot: float
    state: GroundState


@dataclass(frozen=True, eq=False)
class Piling:
    """The ground that piles would treat: from the toe to a little behind the shoulder."""

    section: Section
    bank: Bank
    behind: float
    fill: str

    @property
    def zone(self) -> Interval:
        """In the bank's outward x."""
        return self.bank.shoulder - self.behind, self.bank.toe

    @cached_property
    def depths(self) -> list[float]:
        """The depths worth trying: the foot of each of the upper soft layers, and of the last."""
        feet = sorted(
            {min(math.ceil(10 * s.foot - 1e-6) / 10, DEEPEST) for s in self._strata.values()}
        )
        return feet[:2] + feet[2:][-1:]

    def length(self, ratio: Array, depth: Array) -> Array:
        """Metres of pile per metre of embankment (Nagao, Matsuo and Kuroda 1972, eq. 19)."""
        if not self.depths:
            return 0 * ratio
        through = self._cover.mean() if self._stands else 0.0
        return ratio * np.ptp(self.zone) * (depth + through) / (math.pi * DIAMETER**2 / 4)

    def gains(self, ratio: float, depth: float) -> dict[int, Gain]:
        """By layer, from τ = (1 − a)·τ_soil + a·(σ′ + (μ − 1)·Δσ)·tan φ_sand·cos²θ.

        μ = n/(1 + (n − 1)·a) concentrates the fill's weight Δσ on the piles, unless the fill stood
        before them.
        """
        mu = 1.0 if self._stands else CONCENTRATION / (1 + (CONCENTRATION - 1) * ratio)
        surcharge = mean_of(self.section.soils[self.fill].unit_weight) * self._cover[:, None]
        x = np.r_[self._x[0] - EDGE, self._x, self._x[-1] + EDGE]
        gains = {}
        for index, stratum in self._strata.items():
            sand = (stratum.state.stress + (mu - 1) * surcharge) * SAND_FRICTION * OBLIQUITY
            net = ratio * (sand - stratum.state.strength) * (stratum.depth <= depth)
            if net.sum() > 0:
                # Shallow sand can be weaker than the clay it replaces. The rest makes up for that.
                gain = np.maximum(net, 0) * net.sum() / np.maximum(net, 0).sum()
                columns = np.pad(gain.round(3), ((1, 1), (0, 0))).tolist()
                outward = Gain(tuple(x.tolist()), tuple(map(tuple, columns)))
                gains[index] = outward.mirrored() if self.bank.side == "left" else outward
        return gains

    @property
    def _stands(self) -> bool:
        return self.section.station is not None and not self.section.station.planned

    @cached_property
    def _x(self) -> Array:
        return np.linspace(self.zone[0] + 2 * EDGE, self.zone[1] - 2 * EDGE, COLUMNS)

    @cached_property
    def _cover(self) -> Array:
        return np.maximum(self.bank.ground.at(self._x) - self.bank.toe_level, 0)

    @cached_property
    def _strata(self) -> dict[int, _Stratum]:
        if np.ptp(self.zone) < 1:
            return {}
        oriented, strata = OrientedSection.towards(self.section, self.bank.side), {}
        levels = np.array([line.at(self._x) for line in oriented.section.boundaries])
        for index, layer in enumerate(self.section.layers):
            top, foot = levels[index : index + 2, :, None]
            z = top + (foot - top) * (np.arange(PARTS) + 0.5) / PARTS
            depth = self.bank.toe_level - z
            is_soft = self.section.soils[layer.soil].mean_tan_friction < SOFT_FRICTION
            if is_soft and (top - foot).max() > 0.1 and depth.max() > 0.5 and depth.min() < DEEPEST:
                treated = (top > foot) & ((depth > 0) | (layer.soil != self.fill))
                state = GroundState.at(self.section, self.bank.side, self._x[:, None], z)
                lowest = self.bank.toe_level - float(foot.min())
                strata[index] = _Stratum(np.where(treated, depth, np.inf), lowest, state)
        return strata
