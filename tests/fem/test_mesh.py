import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.errors import InputError, NoResultError
from morido.core.fem import Model, solve_stresses
from morido.core.mesh.delaunay import mesh_section

from ..sections import levee, section, slope, soil, varied_embankment
from ..site.test_real_sites import SITES, real_cuts

SOILS = {"upper": soil(18, 10, 25), "middle": soil(15, 20), "lower": soil(20, 0, 35)}
ONE = {"upper": SOILS["upper"]}
AWKWARD = {
    "a vertical cut through outcrops": section(
        [[-20, 6], [0, 6], [0, 0], [20, 0]], SOILS, (4, 1), water_table=2
    ),
    "a face that is nearly vertical": section([[-20, 6], [0, 6], [0.002, 0], [20, 0]], ONE),
    "a vertical face at the end": section([[-20, 6], [0, 5], [0, 0]], ONE),
    "ground that touches the base": section(
        [[-20, 0], [-10, 0], [-5, 4], [0, 0], [4, 3], [9, 0], [20, 0]], ONE, base=0
    ),
    "a base that crops out, with a step": section(
        slope(), ONE, base=[[-40, -5], [-5, -5], [-5, -1], [30, 2]]
    ),
    "long pinch-outs": section(
        slope(), SOILS, ([[-40, -0.1], [30, 0.1]], [[-40, -0.12], [30, 0.09]])
    ),
    "a sliver a hair thick": section(slope(), SOILS, (-2, -2.000001), water_table=-2.0000005),
    "a seam of 5 mm": section(slope(), SOILS, (-2, [[-40, -2.005], [3.3, -2.004], [30, -2.006]])),
    "a fault": section(slope(), SOILS, ([[-40, -1], [2, -1], [2, -6], [30, -6]], -4)),
    "far from the origin": section(
        np.add(slope(), [1e6, 2000]).tolist(), SOILS, (2001, 1998), 1990
    ),
    "level ground": section([[0, 0], [10, 0]], ONE),
}


def check(ground, size=None):
    """Each layer has its true area, no angle nears 180°, and the base carries the weight."""
    model = Model.of(ground, size)
    mesh, lines = model.mesh, ground.boundaries
    gaps = (top.combined(bottom, np.subtract) for top, bottom in zip(lines, lines[1:]))
    areas = [(np.diff(gap.x) * (gap.z[1:] + gap.z[:-1]) / 2).sum() for gap in gaps]
    found = np.bincount(mesh.layer[mesh.inside], mesh.areas[mesh.inside], len(areas))
    assert found == pytest.approx(areas, abs=3 * model.oriented.tolerance * np.ptp(lines[0].x))
    assert mesh.areas.min() > 0
    short, middle, long = np.sort(np.hypot(*(mesh.corners - mesh.corners[:, [1, 2, 0]]).T), axis=0)
    assert ((short**2 + middle**2 - long**2) / (2 * short * middle)).min() > np.cos(np.radians(170))
    # With a virtual displacement that is linear in z, ∫σ_z equals the moment of the loads.
    if np.ptp(lines[-1].z) == 0 and not model.oriented.may_pond and not ground.loads:
        weight = np.array([ground.soils[layer.soil].unit_weight for layer in ground.layers])
        moment = weight[mesh.layer] * (mesh.centres[:, 1] - lines[-1].z[0]) @ mesh.areas
        vertical = solve_stresses(model).total.mean[..., 1].mean(axis=1)
        assert vertical @ mesh.areas == pytest.approx(moment, rel=1e-6)
    else:
        assert np.isfinite(solve_stresses(model).total.mean).all()


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_ground_meshes_and_solves(name):
    check(AWKWARD[name], 0.8)


@given(st.integers(0, 10_000))
def test_any_embankment_meshes_and_solves(seed):
    check(varied_embankment(seed), 2.0)


def tangle(seed):
    """Lines that cross one another at random, with vertical steps."""
    random = np.random.default_rng(seed)

    def line(level):
        x = np.sort(np.r_[0, 30, random.choice(np.arange(1, 30, 1.5), 7)])
        return np.column_stack([x, level + random.uniform(-2, 2, x.size)]).tolist()

    return section(line(0), SOILS, (line(-1), line(-2)), line(-3.5), water_table=line(-1))


@given(st.integers(0, 10_000))
def test_tangled_lines_mesh_and_solve(seed):
    check(tangle(seed), 1.0)


def test_elements_are_small_on_the_slopes_and_grow_away_from_them():
    mesh = mesh_section(levee(), 0.4)
    on_slope, far = mesh.areas[mesh.locate(np.array([[9.5, 2.3], [40, -10]]))[0]]
    assert 0.3 < on_slope / (0.4**2 / 2) < 3
    assert far > 30 * on_slope


def test_a_mesh_that_cannot_be_made_says_why():
    with pytest.raises(InputError, match="element_size"):
        mesh_section(levee(), 0)
    with pytest.raises(NoResultError, match="make them larger") as caught:
        mesh_section(levee(), 0.001)
    assert caught.value.status == "no_mesh"
    with pytest.raises(NoResultError, match="too thin"):
        mesh_section(section(slope(), ONE, base=np.add(slope(), [0, -1e-5]).tolist()))


@pytest.mark.skipif(not SITES.is_dir(), reason="the real sites are absent")
def test_the_elbe_fill():
    cuts = real_cuts("elbe-road-fill", 100)
    assert len(cuts) > 3
    for cut in cuts:
        assert np.isfinite(solve_stresses(Model.of(cut.section, 1.0)).total.sd).all()
