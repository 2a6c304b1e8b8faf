"""The safety factor of a section."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..choices import SIDE_NAMES
from ..errors import NoResultError
from ..i18n import tr, with_remedy
from ..ranges import Number, check_choice
from ..section import METHODS, OK, SEARCHES, SIDES, Section, mirrored_interval
from .circles import Circles
from .column import uplift_at_toe
from .composites import Composites
from .deep import are_deep, deep_limits
from .ends import EntryExitRanges
from .factors import PartialFactors
from .free import FreeLines
from .given import KINDS, Surface, place
from .limits import Limits
from .long_slips import LongSlips
from .methods import TITLES, for_shape, solve
from .oriented import OrientedSection
from .seams import beyond_circles, seam_soils, weak_seams
from .search import search as search_family
from .slices import DEFAULT_SLICES, make_slices
from .slip import Slip
from .solution import SolverStatus
from .surfaces import Surfaces, take
from .trials import Trials, distinct_best, resumed
from .walls import walls_on_slope, wedges_under_walls

MAX_SLICES = 20_000
"""The most slices that a user may ask for, to bound the memory. Morido's choice."""
MIN_DEPTH, MIN_DEPTH_SHARE = 1.0, 0.4
"""The default minimum depth is the lesser of this (m) and this share of the height. Morido's
choice.
"""
NOTABLY_LOWER = 0.98
"""An unsolved circle is reported if Bishop's F on it is below this share of the F found. Tuned."""
FINER_SLICES = 1.1
"""The F of a trial is no more than this multiple of its F with finer slices. Tuned."""
FINALISTS = 8
"""How many of the best trials are sliced finely before one is chosen. Tuned."""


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


def among_trials(slip: Slip, section: Section) -> Slip:
    """The worst of a slip's own trials under another load. Its F may be some percent too high."""
    oriented = replace(OrientedSection.towards(section, slip.side), factors=slip.oriented.factors)
    tried = (_finalist(resumed(trials, oriented), DEFAULT_SLICES) for trials in slip.searches)
    return min(filter(None, tried), key=lambda each: each.fs, default=slip)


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
    readings = [_solved(oriented, used, reading, count) for reading in place(oriented, surface)]
    slip = min(readings, key=lambda slip: slip.fs)
    if not np.isfinite(slip.fs):
        raise SolverStatus(slip.solution.status[0]).error()
    return replace(slip, kind=kind, notes=_substitution(method, used))


def _solved(
    oriented: OrientedSection, method: str, surfaces: Surfaces, count: int, searched: bool = False
) -> Slip:
    """The surface of least F in a batch, sliced finely."""
    slices = make_slices(oriented, surfaces, count, at_corners=True)
    solution = solve(oriented, slices, method)
    fs = solution.trusted(slices.is_circular) if searched else solution.fs
    best = [fs.argmin()]
    return Slip(float(fs.min()), method, "", oriented, take(surfaces, best), take(slices, best))


def _substitution(asked: str, used: str) -> tuple[str, ...]:
    """On a circle the Uplift-Van method is Bishop's, so that needs no word."""
    note = tr("{0} cannot solve this shape, so it is solved by {1}", TITLES[asked], TITLES[used])
    return () if asked == used or {asked, used} == {"bishop", "uplift_van"} else (note,)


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


def least_slip(
    ends: EntryExitRanges,
    method: str,
    search: str,
    count: int = DEFAULT_SLICES,
    effort: float = 1.0,
    find: Callable[..., Trials] = search_family,
) -> Slip:
    """The worst slip in all the families that the `search` calls for. `find` searches each."""
    any_shape = for_shape(method, "free")
    circle_method = any_shape if search == "free" else for_shape(method, "circle")
    searches = [find(Circles(ends), circle_method, effort)]
    seams = weak_seams(ends) if search == "auto" else ()

    def rival() -> float:
        found = (trials.fs.min(initial=np.inf) for trials in searches)
        return min(found) if search == "auto" else np.inf

    if seams or search in ("composite", "free"):
        composites = Composites(ends, seams, _deep_ends(searches[0], min(seams, default=0)))
        searches.append(find(composites, any_shape, effort, rival=rival()))
    unfollowed = _unfollowed(ends, seams) if seams and not searches[-1].fs.size else ()
    if search == "free" or (search == "auto" and walls_on_slope(ends.oriented)):
        seeds = [*_seeds(searches), *wedges_under_walls(ends.oriented)]
        searches.append(find(FreeLines(ends, seeds), any_shape, effort))
    is_artesian = search == "auto" and uplift_at_toe(ends.oriented) is not None
    if is_artesian or search == "uplift_van" or (search, method) == ("auto", "uplift_van"):
        searches.append(find(LongSlips(ends), "uplift_van", effort, rival=rival()))
    searches = [trials for trials in searches if trials.fs.size]
    slip = None
    for trials in sorted(searches, key=lambda trials: trials.fs[0]):
        if slip is None or trials.fs[0] < FINER_SLICES * slip.fs:
            slip = min(
                filter(None, [slip, _finalist(trials, count)]), key=lambda it: it.fs, default=None
            )
    if slip is None:
        raise _no_surface_error(ends, method)
    notes = _substitution(method, slip.method) + _unsolved_circles(ends, circle_method, slip.fs)
    return replace(slip, searches=tuple(searches), notes=notes + unfollowed)


def _deep_ends(circles: Trials, layer: int) -> tuple[np.ndarray, ...]:
    """The entries and exits of the best few circles that reach a layer."""
    fs = np.where(circles.points[:, 2] > layer, circles.fs, np.inf)
    return tuple(circles.points[distinct_best(circles.family, circles.points, fs, 5), :2])


def _unfollowed(ends: EntryExitRanges, seams: tuple[int, ...]) -> tuple[str, ...]:
    soils = seam_soils(ends, seams)
    return (tr("no admissible surface follows the thin weak layer of {0}", soils),)


def _finalist(trials: Trials, count: int) -> Slip | None:
    """The best of a search. If finer slices leave the best with no F, the next are tried."""
    start, size = 0, FINALISTS
    while start < len(trials.points):
        surfaces = trials.family.finalists(trials.points[start : start + size])
        slip = _solved(trials.family.oriented, trials.method, surfaces, count, searched=True)
        if np.isfinite(slip.fs):
            return replace(slip, kind=trials.family.kind)
        start, size = start + size, 2 * size
    return None


def _seeds(searches: list[Trials]) -> list[tuple[float, float, np.ndarray]]:
    seeds = []
    for trials in searches:
        for best in distinct_best(trials.family, trials.points, trials.fs, 3):
            surfaces, _ = trials.family.surfaces(trials.points[[best]])
            x = np.unique(surfaces.divide(11 if isinstance(trials.family, Circles) else 1))
            line = np.column_stack([x, surfaces.level(x[None])[0]])
            seeds.append((*trials.points[best, :2], line))
    return seeds


def _unsolved_circles(ends: EntryExitRanges, method: str, fs: float) -> tuple[str, ...]:
    """A rigorous method can miss the worst circles for want of a root; Bishop's cannot."""
    if method not in ("spencer", "morgenstern_price"):
        return ()
    bishop = search_family(Circles(ends), "bishop")
    if not bishop.fs.size or bishop.fs[0] > NOTABLY_LOWER * fs:
        return ()
    circle, _ = bishop.family.surfaces(bishop.points[:1])
    if np.isfinite(_solved(ends.oriented, method, circle, DEFAULT_SLICES).fs):
        return ()
    title, least = TITLES[method], bishop.fs[0]
    note = tr("{0} does not converge on Bishop's critical circle, whose F is {1:.2f}", title, least)
    return (note + "; " + tr("consider a tension crack"),)


def _no_surface_error(ends: EntryExitRanges, method: str) -> NoResultError:
    side = SIDE_NAMES[ends.oriented.side]
    if np.diff(ends.oriented.ground.z).min() > -ends.oriented.tolerance:
        return NoResultError("not_driven", tr("the ground does not fall to the {0}", side))
    cause = tr("no surface within the limits slides to the {0} by {1}", side, TITLES[method])
    remedy = tr("reduce the minimum depth or widen the limits")
    return NoResultError("no_surface", with_remedy(cause, remedy))
