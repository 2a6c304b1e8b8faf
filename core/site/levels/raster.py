"""River levels from a raster of the flood's surface."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...errors import NoResultError
from ...i18n import tr
from ..outline import Outline
from ..stations import Axis
from ..terrain import Terrain
from .source import NO_RIVER_LEVEL, Level

REACH = 500.0
"""Water is looked for up to this far (m) beyond the toe. Morido's choice."""

AT_TOE = 25.0
"""Water within this distance (m) of the toe stands against the slope. Morido's choice."""

SAMPLES = 5
"""The level is the median of this many wet points, so that one odd cell does not count. Tuned."""

CLEAR_CELLS = 1.5
"""This many cells from the crest, no land-side cell has a share in an interpolated level."""


@dataclass(frozen=True, eq=False)
class FloodRaster:
    """A flood's `surface`, with no data where it is dry. Each level repeats the `assumptions`."""

    surface: Terrain
    assumptions: tuple[str, ...] = ()
    parameter: ClassVar[str] = "RIVER_LEVEL"

    def serves(self, alignment: str) -> bool:
        return True

    def level_at(self, axis: Axis, outline: Outline, side: str) -> Level:
        """The water nearest to the river's toe. Any on the land side is another flood's."""
        outward, slope = (-1, outline.left) if side == "left" else (1, outline.right)
        shoulder = outline.crest[side == "right"]
        cell = self.surface.cell_size(*axis.origin)
        toe = max(0.0 if slope.toe is None else abs(slope.toe - shoulder), CLEAR_CELLS * cell)
        distances = np.arange(0, toe + REACH, max(cell / 2, 1.0))
        levels = self.surface.levels(*axis.at(shoulder + outward * distances))
        wet = np.flatnonzero(np.isfinite(levels))
        if not wet.size:
            message = tr(
                "The raster of RIVER_LEVEL has no data within {0:g} m on the river's side. Check "
                "RIVER_SIDE, and the raster's extent and CRS."
            )
            raise NoResultError(NO_RIVER_LEVEL, message.format(REACH))
        gaps = np.abs(distances - toe)
        wet = wet[gaps[wet].argsort(kind="stable")][:SAMPLES]
        wet = wet[gaps[wet] <= gaps[wet[0]] + AT_TOE]
        note = tr("The river level is read from a raster, {0:.0f} m from the crest.")
        warning = tr(
            "the raster of RIVER_LEVEL has no data at the toe, so the level of the nearest water "
            "on the river's side is used"
        )
        return Level(
            round(float(np.median(levels[wet])), 4),
            assumptions=(note.format(distances[wet[0]]), *self.assumptions),
            warnings=(warning,) if distances[wet[0]] > toe + AT_TOE else (),
        )
