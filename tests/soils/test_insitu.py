"""Akai's in-situ strength line."""

import numpy as np
import pytest
from scipy import stats

from morido.core.errors import InputError
from morido.core.reports.insitu_report import insitu_report
from morido.core.soils import in_situ_strength

STRESS = np.linspace(20, 90, 8)
TAN_10, TAN_20 = np.tan(np.radians([10, 20]))


def samples(noise=0.0, cohesion=4.9):
    """Envelopes at 10° that cross the line of Akai's bank at their own overburden."""
    intercepts = cohesion + STRESS * (TAN_20 - TAN_10) + noise
    return [
        {"overburden": p, "cohesion": c, "friction_angle": 10}
        for p, c in zip(STRESS.tolist(), intercepts.tolist())
    ]


def test_akais_line_and_his_misleading_average():
    found = in_situ_strength(samples())
    assert (found.rows[0]["cohesion"], found.rows[0]["friction_angle"]) == pytest.approx((4.9, 20))
    assert found.lines["clay"].average == pytest.approx((1.5 * 9.81, 10), rel=0.05)
    assert "Average envelope" in insitu_report(found)


def test_its_uncertainty_agrees_with_scipy():
    noise = np.random.default_rng(0).normal(0, 1, 8)
    fit = stats.linregress(STRESS, 4.9 + STRESS * TAN_20 + noise)
    found = in_situ_strength(samples(noise))
    half = stats.t.ppf(0.975, 6) * fit.stderr
    limits = np.degrees(np.arctan([fit.slope - half, fit.slope + half]))
    assert found.lines["clay"].friction_limits == pytest.approx(limits)
    row = found.rows[0]
    assert row["cohesion"] == pytest.approx(fit.intercept, rel=1e-3)
    assert row["cohesion"] * row["cohesion_cov"] > fit.intercept_stderr
    assert row["cohesion_friction_angle_correlation"] < -0.5


def test_an_overburden_from_depth_is_effective_and_said_to_be_assumed():
    tests = [{**each, "depth": each["overburden"] / (19 - 9.81)} for each in samples()]
    found = in_situ_strength([{**each, "overburden": None} for each in tests], unit_weight=19)
    assert found.lines["clay"].friction_angle == pytest.approx(20)
    assert "assumed from their depth" in found.rows[0]["source"]


def test_a_line_below_the_origin_goes_through_it():
    found = in_situ_strength(samples(cohesion=-2))
    assert found.rows[0]["cohesion"] == 0
    assert 17 < found.rows[0]["friction_angle"] < 20
    assert "through the origin" in found.warnings[0]


def test_cohesion_follows_the_depth_eroded():
    (row,) = in_situ_strength(samples(), eroded_depth=7, former_ground_level=12).rows
    assert (row["cohesion"], row["erosion_cohesion"], row["former_ground_level"]) == (0, 0.7, 12)


def test_two_samples_fix_no_line():
    with pytest.raises(InputError, match="three or more samples"):
        in_situ_strength(samples()[:2])
