"""How uncertain the thickness of a soft layer is between the logs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from ...i18n import tr
from ...section import Array
from .model import GroundModel
from .soils import SiteSoil

ASSUMED_COV, ASSUMED_THETA = 0.3, 200.0
"""The coefficient of variation and θ (m) of a thickness, with no data on them. Morido's choice."""

PRIOR_LOGS = 2
"""The assumed scatter counts as this many logs beside the real ones. Morido's choice."""


COV_STEP = 0.05
"""The fitted scatter is rounded to this, or editing one log would change every section.

Morido's choice.
"""


ENOUGH_LOGS = 3
"""The scatter is fitted only if this many logs pass through the soil. Morido's choice."""

NEIGHBOURS = 8
"""The kriging error of a thickness comes from this many of the nearest logs. Morido's choice."""


@dataclass(frozen=True)
class Thickness:
    """A soil's thickness as a random field: its coefficient of variation, and θ in m.

    `errors` are the standard errors (m) of the thickness in the model's holes themselves.
    """

    cov: float
    theta: float
    note: str
    errors: Sequence[float] = ()

    def cov_at(self, model: GroundModel, points: Array, holes: Array, unit: int) -> float:
        """The error of ordinary kriging from the `holes` that reached the bottom of a `unit`.

        `points` are their places as seen from the section, nearest first.
        """
        passed = model.described[holes, 1] <= model.stack.levels[holes, unit + 1] + 1e-6
        near = points[passed][:NEIGHBOURS]
        if not len(near):
            return self.cov
        system, target = np.ones((len(near) + 1, len(near) + 1)), np.ones(len(near) + 1)
        system[:-1, :-1] = _variogram(np.maximum(cdist(near, near), 1e-6), self.theta)
        np.fill_diagonal(system, 0)
        target[:-1] = _variogram(np.hypot(*near.T), self.theta)
        weights = np.linalg.solve(system, target)
        variance = self.cov**2 * max(float(weights @ target), 0.0)
        variance += self._at_holes(model, holes[passed][:NEIGHBOURS], weights[:-1], unit) ** 2
        return round(min(variance**0.5, 2.0), 3)

    def _at_holes(self, model: GroundModel, holes: Array, weights: Array, unit: int) -> float:
        """The coefficient of variation that the holes' own errors give their weighted mean."""
        if not any(self.errors):
            return 0.0
        error = float(np.linalg.norm(weights * np.array(self.errors)[holes]))
        thickness = weights @ -np.diff(model.stack.levels[holes, unit : unit + 2])[:, 0]
        return error / max(thickness, error, 1e-9)


def _variogram(distance: Array, theta: float) -> Array:
    return -np.expm1(-2 * distance / theta)


def thickness_of(name: str, soil: SiteSoil, model: GroundModel) -> Thickness:
    """The scatter of a soil's thickness: from SOILS, or fitted to the logs, or else assumed."""
    theta = soil.thickness_theta or ASSUMED_THETA
    if soil.thickness_cov is not None:
        cov, source = soil.thickness_cov, tr("as given")
    else:
        cov, source = _estimate(name, model, theta)
    origin = tr("as given") if soil.thickness_theta else tr("assumed")
    note = tr("{0}: its thickness varies by {1:.0%} between logs ({2}), with θ = {3:g} m ({4}).")
    return Thickness(cov, theta, note.format(name, cov, source, theta, origin))


def _estimate(name: str, model: GroundModel, theta: float) -> tuple[float, str]:
    """Fit the variogram's sill to each log and its nearest neighbour."""
    totals = -np.diff(model.stack.levels) @ (np.array(model.stack.soils) == name)
    logged = [sum(s.top - s.bottom for s in hole.strata if s.soil == name) for hole in model.holes]
    is_whole = np.abs(totals - logged) < 0.01
    totals, points = totals[is_whole], model.positions[is_whole]
    count = np.count_nonzero(totals)
    if count < ENOUGH_LOGS:
        return ASSUMED_COV, tr("assumed")
    distances, others = (found[:, 1] for found in cKDTree(points).query(points, k=2))
    means = (totals + totals[others]) / 2
    expected = 2 * (_variogram(distances.clip(1.0), theta) * means**2).sum()
    variance = ((totals - totals[others]) ** 2).sum() / expected
    pooled = (PRIOR_LOGS * ASSUMED_COV**2 + (count - 1) * variance) / (PRIOR_LOGS + count - 1)
    steps = max(round(float(pooled) ** 0.5 / COV_STEP), 1)
    return min(steps * COV_STEP, 1.0), tr("from {0} logs", count)
