from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from morido.core.section import METHODS, mirrored, section_from_dict, section_to_dict
from morido.core.stability import Limits, safety_factor
from morido.core.stability.simplified import Bishop

from ..sections import varied_embankment

seeds = st.integers(0, 10_000)
DEEP = Limits(min_depth=1)


def transformed(section, scale=1.0, shift=0.0):
    """Lengths and stresses times `scale`, then both coordinates plus `shift`."""
    raw = section_to_dict(section)
    for owner, key in [(raw, "base"), (raw, "water_table"), *((o, "top") for o in raw["layers"])]:
        if key in owner:
            owner[key] = (np.array(owner[key]) * scale + shift).tolist()
    for load in raw.get("loads", []):
        load.update({key: load[key] * scale + shift * (key != "pressure") for key in load})
    for soil in raw["soils"].values():
        soil["cohesion"] *= scale
    return section_from_dict(raw)


@settings(max_examples=12)
@given(seeds, st.sampled_from(METHODS))
def test_mirror(seed, method):
    section = varied_embankment(seed)
    slip = safety_factor(section, "right", method=method, limits=DEEP)
    image = safety_factor(mirrored(section), "left", method=method, limits=DEEP)
    assert image.fs == slip.fs
    assert np.array_equal(image.points, slip.points * [-1, 1])


@given(seeds, st.sampled_from([(1, 1e6), (1, -1e6), (0.01, 0), (37, 0)]))
def test_shift_and_scale(seed, change):
    section = varied_embankment(seed)
    moved = safety_factor(
        transformed(section, *change), "right", limits=Limits(min_depth=change[0])
    )
    assert moved.fs == pytest.approx(safety_factor(section, "right", limits=DEEP).fs, rel=5e-4)


@settings(max_examples=6)
@example(3)  # These have equal trials, between which rounding errors must not choose.
@example(6036)
@given(seeds)
def test_shift_leaves_a_composite_surface(seed):
    section = varied_embankment(seed)
    found = [
        safety_factor(each, "right", search="composite", limits=DEEP).fs
        for each in (section, transformed(section, shift=1e6))
    ]
    assert found[1] == pytest.approx(found[0], rel=2e-3)


@settings(max_examples=40)
@example(8656, "spencer", "circle")  # Its circle grazes the toe, 2 cm short of its exit.
@given(seeds, st.sampled_from(METHODS), st.sampled_from(["circle", "auto"]))
def test_a_found_surface_gives_its_factor_again_with_a_thousand_slices(seed, method, search):
    section = varied_embankment(seed)
    slip = safety_factor(section, "right", method=method, search=search, limits=DEEP, effort=0.3)
    again = safety_factor(section, "right", method=slip.method, surface=slip.surface, slices=1000)
    assert again.fs == pytest.approx(slip.fs, rel=0.003)


@example(9142, 1.0)  # Its circle grazes the near corner of a ditch.
@given(seeds, st.floats(0.5, 2))
def test_factor_is_proportional_to_strength(seed, factor):
    section = varied_embankment(seed)
    slip = safety_factor(section, "right", limits=DEEP)
    soils = {
        name: replace(
            soil,
            cohesion=soil.cohesion * factor,
            friction_angle=None,
            tan_friction=soil.mean_tan_friction * factor,
        )
        for name, soil in section.soils.items()
    }
    stronger = safety_factor(replace(section, soils=soils), "right", surface=slip.surface)
    # The limit on a steep exit depends on φ itself, so only the textbook's F is in proportion.
    before, after = (
        Bishop(limits_exit=False).solve(each.slices, each.forces).fs for each in (slip, stronger)
    )
    assert after == pytest.approx(factor * before, rel=1e-4)
