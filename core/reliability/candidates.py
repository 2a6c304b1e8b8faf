"""The candidate surfaces that stand for every possible slip, densest where failure is likeliest."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import clipped, distinct_rows, side_by_side
from ..probability import design_point
from ..probability.design_point import DesignPoints
from ..section import Array
from ..stability import Slip
from ..stability.family import Family
from ..stability.oriented import OrientedSection
from ..stability.redrawn import Redrawn
from ..stability.slices import SEARCH_SLICES, Slices, make_slices
from ..stability.surfaces import Surfaces, take
from ..stability.trials import Trials
from .batch import Batch
from .drawings import Drawings
from .margin import Margins
from .one_surface import at_design_point
from .probing import effects_on_search, of_rows, simple_method
from .scouts import Scouts, rated_scouts, sliced
from .thickness import Effects, Strengths
from .variables import space_around
from .widening import sliced_in

CANDIDATES, MOST_SLICES = 300, 60
"""The surfaces judged in each sample at an effort of 1, and their most slices. Tuned."""
SLICES_PER_THETA = 1.5
"""Slices for each scale of fluctuation that a slip passes through. Tuned."""
MAX_SLICE_BIAS = 0.005
"""The greatest excess in F, as a share, that is put down to the search's few slices. Tuned."""
SPREAD = 0.5
"""The scatter of the candidates around a rated trial, in steps of the search. Tuned."""
SHARING = 0.7
"""With n drawings, each has the usual count of candidates over this power of n. Tuned."""


def candidates(
    slip: Slip, generator: np.random.Generator, effort: float, kind: type[Margins] = Margins
) -> list[Batch]:
    """One batch for each kind of surface that the search tried, or just the surface given.

    The surface of least F is often not the likeliest. So a spread of the search's trials is rated
    by β, and the candidates are scattered around those that matter.
    """
    if not slip.searches:
        return [at_design_point(slip, kind)]
    batches, cuts = [], _slice_count(slip)
    for scouts in rated_scouts(slip, kind):
        count, batch = round(CANDIDATES * effort * scouts.shares.sum()), None
        if slip.section.uncertain_soils and kind.can_be_redrawn:
            batch = _redrawn(scouts, count, cuts, generator)
        batch = batch or _as_drawn(scouts, count, cuts, generator)
        is_deep = scouts.are_deep(batch.surfaces, batch.slices)
        # Redrawn, the slips that stand for deep ones may all fall just short.
        deep = is_deep if is_deep.any() else bool(scouts.shares[1])
        bias = _slice_bias(slip, scouts.trials)
        batches.append(replace(batch, kind=kind, slice_bias=bias, deep=deep))
    return batches


def _as_drawn(scouts: Scouts, count: int, cuts: int, generator: np.random.Generator) -> Batch:
    family, weights = scouts.trials.family, scouts.weights(scouts.beta[None], scouts.is_deep)
    cloud, _ = _clouds(family, scouts.points[None], weights, count, generator)
    points, surfaces, slices = sliced(family, cloud, cuts)
    effects = effects_at_failure(family, points, surfaces, slices)
    return Batch(surfaces, slices, scouts.trials.method, effects)


def effects_at_failure(
    family: Family, points: Array, surfaces: Surfaces, slices: Slices
) -> Effects:
    """The effects of thickness on surfaces as drawn, with the strengths at which each fails."""
    oriented, effects = family.oriented, effects_on_search(family, points, slices)
    if not effects.names:
        return effects
    space = space_around(oriented, [slices])
    margins = Batch(surfaces, slices, simple_method(slices), effects).margins(space, oriented)
    strengths = _within_reach(margins, design_point.refined(margins, *design_point.rough(margins)))
    return effects_on_search(family, points, slices, None, partial(of_rows, strengths))


def _redrawn(
    scouts: Scouts, count: int, slice_count: int, generator: np.random.Generator
) -> Batch | None:
    """A cloud in each of a few drawings, around the scouts that matter there."""
    trials, family = scouts.trials, scouts.trials.family
    deviations, scales = scouts.drawings()
    deviations, parents, weights = scouts.redrawn(deviations)
    count = round(count / deviations.shape[1] ** SHARING)
    points, drawing = _clouds(family, parents, weights, count, generator)
    redrawn = Redrawn.of(family.oriented, deviations, drawing)
    kept, surfaces, slices = sliced_in(family, points, redrawn, slice_count)
    if not kept.size:
        return None
    drawings = Drawings(deviations, scales, drawing[kept])
    drawn_at = deviations[:, drawings.drawing]

    def strengths(rows: Array) -> Strengths:
        some = Batch(take(surfaces, rows), take(slices, rows), trials.method)
        return _strengths_at_failure(family.oriented, some, drawn_at[:, rows])

    def shown(rows: Array) -> Surfaces:
        return family.surfaces(points[kept[rows]])[0]

    effects = effects_on_search(family, points[kept], slices, drawn_at, strengths)
    return Batch(surfaces, slices, trials.method, effects, drawings=drawings, shown=shown)


def _strengths_at_failure(oriented: OrientedSection, batch: Batch, drawn_at: Array) -> Strengths:
    """Those at which each surface fails in its drawing."""
    margins = batch.margins(space_around(oriented, [batch.slices], is_rough=True), oriented)
    return _within_reach(margins, design_point.rough(margins)[0], np.linalg.norm(drawn_at, axis=0))


def _within_reach(
    margins: Margins, points: DesignPoints, drawn_at: Array | float = 0.0
) -> Strengths:
    """The strengths on the way to each design point, but no further out than the likeliest failure.

    A very safe surface fails only where a soil has no strength, and any thickness then seems vital.
    `drawn_at` is how many standard deviations each one's drawing is from the medians.
    """
    reach = np.hypot(points.beta, drawn_at).min()
    return margins.strengths(replace(points, beta=clipped(points.beta, -reach, reach)))


def recut(batch: Batch, slip: Slip) -> Batch:
    """The same surfaces, under the water and loads of another slip of the same slope."""
    oriented, drawings = slip.oriented, batch.drawings
    if drawings is not None:
        oriented = Redrawn.of(oriented, drawings.deviations, drawings.drawing)
    return replace(batch, slices=make_slices(oriented, batch.surfaces, _slice_count(slip)))


def _slice_bias(slip: Slip, trials: Trials) -> float:
    """Chords cut an arc short, by an error that falls with the square of their number."""
    if slip.kind != trials.family.kind or slip.slices.arm is None:
        return 0.0
    own = slip.deep if trials.family.ends.limits == slip.deep_limits else slip
    error = trials.fs[0] / max((own or slip).fs, 1e-9) - 1
    # The few chords of a small passive arc err the other way.
    error = clipped(error, 0 if slip.kind == "circle" else -2 * MAX_SLICE_BIAS, MAX_SLICE_BIAS)
    return float(error * (SEARCH_SLICES / _slice_count(slip)) ** 2)


def _clouds(
    family: Family, scouts: Array, weights: Array, count: int, generator: np.random.Generator
) -> tuple[Array, Array]:
    """For each row of (clouds, scouts) `weights`, the scouts that matter and `count` more points
    around them, in proportion to their weights. With the points comes the cloud of each."""
    clouds, size = weights.shape
    scouts, shares = scouts.reshape(weights.size, -1), weights / weights.sum(axis=1, keepdims=True)
    parents = shares.cumsum().searchsorted((np.arange(clouds * count) + 0.5) / count)
    steps = family.steps(scouts[parents])
    spread = SPREAD * np.sqrt(3 / scouts.shape[1])
    moved = scouts[parents] + spread * steps * generator.standard_normal(steps.shape)
    # The first scout is the surface of least F, or in a drawing the likeliest.
    best = np.argsort(-weights, kind="stable")[:, : count // 10 + 1]
    kept = (np.c_[0 * best[:, 0], best] + size * np.arange(clouds)[:, None]).ravel()
    points = np.vstack([scouts[kept], family.settle(moved, 0.7 * steps)])
    cloud = np.concatenate([kept, parents]) // size
    first, _ = distinct_rows(side_by_side([cloud[:, None], points]))
    return points[first], cloud[first]


def _slice_count(slip: Slip) -> int:
    """Enough slices to follow the finest field."""
    thetas = [slip.section.soils[name].scale_of_fluctuation for name in slip.oriented.soil_names]
    rise, run = np.abs(slip.slices.length * slip.slices.sin).sum(), slip.slices.width.sum()
    needed = [SLICES_PER_THETA * (rise / t.vertical + run / t.horizontal) for t in thetas if t]
    return int(np.clip(max(needed, default=0), SEARCH_SLICES, MOST_SLICES))
