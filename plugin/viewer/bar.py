"""The viewer's toolbar."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QAction, QComboBox, QDoubleSpinBox, QToolBar, QToolButton

from ...core.i18n import tr


class Bar(QToolBar):
    def __init__(self) -> None:
        super().__init__()
        self.setIconSize(QSize(16, 16))
        self.alignment, self.chainage = QComboBox(), QDoubleSpinBox()
        self.alignment.setToolTip(tr("Alignment"))
        self.alignment.setMaximumWidth(150)
        self._alignment_slot = self.addWidget(self.alignment)
        self.back = self._button("mActionArrowLeft", "Back", "The station before (←)")
        self.chainage.setToolTip(tr("Go to a chainage"))
        self.chainage.setRange(-1e8, 1e8)
        self.chainage.setDecimals(1)
        self.chainage.setSuffix(" m")
        self.chainage.setKeyboardTracking(False)
        self.chainage.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.chainage.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.chainage.setFixedWidth(self.fontMetrics().horizontalAdvance("0000000.0 m"))
        self.addWidget(self.chainage)
        self.ahead = self._button("mActionArrowRight", "Ahead", "The next station (→)")
        self.worst = self._button("mIconWarning", "Worst", "Go to the likeliest slide", True)
        self.pick = self._button("mActionIdentify", "Pick", "Click a station on the map", True)
        self.whole = self._button("mActionZoomFullExtent", "Whole", "Show the whole section", True)
        for action in (self.pick, self.whole):
            action.setCheckable(True)
        self.addSeparator()
        save = self._button("mActionFileSave", "Save", "Save a picture or the section file", True)
        self.save = self.widgetForAction(save)
        self.save.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.report = self._button("mActionNewReport", "Report", "Report on these layers", True)

    def set_alignments(self, names: list[str]) -> None:
        self.alignment.clear()
        self.alignment.addItems(names)
        self._alignment_slot.setVisible(len(names) > 1)
        self.setEnabled(bool(names))

    def _button(self, icon: str, label: str, tip: str, is_labelled: bool = False) -> QAction:
        action = self.addAction(QgsApplication.getThemeIcon(f"/{icon}.svg"), tr(label))
        action.setToolTip(tr(tip))
        if is_labelled:
            button = self.widgetForAction(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return action
