import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from shapely.geometry import LineString, MultiLineString, Point

from morido.core.site import Alignment, Options, count_stations, uniquely_named
from morido.core.site.stations import axes_of


def along(line, spacing=25, **values):
    return list(axes_of(Alignment(line, **values), spacing))


@given(lengths=st.lists(st.floats(0.5, 300), min_size=1, max_size=5), spacing=st.floats(1, 100))
def test_stations_tile_every_part(lengths, spacing):
    line = MultiLineString([[(0, 50 * i), (length, 50 * i)] for i, length in enumerate(lengths)])
    places = [axis.place for axis in along(line, spacing, start_chainage=1000)]
    assert len(places) == count_stations([Alignment(line)], Options(spacing))
    assert len({place.chainage for place in places}) == len(places)
    assert all(place.start <= place.chainage <= place.end for place in places)
    assert [place.start for place in places[1:]] == approx([place.end for place in places[:-1]])
    covered = [sum(p.end - p.start for p in places if p.part == i) for i in range(len(lengths))]
    assert covered == approx(lengths, abs=1e-5)


@pytest.mark.parametrize(("length", "last"), [(100, 100), (99.96, 99.96), (110, 100), (95, 75)])
def test_the_last_station(length, last):
    assert along(LineString([(0, 0), (0, 0), (0, length)]))[-1].place.chainage == last


def test_sections_of_a_ring_are_radial():
    for axis in along(LineString(Point(0, 0).buffer(80, 64).exterior.coords)):
        assert axis.direction == approx(-axis.origin / 80, abs=2e-3)


def test_tracing_jitter_does_not_skew_the_sections():
    y = np.arange(0.0, 200)
    line = LineString(np.column_stack([np.random.default_rng(0).normal(0, 0.2, len(y)), y]))
    assert all(axis.direction[0] > np.cos(np.radians(4)) for axis in along(line))


def test_reversing_a_bent_line_turns_its_sections_round():
    points = [(0, 0), (0, 47), (53, 47)]
    for one, other in zip(along(LineString(points)), along(LineString(points[::-1]))[::-1]):
        assert one.origin == approx(other.origin) and one.direction == approx(-other.direction)


def test_a_line_that_doubles_back_still_has_directions():
    axes = along(LineString([(0, 0), (0, 25), (0, 1)]))
    assert axes[1].direction == approx([1, 0])


def test_names_are_made_unique():
    names = ["A", "A", "", "A (2)", None, "line 3"]
    named = uniquely_named([Alignment(None, name) for name in names])
    assert [each.name for each in named] == [
        "A",
        "A (3)",
        "line 3 (2)",
        "A (2)",
        "line 5",
        "line 3",
    ]
