"""One side of an embankment, seen outward from the crest: offsets grow towards its toe."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf

from ..i18n import tr
from ..section import OK
from .profile import NO_TERRAIN, STEP, Profile

NO_SLOPE = "no_slope"
CUTTING = "cutting"
NO_EMBANKMENT = "no_embankment"


@dataclass(frozen=True)
class Flank:
    """One side slope. Offsets and `height` are in m, and `status` says whether it can be analysed.

    `shoulder` is where the crest ends, even on a side that has no slope and so no `toe`.
    `farthest_entry` is the farthest offset at which a slip of this embankment may enter the ground,
    and `nearest_exit` the nearest at which it may come out, if an old bank rises behind the
    shoulder. `old_crest` is how far the crest of an old bank with no slope here runs on under a
    planned fill.
    """

    shoulder: float
    toe: float | None = None
    height: float = 0.0
    farthest_entry: float = 0.0
    status: str = OK
    message: str = ""
    nearest_exit: float = inf
    old_crest: float = 0.0

    @property
    def end(self) -> float:
        """The offset of the toe, or of the shoulder if there is no slope."""
        return self.shoulder if self.toe is None else self.toe

    def moved(self, by: float) -> Flank:
        """The same side, `by` metres further out."""
        toe = None if self.toe is None else self.toe + by
        entry = self.farthest_entry + by
        return replace(self, shoulder=self.shoulder + by, toe=toe, farthest_entry=entry)

    def refused(self, status: str, message: str) -> Flank:
        """The same side, with the reason why it cannot be analysed."""
        return replace(self, status=status, message=message)

    def unless_in_gap(self, profile: Profile, start: float, end: float) -> Flank:
        """Refused if the terrain has no data somewhere from `start` to `end`."""
        gaps = profile.gaps_within(start - STEP, end + STEP)
        if not gaps:
            return self
        near, far = sorted(abs(offset) for offset in gaps[0])
        near = 0 if gaps[0][0] <= 0 <= gaps[0][1] else near
        gap = tr("The terrain has no data from {0:.0f} to {1:.0f} m off the line.", near, far)
        return self.refused(NO_TERRAIN, f"{gap} {tr('The shape of this side is unknown.')}")


Flanks = tuple[Flank, Flank]
"""Left, then right. The left one's offsets are mirrored."""


def without_embankment(flanks: Flanks, message: str) -> Flanks:
    """Both sides as `no_embankment` if neither has a slope, unless both are in a cutting."""
    left, right = flanks
    if {left.status, right.status} in ({NO_SLOPE}, {NO_SLOPE, CUTTING}):
        return left.refused(NO_EMBANKMENT, message), right.refused(NO_EMBANKMENT, message)
    return flanks
