"""Places between two stations where the logs or the terrain suggest worse ground."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from ..options import Template
from ..probability.length import SLIDE_LENGTH
from ..section import Array, Interval, Section, Soil, mean_of
from .ground import Investigation
from .planned import crest_level_of
from .stations import Part
from .terrain import Terrain

BOREHOLE, TERRAIN, SURVEY = "borehole", "terrain", "survey"

STEP = 2.0
"""The terrain is read this often (m) along the line, and half as far apart across it. A feature
must show in two readings running. Morido's choice."""
NEAREST = 1.0
"""A place that is nearer (m) to a station than this is that station. Morido's choice."""
BESIDE = 50.0
"""A hole counts within this distance (m) of the line, or half the gap if more. Morido's choice."""
STRESS, DECAY = 40.0, 8.0
"""Logs are ranked by their strength under this effective stress (kPa), and ground counts e times
less at this depth (m). Morido's choice, as for a bank of about 5 m."""
RUNS = (4, 8, 16, 32)
"""The widths (m) over which the terrain's fall is measured. The short ones show a steeper face, and
the long ones a higher bank or a ditch. Morido's choice."""
LEAST_FALL, LEAST_SHARE = 0.25, 0.05
"""A greater fall is suspect if it is greater by this much (m), and by this share. Tuned."""
BEYOND_TOE, USUAL_TOE = 10.0, 25.0
"""The terrain is read to this far (m) beyond a toe, which is taken at the second offset where
neither station has one. Morido's choice."""


@dataclass(frozen=True)
class Suspect:
    """A `chainage` that is worth a trial section, with its `cause` and the `extent` of its like."""

    chainage: float
    cause: str
    extent: Interval


@dataclass(frozen=True)
class Gap:
    """The line from `start` to `end`. An end has a station unless it is the end of the line."""

    part: Part
    start: float
    end: float
    has_station: tuple[bool, bool]

    def usual(self, chainage: Array | float, first: Array, last: Array) -> Array:
        """How bad the stations lead one to expect, given a measure of that at each end.

        It is that of the nearer station, or the value between the two if that is worse.
        """
        first = first if self.has_station[0] else last
        last = last if self.has_station[1] else first
        nearer = np.where(self.is_in_first_half(chainage), first, last)
        return np.maximum(nearer, first + self._share(chainage) * (last - first))

    def is_in_first_half(self, chainage: Array | float) -> Array | bool:
        """Whether a chainage is no further from the start than from the end."""
        return self._share(chainage) <= 0.5

    def _share(self, chainage: Array | float) -> Array | float:
        return (chainage - self.start) / (self.end - self.start)

    def holds(self, chainages: Array) -> Array:
        """Which chainages lie in it, clear of its stations."""
        before, after = NEAREST * np.array(self.has_station)
        return (chainages >= self.start + before) & (chainages <= self.end - after)

    def peaks(self, chainages: Array, excess: Array, least: float, cause: str) -> Iterator[Suspect]:
        """The greatest `excess` in each slide's length, if it is above `least`.

        The `chainages` rise from `start` to `end`. An extent runs to where the excess has halved.
        """
        count = math.ceil(round((self.end - self.start) / SLIDE_LENGTH, 2))
        windows = np.minimum((chainages - self.start) / (self.end - self.start) * count, count - 1)
        edges = np.r_[self.start, (chainages[1:] + chainages[:-1]) / 2, self.end]
        is_open = self.holds(chainages) & (excess > least)
        for window in np.unique(windows[is_open].astype(int)):
            rows = np.flatnonzero(is_open & (windows.astype(int) == window))
            # The middle of a level stretch stands for it better than its edge does.
            rows = rows[excess[rows] >= excess[rows].max() - 0.01 * abs(excess[rows].max())]
            peak = rows[(len(rows) - 1) // 2]
            better = np.flatnonzero(excess <= max(excess[peak], LEAST_SHARE) / 2)
            first = better[better < peak].max(initial=-1) + 1
            last = better[better > peak].min(initial=len(excess))
            extent = float(edges[first]), float(edges[last])
            yield Suspect(round(float(chainages[peak]), 2), cause, extent)


def in_logs(gap: Gap, investigation: Investigation) -> Iterator[Suspect]:
    """The hole with the softest strata in each slide's length. Its tests may yet make it worse."""
    model, part = investigation.model, gap.part
    along = np.linspace(gap.start, gap.end, 2 + int((gap.end - gap.start) / SLIDE_LENGTH))
    beside = max(BESIDE, (gap.end - gap.start) / 2)
    near = model.weights.tree.query_ball_point(part.points_at(along)[:, :2], beside + SLIDE_LENGTH)
    points = model.positions[sorted(set().union(*near))]
    if not len(points):
        return
    chainages, distances = part.locate(points, gap.start - STEP, gap.end + STEP)
    chainages = np.unique(chainages[gap.holds(chainages.round(2)) & (distances <= beside)].round(2))
    if not chainages.size:
        return
    chainages = chainages[np.unique(chainages // STEP, return_index=True)[1]]
    every = np.unique(np.r_[gap.start, chainages, gap.end])
    softness = _softness(investigation, part.points_at(every)[:, :2])
    excess = softness / gap.usual(every, softness[0], softness[-1]) - 1
    # A line's end is no hole, but the ground there may be as soft as a hole's.
    excess -= 1e-9 * ~np.isin(every, chainages)
    peaks = gap.peaks(every, excess.round(9), -np.inf, BOREHOLE)
    yield from (peak for peak in peaks if peak.chainage in chainages or excess.max() > LEAST_SHARE)


def _softness(investigation: Investigation, points: Array) -> Array:
    """The mean of 1/strength under each point, in which shallow ground counts most."""
    stack = investigation.model.stack
    holes, weights = investigation.model.weights.at(points)
    levels = weights @ stack.levels[holes]
    shares = -np.diff(np.exp((levels - levels[:, :1]) / DECAY))
    strengths = {name: _strength(investigation.soils[name].soil) for name in set(stack.soils)}
    return shares @ [1 / strengths[name] for name in stack.soils] + 1e-6


def _strength(soil: Soil) -> float:
    ratio = soil.mean_tan_friction + mean_of(soil.strength_ratio or 0.0)
    gain = mean_of(soil.cohesion_gradient or 0.0) * DECAY / 2
    return max(mean_of(soil.cohesion or 0.0) + gain + STRESS * ratio, 1.0)


def in_survey(gap: Gap, chainages: Array) -> Iterator[Suspect]:
    """Each surveyed section, which stands for the line as far as halfway to the next."""
    edges = np.r_[gap.start, (chainages[1:] + chainages[:-1]) / 2, gap.end].clip(gap.start, gap.end)
    for at in np.flatnonzero(gap.holds(chainages)).tolist():
        chainage = float(chainages[at])
        start = max(edges[at], (gap.start + chainage) / 2 if gap.has_station[0] else gap.start)
        end = min(edges[at + 1], (gap.end + chainage) / 2 if gap.has_station[1] else gap.end)
        yield Suspect(chainage, SURVEY, (float(start), float(end)))


def in_terrain(
    gap: Gap, terrain: Terrain, template: Template | None, sections: list[Section]
) -> Iterator[Suspect]:
    """Where each side falls further than it does at the stations, whose `sections` are given."""
    along = np.linspace(gap.start, gap.end, 1 + math.ceil(round((gap.end - gap.start) / STEP, 2)))
    toes = [abs(side.toe) for each in sections for side in (each.left, each.right) if side.toe]
    half = math.ceil(max(toes, default=USUAL_TOE) + BEYOND_TOE)
    offsets = np.arange(-half, half + 1.0)
    centres, directions = gap.part.points_at(along), gap.part.directions_at(along)
    levels = terrain.levels(*(centres[:, :2].T[..., None] + directions.T[..., None] * offsets))
    if template is not None:
        crest = crest_level_of(template, levels[:, half], centres[:, 2])
        run = np.maximum(np.abs(offsets) - template.crest_width / 2, 0)
        levels = np.maximum(levels, np.reshape(crest, (-1, 1)) - run / template.side_slope)
    for outward in (levels[:, ::-1], levels):
        falls = np.column_stack([_greatest_fall(outward, run) for run in RUNS])
        usual = gap.usual(along[:, None], falls[0], falls[-1])
        lasting = median_filter(falls, (3, 1), mode="nearest")
        excess = (lasting - usual) / np.maximum(usual, LEAST_FALL / LEAST_SHARE)
        yield from gap.peaks(along, excess.max(axis=1), LEAST_SHARE, TERRAIN)


def _greatest_fall(levels: Array, run: int) -> Array:
    """In each row of levels a metre apart, over `run` m that end right of the middle."""
    ends = np.arange(levels.shape[1] // 2, levels.shape[1])
    falls = levels[:, np.maximum(ends - run, ends[0] - RUNS[0])] - levels[:, ends]
    return np.where(np.isnan(falls), 0, falls).max(axis=1)
