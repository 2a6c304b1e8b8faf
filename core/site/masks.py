"""Stretches of marked samples along a line."""

from __future__ import annotations

import numpy as np

from ..section import Array


def marked_runs(marked: Array) -> Array:
    """(runs, 2): the first index of each run of true values, and the index after it.

    >>> marked_runs(np.array([True, True, False, True])).tolist()
    [[0, 2], [3, 4]]
    """
    padded = np.concatenate([[False], marked, [False]])
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)
