"""What an engineer should look at before trusting a soil's row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..i18n import tr
from ..section import Array
from ..site.ground.strengths import SOFT_SHARE
from ..tables.problems import some
from .estimate import ENOUGH, MIXED, Estimate
from .indirect import LEAST_CU
from .regression import SIGNIFICANCE
from .soil import main_strength
from .specimens import listed
from .typical import TYPICAL

APPARENT_COHESION, WIDE_RANGE = 2.0, 10.0
"""A warning is given for a sand's cohesion above this (kPa), and for values of c_v that differ
by this factor. Morido's choice.
"""
LEAST_PROBE_RATIO = 2 / 3
"""A warning is given if SPT or cone values give under this share of the tested c_u. Morido's
choice.
"""


def quality_warnings(kind: str, estimates: Mapping[str, Estimate], rates: Array) -> Iterator[str]:
    """The warnings on a soil of that `kind`. `rates` are its tests' c_v (m²/year)."""
    strength = main_strength(estimates)
    if strength.untested:
        fault = tr("it has few or no tests {0}; test it there", strength.untested)
        top = strength.trend.top
        yield tr("{0}. Its top is taken as {1:.3g} kPa, with a wider uncertainty", fault, top)
    elif strength.source == "assumed":
        yield tr("its strength is assumed ({0}); test it, or edit its row of SOILS", strength.basis)
    if kind == "fill" and strength.source == "correlated":
        yield tr("its strength is from probes in old made ground; a new fill needs its own tests")
    if rates.size and rates.max() > WIDE_RANGE * rates.min():
        low, high = rates.min(), rates.max()
        yield tr("its cv runs from {0:.3g} to {1:.3g} m²/year; check the median", low, high)
    if "cu" not in estimates and TYPICAL[kind].cu is not None:
        yield tr("it is taken as drained, which overrates a soft soil under a new fill")
    for name, each in estimates.items():
        if each.direct is not None and each.direct.is_outlier.any():
            rows, used = each.direct.tests["row"], each.direct.used
            if (~used).any():
                yield tr("outliers of {0} are left out: {1}", name, listed(rows[~used]))
            if (kept := each.direct.is_outlier & used).any():
                seams = listed(rows[kept])
                yield tr("low outliers of {0} are kept, as a possible weak seam: {1}", name, seams)
    yield from _bounds(estimates)
    if "cu" in estimates:
        yield from _undrained_warnings(strength)
    elif not TYPICAL[kind].cohesion and estimates["cohesion"].trend.top > APPARENT_COHESION:
        fault = tr("its tests give a cohesion of {0:.0f} kPa", estimates["cohesion"].trend.top)
        yield tr("{0}, which a {1} seldom has near the surface; consider using 0", fault, kind)


def _bounds(estimates: Mapping[str, Estimate]) -> Iterator[str]:
    strengths = (each for name, each in estimates.items() if name != "unit_weight")
    used = [s.tests for each in strengths for s in (each.direct, each.indirect) if s]
    for sign, share in (("<", tr("half of it")), (">", tr("that limit"))):
        if rows := sorted({row for tests in used for row in tests["row"][tests["bound"] == sign]}):
            yield tr('results given as "{0}" a limit count as {1}: {2}', sign, share, listed(rows))


def _undrained_warnings(strength: Estimate) -> Iterator[str]:
    if strength.is_understated:
        yield tr(
            "its strength rises with depth below ground, a form that SOILS cannot hold, which "
            "understates it at depth; give every hole a ground_level in BOREHOLES, or name its "
            "parts apart in STRATA"
        )
    if round(strength.trend.top, 3) < LEAST_CU and not strength.trend.gradient:
        yield tr("it has next to no strength; check that TESTS is in kPa")
    if strength.cov > MIXED:
        yield tr(
            "its strength scatters by {0:.0%}, so it may be several deposits, and F at its "
            "mean too high where it is soft; name them apart in STRATA",
            strength.cov,
        )
    line = strength.evidence.with_depth if strength.evidence else None
    if line is not None and line.p < SIGNIFICANCE and not strength.trend.gradient:
        rises, falls = tr("its strength rises with depth"), tr("its strength falls with depth")
        way = rises if line.r > 0 else falls
        yield tr("{0}, but SOILS holds its mean; consider dividing the soil", way)
    indirect = strength.indirect
    if indirect is not None and indirect is not strength.evidence and indirect.count >= ENOUGH:
        ratio = float(np.mean(indirect.values / strength.trend.at(indirect.kept)))
        if ratio < LEAST_PROBE_RATIO:
            yield tr("SPT or cone values give {0:.0%} of its strength; test the soft parts", ratio)
    if holes := _soft_holes(strength):
        yield tr(
            "it has under a third of its strength in places in {0}, so it may be several deposits; "
            "name the soft parts apart in STRATA",
            some(holes),
        )


def _soft_holes(strength: Estimate) -> list[str]:
    holes: set[str] = set()
    for summary in filter(None, (strength.direct, strength.indirect)):
        tests = summary.tests
        holes.update(tests["hole"][tests["cu"] < SOFT_SHARE * strength.trend.at(tests)].tolist())
    return sorted(holes - {""})
