"""Outputs that are files or folders. Earlier ones stay whole until a run has succeeded."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameters,
)

from ...core.errors import InputError
from ...core.i18n import tr
from .drafts import NO_FOLDER, check_room, check_writable, drafting, failure
from .parameters import Parameter, Values, is_nowhere

HTML_SUFFIXES = (".html", ".htm")


@dataclass(frozen=True)
class SavedFile(Parameter):
    """Reads as a path. With no `suffixes` it is a folder, and is required.

    `default` says whether the dialog asks for a file unless told to skip it.
    """

    default: bool = True
    suffixes: tuple[str, ...] = ()

    def normalised(self, values: Values, context: QgsProcessingContext) -> Values:
        given = values.get(self.name)
        if is_nowhere(given, context) and not self.suffixes:
            raise self.absence()
        given = str(given) if isinstance(given, Path) else given
        return {self.name: None if is_nowhere(given, context) else given}

    def read(self, values: Values, context: QgsProcessingContext) -> Path | None:
        if values[self.name] is None:
            return None
        definition = self._define(self.name, "")
        path = Path(QgsProcessingParameters.parameterAsFileOutput(definition, values, context))
        if problem := self._problem(path.resolve()):
            raise InputError(f"{self.name}: {path}: {problem}")
        return path

    def _problem(self, path: Path) -> str | None:
        if self.suffixes and path.suffix.lower() not in self.suffixes:
            return tr("the name must end in {suffix}", suffix=self.suffixes[0])
        if self.suffixes and (path.is_dir() or not path.parent.is_dir()):
            return NO_FOLDER
        if not self.suffixes and not _nearest(path).is_dir():
            return tr("is a file, or lies within one; choose a folder")
        try:
            check_writable(path) if self.suffixes else check_room(_nearest(path))
        except OSError as error:
            return failure(error)
        return None

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        if not self.suffixes:
            return QgsProcessingParameterFolderDestination(name, label)
        kinds = tr("{0} files ({1})", name, " ".join(f"*{suffix}" for suffix in self.suffixes))
        return QgsProcessingParameterFileDestination(name, label, kinds, None, True, self.default)


def report_file(contents: str) -> SavedFile:
    """The output REPORT, with a sentence on its `contents`."""
    described = tr("{0} It is one HTML file, which works offline.", contents)
    return SavedFile("REPORT", tr("Report"), described, suffixes=HTML_SUFFIXES)


def _nearest(path: Path) -> Path:
    return next(each for each in (path, *path.parents) if each.exists())


@contextmanager
def drafted(output: SavedFile, place: Path) -> Iterator[Path]:
    """Where to write the file, or the folder to fill, until `publish` moves it."""
    with drafting(place.parent if output.suffixes else _nearest(place)) as folder:
        yield folder / place.name if output.suffixes else folder
