"""What FORM and sampling need to know of a failure mechanism."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import NoResultError
from ..i18n import tr
from ..section import Array, Random
from .space import Samples, StandardNormalSpace

NUDGE = 1e-6
"""The step of finite differences, as a share of a variable's size. Well above rounding error."""


def nudge(random: Random) -> float:
    """The step of finite differences in a variable."""
    return NUDGE * (abs(random.mean) + random.sd + random.mean_sd)


@dataclass(frozen=True, eq=False)
class LimitState:
    """The margins of safety of one or more components, such as slip surfaces, which fail below 0.

    A margin is scaled like resistance over load, less 1. A subclass must supply `at`, and may
    replace the other methods. For a plain formula, use `Formula`.
    """

    space: StandardNormalSpace

    def __len__(self) -> int:
        return 1

    def at(self, samples: Samples, rows: Array, columns: Array) -> Array:
        """The margin of component `rows[i]` in sample `columns[i]`."""
        raise NotImplementedError

    def linearised(self, samples: Samples, rows: Array, columns: Array) -> tuple[Array, Samples]:
        """Those margins, and their (nodes, pairs) gradient by each variable."""
        margin, gradients = self.at(samples, rows, columns), {}
        for name, values in samples.items():
            step = nudge(self.space.variables[name].random)
            nudged = ({**samples, name: values + s[:, None]} for s in step * np.eye(len(values)))
            gradients[name] = ([self.at(each, rows, columns) for each in nudged] - margin) / step
        return margin, gradients

    def fails(self, u: Array) -> Array:
        """Whether the first component fails at each of the points `u`."""
        columns = np.arange(u.shape[1])
        return self.at(self.space.values(u), 0 * columns, columns) < 0

    def adverse_directions(self) -> Iterable[Array]:
        """(size, 1) unit vectors in u, for FORM to try besides the gradient at the medians."""
        return ()

    def design_values(self, row: int, u: Array) -> dict[str, float]:
        """Each variable's value for component `row` at one point `u`. A field gives its mean."""
        return {name: float(value.mean()) for name, value in self.space.values(u[:, None]).items()}

    def outline(self, row: int) -> Array:
        """(points, 2) offsets and levels that show where component `row` lies, if it has any."""
        return np.empty((0, 2))


@dataclass(frozen=True, eq=False)
class Formula(LimitState):
    """A limit state function `g` in any unit, such as resistance less load, that fails below 0.

    `g` takes each variable by name, as (nodes, samples), and gives one value for each sample. Give
    the variables bounds within which it has a value, and let it be smooth there.
    """

    g: Callable[[Samples], Array]

    def at(self, samples: Samples, rows: Array, columns: Array) -> Array:
        # FORM works on ln(margin + 1), which this makes proportional to g.
        return np.expm1(np.minimum(self._checked(samples)[columns] / self._scale, 50))

    @cached_property
    def _scale(self) -> float:
        """The size of g within one standard deviation of the medians."""
        steps = np.eye(self.space.size)
        return float(np.abs(self._checked(self.space.values(np.c_[steps, -steps]))).max()) or 1.0

    def _checked(self, samples: Samples) -> Array:
        g = np.ravel(self.g(samples)).astype(float)
        if np.isnan(g).any():
            raise NoResultError("no_solution", tr("no P_F, since some samples have no margin"))
        return g
