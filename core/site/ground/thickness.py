"""How uncertain the thickness of a soft layer is between the logs.

It is a normal random field, and the layer is absent where the field is negative. So one model
serves a layer that every log shows, a lens that pinches out, and one that only some logs met.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from ...i18n import tr
from ...section import Array, Layer
from .layers import ABSENT, Bed
from .lenses import Lens
from .model import GroundModel
from .plane import Plane, SectionWeights
from .soils import SiteSoil
from .weights import nearest

ASSUMED_COV, ASSUMED_THETA = 0.3, 200.0
"""The coefficient of variation and θ (m) of a thickness, with no data on them. Morido's choice."""

LENS_THETA, LENS_SHARE = 80.0, 0.25
"""The assumed θ (m) falls to this as the share of the logs that lack the soil rises to this, since
a lens changes faster than a blanket. Morido's choice."""

PRIOR_LOGS = 2
"""The assumed scatter counts as this many logs beside the real ones. Morido's choice."""


COV_STEP = 0.05
"""The fitted scatter is rounded to this, or editing one log would change every section.

Morido's choice.
"""


ENOUGH_LOGS = 3
"""The scatter is fitted only if this many logs pass through the soil. Morido's choice."""

NEIGHBOURS, MOST_SEARCHED = 8, 250
"""A thickness is judged from this many logs that pass through it, from among so many of the
nearest. Morido's choice."""

LEAST_CHANCE, MOST_LENSES = 0.001, 3
"""A section holds a layer that is absent as drawn if it has this chance to be there, and holds only
so many of them, since each slows the analysis. Morido's choice."""

MOST_SHIFT = 6.0
"""The shift of a thickness is at most this many standard deviations, so that both vanish at a log.
Morido's choice."""


@dataclass(frozen=True)
class Thickness:
    """A soil's thickness as a random field: its coefficient of variation, and θ in m.

    One that `is_given` in SOILS is lognormal. `errors` are the standard errors (m) of the thickness
    in the model's holes themselves.
    """

    cov: float
    theta: float
    note: str
    is_given: bool = False
    errors: Sequence[float] = ()


@dataclass(frozen=True, eq=False)
class Body:
    """The `units` of one soil that touch in some log, as the logs around a section show them.

    `holes` are the logs that pass through them, nearest first, and `points` their places as seen
    from the section, in which a log between its toes lies at no distance.
    """

    model: GroundModel
    field: Thickness
    units: Array
    holes: Array
    points: Array
    spread: SectionWeights
    is_lowest: bool

    def in_logs(self, holes: Array) -> Array:
        """(holes, units): the thickness (m) of each unit."""
        return -np.diff(self.model.stack.levels[holes])[:, self.units]

    @cached_property
    def keys(self) -> dict[str, float]:
        """The uncertainty of its whole thickness at the section, as the keys of a `Layer`."""
        weights, variance = self._kriged
        errors = np.array(self.field.errors)[self.holes] if any(self.field.errors) else 0.0
        at_holes = float(np.linalg.norm(weights * errors)) * self.is_lowest
        if self.field.is_given:
            cov = min(self.field.cov * variance**0.5, 2.0)
            return {"thickness_cov": cov, "thickness_sd": at_holes}
        cov, logged = self.field.cov, self.in_logs(self.holes).sum(axis=1)
        if not (logged > ABSENT).any():
            sd = np.hypot(cov * self.drawn.sum() * variance**0.5, at_holes)
            return {"thickness_sd": float(sd), "thickness_shift": 0.0}
        places, distances = self.model.positions[self.holes], np.hypot(*self.points.T)
        lens = Lens(logged, places, distances, cov, self.field.theta)
        # The prior of a lens already allows for the error in its mean.
        scatter = max(cov * lens.typical * variance**0.5, lens.prior[1] * min(variance, 1) ** 0.5)
        sd = round(float(np.hypot(scatter, at_holes)), 3)
        below_zero = dict(zip(self.holes, lens.below_zero(sd)))
        shift = self._in_middle @ [below_zero.get(hole, 0.0) for hole in self.spread.holes]
        shift = round(max(float(shift), -MOST_SHIFT * sd), 3)
        return {"thickness_sd": sd, "thickness_shift": shift}

    @cached_property
    def drawn(self) -> Array:
        """The thickness (m) of each unit in the middle of the section."""
        return self._in_middle @ self.in_logs(self.spread.holes)

    @cached_property
    def chance_if_absent(self) -> float:
        """The probability that it is there if it is not drawn, and otherwise 0."""
        greatest = (self.spread.weights @ self.in_logs(self.spread.holes)).max()
        if self.field.is_given or greatest > ABSENT or not self.keys["thickness_sd"]:
            return 0.0
        return float(ndtr(self.keys["thickness_shift"] / self.keys["thickness_sd"]))

    @cached_property
    def _in_middle(self) -> Array:
        return self.spread.at(np.zeros(1))[:, 0]

    @cached_property
    def _kriged(self) -> tuple[Array, float]:
        """The weights of ordinary kriging, and its variance as a share of the field's."""
        near, theta = self.points, self.field.theta
        if not len(near):
            return np.empty(0), 1.0
        system, target = np.ones((len(near) + 1, len(near) + 1)), np.ones(len(near) + 1)
        system[:-1, :-1] = _variogram(np.maximum(cdist(near, near), 1e-6), theta)
        np.fill_diagonal(system, 0)
        target[:-1] = _variogram(np.hypot(*near.T), theta)
        weights = np.linalg.solve(system, target)
        return weights[:-1], max(float(weights @ target), 0.0)


def bodies_around(
    model: GroundModel, fields: Mapping[str, Thickness], plane: Plane, spread: SectionWeights
) -> Iterator[Body]:
    """Each body of a soil with an uncertain thickness that the logs near a section show."""
    holes = model.weights.closest(plane.origin, MOST_SEARCHED)
    x, y = plane.locate(model.positions[holes])
    points = np.column_stack([x - np.clip(x, *(plane.toes or plane.ground.x[[0, -1]])), y])
    order = nearest(np.hypot(*points.T), len(points))
    holes, points = holes[order], points[order]
    levels = model.stack.levels[np.union1d(holes[:NEIGHBOURS], spread.holes)]
    for soil, field in fields.items():
        units = np.flatnonzero((np.array(model.stack.soils) == soil) & np.diff(levels).any(axis=0))
        gaps = (levels[:, units[:-1] + 1] - levels[:, units[1:]]).min(axis=0)
        for own in np.split(units, np.flatnonzero(gaps > ABSENT) + 1) if units.size else ():
            has_passed = model.described[holes, 1] <= model.stack.levels[holes, own[-1] + 1] + 1e-6
            near = np.flatnonzero(has_passed)[:NEIGHBOURS]
            yield Body(model, field, own, holes[near], points[near], spread, own[-1] == units[-1])


def possible_units(bodies: Sequence[Body]) -> tuple[int, ...]:
    """One unit for each of the likeliest bodies that are absent as drawn."""
    likely = [body for body in bodies if body.chance_if_absent >= LEAST_CHANCE]
    likely.sort(key=lambda body: -body.chance_if_absent)
    thickest = (body.units[body.in_logs(body.holes).sum(axis=0).argmax()] for body in likely)
    return tuple(map(int, thickest))[:MOST_LENSES]


def with_uncertainty(beds: Sequence[Bed], bodies: Sequence[Body]) -> list[Layer]:
    """The layers. Those that make up one body share its error in proportion to their thickness."""
    layers = [bed.layer for bed in beds]
    for body in bodies:
        holds = np.array([[unit in bed.units for unit in body.units.tolist()] for bed in beds])
        parts = holds @ (body.drawn + 1e-6)
        for index in np.flatnonzero(parts):
            share, layer = float(parts[index] / parts.sum()), layers[index]
            sd = round(layer.thickness_sd + share * body.keys["thickness_sd"], 3)
            shift = layer.thickness_shift + share * body.keys.get("thickness_shift", 0.0)
            layers[index] = replace(
                layer,
                thickness_cov=round(body.keys.get("thickness_cov", 0.0), 3),
                thickness_theta=body.field.theta,
                thickness_sd=sd,
                thickness_shift=round(shift, 3) if sd else 0.0,
            )
    return layers


def lens_notes(bodies: Sequence[Body], possible: Sequence[int]) -> Iterator[str]:
    """Which soils P_F allows for although the section does not show them."""
    note = tr("{0} is not drawn here, but nearby logs met it. P_F gives it a chance of {1:.1%}.")
    for body in (body for body in bodies if not set(possible).isdisjoint(body.units)):
        yield note.format(body.model.stack.soils[body.units[0]], body.chance_if_absent)


def _variogram(distance: Array, theta: float) -> Array:
    return -np.expm1(-2 * distance / theta)


def thickness_of(name: str, soil: SiteSoil, model: GroundModel) -> Thickness:
    """The scatter of a soil's thickness: from SOILS, or fitted to the logs, or else assumed."""
    totals = -np.diff(model.stack.levels) @ (np.array(model.stack.soils) == name)
    lacking = np.mean(totals <= ABSENT) if soil.thickness_cov is None else 0.0
    assumed = np.interp(lacking, [0, LENS_SHARE], [ASSUMED_THETA, LENS_THETA])
    theta = soil.thickness_theta or float(np.round(assumed, -1))
    if soil.thickness_cov is not None:
        cov, source = soil.thickness_cov, tr("as given")
    else:
        cov, source = _estimate(name, model, totals, theta)
    origin = tr("as given") if soil.thickness_theta else tr("assumed")
    note = tr("{0}: its thickness varies by {1:.0%} between logs ({2}), with θ = {3:g} m ({4}).")
    if lacking:
        note = tr(
            "{0}: some logs did not meet it, so it may end sooner or later than drawn. Its "
            "thickness varies by at least {1:.0%} ({2}), with θ = {3:g} m ({4})."
        )
    return Thickness(
        cov, theta, note.format(name, cov, source, theta, origin), soil.thickness_cov is not None
    )


def _estimate(name: str, model: GroundModel, totals: Array, theta: float) -> tuple[float, str]:
    """Fit the variogram's sill to each log of the soil and the nearest other one."""
    logged = [sum(s.top - s.bottom for s in hole.strata if s.soil == name) for hole in model.holes]
    is_whole = (np.abs(totals - logged) < 0.01) & (totals > 0)
    totals, points = totals[is_whole], model.positions[is_whole]
    count = np.count_nonzero(totals)
    if count < ENOUGH_LOGS:
        return ASSUMED_COV, tr("assumed")
    distances, others = (found[:, 1] for found in cKDTree(points).query(points, k=2))
    means = (totals + totals[others]) / 2
    expected = 2 * (_variogram(distances.clip(1.0), theta) * means**2).sum()
    variance = ((totals - totals[others]) ** 2).sum() / expected
    pooled = (PRIOR_LOGS * ASSUMED_COV**2 + (count - 1) * variance) / (PRIOR_LOGS + count - 1)
    steps = max(round(float(pooled) ** 0.5 / COV_STEP), 1)
    return min(steps * COV_STEP, 1.0), tr("from {0} logs", count)
