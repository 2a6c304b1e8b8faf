"""Plans on real sections, against the engine analysing each stage afresh."""

from dataclasses import replace

import numpy as np
import pytest

from morido.core.design.staging import Costs, Drains, Options, Progress, plan_stages, stage_rows
from morido.core.design.staging.forecast import Forecast
from morido.core.design.staging.rows import plan_station
from morido.core.design.staging.schedules import Schedules
from morido.core.errors import InputError
from morido.core.screening import analyse_cuts
from morido.core.section import Place, Station, StationSection, section_from_json
from morido.core.stability import safety_factor

from ..sections import section, soil
from .fills import least_by_full_analysis, on_peat, planned

FEW = Options(lift_step=1, rests=(60, 240), most_stages=3, survey_sizes=())
PLACE = Place("A", 0, 0, 25)


@pytest.fixture(scope="module")
def plan():
    return plan_stages(
        planned(4, 14), replace(FEW, costs=Costs(test=20), survey_sizes=(0, 10, 999))
    )


def test_each_stored_stage_screened_afresh_has_what_it_claims(plan):
    rows = stage_rows(plan)
    assert len(rows) > 1
    assert sum(row["lift"] for row in rows) == pytest.approx(4)
    cuts = [StationSection(PLACE, section_from_json(row["section"])) for row in rows]
    for row, (cut, *sides) in zip(rows, analyse_cuts(cuts)):
        assert cut.section.ground.z.max() == pytest.approx(row["height"])
        assert row["fs"] == pytest.approx(min(side.fs for side in sides), rel=1e-3)
        assert row["pf"] == pytest.approx(max(side.pf for side in sides), rel=0.02)
        assert row["pf"] < row["pf_at_once"] / 5


def test_the_last_lift_lies_between_no_gain_and_the_whole_gain_everywhere(plan):
    whole = 14 + 0.3 * 19 * plan.stages[-2].height
    lower, upper = (safety_factor(planned(4, strength), "right").fs for strength in (14, whole))
    assert plan.at_once.fs["right"] == pytest.approx(lower, rel=0.02)
    assert 1.1 * lower < plan.stages[-1].fs["right"] < 0.9 * upper


def test_no_schedule_loses_less_by_full_analysis(plan):
    least = least_by_full_analysis(plan, Schedules.every([1, 2, 3, 4], FEW.rests, 3))
    assert least * (1 - 1e-9) <= plan.choice.loss <= 1.05 * least


def test_a_stronger_survey_result_never_gets_a_dearer_plan(plan):
    assert (plan.tested, plan.survey.best) == ("clay.cohesion", 10)
    assert plan.survey.risks[0] == pytest.approx(plan.choice.loss, rel=0.1)
    losses = [choice.loss for _, choice in sorted(plan.survey.choices.items())]
    assert len(losses) == 9
    assert (np.diff(losses) < 0).all()


def test_the_forecast_holds_where_thickness_is_uncertain():
    plan = plan_stages(on_peat(), replace(FEW, lift_step=3.5, most_stages=2, rests=(100,)))
    forecast = Forecast.of(plan.clay, Progress(), "right", [3.5, 5])
    beta, _ = forecast.predict(Schedules.only(plan.choice.schedule), None)
    assert beta[0] == pytest.approx([stage.beta for stage in plan.stages], abs=0.8)
    assert "peat: cv is assumed to be 10 m²/year." in plan.assumptions
    assert "clay: gain_ratio is assumed to be 0.25." in plan.assumptions


def test_drains_lower_the_loss(plan):
    drained = plan_stages(planned(4, 14), replace(FEW, drains=Drains(1.2)))
    assert drained.choice.loss < 0.7 * plan.choice.loss


def test_a_cap_on_pf_is_kept_however_dear_the_delay():
    hurried = replace(FEW, costs=Costs(delay=1e4, alternative=1e7))
    free, capped = (plan_stages(planned(4, 16), replace(hurried, most_pf=p)) for p in (1, 0.004))
    assert capped.worst_pf <= 0.004 < free.worst_pf


def test_firm_ground_is_filled_at_once_and_hopeless_ground_given_up():
    (row,) = stage_rows(plan_stages(planned(4, 45)))
    assert (row["lift"], row["rest_days"], row["decision"]) == (4, 0, "build")
    hopeless = plan_station(
        StationSection(PLACE, planned(4, 5)), replace(FEW, most_stages=2)
    ).stages
    assert hopeless[0]["decision"] == "give_up"
    assert "P_F of both sides together under 0.5" in hopeless[0]["message"]


def test_slow_readings_lengthen_the_wait_that_is_left():
    def rest_of(cv):
        rate = np.pi**2 / 4 * cv / 3**2 / 365.25
        options = replace(FEW, rests=(15, 30, 60, 120, 240), most_stages=1)
        return plan_stages(planned(4, 14), options, Progress((3.0,), (-60.0,), rate))

    slow, fast = rest_of(8), rest_of(80)
    assert (slow.clay.cv_factor, fast.clay.cv_factor) == pytest.approx((1, 10), rel=0.05)
    assert fast.choice.schedule.wait <= 30 < slow.choice.schedule.wait
    waiting, last = stage_rows(slow)
    assert (waiting["stage"], waiting["height"], last["lift"]) == (0, 3, 1)


def test_what_cannot_be_staged_says_why():
    standing = planned(layer_keys={})
    blanket = section([[-30, 4], [0, 4], [8, 0], [30, 0]], {"clay": soil(16, 20)})
    cases = (
        (replace(standing, station=Station()), None, "already_built", "FILL_HEIGHT"),
        (blanket, None, "no_fill", "top layer"),
        (planned(), Progress((5.0,), (-9.0,)), "complete", "5 m"),
    )
    for fill, progress, status, remedy in cases:
        (row,) = plan_station(StationSection(PLACE, fill), FEW, progress).stages
        assert row["status"] == status
        assert remedy in row["message"]


@pytest.mark.parametrize("bad", [{"gain": "fast"}, {"most_pf": 0}, {"rests": (-1,)}])
def test_a_bad_option_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Options(**bad)
