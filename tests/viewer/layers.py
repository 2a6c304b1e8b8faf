"""A short screened levee in scratch layers, made from plain sections."""

from dataclasses import replace
from functools import cache

from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsProject, QgsVectorLayer

from morido.core.section import Log, Station, section_to_json

from ..algorithms.sites import rows_of, run
from ..sections import lognormal, section, soil

ODD = r"<b>=1+1 $x$ [% 1 %] ../a O'Brien 盛土"
CLAY = r"_<i>$\clay$ 粘土"
EAST, NORTH = 500_000, 5_800_000
COHESIONS = {0: 30, 25: 22, 50: 18, 75: None, 100: 26}
"""By chainage. No section could be cut at 75 m."""


def levee(cohesion, chainage=0):
    ground = [[-40, 0], [-16, 0], [-4, 4], [4, 4], [12, 0], [40, 0]]
    soils = {"fill": soil(19, 10, 30), CLAY: soil(16, lognormal(cohesion, 0.25))}
    log = Log("<B1>", 20, 40 - chainage, ((0, -6, CLAY),))
    plain = section(ground, soils, [0], -6, water_table=-1)
    return replace(plain, station=Station(logs=(log,), assumptions=("<u>as typed</u>",)))


def sections_layer(cohesions=COHESIONS, alignment=ODD):
    """The line runs north, so that offsets run east."""
    names = "alignment:string(99) chainage:double section:string(0) status:string message:string"
    fields = "&".join(f"field={name}" for name in names.split())
    layer = QgsVectorLayer(f"LineString?crs=EPSG:32631&{fields}", "Sections", "memory")
    for chainage, cohesion in cohesions.items():
        feature, y = QgsFeature(layer.fields()), NORTH + chainage
        feature.setGeometry(QgsGeometry.fromWkt(f"LineString({EAST - 40} {y}, {EAST + 40} {y})"))
        content = [None, "no_terrain", "The terrain has a <hole>."]
        if cohesion:
            content = [section_to_json(levee(cohesion, chainage)), "ok", ""]
        feature.setAttributes([alignment, float(chainage), *content])
        layer.dataProvider().addFeature(feature)
    return layer


def copy_of(layer, name=None):
    copy = layer.materialize(QgsFeatureRequest())
    copy.setName(name or layer.name())
    return copy


def output_of(algorithm, output, sections, **values):
    outcome = run(algorithm, {"SECTIONS": sections}, output, WORKERS=1, **values)
    return copy_of(outcome.layer(output), output.title())


@cache
def _screened():
    sections = sections_layer()
    return sections, output_of("analysesections", "RESULTS", sections)


def screened():
    """Fresh copies of SECTIONS and RESULTS."""
    return [copy_of(layer) for layer in _screened()]


def add(*layers):
    QgsProject.instance().addMapLayers(layers)


def row_id(layer, chainage, side=None):
    rows = zip(layer.getFeatures(), rows_of(layer))
    return next(f.id() for f, row in rows if (row["chainage"], row.get("side")) == (chainage, side))


def edit(layer, chainage, side=None, **cells):
    """As a user does, in the edit buffer."""
    layer.startEditing()
    row = row_id(layer, chainage, side)
    for name, value in cells.items():
        layer.changeAttributeValue(row, layer.fields().indexOf(name), value)
