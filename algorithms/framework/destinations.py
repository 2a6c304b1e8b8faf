"""Where each output goes, checked before the work starts."""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import QgsDataSourceUri, QgsProcessingContext, QgsProcessingOutputLayerDefinition

from ...core.errors import InputError
from ...core.i18n import tr
from .geopackages import contents_of
from .outputs import OutputLayer
from .parameters import address_of
from .sources import InputLayer

_CUT_TEXT_SHORT = (".shp", ".dbf", ".tab", ".mif", ".xlsx", ".dxf")


@dataclass(frozen=True)
class Destination:
    """What the caller has `given`, and the `file` that it means.

    With a `layer`, the file is a GeoPackage whose other layers stay. With no `file`, QGIS does the
    writing: to a temporary layer, a database, or the end of an existing layer.
    """

    given: Any
    file: Path | None = None
    layer: str | None = None


def destinations(
    asked: Mapping[OutputLayer, Any], inputs: Collection[InputLayer], context: QgsProcessingContext
) -> dict[OutputLayer, Destination]:
    """In a GeoPackage that it shares, an output becomes a layer of its own.

    What the file holds counts as sharing it, since a step of a model knows only its own inputs.
    """
    placed = {output: _destination(given, context) for output, given in asked.items()}
    uses = Counter([each.file for each in placed.values()] + [each.file for each in inputs])
    problems, taken = [], set()
    for output, place in placed.items():
        file, layer = place.file, place.layer
        if file is None:
            continue
        held = contents_of(file)
        is_alone = len(held) <= 1 and all(map(output.is_like, held.values()))
        if layer is None and (uses[file] > 1 or not is_alone):
            layer = output.name.lower()
            placed[output] = replace(place, layer=layer)
        problem = _problem(output, file, shared=layer is not None)
        if layer:
            name, first = layer.lower(), next(iter(held), "")
            read = {(each.layer_name or first).lower() for each in inputs if each.file == file}
            is_foreign = place.layer is None and name in held and not output.is_like(held[name])
            if (file, name) in taken:
                problem = tr("another output goes to this layer; choose another name")
            elif name in read or is_foreign:
                problem = _occupied(name, is_input=name in read)
            taken.add((file, name))
        if problem:
            problems.append(f"{output.name}: {file}: {problem}")
    if problems:
        raise InputError(*problems)
    return placed


def _occupied(layer: str, is_input: bool) -> str:
    fault = "its layer {layer} is an input" if is_input else "its layer {layer} holds other data"
    remedy = tr("choose another file, or add |layername=NAME to the path")
    return f"{tr(fault, layer=layer)}; {remedy}"


def _destination(given: Any, context: QgsProcessingContext) -> Destination:
    if isinstance(given, QgsProcessingOutputLayerDefinition) and given.useRemapping():
        return Destination(given)
    address = address_of(given, context)
    scheme, colon, rest = str(address).partition(":")
    if scheme == "ogr":
        uri = QgsDataSourceUri(rest)
        if uri.database().lower().endswith(".gpkg") and uri.table():
            return Destination(given, Path(uri.database()).resolve(), uri.table())
    if address == "TEMPORARY_OUTPUT" or (colon and len(scheme) > 1 and scheme.isalnum()):
        return Destination(given)
    path, _, layer = str(address).partition("|layername=")
    file = Path(path).resolve()
    return Destination(given, file if file.suffix else file.with_suffix(".gpkg"), layer or None)


def _problem(output: OutputLayer, file: Path, shared: bool) -> str | None:
    suffix = file.suffix.lower()
    if shared and suffix != ".gpkg":
        return tr("is also an input or another output; choose another file, or a .gpkg")
    if output.long_text and suffix in _CUT_TEXT_SHORT:
        return tr("this format cuts long text short; save as .gpkg")
    if file.is_dir() or not file.parent.is_dir():
        return tr("is not a file in a folder that exists; create the folder, or mend the path")
    if file.exists() and not os.access(file, os.W_OK):
        return tr("cannot be written; choose another place")
    try:
        check_room(file.parent)
    except OSError as error:
        return tr("cannot be written ({cause}); choose another place", cause=error.strerror)
    return None


def check_room(folder: Path) -> None:
    """Raise `OSError` unless the folder takes a small file. Its permissions may not tell."""
    with tempfile.TemporaryFile(dir=folder) as probe:
        probe.write(bytes(2**16))
