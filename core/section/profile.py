"""How a soil's strength varies with depth, and how well that is known."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..i18n import tr
from ..ranges import Number, number, positive, refuse
from .line import Array, Line
from .schema import key, line, list_of

MAX_DEPTHS, MAX_MODES = 200, 20
"""The most depths and modes of a profile, to bound a file's size. Morido's choice."""

_by_depth = list_of(number, least=1, most=MAX_DEPTHS)


@dataclass(frozen=True)
class StrengthProfile:
    """The `factors` on a soil's cohesion at `depths` (m) below the line `surface`.

    `across` is a further factor at each offset, where the soil is softer on one side.

    The error of the mean cohesion acts at each depth in proportion to `mean_weights`. Each of
    `modes` is an independent error in the profile's shape: its standard deviation at each depth, as
    a share of the strength. Of the variance of the mean, `bias_share` is an error that the tests
    share, and so cannot remove, and `regional_share` varies along the line with the scale of
    fluctuation `theta_regional` (m).
    """

    surface: Line = key(line)
    depths: tuple[float, ...] = key(_by_depth)
    factors: tuple[float, ...] = key(list_of(positive, least=1, most=MAX_DEPTHS))
    mean_weights: tuple[float, ...] = key(list_of(number, most=MAX_DEPTHS), ())
    modes: tuple[tuple[float, ...], ...] = key(list_of(_by_depth, most=MAX_MODES), ())
    bias_share: float = key(Number(least=0, most=1), 0.0)
    regional_share: float = key(Number(least=0, most=1), 0.0)
    theta_regional: float | None = key(positive, None)
    across: Line | None = key(line, None)

    def check(self, place: str) -> None:
        if (np.diff(self.depths) <= 0).any():
            refuse(f"{place}.depths", tr("must increase"))
        weights = [self.mean_weights] if self.mean_weights else []
        lists = {"factors": [self.factors], "mean_weights": weights, "modes": self.modes}
        for name, each in lists.items():
            if any(len(values) != len(self.depths) for values in each):
                refuse(f"{place}.{name}", tr("must have one value for each of the depths"))
        if self.across is not None and self.across.z.min() <= 0:
            refuse(f"{place}.across", tr("its factors must be above 0"))
        if self.regional_share and self.theta_regional is None:
            refuse(f"{place}.regional_share", tr("needs a theta_regional"))

    def factor_at(self, x: Array, z: Array) -> Array:
        """The factor on the cohesion at offsets `x` and levels `z`."""
        factor = np.interp(self.surface.at(x) - z, self.depths, self.factors)
        return factor if self.across is None else factor * self.across.at(x)

    def errors_at(self, x: Array, z: Array) -> Array:
        """(points, 1 + modes): the weight of the error in the mean, and then each mode."""
        depths, weights = self.surface.at(x) - z, self.mean_weights or np.ones(len(self.depths))
        return np.column_stack([np.interp(depths, self.depths, e) for e in (weights, *self.modes)])

    def mirrored(self) -> StrengthProfile:
        across = self.across and self.across.mirrored()
        return replace(self, surface=self.surface.mirrored(), across=across)
