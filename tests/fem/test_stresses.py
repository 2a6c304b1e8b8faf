import numpy as np
import pytest

from morido.core.fem import LocalFailure, Model, solve_stresses
from morido.core.fem.elasticity import Elasticity
from morido.core.section import mirrored

from ..sections import section, slope, soil

LEVEL = [[-10, 0], [10, 0]]


def elastic(weight, ratio, friction=30, modulus=1e4, **keys):
    return soil(weight, 10, friction, youngs_modulus=modulus, poissons_ratio=ratio, **keys)


def state(ground, size=1.0, side="right"):
    return LocalFailure(solve_stresses(Model.of(ground, size), side))


@pytest.mark.parametrize("ratio", [0.0, 0.3, 0.499])
def test_the_patch_test(ratio):
    """Tractions of a uniform stress on the rim of an irregular mesh give that stress everywhere."""
    model = Model.of(section(slope(), {"a": elastic(18, ratio)}), 2.0)
    elements, stress = model.elements, np.array([[30.0, -7.0], [-7.0, 12.0]])
    along = elements.positions[elements.rim[:, 2]] - elements.positions[elements.rim[:, 0]]
    force = (along[:, ::-1] * [1, -1] @ stress)[:, None] * np.array([[1], [4], [1]]) / 6
    load = np.zeros(elements.size)
    np.add.at(load, 2 * elements.rim[..., None] + [0, 1], force)
    first, last = elements.positions[:, 0].argmin(), elements.positions[:, 0].argmax()
    free = Elasticity(
        elements, *model.moduli({}), np.array([0, 1, 1]) + 2 * np.r_[first, first, last]
    )
    found = free.stress(free.solve(load[None])[0])
    assert np.abs(found - [30, 12, -7]).max() < 1e-4


def test_level_ground_has_its_geostatic_stresses():
    soils = {"sand": elastic(17, 0.3, saturated_unit_weight=20), "clay": elastic(16, 0.49, 0)}
    local = state(section(LEVEL, soils, [-4], water_table=-1.5))
    mesh = local.stresses.model.mesh
    depth, is_sand = -mesh.centres[:, 1], mesh.layer == 0
    total = np.interp(depth, [0, 1.5, 4, 10], np.cumsum([0, 17 * 1.5, 20 * 2.5, 16 * 6]))
    vertical = total - is_sand * 9.81 * np.maximum(depth - 1.5, 0)
    horizontal = vertical * np.where(is_sand, 0.3 / 0.7, 0.49 / 0.51)
    expected = np.column_stack([horizontal, vertical, 0 * depth])
    assert local.stress.mean == pytest.approx(expected, abs=1e-6)


def test_a_level_layer_settles_as_in_an_oedometer():
    loads = [{"from": -1e3, "to": 1e3, "pressure": 25}]
    stresses = state(section(LEVEL, {"a": elastic(18, 0.25)}, loads=loads)).stresses
    constrained = 1e4 * 0.75 / (1.25 * 0.5)
    settlement = (18 * 10**2 / 2 + 25 * 10) / constrained
    assert stresses.displacement.mean[:, 1].min() == pytest.approx(-settlement)


def test_by_default_level_ground_is_at_rest():
    local = state(section(LEVEL, {"silt": soil(18, 0, 18)}))
    across, down, _ = local.stress.mean.T
    assert across / down == pytest.approx(1 - np.sin(np.radians(18)), abs=0.005)
    assert local.shear.fs.min() > 1
    assert "youngs_modulus 20000, poissons_ratio 0.409" in local.stresses.model.assumptions[0]


def test_a_strip_load_on_deep_ground_gives_flamants_stresses():
    loads = [{"from": -1, "to": 1, "pressure": 100}]
    ground = section([[-60, 0], [60, 0]], {"a": elastic(1e-9, 0.499, 0)}, base=-120, loads=loads)
    x, depth = np.array([[0, 1], [0.5, 2], [2, 2], [-1.5, 4]]).T
    left, right = np.arctan2(x + 1, depth), np.arctan2(x - 1, depth)
    vertical = 100 / np.pi * (left - right + np.sin(left - right) * np.cos(left + right))
    found = state(ground, None).stresses.at(np.column_stack([x, -depth])).mean[:, 1]
    assert found == pytest.approx(vertical, abs=1.5)


def test_a_submerged_slope_has_the_effective_stresses_of_a_buoyant_one():
    ground = [[-20, 5], [-4, 5], [0, 2], [0, 0], [20, 0]]
    wet = state(section(ground, {"a": elastic(19.81, 0.3)}, water_table=30))
    buoyant = state(section(ground, {"a": elastic(10, 0.3)}))
    assert wet.stress.mean == pytest.approx(buoyant.stress.mean, abs=1e-5)


def test_an_earthquake_shears_level_ground_as_a_column():
    shaken = section(LEVEL, {"a": elastic(20, 0.3)}, base=-4, seismic_kh=0.2)
    for side, sign in (("right", -1), ("left", 1)):
        shear = state(shaken, side=side).stresses.at([[0, -3], [9, -2]]).mean[:, 2]
        assert shear == pytest.approx(sign * 0.2 * 20 * np.array([3, 2]), rel=0.02)


def test_incompressible_clay_neither_locks_nor_chequers():
    points = np.column_stack([np.linspace(-20, 10, 300), np.full(300, -3.0)])
    coarse, fine, nearly = (
        state(section(slope(), {"clay": elastic(16, ratio, 0)}), size).stresses
        for ratio, size in ((0.4999999, 1.0), (0.4999999, 0.4), (0.499, 1.0))
    )
    heave = [each.displacement.mean[:, 1].max() for each in (coarse, fine)]
    assert heave[0] == pytest.approx(heave[1], rel=0.01)
    for other in (fine, nearly):
        assert coarse.at(points).mean == pytest.approx(other.at(points).mean, abs=1.0)


def test_the_sides_are_too_far_away_to_matter():
    points = [[-12, 3], [-5, 0], [2, -4]]
    narrow, wide = (
        state(section(slope(margin=margin), {"clay": elastic(16, 0.495, 0)}), 0.5).stresses.at(
            points
        )
        for margin in (3, 200)
    )
    assert narrow.mean == pytest.approx(wide.mean, abs=0.4)


def test_a_mirrored_section_has_mirrored_stresses():
    ground = section(slope(), {"a": elastic(18, 0.3)}, water_table=2, seismic_kh=0.15)
    points = np.array([[-8, 2], [-3, -1], [4, -2]])
    behind = state(mirrored(ground), 0.5, "left").stresses.at(points * [-1, 1]).mean
    assert behind * [1, 1, -1] == pytest.approx(
        state(ground, 0.5).stresses.at(points).mean, abs=0.3
    )


def test_against_scikit_fem():
    skfem = pytest.importorskip("skfem")
    from skfem.helpers import ddot, div, sym_grad

    soils = {"fill": elastic(19, 0.3, modulus=3e4), "clay": elastic(16, 0.49, 0, 4e3)}
    local = state(section(slope(), soils, [-1], seismic_kh=0.1), 1.5)
    own = local.stresses.model.mesh
    used, triangles = np.unique(own.triangles, return_inverse=True)
    mesh = skfem.MeshTri(own.points[used].T.copy(), triangles.reshape(-1, 3).T.copy())
    element = (
        skfem.ElementVector(skfem.ElementTriP2()) * skfem.ElementTriP1() * skfem.ElementTriP1()
    )
    basis = skfem.Basis(mesh, element, intorder=2)
    young, ratio, weight = np.array([[3e4, 0.3, 19], [4e3, 0.49, 16]])[own.layer].T[..., None]
    shear, bulk, is_fill = young / (2 + 2 * ratio), young / (3 - 6 * ratio), own.layer[:, None] == 0

    @skfem.BilinearForm
    def stiffness(u, fill_p, clay_p, v, fill_q, clay_q, _):
        p, q = np.where(is_fill, fill_p, clay_p), np.where(is_fill, fill_q, clay_q)
        distortion = 2 * shear * (ddot(sym_grad(u), sym_grad(v)) - div(u) * div(v) / 3)
        return distortion + p * div(v) + q * div(u) - p * q / bulk

    @skfem.LinearForm
    def load(v, *_):
        return weight * (0.1 * v[0] - v[1])

    matrix, (left, right) = stiffness.assemble(basis), np.sort(mesh.p[0])[[0, -1]]
    base = basis.get_dofs(lambda p: p[1] == -10).all(["u^1^1", "u^2^1"])
    sides = basis.get_dofs(lambda p: (p[0] == left) | (p[0] == right)).all("u^1^1")
    held = np.unique(np.r_[base, sides, np.flatnonzero(matrix.diagonal() == 0)])
    u, *pressures = basis.interpolate(
        skfem.solve(*skfem.condense(matrix, load.assemble(basis), D=held))
    )
    strain, mean = sym_grad(u), np.where(is_fill, *pressures)
    normal = [2 * shear * (strain[i, i] - div(u) / 3) + mean for i in (0, 1)]
    expected = -np.array([*normal, 2 * shear * strain[0, 1]]).mean(axis=2).T
    assert local.stress.mean == pytest.approx(expected, abs=1e-5)
    # The mean of a quadratic over a triangle is that at the middles of its edges.
    moves = local.stresses.displacement.mean[local.stresses.model.elements.nodes[:, 3:]]
    assert moves.mean(axis=1) == pytest.approx(np.asarray(u).mean(axis=2).T, abs=1e-9)
