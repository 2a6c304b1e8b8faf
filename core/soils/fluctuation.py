"""Scales of fluctuation, and how many independent tests a set of correlated ones is worth."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..section import Array
from ..site.ground.soils import ASSUMED_THETA
from .specimens import Specimens

LEAST_PAIRS, LEAST_SCORE, NEIGHBOURS, LAG_CLASSES = 20, 3.0, 12, 60
"""A fit needs this many pairs of tests, and a correlation this many standard errors from none.
Each hole is paired with this many neighbours, and lags fall into this many classes. Morido's
choice.
"""
SLICE = 0.5
"""Holes are compared on their means over this depth (m). Morido's choice."""

_THETAS = np.geomspace(0.05, 5000, 232)
"""The scales of fluctuation (m) that are tried, about 5% apart."""
_SHARES = np.linspace(0.5, 0.99, 15)
"""The shares of the variance that are tried as its correlated part."""


@dataclass(frozen=True, eq=False)
class Scale:
    """θ in m. `source` is "measured" or "assumed", and a `bound` of ">" or "<" marks a limit.

    `lags` (m) and `correlations` are the evidence, with the number of `pairs` in each class.
    `share` is the part of the variance that is correlated at all.
    """

    theta: float
    source: str
    lags: Array
    correlations: Array
    pairs: Array
    share: float = 1.0
    bound: str = ""


def vertical_scale(tests: Specimens, residuals: Array) -> Scale:
    """The vertical scale of fluctuation of the `residuals` about the trend.

    From pairs in one hole. Their steps apart grow, so the work is linear in the tests.
    """
    order = np.lexsort((tests["depth"], tests["hole_key"]))
    holes = np.unique(tests["hole_key"], return_inverse=True)[1][order]
    depth, values = tests["depth"][order], _standard(residuals)[order]
    pairs = [np.empty((3, 0))]
    for step in np.unique(np.geomspace(1, 1000, 30).round().astype(int)):
        same = np.flatnonzero(holes[step:] == holes[:-step])
        lags = depth[same + step] - depth[same]
        pairs.append(np.array([lags, values[same], values[same + step]]))
    return _fitted(np.hstack(pairs), ASSUMED_THETA.vertical)


def horizontal_scale(tests: Specimens, residuals: Array) -> Scale:
    """The horizontal scale of fluctuation of the `residuals` about the trend.

    From pairs of neighbouring holes, at the same level or else the same depth.
    """
    height = tests["level"] if np.isfinite(tests["level"]).all() else -tests["depth"]
    cells = np.column_stack([np.floor(height / SLICE), tests["x"], tests["y"]])
    known = np.isfinite(cells).all(axis=1)
    if known.sum() <= NEIGHBOURS:
        return _fitted(np.empty((3, 0)), ASSUMED_THETA.horizontal)
    cells, labels = np.unique(cells[known], axis=0, return_inverse=True)
    means = np.bincount(labels.ravel(), residuals[known]) / np.bincount(labels.ravel())
    # A profile that every hole shares would pass for a correlation at any distance.
    powers = np.vander(_standard(cells[:, 0]), 3)
    values = _standard(means - powers @ np.linalg.lstsq(powers, means, rcond=None)[0])
    points = cells * [10 * _THETAS[-1], 1, 1]
    lags, others = cKDTree(points).query(points, NEIGHBOURS + 1, distance_upper_bound=_THETAS[-1])
    own = np.broadcast_to(np.arange(len(points))[:, None], others.shape)
    once = np.isfinite(lags) & (others > own)
    pairs = np.array([lags[once], values[own[once]], values[others[once]]])
    return _fitted(pairs, ASSUMED_THETA.horizontal)


def _standard(values: Array) -> Array:
    return (values - values.mean()) / max(values.std(), 1e-9)


def _fitted(pairs: Array, assumed: float) -> Scale:
    """Maximise the likelihood of the pairs (lag, value, value) under ρ = share·exp(−2·lag/θ).

    The fit stands if that correlation is three standard errors from none. If not, θ is assumed,
    unless the pairs are close enough to refute that too.
    """
    lag, first, second = pairs[:, pairs[0] > 0.005]
    if lag.size < LEAST_PAIRS or np.abs(first).max() < 1e-3:
        return Scale(assumed, "assumed", *np.empty((3, 0)))
    classes = np.digitize(lag, np.geomspace(0.005, _THETAS[-1], LAG_CLASSES))
    classes = np.unique(classes, return_inverse=True)[1]
    count = np.bincount(classes).astype(float)
    lags, squares, products = (
        np.bincount(classes, part) / count for part in (lag, first**2 + second**2, first * second)
    )
    evidence = lags, 2 * products / np.maximum(squares, 1e-12), count
    rho = _SHARES[:, None, None] * np.exp(-2 * lags / _THETAS[:, None])
    misfit = (np.log(1 - rho**2) + (squares - 2 * rho * products) / (1 - rho**2)) @ count
    at_share, at_theta = np.unravel_index(misfit.argmin(), misfit.shape)
    share, theta = float(_SHARES[at_share]), float(_THETAS[at_theta])

    def share_seen(theta: float) -> tuple[float, float]:
        shape = np.exp(-2 * lags / theta)
        information = max(count @ shape**2, 1e-12)
        return count @ (shape * products) / information, information**-0.5

    seen, error = share_seen(theta)
    if seen > LEAST_SCORE * error and count[lags < theta].sum() >= LEAST_PAIRS:
        bound = ">" if theta > lags[-1] else ""
        return Scale(min(theta, lags[-1]), "measured", *evidence, share, bound)
    seen, error = share_seen(assumed)
    resolved = lags[np.searchsorted(np.cumsum(count), LEAST_PAIRS)]
    if resolved < assumed and seen + LEAST_SCORE * error < _SHARES[0]:
        return Scale(min(max(theta, resolved), assumed), "measured", *evidence, bound="<")
    return Scale(assumed, "assumed", *evidence)


def effective_count(tests: Specimens, vertical: Scale, horizontal: Scale) -> float:
    """n²/Σρ over all pairs: the number of independent tests whose mean is as certain.

    Two holes are taken to be tested at matching depths, which errs on the safe side.
    """
    placed = tests.having("depth")
    sums, positions = [], []
    for _, indices in placed.by("hole_key"):
        scaled = 2 * np.sort(placed["depth"][indices]) / vertical.theta
        above = np.exp(np.logaddexp.accumulate(scaled) - scaled) - 1
        sums.append(scaled.size + 2 * vertical.share * above.sum())
        positions.append((placed["x"][indices[0]], placed["y"][indices[0]]))
    total = sum(sums) + len(tests) - len(placed)
    points = np.reshape(positions, (-1, 2))
    known = np.isfinite(points).all(axis=1)
    if known.sum() > 1:
        points, roots = points[known], np.sqrt(sums)[known]
        a, b = cKDTree(points).query_pairs(2 * horizontal.theta, output_type="ndarray").T
        rho = np.exp(-2 * np.hypot(*(points[a] - points[b]).T) / horizontal.theta)
        total += 2 * np.sum(rho * roots[a] * roots[b])
    return float(max(len(tests) ** 2 / total, 1.0))
