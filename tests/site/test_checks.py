import pytest
from shapely.geometry import LineString, Point

from morido.core.errors import InputError
from morido.core.site import Alignment, Berm, Options, Template, check_site

from .sites import line_at, terrain_of, trapezoid

TERRAIN = terrain_of(trapezoid())


def problems_of(*alignments, **options):
    with pytest.raises(InputError) as caught:
        check_site(alignments, TERRAIN, Options(**options))
    return caught.value.problems


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"line": line_at(offset=900)}, "misses the terrain"),
        ({"line": Point(0, 0)}, "not a line"),
        ({"line": None}, "not a line"),
        ({"line": LineString([(1, 1), (1, 1)])}, "not a line"),
        ({"line": LineString([(0, 0), (1e30, 1)])}, "nowhere on Earth"),
        ({"seismic_kh": 15}, "0.15 for 15%"),
        ({"traffic_load": 10_000}, "in kPa"),
        ({"traffic_load": "heavy"}, "must be a number"),
        ({"start_chainage": float("nan")}, "start_chainage"),
        ({"river_level": 3}, "needs a river side"),
        ({"river_side": "north"}, "left, right"),
        ({"river_side": "left", "river_level": 2, "drawdown_level": 3}, "above the river level"),
        ({"template": Template()}, "a line with Z"),
        ({"template": Template(-1)}, "FILL_HEIGHT: must be at least 0"),
        ({"template": Template(3, 8)}, "give one"),
        ({"template": Template(3, crest_width=0)}, "CREST_WIDTH: must be above 0"),
        ({"template": Template(3, berm=Berm(None, 1))}, "BERM_WIDTH: must be a number"),
        ({"template": Template(3, side_slope=30)}, "2 for 1:2"),
        ({"template": Template(3, berm=Berm(5, 4))}, "below the fill height"),
    ],
)
def test_a_bad_line_is_named_with_its_remedy(values, words):
    (problem,) = problems_of(Alignment(line_at()), Alignment(**{"line": line_at(), **values}))
    assert "ALIGNMENT, row 2" in problem and words in problem


def test_every_problem_is_listed_once():
    lines = [Alignment(line_at(), seismic_kh=15)] * 40 + [Alignment(line_at(offset=900))]
    problems = problems_of(*lines, spacing=0.001, model_error=5, method="guess", seed=-1)
    assert len(problems) == 6
    assert "and 35 more" in problems[4]


def test_too_many_stations_and_no_lines():
    assert "400,001 stations" in problems_of(Alignment(line_at(length=4e5)), spacing=1)[0]
    assert "no lines" in problems_of()[0]


def test_an_odd_value_can_be_insisted_on():
    lines = [Alignment(line_at(), traffic_load=300)]
    assert "INSIST" in problems_of(*lines)[0]
    assert check_site(lines, TERRAIN, Options(insist=True)) is None
