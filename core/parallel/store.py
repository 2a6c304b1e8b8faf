"""Finished work, kept on disk so that no run has to do it again."""

from __future__ import annotations

import hashlib
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..i18n import language
from .encoding import decode, encode
from .fingerprint import version_fingerprint

FILE = "results.sqlite"
MOST_BYTES = 2_000_000_000
"""The store's greatest size, unless another is asked for. Morido's choice."""
LOCK_SECONDS = 10.0
"""How long to wait for another run that shares the store. Morido's choice."""
ABSENT = object()

# Not translated: SQL
_SETUP = """
PRAGMA auto_vacuum = FULL;
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS outcomes (key BLOB UNIQUE, used REAL, seal BLOB, content BLOB);
CREATE INDEX IF NOT EXISTS by_use ON outcomes (used);
"""


class Store:
    """Finished analyses, kept in `folder` so that a later run can reuse them.

    An analysis is reused only for the same section, settings, language and software versions.
    `reused` counts those found. A store never raises: a damaged entry is analysed again, a damaged
    file is replaced, and if the folder cannot be used, `problem` says why.

    Beyond `most_bytes`, the entries unused for longest are deleted. Those of the present run stay,
    or a run too big for the store would delete each entry just before it was wanted.
    """

    def __init__(self, folder: str | Path, most_bytes: int = MOST_BYTES) -> None:
        self.folder = Path(folder)
        self.reused = 0
        self.problem: str | None = None
        self._most_bytes = most_bytes
        self._began = time.time()
        self._replaced = False
        self._connection: sqlite3.Connection | None = None

    def key(self, work: Any, item: Any) -> bytes | None:
        """`None` for work that cannot be told apart from other work, such as a lambda."""
        try:
            return hashlib.sha256(encode((version_fingerprint(), language(), work, item))).digest()
        except TypeError:
            return None

    def get(self, key: bytes | None) -> Any:
        """The outcome, or `ABSENT`."""
        if key is None or self.problem:
            return ABSENT
        with self._guarded(), suppress(ValueError, TypeError, zlib.error):
            database = self._database()
            # Not translated: SQL
            query = "SELECT seal, content FROM outcomes WHERE key = ?"
            for seal, content in database.execute(query, [key]).fetchall():
                if seal == _seal(key, content):
                    outcome = decode(zlib.decompress(content))
                    # Not translated: SQL
                    touch = "UPDATE outcomes SET used = ? WHERE key = ?"
                    database.execute(touch, [self._began, key])
                    self.reused += 1
                    return outcome
        return ABSENT

    def put(self, key: bytes | None, outcome: Any) -> None:
        """Keep an outcome, if there is room for it."""
        if key is None or self.problem:
            return
        with self._guarded(), suppress(TypeError):
            text = encode(outcome)
            content = zlib.compress(text, 1)
            # A lack of memory is the one failure that the inputs do not decide.
            if b"MemoryError" not in text and self._make_room(len(content)):
                row = [key, self._began, _seal(key, content), content]
                # Not translated: SQL
                self._database().execute("REPLACE INTO outcomes VALUES (?, ?, ?, ?)", row)

    def close(self) -> None:
        """Let go of the file, until it is next needed."""
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _make_room(self, size: int) -> bool:
        database = self._database()
        measure = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        # Not translated: SQL
        evict = (
            "DELETE FROM outcomes WHERE rowid IN "
            "(SELECT rowid FROM outcomes WHERE used < ? ORDER BY used LIMIT 8)"
        )
        while size + database.execute(measure).fetchall()[0][0] > self._most_bytes:
            if size > self._most_bytes or not database.execute(evict, [self._began]).rowcount:
                return False
        return True

    def _database(self) -> sqlite3.Connection:
        if self._connection is None:
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            self._connection = sqlite3.connect(
                self.folder / FILE,
                timeout=LOCK_SECONDS,
                isolation_level=None,
                check_same_thread=False,
            )
            self._connection.executescript(_SETUP)
        return self._connection

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            self.close()
            # SQLite's other faults, such as a full disk or a lock, are subclasses of this one.
            is_damaged = type(error) is sqlite3.DatabaseError
            if is_damaged and not self._replaced:
                self._replaced = True
                with suppress(OSError):
                    for ending in ("-wal", "-shm", ""):
                        (self.folder / f"{FILE}{ending}").unlink(missing_ok=True)
            else:
                self.problem = str(error)


def _seal(key: bytes, content: bytes) -> bytes:
    return hashlib.sha256(key + content).digest()
