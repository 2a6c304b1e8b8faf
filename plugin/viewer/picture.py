"""A matplotlib figure in a widget, through Agg alone, so that any version of Qt can show it."""

from __future__ import annotations

from typing import Any, Callable

from matplotlib.figure import Figure
from qgis.PyQt.QtCore import QObject, QRect, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from ...core.errors import MoridoError
from ...core.failures import BREAKDOWNS
from ...core.figures.axes import new_figure
from ...core.i18n import tr

Drawing = Callable[[Figure], object]
"""Fills an empty figure that already has its size."""

DPI = 90
"""Pixels to an inch of a figure, which sets the size of its type on screen. Tuned."""
SETTLE_MS = 80
"""The wait after a resize or a zoom before drawing again. Tuned."""


class Picture(QWidget):
    """Draws only when it is painted, so a hidden tab and a held key cost nothing."""

    def __init__(self, least_height: int = 150) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.message = ""
        self.drawing: Drawing | None = None
        self._image: QImage | None = None
        self._is_stale = False
        self._settled = single_shot(self, SETTLE_MS, self.redraw)
        self.setMinimumSize(380, least_height)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing, self.message = drawing, ""
        self.redraw()

    def show_message(self, message: str) -> None:
        self.drawing, self.figure, self._image, self.message = None, None, None, message
        self.update()

    def redraw(self) -> None:
        self._is_stale = True
        self.update()

    def resizeEvent(self, event: Any) -> None:
        if not self._is_stale:
            self._settled.start()

    def paintEvent(self, event: Any) -> None:
        if self._is_stale and self.drawing is not None:
            self._render(self.drawing)
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        if self._image is None:
            painter.setPen(QColor("#444444"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect().adjusted(24, 0, -24, 0), flags, self.message)
        else:
            painter.drawImage(QRect(0, 0, self.width(), self.height()), self._image)
            self.paint_over(painter)
        painter.end()

    def paint_over(self, painter: QPainter) -> None:
        """Add what moves too often to be part of the figure."""

    def _render(self, drawing: Drawing) -> None:
        self._is_stale = False
        self._settled.stop()
        figure = new_figure((self.width() + 0.01) / DPI, (self.height() + 0.01) / DPI)
        figure.set_dpi(DPI * self.devicePixelRatioF())
        try:
            drawing(figure)
            figure.canvas.draw()
        except MoridoError as error:
            self.show_message(str(error))
            return
        except BREAKDOWNS as error:
            self.show_message(tr("This cannot be drawn ({error}).", error=error))
            return
        pixels = figure.canvas.buffer_rgba()
        height, width, _ = pixels.shape
        self._image = QImage(bytes(pixels), width, height, QImage.Format.Format_RGBA8888).copy()
        self.figure = figure


def stack(parent: QWidget, *widgets: QWidget) -> QVBoxLayout:
    """Lay the `widgets` one under another in `parent`, with no margins."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def single_shot(parent: QObject, delay_ms: int, respond: Callable[[], object]) -> QTimer:
    """A timer that runs once however often it is started, and dies with its parent."""
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(delay_ms)
    timer.timeout.connect(respond)
    return timer
