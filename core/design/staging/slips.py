"""The few surfaces that may govern a lift, and what a gain of strength does for each."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix

from ...errors import NoResultError
from ...probability.design_point import LinearisedLimitState, steepest
from ...reliability.batch import Batch
from ...reliability.candidates import effects_at_failure
from ...reliability.variables import space_around
from ...section import Array
from ...stability import safety_factor
from ...stability.forces import forces_on
from ...stability.methods import BY_NAME
from ...stability.oriented import OrientedSection
from ...stability.rigorous import Rigorous, simplified_for
from ...stability.slices import SEARCH_SLICES, Slices, make_slices
from ...stability.surfaces import take
from ...stability.trials import Trials
from .clay import Clay

EFFORT = 0.2
"""The effort of each search, as a share of that of a full analysis. Tuned."""
SURFACES_COMPARED, BETTER_SHARE = 250, 0.6
"""How many surfaces are compared under each gain, from this best share of a search. Tuned."""
TAIL = 3.0
"""The β at which the spread is measured, since schedules are decided near it. Tuned."""
_NO_SLIP = ("no_slope", "no_surface", "not_driven")


@dataclass(frozen=True)
class CandidateSlips:
    """Candidate slips at one height, each analysed with no gain of strength and a typical one.

    `ratio` (2, surfaces) is resistance over load at the medians, and `spread` the sd of its
    logarithm. `sensitivity` (surfaces, values of the clay) turns a gain into a multiple of the
    typical one. `cosines` gives the part of the spread that comes from the mean of each variable.
    """

    ratio: Array
    spread: Array
    sensitivity: Array
    cosines: dict[str, Array]

    def beta(self, gained: Array) -> Array:
        """β of each surface, at (surfaces, cases) multiples of the typical gain."""
        ratio, spread = self.ratio[..., None], self.spread[..., None]
        ratio = np.maximum(ratio[0] + gained * (ratio[1] - ratio[0]), 1e-3)
        return np.log(ratio) / (spread[0] + np.minimum(gained, 1) * (spread[1] - spread[0]))


def find_slips(clay: Clay, side: str, height: float, gains: list[Array]) -> CandidateSlips | None:
    """The surfaces that are worst with no gain or any of `gains`, whose first is typical."""
    section = clay.fill.section_at(height)
    method = section.analysis.method
    if method is not None and isinstance(BY_NAME[method], Rigorous):
        method = "bishop"
    try:
        slip = safety_factor(section, side, method=method, effort=EFFORT)
    except NoResultError as error:
        if error.status in _NO_SLIP:
            return None
        raise
    stronger = clay.strengthened(section, gains[0])
    later = replace(OrientedSection.towards(stronger, side), original=slip.oriented)
    cases = np.transpose([gain.ravel() for gain in gains])
    found = [slips for trials in slip.searches if (slips := _rated(clay, trials, later, cases))]
    if not found:
        return None
    names = {name for part in found for name in part.cosines}
    return CandidateSlips(
        np.hstack([part.ratio for part in found]),
        np.hstack([part.spread for part in found]),
        np.vstack([part.sensitivity for part in found]),
        {n: np.hstack([part.cosines.get(n, 0 * part.ratio[0]) for part in found]) for n in names},
    )


def _rated(
    clay: Clay, trials: Trials, later: OrientedSection, gains: Array
) -> CandidateSlips | None:
    oriented = trials.family.oriented
    last = BETTER_SHARE * (len(trials.points) - 1)
    spaced = np.unique(np.linspace(0, last, SURFACES_COMPARED).astype(int))
    surfaces, _ = trials.family.surfaces(trials.points[spaced])
    slices = make_slices(oriented, surfaces, SEARCH_SLICES)
    sensitivity = _sensitivity(clay, oriented, slices, trials.method)
    rise = sensitivity @ gains
    fs = trials.fs[spaced, None] * (1 + np.column_stack([0 * rise[:, 0], rise]))
    # A slip within the fill may have the least F, while a deep one is far likelier.
    deep = np.where(rise[:, :1] < rise[:, 0].max() / 4, np.inf, fs)
    rows = np.unique([fs.argmin(axis=0), deep.argmin(axis=0)])
    surfaces, slices = take(surfaces, rows), take(slices, rows)
    effects = effects_at_failure(trials.family, trials.points[spaced[rows]], surfaces, slices)
    space = space_around(oriented, [slices])
    if not space.size:
        return None
    ratios, spreads = [], []
    for state in (oriented, later):
        margins = Batch(surfaces, slices, trials.method, effects).margins(space, state)
        linearised = LinearisedLimitState.of(margins)
        alpha, steepness = steepest(margins, linearised.values, linearised.gradients)
        ratios.append(np.maximum(linearised.margin + 1, 1e-3))
        each = np.arange(rows.size)
        in_tail = margins.at(space.values(TAIL * alpha), each, each) + 1
        spreads.append(np.maximum(np.log(ratios[-1] / np.maximum(in_tail, 1e-3)) / TAIL, 1e-4))
    cosines = {
        name: np.abs(alpha[variable.mean_row]) * (steepness > 0)
        for name, variable in space.variables.items()
        if variable.mean_row is not None
    }
    per_typical = sensitivity[rows].toarray() / np.maximum(rise[rows, :1], 1e-4)
    return CandidateSlips(np.array(ratios), np.array(spreads), per_typical, cosines)


def _sensitivity(clay: Clay, oriented: OrientedSection, slices: Slices, method: str) -> csr_matrix:
    """(surfaces, values of the clay): the relative rise of resistance for each kPa gained."""
    simplified = BY_NAME[method]
    simplified = simplified_for(slices) if isinstance(simplified, Rigorous) else simplified
    forces = forces_on(oriented, slices)
    resisting, _ = simplified.terms(slices, forces, 1.0)
    stronger, _ = simplified.terms(slices, replace(forces, cohesion=forces.cohesion + 1), 1.0)
    rise = (stronger - resisting) / np.maximum(resisting.sum(axis=1, keepdims=True), 1e-9)
    nearest = clay.nearest(slices.layer, oriented.sign * slices.x, slices.z)
    rows, inside = np.indices(nearest.shape)[0], nearest >= 0
    shape = (len(slices), clay.initial[0].size)
    return csr_matrix((rise[inside], (rows[inside], nearest[inside])), shape)
