"""Outputs are drafted beside their places, and take those places together or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from errno import EBUSY
from pathlib import Path
from uuid import uuid4

from qgis.core import QgsProcessingException

from ...core.errors import MoridoError
from ...core.i18n import tr
from .geopackages import commit, is_geopackage, merge_layers, transaction

NO_FOLDER = tr("is not a file in a folder that exists; create the folder, or correct the path")
_STALE = ("{name}-wal", "{name}-shm", "{name}-journal")
_STALE_WITH_SHAPEFILE = ("{name}", "{stem}.qix", "{stem}.sbn", "{stem}.sbx", "{stem}.prj")


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """A hidden folder on the same disk, from which a file can be moved in one step."""
    # On Windows a file from a `TemporaryDirectory` can be opened only by its owner, even if moved.
    drafts = folder / f".morido-unfinished-{uuid4().hex[:8]}"
    drafts.mkdir()
    try:
        yield drafts
    finally:
        shutil.rmtree(drafts, ignore_errors=True)


def check_room(folder: Path) -> None:
    """Raise `OSError` unless the folder takes a small file. Its permissions may not tell."""
    with drafting(folder) as drafts:
        (drafts / "probe").write_bytes(bytes(2**16))


def check_writable(file: Path) -> None:
    """Raise `OSError` if the file cannot be written. `contents_of` tests a GeoPackage's lock."""
    check_room(file.parent)
    is_shapefile = file.suffix.lower() == ".shp"
    for part in (file, file.with_suffix(".dbf")) if is_shapefile else (file,):
        if part.exists() and not is_geopackage(part):
            part.open("rb+").close()


def failure(error: Exception) -> str:
    """Why a file cannot be written, and the remedy."""
    if getattr(error, "errno", None) == EBUSY:
        return tr("is locked by another program; close it there, and run again")
    cause = " ".join((getattr(error, "strerror", None) or str(error)).split())[-200:]
    if isinstance(error, PermissionError):
        remedy = tr("close any program that has it open, or choose another place")
    else:
        remedy = tr("check that the disk has room, or choose another place")
    return tr("cannot be written ({0}); {1}", cause, remedy)


@contextmanager
def naming(place: Path | str) -> Iterator[None]:
    """Turn a failure to write into an error that names the place."""
    try:
        yield
    except (OSError, QgsProcessingException) as error:
        problem = failure(error)
        try:  # GDAL has many obscure words for a full disk.
            if isinstance(place, Path) and place.parent.is_dir():
                check_room(place.parent)
        except OSError as plainer:
            problem = failure(plainer)
        raise MoridoError(f"{place}: {problem}") from None


def publish(drafts: Mapping[Path, Path]) -> None:
    """Put each draft in its place, by which it is keyed. If one fails, the others are put back."""
    with ExitStack() as held, ExitStack() as undo:
        packages = {}
        for place in filter(is_geopackage, drafts):
            with naming(place):
                packages[place] = held.enter_context(transaction(place))
                merge_layers(drafts[place], packages[place])
        for place, draft in drafts.items():
            if place not in packages:
                with naming(place):
                    backups = held.enter_context(drafting(draft.parent))
                    _replace(draft, place, backups, undo)
        for place, package in packages.items():
            with naming(place):
                commit(package)
        undo.pop_all()


def _replace(draft: Path, place: Path, backups: Path, undo: ExitStack) -> None:
    """Move a folder's files; or a file, after those that belong with it, such as its style."""
    source, target = (draft, place) if draft.is_dir() else (draft.parent, place.parent)
    for folder in reversed([each for each in (target, *target.parents) if not each.exists()]):
        folder.mkdir()
        undo.callback(folder.rmdir)
    parts = sorted(filter(Path.is_file, source.iterdir()), key=lambda part: part == draft)
    # An earlier file's journal or index would spoil this one, as would its shapes with these rows.
    patterns = _STALE_WITH_SHAPEFILE if place.suffix.lower() == ".shp" else _STALE
    stale = [pattern.format(name=place.name, stem=place.stem) for pattern in patterns]
    for name in dict.fromkeys([*stale, *(part.name for part in parts)]):
        if (target / name).exists():
            shutil.copy2(target / name, backups)
        undo.callback(_restore, backups / name, target / name)
    for name in stale:
        with suppress(PermissionError) if (source / name).exists() else nullcontext():
            (target / name).unlink(missing_ok=True)
    for part in parts:
        with part.open("rb+") as written:
            os.fsync(written.fileno())
        if (backups / part.name).exists():
            shutil.copymode(backups / part.name, part)
        with naming(target / part.name):
            _move(part, target / part.name)


def _move(file: Path, place: Path) -> None:
    try:
        file.replace(place)
    except PermissionError:
        # Windows cannot rename over a file that QGIS has open, but can fill it.
        shutil.copyfile(file, place)


def _restore(backup: Path, place: Path) -> None:
    with suppress(OSError):  # A file that is locked was not changed either.
        _move(backup, place) if backup.exists() else place.unlink()
