"""A value that may grow with depth, in the form that a section can hold."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from ..section import Array
from .regression import SIGNIFICANCE, can_regress, regress
from .specimens import Specimens

LEAST_TESTS = 6
"""A trend with depth needs this many tests. Morido's choice."""
LEAST_AT_TOP = 0.1
"""A line starts at no less than this share of the mean, so that no strength vanishes at the
surface. Morido's choice.
"""

CLEARLY_BETTER = 2.0
"""A line that a section cannot hold must lower the deviance by this much. Morido's choice."""


@dataclass(frozen=True)
class Trend:
    """`top`, plus `gradient` for each m below the level `datum` or else the top of each layer.

    With a `start` it grows from that depth below ground, which a section cannot hold: it gets the
    line as `stored`, which is nowhere stronger.
    """

    top: float
    gradient: float = 0.0
    datum: float | None = None
    start: float | None = None

    @property
    def stored(self) -> Trend:
        return replace(self, start=None)

    def depths(self, tests: Specimens) -> Array:
        """A test that no log places counts as at the top."""
        below = tests["below_top"] if self.datum is None else self.datum - tests["level"]
        below = below if self.start is None else tests["depth"] - self.start
        return np.maximum(np.nan_to_num(below), 0)

    def at(self, tests: Specimens) -> Array:
        return self.top + self.gradient * self.depths(tests)

    def scaled(self, factor: float) -> Trend:
        return replace(self, top=self.top * factor, gradient=self.gradient * factor)


def fit_trend(
    tests: Specimens, values: Array, layers: Array, worth: float = 1.0, known_to_rise: bool = False
) -> Trend:
    """The best line that rises significantly, or else the mean.

    `layers` is from `Logs.layers`, and a test is `worth` that share of an independent one. A line
    is not carried down to more than twice the depth that was tested. Where other readings show that
    the soil is `known_to_rise`, the tests need not prove it again.
    """
    mean = float(values.mean())
    lines = []
    if values.size >= LEAST_TESTS and len(layers) and np.isfinite(tests["below_top"]).all():
        tops, bottoms, ground = layers.T
        frames = [(Trend(mean), bottoms - tops)]
        if np.isfinite(ground).all():
            datum = float((ground - tops).max())
            frames.append((Trend(mean, datum=datum), datum - ground + bottoms))
        start = float(tops.min())
        frames.append((below_ground(Trend(mean), start, layers), bottoms - start))
        for flat, reaches in frames:
            depths = flat.depths(tests)
            is_tested = depths.max() >= np.percentile(reaches, 90) / 2 and can_regress(depths)
            if is_tested and _rises(depths, values, worth, known_to_rise):
                line, misfit = _line(flat, depths, values)
                if flat.start is not None:
                    misfit = (misfit + 1e-6) * np.exp(CLEARLY_BETTER / (values.size * worth))
                lines.append((line, misfit))
    return min(lines, key=lambda line: line[1])[0] if lines else Trend(mean)


def below_ground(line: Trend, start: float, layers: Array) -> Trend:
    """The line from `start` m below ground, to be stored in the way that loses least strength."""
    tops, bottoms, ground = layers.T
    lost_by_restarts = np.average(tops - start, weights=bottoms - tops)
    lost_by_datum = np.average(ground - ground.min(), weights=bottoms - tops)
    datum = float(ground.min() - start) if lost_by_datum < lost_by_restarts else None
    return replace(line, datum=datum, start=start)


def _rises(depths: Array, values: Array, worth: float, is_known: bool) -> bool:
    line = regress(depths, values)
    if is_known:
        return line.r > 0
    return line.p < SIGNIFICANCE and line.coefficients[1] * worth**0.5 > line.t * line.errors[1]


def _line(flat: Trend, depths: Array, values: Array) -> tuple[Trend, float]:
    """The likeliest line, and its deviance, where scatter is in proportion to the mean."""
    shares, reach = values / flat.top, depths / depths.mean()

    def misfit(line: Array) -> float:
        expected = line[0] + line[1] * reach
        return float(np.mean(shares / expected + np.log(expected)))

    bounds = (LEAST_AT_TOP, None), (0, None)
    best = optimize.minimize(misfit, [0.5, 0.5], bounds=bounds, tol=1e-12)
    top, slope = flat.top * best.x
    line = replace(flat, top=float(top), gradient=float(slope / depths.mean()))
    deviance = best.fun - 1 - float(np.mean(np.log(shares)))
    return line.scaled(float(np.mean(values / (line.top + line.gradient * depths)))), deviance
