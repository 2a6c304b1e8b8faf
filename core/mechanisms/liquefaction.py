"""Liquefaction: a flow slide, on the strength that the sand has left after an earthquake."""

from __future__ import annotations

from scipy.special import ndtri

from ..choices import USUAL_MAGNITUDE
from ..errors import NoResultError
from ..i18n import tr
from ..probability.result import Influence
from ..reliability.any_surface import MOST_SURVIVED_PF, SURVIVAL_UNLIKELY
from ..section import Section, mean_of
from ..seismic.flow import outcomes_of
from ..seismic.sands import Sand, has_water, sand_doubts, sand_notes, sands_of
from ..seismic.weakening import Weakening
from .mechanism import Fields, Settings
from .sliding import critical_slip

_BLOWS = Influence("blow counts", 1.0, theta=50.0, shared=0.5)  # Not translated: a variable
"""For the length effect, half of the variance holds all along the line. Morido's choice."""


def analyse(section: Section, side: str, settings: Settings, survived: Fields | None) -> Fields:
    """The section's seismic coefficient stands for the PGA. F is with no seismic force."""
    sands, magnitude = liable_sands(section), settings.magnitude or USUAL_MAGNITUDE
    pga = settings.pga_ratio * mean_of(section.seismic_kh)
    weakening = Weakening(sands, pga, magnitude)
    slip = critical_slip(weakening.applied(section), side, settings)
    note = tr("for liquefaction, the PGA is {0:g} times k_h and the magnitude is {1:g}")
    fields = {
        "fs": slip.fs,
        "message": "; ".join(doubt.text for doubt in sand_doubts(sands)),
        "notes": (note.format(settings.pga_ratio, magnitude), *sand_notes(section, sands)),
    }
    if settings.probability is None:
        return fields
    pf, before = outcomes_of(slip).pf, (survived or {}).get("pf", 0.0)
    if before > MOST_SURVIVED_PF:
        reason = tr("the sand would almost surely have flowed in the earthquake that it survived")
        raise NoResultError(SURVIVAL_UNLIKELY, reason)
    pf = max(pf - before, 0.0) / (1 - before)
    return {**fields, "pf": pf, "beta": float(-ndtri(pf)), "influences": (_BLOWS,)}


def liable_sands(section: Section) -> tuple[Sand, ...]:
    """The soils that can liquefy. Raises `NoResultError` if there is none, or no water."""
    if not (sands := sands_of(section)):
        raise NoResultError("not_susceptible", tr("no soil below the water can liquefy"))
    if not has_water(section):
        message = tr("the section has no groundwater, so liquefaction is not checked")
        raise NoResultError("no_groundwater", message)
    return sands
