"""The final settlement, by Asaoka's (1978) method.

Under a steady load, readings Δt apart obey s_j = β₀ + β₁·s_{j−1}. That is the curve
s = s_f − A·exp(−λ·t), with β₁ = exp(−λ·Δt) and s_f = β₀/(1 − β₁). The curve is fitted to the
readings as they are dated: interpolating them to equal steps would invent readings in a gap, and
regressing one noisy reading on another would make s_f too small.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...errors import NoResultError
from ...i18n import tr
from ...section import Array
from .curve import LEAST_ERROR, Asaoka, fit_curve
from .signs import noise_of, sags

LEAST_READINGS = 5
"""The fewest dates for a fit: three unknowns, and two to judge the error. Morido's choice."""
STARTS_TRIED = 12
"""How many first readings are tried, to find where the present curve begins. Tuned."""
LEAST_DURBIN_WATSON = 0.9
"""Residuals with a lower Durbin-Watson statistic show a wrong curve, rather than noise. Tuned."""
MOST_READINGS = 150
"""A longer record is averaged down to this many readings, for speed. Morido's choice."""
LIFT_DEVIATIONS = 4.0
"""A downward bend of this many standard deviations of the noise marks a lift. Tuned."""


def asaoka(days: Any, settlement: Any, *, steady: bool = False) -> Asaoka:
    """Forecast the final settlement from readings of `settlement` (m, positive down) on `days`.

    Returns the `Asaoka` fit to the latest readings that follow one curve. Unless the load is known
    to be `steady`, a sudden acceleration is taken for a new lift. Creep is left out, and the
    forecast is rough until about 70% has settled. Raises `NoResultError` if the readings are too
    few, show heave, or are not yet slowing.

    >>> days = np.arange(0, 300, 20)
    >>> round(asaoka(days, 1.2 - 0.5 * np.exp(-days / 100)).final, 2)
    1.2
    """
    days, settlement = _condensed(np.asarray(days, float), np.asarray(settlement, float))
    lift = 0 if steady else _last_lift(days, settlement)
    days, settlement = days[lift:], settlement[lift:]
    if days.size < LEAST_READINGS:
        words = tr(
            "a final settlement needs readings on {0} dates since the load last changed or the "
            "settlement accelerated, and has {1}; keep reading"
        )
        raise NoResultError("too_few_readings", words.format(LEAST_READINGS, days.size))
    latest = min(days.size - LEAST_READINGS, 2 * days.size // 3)
    for first in np.unique(np.linspace(0, latest, STARTS_TRIED).astype(int)):
        fit, is_slowing = fit_curve(days[first:], settlement[first:])
        misfit = settlement[first:] - fit.at(days[first:])
        is_noise = np.sum(np.diff(misfit) ** 2) >= LEAST_DURBIN_WATSON * np.sum(misfit**2)
        if is_noise or fit.error <= LEAST_ERROR * np.ptp(settlement[first:]):
            break
    if fit.amplitude < 0 or fit.final < 0:
        raise NoResultError(
            "rising", tr("the ground appears to rise; give settlement as positive downward")
        )
    if not is_slowing:
        raise NoResultError(
            "not_slowing",
            tr(
                "the settlement has not slowed enough to forecast its end; keep reading, and if "
                "it is accelerating under a constant load, check the fill's stability"
            ),
        )
    return fit


def _condensed(days: Array, settlement: Array) -> tuple[Array, Array]:
    """Sort the readings, and average those of one date and, in a long record, neighbours too."""
    is_read = np.isfinite(days + settlement)
    distinct, group = np.unique(days[is_read], return_inverse=True)
    group //= distinct.size // MOST_READINGS + 1
    counts = np.bincount(group)
    days, settlement = (np.bincount(group, each[is_read]) / counts for each in (days, settlement))
    return days, settlement


def _last_lift(days: Array, settlement: Array) -> int:
    """The first reading after the curve last bent downward, which no steady load makes it do."""
    if days.size < LEAST_READINGS:
        return 0
    noise = max(noise_of(days, settlement), 10 * LEAST_ERROR * np.ptp(settlement), 1e-9)
    last = 0
    for reach in (reach for reach in (2, 4, 8) if days.size > 2 * reach):
        sag = sags(days, settlement, reach) / noise
        if sag.max() > LIFT_DEVIATIONS:
            end = np.flatnonzero(sag > LIFT_DEVIATIONS)[-1]
            begin = max(end - reach, 0)
            last = max(last, int(begin + sag[begin : end + 1].argmax() + reach + 1))
    return last
