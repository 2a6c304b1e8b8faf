"""A study as a row of SOILS, within the limits that `screen` checks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..i18n import tr
from ..site.ground.columns import SOILS
from ..site.ground.soils import ASSUMED_THETA
from ..site.ground.strengths import LEAST_BLOWS, SOFT_SHARE
from .estimate import Estimate
from .indirect import SPT_FACTOR
from .soil import SoilStudy, distribution_of

SOURCES = ("measured", "correlated", "assumed")

_USUAL = {column.name: column.usual for column in SOILS if column.usual}
_KEYS = {"cu": "cohesion"}


def soil_row(study: SoilStudy) -> dict[str, Any]:
    """A soil's row of SOILS: the means, their scatter and uncertainty, and the source of each."""
    row: dict[str, Any] = {"friction_angle": 0.0, "friction_angle_cov": 0.0}
    sources = {"friction_angle": "assumed"}
    for name, found in study.estimates.items():
        key = _KEYS.get(name, name)
        row.update(_property(key, found, is_scenario=study.scenario is not None))
        sources[key] = found.source
        if row[key]:
            sources[f"{key}_cov"] = found.cov_source
    for (first, second), correlation in study.correlations.items():
        name = f"{_KEYS.get(first, first)}_{_KEYS.get(second, second)}_correlation"
        row[name], sources[name] = correlation, "measured"
    strength = study.strength
    if strength.trend.gradient:
        row.update(_gradient(strength, row))
        is_direct = strength.evidence is strength.direct
        sources["cohesion_gradient"] = "measured" if is_direct else "correlated"
        if strength.untested:
            sources["cohesion_gradient"] = strength.source
    if (limit := _most_credited(strength)) is not None:
        row["cohesion_test_limit"] = min(limit, row.get("cohesion_test_limit", limit))
    row["distribution"], sources["distribution"] = distribution_of(study.estimates)
    for key, theta, source in _scales(strength):
        row[key], sources[key] = theta, source
    if _has_soft_blows(study):
        row["cohesion_per_blow"] = SPT_FACTOR
    if study.cv is not None:
        row["cv"], sources["cv"] = study.cv, "measured"
    row["n_tests"] = strength.direct.count if strength.direct else 0
    return finished(study.name, row, sources, _remark(study))


def finished(
    soil: str, row: Mapping[str, Any], sources: Mapping[str, str], remark: str
) -> dict[str, Any]:
    """The row with its sources, rounded, and with each value held within its usual range."""
    cells = {key: value for key, value in row.items() if value is not None}
    held = []
    for key, value in cells.items():
        if isinstance(value, float):
            low, high = _USUAL.get(key, (-math.inf, math.inf))
            held += [tr("{0} is held to its usual range", key)] * (not low <= value <= high)
            cells[key] = float(f"{np.clip(value, low, high):.{7 if 'datum' in key else 4}g}")
    named = {word: [key for key in sources if sources[key] == word] for word in SOURCES}
    parts = [f"{word}: {', '.join(keys)}" for word, keys in named.items() if keys]
    return {
        "soil": soil,
        **cells,
        **{f"{key}_source": source for key, source in sources.items()},
        "source": " / ".join([*parts, *held, remark]),
    }


def _property(key: str, found: Estimate, is_scenario: bool) -> dict[str, Any]:
    """A scenario is not the ground that was tested, so `screen` may use none of its tests."""
    varies = found.trend.top > 0
    cells: dict[str, Any] = {
        key: float(found.trend.top),
        f"{key}_cov": float(found.cov * varies),
        f"{key}_mean_cov": float(min(found.mean_cov, 1) * varies),
    }
    direct = found.direct
    if key != "unit_weight" and is_scenario:
        cells[f"{key}_test_limit"] = 0.0
    elif key != "unit_weight" and direct is not None and varies:
        ratios = direct.tests[direct.name] / found.trend.at(direct.tests)
        beyond = ratios[~direct.used]
        if found.trend.top > _USUAL[key][1]:
            cells[f"{key}_test_limit"] = 0.0
        elif beyond.size:
            below = ratios[ratios < beyond.min()].max(initial=0)
            cells[f"{key}_test_limit"] = float(below + beyond.min()) / 2
    return cells


def _most_credited(strength: Estimate) -> float | None:
    """Where a line is held low at depth, the tests there must not lift it near the surface."""
    if strength.untested:
        return 1.0
    return 1 + 2 * strength.cov if strength.is_understated else None


def _gradient(strength: Estimate, row: Mapping[str, Any]) -> dict[str, Any]:
    """Cohesion and its gradient vary as one, so the scatter grows with the strength.

    A section takes the errors of their means as independent, so each is widened to give the whole
    uncertainty at the tests' mean depth.
    """
    trend = strength.trend
    depth = trend.depths(strength.evidence.kept).mean() if strength.evidence else 0.0
    parts = trend.top, trend.gradient * depth
    mean_cov = float(min(strength.mean_cov * sum(parts) / math.hypot(*parts), 1))
    return {
        "cohesion_gradient": trend.gradient,
        "cohesion_datum": trend.datum,
        "cohesion_gradient_cov": row["cohesion_cov"],
        "cohesion_mean_cov": mean_cov,
        "cohesion_gradient_mean_cov": mean_cov,
        "cohesion_cohesion_gradient_correlation": 1.0,
        "unit_weight_cohesion_gradient_correlation": row.get("unit_weight_cohesion_correlation"),
    }


def _has_soft_blows(study: SoilStudy) -> bool:
    """A site's mean would hide these places, so `screen` is told how to read them."""
    probes = study.tests.having("spt_n")
    strengths = SPT_FACTOR * np.maximum(probes["spt_n"], LEAST_BLOWS)
    is_soft = strengths < SOFT_SHARE * study.strength.trend.at(probes)
    return "cu" in study.estimates and bool(is_soft.any())


def _scales(strength: Estimate) -> Iterator[tuple[str, float, str]]:
    """From the direct tests where they give one, or else from the correlated values."""
    summaries = {"measured": strength.direct, "correlated": strength.indirect}
    for key, way in (("theta_h", "horizontal"), ("theta_v", "vertical")):
        scales = ((getattr(each, way), source) for source, each in summaries.items() if each)
        found = ((float(s.theta), source) for s, source in scales if s.source == "measured")
        yield key, *next(found, (getattr(ASSUMED_THETA, way), "assumed"))


def _remark(study: SoilStudy) -> str:
    kind = tr("undrained strength") if "cu" in study.estimates else tr("drained strength")
    if study.scenario:
        kind = tr("{0}, at a saturation of {1}", kind, study.scenario)
    remark = f"{kind}: {study.strength.basis}"
    return tr("{0}; understated at depth", remark) if study.strength.is_understated else remark
