import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.errors import InputError
from morido.core.ranges import positive
from morido.core.tables import Column, Problems, Table, name_key, read_csv, read_table

COLUMNS = (
    Column("hole", ("borehole",), required=True, is_text=True, fallbacks=("id",)),
    Column("unit_weight", ("gamma",), "kN/m³", possible=positive, usual=(8, 30)),
)


def read(data, insist=False, chosen=None):
    problems = Problems(insist)
    rows = read_table(Table.of("T", data, chosen), COLUMNS, problems)
    return [dict(row.values) for row in rows], problems


@pytest.mark.parametrize(
    "data",
    [
        [{"hole": "7", "unit_weight": 18}],
        {"\ufeffBOREHOLE": [7.0], "id": [1], " Unit Weight ": [" 18 "], "note": ["?"]},
        {"ID": np.array([7]), "Gamma": np.array([18], dtype="f4")},
        [{"hole": None, "gamma": ""}, {"hole": 7, "gamma": "１８"}],
    ],
)
def test_every_spelling_gives_the_same_row(data):
    rows, problems = read(data)
    assert (rows, problems.faults) == ([{"hole": "7", "unit_weight": 18}], [])


@pytest.mark.parametrize("blank", [None, "", " ", "-", "N/A", float("nan")])
def test_blanks_are_no_value(blank):
    assert read([{"hole": "A", "gamma": blank}])[0] == [{"hole": "A"}]


def test_the_users_choice_beats_the_name():
    data = [{"hole": "A", "unit_weight": "junk", "wet": 19}]
    assert read(data, chosen={"unit_weight": "WET"})[0] == [{"hole": "A", "unit_weight": 19}]
    assert "no column dry" in read(data, chosen={"unit_weight": "dry"})[1].faults[0]


def test_faults_are_gathered_under_the_tables_own_row_numbers():
    cells = [["A", "1,8"], ["", 18], ["C", -1], ["D", 1.8], ["E", True]]
    _, problems = read(Table("soils.csv", ["hole", "gamma"], cells, numbers=[2, 3, 5, 8, 9]))
    with pytest.raises(InputError) as caught:
        problems.raise_any()
    places = [line.split(":")[0] for line in caught.value.problems]
    assert places == [f"soils.csv, row {number}" for number in (2, 3, 5, 8, 9)]


def test_insisting_accepts_the_odd_but_not_the_impossible():
    rows, problems = read({"hole": ["A", "B"], "gamma": [1.8, -1]}, insist=True)
    assert rows == [{"hole": "A", "unit_weight": 1.8}, {"hole": "B"}]
    assert (len(problems.accepted), len(problems.faults)) == (1, 1)


def test_a_missing_or_repeated_column_is_one_fault():
    assert len(read({"gamma": [18, 19]})[1].faults) == 1
    (fault,) = read(Table("T", ["hole", "Hole"], [["A", "B"]]))[1].faults
    assert "each mean hole" in fault


@pytest.mark.parametrize("data", ["soils.csv", 3, {"hole": "A"}, {"a": [1], "b": []}, [[1, 2]]])
def test_what_is_no_table_is_refused(data):
    with pytest.raises(InputError, match="T: "):
        Table.of("T", data)


def test_names_keep_their_leading_zeros():
    assert name_key("7.0") == name_key("7") != name_key("007")


@given(st.one_of(st.text(), st.floats(), st.integers(), st.binary()))
def test_any_cell_gives_a_sound_value_or_a_located_line(cell):
    (row,), problems = read([{"hole": "A", "gamma": cell}])
    assert 8 <= row.get("unit_weight", 8) <= 30
    assert all(line.startswith("T, row 1: ") and "\n" not in line for line in problems.faults)


def test_a_file_with_no_headings_is_told_so_once():
    problems = Problems()
    read_table(read_csv(b"B1,18.5,0.2\nB2,17.0,0.3\n", "T.csv"), COLUMNS, problems)
    with pytest.raises(InputError, match=r"first row holds values.*headings that names hole$"):
        problems.raise_any()
