"""Consolidation and stress, against tables, finite differences and quadrature."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.linalg import expm

from morido.core.design.staging import Drains, Options
from morido.core.design.staging.clay import Clay
from morido.core.design.staging.fill import Fill
from morido.core.design.staging.soils import with_assumed_values
from morido.core.errors import InputError
from morido.core.section import Gain, section_from_json, section_to_json
from morido.core.soils.consolidation import average_degree, local_degree, strip_influence

from .fills import planned

YEAR = 365.25


def clay_of(section, **choices):
    options = Options(**choices)
    return Clay(with_assumed_values(Fill.of(section), options), options)


def test_terzaghis_table():
    factors = [0.0314, 0.0707, 0.197, 0.403, 0.848, 1.129]
    assert average_degree(factors) == pytest.approx([0.2, 0.3, 0.5, 0.7, 0.9, 0.95], abs=5e-4)


@pytest.mark.parametrize("time", [0.01, 0.049, 0.051, 0.4])
def test_isochrones_against_finite_differences(time, cells=100):
    flow = np.eye(cells, k=1) + np.eye(cells, k=-1) - 2 * np.eye(cells)
    flow[0, 0], flow[-1, -1] = -3, -1
    pressure = expm(flow * cells**2 * time).sum(axis=1)
    depth = (np.arange(cells) + 0.5) / cells
    assert local_degree(depth, time) == pytest.approx(1 - pressure, abs=1e-3)


@pytest.mark.parametrize(("n", "half_time"), [(5, 0.081), (10, 0.137), (20, 0.195), (40, 0.255)])
def test_barrons_time_factors_for_half_consolidation(n, half_time):
    cell = 1.128 * 2
    rate = Drains(2, cell / n, "square").rate(ch=1)
    assert np.log(2) / rate / cell**2 == pytest.approx(half_time, abs=0.001)


def test_a_drain_given_in_millimetres_is_refused():
    with pytest.raises(InputError, match="give both in metres"):
        Drains(1.5, 50)


@given(x=st.floats(-20, 20), depth=st.floats(0.5, 20))
def test_stress_under_a_strip_against_quadrature(x, depth):
    line_loads, _ = quad(lambda at: 2 * depth**3 / np.pi / ((at - x) ** 2 + depth**2) ** 2, -3, 5)
    found = strip_influence(np.array([-3.0, 5.0]), np.array(x), np.array(depth))
    assert found[0] == pytest.approx(line_loads, abs=1e-6)


@pytest.mark.parametrize(
    ("sand", "base", "way"), [(True, "closed", 3), (False, "closed", 6), (False, "drained", 3)]
)
def test_clay_drains_into_sand_or_an_open_base(sand, base, way):
    clay = clay_of(planned(sand=sand), base=base)
    assert clay.at_centre(clay.degree(0.197 * way**2 / 8 * YEAR)) == pytest.approx(0.5, abs=0.005)


def test_drains_act_under_the_fill_and_as_deep_as_they_go():
    drains = Drains(1.5, depth=3)
    plain, drained = (clay_of(planned(), drains=each) for each in (None, drains))
    left = (1 - drained.degree(20)[0]) / (1 - plain.degree(20)[0])
    is_under = np.abs(plain.x) <= 15
    assert left[is_under, :5] == pytest.approx(np.exp(-drains.rate(8) * 20 / YEAR))
    assert left[is_under, 5:] == pytest.approx(1)
    assert left[~is_under] == pytest.approx(1)


def test_the_gain_follows_the_stress_and_is_small_beyond_the_toe():
    clay = clay_of(planned())
    gain = clay.gain(clay.stress_gained([5], [0], 1e5))[0]
    for part, depth in ((0, 0.3), (9, 5.7)):
        # Osterberg's closed form, under the middle of an embankment.
        outer, inner = np.arctan(15 / depth), np.arctan(5 / depth)
        stress = 19 * 5 * 2 / np.pi * (1.5 * outer - 0.5 * inner)
        assert gain[clay.x == 0, part] == pytest.approx(0.3 * stress, rel=0.003)
    assert gain[np.abs(clay.x) > 20].max() < 0.03 * gain.max()


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("strength_ratio", 0.3 * 50),
        ("proportional", 8 * 50 / (3 * 6.19)),
        ("past_yield", 0.3 * (50 + 0.3 * 6.19) - 8),
    ],
)
def test_each_rule_of_gain_at_the_top_of_the_clay(rule, expected):
    clay = clay_of(planned(strength=8), gain=rule)
    gain = clay.gain(np.full(clay.initial[0].shape, 50.0))
    assert gain[0, :, 0] == pytest.approx(expected, rel=0.01)


def test_a_gain_adds_to_an_earlier_one_and_is_stored():
    section = planned()
    fill, soft, sand = section.layers
    soft = replace(soft, strength_gain=Gain((-50.0, 50.0), ((4.0,), (4.0,))))
    clay = clay_of(replace(section, layers=(fill, soft, sand)))
    later = clay.strengthened(clay.fill.section, np.full(clay.initial[0].shape, 3.0))
    stored = section_from_json(section_to_json(later)).layers[1].strength_gain
    assert stored.at(np.array([-9.0, 2.0]), np.array([0.1, 0.8])) == pytest.approx(7)
