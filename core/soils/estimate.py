"""One value of SOILS: the typical value, updated by correlations, updated by direct tests."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..i18n import tr
from ..section import Array
from .indirect import correlate
from .specimens import Specimens
from .summary import Summary, summarise
from .trend import Trend
from .typical import MEAN_COV, SCATTER, TYPICAL, UNKNOWN
from .untested import Untested, untested_above

ENOUGH = 10
"""With this many tests, the typical value no longer counts. Morido's choice."""

PRIOR_TESTS = 4
"""The typical coefficient of variation weighs as much as this many tests. Morido's choice."""

MOST_LOST = 0.1
"""A warning is given if SOILS loses over this share of a fitted strength. Morido's choice."""
MIXED = 0.6
"""With a coefficient of variation above this, one name probably covers several deposits.
Morido's choice.
"""

LEAST_PRIOR_SD = {"cohesion": 1.0, "cu": 10.0}
"""The least standard deviation (kPa) of a typical value, so that tests can move one that is
cautious or 0. Morido's choice.
"""


@dataclass(frozen=True, eq=False)
class Estimate:
    """`cov` is the scatter from point to point, and `mean_cov` the uncertainty of the mean.

    `source` is "measured", "correlated" or "assumed", whichever weighs most, but five readings are
    never "assumed". `basis` says more.
    `evidence` is the summary that shaped it. `direct` and `indirect` are those of the tests and of
    the correlated values, whether they counted or not. `untested` is a depth above the evidence.
    """

    trend: Trend
    cov: float
    mean_cov: float
    source: str
    cov_source: str
    basis: str
    evidence: Summary | None = None
    direct: Summary | None = None
    indirect: Summary | None = None
    untested: Untested | None = None

    @property
    def is_understated(self) -> bool:
        """Whether SOILS loses over a tenth of the strength at some test, in storing its line."""
        if self.evidence is None:
            return False
        tests = self.evidence.kept
        return bool((self.trend.stored.at(tests) < (1 - MOST_LOST) * self.trend.at(tests)).any())


def estimate(
    name: str, kind: str, tests: Specimens, layers: Array | None = None, least_cov: float = 0.0
) -> Estimate:
    """Estimate the property `name` of a soil of that `kind` from its tests.

    With the soil's `layers` it may rise with depth. `least_cov` is a scatter that is known to be
    there, however few the tests.
    """

    like = UNKNOWN if getattr(TYPICAL[kind], name) is None else kind
    trend, cov = Trend(getattr(TYPICAL[like], name)), max(SCATTER[name], least_cov)
    basis = tr("a value typical of {0}", like)
    found = Estimate(trend, cov, MEAN_COV[name], "assumed", "assumed", basis)
    at_surface, direct, indirect = found.trend.top, None, None
    if correlated := correlate(name, tests, kind):
        correlation, readings = correlated
        indirect = summarise(name, readings, layers)
        count = tr("1 value") if indirect.count == 1 else tr("{0} values", indirect.count)
        basis = tr("{0} from {1}", count, correlation.basis)
        found = _updated(found, indirect, "correlated", basis, correlation.error)
        # Values that were held within a range hide their scatter.
        is_held = np.mean(indirect.values == indirect.values.max()) > 0.5
        found = replace(found, cov=max(found.cov, SCATTER[name] / (1 if is_held else 2)))
    if tests.count(name):
        direct = summarise(name, tests, layers, known_to_rise=bool(found.trend.gradient))
        basis = tr("1 test") if direct.count == 1 else tr("{0} tests", direct.count)
        if bounds := np.count_nonzero(direct.kept["bound"]) * (name in ("cu", "cohesion")):
            basis = tr("{0}, {1} with only a bound", basis, bounds)
        found = _updated(found, direct, "measured", basis, _bound_error(direct) if bounds else 0)
    found = replace(found, direct=direct, indirect=indirect)
    return found if layers is None else _allowing_for_untested(found, layers, at_surface)


def _bound_error(found: Summary) -> float:
    """Results below a limit may all lie anywhere between nothing and it, so none averages out."""
    halves = found.values[found.kept["bound"] == "<"]
    return float(halves.sum() / found.values.sum() / math.sqrt(3)) if halves.any() else 0.0


def _allowing_for_untested(found: Estimate, layers: Array, at_surface: float) -> Estimate:
    evidence, probes = found.evidence, found.indirect
    gap = evidence and untested_above(found.trend, evidence, probes, layers, at_surface)
    if not gap:
        return found
    basis = tr("{0}; a cautious line is used where it is untested, {1}", found.basis, gap)
    mean_cov = math.hypot(found.mean_cov, MEAN_COV["cu"] * gap.share)
    found = replace(found, trend=gap.trend, mean_cov=mean_cov, basis=basis, untested=gap)
    return replace(found, source=gap.source or found.source)


def _updated(
    prior: Estimate, found: Summary, source: str, basis: str, error: float = 0
) -> Estimate:
    """A normal prior on the mean, updated as in Matsuo & Asaoka (eq. 16).

    Where the tests contradict the prior, its variance widens to explain them: a stiff clay is not
    dragged down to a soft one, nor the reverse. Where a few values are `MIXED`, their median
    stands for them if it is lower, so that one stiff sample cannot lift a soft soil.
    """
    if found.count >= ENOUGH:
        cov, mean_cov = found.cov or 0.0, math.hypot(found.mean_cov or 0.0, error)
        return Estimate(found.trend, cov, mean_cov, source, source, basis, found)
    shape = prior.trend if prior.trend.gradient else None
    if shape is None and found.trend.gradient:
        shape = found.trend
    profile = np.ones(found.count) if shape is None else shape.at(found.kept)
    values = found.values / profile * profile.mean()
    seen, expected = float(values.mean()), float(prior.trend.at(found.kept).mean())
    squares = np.sum((values / seen - 1) ** 2) if seen else 0.0
    cov = math.sqrt((PRIOR_TESTS * prior.cov**2 + squares) / (PRIOR_TESTS + found.count - 1))
    is_several = found.count > PRIOR_TESTS
    if not is_several and squares > MIXED**2 * (found.count - 1):
        seen = min(seen, float(np.median(values)) or seen)
    noise = seen**2 * (cov**2 / found.effective_count + error**2)
    least = 0 if prior.evidence else LEAST_PRIOR_SD.get(found.name, 0)
    prior_sd = max(prior.mean_cov * expected, least) or LEAST_PRIOR_SD["cohesion"]
    variance = max(prior_sd**2, (seen - expected) ** 2 - noise)
    weight = variance / (variance + noise)
    mean = expected + weight * (seen - expected)
    return Estimate(
        Trend(mean) if shape is None else shape.scaled(mean / profile.mean()),
        cov,
        math.sqrt(weight * noise) / mean if mean else 0.0,
        source if weight >= 0.5 or (prior.source == "assumed" and is_several) else prior.source,
        source if is_several else prior.cov_source,
        tr("{0} (weight {1:.0%}), combined with {2}", basis, weight, prior.basis),
        prior.evidence if prior.evidence and prior.evidence.count > found.count else found,
    )
