"""Where designs and boreholes lie on the map."""

from __future__ import annotations

import numpy as np
from shapely import geometry

from ..screening import SideResult
from ..screening.geometry import ResultGeometry
from ..section import Place, StationSection
from .measures.embankment import Embankment


class DesignGeometry(ResultGeometry):
    """The map geometry of stations and reaches. A station with no trace has none."""

    def point(self, cut: StationSection, offset: float | None = None) -> geometry.Point | None:
        """The point of a section at `offset` (m), or by default the middle of its crest."""
        if cut.trace is None:
            return None
        left, right = np.array(cut.trace)
        if cut.section is None:
            return geometry.Point(*(left + right) / 2)
        self.add(cut, SideResult(cut.place, "right"))
        if offset is None:
            banks = Embankment(cut.section).banks.values()
            offset = sum(bank.sign * bank.shoulder for bank in banks) / 2
        share = np.interp(offset, cut.section.ground.x[[0, -1]], (0, 1))
        return geometry.Point(*(left + share * (right - left)))

    def along(self, first: Place, last: Place) -> geometry.MultiLineString | None:
        """The centre line of a reach. `point` must have been called for its stations."""
        return self.centre_line(first.alignment, first.start, last.end, first.part)
