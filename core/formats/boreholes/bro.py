"""Cone tests (CPT) and borings (BHR) in the XML of the Dutch subsurface register, BRO."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...i18n import tr
from ...tables.bounds import as_strength
from ...tables.cells import as_number
from ...tables.problems import unreadable
from ...tables.units import GRAVITY
from .cone import Sounding, add_sounding
from .files import File
from .log import Interval, Log, Remarks, Result, first, point, times
from .markup import Element, line_of, number_in, text_in

_FIELDS = 25
"""Every record of a cone test has this many fields, measured or not."""
_LENGTH, _DEPTH, _RESISTANCE, _FRICTION, _PORE_PRESSURE = 0, 1, 3, 18, 22
"""The places, in such a record, of the fields that are read."""

_VOID = -999999
"""BRO's code for a value that was not measured."""
_LATITUDE_FIRST = ("4258", "4326")
_SOIL_NAMES = (
    *("geotechnicalSoilName", "soilNameNEN5104", "geologicalSoilName", "standardSoilName"),
    *("specialMaterial", "rockType"),
)


def read_bro(source: File, remarks: Remarks) -> list[Log]:
    """A log for each boring or cone test in the file."""
    root, file = source.root, source.name
    surveys = [each for each in root.iter() if each.find("deliveredLocation") is not None]
    if not surveys:
        fault = tr("<{0}> holds no boring or cone test in a known format", root.tag[:40])
        raise unreadable(file, line_of(root), fault, tr("leave the file out"))
    logs = []
    for survey in surveys:
        name = text_in(survey, "broId", "objectIdAccountableParty")
        log = Log(name, file, line_of(survey), zero_may_be_blank=False)
        _locate(log, survey)
        if (water := number_in(survey, "groundwaterLevel")) is not None:
            log.waters.append(water)
        if survey.find(".//cptResult") is not None:
            add_sounding(log, _sounding(survey, file), remarks)
        else:
            log.intervals = _layers(survey)
            log.results = list(_laboratory(survey))
        if log.intervals or log.results:
            logs.append(log)
        else:
            fault = tr('"{0}" is left out: it has no layers and no readings', name)
            remarks.add(file, log.line, fault)
    return logs


def _locate(log: Log, survey: Element) -> None:
    for location in (*survey.findall("deliveredLocation"), *survey.findall("standardizedLocation")):
        system = " ".join(each.get("srsName", "") for each in location.iter())
        code = re.search(r"EPSG\D+(?:0/)?(\d{4,5})", system)
        numbers = [as_number(word) for word in text_in(location, "pos").split()[:2]]
        if len(numbers) == 2 and log.position is None:
            log.crs = f"EPSG:{code[1]}" if code else ""
            log.position = point(*numbers[:: -1 if code and code[1] in _LATITUDE_FIRST else 1])
    for height in survey.findall("deliveredVerticalPosition"):
        log.level = number_in(height, "offset")
        log.vertical_datum = text_in(height, "verticalDatum")


def _sounding(survey: Element, file: str) -> Sounding:
    rows = []
    for result in survey.iter("cptResult"):
        marks = next((each.attrib for each in result.iter("TextEncoding")), {})
        block, token = marks.get("blockSeparator") or ";", marks.get("tokenSeparator") or ","
        text = "".join(each.text or "" for each in result.iter("values"))
        for number, record in enumerate(filter(str.strip, text.split(block)), 1):
            cells = record.split(token)
            used = (_LENGTH, _DEPTH, _RESISTANCE, _FRICTION, _PORE_PRESSURE)
            values = [as_number(cells[at]) for at in used] if len(cells) == _FIELDS else [None]
            if None in values:
                fault = tr("reading {0} is not {1} numbers", number, _FIELDS)
                raise unreadable(file, line_of(result), fault, tr("fetch the file again"))
            length, depth, *stresses = (None if value == _VOID else value for value in values)
            rows.append((first(depth, length), *(times(stress, 1000) for stress in stresses)))
    predrilled, ratio = (number_in(survey, t) for t in ("predrilledDepth", "coneSurfaceQuotient"))
    return Sounding.of(rows, predrilled, ratio)


def _layers(survey: Element) -> list[Interval]:
    """A boring may be described in the field and again in the laboratory: the fullest serves."""
    logs = *survey.iter("descriptiveBoreholeLog"), *survey.iter("boreholeLog")
    return max((list(map(_interval, log.iter("layer"))) for log in logs), key=_length, default=[])


def _interval(layer: Element) -> Interval:
    top, bottom = number_in(layer, "upperBoundary"), number_in(layer, "lowerBoundary")
    made = " (antropogeen)" if text_in(layer, "anthropogenic") == "ja" else ""
    return Interval(top, bottom, text_in(layer, *_SOIL_NAMES) + made, line_of(layer))


def _length(layers: list[Interval]) -> float:
    return sum((layer.bottom or 0) - (layer.top or 0) for layer in layers)


def _laboratory(survey: Element) -> Iterator[Result]:
    for sample in survey.iter("investigatedInterval"):
        values = {
            "cu": as_strength(text_in(sample, "maximumUndrainedShearStrength")),
            "unit_weight": times(number_in(sample, "volumetricMassDensity"), GRAVITY),
            "specific_gravity": number_in(sample, "volumetricMassDensitySolids"),
            "plasticity_index": number_in(sample, "plasticityIndex"),
            "water_content": first(
                *(number_in(each, "waterContent") for each in sample.iter("determinationResult"))
            ),
        }
        kind = "lab_vane" if values["cu"] else "index"
        yield Result(kind, number_in(sample, "beginDepth"), values, line_of(sample))
