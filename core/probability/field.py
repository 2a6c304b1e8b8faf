"""A standard normal random field on a grid, with exponential correlation (Vanmarcke 1977)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..section import Array, Fluctuation, StrengthProfile

COLUMNS_PER_THETA, ROWS_PER_THETA = 8, 6
"""Cells in one horizontal and one vertical scale of fluctuation. Tuned against brute force."""
LEAST_CELLS, MAX_COLUMNS, MAX_ROWS = 6, 40, 80
"""Limits on the cells along an axis. The upper ones bound the cost of a sample. Tuned."""


@dataclass(frozen=True)
class Axis:
    """One direction of a grid: `count` cells of `step` m, each with a node at its middle."""

    start: float
    step: float
    count: int

    @classmethod
    def over(cls, values: Array, step: float, most: int) -> Axis:
        """Cover the coordinates `values` with at most `most` cells, each about `step` m long."""
        start = float(values.min())
        span = float(values.max()) - start + 1e-6
        count = min(max(math.ceil(span / step), LEAST_CELLS if span > step / 50 else 1), most)
        return cls(start, span / count, count)

    @property
    def nodes(self) -> Array:
        return self.start + self.step * (np.arange(self.count) + 0.5)

    def factor(self, theta: float) -> Array:
        """The Cholesky factor of exp(−2|Δ|/θ), which is that of a first-order autoregression."""
        nodes = np.arange(self.count)
        by_lag = np.exp(-2 * self.step / theta * nodes)
        # Numbers too small for single precision would slow every product down.
        by_lag = np.concatenate([by_lag * (by_lag > 1e-12), 0 * by_lag])
        factor = by_lag[nodes[:, None] - nodes]
        factor[:, 1:] *= math.sqrt(-math.expm1(-4 * self.step / theta))
        return factor


@dataclass(frozen=True)
class FieldGrid:
    """The nodes at which a field has values, in offset and level. They are numbered z first."""

    x: Axis
    z: Axis

    @classmethod
    def over(cls, points: Array, theta: Fluctuation) -> FieldGrid:
        """A grid that covers (2, points) offsets and levels, and is fine enough for `theta`."""
        x = Axis.over(points[0], theta.horizontal / COLUMNS_PER_THETA, MAX_COLUMNS)
        return cls(x, Axis.over(points[1], theta.vertical / ROWS_PER_THETA, MAX_ROWS))

    @property
    def size(self) -> int:
        return self.x.count * self.z.count


@dataclass(frozen=True)
class Discretisation:
    """The grid that stands for a field with the scales of fluctuation `theta`.

    `variance_kept` scales the variance of the nodes, so that the averages which a limit state takes
    over them have the variance of the continuous field's. A `profile` adds the errors in its shape.
    """

    theta: Fluctuation
    grid: FieldGrid
    variance_kept: float = 1.0
    profile: StrengthProfile | None = None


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
    def on(cls, discretised: Discretisation, explained: Array) -> Field:
        """`explained` is the part of the covariance that the tests account for, as in `Kriged`."""
        grid, theta = discretised.grid, discretised.theta
        along, down = grid.x.factor(theta.horizontal), grid.z.factor(theta.vertical)
        known = explained
        if explained.size:
            white = kronecker_product(np.linalg.inv(along), np.linalg.inv(down), explained)
            # I − K·Kᵀ is the root of I − white·whiteᵀ.
            squares, directions = np.linalg.eigh(white.T @ white)
            known = white @ directions / np.sqrt(1 + np.sqrt(np.clip(1 - squares, 0, 1)))
        return cls(along * np.sqrt(discretised.variance_kept), down, known)

    def correlate(self, white: Array) -> Array:
        """The field's values, from independent standard normal numbers."""
        return kronecker_product(self.along, self.down, self._conditioned(white))

    def adjoint(self, gradient: Array) -> Array:
        """A gradient with respect to the field, as one with respect to the independent numbers."""
        return self._conditioned(kronecker_product(self.along.T, self.down.T, gradient))

    def _conditioned(self, white: Array) -> Array:
        known = self.known.astype(white.dtype, copy=False)
        return white - known @ (known.T @ white) if known.size else white


def kronecker_product(along: Array, down: Array, nodes: Array) -> Array:
    """(along ⊗ down) @ nodes, without forming the large matrix."""
    columns = along.astype(nodes.dtype) @ nodes.reshape(len(along), -1)
    rows = down.astype(nodes.dtype) @ columns.reshape(len(along), len(down), -1)
    return rows.reshape(nodes.shape)
