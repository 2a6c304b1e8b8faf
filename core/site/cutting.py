"""From lines, terrain and boreholes to a section at every station."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..errors import MoridoError, NoResultError
from ..section import OK, Analysis, Load, Random, Section, Station, StationSection
from ..section.cut import Point
from .alignment import Alignment, Options
from .checks import check_site
from .ground import Investigation, ground_section, weak_depth, with_river
from .outline import LEAST_MARGIN, Outline, outline_at
from .stations import Axis, axes_of, uniquely_named
from .terrain import Terrain

FAR_FROM_BOREHOLES = "far_from_boreholes"
NOT_CUT = "not_cut"


def cut_sections(
    alignments: Sequence[Alignment],
    terrain: Terrain,
    investigation: Investigation,
    options: Options,
) -> Iterator[StationSection]:
    """Run `check_site` now, then give a `StationSection` for each station as it is asked for.

    Lines, terrain, investigation and the cuts' traces are all in the working frame, with Z in
    metres. Cuts come in order of line, part and chainage; `Place.alignment` is the name that
    `uniquely_named` gives.
    """
    check_site(alignments, terrain, options)
    return (
        _cut(axis, alignment, terrain, investigation, options)
        for alignment in uniquely_named(alignments)
        for axis in axes_of(alignment, options.spacing)
    )


def _cut(
    axis: Axis,
    alignment: Alignment,
    terrain: Terrain,
    investigation: Investigation,
    options: Options,
) -> StationSection:
    try:
        section = _section(axis, alignment, terrain, investigation, options)
    except NoResultError as error:
        status, message = error.status, error.message
    except (MoridoError, OSError, ArithmeticError, LookupError, ValueError) as error:
        status, message = NOT_CUT, f"No section could be cut here: {error}"
    else:
        return StationSection(axis.place, section, _trace(axis, *section.ground.x[[0, -1]]))
    return StationSection(
        axis.place, None, _trace(axis, -LEAST_MARGIN, LEAST_MARGIN), status, message
    )


def _trace(axis: Axis, start: float, end: float) -> tuple[Point, Point]:
    left, right = axis.at(np.array([start, end])).T.tolist()
    return (left[0], left[1]), (right[0], right[1])


def _section(
    axis: Axis,
    alignment: Alignment,
    terrain: Terrain,
    investigation: Investigation,
    options: Options,
) -> Section:
    origin = float(axis.origin[0]), float(axis.origin[1])
    outline = outline_at(
        terrain, axis, alignment.template, lambda level: weak_depth(investigation, origin, level)
    )
    section = ground_section(
        investigation,
        origin,
        (float(axis.direction[0]), float(axis.direction[1])),
        outline.ground,
        outline.original,
        planned=alignment.template is not None,
        existing=outline.existing,
        river_level=alignment.river_level,
    )
    section = _assuming(_placed(section, axis, outline), *outline.assumptions)
    section = _with_model_error(section, options.model_error)
    section = replace(
        section,
        loads=_traffic(alignment.traffic_load, outline),
        seismic_kh=float(alignment.seismic_kh),
        analysis=Analysis(options.method, options.search, options.min_depth, options.seed),
    )
    return _flooded(_near_boreholes(section, options.max_borehole_distance), alignment)


def _placed(section: Section, axis: Axis, outline: Outline) -> Section:
    name, chainage = axis.place.alignment, axis.place.chainage
    station = replace(
        section.station or Station(), alignment=name, chainage=chainage, terrain_gaps=outline.gaps
    )
    return replace(
        section,
        name=f"{name} at {round(chainage, 1):.10g} m",
        left=outline.left,
        right=outline.right,
        station=station,
    )


def _traffic(pressure: float, outline: Outline) -> tuple[Load, ...]:
    start, end = outline.crest
    if end - start < 1:
        start, end = (start + end - 1) / 2, (start + end + 1) / 2  # A ridge still bears its load.
    return (Load(start, end, float(pressure)),) if pressure > 0 else ()


def _with_model_error(section: Section, cov: float) -> Section:
    """With no scatter in any soil, the model's error alone would give a misleading P_F."""
    if cov == 0 or not section.variables:
        return section
    section = replace(section, model_factor=Random(1.0, float(cov), "lognormal"))
    return _assuming(section, f"model error on F: coefficient of variation {cov:g}")


def _assuming(section: Section, *assumptions: str) -> Section:
    station = section.station or Station()
    return replace(
        section, station=replace(station, assumptions=(*station.assumptions, *assumptions))
    )


def _near_boreholes(section: Section, limit: float) -> Section:
    distance = (section.station or Station()).borehole_distance
    if distance is None or distance <= limit:
        return section
    message = f"The nearest borehole is {distance:.0f} m away, beyond the limit of {limit:g} m."
    return _refused(section, FAR_FROM_BOREHOLES, message)


def _flooded(section: Section, alignment: Alignment) -> Section:
    side, level = alignment.river_side, alignment.river_level
    if side is None or level is None:
        return section
    try:
        return with_river(section, side, level, alignment.drawdown_level)
    except NoResultError as error:
        return _refused(section, error.status, error.message)


def _refused(section: Section, status: str, message: str) -> Section:
    """The section with this status on each side that has no other."""
    left, right = (
        replace(slope, status=status, message=message) if slope.status == OK else slope
        for slope in (section.left, section.right)
    )
    return replace(section, left=left, right=right)
