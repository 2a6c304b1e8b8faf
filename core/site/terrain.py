"""Ground levels from a raster of any size, read a window at a time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Callable, Protocol

import numpy as np

from ..arrays import runs_of
from ..errors import InputError
from ..i18n import tr, with_remedy
from ..options import LEVEL
from ..section import Array

Transform = Callable[[Array, Array], tuple[Any, Any]]
"""Maps arrays of x and y to other coordinates; a point that has none becomes NaN or infinite."""

WindowReader = Callable[[int, int, int, int], Array]
"""Gives the (rows, columns) array of cells at (first row, first column, rows, columns)."""

TILE, TILES_KEPT = 256, 96
"""The side (cells) of each window that is read, and how many are kept: 50 MB. Morido's choice."""

SQUARES_KEPT = 1024
"""How many squares of the lattice keep their transformed corners. Morido's choice."""

LATTICE = 100.0
"""Coordinates are transformed exactly this far apart (m), and interpolated between.

Morido's choice, which keeps the error under a millimetre.
"""


VOID_CODES = (
    *(-9999.0, -9999.9, -9999.99, -9998.0, -999.0, -999.9, -999.99, 9999.0, 9999.9, 9999.99),
    *(-32768.0, -32767.0, 32767.0, 65535.0, -99999.0),
)
"""Values that often mark no-data in a raster that does not say so. Morido's choice."""


CORNERS = np.array([[0, 1, 0, 1], [0, 0, 1, 1]])[:, :, None]
"""The (2, 4, 1) x and y of the corners of the unit square."""


class Terrain(Protocol):
    """The ground surface, in working coordinates."""

    def levels(self, x: Array, y: Array) -> Array:
        """The level (m) at each point: NaN over no-data and outside the terrain."""

    def cell_size(self, x: float, y: float) -> float:
        """The size (m) of the finest detail near a point."""


class Raster:
    """A `Terrain` that interpolates bilinearly between the centres of a raster's cells.

    `read_window` is only asked for cells inside `shape` (rows, columns), and may mark no-data by
    NaN or a mask. `geotransform` has GDAL's order: x of the first cell's outer corner, x per
    column, x per row, y of that corner, y per column, y per row. `to_raster` maps working
    coordinates to the raster's, a few points a call. `vertical_unit` is metres per unit of value.
    Messages call the raster `name`.
    """

    def __init__(
        self,
        read_window: WindowReader,
        shape: tuple[int, int],
        geotransform: Sequence[float],
        to_raster: Transform | None = None,
        vertical_unit: float = 1.0,
        no_data: float | None = None,
        name: str = "TERRAIN",
    ) -> None:
        numbers = np.array(geotransform, dtype=float)
        if numbers.shape != (6,) or not abs(np.linalg.det(numbers.reshape(2, 3)[:, 1:])) > 0:
            raise InputError(
                tr("{0}: its geotransform must be six numbers, with a cell size", name)
            )
        if not 0 < vertical_unit < np.inf:
            fault = tr("{0}: the vertical unit must be above 0, not {1:g}", name, vertical_unit)
            raise InputError(with_remedy(fault, tr("give 1 for metres or 0.3048 for feet")))
        self._read_window = read_window
        self._size = np.array([[shape[1]], [shape[0]]])
        self._corner = numbers.reshape(2, 3)[:, :1]
        self._to_cells = np.linalg.inv(numbers.reshape(2, 3)[:, 1:])
        self._to_raster = to_raster and Lattice(to_raster)
        self._vertical_unit = vertical_unit
        codes = VOID_CODES if no_data is None else (*VOID_CODES, no_data)
        self._void_codes = [code for code in codes if _is_land(code * vertical_unit)]
        self._tile = lru_cache(TILES_KEPT)(self._read_tile)

    def levels(self, x: Array, y: Array) -> Array:
        cells = self._cells(np.array([np.ravel(x), np.ravel(y)], dtype=float))
        inside = ((cells >= 0) & (cells <= self._size)).all(axis=0)
        levels = np.full(inside.shape, np.nan)
        if inside.any():
            levels[inside] = self._interpolate(cells.compress(inside, axis=1))
        return levels.reshape(np.shape(x))

    def cell_size(self, x: float, y: float) -> float:
        cells = self._cells(np.array([[x, x + 1, x], [y, y, y + 1]]))
        per_metre = np.hypot(*(cells[:, 1:] - cells[:, :1]).T).max()
        return float(1 / per_metre) if per_metre > 0 else 1.0

    def strip(self, point: Array, direction: Array, reach: float, rows: int) -> tuple[Array, float]:
        """The cells' own levels about a point, and their width (m) along the returned rows.

        These run `reach` (m) each way, along the raster's axis that is nearer the `direction`.
        There are `rows` more on each side of the point's own.
        """
        here, ahead = self._cells(np.column_stack([point, point + direction])).T
        axis = int(np.abs(ahead - here).argmax())
        width = 1 / float(np.hypot(*(ahead - here)))
        steps = min(max(int(reach / width), rows), 2 * TILE)
        offsets = np.array(np.meshgrid(np.arange(-steps, steps + 1), np.arange(-rows, rows + 1)))
        cells = np.nan_to_num(here).astype(int)[:, None, None] + offsets[:: 1 - 2 * axis]
        size = self._size[:, :, None]
        inside = ((cells >= 0) & (cells < size)).all(axis=0)
        return np.where(inside, self._values(*cells.clip(0, size - 1)), np.nan), width

    def _cells(self, points: Array) -> Array:
        """The (column, row) of each point, counted from the raster's outer corner."""
        with np.errstate(invalid="ignore"):
            if self._to_raster is not None:
                points = self._to_raster(points)
            return self._to_cells @ (points - self._corner)

    def _interpolate(self, cells: Array) -> Array:
        """Void neighbours carry no weight, and a point has no level where they would carry half."""
        corners, weights = _corners(cells - 0.5)
        last = self._size[:, :, None] - 1
        values = self._values(*np.minimum(np.maximum(corners.astype(int), 0), last))
        known = np.isfinite(values)
        weight = (weights * known).sum(axis=0)
        total = (weights * np.where(known, values, 0)).sum(axis=0)
        return total / np.where(weight > 0.5, weight, np.nan)

    def _values(self, columns: Array, rows: Array) -> Array:
        tiles_across = int(self._size[0, 0]) // TILE + 1
        tile_rows, tile_columns = rows // TILE, columns // TILE
        tiles = (tile_rows * tiles_across + tile_columns).ravel()
        rows, columns = rows - TILE * tile_rows, columns - TILE * tile_columns
        order = tiles.argsort(kind="stable")
        starts = (np.flatnonzero(np.diff(tiles[order])) + 1).tolist()
        values = np.empty(rows.size)
        for start, end in zip([0, *starts], [*starts, None]):
            here = order[start:end]
            cells = self._tile(*divmod(int(tiles[here[0]]), tiles_across))
            values[here] = cells[rows.take(here), columns.take(here)]
        return values.reshape(rows.shape)

    def _read_tile(self, tile_row: int, tile_column: int) -> Array:
        columns, rows = self._size[:, 0].tolist()
        row, column = tile_row * TILE, tile_column * TILE
        window = self._read_window(row, column, min(TILE, rows - row), min(TILE, columns - column))
        values = np.ma.filled(np.ma.asarray(window).astype(float, copy=False), np.nan)
        levels = values * self._vertical_unit
        void = ~_is_land(levels)
        for code in self._void_codes:
            void |= np.abs(values - code) <= 1e-7 * abs(code)  # Codes are often single precision.
        levels[void] = np.nan
        return levels


def array_terrain(
    elevations: Any,
    geotransform: Any,
    to_raster: Transform | None = None,
    vertical_unit: float = 1.0,
    no_data: float | None = None,
    name: str = "TERRAIN",
) -> Raster:
    """A `Raster` over a (rows, columns) array. `geotransform` may also be an `affine.Affine`."""
    cells = elevations if hasattr(elevations, "shape") else np.asarray(elevations, dtype=float)
    if len(cells.shape) != 2:
        raise InputError(tr("{0}: give one band (rows, columns), not shape {1}", name, cells.shape))
    return Raster(
        lambda row, column, rows, columns: cells[row : row + rows, column : column + columns],
        (cells.shape[0], cells.shape[1]),
        geotransform.to_gdal() if hasattr(geotransform, "to_gdal") else geotransform,
        to_raster,
        vertical_unit,
        no_data,
        name,
    )


def _is_land(level: Any) -> Any:
    """Any other value, such as −32768, is a code for no-data."""
    return (level >= LEVEL.least) & (level <= LEVEL.most)


def _corners(points: Array) -> tuple[Array, Array]:
    """The (2, 4, points) whole coordinates around each point, and their (4, points) weights."""
    first = np.floor(points)
    return first[:, None] + CORNERS, _bilinear(*(points - first))


def _bilinear(across: Array, up: Array) -> Array:
    """The (4, points) weights of `CORNERS` at points of the unit square."""
    left, down = 1 - across, 1 - up
    return np.array([left * down, across * down, left * up, across * up])


class Lattice:
    """A transform of many points from its values at a few, since QGIS takes them one at a time."""

    def __init__(self, transform: Transform) -> None:
        self._transform = transform
        self._square = lru_cache(SQUARES_KEPT)(self._move_square)

    def __call__(self, points: Array) -> Array:
        scaled = points / LATTICE
        first = np.floor(scaled)
        squares = first[0] + 1j * first[1]
        starts, runs = runs_of(squares[:, None])
        moved = np.array([self._square(square) for square in squares[starts].tolist()])
        corners = moved.reshape(-1, 2, 4).transpose(1, 2, 0).take(runs, axis=2)
        return (corners * _bilinear(*(scaled - first))).sum(axis=1)

    def _move_square(self, first: complex) -> Array:
        x, y = CORNERS[:, :, 0]
        moved = self._transform((first.real + x) * LATTICE, (first.imag + y) * LATTICE)
        return np.array(moved, dtype=float)
