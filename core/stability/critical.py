"""The critical slip: which families of surfaces are searched, and the worst of their results."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from ..choices import SIDE_NAMES
from ..errors import NoResultError
from ..i18n import tr, with_remedy
from ..section import Array, Section
from .circles import Circles
from .column import uplift_at_toe
from .composites import Composites
from .ends import EntryExitRanges
from .free import FreeLines
from .long_slips import LongSlips
from .methods import TITLES, for_shape, solve
from .oriented import OrientedSection
from .seams import seam_soils, weak_seams
from .search import search as search_family
from .slices import DEFAULT_SLICES, make_slices
from .slip import Slip
from .surfaces import Surfaces, take
from .trials import Trials, distinct_best
from .walls import walls_on_slope, wedges_under_walls

NOTABLY_LOWER = 0.98
"""An unsolved circle is reported if Bishop's F on it is below this share of the F found. Tuned."""
FINER_SLICES = 1.1
"""The F of a trial is no more than this multiple of its F with finer slices. Tuned."""
FINALISTS = np.array([0, 1, 3, 7, 14, 25, 45, 80, 130, 200])
"""The ranks of the trials that are sliced finely before one is chosen. The very best lie close
together, and share one error of their few slices. Tuned."""
MISLED, MORE_FINALISTS = 1.005, 60
"""If finer slices multiply F by more than this, so many more trials are sliced finely. Tuned."""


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
    notes = substitution_note(method, slip.method) + _unsolved_circles(ends, circle_method, slip.fs)
    return replace(slip, searches=tuple(searches), notes=notes + unfollowed)


def among_trials(slip: Slip, section: Section) -> Slip:
    """The worst of a slip's own trials under another load. Its F may be some percent too high."""
    oriented = replace(OrientedSection.towards(section, slip.side), factors=slip.oriented.factors)
    tried = (_finalist(trials.repeated_on(oriented), DEFAULT_SLICES) for trials in slip.searches)
    return min(filter(None, tried), key=lambda each: each.fs, default=slip)


def finely_solved(
    oriented: OrientedSection, method: str, surfaces: Surfaces, count: int, searched: bool = False
) -> Slip:
    """The surface of least F in a batch, sliced finely."""
    slices = make_slices(oriented, surfaces, count, at_corners=True)
    solution = solve(oriented, slices, method)
    fs = solution.trusted(slices.is_circular) if searched else solution.fs
    best = [fs.argmin()]
    return Slip(float(fs.min()), method, "", oriented, take(surfaces, best), take(slices, best))


def substitution_note(asked: str, used: str) -> tuple[str, ...]:
    """On a circle the Uplift-Van method is Bishop's, so that needs no word."""
    note = tr("{0} cannot solve this shape, so it is solved by {1}", TITLES[asked], TITLES[used])
    return () if asked == used or {asked, used} == {"bishop", "uplift_van"} else (note,)


def _deep_ends(circles: Trials, layer: int) -> tuple[np.ndarray, ...]:
    """The entries and exits of the best few circles that reach a layer."""
    fs = np.where(circles.points[:, 2] > layer, circles.fs, np.inf)
    return tuple(circles.points[distinct_best(circles.family, circles.points, fs, 5), :2])


def _unfollowed(ends: EntryExitRanges, seams: tuple[int, ...]) -> tuple[str, ...]:
    soils = seam_soils(ends, seams)
    return (tr("no admissible surface follows the thin weak layer of {0}", soils),)


def _finalist(trials: Trials, count: int) -> Slip | None:
    """The best of a search. If finer slices leave the best with no F, the next are tried."""
    total = len(trials.points)

    def solved(ranks: Array) -> Slip:
        surfaces = trials.family.finalists(trials.points[ranks[ranks < total]])
        slip = finely_solved(trials.family.oriented, trials.method, surfaces, count, searched=True)
        return replace(slip, kind=trials.family.kind)

    doubling = (
        np.arange(2**power, 2 ** (power + 1)) for power in range(1, (total - 1).bit_length())
    )
    slip = next((it for it in map(solved, chain([FINALISTS], doubling)) if it.fs < np.inf), None)
    if slip is None or slip.fs <= MISLED * trials.fs[0]:
        return slip
    # The search has followed an error of its few slices, so any trial below this F may be better.
    lower = np.linspace(0, trials.fs.searchsorted(slip.fs) - 1, MORE_FINALISTS).astype(np.intp)
    return min(slip, solved(np.unique(lower)), key=lambda each: each.fs)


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
    if np.isfinite(finely_solved(ends.oriented, method, circle, DEFAULT_SLICES).fs):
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
