"""Outputs that are files or folders. Earlier ones stay whole until a run has succeeded."""

from __future__ import annotations

import os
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
from .drafts import drafting
from .parameters import Parameter, Values, is_nowhere

HTML_SUFFIXES = (".html", ".htm")
_ONE_FILE = "It is one HTML file, which works offline."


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
            return tr("is not a file in a folder that exists; create the folder, or mend the path")
        if not self.suffixes and not _nearest(path).is_dir():
            return tr("is a file, or lies within one; choose a folder")
        if not os.access(_nearest(path), os.W_OK):
            return tr("cannot be written; choose another place")
        return None

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        if not self.suffixes:
            return QgsProcessingParameterFolderDestination(name, label)
        kinds = f"{name} files ({' '.join(f'*{suffix}' for suffix in self.suffixes)})"
        return QgsProcessingParameterFileDestination(name, label, kinds, None, True, self.default)


def report_file(contents: str) -> SavedFile:
    """The output REPORT, with a sentence on its `contents`."""
    return SavedFile("REPORT", "Report", f"{contents} {_ONE_FILE}", suffixes=HTML_SUFFIXES)


def _nearest(path: Path) -> Path:
    return next(each for each in (path, *path.parents) if each.exists())


@contextmanager
def drafted(output: SavedFile, place: Path) -> Iterator[Path]:
    """Where to write the file, or the folder to fill, until `publish` moves it."""
    with drafting(place.parent if output.suffixes else _nearest(place)) as folder:
        yield folder / f"draft{place.suffix}" if output.suffixes else folder


def publish(draft: Path, place: Path) -> None:
    if not draft.is_dir():
        draft.replace(place)
        return
    place.mkdir(parents=True, exist_ok=True)
    for file in list(draft.iterdir()):
        file.replace(place / file.name)
