"""The assessment of one instrument: its alert, its final settlement and the fill placed so far."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import NoResultError
from ...i18n import tr
from ...section import OK, Array
from ..staging import Progress
from .chart import ALERTS, CALM, FAILURE, UNKNOWN, WARNING, WARNING_SHARE, WATCH, Path
from .curve import Asaoka
from .readings import Record
from .settlement import asaoka
from .signs import is_accelerating, step_back

LEAST_LIFT, LEAST_LIFT_SHARE = 0.15, 0.03
"""A smaller change of fill height, in m or as a share of it, is survey error. Morido's choice."""
RELIABLE_DEGREE = 0.6
"""A forecast made below this degree of consolidation gets a warning. Morido's choice."""
MOST_STEPS = 40
"""The filling history is simplified to this many steps of height, for speed. Morido's choice."""
WIDE_LIMITS = 0.2
"""Limits wider than this share of the final settlement are put in the message. Morido's choice."""


@dataclass(frozen=True)
class Status:
    """The result of `assess`: an instrument's `alert` and its settlement `forecast`.

    `alert` is `failure`, `warning`, `watch`, `ok` or `unknown`. Unless `status` is `ok` there is no
    forecast, but the alert still applies. `message` gives the reasons for both.
    """

    record: Record
    path: Path
    alert: str
    forecast: Asaoka | None
    status: str
    message: str

    @property
    def degree(self) -> float | None:
        """The share of the final settlement that has taken place."""
        if self.forecast is None:
            return None
        today = self.record.series(self.record.settlement)[0][-1]
        return float(np.clip(self.forecast.at(today) / max(self.forecast.final, 1e-9), 0, 1))

    def progress(self) -> Progress:
        """The work so far, for `plan_stages`. A lift counts from the first reading to show it."""
        if self.alert in (FAILURE, WARNING):
            raise NoResultError("alert", tr("no lifts are planned during an alert; find its cause"))
        days, heights = self.record.series(self.record.fill_height)
        if not days.size:
            raise NoResultError("no_fill_height", tr("replanning needs readings of fill_height"))
        heights, steady = np.maximum(heights, 0), _steady_from(self.record)
        heights = np.where(days >= steady, np.median(heights[days >= steady]), heights)
        steps = np.floor(heights / max(heights.max() / MOST_STEPS, 0.05))
        changed = (np.diff(steps, prepend=-1) != 0) | (days == steady)
        return Progress(
            tuple(heights[changed].round(2).tolist()),
            tuple((days[changed] - self.record.days[-1]).tolist()),
            self.forecast.rate if self.forecast and np.isfinite(self.forecast.high) else None,
        )

    def row(self) -> dict[str, Any]:
        """The instrument's row of STATUS."""
        record, path, fit = self.record, self.path, self.forecast
        row: dict[str, Any] = {
            "instrument": record.instrument,
            "alert": self.alert,
            "status": self.status,
            "message": self.message,
            "readings": record.days.size,
            "last_date": _shown(record, record.days[-1]),
            "settlement": _last(record.settlement),
            "lateral": _last(record.lateral),
            "fill_height": _last(record.fill_height),
            "ratio": _last(path.ratio),
            "failure_share": _last(path.share),
        }
        if fit is not None:
            row.update(final_settlement=fit.final, final_low=fit.low, degree=self.degree)
            row["final_high"] = fit.high if np.isfinite(fit.high) else None
            row.update(remaining=max(fit.final - row["settlement"], 0.0), rate=fit.rate)
            row["fit_from"] = _shown(record, fit.start)
            row.update(fit_readings=fit.readings, fit_error=fit.error)
        return row


def assess(record: Record, warning_share: float = WARNING_SHARE) -> Status:
    """Assess the stability of a fill, and forecast its settlement, from one instrument's record.

    A warning is given once the settlement reaches `warning_share` of that on Matsuo and Kawamura's
    failure line. Returns a `Status`. The chart is empirical and needs lateral readings, so an alert
    of `ok` is no proof of safety. The forecast is for the present load, without creep.
    """
    path = Path.of(record)
    has_heights, steady = bool(np.isfinite(record.fill_height).any()), _steady_from(record)
    alerts = [path.alert(warning_share), *_accelerations(record, steady, has_heights)]
    alert, reason = min(alerts, key=lambda each: ALERTS.index(each[0]))
    if resets := list(_resets(record)):
        alert = UNKNOWN if alert == CALM else alert
        return Status(record, path, alert, None, "steps_back", _joined(reason, *resets))
    days, settlement = record.series(record.settlement)
    is_steady = days >= steady
    try:
        fit = asaoka(days[is_steady], settlement[is_steady], steady=has_heights)
    except NoResultError as error:
        return Status(record, path, alert, None, error.status, _joined(reason, error.message))
    return Status(record, path, alert, fit, OK, _joined(reason, *_doubts(fit, days[-1])))


def _movements(record: Record) -> Iterator[tuple[str, tuple[Array, Array]]]:
    yield tr("the settlement"), record.series(record.settlement)
    yield tr("the toe's movement"), record.series(record.lateral)


def _accelerations(record: Record, steady: float, has_heights: bool) -> Iterator[tuple[str, str]]:
    """Consolidation only ever slows, so under a steady load this is the ground giving way."""
    for name, (days, moved) in _movements(record):
        if not is_accelerating(days[days >= steady], moved[days >= steady]):
            continue
        if has_heights:
            yield WARNING, tr("{0} is accelerating under a constant load; stop and inspect", name)
        else:
            yield WATCH, tr("{0} is accelerating; inspect now unless fill is being placed", name)


def _resets(record: Record) -> Iterator[str]:
    for name, series in _movements(record):
        if step := step_back(*series):
            yield tr("{0} steps back {1:.2f} m on {2}", name, step[1], _shown(record, step[0]))
            yield tr("the gauge may have been reset or misread; measure from the same zero")


def _doubts(fit: Asaoka, today: float) -> Iterator[str]:
    if np.isinf(fit.high):
        yield tr("the readings set no upper limit yet, so the fill may settle much more")
    elif fit.at(today) < RELIABLE_DEGREE * fit.final:
        yield tr("under {0:.0%} has settled, so the forecast is unreliable", RELIABLE_DEGREE)
    elif fit.high - fit.low > WIDE_LIMITS * fit.final:
        yield tr("the final settlement may be from {0:.2f} to {1:.2f} m", fit.low, fit.high)


def _steady_from(record: Record) -> float:
    """The day since which the load has not changed. A crest that only sinks is the same load."""
    days, heights = record.series(record.fill_height)
    settled = record.series(record.settlement)
    if not days.size:
        return -np.inf
    sunk = np.interp(days, *settled) if settled[0].size else 0 * days
    for at in range(days.size - 2, -1, -1):
        later = float(np.median(heights[at + 1 :]))
        noise = max(LEAST_LIFT, LEAST_LIFT_SHARE * later)
        if not -noise <= heights[at] - later <= noise + max(sunk[-1] - sunk[at], 0):
            return float(days[at + 1])
    return float(record.days[0])


def _last(values: Array) -> float | None:
    read = values[np.isfinite(values)]
    return float(read[-1]) if read.size else None


def _shown(record: Record, day: float) -> str:
    return record.date(day).date().isoformat()


def _joined(*remarks: str) -> str:
    return "; ".join(filter(None, dict.fromkeys(remarks)))
