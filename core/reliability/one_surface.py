"""First-order methods on one surface."""

from __future__ import annotations

import numpy as np

from ..errors import NoResultError
from ..i18n import tr
from ..probability.design_point import FIRST, MAX_BETA, DesignPoints, LinearisedLimitState, steepest
from ..stability import Slip
from .margin import MODEL, Margins
from .thickness import effects_on_slip
from .variables import space_around

FOSM_STEP = 0.02
"""The step of the central difference of F, in standard deviations. Tuned."""


def margins_of(slip: Slip, kind: type[Margins] = Margins, all_normal: bool = False) -> Margins:
    """The limit state of a slip's own surface. Raises `NoResultError` if nothing is random."""
    space = space_around(slip.oriented, [slip.slices], all_normal)
    if not space.size:
        raise no_scatter_on_surface()
    effects = effects_on_slip(slip)
    return kind(space, slip.oriented, slip.surfaces, slip.slices, slip.method, effects)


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
    return DesignPoints(FIRST, np.clip([(mean - 1) / slopes.mean()], -MAX_BETA, MAX_BETA), alpha)
