"""Young's modulus and Poisson's ratio of each soil, as stated or by default."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from ..i18n import tr
from ..section import Array, Random, Section, Soil, varies
from ..stability.stresses import Values

DEFAULT_MODULUS = 20_000.0
"""Young's modulus in kPa, where none is stated. Stresses depend only on the ratios of the
moduli, so one default assumes no contrast between soils. Morido's choice."""
UNDRAINED_RATIO = 0.495
"""The greatest default Poisson's ratio, that of a nearly incompressible clay. Morido's choice."""
GREATEST_RATIO = 0.49999
"""The cap on Poisson's ratio. Nearer to 0.5 only the rounding errors change. Tuned."""


@dataclass(frozen=True)
class ElasticSection(Section):
    """A section whose soils all have a stiffness, which counts among its variables."""

    @cached_property
    def variables(self) -> dict[str, Random]:
        return {n: v for n, v in self.quantities.items() if isinstance(v, Random) and varies(v)}


def with_stiffness(section: Section) -> tuple[ElasticSection, tuple[str, ...]]:
    """The section with the defaults filled in, and a note on each soil that needed one."""
    soils, notes = dict(section.soils), []
    for name in dict.fromkeys(layer.soil for layer in section.layers):
        soil = soils[name]
        defaults: dict = {"youngs_modulus": DEFAULT_MODULUS, "poissons_ratio": _at_rest(soil)}
        missing = {key: value for key, value in defaults.items() if getattr(soil, key) is None}
        if missing:
            soils[name] = replace(soil, **missing)
            listed = ", ".join(f"{key} {value:g}" for key, value in missing.items())
            notes.append(tr("{0}: {1} by default", name, listed))
    keys = {field.name: getattr(section, field.name) for field in fields(section)}
    return ElasticSection(**{**keys, "soils": soils}), tuple(notes)


def _at_rest(soil: Soil) -> float:
    """The ratio at which level ground has K₀ = 1 − sin φ (Jaky 1944), and does not yield."""
    at_rest = 1 - math.sin(math.atan(soil.mean_tan_friction))
    return round(min(at_rest / (1 + at_rest), UNDRAINED_RATIO), 3)


def moduli(values: Values, soils: list[str]) -> Array:
    """(2, soils): the shear modulus, and the reciprocal of the bulk modulus."""
    young = np.array([values[f"{soil}.youngs_modulus"] for soil in soils])
    ratio = np.minimum([values[f"{soil}.poissons_ratio"] for soil in soils], GREATEST_RATIO)
    return np.array([young / (2 + 2 * ratio), 3 * (1 - 2 * ratio) / young])
