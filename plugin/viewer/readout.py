"""Results in words. Whatever came from a layer is escaped, so that it shows as typed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QTextBrowser

from ...core.descriptions import descriptions
from ...core.figures import colours
from ...core.figures.result_words import has_result, headlines, reasons
from ...core.figures.terms import term, unit_of, variable_name
from ...core.i18n import tr
from ...core.screening import SideResult
from ...core.section import Quantity, Random, Section, StationSection, mean_of


class Readout(QTextBrowser):
    """Dark on white under any theme, like the drawings beside it."""

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.document().setDocumentMargin(2)
        self.setOpenLinks(False)
        # Not translated: a style sheet.
        self.setStyleSheet(f"QTextBrowser {{ background: white; color: {colours.INK}; }}")


def sides_html(
    results: Sequence[SideResult],
    stored: Sequence[SideResult] = (),
    baselines: Mapping[str, float] | None = None,
) -> str:
    """The two sides, side by side. After a what-if, each recalls its `stored` result."""
    before = {result.side: result for result in stored}
    cells = []
    for result in results:
        lines = list(reasons(result))
        if result.side in (baselines or {}):
            words = tr("With no change F = {fs:.2f} here, as the screening used other settings.")
            lines.insert(0, words.format(fs=(baselines or {})[result.side]))
        if result.side in before:
            lines[:0] = headlines(before[result.side], tr("Stored"))
        head = "<br>".join(map(_rich, headlines(result)))
        cells.append(
            f'<td width="50%"><b style="font-size:9pt;color:{colours.SIDE[result.side]}">{head}</b>'
            f'<div style="font-size: 8pt">{"<br>".join(map(_rich, lines))}</div></td>'
        )
    return f'<table width="100%" cellspacing="0" cellpadding="2"><tr>{"".join(cells)}</tr></table>'


def details_html(cut: StationSection, results: Sequence[SideResult]) -> str:
    """The soils, how each side was analysed, and every assumption."""
    if cut.section is None:
        return ""
    station = cut.section.station
    notes = [_analysis(result) for result in results if has_result(result)]
    if station is not None and station.borehole_distance is not None:
        notes.append(tr("The nearest borehole is {far:.0f} m away.", far=station.borehole_distance))
    return "".join(
        _paragraph(title, lines)
        for title, lines in (
            (tr("Soils (mean ± standard deviation)"), _soils(cut.section)),
            (tr("Analysis"), notes),
            (tr("Assumed values"), station.assumptions if station else ()),
        )
    )


def _soils(section: Section) -> list[str]:
    return [
        f"{name}: "
        + ", ".join(
            f"{variable_name(key)} {_spread(value)}{unit_of(key)}"
            for key, value in section.soils[name].quantities.items()
        )
        for name in dict.fromkeys(layer.soil for layer in section.layers)
    ]


def _spread(value: Quantity) -> str:
    return f"{mean_of(value):.4g}" + (f" ± {value.sd:.2g}" if isinstance(value, Random) else "")


def _analysis(result: SideResult) -> str:
    """The method, and each field that is described as `shown`."""
    facts = [term(result.method)] if result.method else []
    for name, about in descriptions(SideResult).items():
        if about.shown is not None and (value := getattr(result, name)) is not None:
            facts.append(f"{about.heading}: {term(format(value, about.shown))}")
    return f"{term(result.side).capitalize()}: {'; '.join(facts)}."


def _paragraph(title: str, lines: Iterable[str]) -> str:
    body = "<br>".join(map(_rich, lines))
    return body and f'<p style="margin: 4px; font-size: 9pt"><b>{escape(title)}</b><br>{body}</p>'


def _rich(text: str) -> str:
    return escape(text).replace("P_F ", "P<sub>F</sub>&nbsp;").replace("  ", "&nbsp; ")
