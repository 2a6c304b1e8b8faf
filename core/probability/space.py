"""All that is uncertain in a section, as a function of independent standard normal numbers u."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..reliability.thickness import thickness_variables
from ..section import STRENGTH_KEYS, Array, Fluctuation, Load, Random, Section, Soil, krige
from ..section.quantity import Uncertain
from ..stability.oriented import OrientedSection
from ..stability.slices import Slices
from .field import Field, FieldGrid

Samples = dict[str, Array]
"""By variable, (nodes, samples). A variable that is not a field has one node."""

_RULES = {
    field.name: field.metadata["reader"].rule
    for kind in (Soil, Load, Section)
    for field in dataclasses.fields(kind)
    if isinstance(field.metadata["reader"], Uncertain)
}


@dataclass(frozen=True)
class Variable:
    """`rows` of u give its scatter, and `mean_row` the error in its mean.

    `centre` and `prior_weight` are (nodes, 1), as in `Kriged`. `theta` is its scale of fluctuation
    along the alignment. `mixing` names the variables whose scatter it shares, itself among them.
    """

    name: str
    random: Random
    rows: slice
    mean_row: int | None
    centre: Array
    prior_weight: Array
    mixing: Mapping[str, float]
    theta: float | None = None
    grid: FieldGrid | None = None
    field: Field | None = None

    @property
    def bounds(self) -> tuple[float, float]:
        """A sample beyond what the quantity can physically be takes the bound."""
        rule = _RULES.get(self.name.rpartition(".")[2])
        if rule is None:
            return -np.inf, np.inf
        return max(rule.least, rule.above + 1e-6), min(
            rule.most, rule.below - (1 if rule.below > 1 else 1e-4)
        )


@dataclass(frozen=True)
class StandardNormalSpace:
    """Arrays of u are (size, samples)."""

    variables: dict[str, Variable]
    size: int

    @classmethod
    def around(
        cls, oriented: OrientedSection, batches: Sequence[Slices], all_normal: bool = False
    ) -> StandardNormalSpace:
        """The space for the given surfaces: each field covers just the ground that they cut."""
        section, bases = oriented.section, _Bases(oriented.soil_names, batches)
        randoms = {
            name: dataclasses.replace(random, distribution="normal") if all_normal else random
            for name, random in section.variables.items()
        }
        thetas = {name: _fluctuation(section, name) for name in randoms}
        plain = [name for name in randoms if thetas[name] is None]
        fields = [name for name in randoms if thetas[name] and bases.points([name]).size]
        # A field can share the scatter of what comes before it, and is kriged on its own part.
        names = plain + sorted(fields, key=lambda name: not randoms[name].tests)
        correlation = section.correlation_matrix(names)
        mixing = np.linalg.cholesky(correlation + 1e-8 * np.eye(len(names)))
        grids = _grids(section, bases, names[len(plain) :])

        rows, variables = count(), {}
        for index, name in enumerate(names):
            shares = {names[j]: float(mixing[index, j]) for j in np.flatnonzero(mixing[index])}
            variables[name] = _variable(
                name, randoms[name], shares, rows, grids.get(name), thetas[name], bases
            )
        for name, theta in thickness_variables(section).items():
            variable = _variable(name, Random(0.0, 1.0), {name: 1.0}, rows, None, None, bases)
            variables[name] = dataclasses.replace(variable, theta=theta)
        return cls(variables, next(rows))

    def values(self, u: Array) -> Samples:
        scatter, values = {}, {}
        for name, variable in self.variables.items():
            random, own = variable.random, u[variable.rows]
            scatter[name] = own if variable.field is None else variable.field.colour(own)
            normal = variable.centre.astype(u.dtype)
            for other, share in variable.mixing.items():
                normal = normal + random.scatter * share * scatter[other]
            if variable.mean_row is not None:
                weight = (random.mean_scatter * variable.prior_weight).astype(u.dtype)
                normal += weight * u[variable.mean_row]
            if random.is_lognormal:
                normal = np.exp(np.minimum(normal, 25, out=normal), out=normal)
            values[name] = np.clip(normal, *variable.bounds, out=normal)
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
            for other, share in variable.mixing.items():
                source = self.variables[other]
                part = normal.sum(axis=0) if source.field is None else source.field.adjoint(normal)
                in_u[source.rows] += random.scatter * share * part
        return in_u


@dataclass(frozen=True)
class _Bases:
    """The bases of the slices of several batches of surfaces."""

    soil_names: list[str]
    batches: Sequence[Slices]

    def within(self, variables: Sequence[str]) -> list[Array]:
        """For each batch, which bases lie in the soil of any of the variables."""
        soils = {name.rpartition(".")[0] for name in variables}
        is_wanted = np.array([name in soils for name in self.soil_names])
        return [is_wanted[slices.soil] & (slices.width > 0) for slices in self.batches]

    def points(self, variables: Sequence[str]) -> Array:
        """(2, bases): x and z of those bases."""
        pairs = zip(self.batches, self.within(variables))
        return np.hstack([[slices.x[inside], slices.z[inside]] for slices, inside in pairs])


def _fluctuation(section: Section, name: str) -> Fluctuation | None:
    soil, _, key = name.rpartition(".")
    is_field = key in STRENGTH_KEYS and section.variables[name].sd > 0
    return section.soils[soil].scale_of_fluctuation if is_field else None


def _grids(section: Section, bases: _Bases, fields: list[str]) -> dict[str, FieldGrid]:
    """Fields that are correlated share a grid, as fine as the finest of them needs."""
    labels = np.arange(len(fields))
    if section.correlations and fields:
        labels = connected_components(section.correlation_matrix(fields) != 0)[1]
    grids = {}
    for label in np.unique(labels):
        linked = [name for name, own in zip(fields, labels) if own == label]
        thetas = [theta for name in linked if (theta := _fluctuation(section, name))]
        finest = Fluctuation(min(t.horizontal for t in thetas), min(t.vertical for t in thetas))
        grids.update(dict.fromkeys(linked, FieldGrid.over(bases.points(linked), finest)))
    return grids


def _variable(
    name: str,
    random: Random,
    mixing: Mapping[str, float],
    rows: Iterator[int],
    grid: FieldGrid | None,
    theta: Fluctuation | None,
    bases: _Bases,
) -> Variable:
    """Lay out one variable, taking its rows of u from `rows`."""
    own = [next(rows) for _ in range(1 if grid is None else grid.size)]
    mean_row = next(rows) if random.mean_sd else None
    centre, weight = np.full((1, 1), random.centre), np.ones((1, 1))
    plain = Variable(name, random, slice(own[0], own[-1] + 1), mean_row, centre, weight, mixing)
    if grid is None or theta is None:
        return plain
    slices, inside = max(zip(bases.batches, bases.within([name])), key=lambda pair: pair[1].sum())
    kept = grid.variance_kept(theta, slices, inside)
    kriged = krige(random, theta, grid.x.nodes, grid.z.nodes)
    # An average of a lognormal field keeps its mean while it loses variance.
    lost = (1 - kept) * mixing[name] ** 2 * random.scatter**2 * kriged.unexplained
    return dataclasses.replace(
        plain,
        centre=(kriged.centre + lost / 2 * random.is_lognormal)[:, None],
        prior_weight=kriged.prior_weight[:, None],
        theta=theta.horizontal,
        grid=grid,
        field=Field.on(grid, theta, kriged.explained, kept),
    )
