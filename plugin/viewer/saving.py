"""Saving what the viewer shows. A file is replaced whole or not at all."""

from __future__ import annotations

import io
from functools import partial
from html import escape
from pathlib import Path
from typing import Callable

from matplotlib.figure import Figure
from qgis.core import QgsProject, QgsSettings
from qgis.gui import QgsMessageBar
from qgis.PyQt.QtCore import QIODevice, QSaveFile
from qgis.PyQt.QtWidgets import QFileDialog, QMenu, QWidget

from ...core.errors import InputError
from ...core.figures.words import metres
from ...core.formats.names import plain_name
from ...core.i18n import tr
from ...core.section import Place, Section, section_to_json
from .section_view import SectionView
from .tabs import Tabs

PICTURES = ("png", "svg", "pdf")
_FOLDER = "morido/viewer/folder"


class SaveMenu(QMenu):
    """Saves the section in view as a picture or a section file, or the open tab as a picture."""

    def __init__(self, view: SectionView, tabs: Tabs, messages: QgsMessageBar) -> None:
        super().__init__(view)
        self._view, self._tabs, self._messages = view, tabs, messages
        self.picture = self.addAction(tr("Picture of the Section…"))
        self.tab = self.addAction(tr("Picture of the Tab Below…"))
        self.section = self.addAction(tr("Section File…"))
        self.picture.triggered.connect(self._save_picture)
        self.tab.triggered.connect(self._save_tab)
        self.section.triggered.connect(self._save_section)
        self.aboutToShow.connect(self._enable)

    def _enable(self) -> None:
        self.section.setEnabled(self._view.section() is not None)
        self.tab.setEnabled(getattr(self._tabs.picture, "figure", None) is not None)

    def _save_picture(self) -> None:
        if (figure := self._view.sheet()) is not None:
            self._save(PICTURES, partial(save_figure, figure))

    def _save_tab(self) -> None:
        if (figure := getattr(self._tabs.picture, "figure", None)) is not None:
            label = self._tabs.tabText(self._tabs.currentIndex())
            self._save(PICTURES, partial(save_figure, figure), label)

    def _save_section(self) -> None:
        if (section := self._view.section()) is not None:
            self._save(("json",), partial(save_section, section))

    def _save(self, suffixes: tuple[str, ...], write: Callable, label: str = "") -> None:
        if self._view.cut is None:
            return
        name = suggested_name(self._view.cut.place, label, tr("what if") * bool(self._view.what_if))
        path = ask_path(self._view, tr("Save"), name, suffixes)
        if path is None:
            return
        try:  # Not translated: the product's name
            write(path)
        except InputError as error:
            self._messages.pushWarning("Morido", escape(str(error)))
        else:
            self._messages.pushSuccess("Morido", escape(tr("Saved {path}", path=path)))


def suggested_name(place: Place, *more: str) -> str:
    """A file name, without a suffix, from the alignment and the chainage."""
    words = [place.alignment[:60], metres(place.chainage), *more]
    return plain_name(" ".join(words), 100) or "section"


def ask_path(parent: QWidget, title: str, name: str, suffixes: tuple[str, ...]) -> Path | None:
    """The dialog itself adds the suffix, so that its question about replacing a file is true."""
    folder = QgsSettings().value(_FOLDER, "") or QgsProject.instance().homePath()
    filters = {f"{suffix.upper()} (*.{suffix})": suffix for suffix in suffixes}
    dialog = QFileDialog(parent, title, folder, ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is not None:
        QgsSettings().setValue(_FOLDER, str(path.parent))
    return path


def save_figure(figure: Figure, path: Path) -> None:
    """Save a figure in the format that the path's suffix names."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in PICTURES:
        raise InputError(tr("{path}: the name must end in .png, .svg or .pdf", path=path))
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=200)
    _write(path, content.getvalue())


def save_section(section: Section, path: Path) -> None:
    """Save a section file, which `morido section` reads."""
    _write(path, f"{section_to_json(section)}\n".encode())


def _write(path: Path, content: bytes) -> None:
    file = QSaveFile(str(path))
    if not (file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(content) and file.commit()):
        problem = tr("{0} cannot be written ({1}); choose another place", path, file.errorString())
        raise InputError(problem)
