"""Encodings, units and numbers, as they are typed."""

import pytest
from pytest import approx

from morido.core.site.ground.columns import TESTS
from morido.core.tables import Problems, read_csv, read_table
from morido.core.tables.encodings import decode


@pytest.mark.parametrize(
    ("text", "encoding", "guess"),
    [
        ("孔名,深度\nＢ－１,粘土", "cp932", "Shift_JIS"),
        ("forage,été\nF1,argile à 45°", "cp1252", "Windows-1252"),
        ("hole,γ\nA,1", "utf-16-le", ""),
        ("hole,γ\nA,1", "utf-16-be", ""),
    ],
)
def test_an_encoding_is_found(text, encoding, guess):
    assert decode(text.encode(encoding)) == (text, guess)


def test_a_stray_byte_spoils_no_other_letter():
    assert decode("été,argile à ".encode() + b"45\xb0").text == "été,argile à 45°"


@pytest.mark.parametrize(
    ("text", "column", "value"),
    [
        ("hole,depth,Cu (kPa)\nA,1,25", "cu", 25),
        ("孔名;深度(m);qu [kgf/cm2]\nA;1;0,5", "qu", 49.033),
        ("hole,depth,su_MPa\nA,1,0.03", "cu", 30),
        ("hole,depth,cu\n,m,psf\nA,1,1000", "cu", 47.880),
        ("hole,Depth (ft),cu\nA,10,-", "depth", 3.048),
    ],
)
def test_a_unit_is_converted(text, column, value):
    problems = Problems()
    (row,) = read_table(read_csv(text.encode(), "T"), TESTS, problems)
    assert (row[column], problems.faults) == (approx(value, abs=1e-3), [])


def test_an_unknown_unit_is_refused():
    problems = Problems()
    read_table(read_csv(b"hole,depth,cu (kg)\nA,1,2", "T"), TESTS, problems)
    assert "not a known unit of cu" in problems.faults[0]
