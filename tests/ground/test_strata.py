import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from morido.core.errors import NoResultError
from morido.core.section import Line
from morido.core.site.ground import read_investigation, weak_depth

from .sites import GROUND, SOILS, column, cut, hole, picture, site, tables


def toe(y, log, **more):
    return hole(y, log, x=20, **more)


def crest(y, log, **more):
    return hole(y, log, **{"level": 5, **more})


def test_one_log_gives_the_section_that_one_would_type():
    section = cut(site(toe(0, "clay 6 sand 12")), 300)
    assert [layer.soil for layer in section.layers] == ["fill", "clay", "sand"]
    assert column(section, 0) == "fill 0 clay -6 sand -12"
    assert column(section, -30) == "clay -6 sand -12"
    assert section.station.borehole_distance == pytest.approx(np.hypot(20, 300))


@pytest.mark.parametrize(("y", "bottom"), [(-500, -4), (50, -5), (100, -6), (300, -5), (900, -2)])
def test_levels_are_linear_between_holes_and_level_beyond(y, bottom):
    holes = [toe(at, f"clay {depth} sand 12") for at, depth in [(0, 4), (200, 8), (400, 2)]]
    assert column(cut(site(*holes), y), 20) == f"clay {bottom} sand -12"


def test_strata_lie_at_their_elevations_and_not_their_depths():
    ground = site(toe(0, "clay 8 sand 14", level=2), toe(200, "clay 5 sand 11", level=-1))
    assert column(cut(ground, 100), 20) == "clay -6 sand -12"


def test_a_cluster_of_holes_counts_as_about_one():
    cluster = [toe(-at, "clay 4 sand 12") for at in range(30)]
    assert column(cut(site(*cluster, toe(400, "clay 8 sand 12")), 200), 20) == "clay -6 sand -12"


def test_a_lens_pinches_out_at_its_own_level():
    ground = site(toe(0, "clay 3 peat 5 clay 10 sand 12"), toe(200, "clay 10 sand 12"))
    assert column(cut(ground, 100), 20) == "clay -3.5 peat -4.5 clay -10 sand -12"


def test_a_dipping_seam_stays_whole():
    ground = site(toe(0, "clay 2 peat 2.3 clay 10"), toe(200, "clay 6 peat 6.3 clay 10"))
    assert column(cut(ground, 100), 20) == "clay -4 peat -4.3 clay -10"


@pytest.mark.parametrize("pit", ["clay 1.5", "clay 5"])
@pytest.mark.parametrize("spacing", [100, 900])
def test_a_short_log_changes_nothing_that_it_did_not_reach(pit, spacing):
    deep = toe(-spacing, "clay 6 sand 15"), toe(spacing, "clay 10 sand 15")
    with_pits = site(*deep, toe(0, pit), toe(spacing / 2, pit))
    for y in np.linspace(-spacing, spacing, 9):
        levels = [line.at(20) for line in cut(with_pits, y).boundaries]
        assert levels == pytest.approx([0, 0, -8 - 2 * y / spacing, -15], abs=0.03)


def test_sand_in_a_pit_does_not_replace_the_clay_below_it():
    ground = site(toe(-99, "clay 8 sand 15"), toe(0, "clay 1 sand 2"), toe(99, "clay 8 sand 15"))
    assert column(cut(ground, 0), 20) == "clay -1 sand -2 clay -8 sand -15"


def test_a_borehole_that_proved_the_sand_gets_no_clay_under_it():
    ground = site(toe(0, "clay 3 sand 8"), toe(200, "clay 11 sand 15"))
    assert column(cut(ground, 100), 20) == "clay -7 sand -15"


def test_a_deep_log_far_away_does_not_lower_the_base():
    assert column(cut(site(toe(0, "clay 8"), toe(9000, "clay 30")), 0), 20) == "clay -8"


@pytest.mark.parametrize("pit", ["fill 2", "clay 0.5"])
def test_a_pit_in_the_crest_leaves_the_rest_to_the_fill_and_its_neighbours(pit):
    section = cut(site(crest(0, pit), toe(150, "clay 6 sand 12")), 0)
    assert column(section, 0).removeprefix("clay 4.5 ") == "fill 0 clay -6 sand -12"


@pytest.mark.parametrize("top", ["fill 6.5", "sand 0.4 fill 6.5"])
@pytest.mark.parametrize("y", [0, 40, 300])
def test_sunken_fill_stays_under_the_embankment(top, y):
    section = cut(site(crest(0, f"{top} clay 11 sand 17")), y)
    assert column(section, 0).endswith("fill -1.5 clay -6 sand -12")
    assert column(section, 16) == column(section, -35) == "clay -6 sand -12"


@pytest.mark.parametrize(
    ("soil", "log", "field"),
    [
        ("clay", "clay 9 sand 15", "clay -4 sand -10"),
        ("sand", "sand 5 clay 8 sand 10 peat 15", "clay -3 sand -5 peat -10"),
    ],
)
def test_an_embankment_of_the_local_soil_leaves_that_soil_in_the_fields(soil, log, field):
    assert column(cut(site(crest(0, log), fill_soil=soil), 100), 30) == field


def test_a_logged_core_is_honoured_between_crest_holes():
    log = "fill 1 clay 4 fill 5 peat 8 sand 15"
    section = cut(site(crest(0, log), crest(400, log)), 200)
    assert column(section, 0) == "fill 4 clay 1 fill 0 peat -3 sand -10"


@pytest.mark.parametrize(("x", "y"), [(60, 0), (60, 400), (0, 400)])
def test_soil_from_high_ground_stays_out_of_the_embankment(x, y):
    def terrain(east, north):
        return np.maximum(GROUND.at(east), 6 - np.hypot(east - x, north - y) / (30 if y else 8))

    high = hole(y, "sand 4 clay 12 sand 18", x=x, level=6, water=1)
    section = cut(site(high, terrain_level=terrain), 0)
    assert column(section, 0) == "fill 0 clay -6 sand -12"
    assert section.water_table.at(0) == pytest.approx(0)


@pytest.mark.parametrize("y", [0, 100, 300, 400])
def test_a_sloping_site_keeps_its_thicknesses(y):
    log = "fill 6 clay 11"
    ground = site(crest(0, log), crest(400, log, level=13), gradient=0.02)
    rise = 0.02 * y
    levels = [line.at(0) - rise for line in cut(ground, y, rise).boundaries]
    assert levels == pytest.approx([5, -1, -6], abs=0.02)


def test_fill_logged_downhill_does_not_replace_the_foundation():
    ground = site(crest(0, "fill 5 clay 11"), gradient=0.01)
    section = cut(ground, 300, rise=3)
    assert (column(section, 0), column(section, 30)) == ("fill 3 clay -6", "clay -6")


def test_made_ground_in_a_field_is_a_stratum_apart_from_a_planned_fill():
    ground = site(hole(0, "fill 1 clay 6", x=35), terrain_level=lambda x, y: 0 * x)
    section = cut(ground, 200, planned=True)
    assert [(layer.soil, layer.consolidation) for layer in section.layers] == [
        ("fill", 0),
        ("fill", 1),
        ("clay", 1),
    ]
    assert column(section, 30) == "fill -1 clay -6"


def test_a_gap_is_declared_and_taken_from_the_neighbours():
    ground = site(toe(0, "- 3 sand 12"), toe(80, "peat 3 sand 12"))
    section = cut(ground, 0)
    assert column(section, 20) == "peat -3 sand -12"
    assert any("B0: the log has a gap from 0 to 3 m" in n for n in section.station.assumptions)


def test_a_gap_in_the_embankment_is_fill():
    assert column(cut(site(crest(0, "- 5.5 clay 11")), 0), 0) == "fill 0 clay -6"


def test_logs_that_miss_the_foundation_give_no_section():
    with pytest.raises(NoResultError, match=r"stop 3\.0 m above"):
        cut(site(crest(0, "fill 2")), 0)


def test_water_is_interpolated_and_ponds_only_where_a_log_says_so():
    ditched = Line.through([*GROUND.points[:-1], [20, 0], [22, -2], [24, 0], [40, 0]])
    wet = site(toe(0, "clay 9", water=0.5), toe(100, "clay 9"), toe(200, "clay 9", water=1.5))
    table = cut(wet, 100, ground=ditched).water_table
    assert table.at([20, 22]) == pytest.approx([-1, -2])
    assert cut(site(toe(0, "clay 9", water=-0.4)), 0).water_table.at(30) == pytest.approx(0.4)


def test_water_logged_in_the_embankment_stays_there():
    table = cut(site(crest(0, "fill 5 clay 9", water=3)), 0).water_table
    assert table.at([-30, 0, 30]) == pytest.approx([0, 2, 0])


def test_a_dry_hole_keeps_the_water_below_its_foot():
    ground = site(toe(0, "clay 4", water="DRY"), toe(200, "clay 9", water=1))
    assert cut(ground, 0).water_table.at(20) == pytest.approx(-4)


def test_no_water_is_said_aloud():
    section = cut(site(toe(0, "clay 9")), 0)
    assert section.water_table is None
    assert any("no groundwater" in note for note in section.station.assumptions)


def test_weak_depth_reaches_the_foot_of_the_lowest_soft_soil():
    ground = site(toe(0, "clay 2 sand 4 peat 7 sand 20"))
    assert weak_depth(ground, (0, 50), 0.5) == pytest.approx(7.5)
    assert weak_depth(site(toe(0, "sand 9")), (0, 50), 0) == 0


@st.composite
def holes(draw):
    drawn = []
    for index in range(draw(st.integers(2, 7))):
        x = draw(st.sampled_from([-30, -10, 0, 3, 20]))
        level = float(GROUND.at(x))
        depth = level + draw(st.sampled_from([0, 0.5])) if level else 0
        words = [f"fill {depth}"] if depth else []
        for soil in draw(
            st.lists(st.sampled_from(["clay", "peat", "sand"]), min_size=1, max_size=5)
        ):
            depth += draw(st.sampled_from([0.5, 1, 2.5, 4]))
            words.append(f"{soil} {depth}")
        y = 60 * index + draw(st.sampled_from([0, 20, 60]))
        if all((x, y) != (other["x"], other["y"]) for other in drawn):
            drawn.append(hole(y, " ".join(words), x, level, water=level + 1))
    return drawn


@given(holes())
def test_a_section_through_a_hole_reproduces_its_log(drawn):
    ground = site(*drawn)
    for logged in ground.model.holes:
        x, y = logged.position
        section = cut(ground, y)
        for top, bottom, soil in logged.strata:
            levels = np.linspace(top - 0.03, bottom + 0.03, 5)
            assert set(picture(section, np.array([x]), levels).ravel()) == {soil}
        assert section.water_table.at(x) == pytest.approx(logged.water_level)


X, Z = np.linspace(-39.7, 39.7, 41), np.arange(-21.013, 5, 0.02)


@given(holes(), st.floats(-50, 450), st.randoms())
def test_row_order_and_the_direction_of_the_line_change_nothing(drawn, y, random):
    boreholes, strata = tables(drawn)
    shuffled = [random.sample(rows, len(rows)) for rows in (boreholes, strata, SOILS)]
    ground = read_investigation(boreholes, strata, SOILS)
    assert cut(read_investigation(*shuffled), y) == cut(ground, y)
    backward = picture(cut(ground, y, direction=(-1, 0)), -X, Z)
    assert (backward != picture(cut(ground, y), X, Z)).sum(axis=1).max() <= 2


@settings(max_examples=10)
@given(holes())
def test_the_ground_changes_continuously(drawn):
    """Close in on the greatest change: a jump would stay as large, however short the step."""
    ground = site(*drawn)
    start, end = -60.0, 480.0
    for steps in (18, 6, 6, 6, 6):
        stations = np.linspace(start, end, steps + 1)
        pictures = np.array([picture(cut(ground, y), X[::4], Z) for y in stations])
        changes = (pictures[1:] != pictures[:-1]).sum(axis=2).max(axis=1) * 0.02
        start, end = stations[np.argmax(changes) :][:2]
    assert changes.max() < 0.15
