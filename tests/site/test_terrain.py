import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.ndimage import map_coordinates

from morido.core.errors import InputError
from morido.core.site import Raster, array_terrain, working_frame

NORTH_UP = (0, 1, 0, 4, 0, -1)


@given(seed=st.integers(0, 99), angle=st.floats(0, 6.28), cell=st.floats(0.1, 30))
def test_levels_are_bilinear_across_tiles_on_a_rotated_grid(seed, angle, cell):
    generator = np.random.default_rng(seed)
    cells = generator.normal(-5, 3, (300, 530))
    a, b = cell * np.cos(angle), cell * np.sin(angle)
    terrain = array_terrain(cells, (1e6, a, b, 5e6, b, -a))
    column, row = generator.uniform(0, 530, 500), generator.uniform(0, 300, 500)
    levels = terrain.levels(1e6 + a * column + b * row, 5e6 + b * column - a * row)
    expected = map_coordinates(cells, [row - 0.5, column - 0.5], order=1, mode="nearest")
    assert levels == approx(expected, abs=1e-5)
    assert terrain.cell_size(1e6, 5e6) <= cell * 1.001


@pytest.mark.parametrize("code", [-9999, -999, -32768, 32767, 9999, -3.4e38, np.nan, np.inf, 77])
@pytest.mark.parametrize("unit", [1, 0.3048])
def test_void_codes_never_enter_the_arithmetic(code, unit):
    cells = np.full((4, 4), -2, dtype=np.float32)
    cells[:, 2] = code
    terrain = array_terrain(cells, NORTH_UP, vertical_unit=unit, no_data=77)
    levels = terrain.levels(np.array([1.9, 2.5, 3.1, 4.1]), np.full(4, 2.0))
    assert levels == approx([-2 * unit, np.nan, -2 * unit, np.nan], nan_ok=True)


def test_masked_cells_are_no_data():
    cells = np.ma.masked_equal(np.eye(4, dtype=int), 1)
    assert np.isnan(array_terrain(cells, NORTH_UP).levels(np.array([0.5]), np.array([3.5]))).all()


def test_a_mosaic_too_large_for_memory_is_read_in_small_windows():
    windows, transformed = [], []

    def read(row, column, rows, columns):
        windows.append(rows * columns)
        return np.tile(np.arange(column, column + columns) / 1000, (rows, 1))

    def halve(x, y):
        transformed.append(len(x))
        return x / 2, y / 2

    terrain = Raster(read, (10**6, 10**6), (0, 1, 0, 10**6, 0, -1), halve)
    x = np.linspace(5e5, 5e5 + 300, 1200)
    for _ in range(2):
        assert terrain.levels(x, x) == approx((x / 2 - 0.5) / 1000)
    assert sum(windows) < 300_000 and max(transformed) < 30
    assert terrain.cell_size(0, 0) == approx(2)


@pytest.mark.parametrize(
    "arguments",
    [(np.zeros((1, 4, 4)), NORTH_UP), (np.zeros((4, 4)), (0,) * 6), (np.eye(4), NORTH_UP, None, 0)],
)
def test_a_malformed_grid_is_refused(arguments):
    with pytest.raises(InputError, match="TERRAIN"):
        array_terrain(*arguments)


@pytest.mark.parametrize(("east", "north"), [(139, 36), (180, -17), (20, 78), (-60, 0)])
def test_the_working_frame_keeps_lengths_across_a_wide_network(east, north):
    pyproj = pytest.importorskip("pyproj")
    earth, bearings = pyproj.Geod(ellps="WGS84"), np.arange(0.0, 360, 45)
    ring = earth.fwd(np.full(8, east), np.full(8, north), bearings, np.full(8, 400e3))[:2]
    ends = earth.fwd(*ring, 3 * bearings, np.full(8, 100.0))[:2]
    project = pyproj.Proj(working_frame(*ring))
    assert np.hypot(*np.subtract(project(*ends), project(*ring))) == approx(100, rel=0.0012)


@pytest.mark.parametrize("points", [([0, 40], [50, 50]), ([309000], [5750000]), ([], [])])
def test_lines_that_no_frame_can_hold_are_refused(points):
    with pytest.raises(InputError, match="CRS"):
        working_frame(*points)
