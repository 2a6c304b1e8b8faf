"""Steady flow along aquifers that leak through the layers between them: blanket theory."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from ..section import Array

_FIXED = 1e6
"""A conductance (m/s) so great that it sets the head. Morido's choice."""
_WHOLE, _TIGHT = 0.9999, 1e8
"""A wall through this share of an aquifer adds this length (m), which stops it. Tuned."""


@dataclass(frozen=True, eq=False)
class Leakage:
    """kD·h″ = (h − h above)/c + (h − h below)/c below, by finite differences. x runs inland.

    Arrays are (aquifers, x), from the top. `resistance` is c = Σd/k_v (s) up to the next aquifer,
    or to the `phreatic` head. At the first x each aquifer meets the `river` through a tight
    `entry` length (m). No water passes the last x. A `known` head is NaN where there is none.
    `walls` is the length (m) of aquifer that walls add to each step in x.
    """

    x: Array
    transmissivity: Array
    resistance: Array
    phreatic: Array
    river: float
    entry: Array
    known: Array
    walls: Array | float = 0.0

    def heads(self) -> Array:
        """The heads (m) under a cover that cannot lift.

        Numbered down each column in turn, the equations are banded and symmetric.
        """
        count, steps = len(self.known), np.diff(self.x)
        width = (np.append(0, steps) + np.append(steps, 0)) / 2
        lengths, drag = steps + self.walls, 1 / self.transmissivity
        up = width / self.resistance
        along, down = np.zeros((2, *up.shape))
        along[:, :-1] = 2 / (lengths * (drag[:, 1:] + drag[:, :-1]))
        down[:-1] = up[1:]
        fixed = _FIXED * np.isfinite(self.known)
        inflow = self.transmissivity[:, 0] / self.entry

        bands = np.zeros((count + 1, *up.shape))
        bands[0] = along + np.roll(along, 1, axis=1) + up + down + fixed
        bands[0, :, 0] += inflow
        bands[1] -= down
        bands[count] -= along
        supply = np.where(fixed, fixed * self.known, 0)
        supply[0] += up[0] * self.phreatic
        supply[:, 0] += inflow * self.river
        matrix = bands.transpose(0, 2, 1).reshape(count + 1, -1)
        return solveh_banded(matrix, supply.T.ravel(), lower=True).reshape(-1, count).T


def wall_length(share: float, depth: float) -> float:
    """The length (m) of aquifer that resists as much as a wall through a `share` of its `depth`.

    It is (4·D/π)·ln sec(π·share/2), by conformal mapping of a slit in a channel. D is the depth
    once scaled to equal permeability each way. A wall right through is tight.

    >>> round(wall_length(0.5, 10), 1)
    4.4
    """
    if share > _WHOLE:
        return _TIGHT
    return float(-4 * depth / np.pi * np.log(np.cos(np.pi * share / 2)))
