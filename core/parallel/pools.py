"""Where batches of work are done on this machine: in this thread, other threads, or processes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable

from ..errors import MoridoError
from .fingerprint import version_fingerprint


@dataclass(frozen=True)
class Pool:
    """An executor, and how many batches it should have in hand to stay busy."""

    executor: Executor
    max_pending: Callable[[], int]
    version_fingerprint: str | None = None
    """What its workers must have installed, if they may differ from this process."""


def do_batch(work: Callable, items: list, expected: str | None) -> tuple[list, float]:
    """On a worker: the outcomes, and the seconds that each took."""
    if expected is not None and expected != version_fingerprint():
        raise MoridoError(
            f"SCHEDULER: a worker has {version_fingerprint()}, but this run has {expected}; "
            "install the same on every machine, and restart the workers"
        )
    began = time.perf_counter()
    outcomes = [work(item) for item in items]
    return outcomes, (time.perf_counter() - began) / len(items)


@contextmanager
def local_pool(count: int, processes: bool) -> Iterator[Pool]:
    if count <= 1:
        yield Pool(_AtOnce(), lambda: 1)
        return
    executor: Executor
    if processes:
        # A forked child would inherit the locks of Qt's and GDAL's threads.
        executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    else:
        executor = ThreadPoolExecutor(count)
    try:
        yield Pool(executor, lambda: 2 * count)
    except BrokenExecutor:
        raise MoridoError(
            "a worker was killed, perhaps for want of memory; run again with fewer WORKERS"
        ) from None
    finally:
        executor.shutdown(cancel_futures=True)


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
