"""The failure probability of a slip, or of the whole slope that it was found in."""

from __future__ import annotations

from dataclasses import replace

from ..errors import InputError, NoResultError
from ..i18n import tr
from ..probability.analysis import first_order_result, reliability_of
from ..probability.design_point import MAX_BETA, LinearisedLimitState
from ..probability.result import Reliability
from ..ranges import check_choice
from ..section import PROBABILITIES, Section
from ..section.drawdown import drains_slowly
from ..stability import Slip
from .any_surface import DEEP, any_surface
from .margin import MODEL
from .one_surface import margins_of, require_scatter, second_moment

LEAST_EFFORT = 0.1
"""A smaller effort counts as this, since too few surfaces would give too low a P_F. Tuned."""
DEFAULT_SEED = 1
"""The seed where none is given, so that a run can always be repeated."""


def has_scatter(section: Section) -> bool:
    """Whether a soil, load or water level is random. Model error alone gives far too low a P_F."""
    return any(name != MODEL for name in section.variables)


def seed_for(section: Section, seed: int | None) -> int:
    """The seed given, or else the section's, or else the default."""
    seed = next(each for each in (seed, section.analysis.seed, DEFAULT_SEED) if each is not None)
    if seed < 0:
        raise InputError(tr("seed: must be 0 or more, not {0}", seed))
    return seed


def failure_probability(
    slip: Slip,
    method: str = "system",
    *,
    seed: int | None = None,
    survived: Slip | None = None,
    effort: float = 1.0,
) -> Reliability:
    """The probability that F is below 1, for a `slip` from `safety_factor`.

    The `method` `system` covers every surface that the slip's search allowed. `fosm`, `form` and
    `monte_carlo` cover the slip's own surface alone, and so give too low a P_F where strength
    varies in space or another surface is nearly as critical. P_F holds for the loads given, and is
    not annual.

    `seed` makes the sampling repeatable, and defaults to the section's, or 1. `survived` is the
    same slope under a load that it is known to have withstood (Nagao, Matsuo and Kuroda 1972,
    section 2.3). An `effort` of 4 takes about four times as long, for half the error. Raises
    `NoResultError` where nothing has scatter.

    >>> from morido.core.section import section_from_dict
    >>> from morido.core.stability import safety_factor
    >>> clay = {"unit_weight": 18, "cohesion": {"mean": 25, "sd": 5}, "friction_angle": 0}
    >>> layers = [{"soil": "clay", "top": [[-40, 5], [-10, 5], [0, 0], [30, 0]]}]
    >>> ground = {"soils": {"clay": clay}, "layers": layers, "base": [[-40, -10], [30, -10]]}
    >>> section = section_from_dict({"format": "morido-section/1", **ground})
    >>> slip = safety_factor(section)
    >>> found = failure_probability(slip, "form")
    >>> print(f"F = {slip.fs:.2f}, beta = {found.beta:.1f}")
    F = 1.57, beta = 1.8
    """
    check_choice("probability", method, PROBABILITIES)
    section = slip.oriented.section
    seed, effort = seed_for(section, seed), max(effort, LEAST_EFFORT)
    if survived is not None and method != "system":
        raise InputError(tr("a survived load needs the probability method 'system'"))
    if not has_scatter(section):
        reason = tr("no P_F, since no soil, load or water level has any scatter")
        raise NoResultError("no_scatter", reason)
    if method == "system":
        result = any_surface(slip, seed, survived, effort)
    else:
        result = _one_surface(slip, method, seed, effort)
    is_borrowed = slip.oriented.before is not None and bool(drains_slowly(section))
    return replace(result, warnings=result.warnings + (_borrowed_scatter_text(),) * is_borrowed)


def _one_surface(slip: Slip, method: str, seed: int, effort: float) -> Reliability:
    margins = margins_of(slip, all_normal=method == "fosm")
    if method == "fosm":
        result = first_order_result(method, [margins], [second_moment(margins, slip.fs)])
    else:
        require_scatter(LinearisedLimitState.of(margins))
        result = reliability_of(margins, method, seed, effort)
    if slip.deep is not None:
        deep = (
            failure_probability(slip.deeper, method, seed=seed, effort=effort)
            if slip.deeper
            else result
        )
        result = replace(result, parts={DEEP: deep})
    note = tr("another surface may be likelier to fail; the method 'system' tries them all")
    return replace(result, warnings=result.warnings + (note,) * (result.beta >= MAX_BETA))


def _borrowed_scatter_text() -> str:
    return tr(
        "the undrained envelope is given the scatter of c′ and φ′, so P_F is too low if it varies "
        "more"
    )
