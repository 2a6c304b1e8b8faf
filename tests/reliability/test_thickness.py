"""Uncertain thickness, against an integral over redrawn sections."""

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtr

from morido.core.editing import SideSlope, edited
from morido.core.errors import InputError, NoResultError
from morido.core.reliability import failure_probability
from morido.core.reliability.any_surface import any_surface
from morido.core.reliability.drawings import Outlook
from morido.core.reliability.margin import Margins
from morido.core.reliability.probing import effects_on_surface
from morido.core.reliability.thickness import PROBES, Effects
from morido.core.reliability.widening import sliced_in
from morido.core.stability import Circle, Polyline, safety_factor
from morido.core.stability.circles import Circles
from morido.core.stability.composites import Composites
from morido.core.stability.ends import EntryExitRanges
from morido.core.stability.limits import Limits
from morido.core.stability.long_slips import LongSlips
from morido.core.stability.methods import solve
from morido.core.stability.oriented import OrientedSection
from morido.core.stability.redrawn import Redrawn
from morido.core.stability.slices import SEARCH_SLICES
from morido.core.stability.trials import factors

from ..ground import sites
from ..sections import lognormal, section, slope, soil


def both_ways(soils, thickness, cov):
    def reliability(thickness, **keys):
        bank = section(slope(), soils, [0, -thickness], -25, layer_keys={1: keys})
        return failure_probability(safety_factor(bank, "right"))

    nodes, weights = np.polynomial.hermite_e.hermegauss(7)
    each = [reliability(thickness * np.exp(np.sqrt(np.log1p(cov**2)) * u)).pf for u in nodes]
    return reliability(thickness, thickness_cov=cov), np.average(each, weights=weights), each[3]


def test_soft_clay_on_rock():
    soils = {"fill": soil(19, 10, 32), "clay": soil(16, lognormal(20, 0.15)), "rock": soil(22, 300)}
    found, expected, as_drawn = both_ways(soils, 2, 0.5)
    assert expected > 2 * as_drawn
    assert found.pf == pytest.approx(expected, rel=0.15)
    assert found.importance["clay.thickness"] > 0.05


def test_a_thicker_crust_on_a_seam_raises_f_and_yet_fails_more_often():
    soils = {
        "fill": soil(19, lognormal(10, 0.2), lognormal(32, 0.08)),
        "crust": soil(18, lognormal(45, 0.15)),
        "seam": soil(16, lognormal(12, 0.2)),
        "sand": soil(20, 0, lognormal(36, 0.05)),
    }
    bank = section(slope(), soils, [0, -3, -3.3], -13.3, layer_keys={1: {"thickness_cov": 0.5}})
    slip = safety_factor(bank, "right", search="auto")
    # The integral over sections drawn one by one, from benchmarks/thickness.py.
    for method in ("system", "form"):
        found = failure_probability(slip, method)
        assert found.beta == pytest.approx(5.74, abs=0.15)
        assert found.design_point["crust.thickness"] > 0.5


@pytest.mark.parametrize("surface", [None, Circle(-4, 8, 12)])
def test_form_has_the_least_distance_over_sections_drawn_one_by_one(surface):
    soils = {"fill": FILL, "clay": soil(16, lognormal(20, 0.2)), "firm": FIRM}

    def form(thickness, **keys):
        bank = section(slope(), soils, [0, -thickness], -25, layer_keys={1: keys})
        return failure_probability(safety_factor(bank, "right", surface=surface), "form").beta

    least = min(np.hypot(u, form(1.5 + 0.5 * u)) for u in (0.7, 1.4, 2.1, 2.8))
    assert form(1.5, thickness_sd=0.5) == pytest.approx(least, abs=0.08)


def test_a_stiff_crust_matters_nothing_to_a_slip_in_the_fill():
    soils = {
        "fill": soil(19, lognormal(3, 0.3), lognormal(27, 0.08)),
        "crust": soil(18, lognormal(70, 0.2)),
        "sand": soil(20, 0, 35),
    }
    found, expected, _ = both_ways(soils, 3, 0.5)
    assert found.pf == pytest.approx(expected, rel=0.2)
    assert found.importance["crust.thickness"] < 0.05


FILL, FIRM, PEAT = soil(19, 10, 32), soil(17, lognormal(36, 0.15)), soil(11, lognormal(12, 0.25))


def over_peat(thickness, clay=FIRM, **keys):
    soils = {"fill": FILL, "clay": clay, "peat": PEAT, "sand": soil(20, 0, 36)}
    return section(slope(), soils, [0, -2, -2 - thickness], -15, layer_keys={2: keys})


def test_peat_that_is_absent_as_drawn_may_be_there():
    def pf(bank):
        return failure_probability(safety_factor(bank, "right")).pf

    edges = np.array([-np.inf, 0, 0.5, 1, 1.5, 2, 3, np.inf])
    each = [pf(over_peat(thickness)) for thickness in (0, 0.25, 0.75, 1.25, 1.75, 2.4, 3.4)]
    expected = np.diff(ndtr((edges + 1.5) / 1.5)) @ each
    assert expected > 100 * each[0]
    found = pf(over_peat(0, thickness_sd=1.5, thickness_shift=-1.5))
    assert found == pytest.approx(expected, rel=0.25)


def test_a_shift_alone_is_refused():
    with pytest.raises(InputError, match=r"layers\[2\].thickness_shift.*thickness_sd"):
        over_peat(1, thickness_shift=-1)


@pytest.mark.parametrize(
    ("kind", "method"), [(Circles, "bishop"), (Composites, "janbu"), (LongSlips, "uplift_van")]
)
def test_surfaces_in_several_drawings_have_the_f_of_each_section_drawn_alone(kind, method):
    def family(thickness, **keys):
        clay = {"unit_weight": 16, "strength_ratio": 0.3, "pre_overburden_pressure": 40}
        soils = {"fill": FILL, "clay": clay, "peat": PEAT, "sand": soil(20, 0, 36)}
        tilted = [[-40, -1.5 - thickness], [30, -2.5 - thickness]]
        gain = {"x": [-40, 30], "columns": [[1, 8], [2, 5]]}
        layer_keys = {
            0: {"consolidation": 0.5},
            1: {"leaky": True, **keys},
            2: {"leaky": True, "strength_gain": gain},
            3: {"piezometric_line": [[-40, 0.5], [30, 0.3]]},
        }
        levels = [0, tilted, [[x, z - 1] for x, z in tilted]]
        bank = section(
            slope(), soils, levels, -50 - thickness, water_table=0, layer_keys=layer_keys
        )
        return kind(EntryExitRanges(OrientedSection.towards(bank, "right"), Limits()))

    drawn, deviations = family(0, thickness_sd=0.5), np.array([-2.0, 0.5, 3.0])
    points = drawn.first_trials(0.3)
    drawing = np.arange(len(points)) % 3
    redrawn = Redrawn.of(drawn.oriented, deviations[None], drawing)
    kept, _, slices = sliced_in(drawn, points, redrawn, SEARCH_SLICES)
    found = np.full(len(points), np.inf)
    found[kept] = solve(drawn.oriented, slices, method).trusted(slices.is_circular)
    for index, deviation in enumerate(deviations):
        alone = factors(family(0.5 * deviation), method, points[drawing == index])
        assert np.isfinite(alone).sum() > 5
        assert found[drawing == index] == pytest.approx(alone, rel=2e-3)


@pytest.mark.parametrize("given", [{}, {"thickness_cov": 0.4}])
def test_flattening_the_right_slope_leaves_the_left_as_it_was(given):
    soils = sites.soils(clay={"cohesion": 17, "cohesion_cov": 0.2, **given}, fill={"cohesion": 15})
    bank = sites.cut(sites.site(sites.hole(0, "clay 2 sand 12"), soils=soils), 150)
    flatter = edited(bank, [SideSlope("right", 4)])
    before, after = (failure_probability(safety_factor(b, "left")) for b in (bank, flatter))
    assert before.importance["clay.thickness"] > 0.1
    assert after.pf == pytest.approx(before.pf, rel=0.15)


def test_form_finds_a_lens_that_is_absent_at_the_medians():
    clay = soil(17, lognormal(26, 0.08))
    slip = safety_factor(over_peat(0, clay, thickness_sd=1.5, thickness_shift=-1.5), "right")
    found = failure_probability(slip, "form")
    assert found.design_point["peat.thickness"] > 1
    without = failure_probability(safety_factor(over_peat(0, clay), "right"), "form")
    assert found.beta < failure_probability(slip).beta < without.beta - 1


def test_thickness_counts_on_a_surface_whose_exit_janbu_refuses():
    def slip(thickness, method="spencer", **keys):
        soils = {"fill": FILL, "sand": soil(19, 0, 35), "peat": PEAT}
        bank = section(slope(), soils, [0, -thickness], -8, layer_keys={1: keys})
        line = Polyline([[-18, 5], [-10, -4], [4, -4], [6, 0]])
        return safety_factor(bank, "right", method=method, surface=line)

    with pytest.raises(NoResultError):
        slip(1, "janbu")
    drawn = slip(1, thickness_sd=0.5)
    effects = effects_on_surface(drawn.oriented, drawn.surfaces)
    [factor] = np.exp(effects.log_factor(np.array([[2.0]]), np.array([0])))
    assert 1.02 < factor == pytest.approx(slip(2).fs / drawn.fs, rel=0.05)


def test_drawings_lie_on_both_sides_where_thinner_and_thicker_both_do_harm():
    falls = PchipInterpolator(PROBES, -0.1 * np.abs(PROBES)).c
    effects = Effects(
        ("clay",), np.zeros(1, int), np.zeros((1, 1)), np.zeros(1), falls[None, ..., None]
    )
    outlook = Outlook(effects, effects.group, np.array([5.0]), np.array([0.1]))
    [deviations], _ = outlook.drawings(np.ones((1, 1), bool), np.ones(1))
    # β is 5 − |u|, so the design points are at u = ±2.5.
    assert deviations.min() < -2.5 and deviations.max() > 2.5


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_drawing_with_no_soft_layer_cannot_invent_a_failure(seed, monkeypatch):
    """Either layer alone undoes the F of bare sand, and the two effects must not be added."""
    clay, peat = (soil(weight, lognormal(cu, 0.2)) for weight, cu in ((17, 36), (12, 30)))
    soils = {"fill": soil(18, 60, 35), "clay": clay, "peat": peat, "sand": soil(20, 0, 42)}
    keys = {1: {"thickness_sd": 0.5}, 2: {"thickness_sd": 2.0}}
    slip = safety_factor(section(slope(), soils, [0, -1.5, -3.5], layer_keys=keys), "right")
    expected = failure_probability(slip, seed=seed).beta
    usual = Outlook.drawings

    def with_bare_sand(*arguments):
        deviations, scales = usual(*arguments)
        return np.c_[deviations, [-2.6, -1.2]], scales

    monkeypatch.setattr(Outlook, "drawings", with_bare_sand)
    assert failure_probability(slip, seed=seed).beta == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_safe_slip_into_rock_cannot_make_the_factor_alone_fail_a_slope(seed):
    """Finite elements take thickness as a factor, which is probed on every kind of candidate."""

    class AsDrawn(Margins):
        can_be_redrawn = False

    soils = {
        "fill": soil(19, lognormal(10, 0.2), lognormal(32, 0.08)),
        "clay": soil(16, lognormal(28, 0.15)),
        "rock": soil(22, 300),
    }
    cut = section(slope(), soils, [0, -6], -16, layer_keys={1: {"thickness_cov": 0.2}})
    slip = safety_factor(cut, "right")
    expected = failure_probability(slip, "form").beta
    assert any_surface(slip, seed, None, 1, AsDrawn).beta == pytest.approx(expected, abs=0.15)
