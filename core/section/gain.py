"""Strength that a layer has gained, as clay does under a fill."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..i18n import tr
from ..ranges import not_negative, number, refuse
from .line import Array
from .schema import key, list_of

MAX_NODES = 200
"""The most columns, and values in a column, to bound a file's size. Morido's choice."""


@dataclass(frozen=True)
class Gain:
    """The rise of the mean cohesion (kPa) in a column at each offset of `x`.

    A column's values stand at the middles of equal parts of the layer, from its top down.
    """

    x: tuple[float, ...] = key(list_of(number, least=2, most=MAX_NODES))
    columns: tuple[tuple[float, ...], ...] = key(
        list_of(list_of(not_negative, least=1, most=MAX_NODES), least=2, most=MAX_NODES)
    )

    def check(self, place: str) -> None:
        if np.diff(self.x).min() <= 0:
            refuse(f"{place}.x", tr("must increase; list offsets left to right"))
        if len(self.columns) != len(self.x) or len(set(map(len, self.columns))) > 1:
            refuse(f"{place}.columns", tr("must hold one list for each x, all of one length"))

    @cached_property
    def _padded(self) -> Array:
        return np.pad(np.array(self.columns), ((0, 1), (0, 1)), mode="edge")

    def at(self, x: Array, share: Array) -> Array:
        """The gain at offsets `x`, and at a `share` of the way from the layer's top to its foot."""
        parts = len(self.columns[0])
        across = np.interp(x, self.x, np.arange(len(self.x)))
        down = np.clip(share * parts - 0.5, 0, parts - 1)
        i, j, values = across.astype(np.intp), down.astype(np.intp), self._padded
        upper, lower = (
            values[i, row] + (across - i) * (values[i + 1, row] - values[i, row])
            for row in (j, j + 1)
        )
        return upper + (down - j) * (lower - upper)

    def plus(self, other: Gain | None) -> Gain:
        """The sum of two gains, on a grid as fine as either."""
        if other is None:
            return self
        parts = max(len(self.columns[0]), len(other.columns[0]))
        x = np.union1d(self.x, other.x)
        grid = np.meshgrid(x, (np.arange(parts) + 0.5) / parts, indexing="ij")
        total = (self.at(*grid) + other.at(*grid)).round(3)
        return Gain(tuple(x.tolist()), tuple(map(tuple, total.tolist())))

    def mirrored(self) -> Gain:
        return Gain(tuple(-x for x in reversed(self.x)), self.columns[::-1])
