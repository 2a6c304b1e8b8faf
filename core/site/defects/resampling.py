"""The size of the cells from which a finer raster was resampled.

Nearest, bilinear and cubic resampling join flat, straight or cubic pieces at the old cells. So the
differences of the levels, of some order up to the fourth, peak at even steps and sink between.
"""

from __future__ import annotations

from statistics import median

import numpy as np

from ...arrays import clipped
from ...section import Array
from ..stations import Axis
from ..terrain import Raster, Terrain

REACH, STRIP = 100.0, 5
"""The raster is read this far (m) across the bank, and this many cells along. Morido's choice."""

FINEST = 2.8
"""Old cells cannot be told unless they are this many new ones wide. Tuned."""

FLOORS, ROUNDING = (0.002, 0.1), 2e-6
"""A peak counts above a share of the highest, of which the second suits rounded levels, and above
single precision's share of the level. Tuned."""

SLACK, EXACT = 1.05, 0.2
"""Even steps differ by up to the first (cells), and exactly even ones by the second. Tuned."""

SHARP, LEVEL = 0.98, 0.02
"""Sharp peaks hold the first share of all. A crest falls under the second of a slope. Tuned."""

EVEN, MANY = 0.75, 5
"""This share of the steps must be alike. Fewer steps than the second may be a bank's own. Tuned."""


def source_cell(terrain: Terrain, axis: Axis, cell: float) -> float:
    """The size (m) of the finest detail that a terrain with this `cell` really has at a station."""
    if not isinstance(terrain, Raster):
        return cell
    levels, size = terrain.strip(axis.origin, axis.direction, REACH, STRIP)
    noise = ROUNDING * np.fmax.reduce(np.abs(levels), axis=None, initial=1.0)
    differences = levels
    for order in range(1, 5):
        differences = np.diff(differences)
        signal = np.fmax(np.abs(differences), 0).mean(axis=0)  # A void counts as 0.
        if order == 4:  # A knot of a cubic gives several lobes.
            signal = np.convolve(signal, [0.25, 0.5, 0.25], "same")
        highest = signal.max(initial=0)
        for floor in sorted({max(share * highest, noise * order) for share in FLOORS}):
            peaks = _peaks(signal, floor)
            step = _even_step(peaks)
            if step and _is_no_bank(levels[STRIP], signal, peaks, order):
                return max(step * size, cell)
    return cell


def _peaks(signal: Array, floor: float) -> Array:
    """The centre of each hump above the floor that falls to a half on both sides."""
    humps = np.concatenate([[0], np.where(signal > floor, signal, 0), [0]])
    rising = humps[1:] > humps[:-1]
    tops = np.flatnonzero(rising[:-1] & ~rising[1:])
    if not len(tops):
        return tops
    valleys = np.minimum.reduceat(signal, np.append(0, tops))
    tops = tops[np.maximum(valleys[:-1], valleys[1:]) < signal[tops] / 2]
    near = clipped(tops[:, None] + [-1, 0, 1], 0, len(signal) - 1)
    return (signal[near] * near).sum(axis=1) / signal[near].sum(axis=1)


def _even_step(peaks: Array) -> float | None:
    steps = np.diff(peaks)
    if len(steps) < 2:
        return None
    usual = median(steps.tolist())
    alike = np.abs(steps - usual) <= min(SLACK, usual / 4)
    is_even = usual >= FINEST and alike.mean() >= EVEN
    return float(steps[alike].mean()) if is_even else None


def _is_no_bank(levels: Array, signal: Array, peaks: Array, order: int) -> bool:
    """Whether even peaks are not just the corners of a drawn bank, with its level crest."""
    steps = np.diff(peaks)
    # A little off each middle, where a rounded top is level too.
    middles = (peaks[:-1] + np.maximum(0.3 * steps, np.minimum(steps / 2, 2)) + order / 2).astype(
        int
    )
    falls = np.abs(levels[middles + 1] - levels[middles])
    has_crest = not falls[
        np.nan_to_num(levels[middles], nan=-np.inf).argmax()
    ] > LEVEL * np.fmax.reduce(falls)
    at_peaks = np.abs(np.arange(len(signal))[:, None] - peaks).min(axis=1) < order / 2
    is_sharp = order < 3 and signal[at_peaks].sum() > SHARP * signal.sum()
    if len(peaks) <= MANY:
        return bool(is_sharp and (order == 1 or not has_crest))
    is_exact = np.mean(np.abs(steps - np.median(steps)) < EXACT) >= EVEN
    return bool(order == 1 or is_exact or not has_crest)
