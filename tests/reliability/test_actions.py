"""A rare load, earthquake or flood fails another surface than the one of least F."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import lognorm, norm

from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor

from ..sections import lognormal, normal, section, soil

BANK = [[-50, 0], [-14, 0], [-4, 5], [4, 5], [14, 0], [50, 0]]
MOUND = [[-50, -1], [-14, -1], [0, 2], [14, -1], [50, -1]]


def on_clay(cohesion, **keys):
    return section(BANK, {"fill": soil(19, 5, 32), "clay": soil(16, cohesion)}, [0], -8, **keys)


def shaken(kh):
    return on_clay(35, seismic_kh=kh)


def loaded(pressure):
    """With no least depth, ever smaller slips under the load's edge would govern."""
    load = {"from": 1, "to": 4, "pressure": pressure}
    return on_clay(30, loads=[load], analysis={"min_depth": 1})


def flooded(rise):
    soils = {"fill": soil(19, 1, 27), "silt": soil(17, 4, 22)}
    return section(BANK, soils, [0], -8, water_table=MOUND, water_rise=rise)


def least_failing(build, low, high):
    return brentq(lambda value: safety_factor(build(value), "right").fs - 1, low, high, rtol=1e-3)


@pytest.mark.parametrize(("build", "mean", "cov"), [(shaken, 0.06, 0.6), (loaded, 25, 0.7)])
def test_one_action_fails_it_beyond_the_value_at_which_a_search_gives_one(build, mean, cov):
    spread = np.sqrt(np.log1p(cov**2))
    action = lognorm(spread, scale=mean * np.exp(-(spread**2) / 2))
    found = failure_probability(safety_factor(build(lognormal(mean, cov)), "right"))
    assert found.pf == pytest.approx(action.sf(least_failing(build, mean, 10 * mean)), rel=0.1)
    assert not found.warnings


def test_an_uncertain_water_level():
    expected = norm(0, 0.7).sf(least_failing(flooded, 0, 2))
    found = failure_probability(safety_factor(flooded({"mean": 0, "sd": 0.7}), "right"))
    assert found.pf == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize("method", ["bishop", "modified_fellenius", "spencer"])
def test_any_surface_is_likelier_than_one_with_every_action_uncertain(method):
    soils = {
        "fill": soil(19, normal(7, 0.4), normal(29, 0.08), (40, 2)),
        "silt": soil(17, lognormal(9, 0.4), normal(28, 0.12)),
    }
    actions = {
        "water_rise": {"mean": 0, "sd": 0.9},
        "seismic_kh": lognormal(0.02, 0.6),
        "loads": [{"from": -4, "to": 4, "pressure": lognormal(10, 0.4)}],
    }
    cut = section(BANK, soils, [0], -8, water_table=MOUND, **actions)
    slip = safety_factor(cut, "right", method=method)
    single = failure_probability(slip, "monte_carlo", effort=0.05).pf
    assert 0.85 * single < failure_probability(slip).pf < 10 * single  # It converges on 6 to 7.
