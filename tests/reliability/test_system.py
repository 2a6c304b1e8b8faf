from dataclasses import replace
from math import log, log1p, sqrt

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.special import ndtr, ndtri

from morido.core.errors import NoResultError
from morido.core.reliability import failure_probability
from morido.core.reliability.candidates import candidates
from morido.core.reliability.ranking import _search_bias
from morido.core.reliability.variables import space_around
from morido.core.section import METHODS, Random, mirrored
from morido.core.stability import Limits, safety_factor
from morido.core.stability.methods import solve

from ..oracles import brute_force_pf
from ..sections import field_slope, levee, lognormal, section, slope, soil, varied_embankment


def lognormal_pf(fs, cov):
    variance = log1p(cov**2)
    return ndtr(-(log(fs) - variance / 2) / sqrt(variance))


@pytest.mark.parametrize("target", [1e-2, 1e-4, 1e-6, 1e-7])
@pytest.mark.parametrize("theta", [None, (1e6, 1e6)])
def test_uniform_clay_has_a_closed_form(target, theta):
    unit = safety_factor(section(slope(), {"clay": soil(18, 1)})).fs
    spread = sqrt(log1p(0.2**2))
    mean = np.exp(-ndtri(target) * spread + spread**2 / 2) / unit
    slip = safety_factor(section(slope(), {"clay": soil(18, lognormal(mean, 0.2), 0, theta)}))
    found = failure_probability(slip)
    # The candidates have fewer slices, which adds 0.2% to F.
    assert found.pf == pytest.approx(target, rel=0.02 + 0.002 * -ndtri(target) / spread)
    assert found.error < 0.05


def test_two_independent_slopes_add_and_the_one_of_higher_factor_matters_more():
    ground = [[-60, 10], [-45, 10], [-40, 5], [0, 5], [5, 0], [25, 0]]
    soils = {"upper": soil(18, lognormal(22, 0.1)), "lower": soil(18, lognormal(40, 0.3))}
    parting = [[-60, -1], [-20, -1], [-20, 5], [25, 5]]
    cut = section(ground, soils, [parting], [[-60, 4], [-20, 4], [-19, -1], [25, -1]])
    upper = safety_factor(cut, "right", limits=Limits(exit=(-60, -20)))
    lower = safety_factor(cut, "right", limits=Limits(entry=(-19, 25)))
    each = lognormal_pf(upper.fs, 0.1), lognormal_pf(lower.fs, 0.3)
    assert upper.fs < lower.fs and each[0] < each[1] < 30 * each[0]
    found = failure_probability(safety_factor(cut, "right"))
    assert found.pf == pytest.approx(sum(each), rel=0.12)
    assert found.likeliest[0, 0] > -20
    assert next(iter(found.importance)) == "lower.cohesion"


@pytest.mark.parametrize("count", [100, 400])
def test_what_few_surfaces_miss_is_known_where_every_sample_has_a_bowl_of_depth_0(count):
    random = np.random.default_rng(count)
    tried, worst = random.random((count, 1, 3)), random.uniform(0.25, 0.75, (2000, 3))
    margins = 0.3 * ((tried - worst) ** 2).sum(axis=2)
    assert _search_bias(margins) == pytest.approx(margins.min(axis=0).mean(), rel=0.2)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_random_fields_against_brute_force(seed):
    cut = field_slope(seed, 0.08)
    expected, error = brute_force_pf(cut, np.random.default_rng(seed), 3000, 6000, scouts=300)
    slip = safety_factor(cut, "right")
    found = failure_probability(slip)
    assert found.pf == pytest.approx(expected, rel=0.2 + error)
    assert found.pf > failure_probability(slip, "monte_carlo", effort=0.2).pf


@pytest.mark.parametrize("thickness", [0.1, 0.3, 0.65, 1.0])
def test_a_safe_slope_is_not_failed_by_samples_drawn_far_out(thickness):
    soils = {"fill": soil(19, 10, 32), "clay": soil(16, lognormal(25, 0.12)), "rock": soil(22, 300)}
    slip = safety_factor(section(slope(), soils, [0, -thickness], -20))
    assert 9 < failure_probability(slip).beta <= 30


def test_stated_error_is_the_scatter_between_seeds():
    slip = safety_factor(levee(), "right")
    runs = [failure_probability(slip, seed=seed) for seed in range(16)]
    pfs = np.array([run.pf for run in runs])
    assert 0.5 < pfs.std(ddof=1) / pfs.mean() / np.mean([run.error for run in runs]) < 1.7
    assert failure_probability(slip, seed=3).pf == pfs[3]


def test_mirror_image_has_the_same_probability():
    cut = field_slope(2, 0.01)
    image = failure_probability(safety_factor(mirrored(cut), "left"))
    assert image.pf == failure_probability(safety_factor(cut, "right")).pf


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_the_probability_of_its_own_factor(method):
    slip = safety_factor(section(slope(), {"clay": soil(18, lognormal(30, 0.2))}), method=method)
    assert failure_probability(slip).pf == pytest.approx(lognormal_pf(slip.fs, 0.2), rel=0.07)


@pytest.mark.parametrize("method", ["spencer", "morgenstern_price"])
def test_composite_margins_agree_with_the_full_solution(method):
    soils = {
        "fill": soil(lognormal(19, 0.05), lognormal(8, 0.3), lognormal(30, 0.1)),
        "clay": soil(17, lognormal(40, 0.25)),
        "seam": soil(16, lognormal(12, 0.3)),
        "sand": soil(20, 0, lognormal(36, 0.1)),
    }
    cut = section(slope(6, 12), soils, [0, -2, -2.3], seismic_kh=0.03)
    slip, random = (
        safety_factor(cut, "right", method=method, search="auto"),
        np.random.default_rng(0),
    )
    batch = candidates(slip, random, 1)[-1]
    margins = batch.margins(space_around(slip.oriented, [batch.slices]), slip.oriented)
    samples, columns = (
        margins.space.values(random.normal(size=(margins.space.size, 2700))),
        np.arange(2700),
    )
    pairs = columns % len(margins), columns
    fs = margins.factor_of_safety(samples, *pairs)
    near = np.abs(fs - 1) < 0.03
    assert near.sum() >= 10
    error = np.abs(margins.at(samples, *pairs) + 1 - fs)[near]
    slices, values, _ = margins._gather(samples, *pairs)
    turn = solve(slip.oriented, slices, "spencer", values).inclination
    turn -= margins.approximate.terms.inclination[pairs[0], 0]
    # Holding the inclination between slices errs by the square of its change.
    assert (error < np.maximum(0.015, 2 * turn[near] ** 2)).all() and error.mean() < 0.005


@settings(max_examples=20)
@example(204, "auto")
@example(6, "auto")
@example(5687, "auto")
@given(st.integers(0, 10_000), st.sampled_from(["circle", "auto"]))
def test_any_surface_is_at_least_as_likely_as_one(seed, search):
    bank = varied_embankment(seed, uncertain=True)
    slip = safety_factor(bank, "right", search=search, limits=Limits(min_depth=1))
    system, single = failure_probability(slip), failure_probability(slip, "form")
    assert 0 < system.pf <= 1
    assert sum(system.importance.values()) == pytest.approx(1)
    assert system.beta < single.beta + 0.35 + 0.08 * abs(single.beta)
    assert not system.warnings and not single.warnings


def test_nothing_fails_under_less_than_the_load_survived():
    def loaded(pressure):
        return safety_factor(levee(loads=[{"from": -4, "to": 4, "pressure": pressure}]), "right")

    found = failure_probability(loaded(12), survived=loaded(15))
    assert found.pf < 0.01 * failure_probability(loaded(12)).pf


@pytest.mark.parametrize("theta", [None, (30, 2)])
def test_the_soils_may_differ_from_those_of_the_day_survived(theta):
    """A lining that no slip cuts shifts the index of every soil, and must change nothing."""
    soils = {"fill": soil(19, lognormal(6, 0.3), 30, theta)}
    soils["clay"] = soil(16, lognormal(24, 0.25), 0, theta)
    lining = {"lining": soil(19, lognormal(6, 0.3), 30, theta)}
    limits = Limits(exit=(0, 15))

    def slip(is_lined, kh):
        ground = [*slope()[:-1], [25, 0], [30, 0.1 * is_lined]]
        own, levels = ({**lining, **soils}, [slope(), 0]) if is_lined else (soils, [0])
        return safety_factor(section(ground, own, levels, seismic_kh=kh), "right", limits=limits)

    def beta(is_lined, was_lined):
        return failure_probability(slip(is_lined, 0.03), survived=slip(was_lined, 0)).beta

    assert [beta(True, False), beta(False, True)] == pytest.approx(
        [beta(False, False)] * 2, abs=0.1
    )


def test_a_mean_may_be_a_whole_number():
    bank = section(slope(), {"clay": soil(18, lognormal(25, 0.2))})
    slips = (safety_factor(replace(bank, model_factor=Random(it, 0.1)), "right") for it in (1, 1.0))
    whole, decimal = (failure_probability(slip).beta for slip in slips)
    assert whole == decimal


@pytest.mark.filterwarnings("error")
def test_a_soil_with_no_strength_gives_no_numerical_warning():
    bank = section(slope(), {"mud": soil(lognormal(19, 0.1), 0)})
    with pytest.raises(NoResultError, match="nothing with scatter"):
        failure_probability(safety_factor(bank, "right", search="free"))


def test_a_strongly_curved_limit_state_is_sampled_well_far_from_failure():
    fill = soil(19, lognormal(6, 0.3), lognormal(30, 0.08))
    slip = safety_factor(section(slope(), {"fill": fill, "rock": soil(16, 900)}, [0]), "right")
    single = failure_probability(slip, "form").beta
    for seed in range(4):
        found = failure_probability(slip, seed=seed)
        assert found.error < 0.2 and found.beta == pytest.approx(single - 0.1, abs=0.1)
