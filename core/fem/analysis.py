"""The finite-element analysis of one slope, beside its limit equilibrium."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..choices import SIDE_NAMES
from ..errors import NoResultError
from ..i18n import tr
from ..mechanisms.mechanism import Settings
from ..mechanisms.sliding import critical_slip, least_depth
from ..ranges import check_choice
from ..reliability import failure_probability
from ..reliability.analysis import has_scatter, seed_for
from ..reliability.any_surface import any_surface
from ..section import SIDES, Section
from ..stability import Slip
from ..stability.analysis import worse_side
from ..stability.circles import Circles
from ..stability.critical import FINALISTS
from ..stability.ends import EntryExitRanges
from ..stability.given import KINDS, Polyline
from ..stability.methods import for_shape, solve
from ..stability.search import search
from ..stability.slices import make_slices
from ..stability.surfaces import Arcs, Surfaces, take
from ..stability.trials import Trials
from .local import Bedding, LocalFailure
from .model import Model
from .planes import Planes
from .result import FiniteElements, StressSlip
from .stresses import solve_stresses
from .surfaces import Stressed, StressMargins, betas_of, imbalance, solve_by_stresses

SLICES = 150
"""The stresses along a final surface are summed over this many slices. Tuned."""
NOTABLE_IMBALANCE = 0.03
"""A warning is given if the shear on the slip misses equilibrium by this share. Morido's choice."""
NOTABLY_LOWER = 0.92
"""A warning is given if F by limit equilibrium is below this share of F from the stresses.
Elastic stresses alone raise F by up to 8%: see `benchmarks/finite_elements.py bishop`."""
NOTABLY_LIKELIER, NOTABLE_PF = 3.0, 1e-5
"""A warning is given if P_F by limit equilibrium is over the first times that from the stresses,
and over the second. Morido's choice."""
CIRCLE_METHOD, PLANE_METHOD = "bishop", "janbu"
"""The limit equilibrium shown beside each shape. On a plane Janbu's is that of a rigid wedge."""


def finite_elements(
    section: Section,
    side: str | None = None,
    *,
    element_size: float | None = None,
    bedding: Bedding | None = None,
    seed: int | None = None,
) -> FiniteElements:
    """F and P_F of a slope from its elastic stresses, and where the ground first yields.

    `side` is left or right, and by default the one with the lower F by limit equilibrium.
    `element_size` is that on the slopes, in m. `bedding` adds a local check on planes of weakness,
    and `seed` makes the sampling repeatable. Raises `NoResultError` where there is no F.

    Stress is not redistributed after yield, so a local P_F is not the probability of a slide. Only
    circles and planes are searched: where a thin weak seam governs, use `limit_equilibrium`.
    """
    slips, failures = [], []
    for towards in SIDES if side is None else [check_choice("side", side, SIDES)]:
        try:
            slips.append(critical_slip(section, towards, Settings()))
        except NoResultError as failure:
            failures.append((towards, failure))
    slip = worse_side(slips, failures)
    stresses = solve_stresses(Model.of(section, element_size), slip.side)
    return second_opinion(slip, LocalFailure(stresses, bedding), seed=seed)


def second_opinion(
    slip: Slip, local: LocalFailure, *, seed: int | None = None, effort: float = 1.0
) -> FiniteElements:
    """Find F and P_F from the stresses, to compare with a `slip` by limit equilibrium.

    The search keeps to the limits that `slip` was found in. A given surface is judged as it is.
    """
    oriented = Stressed.of(replace(local.stresses, side=slip.side))
    depth = _min_depth(slip, local.stresses.model.mesh.size) if slip.searches else None
    searches = () if depth is None else _searches(oriented, slip, depth, effort)
    finalists = (trials.points.take(FINALISTS, axis=0, mode="clip") for trials in searches)
    batches = [trials.family.surfaces(own)[0] for trials, own in zip(searches, finalists)]
    found = [_least(oriented, batch) for batch in batches or [slip.surfaces]]
    found = sorted((each for each in found if np.isfinite(each.fs)), key=lambda each: each.fs)
    if not found:
        reason = tr("no surface tends to slide to the {0}", SIDE_NAMES[slip.side])
        raise NoResultError("no_surface", reason)
    is_random = has_scatter(oriented.section)
    reliability, rigid_pf, warnings = None, None, tuple(_warnings(oriented, found[0], slip))
    if is_random:
        try:
            worst = replace(found[0], searches=searches)
            seed = seed_for(slip.section, seed)
            reliability = any_surface(worst, seed, None, effort, StressMargins)
            warnings += reliability.warnings
            rigid_pf = failure_probability(slip, seed=seed, effort=effort).pf
            if rigid_pf > max(NOTABLY_LIKELIER * reliability.pf, NOTABLE_PF):
                text = tr("limit equilibrium finds a much greater P_F, {0:.2g}; use that", rigid_pf)
                warnings += (text,)
        except NoResultError as error:
            warnings += (error.message,)
    else:
        warnings += (tr("no P_F of a slide, since no soil, load or water level has any scatter"),)
    slips = tuple(_described(oriented, each, is_random) for each in found)
    return FiniteElements(local, slips, reliability, slip, rigid_pf, warnings, depth)


def _min_depth(slip: Slip, element_size: float) -> float:
    """Elastic stress is unbounded at a toe, and a mesh cannot resolve less than one element."""
    asked = slip.searches[0].family.ends.limits.min_depth
    return max(least_depth(slip.section, slip.side, asked), element_size)


def _searches(oriented: Stressed, slip: Slip, depth: float, effort: float) -> tuple[Trials, ...]:
    ends = EntryExitRanges(oriented, replace(slip.searches[0].family.ends.limits, min_depth=depth))
    families = ((Circles(ends), CIRCLE_METHOD), (Planes(ends), PLANE_METHOD))
    searches = (search(family, method, effort, solve_by_stresses) for family, method in families)
    return tuple(trials for trials in searches if trials.fs.size)


def _least(oriented: Stressed, surfaces: Surfaces) -> Slip:
    """The surface of least F in a batch, sliced finely."""
    slices = make_slices(oriented, surfaces, SLICES, at_corners=True)
    fs = solve_by_stresses(oriented, slices).fs
    best, method = [fs.argmin()], CIRCLE_METHOD if isinstance(surfaces, Arcs) else PLANE_METHOD
    return Slip(float(fs.min()), method, "", oriented, take(surfaces, best), take(slices, best))


def _described(oriented: Stressed, slip: Slip, is_random: bool) -> StressSlip:
    surface, kind = slip.surface, KINDS[type(slip.surface)]
    if isinstance(surface, Polyline) and len(surface.points) == 2:
        kind = "plane"
    method = slip.method if kind == "plane" else for_shape(CIRCLE_METHOD, kind)
    rigid = float(solve(oriented, slip.slices, method).fs[0])
    betas = betas_of(slip) if is_random else (None, None)
    limit_equilibrium = rigid if np.isfinite(rigid) else None
    return StressSlip(kind, slip.fs, limit_equilibrium, *betas, surface, slip.points)


def _warnings(oriented: Stressed, slip: Slip, rigid: Slip) -> Iterator[str]:
    if rigid.section.reinforcement or rigid.section.retaining_walls:
        text = tr(
            "the elastic stresses, and F and P_F from them, leave out the reinforcement and the "
            "stiffness of any wall; limit equilibrium gives F = {0:.2f} with them"
        )
        yield text.format(rigid.fs)
    if rigid.searches and slip.touches_edge:
        yield tr("the slip reaches the edge of the section; a wider section may give a lower F")
    if rigid.fs < NOTABLY_LOWER * slip.fs:
        text = tr("limit equilibrium finds a lower F, {0:.2f}, on a slip {1:.2g} m deep; use that")
        yield text.format(rigid.fs, rigid.depth)
    if (share := imbalance(oriented, slip.slices)) > NOTABLE_IMBALANCE:
        yield tr("the shear on the slip is {0:.0%} out of equilibrium; use smaller elements", share)
