"""A .stix file as a ZIP of JSON documents, none of which is trusted."""

from __future__ import annotations

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from ...errors import InputError
from ...i18n import tr
from ...ranges import Number, refuse
from ...section import Array
from ...section.schema import MAX_POINTS, mapping

MOST_ENTRIES = 5000
"""The most documents in an archive. Morido's choice."""
MOST_BYTES, MOST_BYTES_IN_ALL = 100_000_000, 400_000_000
"""The largest unpacked document, and the largest unpacked archive. Morido's choice."""
MOST_VALUES = 6_000_000
"""The most values that are parsed from one archive, to bound the memory. Morido's choice."""

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_number = Number(least=-1e8, most=1e8)
"""Far beyond any coordinate or stress of a real file. Morido's choice."""


@dataclass(frozen=True)
class Node:
    """A JSON object that knows its `place`, so that any fault in it can be named."""

    members: Any
    place: str

    def __post_init__(self) -> None:
        mapping(self.members, self.place)

    def __getitem__(self, key: str) -> Node:
        """The object under `key`, which is empty if it is absent."""
        return Node(self.members.get(key) or {}, f"{self.place}/{key}")

    def has(self, key: str) -> bool:
        """D-Stability writes a missing number as the text NaN."""
        value = self.members.get(key)
        return value not in (None, "NaN") and value == value

    def number(self, key: str, default: float | None = None) -> float:
        """The number under `key`, which is required unless there is a `default`."""
        if default is not None and not self.has(key):
            return default
        return _number(self.members.get(key), f"{self.place}/{key}")

    def text(self, key: str) -> str:
        """A label or an id on one line, which is empty if it is absent."""
        value = self.members.get(key)
        if not isinstance(value, (str, int)):
            return ""
        return "".join(each if each.isprintable() else " " for each in str(value)[:200]).strip()

    def is_on(self, key: str) -> bool:
        return self.members.get(key) is True

    def each(self, key: str, most: int = MAX_POINTS) -> list[Node]:
        """The objects in the list under `key`."""
        entries, place = self.members.get(key) or [], f"{self.place}/{key}"
        if not isinstance(entries, list):
            refuse(place, tr("must be a list in square brackets"), entries)
        if len(entries) > most:
            refuse(place, tr("may have at most {0} entries", most), len(entries))
        return [Node(each, f"{place}[{at}]") for at, each in enumerate(entries) if each is not None]

    def point(self) -> tuple[float, float]:
        return self.number("X"), self.number("Z")

    def points(self, key: str = "Points") -> Array:
        """(points, 2): x and z."""
        return np.reshape([each.point() for each in self.each(key)], (-1, 2))


class Archive:
    """Documents are unpacked only when they are asked for, and never onto the disk."""

    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
        except _ZIP_FAULTS:
            raise _damaged(tr("it is not a whole ZIP archive")) from None
        entries = self._zip.infolist()
        if len(entries) > MOST_ENTRIES:
            raise outsized(tr("it has over {0} entries", MOST_ENTRIES))
        sizes = [entry.file_size for entry in entries]
        if sum(sizes) > MOST_BYTES_IN_ALL or max(sizes, default=0) > MOST_BYTES:
            raise outsized(tr("it unpacks to {0:.0f} MB", sum(sizes) / 1e6))
        self._entries = sorted(entries, key=_position)
        self._parsed: dict[str, Node] = {}
        self._ids: dict[str, dict[str, zipfile.ZipInfo]] = {}
        self._values = 0

    def documents(self, folder: str) -> Iterator[Node]:
        """Those in a folder in D-Stability's order, or the one of that name at the top."""
        return map(self._document, self._within(folder))

    def find(self, folder: str, identity: str) -> Node | None:
        """The document with this `Id`. Results are large, so only a likely one is parsed."""
        if folder not in self._ids:
            self._ids[folder] = {
                found.decode(): entry
                for entry in self._within(folder)
                for found in self._ids_in(entry, folder)
            }
        entry = self._ids[folder].get(identity)
        return self._document(entry) if identity and entry else None

    def _ids_in(self, entry: zipfile.ZipInfo, folder: str) -> list[bytes]:
        if folder == "results":
            found = re.search(rb'"Id"\s{0,9}:\s{0,9}"?([\w-]{1,200})', self._unpacked(entry))
            return [found[1]] if found else []
        return [self._document(entry).text("Id").encode()]

    def _within(self, folder: str) -> Iterator[zipfile.ZipInfo]:
        for entry in self._entries:
            name = _name(entry).lower()
            if name.endswith(".json") and name.split("/")[0] in (folder, f"{folder}.json"):
                yield entry

    def _unpacked(self, entry: zipfile.ZipInfo) -> bytes:
        # Other kinds of compression are unpacked without regard to the stated size.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise _damaged(tr("{0} is packed in an unusual way", _name(entry)))
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)
        except _ZIP_FAULTS:
            raise _damaged(tr("{0} cannot be unpacked", _name(entry))) from None

    def _document(self, entry: zipfile.ZipInfo) -> Node:
        name = _name(entry)
        if name not in self._parsed:
            content = self._unpacked(entry)
            self._values += sum(map(content.count, (b",", b"[", b"{")))
            if self._values > MOST_VALUES:
                raise outsized(tr("it holds over {0:,} values", MOST_VALUES))
            try:
                self._parsed[name] = Node(json.loads(content), name)
            except (ValueError, RecursionError):
                raise _damaged(tr("{0} is not valid JSON, or nests too deep", name)) from None
        return self._parsed[name]


def outsized(how: str) -> InputError:
    """The refusal of a file that would take too long, or too much memory, to read."""
    remedy = tr("save a simpler copy, with only the scenario that you need")
    return InputError(tr("the file is too large, as {0}; {1}", how, remedy))


def _damaged(how: str) -> InputError:
    return InputError(tr("{0}; save the file again from D-Stability", how))


def _name(entry: zipfile.ZipInfo) -> str:
    return entry.filename.replace("\\", "/")


def _position(entry: zipfile.ZipInfo) -> int:
    """Documents are numbered stage.json, stage_1.json, and so on past stage_10.json."""
    numbered = re.search(r"_(\d{1,9})\.json$", entry.filename)
    return int(numbered[1]) if numbered else 0
