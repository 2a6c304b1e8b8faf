"""The strength that SOILS gives at each depth is no more than the ground has."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.soils import soil_statistics

from .ground import lognormal, row_of

SEAM = ((0, 8, "clay"), (8, 9, "sand"), (9, 18, "clay"))
IN_THE_CLAY = [depth + 0.5 for depth in range(18) if depth != 8]


def study(depths, truth, log=((0, 20, "clay"),), levels=(None,), column="cu", more=()):
    noise = lognormal(np.random.default_rng(0).standard_normal((len(levels), len(depths))), 0.08)
    tests = [
        {"hole": f"H{i}", "depth": float(depth), column: truth(depth) * share}
        for i, shares in enumerate(noise)
        for depth, share in zip(depths, shares)
    ]
    holes = [
        {"hole": f"H{i}", "x": 500 * i, "y": 0, "ground_level": z} for i, z in enumerate(levels)
    ]
    strata = [
        {"hole": hole["hole"], "top": top, "bottom": bottom, "soil": soil}
        for hole in holes
        for top, bottom, soil in log
    ]
    found = soil_statistics([*tests, *more], strata, holes)
    return row_of(found), " ".join(found.warnings)


def strength(row, depth, layer_top=0, ground=0):
    top = ground - row["cohesion_datum"] if "cohesion_datum" in row else layer_top
    return row["cohesion"] + row.get("cohesion_gradient", 0) * max(depth - top, 0)


@pytest.mark.parametrize("count", [1, 4, 12, 60])
def test_deep_tests_do_not_set_the_shallow_strength(count):
    row, warnings = study(np.linspace(14, 19.5, count), lambda z: 5 + 2 * z)
    for depth in (0, 2.5, 5, 17):
        assert 0.7 < strength(row, depth) / (5 + 2 * depth) < 1.1
    assert (row["cohesion_source"], row["cohesion_test_limit"]) == ("assumed", 1)
    assert row["cohesion_mean_cov"] > 0.4
    assert "from 0 to 14 m down" in warnings
    assert "from 0 to 14 m down" in row["source"]


def test_nor_do_deep_probes():
    row, _ = study(np.linspace(14, 19.5, 12), lambda z: (5 + 2 * z) / 4.5, column="spt_n")
    assert strength(row, 2.5) == pytest.approx(10, rel=0.1)


def test_nor_do_the_tests_of_a_lower_layer():
    row, _ = study(IN_THE_CLAY[8:], lambda z: 8 + 1.5 * z, SEAM)
    assert strength(row, 2) <= 11
    assert strength(row, 10, layer_top=9) <= 23


def test_nor_do_deep_tests_under_one_shallow_test():
    row, _ = study([1, 16, 17, 18, 19], lambda z: 5 + 2 * z)
    assert strength(row, 1) < 10


def test_a_buried_layer_that_is_tested_throughout_keeps_its_strength():
    row, warnings = study(
        np.linspace(14, 19.5, 12), lambda z: 40, [(0, 13, "sand"), (13, 20, "clay")]
    )
    assert strength(row, 13, 13) == pytest.approx(40, rel=0.05)
    assert "no tests" not in warnings


def test_a_long_record_or_shallow_probes_show_a_strong_top():
    probes = [{"hole": "H0", "depth": depth, "spt_n": 8} for depth in (1, 2, 3)]
    long, _ = study(np.linspace(4, 19.5, 32), lambda z: 40)
    probed, _ = study(np.linspace(14, 19.5, 12), lambda z: 40, more=probes)
    assert 30 < long["cohesion"] < 40
    assert (probed["cohesion"], probed["cohesion_source"]) == (36, "correlated")


@given(st.floats(3.5, 15), st.floats(0.5, 4), st.floats(5, 30), st.floats(0, 3))
def test_a_line_under_untested_ground_is_never_far_too_strong(first, span, top, gradient):
    row, _ = study(np.linspace(first, first + span, 12), lambda z: top + gradient * z)
    for depth in (0, 5, 10, 20):
        assert strength(row, depth) < 1.35 * (top + gradient * depth)


def test_a_seam_does_not_restart_a_trend_where_levels_are_known():
    row, warnings = study(IN_THE_CLAY, lambda z: 8 + 1.5 * z, SEAM, [0] * 4)
    assert (strength(row, 0), strength(row, 9, 9)) == pytest.approx((8, 21.5), rel=0.06)
    assert "understates" not in warnings


@pytest.mark.parametrize("levels", [[None] * 4, [0, 1, 2, 3], [0, 10, 20, 30]])
def test_a_trend_that_soils_cannot_hold_errs_low_and_says_so(levels):
    row, warnings = study(IN_THE_CLAY, lambda z: 8 + 1.5 * z, SEAM, levels)
    assert (row["cohesion"], row["cohesion_gradient"]) == pytest.approx((8, 1.5), rel=0.06)
    for level in levels:
        for depth, top in ((0, 0), (7, 0), (9, 9), (18, 9)):
            assert strength(row, depth, top, level) < 1.06 * (8 + 1.5 * depth)
    assert "understates" in warnings


def test_a_trend_that_does_restart_is_kept():
    row, warnings = study(IN_THE_CLAY, lambda z: 8 + 1.5 * (z % 9), SEAM, [None] * 4)
    assert strength(row, 9, 9) == pytest.approx(8, rel=0.06)
    assert "understates" not in warnings
