"""A section as modified by measures, and the cost of their works."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import NoResultError
from ...i18n import tr
from ...section import SIDES, Array, Interval, Line, Section
from ...site.ground.river import with_river
from .bank import Bank
from .earthworks import covered, with_room
from .ground_state import with_gains
from .more_tests import with_more_tests
from .piles import Piling
from .prices import Prices
from .works import Measures


@dataclass(frozen=True, eq=False)
class Embankment:
    """An untreated `section`, on which measures can be built and priced."""

    section: Section

    @cached_property
    def fill(self) -> str:
        """The soil of which new earthworks are made."""
        named = self.section.station and self.section.station.fill_soil
        return named if named and named in self.section.soils else self.section.layers[0].soil

    @cached_property
    def banks(self) -> dict[str, Bank]:
        return {side: Bank.of(self.section, side) for side in SIDES}

    @cached_property
    def pilings(self) -> dict[str, Piling]:
        """Piles reach one height behind the shoulder, but not past the middle of the crest."""
        half_crest = max(sum(bank.shoulder for bank in self.banks.values()) / 2, 0.0)
        return {
            side: Piling(self.section, bank, min(bank.height, half_crest), self.fill)
            for side, bank in self.banks.items()
        }

    def cost(self, side: str, works: Array, prices: Prices) -> Array:
        """The cost per metre of (options, 5) works; NaN for any that cannot be built.

        On level ground these are eqs. 14, 16 and 20 of Nagao, Matsuo and Kuroda (1972), halved.
        """
        land, fill = self.banks[side].quantities(works)
        piles = self.pilings[side].length(*works[:, 3:].T) if works[:, 3].any() else 0.0
        return prices.land * land + prices.fill * fill + prices.pile * piles

    def footprints(self, side: str, measures: Measures) -> dict[str, Interval]:
        """The offsets between which `land` is taken, and between which `piles` stand."""
        bank, land = self.banks[side], self.land(side, measures)
        spans = {"land": (bank.toe, bank.toe + land)} if land > 0 else {}
        if measures.on(side).pile_ratio:
            spans["piles"] = self.pilings[side].zone
        return {name: bank.turned(span) for name, span in spans.items()}

    def land(self, side: str, measures: Measures) -> float:
        """The width of land (m) that the works take beyond the old toe."""
        return float(self.banks[side].quantities(np.array([measures.on(side)]))[0][0])

    def modified(self, measures: Measures) -> Section:
        """The section with the piles, the new fill and the tests of these measures."""
        section = self.section
        for side in SIDES:
            if (works := measures.on(side)).pile_ratio:
                section = with_gains(section, self.pilings[side].gains(*works[3:]))
        section = self._filled(section, measures)
        if not measures.tests:
            return section
        return with_more_tests(section, measures.tested_soil, measures.tests)

    def _filled(self, section: Section, measures: Measures) -> Section:
        outlines = {}
        for bank in self.banks.values():
            (x,), (z,) = bank.outlines(np.array([measures.on(bank.side)]))
            if np.isnan(x[-1]):
                raise NoResultError("no_toe", tr("the new fill never meets the ground"))
            if x[-1] > x[0]:
                outlines[bank] = Line(x, z)
        if not outlines:
            return section
        for bank, outline in outlines.items():
            section = with_room(section, bank, outline)
        ground, floor = section.ground, section.ground.z.min() - 1
        for bank, outline in outlines.items():
            block = Line(outline.x[[0, 0, 1, 2, 3, 3]], np.r_[floor, outline.z, floor])
            ground = ground.higher(block.mirrored() if bank.side == "left" else block)
        section, river = covered(section, ground, self.fill), section.river
        if river is None or river.level is None:
            return section
        return with_river(section, river.side, river.level, river.drawdown_level)
