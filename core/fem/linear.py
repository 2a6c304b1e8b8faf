"""Arrays that are linear in a section's random variables (Sakurai and Doi, eqs. 3 to 9).

Covariances are kept as one gradient for each variable, so memory grows in step with the elements.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..section import Array, Section


@dataclass(frozen=True, eq=False)
class Linear:
    """An array's `mean`, and its `gradients` by the variables of `section` that move it."""

    section: Section = field(repr=False)
    mean: Array
    gradients: Mapping[str, Array] = field(repr=False)

    @property
    def sd(self) -> Array:
        return np.sqrt(np.maximum(self.covariance(self), 0))

    def covariance(self, other: Linear) -> Array:
        """gᵀ·C·g′ of each entry with the same entry of `other`."""
        names = list({**self.gradients, **other.gradients})
        matrix = covariance_matrix(self.section, names)
        total = np.zeros(np.broadcast(self.mean, other.mean).shape)
        for i, j in zip(*np.nonzero(matrix)):
            if names[i] in self.gradients and names[j] in other.gradients:
                total += matrix[i, j] * self.gradients[names[i]] * other.gradients[names[j]]
        return total

    def __getitem__(self, index: Any) -> Linear:
        return self.map(lambda array: array[index])

    def map(self, linear: Callable[[Array], Array]) -> Linear:
        """The result of a linear operation on the array."""
        gradients = {name: linear(gradient) for name, gradient in self.gradients.items()}
        return Linear(self.section, linear(self.mean), gradients)


def joined(parts: Sequence[Linear]) -> Linear:
    """The arrays one after another along their first axis."""
    names = dict.fromkeys(name for part in parts for name in part.gradients)
    gradients = {
        name: np.concatenate([part.gradients.get(name, 0 * part.mean) for part in parts])
        for name in names
    }
    return Linear(parts[0].section, np.concatenate([part.mean for part in parts]), gradients)


def covariance_matrix(section: Section, names: list[str]) -> Array:
    """The covariances of the variables at one point: their scatter, and the error in each mean."""
    randoms = [section.variables[name] for name in names]
    scatter = np.array([random.sd for random in randoms])
    matrix = section.correlation_matrix(names) * np.outer(scatter, scatter)
    return matrix + np.diag([random.mean_sd**2 for random in randoms])
