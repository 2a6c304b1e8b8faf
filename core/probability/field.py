"""A standard normal random field on a grid."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..section import Array, Fluctuation
from ..stability.slices import Slices
from ..stability.surfaces import take

COLUMNS_PER_THETA = 8
ROWS_PER_THETA = 6
LEAST_CELLS = 6
MAX_COLUMNS = 40
MAX_ROWS = 80
POINTS_PER_BASE = 2
TYPICAL_SURFACES = 12


@dataclass(frozen=True)
class Axis:
    """Equal cells, each with a node at its middle."""

    start: float
    step: float
    count: int

    @classmethod
    def over(cls, values: Array, step: float, most: int) -> Axis:
        span = float(np.ptp(values)) + 1e-6
        count = int(np.clip(np.ceil(span / step), LEAST_CELLS if span > step / 50 else 1, most))
        return cls(float(values.min()), span / count, count)

    @property
    def nodes(self) -> Array:
        return self.start + self.step * (np.arange(self.count) + 0.5)

    def nearest(self, values: Array) -> Array:
        cell = ((values - self.start) / self.step).astype(np.intp)
        return np.minimum(np.maximum(cell, 0), self.count - 1)

    def factor(self, theta: float) -> Array:
        """The Cholesky factor of exp(−2|Δ|/θ), which is that of a first-order autoregression."""
        lag = np.subtract.outer(np.arange(self.count), np.arange(self.count))
        factor = np.tril(np.exp(-2 * self.step * np.abs(lag) / theta))
        factor[:, 1:] *= np.sqrt(-np.expm1(-4 * self.step / theta))
        # Numbers too small for single precision would slow every product down.
        return np.where(factor > 1e-12, factor, 0)


@dataclass(frozen=True)
class Stencil:
    """The (points, surfaces, slices) nodes whose mean is a field's value on each base.

    One point a base would give each surface an error of its own, and the worst of many surfaces
    would seem worse than it is. Interpolating between nodes errs the other way, since it smooths
    out the thin weak bands that a slip can follow.
    """

    nodes: Array

    def read(self, field: Array, rows: Array, columns: Array) -> Array:
        """From a (nodes, samples) field, sample `columns[i]` along surface `rows[i]`."""
        places = self.nodes.take(rows, axis=1) * field.shape[1] + columns[:, None]
        return field.take(places).mean(axis=0, dtype=float)

    def spread(self, by_slice: Array, rows: Array, size: int) -> Array:
        """(nodes, rows): the reverse of reading, for gradients."""
        places = self.nodes.take(rows, axis=1) * rows.size + np.arange(rows.size)[:, None]
        shares = np.tile(by_slice.ravel() / len(places), len(places))
        return np.bincount(places.ravel(), shares, size * rows.size).reshape(size, -1)


@dataclass(frozen=True)
class FieldGrid:
    """Nodes are numbered with z running fastest."""

    x: Axis
    z: Axis

    @classmethod
    def over(cls, points: Array, theta: Fluctuation) -> FieldGrid:
        x, z = points
        return cls(
            Axis.over(x, theta.horizontal / COLUMNS_PER_THETA, MAX_COLUMNS),
            Axis.over(z, theta.vertical / ROWS_PER_THETA, MAX_ROWS),
        )

    @property
    def size(self) -> int:
        return self.x.count * self.z.count

    def stencil(self, slices: Slices) -> Stencil:
        along = ((np.arange(POINTS_PER_BASE) + 0.5) / POINTS_PER_BASE - 0.5)[:, None, None]
        column = self.x.nearest(slices.x + along * slices.width)
        row = self.z.nearest(slices.z - along * (slices.length * slices.sin))
        return Stencil(column * self.z.count + row)

    def variance_kept(self, theta: Fluctuation, slices: Slices, inside: Array) -> float:
        """The factor on the nodes' variance that gives an average along a surface its true one.

        `inside` marks the bases that lie in the field. A few surfaces speak for them all.
        """
        rows = np.flatnonzero(inside.any(axis=1))
        rows = rows[:: 1 + rows.size // TYPICAL_SURFACES]
        x, z, length = slices.x[rows], slices.z[rows], slices.length[rows] * inside[rows]
        weights = length / length.sum(axis=1, keepdims=True)
        lag = np.abs(x[..., None] - x[:, None]) / theta.horizontal
        lag += np.abs(z[..., None] - z[:, None]) / theta.vertical
        true = (weights[:, None] @ np.exp(-2 * lag) @ weights[..., None]).sum()
        # Points in steps of a·θ sum to coth(a), where the line between them integrates to 1/a.
        step = slices.cos[rows] / theta.horizontal + np.abs(slices.sin[rows]) / theta.vertical
        step = np.maximum(length * step, 1e-4)
        true -= (weights**2 * (1 / np.tanh(step) - 1 / step)).sum()
        on_nodes = self.stencil(take(slices, rows)).spread(weights, np.arange(rows.size), self.size)
        factors = self.x.factor(theta.horizontal).T, self.z.factor(theta.vertical).T
        return float(true / (_product(*factors, on_nodes) ** 2).sum())


@dataclass(frozen=True)
class Field:
    """Turns independent normal numbers (nodes, samples) into the field, given any tests.

    The correlation is separable, so its factor is L_x ⊗ L_z. Tests take variance out along a few
    `known` directions (nodes, tests) of the independent numbers.
    """

    along: Array
    down: Array
    known: Array

    @classmethod
    def on(cls, grid: FieldGrid, theta: Fluctuation, explained: Array, kept: float) -> Field:
        """`explained` is from kriging, and `kept` from `FieldGrid.variance_kept`."""
        along, down = grid.x.factor(theta.horizontal), grid.z.factor(theta.vertical)
        known = explained
        if explained.size:
            white = _product(np.linalg.inv(along), np.linalg.inv(down), explained)
            # I − K·Kᵀ is the root of I − white·whiteᵀ.
            squares, directions = np.linalg.eigh(white.T @ white)
            known = white @ directions / np.sqrt(1 + np.sqrt(np.clip(1 - squares, 0, 1)))
        return cls(along * np.sqrt(kept), down, known)

    def colour(self, white: Array) -> Array:
        return _product(self.along, self.down, self._conditioned(white))

    def adjoint(self, gradient: Array) -> Array:
        """A gradient with respect to the field, as one with respect to the independent numbers."""
        return self._conditioned(_product(self.along.T, self.down.T, gradient))

    def _conditioned(self, white: Array) -> Array:
        known = self.known.astype(white.dtype, copy=False)
        return white - known @ (known.T @ white) if known.size else white


def _product(along: Array, down: Array, nodes: Array) -> Array:
    """(along ⊗ down) @ nodes"""
    columns = along.astype(nodes.dtype) @ nodes.reshape(len(along), -1)
    rows = down.astype(nodes.dtype) @ columns.reshape(len(along), len(down), -1)
    return rows.reshape(nodes.shape)
