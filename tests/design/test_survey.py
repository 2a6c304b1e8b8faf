from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.special import ndtr

from morido.core.design import Prices, Works
from morido.core.design.optimiser.curves import ParetoFront
from morido.core.design.survey.candidates import SHARES, candidate_at, expected_savings
from morido.core.design.survey.sites import choose_sites

from .fills import criteria, fill_on_clay, simulated_survey

CHEAP = Prices(borehole=100)


@cache
def candidate(strength):
    fill = fill_on_clay(strength, theta=(50, 2), cov=0.3, sides=1)
    return candidate_at(criteria(fill, prices=CHEAP))


def line(*strengths, hole=None):
    """A station every 25 m, and perhaps a borehole at the chainage `hole`."""
    return [
        replace(
            candidate(strength),
            criteria=criteria(None, 25.0 * at, CHEAP),
            holes=() if hole is None else (("B1", hole - 25.0 * at, 0.0),),
        )
        for at, strength in enumerate(strengths)
    ]


def test_worth_agrees_with_drawing_the_margin_and_the_result():
    front = ParetoFront(np.array([0.0, 300, 900]), np.array([1.5, 2.2, 3.0]))
    known, rest = np.random.default_rng(1).standard_normal((2, 400_000, 1))
    share, loss = SHARES[16], 40_000 + front.cost
    margin = front.beta + share**0.5 * known
    choice = (front.cost + loss * ndtr(-margin / (1 - share) ** 0.5)).argmin(axis=1)
    paid = front.cost + loss * (margin + (1 - share) ** 0.5 * rest < 0)
    saving = paid.mean(axis=0).min() - paid[np.arange(len(paid)), choice].mean()
    values = expected_savings(front, Prices())
    assert values[16] == pytest.approx(saving, rel=0.05)
    assert values[0] == 0
    assert (np.diff(values) >= 0).all()


def test_the_value_agrees_with_simulating_the_survey():
    """So few results and berms give the simulation an error of about a quarter."""
    (site,) = choose_sites([candidate(24)], 1)
    berms = [Works(), Works(0, 4, 1.5), Works(0, 8, 1.9), Works(0, 12.5, 2.2)]
    fill = site.candidate.criteria.cut.section
    simulated = simulated_survey(fill, CHEAP, site.candidate.offset, berms, 10)
    assert site.value / 25 == pytest.approx(simulated, rel=0.3)
    assert (site.driver, site.net_value) == ("clay.cohesion", site.value - 100)


def test_it_is_near_zero_beside_a_borehole_and_where_the_bank_is_plainly_safe():
    values = [site.value for site in choose_sites(line(*[24] * 7, *[90] * 6, hole=25.0), 1)]
    assert values[1] < 0.05 * max(values)
    assert values[-1] < 0.001 * max(values)
    assert values.index(max(values)) in (4, 5)


def test_each_choice_allows_for_those_before_it():
    sites = choose_sites(line(*[24] * 9), 3)
    chosen = sorted((site.rank, at, site.added_value) for at, site in enumerate(sites) if site.rank)
    _, places, added = zip(*chosen)
    assert np.diff(sorted(places)).min() >= 2
    assert added[0] == max(site.value for site in sites) > added[1] >= added[2]


def test_none_is_chosen_unless_it_pays():
    dear = replace(candidate(24), criteria=criteria(None, 0.0, Prices(borehole=1e7)))
    (site,) = choose_sites([dear], 5)
    assert site.rank is None
    assert site.net_value < 0 < site.value
