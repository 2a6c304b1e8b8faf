"""Where the ground first yields or cracks (Sakurai and Doi, section 3)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..errors import InputError
from ..i18n import tr
from ..ranges import Number, not_negative
from ..reliability.analysis import has_scatter
from ..reliability.margin import MODEL
from ..section import ELASTIC_KEYS, Array, Quantity, Random, mean_of
from ..stability.forces import forces_on
from ..stability.slices import Slices
from ..stability.stresses import Values
from . import criteria
from .linear import Linear, joined
from .probes import derivative, probes_at
from .stresses import Stresses, on_plane

_CERTAIN = np.zeros((1, 1))
"""The standard deviation of a state that has no scatter beyond the section's."""


@dataclass(frozen=True)
class Bedding:
    """Planes of weakness throughout the `soil` named, or throughout all soils.

    `dip` is in degrees, and positive where the planes fall to the right. `cohesion` (kPa) and
    `friction_angle` (degrees) are effective, and each is a number or a `Random`, whose scatter is
    taken as normal and independent. Bedding enters only the local check, and not F of a slip.
    """

    dip: float
    cohesion: Quantity
    friction_angle: Quantity
    soil: str | None = None

    def __post_init__(self) -> None:
        Number(least=-90, most=90)(self.dip, tr("bedding dip"))
        not_negative(mean_of(self.cohesion), tr("bedding cohesion"))
        Number(least=0, below=90)(mean_of(self.friction_angle), tr("bedding friction angle"))
        for quantity in (self.cohesion, self.friction_angle):
            not_negative(_sd(quantity), tr("bedding scatter"))


@dataclass(frozen=True, eq=False)
class Check:
    """One failure criterion in each element: its safety factor, `margin` in kPa, and β.

    `fs` and `beta` are NaN where the check does not apply, and `beta` also where nothing has
    scatter.
    """

    fs: Array
    margin: Linear
    beta: Array

    @property
    def fails(self) -> Array:
        """Whether it fails at the means."""
        return self.margin.mean < -criteria.ROUNDING

    @property
    def pf(self) -> Array:
        return ndtr(-self.beta)


@dataclass(frozen=True, eq=False)
class LocalFailure:
    """The checks for shear, tension and bedding at the centre of each element."""

    stresses: Stresses = field(repr=False)
    planes: Bedding | None = None

    def __post_init__(self) -> None:
        names = self.stresses.model.oriented.soil_names
        if self.planes is not None and self.planes.soil not in (None, *names):
            known, given = ", ".join(names), self.planes.soil
            raise InputError(tr("bedding soil: must be one of {0}, not {1!r}", known, given))

    @cached_property
    def stress(self) -> Linear:
        """(elements, 3): σ_x, σ_z and τ_xz, effective where the soil is drained."""
        return self._less_water(self.stresses.model.is_drained).map(np.transpose)

    @cached_property
    def shear(self) -> Check:
        """The Mohr-Coulomb check. Its `fs` is the local safety factor of eq. 51."""
        state = joined([self.stress.map(np.transpose), self._soil[:2]])
        return self._check(criteria.in_shear, state, criteria.mohr_radius(state.mean)[0])

    @cached_property
    def tension(self) -> Check:
        """The check for cracking, which has a β but no `fs`."""
        return self._check(criteria.in_tension, self.stress.map(np.transpose), np.nan)

    @cached_property
    def bedding(self) -> Check | None:
        """The check for slip on the bedding planes, if any are given."""
        planes, model = self.planes, self.stresses.model
        if planes is None:
            return None
        is_bedded = np.array([planes.soil in (None, name) for name in model.oriented.soil_names])
        where = np.where(is_bedded[model.elements.soil], 1.0, np.nan)
        units, stated = np.array([1, np.pi / 180]), (planes.cohesion, planes.friction_angle)
        strength = Linear(model.section, np.outer(units * [mean_of(q) for q in stated], where), {})
        state, dip = joined([self._less_water(True), strength]), np.radians(planes.dip)
        shear = on_plane(state.mean[:3].T, np.sin(dip), np.cos(dip))[1]
        own_sd = np.r_[0, 0, 0, units * [_sd(quantity) for quantity in stated]]
        criterion = partial(criteria.on_bedding, dip=dip)
        return self._check(criterion, state, np.abs(shear), own_sd[:, None])

    def _check(
        self, criterion: criteria.Criterion, state: Linear, load: Any, own_sd: Array = _CERTAIN
    ) -> Check:
        mean, by_row = criterion(state.mean)
        margin = replace(state.map(lambda rows: (by_row * rows).sum(axis=0)), mean=mean)
        with np.errstate(divide="ignore", invalid="ignore"):
            fs = np.maximum(mean + load, 0) / load
        if not (own_sd.any() or has_scatter(state.section)):
            return Check(fs, margin, np.full(mean.shape, np.nan))
        return Check(fs, margin, criteria.reliability_index(criterion, state, own_sd))

    def _less_water(self, where: Array | bool) -> Linear:
        """(3, elements): the stress, less the pore pressure in the elements `where`."""
        total = self.stresses.total.map(lambda stress: np.einsum("eqs->se", stress) / 3)
        state = joined([total, self._soil[2:]])
        return state.map(lambda rows: rows[:3] - np.outer([1, 1, 0], rows[3] * where))

    @cached_property
    def _probes(self) -> Slices:
        model = self.stresses.model
        return probes_at(model.oriented, model.mesh.centres, model.mesh.layer)

    @cached_property
    def _soil(self) -> Linear:
        """(3, elements): cohesion, φ in radians and pore pressure."""
        oriented, slices = self.stresses.model.oriented, self._probes

        def properties(values: Values) -> Array:
            forces = forces_on(oriented, slices, values)
            angle = np.arctan(forces.tan_friction)
            return np.array([forces.cohesion, angle, forces.true_pore_pressure])[..., 0]

        gradients = {}
        for name, random in oriented.section.variables.items():
            if name != MODEL and not name.endswith(ELASTIC_KEYS):
                mean = slices.local.get(name, random.mean)
                # Where tests move a lognormal mean, its scatter moves with it.
                scale = np.ravel(mean) / random.mean if random.is_lognormal else 1.0
                gradients[name] = scale * derivative(properties, oriented, name, mean)
        return Linear(oriented.section, properties({}), gradients)


def _sd(quantity: Quantity) -> float:
    if not isinstance(quantity, Random):
        return 0.0
    return float(np.copysign(np.hypot(quantity.sd, quantity.mean_sd), quantity.sd))
