"""TESTS: measured strengths, on which the soils near them are conditioned."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...i18n import tr
from ...section import Array, Fluctuation, Random, Soil
from ...tables import Column, Problems, Row, name_key
from ...tables.bounds import bounds_in
from .columns import OTHER_RESULTS, TESTS
from .holes import Hole, Stratum
from .places import PointIndex
from .plane import Plane
from .soils import fluctuation_of, scatters, varies_in_proportion
from .weights import nearest

REACH = 2.5
"""Beyond this many θ_h, a test's correlation with the section, exp(−2d/θ), is under 1%."""


MOST_TESTS, MOST_IN_A_HOLE = 60, 20
"""The most tests that a section keeps, and to which a hole's are averaged. Morido's choice."""

LEAST_SHARE = 0.05
"""A lognormal strength is never 0, so no test counts below this share of the mean. Tuned."""


SOFT_SHARE = 1 / 3
"""A strength below this share of its soil's mean is outside the usual scatter. Morido's choice."""


LEAST_BLOWS = 2.0
"""A lower SPT N counts as this, as the rods sink under their own weight. Morido's choice."""


UNDRAINED_FRICTION = 5.0
"""An envelope no steeper than this (°) is undrained, with the intercept c_u. Morido's choice."""


WRONG_UNIT, LEAST_TO_JUDGE = 6.0, 3
"""Tests this many times off their soil's strength, if 3 or more, suggest a wrong unit. Tuned."""

TYPICAL_TESTS = 200
"""The mean correlation between tests is estimated from about this many. Morido's choice."""


Placed = tuple[Row, Hole, Stratum]


@dataclass(frozen=True, eq=False)
class Strengths:
    """The tests of one soil. `points[key]` is (tests, 4), sorted: x, y, level and value.

    `counts[key]` is the number of independent tests that they are worth.
    """

    points: Mapping[str, Array]
    counts: Mapping[str, float]
    notes: tuple[str, ...]
    cv: float | None = None

    def condition(self, soil: Soil, plane: Plane) -> Soil:
        """The soil with the tests that lie near enough to a section to matter."""
        soil = replace(soil, cv=soil.cv or self.cv)
        for key, tested in self._tested.items():
            variable, theta = getattr(soil, key), soil.scale_of_fluctuation
            if not isinstance(variable, Random) or theta is None:
                continue
            tests = tested.near(plane, theta)
            tests = tests[nearest(np.hypot(plane.beyond(tests[:, 0]), tests[:, 1]), MOST_TESTS)]
            if len(tests):
                given = replace(variable, tests=tuple(map(tuple, tests.tolist())))
                soil = replace(soil, **{key: given})  # type: ignore[arg-type]
        return soil

    @cached_property
    def _tested(self) -> dict[str, _Tested]:
        return {key: _Tested(points) for key, points in self.points.items()}


class _Tested:
    """The tests of one quantity, hole by hole. Each hole's are (tests, 2): level and value."""

    def __init__(self, points: Array) -> None:
        positions, starts = np.unique(points[:, :2], axis=0, return_index=True)
        self._places, self._holes = PointIndex(positions), np.split(points[:, 2:], starts[1:])
        self._condensed: dict[int, Array] = {}

    def near(self, plane: Plane, theta: Fluctuation) -> Array:
        """The (tests, 4) x, y, level and value of those within reach of a section."""
        holes, x, y = plane.around(self._places, REACH * theta.horizontal)
        parts = [self._holes[hole] for hole in holes]
        if sum(map(len, parts)) > MOST_TESTS:
            for hole in set(holes) - self._condensed.keys():
                self._condensed[hole] = _condensed(self._holes[hole], theta.vertical)
            parts = [self._condensed[hole] for hole in holes]
        counts = np.array([len(part) for part in parts], dtype=int)
        tests = np.concatenate([np.empty((0, 2)), *parts])
        return np.column_stack([x.repeat(counts), y.repeat(counts), tests])


def _condensed(tests: Array, theta: float) -> Array:
    """Average a hole's tests over short depths where they are many, as a cone's are."""
    if len(tests) <= MOST_IN_A_HOLE:
        return tests
    step = max(theta / 4, np.ptp(tests[:, 0]) / (MOST_IN_A_HOLE - 1))
    bins = np.floor((tests[:, 0].max() - tests[:, 0]) / step)
    return np.array([tests[bins == at].mean(axis=0) for at in np.unique(bins)])


def columns_of_tests(soils: Mapping[str, Row]) -> tuple[Column, ...]:
    """The columns of TESTS to read. Blow counts are among them only if some soil uses them."""
    is_used = any(soil.get("cohesion_per_blow") for soil in soils.values())
    return (*TESTS, *(each for each in OTHER_RESULTS if is_used and each.name == "spt_n"))


def sort_tests(
    rows: Sequence[Row], holes: Mapping[str, Hole], soils: Mapping[str, Row], problems: Problems
) -> tuple[dict[str, Strengths], list[str]]:
    """The tests of each soil, by what the log shows at their depth, and a note on the rest."""
    found: dict[str, list[Placed]] = defaultdict(list)
    probed: dict[str, list[Placed]] = defaultdict(list)
    unplaced = 0
    for row in rows:
        is_tested = any(key in row for key in ("cu", "qu", "cohesion", "friction_angle", "cv"))
        if not is_tested and "spt_n" not in row:
            continue
        hole = holes.get(name_key(row["hole"]))
        stratum = hole.stratum_at(hole.ground_level - row["depth"]) if hole else None
        if hole is None or stratum is None:
            unplaced += is_tested
        else:
            (found if is_tested else probed)[name_key(stratum.soil)].append((row, hole, stratum))
    strengths = {
        soil["soil"]: _strengths(soil, found[key], probed[key], problems)
        for key, soil in soils.items()
    }
    reason = tr("no log names the soil at that depth")
    return strengths, [f"{_unused(unplaced, reason)}."] if unplaced else []


def _strengths(
    soil: Row, found: Sequence[Placed], probed: Sequence[Placed], problems: Problems
) -> Strengths:
    points, places, ratios = defaultdict(list), defaultdict(list), []
    unused: Counter[str] = Counter()
    for row, hole, stratum in found:
        level = hole.ground_level - row["depth"]
        measured = list(_measured(row, soil))
        if not measured and "cv" not in row:
            unused[
                tr("the soil is drained")
                if soil.get("friction_angle")
                else tr("the soil is undrained")
            ] += 1
        for key, value in measured:
            gain = _gain(soil, stratum, level) if key == "cohesion" else 0.0
            if _is_beyond_limit(value, gain, soil, key):
                limit = f"{key}_test_limit"
                unused[tr("SOILS sets a {0} of {1:g}", limit, soil[limit])] += 1
                continue
            counted = "strength_ratio" if "strength_ratio" in soil else key
            places[counted].append((*hole.position, level))
            if "strength_ratio" in soil or (key == "cohesion" and soil.get("erosion_cohesion")):
                unused[tr("its strength follows from its stress history")] += 1
                continue
            if not soil["friction_angle"] and soil["cohesion"] + gain > 0:
                ratios.append(value / (soil["cohesion"] + gain))
            if scatters(soil, key):
                for part, share in _parts(value, gain, soil, key):
                    points[part].append((*hole.position, level, _feasible(share, soil, part)))
            else:
                unused[tr("its {0} has no scatter", key)] += 1
    _check_unit(soil, ratios, found, problems)
    counts = {key: _independent_count(sorted(at), soil) for key, at in places.items()}
    notes = [_unused(n, why) for why, n in sorted(unused.items())]
    notes += [
        tr("{0} tests of {1} ({2:g} independent)", len(places[key]), key, count)
        for key, count in sorted(counts.items())
        if count < len(places[key]) and scatters(soil, key)
        if "n_tests" not in soil and f"{key}_mean_cov" not in soil
    ]
    if bounds := sum(bool(bounds_in(row.values)) for row, _, _ in found):
        notes.append(tr('tests given only as a limit: {0} ("<x" counts as x/2, ">x" as x)', bounds))
    if soft := list(_soft_places(soil, probed)):
        names = ", ".join(sorted({hole.name for hole, *_ in soft}))
        notes.append(tr("it is softer near {0}, as correlated from low SPT values", names))
    for hole, level, value, gain in soft:
        for part, share in _parts(value, gain, soil, "cohesion"):
            points[part].append((*hole.position, level, _feasible(share, soil, part)))
    tested = {key: np.array(sorted(points[key])) for key in points}
    named = tuple(f"{soil['soil']}: {note}." for note in notes)
    return Strengths(tested, counts, named, _typical_cv(found))


def _soft_places(soil: Row, probed: Sequence[Placed]) -> Iterator[tuple[Hole, float, float, float]]:
    """The hole, level, c_u and gain of each SPT that is too low to be the correlation's error."""
    per_blow = soil.get("cohesion_per_blow")
    if per_blow and scatters(soil, "cohesion") and not soil.get("friction_angle"):
        for row, hole, stratum in probed:
            level = hole.ground_level - row["depth"]
            value, gain = per_blow * max(row["spt_n"], LEAST_BLOWS), _gain(soil, stratum, level)
            if row["spt_n"] >= 0 and value < SOFT_SHARE * (soil["cohesion"] + gain):
                yield hole, level, value, gain


def _independent_count(tested: list[tuple[float, float, float]], soil: Row) -> float:
    """How many independent tests would fix the mean as well as those at `tested`: n²/ΣΣρ."""
    places, theta = np.array(tested), fluctuation_of(soil)
    x, y, z = places.T
    lags = (
        np.hypot(x - at_x, y - at_y) / theta.horizontal + np.abs(z - at_z) / theta.vertical
        for at_x, at_y, at_z in places[:: 1 + len(places) // TYPICAL_TESTS]
    )
    return round(len(places) / float(np.mean([np.exp(-2 * lag).sum() for lag in lags])), 1)


def _typical_cv(found: Sequence[Placed]) -> float | None:
    """The median, since an oedometer gives far higher values below the yield stress."""
    rates = [row["cv"] for row, _, _ in found if "cv" in row]
    return float(np.median(rates)) if rates else None


def _measured(test: Row, soil: Row) -> Iterator[tuple[str, float]]:
    """What a test says of a soil: c_u if that is undrained, else cohesion and friction."""
    if soil.get("friction_angle"):
        if test.get("friction_angle", np.inf) > min(UNDRAINED_FRICTION, soil["friction_angle"] / 2):
            yield from ((key, test[key]) for key in ("cohesion", "friction_angle") if key in test)
    elif "cu" in test:
        yield "cohesion", test["cu"]
    elif "qu" in test:
        yield "cohesion", test["qu"] / 2
    elif "cohesion" in test and test.get("friction_angle", 0) <= UNDRAINED_FRICTION:
        yield "cohesion", test["cohesion"]


def _gain(soil: Row, stratum: Stratum, level: float) -> float:
    depth = max(soil.get("cohesion_datum", stratum.top) - level, 0.0)
    return soil.get("cohesion_gradient", 0.0) * depth


def _is_beyond_limit(value: float, gain: float, soil: Row, key: str) -> bool:
    limit = soil.get(f"{key}_test_limit")
    return limit is not None and value >= limit * (soil.get(key, 0.0) + gain)


def _parts(value: float, gain: float, soil: Row, key: str) -> Iterator[tuple[str, float]]:
    """A test as a value of its key, or of both parts of a strength that varies in proportion."""
    if key == "cohesion" and varies_in_proportion(soil) and gain >= 0:
        ratio = value / (soil[key] + gain)
        yield from ((part, ratio * soil[part]) for part in (key, "cohesion_gradient"))
    else:
        yield key, value - gain


def _feasible(value: float, soil: Row, key: str) -> float:
    return value if soil.get("distribution") == "normal" else max(value, LEAST_SHARE * soil[key])


def _check_unit(
    soil: Row, ratios: list[float], found: Sequence[Placed], problems: Problems
) -> None:
    ratio = float(np.median(ratios)) if len(ratios) >= LEAST_TO_JUDGE else 1.0
    if not 1 / WRONG_UNIT < ratio < WRONG_UNIT:
        first = found[0][0]
        oddity = tr("the tests in {0[soil]} are {1:.2g} times its c_u in {0.table}", soil, ratio)
        problems.doubt(tr("{0} and others", first.place), oddity, tr("give both in kPa"))


def _unused(count: int, reason: str) -> str:
    if count == 1:
        return tr("1 test is not used, as {0}", reason)
    return tr("{0} tests are not used, as {1}", count, reason)
