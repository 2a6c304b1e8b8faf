"""Uncertain thickness, against an integral over redrawn sections."""

import numpy as np
import pytest

from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor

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
    assert found.pf == pytest.approx(expected, rel=0.3)
    assert found.importance["clay.thickness"] > 0.05


def test_a_stiff_crust_matters_nothing_to_a_slip_in_the_fill():
    soils = {
        "fill": soil(19, lognormal(3, 0.3), lognormal(27, 0.08)),
        "crust": soil(18, lognormal(70, 0.2)),
        "sand": soil(20, 0, 35),
    }
    found, expected, _ = both_ways(soils, 3, 0.5)
    assert found.pf == pytest.approx(expected, rel=0.2)
    assert found.importance["crust.thickness"] < 0.05
