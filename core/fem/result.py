"""What a finite-element analysis finds."""

from __future__ import annotations

from dataclasses import dataclass, field

from scipy.special import ndtr

from ..i18n import tr
from ..reliability import Reliability
from ..section import Array
from ..stability import Slip
from ..stability.given import Surface
from .local import LocalFailure
from .stresses import Stresses


@dataclass(frozen=True, eq=False)
class StressSlip:
    """A surface with F from the stresses along it, and `fs_limit_equilibrium` on the same surface.

    `kind` is circle, plane or polyline, and `points` (points, 2) run from its head to its foot.
    `beta` is by FORM, for this surface alone. `beta_second_moment` is Sakurai and Doi's, which
    takes every variable as normal.
    """

    kind: str
    fs: float
    fs_limit_equilibrium: float | None
    beta: float | None
    beta_second_moment: float | None
    surface: Surface
    points: Array = field(repr=False)

    @property
    def pf(self) -> float | None:
        return None if self.beta is None else float(ndtr(-self.beta))


@dataclass(frozen=True, eq=False)
class FiniteElements:
    """The result of `finite_elements`.

    `fs` is the least F from the stresses, and `slips` holds the critical surface of each kind, the
    least F first. `pf` is the probability that any circle or plane slides, with its details in
    `reliability`. Both are `None` where nothing has scatter, as is `pf_limit_equilibrium`. `local`
    holds the checks in each element, whose P_F is not that of a slide. `min_depth` (m) is the least
    depth searched, or `None` for a given surface.
    """

    local: LocalFailure = field(repr=False)
    slips: tuple[StressSlip, ...]
    reliability: Reliability | None
    limit_equilibrium: Slip
    pf_limit_equilibrium: float | None
    warnings: tuple[str, ...]
    min_depth: float | None

    @property
    def stresses(self) -> Stresses:
        return self.local.stresses

    @property
    def side(self) -> str:
        return self.stresses.side

    @property
    def fs(self) -> float:
        return self.slips[0].fs

    @property
    def pf(self) -> float | None:
        return None if self.reliability is None else self.reliability.pf

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the analysis assumed, including each default stiffness."""
        found = [tr("the ground is linear elastic, and its whole weight is applied at once")]
        found += self.stresses.model.assumptions
        if self.min_depth is not None:
            found.append(tr("slips less than {0:.2g} m deep are left out", self.min_depth))
        return tuple(found)
