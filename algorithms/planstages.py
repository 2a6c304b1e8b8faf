"""`planstages`: the lifts and rests of least expected loss, for a planned fill on soft ground."""

from __future__ import annotations

from collections import Counter
from functools import partial

from ..core.errors import InputError
from ..core.i18n import tr
from .framework import SHARING, Algorithm, Column, Number, OutputLayer, Run, Text, report_file
from .layers import results, stages
from .layers.prices import TEST_COST
from .layers.sections import SECTIONS_INPUT, read_sections
from .layers.summary import log_statuses

SURVEY_SOIL = Text(
    "SURVEY_SOIL",
    "Survey made: soil",
    "With the next two, updates this soil's mean strength by tests that the sections do not hold.",
    advanced=True,
)
SURVEY_TESTS = Number(
    "SURVEY_TESTS", "Survey made: tests", "Their number.", advanced=True, least=1, whole=True
)
SURVEY_MEAN = Number(
    "SURVEY_MEAN",
    "Survey made: mean",
    "Their mean c_u in kPa; or their mean strength_ratio, for a soil that has one.",
    advanced=True,
    least=0.001,
    most=2000,
)
SURVEY = (SURVEY_SOIL, SURVEY_TESTS, SURVEY_MEAN)
SURVEYS = OutputLayer(
    "SURVEYS",
    "Plans by survey result",
    "Where more tests would pay: the best course after each of nine equally likely results.",
    default=False,
    columns=(
        *(results.ALIGNMENT, results.CHAINAGE, stages.TESTED),
        Column("tests", int, "Number of tests", tip=True),
        Column("sample_mean", float, "Their mean (kPa, or a ratio)", tip=True),
        stages.DECISION,
        Column("lifts", str, "Lifts (JSON, m)", tip=True),
        Column("rests", str, "Rests (JSON, days)", tip=True),
        stages.LOSS,
    ),
)
REPORT = report_file("Height, strength and P_F against time.")


class PlanStages(Algorithm):
    """Finds the lifts and rests of least expected loss for a fill too high to place at once.

    As the clay consolidates it gains strength, most under the crest and little beyond the toe. A
    longer rest costs time, and a higher lift risks a slide. It also says how many tests are worth
    making first, and where another scheme is cheaper.

    It takes sections of a planned fill, from Cut sections with a fill height. Soils with no
    friction are the ones that gain. Their cv and gain_ratio come from SOILS or TESTS, or else are
    typical values that the field assumptions lists.
    """

    title = "Plan staged filling"
    inputs = (SECTIONS_INPUT, *stages.PLANNING, TEST_COST, *SURVEY, *SHARING)
    outputs = (stages.STAGES, SURVEYS)
    files = (REPORT,)

    def execute(self, run: Run) -> None:
        from ..core.design.staging.rows import plan_station
        from ..core.parallel.workers import map_in_order
        from ..core.reports.filling import stages_page

        options = stages.read_options(run, run[TEST_COST], tested=_survey(run))
        cuts, total = read_sections(run)
        work = partial(plan_station, options=options)
        planned = map_in_order(work, cuts, run.workers(4 * total))
        stations, reasons = [], {}
        for cut, plan in run.counted(planned, total):
            rows, surveys = stages.placed(cut, plan.stages), stages.placed(cut, plan.surveys)
            for row in rows:
                run.write(stages.STAGES, row, stages.centre_of(cut))
                row.pop("section", None)
            for row in surveys:
                run.write(SURVEYS, row)
            stations.append((rows, surveys))
            if "decision" not in rows[0]:
                reasons[rows[0]["status"]] = rows[0]["message"]
        outcomes = Counter(rows[0].get("decision", rows[0]["status"]) for rows, _ in stations)
        log_statuses(run, "Stations", outcomes)
        for status, message in reasons.items():
            run.warn(f"{status}: {message}")
        if run.wants(REPORT):
            run.save(REPORT, stages_page(stations, options.costs))


def _survey(run: Run) -> tuple[str, int, float] | None:
    missing = [each.name for each in SURVEY if run[each] is None]
    if 0 < len(missing) < len(SURVEY):
        raise InputError(tr("A survey also needs {names}", names=" and ".join(missing)))
    return None if missing else (run[SURVEY_SOIL], run[SURVEY_TESTS], run[SURVEY_MEAN])
