"""The in-situ strength line of one soil (Akai 1961, section 4.3)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import NoResultError
from ..i18n import tr
from ..section import Array
from .columns import PROPERTIES
from .estimate import Estimate
from .regression import Regression, can_regress, regress
from .rows import finished
from .specimens import Specimens, first_known, listed

PRECONSOLIDATION_MARGIN = 1.05
"""An overburden may exceed the preconsolidation pressure by this factor unremarked. Tuned."""
NEEDS = tr(
    "give three or more samples, at different overburdens, a cohesion and a friction_angle (or "
    "normal_stress and shear_stress), and an overburden or a depth"
)


@dataclass(frozen=True, eq=False)
class StrengthLine:
    """τ = c″ + p₀′·tan φ″ through the strength of each of `samples` at its own overburden p₀′.

    `fit` is the free regression. Where that passes below the origin, `cohesion` is 0 and the line
    is refitted through it. `estimated` marks the overburdens that were not given.
    """

    soil: str
    samples: Specimens
    estimated: Any
    fit: Regression
    cohesion: float
    tan_friction: float
    weight: Estimate
    warnings: tuple[str, ...] = ()

    @property
    def friction_angle(self) -> float:
        return math.degrees(math.atan(self.tan_friction))

    @property
    def friction_limits(self) -> tuple[float, float]:
        """The 95% limits of the free line's angle."""
        slope, half = self.fit.coefficients[1], self.fit.t * self.fit.errors[1]
        return math.degrees(math.atan(slope - half)), math.degrees(math.atan(slope + half))

    @property
    def average(self) -> tuple[float, float]:
        """The mean c′ and φ′ of the envelopes, which hold at no depth in the ground."""
        return float(self.samples["cohesion"].mean()), float(self.samples["friction_angle"].mean())

    def row(self, eroded_depth: float | None, former_level: float | None) -> dict[str, Any]:
        """Its row of SOILS. With both arguments, c″ is in proportion to the depth eroded."""
        key, per = ("cohesion", 1.0) if eroded_depth is None else ("erosion_cohesion", eroded_depth)
        sd_cohesion, sd_tangent, correlation = self._scatter()
        pair = "friction_angle_erosion_cohesion" if eroded_depth else "cohesion_friction_angle"
        sd_friction = math.degrees(sd_tangent / (1 + self.tan_friction**2))
        row = {
            "unit_weight": float(self.weight.mean),
            "unit_weight_cov": self.weight.cov,
            "unit_weight_mean_cov": self.weight.mean_cov,
            "cohesion": 0.0,
            key: self.cohesion / per,
            f"{key}_cov": sd_cohesion / self.cohesion if self.cohesion else 0.0,
            "friction_angle": self.friction_angle,
            "friction_angle_cov": sd_friction / self.friction_angle,
            f"{pair}_correlation": correlation,
            **dict.fromkeys((f"{key}_mean_cov", "friction_angle_mean_cov"), 0.0),
            **dict.fromkeys(("cohesion_test_limit", "friction_angle_test_limit"), 0.0),
            "former_ground_level": former_level,
            "distribution": "lognormal",
            "n_tests": len(self.samples),
        }
        fitted = key, "friction_angle", f"{key}_cov", "friction_angle_cov"
        sources = {
            "unit_weight": self.weight.source,
            **dict.fromkeys(fitted, "measured"),
            "distribution": "assumed",
        }
        remark = tr("Akai's in-situ line through {0} samples", len(self.samples))
        if self.estimated.any():
            count = self.estimated.sum()
            remark = tr("{0}, {1} with an overburden assumed from their depth", remark, count)
        return finished(self.soil, row, sources, remark)

    def _scatter(self) -> tuple[float, float, float]:
        """The sd of c″ and of tan φ″, and their correlation, for the strength at one more place.

        A cohesion takes no more scatter than its mean, and friction then carries the rest.
        """
        covariance = self.fit.covariance + np.diag([self.fit.sd**2, 0])
        sd_cohesion, sd_tangent = np.sqrt(np.diag(covariance)).tolist()
        if sd_cohesion <= self.cohesion:
            return sd_cohesion, sd_tangent, covariance[0, 1] / max(sd_cohesion * sd_tangent, 1e-12)
        middle = np.array([1, self.fit.x.mean()])
        rest = max(middle @ covariance @ middle - self.cohesion**2, 0) ** 0.5 / middle[1]
        return self.cohesion, max(sd_tangent, float(rest)), 0.0


def fit_line(soil: str, samples: Specimens, from_depth: Array, weight: Estimate) -> StrengthLine:
    """Fit a soil's in-situ line. `from_depth` (kPa) stands in for any overburden that is
    missing.
    """
    estimated = np.isnan(samples["overburden"])
    samples = samples.changed(overburden=first_known(samples["overburden"], from_depth))
    usable = np.isfinite(samples["overburden"] + samples["cohesion"])
    warnings = []
    if (lacking := samples["row"][~usable]).size:
        warnings.append(tr("not used, as cohesion or overburden is unknown: {0}", listed(lacking)))
    samples, estimated = samples.where(usable), estimated[usable]
    stress = samples["overburden"]
    if not can_regress(stress):
        raise NoResultError("too_few_samples", tr("its samples are too few for a line; {0}", NEEDS))
    strength = samples["cohesion"] + stress * samples["tan_friction"]
    fit = regress(stress, strength)
    cohesion, tangent = fit.coefficients.tolist()
    if cohesion < 1e-6:
        warnings.append(tr("its line has no cohesion, and is fitted through the origin"))
        cohesion, tangent = 0.0, float(stress @ strength / (stress @ stress))
    if math.degrees(math.atan(tangent)) < PROPERTIES["friction_angle"].least:
        raise NoResultError(
            "no_friction",
            tr("its strength does not rise with overburden; check that it is one deposit"),
        )
    if fit.errors[1] * fit.t > tangent:
        warnings.append(tr("its 95% limits include φ″ = 0; test a wider range of depths"))
    if (beyond := stress > PRECONSOLIDATION_MARGIN * samples["preconsolidation"]).any():
        rows = listed(samples["row"][beyond])
        warnings.append(tr("an envelope is read beyond its preconsolidation pressure: {0}", rows))
    return StrengthLine(soil, samples, estimated, fit, cohesion, tangent, weight, tuple(warnings))
