"""Sliding under a series of rising loads, for the price of a few analyses.

Every load gets its own critical slip. P_F is sampled at both ends and wherever β changes much, and
between those β is taken as linear in ln F.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import erfcx, ndtr, ndtri

from ..failures import FAILURES, failure_fields
from ..probability.sampling import RELAXATION
from ..section import OK, Array, Section
from ..stability import Slip
from ..stability.short_search import ShortSearch
from .mechanism import Fields, Settings
from .sliding import critical_slip, rated, slip_fields

MEAN_WEIGHT = 0.1
"""The weight of ln F of the mean of many circles, beside that of the least ln F. Tuned."""
WIDEST_GAP = 0.9
"""P_F is sampled halfway between two loads whose β differ by more than this. Tuned."""
STRAIGHT, STRAIGHT_GAP = 0.1, 2.0
"""Where β was predicted to the first share of a gap over the second, that gap is allowed. Tuned."""
ERROR_PER_GAP = 0.12
"""The standard error of a β halfway across a gap, as a share of the gap. Tuned."""
BETA_PER_LOG = 10.0
"""The most that β is expected to change for each unit of ln F. Tuned."""
FAR_FROM_FAILING = 2.5
"""Above this F, a rough β is too rough to weigh deep slips against shallow ones. Tuned."""
SAME_FS = 1.02
"""A greater load is no better for a slope unless it multiplies F by more than this. Tuned."""


def analyse_all(
    sections: Sequence[Section], side: str, settings: Settings, survived: Fields | None
) -> list[Fields]:
    """What `SLIDING.analyse` gives for each of the `sections`, but for deep slips. Never raises."""
    curve = _Curve(side, settings, survived)
    curve.search(sections)
    if curve.slips:
        curve.rate(first := min(curve.slips))
        if (last := max(curve.slips)) > first:
            curve.rate(last)
            curve.fill(first, last, WIDEST_GAP)
    return [curve.found[at] for at in range(len(sections))]


def never_falling(points: Sequence[Fields]) -> None:
    """Where only sampling makes P_F fall as the load rises, it keeps its greater value."""
    worst: Fields = {"beta": np.inf, "fs": 0.0}
    for point in (each for each in points if "beta" in each):
        if point["beta"] > worst["beta"] and point["fs"] <= SAME_FS * worst["fs"]:
            error = np.hypot(
                worst.get("pf_error") or 0.0, 1 - point["pf"] / max(worst["pf"], 1e-300)
            )
            point.update(beta=worst["beta"], pf=worst["pf"], pf_error=float(error))
        else:
            worst = point


class _Curve:
    """The `slips` that there are, and what is `found`, by the index of each load."""

    def __init__(self, side: str, settings: Settings, survived: Fields | None) -> None:
        self._side, self._settings = side, settings
        self._survived = survived
        if survived and "critical" in survived:
            self._survived = {**survived, "critical": _without_deep_slips(survived["critical"])}
        self._logs: dict[int, float] = {}
        self.slips: dict[int, Slip] = {}
        self.found: dict[int, Fields] = {}

    def search(self, sections: Sequence[Section]) -> None:
        """Both ends get a whole search. Each other load starts from them, and from the next."""
        due = list(range(len(sections)))
        for end in (0, -1):
            while due and not self._search(sections, due.pop(end)):
                pass
        ends = ShortSearch(list(self.slips.values()))
        short_search = ends
        for at in reversed(due):
            if slip := self._search(sections, at, short_search):
                short_search = ShortSearch([*ends.slips, slip])
        for at, slip in self.slips.items():
            self._logs[at] = np.log(max(slip.fs, 1e-3) * ends.mean_fs(slip) ** MEAN_WEIGHT)

    def _search(
        self, sections: Sequence[Section], at: int, short_search: ShortSearch | None = None
    ) -> Slip | None:
        try:
            self.slips[at] = critical_slip(sections[at], self._side, self._settings, short_search)
        except FAILURES as error:
            self.found[at] = failure_fields(error)
        return self.slips.get(at)

    def rate(self, at: int) -> None:
        """Sample P_F under one load."""
        try:
            fields = rated(_without_deep_slips(self.slips[at]), self._settings, self._survived)
            self.found[at] = {"status": OK, **fields}
        except FAILURES as error:
            self.found[at] = failure_fields(error)

    def fill(self, low: int, high: int, allowed: float) -> None:
        """Give a P_F to every load between two that are rated."""
        between = sorted(at for at in self.slips if low < at < high)
        if not between:
            return
        ends = self.found[low], self.found[high]
        at = between[len(between) // 2]
        if not all("beta" in end for end in ends):
            self.rate(at)
            allowed = WIDEST_GAP
        else:
            logs = np.array([self._logs[each] for each in (low, *between, high)])
            shares, betas, gaps = self._predicted(logs, np.array([end["beta"] for end in ends]))
            relaxed = gaps / np.interp(betas, *RELAXATION)
            if relaxed.max() <= allowed:
                for at, *own in zip(between, shares, betas, gaps * WIDEST_GAP / allowed):
                    self.found[at] = _interpolated(self.slips[at], ends, *own)
                return
            worst = relaxed.argmax()
            self.rate(at := between[worst])
            miss = abs(self.found[at].get("beta", np.inf) - betas[worst])
            is_straight = gaps[worst] > STRAIGHT_GAP and miss < STRAIGHT * gaps[worst]
            allowed = STRAIGHT_GAP if is_straight else WIDEST_GAP
        self.fill(low, at, allowed)
        self.fill(at, high, allowed)

    def _predicted(self, logs: Array, ends: Array) -> tuple[Array, Array, Array]:
        """For the loads between the first and the last: how far along each is, its β, and its gap.

        The gap is the whole change in β at halfway, and less towards the ends. It is wider where F
        leaves the range of the ends, or where a load survived bends the curve.
        """
        within = logs[1:-1].clip(*sorted(logs[[0, -1]]))
        shares = (within - logs[0]) / ((logs[-1] - logs[0]) or 1.0)
        betas = np.interp(shares, (0, 1), ends)
        doubt = BETA_PER_LOG * np.abs(logs[1:-1] - within)
        if before := (self._survived or {}).get("pf"):
            # With the ground that would have failed then put back, the curve is straight again.
            whole = np.interp(shares, (0, 1), ndtri(before + (1 - before) * ndtr(-ends)))
            bent = -ndtri(((ndtr(whole) - before) / (1 - before)).clip(*sorted(ndtr(-ends))))
            doubt += np.abs(bent - betas)
        return shares, betas, 4 * shares * (1 - shares) * np.ptp(ends) + doubt / ERROR_PER_GAP


def _without_deep_slips(slip: Slip) -> Slip:
    """A curve has no P_F of deep slips alone, so they need no candidates of their own."""
    return slip if slip.fs > FAR_FROM_FAILING else replace(slip, deep_limits=None)


def _interpolated(
    slip: Slip, ends: tuple[Fields, Fields], share: float, beta: float, gap: float
) -> Fields:
    """The nearer of the `ends` lends its influences, and the warnings of its P_F."""
    nearer, pf = ends[int(share > 0.5)], float(ndtr(-beta))
    sampling = np.interp(share, (0, 1), [end["pf_error"] for end in ends])
    per_beta = np.sqrt(2 / np.pi) / erfcx(beta / np.sqrt(2))  # φ(β)/Φ(−β)
    return {
        "status": OK,
        **slip_fields(slip),
        "message": "; ".join(slip.warnings + nearer["warnings_of_pf"]),
        "beta": float(beta),
        "pf": pf,
        "pf_error": float(np.hypot(sampling, per_beta * ERROR_PER_GAP * gap)),
        "influences": nearer["influences"],
    }
