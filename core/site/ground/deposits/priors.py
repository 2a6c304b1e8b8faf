"""What one or two deposits of clay, silt or peat may be like before they are tested."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ....section import Array

if TYPE_CHECKING:
    from .likelihood import Readings

PRIORS = {
    "top": (18.0, 1.0),  # c_u at the ground (kPa)
    "doubling": (12.0, 1.2),  # The depth (m) over which it doubles
    "crust": (0.2, 1.2),  # What a dried crust adds to ln c_u at the natural ground
    "crust_depth": (1.4, 0.45),
    "scatter": (0.25, 0.45),  # Of ln c_u in a test
    "cone_bias": (1.0, 0.3),
    "blows_bias": (1.0, 0.4),
    "words_bias": (1.0, 0.4),
    "weight": (16.5, 0.2),  # kN/m³
    "weight_growth": (1.0, 0.04),  # Its ratio between two depths, one e times the other
    "weight_scatter": (0.04, 0.6),
    "contrast": (1.25, 0.33),  # The step in ln c_u at the boundary
    "stiffer_doubling": (25.0, 1.0),
    "weight_step": (1.09, 0.08),  # The stiffer deposit's weight over the softer's
    "boundary": (4.0, 0.8),  # Its median depth (m) below the natural ground
    "boundary_scatter": (0.4, 0.9),
}
"""The median and the standard deviation of the logarithm of each unknown. Morido's choice."""

OF_ONE, OF_TWO = list(PRIORS).index("contrast"), len(PRIORS)
"""The number of unknowns, from the first, that one deposit has and that two have."""

DEEPEST_STEP = 15.0
"""The contrast is that at the boundary's median depth, or at this depth (m). Morido's choice."""

_MEDIANS, _SPREADS = np.array(list(PRIORS.values())).T[..., None]


class Site:
    """Some possible sites. Each of the unknowns in `PRIORS` is an attribute, with a value for each.

    `normals` is (unknowns, sites), and standard normal before any reading.
    """

    def __init__(self, normals: Array) -> None:
        count = len(normals)
        values = _MEDIANS[:count] * np.exp(_SPREADS[:count] * normals.clip(-8, 8))
        self._values = dict(zip(PRIORS, values))

    def __getattr__(self, name: str) -> Array:
        return self._values[name]

    def softer_line(self, depth: Array | float) -> Array:
        """The c_u (kPa) of the only deposit, or of the softer of two, but for any crust."""
        return self.top * (1 + depth / self.doubling)

    def stiffer_line(self, depth: Array | float) -> Array:
        """The c_u (kPa) of the stiffer deposit."""
        step = np.minimum(self.boundary, DEEPEST_STEP)
        rise = (self.stiffer_doubling + depth) / (self.stiffer_doubling + step)
        return self.softer_line(step) * np.exp(self.contrast) * rise

    def softer(self, at: Readings) -> Array:
        """The ln c_u that the readings would show in the only deposit, or in the softer of two."""
        crust = self.crust * np.exp(-((at.natural_depth / self.crust_depth) ** 2))
        return np.log(self.softer_line(at.depth)) + crust + self._bias(at)

    def stiffer(self, at: Readings) -> Array:
        """The ln c_u that the readings would show in the stiffer deposit."""
        return np.log(self.stiffer_line(at.depth)) + self._bias(at)

    def weight_at(self, depth: Array | float, stiffer: bool = False) -> Array:
        """The unit weight (kN/m³) of the only or the softer deposit, or else of the stiffer."""
        softer = self.weight * self.weight_growth ** np.log((1 + depth) / 5)
        return softer * self.weight_step if stiffer else softer

    def _bias(self, at: Readings) -> Array:
        """What each reading's correlation adds to ln c_u at this site."""
        biases = [np.ones_like(self.top), self.cone_bias, self.blows_bias, self.words_bias]
        return np.log(biases)[at.source]
