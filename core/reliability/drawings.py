"""The few thicknesses at which a section is redrawn: those at which it is likely to fail."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri, softmax

from ..arrays import clipped
from ..section import Array
from .thickness import Effects

TRIED, WIDER = 500, 2.3
"""So many sets of thicknesses are rated, with this many times their true scatter. Tuned."""
FLATTENING = 0.4
"""The drawings are spread as this power of the density of failures, to reach its tails. Tuned."""
BETA_PER_DRAWING, MOST_DRAWINGS = 0.15, 5
"""One drawing for so much scatter that thickness gives β among failures, and the most. Tuned."""
CENTRING = 3
"""How often each drawing then moves to the mean of the failures nearest to it. Tuned."""


@dataclass(frozen=True)
class Drawings:
    """`deviations` (variables, drawings) are thicknesses, and `drawing` is that of each surface.

    `scales` (variables, 1) say how much each variable matters, and so which drawing is nearest.
    """

    deviations: Array
    scales: Array
    drawing: Array

    def nearest(self, deviations: Array) -> Array:
        """The drawing for each of (variables, samples) thicknesses, among those with a surface."""
        used = np.unique(self.drawing)
        away = self.scales[..., None] * (deviations[:, None] - self.deviations[:, used, None])
        return used[(away**2).sum(axis=0).argmin(axis=0)]


@dataclass(frozen=True)
class Outlook:
    """How β of some surfaces would change with thickness.

    `beta` leaves thickness out, and `spread` is the fall in ln F for each unit of it.
    """

    effects: Effects
    group: Array
    beta: Array
    spread: Array

    def pick(self, rows: Array) -> Outlook:
        return Outlook(self.effects, self.group[rows], self.beta[rows], self.spread[rows])

    def at(self, deviations: Array) -> Array:
        """(surfaces, sets): β with each of (variables, sets) thicknesses known."""
        change = self.effects.log_factor(deviations, self.group[:, None])
        return self.beta[:, None] + change / self.spread[:, None]

    def overall(self) -> Array:
        """β of each surface, with the thicknesses uncertain."""
        if not self.effects.names:
            return self.beta
        (tried, log_weights), leaders = _tried(len(self.effects.names)), self._leaders
        log_pf = logsumexp(log_weights + log_ndtr(-self.pick(leaders).at(tried)), axis=1)
        fall = self.beta[leaders] + ndtri(np.exp(clipped(log_pf, -700, -1e-9)))
        return self.beta - fall[np.searchsorted(self.group[leaders], self.group)]

    def drawings(self, events: Array, shares: Array) -> tuple[Array, Array]:
        """Their `deviations` and `scales`. Each drawing stands for an equal share of failures.

        Each row of `events` marks the surfaces of a way to fail, which has one of the `shares`.
        The drawings follow one another as β of the last does.
        """
        tried, log_weights = _tried(len(self.effects.names))
        flatter, weights = log_weights + (1 - FLATTENING) * (tried**2).sum(axis=0) / 2, 0 * tried[0]
        for rows, share in zip(events, shares / shares.sum()):
            some = self.pick(rows)
            some = some.pick(some._leaders)
            betas = some.at(tried)
            beta, worst = betas.min(axis=0), betas.argmin(axis=0)
            weights += share * softmax(flatter + FLATTENING * log_ndtr(-beta))
        changes = self.effects.changes(tried, some.group[worst]) / some.spread[worst]
        scales = np.sqrt((changes - (changes @ weights)[:, None]) ** 2 @ weights)
        count = int(clipped(np.ceil(np.linalg.norm(scales) / BETA_PER_DRAWING), 1, MOST_DRAWINGS))
        order = np.argsort(beta, kind="stable")
        reached = np.minimum(
            np.r_[0, np.cumsum(weights[order])], np.linspace(0, 1, count + 1)[:, None]
        )
        parts = count * np.diff(np.diff(reached, axis=0))
        found = Drawings(tried[:, order] @ parts.T, scales[:, None] + 1e-6, np.arange(count))
        # Where thinner and thicker both do harm, a share of failures has its mean between them.
        for _ in range(CENTRING):
            parts = (found.nearest(tried) == found.drawing[:, None]) * weights + 1e-300
            found = replace(found, deviations=tried @ parts.T / parts.sum(axis=1))
        return found.deviations, found.scales

    @property
    def _leaders(self) -> Array:
        """The surface of least β in each group."""
        order = np.argsort(self.beta, kind="stable")
        return order[np.unique(self.group[order], return_index=True)[1]]


@cache
def _tried(variables: int) -> tuple[Array, Array]:
    """Sets of thicknesses and the logarithms of their weights. They are part of the method, not a
    sample, so their seed is fixed."""
    half = WIDER * np.random.default_rng(0).standard_normal((variables, TRIED // 2))
    tried = np.hstack([half, -half])
    log_weights = -(1 - WIDER**-2) * (tried**2).sum(axis=0) / 2
    return tried, log_weights - logsumexp(log_weights)
