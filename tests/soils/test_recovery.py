"""Simulated soils give back their parameters."""

import numpy as np
import pytest

from morido.core.soils import soil_statistics

from .ground import factor, lognormal, row_of, site


def normals(seed, *shape):
    return np.random.default_rng(seed).standard_normal(shape)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_mean_scatter_and_distribution(distribution):
    noise = normals(0, 1000, 1)
    shares = lognormal(noise, 0.25) if distribution == "lognormal" else 1 + 0.25 * noise
    columns = {"friction_angle": 25 * shares, "cohesion": 0}
    row = row_of(soil_statistics(*site(columns, "sand")), "sand")
    assert row["friction_angle"] == pytest.approx(25, rel=0.03)
    assert row["friction_angle_cov"] == pytest.approx(0.25, abs=0.02)
    assert (row["distribution"], row["friction_angle_source"]) == (distribution, "measured")


def test_the_scatter_of_the_ground_is_told_from_the_error_of_the_tests():
    ground = 0.25 * normals(0, 16, 25) @ factor(25, 0.25, 2).T
    found = soil_statistics(
        *site({"cu": 30 * np.exp(ground + 0.2 * normals(1, 16, 25))}, step=0.25)
    )
    row = row_of(found)
    assert found.soils["clay"].strength.mean == pytest.approx(31, rel=0.06)
    assert (row["cohesion_cov"], row["cohesion_test_cov"]) == pytest.approx((0.25, 0.2), abs=0.04)
    assert row["cohesion_gradient"] < 1


def test_a_trend_and_the_scatter_about_it():
    strength = (10 + 2 * (np.arange(12) + 0.5)) * lognormal(normals(1, 40, 12), 0.2)
    row = row_of(soil_statistics(*site({"cu": strength})))
    assert (row["cohesion"], row["cohesion_gradient"]) == pytest.approx((10, 2), rel=0.08)
    assert np.hypot(row["cohesion_cov"], row["cohesion_test_cov"]) == pytest.approx(0.2, abs=0.02)


@pytest.mark.parametrize("theta", [0.5, 2.0])
def test_the_vertical_scale(theta):
    noise = normals(2, 20, 150) @ factor(150, 0.1, theta).T
    row = row_of(soil_statistics(*site({"cu": 30 * lognormal(noise, 0.3)}, step=0.1)))
    assert row["theta_v"] == pytest.approx(theta, rel=0.2)
    assert (row["theta_v_source"], row["theta_h_source"]) == ("measured", "assumed")


def test_the_horizontal_scale():
    noise = factor(60, 5, 30) @ normals(3, 60, 30) @ factor(30, 0.5, 1).T
    tables = site({"cu": 30 * lognormal(noise, 0.3)}, step=0.5, spacing=5)
    assert row_of(soil_statistics(*tables))["theta_h"] == pytest.approx(30, rel=0.25)


def test_a_profile_that_all_holes_share_is_no_horizontal_scale():
    friction = 28 + 0.6 * np.arange(12) + normals(4, 20, 12)
    tables = site({"friction_angle": friction, "cohesion": 0}, "sand", spacing=150)
    assert row_of(soil_statistics(*tables), "sand")["theta_h_source"] == "assumed"


def test_the_doubt_in_the_mean_is_its_real_error_though_tests_are_correlated():
    scores = []
    for seed in range(60):
        noise = normals(seed, 6, 20) @ factor(20, 0.5, 2).T
        tables = site({"friction_angle": 30 + 4 * noise}, "sand", step=0.5)
        summary = soil_statistics(*tables).soils["sand"].summaries["friction_angle"]
        scores.append((summary.mean - 30) / (summary.mean * summary.mean_cov))
    assert np.std(scores) == pytest.approx(1, abs=0.25)


def test_a_correlation_between_cohesion_and_friction():
    first, second = normals(5, 2, 300, 1)
    columns = {
        "cohesion": 10 * lognormal(first, 0.3),
        "friction_angle": 30 * lognormal(-0.6 * first + 0.8 * second, 0.1),
        "unit_weight": 19 + 0.5 * normals(6, 300, 1),
    }
    row = row_of(soil_statistics(*site(columns, "fill")), "fill")
    assert row["cohesion_friction_angle_correlation"] == pytest.approx(-0.6, abs=0.08)
    assert "unit_weight_cohesion_correlation" not in row


def test_replicated_shear_tests_give_cohesion_and_friction():
    noise = normals(7, 12, 4, 3)
    tests = [
        {"soil": "fill", "sample": f"S{i}", "normal_stress": stress, "shear_stress": shear}
        for i in range(12)
        for j, stress in enumerate((40, 80, 120, 160))
        for shear in (12 + stress * np.tan(np.radians(32)) + 2 * noise[i, j]).tolist()
    ]
    row = row_of(soil_statistics(tests, []), "fill")
    assert (row["cohesion"], row["friction_angle"]) == pytest.approx((12, 32), abs=1)


def test_a_wet_fill_is_a_scenario():
    water = np.repeat([8.0, 22.0], 20)[:, None]
    columns = {
        "water_content": water,
        "dry_unit_weight": 15.5,
        "cohesion": np.where(water > 10, 5, 20) * lognormal(normals(8, 40, 1), 0.1),
        "friction_angle": 30 + normals(9, 40, 1),
    }
    tables = site(columns, "fill")
    wet, dry = (row_of(soil_statistics(*tables, saturation=s), "fill") for s in (90, 30))
    assert (wet["cohesion"], dry["cohesion"]) == pytest.approx((5, 20), rel=0.06)
    assert (wet["unit_weight"], dry["unit_weight"]) == pytest.approx((15.5 * 1.22, 15.5 * 1.08))
    assert "80 to 100%" in wet["source"]
