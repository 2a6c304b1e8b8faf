"""The documents that describe one construction stage."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...i18n import tr
from ...ranges import refuse
from ...section import Array, Line
from ...section.schema import MAX_POINTS
from .archive import Archive, Node, outsized
from .stacking import Drawing

PARTS = {
    "GeometryId": ("geometries", "geometry"),
    "DecorationsId": ("decorations", "decorations"),
    "SoilLayersId": ("soillayers", "soillayers"),
    "WaternetId": ("waternets", "waternets"),
    "WaternetCreatorSettingsId": ("waternetcreatorsettings", "waternetcreatorsettings"),
    "WaterMeshId": ("watermeshes", "watermeshes"),
    "StateId": ("states", "states"),
    "StateCorrelationsId": ("statecorrelations", "statecorrelations"),
    "LoadsId": ("loads", "loads"),
    "ReinforcementsId": ("reinforcements", "reinforcements"),
    "CalculationSettingsId": ("calculationsettings", "calculationsettings"),
}
"""The folder and the name of the document to which each id leads."""
MOST_ITEMS = 1000
"""The most polygons, lines, loads or states of one kind in a stage. Morido's choice."""


def part_of(archive: Archive, owner: Node, key: str) -> Node:
    """The document to which an id leads. It is empty if there is no id."""
    found = archive.find(PARTS[key][0], owner.text(key))
    if found is None and owner.text(key):
        rule = tr("leads to nothing in the folder {0}; save the file again from D-Stability")
        refuse(f"{owner.place}/{key}", rule.format(PARTS[key][0]))
    return found or Node({}, f"{owner.place}/{key}")


@dataclass(frozen=True, eq=False)
class StoredStage:
    """A stage's `node` holds the ids of its parts."""

    archive: Archive
    node: Node

    def __getitem__(self, key: str) -> Node:
        return part_of(self.archive, self.node, key)

    @cached_property
    def drawing(self) -> Drawing:
        layers = self["GeometryId"].each("Layers", MOST_ITEMS)
        digs = self["DecorationsId"].each("Excavations", MOST_ITEMS)
        if sum(len(each.each("Points")) for each in (*layers, *digs)) > MAX_POINTS:
            raise outsized(tr("a stage has over {0} points", MAX_POINTS))
        polygons = {layer.text("Id"): layer.points() for layer in layers}
        return Drawing(polygons, [dig.points() for dig in digs])

    @cached_property
    def soil_ids(self) -> dict[str, str]:
        """By the id of each layer."""
        links = self["SoilLayersId"].each("SoilLayers")
        return {link.text("LayerId"): link.text("SoilId") for link in links}

    @cached_property
    def state_points(self) -> dict[str, Node]:
        """By the id of the layer that each serves."""
        points = self["StateId"].each("StatePoints", MOST_ITEMS)
        return {point.text("LayerId"): point for point in points}

    @cached_property
    def state_lines(self) -> list[Node]:
        lines = self["StateId"].each("StateLines", MOST_ITEMS)
        return [line for line in lines if line.each("Points") and line.each("Values")]


def spanning(points: Array, span: Array) -> Line:
    """The line through one or more points, cut short or continued level to the two x of `span`."""
    ordered = points if points[0, 0] <= points[-1, 0] else points[::-1]
    line = Line.through(ordered[np.argsort(ordered[:, 0], kind="stable")])
    inside = line.points[(line.x > span[0]) & (line.x < span[1])]
    ends = [span[0], line.at(span[0])], [span[1], line.mirrored().at(-span[1])]
    return Line.through([ends[0], *inside, ends[1]]).pruned()
