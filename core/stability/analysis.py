"""The safety factor of a section."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..errors import InputError, NoResultError
from ..section import METHODS, OK, SEARCHES, SIDES, Section, mirrored_interval
from .circles import Circles
from .composites import Composites
from .ends import EntryExitRanges
from .free import FreeLines
from .given import Circle, Surface, place
from .limits import Limits
from .methods import TITLES, for_any_shape, solve
from .oriented import OrientedSection
from .seams import weak_seams
from .search import Trials, distinct_best
from .search import search as search_family
from .slices import DEFAULT_SLICES, make_slices
from .slip import Slip
from .solution import SolverStatus
from .surfaces import Surfaces, take

MAX_SLICES = 20_000
FINALISTS = 8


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
) -> Slip:
    """F on the given `surface`, or the least F that a `search` finds within the `limits`.

    `side` is the way the mass moves; without it, the worse side. Choices that are left open come
    from the section's `analysis`, and else are Bishop's method and a search among circles.
    Raises `NoResultError` where there is no F.
    """
    method = check_choice("method", method or section.analysis.method or "bishop", METHODS)
    search = check_choice("search", search or section.analysis.search or "circle", SEARCHES)
    if not 1 <= slices <= MAX_SLICES:
        raise InputError(f"slices: must be from 1 to {MAX_SLICES}, not {slices}")
    if not 0.1 <= effort <= 1000:
        raise InputError(f"effort: must be from 0.1 to 1000, not {effort}")
    slips, failures = [], []
    again = partial(
        safety_factor,
        method=method,
        surface=surface,
        search=search,
        limits=limits,
        slices=slices,
        effort=effort,
    )
    for towards in SIDES if side is None else [check_choice("side", side, SIDES)]:
        oriented = OrientedSection.towards(section, towards)
        try:
            if surface is None:
                ends = EntryExitRanges(oriented, _limits(oriented, limits or Limits()))
                slips.append(_searched(ends, method, search, slices, effort))
            else:
                slips.append(_given(oriented, method, surface, slices))
        except NoResultError as failure:
            failures.append((towards, failure))
    slip = worse_side(slips, failures)
    return replace(slip, again=partial(again, side=slip.side))


def check_choice(name: str, value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{name}: must be one of {', '.join(choices)}, not {value!r}")
    return value


def worse_side(slips: list[Slip], failures: list[tuple[str, NoResultError]]) -> Slip:
    """A side that has a slope but no answer is never passed over in silence."""
    telling = [(side, failure) for side, failure in failures if failure.status != "not_driven"]
    if not slips:
        raise (telling or failures)[0][1]
    slip = min(slips, key=lambda slip: slip.fs)
    if not slip.searches:
        return slip
    notes = tuple(f"the {side} side has no result: {failure}" for side, failure in telling)
    return replace(slip, notes=slip.notes + notes)


def _limits(oriented: OrientedSection, asked: Limits) -> Limits:
    """The caller's limits in the facing's own x, completed from the section."""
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
    """Thinner slips of an embankment are matters of upkeep, or of noise in the terrain."""
    return min(1.0, 0.4 * height)


def _given(oriented: OrientedSection, method: str, surface: Surface, count: int) -> Slip:
    is_circle = isinstance(surface, Circle)
    used = method if is_circle else for_any_shape(method)
    readings = [_solved(oriented, used, reading, count) for reading in place(oriented, surface)]
    slip = min(readings, key=lambda slip: slip.fs)
    if not np.isfinite(slip.fs):
        raise SolverStatus(slip.solution.trouble[0]).error()
    kind = "circle" if is_circle else "polyline"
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
    note = f"{TITLES[asked]} needs a circle, so this surface is solved by {TITLES[used]}"
    return () if asked == used else (note,)


def _searched(ends: EntryExitRanges, method: str, search: str, count: int, effort: float) -> Slip:
    any_shape = for_any_shape(method)
    circle_method = any_shape if search == "free" else method
    searches = [search_family(Circles(ends), circle_method, effort)]
    seams = weak_seams(ends) if search == "auto" else ()
    if seams or search in ("composite", "free"):
        rival = searches[0].fs.min(initial=np.inf) if seams else np.inf
        composites = Composites(ends, seams, _deep_ends(searches[0], min(seams, default=0)))
        searches.append(search_family(composites, any_shape, effort, rival=rival))
    if search == "free":
        searches.append(search_family(FreeLines(ends, _seeds(searches)), any_shape, effort))
    unfollowed = _unfollowed(ends.oriented, seams) if seams and not searches[-1].fs.size else ()
    searches = [trials for trials in searches if trials.fs.size]
    finalists = [slip for trials in searches if (slip := _finalist(trials, count)) is not None]
    if not finalists:
        raise _nothing_found(ends, method)
    slip = min(finalists, key=lambda slip: slip.fs)
    notes = _substitution(method, slip.method) + _unsolved_circles(ends, circle_method, slip.fs)
    return replace(slip, searches=tuple(searches), notes=notes + unfollowed)


def _deep_ends(circles: Trials, layer: int) -> tuple[np.ndarray, ...]:
    """The entries and exits of the best few circles that reach a layer."""
    fs = np.where(circles.points[:, 2] > layer, circles.fs, np.inf)
    return tuple(circles.points[distinct_best(circles.family, circles.points, fs, 5), :2])


def _unfollowed(oriented: OrientedSection, seams: tuple[int, ...]) -> tuple[str, ...]:
    soils = ", ".join(dict.fromkeys(oriented.section.layers[index].soil for index in seams))
    return (f"no admissible surface follows the thin weak layer of {soils}",)


def _finalist(trials: Trials, count: int) -> Slip | None:
    """The best of a search. Finer slices can reveal trouble, and then the next best are tried."""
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
    if not bishop.fs.size or bishop.fs[0] > 0.98 * fs:
        return ()
    circle, _ = bishop.family.surfaces(bishop.points[:1])
    if np.isfinite(_solved(ends.oriented, method, circle, DEFAULT_SLICES).fs):
        return ()
    return (
        f"{TITLES[method]} does not converge on Bishop's critical circle, whose F is "
        f"{bishop.fs[0]:.2f}; consider a tension crack",
    )


def _nothing_found(ends: EntryExitRanges, method: str) -> NoResultError:
    oriented = ends.oriented
    if np.diff(oriented.ground.z).min() > -oriented.tolerance:
        return NoResultError("not_driven", f"the ground does not fall to the {oriented.side}")
    return NoResultError(
        "no_surface",
        f"no surface within the limits slides to the {oriented.side} by {method}; "
        "lessen the minimum depth or widen the limits",
    )
