from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.design.monitoring import read_records
from morido.core.errors import InputError


def dates_of(cells, order=None):
    rows = [{"instrument": at, "date": cell, "settlement": 0} for at, cell in enumerate(cells)]
    return [record.start for record in read_records(rows, order)]


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-04", "2024/3/4", "20240304", "2024.03.04", "4 March 2024", "04-Mar-24"),
        *("Mar 4th, 2024", "Monday, March 4, 2024", "4 maart 2024", "4. März 2024", "45355"),
        *("2024年3月4日", "令和6年3月4日(月)", "R6.3.4", "2024-03-04T09:00:00+09:00"),
        *("2024-03-04 12:00 AM", date(2024, 3, 4), datetime(2024, 3, 4)),
    ],
)
def test_spellings(cell):
    assert dates_of([cell]) == [datetime(2024, 3, 4)]


@given(
    day=st.dates(date(1990, 1, 1), date(2060, 1, 1)),
    spelling=st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%m-%d-%Y %H:%M"]),
)
def test_one_late_day_settles_the_whole_column(day, spelling):
    days = [day, day.replace(day=25)]
    assert [found.date() for found in dates_of([each.strftime(spelling) for each in days])] == days


def test_an_ambiguous_order_is_asked_about():
    cells = ["03/04/2024", "03/05/2024"]
    with pytest.raises(InputError, match=r"4 March 2024 or 3 April 2024.*set DATE_ORDER"):
        dates_of(cells)
    assert dates_of(cells, "day_first")[0] == datetime(2024, 4, 3)
    assert dates_of(cells, "month_first")[0] == datetime(2024, 3, 4)


@pytest.mark.parametrize("cell", ["13/25/2024", "2023-02-29", "soon", "17", "04/25/2024"])
def test_a_bad_date_is_named(cell):
    with pytest.raises(InputError, match=f'"{cell}" is no'):
        dates_of(["25/03/2024", "26/03/2024", cell])
