import json
import os
import subprocess
import sys

import numpy as np
import pytest

from morido.__main__ import main
from morido.core.descriptions import Description, descriptions
from morido.core.mechanisms import sliding
from morido.core.mechanisms.results import SideResult
from morido.core.section import section_to_json

from ..sections import PUBLISHED, levee, section, slope, soil

ACADS = str(PUBLISHED / "acads-1989-1a.json")


@pytest.fixture
def answer(capsys):
    def run(*words):
        assert main(["section", *map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def levee_file(tmp_path):
    path = tmp_path / "levee.json"
    path.write_text(section_to_json(levee()))
    return path


def test_the_surface_that_is_printed_gives_its_factor_again(answer):
    found = answer(ACADS)
    assert (found["fs"], found["method"]) == (pytest.approx(0.987, abs=0.005), "bishop")
    again = answer(ACADS, "--circle", *found["surface"]["circle"])
    assert again["fs"] == pytest.approx(found["fs"], rel=1e-4)
    free = answer(ACADS, "--method", "spencer", "--search", "free")
    points = np.ravel(free["surface"]["polyline"])
    again = answer(ACADS, "--method", "spencer", "--polyline", *points)
    assert again["fs"] == pytest.approx(free["fs"], rel=1e-3)


def test_a_new_field_of_a_slip_is_printed(answer, levee_file, monkeypatch, capsys):
    fields = sliding.slip_fields
    monkeypatch.setattr(sliding, "slip_fields", lambda slip: {**fields(slip), "volume": 12.34})
    monkeypatch.setitem(descriptions(SideResult), "volume", Description("Mass", "m3", shown=".1f"))
    assert answer(levee_file)["volume"] == 12.34
    assert main(["section", str(levee_file)]) == 0
    assert {"Mass (m3): 12.3", "Shape of the slip: circle"} <= {
        *capsys.readouterr().out.split("\n")
    }


def test_the_json_keeps_the_keys_of_the_first_release(answer, levee_file):
    found = answer(levee_file, "--probability", "form")
    keys = """name fs method side surface depth soil at_base at_edge uplift assumptions warnings
        probability beta pf pf_error samples seed importance design_point likeliest"""
    assert set(keys.split()) <= set(found)
    assert list(found["surface"]) == ["type", "points", "circle"]


def test_the_slice_table_adds_up_to_the_factor(answer):
    found = answer(ACADS, "--slice-table")
    resisting = sum(row["resistance"] for row in found["slices"])
    driving = sum(row["weight"] * np.sin(np.radians(row["alpha"])) for row in found["slices"])
    assert resisting / driving == pytest.approx(found["fs"], rel=1e-3)


def test_a_seed_fixes_the_probability(answer, levee_file):
    def pf(seed):
        return answer(levee_file, "--side", "left", "--probability", "system", "--seed", seed)["pf"]

    assert pf(5) == pf(5) != pf(6) == pytest.approx(pf(5), rel=0.4)


def test_with_no_scatter_there_is_a_factor_and_a_reason(answer):
    found = answer(ACADS, "--probability", "form")
    assert found["fs"] and found["pf"] is None and "scatter" in found["warnings"][0]


def test_every_answer_is_put_in_words_and_drawn(levee_file, tmp_path, capsys):
    plot = tmp_path / "levee.png"
    flags = "--probability system --slice-table --yield-coefficient --sensitivity --back-analysis"
    words = ["section", str(levee_file), "--side", "right", "--effort", "0.2", "--plot", str(plot)]
    assert main([*words, *flags.split()]) == 0
    printed = capsys.readouterr().out
    for phrase in ("F = 1.", "P_F = ", "Sampling error", "k_h = ", "phi=", "F = 1 with", "slices"):
        assert phrase in printed
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["nowhere.json"], "nowhere.json: cannot be read"),
        ([ACADS, "--method", "sarma"], "invalid choice"),
        ([ACADS, "--circle", "0", "500", "1"], "misses the ground"),
        ([ACADS, "--circle", "0", "0", "nan"], "circle: give"),
        ([ACADS, "--polyline", "1", "2", "3"], "polyline: give"),
        ([ACADS, "--side", "right"], "does not fall to the right"),
        ([ACADS, "--min-depth", "-1"], "min_depth: must be"),
        ([ACADS, "--slices", "1000000"], "slices: must be"),
        ([ACADS, "--effort", "1e9"], "effort: must be"),
        ([ACADS, "--plot", "levee.docx"], "must end in"),
    ],
)
def test_bad_input_ends_with_one_line(words, phrase, capsys):
    assert main(["section", *words]) == 1
    printed = capsys.readouterr()
    assert not printed.out and phrase in printed.err and printed.err.count("\n") == 1


def test_it_needs_no_qgis(levee_file):
    script = (
        "import sys; sys.modules.update(qgis=None, osgeo=None, PyQt5=None)\n"
        "from morido.__main__ import main; sys.exit(main())"
    )
    words = [sys.executable, "-c", script, "section", levee_file, "--probability", "system"]
    assert "P_F = " in subprocess.run(words, capture_output=True, text=True).stdout


def test_a_name_is_printed_in_any_code_page(tmp_path):
    path = tmp_path / "levee.json"
    path.write_text(section_to_json(levee(name="盛土")), encoding="utf-8")
    words = [sys.executable, "-m", "morido", "section", path, "--side", "left"]
    ended = subprocess.run(
        words, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp1252"}
    )
    assert b"F = " in ended.stdout, ended.stderr


def test_a_search_of_circles_gives_the_lower_factor_along_a_seam(answer, tmp_path):
    soils = {
        "fill": soil(19, 8, 30),
        "clay": soil(17, 45),
        "seam": soil(16, 8),
        "firm": soil(20, 90),
    }
    path = tmp_path / "seam.json"
    path.write_text(section_to_json(section(slope(6, 12), soils, [0, -2, -2.2])))
    circles, auto = answer(path), answer(path, "--search", "auto")
    assert circles["fs_auto"] == auto["fs"] < 0.95 * circles["fs"]
    (warning,) = [each for each in circles["warnings"] if "seam" in each]
    assert f"{auto['fs']:.3f}" in warning and auto["fs_auto"] is None
