"""The sheets of an Excel or OpenDocument workbook, through GDAL."""

from __future__ import annotations

import tempfile
from pathlib import Path

from osgeo import gdal

from ...core.errors import InputError
from ...core.i18n import tr
from ...core.tables import Table
from ..framework.geopackages import quiet_gdal


def read_sheets(data: bytes, name: str) -> list[Table]:
    """A table for each sheet that holds anything, with rows numbered as the sheet shows them."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"book{Path(name).suffix.lower()}")
        file.write_bytes(data)
        try:
            with quiet_gdal():
                sheets = _sheets(file, name)
        except RuntimeError:
            sheets = None
    if sheets is None:
        raise InputError(tr("{name}: the workbook cannot be opened; save it again", name=name))
    return sheets


def _sheets(file: Path, name: str) -> list[Table] | None:
    book = gdal.OpenEx(str(file), gdal.OF_VECTOR, allowed_drivers=["XLSX", "XLS", "ODS"])
    if book is None:
        return None
    tables = []
    for sheet in map(book.GetLayer, range(book.GetLayerCount())):
        headings = [field.GetName() for field in sheet.schema]
        rows = {row.GetFID(): [row.GetField(at) for at in range(len(headings))] for row in sheet}
        if rows:
            title = tr("{0}, sheet {1}", name, sheet.GetName())
            tables.append(Table(title, headings, list(rows.values()), list(rows)))
    return tables
