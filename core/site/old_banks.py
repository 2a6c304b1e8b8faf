"""The embankments that already stand where a fill is planned."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..section import OK, Interval, Line
from .existing import FARTHEST_CREST, NARROWEST_BENCH, find_flanks
from .faces import FACE_GRADIENTS, natural_fall
from .flank import CUTTING, NO_SLOPE, Flank, Flanks
from .profile import NO_TERRAIN, Profile, between

FLATTEST_BANK = 1 / 7
"""A bank makes half of one side's drop at a steeper gradient. Gentler ground is a mound. Tuned."""


def old_banks(profile: Profile, footprint: Interval) -> list[Flanks]:
    """The bank under the line, and any beside it that the fill's `footprint` reaches."""
    start, end = footprint
    own = find_flanks(profile)
    banks = [own] if _is_bank(own, profile) else []
    x, z = profile.line.x, profile.line.z
    for low, high in ((start - FARTHEST_CREST, 0), (0, end + FARTHEST_CREST)):
        near = (x >= low) & (x <= high)
        summit = float(x[near][np.argmax(z[near])])
        if any(-left.end <= summit <= right.end for left, right in banks):
            continue
        left, right = _flanks_around(profile, summit)
        is_reached = left.toe is not None and right.toe is not None
        is_reached &= -left.end < end and right.end > start
        if is_reached and _is_bank((left, right), profile):
            banks.append((left, right))
    return banks


def with_old_slope(planned: Flank, old: Flank, ground: Line) -> Flank:
    """The side from the crest down to the outer of the two toes. `ground` is the finished one."""
    is_built = planned.status not in (NO_SLOPE, CUTTING)
    if old.toe is None:
        if old.status == NO_TERRAIN:
            return planned.refused(NO_TERRAIN, old.message)
        return replace(planned, old_crest=old.shoulder)
    if old.toe > planned.end:
        shoulder = planned.shoulder if is_built else max(planned.shoulder, old.shoulder)
        judged = planned if is_built and planned.status != OK else old
        head = max(old.farthest_entry, planned.farthest_entry, shoulder)
        planned = Flank(shoulder, old.toe, 0.0, head, judged.status, judged.message)
    if planned.toe is None:
        return planned
    top = min(planned.shoulder, old.shoulder)
    level = float(ground.at([planned.shoulder, top]).max())
    if level <= ground.at(planned.shoulder) + 0.01:
        top = planned.shoulder
    return replace(planned, height=level - float(ground.at(planned.toe)), nearest_exit=top)


def _flanks_around(profile: Profile, offset: float) -> Flanks:
    """As from a line at `offset`, but measured from the real one."""
    gaps = tuple((start - offset, end - offset) for start, end in profile.gaps)
    moved = Profile(Line(profile.line.x - offset, profile.line.z), profile.cell, gaps)
    left, right = find_flanks(moved)
    return left.moved(-offset), right.moved(offset)


def _is_bank(flanks: Flanks, profile: Profile) -> bool:
    """A slope with none opposite is a hillside, unless the line lies on a level bench above it."""
    left, right = flanks
    if left.toe is None or right.toe is None:
        width = left.shoulder + right.shoulder
        tilt = abs(float(profile.line.at(-left.shoulder) - profile.line.at(right.shoulder)))
        is_on_bench = min(left.shoulder, right.shoulder) >= 0 and width >= NARROWEST_BENCH
        if not is_on_bench or tilt > FACE_GRADIENTS[0] * width:
            return False
    return _is_steep(left, profile.mirrored()) or _is_steep(right, profile)


def _is_steep(flank: Flank, profile: Profile) -> bool:
    if flank.toe is None:
        return False
    slope = between(profile.line, flank.shoulder, flank.toe)
    drops = -np.diff(slope.z)
    is_steep = drops > (FLATTEST_BANK + max(natural_fall(profile), 0)) * np.diff(slope.x)
    return bool(drops[is_steep].sum() >= drops.sum() / 2)
