"""The safety factor of a section."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..choices import SIDE_NAMES
from ..errors import NoResultError
from ..i18n import tr, with_remedy
from ..ranges import Number, check_choice
from ..section import METHODS, OK, SEARCHES, SIDES, Section, mirrored_interval
from .critical import finely_solved, least_slip, substitution_note
from .deep import are_deep, deep_limits
from .ends import EntryExitRanges
from .factors import PartialFactors
from .given import KINDS, Surface, place
from .limits import Limits
from .methods import for_shape
from .oriented import OrientedSection
from .seams import beyond_circles
from .slices import DEFAULT_SLICES
from .slip import Slip
from .solution import SolverStatus

MAX_SLICES = 20_000
"""The most slices that a user may ask for, to bound the memory. Morido's choice."""
MIN_DEPTH, MIN_DEPTH_SHARE = 1.0, 0.4
"""The default minimum depth is the lesser of this (m) and this share of the height. Morido's
choice.
"""


def safety_factor(
    section: Section,
    side: str | None = None,
    *,
    method: str | None = None,
    surface: Surface | None = None,
    search: str | None = None,
    limits: Limits | None = None,
    slices: int = DEFAULT_SLICES,
    effort: float = 1.0,
    factors: PartialFactors | None = None,
) -> Slip:
    """F on the given `surface`, or the least F that a `search` finds within the `limits`.

    `side` is the way the mass moves, left or right; without it, the worse side is returned.
    `method` and `search` are named in docs/stability.md. Left open, they come from the section's
    `analysis`, or else are Bishop's method and a search among circles. `slices` is the least number
    of slices, and `effort` multiplies the number of trial surfaces.

    Returns a `Slip`, or raises `NoResultError` where there is no F. Every quantity takes its mean,
    unless a design code passes its `factors`.
    Circles alone give too high an F over a thin weak layer: use `search="auto"` there.

    >>> from morido.core.section import section_from_dict
    >>> section = section_from_dict({
    ...     "format": "morido-section/1",
    ...     "soils": {"clay": {"unit_weight": 20, "cohesion": 3, "friction_angle": 19.6}},
    ...     "layers": [{"soil": "clay", "top": [[0, 10], [20, 10], [40, 0], [60, 0]]}],
    ...     "base": [[0, -5], [60, -5]],
    ... })
    >>> slip = safety_factor(section)
    >>> slip.side, slip.kind, round(slip.fs, 2)
    ('right', 'circle', 0.99)
    """
    method = check_choice("method", method or section.analysis.method or "bishop", METHODS)
    usual = "uplift_van" if method == "uplift_van" else "circle"
    search = check_choice("search", search or section.analysis.search or usual, SEARCHES)
    Number(least=1, most=MAX_SLICES)(slices, "slices")
    Number(least=0.1, most=1000)(effort, "effort")
    slips, failures = [], []
    for towards in SIDES if side is None else [check_choice("side", side, SIDES)]:
        oriented = replace(OrientedSection.towards(section, towards), factors=factors)
        try:
            if surface is None:
                ends = EntryExitRanges(oriented, completed_limits(oriented, limits or Limits()))
                slips.append(_searched(ends, method, search, slices, effort))
            else:
                slips.append(_given(oriented, method, surface, slices))
        except NoResultError as failure:
            failures.append((towards, failure))
    slip = worse_side(slips, failures)
    # A screening's map must show such a slope as failing, and not as lacking a result.
    if section.before_drawdown is None and factors is None and slip.fails_at_high_water:
        reason = tr("F is only {0:.3f} before the drawdown", slip.fs_stages[0])
        remedy = tr("check c′, φ′ and water_table, or analyse the high water alone")
        raise NoResultError("fails_before_drawdown", with_remedy(reason, remedy))
    again = partial(safety_factor, side=slip.side, method=method, surface=surface, search=search)
    return replace(slip, again=partial(again, limits=limits, slices=slices, effort=effort))


def worse_side(slips: list[Slip], failures: list[tuple[str, NoResultError]]) -> Slip:
    """The slip of least F, with a warning for any side that has a slope but no result."""
    telling = [(side, failure) for side, failure in failures if failure.status != "not_driven"]
    if not slips:
        raise (telling or failures)[0][1]
    slip = min(slips, key=lambda slip: slip.fs)
    if not slip.searches:
        return slip
    notes = [tr("the {0} side has no result: {1}", SIDE_NAMES[side], why) for side, why in telling]
    unsearched = slip.unsearched or max(each.unsearched for each in slips)
    return replace(slip, notes=(*slip.notes, *notes), unsearched=unsearched)


def completed_limits(oriented: OrientedSection, asked: Limits) -> Limits:
    """The caller's limits in the oriented section's x, completed from the section."""
    slope, entry, exit = oriented.section.right, asked.entry, asked.exit
    if slope.status != OK:
        raise NoResultError(slope.status, slope.message or slope.status)
    if oriented.side == "left":
        entry, exit = mirrored_interval(entry), mirrored_interval(exit)
    depth = asked.min_depth
    if depth is None:
        depth = oriented.section.analysis.min_depth
    if depth is None and slope.height is not None:
        depth = default_min_depth(slope.height)
    return Limits(entry or slope.entry, exit or slope.exit, depth, asked.tangent)


def default_min_depth(height: float) -> float:
    """The minimum depth (m) for a slope of this height. Thinner slips are a matter of upkeep."""
    return min(MIN_DEPTH, MIN_DEPTH_SHARE * height)


def _given(oriented: OrientedSection, method: str, surface: Surface, count: int) -> Slip:
    kind = KINDS[type(surface)]
    used = for_shape(method, kind)
    readings = [
        finely_solved(oriented, used, reading, count) for reading in place(oriented, surface)
    ]
    slip = min(readings, key=lambda slip: slip.fs)
    if not np.isfinite(slip.fs):
        raise SolverStatus(slip.solution.status[0]).error()
    return replace(slip, kind=kind, notes=substitution_note(method, used))


def _searched(ends: EntryExitRanges, method: str, search: str, count: int, effort: float) -> Slip:
    """A skin can draw every trial away from the deep slips, which then get trials of their own."""
    slip = least_slip(ends, method, search, count, effort)
    unsearched = beyond_circles(ends) if search == "circle" else ""
    slip = replace(slip, unsearched=unsearched)
    limits = deep_limits(ends.oriented, ends.limits)
    if limits is None or are_deep(limits, slip.surfaces, slip.slices)[0]:
        return replace(slip, deep_limits=limits)
    try:
        deep = least_slip(EntryExitRanges(ends.oriented, limits), method, search, count, effort)
    except NoResultError:
        return replace(slip, deep_limits=limits)
    deep = replace(deep, deep_limits=limits)
    worst = deep if deep.fs <= slip.fs else replace(slip, deep_limits=limits, deeper=deep)
    return replace(worst, searches=(*slip.searches, *deep.searches), unsearched=unsearched)
