"""Where the next boreholes are worth most."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import cdist

from ...section import OK, Array
from .borehole import BLOCK_THETA, Link, Reading
from .candidates import SHARES, BoreholeCandidate, ValueOfInformation

ABSENT_NOISE = 1e9
"""The error variance of a reading of an absent soil: so large that it tells nothing."""
NEGLIGIBLE = 1e-6
"""A side that could save less than this share of a slide's cost is left out. Morido's choice."""


@dataclass(frozen=True)
class Site:
    """A candidate borehole with its `value`: the expected fall in total cost, before its price.

    The chosen sites have a `rank`, and an `added_value` that allows for those ranked before them.
    `driver` is the variable that contributes most to the value.
    """

    candidate: BoreholeCandidate
    value: float | None = None
    driver: str | None = None
    rank: int | None = None
    added_value: float | None = None

    @property
    def net_value(self) -> float | None:
        return None if self.value is None else self.value - self.candidate.criteria.prices.borehole


def choose_sites(candidates: Sequence[BoreholeCandidate], count: int) -> list[Site]:
    """Value every candidate, and choose up to `count` in turn while each is worth its price."""
    sites, by_line = [Site(candidate) for candidate in candidates], defaultdict(list)
    for index, candidate in enumerate(candidates):
        if candidate.status == OK:
            by_line[candidate.criteria.cut.place.alignment].append(index)
    lines = [(_Posterior([candidates[at] for at in own]), own) for own in by_line.values()]
    values = np.full(len(sites), -np.inf)
    for line, own in lines:
        values[own] = line.values()
        for at, driver in zip(own, line.drivers()):
            sites[at] = Site(candidates[at], float(values[at]), driver)
    prices = np.array([candidate.criteria.prices.borehole for candidate in candidates])
    for rank in range(1, count + 1):
        net = np.where([site.rank is None for site in sites], values - prices, -np.inf)
        if not net.max(initial=0) > 0:
            break
        best = int(net.argmax())
        sites[best] = replace(sites[best], rank=rank, added_value=float(values[best]))
        line, own = next(pair for pair in lines if best in pair[1])
        line.drill(own.index(best))
        values[own] = line.values()
    return sites


class _Posterior:
    """The uncertainty in the safety margins along one line, and what each borehole would remove."""

    def __init__(self, candidates: Sequence[BoreholeCandidate]) -> None:
        self._count = len(candidates)
        pairs = [
            (at, side)
            for at, candidate in enumerate(candidates)
            for side in candidate.sides
            if side.values[-1] > NEGLIGIBLE * candidate.criteria.prices.failure
        ]
        self._sides = [side for _, side in pairs]
        names = sorted({name for side in self._sides for name in side.links})
        holes = _existing(candidates)
        self._variables = {name: _Variable(name, candidates, pairs, holes) for name in names}
        self._known = np.zeros(len(pairs))

    def values(self, names: Iterable[str] | None = None) -> Array:
        """Of one more borehole at each station, which reads all the variables or those named."""
        more = np.zeros((len(self._sides), self._count))
        for name in names or self._variables:
            more += self._variables[name].explained()
        total = np.zeros(self._count)
        for side, known, shares in zip(self._sides, self._known, more):
            total += np.interp(known + shares, SHARES, side.values)
            total -= np.interp(known, SHARES, side.values)
        return total

    def drivers(self) -> list[str | None]:
        names = [None, *self._variables]
        alone = [np.full(self._count, 0.5), *(self.values([name]) for name in self._variables)]
        return [names[at] for at in np.argmax(alone, axis=0)]

    def drill(self, station: int) -> None:
        for variable in self._variables.values():
            self._known += variable.explained()[:, station]
            variable.read(station)


class _Variable:
    """One variable's readings at every station, as jointly normal with the margins.

    Existing boreholes are taken to have read it, so a new one adds only what they leave open.
    """

    def __init__(
        self,
        name: str,
        candidates: Sequence[BoreholeCandidate],
        sides: Sequence[tuple[int, ValueOfInformation]],
        holes: Array,
    ) -> None:
        found = [dict(candidate.readings).get(name) for candidate in candidates]
        usual = next((reading for reading in found if reading), Reading(BLOCK_THETA))
        readings = [reading or replace(usual, noise=ABSENT_NOISE) for reading in found]
        self._theta, self._noise = usual.theta, np.array([each.noise for each in readings])
        self._sites = np.array([(each.criteria.cut.place.chainage, 0.0) for each in candidates])
        among = self._decay(cdist(holes, holes)) + usual.noise * np.eye(len(holes))
        whiten = np.linalg.inv(np.linalg.cholesky(among))
        self._factors = whiten @ self._decay(cdist(holes, self._sites))
        # As in kriging, the error in the mean counts only as far as no borehole is near.
        remoteness = 1 - whiten.sum(axis=1) @ self._factors
        self._mean = remoteness * [each.mean_ratio for each in readings]

        rows = [at for at, _ in sides]
        links = [side.links.get(name, Link(0.0)) for _, side in sides]
        local, mean, spread = np.array([(k.local, k.mean, k.spread) for k in links]).T[..., None]
        distance = cdist(self._sites[rows], self._sites)
        seen = self._decay(np.hypot(spread, cdist(self._sites[rows], holes)) - spread) @ whiten.T
        left = np.maximum(1 - (self._factors[:, rows] ** 2).sum(axis=0), 0.05)
        # An α that already allows for the boreholes is a share of what they have left.
        scale = np.where([readings[at].is_conditioned for at in rows], left**-0.5, 1.0)[:, None]
        fresh = self._decay(np.hypot(spread, distance) - spread) - seen @ self._factors
        self._with_margins = local * scale * fresh
        self._with_margins += mean * self._mean * np.exp(-2 * distance / BLOCK_THETA)

    def explained(self) -> Array:
        """(stakes, stations): the share of each margin's variance that a reading would explain."""
        variance = 1 + self._mean**2 - (self._factors**2).sum(axis=0) + self._noise
        return self._with_margins**2 / variance

    def read(self, station: int) -> None:
        """Condition on a reading there: one step of a Cholesky factorisation."""
        distance = np.abs(self._sites[:, 0] - self._sites[station, 0])
        column = self._decay(distance) - self._factors[:, station] @ self._factors
        column += self._mean * self._mean[station] * np.exp(-2 * distance / BLOCK_THETA)
        deviation = np.sqrt(column[station] + self._noise[station])
        self._with_margins -= np.outer(self._with_margins[:, station], column) / deviation**2
        self._factors = np.vstack([self._factors, column / deviation])

    def _decay(self, distance: Array) -> Array:
        return np.exp(-2 * distance / self._theta)


def _existing(candidates: Sequence[BoreholeCandidate]) -> Array:
    """(holes, 2): chainage and distance beyond the toes, each as its nearest station sees it."""
    sightings = [
        (float(np.hypot(ahead, aside)), name, candidate.criteria.cut.place.chainage + ahead, aside)
        for candidate in candidates
        for name, ahead, aside in candidate.holes
    ]
    places: dict[object, tuple[float, float]] = {}
    for _, name, chainage, aside in sorted(sightings):
        places.setdefault(name or (round(chainage), round(aside)), (chainage, aside))
    return np.reshape(list(places.values()), (-1, 2))
