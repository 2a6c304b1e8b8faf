"""Where designs and boreholes lie on the map."""

from __future__ import annotations

import numpy as np
from shapely import geometry

from ..screening import SideResult
from ..screening.geometry import ResultGeometry
from ..section import Place, StationSection
from .measures.embankment import Embankment


class DesignGeometry(ResultGeometry):
    """Whatever belongs to a station with no trace has no geometry."""

    def point(self, cut: StationSection, offset: float | None = None) -> geometry.Point | None:
        """At an offset, or else in the middle of the crest."""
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
        """The line through stations whose points have been asked for."""
        return self.centre_line(first.alignment, first.start, last.end, first.part)
