"""Written .stix files: GEOLib loads them, and they give the same F."""

from functools import cache
from itertools import combinations

import pytest
from shapely.geometry import Polygon

from morido.core.formats.dstability import slip_to_stix
from morido.core.reliability import failure_probability
from morido.core.section import mirrored
from morido.core.stability import Circle, Polyline, UpliftVan, safety_factor

from ..sections import lognormal, section, soil
from .files import documents, read, state, unpacked

GROUND = [[-30, 0], [-15, 0], [-3, 5], [3, 5], [15, 0], [40, 0]]
CIRCLE = Circle(10, 9, 13)
SHANSEP = {"unit_weight": 16, "strength_ratio": 0.3, "pre_overburden_pressure": 20}
TABLE = [[0, 5], [50, 20], [200, 60]]


def level(z):
    return [[-30, z], [40, z]]


def dike(clay=SHANSEP, fill=None, **keys):
    soils = {"fill": fill or soil(19, 4, 30), "clay": clay, "sand": soil(20, 0, 33)}
    soils.update({"crust": soil(16, 9, 20, dilatancy_angle=0)})
    return section(GROUND, soils, [0, -5], -10, **{"water_table": -0.5, **keys})


def kriged():
    tests = [[0, 0, -1, 35], [8, 0, -3, 12], [18, 2, -2, 28]]
    return dike(soil(16, lognormal(22, 0.3, tests=tests), theta=(20, 2)))


def flood(**sand):
    return dike(
        water_table=[[-30, 4], [-5, 4], [15, -0.2], [40, -0.5]],
        river={"side": "left", "level": 4, "groundwater": level(-0.5)},
        layer_keys={1: {"leaky": True}, 2: {"piezometric_line": [[-30, 4], [40, 1]], **sand}},
    )


STRIP = {"from": -2, "to": 3, "pressure": 20}
GAIN = {"x": [-10, 20], "columns": [[20, 5], [2, 0]]}
CASES = {
    "flood": (flood, ""),
    "lifted": (lambda: flood(confined_head=level(4)), "understates the uplift"),
    "kriged": (kriged, "zones"),
    "gradient": (lambda: dike(soil(16, 10, cohesion_gradient=4)), "zones"),
    "gain": (lambda: dike(soil(16, 15), layer_keys={1: {"strength_gain": GAIN}}), "zones"),
    "least cohesion": (lambda: dike({**SHANSEP, "cohesion": 15}), "zones"),
    "ocr": (
        lambda: dike({"unit_weight": 16, "strength_ratio": 0.3, "overconsolidation_ratio": 2}),
        "",
    ),
    "planned": (lambda: dike(layer_keys={0: {"consolidation": 0}}), "layer load"),
    "half built": (lambda: dike(layer_keys={0: {"consolidation": 0.5}}), "layer load"),
    "brief load": (lambda: dike(loads=[STRIP], seismic_kh=0.05), "brief"),
    "spread load": (lambda: dike(loads=[{**STRIP, "spread": 30, "consolidation": 0.4}]), ""),
    "su table": (lambda: dike({"unit_weight": 16, "strength_table": TABLE}), ""),
    "shear table": (lambda: dike({"unit_weight": 16, "shear_table": TABLE}), ""),
    "dry crust": (lambda: dike(soil(16, 2, 22, above_water_table="crust"), water_table=-2), ""),
    "piezometers": (lambda: dike(piezometers=[[0, -3, 2], [16, -4, 1]]), "piezometers"),
    "ru": (lambda: dike(soil(16, 8, 22, ru=0.3), water_table=0), "ru"),
    "state lines": (
        lambda: dike(
            {"unit_weight": 16, "strength_ratio": 0.3},
            state_lines=[{"level": level(-2), "above": level(30), "below": [[-30, 0], [40, 20]]}],
        ),
        "",
    ),
}


@cache
def written(case):
    slip = safety_factor(CASES[case][0](), surface=CIRCLE)
    return slip, slip_to_stix(slip)


@pytest.mark.parametrize("case", CASES)
def test_a_file_gives_the_same_f_and_names_its_approximation(case):
    slip, stix = written(case)
    back = read(stix.content)
    assert safety_factor(back.section, surface=back.surface).fs == pytest.approx(slip.fs, rel=0.01)
    assert CASES[case][1] in " ".join(stix.notes) if CASES[case][1] else not stix.notes


@pytest.mark.parametrize("case", ["flood", "gradient", "su table", "planned", "state lines"])
def test_geolib_loads_it_and_what_geolib_saves_is_read(case, tmp_path):
    geolib = pytest.importorskip("geolib", reason="d-geolib is not installed")
    (tmp_path / "ours.stix").write_bytes(written(case)[1].content)
    model = geolib.DStabilityModel()
    model.parse(tmp_path / "ours.stix")
    assert model.is_valid
    model.serialize(tmp_path / "theirs.stix")
    back = read((tmp_path / "theirs.stix").read_bytes())
    assert safety_factor(back.section, surface=back.surface).fs == written(case)[1].fs


def test_a_river_gives_a_daily_and_a_flood_stage():
    scenario = unpacked(written("flood")[1].content)["scenarios/scenario.json"]
    assert [stage["Label"] for stage in scenario["Stages"]] == ["Daily", "Flood"]


def test_zones_fill_the_ground_without_overlap_and_keep_the_critical_circle():
    slip, stix = written("gradient")
    layers = unpacked(stix.content)["geometries/geometry.json"]["Layers"]
    shapes = [Polygon([(p["X"], p["Z"]) for p in layer["Points"]]) for layer in layers]
    assert all(shape.is_valid for shape in shapes)
    assert sum(shape.area for shape in shapes) == pytest.approx(70 * 10 + 18 * 5)
    assert max(a.intersection(b).area for a, b in combinations(shapes, 2)) < 1e-5
    searched = safety_factor(read(stix.content, 2).section, "right", effort=0.3).fs
    assert searched == pytest.approx(safety_factor(slip.section, "right").fs, rel=0.03)


@pytest.mark.parametrize(
    "surface", [UpliftVan(-8, 9, -20, 3, -4.9), Polyline([(0, 5), (-7, -4), (-18, -4), (-26, 0)])]
)
def test_other_shapes_that_slide_left(surface):
    slip = safety_factor(mirrored(flood()), surface=surface)
    stix = slip_to_stix(slip)
    assert (read(stix.content).side, stix.fs) == ("left", pytest.approx(slip.fs, rel=0.005))


def test_the_reliability_is_kept_with_its_model_factor():
    clay = {**SHANSEP, "strength_ratio": lognormal(0.4, 0.15)}
    slip = safety_factor(dike(clay, model_factor=lognormal(1.05, 0.1)), surface=CIRCLE)
    back = safety_factor(read(slip_to_stix(slip).content, 3).section, surface=CIRCLE)
    ours, theirs = (failure_probability(each, "form").beta for each in (slip, back))
    assert theirs == pytest.approx(ours, abs=0.01)


def test_a_change_of_f_is_reported():
    crack = {"depth": 3, "water_filled": True}
    notes = slip_to_stix(safety_factor(dike(tension_crack=crack), surface=CIRCLE)).notes
    assert "tension crack" in notes[0]
    assert "the file gives F" in notes[-1]


def test_a_cover_that_just_lifts_keeps_its_f():
    """There σ′ is 0, and a millimetre of head would give the clay some strength."""
    head = [[-30, 9], [40, 16 * 5 / 9.81 - 5]]
    lifted = dike(water_table=0, layer_keys={1: {"leaky": True}, 2: {"piezometric_line": head}})
    slip = safety_factor(lifted, surface=UpliftVan(8, 9, 30, 3, -4.9))
    assert slip_to_stix(slip).fs == pytest.approx(slip.fs, rel=0.001)


def test_a_file_that_was_read_is_written_with_its_stages():
    first = {"StateId": {"StatePoints": [state("L1", "Pop", 25)]}}
    slow = {
        "Start": 12,
        "End": 19,
        "Magnitude": 30,
        "Consolidations": [{"LayerId": "L1", "Degree": 20}],
    }
    found = read(documents(first, {"LoadsId": {"UniformLoads": [slow]}}))
    slip = safety_factor(found.section, surface=found.surface)
    stix = slip_to_stix(slip)
    assert (stix.fs, stix.notes) == (pytest.approx(slip.fs), ())
