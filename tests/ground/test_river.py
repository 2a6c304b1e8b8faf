from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.errors import InputError, NoResultError
from morido.core.section import Analysis, Line, Slope, mirrored, section_from_json, section_to_json
from morido.core.site.ground import with_river

from .sites import GROUND, cut, hole, site

B0 = hole(0, "clay 6 sand 12", x=20, water=1)
X = np.linspace(-40, 40, 321)


def levee(slopes=True):
    section = cut(site(B0), 0)
    marked = {"left": Slope(shoulder=-5, toe=-15), "right": Slope(shoulder=5, toe=15)}
    return replace(section, **marked) if slopes else replace(section, station=None)


def stored(section):
    return section_from_json(section_to_json(section))


@pytest.mark.parametrize("slopes", [True, False])
def test_a_flood_follows_dupuits_parabola(slopes):
    table = stored(with_river(levee(slopes), "left", 4)).water_table
    x = np.linspace(-7, 15, 45)
    assert table.at(x) == pytest.approx(
        np.minimum(4 * np.sqrt(1 - (x + 7) / 22), GROUND.at(x)), abs=0.05
    )
    assert table.at([-40, -10, 40]) == pytest.approx([4, 4, -(40 - 15) / 30])


def test_after_drawdown_the_line_lies_on_the_bared_slope():
    flood, fallen = (with_river(levee(), "left", 4, low).water_table for low in (None, 1))
    assert fallen.at([-30, -13, -10, -7]) == pytest.approx([1, 1, 2.5, 4])
    assert fallen.at(X[X > -7]) == pytest.approx(flood.at(X[X > -7]))


@given(st.floats(-3, 4.9), st.floats(0, 6), st.booleans(), st.booleans())
def test_water_rises_with_the_river_and_never_ponds_on_the_land(level, fall, slopes, dry):
    section = replace(levee(slopes), water_table=None) if dry else levee(slopes)
    low, high = (
        stored(with_river(section, "left", at, at - fall)).water_table.at(X)
        for at in (level, level + 0.1)
    )
    assert (high >= low - 1e-9).all()
    assert (high <= GROUND.at(X) + 1e-9)[X > 0].all()
    other = with_river(mirrored(section), "right", level, level - fall)
    assert other.water_table.at(-X) == pytest.approx(low)


def test_a_new_river_replaces_the_stored_one():
    again = with_river(stored(with_river(levee(), "right", 4.5, 0)), "left", 2)
    assert again == with_river(levee(), "left", 2)


def test_a_lone_bank_is_saturated_to_the_rivers_level():
    section = levee(slopes=False)
    bank = replace(section.layers[0], top=Line.through([[-40, 0], [-15, 0], [-5, 5], [40, 5]]))
    table = with_river(replace(section, layers=(bank,)), "left", 3).water_table
    assert table.at(X) == pytest.approx(3)


def test_levels_that_cannot_be():
    with pytest.raises(NoResultError) as caught:
        with_river(levee(), "left", 5.01)
    assert caught.value.status == "overtopped"
    with pytest.raises(InputError, match="DRAWDOWN_LEVEL"):
        with_river(levee(), "left", 2, 3)


def readings(**place):
    return [
        {"piezometer": "P1", "x": 18, "y": 10, "river_level": at, "head": 0.5 + 0.4 * at, **place}
        for at in (0, 1, 2)
    ]


def test_heads_are_regressed_on_the_river_and_follow_it_when_stored():
    ground = site(B0, piezometers=readings(depth=4))
    section = cut(ground, 0, river_level=3)
    assert section.piezometers[0] == pytest.approx((18, -4, 1.7))
    assert with_river(section, "left", 4.5).piezometers[0] == pytest.approx((18, -4, 2.3))
    assert cut(ground, 0).piezometers[0][2] == pytest.approx(0.9)
    assert cut(ground, 500).piezometers == ()


def test_an_aquifer_gets_its_own_line_under_a_leaky_cover():
    section = cut(site(B0, piezometers=readings(aquifer="sand")), 300, river_level=3)
    assert [layer.leaky for layer in section.layers] == [False, True, False]
    assert section.layers[2].piezometric_line.at(X) == pytest.approx(1.7)
    flooded = stored(with_river(section, "left", 4.5))
    assert flooded.layers[2].piezometric_line.at(X) == pytest.approx(2.3)


def test_a_piezometer_needs_a_tip():
    with pytest.raises(InputError, match=r"PIEZOMETERS, row 1: .* no tip level"):
        site(B0, piezometers=readings())


def with_berm(width, height=1.5, line=None):
    heel = 15 - 2 * height
    berm = [[heel, height], [heel + width, height], [15 + width, 0], [40, 0]]
    ground, section = Line.through([*GROUND.points[:4], *berm]), levee()
    layers = (replace(section.layers[0], top=ground), *section.layers[1:])
    section = replace(section, layers=layers, right=Slope(shoulder=5, toe=15 + width))
    return with_river(replace(section, analysis=Analysis(phreatic_line=line)), "left", 4)


def test_a_berm_drains_dupuits_parabola():
    x = np.linspace(-7, 7, 15)
    squares = np.interp(x, [-7, 12], [4**2, 1.5**2])
    assert with_berm(20).water_table.at(x) == pytest.approx(np.sqrt(squares), abs=0.02)


def test_the_line_changes_smoothly_with_a_berms_width():
    levels = [with_berm(width, 0.8).water_table.at(5) for width in np.arange(1, 4.5, 0.1)]
    assert np.abs(np.diff(levels)).max() < 0.1 < np.ptp(levels) / 2


def test_a_clay_dikes_line_lies_at_set_depths_and_follows_the_berm():
    table = stored(with_berm(10, line="clay_dike")).water_table
    x = [-20, -7, -5, 5, 8.5, 12, 22, 25]
    assert table.at(x) == pytest.approx([4, 4, 3, 2.5, 2, 1.5, 1.5, 0])
