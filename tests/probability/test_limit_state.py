"""FORM and sampling on limit states that have nothing to do with sliding."""

from math import hypot, log, log1p, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm

from morido.core.errors import NoResultError
from morido.core.probability.analysis import reliability_of
from morido.core.probability.design_point import DesignPoints
from morido.core.probability.field import Axis, Discretisation, FieldGrid
from morido.core.probability.limit_state import Formula
from morido.core.probability.sampling import Mixture, estimate
from morido.core.probability.space import BasicVariable, StandardNormalSpace
from morido.core.section import Fluctuation, Random


def formula(g, correlation=None, **randoms):
    basics = {name: BasicVariable(random) for name, random in randoms.items()}
    return Formula(StandardNormalSpace.of(basics, correlation), g)


@settings(max_examples=40)
@given(st.floats(-4, 8), st.floats(-0.8, 0.8), st.floats(-30, 30), st.sampled_from([1e-6, 1, 1e6]))
def test_a_linear_margin_has_its_exact_index_in_any_unit(beta, rho, load, unit):
    resistance = load + beta * sqrt(4**2 + 3**2 - 2 * rho * 4 * 3)
    state = formula(
        lambda x: unit * (x["r"] - x["s"]),
        np.array([[1, rho], [rho, 1]]),
        r=Random(resistance, 4),
        s=Random(load, 3),
    )
    found = reliability_of(state, "form", seed=1)
    assert found.beta == pytest.approx(beta, abs=1e-4) and not found.warnings
    assert found.design_point["r"] == pytest.approx(found.design_point["s"], abs=1e-3)


@pytest.mark.parametrize("head", [1.0, 2.0, 6.0])
@pytest.mark.parametrize(("method", "tolerance"), [("form", 1e-3), ("monte_carlo", 0.06)])
def test_a_power_law_for_the_critical_head_of_piping(head, method, tolerance):
    state = formula(
        lambda x: 0.003 * x["length"] / x["k"] ** (1 / 3) - head,
        length=Random(60, 6, "lognormal"),
        k=Random(1e-4, 8e-5, "lognormal"),
    )
    of_length, of_k = log1p(0.1**2), log1p(0.8**2)
    mean = log(0.003 * 60 / head) - of_length / 2 - (log(1e-4) - of_k / 2) / 3
    variance = of_length + of_k / 9
    found = reliability_of(state, method, seed=1)
    assert found.pf == pytest.approx(ndtr(-mean / sqrt(variance)), rel=tolerance)
    assert found.importance["length"] == pytest.approx(of_length / variance, abs=2e-3)


def test_sampling_follows_a_curved_limit_state_where_form_cannot():
    state = formula(lambda x: 3 - x["a"] + 0.2 * x["b"] ** 2, a=Random(0, 1), b=Random(0, 1))
    exact = quad(lambda b: norm.pdf(b) * ndtr(-3 - 0.2 * b**2), -8, 8)[0]
    assert reliability_of(state, "form", seed=1).beta == pytest.approx(3, abs=1e-3)
    assert reliability_of(state, "monte_carlo", seed=1).pf == pytest.approx(exact, rel=0.04)
    assert exact < 0.7 * ndtr(-3)


def test_the_average_of_a_field_loses_scatter_but_its_mean_does_not():
    grid = FieldGrid(Axis(0, 2, 20), Axis(0, 1, 1))
    field = Discretisation(Fluctuation(10, 1), grid)
    weight = BasicVariable(Random(18, 2, mean_sd=0.5), discretised=field)
    state = Formula(StandardNormalSpace.of({"w": weight}), lambda x: x["w"].mean(axis=0) - 15)
    reduction = np.exp(-2 * np.abs(np.subtract.outer(grid.x.nodes, grid.x.nodes)) / 10).mean()
    expected = 3 / hypot(2 * sqrt(reduction), 0.5)
    assert reliability_of(state, "form", seed=1).beta == pytest.approx(expected, rel=1e-4)


def test_a_sample_with_no_margin_is_not_counted_as_safe():
    state = formula(lambda x: np.where(x["a"] < 0, np.nan, x["a"] - 0.5), a=Random(2, 1))
    with pytest.raises(NoResultError, match="no margin"):
        reliability_of(state, "monte_carlo", seed=1)


def test_a_sum_of_many_variables_is_sampled_as_well_from_a_pool_of_numbers():
    """The failure depends on a direction that the design point does not stratify."""
    size = 400
    first, others = np.eye(size, 1), np.r_[0, np.ones(size - 1)] / np.sqrt(size - 1)
    mixture = Mixture.around([DesignPoints(np.zeros(1, int), np.array([2.7]), first)])

    def fails(u):
        return 0.96 * u[0] + 0.28 * (others @ u) > 3

    runs = [
        estimate(fails, mixture, np.random.default_rng(seed), 0.06, 4200, 1) for seed in range(30)
    ]
    pf, errors = np.array([(found.pf, found.error) for [found] in runs]).T
    assert pf.mean() == pytest.approx(ndtr(-3), rel=0.03)
    assert pf.std() / pf.mean() == pytest.approx(errors.mean(), rel=0.35)
