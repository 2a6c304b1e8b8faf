import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import Polygon

from morido.core.section import Line

SEEDS = st.integers(0, 10_000)


def rough_line(random):
    """From x = 0 to 10, with a vertical face."""
    x = np.sort(np.r_[0, 10, random.uniform(0, 10, 6)])
    x[3] = x[2]
    return Line(x, random.normal(size=8))


def under(line):
    return Polygon([*line.points, (10, -9), (0, -9)])


@given(SEEDS)
def test_lower_and_higher_are_the_intersection_and_the_union(seed):
    random = np.random.default_rng(seed)
    one, other = rough_line(random), rough_line(random)
    assert under(one.lower(other)).symmetric_difference(under(one) & under(other)).area < 1e-9
    assert under(one.higher(other)).symmetric_difference(under(one) | under(other)).area < 1e-9


@given(SEEDS)
def test_area_is_exact(seed):
    line = rough_line(np.random.default_rng(seed))
    assert line.area(np.array(10.0)) + 10 * (line.z[0] + 9) == pytest.approx(under(line).area)


def test_pruning_keeps_only_the_corners():
    line = Line.through([[0, 0], [1, 1], [2, 2], [2, 2], [2, 0], [5, 0]])
    assert line.pruned() == Line.through([[0, 0], [2, 2], [2, 0], [5, 0]])
