"""How tests before construction update a mean strength, and how many are worth making."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...i18n import tr
from ...section import Random
from .decision import LISTED_RESULTS, Choice, Decision


@dataclass(frozen=True)
class Survey:
    """The total risk with each number of tests, and the `best` number.

    `choices` holds the best course for each of nine equally likely means of that many tests.
    """

    risks: dict[int, float]
    best: int
    choices: dict[float, Choice]


def explained_by(tests: int, strength: Random) -> float:
    """The share of the variance of the mean that tests remove (Matsuo and Asaoka, eq. 16)."""
    known = tests * strength.mean_scatter**2
    return min(known / (strength.scatter**2 + known), 1 - 1e-9) if known else 0.0


def updated(strength: Random, tests: int, sample_mean: float) -> Random:
    """Update a strength with the mean of further tests (Matsuo and Asaoka, eq. 16).

    `sample_mean` is in the unit of `strength`. Returns the posterior, with a new `mean` and a
    smaller `mean_sd`. A lognormal strength is updated through its logarithm. The tests are taken as
    independent, so tests that lie close together count for too much.

    >>> after = updated(Random(20.0, 4.0, "normal", 2.0), tests=4, sample_mean=24.0)
    >>> round(after.mean, 2), round(after.mean_sd, 2)
    (22.0, 1.41)
    """
    if tests < 0 or sample_mean <= 0:
        words = tr("a survey needs tests with a mean above 0, not {0} of {1:g}")
        raise InputError(words.format(tests, sample_mean))
    share = explained_by(tests, strength)
    seen = math.log(sample_mean) - strength.scatter**2 / 2 if strength.is_lognormal else sample_mean
    centre = strength.centre + share * (seen - strength.centre)
    error_sd = strength.mean_scatter * math.sqrt(1 - share)
    if not strength.is_lognormal:
        return replace(strength, mean=centre, mean_sd=error_sd)
    mean = math.exp(centre + (strength.scatter**2 + error_sd**2) / 2)
    sd, mean_sd = mean * strength.sd / strength.mean, mean * math.sqrt(math.expm1(error_sd**2))
    return replace(strength, mean=mean, sd=sd, mean_sd=mean_sd)


def plan_survey(decision: Decision, strength: Random, sizes: Sequence[int]) -> Survey:
    """Compare the total risk with each number of tests in `sizes` (eqs. 12 and 15)."""
    shares = {size: explained_by(size, strength) for size in sizes}
    decision = decision.contenders(max(shares.values()))
    risks = dict(zip(shares, decision.risks(list(shares), list(shares.values()))))
    best = min(risks, key=risks.__getitem__)
    share = shares[best]
    choices = {
        _sample_mean(strength, result / share**0.5): decision.best(result * share**0.5, share)
        for result in (LISTED_RESULTS if share else ())
    }
    return Survey(risks, best, choices)


def _sample_mean(strength: Random, deviations: float) -> float:
    seen = float(strength.centre + deviations * strength.mean_scatter)
    return math.exp(seen + strength.scatter**2 / 2) if strength.is_lognormal else seen
