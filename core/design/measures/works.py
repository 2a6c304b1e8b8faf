"""The four measures of Nagao, Matsuo and Kuroda (1972), and their dimensions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...section import SIDES, Array

MEASURES = ("tests", "slope", "berm", "piles")
NOTHING = "none"


class Works(NamedTuple):
    """What is built on one side. Lengths are metres, and 0 leaves a measure out.

    `slope` is the new run per unit rise. The berm's height and the piles' depth count from the
    toe's level. `pile_ratio` is the share of the ground that sand replaces.
    """

    slope: float = 0.0
    berm_width: float = 0.0
    berm_height: float = 0.0
    pile_ratio: float = 0.0
    pile_depth: float = 0.0

    def __str__(self) -> str:
        phrases = (
            f"slope 1:{self.slope:g}",
            f"berm {self.berm_width:g} m wide and {self.berm_height:g} m high",
            f"piles at {self.pile_ratio:.0%} to {self.pile_depth:g} m",
        )
        return ", ".join(text for text, used in zip(phrases, uses(np.array([self]))[0]) if used)


def uses(works: Array) -> Array:
    """For (options, 5) works, whether each has a flatter slope, a berm and piles."""
    return works[:, [0, 1, 3]] > 0


@dataclass(frozen=True)
class Measures:
    """Everything done at a station: works on each side, and more `tests` of one soil."""

    left: Works = Works()
    right: Works = Works()
    tests: int = 0
    tested_soil: str = ""

    def on(self, side: str) -> Works:
        return self.left if side == "left" else self.right

    def having(self, side: str, works: Works) -> Measures:
        return replace(self, left=works) if side == "left" else replace(self, right=works)

    @property
    def kinds(self) -> tuple[str, ...]:
        built = uses(np.array([self.left, self.right])).any(axis=0)
        return tuple(name for name, used in zip(MEASURES, (self.tests, *built)) if used)

    @property
    def name(self) -> str:
        """Such as `none`, `berm` or `slope+piles`."""
        return "+".join(self.kinds) or NOTHING

    def __str__(self) -> str:
        parts = [f"{side}: {self.on(side)}" for side in SIDES if any(self.on(side))]
        if parts and self.left == self.right:
            parts = [f"both sides: {self.left}"]
        if self.tests:
            parts.append(f"{self.tests} more tests of {self.tested_soil}")
        return "; ".join(parts) or "do nothing"
