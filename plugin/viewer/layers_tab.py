"""The layers that the viewer reads: choosing them, and noticing when they change."""

from __future__ import annotations

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QWidget

from ...core.i18n import tr
from .choice import KINDS, RESULTS, SECTIONS, Layers, candidates, choose, chosen, current_layers

_EDITS = ("dataChanged", "layerModified", "afterRollBack", "updatedFields", "subsetStringChanged")


class LayersTab(QWidget):
    """`spoilt` says that a layer in use is edited or going; `offered`, that others have come."""

    spoilt = pyqtSignal()
    offered = pyqtSignal()

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self.layers: Layers = {}
        self.boxes = {kind: QComboBox() for kind in KINDS}
        self._project = project
        self._form = QFormLayout(self)
        for kind, box in self.boxes.items():
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.activated.connect(lambda _, kind=kind: self.choose(kind.key))
            self._form.addRow(kind.label, box)
        project.layersAdded.connect(self._offer)
        project.layersRemoved.connect(self._offer)
        project.layerTreeRoot().layerOrderChanged.connect(self._offer)
        project.layersWillBeRemoved["QStringList"].connect(self._let_go)

    def choose(self, key: str) -> None:
        (kind,) = (kind for kind in KINDS if kind.key == key)
        choose(self._project, kind, self.boxes[kind].currentData() or "")
        self.offered.emit()

    def refresh(self) -> bool:
        """Look through the project again, and tell whether other layers are now in use."""
        before = self.layers
        self._watch(current_layers(self._project))
        for kind, box in self.boxes.items():
            box.clear()
            used, own = self.layers.get(kind), chosen(self._project, kind)
            automatic = tr("none in the project") if used is None else used.name()
            box.addItem(tr("Automatic") + (f": {automatic}" if own is None else ""), "")
            for layer in candidates(self._project, kind):
                box.addItem(f"{layer.name()}  ({_origin(layer)})", layer.id())
            box.setCurrentIndex(0 if own is None else box.findData(own.id()))
            for widget in (box, self._form.labelForField(box)):
                widget.setVisible(used is not None or kind in (SECTIONS, RESULTS))
        return self.layers != before

    def release(self) -> None:
        self._watch({})
        self._project.layersAdded.disconnect(self._offer)
        self._project.layersRemoved.disconnect(self._offer)
        self._project.layerTreeRoot().layerOrderChanged.disconnect(self._offer)
        self._project.layersWillBeRemoved["QStringList"].disconnect(self._let_go)

    def _watch(self, layers: Layers) -> None:
        for layer in self.layers.values():
            for name in _EDITS:
                getattr(layer, name).disconnect(self._spoil)
        self.layers = layers
        for layer in layers.values():
            for name in _EDITS:
                getattr(layer, name).connect(self._spoil)

    def _offer(self, *_: object) -> None:
        self.offered.emit()

    def _spoil(self) -> None:
        self.spoilt.emit()

    def _let_go(self, ids: list[str]) -> None:
        if any(layer.id() in ids for layer in self.layers.values()):
            self._watch({})
            self.spoilt.emit()


def _origin(layer: QgsVectorLayer) -> str:
    if layer.providerType() == "memory":
        return tr("temporary")
    return "/".join(layer.source().partition("|")[0].replace("\\", "/").split("/")[-2:])
