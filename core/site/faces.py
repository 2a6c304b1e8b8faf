"""The faces of a profile, where it falls steeply, and the ground beyond. Offsets grow outward."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..section import Array, Line
from .profile import STEP, Profile

FACE_GRADIENTS = (1 / 16, 1 / 32)
"""A face is steeper than the natural ground by the first gradient, as no camber or berm is.

The second is tried on a side that has no such face. Tuned.
"""


ROUGHNESS = 0.2
"""A rise or fall of less than this (m) neither begins nor ends a face. Tuned."""


FIELD_WIDTH = 60.0
"""The natural ground's level is judged over this distance (m) beyond a face. Tuned."""


WIDEST_DITCH = 15.0
"""A wider hollow (m) is a valley between two banks, and the toe lies at its bottom. Tuned."""


SHORTEST_HILLSIDE, LOWEST_ON_HILLSIDE = 40.0, 1.5
"""The least length (m) of a gentle slope that is natural, and height of a fill above it. Tuned."""

FIELD_QUANTILE = 0.3
"""The quantile of levels taken as natural ground. It is low, as buildings stand on it. Tuned."""


@dataclass(frozen=True)
class Face:
    """A stretch of falling ground between the samples `top` and `foot`."""

    top: int
    foot: int


def natural_fall(profile: Profile) -> float:
    """The gradient at which sidelong ground falls to the right: what both sides have in common."""
    lag = round(10 / STEP)
    x, z = profile.line.x, profile.line.z
    fall, middle = (z[:-lag] - z[lag:]) / (lag * STEP), (x[:-lag] + x[lag:]) / 2
    known = np.ones(len(middle), dtype=bool)
    for start, end in profile.gaps:
        known &= (middle < start) | (middle > end)
    sides = [fall[known & side] for side in (middle < 0, middle > 0)]
    return float(np.median([0.0, *(np.median(side) if side.size else 0.0 for side in sides)]))


@dataclass(frozen=True)
class Outward:
    """The ground from the crest outward, every `STEP`, where the natural ground falls at `fall`."""

    line: Line
    fall: float

    def faces(self, flattest: float) -> Iterator[Face]:
        """The faces in order: what still falls when the ground is tilted back by `flattest`."""
        tilted = self.line.z + (flattest + max(self.fall, 0)) * self.line.x
        start = 0
        while (top := _turning_point(tilted, start)) is not None:
            foot = _turning_point(-tilted, top)
            start = top + int(np.argmin(tilted[top:])) if foot is None else foot
            yield Face(top, start)

    def drop(self, face: Face) -> float:
        """The height (m) of a face."""
        return float(self.line.z[face.top] - self.line.z[face.foot])

    def trimmed(self, face: Face) -> Face:
        """Without its rounded ends, and without a long, gentler hillside below it."""
        face = self._above_hillside(face)
        fall = max(self.fall, 0)
        mean = self.drop(face) / ((face.foot - face.top) * STEP)
        tilted = self._tilted(face, fall + min((mean - fall) / 3, 0.2))
        foot = int(np.argmin(tilted))
        return Face(face.top + int(np.argmax(tilted[:foot])), face.top + foot) if foot else face

    def above_ditch(self, face: Face) -> Face:
        """The part above the natural ground, where the face runs on down into a ditch."""
        beyond = self._tilted(Face(face.foot, face.foot + round(FIELD_WIDTH / STEP)), self.fall)
        field = np.sort(beyond)[int(FIELD_QUANTILE * len(beyond))]
        if field < beyond[0] + ROUGHNESS:
            return face
        brink = face.top + int(np.argmax(self._tilted(face, self.fall) <= field + 1e-3))
        far_brink = face.foot + int(np.argmax(beyond >= field - ROUGHNESS))
        if (far_brink - brink) * STEP > WIDEST_DITCH:
            return face
        above = Face(face.top, brink)
        return self.trimmed(above) if brink > face.top else above

    def offset_at(self, face: Face, share: float) -> float:
        """Where the face has made this share of its drop."""
        levels = self.line.z[face.top : face.foot + 1]
        reached = np.argmax(levels <= levels[0] - share * self.drop(face))
        return float(self.line.x[face.top + reached])

    def _above_hillside(self, face: Face) -> Face:
        steps = face.foot - face.top
        knee = int(np.argmin(self._tilted(face, self.drop(face) / (steps * STEP))))
        upper, lower = Face(face.top, face.top + knee), Face(face.top + knee, face.foot)
        is_long = steps - knee > max(2 * knee, SHORTEST_HILLSIDE / STEP)
        is_gentler = self.drop(lower) * knee < 0.5 * self.drop(upper) * (steps - knee)
        return upper if is_long and is_gentler and self.drop(upper) > LOWEST_ON_HILLSIDE else face

    def _tilted(self, face: Face, gradient: float) -> Array:
        span = slice(face.top, face.foot + 1)
        return self.line.z[span] + gradient * self.line.x[span]


def _turning_point(levels: Array, start: int) -> int | None:
    """The first peak from `start` on after which the levels fall by more than the roughness."""
    rest = levels[start:]
    fallen = np.maximum.accumulate(rest) - rest > ROUGHNESS
    return start + int(np.argmax(rest[: np.argmax(fallen)])) if fallen.any() else None
