"""Whether any surface of a batch fails in a sample."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..probability.design_point import MAX_BETA, DesignPoints, LinearisedLimitState
from ..probability.space import Samples
from ..section import Array
from ..section.soil import FLOW_KEYS
from .actions import actions_among
from .batch import Batch
from .margin import Margins
from .modes import modes_of
from .ranking import Ranked, Ranking

CLOSE, RUNNERS_UP = 0.02, 3
"""If the worst surface of a sample survives by less than this margin, so many of the next worst
are judged too. Tuned."""
MOST_LINEARISATIONS = 3
"""With random actions, the margins are also linearised at this many design points. Tuned."""
FELT = 0.3
"""Otherwise they are at one, if a permeability has a greater α than this there. Tuned."""


@dataclass(frozen=True, eq=False)
class System:
    """A series system of slip surfaces, which fails if any one of them does.

    Linearised margins rank all the surfaces in every sample, and the worst are then judged in full.
    If the `batch` has drawings, a sample has only the surfaces of one.
    """

    batch: Batch
    margins: Margins

    @cached_property
    def tangent(self) -> LinearisedLimitState:
        return self._linearised(self.margins.space.medians)

    @cached_property
    def modes(self) -> DesignPoints:
        return modes_of(self.batch, self.margins, self.tangent)

    @property
    def deep_modes(self) -> Array:
        """Whether each of the `modes` is that of a deep slip."""
        return self.batch.is_deep[self.modes.rows]

    def fails(self, samples: Samples, is_asked: Array) -> Array:
        """Whether any surface fails in each sample, and in any second row whether a deep one does.

        Only what `is_asked`, which has that shape too, is sure to be found.
        """
        failed, is_deep = np.zeros(is_asked.shape, dtype=bool), self.batch.is_deep
        is_due = is_asked[0] | (is_asked[-1] & is_deep.any())
        for ranking, is_own in zip(self._rankings, self._shared_out(samples, is_due.size)):
            if not (columns := np.flatnonzero(is_own & is_due)).size:
                continue
            ranked = ranking.ranked(samples, columns)
            fails, rows = self._worst_fail(samples, ranked)
            failed[0, columns] |= fails
            if len(failed) > 1 and is_deep.any():
                # Where a shallow slip fails, a deep one may as well.
                if (shallow := fails & ~is_deep[rows]).any():
                    some = ranked.pick(shallow)
                    some.ratios[~is_deep.take(some.rows, mode="clip")] = np.inf
                    fails[shallow], _ = self._worst_fail(samples, some)
                failed[1, columns] |= fails
        return failed

    def _worst_fail(self, samples: Samples, ranked: Ranked) -> tuple[Array, Array]:
        """Whether the worst surfaces fail in each sample, and the index of one that does."""
        worst = ranked.ratios.argmin(axis=1)
        rows = ranked.first + worst
        margin = self.margins.at(samples, rows, ranked.columns) - ranked.excess
        margin[np.isinf(ranked.ratios[np.arange(worst.size), worst])] = np.inf
        fails, close = margin < 0, np.flatnonzero((margin >= 0) & (margin < CLOSE))
        ratios = ranked.ratios[close]
        runners_up = np.argsort(ratios, kind="stable")[:, 1 : 1 + RUNNERS_UP]
        which, place = np.nonzero(np.isfinite(np.take_along_axis(ratios, runners_up, axis=1)))
        if which.size:
            at = close[which]
            others = ranked.first[at] + runners_up[which, place]
            also = self.margins.at(samples, others, ranked.columns[at]) < ranked.excess[at]
            fails[at[also]], rows[at[also]] = True, others[also]
        return fails, rows

    def _shared_out(self, samples: Samples, count: int) -> Array:
        """(rankings, samples): a sample goes to the ranking with the nearest permeabilities.

        With random actions it goes to every one, as it does with no field, where that is cheap.
        """
        variables, rankings = self.margins.space.variables, self._rankings
        if len(rankings) == 1 or actions_among(variables) or not self.margins.stencils:
            return np.ones((len(rankings), count), dtype=bool)
        distances = np.zeros((len(rankings), count))
        for name in (name for name in variables if name.endswith(FLOW_KEYS)):
            apart = np.array([ranking.distance(samples, name) for ranking in rankings])
            distances += (apart / variables[name].random.log_sd) ** 2
        return np.arange(len(distances))[:, None] == distances.argmin(axis=0)

    @cached_property
    def _rankings(self) -> list[Ranking]:
        """Actions and permeabilities act far from linearly, so design points get tangents too."""
        space, modes = self.margins.space, self.modes
        order = np.argsort(modes.beta, kind="stable")[:MOST_LINEARISATIONS]
        if actions_among(space.variables):
            deep = np.where(self.deep_modes, modes.beta, np.inf).argmin()
            likeliest = np.union1d(order, [deep] if self.deep_modes.any() else order)
        else:
            flow = [
                it.rows.start for name, it in space.variables.items() if name.endswith(FLOW_KEYS)
            ]
            is_felt = (np.abs(modes.alpha[flow]) > FELT).any(axis=0) & (modes.beta < MAX_BETA)
            likeliest = order[is_felt[order]][:1]
        points = (space.values(modes.alpha[:, [at]] * modes.beta[at]) for at in likeliest)
        tangents = [self.tangent, *map(self._linearised, points if len(self.margins) > 1 else ())]
        return [Ranking(self.batch, each, bool(self.margins.stencils)) for each in tangents]

    def _linearised(self, values: Samples) -> LinearisedLimitState:
        """At one sample of `values`, except that each surface keeps its own thicknesses."""
        effects, rows = self.margins.thickness, np.arange(len(self.margins))
        if not effects.names:
            return LinearisedLimitState(values, *self.margins.linearised(values, rows, 0 * rows))
        samples = {name: own.repeat(effects.offset.size, axis=1) for name, own in values.items()}
        samples.update(zip(effects.names, effects.centres[:, None]))
        return LinearisedLimitState(values, *self.margins.linearised(samples, rows, effects.group))
