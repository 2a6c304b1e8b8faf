"""A log's intervals as strata that run downward and never overlap."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...i18n import tr
from ...site.ground.holes import TOLERANCE
from .log import Log, Remarks
from .rules import Rules

DEEPEST = 900.0
"""A depth beyond this (m) is taken for a void code, such as 999. Morido's choice."""


class Stratum(NamedTuple):
    """Depths in m. `soil` is `None` where no rule matches."""

    top: float
    bottom: float
    soil: str | None
    description: str


def strata_of(log: Log, rules: Rules, remarks: Remarks) -> tuple[Stratum, ...]:
    """A log's strata from the top down. Depths at which two soils are logged become a gap."""
    strata = []
    for top, bottom, description, line in log.intervals:
        if top is None or bottom is None or not 0 <= top <= bottom <= DEEPEST:
            fault = tr("a stratum is set aside, as its depths are missing, negative or upside down")
            remarks.add(log.file, line, fault)
        elif round(bottom, 4) > round(top, 4):
            soil = rules.soil(description)
            strata.append(Stratum(round(top, 4), round(bottom, 4), soil, description))
    strata.sort(key=lambda stratum: stratum[:2])
    if all(above.bottom <= below.top for above, below in zip(strata, strata[1:])):
        return tuple(strata)
    kept, contested = _untangled(strata)
    depths = ", ".join(tr("{0:g} to {1:g} m", top, bottom) for top, bottom in contested[:5])
    if contested:
        note = tr("strata of different soils overlap at {0}, and that part is set aside", depths)
        log.notes.append(note)
        remarks.add(log.file, log.line, f'in "{log.name}", {note}')
    return kept


def _untangled(strata: Sequence[Stratum]) -> tuple[tuple[Stratum, ...], list[tuple[float, float]]]:
    """The strata cut to where they agree on the soil, and the depths where they do not."""
    starting, ending = defaultdict(list), defaultdict(list)
    for stratum in dict.fromkeys(strata):
        starting[stratum.top].append(stratum)
        ending[stratum.bottom].append(stratum)
    depths = sorted({*starting, *ending})
    kept: list[Stratum] = []
    contested, entered, soils = [], [], Counter[object]()
    for top, bottom in zip(depths, depths[1:]):
        soils.subtract(stratum.soil for stratum in ending[top])
        soils.update(stratum.soil for stratum in starting[top])
        soils = +soils
        entered += starting[top]
        while entered and entered[-1].bottom <= top:
            entered.pop()
        if len(soils) > 1 and bottom - top > TOLERANCE:
            contested.append((top, bottom))
        elif entered and kept and kept[-1][1:] == (top, *entered[-1][2:]):
            kept[-1] = kept[-1]._replace(bottom=bottom)
        elif entered:
            kept.append(entered[-1]._replace(top=top, bottom=bottom))
    return tuple(kept), contested
