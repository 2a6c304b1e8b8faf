"""A response surface for one side's F and β, fitted to the works that have been analysed."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr, ndtri, softmax

from ...section import Array
from ..measures.bank import Bank

TREND = np.array([0.15, 0.15, 0.0, 0.15, 0.0])
"""The rise in ln F expected from each feature, before any analysis. Tuned."""
TREND_SD, CURVE_SD = 0.15, 0.12
"""The prior sd of ln F in the linear trend, and in the departure from it. Tuned."""
OFFSET_SD, BIAS_SD = 0.15, 0.04
"""The sd of a full analysis's ln F about an approximate one's: common, and by option. Tuned."""
ROUGH_NOISE, TRUE_NOISE = 0.006, 0.004
"""The sd of the noise in ln F from an approximate analysis, and from a full one. Tuned."""
MOST_BETA = 9.0
"""A greater β is fitted as this, since its risk is nil anyway. Morido's choice."""
DECAY, CAUTION = 1.5, 0.5
"""The decay of correlation with distance in features, and the sds taken off a forecast. Tuned."""
BETAS = np.linspace(-4, MOST_BETA, 131)
"""The values of β at which the effect of a survival is tabulated. Morido's choice."""
ALIKE, UNRESOLVED = 0.98, 0.001
"""The correlation of a slope's margin with that under the load it survived, and the share of its
P_F that sampling cannot rule out. Tuned."""


@dataclass
class Surrogate:
    """A Gaussian process in which a full analysis is an approximate one plus a smooth bias.

    It models ln F and β·`scatter`. The second is close to ln F, so one set of scales serves both.
    Where the bank survived a load of `survived_pf`, it models β without that knowledge, as the
    approximate analyses give it, since β falls off a cliff with it.
    """

    bank: Bank
    deepest: float
    scatter: float
    survived_pf: float = 0.0
    _points: list[Array] = field(default_factory=list)
    _values: list[tuple[float, float]] = field(default_factory=list)
    _is_true: list[bool] = field(default_factory=list)

    def features(self, works: Array) -> Array:
        """The (options, 5) coordinates of works, with scales tuned so that large works are near
        1."""
        slope, width, height, ratio, depth = works.T
        flatter = np.log(np.maximum((slope + 1) / (self.bank.slope + 1), 1)) / 0.5
        breadth = 1.4 * np.log1p(width / self.bank.height / 1.5)
        tall = height / self.bank.height / 0.45
        piled = ratio / 0.2
        short = piled * np.maximum(1 - depth / self.deepest, 0)
        return np.c_[flatter, breadth * tall, breadth * (1 - tall), piled - short, short]

    def add(self, features: Array, fs: float, beta: float, is_true: bool) -> None:
        """Record the result of a full analysis, or if not `is_true` an approximate one."""
        if is_true and self.survived_pf:
            beta = float(np.interp(beta, self._conditional, BETAS))
        self._points.append(features)
        self._values.append((np.log(max(fs, 1e-3)), self.scatter * min(beta, MOST_BETA)))
        self._is_true.append(is_true)

    def predict(self, features: Array) -> tuple[Array, Array, Array]:
        """The F and β expected of a full analysis, and the sd of ln F and of β·`scatter`."""
        points, is_true = np.array(self._points), np.array(self._is_true)
        noise = np.where(is_true, TRUE_NOISE, ROUGH_NOISE) ** 2
        among = _covariance(points, points, np.outer(is_true, is_true)) + np.diag(noise)
        whiten = np.linalg.inv(np.linalg.cholesky(among))
        explained = _covariance(features, points, is_true) @ whiten.T
        start = np.array(self._values[0])
        surprise = whiten @ (self._values - start - (points @ TREND)[:, None])
        log_fs, margin = (start + (features @ TREND)[:, None] + explained @ surprise).T
        prior = TREND_SD**2 * (features**2).sum(axis=1) + CURVE_SD**2 + OFFSET_SD**2 + BIAS_SD**2
        variance = prior - np.einsum("op,op->o", explained, explained) + TRUE_NOISE**2
        return np.exp(log_fs), margin / self.scatter, np.sqrt(np.maximum(variance, 0))

    def expect(self, features: Array) -> tuple[Array, Array]:
        """F and β a little below their means, since the best of many estimates is biased high."""
        fs, beta, error_sd = self.predict(features)
        caution = CAUTION * error_sd * features.any(axis=1)
        return fs * np.exp(-caution), self.given_survival(beta - caution / self.scatter)

    def given_survival(self, beta: Array) -> Array:
        """The β that a full analysis gives where the model has this one."""
        return np.interp(beta, BETAS, self._conditional) if self.survived_pf else beta

    @cached_property
    def _conditional(self) -> Array:
        """At each of `BETAS`, for two normal margins that are correlated by `ALIKE`."""
        margins = np.linspace(ndtri(self.survived_pf), BETAS[-1] + 1, 400)[:, None]
        fails = ndtr((ALIKE * -margins - BETAS) / np.sqrt(1 - ALIKE**2))
        pf = softmax(-(margins[:, 0] ** 2) / 2) @ fails + UNRESOLVED * ndtr(-BETAS)
        return -ndtri(pf / (1 + UNRESOLVED))


def _covariance(first: Array, second: Array, both_true: Array) -> Array:
    lag = DECAY * cdist(first, second)
    smooth = (1 + lag) * np.exp(-lag)  # Matérn 3/2, which allows the kink between two mechanisms
    shared = TREND_SD**2 * first @ second.T + CURVE_SD**2 * smooth
    return shared + both_true * (OFFSET_SD**2 + BIAS_SD**2 * smooth)
