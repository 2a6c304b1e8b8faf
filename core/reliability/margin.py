"""The limit state of sliding: the margin of safety of slip surfaces, which fail below 0."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ..probability.design_point import FIRST, DesignPoints
from ..probability.limit_state import NUDGE, LimitState, nudge
from ..probability.space import Samples
from ..section import STRENGTH_KEYS, Array
from ..stability.forces import Forces
from ..stability.methods import BY_NAME, final_forces, solve
from ..stability.oriented import OrientedSection
from ..stability.rigorous import Rigorous
from ..stability.simplified import SAFE, ratio_of
from ..stability.slices import Slices
from ..stability.slip import outline
from ..stability.stresses import HEAD_CHANGE, Values
from ..stability.surfaces import Surfaces, take
from .actions import adverse_directions
from .approximate import ApproximateMethod
from .averaging import Stencil
from .heads import HeadTable
from .thickness import SUFFIX, Effects, Strengths

MODEL = "model_factor"


@dataclass(frozen=True, eq=False)
class Margins(LimitState):
    """The margins of a batch of surfaces: resistance over load, less 1.

    A simplified method's resistance is taken at F = 1, which needs no iteration and has the sign of
    F − 1. A rigorous method has an `ApproximateMethod` of the same form, which agrees with it at
    the means. On a single surface its F is solved in full. Model error is a factor on the
    strength, and so is any difference between a sample's thicknesses and those of the slices.
    """

    oriented: OrientedSection
    shown: Callable[[Array], Surfaces]
    """Gives some of the surfaces, as they would lie in the section as drawn."""
    slices: Slices
    method: str
    thickness: Effects
    held: frozenset[str] = frozenset()
    """Variables that keep their means here."""

    can_be_redrawn = True
    """Whether the terms hold for slices of a section whose layers have moved."""

    def __len__(self) -> int:
        return len(self.slices)

    @cached_property
    def approximate(self) -> ApproximateMethod:
        """The form of the method that needs no iteration."""
        return ApproximateMethod.of(self.method, self.slices, self._forces(self.slices))

    def _forces(self, slices: Slices, values: Values | None = None) -> Forces:
        return final_forces(self.oriented, slices, self.method, values)

    @cached_property
    def stencils(self) -> dict[tuple[str, ...], Stencil]:
        """For the fields of each strength, by their names, the nodes that each base reads."""
        grids = {name: v.grid for name, v in self.space.variables.items() if v.grid is not None}
        return {
            names: Stencil.of({self._soil_of(name): grids[name] for name in names}, self.slices)
            for names in _by_strength(grids)
        }

    def _soil_of(self, name: str) -> int:
        return self._soils.index(name.rpartition(".")[0])

    @cached_property
    def _soils(self) -> list[str]:
        """The section's, then any that only the space has, such as that of a berm built since."""
        others = (name.rpartition(".")[0] for name in self.space.variables)
        return list(dict.fromkeys([*self.oriented.soil_names, *others]))

    @cached_property
    def _single_values(self) -> list[str]:
        """The variables, other than fields, that the forces are found from."""
        skipped = {MODEL, *self.held, *chain(*self.stencils)}
        if self.head_table:
            skipped.update(self.head_table.response.variables)
        names = (name for name in self.space.variables if not name.endswith(SUFFIX))
        return [name for name in names if name not in skipped]

    @cached_property
    def _nudged_together(self) -> list[tuple[str, ...]]:
        """Those that act here. No base lies in two soils, so one strength is nudged in them all."""
        weights = [f"{layer.soil}.unit_weight" for layer in self.oriented.section.layers]
        below = set(weights) - set(weights[: self.slices.layers_reached])
        return _by_strength(name for name in self._single_values if name not in below)

    @cached_property
    def head_table(self) -> HeadTable | None:
        """If there is one, `terms` gets the change of head in place of the permeabilities."""
        return HeadTable.of(self.oriented, self.slices)

    def terms(self, slices: Slices, rows: Array, values: Values, fs: Array) -> tuple[Array, Array]:
        """The resisting and driving terms of the `slices` of surfaces `rows`, at a trial F `fs`."""
        forces = self._forces(slices, values)
        return self.approximate.terms_for(rows)(slices, forces, fs)

    def at(self, samples: Samples, rows: Array, columns: Array) -> Array:
        """The margin of surface `rows[i]` in sample `columns[i]`."""
        slices, values, factor = self._gather(samples, rows, columns)
        scaled = factor * self.approximate.scale[rows]
        ratio = scaled * ratio_of(*self.terms(slices, rows, values, 1 / scaled[:, None]))
        method = BY_NAME[self.method]
        if isinstance(method, Rigorous) and len(self) == 1:
            fs = solve(self.oriented, slices, self.method, values).fs
            ratio = np.where(np.isfinite(fs), factor * fs, ratio)
        return np.where(np.isnan(ratio), SAFE, ratio) - 1

    def factor_of_safety(self, samples: Samples, rows: Array, columns: Array) -> Array:
        """F itself, with its factors; infinite where the method has no answer."""
        slices, values, factor = self._gather(samples, rows, columns)
        return factor * solve(self.oriented, slices, self.method, values).fs

    def linearised(
        self, samples: Samples, rows: Array, columns: Array, fs: float = 1.0
    ) -> tuple[Array, Samples]:
        """The approximate method's margin at a trial F `fs`, and its gradient by each variable.

        Gradients are (nodes, pairs). A slice's terms depend on that slice alone, so one finite
        difference of a whole field gives them all.
        """
        slices, values, factor = self._gather(samples, rows, columns)
        has_factor = np.isfinite(self.approximate.scale[rows, None])
        scaled = np.where(has_factor, (factor * self.approximate.scale[rows])[:, None], 1)
        resisting, driving = self.terms(slices, rows, values, fs / scaled)
        ratio = np.where(has_factor, ratio_of(resisting, driving)[:, None], SAFE)
        per_load = np.where(ratio < SAFE, scaled / (driving.sum(axis=1, keepdims=True) + 1e-300), 0)
        variables, gradients = (
            self.space.variables,
            dict.fromkeys(samples, np.zeros((1, rows.size))),
        )

        def change_for(nudged: Values) -> Array:
            more = self.terms(slices, rows, {**values, **nudged}, fs / scaled)
            return (more[0] - resisting - ratio * (more[1] - driving)) * per_load

        for names, stencil in self.stencils.items():
            step = min(nudge(variables[name].random) for name in names)
            change = change_for(dict.fromkeys(names, values[names[0]] + step))
            gradients.update(zip(names, stencil.spread(change / step, rows)))
        for names in self._nudged_together:
            steps = {name: nudge(variables[name].random) for name in names}
            change = change_for({name: values[name] + step for name, step in steps.items()})
            for name, step in steps.items():
                is_own = slices.soil == self._soil_of(name) if len(names) > 1 else True
                gradients[name] = change.sum(axis=1, where=is_own)[None] / step
        if table := self.head_table:
            by_head = change_for({HEAD_CHANGE: values[HEAD_CHANGE] + NUDGE}) / NUDGE
            gradients.update(table.gradients(by_head, samples, rows, columns))
        stronger = ratio_of(*self.terms(slices, rows, values, fs / scaled / (1 + NUDGE)))
        rise = (1 + NUDGE) * stronger - ratio[:, 0]
        per_log_factor = (ratio < SAFE)[:, 0] * scaled[:, 0] * rise / NUDGE
        if MODEL in samples:
            gradients[MODEL] = per_log_factor / samples[MODEL][:, columns]
        if (effects := self.thickness).names:
            deviations = effects.deviations(samples)[:, columns]
            slopes = effects.changes(deviations, effects.group[rows], slopes=True)
            gradients.update(zip(effects.names, per_log_factor * slopes[:, None]))
        return (scaled * ratio)[:, 0] - 1, gradients

    def adverse_directions(self) -> Iterable[Array]:
        """A lens that is absent at the medians gives no gradient, unless the slices are in it."""
        yield from adverse_directions(self.space)
        if self.thickness.names and not self.thickness.centres.any():
            layers = self.oriented.section.layers
            for soil in dict.fromkeys(each.soil for each in layers if each.thickness_shift < 0):
                yield np.eye(self.space.size, 1, -self.space.variables[soil + SUFFIX].rows.start)

    def design_values(self, row: int, u: Array) -> dict[str, float]:
        """Each variable at one point u; a field is averaged along the surface, within its soil."""
        samples, found = self.space.values(u[:, None]), {}
        slices, values, _ = self._gather(samples, FIRST + row, FIRST)
        for name, value in samples.items():
            if self.space.variables[name].grid is None:
                found[name] = float(value[0, 0])
            elif (lengths := slices.length[0] * (slices.soil[0] == self._soil_of(name))).any():
                found[name] = float(values[name][0] @ lengths / lengths.sum())
        return found

    def strengths(self, points: DesignPoints) -> Strengths:
        """Those at the design points, averaged along each surface.

        A soil that the surface does not cut, such as a lens, is as weak as the weakest it cuts.
        """
        rows, samples = points.rows, self.space.values(points.alpha * points.beta)
        slices, values, _ = self._gather(samples, rows, np.arange(rows.size))
        means: Values = {**self.oriented.means, **slices.local}
        found = {}
        for name, random in self.oriented.section.variables.items():
            soil, _, key = name.rpartition(".")
            if key in STRENGTH_KEYS and random.mean > 0 and soil in self.oriented.soil_names:
                lengths = slices.length * (slices.soil == self._soil_of(name))
                own, mean = (
                    (lengths * each).sum(axis=1) for each in (values.get(name, 0), means[name])
                )
                found[name] = own / np.where(mean > 0, mean, np.nan)
        weakest = np.fmin.reduce([np.ones(rows.size), *found.values()])
        return {name: np.where(np.isnan(share), weakest, share) for name, share in found.items()}

    def outline(self, row: int) -> Array:
        return outline(self.oriented, self.shown(FIRST + row))

    def _gather(
        self, samples: Samples, rows: Array, columns: Array
    ) -> tuple[Slices, Values, Array]:
        """The slices of each pair, the values at their bases, and the factor on their strength."""
        values: dict[str, Any] = {}
        for name in self._single_values:
            values[name] = samples[name][0, columns, None].astype(float)
        for names, stencil in self.stencils.items():
            on_bases = stencil.read([samples[name] for name in names], rows, columns)
            values.update(dict.fromkeys(names, on_bases))
        if table := self.head_table:
            values[HEAD_CHANGE] = table.change(samples, rows, columns)
        factor = np.full(rows.size, self.oriented.means[MODEL])
        if MODEL in samples:
            factor[:] = samples[MODEL][0, columns]
        if (effects := self.thickness).names:
            deviations = effects.deviations(samples)[:, columns]
            factor *= np.exp(effects.log_factor(deviations, effects.group[rows]))
        return take(self.slices, rows), values, factor


def _by_strength(names: Iterable[str]) -> list[tuple[str, ...]]:
    """The same strength of all the soils is one group, and any other variable is one alone."""
    groups: dict[str, list[str]] = {}
    for name in names:
        key = name.rpartition(".")[2]
        groups.setdefault(key if key in STRENGTH_KEYS else name, []).append(name)
    return [tuple(group) for group in groups.values()]
