"""Random variables and fields as a function of independent standard normal numbers u."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from ..arrays import side_by_side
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
    """A `BasicVariable` placed in u, as a normal variable or the logarithm of a lognormal one.

    That is its (nodes, 1) `centre`, plus its (nodes, modes) `errors` times the `error_rows` of u,
    plus scatter. The errors are those in the shape of any `profile`, then any in the mean. `rows`
    give its own scatter, and `mixing` says how much it takes of each variable's, its own too.
    """

    random: Random
    bounds: tuple[float, float]
    theta: float | None
    rows: slice
    mixing: Mapping[str, float]
    centre: Array
    errors: Array
    grid: FieldGrid | None = None
    field: Field | None = None
    profile: StrengthProfile | None = None

    @property
    def error_rows(self) -> slice:
        return slice(self.rows.stop, self.rows.stop + self.errors.shape[1])

    @property
    def mean_row(self) -> int | None:
        """The row of u that gives the error in its mean."""
        return self.error_rows.stop - 1 if self.random.mean_sd else None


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
        for (name, basic), shares in zip(basics.items(), factor.tolist()):
            scatter = basic.random.scatter
            mixing = {other: scatter * share for other, share in zip(basics, shares) if share}
            variables[name] = _placed(basic, size, mixing, mixing[name])
            size = variables[name].error_rows.stop
        return cls(variables, size)

    @cached_property
    def medians(self) -> Samples:
        """The one sample at u = 0."""
        return self.values(np.zeros((self.size, 1)))

    def values(self, u: Array) -> Samples:
        """The physical values of the variables at the points `u`."""
        scatter, values = {}, {}
        for name, variable in self.variables.items():
            own = u[variable.rows]
            scatter[name] = own if variable.field is None else variable.field.correlate(own)
            if variable.errors.size:
                normal = variable.errors.astype(u.dtype) @ u[variable.error_rows]
                normal += variable.centre.astype(u.dtype)
            else:
                normal = variable.centre.astype(u.dtype).repeat(u.shape[1], axis=1)
            for other, share in variable.mixing.items():
                normal += share * scatter[other]
            low, high = variable.bounds
            if variable.random.is_lognormal:
                np.exp(np.minimum(normal, 25, out=normal), out=normal)
            if low > (0 if variable.random.is_lognormal else -np.inf):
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
            if variable.errors.size:
                in_u[variable.error_rows] = variable.errors.T @ normal
            for other, share in variable.mixing.items():
                source = self.variables[other]
                part = normal.sum(axis=0) if source.field is None else source.field.adjoint(normal)
                in_u[source.rows] += share * part
        return in_u


def _placed(basic: BasicVariable, row: int, mixing: dict[str, float], scatter: float) -> Variable:
    """The variable whose rows of u begin at `row`. `scatter` is the part that it shares with none
    before it."""
    random, discretised = basic.random, basic.discretised
    rows = slice(row, row + (1 if discretised is None else discretised.grid.size))
    given = random, basic.bounds, basic.theta, rows, mixing
    in_mean = np.array([[random.mean_scatter] if random.mean_sd else []])
    if discretised is None:
        return Variable(*given, np.array([[random.centre]]), in_mean)
    grid, profile = discretised.grid, discretised.profile
    kriged = krige(random, discretised.theta, grid.x.nodes, grid.z.nodes, profile)
    # An average of a lognormal field keeps its mean while it loses variance.
    lost = (1 - discretised.variance_kept) * scatter**2 * kriged.unexplained
    centre = (kriged.centre + lost / 2 * random.is_lognormal)[:, None]
    errors = side_by_side([kriged.modes, kriged.prior_weight[:, None] * in_mean])
    return Variable(*given, centre, errors, grid, Field.on(discretised, kriged.explained), profile)
