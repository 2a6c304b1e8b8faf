"""The files in a folder or a ZIP archive, within limits. Nothing is unpacked to disk."""

from __future__ import annotations

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath

from ...errors import InputError
from ...i18n import tr
from ...tables import Table
from ...tables.delimited import check_size, read_bytes
from ...tables.encodings import decode
from ...tables.problems import unreadable
from ..borehole_formats import FORMATS
from .markup import Element, parse_xml

MOST_UNPACKED = 4 * 2**30
"""All archives together may unpack to this many bytes. Morido's choice, as are the next two."""
MOST_FILES = 200_000
"""The most files in a folder, or in all archives together."""
MOST_NESTED = 3
"""Archives may lie this deep within one another."""

_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError)
_NAMES_IN_UTF8 = 0x800
"""The ZIP format's flag for a file name in UTF-8."""
_HEAD = 65536
"""A format is recognised from this many bytes at the start of a file. Morido's choice."""


SheetReader = Callable[[bytes, str], Sequence[Table]]
"""Gives the sheets of a workbook, from its content and its name."""


@dataclass
class File:
    """A file, read only when asked. `name` is its path from the input.

    `crs` is the text of a .prj file beside it. `read_sheets` is known only in QGIS.
    """

    name: str
    read: Callable[[], bytes]
    crs: str = ""
    read_sheets: SheetReader | None = None

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def data(self) -> bytes:
        return self.read()

    @cached_property
    def head(self) -> str:
        """The start of its text, by which its format is recognised."""
        return decode(self.data[:_HEAD]).text.lstrip()

    @property
    def is_xml(self) -> bool:
        return self.head.startswith("<") or self.suffix == ".xml"

    @cached_property
    def root(self) -> Element:
        """The root element of an XML file."""
        return parse_xml(self.data, self.name)


def list_files(path: Path) -> list[File]:
    """The file itself, or those below a folder that may hold boreholes."""
    if path.is_file():
        beside = {path.name: path, f"{path.stem}.prj": path.with_suffix(".prj")}
        return _chosen(_readers(beside), path.name)
    if not path.is_dir():
        raise InputError(tr("{0}: there is no such file or folder; check the path", path))
    found: dict[str, Path] = {}
    for folder, _, names in os.walk(path):
        files = (Path(folder, name) for name in names)
        found.update({file.relative_to(path).as_posix(): file for file in files})
        if len(found) > MOST_FILES:
            raise _too_many(str(path))
    return _chosen(_readers(found))


def _readers(paths: dict[str, Path]) -> dict[str, Callable[[], bytes]]:
    return {name: partial(read_bytes, path, name) for name, path in paths.items() if path.is_file()}


def _chosen(readers: dict[str, Callable[[], bytes]], only: str = "") -> list[File]:
    files, wanted = [], {".zip"}.union(*(each.suffixes for each in FORMATS))
    for name in sorted(readers):
        path = PurePosixPath(name)
        is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
        if name == only or (not only and not is_hidden and path.suffix.lower() in wanted):
            projection = readers.get(f"{name.removesuffix(path.suffix)}.prj")
            files.append(File(name, readers[name], decode(projection()).text if projection else ""))
    return files


def _too_many(name: str) -> InputError:
    fault = tr("it holds over {0:,} files", MOST_FILES)
    return unreadable(name, 0, fault, tr("import it in parts"))


@dataclass
class Archives:
    """Opens archives, and counts what they unpack to between them."""

    unpacked: int = 0
    members: int = 0

    def files_in(self, file: File, depth: int) -> list[File]:
        if depth >= MOST_NESTED:
            fault = tr("archives are nested more than {0} deep", MOST_NESTED)
            raise unreadable(file.name, 0, fault, tr("unpack it first"))
        archive = self.opened(file.name, file.data)
        readers: dict[str, Callable[[], bytes]] = {}
        for member in archive.infolist():
            name = f"{file.name}/{_name_of(member)}"
            while name in readers:
                name = f"{file.name}/{len(readers)}/{name.removeprefix(file.name)[1:]}"
            readers[name] = partial(_unpack, archive, member, name)
        return [replace(each, crs=each.crs or file.crs) for each in _chosen(readers)]

    def opened(self, name: str, data: bytes) -> zipfile.ZipFile:
        """The archive, unless its directory shows it to be beyond the limits."""
        with _reading(name):
            archive = zipfile.ZipFile(io.BytesIO(data))
        size = sum(member.file_size for member in archive.infolist())
        if self.unpacked + size > MOST_UNPACKED:
            fault = tr("it unpacks to more than the limit of {0} GB", MOST_UNPACKED >> 30)
            raise unreadable(name, 0, fault, tr("import it in parts"))
        if self.members + len(archive.infolist()) > MOST_FILES:
            raise _too_many(name)
        self.unpacked += size
        self.members += len(archive.infolist())
        return archive


def _name_of(member: zipfile.ZipInfo) -> str:
    """Japanese Windows writes its names in Shift_JIS, which `zipfile` takes for code page 437."""
    name = member.filename
    if not member.flag_bits & _NAMES_IN_UTF8:
        name = decode(name.encode("cp437", "replace")).text
    return "/".join(part for part in name.replace("\\", "/").split("/") if part.strip("."))


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    check_size(member.file_size, name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Only these two can be stopped at the size that the directory states.
        raise unreadable(name, 0, tr("it is packed by an unusual method"), tr("unpack it first"))
    with _reading(name), archive.open(member) as stream:
        return stream.read(member.file_size + 1)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (*_BROKEN, RuntimeError, OverflowError):  # A password is a `RuntimeError`.
        fault = tr("the archive is damaged, or needs a password")
        raise unreadable(name, 0, fault, tr("unpack it first, or fetch it again")) from None
