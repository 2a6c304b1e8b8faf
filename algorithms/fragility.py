"""`fragility`: P_F against the river level or the seismic coefficient."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

from ..core.choices import SIDES
from ..core.i18n import tr
from ..core.mechanisms.results import Annual, CurvePoint
from .framework import (
    SHARING,
    Algorithm,
    Choice,
    Column,
    Number,
    Numbers,
    OutputLayer,
    Run,
    columns_of,
    styles,
)
from .layers.results import (
    ALIGNMENT,
    ASSUMPTIONS,
    CHAINAGE,
    PART,
    SIDE,
)
from .layers.sections import SECTIONS_INPUT, read_sections
from .layers.settings import OVERRIDES, read_settings
from .layers.summary import log_statuses

if TYPE_CHECKING:
    from ..core.screening import Curve


LOAD = Choice(
    "LOAD",
    "Load",
    "flood is steady seepage from each level. drawdown is a rapid fall from each level. earthquake "
    "is a horizontal seismic coefficient.",
    "flood",
    options=("flood", "drawdown", "earthquake"),
)
LEVELS = Numbers(
    "LEVELS",
    "River levels (m) or seismic coefficients",
    "Numbers parted by spaces. If not set, seven levels from each station's toe to its crest, or "
    "coefficients from 0 to 0.4.",
)
RETURN_PERIODS = Numbers(
    "RETURN_PERIODS",
    "Their return periods (years)",
    "One for each level. With them, each slope gets an annual P_F.",
)
SURVIVED = Number(
    "SURVIVED",
    "Level or coefficient survived",
    "A load of this kind that the embankment, as it is now, has withstood. Ground too weak for "
    "that is ruled out.",
)
RIVER_SIDE = Choice(
    "RIVER_SIDE",
    "River side",
    "Looking along the line as drawn. If not set, as each section says; failing that, behind each "
    "slope for a flood, and against it for a drawdown.",
    options=SIDES,
)
DRAWDOWN_LEVEL = Number(
    "DRAWDOWN_LEVEL",
    "Level after the drawdown (m)",
    "If not set, as each section says; failing that, the toe on the river's side.",
    advanced=True,
)
MEASURED_FROM = Choice(
    "MEASURED_FROM",
    "Levels are measured from",
    "datum takes them as elevations. river (the level that the section was cut with), crest and "
    "toe let them fall along the line with the river.",
    "datum",
    advanced=True,
    options=("datum", "river", "crest", "toe"),
)

_SLOPE = (ALIGNMENT, CHAINAGE, SIDE, Column("load", str, "Load", tip=True))
_GIVEN = (
    Column("river_side", str, "River side"),
    Column("survived", float, "Level (m) or coefficient survived"),
    ASSUMPTIONS,
    PART,
)
CURVES = OutputLayer(
    "CURVES",
    "Fragility curves",
    "A point for each slope and level, with F and P_F.",
    geometry="Point",
    columns=(
        *_SLOPE,
        *columns_of(CurvePoint, "level", "kh", "return_period", "fs", "beta", "pf").values(),
        Column("annual_pf", float, "The whole curve's probability of a slide (per year)"),
        *_GIVEN,
    ),
    style=styles.by_pf(styles.dot),
)
ANNUAL = OutputLayer(
    "ANNUAL",
    "Annual P_F",
    "A point on each slope, with the probability of a slide in one year. It needs return periods.",
    default=False,
    geometry="Point",
    columns=(*_SLOPE, *columns_of(Annual, "pf", "extrapolated", "beyond").values(), *_GIVEN),
    style=styles.by_pf(styles.dot),
)


class Fragility(Algorithm):
    """Finds how P_F grows with the river level, or with the seismic coefficient, at each station.

    Given the return periods of the levels it also finds an annual P_F, and given a load that the
    embankment has survived it rules out the ground that would have failed.

    P_F covers sliding alone. A level above the crest has the status overtopped and no P_F.
    """

    title = "Fragility curves"
    inputs = (
        *(SECTIONS_INPUT, LOAD, LEVELS, RETURN_PERIODS, SURVIVED, RIVER_SIDE),
        *(DRAWDOWN_LEVEL, MEASURED_FROM, *OVERRIDES, *SHARING),
    )
    outputs = (CURVES, ANNUAL)

    def execute(self, run: Run) -> None:
        from ..core.screening import Loading, SideResult, fragility_curves
        from ..core.screening.geometry import ResultGeometry
        from .layers.frame import metres_per_unit

        loading = Loading(
            load=run[LOAD],
            levels=run[LEVELS] or (),
            return_periods=run[RETURN_PERIODS] or (),
            survived=run[SURVIVED],
            river_side=run[RIVER_SIDE],
            drawdown_level=run[DRAWDOWN_LEVEL],
            measured_from=run[MEASURED_FROM],
        )
        settings = read_settings(run)
        cuts, total = read_sections(run)
        plan = ResultGeometry(metres_per_unit(run.crs, run.context))
        found = fragility_curves(cuts, loading, settings, run.workers(8 * total))
        statuses: Counter[str] = Counter()
        guessed = 0
        for cut, *curves in run.counted(found, total):
            guessed += curves[0].river_side != curves[1].river_side
            for curve in curves:
                _write(run, curve, plan.add(cut, SideResult(cut.place, curve.side))[0])
                statuses.update(point.status for point in curve.points)
        _warn(run, guessed)
        log_statuses(run, "Points", statuses)


def _write(run: Run, curve: Curve, position: Any) -> None:
    slope = {**vars(curve.place), **vars(curve)}
    annual = curve.annual or Annual("no_return_periods", tr("Give LEVELS and RETURN_PERIODS."))
    for point in curve.points:
        run.write(CURVES, {**slope, **vars(point), "annual_pf": annual.pf}, position)
    run.write(ANNUAL, {**slope, **vars(annual)}, position)


def _warn(run: Run, guessed: int) -> None:
    if guessed:
        warning = (
            "No river side is known at {count} stations, so each slope has the river where it does "
            "most harm: see the field river_side. Set RIVER_SIDE if there is one river."
        )
        run.warn(tr(warning, count=guessed))
