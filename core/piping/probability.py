"""The probability of uplift, heave and piping: at a river level, in a year and along a length."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..errors import NoResultError
from ..i18n import tr
from ..probability.analysis import reliability_of
from ..probability.critical_level import LEAST_PF, CriticalLevel, sampled
from ..probability.hazard import Hazard
from ..probability.limit_state import Formula
from ..probability.space import BasicVariable, StandardNormalSpace
from ..ranges import check_choice, not_negative, refuse
from ..reliability.analysis import DEFAULT_SEED
from ..reliability.any_surface import MOST_SURVIVED_PF, SURVIVAL_UNLIKELY
from ..section import Array, Random, mean_of
from . import formulas
from .check import Piping

INDEPENDENT_LENGTH, PRONE_SHARE = 300.0, 0.4
"""The length effect's b (m), and its a: the share of a bank that is prone to piping, where its
strata are not known (WBI 2017)."""
EFFORT = 16
"""One check by itself takes this many times the samples of a station. Tuned."""


def critical_levels(
    exits: Sequence[Piping],
    mode: str = "all",
    seed: int = DEFAULT_SEED,
    effort: int = 1,
    survived: tuple[Sequence[Piping], float] | None = None,
) -> CriticalLevel:
    """The river level at which any of the exits of one section fails. Their values err together.

    `survived` is the exits as they were in a flood that they withstood, and its level (m).
    """
    earlier, flood = survived or ((), -np.inf)
    names = sorted({name for each in (*exits, *earlier) for name in each.variables})

    def level_of(u: Array, checks: Sequence[Piping] = exits) -> Array:
        found = (_critical_level(each, mode, dict(zip(names, u))) for each in checks)
        return reduce(np.minimum, found, np.full(u.shape[1], np.inf))

    u, levels, weights = sampled(level_of, len(names), seed, effort)
    before = level_of(u, earlier)
    weights = weights * (before >= flood)
    if weights.sum() < 1 - MOST_SURVIVED_PF:
        message = tr(
            "the soils say that piping should have breached the bank at {0:.2f} m, which it "
            "survived; check the aquifer's permeability and d70, and FORESHORE"
        )
        raise NoResultError(SURVIVAL_UNLIKELY, message.format(flood))
    order = np.argsort(levels)
    ruled_out = flood if (levels[before >= flood] >= flood).all() else -np.inf
    return CriticalLevel(levels[order], weights[order] / weights.sum(), ruled_out)


def _critical_level(check: Piping, mode: str, u: dict[str, Array]) -> Array:
    """An uncertain river level is an error about whichever level is asked for."""
    values = check.at(u)
    error = values.get("river_level", 0.0) - check.means.get("river_level", 0.0)
    return formulas.critical_level(values, mode) - error


def piping_probability(
    check: Piping,
    mode: str = "all",
    river_level: float | None = None,
    *,
    method: str = "monte_carlo",
    length: float = 0.0,
    seed: int = DEFAULT_SEED,
) -> tuple[float, float]:
    """P_F and β of a `mode` with the river at a level (m), by `monte_carlo` or `form`.

    With a `length` (m) of bank, P_F is 1 + 0.4·length/300 times that of a section. FORM takes one
    mode at a time, so `all` is sampled.
    """
    check.require(mode)
    level = mean_of(check.level(river_level))
    check = check if river_level is None else replace(check, river_level=level)
    is_smooth = mode == "piping" or (mode != "all" and check.means["cover_thickness"] > 0)
    if check_choice("method", method, ("monte_carlo", "form")) == "form" and is_smooth:
        pf = _by_form(check, mode, level, seed)
    else:
        pf = float(critical_levels([check], mode, seed, EFFORT).pf(level))
    pf = _over(length, pf)
    return pf, beta_of(pf)


def annual_piping_probability(
    check: Piping, mode: str = "all", *, length: float = 0.0, seed: int = DEFAULT_SEED
) -> float:
    """P_F of a `mode` in a year, whose highest level follows the check's `annual_levels`.

    `length` is as in `piping_probability`.
    """
    check.require(mode)
    if not check.annual_levels:
        refuse("piping.annual_levels", tr("is required for an annual probability"))
    periods, levels = zip(*check.annual_levels)
    found = critical_levels([replace(check, river_level=None)], mode, seed, EFFORT)
    return _over(length, found.annual(Hazard(levels, periods)))


def pf_along(pf: Any, lengths: Any) -> Array:
    """P_F anywhere along pieces of these `lengths` (m), with the `pf` on its first axis.

    For a small and even P_F it is (1 + length/300 m)·P_F. The strata of each piece are known, so
    all of it counts as prone.
    """
    stands = np.log1p(-np.minimum(np.asarray(pf, dtype=float), 1 - LEAST_PF))
    return -np.expm1(stands.min(axis=0) + np.asarray(lengths) @ stands / INDEPENDENT_LENGTH)


def beta_of(pf: float) -> float:
    """The reliability index, as far as sampling can tell it."""
    return float(-ndtri(np.clip(pf, 1e-300, 1 - LEAST_PF)))


def _over(length: float, pf: float) -> float:
    return float(pf_along([pf], [PRONE_SHARE * not_negative(length, "length")])) if length else pf


def _by_form(check: Piping, mode: str, level: float, seed: int) -> float:
    if not check.variables:
        return float(check.margin(mode) < 0)
    space = StandardNormalSpace.of(dict.fromkeys(check.variables, BasicVariable(Random(0.0, 1.0))))
    margins = Formula(
        space, lambda u: _critical_level(check, mode, u) - level + 0 * sum(u.values())
    )
    return float(ndtr(-reliability_of(margins, "form", seed).beta))
