import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import LineString

from morido.core.section import Line
from morido.core.stability.oriented import segments
from morido.core.stability.surfaces import Polylines


@given(st.integers(0, 10_000))
def test_polylines_cross_a_line_where_shapely_says(seed):
    random = np.random.default_rng(seed)
    lines = Polylines(np.sort(random.uniform(0, 10, (5, 7))), random.normal(size=(5, 7)))
    x = np.sort(random.uniform(-2, 12, 9))
    x[4] = x[3]  # a vertical face
    other = Line(x, random.normal(size=9))
    for x, z, found in zip(lines.x, lines.z, lines.crossings(segments(other))):
        met = LineString(np.c_[x, z]).intersection(LineString(other.points))
        expected = sorted(point.x for point in getattr(met, "geoms", [met]) if not point.is_empty)
        np.testing.assert_allclose(np.sort(found[~np.isnan(found)]), expected, atol=1e-9)
