from dataclasses import replace
from functools import cache

import pytest

from morido.core.design import assess
from morido.core.design.optimiser.proposals import propose
from morido.core.design.optimiser.reaches import verify
from morido.core.design.optimiser.stations import StationDesign, design_station
from morido.core.design.rows import reach_rows

from .fills import BERMS, criteria, fill_on_clay


@cache
def designed(strength, limits):
    return design_station(criteria(fill_on_clay(strength, cov=0.15, sides=1), limits=limits))


def line(*strengths, limits=BERMS):
    """A station every 25 m; `None` has no section."""
    for at, strength in enumerate(strengths):
        station = designed(strength or 60, limits)
        moved = criteria(station.criteria.cut.section, 25.0 * at, limits=limits)
        yield (
            replace(station, criteria=moved)
            if strength
            else StationDesign(moved, None, "no_terrain")
        )


def reaches(stations, length):
    return [verify(proposal) for proposal in propose(stations, length)]


def test_reaches_are_long_enough_and_ranked_by_benefit():
    found = reaches(line(60, 20, 60, 60, 60, 60, 60, 17, 20, 17, 60), 50)
    rows = [row for row, _ in reach_rows(found)]
    assert [(row["rank"], row["to_chainage"] - row["from_chainage"]) for row in rows] == [
        (1, 75),
        (2, 50),
    ]
    assert rows[0]["benefit"] > rows[1]["benefit"] > 1
    assert rows[1]["cumulative_cost"] == pytest.approx(rows[0]["cost"] + rows[1]["cost"])
    afresh = [assess(member.cut.section, found[1].measures) for member, _ in found[1].members]
    assert rows[0]["cost"] == pytest.approx(25 * sum(each.works_cost for each in afresh))
    assert rows[0]["worst_pf"] == max(each.pf for each in afresh)
    assert rows[0]["land"] == pytest.approx(75 * rows[0]["right_berm_width"])


def test_with_no_least_length_each_station_keeps_its_own_design():
    stations = list(line(17, 20))
    assert [r.measures for r in reaches(stations, 0)] == [s.design.measures for s in stations]


def test_no_reach_bridges_a_station_with_no_design():
    assert [len(reach.members) for reach in reaches(line(17, 17, None, 17), 100)] == [2, 1]


def test_a_reach_meets_the_limits_at_every_station():
    (reach,) = reaches(line(20, 17, 20, limits=replace(BERMS, max_pf=0.002)), 75)
    assert (reach.status, len(reach.designs)) == ("ok", 3)
    assert max(design.pf for design in reach.designs) <= 0.002
