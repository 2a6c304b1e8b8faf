"""Questions about a slip: its slices, and what would make its F another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..errors import InputError, NoResultError
from ..section import Quantity, Random, Section, Soil, mean_of
from .slip import Slip

MAX_KH = 2.0


def slice_table(slip: Slip) -> list[dict[str, Any]]:
    """A row a slice from head to foot, in m, degrees, kPa and kN per metre run.

    α is positive where the base falls towards the foot. The forces between slices, which only the
    rigorous methods find, act on the side nearer the foot.
    """
    slices, forces, solution = slip.slices, slip.forces, slip.solution
    columns = {
        "x": slip.oriented.sign * slices.x[0],
        "z": slices.z[0],
        "width": slices.width[0],
        "height": slices.levels[0, 0] - slices.z[0],
        "alpha": np.degrees(np.arctan2(slices.sin[0], slices.cos[0])),
        "length": slices.length[0],
        "weight": forces.weight[0],
        "load": forces.vertical[0] - forces.weight[0],
        "horizontal": forces.horizontal[0],
        "pore_pressure": forces.pore_pressure[0],
        "cohesion": forces.cohesion[0],
        "friction_angle": np.degrees(np.arctan(forces.tan_friction[0])),
        "effective_normal": slip.effective_normal,
        "resistance": slip.resistance,
    }
    for name, values in (("thrust", solution.thrust), ("shear", solution.shear)):
        if values is not None and np.isfinite(values).all():
            columns[name] = values[0]
    return [
        {
            "slice": number,
            "soil": slip.oriented.soil_names[slices.soil[0, index]],
            **{name: float(values[index]) for name, values in columns.items()},
        }
        for number, index in enumerate(np.flatnonzero(slices.width[0]), start=1)
    ]


def yield_coefficient(slip: Slip) -> float:
    """The seismic coefficient at which F = 1. A search is repeated for every coefficient tried."""

    def fs_at(kh: float) -> float:
        return slip.repeated_on(replace(slip.section, seismic_kh=kh)).fs

    if fs_at(0.0) < 1:
        raise NoResultError("no_yield", "no yield coefficient: F is below 1 with no earthquake")
    beyond = next((kh for kh in (0.2, 0.5, 1.0, MAX_KH) if fs_at(kh) < 1), None)
    if beyond is None:
        raise NoResultError("no_yield", f"no yield coefficient: F is above 1 at k_h = {MAX_KH:g}")
    return _where_one(fs_at, 0.0, beyond)


def sensitivity(
    slip: Slip,
    soil: str | None = None,
    cohesions: Sequence[float] | None = None,
    friction_angles: Sequence[float] | None = None,
) -> list[dict[str, Any]]:
    """F over one soil's c′ and φ′ (Akai 1961, table 1); `fs` is `None` where there is no answer.

    By default the soil is the slip's main one, and the values lie around its own.
    """
    name = slip.main_soil if soil is None else soil
    own = _soil(slip.section, name)
    if cohesions is None:
        cohesions = [(mean_of(own.cohesion or 0.0) or 4.0) * k for k in (0, 0.5, 1, 1.5, 2)]
    if friction_angles is None:
        angle = _friction_angle(own)
        friction_angles = [round(angle + k, 6) for k in (-10, -5, 0, 5, 10) if 0 <= angle + k < 90]
    rows = []
    for cohesion in cohesions:
        for angle in friction_angles:
            changed = replace(own, cohesion=cohesion, friction_angle=angle, tan_friction=None)
            try:
                fs = slip.repeated_on(_with_soils(slip.section, {name: changed})).fs
            except NoResultError:
                fs = None
            rows.append({"soil": name, "cohesion": cohesion, "friction_angle": angle, "fs": fs})
    return rows


@dataclass(frozen=True)
class BackAnalysis:
    """Multiplying c and tan φ by `factor` gives F = 1; `strengths` are then each soil's c and φ."""

    factor: float
    strengths: dict[str, tuple[float, float]]


def back_analysis(slip: Slip, soil: str | None = None) -> BackAnalysis:
    """The strength of one soil, or of all together, at which F = 1."""
    names = slip.oriented.soil_names if soil is None else [soil]

    def scaled(factor: float) -> dict[str, Soil]:
        return {name: _scaled_soil(_soil(slip.section, name), factor) for name in names}

    def fs_at(factor: float) -> float:
        return slip.repeated_on(_with_soils(slip.section, scaled(factor))).fs

    factors = (1 / max(slip.fs, 1e-3) ** power for power in (1.05, 2, 4, 8, 16, 64, 256))
    sensible = (float(np.clip(factor, 1e-3, 1e3)) for factor in factors)
    beyond = next((k for k in sensible if (fs_at(k) - 1) * (slip.fs - 1) <= 0), None)
    if beyond is None:
        raise NoResultError(
            "no_back_analysis", f"no strength of {', '.join(names)} gives F = 1; try another soil"
        )
    factor = _where_one(fs_at, 1.0, beyond)
    soils = scaled(factor).items()
    return BackAnalysis(
        factor, {name: (mean_of(s.cohesion or 0.0), _friction_angle(s)) for name, s in soils}
    )


def _where_one(fs_at: Callable[[float], float], start: float, end: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(lambda value: fs_at(value) - 1, start, end, xtol=2e-5))


def _soil(section: Section, name: str) -> Soil:
    if name not in section.soils:
        raise InputError(f"soil: must be one of {', '.join(section.soils)}, not {name!r}")
    return section.soils[name]


def _with_soils(section: Section, soils: dict[str, Soil]) -> Section:
    return replace(section, soils={**section.soils, **soils}, correlations=())


def _friction_angle(soil: Soil) -> float:
    return float(np.degrees(np.arctan(soil.mean_tan_friction)))


def _scaled_soil(soil: Soil, factor: float) -> Soil:
    cohesive = ("cohesion", "cohesion_gradient", "strength_ratio", "erosion_cohesion")
    changes: dict = {k: _times(v, factor) for k, v in soil.quantities.items() if k in cohesive}
    changes.update(friction_angle=None, tan_friction=factor * soil.mean_tan_friction)
    return replace(soil, **changes)


def _times(quantity: Quantity, factor: float) -> Quantity:
    if not isinstance(quantity, Random):
        return factor * quantity
    return Random(
        factor * quantity.mean,
        factor * quantity.sd,
        quantity.distribution,
        factor * quantity.mean_sd,
        tuple((x, y, z, factor * value) for x, y, z, value in quantity.tests),
    )
