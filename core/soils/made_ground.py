"""Which of the logged fill is the embankment, and which is made ground in the fields."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ..site.ground.deposits.descriptions import Described, described_strength
from ..site.ground.deposits.evidence import Evidence
from ..site.ground.locator import RAISED
from ..tables import name_key
from ..tables.soil_names import soil_named
from .logs import Logs

NEIGHBOURS, NEARBY = 12, 250.0
"""A hole's level is compared with those of this many others, within this distance (m). Morido's
choice.
"""
THIN, SOFT = 2.5, 40.0
"""Made ground that is thinner (m) or softer (kPa) than this is seldom a bank. Morido's choice."""

_BANK = re.compile(r"embankment|levee|\bd[iy]ke\b|\bbund\b|flood ?bank|dijk|\bkade\b|堤")
_MADE = re.compile(r"made.?ground|reclaimed|landfill|antropo|anthropo|opgebracht|埋め?[土立戻]")
_LABEL = re.compile(rf"{_MADE.pattern}|{_BANK.pattern}|\bfill\b|ophoging|盛土")


def outside_the_bank(holes: Sequence[Evidence], logs: Logs) -> list[Evidence]:
    """Those of the `holes` with fill that were not drilled through an embankment.

    A log that names an embankment decides, then the levels of the holes around, and then whether
    the log calls it made ground. A hole of which none of these tells counts as in the bank.
    """
    keys = [key for key in logs.holes if np.isfinite(_place(logs, key)).all()]
    places = np.array([_place(logs, key) for key in keys]).reshape(-1, 3)
    filled = {name_key(hole.hole.name): _thickness(hole) for hole in holes}
    fills, tree = np.array([filled.get(key, 0.0) for key in keys]), cKDTree(places[:, :2])

    def is_outside(hole: Evidence) -> bool:
        if any(_BANK.search(each.description) for each in hole.described):
            return False
        *point, level = _place(logs, name_key(hole.hole.name))
        if np.isfinite([*point, level]).all():
            distances, near = tree.query(point, NEIGHBOURS + 1)
            near = near[distances < NEARBY]
            heights, is_bare = level - places[near, 2], fills[near] == 0
            if is_bare.any() and np.median(heights[is_bare]) < RAISED:
                return True
            # Only a height that the fill itself makes up shows a bank, and not a hillside.
            raised = np.minimum(heights, _thickness(hole) - fills[near])
            if raised.max() > max(RAISED, _thickness(hole) / 3):
                return False
        is_made = any(_MADE.search(each.description + each.geology) for each in hole.described)
        return is_made and (_thickness(hole) < THIN or soft_length([hole]) > _thickness(hole) / 2)

    return [hole for hole in holes if is_outside(hole)]


def _place(logs: Logs, key: str) -> tuple[float, float, float]:
    return (*logs.position(key), logs.ground_level(key))


def _thickness(hole: Evidence) -> float:
    return float(np.diff(hole.layers).sum())


def _is_fine(stratum: Described) -> bool:
    return soil_named(_LABEL.sub(" ", stratum.description)) in ("clay", "silt", "peat")


def soft_length(holes: Sequence[Evidence]) -> float:
    """The length (m) of fill that the logs describe as a soft clay, silt or peat."""
    strata = (each for hole in holes for each in hole.described if _is_fine(each))
    soft = (each for each in strata if (described_strength(each.description) or SOFT) < SOFT)
    return sum(each.bottom - each.top for each in soft)


def kind_of_made_ground(holes: Sequence[Evidence]) -> str:
    """It is a clay, and so undrained, if it is mostly fine soil that is soft or tested."""
    half = sum(map(_thickness, holes)) / 2
    fine = sum(
        each.bottom - each.top for hole in holes for each in hole.described if _is_fine(each)
    )
    is_tested = any(len(hole.measured) for hole in holes)
    return "clay" if soft_length(holes) > half or (fine > half and is_tested) else "fill"
