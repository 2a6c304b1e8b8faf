"""Deep slips are rated apart from skin slips, and neither hides the other."""

from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

from morido.core.reliability import failure_probability
from morido.core.screening import Settings, analyse_side, reaches
from morido.core.section import Place, StationSection, read_section
from morido.core.stability import Circle, Limits, safety_factor

from ..sections import lognormal, normal, section, slope, soil

CLAY_COV, SPREAD = 0.2, np.sqrt(np.log1p(0.2**2))


def sand_on_clay(friction, cohesion):
    """A skin of sand slides at tan φ = 0.5, whatever the clay does."""
    soils = {"sand": soil(19, 0, friction), "clay": soil(16, cohesion)}
    return section(slope(), soils, [0], -8, analysis={"min_depth": 0.05})


def test_a_skin_does_not_hide_the_deep_slip():
    slip = safety_factor(sand_on_clay(28, 22), "right")
    assert slip.depth < 0.5 and slip.fs == pytest.approx(2 * np.tan(np.radians(28)), rel=0.01)
    deep = slip.deep
    assert deep.points[0, 0] < -10 and deep.depth >= 5 / 3 - 0.01 and deep.deep is deep
    grid = [Circle(x, z, z + 7.99) for x in (-6, -5, -4) for z in (8, 10, 12)]
    assert slip.fs < deep.fs < min(safety_factor(slip.section, surface=each).fs for each in grid)


def test_where_the_critical_slip_is_deep_both_are_one():
    slip = safety_factor(sand_on_clay(40, lognormal(20, CLAY_COV)), "right")
    found = failure_probability(slip)
    assert slip.deep is slip and found.parts["deep"].pf == found.pf


@pytest.mark.parametrize("cohesion", [24, 36])
def test_a_rare_deep_slip_under_a_likely_skin(cohesion):
    """With a sand that is sure not to slide, the same clay gives the deep P_F by itself."""
    clay = lognormal(cohesion, CLAY_COV)
    found = failure_probability(safety_factor(sand_on_clay(normal(28, 0.03), clay), "right"))
    strong = section(slope(), {"sand": soil(19, 1, 28), "clay": soil(16, clay)}, [0], -8)
    alone = failure_probability(safety_factor(strong, "right"))
    skin = norm(28, 0.84).cdf(np.degrees(np.arctan(0.5)))
    assert found.parts["deep"].beta == pytest.approx(alone.beta, abs=0.2)
    assert found.pf == pytest.approx(skin + (1 - skin) * found.parts["deep"].pf, rel=0.25)


def test_results_and_reaches_carry_both():
    ground = sand_on_clay(normal(28, 0.03), lognormal(30, CLAY_COV, mean_sd=1))
    cut = StationSection(Place("bank", 50, 0, 100), ground)
    result = analyse_side(cut, "right", Settings())
    (reach,) = reaches([result])
    assert result.fs < result.fs_deep == reach.fs_deep
    assert 0 < result.pf_deep <= reach.pf_deep < result.pf <= reach.pf


@pytest.mark.parametrize("seed", [1, 2])
def test_a_remote_deep_slip_beside_a_failing_ditch_keeps_its_own_beta(seed):
    """At its design point, a search with those soils must find a deep slip that just fails."""
    bank = [[-52, 0], [-17.3, 0], [-3.5, 4], [3.5, 4], [17.3, 0]]
    ground = [*bank, [31.1, 0], [32.5, -2.2], [34.6, -2.2], [36, 0], [52, 0]]
    soils = {
        "fill": soil(19, lognormal(3.4, 0.35), normal(31.7, 0.09)),
        "clay": soil(15, lognormal(4.8, 0.35), normal(23.1, 0.09), (40, 1)),
        "sand": soil(20, 0, normal(32.6, 0.09)),
    }

    def analysed():
        cut = section(ground, soils, [0, -7], -11, water_table=-1.5)
        return safety_factor(cut, "right", limits=Limits(min_depth=1))

    deep = failure_probability(analysed(), seed=seed).parts["deep"]
    for name, value in deep.design_point.items():
        soils[name.split(".")[0]][name.split(".")[1]] = value
    assert analysed().deep.fs == pytest.approx(1, abs=0.15) and not deep.warnings


def test_a_deep_critical_slip_does_not_crowd_out_a_likelier_one_from_the_slope():
    """β is 1.78 by an integral over 98 sections, each drawn with certain layers."""
    cut = read_section(Path(__file__).parents[1] / "stability" / "hard" / "lifted-toe.json")
    slip = safety_factor(cut, "right")
    betas = [failure_probability(slip, seed=seed).beta for seed in (1, 2, 3)]
    assert slip.deep is slip and np.mean(betas) == pytest.approx(1.78, abs=0.1)
