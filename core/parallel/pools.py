"""Where batches of work are done on this machine: in this thread, other threads, or processes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..errors import MoridoError
from ..i18n import language, tr, use_language
from .fingerprint import version_fingerprint

POLL_SECONDS = 0.2
"""How often a run that is waiting looks whether it was cancelled. Morido's choice."""
MOST_PROCESSES_ON_WINDOWS = 61
"""Python's `ProcessPoolExecutor` refuses more there."""


@dataclass(frozen=True)
class Pool:
    """An executor, and how many batches it should have in hand to stay busy."""

    executor: Executor
    max_pending: Callable[[], int]
    version_fingerprint: str | None = None
    """What its workers must have installed, if they may differ from this process."""

    def submit(self, work: Callable, items: list) -> Future:
        """Start `do_batch` on a worker."""
        return self.executor.submit(do_batch, work, items, self.version_fingerprint, language())


def do_batch(work: Callable, items: list, expected: str | None, spoken: str) -> tuple[list, float]:
    """On a worker: the outcomes, in the language `spoken`, and the seconds that each took."""
    if spoken != language():
        use_language(spoken)
    if expected and expected != version_fingerprint():
        problem = tr(
            "SCHEDULER: a worker has {0}, but this run has {1}; install the same on every machine, "
            "and restart the workers"
        )
        raise MoridoError(problem.format(version_fingerprint(), expected))
    began = time.perf_counter()
    outcomes = [work(item) for item in items]
    return outcomes, (time.perf_counter() - began) / len(items)


@contextmanager
def local_pool(count: int, processes: bool) -> Iterator[Pool]:
    """A pool of `count` threads or `processes`. A count of one works in the calling thread."""
    if count <= 1:
        yield Pool(_AtOnce(), lambda: 1)
        return
    executor: Executor
    before = os.environ.get("LANGUAGE", "")
    if processes:
        count = min(count, MOST_PROCESSES_ON_WINDOWS) if sys.platform == "win32" else count
        # A child translates its labels as it imports them, before any call can reach it.
        os.environ["LANGUAGE"] = language()
        # A forked child would inherit the locks of Qt's and GDAL's threads.
        executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    else:
        executor = ThreadPoolExecutor(count)
    try:
        yield Pool(executor, lambda: 2 * count)
    except BrokenExecutor:
        raise MoridoError(
            tr("a worker was killed, perhaps for lack of memory; run again with fewer WORKERS")
        ) from None
    finally:
        executor.shutdown(cancel_futures=True)
        os.environ["LANGUAGE"] = before  # To gettext, empty is the same as unset.


class _AtOnce(Executor):
    def submit(self, work: Callable, /, *arguments: Any, **named: Any) -> Future:
        future: Future = Future()
        future.set_result(work(*arguments, **named))
        return future


def _follow_parent() -> None:
    """Ctrl-C reaches every process, but only the parent should act on it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """The workers of a killed run would otherwise wait for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
