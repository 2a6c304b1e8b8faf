"""The effects of thickness, found by slicing a few surfaces again with each layer changed."""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..arrays import distinct_rows
from ..probability.design_point import FIRST
from ..section import STRENGTH_KEYS, Array, Section
from ..stability.family import Family
from ..stability.heads import levels_at
from ..stability.methods import final_forces
from ..stability.oriented import OrientedSection
from ..stability.redrawn import Redrawn
from ..stability.rigorous import simplified_for
from ..stability.slices import SEARCH_SLICES, Slices, make_slices
from ..stability.stresses import Values
from ..stability.surfaces import Surfaces, take
from .thickness import PROBES, Effects, Strengths, thickness_variables
from .widening import WIDENINGS, in_several_widths, sinking, sliced_in

STRENGTH_SHARE, WEAKEST = 0.7, 6.0
"""In choosing surfaces and drawings, weak soil is taken to use up this share of ln F, but to be no
more than so many standard deviations low. No sample is judged with it. Tuned."""
SLICES = 10
"""The slices of a probed surface. Tuned."""
DEPTHS_PER_LAYER = 2
"""Surfaces that end within the same one of so many parts of a layer share one factor. Tuned."""

Weakener = Callable[[Array, Array, Array], Strengths]
"""Those of the probes, given each one's group and variable, and whether it is a thicker one."""
Slicer = Callable[[Array, Array, Array], tuple[Array, Slices, Array]]
"""Given drawings, and each trial's drawing and surface: the admissible trials, their slices, and
whether each is still the same kind of slip."""


def as_drawn(section: Section) -> Array:
    """(variables, 1): the one drawing that leaves every layer as it is."""
    return np.full((len(section.uncertain_soils), 1), np.nan)


def effects_on_surface(
    oriented: OrientedSection,
    surface: Surfaces,
    drawn_at: Array | None = None,
    strengths: Strengths | None = None,
) -> Effects:
    """The effects on one surface that stays where it is, around `drawn_at` or else as drawn."""
    if not oriented.section.uncertain_soils:
        return Effects()

    def slicer(drawings: Array, drawing: Array, rows: Array) -> tuple[Array, Slices, Array]:
        redrawn = Redrawn.of(oriented, drawings, drawing)
        found = make_slices(redrawn, take(surface, rows), SEARCH_SLICES)
        return np.arange(rows.size), found, np.ones(rows.size, dtype=bool)

    start = as_drawn(oriented.section) if drawn_at is None else drawn_at
    is_felt = np.ones((1, len(start)), dtype=bool)
    return _effects(oriented, slicer, start, FIRST, is_felt, _fixed(strengths or {}))


def effects_on_search(
    family: Family,
    points: Array,
    slices: Slices,
    drawn_at: Array | None = None,
    strengths: Callable[[Array], Strengths] | None = None,
    is_scouting: bool = False,
) -> Effects:
    """The effects on surfaces that move with their layers.

    `points` have these `slices` with the (variables, points) thicknesses `drawn_at`, or else as
    drawn. Those that go equally deep in one drawing take the effects on the worst of them.
    `strengths` gives those to probe some of the points with, in place of the means.
    If it `is_scouting` for where failures may lie, the effects err towards harm on either side.
    """
    oriented = family.oriented
    if not oriented.section.uncertain_soils:
        return Effects()
    widenings = WIDENINGS if drawn_at is None else WIDENINGS[:2]
    if drawn_at is None:
        drawn_at = as_drawn(oriented.section).repeat(len(points), axis=1)
    fs, deepest = _factors(oriented, slices), _deepest(slices)
    layers_down = family.layers_down(points)
    kinds = np.vstack([np.nan_to_num(drawn_at), deepest, np.ceil(DEPTHS_PER_LAYER * layers_down)])
    worst, group = distinct_rows(kinds.T, fs)
    points, starts = points[worst], drawn_at[:, worst]
    centres = Redrawn.of(oriented, starts, np.arange(worst.size))
    before = sinking(family, points, centres)

    def slicer(drawings: Array, drawing: Array, rows: Array) -> tuple[Array, Slices, Array]:
        redrawn = Redrawn.of(oriented, drawings, drawing)
        sunk = sinking(family, points[rows], redrawn) - before[rows]
        trial, moved = in_several_widths(family, points[rows], sunk, widenings)
        redrawn, rows = redrawn.only(trial), rows[trial]
        kept, _, found = sliced_in(family, moved, redrawn, SLICES)
        # One that ends in another layer is of another group, unless a lens has come or gone.
        own, was, now = rows[kept], deepest[worst[rows[kept]]], _deepest(found)
        is_alike = now == was
        if (odd := np.flatnonzero(~is_alike)).size:
            lowest = found.x[odd, found.z[odd].argmin(axis=1), None]
            is_alike[odd] = _is_absent(redrawn.only(kept[odd]), lowest, was[odd])
            is_alike[odd] |= _is_absent(centres.only(own[odd]), lowest, now[odd])
        return trial[kept], found, is_alike

    is_felt = _is_felt(oriented.section, np.maximum(deepest, np.ceil(layers_down) - 1)[worst])
    if not is_scouting:
        fixed = _fixed(strengths(worst) if strengths else {})
        return _effects(oriented, slicer, starts, group, is_felt, fixed)
    least = np.where((kinds[:-2, worst, None] == kinds[:-2, None]).all(axis=0), fs, np.inf)
    weakened = partial(_pessimistic, oriented.section, least.min(axis=1))
    return _effects(oriented, slicer, starts, group, is_felt, weakened)


def _is_felt(section: Section, deepest: Array) -> Array:
    """(surfaces, variables): whether a thickness can matter to a slip that ends in this layer.

    One further down does only if it shares the gradient through a leaky cover.
    """
    layers = section.layers
    first: dict[str, int] = {}
    for index, layer in enumerate(layers):
        top = index
        while top > 0 and layer.leaky and layers[top - 1].leaky:
            top -= 1
        if layer.is_uncertain:
            first.setdefault(layer.soil, top)
    return deepest[:, None] >= [first[soil] for soil in section.uncertain_soils]


def of_rows(strengths: Strengths, rows: Array) -> Strengths:
    """Those of some of the surfaces."""
    return {name: shares[rows] for name, shares in strengths.items()}


def _fixed(strengths: Strengths) -> Weakener:
    """Each group has the same strengths in every probe."""
    return lambda groups, *_: of_rows(strengths, groups)


def _pessimistic(
    section: Section, fs: Array, groups: Array, variable: Array, is_thicker: Array
) -> Strengths:
    """More of a soil does harm where it is weak, and less of it where the others are, so it is
    probed in that state. Low strength explains `STRENGTH_SHARE` of such a failure."""
    soils, covs = section.uncertain_soils, {}
    for name, random in section.variables.items():
        soil, _, key = name.rpartition(".")
        if key in STRENGTH_KEYS and random.mean > 0:
            is_weak = np.array([soil == each for each in (*soils, None)])[variable] == is_thicker
            cov = np.hypot(random.sd, random.mean_sd) / random.mean
            covs[name] = cov * (is_weak & (variable < len(soils)))
    greatest = np.max([np.full(groups.size, 1e-9), *covs.values()], axis=0)
    deviations = np.minimum(STRENGTH_SHARE * np.log(np.maximum(fs[groups], 1)) / greatest, WEAKEST)
    return {name: np.exp(-deviations * cov) for name, cov in covs.items()}


def _effects(
    oriented: OrientedSection,
    slicer: Slicer,
    starts: Array,
    group: Array,
    is_felt: Array,
    strengths: Weakener,
) -> Effects:
    """Probe one surface of each group, around its drawing among `starts`, by each variable that
    `is_felt` in it."""
    names, count = tuple(thickness_variables(oriented.section)), starts.shape[1]
    # For each variable: the thinner probes and the centre, then the centre and the thicker ones.
    middle = PROBES.size // 2
    steps = np.insert(PROBES, middle, 0)
    moves = (np.eye(len(names))[..., None] * steps).reshape(len(names), -1)
    first, start = distinct_rows(np.nan_to_num(starts).T)
    distinct = np.nan_to_num(starts[:, first, None])
    drawings = np.dstack([distinct + moves[:, None], distinct, distinct + 0 * starts[:, :1, None]])
    is_probed = np.ones((count, drawings.shape[2]), dtype=bool)
    is_probed[:, :-2] = is_felt.repeat(steps.size, axis=1)
    rows, probe = np.nonzero(is_probed)
    drawing = start[rows] * drawings.shape[2] + probe
    kept, slices, is_alike = slicer(drawings.reshape(len(names), -1), drawing, rows)
    variable, step = np.divmod(probe[kept], steps.size)
    shares = strengths(rows[kept], variable, step > middle)
    means: Values = {**oriented.means, **slices.local}
    values = {name: means[name] * share[:, None] for name, share in shares.items()}
    least = np.full((2, *is_probed.shape), np.inf)
    places = 1 - is_alike, rows[kept], probe[kept]
    np.minimum.at(least, places, _factors(oriented, slices, values))
    logs = np.log(np.where(np.isfinite(least), np.maximum(least, 1e-3), np.nan))
    sides = logs[..., :-2].reshape(2, count, len(names), 2, -1)
    thinner, thicker = _outwards(*sides[..., 0, ::-1]), _outwards(*sides[..., 1, :])
    cubics = PchipInterpolator(PROBES, np.dstack([thinner[..., :0:-1], thicker]), axis=2).c
    offset = np.nan_to_num(np.fmin(*logs[..., -2]) - logs[0, :, -1])
    by_variable = np.ascontiguousarray(np.moveaxis(cubics, 3, 0))
    return Effects(names, group, np.nan_to_num(starts), offset, by_variable)


def _deepest(slices: Slices) -> Array:
    """The index of the lowest layer that each surface cuts."""
    return (slices.layer * (slices.width > 0)).max(axis=1)


def _is_absent(redrawn: Redrawn, x: Array, layer: Array) -> Array:
    """Whether each surface's `layer` has no thickness at its (surfaces, 1) `x`."""
    levels = levels_at(redrawn.ground, redrawn.layer_bottoms[: layer.max() + 1], x)[..., 0]
    return -np.diff(levels, axis=0)[layer, np.arange(layer.size)] < redrawn.tolerance


def _outwards(alike: Array, unlike: Array) -> Array:
    """(groups, variables, probes): changes in ln F from the first probe.

    A probe that leaves no slip of the same kind can only be safer than the one before it. If it
    leaves none at all, it is taken to gain as much as the group that gains least by it.
    """
    changes, others = alike - alike[..., :1], unlike - alike[..., :1]
    others = np.where(np.isnan(others), np.fmin.reduce(changes) + changes[..., :1], others)
    known = np.maximum.accumulate(np.where(np.isnan(alike), 0, np.arange(alike.shape[-1])), axis=-1)
    filled = np.take_along_axis(changes, known, axis=-1)
    return np.nan_to_num(np.where(np.isnan(alike), np.fmax(filled, others), changes))


def simple_method(slices: Slices) -> str:
    """Only ratios of F are needed, and any method gives much the same."""
    return "janbu_corrected" if slices.arm is None else "bishop"


def _factors(oriented: OrientedSection, slices: Slices, values: Values | None = None) -> Array:
    """Plain Janbu refuses a steep exit, so that thickness would seem to have no effect there."""
    forces = final_forces(oriented, slices, simple_method(slices), values)
    return simplified_for(slices).solve(slices, forces).fs
