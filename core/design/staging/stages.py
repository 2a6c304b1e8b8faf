"""The full analysis of the section at each lift of a schedule."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from scipy.special import ndtri

from ...errors import NoResultError
from ...failures import NOTHING_TO_SLIDE
from ...i18n import tr
from ...mechanisms.sliding import critical_slip
from ...reliability import failure_probability
from ...screening import Settings
from ...section import OK, SIDES, Section
from .clay import Clay
from .options import Progress
from .schedules import Schedule


@dataclass(frozen=True)
class Stage:
    """The moment at which a lift has just been placed. `fs` and `pf` are by side."""

    height: float
    day: float
    section: Section = field(repr=False)
    fs: dict[str, float]
    pf: dict[str, float]
    warnings: tuple[str, ...] = ()

    @property
    def pf_either(self) -> float:
        """The probability that either side slides. They are taken as independent, which is safe."""
        first, second = (self.pf.get(side, 0.0) for side in SIDES)
        return first + second - first * second

    @property
    def beta(self) -> float:
        return -float(ndtri(self.pf_either))


@dataclass(frozen=True)
class StageAnalyser:
    """Analyses the lifts of schedules, and keeps each result for others that begin alike."""

    clay: Clay
    progress: Progress
    _known: dict[Schedule, Stage] = field(default_factory=dict)

    def knows(self, schedule: Schedule) -> bool:
        return schedule in self._known

    def unknown(self, schedule: Schedule) -> list[Schedule]:
        """The schedule cut off at each lift that has not been analysed yet."""
        beginnings = (schedule.first(n + 1) for n in range(len(schedule.heights)))
        return [each for each in beginnings if not self.knows(each)]

    def stages(self, schedule: Schedule) -> tuple[Stage, ...]:
        """The analysis of every lift."""
        return tuple(self.stage(schedule.first(n + 1)) for n in range(len(schedule.heights)))

    def stage(self, schedule: Schedule) -> Stage:
        """The analysis of the last lift."""
        if not self.knows(schedule):
            clay, progress = self.clay, self.progress
            heights, days = progress.heights + schedule.heights, progress.days + schedule.times
            section = clay.fill.section_at(heights[-1])
            if clay.layers:
                gain = clay.gain(clay.stress_gained(heights, days, days[-1]))
                section = clay.strengthened(section, gain)
            self._known[schedule] = _analysed(Stage(heights[-1], days[-1], section, {}, {}))
        return self._known[schedule]


def _analysed(stage: Stage) -> Stage:
    fs, pf, warnings = {}, {}, []
    for side in SIDES:
        slope = stage.section.slope(side)
        if slope.status not in (OK, *NOTHING_TO_SLIDE):
            cause = slope.message or slope.status
            warnings.append(tr("the {0} side is left out: {1}", side, cause))
            continue
        try:
            slip = critical_slip(stage.section, side, Settings())
        except NoResultError as error:
            if error.status in NOTHING_TO_SLIDE:
                continue
            raise
        fs[side], pf[side] = slip.fs, failure_probability(slip).pf
        warnings += slip.warnings
    return replace(stage, fs=fs, pf=pf, warnings=tuple(dict.fromkeys(warnings)))
