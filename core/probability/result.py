"""A failure probability, and what drives it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtr

from ..section import Array

if TYPE_CHECKING:
    from .space import StandardNormalSpace

MEAN = " (mean)"


@dataclass(frozen=True)
class Influence:
    """One variable's direction cosine at the design point.

    `theta` is its scale of fluctuation along the alignment; with none, one value holds throughout.
    """

    name: str
    alpha: float
    theta: float | None


@dataclass(frozen=True, eq=False)
class Reliability:
    """The result of `failure_probability`.

    `error` is the sampling error as a share of `pf`, or `None` if nothing was sampled.
    `design_point` holds each variable's value in the likeliest failure, a field's as its average
    along the surface, and `likeliest` that surface's (points, 2) offsets and levels.
    """

    method: str
    beta: float
    influences: tuple[Influence, ...] = field(repr=False)
    design_point: Mapping[str, float] = field(repr=False)
    likeliest: Array = field(repr=False)
    error: float | None = None
    samples: int = 0
    seed: int | None = None
    warnings: tuple[str, ...] = ()

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def importance(self) -> dict[str, float]:
        """Each variable's share of the uncertainty, that of its mean included, greatest first."""
        shares: dict[str, float] = {}
        for influence in self.influences:
            name = influence.name.removesuffix(MEAN)
            shares[name] = shares.get(name, 0.0) + influence.alpha**2
        return dict(sorted(shares.items(), key=lambda item: -item[1]))


def influences(space: StandardNormalSpace, alpha: Array, weights: Array) -> tuple[Influence, ...]:
    """From (size, points) directions, weighted by how much each point matters."""
    squares, signed = alpha**2 @ weights, alpha @ weights
    found = []
    for name, variable in space.variables.items():
        parts = [(name, variable.rows, variable.theta)]
        if variable.mean_row is not None:
            parts.append((name + MEAN, slice(variable.mean_row, variable.mean_row + 1), None))
        for label, rows, theta in parts:
            cosine = np.copysign(np.sqrt(squares[rows].sum() / weights.sum()), signed[rows].sum())
            found.append(Influence(label, float(cosine), theta))
    return tuple(found)
