"""First-order methods on one surface."""

from __future__ import annotations

import numpy as np

from ..errors import NoResultError
from ..probability.design_point import (
    MAX_BETA,
    DesignPoints,
    LinearisedLimitState,
    along_ray,
    first_estimate,
    hlrf_step,
    steepest,
    under_actions,
)
from ..probability.space import StandardNormalSpace
from ..section import Array
from ..stability import Slip
from .margin import MODEL, Margins
from .thickness import effects_on_slip

MAX_ITERATIONS = 60
FIRST = np.zeros(1, dtype=np.intp)


def margins_of(slip: Slip, all_normal: bool = False) -> Margins:
    space = StandardNormalSpace.around(slip.oriented, [slip.slices], all_normal)
    if not space.size:
        raise no_scatter_on_surface()
    effects = effects_on_slip(slip)
    return Margins(
        space, slip.oriented, slip.surfaces, slip.slices, slip.method, thickness_effects=effects
    )


def no_scatter_on_surface() -> NoResultError:
    return NoResultError("no_scatter", "no P_F: nothing that has scatter acts on this surface")


def require_scatter(*tangents: LinearisedLimitState) -> None:
    """Model error alone does not count, as in `has_scatter`."""
    gradients = (item for tangent in tangents for item in tangent.gradients.items())
    if not any(gradient.any() for name, gradient in gradients if name != MODEL):
        raise no_scatter_on_surface()


def second_moment(margins: Margins, fs: float) -> DesignPoints:
    """β = (F − 1)/σ_F at the means. The variables of `margins` must all be normal."""
    tangent = LinearisedLimitState.of(margins, max(fs, 1e-3))
    require_scatter(tangent)
    alpha, _ = steepest(margins, tangent.values, tangent.gradients)
    step = 0.02
    samples = margins.space.values(alpha * [-step, 0, step])
    stronger, mean, weaker = margins.factor_of_safety(samples, FIRST.repeat(3), np.arange(3))
    # Where trouble sets in on one side of the means, the other side gives the slope.
    slopes = np.array([stronger - mean, mean - weaker]) / step
    slopes = slopes[np.isfinite(slopes)]
    if not slopes.size or slopes.mean() < 1e-9:
        raise no_scatter_on_surface()
    return DesignPoints(FIRST, np.clip([(mean - 1) / slopes.mean()], -MAX_BETA, MAX_BETA), alpha)


def first_order(margins: Margins) -> tuple[DesignPoints, bool]:
    """The design point by Rackwitz and Fiessler's (1978) iteration, and whether it converged."""
    tangent = LinearisedLimitState.of(margins)
    require_scatter(tangent)
    at_origin = margins.at(tangent.values, FIRST, FIRST)
    start = under_actions(margins, first_estimate(margins, tangent), at_origin)
    best = point = along_ray(margins, start, at_origin, 20)
    for iteration in range(MAX_ITERATIONS):
        # Full turns can swing to and fro across a strongly curved limit state.
        ahead = along_ray(
            margins, hlrf_step(margins, point, 1 / (1 + iteration / 4)), at_origin, 20
        )
        best = ahead if abs(ahead.beta[0]) <= abs(best.beta[0]) + 1e-6 else best
        is_level = abs(ahead.beta[0] - point.beta[0]) < 1e-5 * (1 + abs(point.beta[0]))
        if is_level and np.linalg.norm(ahead.alpha - point.alpha) < 2e-3:
            return best, True
        point = ahead
    return best, False


def design_values(margins: Margins, row: int, u: Array) -> dict[str, float]:
    """Each variable at one point u; a field is averaged along the surface, within its soil."""
    slices, found = margins.slices, {}
    for name, value in margins.space.values(u[:, None]).items():
        if name not in margins.stencils:
            found[name] = float(value[0, 0])
            continue
        soil = margins.oriented.soil_names.index(name.rpartition(".")[0])
        lengths = slices.length[row] * (slices.soil[row] == soil)
        if lengths.any():
            along = margins.stencils[name].read(value, FIRST + row, FIRST)[0]
            found[name] = float(np.average(along, weights=lengths))
    return found
