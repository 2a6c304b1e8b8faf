"""Getting the rows of a finished run to their destinations.

Every file is drafted and read back before any is replaced, so a failure leaves earlier results as
they were.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureSink,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.errors import MoridoError
from ...core.i18n import tr
from .destinations import Destination, check_room
from .drafts import drafting, merge_layers, replace_file
from .gdal_errors import quiet_gdal
from .outputs import OutputLayer
from .run import Run
from .spool import Spool

_KEEP_STYLES_INSIDE = (".gpkg", ".sqlite")


def deliver(
    algorithm: QgsProcessingAlgorithm, run: Run, places: Mapping[OutputLayer, Destination]
) -> dict[str, str]:
    """Write and style each layer, and return its id or path by the name of its output."""
    addresses: dict[str, str] = {}
    drafts: dict[Path, Path] = {}
    with ExitStack() as stack:
        for output, place in places.items():
            spool, file = run.spools[output.name], place.file
            with _blaming(file or output.name):
                if file is None:
                    address = _write(algorithm, run, spool, place.given)
                    _save_style(output, address, run.context)
                else:
                    if file not in drafts:
                        drafts[file] = stack.enter_context(drafting(file.parent)) / file.name
                    address = _write(algorithm, run, spool, _in_draft(output, place, drafts[file]))
                    if not _is_merged(place):
                        _save_style(output, address, run.context)
                    _check_whole(spool, address, drafts[file], run.context)
                    address = f"{file}|layername={place.layer}" if place.layer else str(file)
            addresses[output.name] = address
        run.check()
        _publish(drafts, places, addresses, run.context)
    for output, place in places.items():
        _load_on_completion(output, place, addresses[output.name], run.context)
    return addresses


def _publish(
    drafts: Mapping[Path, Path],
    places: Mapping[OutputLayer, Destination],
    addresses: Mapping[str, str],
    context: QgsProcessingContext,
) -> None:
    """Merging needs room and may still fail, so it goes first."""
    merged = {output: place for output, place in places.items() if _is_merged(place)}
    shared = {place.file for place in merged.values()}
    for file in sorted(drafts, key=lambda file: file not in shared):
        with _blaming(file):
            (merge_layers if file in shared else replace_file)(drafts[file], file)
    for output in merged:
        _save_style(output, addresses[output.name], context)


def _is_merged(place: Destination) -> bool:
    """Whether it joins a GeoPackage that exists, which QGIS may have open."""
    return bool(place.layer and place.file and place.file.exists() and place.file.stat().st_size)


@contextmanager
def _blaming(place: Path | str) -> Iterator[None]:
    try:
        yield
    except (OSError, QgsProcessingException) as error:
        cause = " ".join((getattr(error, "strerror", None) or str(error)).split())
        try:  # GDAL has many obscure words for a full disk.
            if isinstance(place, Path):
                check_room(place.parent)
        except OSError as plainer:
            cause = str(plainer.strerror)
        problem = (
            "{place}: cannot be written ({cause}); check that the disk has room and that no other "
            "program holds it, and run again"
        )
        raise MoridoError(tr(problem, place=place, cause=cause[-200:])) from None


def _in_draft(
    output: OutputLayer, place: Destination, draft: Path
) -> QgsProcessingOutputLayerDefinition:
    quoted = draft.as_posix().replace("'", "\\'")
    layer = (place.layer or "").replace('"', '\\"')
    geometry = "" if output.wkb_type == QgsWkbTypes.Type.NoGeometry else " (geom)"
    sink = f"ogr:dbname='{quoted}' table=\"{layer}\"{geometry}" if layer else str(draft)
    definition = QgsProcessingOutputLayerDefinition(QgsProperty.fromValue(sink))
    if isinstance(place.given, QgsProcessingOutputLayerDefinition):
        definition.createOptions = place.given.createOptions
    return definition


def _write(algorithm: QgsProcessingAlgorithm, run: Run, spool: Spool, where: Any) -> str:
    output, name = spool.output, spool.output.name
    crs = run.crs if output.on_map else QgsCoordinateReferenceSystem()
    sink, address = algorithm.parameterAsSink(
        {name: where}, name, run.context, output.fields(), output.wkb_type, crs
    )
    try:
        for feature in spool.features(address.lower().endswith(".csv")):
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise OSError(0, sink.lastError())
        sink.flushBuffer()
    finally:
        with quiet_gdal():  # QGIS tries to index even a table that has no geometry.
            del sink  # Only this closes the file.
    if (scratch := run.context.temporaryLayerStore().mapLayer(address)) is not None:
        scratch.setCrs(crs)  # QGIS gives WGS 84 to a scratch layer that has no CRS.
    return address


def _check_whole(spool: Spool, address: str, draft: Path, context: QgsProcessingContext) -> None:
    """Several of GDAL's writers say nothing when the disk is full."""
    check_room(draft.parent)
    found = sum(1 for _ in _opened(address, context).getFeatures()) if spool.count else 0
    if found < spool.count:
        raise OSError(0, tr("it holds {found} of {count} rows", found=found, count=spool.count))


def _opened(address: str, context: QgsProcessingContext) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(context.transformContext(), False)
    return QgsVectorLayer(address, "output", "ogr", options)


def _save_style(output: OutputLayer, address: str, context: QgsProcessingContext) -> None:
    """Keep the style with the data, for runs whose layers are not loaded on completion."""
    temporary = context.temporaryLayerStore().mapLayer(address)
    if temporary is not None:
        output.dress(temporary)
        return
    file = Path(address.partition("|")[0])
    if not file.is_file():
        return
    layer = _opened(address, context)
    output.dress(layer)
    if file.suffix.lower() in _KEEP_STYLES_INSIDE:
        # QGIS asks in a dialog before it replaces a style, which would hang a run with no window.
        style = f"morido_{output.name.lower()}"
        own, ids, names, *_ = layer.listStylesInDatabase()
        for identifier, name in zip(ids[: max(own, 0)], names):
            if name == style:
                layer.deleteStyleFromDatabase(identifier)
        layer.saveStyleToDatabase(style, "", True, "")
    else:
        layer.saveNamedStyle(str(file.with_suffix(".qml")))


def _load_on_completion(
    output: OutputLayer, place: Destination, address: str, context: QgsProcessingContext
) -> None:
    project = getattr(place.given, "destinationProject", None)
    if place.file is not None and project is not None:
        title = place.given.destinationName or output.label
        vector = QgsProcessingUtils.LayerHint.Vector
        details = QgsProcessingContext.LayerDetails(title, project, output.name, vector)
        context.addLayerToLoadOnCompletion(address, details)
    if context.willLoadLayerOnCompletion(address):
        context.layerToLoadOnCompletionDetails(address).setPostProcessor(_Dresser(output))


class _Dresser(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer as it is loaded. QGIS does not keep the Python object alive, so this does."""

    _waiting: set[_Dresser] = set()  # noqa: RUF012

    def __init__(self, output: OutputLayer) -> None:
        super().__init__()
        self._output = output
        self._waiting.add(self)

    def postProcessLayer(
        self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self._output.dress(layer)
        self._waiting.discard(self)
