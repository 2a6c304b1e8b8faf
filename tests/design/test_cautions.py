from dataclasses import replace

import pytest

from morido.core.design import Design, Measures, Works
from morido.core.design.measures.rating import Rating
from morido.core.design.optimiser.cautions import cautions, doubts
from morido.core.site.ground.river import with_river

from ..sections import section, soil

GROUND = [[-40, 0], [-12, 0], [-4, 4], [0, 4], [8, 0], [14, 0], [15, -1], [16, 0], [40, 0]]
DITCHED = section(GROUND, {"fill": soil(18, 9, 30), "clay": soil(16, 20)}, (0,))
RATING = Rating(1.5, 3.0, (), None, error=0.06)


def notes(measures, risk=10.0, ground=DITCHED):
    untreated = Design(Measures(), ground, {"left": RATING, "right": RATING}, 0, 0, 100)
    design = replace(untreated, measures=measures, works_cost=50, risk_cost=risk)
    return "; ".join([*cautions(design, untreated), *doubts(design, untreated)])


@pytest.mark.parametrize(("width", "is_told"), [(5, False), (7, True), (12, True)])
def test_a_filled_ditch_is_told(width, is_told):
    assert ("ditch" in notes(Measures(right=Works(0, width, 1)))) == is_told


@pytest.mark.parametrize(("side", "is_told"), [("left", True), ("right", False)])
def test_fill_in_the_floodway_is_told(side, is_told):
    told = notes(Measures(left=Works(0, 5, 1)), ground=with_river(DITCHED, side, 3.0))
    assert ("floodway" in told) == is_told


@pytest.mark.parametrize(("risk", "is_told"), [(47, True), (40, False), (60, False)])
def test_a_saving_within_the_noise_is_told(risk, is_told):
    assert ("sampling error" in notes(Measures(right=Works(0, 2, 1)), risk)) == is_told
