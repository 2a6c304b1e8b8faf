"""The STAGES layer, and the parameters of the two algorithms that write it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFeatureRenderer

from ..framework import Choice, Column, Number, Numbers, OutputLayer, Probability, Run, styles
from . import results
from .prices import TEST_COST, price, warn_of_examples

if TYPE_CHECKING:
    from shapely.geometry import Point

    from ...core.design.staging import Options
    from ...core.section import StationSection


FAILURE_COST_PER_HEIGHT = price(
    "FAILURE_COST_PER_HEIGHT",
    "Cost of a slide, per m of height",
    "To clear and rebuild the fill.",
    200_000.0,
)
DELAY_COST = price("DELAY_COST", "Cost of a day", "Of each day that the fill rests.", 100.0)
ALTERNATIVE_COST_PER_HEIGHT = price(
    "ALTERNATIVE_COST_PER_HEIGHT",
    "Cost of another scheme, per m of height",
    "What piles, say, would add. Staging is given up where its expected loss is more.",
    60_000.0,
)
_COSTS = (FAILURE_COST_PER_HEIGHT, DELAY_COST, ALTERNATIVE_COST_PER_HEIGHT)
GAIN = Choice(
    "GAIN",
    "Gain of strength",
    "strength_ratio: c_u rises by gain_ratio times the effective stress (Case 2). proportional: in "
    "proportion to the mean overburden (Case 1). past_yield: as Case 2, once the stress passes "
    "c_u/gain_ratio, which suits overconsolidated clay.",
    "strength_ratio",
    options=("strength_ratio", "proportional", "past_yield"),
)
DRAIN_SPACING = Number(
    "DRAIN_SPACING",
    "Spacing of vertical drains (m)",
    "If not set, there are none.",
    least=0.3,
    most=20,
)
MAX_STAGES = Number(
    "MAX_STAGES", "Most lifts", "That a schedule may have.", 4, least=1, most=6, whole=True
)
MAX_PF = Probability("MAX_PF", "Greatest P_F of a lift", "Of both sides together.", 0.5)
LIFT_STEP = Number(
    "LIFT_STEP",
    "Step of the lifts (m)",
    "Lifts are multiples of it. A high fill takes a few at a time.",
    0.5,
    advanced=True,
    least=0.05,
    most=10,
)
MAX_REST = Number(
    "MAX_REST",
    "Longest rest (days)",
    "Rests are shares of this, or of the time to 93% consolidation if that is less.",
    730.0,
    advanced=True,
    least=1,
    most=100_000,
)
RESTS = Numbers(
    "RESTS",
    "Rests to choose from (days)",
    "Up to six, parted by spaces.",
    advanced=True,
    example="30 60 120",
)
BASE = Choice(
    "BASE",
    "Firm base",
    "Whether clay that lies on the firm base drains into it. It always drains into sand.",
    "closed",
    advanced=True,
    options=("closed", "drained"),
)
DRAIN_DIAMETER = Number(
    "DRAIN_DIAMETER",
    "Diameter of a drain (m)",
    "The default is a band drain's.",
    0.05,
    advanced=True,
    least=0.01,
    most=3,
)
DRAIN_PATTERN = Choice(
    "DRAIN_PATTERN",
    "Pattern of the drains",
    "Of their grid in plan.",
    "triangle",
    advanced=True,
    options=("triangle", "square"),
)
DRAIN_DEPTH = Number(
    "DRAIN_DEPTH",
    "Depth of the drains (m)",
    "Below the original ground. If not set, through all the clay.",
    advanced=True,
    least=0.5,
    most=200,
)
PLANNING = (
    *(*_COSTS, GAIN, DRAIN_SPACING, MAX_STAGES, MAX_PF),
    *(LIFT_STEP, MAX_REST, RESTS, BASE, DRAIN_DIAMETER, DRAIN_PATTERN, DRAIN_DEPTH),
)


def _by_lifts() -> QgsFeatureRenderer:
    """A station's points lie on one another, so only its last is drawn."""
    built, given_up = (f"stage = stages AND decision = '{each}'" for each in ("build", "give_up"))
    return styles.by_class(
        [
            ("another scheme is better", given_up, styles.dot("#d00000", 3.8, "diamond")),
            ("4 lifts or more", f"{built} AND stages >= 4", styles.dot("#08306b", 3.2)),
            ("3 lifts", f"{built} AND stages = 3", styles.dot("#2b7bba", 2.8)),
            ("2 lifts", f"{built} AND stages = 2", styles.dot("#89bedc", 2.4)),
            ("1 lift", f"{built} AND stages = 1", styles.dot("#f0f6fc", 2.0)),
            ("no plan", "stage IS NULL", styles.dot(styles.NO_RESULT, 1.7, "square")),
        ]
    )


DECISION = Column("decision", str, "Decision", tip=True)
LOSS = Column("loss", float, "Expected loss")
TESTED = Column("tested", str, "Strength to test")
STAGES = OutputLayer(
    "STAGES",
    "Stages",
    "A point for each lift at each station, with its rest, F, P_F and its own section.",
    geometry="Point",
    columns=(
        *(results.ALIGNMENT, results.CHAINAGE),
        Column("stage", int, "Stage"),
        Column("lift", float, "Lift (m)"),
        Column("height", float, "Height after the lift (m)"),
        Column("day", float, "Day of the lift"),
        Column("rest_days", float, "Rest after the lift (days)"),
        Column("fs", float, results.FS.alias),
        Column("pf", float, results.PF.alias),
        *(results.STATUS, results.MESSAGE),
        Column("side", str, "Side likelier to slide"),
        Column("strength", float, "Mean c_u under the fill (kPa)"),
        Column("degree", float, "Degree of consolidation after the rest"),
        DECISION,
        Column("stages", int, "Number of lifts", tip=True),
        Column("total_days", float, "Time to the last lift (days)", tip=True),
        Column("worst_pf", float, "Greatest P_F of a lift", tip=True),
        LOSS,
        Column("alternative", float, "Cost of another scheme"),
        Column("fs_at_once", float, "F if filled at once"),
        Column("pf_at_once", float, "P_F if filled at once", tip=True),
        Column("best_tests", int, "Tests worth making first", tip=True),
        TESTED,
        Column("left_fs", float, "F of the left side"),
        Column("right_fs", float, "F of the right side"),
        Column("left_pf", float, "P_F of the left side"),
        Column("right_pf", float, "P_F of the right side"),
        results.ASSUMPTIONS,
        Column("strengths", str, "Strength through the rest (JSON: day, kPa)"),
        Column("survey_risks", str, "Total risk (JSON: tests, cost)"),
        Column("section", str, "Section at this lift (JSON)"),
    ),
    style=_by_lifts,
)


def read_options(run: Run, test_cost: float = TEST_COST.default, **more: Any) -> Options:
    from ...core.design.staging import Costs, Drains, Options

    failure, delay, alternative = (run[each] for each in _COSTS)
    costs = Costs(failure, delay, test_cost, alternative)
    warn_of_examples(run, _COSTS)
    drains = None
    if run[DRAIN_SPACING]:
        drains = Drains(
            run[DRAIN_SPACING], run[DRAIN_DIAMETER], run[DRAIN_PATTERN], run[DRAIN_DEPTH]
        )
    return Options(
        costs=costs,
        gain=run[GAIN],
        base=run[BASE],
        drains=drains,
        most_stages=run[MAX_STAGES],
        lift_step=run[LIFT_STEP],
        rests=run[RESTS] or (),
        longest_rest=run[MAX_REST],
        most_pf=run[MAX_PF],
        **more,
    )


def placed(cut: StationSection | None, rows: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    place = {"alignment": cut.place.alignment, "chainage": cut.place.chainage} if cut else {}
    return [{**row, **place} for row in rows]


def centre_of(cut: StationSection | None) -> Point | None:
    """Where the section crosses its alignment; or its middle, if it does not."""
    from shapely.geometry import LineString

    if cut is None or cut.trace is None:
        return None
    left, right = (-1, 1) if cut.section is None else cut.section.ground.x[[0, -1]]
    share = left / (left - right) if left < 0 < right else 0.5
    return LineString(cut.trace).interpolate(float(share), normalized=True)
