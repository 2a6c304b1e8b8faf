from dataclasses import replace

import numpy as np
import pytest

from morido.core.errors import InputError
from morido.core.fem import Bedding, LocalFailure, Model, solve_stresses
from morido.core.reliability import failure_probability
from morido.core.reliability.analysis import has_scatter
from morido.core.section import Random, section_from_json, section_to_json
from morido.core.stability import safety_factor

from ..sections import lognormal, normal, section, slope, soil
from .cases import everything_random, monte_carlo, paper_slope, solved_with

BEDDING = Bedding(40, Random(9.8, 0.98), Random(35, 35 * 0.077))


@pytest.fixture(scope="module")
def mixed():
    return LocalFailure(solve_stresses(Model.of(everything_random(), 2.0)), Bedding(25, 4.0, 28.0))


def fields(local):
    stresses = local.stresses
    return (
        stresses.displacement,
        stresses.total,
        *(c.margin for c in (local.shear, local.tension, local.bedding)),
    )


def test_every_derivative_matches_finite_differences(mixed):
    model = mixed.stresses.model
    assert len(model.section.variables) == 18
    for name, random in model.section.variables.items():
        step = 1e-4 * random.sd
        low, high = (
            solved_with(model, {name: random.mean + s}, mixed.planes) for s in (-step, step)
        )
        for linear, below, above in zip(fields(mixed), fields(low), fields(high)):
            expected = (above.mean - below.mean) / (2 * step)
            found = linear.gradients.get(name, 0 * expected)
            assert np.abs(found - expected).max() <= 1e-3 * np.abs(expected).max() + 1e-9, name


def test_bedding_in_level_ground_has_its_closed_form():
    """With the stresses certain, it slides when φ falls to the angle of the traction."""
    rock = soil(20, 50, 40, poissons_ratio=0.2)
    stresses = solve_stresses(Model.of(section([[0, 0], [9, 0]], {"rock": rock}), 2.0))
    normal_stress, shear = 0.25 * 0.75 + 0.25, 0.75 * np.sqrt(3) / 4
    needed = np.degrees(np.arctan(shear / normal_stress))
    check = LocalFailure(stresses, Bedding(-60, 0, Random(42, 3))).bedding
    assert check.beta == pytest.approx((42 - needed) / 3, abs=1e-3)
    depth = -stresses.model.mesh.centres[:, 1]
    check = LocalFailure(stresses, Bedding(60, Random(30, 8), 0)).bedding
    assert check.beta == pytest.approx((30 - 20 * depth * shear) / 8, abs=1e-3)


def test_a_lognormal_strength_has_its_closed_form():
    ground = section(slope(), {"clay": soil(18, lognormal(22, 0.3))})
    check = LocalFailure(solve_stresses(Model.of(ground, 2.0))).shear
    spread = np.sqrt(np.log1p(0.3**2))
    expected = np.log(check.fs) / spread - spread / 2
    assert check.beta[expected < 5] == pytest.approx(expected[expected < 5], abs=0.01)
    assert (expected < 0).any() and check.beta[expected > 5].min() > 4.99


def test_covariances_are_the_full_quadratic_form(mixed):
    margin, section = mixed.shear.margin, mixed.stresses.model.section
    names, pair = list(margin.gradients), np.flatnonzero(mixed.stresses.model.mesh.layer == 0)[:2]
    scaled = np.array([margin.gradients[name][pair] * section.variables[name].sd for name in names])
    expected = scaled.T @ section.correlation_matrix(names) @ scaled
    assert margin[pair[0]].covariance(margin[pair]) == pytest.approx(expected[0])


def test_against_a_monte_carlo_that_solves_each_sample():
    model = Model.of(paper_slope(), 4.0)
    local = LocalFailure(solve_stresses(model))
    moves, stresses, beta, _ = monte_carlo(model, 256)
    for linear, sampled in ((local.stresses.displacement, moves), (local.stress, stresses)):
        assert linear.sd == pytest.approx(sampled, rel=0.05, abs=0.002 * sampled.max())
    matters = np.abs(beta) < 2
    assert matters.sum() > 20
    assert local.shear.beta[matters] == pytest.approx(beta[matters], abs=0.1)


@pytest.fixture(scope="module")
def paper():
    return LocalFailure(solve_stresses(Model.of(paper_slope(), 2.0)), BEDDING)


def test_a_local_f_of_one_is_a_probability_of_a_half(paper):
    for check in (paper.shear, paper.bedding):
        assert 0 < (check.fs < 1).mean() < 1
        assert np.array_equal(check.fs < 1, check.pf > 0.5)


def test_shear_governs_and_bedding_fails_near_the_face_alone(paper):
    mesh = paper.stresses.model.mesh
    assert paper.tension.pf @ mesh.areas < 0.2 * paper.shear.pf @ mesh.areas
    x, z = mesh.centres[paper.bedding.pf > 0.5].T
    assert x.min() > -16 and x.max() < 2 and z.min() > -2


def test_the_friction_angle_dominates(paper):
    """Table 2: only without the scatter of φ does the band from 10% to 90% shrink much."""

    def band(local):
        return local.stresses.model.mesh.areas[np.abs(local.bedding.beta) < 1.28].sum()

    sure_weight = solve_stresses(Model.of(paper_slope("unit_weight"), 2.0))
    assert band(replace(paper, planes=replace(BEDDING, friction_angle=35))) < 0.55 * band(paper)
    assert band(replace(paper, planes=replace(BEDDING, cohesion=9.8))) > 0.85 * band(paper)
    assert band(LocalFailure(sure_weight, BEDDING)) > 0.85 * band(paper)


def test_bedding_may_keep_to_one_soil(mixed):
    check = replace(mixed, planes=Bedding(25, 4, 28, "sand")).bedding
    assert np.array_equal(np.isfinite(check.pf), mixed.stresses.model.mesh.layer == 2)
    with pytest.raises(InputError, match="bedding soil"):
        replace(mixed, planes=Bedding(25, 4, 28, "shale"))
    with pytest.raises(InputError, match="bedding friction angle"):
        Bedding(25, 4, 90)


def test_with_no_scatter_there_is_no_probability():
    local = LocalFailure(solve_stresses(Model.of(section(slope(), {"mud": soil(16, 0)}), 2.0)))
    assert np.isnan(local.shear.pf).all()
    assert (local.shear.fs == 0).all()


@pytest.mark.parametrize(
    ("key", "value"),
    [("poissons_ratio", 0.5), ("poissons_ratio", normal(0.6, 0.1)), ("youngs_modulus", 0)],
)
def test_an_impossible_stiffness_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=rf"soils\.clay\.{key}"):
        section(slope(), {"clay": soil(16, 20, **{key: value})})


def test_stiffness_is_stored_and_leaves_limit_equilibrium_alone():
    stiffness = {"youngs_modulus": normal(5e3, 0.3), "poissons_ratio": normal(0.4, 0.1)}
    assert not has_scatter(section(slope(), {"clay": soil(16, 20, **stiffness)}))
    plain, stiff = (
        section(slope(), {"clay": soil(16, normal(20, 0.2), **k)}) for k in ({}, stiffness)
    )
    assert section_from_json(section_to_json(stiff)) == stiff
    without, beside = (failure_probability(safety_factor(each)) for each in (plain, stiff))
    assert (beside.beta, beside.importance) == (without.beta, without.importance)
