from pathlib import Path

import numpy as np
import pytest

from morido.core.errors import InputError, NoResultError
from morido.core.section import read_section
from morido.core.stability import Limits, Polyline, safety_factor

from ..oracles import least_of_random_circles, random_circles
from ..sections import published, section, slope, soil, varied_dike, varied_embankment
from .grid import least_on_grid

HARD = Path(__file__).parent / "hard"
SEAM = section(
    slope(6, 12),
    {"fill": soil(19, 8, 30), "clay": soil(17, 45), "seam": soil(16, 10), "sand": soil(20, 0, 36)},
    [0, -2, -2.3],
)


@pytest.mark.parametrize("seed", range(8))
def test_no_independent_circle_is_lower(seed):
    bank = varied_embankment(seed)
    slip = safety_factor(bank, "right", limits=Limits(min_depth=1))
    head, foot = slip.points[[0, -1], 0]
    ranges = (head - 8, head + 8), (foot - 8, foot + 8)
    circles = random_circles(
        bank, 1500, np.random.default_rng(seed), *ranges, slices=200, min_depth=1
    )
    assert 0.995 * slip.fs <= circles.bishop().min() <= 1.25 * slip.fs


def test_a_ditch_bank_over_firmer_ground_is_found_just_above_its_outcrop():
    bank = varied_embankment(286)
    slip = safety_factor(bank, "right", limits=Limits(min_depth=1))
    near = random_circles(bank, 20_000, np.random.default_rng(0), (25, 28), (28, 31), min_depth=1)
    assert slip.fs <= 1.01 * near.bishop().min() < 1.4


@pytest.mark.parametrize("seed", [364, 539, 594, 1150, 1207, 1252, 1469, 2019, 2022])
def test_a_composite_search_reaches_steep_exits_and_ditches(seed):
    bank, asked = varied_embankment(seed), {"search": "auto", "limits": Limits(min_depth=1)}
    found, thorough = (safety_factor(bank, "right", **asked, effort=effort) for effort in (1, 10))
    assert found.fs <= 1.01 * thorough.fs


@pytest.mark.parametrize("seed", [1276, 1420, 1469, 2019, 2022])
def test_a_small_slip_does_not_hide_a_deep_one(seed):
    bank = varied_embankment(seed)
    brute = least_of_random_circles(bank, 10_000, np.random.default_rng(0), min_depth=1)
    assert safety_factor(bank, "right", limits=Limits(min_depth=1)).fs <= 1.01 * brute


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(216, id="a small slip at a load, where a deep one is found first"),
        pytest.param(278, id="a deep slip behind a small one"),
        pytest.param(46, id="an exit just short of a load"),
        pytest.param(27, id="the minimum depth and a firm layer meet"),
        pytest.param(1119, id="an exit on a berm"),
        pytest.param(1554, id="the top of a face over an outcrop"),
        pytest.param(575, id="a second minimum at the least depth"),
        pytest.param(205, id="two layers at one place"),
    ],
)
def test_no_circle_of_a_dense_grid_is_lower(seed):
    dike = varied_dike(seed)
    slip = safety_factor(dike, "right")
    (least, _), (deep, _) = least_on_grid(dike, Limits(min_depth=dike.analysis.min_depth))
    assert slip.fs <= 1.01 * least < 1.1 * slip.fs
    assert slip.deep.fs <= 1.01 * deep < 1.1 * slip.deep.fs


@pytest.mark.parametrize(
    ("name", "search", "fs"),
    [
        ("load-over-pond", "circle", 1.389),
        ("load-in-flood", "circle", 1.257),
        ("seam-under-berm", "circle", 1.853),
        ("seam-under-berm", "auto", 1.01),
        ("wedge-1", "auto", 1.240),
        ("wedge-2", "auto", 0.825),
        ("wedge-3", "auto", 1.248),
        ("wedge-4", "auto", 1.032),
    ],
)
def test_a_known_slip_is_matched_or_bettered(name, search, fs):
    slip = safety_factor(read_section(HARD / f"{name}.json"), "right", search=search)
    assert 0.95 * fs < slip.fs < 1.01 * fs


def test_circles_alone_warn_of_a_seam():
    circles, auto = (safety_factor(SEAM, "right", search=search) for search in ("circle", "auto"))
    assert any("thin weak layer of seam" in warning for warning in circles.warnings)
    assert not any("only circles" in warning for warning in auto.warnings)


def test_a_small_step_is_found_in_a_long_gentle_slope():
    step = section([[-9, 2], [0, 2], [0, 0], [9, 0]], {"clay": soil(20, 12)}, base=-30)
    hill = [[-500, 12], [-9, 2], [0, 2], [0, 0], [9, 0], [700, -3]]
    within = section(hill, {"clay": soil(20, 12)}, base=[[-500, 9], [0, -3], [700, -6]])
    limits = Limits(tangent=(-2, 2))
    expected = safety_factor(step, "right", limits=limits).fs
    assert safety_factor(within, "right").fs == pytest.approx(expected, rel=0.003)


def test_composite_follows_a_seam_that_circles_cannot():
    circle = safety_factor(SEAM, "right", method="spencer")
    slip = safety_factor(SEAM, "right", search="auto")
    assert (slip.kind, slip.method) == ("composite", "spencer")
    assert any("solved by Spencer" in warning for warning in slip.warnings)
    assert slip.points[:, 1].min() == pytest.approx(-2.3)
    wedges = [
        Polyline([[-12 - back, 6], [-6 - back, -2.3], [toe, -2.3], [toe + 3, 0]])
        for back in (2, 4, 6)
        for toe in (-1, 0, 1)
    ]
    assert slip.fs <= min(safety_factor(SEAM, surface=wedge).fs for wedge in wedges) < circle.fs
    free = safety_factor(SEAM, "right", search="free")
    assert 0.93 * slip.fs < free.fs <= slip.fs


def test_composites_are_not_tried_unasked_in_uniform_ground():
    slip = safety_factor(published("acads-1989-1a"), "left", search="auto")
    assert [trials.family.kind for trials in slip.searches] == ["circle"]


@pytest.mark.parametrize("search", ["circle", "composite", "free"])
@pytest.mark.parametrize("side", ["left", "right"])
def test_limits_hold(search, side):
    sign = 1 if side == "right" else -1
    bank = [[-40, 0], [-16, 0], [-4, 6], [4, 6], [16, 0], [40, 0]]
    entry, exit = sorted([-3 * sign, -1 * sign]), sorted([22 * sign, 25 * sign])
    limits = Limits(tuple(entry), tuple(exit), min_depth=7, tangent=(-5, -4))
    soils = {"fill": soil(19, 5, 30), "clay": soil(17, 25)}
    slip = safety_factor(section(bank, soils, [0]), side, search=search, limits=limits, effort=0.3)
    assert entry[0] <= slip.points[0, 0] <= entry[1]
    assert exit[0] <= slip.points[-1, 0] <= exit[1]
    assert -5.01 <= slip.points[:, 1].min() <= -3.98
    assert slip.depth >= 7


def test_one_tangent_level():
    cut = section(slope(), {"clay": soil(18, 25)})
    circle = safety_factor(cut, limits=Limits(tangent=(-3, -3))).surface
    assert circle.z - circle.radius == pytest.approx(-3, abs=0.005)


@pytest.mark.parametrize("depth", [0.5, 2, 6])
def test_least_depth_governs_in_sand(depth):
    cut = section(slope(10, 20), {"sand": soil(20, 0, 35)})
    assert depth <= safety_factor(cut, limits=Limits(min_depth=depth)).depth + 1e-3 < 1.03 * depth


def test_the_worse_side_is_chosen():
    bank = section(
        [[-40, 0], [-9, 0], [-4, 5], [4, 5], [19, 0], [40, 0]], {"fill": soil(19, 8, 28)}
    )
    assert safety_factor(bank).side == "left"


def test_slip_at_the_edge_and_the_base_says_so():
    narrow = safety_factor(section(slope(5, 10, 4), {"clay": soil(18, 20)}, base=-2))
    assert narrow.touches_base and narrow.touches_edge
    assert any("edge of the section" in warning for warning in narrow.warnings)
    toe = safety_factor(section(slope(), {"fill": soil(19, 5, 30)}))
    assert not toe.touches_base and not toe.touches_edge


@pytest.mark.parametrize("search", ["circle", "composite", "free", "auto"])
def test_nothing_to_find_is_an_error_and_never_a_number(search):
    cut = section(slope(), {"clay": soil(18, 25)})
    level = section([[0, 0], [50, 0]], {"clay": soil(18, 25)})
    for ground, side, limits, status in [
        (cut, "left", None, "not_driven"),
        (level, None, None, "not_driven"),
        (cut, None, Limits(min_depth=40), "no_surface"),
        (cut, "right", Limits(entry=(100, 110)), "no_surface"),
        (cut, "right", Limits(entry=(10, 20), exit=(-20, -15)), "no_surface"),
    ]:
        with pytest.raises(NoResultError) as caught:
            safety_factor(ground, side, search=search, limits=limits)
        assert caught.value.status == status


@pytest.mark.parametrize("choice", [{"method": "Bishop"}, {"side": "up"}, {"slices": 0}])
def test_unknown_choice_is_named(choice):
    with pytest.raises(InputError, match=next(iter(choice))):
        safety_factor(SEAM, **choice)


@pytest.mark.parametrize("points", [30, 800])
def test_a_seam_is_followed_however_roughly_it_is_drawn(points):
    x, random = np.linspace(-42, 30, points), np.random.default_rng(0)
    levels = [np.c_[x, z + random.normal(0, 0.005, points)].tolist() for z in (0, -2, -2.3)]
    soils = {name: own.quantities for name, own in SEAM.soils.items()}
    rough = safety_factor(section(slope(6, 12), soils, levels), "right", search="auto")
    assert rough.fs == pytest.approx(safety_factor(SEAM, "right", search="auto").fs, rel=0.025)


def test_a_bent_surface_below_the_plastic_solution_is_flagged():
    bank = [[-60, 0], [-11, 0], [-7, 2], [7, 2], [11, 0], [60, 0]]
    cut = section(bank, {"clay": soil(17, 14)}, base=-12)
    prandtl = (2 + np.pi) * 14 / (17 * 2)
    screened, bent = (safety_factor(cut, "right", search=s) for s in ("auto", "free"))
    assert prandtl < screened.fs < 1.1 * prandtl and not screened.warnings
    assert bent.fs < prandtl and "the best circle gives 2.2" in bent.warnings[-1]


def test_the_least_effort_still_refines_a_trial():
    plane = section([[0, 10], [20, 0]], {"clay": soil(19, 10, 25)})
    least, usual = (safety_factor(plane, "right", effort=effort).fs for effort in (0.1, 1))
    assert least == pytest.approx(usual, abs=2e-4)


def test_a_slip_of_centimetres_in_a_kerb_is_a_warning_until_a_minimum_depth_is_given():
    ground = [[-30, 5], [-15, 5], [0, 0], [5, 0], [5.01, -0.04], [30, -0.04]]
    bank = section(ground, {"sand": soil(19, 0, 35)})
    crumb, slip = (safety_factor(bank, "right", limits=Limits(min_depth=it)) for it in (None, 1))
    assert crumb.fs < 1 < slip.fs and any("m wide" in text for text in crumb.warnings)
    assert not any("m wide" in text for text in slip.warnings)
