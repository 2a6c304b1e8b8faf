"""Operations that an analysis repeats thousands of times on small arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Array = np.ndarray


def clipped(values: Array, low: Any, high: Any) -> Array:
    """As `np.clip`, whose checks in NumPy 1.24 outlast the work on a small array."""
    return np.minimum(np.maximum(values, low), high)


def side_by_side(blocks: Sequence[Array]) -> Array:
    """As `np.hstack` of arrays that have columns, without its slow checks."""
    return np.concatenate(blocks, axis=1)


def runs_of(rows: Array) -> tuple[Array, Array]:
    """The first of each run of equal rows, and for each row the number of its run."""
    is_new = np.ones(len(rows), dtype=bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return is_new.nonzero()[0], is_new.cumsum() - 1


def distinct_rows(rows: Array, *rank: Array) -> tuple[Array, Array]:
    """The first of each set of equal rows, by any `rank`, and for each row the number of its set.

    The sets are in ascending order. `np.unique` takes many times as long over a few hundred rows.
    """
    order = np.lexsort([*rank, *rows.T[::-1]])
    first, run = runs_of(rows[order])
    number = np.empty_like(run)
    number[order] = run
    return order[first], number


def combinations(first: Array, second: ArrayLike) -> Array:
    """Every row of the `first` joined to every row of the `second`."""
    rows = np.array(second)
    return side_by_side([first.repeat(len(rows), axis=0), np.tile(rows, (len(first), 1))])
