"""A failure probability, and what drives it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from scipy.special import ndtr

from ..section import Array

MEAN = " (mean)"
"""Ends the name of the variable that is the statistical error in another's mean."""


@dataclass(frozen=True)
class Influence:
    """One variable's sensitivity factor α, its direction cosine at the design point.

    `theta` (m) is its scale of fluctuation along the alignment. With `None`, one value holds all
    along. Otherwise only the part `shared` of its variance does.
    """

    name: str
    alpha: float
    theta: float | None
    shared: float = 0.0

    @property
    def common(self) -> float:
        """The cosine of the part that holds all along the alignment."""
        return self.alpha if self.theta is None else self.alpha * self.shared**0.5


@dataclass(frozen=True, eq=False)
class Reliability:
    """A failure probability `pf`, with its reliability index `beta` = −Φ⁻¹(P_F).

    `error` is the standard error of sampling as a share of `pf`, or `None` if nothing was sampled.
    It does not cover errors in the model or the data. `design_point` holds each variable's value in
    the likeliest failure; for a field, that is its average along the surface. `likeliest` is that
    surface, as (points, 2) offsets and levels in m, and is empty for a mechanism that has none.
    Read `warnings` before using `pf`, which may be only a bound. `parts` has the same for parts
    of the system by name: for sliding, "deep" covers the deep slips alone.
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
    parts: Mapping[str, Reliability] = field(repr=False, default_factory=dict)

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def importance(self) -> dict[str, float]:
        """Each variable's share α² of the uncertainty, with that of its mean, greatest first."""
        shares: dict[str, float] = {}
        for influence in self.influences:
            name = influence.name.removesuffix(MEAN)
            shares[name] = shares.get(name, 0.0) + influence.alpha**2
        return dict(sorted(shares.items(), key=lambda item: -item[1]))
