"""The failure probability of a slip, or of the whole slope that it was found in."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from ..errors import InputError, NoResultError
from ..probability.design_point import MAX_BETA, DesignPoints
from ..probability.result import Reliability, influences
from ..probability.sampling import Estimate, Mixture, estimate
from ..probability.space import StandardNormalSpace
from ..ranges import check_choice
from ..section import PROBABILITIES, Array, Section
from ..stability import Slip
from ..stability.slip import outline
from ..stability.surfaces import take
from .actions import actions_among
from .candidates import Batch, candidates, recut
from .margin import MODEL, Margins
from .one_surface import (
    design_values,
    first_order,
    margins_of,
    no_scatter_on_surface,
    require_scatter,
    second_moment,
)
from .system import System

DEFAULT_SEED = 1
SYSTEM_ERROR, SYSTEM_SAMPLES = 0.06, 4200
SURFACE_ERROR, SURFACE_SAMPLES = 0.01, 60_000
ROUGH = 0.3
_UNFAILING = (
    "no scatter given can fail this surface; the method system tries the others",
    "no scatter given can fail it, so P_F is only a bound",
)


def has_scatter(section: Section) -> bool:
    """Model error alone would give a P_F that ignores the soils, and so is far too low."""
    return any(name != MODEL for name in section.variables)


def failure_probability(
    slip: Slip,
    method: str = "system",
    *,
    seed: int | None = None,
    survived: Slip | None = None,
    effort: float = 1.0,
) -> Reliability:
    """P_F of the slip's own surface, or with `system` of any surface that its search allowed.

    `survived` is the same slope under a load that it is known to have withstood (Nagao, Matsuo and
    Kuroda 1972, section 2.3). An `effort` of 4 takes about four times as long, for half the error.
    Raises `NoResultError` where nothing has scatter.
    """
    check_choice("probability", method, PROBABILITIES)
    section = slip.oriented.section
    if seed is None:
        seed = DEFAULT_SEED if section.analysis.seed is None else section.analysis.seed
    if seed < 0:
        raise InputError(f"seed: must be 0 or more, not {seed}")
    if survived is not None and method != "system":
        raise InputError("a survived load needs the probability method system")
    if not has_scatter(section):
        raise NoResultError(
            "no_scatter", "no P_F, since no soil, load or water level has any scatter"
        )
    if method == "system":
        return any_surface(slip, seed, survived, effort)
    if method == "fosm":
        margins = margins_of(slip, all_normal=True)
        return _described(method, [margins], [second_moment(margins, slip.fs)])
    margins = margins_of(slip)
    point, converged = first_order(margins)
    result = _described(method, [margins], [point])
    if method == "form" and converged:
        return result
    if method == "form":
        result = replace(result, warnings=("FORM did not converge, so this P_F is sampled",))
    system = System(margins)
    found = estimate(
        lambda u: system.fails(margins.space.values(u), u.shape[1]),
        Mixture(point.beta, point.alpha),
        np.random.default_rng(seed),
        SURFACE_ERROR / effort**0.5,
        round(SURFACE_SAMPLES * effort),
    )
    return _sampled(result, found, seed)


def any_surface(
    slip: Slip, seed: int, survived: Slip | None, effort: float, kind: type[Margins] = Margins
) -> Reliability:
    """The method `system`, with the surfaces judged by margins of the given `kind`."""
    generator = np.random.default_rng(seed)
    batches = _batches(slip, generator, effort, kind)
    proven = []
    if survived is not None:
        # Were a surface judged now but not then, its weakness would seem to be news.
        proven = _batches(survived, np.random.default_rng(seed), effort)
        proven += [recut(batch, survived) for batch in batches]
    space = StandardNormalSpace.around(slip.oriented, [batch.slices for batch in batches + proven])
    if not space.size:
        raise no_scatter_on_surface()
    systems = _systems(space, slip, batches)
    require_scatter(*(system.tangent for system in systems))
    # Only the ground is the same as it was then; the loads of that day are taken as known.
    actions = frozenset(actions_among(space.variables))
    earlier = [] if survived is None else _systems(space, survived, proven, actions)

    def fails(u: Array) -> Array:
        samples, count = space.values(u), u.shape[1]
        now, before = (
            [system.fails(samples, count) for system in some] for some in (systems, earlier)
        )
        return np.any(now, axis=0) & ~np.any(before, axis=0)

    modes = [system.modes for system in systems]
    result = _described("system", [system.margins for system in systems], modes)
    found = estimate(
        fails,
        _mixture(modes),
        generator,
        SYSTEM_ERROR / effort**0.5,
        round(SYSTEM_SAMPLES * effort),
    )
    if survived is None:
        return _sampled(result, found, seed)
    return _given_survival(result, found, any_surface(survived, seed, None, effort))


def _batches(
    slip: Slip, generator: np.random.Generator, effort: float, kind: type[Margins] = Margins
) -> list[Batch]:
    if not slip.searches:
        return [Batch(slip.surfaces, slip.slices, slip.method, kind=kind)]
    return candidates(slip, generator, effort, kind)


def _systems(
    space: StandardNormalSpace, slip: Slip, batches: list[Batch], held: frozenset[str] = frozenset()
) -> list[System]:
    return [
        System(batch.margins(space, slip.oriented, held), batch.slice_bias) for batch in batches
    ]


def _mixture(modes: list[DesignPoints]) -> Mixture:
    return Mixture(np.concatenate([m.beta for m in modes]), np.hstack([m.alpha for m in modes]))


def _described(method: str, batches: list[Margins], modes: list[DesignPoints]) -> Reliability:
    """The first-order result: that of the likeliest surface, with influences from them all."""
    margins, points = min(zip(batches, modes), key=lambda pair: pair[1].beta.min())
    best, mixture = int(points.beta.argmin()), _mixture(modes)
    row, beta = int(points.rows[best]), float(points.beta[best])
    return Reliability(
        method=method,
        beta=beta,
        influences=influences(margins.space, mixture.alpha, mixture.relevance),
        design_point=design_values(margins, row, beta * points.alpha[:, best]),
        likeliest=outline(margins.oriented, take(margins.surfaces, [row])),
        warnings=(_UNFAILING[method == "system"],) * (beta >= MAX_BETA),
    )


def _sampled(first_order: Reliability, found: Estimate, seed: int) -> Reliability:
    """Where hardly a sample fails, or hardly one stands, the first-order β says more."""
    result = replace(first_order, error=found.error, samples=found.samples, seed=seed)
    if not found.failures:
        note = ("no sample failed, so this P_F is a first-order estimate",)
        return replace(result, warnings=result.warnings or note)
    if found.error > ROUGH:
        note = (f"the sampling error of P_F is {found.error:.0%}",)
        result = replace(result, warnings=result.warnings + note)
    if found.samples - found.failures < 5 and found.pf > 0.5:
        return replace(result, beta=min(result.beta, float(ndtri(5 / found.samples))))
    return replace(result, beta=float(-ndtri(min(found.pf, 1 - 1 / found.samples))))


def _given_survival(first_order: Reliability, found: Estimate, earlier: Reliability) -> Reliability:
    """P(fails now, stood then)/P(stood then)"""
    if earlier.pf > 0.95:
        raise NoResultError(
            "survival_unlikely",
            "by these soils it would almost surely have failed under the load that it survived; "
            "check the soils, or back-analyse them",
        )
    pf = min(found.pf / (1 - earlier.pf), 1 - 1 / found.samples)
    note = ("no sample fails that survived, so P_F is only an upper bound",) * (not found.failures)
    return replace(
        first_order,
        beta=float(-ndtri(pf)),
        error=found.error,
        samples=found.samples,
        seed=earlier.seed,
        warnings=first_order.warnings + note,
    )
