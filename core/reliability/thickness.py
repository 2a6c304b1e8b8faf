"""What a change in the thickness of layers does to F, as a factor on the strength.

It is found by slicing surfaces again, with the strengths at which they fail. Most surfaces are
sliced in redrawn sections, so the factor has to serve only between a sample and the nearest
drawing. Finite elements and the choice of a schedule of filling rely on it alone.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..arrays import clipped
from ..probability.space import Samples
from ..section import Array, Section

SUFFIX = ".thickness"
PROBES = np.array([-6.5, -4, -2.1, -0.8, 0, 0.8, 2.1, 4, 6.5])
"""The changes of a thickness, in standard deviations, at which F is found again. Tuned."""

Strengths = dict[str, Array]
"""By variable, the share of its mean strength that each surface has."""


def thickness_variables(section: Section) -> dict[str, float | None]:
    """One standard normal variable for each soil with an uncertain thickness, and its θ."""
    uncertain = (layer for layer in section.layers if layer.is_uncertain)
    return {layer.soil + SUFFIX: layer.thickness_theta for layer in uncertain}


@dataclass(frozen=True)
class Effects:
    """The change in ln F with each thickness, for groups of surfaces that are alike.

    `group` is each surface's. `centres` (variables, groups) are the thicknesses that the group is
    probed about, and `offset` is the change there: 0, unless its slices are of the section as
    drawn. `cubics` is (variables, 4, intervals of `PROBES`, groups).
    """

    names: tuple[str, ...] = ()
    group: Array = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    centres: Array = field(default_factory=lambda: np.empty((0, 0)))
    offset: Array = field(default_factory=lambda: np.empty(0))
    cubics: Array = field(default_factory=lambda: np.empty(0))

    def deviations(self, samples: Samples) -> Array:
        """(variables, samples): the thicknesses among the `samples`."""
        return np.vstack([samples[name] for name in self.names])

    def changes(self, deviations: Array, groups: Array, slopes: bool = False) -> Array:
        """By variable, the change in ln F from each group's centre, or its derivative.

        `groups` is broadcast against each row of `deviations`. Beyond the probes nothing changes.
        """
        found = []
        for own, centres, cubics in zip(deviations, self.centres, self.cubics):
            away = own - centres[groups]
            interval = PROBES[1:-1].searchsorted(away)
            x = clipped(away, PROBES[0], PROBES[-1]) - PROBES.take(interval)
            a, b, c, d = cubics.reshape(4, -1).take(interval * centres.size + groups, axis=1)
            if slopes:
                found.append(((3 * a * x + 2 * b) * x + c) * (np.abs(away) < PROBES[-1]))
            else:
                found.append(((a * x + b) * x + c) * x + d)
        return np.array(found)

    def log_factor(self, deviations: Array, groups: Array) -> Array:
        """The change in ln F with all the thicknesses together."""
        return self.offset[groups] + self.changes(deviations, groups).sum(axis=0)
