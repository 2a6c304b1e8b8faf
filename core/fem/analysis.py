"""The finite-element analysis of one slope, beside its limit equilibrium."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import NoResultError
from ..mechanisms.mechanism import Settings
from ..mechanisms.sliding import critical_slip, least_depth
from ..ranges import check_choice
from ..reliability import failure_probability
from ..reliability.analysis import any_surface, has_scatter, seed_for
from ..section import SIDES, Section
from ..stability import Circle, Slip
from ..stability.analysis import FINALISTS, worse_side
from ..stability.circles import Circles
from ..stability.ends import EntryExitRanges
from ..stability.methods import solve
from ..stability.search import Trials, search
from ..stability.slices import make_slices
from ..stability.surfaces import Arcs, Surfaces, take
from .local import Bedding, LocalFailure
from .model import Model
from .planes import Planes
from .result import FiniteElements, StressSlip
from .stresses import solve_stresses
from .surfaces import (
    Stressed,
    StressMargins,
    design_point_beta,
    imbalance,
    second_moment,
    solve_by_stresses,
)

SLICES = 150
NOTABLE_IMBALANCE = 0.03
NOTABLY_LOWER = 0.92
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
    """Analyse the slope on one `side`, or on the side that limit equilibrium finds the worse.

    `element_size` is that on the slopes, in m. Raises `NoResultError` where there is no F.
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
    """Search within the limits that `slip` was found in, or judge its surface if that was given."""
    oriented = Stressed.of(replace(local.stresses, side=slip.side))
    depth = _min_depth(slip, local.stresses.model.mesh.size) if slip.searches else None
    searches = () if depth is None else _searches(oriented, slip, depth, effort)
    batches = [trials.family.surfaces(trials.points[:FINALISTS])[0] for trials in searches]
    found = [_least(oriented, batch) for batch in batches or [slip.surfaces]]
    found = sorted((each for each in found if np.isfinite(each.fs)), key=lambda each: each.fs)
    if not found:
        raise NoResultError("no_surface", f"the stresses drive no surface to the {slip.side}")
    is_random = has_scatter(slip.section)
    reliability, rigid_pf, warnings = None, None, _warnings(oriented, found[0], slip)
    if is_random:
        try:
            worst = replace(found[0], searches=searches)
            seed = seed_for(slip.section, seed)
            reliability = any_surface(worst, seed, None, effort, StressMargins)
            warnings += reliability.warnings
            rigid_pf = failure_probability(slip, seed=seed, effort=effort).pf
        except NoResultError as error:
            warnings += (error.message,)
    else:
        warnings += ("no P_F of a slide, since no strength, load or water level has any scatter",)
    slips = tuple(_described(oriented, each, is_random) for each in found)
    return FiniteElements(local, slips, reliability, slip, rigid_pf, warnings, depth)


def _min_depth(slip: Slip, element_size: float) -> float:
    """Elastic stress has no bound at a toe, and a mesh cannot resolve less than an element."""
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
    surface = slip.surface
    kind = "circle"
    if not isinstance(surface, Circle):
        kind = "plane" if len(surface.points) == 2 else "polyline"
    method = "spencer" if kind == "polyline" else slip.method
    rigid = float(solve(oriented, slip.slices, method).fs[0])
    betas = (design_point_beta(slip), second_moment(slip)) if is_random else (None, None)
    limit_equilibrium = rigid if np.isfinite(rigid) else None
    return StressSlip(kind, slip.fs, limit_equilibrium, *betas, surface, slip.points)


def _warnings(oriented: Stressed, slip: Slip, rigid: Slip) -> tuple[str, ...]:
    found = []
    if rigid.searches and slip.touches_edge:
        found.append("the slip reaches the edge of the section; a wider one may give a lower F")
    if rigid.fs < NOTABLY_LOWER * slip.fs:
        found.append(
            f"limit equilibrium finds a lower F, {rigid.fs:.2f}, on a {rigid.kind} slip "
            f"{rigid.depth:.2g} m deep; go by that"
        )
    if (share := imbalance(oriented, slip.slices)) > NOTABLE_IMBALANCE:
        found.append(f"the shear on the slip is {share:.0%} off equilibrium; use smaller elements")
    return tuple(found)
