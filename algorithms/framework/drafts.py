"""A file is written beside its place, and takes that place only once it is known to be whole."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from osgeo import gdal, ogr

from ...core.i18n import tr
from .gdal_errors import quiet_gdal

_STALE = ("{name}-wal", "{name}-shm", "{name}-journal")
_STALE_WITH_SHAPEFILE = ("{name}", "{stem}.qix", "{stem}.sbn", "{stem}.sbx", "{stem}.prj")


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """A hidden folder on the same disk, from which a file can be moved in one step."""
    with tempfile.TemporaryDirectory("", ".morido-unfinished-", folder) as drafts:
        yield Path(drafts)


def replace_file(draft: Path, file: Path) -> None:
    """Move a draft, and before it the files that belong with it, such as its style."""
    parts = [*(each for each in draft.parent.iterdir() if each != draft), draft]
    for part in filter(Path.is_file, parts):
        with part.open("rb+") as written:
            os.fsync(written.fileno())
    if file.exists():
        draft.chmod(file.stat().st_mode)
    # An earlier file's journal or index would spoil this one, as would its shapes with these rows.
    for stale in _STALE_WITH_SHAPEFILE if file.suffix.lower() == ".shp" else _STALE:
        file.with_name(stale.format(name=file.name, stem=file.stem)).unlink(missing_ok=True)
    for part in parts:
        part.replace(file.with_name(part.name))


def merge_layers(draft: Path, file: Path) -> None:
    """Put every layer of one GeoPackage into another, in one transaction: all of them or none."""
    try:
        with quiet_gdal():
            _merge(draft, file)
    except RuntimeError as error:
        raise OSError(0, str(error)) from None


def _merge(draft: Path, file: Path) -> None:
    source = gdal.OpenEx(str(draft), gdal.OF_VECTOR)
    target = gdal.OpenEx(str(file), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
    try:
        if target is None:
            raise OSError(0, tr("it is not a GeoPackage that can be changed"))
        _must(target.StartTransaction() == 0)
        try:
            for number in range(source.GetLayerCount()):
                _copy(source.GetLayer(number), target)
        except (OSError, RuntimeError):
            target.RollbackTransaction()
            raise
        _must(target.CommitTransaction() == 0)
    finally:
        del source, target  # Only this closes them.


def _copy(layer: ogr.Layer, target: gdal.Dataset) -> None:
    options = ["OVERWRITE=YES", f"GEOMETRY_NAME={layer.GetGeometryColumn() or 'geom'}"]
    copy = target.CreateLayer(layer.GetName(), layer.GetSpatialRef(), layer.GetGeomType(), options)
    _must(copy is not None and all(copy.CreateField(field) == 0 for field in layer.schema))
    _must(all(copy.CreateFeature(feature) == 0 for feature in layer))
    _must(copy.SyncToDisk() == 0)


def _must(worked: bool) -> None:
    if not worked:
        raise OSError(0, gdal.GetLastErrorMsg()[-200:])
