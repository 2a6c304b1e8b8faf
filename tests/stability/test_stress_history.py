"""Yield stress, strength models, loads and reference lines, against values worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.errors import InputError
from morido.core.section import River, mirrored, section_from_json, section_to_json
from morido.core.stability import Circle, back_analysis, safety_factor, slice_table
from morido.core.stability.forces import forces_on
from morido.core.stability.oriented import OrientedSection
from morido.core.stability.slices import probes

from ..sections import section, slope, soil

LEVEL, WATER = [[-20, 0], [20, 0]], 9.81
CLAY = {"unit_weight": 16, "strength_ratio": 0.3, "pre_overburden_pressure": 25}
CIRCLE = Circle(-4, 9, 12)


def flat(level):
    return [[-20, level], [20, level]]


def at(ground, z, x=0.0, **values):
    oriented = OrientedSection.towards(ground, "right")
    forces = forces_on(oriented, probes(oriented, np.array([x]), np.array([z])), values)
    return forces.cohesion[0, 0], forces.tan_friction[0, 0], forces.true_pore_pressure[0, 0]


def shansep(effective, yielding):
    return 0.3 * effective**0.2 * yielding**0.8


@given(st.floats(-4, 0), st.floats(-4, 0))
def test_clay_remembers_the_greatest_of_its_stresses(before, now):
    history = [{"water_table": flat(before)}]
    ground = section(LEVEL, {"clay": CLAY}, water_table=now, history=history)
    was, effective = (80 - WATER * (5 + table) for table in (before, now))
    assert at(ground, -5)[0] == pytest.approx(shansep(effective, max(was + 25, effective)))


def test_a_river_brings_its_own_history():
    daily = section(LEVEL, {"clay": CLAY}, water_table=-3)
    flood = replace(
        daily, water_table=daily.ground, river=River("left", 0, None, daily.water_table)
    )
    assert at(flood, -5)[0] == pytest.approx(shansep(80 - 5 * WATER, 80 - 2 * WATER + 25))


@pytest.mark.parametrize("degree", [0, 0.2, 0.9])
def test_a_new_fill_uses_up_the_pop(degree):
    soils = {"fill": soil(20, 0, 30), "clay": CLAY}
    ground = section(flat(3), soils, [0], layer_keys={0: {"consolidation": degree}})
    effective = 32 + 60 * degree
    assert at(ground, -2)[0] == pytest.approx(shansep(effective, max(57, effective)))


def test_a_preload_that_was_dug_away_and_a_state_that_was_measured_later():
    soils = {"clay": CLAY, "fill": soil(20, 0, 30)}
    bare = {"soil": "clay", "top": LEVEL}
    history = [{}, {"layers": [{"soil": "fill", "top": flat(3)}, bare]}]
    assert at(section(LEVEL, soils, history=history), -2)[0] == pytest.approx(shansep(32, 92))
    for stage, yielding in ((1, 117), (2, 57)):
        soils["clay"] = {**CLAY, "state_stage": stage}
        ground = section(LEVEL, soils, history=history)
        assert at(ground, -2)[0] == pytest.approx(shansep(32, yielding))


def test_heavier_soil_was_heavier_before_too():
    ground = section(LEVEL, {"clay": CLAY}, water_table=0, history=[{}])
    heavier = at(ground, -5, **{"clay.unit_weight": np.array([[18.0]])})[0]
    assert heavier == pytest.approx(shansep(90 - 5 * WATER, 115))


def test_pop_between_state_lines():
    lines = [
        {"level": flat(-1), "above": flat(5), "below": flat(10)},
        {"level": flat(-5), "above": flat(30), "below": flat(50)},
    ]
    clay = {"unit_weight": 16, "strength_ratio": 0.3}
    ground = section(LEVEL, {"clay": clay}, state_lines=lines)
    for depth, pop in ((0.5, 5), (2, 15), (7, 50)):
        assert at(ground, -depth)[0] == pytest.approx(shansep(16 * depth, 16 * depth + pop))


def test_heads_between_reference_lines():
    lines = [
        {"level": flat(-6), "above": flat(3), "below": flat(4)},
        {"level": flat(-3), "above": flat(-1), "below": flat(0)},
        {"level": flat(-0.5), "above": flat(9), "below": flat(9)},  # Above the water table.
    ]
    ground = section(LEVEL, {"clay": soil(22, 9)}, water_table=-1, reference_lines=lines)
    for z, head in ((-0.7, -0.7), (-2, -1), (-4, 1), (-8, 4)):
        assert at(ground, z)[2] == pytest.approx(WATER * (head - z))


@pytest.mark.parametrize("degree", [0.25, {"clay": 0.25}])
def test_a_load_spreads_and_partly_consolidates(degree):
    load = {"from": -1, "to": 1, "pressure": 60, "spread": 45, "consolidation": degree}
    ground = section(LEVEL, {"clay": CLAY}, water_table=0, loads=[load])
    effective = 32 - 2 * WATER + 20 * 0.25
    strength, _, pressure = at(ground, -2, x=2.5)
    assert (strength, pressure) == pytest.approx(
        (shansep(effective, effective + 25), 2 * WATER + 15)
    )
    assert at(ground, -2, x=3.5)[2] == pytest.approx(2 * WATER)


def test_a_load_that_spreads_drives_where_it_stands():
    def fs(friction, **keys):
        loads = [{"from": -14, "to": -11, "pressure": 40, **keys}]
        ground = section(slope(), {"soil": soil(18, 20, friction)}, loads=loads)
        return safety_factor(ground, surface=CIRCLE).fs

    assert fs(0, spread=30) == pytest.approx(fs(0))
    assert fs(25, consolidation=1) == pytest.approx(fs(25))
    assert fs(25, spread=30) != pytest.approx(fs(25), rel=1e-3)


def test_no_dilatancy_gives_the_sine_for_the_tangent():
    ground = section(LEVEL, {"sand": soil(18, 4, 30, dilatancy_angle=0)})
    assert at(ground, -1)[:2] == pytest.approx((4 * np.cos(np.pi / 6), 0.5))
    ground = section(LEVEL, {"sand": soil(18, 4, 30, dilatancy_angle=30)})
    assert at(ground, -1)[:2] == pytest.approx((4, np.tan(np.pi / 6)))


def test_another_strength_above_the_water_table_is_as_another_layer():
    soils = {"wet": soil(18, 25, above_water_table="dry"), "dry": soil(18, 3, 30)}
    one = section(slope(), soils, water_table=-0.5)
    two = section(slope(), {"dry": soils["dry"], "wet": soil(18, 25)}, [-0.5], water_table=-0.5)
    assert safety_factor(one).fs == pytest.approx(safety_factor(two).fs, rel=0.01)
    given = [safety_factor(each, surface=CIRCLE).fs for each in (one, two)]
    assert given[0] == pytest.approx(given[1], rel=1e-3)


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_straight_tables_are_the_formulas(method):
    def fs(own):
        return safety_factor(section(slope(), {"s": own}), method=method, surface=CIRCLE).fs

    table = {
        "unit_weight": 16,
        "strength_table": [[0, 0], [500, 150]],
        "pre_overburden_pressure": 25,
    }
    assert fs(table) == pytest.approx(fs(CLAY), rel=0.003)
    assert fs({"unit_weight": 18, "shear_table": [[0, 5], [400, 205]]}) == pytest.approx(
        fs(soil(18, 5, np.degrees(np.arctan(0.5))))
    )


def test_a_curved_envelope_holds_on_every_base_and_can_be_back_analysed():
    table = [[0, 2], [20, 20], [60, 35], [300, 60]]
    ground = section(slope(), {"s": {"unit_weight": 18, "shear_table": table}})
    slip = safety_factor(ground, surface=CIRCLE)
    for row in (row for row in slice_table(slip) if row["effective_normal"] > 0):
        expected = np.interp(row["effective_normal"] / row["length"], *np.transpose(table))
        assert row["resistance"] / row["length"] == pytest.approx(expected, rel=0.002)
    assert back_analysis(slip).factor == pytest.approx(1 / slip.fs, rel=0.01)


def test_the_new_keys_survive_the_file_and_the_mirror():
    lines = [{"level": [[-40, -2], [30, -3]], "above": [[-40, 2], [30, 0]], "below": flat(1)}]
    load = {"from": -14, "to": -11, "pressure": 40, "spread": 20, "consolidation": {"clay": 0.5}}
    history = [{"water_table": [[-40, 0], [30, -2]], "loads": [load], "reference_lines": lines}]
    keys = {"loads": [load], "reference_lines": lines, "history": history, "water_table": 0}
    ground = section(slope(), {"clay": CLAY}, **keys)
    assert section_from_json(section_to_json(ground)) == ground
    other = safety_factor(mirrored(ground), surface=Circle(4, 9, 12))
    assert other.fs == pytest.approx(safety_factor(ground, surface=CIRCLE).fs)


@pytest.mark.parametrize(
    ("own", "keys", "place"),
    [
        (soil(18, 5, above_water_table="crust"), {}, "soils.s.above_water_table"),
        ({"unit_weight": 18, "shear_table": [[5, 1], [9, 2]]}, {}, "soils.s.shear_table"),
        (soil(18, 5, shear_table=[[0, 1], [9, 2]]), {}, "shear_table or cohesion"),
        (soil(18, 5, table_factor=2), {}, "soils.s.table_factor"),
        (CLAY, {"history": [{"water_table": flat(0)}]}, r"history\[0\].water_table"),
    ],
)
def test_faults_are_placed(own, keys, place):
    with pytest.raises(InputError, match=place):
        section(slope(), {"s": own}, **keys)
