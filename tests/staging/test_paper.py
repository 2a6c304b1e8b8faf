"""Tables 1 and 2 of Matsuo and Asaoka. The one constant that they omit is γ = 1.7 t/m³."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from morido.core.design.staging import Costs, Schedule, StabilityNumberModel, updated
from morido.core.errors import InputError
from morido.core.section import Random

TABLE = json.loads((Path(__file__).parent / "matsuo-asaoka-tables.json").read_bytes())
COSTS = Costs(
    TABLE["cost_failure_per_m"],
    TABLE["cost_delay"],
    TABLE["cost_sample"],
    TABLE["cost_alternative"] / TABLE["height"],
)
each_block = pytest.mark.parametrize("block", TABLE["blocks"])


def model_of(block, sample_mean=None):
    strength = Random(block["prior_mean"], block["sd"], mean_sd=block["prior_sd"])
    if sample_mean:
        strength = updated(strength, block["sample_size"], sample_mean)
    gain = "mean_overburden" if block["case"] == 1 else "strength_ratio"
    return StabilityNumberModel(
        strength, TABLE["height"], TABLE["unit_weight"], COSTS, **{gain: TABLE[gain]}
    )


def test_the_design_space_is_the_papers():
    assert len(model_of(TABLE["blocks"][0]).schedules()) == 27_760


@each_block
def test_each_row_and_that_it_is_the_best(block):
    for row in block["rows"]:
        model = model_of(block, row["sample_mean"])
        fs, pf, loss = model.assess(Schedule(tuple(np.cumsum(row["lifts"])), tuple(row["rests"])))
        assert fs == pytest.approx(row["fs"], abs=0.011)
        assert 100 * pf == pytest.approx(row["pf_percent"], abs=0.03, rel=0.05)
        best = model.best()
        assert best.loss - 1e-9 <= loss <= best.loss + 1
        assert not best.gives_up


@each_block
def test_total_risk_and_the_best_number_of_tests(block):
    survey = model_of(block).survey(TABLE["sample_sizes"])
    recomputed = {int(size): risk for size, risk in block["total_risk_recomputed"].items()}
    assert survey.risks == pytest.approx(recomputed, rel=0.003)
    assert survey.risks[block["sample_size"]] == pytest.approx(block["total_risk"], rel=0.06)
    assert recomputed[survey.best] <= min(recomputed.values()) + 2


@each_block
def test_weak_ground_is_given_up(block):
    assert model_of(block, block["abandon_below"] - 0.001).best().gives_up


def test_each_survey_result_gets_the_plan_of_its_own_posterior():
    model = model_of(TABLE["blocks"][4])
    survey = model.survey([80])
    assert len(survey.choices) == 9
    for mean, choice in survey.choices.items():
        direct = replace(model, strength=updated(model.strength, 80, mean)).best()
        assert choice.gives_up == direct.gives_up
        assert choice.gives_up or choice.loss == pytest.approx(direct.loss, rel=0.005)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_two_surveys_teach_what_one_of_both_sizes_does(distribution):
    prior = Random(20, 5, distribution, mean_sd=3)
    twice, once = updated(updated(prior, 4, 16), 6, 16), updated(prior, 10, 16)
    assert (twice.mean, twice.mean_sd) == pytest.approx((once.mean, once.mean_sd))
    assert updated(prior, 10**6, 16).mean == pytest.approx(16, rel=1e-4)


def test_a_negative_cost_is_refused():
    with pytest.raises(InputError, match="delay cost: must be at least 0"):
        Costs(delay=-1)
