"""The whole cutting for a script or notebook, with each layer in its own CRS.

pyproj is imported only when it is needed, since it is not safe in QGIS's threads.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from shapely.geometry import MultiLineString

from ..errors import InputError
from ..section import Array, StationSection
from ..tables import Tabular
from .alignment import Alignment, Options
from .checks import check_site
from .cutting import cut_sections
from .frame import working_frame
from .ground import read_investigation
from .stations import parts_of, route_of
from .terrain import Transform, array_terrain


@dataclass(frozen=True, eq=False)
class Grid:
    """A (rows, columns) array of elevations, placed by a GDAL geotransform or an `affine.Affine`.

    `vertical_unit` is metres per unit, for the elevations and the lines' Z. It must be given where
    `crs` is in feet and has no vertical part.
    """

    elevations: Any
    geotransform: Any
    crs: Any
    vertical_unit: float | None = None
    no_data: float | None = None


@dataclass(frozen=True, eq=False)
class GroundTables:
    """Plain tables, in metres and kPa. Columns x and y are in `crs`, or else in the lines' CRS."""

    boreholes: Tabular
    strata: Tabular
    soils: Tabular
    tests: Tabular | None = None
    piezometers: Tabular | None = None
    crs: Any = None


def cut_site(
    lines: Any, crs: Any, grid: Grid, tables: GroundTables, options: Options | None = None
) -> Iterator[StationSection]:
    """Check everything now, then give a `StationSection` for each station, with its trace in `crs`.

    `lines` is a Shapely line or an `Alignment`, or a list of them. A CRS is whatever
    `pyproj.CRS` takes; x is always east or longitude.
    """
    options = options or Options()
    given = [lines] if isinstance(lines, Alignment) or hasattr(lines, "geom_type") else lines
    alignments = [each if isinstance(each, Alignment) else Alignment(each) for each in given]
    line_crs, grid_crs, table_crs = _known(
        ALIGNMENT=crs, TERRAIN=grid.crs, BOREHOLES=tables.crs or crs
    )
    frame = _frame_around(alignments, line_crs)
    unit = _vertical_unit(grid_crs) if grid.vertical_unit is None else grid.vertical_unit
    to_grid = _transform(frame, line_crs, grid_crs)
    terrain = array_terrain(grid.elevations, grid.geotransform, to_grid, unit, grid.no_data)
    to_working = _transform(line_crs, frame)
    alignments = [_moved(each, to_working, unit) for each in alignments]
    problems: list[str] = []
    try:
        check_site(alignments, terrain, options)
    except InputError as error:
        problems += error.problems
    try:
        investigation = read_investigation(
            tables.boreholes,
            tables.strata,
            tables.soils,
            tables.tests,
            tables.piezometers,
            fill_soil=options.fill_soil,
            insist=options.insist,
            to_working=_transform(table_crs, line_crs, frame),
            terrain_level=terrain.levels,
            route=route_of(alignments),
        )
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*problems)
    to_lines = _transform(frame, line_crs)
    cuts = cut_sections(alignments, terrain, investigation, options)
    return (_traced(cut, to_lines) for cut in cuts)


def _known(**given: Any) -> list[Any]:
    """Each layer's CRS. None is ever guessed."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    known, problems = [], []
    for layer, crs in given.items():
        try:
            known.append(CRS.from_user_input(crs))
        except CRSError:
            fault = "it has no CRS" if crs in (None, "") else f"the CRS {crs!r:.60} is unknown"
            problems.append(f"{layer}: {fault}; give its EPSG code or WKT")
        else:
            if not (known[-1].is_projected or known[-1].is_geographic):
                problems.append(
                    f"{layer}: its CRS is not a map's; give a projected or geographic one"
                )
    if problems:
        raise InputError(*problems)
    return known


def _vertical_unit(crs: Any) -> float:
    axes = crs.axis_info
    for axis in axes:
        if axis.direction == "up":
            return float(axis.unit_conversion_factor)
    if crs.is_projected and axes[0].unit_conversion_factor != 1:
        raise InputError(
            f"TERRAIN: its CRS is in {axes[0].unit_name} and states no unit for elevations; "
            "give vertical_unit=0.3048 for feet or 1 for metres"
        )
    return 1.0


def _frame_around(alignments: Sequence[Alignment], crs: Any) -> str:
    points = np.vstack(
        [np.empty((0, 3)), *(part for each in alignments for part in parts_of(each))]
    )
    return working_frame(*_transform(crs, "EPSG:4326")(points[:, 0], points[:, 1]))


def _transform(*route: Any) -> Transform:
    """Through each CRS in turn. Going by the lines' CRS keeps layers on its datum together."""
    from pyproj import Transformer

    legs = [
        Transformer.from_crs(source, target, always_xy=True)
        for source, target in zip(route, route[1:])
        if source != target
    ]

    def transform(x: Array, y: Array) -> tuple[Array, Array]:
        east, north = np.ravel(x).tolist(), np.ravel(y).tolist()
        for leg in legs:
            east, north = leg.transform(east, north)
        return np.array(east), np.array(north)

    return transform


def _moved(alignment: Alignment, transform: Transform, vertical_unit: float) -> Alignment:
    parts = [
        np.column_stack([*transform(part[:, 0], part[:, 1]), part[:, 2] * vertical_unit])
        for part in parts_of(alignment)
    ]
    axes = 3 if all(np.isfinite(part[:, 2]).all() for part in parts) else 2
    return replace(alignment, line=MultiLineString([part[:, :axes].tolist() for part in parts]))


def _traced(cut: StationSection, transform: Transform) -> StationSection:
    if cut.trace is None:
        return cut
    left, right = np.column_stack(transform(*np.array(cut.trace).T)).tolist()
    return replace(cut, trace=((left[0], left[1]), (right[0], right[1])))
