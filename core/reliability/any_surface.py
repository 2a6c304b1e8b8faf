"""The method `system`: the probability that a slope slides on any surface, or on a deep one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ..errors import NoResultError
from ..i18n import tr
from ..probability.analysis import first_order_result, sampled_result
from ..probability.result import Reliability
from ..probability.sampling import Estimate, Mixture, estimate
from ..probability.space import StandardNormalSpace
from ..section import Array
from ..stability import Slip
from ..stability.slices import Slices
from .actions import actions_among
from .candidates import candidates, recut
from .margin import Margins
from .one_surface import no_scatter_on_surface, require_scatter
from .system import System
from .variables import space_around

DEEP, SURVIVED = "deep", "survived"
"""The keys among the `parts` of a result: of the deep slips, and of P_F under a load survived."""
SYSTEM_ERROR, SYSTEM_SAMPLES = 0.06, 4200
"""The method `system` stops at this error in P_F, or this many samples. Morido's choice."""
SURVIVAL_UNLIKELY = "survival_unlikely"
MOST_SURVIVED_PF = 0.95
"""If P_F under a survived load is above this, the soils contradict the survival. Morido's
choice."""


def any_surface(
    slip: Slip, seed: int, survived: Slip | None, effort: float, kind: type[Margins] = Margins
) -> Reliability:
    """The method `system`, with the surfaces judged by margins of the given `kind`."""
    generator = np.random.default_rng(seed)
    batches = candidates(slip, generator, effort, kind)
    proven = [] if survived is None else candidates(survived, np.random.default_rng(seed), effort)
    methods = {batch.method for batch in proven}
    if survived is not None and survived.section.ground == slip.section.ground:
        # Both days need the same surfaces, or the one with more would seem the weaker.
        batches, proven = (
            batches + [recut(batch, slip) for batch in proven],
            [recut(batch, survived) for batch in batches] + proven,
        )
    else:
        methods.update(batch.method for batch in batches)
    day = (survived or slip).oriented
    earlier = [_renumbered(it.slices, day.soil_names, slip.oriented.soil_names) for it in proven]
    space = space_around(slip.oriented, [batch.slices for batch in batches] + earlier)
    if not space.size:
        raise no_scatter_on_surface()
    now = [System(batch, batch.margins(space, slip.oriented)) for batch in batches]
    require_scatter(*(system.tangent for system in now))
    # Only the ground is the same as it was then; the loads of that day are taken as known.
    held = frozenset(actions_among(space.variables))
    then = [System(batch, batch.margins(space, day, held)) for batch in proven]
    failures = _Failures(space, now, then, np.array([it.method in methods for it in batches]))
    found = estimate(
        failures.among, failures.mixture(), generator, SYSTEM_ERROR, SYSTEM_SAMPLES, effort
    )
    proof = None if survived is None else any_surface(survived, seed, None, effort)

    def result_of(event: int) -> Reliability:
        first = failures.first_order(event)
        own = max(found[event :: failures.events], key=lambda each: each.pf)
        return _given_survival(first, own, proof) if proof else sampled_result(first, own, seed)

    result = result_of(0)
    deep = result_of(1) if failures.events > 1 else result
    deep = replace(deep, beta=max(deep.beta, result.beta))
    named = {DEEP: deep if any(batch.is_deep.any() for batch in batches) else None, SURVIVED: proof}
    return replace(result, parts={name: part for name, part in named.items() if part})


def _renumbered(slices: Slices, own: list[str], soil_names: list[str]) -> Slices:
    """With each of their `own` soils given its index in `soil_names`, or else one past the last."""
    indices = [[*soil_names, name].index(name) for name in own]
    return replace(slices, soil=np.take(indices, slices.soil))


@dataclass(frozen=True, eq=False)
class _Failures:
    """The events that a slope fails `now` though it stood `then`: on any surface, or a deep one.

    A method that only today's load calls for must not rule out more than the usual ones do. So
    where not every system `is_usual`, the events are sampled for those that are, too.
    """

    space: StandardNormalSpace
    now: list[System]
    then: list[System]
    is_usual: Array

    @cached_property
    def events(self) -> int:
        """There is only one if every surface is deep, or none is."""
        is_deep = np.concatenate([system.batch.is_deep for system in self.now])
        return 1 + int(is_deep.any() and not is_deep.all())

    @cached_property
    def _choices(self) -> list[Array]:
        """Each marks the systems that count."""
        serves = np.array([self._marks(system, self.events - 1).any() for system in self.now])
        is_due = (serves & self.is_usual).any() and not self.is_usual.all()
        return [self.is_usual | True, self.is_usual][: 1 + is_due]

    @staticmethod
    def _marks(system: System, event: int) -> Array:
        """Which modes of a system lead to an event."""
        return system.deep_modes | (event == 0)

    def mixture(self) -> Mixture:
        """Its events are those of the first choice of systems, then those of any second."""
        marks = [
            np.concatenate(
                [self._marks(system, event) & counts for system, counts in zip(self.now, choice)]
            )
            for choice in self._choices
            for event in range(self.events)
        ]
        return Mixture.around([system.modes for system in self.now], *marks[1:])

    def among(self, u: Array) -> Array:
        """(events of the mixture, samples): whether each happens at the points `u`."""
        samples, is_open = self.space.values(u), np.ones((self.events, u.shape[1]), dtype=bool)
        if not self.then:
            # The likeliest system goes first, and the rest are spared what it has settled.
            for system in sorted(self.now, key=lambda system: system.modes.beta.min()):
                is_open = is_open & ~system.fails(samples, is_open)
            return ~is_open
        now = np.array([system.fails(samples, is_open) for system in self.now])
        then = np.array([system.fails(samples, is_open[:1]) for system in self.then])
        found = [now.any(axis=0) & ~then.any(axis=0)]
        found += [now[it].any(axis=0) & ~then[it].any(axis=0) for it in self._choices[1:]]
        return np.vstack(found)

    def first_order(self, event: int) -> Reliability:
        """The result of the likeliest design point that leads to an event."""
        some = [system for system in self.now if self._marks(system, event).any()]
        modes = [system.modes.pick(self._marks(system, event)) for system in some]
        return first_order_result("system", [system.margins for system in some], modes)


def _given_survival(first_order: Reliability, found: Estimate, earlier: Reliability) -> Reliability:
    """P(fails now and survived then) / P(survived then)"""
    if earlier.pf > MOST_SURVIVED_PF:
        reason = tr(
            "with these soils the slope would almost surely have failed under the load that it "
            "survived; check the soils, or back-analyse them"
        )
        raise NoResultError(SURVIVAL_UNLIKELY, reason)
    beta = float(-ndtri(min(found.pf / (1 - earlier.pf), 1 - 1 / found.samples)))
    note = tr("no sample that survived the earlier load fails now, so P_F is only an upper bound")
    result = replace(first_order, error=found.error, samples=found.samples, seed=earlier.seed)
    return replace(result, beta=beta, warnings=result.warnings + (note,) * (not found.failures))
