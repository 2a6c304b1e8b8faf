"""The steps of a report, each with its share of the progress bar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsFeedback, QgsMapSettings, QgsProject

from ...core.errors import MoridoError
from ...core.i18n import tr
from ...core.reports.screening.document import Document
from ...core.reports.screening.page import report_page
from ...core.reports.screening.svg_map import html_view
from ..framework import RasterInput, Run
from ..framework.run import CancelledError, Item
from .maps import backdrop_jpeg
from .printout import Printout, export_pdf


@dataclass(frozen=True)
class Step:
    """From `start` to `end` per cent of a run."""

    run: Run
    start: float
    end: float

    def advance(self, share: float) -> None:
        self.run.feedback.setProgress(self.start + share * (self.end - self.start))
        self.run.check()

    def counted(self, items: Iterable[Item], total: int) -> Iterator[Item]:
        for done, item in enumerate(items):
            self.advance(done / total)
            yield item


def write_html(
    step: Step,
    document: Document,
    crs: QgsCoordinateReferenceSystem,
    raster: RasterInput | None,
    path: Path,
) -> None:
    """Write the HTML report, with the `raster` under its map if there is one."""
    backdrop = None
    if raster is not None and document.findings.site_map:
        settings = QgsMapSettings()
        settings.setDestinationCrs(crs)
        settings.setTransformContext(step.run.context.transformContext())
        backdrop = backdrop_jpeg(raster, html_view(document.findings), settings)
    path.write_bytes(report_page(document, backdrop, step.advance).encode("utf-8", "replace"))


def write_layout(
    step: Step, printout: Printout, pdf: Path | None, project_file: Path | None
) -> None:
    """Write the PDF and the project file, from a new project so that the user's is untouched."""
    project = QgsProject()
    try:
        project.setCrs(printout.crs)
        project.setTransformContext(step.run.context.transformContext())
        layout = printout.add_to(project)
        if project_file is not None and not project.write(str(project_file)):
            raise MoridoError(tr("PROJECT cannot be written ({why}).", why=project.error()))
        if pdf is not None:
            export_pdf(layout, pdf, _relayed(step))
        step.advance(1)
    finally:
        project.clear()


def _relayed(step: Step) -> QgsFeedback:
    """QGIS's own progress through the atlas, as a part of the run's."""
    feedback = QgsFeedback()

    def relay(percent: float) -> None:
        try:
            step.advance(percent / 100)
        except CancelledError:
            feedback.cancel()

    feedback.progressChanged.connect(relay)
    return feedback
