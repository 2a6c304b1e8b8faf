"""Normal or lognormal by χ² (Matsuo & Kuroda 1972, section 2), and outliers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special, stats

from ..section import Array

LEAST_IN_A_CLASS, LEAST_CLASSES, MOST_CLASSES = 5, 5, 20
"""The χ² test needs five values in each class, by the usual rule. The classes are Morido's
choice.
"""
OUTLIER_SCORE, LEAST_FOR_OUTLIERS = 3.5, 4
"""An outlier lies this many robust deviations out, among this many values or more. Morido's
choice.
"""
LEAST_POSITIVE, FALSE_ALARMS = 0.75, 0.01
"""Outliers are sought only if this share of the values is above 0, and are then found in this
share of clean sets. Morido's choice.
"""
MOST_LOG_RATIO = 30.0
"""ln(value/median) is held to this, far beyond any soil's, so that its exponential cannot
overflow.
"""


@dataclass(frozen=True)
class ChiSquared:
    """A test of fit. It has three degrees of freedom fewer than `classes`."""

    statistic: float
    classes: int
    p: float


def chi_squared(values: Any, distribution: str = "normal") -> ChiSquared | None:
    """Test how well a "normal" or "lognormal" distribution fits the values, by χ².

    The classes are equally likely, and expect five values or more each. Returns the `statistic`,
    the number of `classes` and `p`; a p under 0.05 rejects the distribution. Returns `None` for
    fewer than 25 values, for equal values, or for a lognormal with a value of 0 or less. The values
    are taken as independent, so p is too low for tests that lie close together.

    >>> chi_squared(range(10)) is None
    True
    """
    values = np.asarray(values, float)
    classes = min(values.size // LEAST_IN_A_CLASS, MOST_CLASSES)
    if classes < LEAST_CLASSES or np.ptp(values) < 1e-9:
        return None
    if distribution == "lognormal":
        if values.min() <= 0:
            return None
        values = np.log(values)
    shares = special.ndtr((values - values.mean()) / values.std(ddof=1))
    statistic, p = stats.chisquare(np.histogram(shares, classes, (0, 1))[0], ddof=2)
    return ChiSquared(float(statistic), classes, float(p))


def outlier_bounds(values: Array, least_cov: float) -> tuple[float, float]:
    """The range outside which a value is an outlier, from the median and its absolute deviation.

    A value must be far out both as it is and as a logarithm, so that neither distribution's own
    tail is cut. Few or rounded values may hardly deviate, hence `least_cov`. The score rises with
    their number, so that 99 clean sets in 100 keep every value.
    """
    positive = values[values > 0]
    if positive.size < max(LEAST_FOR_OUTLIERS, LEAST_POSITIVE * values.size):
        return -np.inf, np.inf
    median = float(np.median(positive))
    score = max(OUTLIER_SCORE, -float(special.ndtri(FALSE_ALARMS / 2 / values.size)))
    logs = np.clip(np.log(positive) - np.log(median), -MOST_LOG_RATIO, MOST_LOG_RATIO)
    deviations = stats.median_abs_deviation([np.exp(logs), logs], axis=1, scale="normal")
    plain, logged = score * np.maximum(deviations, least_cov)
    low = min(np.exp(-logged), max(1 - plain, np.exp(-2 * logged)))
    return median * float(low), median * float(max(np.exp(logged), 1 + plain))
