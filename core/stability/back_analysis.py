"""Back-analysis: the strength, or the seismic coefficient, at which F = 1."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..errors import NoResultError
from ..i18n import tr
from ..ranges import check_choice
from ..section import Quantity, Random, Soil, mean_of
from ..section.soil import Envelope
from .critical import among_trials
from .methods import solve
from .slip import Slip

MAX_KH = 2.0
"""The largest seismic coefficient tried, which is also the largest that a section may state."""
ROUGH_EFFORT = 0.25
"""That of a search whose slip only shows the way to another. Tuned."""
EXACT = 1e-4
"""A surface yields where its F is this near to 1. Tuned."""
MOST_SEARCHES, SECANTS = 20, 8
"""The most searches for a yield coefficient, and steps on one surface between them. Tuned."""


def yield_coefficient(slip: Slip) -> float:
    """The horizontal seismic coefficient k_h, as a fraction of g, at which F = 1.

    `slip` comes from `safety_factor`. Its search is repeated for every coefficient tried, and a
    given surface stays fixed. The soils keep their static strength, so the result is too high for a
    soil that weakens or liquefies. Raises `NoResultError` if F is below 1 with no earthquake, or
    still above 1 at k_h = 2.
    """
    if slip.oriented.means["seismic_kh"]:
        slip = slip.repeated_on(replace(slip.section, seismic_kh=0.0))
    return near_yield(slip)[0]


def near_yield(
    slip: Slip, tolerance: float = 0.001, most: float = MAX_KH, **changes: Any
) -> tuple[float, Slip]:
    """k_y, and the last critical slip on the way there from this one, which has no seismic force.

    Each search is at the k_h where the last one's surface yields, which is never below k_y, or at
    `most`. They end when F is within the `tolerance` of 1, and that surface's own k_y then errs by
    far less. `changes` are to the searches, as in `Slip.repeated_on`.
    """
    if slip.fs < 1:
        raise NoResultError("no_yield", tr("no yield coefficient: F is below 1 with no earthquake"))
    low, high, found = 0.0, MAX_KH, slip
    if slip.searches and slip.fs > 1 + 3 * tolerance:
        kh = min(_yield_of_surface(slip, low, high), MAX_KH / 2, most)
        found = among_trials(slip, replace(slip.section, seismic_kh=kh))
    for _ in range(MOST_SEARCHES):
        ky = _yield_of_surface(found, low, high)
        if high - low < 1e-4 or (found.again and abs(found.fs - 1) < tolerance):
            break
        kh, known = min(ky, most), found
        found = slip.repeated_on(replace(slip.section, seismic_kh=kh), **changes)
        if found.fs > 1 and abs(fs_on_surface(known, kh) - 1) < EXACT:
            # The search has missed a surface that is known to yield. The slip's own may do better.
            found = slip.repeated_on(found.section) if changes else found
            changes = {}
            if found.fs > 1:
                return kh, known
        if found.fs > 1 and kh == MAX_KH:
            message = tr("no yield coefficient: F is above 1 at k_h = {0:g}", MAX_KH)
            raise NoResultError("no_yield", message)
        if found.fs > 1 and kh == most:
            return kh, found
        low, high = (kh, high) if found.fs > 1 else (low, kh)
    return ky, found


def fs_on_surface(slip: Slip, kh: float) -> float:
    """F on the slip's own surface under another seismic coefficient; infinite if there is none."""
    return float(solve(slip.oriented, slip.slices, slip.method, {"seismic_kh": kh}).fs[0])


def _yield_of_surface(slip: Slip, low: float, high: float) -> float:
    """By secants on 1/F, which is nearly straight. It bisects if they find nothing in the range."""
    kh = slip.oriented.means["seismic_kh"]
    load, step = 1 / max(slip.fs, 1e-6), 0.05 if slip.fs > 1 else -min(0.05, kh / 2)
    for _ in range(SECANTS):
        before, kh = load, kh + step
        load = 1 / max(fs_on_surface(slip, kh), 1e-6)
        if abs(load - 1) < 1e-6 or not load or load == before:
            break
        step *= (1 - load) / (load - before)
    if kh >= high == MAX_KH:
        return MAX_KH
    return max(kh, 0.0) if low - 1e-6 < kh < high + 1e-6 else (low + high) / 2


@dataclass(frozen=True)
class BackAnalysis:
    """Multiplying c and tan φ by `factor` gives F = 1; `strengths` are then each soil's c and φ."""

    factor: float
    strengths: dict[str, tuple[float, float]]


def back_analysis(slip: Slip, soil: str | None = None) -> BackAnalysis:
    """The strength of the named `soil`, or of all soils together, at which F = 1.

    `slip` comes from `safety_factor`, and its search is repeated for every strength tried. Returns
    the `factor` on c and tan φ, and the `strengths` of each soil as (c in kPa, φ in degrees). The
    factor applies to both, so this is only one of the pairs that give F = 1. It also scales any
    strength ratio or cohesion gradient, which `strengths` does not show. Raises `NoResultError` if
    no strength gives F = 1.
    """
    names = slip.oriented.soil_names
    if soil is not None:
        names = [check_choice("soil", soil, slip.section.soils)]

    def scaled(factor: float) -> dict[str, Soil]:
        return {name: _scaled_soil(slip.section.soils[name], factor) for name in names}

    def fs_at(factor: float) -> float:
        return slip.fs_with_soils(scaled(factor))

    factors = (1 / max(slip.fs, 1e-3) ** power for power in (1.05, 2, 4, 8, 16, 64, 256))
    sensible = (float(np.clip(factor, 1e-3, 1e3)) for factor in factors)
    beyond = next((k for k in sensible if (fs_at(k) - 1) * (slip.fs - 1) <= 0), None)
    if beyond is None:
        message = tr("no strength of {0} gives F = 1; try another soil", ", ".join(names))
        raise NoResultError("no_back_analysis", message)
    factor = _where_one(fs_at, 1.0, beyond)
    soils = scaled(factor).items()
    strengths = {name: (mean_of(s.cohesion or 0.0), s.mean_friction_angle) for name, s in soils}
    return BackAnalysis(factor, strengths)


def _where_one(fs_at: Callable[[float], float], start: float, end: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(lambda value: fs_at(value) - 1, start, end, xtol=2e-5))


def _scaled_soil(soil: Soil, factor: float) -> Soil:
    cohesive = ("cohesion", "cohesion_gradient", "strength_ratio", "erosion_cohesion")
    if soil.strength_table or soil.shear_table:
        soil = replace(soil, table_factor=_times(soil.table_factor or 1.0, factor))
    changes: dict = {k: _times(v, factor) for k, v in soil.quantities.items() if k in cohesive}
    changes.update(friction_angle=None, tan_friction=factor * soil.mean_tan_friction)
    if envelope := soil.undrained_envelope:
        angle = np.degrees(np.arctan(factor * np.tan(np.radians(envelope.angle))))
        changes["undrained_envelope"] = Envelope(factor * envelope.intercept, float(angle))
    return replace(soil, **changes)


def _times(quantity: Quantity, factor: float) -> Quantity:
    return quantity.times(factor) if isinstance(quantity, Random) else factor * quantity
