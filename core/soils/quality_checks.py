"""What an engineer should look at before trusting a soil's row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..section import Array
from ..site.ground.strengths import SOFT_SHARE
from .estimate import ENOUGH, MIXED, Estimate
from .indirect import LEAST_CU
from .regression import SIGNIFICANCE
from .soil import main_strength
from .specimens import MOST_LISTED, listed
from .typical import TYPICAL

APPARENT_COHESION, WIDE_RANGE = 2.0, 10.0


def doubts(kind: str, estimates: Mapping[str, Estimate], rates: Array) -> Iterator[str]:
    """`rates` are its tests' c_v."""
    strength = main_strength(estimates)
    if strength.untested:
        yield (
            f"it has few or no tests {strength.untested}, so its strength is taken as "
            f"{strength.trend.top:.3g} kPa at its top, and is doubted more; test it there"
        )
    elif strength.source == "assumed":
        yield f"its strength is assumed ({strength.basis}); test it, or edit its row of SOILS"
    if kind == "fill" and strength.source == "correlated":
        yield "its strength is from probes in the logs' made ground; a new fill needs its own"
    if rates.size and rates.max() > WIDE_RANGE * rates.min():
        span = f"{rates.min():.3g} to {rates.max():.3g} m²/year"
        yield f"its cv runs from {span}; check the median before you plan stages on it"
    if "cu" not in estimates and TYPICAL[kind].cu is not None:
        yield "it is taken as drained, which overrates a soft soil under a new fill"
    for name, each in estimates.items():
        if each.direct is not None and each.direct.is_outlier.any():
            rows, used = each.direct.tests["row"], each.direct.used
            if (~used).any():
                yield f"outliers of {name} are left out: {listed(rows[~used])}"
            if (low := each.direct.is_outlier & used).any():
                yield f"low outliers of {name} are kept, as a weak seam may be: {listed(rows[low])}"
    yield from _bounds(estimates)
    if "cu" in estimates:
        yield from _undrained_doubts(strength)
    elif not TYPICAL[kind].cohesion and estimates["cohesion"].trend.top > APPARENT_COHESION:
        yield (
            f"its tests give a cohesion of {estimates['cohesion'].trend.top:.0f} kPa, which a "
            f"{kind} seldom has near the surface; consider setting it to 0"
        )


def _bounds(estimates: Mapping[str, Estimate]) -> Iterator[str]:
    strengths = (each for name, each in estimates.items() if name != "unit_weight")
    used = [s.tests for each in strengths for s in (each.direct, each.indirect) if s]
    for sign, way, share in (("<", "below", "half of it"), (">", "above", "that limit")):
        if rows := sorted({row for tests in used for row in tests["row"][tests["bound"] == sign]}):
            yield f"results known only to lie {way} a limit count as {share}: {listed(rows)}"


def _undrained_doubts(strength: Estimate) -> Iterator[str]:
    if strength.is_understated:
        how = "restarts it in each layer" if strength.trend.datum is None else "uses one datum"
        yield (
            f"its strength rises with depth below ground, but SOILS {how}, which understates it at "
            "depth; give every hole a ground_level in BOREHOLES, or name its parts apart in STRATA"
        )
    if round(strength.trend.top, 3) < LEAST_CU and not strength.trend.gradient:
        yield "it has next to no strength, which screening refuses; check that TESTS is in kPa"
    if strength.cov > MIXED:
        yield (
            f"its strength scatters by {strength.cov:.0%}, so it may be several deposits, and F "
            "at its mean too high where it is soft; name them apart in STRATA"
        )
    line = strength.evidence.with_depth if strength.evidence else None
    if line is not None and line.p < SIGNIFICANCE and not strength.trend.gradient:
        way = "rises" if line.r > 0 else "falls"
        yield f"its strength {way} with depth, but SOILS holds its mean; consider dividing the soil"
    indirect = strength.indirect
    if indirect is not None and indirect is not strength.evidence and indirect.count >= ENOUGH:
        ratio = float(np.mean(indirect.values / strength.trend.at(indirect.kept)))
        if ratio < 2 / 3:
            yield f"SPT or cone values give {ratio:.0%} of its strength: was softer ground sampled?"
    if holes := _soft_holes(strength):
        more = f" and {len(holes) - MOST_LISTED} more" if holes[MOST_LISTED:] else ""
        yield (
            f"it has under a third of its strength in places in {', '.join(holes[:MOST_LISTED])}"
            f"{more}, so it may be several deposits; name the soft parts apart in STRATA"
        )


def _soft_holes(strength: Estimate) -> list[str]:
    holes: set[str] = set()
    for summary in filter(None, (strength.direct, strength.indirect)):
        tests = summary.tests
        holes.update(tests["hole"][tests["cu"] < SOFT_SHARE * strength.trend.at(tests)].tolist())
    return sorted(holes - {""})
