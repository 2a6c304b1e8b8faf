"""A fill planned on an old bank must stand as the same shape does when it is given as terrain."""

import numpy as np
import pytest
from pytest import approx

from morido.core.design.staging.fill import Fill
from morido.core.screening import Settings, analyse_side
from morido.core.section import SIDES, section_from_json, section_to_json
from morido.core.site import Alignment, Template
from morido.core.site.ground import read_investigation

from ..ground.sites import column
from .sites import SOILS, STRATA, cuts_of, investigation, line_at, outline_of, terrain_of, trapezoid

WEAK_FILL = {**SOILS, "cohesion": [2, 60, 0], "friction_angle": [26, 0, 36]}
SETTINGS = Settings(search="circle", min_depth=1.0, probability=None)
OLD = trapezoid(4, 6)


def cut_of(points, template=None, offset=0, ground=None, cell=0.5, **more):
    line = Alignment(line_at(offset=offset), template=template, **more)
    terrain = terrain_of(points, cell=cell)
    return cuts_of(terrain, line, ground=ground or investigation(soils=WEAK_FILL))[0]


def safety(cut):
    return [analyse_side(cut, side, SETTINGS).fs for side in SIDES]


def layers_of(section):
    return [(layer.soil, layer.consolidation) for layer in section.layers]


@pytest.mark.parametrize(
    ("old", "offset", "level", "width"),
    [
        pytest.param(OLD, 0, 4.5, 4, id="raised"),
        pytest.param(OLD, 0, 4.1, 4, id="barely raised"),
        pytest.param(OLD, 0, 5, 10, id="buried"),
        pytest.param(OLD, 0, 4, 12, id="widened"),
        pytest.param(OLD, 4, 4, 8, id="widened on one side"),
        pytest.param(OLD, 13, 4, 22, id="widened from beyond the toe"),
        pytest.param(trapezoid(4, 50), 0, 5, 6, id="on a wide crest"),
    ],
)
def test_the_old_bank_is_fill_and_may_slip(old, offset, level, width):
    cut = cut_of(old, Template(crest_level=level, crest_width=width), offset)
    x = np.arange(-60, 60, 0.25)
    new = np.minimum(level, level - (np.abs(x - offset) - width / 2) / 2)
    finished = np.maximum(np.interp(x, *np.array(old).T), new)
    built = cut_of(np.column_stack([x, finished]), offset=offset)
    section = section_from_json(section_to_json(cut.section))
    assert layers_of(section) == [("fill", 0), ("fill", 1), ("clay", 1), ("sand", 1)]
    assert section.boundaries[1].at(-offset) == approx(4, abs=0.01)
    assert column(section, -offset) == "fill 0 clay -6 sand -9"
    assert any("old embankment: fill" in note for note in section.station.assumptions)
    if old is OLD:
        assert safety(cut) == approx(safety(built), rel=0.02)
    else:
        assert safety(cut) == approx(safety(cut_of(old)), rel=0.02)


def test_a_low_fill_beside_an_old_bank_leaves_its_upper_slope_open_to_slips():
    cut = cut_of(OLD, Template(crest_level=1, crest_width=10), offset=13)
    assert cut.section.right.exit[0] == approx(-10, abs=0.3)
    assert cut.section.right.height == approx(4, abs=0.02)
    assert safety(cut)[1] == approx(safety(cut_of(trapezoid(3, 6)))[1], rel=0.05)


def test_a_hole_through_the_old_bank_describes_it():
    holes = [{"hole": "A", "x": 0, "y": 0, "ground_level": 4}]
    strata = [{**STRATA[1], "top": 0, "bottom": 2}, {**STRATA[0], "top": 2, "bottom": 10}]
    ground = read_investigation(holes, strata, SOILS)
    section = cut_of(OLD, Template(0.5, crest_width=4), ground=ground).section
    assert column(section, 0) == "fill 4 sand 2 clay -6"


def test_only_the_new_fill_is_placed_in_stages():
    fill = Fill.of(cut_of(OLD, Template(0.5, crest_width=4)).section)
    assert (fill.height, *fill.toes) == approx((0.5, -3, 3), abs=0.01)


def test_a_bank_with_one_slope_is_fill_too():
    section = cut_of(OLD[:3], Template(0.5, crest_width=4)).section
    assert section.left.entry[1] >= 15
    assert column(section, 0) == "fill 0 clay -6 sand -9"


X = np.arange(-150.0, 151)


@pytest.mark.parametrize(
    "levels",
    [
        pytest.param(-0.25 * X, id="hillside"),
        pytest.param(np.clip(-X / 3, -3, 3), id="short hillside"),
        pytest.param(np.clip(-X / 4, -8, 8), id="hillside between terraces"),
        pytest.param(-6 * np.tanh((X - 10) / 25), id="rounded hillside"),
        pytest.param(3 * np.exp(-((X / 25) ** 2)), id="mound"),
        pytest.param(np.clip(4 - np.abs(X) / 10, 0, 3), id="flat-topped mound"),
    ],
)
def test_natural_ground_stays_natural(levels):
    outline = outline_of(np.column_stack([X, levels]), template=Template(2, crest_width=6))
    assert outline.existing is None
    assert outline.original.at([-3, 0, 3]) == approx(np.interp([-3, 0, 3], X, levels), abs=0.03)


def test_a_river_overtops_a_narrow_crest_on_coarse_cells():
    section = cut_of(trapezoid(5, 4), cell=2, river_side="left", river_level=5.5).section
    assert (section.left.status, section.right.status) == ("overtopped", "overtopped")
