"""Which surfaces a search may try."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..i18n import tr
from ..ranges import refuse
from ..section import Interval


@dataclass(frozen=True)
class Limits:
    """Limits on the surfaces that `safety_factor` may try, all in metres.

    `entry` and `exit` are (low, high) ranges of x for the head and the foot of the slip.
    `min_depth` is the least that the mass's greatest vertical thickness may be, and `tangent` is a
    range for the level of its lowest point. `None` takes the section's own limit, if it has one.
    Narrow limits can hide a surface with a lower F.
    """

    entry: Interval | None = None
    exit: Interval | None = None
    min_depth: float | None = None
    tangent: Interval | None = None

    def __post_init__(self) -> None:
        if self.min_depth is not None and not 0 <= self.min_depth < float("inf"):
            raise InputError(tr("min_depth: must be 0 m or more, not {0:g}", self.min_depth))
        for name in ("entry", "exit", "tangent"):
            span = getattr(self, name)
            if span is not None and not span[0] <= span[1]:
                refuse(name, tr("must give the lower value first"), span)
