import pytest

from morido.core.errors import InputError, NoResultError
from morido.core.stability import Circle, Polyline, safety_factor

from ..sections import section, slope, soil

CUT = section(slope(), {"soil": soil(19, 10, 25)})
WEDGE = [[-14, 5], [-7, -1], [0, -1], [3, 0]]


@pytest.mark.parametrize(
    ("surface", "status"),
    [
        (Circle(0, 50, 10), "misses_ground"),
        (Circle(500, 5, 10), "misses_ground"),
        (Circle(-5, -4, 3), "misses_ground"),
        (Circle(-5, 3, 9), "misses_ground"),
        (Circle(20, 70, 76), "misses_ground"),
        (Circle(-4, 8, 20), "below_base"),
        (Circle(15, 3, 5), "not_driven"),
        (Polyline([[-14, 5], [-7, -1], [0, -1]]), "misses_ground"),
        (Polyline([[-14, 3], [-7, -1], [3, 0]]), "misses_ground"),
        (Polyline([[-24, 5], [-7, -12], [20, 0]]), "below_base"),
        (Polyline([[-14, 5], [-7, 1], [-7, -1], [3, 0]]), "vertical_base"),
    ],
)
def test_surface_with_no_answer(surface, status):
    with pytest.raises(NoResultError) as caught:
        safety_factor(CUT, surface=surface)
    assert caught.value.status == status


def test_janbu_refuses_a_small_m_alpha():
    soils = {"sand": soil(20, 0, 42), "mud": soil(15, 6)}
    cut = section(slope(3, 4), soils, [-1], -15)
    with pytest.raises(NoResultError, match="m_α"):
        safety_factor(cut, "right", method="janbu", surface=Circle(-2, 3.5, 14))


def test_a_mass_that_cannot_slide_has_no_root():
    locked = Polyline([[-12, 5], [-11, -8], [-1, -8], [0, 0]])
    with pytest.raises(NoResultError) as caught:
        safety_factor(CUT, "right", method="spencer", surface=locked)
    assert caught.value.status in ("no_convergence", "small_m_alpha")


def test_tension_is_reported_until_a_crack_removes_it():
    soils, circle = {"clay": soil(19, 30, 10)}, Circle(-4, 10, 13)
    whole = safety_factor(section(slope(), soils), method="spencer", surface=circle)
    cracked = section(slope(), soils, tension_crack={"depth": 2})
    assert any("tension" in warning for warning in whole.warnings)
    assert not safety_factor(cracked, method="spencer", surface=circle).warnings


@pytest.mark.parametrize(
    "points",
    [
        WEDGE[::-1],
        [[-21, 11], *WEDGE[1:3], [9, 2]],
        [WEDGE[0], WEDGE[0], WEDGE[1], [-3, -1], *WEDGE[2:]],
    ],
)
def test_other_spellings_of_one_polyline(points):
    expected = safety_factor(CUT, surface=Polyline(WEDGE)).fs
    assert safety_factor(CUT, surface=Polyline(points)).fs == pytest.approx(expected, rel=1e-6)


def test_vertical_head_is_a_dry_crack():
    drawn = safety_factor(CUT, surface=Polyline([[-12.25, 5], [-12.25, 3.5], *WEDGE[1:]]))
    cracked = section(slope(), {"soil": soil(19, 10, 25)}, tension_crack={"depth": 1.5})
    assert drawn.fs == pytest.approx(safety_factor(cracked, surface=Polyline(WEDGE)).fs)


def test_toe_circle_ends_at_the_toe_though_it_dips_again():
    steep = section(slope(10, 4), {"soil": soil(19, 15, 30)})
    slip = safety_factor(steep, surface=Circle(9, 12, 15))
    assert slip.points[-1] == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Circle(0, 0, 0),
        lambda: Circle(float("nan"), 0, 1),
        lambda: Polyline([[0, 0]]),
        lambda: Polyline([[0, 0], [1]]),
        lambda: Polyline([[0, 0], [2, -1], [1, 0]]),
    ],
)
def test_malformed_surface(make):
    with pytest.raises(InputError):
        make()
