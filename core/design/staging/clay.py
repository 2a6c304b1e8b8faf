"""The clay under a fill, as it consolidates and gains strength."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from ...section import Array, Gain, Section, mean_of
from ...soils.consolidation import combined_degree, local_degree, strip_influence
from ...stability.strength import DEFAULT_STRENGTH_EXPONENT
from ...tables.units import DAYS_A_YEAR
from ..measures.ground_state import GroundState, with_gains
from .fill import Fill
from .options import Options
from .soils import TYPICAL_CLAY, clay_names

COLUMNS_UNDER, COLUMNS_BEYOND, PARTS = 21, 7, 10
"""The grid: verticals under the fill, verticals beyond each toe, and depths in a layer. Tuned."""
LEAST_DRAIN = 0.3
"""A permeable layer thinner than this (m) is not counted as a drain. Morido's choice."""
MOST_RATIO = 0.6
"""The greatest gain of c_u per unit of stress in the `proportional` rule. Morido's choice."""
OVERCONSOLIDATED_GAIN = 0.7
"""A warning is given if `past_yield` leaves less than this share of the gain. Morido's choice."""
_MIDDLES = (np.arange(PARTS) + 0.5) / PARTS
"""The middle of each part of a layer, as a share of its thickness."""
_SOONEST, _LATEST = np.log([0.01, 1e7])
"""The logarithms of the times (days) between which a degree of consolidation is sought."""


@dataclass(frozen=True, eq=False)
class Clay:
    """The consolidation and the strength of the undrained layers under a fill, on a grid.

    Arrays are (undrained layers, columns, parts of a layer). `cv_factor` multiplies cv and ch.
    """

    fill: Fill
    options: Options
    cv_factor: float = 1.0

    @cached_property
    def layers(self) -> list[int]:
        """The indices of the undrained layers in the section."""
        names, layers = clay_names(self.fill), self.fill.section.layers
        return [at for at in range(self.fill.count, len(layers)) if layers[at].soil in names]

    @cached_property
    def x(self) -> Array:
        (left, right), (start, end) = self.fill.toes, self.fill.section.ground.x[[0, -1]]
        outward = np.linspace(0, 1, COLUMNS_BEYOND + 1) ** 2.5
        beyond = np.r_[left + (start - left) * outward, right + (end - right) * outward]
        return np.unique(np.r_[np.linspace(left, right, COLUMNS_UNDER), beyond].round(2))

    @cached_property
    def levels(self) -> Array:
        """The (layers + 1, columns) levels (m) of all the section's boundaries."""
        return np.array([line.at(self.x) for line in self.fill.section.boundaries])

    @cached_property
    def _thickness(self) -> Array:
        return -np.diff(self.levels, axis=0)[self.layers, :, None]

    @cached_property
    def _z(self) -> Array:
        return self.levels[self.layers, :, None] - self._thickness * _MIDDLES

    @cached_property
    def _depth(self) -> Array:
        return self.levels[self.fill.count, :, None] - self._z

    @cached_property
    def _is_under(self) -> Array:
        left, right = self.fill.toes
        return ((self.x > left - 0.01) & (self.x < right + 0.01))[:, None]

    def _stated(self, key: str, default: float = 0.0) -> Array:
        section = self.fill.section
        values = (getattr(section.soils[section.layers[at].soil], key) for at in self.layers)
        return np.array([default if v is None else mean_of(v) for v in values])[:, None, None]

    @cached_property
    def _influence(self) -> Array:
        return strip_influence(self.fill.edges, self.x[:, None] + 0 * self._z, self._depth)

    def stress(self, height: float) -> Array:
        """The vertical stress (kPa) that the fill adds when it stands at `height`."""
        return self._influence @ self.fill.pressures(height)

    @cached_property
    def _drainage(self) -> tuple[Array, Array]:
        """The distance to the drained face over the drainage path, and the time factor of one day.

        Clays that touch drain as one layer, each with its thickness scaled by 1/√c_v.
        """
        own = np.zeros((len(self.levels) - 1, self.x.size))
        own[self.layers] = (self._thickness / np.sqrt(self._stated("cv")))[..., 0]
        drains = -np.diff(self.levels, axis=0) >= LEAST_DRAIN
        drains[self.layers] = False
        above, below = np.zeros(own.shape), np.zeros(own.shape)
        is_open = np.full(own.shape, self.options.base == "drained")
        for at in range(1, len(own)):
            above[at] = np.where(drains[at - 1], 0, above[at - 1] + own[at - 1])
            below[-at - 1] = np.where(drains[-at], 0, below[-at] + own[-at])
            is_open[-at - 1] = drains[-at] | is_open[-at]
        above, own, below, is_open = (v[self.layers, :, None] for v in (above, own, below, is_open))
        longest = np.maximum((above + own + below) / np.where(is_open, 2, 1), 1e-3)
        way = (above + own * _MIDDLES) / longest
        return np.minimum(way, 2 - way), 1 / (DAYS_A_YEAR * longest**2)

    @cached_property
    def _radial_rate(self) -> Array:
        drains = self.options.drains
        if drains is None:
            return np.zeros(self._z.shape)
        is_pierced = self._is_under & (self._depth <= (drains.depth or np.inf))
        return drains.rate(1.0) * self._stated("ch") / DAYS_A_YEAR * is_pierced

    def degree(self, days: float) -> Array:
        """The local degree of consolidation under a load that has stood for `days`."""
        if days <= 0:
            return np.zeros(self._z.shape)
        (way, daily), time = self._drainage, self.cv_factor * days
        radial = -np.expm1(-self._radial_rate * time)
        return combined_degree(local_degree(way, daily * time), radial)

    def stress_gained(self, heights: Sequence[float], days: Sequence[float], today: float) -> Array:
        """The effective stress gained by `today`, under a fill of each height from its day."""
        steps = np.diff([self.stress(height) for height in (0.0, *heights)], axis=0)
        gained = (step * self.degree(today - day) for step, day in zip(steps, days))
        return np.maximum(sum(gained, np.zeros(self._z.shape)), 0)

    @cached_property
    def initial(self) -> tuple[Array, Array]:
        """c_u and the vertical effective stress before any fill."""
        section, count = self.fill.section, self.fill.count
        first, *lower = section.layers[count:]
        layers = (replace(first, top=self.fill.original), *lower)
        state = GroundState.at(replace(section, layers=layers), "right", self.x[:, None], self._z)
        return state.cohesion, np.maximum(state.stress, 1e-3)

    def gain(self, stress_gained: Array) -> Array:
        """The rise of c_u (kPa) from a rise of effective stress."""
        (strength, stress), ratio = self.initial, self._stated("gain_ratio")
        if self.options.gain == "proportional":  # Matsuo and Asaoka, eq. 18
            overburden = stress.mean(axis=2, keepdims=True)
            gain = stress_gained * np.minimum(strength / overburden, MOST_RATIO)
        elif self.options.gain == "past_yield":
            gain = np.minimum(ratio * stress_gained, ratio * (stress + stress_gained) - strength)
        else:  # eq. 19
            gain = ratio * stress_gained
        shansep, now = self._stated("strength_ratio"), stress + stress_gained
        past = stress * self._stated("overconsolidation_ratio", 1.0)
        past = np.maximum(past + self._stated("pre_overburden_pressure"), now)
        exponent = self._stated("strength_exponent", DEFAULT_STRENGTH_EXPONENT)
        by_history = shansep * now * (past / now) ** exponent - strength
        return np.maximum(np.where(shansep > 0, by_history, gain), 0)

    def seems_overconsolidated(self) -> bool:
        """Whether much of the gain would be lost if only stress past the yield stress counted."""
        stress_gained = self.stress(self.fill.height) / 2
        ratio = self._stated("gain_ratio", TYPICAL_CLAY["gain_ratio"])
        usual = self.gain(stress_gained)
        sure = np.clip(ratio * (self.initial[1] + stress_gained) - self.initial[0], 0, usual)
        sure = np.where(self._stated("strength_ratio"), usual, sure)
        return self.mean(sure) < OVERCONSOLIDATED_GAIN * self.mean(usual)

    def strengthened(self, section: Section, gain: Array) -> Section:
        """The section with a `gain` of c_u (kPa) added to its undrained layers."""
        x, grids = tuple(self.x.tolist()), zip(self.layers, gain.round(2))
        gains = {at: Gain(x, tuple(map(tuple, grid.tolist()))) for at, grid in grids if grid.any()}
        return with_gains(section, gains)

    def mean(self, values: Array) -> float:
        """The average over the clay that lies under the fill."""
        weights = np.broadcast_to(self._thickness * self._is_under + 1e-12, self._z.shape)
        return float(np.average(values, weights=weights))

    def at_centre(self, values: Array) -> float:
        """The average down through the clay under the crest."""
        column = np.abs(self.x - self.fill.centre).argmin()
        weights = self._thickness[:, column, 0] + 1e-12
        return float(np.average(values[:, column].mean(axis=1), weights=weights))

    def days_until(self, degree: float) -> float:
        """The days that the clay under the crest takes to reach a degree of consolidation."""

        def excess(log_days: float) -> float:
            return self.at_centre(self.degree(np.exp(log_days))) - degree

        if excess(_SOONEST) >= 0 or excess(_LATEST) <= 0:
            return float(np.exp(_SOONEST if excess(_SOONEST) >= 0 else _LATEST))
        return float(np.exp(brentq(excess, _SOONEST, _LATEST, xtol=1e-3)))

    def calibrated(self, rate: float) -> Clay:
        """The clay with cv and ch so scaled that its late settlement decays at `rate` a day."""
        own = np.log(0.4 / 0.1) / max(self.days_until(0.9) - self.days_until(0.6), 0.01)
        return replace(self, cv_factor=self.cv_factor * rate / own)

    def nearest(self, layer: Array, x: Array, z: Array) -> Array:
        """The flat index of the value nearest each point of a layer; −1 outside the clay."""
        rank = np.full(len(self.levels), -1)
        rank[self.layers] = np.arange(len(self.layers))
        column = np.interp(x, self.x, np.arange(self.x.size)).round().astype(int)
        top, foot = self.levels[layer, column], self.levels[layer + 1, column]
        part = np.clip((top - z) / np.maximum(top - foot, 1e-9) * PARTS, 0, PARTS - 1).astype(int)
        return np.where(rank[layer] < 0, -1, (rank[layer] * self.x.size + column) * PARTS + part)
