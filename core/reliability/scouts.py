"""A spread of a search's trials with a rough β each, which shows where failure is likely."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..probability import design_point
from ..probability.sampling import RELAXATION
from ..section import Array
from ..stability import Slip
from ..stability.deep import are_deep
from ..stability.family import Family
from ..stability.methods import solve
from ..stability.redrawn import Redrawn
from ..stability.slices import Slices, make_slices
from ..stability.surfaces import Surfaces, take
from ..stability.trials import Trials, distinct_best, well_spread
from .actions import extreme_searches
from .batch import Batch
from .drawings import Outlook
from .margin import Margins
from .probing import effects_on_search
from .variables import space_around
from .widening import in_several_widths, sinking, sliced_in

SCOUTS, SCOUT_SLICES = 80, 10
"""How many of the search's trials get a first rough β, and with how many slices. Tuned."""
LENS_SCOUTS = 3
"""The further scouts that go to the bottom of each layer of uncertain thickness. Tuned."""
REDRAWN_SCOUTS = 18
"""How many scouts are tried again in each drawing, each in several widths. Tuned."""
NEGLIGIBLE = 0.02
"""A kind of surface is dropped if its weight, against the likeliest, is below this. The limit
is relaxed as the sampling error is, for a tiny P_F. Tuned."""
EVENNESS = 0.4
"""The kinds of surface share the candidates as this power of their weights. Tuned."""
FAR_SAFER, FAR_RARER = 1.6, 2.0
"""A drawing is dropped if its F is this multiple of another's, and its β so much greater. Each
thickness alone may undo its advantage, which their effects together would count twice. Tuned."""
LEAST_SPREAD = 0.01
"""The least fall in ln F for each unit of β, so that thickness alone can fail a slip. Tuned."""


@dataclass(frozen=True)
class Scouts:
    """Some (scouts, coordinates) `points` of one search, with their `beta`.

    Shallow and deep slips are weighed apart, so that neither kind can crowd the other out. `shares`
    are this search's part of the candidates of each kind.
    """

    trials: Trials
    points: Array
    outlook: Outlook
    beta: Array
    is_deep: Array
    are_deep: Callable[[Surfaces, Slices], Array]
    shares: Array = field(default_factory=lambda: np.ones(2))

    def weights(self, beta: Array, is_deep: Array) -> Array:
        """How much each of (drawings, scouts) matters in its drawing."""
        both = _by_depth(beta, is_deep)
        weights = _weights(both, both.min(axis=2, keepdims=True))
        weights /= weights.sum(axis=2, keepdims=True) + 1e-300
        return (self.shares[:, None, None] * weights).max(axis=0) + 1e-30

    def drawings(self) -> tuple[Array, Array]:
        """The `deviations` and `scales` of the drawings that serve these surfaces."""
        events, matters = np.array([~self.is_deep, self.is_deep]), self.shares > 0
        return self.outlook.drawings(events[matters], self.shares[matters])

    def redrawn(self, deviations: Array) -> tuple[Array, Array, Array]:
        """The drawings that matter; in each the likeliest scouts, widened to suit it; and their
        weights by F there. The last two are (drawings, trials, coordinates) and (drawings, trials).
        """
        points, fs, beta, is_deep = self._tried_in(deviations)
        fs, least = (_by_depth(each, is_deep)[self.shares > 0].min(axis=2) for each in (fs, beta))
        whole = np.hypot(np.maximum(least, 0), np.linalg.norm(deviations, axis=0))
        is_far = (fs > FAR_SAFER * fs.min(axis=1)[:, None]) & (
            whole > whole.min(axis=1)[:, None] + FAR_RARER
        )
        kept = ~is_far.all(axis=0)
        return deviations[:, kept], points[kept], self.weights(beta, is_deep)[kept]

    def _tried_in(self, deviations: Array) -> tuple[Array, Array, Array, Array]:
        """Those trials, and for each its F, its β and whether it is deep."""
        family, expected = self.trials.family, self.outlook.at(deviations).T
        rows = np.argsort(-self.weights(expected, self.is_deep), kind="stable")[:, :REDRAWN_SCOUTS]
        drawing, rows = np.indices(rows.shape)[0].ravel(), rows.ravel()
        redrawn, points = Redrawn.of(family.oriented, deviations, drawing), self.points[rows]
        trial, points = in_several_widths(family, points, sinking(family, points, redrawn))
        drawing, rows = drawing[trial], rows[trial]
        fs, is_deep = np.full(trial.size, np.inf), self.is_deep[rows]
        kept, surfaces, slices = sliced_in(family, points, redrawn.only(trial), SCOUT_SLICES)
        if kept.size:
            solution = solve(family.oriented, slices, self.trials.method)
            fs[kept], is_deep[kept] = (
                solution.trusted(slices.is_circular),
                self.are_deep(surfaces, slices),
            )
        has_fs = np.bincount(drawing, np.isfinite(fs))[drawing] > 0
        beta = np.log(np.maximum(fs, 1e-3)) / self.outlook.spread[rows]
        beta = np.where(has_fs, beta, expected[drawing, rows])
        # The drawings have unequal numbers of trials, so their rows are filled up with safe ones.
        counts = np.bincount(drawing)
        is_own = np.arange(counts.max()) < counts[:, None]
        places = (counts.cumsum() - counts)[:, None] + np.arange(counts.max()) * is_own
        return points[places], fs[places], np.where(is_own, beta[places], np.inf), is_deep[places]


def rated_scouts(slip: Slip, kind: type[Margins]) -> Iterator[Scouts]:
    """Those of each of a slip's searches that matters."""
    cut = [sliced(trials.family, _spread(trials), SCOUT_SLICES) for trials in slip.searches]
    space = space_around(slip.oriented, [slices for *_, slices in cut], is_rough=True)
    found = []
    for trials, (points, surfaces, slices) in zip(slip.searches, cut):
        margins = Batch(surfaces, slices, trials.method, kind=kind).margins(space, slip.oriented)
        outlook, which = _outlook(margins, trials, points), partial(_are_deep, slip, trials)
        found.append(
            Scouts(trials, points, outlook, outlook.overall(), which(surfaces, slices), which)
        )
    least = np.array([_by_depth(each.beta, each.is_deep).min(axis=1) for each in found])
    lowest = np.array([least.min(), least[:, 1].min()])
    weights = _weights(least, lowest)
    matters = weights > NEGLIGIBLE * np.interp(lowest, *RELAXATION) ** 2
    shares = matters * weights**EVENNESS
    shares /= np.maximum(shares.sum(axis=0), 1)
    return (replace(each, shares=own) for each, own in zip(found, shares) if own.any())


def _spread(trials: Trials) -> Array:
    spread = (well_spread(each, SCOUTS) for each in (trials, *extreme_searches(trials)))
    return np.vstack([*spread, *_lenses(trials)])


def sliced(family: Family, points: Array, count: int) -> tuple[Array, Surfaces, Slices]:
    """Those of the points that are admissible, with their surfaces and slices."""
    surfaces, admissible = family.surfaces(points)
    surfaces = take(surfaces, np.flatnonzero(admissible))
    return points[admissible], surfaces, make_slices(family.oriented, surfaces, count)


def _by_depth(values: Array, is_deep: Array) -> Array:
    """The values of the shallow slips, then those of the deep ones, with infinity for the rest."""
    return np.array([np.where(is_deep, np.inf, values), np.where(is_deep, values, np.inf)])


def _weights(beta: Array, lowest: Array) -> Array:
    """A surface matters about as Φ(−β) does. The candidates are drawn wider than that."""
    lowest = np.where(lowest < np.inf, lowest, 0)
    return np.exp(-(beta - lowest) * (3 + np.maximum(lowest, 0)) / 2)


def _are_deep(slip: Slip, trials: Trials, surfaces: Surfaces, slices: Slices) -> Array:
    """Where deep slips had a search of their own, its trials alone stand for them."""
    if any(each.family.ends.limits == slip.deep_limits for each in slip.searches):
        return np.full(len(slices), trials.family.ends.limits == slip.deep_limits)
    return are_deep(slip.deep_limits, surfaces, slices)


def _lenses(trials: Trials) -> Iterator[Array]:
    """Trials to the bottom of each uncertain layer, which may be too thin as drawn to get any."""
    family, depth = trials.family, trials.family.layers_down(trials.points)
    for index, layer in enumerate(family.oriented.section.layers):
        if layer.is_uncertain:
            near = np.flatnonzero(np.abs(depth - index - 0.5) <= 0.75)
            best = distinct_best(family, trials.points[near], trials.fs[near], LENS_SCOUTS)
            yield family.down_to(trials.points[near[best]], index + 1)


def _outlook(margins: Margins, trials: Trials, scouts: Array) -> Outlook:
    """`margins` leave thickness out."""
    effects = effects_on_search(trials.family, scouts, margins.slices, is_scouting=True)
    if not margins.space.size:
        return Outlook(effects, effects.group, np.zeros(len(margins)), np.ones(len(margins)))
    points, at_origin = design_point.rough(margins)
    beta = points.beta
    spread = np.log(np.maximum(at_origin + 1, 1e-3)) / np.where(beta == 0, 1, beta)
    return Outlook(effects, effects.group, beta, np.maximum(spread, LEAST_SPREAD))
