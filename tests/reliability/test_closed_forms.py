from math import radians, tan

import pytest

from morido.core.reliability import OrdinarySlip, failure_probability, undrained_pf
from morido.core.section import Random
from morido.core.stability import Circle, safety_factor

from ..sections import normal, section, slope, soil


@pytest.mark.parametrize(
    ("weight_cov", "p1", "p2", "sampled", "expected"),
    [
        (0.03, 0.55, 1.3, 0.0458, (0.0451, 0.0459, 0.0424)),
        (0.03, 1.0, 0.9, 0.1022, (0.1025, 0.1022, 0.1025)),
        (0.1, 0.7, 1.1, 0.1171, (0.1201, 0.1182, 0.1103)),
    ],
)
def test_matsuo_and_kurodas_example(weight_cov, p1, p2, sampled, expected):
    slip = OrdinarySlip(p1, p2, Random(1.2, 0.36), Random(1.7, 1.7 * weight_cov), 0.5, -0.225)
    assert (slip.pf1, slip.pf2, slip.pf_steady_weight) == pytest.approx(expected, abs=1e-4)
    assert (slip.pf1, slip.pf2) == pytest.approx((sampled, sampled), rel=0.03)


@pytest.mark.parametrize(("fs", "percent"), [(0.8, 79.4), (1.74, 7.8), (2.0, 4.8), (2.38, 2.7)])
def test_nagaos_pairs(fs, percent):
    assert 100 * undrained_pf(fs, 0.3, 0.04) == pytest.approx(percent, abs=0.1)


def test_the_engine_agrees_with_the_formulas():
    a, b = 0.05, tan(radians(20)) - 0.05 * 17
    friction = {"mean": a * 17 + b, "sd": a * 17 * 0.05}
    own = {"unit_weight": normal(17, 0.05), "cohesion": normal(8, 0.3), "tan_friction": friction}
    pairs = [["soil.unit_weight", "soil.tan_friction", 1]]
    cut = section(slope(), {"soil": own}, correlations=pairs)
    slip = safety_factor(cut, method="fellenius", surface=Circle(-3, 10, 10.5))
    formula = OrdinarySlip.along(slip, Random(8, 2.4), Random(17, 0.85), a, b)
    assert formula.fs == pytest.approx(slip.fs, rel=1e-4)
    assert failure_probability(slip, "fosm").pf == pytest.approx(formula.pf1, rel=0.005)
    assert failure_probability(slip, "form").pf == pytest.approx(formula.pf2, rel=0.05)


@pytest.mark.parametrize("method", ["fosm", "form", "monte_carlo", "system"])
def test_undrained_slope(method):
    slip = safety_factor(section(slope(), {"clay": soil(18, normal(28, 0.2))}))
    expected = undrained_pf(slip.fs, 0.2)
    assert failure_probability(slip, method).pf == pytest.approx(expected, rel=0.04)
