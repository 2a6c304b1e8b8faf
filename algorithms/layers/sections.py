"""The SECTIONS layer: a `StationSection` as a feature, and back."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFeature, QgsGeometry

from ...core import tables
from ...core.choices import OK
from ...core.doubts import Doubt
from ...core.errors import InputError
from ...core.i18n import tr
from ...core.tables.cells import as_json, unquoted
from ..framework import Column, OutputLayer, Run, Source, VectorInput, styles
from ..framework.parameters import is_blank
from ..framework.scenarios import SCENARIO_COLUMN
from . import kinds, results
from .warned import with_warnings_logged

if TYPE_CHECKING:
    from ...core.mechanisms.results import AnnualReach, Reach
    from ...core.section import Place, Section, StationSection
    from ...core.site.recutting import StoredSection

_OLD_FLOOD = Doubt(
    "river_level",
    tr(
        "the section seems to have been cut by Morido 0.1.0, which left out the river's head in "
        "aquifers, so F on the land side may be far too high; cut the sections again"
    ),
)

SECTIONS_INPUT = Source(
    "SECTIONS",
    tr("Sections"),
    tr(
        "The layer from Cut sections. Any layer will do that has the fields alignment, chainage "
        "and section (a section file's JSON), with lines drawn from left to right."
    ),
    known_by=replace(kinds.SECTIONS, fields=("section",)),  # The others may be spelt otherwise.
)
SECTIONS_OUTPUT = OutputLayer(
    "SECTIONS",
    tr("Sections"),
    tr("A line across each station that holds its whole section, for the other algorithms."),
    geometry="LineString",
    columns=(
        *(results.ALIGNMENT, results.CHAINAGE, results.FROM_CHAINAGE, results.TO_CHAINAGE),
        *(results.PART, results.STATUS, results.MESSAGE, results.BOREHOLE_DISTANCE),
        Column("section", str, tr("Section (JSON)")),
        results.ADDED,
        SCENARIO_COLUMN,
        results.EDITED,
        Column("section_as_cut", str, tr("Section as cut, if it is edited (JSON)")),
        Column("cut_digest", str, tr("Checksums of the cut")),
    ),
    style=styles.single(styles.hairline, "#707070"),
    long_text=True,
)
BAD_SECTION = "bad_section"

PLACE_COLUMNS = (
    tables.Column("alignment", required=True, may_be_blank=True, is_text=True),
    tables.Column("chainage", required=True),
    tables.Column("from_chainage"),
    tables.Column("to_chainage"),
    tables.Column("part"),
    tables.Column("added", is_text=True),
)
CONTENT_COLUMNS = (
    tables.Column("section", required=True),
    tables.Column("status"),
    tables.Column("message"),
    tables.Column("cut_digest"),
)


def place_row(place: Place | Reach | AnnualReach) -> dict[str, object]:
    """The cells of a station's place, or of a reach, with its ends as chainages."""
    return {**vars(place), "from_chainage": place.start, "to_chainage": place.end}


def digest_of(cut: StationSection) -> str | None:
    """A checksum that ties a result to its section. It must stay the same in every release."""
    from ...core.section import section_to_json
    from ...core.section.checksums import unmarked

    if cut.section is None:
        return None
    text = section_to_json(unmarked(_as_stored(cut.section))).encode(errors="replace")
    return f"sha256:{hashlib.sha256(text).hexdigest()[:12]}"


def is_changed(text: str, cut_digest: str | None) -> bool:
    """Whether a section's JSON is known to differ from that of its cut."""
    from ...core.section.checksums import checksums

    try:
        return bool(cut_digest) and checksums(text) != cut_digest
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return True


def section_row(stored: StoredSection) -> tuple[dict[str, Any], Any]:
    """The cells of a row of SECTIONS, and its Shapely geometry."""
    from shapely.geometry import LineString

    from ...core.section import section_to_json
    from ...core.section.checksums import checksums, is_edited

    cut = stored.cut
    row = {**place_row(cut.place), "status": cut.status, "message": cut.message}
    row |= {"section": stored.unreadable, "section_as_cut": stored.as_cut}
    row |= {"edited": is_edited(cut.section) or bool(stored.unreadable), "cut_digest": stored.basis}
    if cut.section is not None:
        texts = (cut.message, *(doubt.text for doubt in cut.section.doubts()))
        row["message"] = "; ".join(filter(None, texts))
        row["section"] = text = section_to_json(cut.section)
        row["borehole_distance"] = cut.section.station and cut.section.station.borehole_distance
        row["cut_digest"] = stored.basis if row["edited"] else checksums(text)
    return row, cut.trace and LineString(cut.trace)


def read_sections(run: Run, among: Iterable[Place] = ()) -> tuple[Iterator[StationSection], int]:
    """The sections of the input SECTIONS, and their number. Outputs take its CRS.

    They may lie `among` the stations of an earlier run.
    """
    layer: VectorInput = run[SECTIONS_INPUT]
    places, content = read_places(run, among)
    run.crs = layer.crs
    if layer.holds("lines") and not layer.crs.isValid():
        run.warn(tr("SECTIONS has no CRS, so the outputs have none."))
    cuts: Iterable[StationSection]
    cuts = (cut_of(each, place, content) for each, place in zip(layer.features(), places))
    if "cut_digest" not in content:
        cuts = map(_with_old_flood_doubted, cuts)
    return with_warnings_logged(run, cuts), len(places)


def _with_old_flood_doubted(cut: StationSection) -> StationSection:
    """The first release, which stored no `cut_digest`, gave no aquifer the river's head."""
    from ...core.section.notes import with_station

    section = cut.section
    if not (section and section.river and section.station and section.station.assumptions):
        return cut
    if section.seepage or any(layer.confined_head for layer in section.layers):
        return cut
    warnings = (*section.station.warnings, _OLD_FLOOD)
    return replace(cut, section=with_station(section, warnings=warnings))


def _as_stored(section: Section) -> Section:
    """The section without the doubt that it was given when it was read."""
    from ...core.section.notes import with_station

    warnings = section.station.warnings if section.station else ()
    is_doubted = warnings and warnings[-1] is _OLD_FLOOD
    return with_station(section, warnings=warnings[:-1]) if is_doubted else section


def read_places(run: Run, among: Iterable[Place]) -> tuple[list[Place], dict[str, int]]:
    """The stations of the input SECTIONS, and the index of each of its `CONTENT_COLUMNS`."""
    from ...core.site.checks import MOST_STATIONS

    layer: VectorInput = run[SECTIONS_INPUT]
    if (count := layer.source.featureCount()) > MOST_STATIONS:
        problem = tr("SECTIONS: it has {0:,} rows, and a run takes at most {1:,}; select fewer")
        raise InputError(problem.format(count, MOST_STATIONS))
    problems = tables.Problems()
    headings = tables.Table(layer.name, layer.source.fields().names(), [])
    content = tables.find_columns(headings, CONTENT_COLUMNS, problems)
    used = tables.find_columns(headings, PLACE_COLUMNS, problems).values()
    table = layer.table(only=[headings.headings[at] for at in used])
    rows = tables.read_table(table, PLACE_COLUMNS, problems)
    if not table.rows:
        problems.add(layer.name, tr("it has no rows"), tr("check the layer, or its selection"))
    for number in sorted(set(range(1, len(table.rows) + 1)) - {row.number for row in rows}):
        where = tr("{0}, row {1}", layer.name, number)
        problems.add(where, tr("it has no chainage"), tr("fill it in"))
    problems.raise_any()
    return places_of(rows, among), content


def places_of(rows: list[tables.Row], among: Iterable[Place] = ()) -> list[Place]:
    """Each row's place. A station with no stated extent reaches halfway to its neighbours."""
    from ...core.section import Place

    lines = defaultdict(set)
    for row in rows:
        lines[_line_of(row)].add(row["chainage"])
    for place in among:
        lines[place.alignment, place.part].add(place.chainage)
    halfway = {}
    for line, stations in lines.items():
        along = sorted(stations)
        for before, here, after in zip(along[:1] + along, along, along[1:] + along[-1:]):
            halfway[line, here] = (before + here) / 2, (here + after) / 2
    places = []
    for row in rows:
        alignment, part = _line_of(row)
        start, end = halfway[(alignment, part), row["chainage"]]
        start, end = sorted([row.get("from_chainage", start), row.get("to_chainage", end)])
        places.append(Place(alignment, row["chainage"], start, end, part, row.get("added")))
    return places


def _line_of(row: tables.Row) -> tuple[str, int]:
    return row.get("alignment", ""), int(row.get("part", 0))


def cut_of(feature: QgsFeature, place: Place, content: dict[str, int]) -> StationSection:
    """A feature's section. `content` has the index of each of `CONTENT_COLUMNS` in the layer."""
    return cut_from({name: feature[at] for name, at in content.items()}, feature.geometry(), place)


def cut_from(cells: Mapping[str, Any], geometry: QgsGeometry, place: Place) -> StationSection:
    """The section in a row's cells. One that was changed there by hand is marked as edited."""
    from ...core.section import StationSection

    cells = {name: cell for name, cell in cells.items() if not is_blank(cell)}
    ends = [(point.x(), point.y()) for point in geometry.vertices()]
    trace = (ends[0], ends[-1]) if ends and ends[0] != ends[-1] else None
    if "section" in cells:
        try:
            return StationSection(place, _section(cells["section"], cells.get("cut_digest")), trace)
        except InputError as error:
            return StationSection(place, None, trace, BAD_SECTION, str(error))
    if cells.get("status", OK) == OK:
        return StationSection(place, None, trace, BAD_SECTION, tr("The field section is empty."))
    return StationSection(place, None, trace, str(cells["status"]), str(cells.get("message", "")))


def _section(cell: object, cut_digest: str | None) -> Section:
    """GeoJSON and JSON fields arrive already parsed."""
    from ...core.section import section_from_json
    from ...core.section.checksums import marked

    text = as_json(cell) if isinstance(cell, dict) else unquoted(str(cell))
    section = section_from_json(text)
    return marked(section) if is_changed(text, cut_digest) else section
