"""How a random field on a grid is averaged along the bases of slices."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import clipped
from ..probability.field import FieldGrid, kronecker_product
from ..section import Array, Fluctuation
from ..stability.design_values import variance_reduction
from ..stability.slices import Slices
from ..stability.surfaces import take

ALONG_BASE = np.array([-0.25, 0.25])[:, None, None]
"""The field is read at these shares of each base's length from its middle. Tuned."""
TYPICAL_SURFACES = 12
"""About this many surfaces are used to correct the variance of them all. Tuned."""


@dataclass(frozen=True)
class Stencil:
    """The (points, surfaces, slices) nodes whose mean is one strength on each base.

    That strength is a field in each of several soils. Their nodes are numbered on from one field to
    the next, up to its entry in `ends`. A base in any other soil has the number after the last.

    One point a base would give each surface an error of its own, and the worst of many surfaces
    would seem worse than it is. Interpolating between nodes errs the other way, since it smooths
    out the thin weak bands that a slip can follow.
    """

    ends: list[int]
    nodes: Array

    @classmethod
    def of(cls, grids: Mapping[int, FieldGrid], slices: Slices) -> Stencil:
        """The nodes that lie nearest to each base. `grids` are by the index of the soil."""
        ends = np.cumsum([grid.size for grid in grids.values()]).tolist()
        # For each soil: its first node, then the start, step and count of each axis.
        by_soil = np.full((max(grids) + 2, 7), (ends[-1], 0, 1, 1, 0, 1, 1), dtype=float)
        for (soil, grid), end in zip(grids.items(), ends):
            by_soil[soil] = end - grid.size, *vars(grid.x).values(), *vars(grid.z).values()
        by_base = by_soil.T.take(slices.soil, axis=1, mode="clip")
        first, left, width, columns, bottom, height, rows = by_base
        x = slices.x - left + ALONG_BASE * slices.width
        z = slices.z - bottom - ALONG_BASE * (slices.length * slices.sin)
        column = clipped(x / width, 0, columns - 1).astype(np.intp)
        place = column * rows + first + clipped(z / height, 0, rows - 1)
        return cls(ends, place.astype(np.intp))

    def read(self, by_field: Sequence[Array], rows: Array, columns: Array) -> Array:
        """The value on each base of surface `rows[i]` in sample `columns[i]`."""
        fields = np.concatenate(by_field)
        places = self.nodes.take(rows, axis=1)
        if fields.shape[1] > 1:
            places *= fields.shape[1]
            places += columns[:, None]
        return np.add(*fields.take(places, mode="clip"), dtype=float) / 2

    def spread(self, by_slice: Array, rows: Array) -> list[Array]:
        """Share a gradient by slice among each field's (nodes, rows). It is `read` transposed."""
        places = self.nodes.take(rows, axis=1) * rows.size + np.arange(rows.size)[:, None]
        shares = np.concatenate([by_slice.ravel() / 2] * 2)
        size = (self.ends[-1] + 1) * rows.size
        by_node = np.bincount(places.ravel(), shares, size).reshape(-1, rows.size)
        return [by_node[start:end] for start, end in zip([0, *self.ends], self.ends)]


def variance_kept(grid: FieldGrid, theta: Fluctuation, slices: Slices, soil: int) -> float:
    """The factor on the nodes' variance that gives an average along a surface its true variance.

    The field is in the `soil` of this index.
    """
    inside = (slices.soil == soil) & (slices.width > 0)
    rows = np.flatnonzero(inside.any(axis=1))
    rows = rows[:: 1 + rows.size // TYPICAL_SURFACES]
    typical, inside = take(slices, rows), inside[rows]
    length = typical.length * inside
    bases = np.array([typical.x, typical.z, length, typical.cos, typical.sin])
    true = variance_reduction(theta, *bases[..., inside.any(axis=0)]).sum()
    weights = length / length.sum(axis=1, keepdims=True)
    (on_nodes,) = Stencil.of({soil: grid}, typical).spread(weights, np.arange(rows.size))
    factors = grid.x.factor(theta.horizontal).T, grid.z.factor(theta.vertical).T
    return float(true / (kronecker_product(*factors, on_nodes) ** 2).sum())
