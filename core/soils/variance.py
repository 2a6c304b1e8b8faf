"""Two-way analysis of variance with orthogonal polynomials (Matsuo & Kuroda 1972, Tables 3, 4)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..errors import InputError
from ..i18n import tr
from ..section import Array
from .regression import SIGNIFICANCE

LEAST_CELLS = 6
"""With fewer pairs of levels, no degree of freedom is left for the error."""

_DEGREES = ((1, 0), (2, 0), (0, 1), (0, 2), (1, 1))
"""The degree in each factor of the terms that are tried."""
_POWERS = {1: "linear", 2: "quadratic"}


@dataclass(frozen=True)
class Term:
    """A line of the table. `contribution` is in %, and the error has no `ratio` or `p`."""

    name: str
    freedom: int
    squares: float
    contribution: float
    ratio: float | None = None
    p: float | None = None

    @property
    def variance(self) -> float:
        return self.squares / self.freedom


def analyse_variance(
    first: Any, second: Any, values: Any, names: tuple[str, str] = ("w", "γd")
) -> tuple[Term, ...]:
    """Find how much of the scatter in `values` is due to each of two factors.

    `first` and `second` give each value's level of the factors, which the terms call by `names`.
    Every pair of levels needs a value, and replicates count as their mean. Returns the significant
    linear, quadratic and cross terms, and then the error.

    The weakest term joins the error until all that are left are significant at 5%, which flatters
    those that remain. A term contributes (S − f·V_e)/S_T, in %, and the error the rest.
    """
    rows, in_row = np.unique(first, return_inverse=True)
    columns, in_column = np.unique(second, return_inverse=True)
    if not is_factorial(first, second):
        pairs = tr("a value at every pair of levels of {0} and {1}", names[0], names[1])
        least = tr("two or more of each, and {0} or more pairs", LEAST_CELLS)
        raise InputError(tr("an analysis of variance needs {0}: {1}", pairs, least))
    cells = in_row * columns.size + in_column
    means = (np.bincount(cells, values) / np.bincount(cells)).reshape(rows.size, columns.size)
    effects = (_polynomials(rows).T @ means @ _polynomials(columns)) ** 2
    total = float(means.var() * means.size)
    kept = {
        _name(degrees, names): float(effects[degrees])
        for degrees in _DEGREES
        if degrees[0] < rows.size and degrees[1] < columns.size
    }
    while True:
        freedom, left = means.size - 1 - len(kept), max(total - sum(kept.values()), 0.0)
        error = max(left / freedom, 1e-12)
        weakest = min(kept, key=kept.__getitem__, default=None)
        if weakest is None or stats.f.sf(kept[weakest] / error, 1, freedom) < SIGNIFICANCE:
            break
        del kept[weakest]
    terms = [
        Term(name, 1, s, 100 * (s - error) / total, s / error, stats.f.sf(s / error, 1, freedom))
        for name, s in kept.items()
    ]
    return (*terms, Term("error", freedom, left, 100 - sum(term.contribution for term in terms)))


def is_factorial(first: Any, second: Any) -> bool:
    """Whether every pair of levels of two factors was tested, with enough pairs to analyse."""
    sizes = np.unique(first).size, np.unique(second).size
    cells = len(set(zip(first, second)))
    return min(sizes) > 1 and cells == sizes[0] * sizes[1] >= LEAST_CELLS


def _polynomials(levels: Array) -> Array:
    """(levels, degrees): orthonormal, for any spacing."""
    powers = np.vander(levels - levels.mean(), min(levels.size, 3), increasing=True)
    return np.linalg.qr(powers)[0]


# Not translated: a term's name is its key.
def _name(degrees: tuple[int, int], names: tuple[str, str]) -> str:
    return " × ".join(f"{name} {_POWERS[degree]}" for name, degree in zip(names, degrees) if degree)
