"""The closing lines of a run's log."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.choices import SIDE_NAMES
from ...core.i18n import tr
from ...core.mechanisms.results import Reach, danger
from ..framework import Run

REACHES_LISTED = 5
"""How many of the worst reaches the log lists. Morido's choice."""


def log_worst_reaches(run: Run, reaches: Iterable[Reach]) -> None:
    """List the reaches that are likeliest to fail, or warn that none has a result."""

    rated = sorted((reach for reach in reaches if reach.fs is not None), key=danger)
    if not rated:
        run.warn(tr("No reach has a result. Each station's status and message say why."))
        return
    run.log(tr("Worst reaches:"))
    for reach in rated[:REACHES_LISTED]:
        named = {**vars(reach), "side": SIDE_NAMES.get(reach.side or "")}
        place = tr("{alignment}, {side}, {start:.0f} to {end:.0f} m", **named)
        probability = "" if reach.pf is None else f", P_F = {reach.pf:.2g}"
        run.log(f"  {place}: F = {reach.fs:.2f}{probability}")
