"""Slip surfaces that are judged together."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from ..probability.space import StandardNormalSpace
from ..section import Array
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices
from ..stability.surfaces import Surfaces, take
from .drawings import Drawings
from .margin import Margins
from .thickness import Effects


@dataclass(frozen=True)
class Batch:
    """Surfaces of one kind, with their slices and what is needed to judge them.

    `slice_bias` is how much too high their margins are because they have few slices. With
    `drawings`, each surface lies in a redrawn section, and `shown` gives its like in that as drawn.
    """

    surfaces: Surfaces
    slices: Slices
    method: str
    effects: Effects = field(default_factory=Effects)
    kind: type[Margins] = Margins
    slice_bias: float = 0.0
    deep: Array | bool = False  # whether each surface is, or all are
    drawings: Drawings | None = None
    shown: Callable[[Array], Surfaces] | None = None

    @cached_property
    def is_deep(self) -> Array:
        """For each surface."""
        return np.zeros(len(self.slices), dtype=bool) | self.deep

    def margins(
        self,
        space: StandardNormalSpace,
        oriented: OrientedSection,
        held: frozenset[str] = frozenset(),
    ) -> Margins:
        """Their limit state, in which the variables `held` keep their means."""
        shown = self.shown or partial(take, self.surfaces)
        return self.kind(space, oriented, shown, self.slices, self.method, self.effects, held)
