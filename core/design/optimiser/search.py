"""The cheapest works for one side, by expected improvement (Jones, Schonlau and Welch 1998)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from ...errors import NoResultError
from ...section import Array
from ..measures.constraints import Constraints
from ..measures.embankment import Embankment
from ..measures.prices import Prices
from ..measures.rating import Rating, rate_roughly
from ..measures.works import Measures, Works
from .choices import WorksChoices
from .surrogate import Surrogate

MOST_ROUGH, MOST_TRUE, MOST_RIVALS = 36, 7, 5
"""The most approximate analyses, full analyses and tries for a runner-up on one side. Tuned."""
ROUGH_WORTH, TRUE_WORTH = 0.002, 0.002
"""An approximate or a full analysis is made if it should save this share of the cost. Tuned."""
OUTCOMES = ndtri(np.array([0.03, 0.2, 0.5, 0.8, 0.95, 0.995]))[:, None]
"""Standard normal points at which the expected improvement is summed. Morido's choice."""
CHANCES = np.array([0.09, 0.25, 0.32, 0.23, 0.095, 0.015])
"""The probability that each of `OUTCOMES` stands for. Morido's choice."""
COST_MARGIN = 1.3
"""Works that cost more than this multiple of the best total so far are dropped. Tuned."""


class Search:
    """The search on one side. Approximate analyses explore, and a full one confirms the answer."""

    def __init__(
        self, embankment: Embankment, side: str, before: Rating, prices: Prices, limits: Constraints
    ) -> None:
        self.options = WorksChoices.of(embankment, side, prices, limits)
        self._embankment, self._side, self._before = embankment, side, before
        self._prices, self._limits = prices, limits
        self._penalty = 10 * (self.options.cost.max() + float(prices.risk(-np.inf, 1.0)))
        self._is_open = np.ones(len(self.options.cost), dtype=bool)
        self._rough: list[int] = []
        self.response: Surrogate | None = None

    def can_pay(self, cost_ratio: float = 1.0) -> bool:
        """Whether any works cost under `cost_ratio` times the expected loss of doing nothing."""
        untreated = self._loss(0, self._before.fs, self._before.beta)
        return bool((self.options.cost[1:] < cost_ratio * untreated).any())

    def begin(self) -> None:
        """Start the surrogate with the untreated side, and a small and a large size of each
        measure."""
        fs, beta, scatter = rate_roughly(self._embankment.section, self._side)
        deepest = max(self.options.works[:, -1].max(), 1.0)
        bank = self._embankment.banks[self._side]
        self.response = Surrogate(bank, deepest, scatter, self._before.survived_pf)
        self._features = self.response.features(self.options.works)
        self.response.add(self._features[0], self._before.fs, self._before.beta, is_true=True)
        self.response.add(self._features[0], fs, beta, is_true=False)
        self._rough.append(0)
        for measure, axis in (("slope", 0), ("berm", 1), ("piles", 3)):
            alone = np.flatnonzero(self.options.within((measure,)))
            for share in (0.35, 1.0):
                target = share * min(self._features[alone, axis].max(), 1.3) * np.eye(5)[axis]
                self._try(alone[np.abs(self._features[alone] - target).sum(axis=1).argmin()])

    def improve(self, rate: Callable[[Works], Rating], beta_factor: float = 1.0) -> Works:
        """The best works by the full analysis `rate`, whose tests multiply β by `beta_factor`."""
        if self.response is None:
            return Works()
        losses = {0: float(self._loss(0, self._before.fs, self._before.beta * beta_factor))}
        while len(losses) <= MOST_TRUE:
            index = self._next(losses, beta_factor)
            if index is None:
                break
            try:
                found = rate(self.options.at(index))
            except NoResultError:
                losses[index], self._is_open[index] = np.inf, False
                continue
            untested = found.beta / beta_factor
            self.response.add(self._features[index], found.fs, untested, is_true=True)
            losses[index] = float(self._loss(index, found.fs, found.beta))
        return self.options.at(min(losses, key=losses.__getitem__))

    def forecast(self, allowed: Array | None = None) -> tuple[Array, Array, Array]:
        """The indices of the `allowed` options that have not failed, and their expected F and β."""
        if self.response is None:
            return np.zeros(1, dtype=int), np.r_[self._before.fs], np.r_[self._before.beta]
        rows = np.flatnonzero(self._is_open if allowed is None else self._is_open & allowed)
        return (rows, *self.response.expect(self._features[rows]))

    def cheapest(self, rows: Array, fs: Array, beta: Array) -> tuple[Works, float]:
        """The works of least total cost in a forecast, and that cost."""
        losses = self._loss(rows, fs, beta)
        return self.options.at(rows[losses.argmin()]), float(losses.min())

    def explored(self, allowed: Array) -> tuple[Works, float]:
        """The best of the `allowed` options, after a few more approximate analyses among them."""
        for _ in range(MOST_RIVALS):
            rows, fs, beta = self.forecast(allowed)
            self._try(rows[self._loss(rows, fs, beta).argmin()])
        return self.cheapest(*self.forecast(allowed))

    def _loss(self, rows: Array | int, fs: Array | float, beta: Array | float) -> Array:
        """The total cost, with a large penalty for missing a limit."""
        cost, shortfall = self.options.cost[rows], self._limits.shortfall(beta, fs)
        penalty = self._penalty * (shortfall + (shortfall > 0))
        return cost + self._prices.risk(beta, cost) + penalty

    def _next(self, losses: dict[int, float], beta_factor: float) -> int | None:
        """Make approximate analyses while they pay, and then choose an option to analyse in
        full."""
        verified = bound = min(losses.values())
        while self.response is not None:
            rows = np.flatnonzero(self._is_open & (self.options.cost <= bound))
            fs, beta, error_sd = self.response.predict(self._features[rows])
            spread = OUTCOMES * error_sd
            beta = beta_factor * self.response.given_survival(beta + spread / self.response.scatter)
            outcomes = self._loss(rows, fs * np.exp(spread), beta)
            is_rated = np.isin(rows, self._rough)
            hoped = outcomes[2, is_rated].min(initial=verified)
            gain = CHANCES @ np.maximum(hoped - outcomes, 0) * ~is_rated
            if len(self._rough) < MOST_ROUGH + len(losses) and gain.max() > ROUGH_WORTH * hoped:
                self._try(rows[gain.argmax()])
                bound = min(verified, COST_MARGIN * hoped)
                continue
            gain = CHANCES @ np.maximum(verified - outcomes, 0) * ~np.isin(rows, list(losses))
            gain *= is_rated | (len(losses) > 1)
            return int(rows[gain.argmax()]) if gain.max() > TRUE_WORTH * verified else None
        return None

    def _try(self, index: int) -> None:
        if index in self._rough or self.response is None:
            return
        self._rough.append(index)
        measures = Measures().having(self._side, self.options.at(index))
        try:
            fs, beta, _ = rate_roughly(self._embankment.modified(measures), self._side)
        except NoResultError:
            self._is_open[index] = False
        else:
            self.response.add(self._features[index], fs, beta, is_true=False)
