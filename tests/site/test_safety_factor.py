"""A cut section must give the F of the same section typed by hand."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely.geometry import LineString

from morido.core.screening import Settings, analyse_side
from morido.core.section import SIDES, Place, StationSection, section_from_dict
from morido.core.site import Alignment, Template

from .sites import SOILS, cuts_of, investigation, line_at, terrain_of, trapezoid, with_right

SETTINGS = Settings(search="circle", min_depth=1.0, probability=None)
FIRM_SOILS = {**SOILS, "cohesion": [5, 90, 0]}


def result_of(cut, side="right"):
    return analyse_side(cut, side, SETTINGS)


def typed_fs(soils):
    def level(z):
        return [[-45, z], [45, z]]

    keys = ("unit_weight", "cohesion", "friction_angle")
    section = section_from_dict(
        {
            "format": "morido-section/1",
            "layers": [
                {"soil": "fill", "top": [(-45, 0), *trapezoid(), (45, 0)]},
                {"soil": "clay", "top": level(0)},
                {"soil": "sand", "top": level(-6)},
            ],
            "base": level(-9),
            "water_table": level(-1),
            "soils": {
                name: {key: soils[key][row] for key in keys}
                for row, name in enumerate(soils["soil"])
            },
        }
    )
    return result_of(StationSection(Place("typed", 0, 0, 1), section)).fs


@pytest.mark.parametrize("soils", [SOILS, FIRM_SOILS], ids=["deep slip", "toe slip"])
@pytest.mark.parametrize(("bearing", "cell"), [(0, 0.5), (0, 2), (17, 1), (45, 2), (243, 1)])
def test_a_rasterised_bank(soils, bearing, cell):
    terrain = terrain_of(trapezoid(), bearing=bearing, cell=cell)
    (cut,) = cuts_of(terrain, Alignment(line_at(bearing, 2)), ground=investigation(soils=soils))
    assert [result_of(cut, side).fs for side in SIDES] == approx([typed_fs(soils)] * 2, rel=0.01)


@pytest.mark.parametrize("soils", [SOILS, FIRM_SOILS], ids=["deep slip", "toe slip"])
def test_a_template_below_sea_level(soils):
    planned = Alignment(line_at(30), template=Template(5, crest_width=10))
    (cut,) = cuts_of(terrain_of([(0, -7), (1, -7)]), planned, ground=investigation(-7, soils))
    assert result_of(cut).fs == approx(typed_fs(soils), rel=0.01)


def test_reversing_the_line_swaps_the_sides():
    terrain = terrain_of(with_right((10, 2.5), (18, 2.5), (23, 0)), noise=0.03)
    there, back = (
        cuts_of(terrain, Alignment(LineString(points), traffic_load=10))
        for points in ([(1, 0), (1, 25)], [(1, 25), (1, 0)])
    )
    assert result_of(there[0], "left").fs == approx(result_of(back[1], "right").fs, rel=1e-3)
    assert result_of(there[0], "right").fs == approx(result_of(back[1], "left").fs, rel=1e-3)


def test_a_failing_neighbour_does_not_govern():
    soils = {**SOILS, "cohesion": [5, 2, 0], "friction_angle": [30, 35, 36]}
    terrain = terrain_of(with_right((15, 0), (20, 0), (22, 4), (25, 4), (26, 0)), cell=0.5)
    (cut,) = cuts_of(terrain, Alignment(line_at()), ground=investigation(soils=soils))
    unlimited = replace(cut.section, right=replace(cut.section.right, entry=None, exit=None))
    assert result_of(replace(cut, section=unlimited)).fs < 1
    assert result_of(cut).fs == approx(typed_fs(soils), rel=0.01)


@pytest.mark.parametrize(("void", "status"), [((17, 19), "no_terrain"), ((31, 34), "ok")])
def test_a_gap_matters_only_if_the_slip_reaches_it(void, status):
    (cut,) = cuts_of(terrain_of(trapezoid(), void=void), Alignment(line_at()))
    assert result_of(cut).status == status
