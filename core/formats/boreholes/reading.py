"""Reading a file, a folder or an archive of boreholes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

from ...errors import InputError
from ...tables import Table, read_csv
from ...tables.delimited import check_size, encoding_note
from ...tables.encodings import decode
from .ags import read_ags
from .ags_file import START
from .bro import read_bro
from .files import WORKBOOKS, Archives, File, list_files
from .gef import read_gef
from .holes import Borehole, boreholes_of
from .intervals import read_intervals
from .japan import ROOTS, read_japanese
from .log import Log, Remarks, unreadable
from .markup import parse_xml
from .rules import Rules

SheetReader = Callable[[bytes, str], Sequence[Table]]
"""Gives the sheets of a workbook, from its content and its name."""

_HEAD = 65536


@dataclass(frozen=True)
class BoreholeImport:
    """`unread` names each file that could not be read, and `remarks` what else was left out."""

    holes: tuple[Borehole, ...]
    unread: tuple[str, ...]
    remarks: tuple[str, ...]

    def unmatched(self) -> list[tuple[str, float]]:
        """Each description that has no soil, with its logged length (m), longest first."""
        lengths: dict[str, float] = defaultdict(float)
        for top, bottom, soil, description in (s for hole in self.holes for s in hole.strata):
            if soil is None:
                lengths[description] += bottom - top
        return sorted(lengths.items(), key=lambda item: -item[1])


def read_boreholes(
    path: str | Path,
    rules: Rules | None = None,
    *,
    read_sheets: SheetReader | None = None,
    progress: Callable[[Iterable[File], int], Iterable[File]] = lambda files, total: files,
) -> BoreholeImport:
    """Every hole that can be read. It is an `InputError` only if there is none.

    `progress` is handed the files and their number, and passes them on.
    """
    reader = _Reader(read_sheets, progress)
    files = list_files(Path(path))
    logs = list(reader.logs_in(files, 0))
    holes = boreholes_of(logs, rules or Rules(), reader.remarks)
    if not holes:
        kinds = "give AGS, Japanese or BRO XML, GEF, or a table with one row an interval"
        summary = f"{path}: no borehole with a position was found; {kinds}"
        raise InputError(*reader.unread[:200], *reader.remarks.listed()[:200], summary)
    return BoreholeImport(tuple(holes), tuple(reader.unread), tuple(reader.remarks.listed()))


@dataclass
class _Reader:
    read_sheets: SheetReader | None
    progress: Callable[[Iterable[File], int], Iterable[File]]
    remarks: Remarks = field(default_factory=Remarks)
    archives: Archives = field(default_factory=Archives)
    unread: list[str] = field(default_factory=list)

    def logs_in(self, files: Sequence[File], depth: int) -> Iterator[Log]:
        for file in self.progress(files, len(files)):
            try:
                logs = self._read(file, depth)
            except InputError as error:
                self.unread.extend(error.problems)
                continue
            for log in logs:
                log.crs = log.crs or file.crs
                yield log

    def _read(self, file: File, depth: int) -> list[Log]:
        """A text file is known by its content, whatever its name ends in."""
        data, name = file.read(), file.name
        if file.suffix in WORKBOOKS:
            return read_intervals(self._sheets(file, data), name, self.remarks)
        if data.startswith(b"PK") or file.suffix == ".zip":
            return list(self.logs_in(self.archives.files_in(file, data, depth), depth + 1))
        head = decode(data[:_HEAD]).text.lstrip()
        if not head:
            raise unreadable(name, 1, "the file is empty", "fetch it again")
        if head.startswith("<") or file.suffix == ".xml":
            root = parse_xml(data, name)
            return (read_japanese if root.tag in ROOTS else read_bro)(root, name, self.remarks)
        if re.search(r"^#\s*GEFID", head, re.IGNORECASE | re.MULTILINE) or file.suffix == ".gef":
            return read_gef(decode(data).text, name, self.remarks)
        if file.suffix.startswith(".ags") or (file.suffix != ".csv" and START.search(head)):
            text, guess = decode(data)
            if guess:
                self.remarks.add(name, 0, encoding_note(guess))
            return read_ags(text, name, self.remarks)
        return read_intervals([read_csv(data, name)], name, self.remarks)

    def _sheets(self, file: File, data: bytes) -> Sequence[Table]:
        if self.read_sheets is None:
            raise unreadable(file.name, 0, "workbooks are read only in QGIS", "save it as CSV")
        if data.startswith(b"PK"):
            parts = self.archives.opened(file.name, data).infolist()
            check_size(sum(part.file_size for part in parts), file.name)
        return self.read_sheets(data, file.name)
