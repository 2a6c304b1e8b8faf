"""The few design points that stand for all the ways in which a batch of surfaces can fail."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import clipped
from ..probability import design_point
from ..probability.design_point import MAX_BETA, DesignPoints, LinearisedLimitState
from ..section import Array
from .batch import Batch
from .drawings import Drawings
from .margin import Margins

MOST_MODES = 20
"""The most design points that are sampled around, for each kind of surface. Tuned."""
ALIKE = 0.95
"""Surfaces whose margins are correlated more than this share one design point. Tuned."""
BETA_PER_TURN = 3
"""The design points are turned to the gradient once for each so much β, up to thrice. Tuned."""
SECANTS, LAST_SECANT = 8, 0.25
"""The most steps to the limit state, and the length in β of a last one. A long step can overshoot,
and the point would then pass for the likeliest. Tuned."""
TRUSTED, ON_THE_WAY = 0.7, (0.1, 0.3, 0.5, 0.75, 1.0)
"""A design point's thickness is sought within so many standard deviations of its drawing's, and at
these shares of it. Tuned."""


def modes_of(batch: Batch, margins: Margins, tangent: LinearisedLimitState) -> DesignPoints:
    """Those of the likeliest surfaces that fail in distinct ways, and the same for deep ones."""
    points, at_origin = _first_estimate(margins, tangent, batch.drawings)
    points = design_point.under_actions(margins, points, at_origin)
    order, is_deep = np.argsort(points.beta, kind="stable"), batch.is_deep
    chosen = _distinct(points, order)
    if is_deep.any() and not is_deep[chosen].all():
        chosen = list(dict.fromkeys(chosen + _distinct(points, order[is_deep[order]])))
    points, at_origin = points.pick(np.array(chosen)), at_origin[chosen]
    settled = partial(
        design_point.along_ray, margins, at_origin=at_origin, steps=SECANTS, last_step=LAST_SECANT
    )
    points = settled(points)
    share = np.ones(points.rows.size)
    for _ in range(int(clipped(points.beta.min() / BETA_PER_TURN, 0, 3))):
        turned = design_point.hlrf_step(margins, points, share)
        # A full turn overshoots on a strongly curved limit state, or on a kink of the effect of
        # thickness. Such a point stays where it is, and next turns half as far.
        nearer = points.or_likelier(settled(turned))
        points, share = nearer, np.where(nearer.beta == points.beta, share / 2, share)
    return points


def _first_estimate(
    margins: Margins, tangent: LinearisedLimitState, drawings: Drawings | None
) -> tuple[DesignPoints, Array]:
    """Rough design points, and the margins at the medians."""
    effects, (points, steepness) = margins.thickness, design_point.first_estimate(margins, tangent)
    if not effects.names:
        return points, tangent.margin
    places = [margins.space.variables[name].rows.start for name in effects.names]
    ratio = np.maximum(tangent.margin + 1, design_point.LEAST_RATIO)
    centre, slope = effects.centres[:, effects.group], points.alpha[places]
    at_origin = ratio * np.exp(effects.changes(0 * centre, effects.group).sum(axis=0)) - 1
    if drawings is not None:
        # Far from its drawing the effects can overshoot, but no surface is worse than the worst.
        is_nearest = drawings.drawing == drawings.nearest(0 * centre[:, :1])
        at_origin = np.maximum(at_origin, at_origin[is_nearest].min())
    straight = points.beta + (slope * centre).sum(axis=0)
    # The tangent holds only near the surface's own drawing, so a few thicknesses are tried.
    reached = clipped(straight * slope, centre - TRUSTED, centre + TRUSTED)
    tried = np.stack([reached, *(share * centre for share in ON_THE_WAY)], axis=1)
    logs = np.log(ratio) + effects.changes(tried, effects.group).sum(axis=0)
    # From each, the other variables go on to failure. `others` is their share of the gradient.
    others = np.sqrt(np.maximum(1 - (slope**2).sum(axis=0), 1e-12))
    rest = clipped(ratio * logs / (others * steepness + 1e-300), 0, MAX_BETA)
    lengths = np.sqrt(rest**2 + (tried**2).sum(axis=0))
    best, rows = lengths.argmin(axis=0), points.rows
    is_safe = (at_origin > 0) & (lengths[best, rows] > 0)
    length = np.where(is_safe, lengths[best, rows], 1)
    alpha = points.alpha * np.where(is_safe, rest[best, rows] / others / length, 1)
    alpha[places] = np.where(is_safe, tried[:, best, rows] / length, slope)
    return DesignPoints(rows, np.where(is_safe, length, straight), alpha), at_origin


def _distinct(points: DesignPoints, order: Array) -> list[int]:
    """Of the points in this `order` of β, the likeliest that fail in distinct ways."""
    # One wild estimate must not crowd the others out.
    typical = points.beta[order[order.size // 10]]
    near = order[points.beta[order] <= typical + 1.5 + 0.3 * abs(typical)]
    chosen: list[int] = []
    while near.size and len(chosen) < MOST_MODES:
        chosen.append(near[0])
        near = near[1:][(points.alpha[:, near[0]] @ points.alpha)[near[1:]] < ALIKE]
    return chosen
