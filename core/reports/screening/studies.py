"""The chapters on fragility, designs and stages, from the rows of their layers."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, Callable

from matplotlib.figure import Figure

from ...figures.axes import new_axes
from ...figures.design import draw_costs
from ...figures.fragility import draw_fragility
from ...figures.result_words import station_title
from ...figures.stages import stages_figure
from ...figures.words import metres
from ...i18n import tr
from ...mechanisms.results import Annual, CurvePoint
from ...screening.fragility import Curve
from ...section import OK, SIDES, Place
from ..html import NO_VALUE
from .blocks import Chapter, Drawing, Table
from .findings import Findings
from .wording import alike, chance, fixed, where

Row = Mapping[str, Any]
"""Every field of its layer, with `None` for NULL."""
Stations = Mapping[Place, Sequence[Row]]

MOST_DRAWINGS = 4
WIDTH = 9.9
_PRICES = {
    "failure": "a slide {value}",
    "land": "land {value} per m²",
    "fill": "fill {value} per m³",
    "pile": "piles {value} per m",
    "test": "a test {value}",
    "borehole": "a borehole {value}",
    "survey_length": "one borehole serves {value} m",
}
_UNREADABLE = (TypeError, ValueError, LookupError, AttributeError, ArithmeticError)


@dataclass(frozen=True)
class Study:
    """`rows` gives a station's rows of the table, `draw` its figure, and `weight` its rank."""

    title: str
    headings: Sequence[str]
    note: str
    rows: Callable[[Place, Sequence[Row]], Iterator[list[str]]]
    draw: Callable[[Place, Sequence[Row]], Figure]
    weight: str

    def chapter(self, stations: Stations, findings: Findings) -> Chapter:
        """The stations of greatest weight come first, and are drawn."""
        ranked = sorted(stations, key=lambda at: -max(r[self.weight] or 0 for r in stations[at]))
        rows = [
            [findings.name(place.alignment), metres(place.chainage), *row]
            for place in ranked
            for row in self.rows(place, stations[place])
        ]
        headings = [*map(tr, ("Alignment", "Chainage (m)", *self.headings))]
        table = Table(tr(self.title), headings, rows, tr(self.note)).without_idle_columns()
        drawings = [
            Drawing(station_title(place), partial(self._drawn, place, stations[place]))
            for place in ranked[:MOST_DRAWINGS]
            if any(row[self.weight] is not None for row in stations[place])
        ]
        assumed = _assumed(self.title, stations, findings)
        return Chapter(tr(self.title), [table, assumed] if assumed.rows else [table], drawings)

    def _drawn(self, place: Place, rows: Sequence[Row]) -> Figure:
        try:
            return self.draw(place, rows)
        except _UNREADABLE:
            axes = new_axes(WIDTH, 1)
            axes.set_axis_off()
            axes.text(0, 0.5, tr("This station's rows cannot be drawn; make the layer again."))
            return axes.figure


def _assumed(title: str, stations: Stations, findings: Findings) -> Table:
    """What the study assumed beyond what the screening did."""
    known = {part for text in findings.inputs.assumed for part in text.split("; ")}
    places = defaultdict(list)
    for place, rows in stations.items():
        texts = (part for row in rows for part in (row["assumptions"] or "").split("; "))
        for text in dict.fromkeys([*texts, *_prices(rows[0].get("prices"))]):
            if text and text not in known:
                places[text].append(place)
    cells = []
    for shown, members in alike(places).items():
        own = {place for text in members for place in places[text]}
        cells.append([shown, where([at for at in stations if at in own], list(stations))])
    caption = tr("{study}: assumed values", study=tr(title))
    return Table(caption, [tr("Assumption"), tr("Stations")], cells)


def _prices(cell: str | None) -> list[str]:
    try:
        prices = json.loads(cell or "{}").items()
        listed = "; ".join(
            tr(_PRICES.get(name, "{name} {value}"), name=name, value=f"{value:,.10g}")
            for name, value in prices
        )
    except _UNREADABLE:
        listed = cell or ""
    return [tr("Prices: {listed}", listed=listed)] if listed else []


def _remark(row: Row) -> str:
    if row["status"] in (OK, None):
        return ""
    return ": ".join(filter(None, [row["status"].replace("_", " "), row["message"]]))


def curves_of(place: Place, rows: Sequence[Row]) -> list[Curve]:
    """One station's rows of CURVES, as a curve for each side and load."""
    slopes = defaultdict(list)
    for row in rows:
        if row["side"] in SIDES:
            slopes[row["side"], row.get("load") or "flood"].append(row)
    names, curves = [field.name for field in fields(CurvePoint)], []
    for (side, load), own in slopes.items():
        found = (CurvePoint(**{n: row[n] for n in names if row.get(n) is not None}) for row in own)
        points = tuple(sorted(found, key=lambda point: point.value or 0))
        given = (own[0].get("river_side"), own[0].get("survived"))
        curves.append(Curve(place, side, load, points, Annual(pf=own[0].get("annual_pf")), *given))
    return curves


def _curve_rows(place: Place, rows: Sequence[Row]) -> Iterator[list[str]]:
    for curve in curves_of(place, rows):
        rated = [point for point in curve.points if point.pf is not None]
        ends = [rated[0], rated[-1]] if rated else [CurvePoint()] * 2
        cells = [text for each in ends for text in (_load(each), fixed(each.fs), chance(each.pf))]
        annual = "" if curve.annual is None or curve.annual.pf is None else chance(curve.annual.pf)
        remark = "" if rated else _remark(vars(curve.points[0]))
        yield [tr(curve.side), tr(curve.load), *cells, annual, remark]


def _load(point: CurvePoint) -> str:
    return fixed(point.kh) if point.level is None else f"{point.level:.2f} m"


def _draw_curves(place: Place, rows: Sequence[Row]) -> Figure:
    axes, curves = new_axes(WIDTH, 4.4), curves_of(place, rows)
    draw_fragility(axes, [curve for curve in curves if curve.load == curves[0].load])
    return axes.figure


def _design_rows(place: Place, rows: Sequence[Row]) -> Iterator[list[str]]:
    for row in rows:
        costs = (row[name] for name in ("untreated_cost", "total_cost"))
        before, after = (NO_VALUE if cost is None else f"{cost:,.0f}" for cost in costs)
        yield [
            *(fixed(row["untreated_fs"]), chance(row["untreated_pf"]), before),
            _remark(row) or row["works"] or row["measure"] or "",
            *(fixed(row["fs"]), chance(row["pf"]), after),
        ]


def _draw_design(place: Place, rows: Sequence[Row]) -> Figure:
    axes = new_axes(WIDTH, 4.4)
    draw_costs(axes, rows[0])
    return axes.figure


def _stage_rows(place: Place, rows: Sequence[Row]) -> Iterator[list[str]]:
    for row in sorted(rows, key=lambda row: row["stage"] or 0):
        given_up = tr("another scheme is better") if row["decision"] == "give_up" else ""
        yield [
            *(fixed(row["stage"], 0), fixed(row["day"], 0), fixed(row["lift"])),
            *(fixed(row["height"]), fixed(row["rest_days"], 0), fixed(row["fs"])),
            *(chance(row["pf"]), _remark(row) or given_up),
        ]


FRAGILITY = Study(
    "Fragility",
    ("Side", "Load", "Least load", "F", "P_F", "Greatest load", "F", "P_F", "P_F a year", "Remark"),
    "A load is a river level or a seismic coefficient. Only loads that have a P_F are shown.",
    _curve_rows,
    _draw_curves,
    "pf",
)
DESIGNS = Study(
    "Cheapest designs",
    (
        "F now",
        "P_F now",
        "Cost now (per m)",
        "What to do",
        "F after",
        "P_F after",
        "Cost after (per m)",
    ),
    "A cost is the expected total of survey, works and risk, in the currency of the prices.",
    _design_rows,
    _draw_design,
    "untreated_cost",
)
STAGES = Study(
    "Staged filling",
    ("Stage", "Day", "Lift (m)", "Height (m)", "Rest (days)", "F", "P_F", "Remark"),
    "F and P_F are those of the worse side, as each lift is placed.",
    _stage_rows,
    lambda place, rows: stages_figure(rows, width=8.5),
    "pf",
)
