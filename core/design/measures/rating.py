"""One side's F and β: by a full analysis, or by an approximate one that is much quicker."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...errors import NoResultError
from ...i18n import tr
from ...mechanisms.mechanism import Settings
from ...mechanisms.sliding import critical_slip, least_depth
from ...probability.design_point import MAX_BETA
from ...probability.hazard import union
from ...reliability import Influence, failure_probability
from ...reliability.analysis import has_scatter
from ...reliability.any_surface import SURVIVED
from ...screening.survival import RULED_OUT, Survival
from ...section import Array, Quantity, Random, Section, Soil
from ...stability import Limits, Slip, safety_factor
from ...stability.forces import forces_on
from ...stability.slices import SEARCH_SLICES, make_slices
from ...stability.trials import Trials
from .floods import Betas, beta_of

ROUGH_EFFORT = 0.15
"""The effort of an approximate search, as a share of that of a full one. Tuned."""
OTHER_SCATTER = 0.05
"""The sd of ln F that stands for weights, water and loads in an approximate analysis. Tuned."""
RUN_AVERAGING, RISE_AVERAGING = 0.8, 0.4
"""How fast a field's variance averages out with a slip's run and rise, each over θ. Tuned."""


class PipingRating(NamedTuple):
    """Sellmeijer's safety factor, the probability of piping, and what they assume."""

    fs: float
    pf: float
    notes: tuple[str, ...]


class Life(NamedTuple):
    """The annual and the discounted β of each mechanism, and of either."""

    sliding: Betas
    piping: Betas | None
    total: Betas


@dataclass(frozen=True)
class Rating:
    """The result of a full analysis of one side.

    `likeliest` holds the (points, 2) offsets and levels (m) of the most probable slip. `error` is
    the sampling error of P_F, as a share of it. If P_F is conditional, `survival` says on what, and
    `survived_pf` is the P_F of the present bank under that load. All these are of sliding.
    `piping` is `None` where that cannot happen, and `life` unless there are floods to design for.
    """

    fs: float
    beta: float
    influences: tuple[Influence, ...] = field(repr=False)
    likeliest: Array = field(repr=False, compare=False)
    warnings: tuple[str, ...] = ()
    error: float = 0.0
    survival: str = ""
    survived_pf: float = 0.0
    piping: PipingRating | None = None
    life: Life | None = None

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def pf_total(self) -> float:
        """The probability of sliding or piping, at the section's own river."""
        return float(union([self.pf, self.piping.pf])) if self.piping else self.pf

    @property
    def sliding_betas(self) -> Betas:
        return self.life.sliding if self.life else Betas(self.beta, self.beta)

    @property
    def piping_betas(self) -> Betas | None:
        if self.life:
            return self.life.piping
        return Betas(*[float(beta_of(self.piping.pf))] * 2) if self.piping else None

    @property
    def betas(self) -> Betas:
        """Of failing in either way. They set the risk, and meet or miss a limit on P_F."""
        return self.life.total if self.life else self.sliding_betas.union(self.piping_betas)


def rate(
    section: Section, side: str, survival: Survival | None = None, is_treated: bool = False
) -> Rating:
    """The least F and the system P_F, given any `survival`. Raises `NoResultError` with none.

    Where a section `is_treated`, its works may have driven every likely slip out of the soils that
    have scatter. Its P_F is then approximate.
    """
    survival = survival or Survival()
    slip, earlier = critical_slip(section, side, Settings()), None
    if survival.section is not None:
        with suppress(NoResultError):  # Nothing could have failed then, so nothing is ruled out.
            earlier = critical_slip(survival.section, side, Settings())
    warnings = tuple(text for text in slip.warnings if text not in slip.notes)
    try:
        found = failure_probability(slip, survived=earlier)
    except NoResultError as failure:
        if not is_treated or failure.status != "no_scatter" or not has_scatter(section):
            raise
        return _without_scatter(section, side, slip, warnings)
    beta = RULED_OUT if survival.covers(section) else found.beta
    given = survival.note, found.parts[SURVIVED].pf if earlier else 0.0
    return Rating(
        slip.fs, beta, found.influences, found.likeliest, warnings, found.error or 0, *given
    )


def _without_scatter(section: Section, side: str, slip: Slip, warnings: tuple[str, ...]) -> Rating:
    """Such a slip is only as safe as its F makes it, and deeper ones count too."""
    _, beta, scatter = rate_roughly(section, side)
    beta = min(beta, float(_lognormal_beta(slip.fs, scatter)), MAX_BETA)
    warning = tr("P_F is approximate, since the works leave no scatter on the likeliest slips")
    return Rating(slip.fs, beta, (), slip.points, (*warnings, warning))


def rate_roughly(section: Section, side: str) -> tuple[float, float, float]:
    """F, β and the scatter of ln F, from a short search with ln F taken as normal.

    It searches afresh, so it sees a berm's own face and a slip that moves out beyond the works.
    """
    slip = safety_factor(
        section,
        side,
        method="bishop",
        search="circle" if section.analysis.search == "circle" else "auto",
        limits=Limits(min_depth=least_depth(section, side)),
        slices=SEARCH_SLICES,
        effort=ROUGH_EFFORT,
    )
    fs, scatter = np.hstack([_best_by_depth(trials) for trials in slip.searches])
    beta = _lognormal_beta(fs, scatter)
    return slip.fs, float(beta.min()), float(scatter[beta.argmin()])


def _lognormal_beta(fs: Array | float, scatter: Array | float) -> Array:
    """β of a lognormal F with the mean `fs`, whose logarithm has the deviation `scatter`."""
    return np.log(np.maximum(fs, 1e-3)) / scatter - scatter / 2


def _best_by_depth(trials: Trials) -> Array:
    """(2, surfaces): F and the scatter of ln F, since the least F may not be the likeliest."""
    family, oriented = trials.family, trials.family.oriented
    depths = np.round(2 * trials.points[:, family.depth_axes].max(axis=1))
    best = np.unique(depths, return_index=True)[1]
    slices = make_slices(oriented, family.surfaces(trials.points[best])[0], SEARCH_SLICES)
    forces = forces_on(oriented, slices)
    normal = np.maximum(forces.vertical * slices.cos - forces.pore_pressure * slices.length, 0)
    cohesive, frictional = forces.cohesion * slices.length, normal * forces.tan_friction
    total = (cohesive + frictional).sum(axis=1) + 1e-9
    if forces.support is not None:
        total += np.sum(forces.support.along + np.zeros_like(normal), axis=1)
    variance = OTHER_SCATTER**2 + _variance(oriented.section.model_factor, 1.0)
    for index, name in enumerate(oriented.soil_names):
        soil, inside = oriented.section.soils[name], slices.soil == index
        kept = _averaged(soil, slices.width * inside, np.abs(slices.length * slices.sin) * inside)
        for resistance, quantity in (
            (cohesive, soil.strength_ratio or soil.cohesion),
            (frictional, soil.tan_friction or soil.friction_angle),
        ):
            variance += ((resistance * inside).sum(axis=1) / total) ** 2 * _variance(quantity, kept)
    return np.array([trials.fs[best], np.sqrt(variance)])


def _averaged(soil: Soil, run: Array, rise: Array) -> Array | float:
    """The approximate variance reduction factor of a soil's strength along each slip."""
    theta = soil.scale_of_fluctuation
    if theta is None:
        return 1.0
    across = RUN_AVERAGING * run.sum(axis=1) / theta.horizontal
    return 1 / (1 + across + RISE_AVERAGING * rise.sum(axis=1) / theta.vertical)


def _variance(quantity: Quantity | None, kept: Array | float) -> Array | float:
    """The square of its coefficient of variation."""
    if not isinstance(quantity, Random) or not quantity.mean:
        return 0.0
    return (quantity.sd**2 * kept + quantity.mean_sd**2) / quantity.mean**2
