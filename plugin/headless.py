"""QGIS without its window, for `morido run` and `morido demo`."""

from __future__ import annotations

import atexit
import difflib
import os
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from osgeo import gdal
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProject,
)
from qgis.PyQt.QtCore import QtMsgType, qInstallMessageHandler

from ..core.errors import InputError, MoridoError
from ..core.i18n import tr, with_full_stop
from .provider import MoridoProvider
from .terminal import Terminal


@cache
def start_qgis() -> tuple[object, ...]:
    """Start QGIS and Morido's provider, once. The cache keeps what must not be collected."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # Terrain is read once, along the line. GDAL would keep it all, up to a twentieth of memory.
    os.environ.setdefault("GDAL_CACHEMAX", "32")
    gdal.DontUseExceptions()  # GDAL warns until a program has chosen.
    qInstallMessageHandler(_show_if_grave)
    application = QgsApplication([], False)
    application.initQgis()
    providers = (MoridoProvider(), QgsNativeAlgorithms())
    for provider in providers:
        application.processingRegistry().addProvider(provider)
    atexit.register(_empty_caches)
    return application, providers


def _empty_caches() -> None:
    """QGIS would free these after PROJ has gone, and may then crash.

    `exitQgis` empties them too, but then any layer that Python still holds would crash instead.
    """
    QgsCoordinateTransform.invalidateCache()
    QgsCoordinateReferenceSystem.invalidateCache()


def _show_if_grave(kind: QtMsgType, context: object, message: str) -> None:
    """Without a desktop Qt has warnings that are of no use to anyone."""
    if kind in (QtMsgType.QtCriticalMsg, QtMsgType.QtFatalMsg):
        print(message, file=sys.stderr)


def run_algorithm(
    name: str, values: Mapping[str, Any], feedback: QgsProcessingFeedback
) -> dict[str, Any]:
    """Run an algorithm on this thread, and return its outputs. A failure is a `MoridoError`."""
    algorithm = _find(name)
    known = [definition.name() for definition in algorithm.parameterDefinitions()]
    if unknown := [key for key in values if key not in known]:
        problem = tr("there is no parameter '{0}'")
        raise InputError(*(_no_such(problem.format(key), key.upper(), known) for key in unknown))
    values = {key: _by_position(algorithm, key, value) for key, value in values.items()}
    scratch = _passed_on(algorithm) - values.keys()
    values.update(dict.fromkeys(scratch, QgsProcessing.TEMPORARY_OUTPUT))
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    sound, problems = algorithm.checkParameterValues(dict(values), context)
    if not sound:
        raise InputError(*problems.splitlines())
    try:
        outputs, _ = algorithm.run(dict(values), context, feedback, {}, False)
    except QgsProcessingException as error:
        raise MoridoError(str(error).strip()) from None
    unasked = {*scratch, "CHILD_INPUTS", "CHILD_RESULTS"}
    return {
        key: value for key, value in outputs.items() if value is not None and key not in unasked
    }


def _passed_on(algorithm: QgsProcessingAlgorithm) -> set[str]:
    """The outputs that a model's later steps need, whether or not they are to be kept."""
    is_model = isinstance(algorithm, QgsProcessingModelAlgorithm)
    definitions = algorithm.destinationParameterDefinitions() if is_model else []
    return {each.name() for each in definitions if not each.flags() & each.Flag.FlagOptional}


def _by_position(algorithm: QgsProcessingAlgorithm, key: str, value: Any) -> Any:
    """A model knows a choice only by its position."""
    definition = algorithm.parameterDefinition(key)
    options = definition.options() if definition.type() == "enum" else []
    return options.index(value) if value in options else value


def run_command(name: str, assignments: Sequence[str]) -> str:
    """`morido run`. Returns a line for each output; with no assignments, the algorithm's help."""
    start_qgis()
    if not assignments or {"-h", "--help"} & set(assignments):
        return _usage(_find(name))
    values: dict[str, str] = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals or key in values:
            raise InputError(tr("'{0}': give each parameter once, as KEY=VALUE", assignment))
        values[key] = os.path.expanduser(value)  # noqa: PTH111 - a value need not be a path
    terminal = Terminal()
    with terminal.interruptible():
        outputs = run_algorithm(name, values, terminal)
    if not outputs:
        example = f"{_find(name).destinationParameterDefinitions()[0].name()}=out.gpkg"
        return tr("Nothing was saved. To keep an output, name it: {example}", example=example)
    return "\n".join(f"{key}: {value}" for key, value in outputs.items())


def _find(name: str) -> QgsProcessingAlgorithm:
    registry = QgsApplication.processingRegistry()
    algorithm = registry.algorithmById(name if ":" in name else f"morido:{name}")
    if algorithm is None:
        known = [each.name() for each in registry.providerById("morido").algorithms()]
        raise InputError(_no_such(tr("there is no algorithm '{0}'", name), name.lower(), known))
    return algorithm


def _no_such(problem: str, key: str, known: list[str]) -> str:
    if close := difflib.get_close_matches(key, known, n=1):
        return tr("{0}; did you mean {1}?", problem, close[0])
    return tr("{0}; choose among {1}", problem, ", ".join(known))


def _usage(algorithm: QgsProcessingAlgorithm) -> str:
    lines = [f"{algorithm.name()}: {algorithm.shortDescription()}"]
    for definition in algorithm.parameterDefinitions():
        default, label = definition.defaultValue(), definition.description()
        if definition.type() == "enum":
            label += f" ({', '.join(definition.options())})"
            default = definition.options()[default] if isinstance(default, int) else None
        setting = f"={default}" if isinstance(default, (str, int, float)) else ""
        lines.append(
            f"\n{definition.name()}{setting}\n    {with_full_stop(label)} {definition.help()}"
        )
    return "\n".join(lines)
