"""The refinement of a search's best trials, by steps that shrink (Hooke and Jeeves 1961)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import clipped, side_by_side
from ..section import Array
from .family import Family
from .methods import solve
from .trials import Solver, Trials, factors

RIVAL_MARGIN = 1.2
"""Aim at no F above this multiple of the best F of another kind of surface. Tuned."""
FINER = 3
"""The leader also tries its step divided by this. Tuned."""
GUIDES, GUIDING_ROUNDS = 20, 3
"""How many of the best trials show the way along a valley, and from how many rounds. Tuned."""
VALLEY_REACHES = np.geomspace(0.5, 4.0, 60)[:, None]
"""How far each trial along a valley goes, as a multiple of the guides' distance. Tuned."""
CATCHING_UP = 0.25
"""A round is also idle if it makes up less than this share of a lag behind the best. Tuned."""
HEMMED_IN = 4
"""An idle round counts as this power of the share of its trials that have an F, since progress
along a limit is fitful. Tuned."""
WORTH_FINDING = 0.002
"""A descent ends if it cannot better the least F by this share. Tuned."""
CLOSING_IN = 0.5
"""A descent is near its minimum once its step is below this share of the first. Tuned."""
RISES, GAIN_PER_RISE = 0.75, 1.5
"""A descent can gain no more than this multiple of this quantile of the rises around it. Tuned."""
MOVED = 0.5
"""The leader looks again once it is this share of a first step from where it looked. Tuned."""


@dataclass(eq=False)
class _Descent:
    """Where the steps from one start have got to.

    `scale` is the step as a share of the first, and `rise` the share by which F is higher there.
    """

    point: Array
    scale: float
    fs: float = np.inf
    rise: float = np.inf
    idle: float = 0.0


class PatternSearch:
    """Descends from several starts at once, in rounds that each solve one batch of surfaces.

    The best descent that is still going is the leader, and gets more trials. The least F often lies
    where two limits meet, in a valley too narrow for fixed directions, so the leader also goes in
    those in which the next best trials lie. It also looks beyond the nearest ridges of F.
    """

    def __init__(
        self,
        family: Family,
        method: str,
        thoroughness: float = 1.0,
        solver: Solver = solve,
        rival: float = np.inf,
    ) -> None:
        self._family, self._method, self._solver = family, method, solver
        self._thoroughness, self._rival, self._ceiling = thoroughness, rival, RIVAL_MARGIN * rival
        # The directions are part of the method, not a sample, so their seed is fixed.
        self._generator = np.random.default_rng(0)
        self._tried: list[tuple[Array, Array]] = []
        self._looked_from: Array | None = None

    def run(self, starts: Array) -> Trials:
        """All that is tried from these (starts, coordinates)."""
        self._tried = [(starts[:0], np.empty(0))]
        return self._descend([_Descent(point, 1.0) for point in starts])

    def resume(self, trials: Trials, starts: list[int], scale: float) -> Trials:
        """The same from some of the `trials`, whose best is already near the least F."""
        self._tried, self._looked_from = [(trials.points, trials.fs)], trials.points[:1]
        return self._descend([_Descent(trials.points[at], scale, trials.fs[at]) for at in starts])

    def _descend(self, descents: list[_Descent]) -> Trials:
        going = descents
        for _ in range(round(self._family.rounds * self._thoroughness)):
            if not going:
                break
            self._round(going, descents[0].fs)
            descents = sorted(descents, key=lambda descent: descent.fs)
            going = self._still_going(descents, going)
        return Trials.ranked(self._family, self._method, *self._tried)

    def _round(self, going: list[_Descent], least: float) -> None:
        """One step of each descent. `least` is the best F so far."""
        leader, before = going[0], going[0].fs
        stepping = [(descent, descent.scale) for descent in going]
        along = beyond = leader.point[None][:0]
        if before < self._ceiling:
            stepping.append((leader, leader.scale / FINER))
            along = self._along_valley(leader)
            beyond = self._beyond_ridges(leader) if before == least else beyond
        around = self._around(stepping)
        leaps = clipped(np.concatenate([along, beyond]), *self._family.bounds)
        trials = np.concatenate([*around, leaps])
        fs = factors(self._family, self._method, trials, self._solver)
        stepped = len(trials) - len(leaps)
        for (descent, scale), *own in zip(stepping, around, fs[:stepped].reshape(len(around), -1)):
            self._step(descent, scale, *own)
        # Trials beyond a ridge that are no better would only crowd those that P_F starts from.
        kept = stepped + len(along)
        if len(leaps):
            best = stepped + fs[stepped:].argmin()
            if fs[best] < leader.fs:
                leader.point, leader.fs = trials[best], float(fs[best])
                if best >= kept:
                    kept, leader.scale = len(trials), max(leader.scale, CLOSING_IN / 2)
            wanted = self._family.least_gain / self._thoroughness + CATCHING_UP * _lag(
                before, min(least, self._rival)
            )
            solved = np.isfinite(fs[stepped - around.shape[1] : stepped + len(along)]).mean()
            is_idle = leader.fs >= before * (1 - wanted)
            leader.idle = leader.idle + max(solved**HEMMED_IN, 0.1) if is_idle else 0.0
        self._tried.append((trials[:kept], fs[:kept]))

    def _around(self, stepping: list[tuple[_Descent, float]]) -> Array:
        """(descents, trials, coordinates): where each is, and then a step of its scale each way."""
        points = np.array([descent.point for descent, _ in stepping])
        steps = self._family.steps(points) * [[scale] for _, scale in stepping]
        around = self._family.around(points[:, None], steps[:, None], self._generator)
        return side_by_side([points[:, None], around])

    def _step(self, descent: _Descent, scale: float, points: Array, fs: Array) -> None:
        """Move to the best of the `points` around a descent. A step that gains little is halved."""
        family, order = self._family, fs.argsort(kind="stable")
        here, least = float(fs[0]), float(fs[order[0]])
        if least > descent.fs or least == np.inf:
            return
        typical = float(fs[order[int(RISES * (np.count_nonzero(fs < np.inf) - 1))]])
        descent.point, descent.fs, descent.rise = points[order[0]], least, _lag(typical, least)
        gains = least < here * (1 - family.worthwhile * scale / self._thoroughness)
        descent.scale = max(
            scale if gains else scale / 2, family.finest_step / 2 / self._thoroughness
        )

    def _along_valley(self, leader: _Descent) -> Array:
        """Trials in random mixtures of the directions in which the next best lie."""
        points, fs = (np.concatenate(column) for column in zip(*self._tried[-GUIDING_ROUNDS:]))
        offsets, step = points - leader.point, self._family.steps(leader.point[None])
        is_near = (np.abs(offsets[:, :2]) <= 3 * step[:, :2]).all(axis=1)
        is_near &= (fs >= leader.fs) & (fs < np.inf)
        guides = offsets[is_near][np.unique(fs[is_near], return_index=True)[1][:GUIDES]]
        mix = self._generator.normal(size=(VALLEY_REACHES.size, len(guides)))
        return leader.point + VALLEY_REACHES / max(len(guides), 1) ** 0.5 * (mix @ guides)

    def _beyond_ridges(self, best: _Descent) -> Array:
        """The best descent looks once, and again if it closes in away from where it looked."""
        family, point, last = self._family, best.point[None], self._looked_from
        is_due = best.scale < CLOSING_IN or (last is None and family.looks_early)
        if not is_due or (
            last is not None and (abs(point - last) <= MOVED * family.steps(point)).all()
        ):
            return point[:0]
        self._looked_from = point
        return family.neighbours(best.point)

    def _still_going(self, descents: list[_Descent], going: list[_Descent]) -> list[_Descent]:
        """Those that could yet find a lower F. `descents` are all of them, from the best on."""
        family, best, thoroughness = self._family, descents[0], self._thoroughness
        points = np.array([descent.point for descent in descents])
        # Those that are bound for a slip already found would take many rounds to get there.
        reach = family.steps(points) * [[descent.scale / 2] for descent in descents]
        is_near = (np.abs(points[:, None] - points) <= reach[:, None]).all(axis=2)
        follows = is_near.argmax(axis=1) < np.arange(len(points))
        if best.scale < CLOSING_IN:
            follows[1:] |= family.are_alike(points[1:], best.point)

        def goes_on(descent: _Descent) -> bool:
            is_spent = descent.idle >= family.patience * thoroughness and descent.scale < CLOSING_IN
            if descent is best and best.fs < self._ceiling:
                return not is_spent or self._looked_from is None
            lag = _lag(descent.fs, min(best.fs, self._ceiling)) + WORTH_FINDING / thoroughness
            by_step = family.catch_up * descent.scale**1.5
            may_gain = min(by_step, GAIN_PER_RISE * thoroughness * descent.rise)
            is_wide = descent.scale * thoroughness >= family.finest_step
            return descent in going and lag <= may_gain and is_wide and not is_spent

        return [each for each, own in zip(descents, follows) if not own and goes_on(each)]


def _lag(fs: float, least: float) -> float:
    """The share by which one F is above another."""
    return fs / max(least, 1e-9) - 1
