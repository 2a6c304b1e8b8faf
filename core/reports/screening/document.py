"""A whole report, ready to be set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from ...figures.axes import new_figure
from ...figures.long_section import draw_long_section
from ...figures.result_words import station_title
from ...figures.station import station_figure
from ...i18n import tr
from ...section import Interval
from .blocks import Chapter
from .findings import Findings, Route, Sheet
from .summary import cautions
from .tables import Provenance
from .wording import between


@dataclass(frozen=True)
class Document:
    """`studies` are the chapters on fragility, designs and stages. `faults` are the layers'."""

    title: str
    findings: Findings
    provenance: Provenance
    studies: Sequence[Chapter] = ()
    faults: Sequence[str] = ()

    @property
    def warnings(self) -> list[str]:
        return [*self.faults, *cautions(self.findings)]


def sheet_title(sheet: Sheet) -> str:
    """A section sheet's heading: its number, alignment and chainage."""
    return f"{sheet.label}: {station_title(sheet.cut.place)}"


def sheet_figure(sheet: Sheet, width: float) -> Figure:
    """A sheet's drawing, `width` inches wide. It has no title, since the sheet has a heading."""
    return station_figure(sheet.cut, sheet.results, width=width, title="")


def span_title(route: Route, start: float, end: float) -> str:
    """The heading of a part of an alignment, between two chainages (m)."""
    chainages = tr("chainage {span} m", span=between(start, end))
    return ", ".join(filter(None, [route.whole.alignment, chainages]))


def long_section(route: Route, span: Interval | None, width: float, height: float) -> Figure:
    """An alignment's long section, or the `span` of chainages within it, sized in inches."""
    figure = new_figure(width, height)
    draw_long_section(figure, route.soil_columns, route.results, span)
    return figure
