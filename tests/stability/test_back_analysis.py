from dataclasses import replace
from math import atan, degrees, radians, tan

import numpy as np
import pytest

from morido.core.errors import InputError, NoResultError
from morido.core.section import METHODS
from morido.core.stability import (
    Circle,
    back_analysis,
    safety_factor,
    sensitivity,
    slice_table,
    yield_coefficient,
)

from ..sections import published, section, slope, soil

BANK = section(slope(), {"fill": soil(19, 8, 30), "clay": soil(16, 22)}, [0], -6, water_table=-1)
CIRCLE = Circle(-5, 9, 14)


@pytest.mark.parametrize("method", [m for m in METHODS if "janbu" not in m])
def test_slice_table_balances_the_moments(method):
    slip = safety_factor(BANK, method=method, surface=CIRCLE)
    rows = slice_table(slip)
    driving = sum(row["weight"] * (CIRCLE.x - row["x"]) for row in rows)
    resisting = sum(row["resistance"] for row in rows) * CIRCLE.radius
    assert resisting / driving == pytest.approx(slip.fs, rel=5e-4)
    assert sum(row["width"] for row in rows) == pytest.approx(np.ptp(slip.points[:, 0]))


@pytest.mark.parametrize("method", ["janbu", "spencer", "morgenstern_price"])
def test_slice_table_balances_the_forces(method):
    slip = safety_factor(BANK, method=method, surface=CIRCLE)
    across = upward = 0
    for row in slice_table(slip):
        alpha, shear = radians(row["alpha"]), row["resistance"] / slip.fs
        normal = row["effective_normal"] + row["pore_pressure"] * row["length"]
        across += normal * np.sin(alpha) - shear * np.cos(alpha)
        upward += normal * np.cos(alpha) + shear * np.sin(alpha) - row["weight"]
    assert (across, upward) == pytest.approx((0, 0), abs=1e-2)


def test_yield_coefficient_of_an_infinite_slope():
    slip = safety_factor(section(slope(10, 20), {"sand": soil(20, 0, 38)}))
    assert yield_coefficient(slip) == pytest.approx(tan(radians(38) - atan(0.5)), abs=1e-3)


def test_yield_coefficient_of_a_published_slope():
    dam = published("loukidis-2003-dry")
    slip = safety_factor(replace(dam, seismic_kh=0.0), "left", method="spencer", effort=0.3)
    assert yield_coefficient(slip) == pytest.approx(dam.seismic_kh, abs=0.003)


def test_a_slope_that_fails_has_no_yield_coefficient():
    with pytest.raises(NoResultError, match="below 1"):
        yield_coefficient(safety_factor(section(slope(), {"sand": soil(20, 0, 20)})))


def test_back_analysis_of_all_soils_divides_by_the_factor():
    slip = safety_factor(BANK)
    found = back_analysis(slip)
    assert found.factor == pytest.approx(1 / slip.fs, rel=1e-3)
    angle = degrees(atan(tan(radians(30)) / slip.fs))
    assert found.strengths["fill"] == pytest.approx((8 / slip.fs, angle), rel=1e-3)


def test_back_analysis_of_one_soil():
    cohesion, _ = back_analysis(safety_factor(BANK), "clay").strengths["clay"]
    slid = replace(
        BANK, soils={**BANK.soils, "clay": replace(BANK.soils["clay"], cohesion=cohesion)}
    )
    assert safety_factor(slid).fs == pytest.approx(1, abs=1e-3)


def test_back_analysis_of_a_soil_that_cannot_do_it():
    shallow = safety_factor(BANK, surface=Circle(-3, 12, 11.5))
    with pytest.raises(NoResultError, match="no strength of clay"):
        back_analysis(shallow, "clay")
    with pytest.raises(InputError, match="fill, clay"):
        back_analysis(shallow, "peat")


def test_sensitivity_table_is_linear_by_the_ordinary_method():
    cut = section(slope(), {"soil": soil(19, 10, 25)})
    slip = safety_factor(cut, method="fellenius", surface=CIRCLE)
    fs = {
        (r["cohesion"], r["friction_angle"]): r["fs"]
        for r in sensitivity(slip, None, [0, 10], [0, 25])
    }
    assert fs[0, 0] == 0
    assert fs[10, 0] + fs[0, 25] == pytest.approx(fs[10, 25]) == pytest.approx(slip.fs)
