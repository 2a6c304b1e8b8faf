"""Which surfaces are the worst in each sample, by margins that are linear in its values."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..probability.design_point import LinearisedLimitState
from ..probability.space import Samples
from ..section import Array
from ..section.soil import FLOW_KEYS
from .batch import Batch
from .margin import MODEL
from .thickness import SUFFIX

THINNING, LEAST_THINNED, MAX_SEARCH_BIAS = 4, 12, 0.02
"""For `_search_bias`: one surface in so many is kept, the fewest surfaces that allow an
estimate, and the greatest correction of a margin. Tuned."""


@dataclass(frozen=True)
class Ranked:
    """For the samples `columns`, the (samples, surfaces) `ratios` of resistance to load.

    A sample's surfaces are those of one drawing, from the `first` on, and its row is filled up with
    infinity. Its least margin is too high by `excess`, for want of more surfaces and slices.
    """

    columns: Array
    ratios: Array
    first: Array
    excess: Array

    @property
    def rows(self) -> Array:
        """The index of the surface of each ratio."""
        return self.first[:, None] + np.arange(self.ratios.shape[1])

    def pick(self, some: Array) -> Ranked:
        return Ranked(self.columns[some], self.ratios[some], self.first[some], self.excess[some])


@dataclass(frozen=True, eq=False)
class Ranking:
    """Margins taken as linear in the physical values, which is close enough to rank surfaces.

    They are exact at the values of the `tangent`. A permeability or an anisotropy counts by its
    logarithm. Where strengths are fields, the `batch` is taken as a sample of all surfaces.
    """

    batch: Batch
    tangent: LinearisedLimitState
    has_fields: bool

    def ranked(self, samples: Samples, columns: Array) -> Ranked:
        """Each of the samples `columns` is ranked in the drawing nearest to its thicknesses."""
        effects, drawings = self.batch.effects, self.batch.drawings
        features, widest = self._features(samples), max(map(len, self._rows.values()))
        deviations = effects.deviations(samples)[:, columns] if effects.names else np.empty(0)
        nearest = 0 * columns if drawings is None else drawings.nearest(deviations)
        ratios = np.full((columns.size, widest), np.inf, dtype=np.float32)
        first, excess = 0 * columns, np.full(columns.size, self.batch.slice_bias)
        for drawing, rows in self._rows.items():
            if not (own := np.flatnonzero(nearest == drawing)).size:
                continue
            slopes, constants = self._planes[drawing]
            found = slopes @ features.take(columns[own], axis=1)
            found += constants
            if effects.names:
                group = effects.group[rows.start : rows.stop]
                groups = np.arange(group.min(), group.max() + 1)[:, None]
                changes = effects.changes(deviations[:, own], groups).sum(axis=0)
                found *= np.exp(changes, dtype=np.float32)[group - groups[0]]
            excess[own] += _search_bias(found) if self.has_fields else 0.0
            first[own], ratios[own, : len(rows)] = rows.start, found.T
        return Ranked(columns, ratios, first, excess)

    def distance(self, samples: Samples, name: str) -> Array:
        """How far each sample's value of a variable is from the tangent's, as that counts here."""
        return _feature(name, samples[name][0]) - _feature(name, self.tangent.values[name][0])

    @cached_property
    def _rows(self) -> dict[int, range]:
        """The surfaces of each drawing, which follow one another."""
        if self.batch.drawings is None:
            return {0: range(len(self.batch.slices))}
        found = np.unique(self.batch.drawings.drawing, return_index=True, return_counts=True)
        return {drawing: range(start, start + count) for drawing, start, count in zip(*found)}

    @cached_property
    def _names(self) -> list[str]:
        """Model error scales every surface alike, and so cannot change their order."""
        names = (name for name in self.tangent.gradients if name != MODEL)
        return [name for name in names if not name.endswith(SUFFIX)]

    @cached_property
    def _planes(self) -> dict[int, tuple[csr_matrix, Array]]:
        """For each drawing, the ratios' (surfaces, features) slopes, and their values at 0."""
        values, gradients, margin = self.tangent.values, self.tangent.gradients, self.tangent.margin
        scales = {name: values[name] if name.endswith(FLOW_KEYS) else 1 for name in self._names}
        slopes = np.vstack([0 * margin, *(scales[name] * gradients[name] for name in scales)])[1:].T
        constants = (margin[:, None] + 1 - slopes @ self._features(values)).astype(np.float32)
        spans = {drawing: slice(rows.start, rows.stop) for drawing, rows in self._rows.items()}
        return {drawing: (_sparse(slopes[own]), constants[own]) for drawing, own in spans.items()}

    def _features(self, samples: Samples) -> Array:
        """(features, samples)"""
        none = next(iter(samples.values()))[:0]
        return np.vstack([none, *(_feature(name, samples[name]) for name in self._names)])


def _search_bias(predicted: Array) -> float:
    """How much too high the least of (surfaces, samples) margins is, for want of more surfaces.

    A field makes some surface between those tried the worst. With n surfaces in three coordinates
    the miss falls as n^(−2/3), so what a quarter of them miss tells what all of them do.
    """
    whole = len(predicted) // THINNING * THINNING
    if whole < LEAST_THINNED:
        return 0.0
    thinned = predicted[:whole].reshape(-1, THINNING, predicted.shape[1]).min(axis=0)
    gaps = np.sort(thinned.sum(axis=0) / THINNING - thinned.min(axis=0))
    gap = gaps[gaps.size // 2]
    return float(min(gap / (THINNING ** (2 / 3) - 1), MAX_SEARCH_BIAS))


def _sparse(dense: Array) -> csr_matrix:
    """In single precision. SciPy's own conversion takes several times as long."""
    dense = np.ascontiguousarray(dense, dtype=np.float32)
    places, (height, width) = np.flatnonzero(dense != 0), dense.shape
    starts = places.searchsorted(width * np.arange(height + 1))
    return csr_matrix((dense.take(places), places % max(width, 1), starts), shape=dense.shape)


def _feature(name: str, value: Array) -> Array:
    return np.log(np.maximum(value, 1e-30)) if name.endswith(FLOW_KEYS) else value
