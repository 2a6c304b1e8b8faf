"""The statistics of one property of one soil."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..section import Array
from .distribution import ChiSquared, chi_squared, outlier_bounds
from .fluctuation import Scale, effective_count, horizontal_scale, vertical_scale
from .regression import Regression, can_regress, regress
from .specimens import Specimens

STRENGTHS = ("cu", "cohesion", "friction_angle", "tan_friction")

_LEAST_COV = {
    **dict.fromkeys(("unit_weight", "dry_unit_weight"), 0.04),
    **dict.fromkeys(("friction_angle", "tan_friction"), 0.08),
}
"""The least coefficient of variation against which outliers are judged. Morido's choice."""
_LEAST_OTHER_COV = 0.2
"""The same for every other property. Morido's choice."""


@dataclass(frozen=True, eq=False)
class Summary:
    """The statistics of one property of one soil.

    `tests` are all that have the property, and the statistics are of those that are `used`.

    An outlier is left out, unless it is a low strength: that may be a weak seam. `ratios` are the
    values over their mean or profile, and `cov` is their scatter.
    `with_depth` is the plain regression on depth.
    """

    name: str
    tests: Specimens
    is_outlier: Any
    used: Any
    ratios: Array
    cov: float | None
    effective_count: float
    with_depth: Regression | None
    normal: ChiSquared | None
    lognormal: ChiSquared | None
    vertical: Scale
    horizontal: Scale

    @property
    def kept(self) -> Specimens:
        return self.tests.where(self.used)

    @property
    def values(self) -> Array:
        return self.tests[self.name][self.used]

    @property
    def count(self) -> int:
        return self.values.size

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sd(self) -> float | None:
        return float(self.values.std(ddof=1)) if self.count > 1 else None

    @property
    def mean_cov(self) -> float | None:
        """The standard error of the mean, as a share of it."""
        return None if self.cov is None else self.cov / self.effective_count**0.5

    @property
    def distribution(self) -> str | None:
        """The one with the lower χ², where there are enough tests to tell."""
        if self.normal is None:
            return None
        is_normal = self.lognormal is None or self.normal.statistic < self.lognormal.statistic
        return "normal" if is_normal else "lognormal"


def summarise(name: str, tests: Specimens, shape: Array | None = None) -> Summary:
    """The statistics of the property `name`, about a profile if each test has its `shape` there."""
    shape = np.ones(tests.count(name)) if shape is None else shape[np.isfinite(tests[name])]
    tests = tests.having(name)
    is_outlier, used = _screened(name, tests[name] / shape)
    kept, ratios = tests.where(used), (tests[name] / shape)[used]
    ratios = ratios / max(ratios.mean(), 1e-9)
    scales, placed = _scales(kept, ratios), kept.having("depth")
    cov = float(ratios.std(ddof=1)) if ratios.size > 1 else None
    line = regress(placed["depth"], placed[name]) if can_regress(placed["depth"]) else None
    fits = chi_squared(ratios, "normal"), chi_squared(ratios, "lognormal")
    count = effective_count(kept, *scales)
    return Summary(name, tests, is_outlier, used, ratios, cov, count, line, *fits, *scales)


def _screened(name: str, values: Array) -> tuple[Any, Any]:
    """Which values are outliers, and which are used."""
    low, high = outlier_bounds(values, _LEAST_COV.get(name, _LEAST_OTHER_COV))
    is_outlier = ((values < low) & (values > 0)) | (values > high)
    return is_outlier, values <= high if name in STRENGTHS else ~is_outlier


def _scales(tests: Specimens, ratios: Array) -> tuple[Scale, Scale]:
    residuals = np.log(ratios) if ratios.min() > 0 else ratios
    return vertical_scale(tests, residuals), horizontal_scale(tests, residuals)
