"""A slip surface with its F, its forces and any warnings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..choices import NOTABLE_UPLIFT
from ..errors import InputError
from ..i18n import tr
from ..section import Array, Section, Soil, mirrored
from .column import uplift_at_toe
from .deep import are_deep
from .forces import Forces
from .given import Surface, as_surface
from .limits import Limits
from .members import MemberForce, grip_doubts, member_forces
from .methods import BY_NAME, stages
from .oriented import OrientedSection
from .simplified import Bishop
from .slices import Slices
from .solution import Solution
from .surfaces import Polylines, Surfaces
from .trials import Trials
from .walls import clear_of_walls
from .water_notes import water_doubts

NOTABLE_TENSION = 0.05
"""Interslice tension above this share of the greatest thrust is a warning. Morido's choice."""
WELL_BELOW_CIRCLE = 0.9
"""A surface with no interslice shear is suspect below this share of the best circle's F. Tuned."""
TINY_SHARE = 0.01
"""A slip narrower than this share of the section's height is a warning. Morido's choice."""
NOTABLE_CHANGE = 0.01
"""The treatment of a steep exit is mentioned if it changes F by this share. Morido's choice."""
NEGLIGIBLE_INCLINATION, SLIGHT_INCLINATION = 0.005, 0.05
"""A λ below these counts as no interslice shear, across several soils and within one. Tuned."""


@dataclass(frozen=True, eq=False)
class Slip:
    """A slip surface and its safety factor `fs`, as `safety_factor` returns them.

    `method` is the one that gave `fs`, which is Spencer's where the chosen one needs a circle.
    `kind` is circle, composite, free, polyline or uplift_van,
    and `side` is the way the mass moves. Read
    `warnings` and `touches_base` before relying on `fs`.
    """

    fs: float
    method: str
    kind: str
    oriented: OrientedSection = field(repr=False)
    surfaces: Surfaces = field(repr=False)  # a batch of one
    slices: Slices = field(repr=False)
    searches: tuple[Trials, ...] = field(repr=False, default=())
    notes: tuple[str, ...] = field(repr=False, default=())
    again: Callable[..., Slip] | None = field(repr=False, default=None)
    deep_limits: Limits | None = field(repr=False, default=None)
    deeper: Slip | None = field(repr=False, default=None)
    unsearched: str = field(repr=False, default="")  # see `beyond_circles`

    @property
    def deep(self) -> Slip | None:
        """The slip of least F among those that take part of the crest and are no mere skin.

        It is this one if that is deep, and `None` if the surface was given or no slip is deep.
        """
        is_deep = are_deep(self.deep_limits, self.surfaces, self.slices)[0]
        return self.deeper or (self if is_deep else None)

    def repeated_on(self, section: Section, **changes: Any) -> Slip:
        """The same analysis of another section, with the same side and all other choices."""
        if self.again is None:
            raise InputError(tr("only a slip from safety_factor can be repeated"))
        return self.again(section, **changes)

    def fs_with_soils(self, soils: dict[str, Soil]) -> float:
        """F by the same analysis, with these soils in place of those of the same name."""
        soils = {**self.section.soils, **soils}
        return self.repeated_on(replace(self.section, soils=soils, correlations=())).fs

    @cached_property
    def section(self) -> Section:
        """The section that was analysed, in the user's coordinates."""
        return mirrored(self.oriented.section) if self.side == "left" else self.oriented.section

    @property
    def side(self) -> str:
        return self.oriented.side

    @property
    def surface(self) -> Surface:
        """The `Circle`, `Polyline` or `UpliftVan`, which `safety_factor` takes as a `surface`."""
        return as_surface(self.oriented, self.surfaces)

    @property
    def points(self) -> Array:
        """(points, 2): x and z from the head, with any crack, to the foot."""
        return outline(self.oriented, self.surfaces)

    @cached_property
    def depth(self) -> float:
        """The greatest vertical thickness of the mass (m)."""
        ground, entry, exit = self.oriented.ground, self.surfaces.entry, self.surfaces.exit
        inside = (ground.x > entry[0]) & (ground.x <= exit[0])
        x = self.surfaces.divide(400)[0]
        top, x = np.r_[ground.at(x), ground.z[inside]], np.r_[x, ground.x[inside]]
        return float((top - self.surfaces.level(x[None])).max())

    @cached_property
    def _stages(self) -> list[tuple[Forces, Solution]]:
        return stages(self.oriented, self.slices, self.method)

    @property
    def fs_stages(self) -> tuple[float | None, ...]:
        """F in each of a drawdown's three stages, or `None` in one that has none. Else empty."""
        found = (float(solution.fs[0]) for _, solution in self._stages[:-1])
        return tuple(fs if np.isfinite(fs) else None for fs in found)

    @property
    def fails_at_high_water(self) -> bool:
        """Whether F is below 1 even before a drawdown."""
        return self.slices.before is not None and bool(self._stages[0][1].fs[0] < 1)

    @property
    def forces(self) -> Forces:
        return self._stages[-1][0]

    @property
    def solution(self) -> Solution:
        return self._stages[-1][1]

    @cached_property
    def effective_normal(self) -> Array:
        """(slices,): N′ on each base, in kN/m."""
        return BY_NAME[self.method].effective_normal(self.slices, self.forces, self.solution)[0]

    @property
    def resistance(self) -> Array:
        """(slices,): c·l + N′·tan φ, in kN/m."""
        cohesive = self.forces.cohesion[0] * self.slices.length[0]
        return cohesive + self.effective_normal * self.forces.tan_friction[0]

    @cached_property
    def member_forces(self) -> tuple[MemberForce, ...]:
        """One for each member of the section's `reinforcement`."""
        return member_forces(self.oriented, self.slices)

    @property
    def main_soil(self) -> str:
        """The soil that gives most of the resistance."""
        by_soil = np.bincount(self.slices.soil[0], self.resistance + 1e-9 * self.slices.length[0])
        return self.oriented.soil_names[int(by_soil.argmax())]

    @property
    def touches_base(self) -> bool:
        """Whether the slip reaches the firm base, so that a deeper base might give a lower F."""
        x = self.surfaces.divide(200)
        clearance = self.surfaces.level(x) - self.oriented.section.base.at(x)
        return bool(clearance.min() < 0.01 * self.depth)

    @property
    def touches_edge(self) -> bool:
        """Whether the slip ends at the edge of the section, so that a wider one might be worse."""
        x, entry, exit = self.oriented.ground.x, self.surfaces.entry[0, 0], self.surfaces.exit[0, 0]
        return bool(min(entry - x[0], x[-1] - exit) < 0.005 * (exit - entry))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Each reason to doubt `fs`, in words."""
        # Every oriented section slides to the right.
        stated = (doubt.text for doubt in self.oriented.section.doubts("right"))
        own = (*stated, *self.notes, *self._doubts())
        deep = [each for each in self.deeper.warnings if each not in own] if self.deeper else []
        return (*own, *(tr("on the deep slip, {0}", each) for each in deep))

    @property
    def _depends_on_steep_exit(self) -> bool:
        method = BY_NAME[self.method]
        if not (isinstance(method, Bishop) and method.limits_exit):
            return self.solution.is_limited is not None
        if self.fails_at_high_water:
            return False
        textbook = replace(method, limits_exit=False).solve(self.slices, self.forces).fs[0]
        return bool(abs(textbook - self.fs) > NOTABLE_CHANGE * self.fs)

    def _doubts(self) -> Iterator[str]:
        if self.fails_at_high_water:
            yield tr("F is only {0:.2f} before the drawdown", self.fs_stages[0])
        if not (self.searches or clear_of_walls(self.oriented, self.surfaces)[0]):
            yield tr("this slip passes through a retaining wall, whose strength is left out")
        yield from water_doubts(self.oriented, self.slices)
        yield from grip_doubts(self.oriented, self.member_forces)
        thrust, inclination = self.solution.thrust, self.solution.inclination
        if thrust is not None and thrust.min() < -NOTABLE_TENSION * thrust.max() - 1e-6:
            x = self.oriented.sign * self.slices.x[0, thrust.argmin()]
            text = tr("tension between slices, {0:.3g} kN/m near x = {1:.1f}", -thrust.min(), x)
            yield text + "; " + tr("consider a tension crack")
        if self.solution.is_reversed[0] and not self.slices.is_circular:
            yield tr("the shear between slices is reversed (λ < 0), so F may be much too low")
        circles = [trials.fs[0] for trials in self.searches if trials.family.kind == "circle"]
        # A search can find bends at which the slices need no shear, though the soil must shear.
        # Within one soil there is no seam to explain why a circle does so much worse.
        is_in_one_soil = np.unique(self.slices.soil[self.slices.width > 0]).size == 1
        most = SLIGHT_INCLINATION if is_in_one_soil else NEGLIGIBLE_INCLINATION
        has_shear = inclination is None or inclination[0] > most
        if circles and not has_shear and self.fs < WELL_BELOW_CIRCLE * circles[0]:
            text = tr("the surface bends with almost no shear between slices, so F may be too low")
            yield text + "; " + tr("the best circle gives {0:.2f}", circles[0])
        if self._depends_on_steep_exit:
            yield tr(
                "the exit is steeper than 45° − φ/2, so its strength is taken as at that angle"
            )
        if self.unsearched:
            yield circles_only_text(self.unsearched)
        width = float(self.surfaces.exit[0, 0] - self.surfaces.entry[0, 0])
        if self.searches and width < TINY_SHARE * self.oriented.height:
            yield tr(
                "the slip is only {0:.2g} m wide; give a minimum depth to find larger ones", width
            )
        if self.searches and self.touches_edge:
            yield at_edge_text()
        ratio, x = uplift_at_toe(self.oriented) or (np.inf, 0.0)
        if ratio < NOTABLE_UPLIFT:
            yield tr("the safety factor against uplift is only {0:.2f} at x = {1:.1f}", ratio, x)


def outline(oriented: OrientedSection, surfaces: Surfaces) -> Array:
    """The first surface of a batch as points in the user's coordinates, from head to foot."""
    x = np.unique(surfaces.divide(1 if isinstance(surfaces, Polylines) else 32)[0])
    z = surfaces.level(x[None])[0]
    lip = float(oriented.ground.at(x[0]))
    if lip > z[0] + oriented.tolerance:
        x, z = np.r_[x[0], x], np.r_[lip, z]
    return np.column_stack([oriented.sign * x, z])


def circles_only_text(unsearched: str) -> str:
    """The warning of a slip that has something `unsearched`."""
    text = tr("only circles were searched, and none can follow {0}", unsearched)
    return text + "; " + tr("the search auto may give a much lower F")


def at_edge_text() -> str:
    """The warning of a slip that `touches_edge`."""
    return tr("the slip reaches the edge of the section; a wider one may give a lower F")
