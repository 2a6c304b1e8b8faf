import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import cdist

from morido.core.site.ground.places import PointIndex
from morido.core.site.ground.weights import WHOLE, Weights

from .sites import GROUND, column, cut, hole, site

ROUTE = np.column_stack([np.zeros(5), np.linspace(0, 400, 5)])


def layouts():
    random = np.random.default_rng(1)
    scattered = random.uniform(0, 2000, (150, 2))
    return {
        "scattered": scattered,
        "line": np.column_stack([np.zeros(150), np.arange(150) * 13.0]),
        "grid": np.indices((12, 12)).reshape(2, -1).T * 100.0,
        "clusters": scattered[:3].repeat(50, axis=0) + random.normal(0, 10, (150, 2)),
        "twins": scattered[:60].repeat(2, axis=0),
    }


each_layout = pytest.mark.parametrize("points", layouts().values(), ids=list(layouts()))


def interpolated(weights, values, points):
    holes, shares = weights.at(np.array(points, dtype=float))
    return shares @ values[holes]


@each_layout
def test_many_holes_are_each_honoured(points):
    values = np.sin(points @ [0.7, 0.3])
    assert interpolated(Weights(points), values, points) == pytest.approx(values, abs=1e-3)


@each_layout
def test_many_holes_leave_no_jump(points):
    weights, values = Weights(points), np.random.default_rng(2).random(len(points))
    start, end = np.array([-50.0, -50.0]), np.array([1950.0, 1950.0])
    for _ in range(4):
        path = np.linspace(start, end, 301)
        changes = np.abs(np.diff(interpolated(weights, values, path)))
        start, end = path[np.argmax(changes) :][:2]
    assert changes.max() < 1e-4


def test_a_long_line_of_holes_is_interpolated_linearly():
    random = np.random.default_rng(3)
    along, values = np.cumsum(random.uniform(20, 400, 300)), random.random(300)
    between = along[:-1] + np.diff(along) * random.uniform(0.1, 0.9, 299)
    weights = Weights(np.outer(along, [0.6, 0.8]))
    found = interpolated(weights, values, np.outer(between, [0.6, 0.8]))
    assert found == pytest.approx(np.interp(between, along, values))


def test_a_large_cluster_hides_no_hole_behind_it():
    cluster = [hole(-at, "clay 4 sand 12", x=20) for at in range(3 * WHOLE)]
    ground = site(*cluster, hole(400, "clay 8 sand 12", x=20))
    assert column(cut(ground, 100), 20) == "clay -5 sand -12"


@each_layout
def test_logs_are_matched_along_the_shortest_tree(points):
    steps = list(PointIndex(points).outward(7))
    assert sorted(index for index, _ in steps) == list(range(len(points)))
    distances = cdist(points, points)
    shortest = minimum_spanning_tree(distances + 1).sum() - (len(points) - 1)
    assert sum(distances[step] for step in steps) == pytest.approx(shortest, abs=0.1)


def test_a_very_deep_log_is_cut_short_and_says_so():
    section = cut(site(hole(0, "clay 6", x=20), hole(100, "clay 6 sand 300 clay 500", x=20)), 100)
    assert column(section, 20) == "clay -6 sand -100"
    assert "B1: its log is not used below 100 m." in section.station.assumptions


def test_far_holes_lend_their_depth_and_cost_no_terrain():
    near = [hole(20 * at, f"clay {3 + at % 3}", x=20, water=1) for at in range(20)]
    deep = hole(200, "clay 9 sand 30", x=1500)
    far = [hole(100 * at, "peat 3 sand 8", x=9000) for at in range(20)]
    asked = []

    def terrain(x, y):
        asked.extend(x)
        return GROUND.at(x)

    ground = site(*near, deep, *far, route=ROUTE, terrain_level=terrain)
    assert len(ground.model.holes) == len(near)
    assert max(asked) < 100
    assert column(cut(ground, 210), 20) == "clay -9 sand -30"
    assert any(note.endswith("nearer logs: 21.") for note in ground.notes)


def test_water_logged_only_far_away_is_kept():
    near = [hole(20 * at, "clay 9", x=20) for at in range(20)]
    ground = site(*near, hole(0, "clay 9", x=3000, water=2), route=ROUTE)
    assert cut(ground, 0).water_table.at(20) == pytest.approx(-2)


def test_a_new_hole_leaves_distant_sections_as_they_were():
    holes = [hole(200 * at, f"clay {4 + at % 3} sand 12", x=20 + at % 7) for at in range(100)]
    assert cut(site(*holes, hole(19050, "clay 7 sand 12")), 310) == cut(site(*holes), 310)
