"""The head that a river gives the aquifers under a cover."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from ..i18n import tr
from ..section import Array, Layer, Line, Section
from ..section.thinning import thinned
from .grid import Grid
from .leakage import Leakage, wall_length
from .permeability import Permeabilities

OPEN_ENTRY = 0.43
"""An uncovered aquifer resists like a tight length of this many thicknesses (EM 1110-2-1913)."""

THIN_COVER = 0.3
"""Under less cover than this (m), the head fades into the phreatic line's. Morido's choice."""

LEAST_THICKNESS = 5.0
"""Holes often stop as soon as they prove a sand, so an aquifer that reaches the firm base is taken
to be at least this thick (m). Morido's choice."""

FAR_BELOW = 0.5
"""A measured head is doubted if it shows under this share of the computed rise. Morido's choice."""


@dataclass(frozen=True, eq=False)
class Blanket:
    """The covered aquifers of a section that has its phreatic line, with a river at `level` (m).

    Beyond its ends, the ground is taken to go on as it mostly is on that side of the embankment.
    If the river `has_fallen` to that level, no head is below the phreatic line, since the cover
    has had no time to drain.
    """

    ground: Permeabilities
    side: str
    level: float
    has_fallen: bool = False

    @property
    def section(self) -> Section:
        return self.ground.section

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """The layers, with a head in each aquifer that has no measured one, under a leaky cover."""
        layers = list(self.section.layers)
        if not self._computed:
            return tuple(layers)
        confined = self._leakage.heads()
        held = np.minimum(confined, self._grid.lifting_heads)
        for row in self._computed:
            lines = self._line(held[row], row), self._line(confined[row], row)
            for at in self._aquifers[row]:
                layers[at] = replace(layers[at], piezometric_line=lines[0], confined_head=lines[1])
        for at in self.ground.leaky_above(self._deepest):
            if layers[at].piezometric_line is None and at not in self._tapped:
                layers[at] = replace(layers[at], leaky=True)
        return tuple(layers)

    def lifting_line(self, aquifer: list[int]) -> Line:
        """The head that would lift an aquifer's cover, or the crest's level where none would."""
        x, crest = self._grid.inside, self.section.ground.z.max()
        head = np.minimum(self._grid.lifting_heads[self._aquifers.index(aquifer)], crest)
        line = thinned(x, np.interp(x, self._grid.x, head, left=crest), x[[0, -1]])
        return line if self.side == "left" else line.mirrored()

    def response(self, aquifer: list[int], x: Array) -> tuple[Array, Array]:
        """r and h₀ at the offsets `x`, where a river at any level h gives the head h₀ + r·h.

        The cover is taken not to lift, and the foreshore to be under water.
        """
        row, grid = self._aquifers.index(aquifer), self._grid
        low, high = (np.interp(grid.sign * x, grid.x, each[row]) for each in self._at_0_and_1)
        return high - low, low

    @cached_property
    def _at_0_and_1(self) -> list[Array]:
        free = self._unmeasured
        is_flooded = self._grid.x < self._grid.toes.mean()
        return [
            replace(free, river=level, phreatic=np.where(is_flooded, level, free.phreatic)).heads()
            for level in (0.0, 1.0)
        ]

    def notes(self) -> Iterator[str]:
        """What the computed heads, or the lack of any, take for granted."""
        if not self._computed:
            if not self._aquifers:
                yield from self.ground.notes(-1)
            return
        for row in self._computed:
            yield tr("the head in {0} follows from blanket theory.", self._name(row))
        yield from self.ground.notes(self._deepest)
        if self._unproved.any():
            note = tr("{0} is assumed to go on below the firm base, to a thickness of {1:g} m.")
            yield note.format(self._name(-1), LEAST_THICKNESS)
        if self.section.slope(self.side).foreshore is None:
            yield tr("with no FORESHORE, it is assumed to enter the aquifer at the toe.")

    def warnings(self) -> Iterator[str]:
        """Measured heads that cannot follow the river, and lie far below what it would give."""
        response, grid = self.section.head_response, self._grid
        following = (response.aquifers if response else None) or {}
        for row, layers in enumerate(self._aquifers):
            layer = self.section.layers[layers[0]]
            rate = following.get(layer.soil)
            if layer.piezometric_line is None or (rate is not None and rate.z.any()):
                continue
            toe = np.searchsorted(grid.x, grid.toes[1])
            computed = np.minimum(self._unmeasured.heads(), grid.lifting_heads)[row, toe]
            measured, phreatic = self._leakage.known[row, toe], self._leakage.phreatic[toe]
            if computed - measured > max((1 - FAR_BELOW) * (computed - phreatic), THIN_COVER):
                warning = tr(
                    "the head in {0} stays at {1:.1f} m under the land toe, but this river could "
                    "raise it to {2:.1f} m; give each reading its river_level"
                )
                yield warning.format(self._name(row), measured, computed)

    @cached_property
    def _aquifers(self) -> list[list[int]]:
        return self.ground.covered_aquifers

    @cached_property
    def _computed(self) -> list[int]:
        """The aquifers of whose head the section says nothing."""
        layers = self.section.layers
        stated = self._tapped | {at for at, layer in enumerate(layers) if layer.piezometric_line}
        rows = [row for row, aquifer in enumerate(self._aquifers) if stated.isdisjoint(aquifer)]
        return [] if self.section.reference_lines else rows

    @property
    def _deepest(self) -> int:
        return self._aquifers[self._computed[-1]][-1]

    @cached_property
    def _tapped(self) -> set[int]:
        """The layers that hold the tip of a piezometer."""
        tops = self.section.boundaries[1:-1]
        return {sum(bool(top.at(x) > z) for top in tops) for x, z, _ in self.section.piezometers}

    def _name(self, row: int) -> str:
        return ", ".join(dict.fromkeys(self.section.layers[at].soil for at in self._aquifers[row]))

    @cached_property
    def _grid(self) -> Grid:
        return Grid(self.ground, self.side)

    @cached_property
    def _unproved(self) -> Array:
        """The thickness (m) that the deepest aquifer is assumed to have below the firm base."""
        deepest = self._aquifers[-1]
        if self.ground.is_cover[deepest[-1] :].any():
            return np.zeros_like(self._grid.inside)
        return np.maximum(LEAST_THICKNESS - self._grid.thickness[deepest].sum(axis=0), 0).round(3)

    @cached_property
    def _leakage(self) -> Leakage:
        grid = self._grid
        thickness = grid.thickness.copy()
        thickness[self._aquifers[-1][-1]] += self._unproved
        thickness = grid.extended(thickness) + 1e-4
        flow = self.ground.horizontal[:, None] * thickness
        drag = thickness / self.ground.vertical[:, None]
        transmissivity = np.array([flow[layers].sum(axis=0) for layers in self._aquifers])
        own = OPEN_ENTRY**2 * np.array([drag[layers].sum(axis=0) for layers in self._aquifers])
        tops = [0, *(layers[-1] + 1 for layers in self._aquifers)]
        covers = [drag[top : layers[0]].sum(axis=0) for top, layers in zip(tops, self._aquifers)]
        resistance = own + covers
        resistance[0, (grid.x > grid.toes[0]) & (grid.x < grid.toes[1])] = np.inf
        entry = np.sqrt(transmissivity * own)[:, 0]
        lines = [self.section.layers[layers[0]].piezometric_line for layers in self._aquifers]
        known = grid.extended(np.array([grid.sampled(line) for line in lines]))
        phreatic = np.interp(grid.x, grid.inside, grid.phreatic)
        river = max(self.level, phreatic[0])
        return Leakage(
            grid.x,
            transmissivity,
            resistance,
            phreatic,
            river,
            entry,
            known,
            self._walls(thickness),
        )

    @cached_property
    def _unmeasured(self) -> Leakage:
        """The same flow, with no head held at what was measured."""
        return replace(self._leakage, known=np.full_like(self._leakage.known, np.nan))

    def _walls(self, thickness: Array) -> Array:
        """The length (m) that walls add to each aquifer in each step of the grid."""
        added = np.zeros((len(self._aquifers), self._grid.x.size - 1))
        for wall, (row, layers) in product(self.section.cutoffs, enumerate(self._aquifers)):
            step = np.searchsorted(self._grid.x, self._grid.sign * wall.x) - 1
            if 0 <= step < added.shape[1]:
                own, top = thickness[layers, step], self.section.boundaries[layers[0]].at(wall.x)
                reached = np.clip(top - wall.bottom - np.cumsum(own) + own, 0, own)
                flow, drag = self.ground.horizontal[layers], 1 / self.ground.vertical[layers]
                depth = np.sqrt((flow @ own) * (drag @ own))
                scaled = np.sqrt(flow * drag)
                share = min((flow @ reached) / (flow @ own), (scaled @ reached) / (scaled @ own))
                added[row, step] += wall_length(share, depth)
        return added

    def _line(self, head: Array, row: int) -> Line:
        grid = self._grid
        x, top = grid.inside, self._aquifers[row][0]
        cover = grid.thickness[:top][self.ground.is_cover[:top]].sum(axis=0)
        share = min(cover[x >= grid.toes.mean()].mean() / THIN_COVER, 1)
        head = np.interp(x, grid.x, head, left=self._leakage.river)
        nodes = np.union1d(x[[0, -1]], grid.toes.clip(x[0], x[-1]))
        line = thinned(x, grid.phreatic + share * (head - grid.phreatic), nodes)
        line, table = line if self.side == "left" else line.mirrored(), self.section.water_table
        return line.higher(table) if self.has_fallen and table is not None else line
