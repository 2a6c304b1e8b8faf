"""The log and the progress of a run, on the command line."""

from __future__ import annotations

import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from qgis.core import QgsProcessingFeedback

from ..core.errors import MoridoError
from ..core.i18n import tr

BAR_WIDTH = 30
"""The length of the progress bar, in characters."""
RECENT_SECONDS = 60
"""The time left follows the pace over this long. A log file gets the bar this often."""


class Pace:
    """The time left. Only the recent pace counts, since a resumed run flies at first."""

    def __init__(self) -> None:
        self._marks: deque[tuple[float, float]] = deque()

    def seconds_left(self, now: float, percent: float) -> float | None:
        marks = self._marks
        if marks and percent < marks[-1][1]:  # A second pass has begun.
            marks.clear()
        marks.append((now, percent))
        while len(marks) > 2 and now - marks[1][0] >= RECENT_SECONDS:
            marks.popleft()
        then, before = marks[0]
        if now - then < 1 or percent <= before:
            return None
        return (now - then) * (100 - percent) / (percent - before)


class Terminal(QgsProcessingFeedback):
    """Prints the log, and a progress bar with the time left."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        super().__init__(False)
        self._clock, self._logged, self._pace = clock, clock(), Pace()
        self.progressChanged.connect(self._draw_bar)

    def pushInfo(self, info: str) -> None:
        self._erase_bar()
        print(info, flush=True)

    def pushWarning(self, warning: str) -> None:
        self.reportError(tr("Warning: {warning}", warning=warning))

    def reportError(self, error: str, fatalError: bool = False) -> None:  # noqa: N803
        self._erase_bar()
        print(error, file=sys.stderr, flush=True)

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Ctrl-C or `kill` cancels in good order, and is raised once the work has stopped."""
        stops = (signal.SIGINT, signal.SIGTERM)
        before = {each: signal.signal(each, lambda *_: self.cancel()) for each in stops}
        try:
            yield
        except MoridoError:
            if not self.isCanceled():  # Ctrl-C also reaches the workers, whose work then fails.
                raise
        finally:
            for each, handler in before.items():
                signal.signal(each, handler)
            self._erase_bar()
        if self.isCanceled():
            raise KeyboardInterrupt

    def _draw_bar(self, percent: float) -> None:
        now = self._clock()
        filled = ("#" * round(BAR_WIDTH * percent / 100)).ljust(BAR_WIDTH, ".")
        bar = f"[{filled}] {int(percent):3}%"
        if (left := self._pace.seconds_left(now, percent)) is not None:
            minutes, seconds = divmod(round(left), 60)
            bar += tr("  {time} left", time=f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")
        if sys.stderr.isatty():
            print(f"\r{bar}\033[K", end="", file=sys.stderr, flush=True)
        elif now - self._logged >= RECENT_SECONDS:
            self._logged = now
            print(bar, flush=True)

    def _erase_bar(self) -> None:
        if sys.stderr.isatty():
            print("\r\033[K", end="", file=sys.stderr, flush=True)
