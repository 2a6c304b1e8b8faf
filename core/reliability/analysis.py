"""The failure probability of a slip, or of the whole slope that it was found in."""

from __future__ import annotations

from dataclasses import replace
from itertools import compress

import numpy as np
from scipy.special import ndtri

from ..errors import InputError, NoResultError
from ..i18n import tr
from ..probability.analysis import first_order_result, reliability_of, sampled_result
from ..probability.design_point import MAX_BETA, DesignPoints, LinearisedLimitState
from ..probability.result import Reliability
from ..probability.sampling import Estimate, Mixture, estimate
from ..probability.space import Samples, StandardNormalSpace
from ..ranges import check_choice
from ..section import PROBABILITIES, Array, Section
from ..section.drawdown import drains_slowly
from ..stability import Slip
from .actions import actions_among
from .batch import Batch
from .candidates import candidates, recut
from .margin import MODEL, Margins
from .one_surface import margins_of, no_scatter_on_surface, require_scatter, second_moment
from .system import System
from .variables import space_around

DEEP, SURVIVED = "deep", "survived"
"""The keys among the `parts` of a result: of the deep slips, and of P_F under a load survived."""
DEFAULT_SEED = 1
"""The seed where none is given, so that a run can always be repeated."""
SYSTEM_ERROR, SYSTEM_SAMPLES = 0.06, 4200
"""The method `system` stops at this error in P_F, or this many samples. Morido's choice."""
SURVIVAL_UNLIKELY = "survival_unlikely"
MOST_SURVIVED_PF = 0.95
"""If P_F under a survived load is above this, the soils contradict the survival. Morido's
choice."""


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
    seed = seed_for(section, seed)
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


def any_surface(
    slip: Slip, seed: int, survived: Slip | None, effort: float, kind: type[Margins] = Margins
) -> Reliability:
    """The method `system`, with the surfaces judged by margins of the given `kind`."""
    generator = np.random.default_rng(seed)
    batches = candidates(slip, generator, effort, kind)
    proven = [] if survived is None else candidates(survived, np.random.default_rng(seed), effort)
    methods = {batch.method for batch in proven}
    is_shared = survived is not None and survived.section.ground == slip.section.ground
    if survived is not None and is_shared:
        # Both days need the same surfaces, or the one with more would seem the weaker.
        batches, proven = (
            batches + [recut(batch, slip) for batch in proven],
            [recut(batch, survived) for batch in batches] + proven,
        )
    space = space_around(slip.oriented, [batch.slices for batch in batches + proven])
    if not space.size:
        raise no_scatter_on_surface()
    systems = _systems(space, slip, batches)
    require_scatter(*(system.tangent for system in systems))
    # Only the ground is the same as it was then; the loads of that day are taken as known.
    actions = frozenset(actions_among(space.variables))
    earlier = [] if survived is None else _systems(space, survived, proven, actions)

    is_deep = np.concatenate([system.is_deep for system in systems])
    events = 1 + (is_deep.any() and not is_deep.all())
    # Each choice marks the systems that count now, and those that count on the day survived.
    choices = [(np.ones(len(batches), bool), np.ones(len(proven), bool))]
    # A method that only today's load calls for must not rule out more than the usual ones do.
    is_usual = np.array([batch.method in methods for batch in batches])
    usual = list(compress(systems, is_usual))
    serves_all = usual and (events == 1 or any(system.is_deep.any() for system in usual))
    if is_shared and serves_all and not all(is_usual):
        choices.append((is_usual, is_usual))

    def fails(u: Array) -> Array:
        samples, count = space.values(u), u.shape[1]
        if not earlier:
            return _any_fails(systems, samples, np.ones((events, count), dtype=bool))
        now = np.array([each.fails(samples, np.ones((events, count), bool)) for each in systems])
        then = np.array([each.fails(samples, np.ones((1, count), bool)) for each in earlier])
        return np.vstack(
            [now[used].any(axis=0) & ~then[seen].any(axis=0) for used, seen in choices]
        )

    modes = [system.modes for system in systems]
    deep_modes = [system.is_deep[system.modes.rows] for system in systems]
    marks = [
        np.concatenate([(own | (event == 0)) & counts for own, counts in zip(deep_modes, used)])
        for used, _ in choices
        for event in range(events)
    ]
    mixture = Mixture.around(modes, *marks[1:])
    found = estimate(fails, mixture, generator, SYSTEM_ERROR, SYSTEM_SAMPLES, effort)
    estimates = [max(found[at::events], key=lambda each: each.pf) for at in range(events)]
    proof = None if survived is None else any_surface(survived, seed, None, effort)

    def result_of(modes: list[DesignPoints], found: Estimate) -> Reliability:
        some = [(system.margins, own) for system, own in zip(systems, modes) if own.rows.size]
        first = first_order_result("system", *zip(*some))
        return _given_survival(first, found, proof) if proof else sampled_result(first, found, seed)

    deep = result = result_of(modes, estimates[0])
    if events > 1:
        deep = result_of(list(map(DesignPoints.pick, modes, deep_modes)), estimates[1])
    deep = replace(deep, beta=max(deep.beta, result.beta))
    named = {DEEP: deep if is_deep.any() else None, SURVIVED: proof}
    return replace(result, parts={name: part for name, part in named.items() if part})


def _any_fails(systems: list[System], samples: Samples, is_open: Array) -> Array:
    """As `System.fails`, for the systems together.

    The likeliest system goes first, and the rest are spared the samples that it has settled.
    """
    for system in sorted(systems, key=lambda system: system.modes.beta.min()):
        is_open = is_open & ~system.fails(samples, is_open)
    return ~is_open


def _systems(
    space: StandardNormalSpace, slip: Slip, batches: list[Batch], held: frozenset[str] = frozenset()
) -> list[System]:
    return [System(batch, batch.margins(space, slip.oriented, held)) for batch in batches]


def _given_survival(first_order: Reliability, found: Estimate, earlier: Reliability) -> Reliability:
    """P(fails now and survived then) / P(survived then)"""
    if earlier.pf > MOST_SURVIVED_PF:
        reason = tr(
            "with these soils the slope would almost surely have failed under the load that it "
            "survived; check the soils, or back-analyse them"
        )
        raise NoResultError(SURVIVAL_UNLIKELY, reason)
    beta = float(-ndtri(min(found.pf / (1 - earlier.pf), 1 - 1 / found.samples)))
    note = tr("no sample that survived the earlier load fails now, so P_F is only an upper bound")
    result = replace(first_order, error=found.error, samples=found.samples, seed=earlier.seed)
    return replace(result, beta=beta, warnings=result.warnings + (note,) * (not found.failures))


def _borrowed_scatter_text() -> str:
    return tr(
        "the undrained envelope is given the scatter of c′ and φ′, so P_F is too low if it varies "
        "more"
    )
