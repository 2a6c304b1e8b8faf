"""The curve of settlement under a steady load, fitted to dated readings by least squares."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.special import stdtrit

from ...section import Array
from ...soils.consolidation import average_degree

LEAST_ERROR = 5e-4
"""The least error of a reading, as a share of the settlement in the record. Morido's choice."""
QUANTILE = 0.99
"""The fit is far from linear in λ, so this quantile gives limits of about 95%. Tuned."""
TURNED = 0.9
"""λ times the age of a load at two thirds of its settlement, by Terzaghi's theory."""
OLD = 2.0
"""Beyond this λ times the load's age, only the first term of Terzaghi's series matters."""
_DECAYS = np.geomspace(0.02, 60, 60)
"""The values tried for λ times the length of the record. Morido's choice."""
_LEADS = np.r_[0, np.geomspace(1e-3, 2, 13), np.inf]
"""The values tried for the load's age at the first reading, over that length. Morido's choice."""


@dataclass(frozen=True)
class Asaoka:
    """A fitted settlement curve, whose `final` settlement (m) has 95% limits `low` and `high`.

    `high` is infinite while the readings set no limit. The fit is to `readings` readings from day
    `start` on, with a root mean square `error` (m). `rate` is λ per day, or `None` if the
    settlement has stopped. `age` is λ times the age of the load at the start. The limits hold only
    if the load stays the same and there is no creep.
    """

    final: float
    low: float
    high: float
    rate: float | None
    start: float
    readings: int
    error: float
    amplitude: float = 0.0
    age: float = 0.0

    def at(self, days: Any) -> Array:
        """The fitted settlement (m) on these days."""
        decay = (self.rate or 0.0) * (np.asarray(days, dtype=float) - self.start)
        return self.final - self.amplitude * _remaining(decay, self.age)


def _remaining(decay: Array, age: Any) -> Array:
    """exp(−λ·t), with the higher terms of Terzaghi's series that matter under a recent load."""
    return (1 - _degree(decay + age)) * np.pi**2 / 8 * np.exp(age)


def _degree(decay: Array) -> Array:
    return average_degree(decay * 4 / np.pi**2)


def fit_curve(days: Array, settlement: Array) -> tuple[Asaoka, bool]:
    """Fit settlement (m) against days. Also returns whether the readings show it slowing."""
    count, start, span = days.size, float(days[0]), days[-1] - days[0]
    level, scatter = float(settlement.mean()), float(settlement.std())
    elapsed = (days - start) / span
    coarse = _DECAYS[_regressions(elapsed, settlement, _DECAYS)[0].min(axis=0).argmin()]
    decays = np.union1d(_DECAYS, np.clip(coarse * np.geomspace(0.8, 1.25, 40), *_DECAYS[[0, -1]]))
    squares, finals, amplitudes, levers = _regressions(elapsed, settlement, decays)

    best = np.unravel_index(squares.argmin(), squares.shape)
    variance = max(squares[best] / (count - 3), (LEAST_ERROR * np.ptp(settlement)) ** 2)
    allowance = variance * stdtrit(count - 3, QUANTILE) ** 2
    if count * scatter**2 <= squares[best] + 2 * allowance + 1e-12 and level > 20 * scatter:
        limits = level - 2 * scatter, level + 2 * scatter
        return Asaoka(level, *limits, None, start, count, scatter), True
    slack = squares[best] + allowance - squares
    is_plausible, margins = slack >= 0, np.sqrt(np.maximum(slack, 0) * levers)
    fit = Asaoka(
        final=float(finals[best]),
        low=float((finals - margins)[is_plausible].min()),
        high=np.inf if is_plausible[:, 0].any() else float((finals + margins)[is_plausible].max()),
        rate=float(decays[best[1]] / span),
        start=start,
        readings=count,
        error=float(np.sqrt(squares[best] / count)),
        amplitude=float(amplitudes[best]),
        age=float(min(_LEADS[best[0]] * decays[best[1]], OLD)),
    )
    simpler = _from_rest(fit, days, settlement)
    if count * simpler.error**2 <= squares[best] + allowance and fit.age < OLD:
        fit = simpler
    # Terzaghi's curve begins as √t whatever its end, so that part alone foretells nothing.
    decay = (fit.rate or 0.0) * span
    has_turned = decay + fit.age > TURNED and decay > decays[0] * 1.01
    return fit, bool(np.isfinite(fit.high) or (has_turned and not is_plausible[-1, 0]))


def _regressions(elapsed: Array, settlement: Array, decays: Array) -> tuple[Array, ...]:
    """By (lead, decay): the sum of squares, s_f, A, and s_f's variance over a reading's."""
    ages = np.minimum(_LEADS[:, None] * decays, OLD)
    shapes = _remaining(decays[:, None] * elapsed, ages[..., None])
    means, centred = shapes.mean(axis=-1), settlement - settlement.mean()
    shapes -= means[..., None]
    covariance, spread = shapes @ centred, np.einsum("adn,adn->ad", shapes, shapes)
    slope = covariance / spread
    squares = np.maximum(centred @ centred - slope * covariance, 0)
    return squares, settlement.mean() - slope * means, -slope, 1 / elapsed.size + means**2 / spread


def _from_rest(free: Asaoka, days: Array, settlement: Array) -> Asaoka:
    """The fit of s = s_f·U, as if all the settlement were due to one load.

    It has one unknown fewer than the `free` fit, and about a third of its error where it applies.
    """
    span = days[-1] - days[0]
    elapsed = (days - days[0]) / span

    def solved(point: Array) -> tuple[float, Array]:
        degrees = _degree(point[0] * (elapsed + point[1] ** 2))
        final = degrees @ settlement / (degrees @ degrees)
        return float(final), final * degrees - settlement

    bounds = [_DECAYS[0], 0], [_DECAYS[-1], 10]
    guess = np.clip([(free.rate or 0.0) * span, 0.2], [0.8, 0], [50, 1])
    point = least_squares(lambda point: solved(point)[1], guess, bounds=bounds, max_nfev=30).x
    (final, misfit), age = solved(point), float(point[0] * point[1] ** 2)
    return replace(
        free,
        final=final,
        low=min(free.low, final),
        high=max(free.high, final),
        rate=float(point[0] / span),
        error=float(np.sqrt(np.mean(misfit**2))),
        amplitude=float(final * 8 / np.pi**2 * np.exp(-age)),
        age=min(age, OLD),
    )
