"""Layers whose thickness is uncertain.

The section is redrawn with each soil thinner and thicker, the layers below moving with it. The
change in ln F is then interpolated, and acts as a factor on the strength.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import product
from typing import Callable

import numpy as np

from ..section import STRENGTH_KEYS, Array, Line, Random, Section
from ..stability import Slip
from ..stability.ends import EntryExitRanges
from ..stability.methods import solve
from ..stability.oriented import OrientedSection
from ..stability.search import Trials
from ..stability.slices import SEARCH_SLICES, Slices, make_slices
from ..stability.stresses import Values
from ..stability.surfaces import Surfaces, take

Weakening = dict[str, float]
Least = Callable[[OrientedSection, list[Weakening]], Array]
"""(weakenings, layers): the least F of the slips down to each layer of a redrawn section."""

SUFFIX = ".thickness"
PROBES = np.array([-2.5, 2.5])
"""The standard deviations of thickness at which the section is redrawn. Tuned."""
ROUNDING = 0.5
"""The width of the rounded tip of the V in `shapes`, in standard deviations. Tuned."""
LEVELLING = 4.0
"""The standard deviations at which the effect of thickness levels off. Tuned."""
STRENGTH_SHARE = 0.7
"""The share of ln F that weak soil is taken to use up in a typical failure; thickness supplies
the rest. Thickness is probed with the strengths lowered that far. Tuned."""
SLACK = 0.05
"""A surface within this much of its layer's least ln F takes the full effect of thickness.
Tuned."""
SLICES, SURFACES_PER_LAYER = 10, 5
"""The slices of a redrawn surface, and the surfaces redrawn down to each layer. Tuned."""
WIDENINGS = np.array([[0, 0], [-0.5, 0.5], [-1, 1], [-1, 0], [-0.5, 1.5], [-2, 2]])
"""Trial moves of the entry and the exit, for each metre that the bottom of a slip sinks. Tuned."""


def thickness_variables(section: Section) -> dict[str, float | None]:
    """One standard normal variable for each soil with an uncertain thickness, and its θ."""
    uncertain = (layer for layer in section.layers if layer.thickness_cov > 0)
    return {layer.soil + SUFFIX: layer.thickness_theta for layer in uncertain}


def shapes(deviations: Array) -> Array:
    """The two basis functions of the change in ln F, at so many standard deviations of thickness.

    An S and a rounded V can together pass through any two probes. They level off beyond, because a
    layer can only vanish, or grow deeper than any critical slip goes.
    """
    eased = LEVELLING * np.tanh(deviations / LEVELLING)
    return np.array([eased, np.hypot(eased, ROUNDING) - ROUNDING])


def shape_slopes(deviations: Array) -> Array:
    """The derivatives of `shapes`."""
    eased = LEVELLING * np.tanh(deviations / LEVELLING)
    slope = 1 - (eased / LEVELLING) ** 2
    return np.array([slope, slope * eased / np.hypot(eased, ROUNDING)])


def deepest_layer(slices: Slices) -> Array:
    """The index of the lowest layer that each surface cuts."""
    return (slices.layer * (slices.width > 0)).max(axis=1)


@dataclass(frozen=True)
class Effects:
    """What uncertain thickness does to the slips that reach down to each layer.

    `fs` is their least F. `changes` holds, by variable, the change in ln F at each probe, as (2,
    layers).
    """

    fs: Array
    changes: dict[str, Array]

    def on(self, oriented: OrientedSection, slices: Slices) -> dict[str, Array]:
        """By variable, (2, surfaces): the weights of its `shapes` in ln F."""
        if not self.changes:
            return {}
        layer = deepest_layer(slices)
        # A surface already far worse than those probed has that much less to lose.
        with np.errstate(divide="ignore", invalid="ignore"):
            lead = np.fmax(np.log(self.fs[layer] / _factors(oriented, slices, {})) - SLACK, 0)
        weights = {}
        for name, change in self.changes.items():
            own = np.maximum(change[:, layer], np.minimum(change[:, layer] + lead, 0))
            weights[name] = np.linalg.solve(shapes(PROBES).T, own)
        return weights


def effects_on_surfaces(oriented: OrientedSection, surfaces: Surfaces) -> Effects:
    """The effects of thickness on surfaces that stay where they are."""

    def least(redrawn: OrientedSection, weakenings: list[Weakening]) -> Array:
        slices = make_slices(redrawn, surfaces, SEARCH_SLICES)
        fs = [_factors(redrawn, slices, weakening).min() for weakening in weakenings]
        return np.outer(fs, np.ones(len(oriented.layer_bottoms)))

    return _effects(oriented, least, 1.0)


def effects_on_slip(slip: Slip) -> Effects | None:
    """The effects on a searched slip, which moves with its layer; `None` for a given surface."""
    for trials in slip.searches:
        if trials.family.kind == slip.kind:
            points = trials.points[:SURFACES_PER_LAYER]
            slices = make_slices(slip.oriented, trials.family.surfaces(points)[0], SLICES)
            return effects_on_search(trials, points, slices)
    return None


def effects_on_search(trials: Trials, points: Array, slices: Slices) -> Effects:
    """The effects on the least F down to each layer. `points` have these `slices`, best first.

    Each surface's own trend would not do: extrapolated beyond the probes, the steepest gives an F
    lower than any that the ground can have.
    """
    family, oriented, deepest = trials.family, trials.family.oriented, deepest_layer(slices)
    reached = np.unique(deepest)
    rows = np.concatenate([np.flatnonzero(deepest == k)[:SURFACES_PER_LAYER] for k in reached])
    middle = slices.x[rows].mean()
    nearest = np.abs(np.arange(len(oriented.layer_bottoms))[:, None] - reached).argmin(axis=1)

    def least(redrawn: OrientedSection, weakenings: list[Weakening]) -> Array:
        bottoms = zip(oriented.layer_bottoms, redrawn.layer_bottoms)
        sunk = np.array([before.at(middle) - after.at(middle) for before, after in bottoms])
        widenings = WIDENINGS[:1] if redrawn is oriented else WIDENINGS
        moved, layer = (each[rows].repeat(len(widenings), axis=0) for each in (points, deepest))
        moved[:, :2] += sunk[layer, None] * np.tile(widenings, (rows.size, 1))
        own = replace(family, ends=EntryExitRanges(redrawn, family.ends.limits))
        surfaces, admissible = own.surfaces(np.clip(moved, *family.bounds))
        fs, kept = np.full((len(weakenings), len(moved)), np.inf), np.flatnonzero(admissible)
        if kept.size:
            recut = make_slices(redrawn, take(surfaces, kept), SLICES)
            # A surface that no longer reaches its layer does not count for that layer.
            found = [_factors(redrawn, recut, weakening) for weakening in weakenings]
            fs[:, kept] = np.where(deepest_layer(recut) == layer[kept], found, np.inf)
        return np.array([fs[:, layer == k].min(axis=1) for k in reached])[nearest].T

    return _effects(oriented, least, trials.fs[0])


def _effects(oriented: OrientedSection, least: Least, fs: float) -> Effects:
    names = thickness_variables(oriented.section)
    if not names:
        return Effects(np.empty(0), {})
    probes = list(product(names, PROBES))
    weakenings = [_weakening(oriented, fs, name, probe > 0) for name, probe in probes]
    at_means, *as_drawn = least(oriented, [{}, *weakenings])
    probed = [least(_redrawn(oriented, *at), [weak])[0] for at, weak in zip(probes, weakenings)]
    with np.errstate(invalid="ignore", divide="ignore"):
        changes = np.nan_to_num(np.log(np.divide(probed, as_drawn)), posinf=0, neginf=0)
    return Effects(at_means, dict(zip(names, changes.reshape(len(names), len(PROBES), -1))))


def _factors(oriented: OrientedSection, slices: Slices, weakening: Weakening) -> Array:
    """Only ratios of F are needed, and any method gives much the same."""
    means: Values = {**oriented.means, **slices.local}
    values = {name: means[name] * share for name, share in weakening.items()}
    return solve(oriented, slices, "janbu_corrected" if slices.arm is None else "bishop", values).fs


def _weakening(oriented: OrientedSection, fs: float, variable: str, is_thicker: bool) -> Weakening:
    """The share of its mean that each strength has in a typical failure of a slope with this F.

    More of a soil does harm where it is weak, and less of it where the others are, so it is probed
    in that state. Low strength explains `STRENGTH_SHARE` of such a failure.
    """
    covs = {
        name: np.hypot(random.sd, random.mean_sd) / random.mean
        for name, random in oriented.section.variables.items()
        if name.rpartition(".")[2] in STRENGTH_KEYS
        and (name.rpartition(".")[0] + SUFFIX == variable) == is_thicker
        and random.mean > 0
    }
    deviations = min(STRENGTH_SHARE * np.log(max(fs, 1)) / max(covs.values(), default=1), 3)
    return {name: float(np.exp(-deviations * cov)) for name, cov in covs.items()}


def _redrawn(oriented: OrientedSection, variable: str, deviations: float) -> OrientedSection:
    """Each thickness is lognormal, with its median as drawn."""
    section = oriented.section
    x = np.unique(np.concatenate([bottom.x for bottom in oriented.layer_bottoms]))
    layer_bottoms = np.array([bottom.at(x) for bottom in oriented.layer_bottoms])
    levels = np.minimum.accumulate(np.vstack([oriented.ground.at(x), layer_bottoms]))
    thickness = -np.diff(levels, axis=0)
    growth = [
        np.expm1(Random(1.0, layer.thickness_cov, "lognormal").scatter * deviations)
        * (layer.soil + SUFFIX == variable)
        for layer in section.layers
    ]
    sunk = np.cumsum(np.array(growth)[:, None] * thickness, axis=0)
    *tops, base = (Line(x, level) for level in np.minimum.accumulate(layer_bottoms - sunk))
    layers = (replace(layer, top=top) for layer, top in zip(section.layers[1:], tops))
    moved = replace(section, layers=(section.layers[0], *layers), base=base)
    return OrientedSection(moved, oriented.side, oriented)
