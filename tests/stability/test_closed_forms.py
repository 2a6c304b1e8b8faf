from math import atan2, cos, hypot, pi, radians, sin, tan

import pytest

from morido.core.section import METHODS
from morido.core.stability import Circle, Limits, Polyline, safety_factor

from ..sections import section, slope, soil

MOMENT_METHODS = [method for method in METHODS if "janbu" not in method]
LEVEL = [[-40, 0], [40, 0]]


@pytest.mark.parametrize(
    ("angle", "friction", "number"),
    [(90, 0, 0.261), (75, 0, 0.219), (60, 0, 0.191), (60, 15, 0.116), (45, 15, 0.083)],
)
def test_taylors_stability_numbers(angle, friction, number):
    ground = slope(10, 10 / tan(radians(angle)) * (angle < 90), 25)
    cut = section(ground, {"soil": soil(20, number * 200, friction)}, base=-3)
    # With friction Taylor's numbers come from the friction circle, which is another method.
    # Bishop's true minimum at 60° is 0.979, at any effort and with any number of slices.
    assert safety_factor(cut, "right").fs == pytest.approx(1, abs=0.022 if friction else 0.005)


def test_taylors_number_for_deep_clay():
    cut = section(slope(10, 20, 900), {"clay": soil(20, 0.181 * 200)}, base=-300)
    assert safety_factor(cut, "right").fs == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("method", ["bishop", "janbu", "spencer", "morgenstern_price", "fellenius"])
@pytest.mark.parametrize("ru", [0, 0.3])
def test_infinite_slope(method, ru):
    cut = section(slope(10, 20), {"sand": soil(20, 0, 35, ru=ru)})
    expected = (1 - ru * (1 + 0.5**2)) * tan(radians(35)) / 0.5
    assert safety_factor(cut, "right", method=method).fs == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("kh", "filled"), [(0, False), (0.15, False), (0, True), (0.1, True)])
def test_plane_wedge_with_a_crack_an_earthquake_and_a_load(method, kh, filled):
    cut = section(
        slope(10, 5),
        {"soil": soil(20, 20, 30)},
        seismic_kh=kh,
        tension_crack={"depth": 2, "water_filled": filled},
        loads=[{"from": -9, "to": -6, "pressure": 25}],
    )
    dip, length = atan2(8, 12), hypot(8, 12)
    weight = 20 * (12 * 10 - 12 * 8 / 2 - 5 * 10 / 2)
    down, out = weight + 75, kh * weight + filled * 9.81 * 2**2 / 2
    resisting = 20 * length + (down * cos(dip) - out * sin(dip)) * tan(radians(30))
    slip = safety_factor(cut, method=method, surface=Polyline([[-15, 10], [0, 0]]))
    assert slip.fs == pytest.approx(resisting / (down * sin(dip) + out * cos(dip)), rel=1e-5)
    assert slip.points[:2].tolist() == [[-12, 10], [-12, 8]]


def test_circular_bearing_capacity_of_a_strip():
    loads = [{"from": -2, "to": 0, "pressure": 100}]
    ground = section(LEVEL, {"clay": soil(18, 20)}, loads=loads)
    assert safety_factor(ground, "right").fs == pytest.approx(5.52 * 20 / 100, rel=0.004)


def test_free_search_approaches_prandtls_bearing_capacity():
    loads = [{"from": -2, "to": 0, "pressure": 100}]
    ground = section(LEVEL, {"clay": soil(18, 20)}, loads=loads)
    fs = safety_factor(ground, "right", search="free", method="spencer").fs
    # On Prandtl's own surface Spencer's method gives 0.94 of the exact 2 + π.
    assert 0.85 * (2 + pi) < fs / 0.2 < 5.52


@pytest.mark.parametrize("method", MOMENT_METHODS)
def test_undrained_circle_has_one_factor(method):
    soils = {"upper": soil(19, 30), "lower": soil(16, 20)}
    cut = section(slope(), soils, [-1], water_table=2, seismic_kh=0.05)
    circle = Circle(-4, 10, 15)
    bishop = safety_factor(cut, surface=circle).fs
    assert safety_factor(cut, method=method, surface=circle).fs == pytest.approx(bishop, rel=1e-9)


def test_cohesion_that_grows_with_depth_is_integrated_along_the_arc():
    loads = [{"from": -4, "to": 0, "pressure": 100}]
    ground = section(LEVEL, {"clay": soil(18, 10, cohesion_gradient=3)}, loads=loads)
    half, radius = pi / 3, 4 / sin(pi / 3)
    strength = 10 * 2 * half + 3 * radius * 2 * (sin(half) - half * cos(half))
    slip = safety_factor(ground, surface=Circle(0, radius * cos(half), radius))
    assert slip.fs == pytest.approx(strength * radius**2 / (100 * 4 * 2), rel=1e-3)


def test_no_strength_gives_no_safety():
    cut = section(slope(), {"mud": soil(16, 0)})
    for method in METHODS:
        assert safety_factor(cut, "right", method=method, limits=Limits(min_depth=1)).fs == 0
