"""Polynomial regression with its limits (Matsuo & Kuroda 1972, eqs. 2 to 5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..errors import InputError
from ..i18n import tr
from ..section import Array

SIGNIFICANCE = 0.05
"""The level of every test of significance, which gives the usual 95% limits."""


@dataclass(frozen=True, eq=False)
class Regression:
    """`coefficients` start at the constant, and `sd` is the scatter about the curve.

    `r` has the slope's sign for a line. `p` is the probability of so large a last coefficient, were
    there none.
    """

    x: Array
    y: Array
    coefficients: Array
    covariance: Array
    sd: float
    r: float
    p: float

    @property
    def errors(self) -> Array:
        """The standard error of each coefficient."""
        return np.sqrt(np.diag(self.covariance))

    @property
    def t(self) -> float:
        """How many standard errors the 95% limits lie from an estimate."""
        return float(stats.t.isf(SIGNIFICANCE / 2, self.x.size - self.coefficients.size))

    def at(self, x: Any) -> Array:
        return np.polynomial.polynomial.polyval(x, self.coefficients)

    def limits(self, x: Any, of_a_test: bool = False) -> tuple[Array, Array]:
        """The 95% limits of the curve, or of one more test."""
        powers = np.vander(np.atleast_1d(x), self.coefficients.size, increasing=True)
        variance = np.einsum("ni,ij,nj->n", powers, self.covariance, powers)
        half = self.t * np.sqrt(np.maximum(variance, 0) + of_a_test * self.sd**2)
        return self.at(x) - half, self.at(x) + half


def can_regress(x: Array, degree: int = 1) -> bool:
    """Whether there are enough values, and enough different ones, to fit that degree with a
    scatter.
    """
    return x.size > degree + 1 and np.unique(x.round(6)).size > degree


def regress(x: Any, y: Any, degree: int = 1) -> Regression:
    """Fit a polynomial of that `degree` in x to y, by least squares.

    Returns its `coefficients` from the constant up, their standard `errors`, `r`, `p` and 95%
    `limits(x)`, in the units of x and y. The limits take the points as independent with one
    scatter, so they are too narrow for tests that lie close together.

    >>> regress([0, 1, 2, 3], [1, 3, 5, 7]).coefficients.round(6).tolist()
    [1.0, 2.0]
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    if x.shape != y.shape or not np.isfinite([x, y]).all() or not can_regress(x, degree):
        needs = tr("{0} or more pairs, at {1} or more values of x", degree + 2, degree + 1)
        raise InputError(tr("a regression of degree {0} needs {1}", degree, needs))
    solver = np.linalg.pinv(np.vander(x, degree + 1, increasing=True))
    coefficients = solver @ y
    left = float(np.sum((y - np.polynomial.polynomial.polyval(x, coefficients)) ** 2))
    freedom = x.size - degree - 1
    covariance = left / freedom * solver @ solver.T
    r, p = 0.0, 1.0
    if np.ptp(y) > 1e-9:
        r = float(np.sqrt(max(1 - left / (y.size * y.var()), 0)))
        t = abs(coefficients[-1]) / max(np.sqrt(covariance[-1, -1]), 1e-12)
        p = float(2 * stats.t.sf(t, freedom))
    r = -r if degree == 1 and coefficients[1] < 0 else r
    return Regression(x, y, coefficients, covariance, (left / freedom) ** 0.5, r, p)
