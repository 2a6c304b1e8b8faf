"""First-order methods on one surface."""

from __future__ import annotations

from functools import partial
from itertools import product

import numpy as np

from ..errors import NoResultError
from ..i18n import tr
from ..probability.design_point import (
    FIRST,
    MAX_BETA,
    DesignPoints,
    LinearisedLimitState,
    form,
    rough,
    steepest,
)
from ..section import Array
from ..stability import Slip
from ..stability.family import Family
from ..stability.methods import solve
from ..stability.redrawn import Redrawn
from ..stability.slices import make_slices
from ..stability.surfaces import take
from .batch import Batch
from .drawings import Drawings
from .margin import MODEL, Margins
from .probing import effects_on_search, effects_on_surface
from .thickness import Strengths
from .variables import space_around
from .widening import sinking, sliced_in, widened

FOSM_STEP = 0.02
"""The step of the central difference of F, in standard deviations. Tuned."""
NEAR_DRAWING, MOST_REDRAWINGS = 0.15, 4
"""The section is redrawn until the design point's thicknesses move by less than so many standard
deviations, or so many times. Tuned."""
END_MOVES = np.array(list(product(np.linspace(0, -2, 5), np.linspace(0, 2, 5))))
"""Trial moves of the entry and the exit, for each metre that the bottom of a slip sinks. Tuned."""


def margins_of(slip: Slip, kind: type[Margins] = Margins, all_normal: bool = False) -> Margins:
    """The limit state of a slip's own surface. Raises `NoResultError` if nothing is random.

    With `all_normal` it is for second moments, and so is sliced as drawn.
    """
    batch = _as_drawn(slip, kind) if all_normal else at_design_point(slip, kind)
    space = space_around(slip.oriented, [batch.slices], all_normal)
    if not space.size:
        raise no_scatter_on_surface()
    return batch.margins(space, slip.oriented)


def at_design_point(slip: Slip, kind: type[Margins] = Margins) -> Batch:
    """The slip, in its section redrawn with the thicknesses at which it is likeliest to fail."""
    batch = _as_drawn(slip, kind)
    if not slip.section.uncertain_soils:
        return batch
    batches: list[Batch] = []
    gaps, last = [], np.full(1, np.inf)
    for _ in range(1 + MOST_REDRAWINGS):
        margins = batch.margins(space_around(slip.oriented, [batch.slices]), slip.oriented)
        # The first point only gives a start, since its effects are those at the mean strengths.
        point = form(margins)[0] if batches else rough(margins)[0]
        deviations = batch.effects.deviations(margins.space.values(point.alpha * point.beta))
        gaps.append(np.linalg.norm(deviations - last))
        batches.append(batch)
        if gaps[-1] < NEAR_DRAWING:
            break
        last, strengths = deviations, margins.strengths(point)
        redrawn = _redrawn(slip, deviations, strengths) if kind.can_be_redrawn else None
        batch = redrawn or _as_drawn(slip, kind, strengths)
    return batches[int(np.argmin(gaps))]


def _as_drawn(slip: Slip, kind: type[Margins], strengths: Strengths | None = None) -> Batch:
    found = _own_trial(slip) if slip.section.uncertain_soils else None
    if found:
        effects = effects_on_search(*found, slip.slices, None, lambda _: strengths or {})
    else:
        effects = effects_on_surface(slip.oriented, slip.surfaces, None, strengths)
    return Batch(slip.surfaces, slip.slices, slip.method, effects, kind)


def _redrawn(slip: Slip, deviations: Array, strengths: Strengths) -> Batch | None:
    """A slip that was searched for moves with its layer, and a given surface does not."""
    count = int(np.count_nonzero(slip.slices.width))
    if found := _own_trial(slip):
        family, points = found[0], found[1].repeat(len(END_MOVES), axis=0)
        redrawn = Redrawn.of(slip.oriented, deviations, FIRST.repeat(len(points)))
        points = widened(family, points, END_MOVES * sinking(family, points, redrawn))
        kept, surfaces, slices = sliced_in(family, points, redrawn, count)
        if not kept.size:
            return None
    else:
        surfaces = slip.surfaces
        slices = make_slices(Redrawn.of(slip.oriented, deviations, FIRST), surfaces, count)
    fs = solve(slip.oriented, slices, slip.method).trusted(slices.is_circular)
    if not np.isfinite(fs.min()):
        return None
    best = [fs.argmin()]
    surfaces, slices = take(surfaces, best), take(slices, best)
    if found:
        effects = effects_on_search(
            family, points[kept[best]], slices, deviations, lambda _: strengths
        )
    else:
        effects = effects_on_surface(slip.oriented, surfaces, deviations, strengths)
    drawings = Drawings(deviations, np.ones_like(deviations), FIRST)
    shown = partial(take, slip.surfaces)
    return Batch(surfaces, slices, slip.method, effects, drawings=drawings, shown=shown)


def _own_trial(slip: Slip) -> tuple[Family, Array] | None:
    """The family of a slip that was searched for, and its (1, coordinates) point there."""
    searches = [trials for trials in slip.searches if trials.family.kind == slip.kind]
    if not searches:
        return None
    trials = min(searches, key=lambda trials: trials.fs[0])
    family, best = trials.family, trials.points[:1]
    # On the level of an absent lens, it is the lens's bottom that the slip would follow.
    if (below := int(family.layers_down(best)[0] + 1e-6)) in slip.section.lenses:
        best = family.down_to(best, below + 1)
    return family, best


def no_scatter_on_surface() -> NoResultError:
    """The error for a surface whose F does not depend on any random variable."""
    reason = tr("no P_F, since nothing with scatter acts on this surface")
    return NoResultError("no_scatter", reason)


def require_scatter(*tangents: LinearisedLimitState) -> None:
    """Raise `NoResultError` unless some variable other than the model error moves a margin."""
    gradients = (item for tangent in tangents for item in tangent.gradients.items())
    if not any(gradient.any() for name, gradient in gradients if name != MODEL):
        raise no_scatter_on_surface()


def second_moment(margins: Margins, fs: float) -> DesignPoints:
    """β = (F − 1)/σ_F at the means. The variables of `margins` must all be normal."""
    mean, deviation, alpha = moments(margins, fs)
    return DesignPoints(FIRST, np.clip([(mean - 1) / deviation], -MAX_BETA, MAX_BETA), alpha)


def moments(margins: Margins, fs: float) -> tuple[float, float, Array]:
    """F at the means, σ_F, and the direction in which F falls fastest."""
    means = margins.space.medians
    tangent = LinearisedLimitState(means, *margins.linearised(means, FIRST, FIRST, max(fs, 1e-3)))
    require_scatter(tangent)
    alpha, _ = steepest(margins, tangent.values, tangent.gradients)
    samples = margins.space.values(alpha * [-FOSM_STEP, 0, FOSM_STEP])
    stronger, mean, weaker = margins.factor_of_safety(samples, FIRST.repeat(3), np.arange(3))
    # Where the method has no F on one side of the means, the other side gives the slope.
    slopes = np.array([stronger - mean, mean - weaker]) / FOSM_STEP
    slopes = slopes[np.isfinite(slopes)]
    if not slopes.size or slopes.mean() < 1e-9:
        raise no_scatter_on_surface()
    return float(mean), float(slopes.mean()), alpha
