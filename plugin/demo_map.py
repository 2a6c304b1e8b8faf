"""The example's QGIS project, and the picture of its map."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsColorRampShader,
    QgsHillshadeRenderer,
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsRasterShader,
    QgsReferencedRectangle,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QPainter

from ..algorithms.layout.items import text_format
from ..algorithms.layout.paper import font
from ..core.errors import MoridoError
from ..core.i18n import tr

# From the top of the legend down: the layer's parameter, its name, and whether it is shown.
VECTORS = (
    ("BOREHOLES", tr("Boreholes"), True),
    ("RESULTS", tr("Results"), False),
    ("REACHES", tr("Reaches"), True),
    ("SLIPS", tr("Slips"), True),
    ("KILOMETRES", tr("Kilometres"), False),
    ("ALIGNMENTS", tr("Alignments"), False),
    ("SECTIONS", tr("Sections"), False),
    ("ALIGNMENT", tr("Alignment"), False),
    ("STRATA", tr("Strata"), False),
    ("SOILS", tr("Soils"), False),
    ("TESTS", tr("Soil tests"), False),
)
WATER = "#b9d6e8"
TINTS = ((1.0, "#cddfd2"), (2.4, "#dfe8d2"), (3.4, "#f1f0de"), (7.0, "#e4d6bc"))
PAGE_WIDTH, DPI = 280.0, 150
"""The width (mm) of the example's map, and its picture's dots per inch."""


def write_project(sources: Mapping[str, str], path: Path, picture: Path) -> None:
    """Save a project of the layers at `sources`, with a print layout, and export that layout."""
    project = QgsProject()
    layers = {key: QgsVectorLayer(sources[key], name, "ogr") for key, name, _ in VECTORS}
    _mark_boreholes(layers["BOREHOLES"])
    ground = _terrain_layers(sources["TERRAIN"])
    for layer, shown in [
        *((layers[key], shown) for key, _, shown in VECTORS),
        *((layer, True) for layer in ground),
    ]:
        project.addMapLayer(layer, False)
        node = project.layerTreeRoot().addLayer(layer)
        node.setItemVisibilityChecked(shown)
        node.setExpanded(layer is layers["REACHES"])
    terrain = ground[-1]
    project.setCrs(terrain.crs())
    project.setTitle(tr("Morido's example"))
    extent = QgsReferencedRectangle(terrain.extent(), terrain.crs())
    project.viewSettings().setDefaultViewExtent(extent)
    layout = _layout(project, layers["REACHES"], terrain)
    project.layoutManager().addLayout(layout)
    image = QgsLayoutExporter(layout).renderPageToImage(0, dpi=DPI)
    if not (project.write(str(path.resolve())) and image.save(str(picture))):
        raise MoridoError(tr("{folder} cannot be written; choose another", folder=path.parent))
    project.clear()


def _terrain_layers(path: str) -> tuple[QgsRasterLayer, QgsRasterLayer]:
    relief, terrain = QgsRasterLayer(path, tr("Relief")), QgsRasterLayer(path, tr("Terrain"))
    relief.setRenderer(QgsHillshadeRenderer(relief.dataProvider(), 1, 315, 50))
    relief.resampleFilter().setZoomedOutResampler(QgsBilinearRasterResampler())
    relief.brightnessFilter().setBrightness(62)
    relief.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)
    ramp = QgsColorRampShader(TINTS[0][0], TINTS[-1][0])
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(z, QColor(tint), f"{z:g} m") for z, tint in TINTS]
    )
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    terrain.setRenderer(QgsSingleBandPseudoColorRenderer(terrain.dataProvider(), 1, shader))
    terrain.renderer().setNodataColor(QColor(WATER))
    return relief, terrain


def _mark_boreholes(layer: QgsVectorLayer) -> None:
    look = {"color": "white", "outline_color": "black", "outline_width": "0.3", "size": "1.8"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look)))


def _layout(project: QgsProject, reaches: QgsMapLayer, terrain: QgsRasterLayer) -> QgsPrintLayout:
    extent = terrain.extent()
    height = PAGE_WIDTH * extent.height() / extent.width()
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(tr("Map"))
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(PAGE_WIDTH, height))

    view = QgsLayoutItemMap(layout)
    view.attemptSetSceneRect(QRectF(0, 0, PAGE_WIDTH, height))
    view.setExtent(extent)
    layout.addLayoutItem(view)

    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    # Not translated: QGIS's name of a style.
    bar.setStyle("Line Ticks Up")
    bar.setUnitLabel("m")
    bar.setUnitsPerSegment(100)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(3)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(text_format(8, colour="black"))
    _place(layout, bar, PAGE_WIDTH - 54, 3)
    _place(layout, _legend(layout, reaches), 4, height - 45)
    return layout


def _legend(layout: QgsPrintLayout, reaches: QgsMapLayer) -> QgsLayoutItemLegend:
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    root.addLayer(reaches).setCustomProperty("legend/title-label", tr("Probability of a slide"))
    legend.setSymbolHeight(2.5)
    legend.setStyleMargin(QgsLegendStyle.Style.Symbol, 1.5)
    for part, size in ((QgsLegendStyle.Style.Subgroup, 9), (QgsLegendStyle.Style.SymbolLabel, 8)):
        legend.setStyleFont(part, font(size))
    return legend


def _place(layout: QgsPrintLayout, item: QgsLayoutItem, x: float, y: float) -> None:
    layout.addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(x, y))
