"""BOREHOLES and STRATA, read together into logs."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...section import Array
from ...tables import Problems, Row, Table, name_key, read_table
from .columns import BOREHOLES, DRY, STRATA
from .locator import Point, PointLocator
from .places import Places

TOLERANCE = 0.011
"""Strata that overlap or part by less than this (m) were only rounded differently."""

LEVEL_MISMATCH = 2.0


class Stratum(NamedTuple):
    """Levels in m."""

    top: float
    bottom: float
    soil: str


@dataclass(frozen=True)
class Hole:
    """A borehole in working metres. `strata` run downward, and leave out what was not logged."""

    name: str
    position: Point
    ground_level: float
    strata: tuple[Stratum, ...]
    water_level: float | None = None
    is_dry: bool = False
    notes: tuple[str, ...] = ()

    @property
    def foot(self) -> float:
        return self.strata[-1].bottom if self.strata else self.ground_level

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The (top, bottom) levels above the foot that the log does not describe."""
        above = [self.ground_level, *(stratum.bottom for stratum in self.strata)]
        return [(top, below.top) for top, below in zip(above, self.strata) if top > below.top]

    def stratum_at(self, level: float) -> Stratum | None:
        """On a boundary, the stratum below it."""
        holding = [s for s in self.strata if s.bottom - 1e-9 <= level <= s.top + 1e-9]
        return holding[-1] if holding else None


def joined(strata: Iterable[Stratum]) -> tuple[Stratum, ...]:
    """The strata that have some thickness, with touching ones of the same soil made one."""
    kept: list[Stratum] = []
    for stratum in strata:
        if kept and kept[-1].soil == stratum.soil and kept[-1].bottom - stratum.top < 1e-9:
            kept[-1] = kept[-1]._replace(bottom=stratum.bottom)
        elif stratum.top - stratum.bottom > 1e-9:
            kept.append(stratum)
    return tuple(kept)


def read_hole_rows(table: Table, survey: PointLocator, problems: Problems) -> dict[str, Row]:
    """The checked rows at their working positions, by the `name_key` of their hole."""
    rows: dict[str, Row] = {}
    for row in survey.read(table, BOREHOLES, problems):
        if "hole" not in row:
            continue
        first = rows.setdefault(name_key(row["hole"]), row)
        if first is not row:
            fault = f'the hole "{row["hole"]}" is also in row {first.number}'
            problems.add(row.place, fault, "keep one, or name them apart")
        if row.position is None:
            remedy = "give it a point, or x and y, in the table's CRS"
            problems.add(row.place, f'the hole "{row["hole"]}" has no position', remedy)
    return rows


def read_stratum_rows(table: Table, problems: Problems) -> dict[str, list[Row]]:
    """Each hole's checked rows from the top down, by the `name_key` of the hole."""
    logs = defaultdict(list)
    for row in read_table(table, STRATA, problems):
        if "hole" in row:
            logs[name_key(row["hole"])].append(row)
    for rows in logs.values():
        rows.sort(key=lambda row: (row.get("top", 0), row.get("bottom", 0)))
        _check_depths([row for row in rows if "top" in row and "bottom" in row], problems)
    return logs


def _check_depths(rows: Sequence[Row], problems: Problems) -> None:
    deepest = None
    for row in rows:
        if row["bottom"] < row["top"]:
            fault = f"bottom {row['bottom']:g} is above top {row['top']:g}"
            problems.add(row.place, fault, "give depths below the hole's ground level, not levels")
        elif row["bottom"] > row["top"] and "soil" in row:
            if deepest is not None and row["top"] < deepest["bottom"] - TOLERANCE:
                fault = (
                    f'in hole "{row["hole"]}", {row["top"]:g} to {row["bottom"]:g} m overlaps '
                    f"{deepest['top']:g} to {deepest['bottom']:g} m in row {deepest.number}"
                )
                problems.add(row.place, fault, "correct the depths, or remove one row")
            if deepest is None or row["bottom"] > deepest["bottom"]:
                deepest = row


def build_holes(
    rows: Mapping[str, Row],
    logs: Mapping[str, Sequence[Row]],
    soils: Mapping[str, Row],
    survey: PointLocator,
    route: Array | None = None,
) -> tuple[dict[str, Hole], list[str]]:
    """The holes of sound rows, ordered by position, and a note on each that cannot serve."""
    placed = sorted((row.position, key) for key, row in rows.items() if row.position)
    points = np.array([position for position, _ in placed]).reshape(-1, 2)
    # Each place costs a window of the terrain, so a far hole's own level goes unchecked.
    is_read = np.array(["ground_level" not in rows[key] for _, key in placed], dtype=bool)
    is_read[Places(points).beside(route)] = True
    levels = np.full(len(points), np.nan)
    levels[is_read] = survey.levels(points[is_read])
    holes, notes = {}, []
    for (position, key), terrain in zip(placed, levels):
        row = rows[key]
        level = row.get("ground_level", float(terrain))
        if math.isnan(level):
            notes.append(f"{row['hole']} is left out: it has no ground_level, and no terrain.")
            continue
        water = row.get("water_depth")
        holes[key] = Hole(
            row["hole"],
            position,
            level,
            _strata(logs.get(key, ()), level, soils),
            None if water in (None, DRY) else level - water,
            water == DRY,
            _level_notes(row, terrain),
        )
        if not holes[key].strata:
            notes.append(f"{row['hole']} has no strata, and so says nothing of the soils.")
    return holes, notes


def _strata(rows: Sequence[Row], level: float, soils: Mapping[str, Row]) -> tuple[Stratum, ...]:
    strata, reached = [], 0.0
    for row in rows:
        top = row["top"] if row["top"] > reached + TOLERANCE else reached
        if "soil" in row and row["bottom"] > max(top, row["top"]):
            soil = soils[name_key(row["soil"])]["soil"]
            strata.append(Stratum(level - top, level - row["bottom"], soil))
            reached = row["bottom"]
    return joined(strata)


def _level_notes(row: Row, terrain: float) -> tuple[str, ...]:
    if "ground_level" not in row:
        return (f"{row['hole']}: its ground level is the terrain's, {terrain:.2f} m.",)
    excess = row["ground_level"] - terrain
    if not abs(excess) > LEVEL_MISMATCH:
        return ()
    where = f"{abs(excess):.1f} m {'above' if excess > 0 else 'below'} the terrain"
    return (f"{row['hole']}: its ground_level is {where}; check its datum and unit.",)
