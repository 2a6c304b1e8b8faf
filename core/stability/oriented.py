"""A section turned so that its mass slides towards +x, whichever side is analysed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np

from ..section import Array, Line, Section, mean_of, mirrored
from ..section.drawdown import after_drawdown, with_water
from ..section.history import earlier_states
from ..section.states import Water
from .factors import PartialFactors
from .heads import Heads
from .local_means import LocalMean, local_means

if TYPE_CHECKING:
    from ..seepage import Flow


@dataclass(frozen=True, eq=False)
class OrientedSection:
    """`section` is mirrored if `side` is left. All that every surface needs is worked out once."""

    section: Section
    side: str
    original: OrientedSection | None = None
    """A section with the same water and tests, whose work on those is reused."""
    flow: Flow | None = None
    """The seepage, if the section has that key. Its x is the user's."""
    factors: PartialFactors | None = None
    """Those of a design code. They do not act on its earlier states, which are as they were."""

    @classmethod
    def towards(cls, section: Section, side: str) -> OrientedSection:
        """Orient a section for a slip that moves towards `side`."""
        section, flow = after_drawdown(section), None
        if section.seepage is not None:
            from ..seepage import flow_of, with_phreatic_line  # SciPy's solvers are slow to load.

            flow, section = flow_of(section), with_phreatic_line(section)
        return cls(mirrored(section) if side == "left" else section, side, flow=flow)

    @property
    def sign(self) -> int:
        """The factor, 1 or −1, that converts x between this section and the user's."""
        return -1 if self.side == "left" else 1

    @cached_property
    def ground(self) -> Line:
        return self.section.ground

    @property
    def crack_depth(self) -> float:
        return self.section.tension_crack.depth if self.section.tension_crack else 0.0

    @cached_property
    def height(self) -> float:
        """From the lowest point of the base to the highest of the ground (m)."""
        return float(self.ground.z.max() - self.section.base.z.min())

    @cached_property
    def tolerance(self) -> float:
        """A surface this little below a boundary still counts as on it: about a millimetre."""
        return self.section.tolerance

    @cached_property
    def layer_bottoms(self) -> tuple[Line, ...]:
        """The bottom of each layer. They are not clipped to the ground, so they have few points."""
        return _bottoms(self.section.base, *(layer.top for layer in self.section.layers[1:]))

    def bottoms_above(self, z: Array) -> tuple[Line, ...]:
        """The bottoms of the layers, but for the base, that rise above the lowest of `z`."""
        if not self._peaks.size:
            return ()
        is_below = self._peaks <= (z.min() if z.size else np.inf)  # A NaN leaves none out.
        return self.layer_bottoms[: np.count_nonzero(~is_below)]

    @cached_property
    def _peaks(self) -> Array:
        """For each of those bottoms, the highest level of it or any below it."""
        levels = (bottom.z + self.tolerance for bottom in self.layer_bottoms[-2::-1])
        return np.maximum.accumulate([z.max(initial=-np.inf) for z in levels])[::-1]

    @cached_property
    def point_count(self) -> int:
        return sum(line.x.size for line in (self.ground, *self.layer_bottoms))

    @cached_property
    def interfaces(self) -> Array:
        """(4, segments): the pieces of line at which a surface counts as changing layers."""
        lines = [bottom.raised(-self.tolerance) for bottom in self.layer_bottoms[:-1]]
        table = (self.before or self).section.water_table
        if self.dry_soil_of_layer is not None and table is not None:
            lines.append(table.raised(self.means["water_rise"]))
        return segments(*lines)

    @cached_property
    def interface_extents(self) -> tuple[Array, Array, Array]:
        """The least x, the greatest x and the highest level of each of those pieces."""
        x0, z0, x1, z1 = self.interfaces.reshape(4, -1, self.interfaces.shape[-1])
        top = np.maximum(z0, z1).max(axis=0, initial=-np.inf)
        return x0.min(axis=0, initial=np.inf), x1.max(axis=0, initial=-np.inf), top

    @property
    def soil_names(self) -> list[str]:
        return self.section.soil_names

    @cached_property
    def soil_of_layer(self) -> Array:
        """For each layer, the index of its soil in `soil_names`."""
        return np.array([self.soil_names.index(layer.soil) for layer in self.section.layers])

    @cached_property
    def uppermost(self) -> Array:
        """For each layer, the first of those of its soil that only absent lenses part it from."""
        layers, found = self.section.layers, np.arange(len(self.section.layers))
        drawn = [index for index in found if index not in self.section.lenses]
        for above, index in zip(drawn, drawn[1:]):
            if index > above + 1 and layers[above].soil == layers[index].soil:
                found[index] = found[above]
        return found

    @cached_property
    def dry_soil_of_layer(self) -> Array | None:
        """The same above the water table, or `None` if no soil has another strength there."""
        soils, layers = self.section.soils, self.section.layers
        names = [soils[layer.soil].above_water_table or layer.soil for layer in layers]
        dry = np.array([self.soil_names.index(name) for name in names])
        return None if np.array_equal(dry, self.soil_of_layer) else dry

    @cached_property
    def depends_on_history(self) -> bool:
        """Whether any soil's strength follows from its effective and its yield stress."""
        return any(self.section.soils[name].depends_on_history for name in self.soil_names)

    @cached_property
    def earlier(self) -> tuple[OrientedSection, ...]:
        """The earlier states, oldest first, if any soil remembers them."""
        states = earlier_states(self.section) if self.depends_on_history else ()
        return tuple(OrientedSection(state, self.side) for state in states)

    @cached_property
    def before(self) -> OrientedSection | None:
        """The state at high water, in a three-stage drawdown. A river's is on its own side only."""
        river = self.section.river
        is_landward = river is not None and river.level is not None and river.side == "left"
        is_landward &= self.section.once_drained is not None
        return None if is_landward else self._with(self.section.before_drawdown)

    @cached_property
    def drained(self) -> OrientedSection | None:
        """The state once the soil has drained after that, if it is not this one."""
        return self.before and self._with(self.section.once_drained)

    def _with(self, water: Water | None) -> OrientedSection | None:
        if water is None:
            return None
        state = with_water(self.section, water)
        return OrientedSection.towards(mirrored(state) if self.side == "left" else state, self.side)

    @cached_property
    def state_stages(self) -> Array:
        """For each soil, the index of the state in which its POP or OCR holds."""
        return np.array([self.section.soils[name].state_stage for name in self.soil_names])

    @cached_property
    def has_gains(self) -> bool:
        """Whether any layer has gained strength by consolidating."""
        return any(layer.strength_gain for layer in self.section.layers)

    @cached_property
    def has_deep_loads(self) -> bool:
        """Whether any strip load spreads or consolidates, and so needs its stress at depth."""
        return any(load.spread or load.consolidation is not None for load in self.section.loads)

    @cached_property
    def load_consolidation(self) -> list[Array | None]:
        """For each strip load that states it, the degree of consolidation of each layer."""
        soils = [layer.soil for layer in self.section.layers]
        return [
            np.array([degree.get(soil, 1.0) for soil in soils])
            if isinstance(degree, Mapping)
            else None
            if degree is None
            else np.full(len(soils), degree)
            for degree in (load.consolidation for load in self.section.loads)
        ]

    @cached_property
    def means(self) -> dict[str, float]:
        """The mean of each quantity of the section, by name."""
        return {name: float(mean_of(value)) for name, value in self.section.quantities.items()}

    @cached_property
    def stated(self) -> frozenset[str]:
        """The soil keys that at least one soil states."""
        soils = (self.section.soils[name] for name in self.soil_names)
        return frozenset(key for soil in soils for key in soil.quantities)

    @cached_property
    def local_means(self) -> dict[str, LocalMean]:
        return self.original.local_means if self.original else local_means(self.section)

    @cached_property
    def heads(self) -> Heads:
        return Heads(self.section, self.layer_bottoms, self.flow, self.sign)

    @cached_property
    def may_pond(self) -> bool:
        """Whether free water can stand on the ground."""
        table = self.section.water_table
        if table is None or self.original is not None:
            return self.original is not None and self.original.may_pond
        return self.section.water_rise != 0 or table.combined(self.ground, np.subtract).z.max() > 0


@lru_cache(maxsize=16)
def _bottoms(base: Line, *tops: Line) -> tuple[Line, ...]:
    """The states of one section thus share their lines, which `Offsets` then reads only once."""
    return (*(top.higher(base).pruned() for top in accumulate(tops, Line.lower)), base.pruned())


def segments(*lines: Line) -> Array:
    """(4, segments): x and z at the start and end of each piece of the lines.

    It is (4, surfaces, segments) if a line differs from one surface to the next.
    """
    levels = [line.z for line in lines]
    rows = max((z.shape[:-1] for z in levels), default=())
    pieces = [np.empty((4, *rows, line.x.size - 1)) for line in lines]
    for piece, line, z in zip(pieces, lines, levels):
        piece[0], piece[2] = line.x[:-1], line.x[1:]
        piece[1], piece[3] = z[..., :-1], z[..., 1:]
    return np.concatenate(pieces, axis=-1) if pieces else np.empty((4, 0))
