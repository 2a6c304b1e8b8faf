import copy
import json
import re
from functools import reduce
from operator import getitem

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from morido.core.errors import InputError, MoridoError
from morido.core.reliability import failure_probability
from morido.core.section import (
    mirrored,
    read_section,
    section_from_dict,
    section_from_json,
    section_to_json,
)
from morido.core.stability import safety_factor

from ..sections import varied_embankment

SECTION = {
    "format": "morido-section/1",
    "name": "盛土 <b>",
    "layers": [
        {"soil": "fill", "top": [[-40, 0], [-15, 0], [-5, 5], [5, 5], [15, 0], [40, 0]]},
        {"soil": "clay", "top": [[-40, 0], [40, 0]], "thickness_cov": 0.1},
    ],
    "base": [[-40, -10], [40, -10]],
    "soils": {
        "fill": {"unit_weight": 19, "cohesion": 5, "friction_angle": {"mean": 30, "sd": 3}},
        "clay": {
            "unit_weight": {"mean": 16, "sd": 1},
            "cohesion": {"mean": 22, "sd": 5.5, "distribution": "lognormal"},
            "friction_angle": 0,
            "scale_of_fluctuation": {"horizontal": 40, "vertical": 2},
        },
    },
    "water_table": [[-40, -1], [40, -1]],
    "loads": [{"from": -5, "to": 5, "pressure": 10}],
    "tension_crack": {"depth": 0.5},
    "correlations": [["clay.cohesion", "clay.unit_weight", 0.3]],
}
NAMES = ("clay.cohesion", "clay.unit_weight", "fill.friction_angle")


def changed(path, value):
    raw = copy.deepcopy(SECTION)
    reduce(getitem, path[:-1], raw)[path[-1]] = value
    return raw


def paths(value, path=()):
    members = value.items() if isinstance(value, dict) else []
    for name, member in enumerate(value) if isinstance(value, list) else members:
        yield (*path, name)
        yield from paths(member, (*path, name))


@given(st.integers(0, 10_000))
def test_a_section_survives_its_file_and_two_mirrorings(seed):
    bank = varied_embankment(seed, uncertain=True)
    assert section_from_json(section_to_json(bank)) == bank == mirrored(mirrored(bank))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], "morido-section/2", "format: this version of Morido reads"),
        (["watertable"], [], "watertable: unknown key; did you mean water_table?"),
        (["soils", "fill", "Cohesion"], 5, "soils.fill.Cohesion: unknown key; did you mean cohes"),
        (["soils", "fill", "cohesion"], "5", "soils.fill.cohesion: must be a number"),
        (["soils", "fill", "cohesion"], None, "soils.fill.cohesion: is required"),
        (["soils", "fill", "cohesion"], float("nan"), "soils.fill.cohesion: must be a number"),
        (["soils", "fill", "unit_weight"], 0, "soils.fill.unit_weight: must be above 0"),
        (["soils", "fill", "friction_angle"], 90, "soils.fill.friction_angle: must be below 90"),
        (["soils", "fill", "poissons_ratio"], 0.5, "soils.fill.poissons_ratio: must be below 0.5"),
        (["soils", "clay", "cohesion", "sd"], -1, "soils.clay.cohesion.sd: must be at least 0"),
        (["soils", "clay", "cohesion", "mean"], 0, "soils.clay.cohesion.mean: a lognormal"),
        (["soils", "clay", "scale_of_fluctuation", "vertical"], 0, "clay.scale_of_fluctuation.v"),
        (["layers", 1, "soil"], "peat", "layers[1].soil: must be one of the soils (fill, clay)"),
        (["layers", 0, "top", 2], [-16, 5], "layers[0].top[2]: x must never decrease"),
        (["layers", 1, "top", 1], [39, 0], "layers[1].top: must span the same x range"),
        (["layers"], SECTION["layers"] * 51, "layers: must have from 1 to 100 entries"),
        (["base"], [[-40, 9], [40, 9]], "base: must lie below the ground"),
        (["base"], [[-40, -9]] * 19_999 + [[40, -9]], "all lines together may have 20000 points"),
        (["loads", 0, "to"], -6, 'loads[0]: "from" must be less than "to"'),
        (["correlations", 0, 0], "clay.c", "correlations[0]: must name a number of the section"),
        (
            ["correlations"],
            [[NAMES[index - 1], name, -0.9] for index, name in enumerate(NAMES)],
            f"correlations: those among {', '.join(NAMES)} cannot all hold",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_gets_one_line_with_its_key_and_rule(path, value, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        section_from_dict(changed(path, value))
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_any_unicode_encoding_is_read(tmp_path, encoding):
    path = tmp_path / "levee.json"
    path.write_bytes(json.dumps(SECTION, ensure_ascii=False, indent=1).encode(encoding))
    assert read_section(path) == section_from_dict(SECTION)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "line 1, column 1: not valid JSON"),
        (b'{\n"name": "a",\n}', "not valid JSON"),
        (b'{"name": "a", "name": "b"}', "name: appears twice"),
        ('{\n"name": "盛土"}'.encode("shift_jis"), "line 2: not UTF-8 text"),
        (b"[" * 1_000_000, "brackets nest too deep"),
        (b" " * 20_000_001, "is over 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_named(tmp_path, content, message):
    path = tmp_path / "levee.json"
    path.write_bytes(content)
    with pytest.raises(InputError, match=f"levee.json: .*{message}"):
        read_section(path)


@settings(max_examples=150)
@given(
    st.sampled_from(list(paths(SECTION))),
    st.sampled_from([None, True, "x", [], {}, -1, 0, 1e-9, 0.99, 3, 89, 1e4, 1e300]),
)
def test_any_edit_gives_a_finite_answer_or_a_message(path, value):
    try:
        slip = safety_factor(section_from_dict(changed(path, value)), "right", effort=0.2)
        pf = failure_probability(slip, effort=0.2).pf
    except MoridoError as error:
        assert str(error) and "\n" not in str(error)
    else:
        assert 0 <= slip.fs < float("inf") and 0 < pf <= 1
