"""Uncertain loads, earthquakes and water levels.

Weak soil tends to fail the surfaces that are already critical at the means. A rare load or flood
can fail a quite different surface, on which it has little effect at the means. The search is
therefore repeated with each action at an extreme value.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from ..probability.design_point import RARE
from ..probability.space import StandardNormalSpace
from ..section import Array
from ..stability.methods import solve
from ..stability.search import search
from ..stability.trials import Trials

WATER = "water_rise"


def actions_among(names: Iterable[str]) -> list[str]:
    """Those of the variables that are a load, an earthquake or a water level."""
    return [name for name in names if name.startswith(("loads[", "seismic_kh", WATER))]


def _adverse(names: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Each action, and each way in which it can do harm. Low water takes away a support."""
    for name in actions_among(names):
        yield from ((name, sign) for sign in ((1, -1) if name == WATER else (1,)))


def extreme_searches(trials: Trials) -> Iterator[Trials]:
    """The same search under a rare value of each action in turn."""
    variables = trials.family.oriented.section.variables
    for name, sign in _adverse(variables):
        random = variables[name]
        normal = random.centre + sign * RARE * np.hypot(random.scatter, random.mean_scatter)
        solver = partial(solve, values={name: float(random.from_normal(normal))})
        found = search(trials.family, trials.method, solver=solver)
        if found.fs.size:
            yield found


def adverse_directions(space: StandardNormalSpace) -> Iterator[Array]:
    """(size, 1) unit vectors in u, along which one action alone grows worse."""
    for name, sign in _adverse(space.variables):
        variable, direction = space.variables[name], np.zeros((space.size, 1))
        direction[variable.rows] = variable.random.scatter
        if variable.mean_row is not None:
            direction[variable.mean_row] = variable.random.mean_scatter
        yield sign * direction / np.linalg.norm(direction)
