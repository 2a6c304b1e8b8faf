"""A Dask cluster as a pool. Dask is optional, so it is imported only here, and late."""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager
from functools import lru_cache
from typing import Any, Callable

from ..errors import MoridoError
from .fingerprint import version_fingerprint
from .pools import Pool

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 2


@contextmanager
def cluster_pool(address: str, say: Callable[[str], None]) -> Iterator[Pool]:
    """Dask itself gives the batches of a lost worker to the others."""
    client = _connect(address)
    from distributed import KilledWorker

    @lru_cache(maxsize=1)
    def threads(_moment: float) -> int:
        return sum(client.nthreads().values())

    def max_pending() -> int:
        """Workers come and go, so they are counted afresh now and then."""
        if client.status != "running":
            raise ConnectionError
        return 3 * max(threads(time.monotonic() // RECOUNT_SECONDS), 1)

    with closing(client):
        try:
            count = len(client.nthreads())
            say(f"Workers at {address}: {count or 'none yet, so the run waits for one'}.")
            yield Pool(client.get_executor(pure=False), max_pending, version_fingerprint())
        except KilledWorker:
            raise MoridoError(
                "SCHEDULER: one batch of stations outlived several workers, which may lack memory; "
                "see their logs, and run again"
            ) from None
        except (CancelledError, OSError):
            raise MoridoError(f"SCHEDULER: {address} was lost; restart it, and run again") from None
        except ImportError as error:
            raise MoridoError(
                f"SCHEDULER: {error}; install {version_fingerprint()} on every machine"
            ) from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise MoridoError(
            "SCHEDULER: this needs Dask; install it with `pip install 'morido[cluster]'`"
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise MoridoError(
            f"SCHEDULER: no Dask scheduler answers at {address} ({error}); start one with "
            "`dask scheduler`, and give the address that it prints"
        ) from None
