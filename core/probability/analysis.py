"""The failure probability of any limit state, by FORM or by importance sampling."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from ..i18n import tr
from ..section import Array
from .design_point import MAX_BETA, DesignPoints, form
from .limit_state import LimitState
from .result import MEAN, Influence, Reliability
from .sampling import Estimate, Mixture, estimate
from .space import StandardNormalSpace

TARGET_ERROR, MAX_SAMPLES = 0.01, 60_000
"""Sampling of one component stops at this error in P_F, or this count. Morido's choice."""
NOTABLE_ERROR = 0.3
"""A sampling error above this share of P_F gets a warning. Morido's choice."""
LEAST_SURVIVORS = 5
"""Fewer surviving samples than this cannot tell how near to 1 P_F is. Morido's choice."""


def reliability_of(margins: LimitState, method: str, seed: int, effort: float = 1.0) -> Reliability:
    """P_F of a limit state with one component, by `form` or by `monte_carlo`.

    Both start from one design point, and so may miss a second, distinct way to fail. Where FORM
    does not converge, P_F is sampled. An `effort` of 4 halves the sampling error.

    >>> from morido.core.probability.limit_state import Formula
    >>> from morido.core.probability.space import BasicVariable
    >>> from morido.core.section import Random
    >>> resistance, load = BasicVariable(Random(30, 4)), BasicVariable(Random(20, 3))
    >>> space = StandardNormalSpace.of({"r": resistance, "s": load})
    >>> round(reliability_of(Formula(space, lambda x: x["r"] - x["s"]), "form", seed=1).beta, 3)
    2.0
    """
    point, converged = form(margins)
    result = first_order_result(method, [margins], [point])
    if method == "form" and converged:
        return result
    if method == "form":
        result = replace(result, warnings=(tr("FORM did not converge, so this P_F is sampled"),))
    sampling = np.random.default_rng(seed), TARGET_ERROR, MAX_SAMPLES, effort
    (found,) = estimate(margins.fails, Mixture.around([point]), *sampling)
    return sampled_result(result, found, seed)


def first_order_result(
    method: str, batches: Sequence[LimitState], modes: Sequence[DesignPoints]
) -> Reliability:
    """The β of the likeliest design point in any batch, with influences from all the points."""
    margins, points = min(zip(batches, modes), key=lambda pair: pair[1].beta.min())
    best, mixture = int(points.beta.argmin()), Mixture.around(modes)
    row, beta = int(points.rows[best]), float(points.beta[best])
    note = tr("the scatter given is too small to cause failure, so P_F is only an upper bound")
    return Reliability(
        method=method,
        beta=beta,
        influences=_influences(margins.space, mixture.alpha, mixture.relevance),
        design_point=margins.design_values(row, beta * points.alpha[:, best]),
        likeliest=margins.outline(row),
        warnings=(note,) * (beta >= MAX_BETA),
    )


def sampled_result(first_order: Reliability, found: Estimate, seed: int) -> Reliability:
    """The result with the sampled P_F, unless too few samples failed, or too few survived."""
    result = replace(first_order, error=found.error, samples=found.samples, seed=seed)
    if not found.failures:
        note = (tr("no sample failed, so this P_F is a first-order estimate"),)
        return replace(result, warnings=result.warnings or note)
    if found.error > NOTABLE_ERROR:
        note = (tr("the sampling error of P_F is {0:.0%}", found.error),)
        result = replace(result, warnings=result.warnings + note)
    if found.samples - found.failures < LEAST_SURVIVORS and found.pf > 0.5:
        return replace(result, beta=min(result.beta, float(ndtri(LEAST_SURVIVORS / found.samples))))
    return replace(result, beta=float(-ndtri(min(found.pf, 1 - 1 / found.samples))))


def _influences(space: StandardNormalSpace, alpha: Array, weights: Array) -> tuple[Influence, ...]:
    """From (size, points) directions, weighted by how much each point matters."""
    squares, signed = alpha**2 @ weights, alpha @ weights

    def cosine(rows: slice) -> float:
        return float(np.copysign(np.sqrt(squares[rows].sum() / weights.sum()), signed[rows].sum()))

    found = []
    for name, variable in space.variables.items():
        end = variable.error_rows.stop if variable.mean_row is None else variable.mean_row
        rows, profile = slice(variable.rows.start, end), variable.profile
        found.append(Influence(name, cosine(rows), variable.theta))
        if variable.mean_row is not None:
            mean = Influence(name + MEAN, cosine(slice(rows.stop, rows.stop + 1)), None)
            if profile and profile.regional_share:
                mean = replace(
                    mean, theta=profile.theta_regional, shared=1 - profile.regional_share
                )
            found.append(mean)
    return tuple(found)
