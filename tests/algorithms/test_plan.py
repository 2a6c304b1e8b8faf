"""Plan geometry, against a circle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.mechanisms.results import Reach, SideResult
from morido.core.screening.geometry import USUAL_OFFSET, ResultGeometry
from morido.core.section import Place, StationSection


@given(radius=st.floats(100, 2000), turn=st.floats(0, 6.3), scale=st.floats(0.3, 3))
def test_reaches_follow_a_left_hand_bend(radius, turn, scale):
    units = np.array([scale, 1.0])
    plan = ResultGeometry(lambda _: tuple(units))
    for chainage in range(0, 101, 10):
        outward = np.array([np.cos(turn + chainage / radius), np.sin(turn + chainage / radius)])
        trace = tuple(tuple(outward * (radius + offset) / units) for offset in (-20, 20))
        place = Place("A", chainage, max(chainage - 5, 0), min(chainage + 5, 100))
        for side in ("left", "right"):
            plan.add(StationSection(place, None, trace), SideResult(place, side))
    for side, offset in (("left", -USUAL_OFFSET), (None, 0), ("right", USUAL_OFFSET)):
        (line,) = plan.line(Reach("A", side, 15, 85, "ok", None, None, None, 0)).geoms
        points = np.array(line.coords) * units
        assert np.hypot(*points.T) == pytest.approx(radius + offset, abs=0.2)
        length = np.hypot(*np.diff(points, axis=0).T).sum()
        assert length == pytest.approx(70 * (radius + offset) / radius, rel=0.002)
