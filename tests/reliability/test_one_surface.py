from dataclasses import replace
from math import log, log1p, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq, minimize
from scipy.special import ndtr

from morido.core.errors import InputError, NoResultError
from morido.core.probability import design_point
from morido.core.reliability import failure_probability
from morido.core.section import METHODS, PROBABILITIES
from morido.core.stability import Circle, Polyline, safety_factor

from ..sections import lognormal, normal, section, slope, soil

CIRCLE = Circle(-4, 10, 13)
WEDGE = Polyline([[-15, 5], [-7, -2], [0, -2], [4, 0]])
MEANS = np.array([19, 8, 24, 12, 0.0, 0.08])
DEVIATIONS = np.array([1.0, 2, 2.5, 4, 0.4, 0.02])


def uncertain_bank(values):
    weight, cohesion, friction, pressure, rise, kh = values
    return section(
        slope(),
        {"soil": soil(weight, cohesion, friction)},
        water_table=[[-40, 3], [0, -1], [30, -1]],
        water_rise=rise,
        loads=[{"from": -20, "to": -10, "pressure": pressure}],
        seismic_kh=kh,
    )


BANK = uncertain_bank([{"mean": mean, "sd": sd} for mean, sd in zip(MEANS, DEVIATIONS)])


@pytest.mark.parametrize(
    ("method", "surface"),
    [*((method, CIRCLE) for method in METHODS), ("spencer", WEDGE), ("morgenstern_price", WEDGE)],
)
def test_first_order_methods_agree_with_a_general_optimiser(method, surface):
    def margin(u):
        cut = uncertain_bank(MEANS + DEVIATIONS * u)
        return safety_factor(cut, "right", method=method, surface=surface).fs - 1

    slip = safety_factor(BANK, "right", method=method, surface=surface)
    gradient = np.array([(margin(0.02 * u) - margin(-0.02 * u)) / 0.04 for u in np.eye(6)])
    beta = margin(np.zeros(6)) / np.linalg.norm(gradient)
    assert failure_probability(slip, "fosm").beta == pytest.approx(beta, rel=0.004)

    start = -beta * gradient / np.linalg.norm(gradient)
    on_limit, options = {"type": "eq", "fun": margin}, {"eps": 1e-3, "ftol": 1e-4}
    nearest = minimize(
        lambda u: u @ u, start, method="SLSQP", constraints=on_limit, options=options
    )
    form = failure_probability(slip, "form")
    assert abs(form.beta) == pytest.approx(sqrt(nearest.fun), rel=0.005)
    assert form.importance["soil.friction_angle"] == pytest.approx(
        nearest.x[2] ** 2 / nearest.fun, abs=0.03
    )
    assert form.design_point["soil.cohesion"] == pytest.approx(8 + 2 * nearest.x[1], abs=0.15)


@pytest.mark.parametrize("correlation", [-0.6, 0, 0.8, 1])
@pytest.mark.parametrize("method", ["form", "monte_carlo", "system"])
def test_correlated_lognormals(method, correlation):
    clay = soil(lognormal(18, 0.1), lognormal(40, 0.3, mean_sd=3))
    pairs = [["clay.cohesion", "clay.unit_weight", correlation]]
    cut = section(slope(), {"clay": clay}, correlations=pairs, model_factor=lognormal(1, 0.05))
    slip = safety_factor(cut, surface=CIRCLE)
    strength, weight, mean, model = (log1p(cov**2) for cov in (0.3, 0.1, 3 / 40, 0.05))
    variance = strength + weight + mean + model - 2 * correlation * sqrt(strength * weight)
    beta = (log(slip.fs) - (strength + mean + model - weight) / 2) / sqrt(variance)
    assert failure_probability(slip, method).beta == pytest.approx(beta, abs=0.025)


@pytest.mark.parametrize(
    "theta", [(0.02, 0.02), (2, 0.2), (10, 1), (40, 4), (1e5, 0.5), (1e7, 1e7)]
)
def test_a_field_is_averaged_along_the_surface_but_its_mean_is_not(theta):
    cut = section(slope(), {"clay": soil(18, normal(25, 0.2, mean_sd=0.5), 0, theta)})
    slip = safety_factor(cut, surface=CIRCLE)
    ends = np.arcsin((slip.points[[0, -1], 0] - CIRCLE.x) / CIRCLE.radius)
    turn = np.linspace(*ends, 3000)
    x, z = 13 * np.sin(turn) / theta[0], 13 * np.cos(turn) / theta[1]
    reduction = np.exp(-2 * (np.abs(x[:, None] - x) + np.abs(z[:, None] - z))).mean()
    expected = (slip.fs - 1) / (slip.fs * sqrt(0.2**2 * reduction + 0.02**2))
    assert failure_probability(slip, "fosm").beta == pytest.approx(expected, rel=0.025)


def test_tests_condition_the_average_as_dense_kriging_does():
    tests = np.array([[-6, 2, -1, 14], [-6, 2, -2.5, 17], [3, 12, -1, 30], [3, 12, -1, 26]])
    cohesion = normal(25, 0.2, mean_sd=1.5, tests=tests.tolist())
    slip = safety_factor(section(slope(), {"clay": soil(18, cohesion, 0, (30, 3))}), surface=CIRCLE)
    plain = safety_factor(section(slope(), {"clay": soil(18, 25)}), surface=CIRCLE)

    def correlation(a, b):
        plan = np.hypot(a[:, None, 0] - b[:, 0], a[:, None, 1] - b[:, 1])
        return np.exp(-2 * plan / 30 - 2 * np.abs(a[:, None, 2] - b[:, 2]) / 3)

    turn = np.linspace(*np.arcsin((slip.points[[0, -1], 0] + 4) / 13), 600)
    arc = np.column_stack([13 * np.sin(turn) - 4, 0 * turn, 10 - 13 * np.cos(turn)])
    towards = correlation(arc, tests).mean(axis=0)
    weights = np.linalg.solve(correlation(tests, tests) + 0.1 * np.eye(4), towards)
    mean = 25 + weights @ (tests[:, 3] - 25)
    variance = (
        25 * (correlation(arc, arc).mean() - weights @ towards) + (1.5 * (1 - weights.sum())) ** 2
    )
    assert slip.fs == pytest.approx(plain.fs * mean / 25, rel=0.003)
    beta = (mean - 25 / plain.fs) / sqrt(variance)
    assert failure_probability(slip, "form").beta == pytest.approx(beta, rel=0.04)


def test_random_water_level_alone():
    def bank(rise):
        return section(
            slope(),
            {"soil": soil(19, 3, 24)},
            water_table=[[-40, 4], [0, -1], [30, -1]],
            water_rise=rise,
        )

    circle = Circle(-3, 10, 12)
    level_fs = 0.85 * safety_factor(bank(0), surface=circle).fs
    level = brentq(lambda rise: safety_factor(bank(rise), surface=circle).fs - level_fs, 0, 2)
    cut = replace(bank({"mean": 0, "sd": 0.5}), model_factor=1 / level_fs)
    found = failure_probability(safety_factor(cut, surface=circle), "form")
    assert found.pf == pytest.approx(ndtr(-level / 0.5), rel=1e-3)


@pytest.mark.parametrize("method", PROBABILITIES)
@pytest.mark.parametrize("cohesion", [0.5, 8, 300, 1e5])
def test_extremes_are_never_nan_or_zero(method, cohesion):
    slip = safety_factor(section(slope(), {"clay": soil(18, lognormal(cohesion, 0.1), 0, (40, 2))}))
    found = failure_probability(slip, method)
    assert np.isfinite(found.beta)
    assert 0.995 < found.pf <= 1 if slip.fs < 1 else 0 < found.pf < 1e-9


@pytest.mark.parametrize("method", PROBABILITIES)
def test_no_scatter_gives_a_reason(method):
    fixed = section(slope(), {"clay": soil(18, normal(25, 0))}, model_factor=normal(1, 0.1))
    with pytest.raises(NoResultError, match="scatter"):
        failure_probability(safety_factor(fixed), method)


@pytest.mark.parametrize("method", PROBABILITIES)
@pytest.mark.parametrize("theta", [None, (40, 2)])
def test_scatter_that_the_surface_never_meets_gives_a_reason(method, theta):
    soils = {"fill": soil(18, 25), "deep": soil(18, normal(50, 0.2), 0, theta)}
    slip = safety_factor(section(slope(), soils, [-8]), surface=CIRCLE)
    with pytest.raises(NoResultError, match="scatter"):
        failure_probability(slip, method)


def test_form_that_does_not_converge_falls_back_on_sampling(monkeypatch):
    slip = safety_factor(BANK, surface=CIRCLE)
    expected = failure_probability(slip, "monte_carlo").pf
    monkeypatch.setattr(design_point, "MAX_ITERATIONS", 0)
    found = failure_probability(slip, "form")
    assert "did not converge" in found.warnings[0]
    assert found.pf == pytest.approx(expected, rel=0.05)


def test_unknown_method_and_negative_seed():
    slip = safety_factor(BANK, surface=CIRCLE)
    with pytest.raises(InputError, match="fosm, form"):
        failure_probability(slip, "sorm")
    with pytest.raises(InputError, match="seed"):
        failure_probability(slip, seed=-1)
