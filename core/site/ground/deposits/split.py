"""Whether one logged soil is two deposits, by the marginal likelihood of each explanation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from ....section import Array
from ..weights import fade
from .boundaries import Boundary, find_boundaries
from .evidence import Evidence
from .likelihood import Likelihood
from .posterior import Posterior, find_mode, normals, sample_around
from .priors import OF_ONE, OF_TWO, PRIORS, Site

BEFOREHAND, WITH_TWO_GEOLOGIES = 0.2, 0.5
"""The probability of two deposits before the readings, and if STRATA gives the soil two geology
codes. Morido's choice.
"""
SPLIT, DOUBT = 0.3, (0.1, 0.9)
"""A soil is split from this probability of two deposits, and warned of within this range. The
parts start from one strength, so that no result jumps. Morido's choice.
"""
NEGLIGIBLE = 0.02
"""Two deposits with a lower probability than this are ignored. Morido's choice."""
LEAST_CONTRAST = 1.8
"""Readings that differ by less than this factor cannot show two deposits. Tuned."""
MOST_HOLES = 24
"""The deposits are fitted to this many holes, from the softest to the stiffest. Tuned."""


@dataclass(frozen=True, eq=False)
class Split:
    """The `probability` that a soil is two deposits, with the evidence of the `holes` that met it.

    `one` and `two` are the posteriors of each explanation, given the holes that were `fitted`.
    """

    probability: float
    holes: Sequence[Evidence]
    fitted: Likelihood
    one: Posterior
    two: Posterior

    @cached_property
    def boundaries(self) -> list[Boundary]:
        """The top of the stiffer deposit in each of the `holes`, if there are two."""
        return find_boundaries(self.holes, self.two)

    @property
    def is_made(self) -> bool:
        """Whether to split the soil. A stiffer part with no measured strength would be no use."""
        return self.probability >= SPLIT and any(
            (hole.measured[:, 0] >= boundary.depth).any()
            for hole, boundary in zip(self.holes, self.boundaries)
        )

    @property
    def share(self) -> float:
        """How far the parts go from the strength of one deposit to their own, from 0 to 1."""
        return float(fade(np.array(self.probability), DOUBT[1], SPLIT))

    @cached_property
    def differences(self) -> tuple[float, float]:
        """By how much ln c_u of one deposit exceeds that of the softer and that of the stiffer."""
        at, two = self.fitted.strengths, Site(self.two.samples)
        whole = Site(self.one.samples).softer(at) @ self.one.weights
        softer, stiffer = (each(at) @ self.two.weights for each in (two.softer, two.stiffer))
        in_softer = self.fitted.in_softer(two) @ self.two.weights
        in_stiffer = (1 - in_softer) * at.is_real + 1e-12
        return (
            float(np.average(whole - softer, weights=in_softer * at.is_real + 1e-12)),
            float(np.average(whole - stiffer, weights=in_stiffer)),
        )


def weigh_split(holes: Sequence[Evidence]) -> Split | None:
    """Weigh one deposit against two. `None` if nothing speaks for two."""
    read = [hole for hole in holes if len(hole.strengths)]
    if not any(len(hole.measured) for hole in read):
        return None
    strengths = np.concatenate([hole.strengths[:, 1] for hole in read])
    if strengths.max() < LEAST_CONTRAST * strengths.min():
        return None
    fitted = Likelihood(_spread_of(read))

    def of_one(points: Array) -> Array:
        return fitted.of_one(Site(points))

    def of_two(points: Array) -> Array:
        return fitted.of_two(Site(points))

    geologies = {each.geology for hole in holes for each in hole.described} - {""}
    odds = logit(WITH_TWO_GEOLOGIES if len(geologies) > 1 else BEFOREHAND)
    whole, lower = find_mode(of_one, np.zeros((OF_ONE, 1)))
    parted, upper = find_mode(of_two, _starts(whole, strengths))
    if expit(odds + upper - lower) < NEGLIGIBLE:
        return None
    one, two = sample_around(of_one, whole), sample_around(of_two, parted)
    probability = float(expit(odds + two.log_evidence - one.log_evidence))
    return Split(probability, holes, fitted, one, two) if probability >= NEGLIGIBLE else None


def _spread_of(holes: Sequence[Evidence]) -> Sequence[Evidence]:
    if len(holes) <= MOST_HOLES:
        return holes
    richest = sorted(holes, key=lambda hole: -len(hole.measured))
    ranked = sorted(
        richest[: max(MOST_HOLES, sum(len(hole.measured) > 0 for hole in holes))],
        key=lambda hole: np.quantile(hole.strengths[:, 1], 0.25),
    )
    return [ranked[at] for at in np.linspace(0, len(ranked) - 1, MOST_HOLES).round().astype(int)]


def _starts(whole: Array, strengths: Array) -> Array:
    """Sites around the best single deposit, whose softer part is like the softer readings."""
    starts = normals(OF_TWO)[:, :64].copy()
    starts[:OF_ONE] = whole[:, None]
    median, spread = PRIORS["top"]
    tops = np.quantile(strengths, np.linspace(0, 0.5, 48)) / 1.2
    starts[0, :48], starts[1:3, :48] = np.log(tops / median) / spread, 0
    return starts
