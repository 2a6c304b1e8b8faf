"""Sliding: the least F of a slope, and the probability that it slides on any surface."""

from __future__ import annotations

import numpy as np

from ..codes.assessment import assess
from ..codes.code import Code
from ..codes.load_cases import load_case_of
from ..errors import NoResultError
from ..failures import FAILURES, cause_of
from ..i18n import tr
from ..reliability import Reliability, failure_probability
from ..reliability.any_surface import DEEP, SURVIVAL_UNLIKELY
from ..section import OK, Interval, Section
from ..stability import Limits, Slip, safety_factor
from ..stability.analysis import default_min_depth
from ..stability.column import aquifer_head, uplift_at_toe
from ..stability.short_search import ShortSearch
from .mechanism import Fields, Settings

FOUNDATION_SHARE = 0.02
"""A slip passes through the foundation if over this share of its length lies below the original
surface by over this share of its depth. Morido's choice.
"""


def analyse(section: Section, side: str, settings: Settings, survived: Fields | None) -> Fields:
    """The critical slip and its P_F. F stands even where there is no P_F."""
    return rated(critical_slip(section, side, settings), settings, survived)


def rated(slip: Slip, settings: Settings, survived: Fields | None = None) -> Fields:
    """The same for a critical slip that has been found."""
    fields = {"critical": slip, **slip_fields(slip)}
    if settings.probability is None:
        return fields
    try:
        proof = survived["critical"] if survived else None
        found = failure_probability(slip, settings.probability, seed=settings.seed, survived=proof)
    except FAILURES as error:
        status, reason = cause_of(error)
        message = "; ".join([reason, *slip.warnings])
        return {**fields, "message": message, "contradicted": status == SURVIVAL_UNLIKELY}
    driver, share = next(iter(found.importance.items()))
    return {
        **fields,
        "message": "; ".join(slip.warnings + found.warnings),
        "warnings_of_pf": found.warnings,
        "beta": found.beta,
        "pf": found.pf,
        "pf_error": found.error,
        "driver": driver,
        "driver_share": share,
        "seed": found.seed,
        "likeliest_slip": found.likeliest,
        "influences": found.influences,
        **_deep_probability(found.parts.get(DEEP) if fields["fs_deep"] is not None else None),
    }


def _deep_probability(deep: Reliability | None) -> Fields:
    names = ("beta", "pf", "influences") if deep else ()
    return {f"{name}_deep": getattr(deep, name) for name in names}


def slip_fields(slip: Slip) -> Fields:
    """What a result records of its slip. `morido section` prints the same fields."""
    uplift = uplift_at_toe(slip.oriented)
    deep = None if slip.deep is None or _terrain_gap(slip.deep) else slip.deep
    return {
        "message": "; ".join(slip.warnings),
        "fs": slip.fs,
        "method": slip.method,
        "surface": slip.kind,
        "depth": slip.depth,
        "mode": "foundation" if _passes_foundation(slip) else "fill",
        "soil": slip.main_soil,
        "at_base": slip.touches_base,
        "at_edge": slip.touches_edge,
        "uplift": None if uplift is None else uplift[0],
        "slip": slip.points,
        "fs_deep": deep and deep.fs,
        "slip_deep": deep and deep.points,
        "aquifer_head": aquifer_head(slip.oriented),
    }


def critical_slip(
    section: Section, side: str, settings: Settings, short_search: ShortSearch | None = None
) -> Slip:
    """The slip of least F as a screening finds it. Raises `NoResultError` where there is none.

    A `short_search` starts from the slips of the same slope under other loads.
    """
    search = settings.search or section.analysis.search or "auto"
    limits = Limits(min_depth=least_depth(section, side, settings.min_depth))
    find = safety_factor if short_search is None else short_search.safety_factor
    slip = find(section, side, method=settings.method, search=search, limits=limits)
    _refuse_gap(slip)
    return slip


def code_fields(slip: Slip, code: Code) -> Fields:
    """A design code's check of the slope of a critical slip. Never raises."""
    fields = {"load_case": load_case_of(slip.section, slip.side)}
    try:
        found = assess(slip, code, fields["load_case"])
        _refuse_gap(found.slip)
        notes = [*found.notes(), *found.warnings_beyond(slip)]
    except FAILURES as error:
        return {**fields, "message_code": cause_of(error)[1]}
    return {
        **fields,
        "overdesign": found.overdesign,
        "message_code": "; ".join(notes),
        "slip_design": found.slip.points,
    }


def _refuse_gap(slip: Slip) -> None:
    if span := _terrain_gap(slip):
        gap = tr("the critical slip reaches offsets {0:.0f} to {1:.0f} m", span[0], span[1])
        message = tr("{0}, where the terrain has no data; fill that gap", gap)
        raise NoResultError("no_terrain", message)


def _terrain_gap(slip: Slip) -> Interval | None:
    """The first stretch with no terrain data that a slip reaches."""
    station, (start, end) = slip.section.station, np.sort(slip.points[[0, -1], 0])
    gaps = station.terrain_gaps if station else ()
    return next((gap for gap in gaps if gap[0] < end and gap[1] > start), None)


def least_depth(section: Section, side: str, asked: float | None = None) -> float:
    """How deep a slip must be to count: as asked, else as the section says, else by its height."""
    depth = section.analysis.min_depth if asked is None else asked
    return default_min_depth(slope_height(section, side) or 0.0) if depth is None else depth


def slope_height(section: Section, side: str) -> float | None:
    """As found when the section was cut, or else the greatest fall of the ground to that side."""
    slope = section.slope(side)
    if slope.height is not None or slope.status != OK:
        return slope.height
    levels = section.ground.z[:: -1 if side == "left" else 1]
    return float((np.maximum.accumulate(levels) - levels).max())


def _passes_foundation(slip: Slip) -> bool:
    """Whether the slip passes under the original surface, which runs from toe to toe."""
    section, slices = slip.oriented.section, slip.slices
    fill = section.station.fill_soil if section.station else None
    toes = [toe for toe in (section.left.toe, section.right.toe) if toe is not None]
    toes = toes or [slip.surfaces.exit[0, 0]]
    original = np.interp(slices.x, toes, section.ground.at(toes))
    is_below = slices.z < original - FOUNDATION_SHARE * slip.depth
    if fill in slip.oriented.soil_names:
        is_below &= slices.soil != slip.oriented.soil_names.index(fill)
    return bool(slices.length[is_below].sum() > FOUNDATION_SHARE * slices.length.sum())
