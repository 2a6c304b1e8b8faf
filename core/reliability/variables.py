"""The random variables and fields of a section, as its slip surfaces meet them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..arrays import side_by_side
from ..probability.field import Discretisation, FieldGrid
from ..probability.space import BasicVariable, StandardNormalSpace
from ..section import STRENGTH_KEYS, Array, Fluctuation, Load, Random, Section, Soil
from ..section.quantity import Uncertain
from ..section.reinforcement import Member
from ..section.soil import FLOW_KEYS
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices
from .averaging import variance_kept
from .thickness import thickness_variables

_RULES = {
    field.name: field.metadata["reader"].rule
    for kind in (Soil, Load, Member, Section)
    for field in fields(kind)
    if isinstance(field.metadata.get("reader"), Uncertain)
}


def space_around(
    oriented: OrientedSection,
    batches: Sequence[Slices],
    all_normal: bool = False,
    is_rough: bool = False,
) -> StandardNormalSpace:
    """The space for the given surfaces. Each field covers just the ground that they cut.

    If it `is_rough`, the fields' variance is left as their grids give it, a few percent out.
    """
    section, bases = oriented.section, _Bases(oriented.soil_names, batches)
    thetas = {name: theta for name in section.variables if (theta := _fluctuation(section, name))}
    # A field can share the scatter of what comes before it, and is kriged on its own part.
    cut = [name for name in thetas if bases.extent(name).size]
    cut.sort(key=lambda name: not section.variables[name].tests)
    names = [name for name in section.variables if name not in thetas] + cut
    grids = _grids(section, bases, {name: thetas[name] for name in cut})
    basics = {}
    for name in names:
        random = section.variables[name]
        random = replace(random, distribution="normal") if all_normal else random
        theta = thetas.get(name)
        basics[name] = BasicVariable(random, _bounds(name))
        if theta:
            kept = 1.0 if is_rough else bases.variance_kept(name, theta, grids[name])
            field = Discretisation(theta, grids[name], kept, section.profile_of(name))
            basics[name] = BasicVariable(random, _bounds(name), theta.horizontal, field)
    for name, along in thickness_variables(section).items():
        basics[name] = BasicVariable(Random(0.0, 1.0), theta=along)
    return StandardNormalSpace.of(basics, section.correlation_matrix(names))


def _bounds(name: str) -> tuple[float, float]:
    """What the quantity can physically be, a little inside any limit that it may not reach."""
    rule = _RULES.get(name.rpartition(".")[2])
    if rule is None or name.endswith(FLOW_KEYS):  # Their effect on the heads has its own limit.
        return -np.inf, np.inf
    below = rule.below - (1 if rule.below > 1 else 1e-4)
    return max(rule.least, rule.above + 1e-6), min(rule.most, below)


class _Bases:
    """The bases of the slices of several batches of surfaces, by the soil of a variable."""

    def __init__(self, soil_names: list[str], batches: Sequence[Slices]) -> None:
        self._soil_names, self._batches = soil_names, batches
        self._soils = [np.where(each.width > 0, each.soil, -1).ravel() for each in batches]
        self._kept: dict[tuple[int, FieldGrid], float] = {}
        self._extents: dict[int, Array] = {}

    def _soil(self, variable: str) -> int:
        return self._soil_names.index(variable.rpartition(".")[0])

    def extent(self, variable: str) -> Array:
        """(2, points): x and z of the corners of a box around the bases, if there are any."""
        if (soil := self._soil(variable)) not in self._extents:
            pairs = ((each, own == soil) for each, own in zip(self._batches, self._soils))
            points = np.hstack([[it.x.ravel()[own], it.z.ravel()[own]] for it, own in pairs])
            corners = [points.min(axis=1), points.max(axis=1)] if points.size else points.T
            self._extents[soil] = np.transpose(corners)
        return self._extents[soil]

    def variance_kept(self, variable: str, theta: Fluctuation, grid: FieldGrid) -> float:
        """It is that for the batch which has the most bases in the field."""
        if (soil := self._soil(variable), grid) not in self._kept:
            most = int(np.argmax([np.count_nonzero(own == soil) for own in self._soils]))
            self._kept[soil, grid] = variance_kept(grid, theta, self._batches[most], soil)
        return self._kept[soil, grid]


def _fluctuation(section: Section, name: str) -> Fluctuation | None:
    soil, _, key = name.rpartition(".")
    is_field = key in STRENGTH_KEYS and section.variables[name].sd > 0
    return section.soils[soil].scale_of_fluctuation if is_field else None


def _grids(section: Section, bases: _Bases, thetas: dict[str, Fluctuation]) -> dict[str, FieldGrid]:
    """Fields that are correlated share a grid, as fine as the finest of them needs."""
    labels = np.arange(len(thetas))
    if section.correlations and thetas:
        labels = connected_components(section.correlation_matrix(list(thetas)) != 0)[1]
    grids = {}
    for label in sorted(set(labels)):
        linked = [name for name, own in zip(thetas, labels) if own == label]
        horizontal = min(thetas[name].horizontal for name in linked)
        finest = Fluctuation(horizontal, min(thetas[name].vertical for name in linked))
        corners = side_by_side([bases.extent(name) for name in linked])
        grids.update(dict.fromkeys(linked, FieldGrid.over(corners, finest)))
    return grids
