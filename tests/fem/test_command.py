import json

import pytest

from morido.__main__ import main
from morido.core.errors import InputError
from morido.core.fem import finite_elements
from morido.core.figures.finite_elements import SHOWN, finite_elements_figure
from morido.core.section import section_to_json

from ..sections import lognormal, section, slope, soil

CLAY = section(slope(), {"clay": soil(18, lognormal(22, 0.25))})


@pytest.fixture
def command(tmp_path, capsys):
    path = tmp_path / "clay.json"
    path.write_text(section_to_json(CLAY), encoding="utf-8")

    def run(words):
        status = main(["section", str(path), *words.split()])
        return status, *capsys.readouterr()

    return run


def test_json_holds_both_opinions(command):
    status, printed, _ = command("--finite-elements --element-size 1 --bedding 30 5 20 --json")
    facts = json.loads(printed)
    found = facts["finite_elements"]
    assert status == 0
    assert found["fs"] == pytest.approx(facts["fs"], rel=0.02)
    assert [surface["type"] for surface in found["surfaces"]] == ["circle", "plane"]
    assert found["pf"] == pytest.approx(found["surfaces"][0]["pf"], rel=0.3)
    assert set(found["local"]) == {"shear", "tension", "bedding"}
    assert any("poissons_ratio 0.495" in line for line in facts["assumptions"])


def test_a_given_circle_is_judged_and_drawn(command, tmp_path):
    plot = tmp_path / "plot.svg"
    status, printed, _ = command(f"--finite-elements --circle -5 9 14 --plot {plot}")
    assert status == 0
    assert "circle: F" in printed and "plane: F" not in printed
    assert "not the probability of a slide" in printed
    assert "Local P_F in shear" in plot.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--element-size 1", "need --finite-elements"),
        ("--finite-elements --element-size 0", "must be above 0"),
        ("--finite-elements --element-size nan", "must be above 0"),
        ("--finite-elements --element-size 0.001", "limit of 100,000 elements"),
        ("--finite-elements --bedding 30 5", "DIP C PHI"),
        ("--finite-elements --bedding 100 5 20", "bedding dip"),
        ("--finite-elements --bedding 30 5 20 -0.1 0.1", "bedding scatter"),
    ],
)
def test_bad_input_ends_with_one_line(command, words, reason):
    status, printed, error = command(words)
    assert status != 0 and not printed
    assert reason in error and error.count("\n") == 1


def test_every_view_draws_with_its_key():
    found = finite_elements(CLAY, "right", element_size=1)
    for show in SHOWN:
        (axes,) = finite_elements_figure(found, show, mesh=True).axes
        labels = [text.get_text() for text in axes.get_legend().get_texts()]
        assert f"circle: F = {found.fs:.2f}" in labels
        assert any("no local P_F" in label for label in labels) == (show == "pf_bedding")
    with pytest.raises(InputError, match="show"):
        finite_elements_figure(found, "stress")
