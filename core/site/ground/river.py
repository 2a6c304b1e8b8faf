"""A river against one side of the embankment: free water, and seepage through the fill."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...errors import InputError, NoResultError
from ...i18n import tr
from ...section import SIDES, Interval, Line, River, Section
from ...section.history import with_heads_at

_NOTE = "River: "
"""Marks the assumption that another river replaces, so it is the same in every language."""

TOE_HEIGHT, TOE_GRADIENT = 0.4, 0.1
"""An unstated toe lies within this share of the height, where the slope flattens to this. Tuned."""

_PARABOLA = np.linspace(1, 0, 7)
"""The heights, as shares of the whole, at which Dupuit's parabola gets a point. Morido's choice."""


def with_river(
    section: Section, side: str, level: float, drawdown_level: float | None = None
) -> Section:
    """The section in a steady flood at `level` (m), or just after a fall to `drawdown_level` (m).

    `side` is `left` or `right`, and any earlier river is replaced. The phreatic line is Dupuit's
    parabola to the land toe. That suits a uniform fill with no drain after a long flood, and gives
    an aquifer no excess head. In a drawdown the soil does not drain. A level above the crest raises
    `NoResultError` with the status `overtopped`.

    >>> from morido.core.section import Layer, Soil
    >>> ground = Line.through([[-30, 0], [-10, 0], [-2, 4], [2, 4], [10, 0], [30, 0]])
    >>> base, fill = Line.through([[-30, -5], [30, -5]]), Soil(unit_weight=19, cohesion=20)
    >>> levee = Section((Layer("fill", ground),), base, {"fill": fill})
    >>> with_river(levee, "left", 3).water_table.at([-20, 10]).round(2).tolist()
    [3.0, 0.0]
    """
    _check(side, level, drawdown_level)
    groundwater = section.water_table if section.river is None else section.river.groundwater

    def from_river(line: Line) -> Line:
        return line if side == "left" else line.mirrored()

    ground = from_river(section.ground)
    rest = None if groundwater is None else from_river(groundwater)
    river_toe, crest, land_toe = _landmarks(section, side, ground, level)
    entry = _waterline(ground, level, river_toe, crest)
    table = _steady(ground, rest, level, entry, (river_toe, land_toe))
    if drawdown_level is not None:
        table = _drawn_down(table, ground, drawdown_level, crest)
    river = River(side, float(level), drawdown_level, groundwater)
    flooded = replace(section, water_table=from_river(table), river=river)
    return _noted(with_heads_at(flooded, level), river)


def _check(side: str, level: float, drawdown_level: float | None) -> None:
    if side not in SIDES:
        raise InputError(tr("RIVER_SIDE: must be left or right, not {0!r}", side))
    if not math.isfinite(level):
        raise InputError(tr("RIVER_LEVEL: must be a level in metres, not {0}", level))
    if drawdown_level is not None and not -math.inf < drawdown_level <= level:
        rule = tr("DRAWDOWN_LEVEL: must not be above the river level, {0:g}, but is {1:g}")
        raise InputError(rule.format(level, drawdown_level))


def _landmarks(
    section: Section, side: str, ground: Line, level: float
) -> tuple[float, float, float]:
    """The river toe, the crest's highest point and the land toe, with the river on the left."""
    sign = 1 if side == "left" else -1
    wet, dry = (section.left, section.right)[::sign]
    start, end = (
        next((sign * x for x in (slope.toe, slope.shoulder) if x is not None), edge)
        for slope, edge in ((wet, ground.x[0]), (dry, ground.x[-1]))
    )
    x = np.concatenate([[start], ground.x, [end]])
    z = np.concatenate([[ground.at(start)], ground.z, [ground.at(end)]])
    z[(x < start) | (x > end)] = -np.inf
    crest, top = float(x[np.argmax(z)]), float(z.max())
    if level > top + 1e-9:
        message = tr("The river, at {0:.2f} m, is above the crest, at {1:.2f} m.", level, top)
        raise NoResultError("overtopped", message)
    river_toe = -_toe(ground.mirrored(), -crest) if wet.toe is None else start
    return river_toe, crest, _toe(ground, crest) if dry.toe is None else end


def _toe(ground: Line, crest: float) -> float:
    """The first corner right of the crest that is most of the way down to the lowest ground."""
    x, z = ground.x[ground.x >= crest], ground.z[ground.x >= crest]
    if not len(x) or np.ptp(z) < 0.1:
        return float(ground.x[-1])
    is_low = z <= z.min() + TOE_HEIGHT * np.ptp(z)
    flattens = np.r_[np.diff(z) >= -TOE_GRADIENT * np.diff(x), True]
    return float(x[np.argmax(is_low & flattens)])


def _waterline(ground: Line, level: float, toe: float, crest: float) -> float:
    """Where the river meets the slope; the toe, if it does not reach that."""
    wet = np.flatnonzero((ground.x >= toe) & (ground.x <= crest) & (ground.z < level))
    if not wet.size or wet[-1] == len(ground.x) - 1:
        return toe
    last = slice(wet[-1], wet[-1] + 2)
    return float(np.interp(level, ground.z[last], ground.x[last]))


def _steady(ground: Line, rest: Line | None, level: float, entry: float, toes: Interval) -> Line:
    """Dupuit's parabola, h² = H²·(1 − s/L), from the waterline down to the land toe.

    H is the river's height above that toe, and L its distance. Beyond the toe the line falls to
    the groundwater at `rest` over the embankment's width. It never ponds on the land side.
    """
    (start, end), toe = ground.x[[0, -1]], toes[1]
    outlet, length = min(float(ground.at(toe)), level), max(toe - entry, 1e-3)
    x = [start - 1, *(entry + length * (1 - _PARABOLA**2)), entry + length + max(toe - toes[0], 1)]
    far = outlet if rest is None else min(float(rest.at(x[-1])), outlet)
    z = [level, *(outlet + (level - outlet) * _PARABOLA), far]
    if rest is not None and x[-1] < end:
        x, z = [*x, x[-1], end], [*z, rest.z.min(), rest.z.min()]
    seepage = Line(np.array(x), np.array(z))
    table = _pooled(ground, level, entry).lower(seepage)
    return table if rest is None else table.higher(rest)


def _drawn_down(table: Line, ground: Line, level: float, crest: float) -> Line:
    """No water drains from the soil, and its pressure falls by that of the free water lost.

    This is Δu = B̄·Δσ_v with B̄ = 1: the line follows the bared slope down to the new level.
    """
    pool = _pooled(ground, level, crest)
    top, riverside = max(table.z.max(), pool.z.max()), pool.x <= crest
    x = np.r_[pool.x[riverside], crest, crest, ground.x[-1]]
    return table.lower(Line(x, np.r_[pool.z[riverside], pool.at(crest), top, top]))


def _pooled(ground: Line, level: float, edge: float) -> Line:
    """The ground, with water up to `level` on it from the left end as far as `edge`."""
    floor = min(ground.z.min(), level)
    x = np.array([ground.x[0], edge, edge, ground.x[-1]])
    return ground.higher(Line(x, np.array([level, level, floor, floor])).pruned())


def _noted(section: Section, river: River) -> Section:
    if section.station is None:
        return section
    note = tr("steady seepage from {0.level:.2f} m on the {0.side}, by Dupuit's parabola.", river)
    if river.drawdown_level is not None:
        note += " " + tr("It then falls to {0:.2f} m, with no drainage.", river.drawdown_level)
    kept = (old for old in section.station.assumptions if not old.startswith(_NOTE))
    return replace(section, station=replace(section.station, assumptions=(*kept, _NOTE + note)))
