"""Asaoka's method, the chart, and the work so far, from readings."""

from datetime import date, timedelta

import numpy as np
import pytest

from morido.core.design.monitoring import asaoka, assess, failure_settlement, read_records
from morido.core.design.monitoring.replanning import fill_so_far
from morido.core.errors import InputError, NoResultError
from morido.core.section import Place, StationSection

from .fills import terzaghi_record


def rows_of(days, instrument="P1", **columns):
    columns = {name: np.broadcast_to(values, len(days)) for name, values in columns.items()}
    return [
        {
            "instrument": instrument,
            "date": str(date(2024, 1, 1) + timedelta(days=int(day))),
            **{name: values[at].item() for name, values in columns.items()},
        }
        for at, day in enumerate(days)
    ]


def status_of(days, **columns):
    (record,) = read_records(rows_of(days, **columns))
    return assess(record)


def two_lifts():
    """1 m settles under each of two lifts, 200 days apart."""
    days = np.arange(0, 500, 7.0)
    settlement = sum(1 - np.exp(-0.01 * np.maximum(days - start, 0)) for start in (0, 200))
    return days, settlement + np.random.default_rng(0).normal(0, 0.003, days.size)


@pytest.mark.parametrize(("reached", "noise"), [(0.9, 0.01), (0.8, 0.003)])
def test_a_noisy_terzaghi_curve_with_uneven_dates_and_a_gap(reached, noise):
    fits = [asaoka(*terzaghi_record(seed, reached, noise)) for seed in range(20)]
    assert [fit.final for fit in fits] == pytest.approx([1.2] * 20, rel=0.05)
    assert sum(fit.low <= 1.2 <= fit.high for fit in fits) >= 17


def test_it_is_asaokas_regression_where_that_applies():
    days = np.arange(0, 300, 15.0)
    settlement = 0.9 - 0.6 * np.exp(-0.008 * days)
    slope, intercept = np.polyfit(settlement[:-1], settlement[1:], 1)
    fit = asaoka(days[::-1], settlement[::-1])
    assert fit.final == pytest.approx(intercept / (1 - slope), rel=0.003)
    assert fit.rate == pytest.approx(-np.log(slope) / 15, rel=0.01)


@pytest.mark.parametrize("has_heights", [True, False])
def test_only_the_last_lift_is_fitted(has_heights):
    days, settlement = two_lifts()
    heights = {"fill_height": np.where(days < 200, 2.0, 4.0)} if has_heights else {}
    status = status_of(days, settlement=settlement, **heights)
    assert status.forecast.final == pytest.approx(2, rel=0.01)
    assert status.degree == pytest.approx(settlement[-1] / 2, abs=0.01)


@pytest.mark.parametrize(
    ("settlement", "status"),
    [
        ([0, 0.1, 0.15], "too_few_readings"),
        (np.linspace(0, 1, 12), "not_slowing"),
        (np.sqrt(np.arange(12)) + 0.01 * np.sin(np.arange(12) ** 2), "not_slowing"),
        (np.exp(-np.arange(12) / 4) - 1, "rising"),
    ],
)
def test_no_forecast_is_made_up(settlement, status):
    with pytest.raises(NoResultError) as refusal:
        asaoka(7 * np.arange(len(settlement)), settlement)
    assert refusal.value.status == status


def test_the_failure_line_and_that_it_never_rises_again():
    assert failure_settlement([0, 0.5, 1]) == pytest.approx([5.93, 1.484, 0.705], abs=1e-3)
    assert (np.diff(failure_settlement(np.linspace(0, 9, 200))) <= 0).all()


@pytest.mark.parametrize(
    ("settlement", "ratios", "alert"),
    [
        (1.0, (0.15, 0.1), "ok"),
        (1.0, (0.2, 0.32), "watch"),
        (0.2, (0.8, 0.8), "watch"),
        (1.0, (0.5, 0.5), "warning"),
        (1.5, (0.3, 0.5), "failure"),
        (0.6, (3.0, 3.0), "warning"),
        (0.002, (3.0, 3.0), "ok"),
    ],
)
def test_alerts_need_no_forecast(settlement, ratios, alert):
    settled = settlement * np.linspace(0.25, 1, 4)
    lateral = settled * np.linspace(*ratios, 4)
    status = status_of(30 * np.arange(4), settlement=settled, lateral=-lateral)
    assert (status.alert, status.status) == (alert, "too_few_readings")


def test_a_fast_toe_warns_and_no_toe_is_never_called_safe():
    assert status_of([0, 1], settlement=0.5, lateral=[0.02, 0.05]).alert == "warning"
    assert status_of([0, 1], settlement=0.5).alert == "unknown"


@pytest.mark.parametrize("every", [1, 7])
def test_quickening_under_a_steady_load_warns_far_from_the_failure_line(every):
    weeks, days = np.arange(6), np.arange(0, 36, every)
    settled = np.interp(days, 7 * weeks, np.cumsum([0.1, 0.01, 0.02, 0.045, 0.1, 0.22]))
    readings = {"settlement": settled, "lateral": 0.1 * settled}
    steady = status_of(days, **readings, fill_height=4.0)
    assert (steady.alert, "accelerating" in steady.message) == ("warning", True)
    assert status_of(days, settlement=settled, fill_height=4.0).alert == "warning"
    assert status_of(days, **readings).alert == "watch"
    assert status_of(days, **readings, fill_height=days / 3).alert == "ok"


@pytest.mark.parametrize("noise", [0.003, 0.01])
def test_noise_neither_quickens_nor_steps_back(noise):
    for seed in range(40):
        days, settled = terzaghi_record(seed, 0.9, noise)
        status = status_of(days, settlement=settled, lateral=0.05 * settled, fill_height=3.0)
        assert (status.alert, status.status) == ("ok", "ok")


@pytest.mark.parametrize("column", ["settlement", "lateral"])
def test_a_gauge_that_was_reset_gives_no_forecast_and_no_all_clear(column):
    days = np.arange(0, 300, 10)
    readings = {"settlement": 1 - np.exp(-days / 90)}
    readings["lateral"] = 0.15 * readings["settlement"]
    readings[column] = readings[column] - (days >= 100) * readings[column][9]
    status = status_of(days, **readings)
    assert (status.alert, status.status, status.forecast) == ("unknown", "steps_back", None)
    assert "on 2024-04-10" in status.message


def test_a_loggers_code_for_no_reading_is_no_reading():
    (record,) = read_records(rows_of([0, 5, 9], settlement=[0, -9999, 0.2]))
    assert record.settlement == pytest.approx([0, np.nan, 0.2], nan_ok=True)


def test_the_work_so_far_and_its_station():
    days, settlement = two_lifts()
    heights = np.where(days < 200, 2.0, 4.0)
    cuts = [StationSection(Place("A", at, at - 10, at + 10), None) for at in (0, 20)]

    def works(**columns):
        return fill_so_far(status_of(days, settlement=settlement, **columns), cuts)

    found = works(fill_height=heights, chainage=14)
    assert found.cut is cuts[1]
    assert (found.progress.heights, found.progress.days) == ((2, 4), (-497, -294))
    assert found.progress.rate == pytest.approx(0.01, rel=0.05)
    assert works(chainage=14).status == "no_fill_height"
    assert works(fill_height=heights).status == "no_station"
    assert works(fill_height=heights, chainage=900).status == "no_station"
    assert works(fill_height=heights, chainage=0, lateral=settlement).status == "alert"


def test_millimetres_are_not_taken_for_metres():
    with pytest.raises(InputError, match="give it in metres"):
        read_records(rows_of([0, 9], settlement=[0, 35]))
    (record,) = read_records(rows_of([0, 9], **{"Settlement (mm)": [0, 35]}))
    assert record.settlement == pytest.approx([0, 0.035])
