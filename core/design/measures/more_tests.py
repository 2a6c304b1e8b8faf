"""The effect of more strength tests on a section, and to first order on a side's β."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...probability.result import MEAN
from ...section import STRENGTH_KEYS, Random, Section
from .rating import Rating

TEST_COUNTS = (5, 10, 20, 30, 45, 60, 90)
"""The numbers of further tests that the optimiser compares. Morido's choice."""


def variance_left(variable: Random, tests: int) -> float:
    """The share of a mean's variance that is left after more tests (Matsuo and Asaoka, eq. 16)."""
    spread = variable.sd**2 + tests * variable.mean_sd**2
    return variable.sd**2 / spread if tests and spread else 1.0


def with_more_tests(section: Section, name: str, tests: int) -> Section:
    """The section after tests that confirm a soil's mean (Nagao, Matsuo and Kuroda 1972, eq. 7)."""
    soil = section.soils.get(name)
    if soil is None:
        return section
    updated: dict = {
        key: replace(value, mean_sd=value.mean_sd * variance_left(value, tests) ** 0.5)
        for key, value in soil.quantities.items()
        if key in STRENGTH_KEYS and isinstance(value, Random)
    }
    return replace(section, soils={**section.soils, name: replace(soil, **updated)})


def soil_to_test(section: Section, ratings: Iterable[Rating]) -> str:
    """The soil whose uncertain mean strength carries most of the risk; empty if there is none."""
    weights: Counter[str] = Counter()
    for rating in ratings:
        for soil, _, share in _uncertain_means(section, rating):
            weights[soil] += share * rating.pf  # type: ignore[assignment]
    return weights.most_common(1)[0][0] if weights else ""


def beta_factor(section: Section, rating: Rating, soil: str, tests: int) -> float:
    """The factor by which tests raise β, since they remove part of the margin's variance.

    At least 5% of the variance is left, because the estimate is only of first order.
    """
    removed = sum(
        share * (1 - variance_left(variable, tests))
        for name, variable, share in _uncertain_means(section, rating)
        if name == soil
    )
    return max(1 - removed, 0.05) ** -0.5


def _uncertain_means(section: Section, rating: Rating) -> Iterator[tuple[str, Random, float]]:
    for influence in rating.influences:
        name = influence.name.removesuffix(MEAN)
        soil, _, key = name.rpartition(".")
        if name != influence.name and key in STRENGTH_KEYS and name in section.variables:
            yield soil, section.variables[name], influence.alpha**2
