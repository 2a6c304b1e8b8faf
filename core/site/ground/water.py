"""The groundwater of one section: its water table, and the heads that piezometers measured."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...i18n import tr
from ...section import HeadResponse, Line, Section
from .layers import Layering
from .model import Groundwater
from .piezometers import Piezometers
from .plane import Plane, thinned


def water_table(groundwater: Groundwater, layering: Layering) -> Line:
    """The holes' water levels, held down to the surface unless a hole found water above it.

    In the embankment that surface is the original one, except as far as holes were drilled there.
    """
    plane = layering.plane
    is_shared = groundwater.weights is layering.model.weights
    spread = layering.spread if is_shared else plane.spread(groundwater.weights)
    table = spread.line(groundwater.levels[spread.holes])
    x = np.union1d(layering.x, spread.nodes)
    ground, levels = plane.ground.at(x), table.at(x)
    original = np.minimum(plane.original_at(x), ground)
    if (levels <= original).all() and (table.at(plane.ground.x) <= plane.ground.z).all():
        return table
    mound = np.interp(x, layering.x, layering.body_weights.sum(axis=0))
    ponded = groundwater.ponded[spread.holes] @ spread.at(x)
    excess = np.maximum(levels - original, 0)
    inside = np.minimum(excess, ground - original)
    kept = ponded * excess + (1 - ponded) * mound * inside
    held = thinned(x, levels - excess + kept, spread.nodes)
    return held if ponded.any() else held.lower(plane.ground)


def with_heads(
    section: Section,
    piezometers: Piezometers,
    plane: Plane,
    river_level: float | None,
    soft: Collection[str],
) -> tuple[Section, list[str]]:
    """The section with the measured heads near it, and a note on each piezometer used."""
    if not piezometers.all:
        return section, []
    level = piezometers.usual_river_level if river_level is None else river_level
    tips = piezometers.tips(plane)
    used, layers, responses = [gauge for _, gauge in tips], list(section.layers), {}
    for index, layer in enumerate(section.layers):
        aquifer = piezometers.aquifer(layer.soil, plane, level) if index else None
        if aquifer is None:
            continue
        head, responses[layer.soil], gauges = aquifer
        layers[index] = replace(layer, piezometric_line=head)
        used += gauges
        for above in reversed(range(index)):
            if layers[above].soil not in soft or layers[above].piezometric_line is not None:
                break
            layers[above] = replace(layers[above], leaky=True)
    response = HeadResponse(level, tuple(gauge.response for _, gauge in tips), responses or None)
    measured = replace(
        section,
        layers=tuple(layers),
        piezometers=tuple((x, gauge.tip, gauge.head_at(level)) for x, gauge in tips),
        head_response=response if any(gauge.response for gauge in used) else None,
    )
    notes = [gauge.note for gauge in used]
    if river_level is None and measured.head_response is not None:
        notes.append(tr("No river is given, so heads are for its mean level, {0:.2f} m.", level))
    return measured, notes
