"""Random variables and fields as a function of independent standard normal numbers u."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from ..section import Array, Random, StrengthProfile, krige
from .field import Discretisation, Field, FieldGrid

Samples = dict[str, Array]
"""By variable, (nodes, samples). A variable that is not a field has one node."""


@dataclass(frozen=True)
class BasicVariable:
    """One uncertain input of a limit state.

    A sample beyond its `bounds` takes the bound. `theta` (m) is its scale of fluctuation along the
    alignment, for the length effect; with `None`, one value holds all along. It is a random field
    within the section if it is `discretised`, and otherwise has one value there.
    """

    random: Random
    bounds: tuple[float, float] = (-np.inf, np.inf)
    theta: float | None = None
    discretised: Discretisation | None = None


@dataclass(frozen=True)
class Variable:
    """A `BasicVariable` placed in u: `rows` give its scatter, and `mean_row` the error in its mean.

    `centre` and `prior_weight` are (nodes, 1), as in `Kriged`. `mixing` is its row of the Cholesky
    factor of the correlations: the share that it takes of each variable's scatter, its own too.
    The (nodes, modes) `modes` of a `profile` take the rows that follow `rows`.
    """

    random: Random
    bounds: tuple[float, float]
    theta: float | None
    rows: slice
    mean_row: int | None
    mixing: Mapping[str, float]
    centre: Array
    prior_weight: Array
    grid: FieldGrid | None = None
    field: Field | None = None
    profile: StrengthProfile | None = None
    modes: Array | None = None

    @property
    def mode_rows(self) -> slice:
        count = 0 if self.modes is None else self.modes.shape[1]
        return slice(self.rows.stop, self.rows.stop + count)


@dataclass(frozen=True)
class StandardNormalSpace:
    """The transformation from u to the variables. Arrays of u are (size, samples)."""

    variables: dict[str, Variable]
    size: int

    @classmethod
    def of(
        cls, basics: Mapping[str, BasicVariable], correlation: Array | None = None
    ) -> StandardNormalSpace:
        """Lay the variables out in u, in the order given.

        `correlation` is the matrix of their normal parts. If it is too small for them all, the last
        variables are independent. Fields must follow the single values that they are correlated
        with, and correlated fields must share a grid.
        """
        correlation = np.eye(0) if correlation is None else correlation
        factor = np.linalg.cholesky(correlation + 1e-8 * np.eye(len(correlation)))
        factor = block_diag(factor, np.eye(len(basics) - len(factor)))
        variables, size = {}, 0
        for (name, basic), shares in zip(basics.items(), factor):
            mixing = {other: float(share) for other, share in zip(basics, shares) if share}
            variables[name] = variable = _placed(basic, size, mixing, mixing[name])
            size = variable.mode_rows.stop + (variable.mean_row is not None)
        return cls(variables, size)

    @property
    def medians(self) -> Samples:
        """The one sample at u = 0."""
        return self.values(np.zeros((self.size, 1)))

    def values(self, u: Array) -> Samples:
        """The physical values of the variables at the points `u`."""
        scatter, values = {}, {}
        for name, variable in self.variables.items():
            random, own = variable.random, u[variable.rows]
            scatter[name] = own if variable.field is None else variable.field.correlate(own)
            normal = variable.centre.astype(u.dtype)
            for other, share in variable.mixing.items():
                normal = normal + random.scatter * share * scatter[other]
            if variable.mean_row is not None:
                weight = (random.mean_scatter * variable.prior_weight).astype(u.dtype)
                normal += weight * u[variable.mean_row]
            if variable.modes is not None:
                normal += variable.modes.astype(u.dtype) @ u[variable.mode_rows]
            if random.is_lognormal:
                normal = np.exp(np.minimum(normal, 25, out=normal), out=normal)
            low, high = variable.bounds
            if low > (0 if random.is_lognormal else -np.inf):
                np.maximum(normal, low, out=normal)
            values[name] = normal if high == np.inf else np.minimum(normal, high, out=normal)
        return values

    def pull_back(self, values: Samples, gradients: Samples) -> Array:
        """Gradients with respect to the variables, at `values`, as gradients with respect to u."""
        in_u = np.zeros((self.size, max(gradient.shape[1] for gradient in gradients.values())))
        for name, variable in self.variables.items():
            random, (low, high), value = variable.random, variable.bounds, values[name]
            slope = ((value > low) & (value < high)) * (value if random.is_lognormal else 1.0)
            normal = gradients[name] * slope
            if variable.mean_row is not None:
                in_u[variable.mean_row] = random.mean_scatter * variable.prior_weight[:, 0] @ normal
            if variable.modes is not None:
                in_u[variable.mode_rows] = variable.modes.T @ normal
            for other, share in variable.mixing.items():
                source = self.variables[other]
                part = normal.sum(axis=0) if source.field is None else source.field.adjoint(normal)
                in_u[source.rows] += random.scatter * share * part
        return in_u


def _placed(basic: BasicVariable, row: int, mixing: dict[str, float], own_share: float) -> Variable:
    """The variable whose rows of u begin at `row`."""
    random, discretised = basic.random, basic.discretised
    rows = slice(row, row + (1 if discretised is None else discretised.grid.size))
    mean_row = rows.stop if random.mean_sd else None
    centre, weight = np.full((1, 1), random.centre), np.ones((1, 1))
    single = Variable(random, basic.bounds, basic.theta, rows, mean_row, mixing, centre, weight)
    if discretised is None:
        return single
    grid, profile = discretised.grid, discretised.profile
    kriged = krige(random, discretised.theta, grid.x.nodes, grid.z.nodes, profile)
    # An average of a lognormal field keeps its mean while it loses variance.
    lost = (1 - discretised.variance_kept) * own_share**2 * random.scatter**2 * kriged.unexplained
    centre = (kriged.centre + lost / 2 * random.is_lognormal)[:, None]
    weight, field = kriged.prior_weight[:, None], Field.on(discretised, kriged.explained)
    placed = replace(single, centre=centre, prior_weight=weight, grid=grid, field=field)
    if profile is None:
        return placed
    mean_row = None if mean_row is None else mean_row + len(profile.modes)
    return replace(placed, mean_row=mean_row, profile=profile, modes=kriged.modes)
