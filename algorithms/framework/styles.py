"""How result layers look. A style is a function that makes a renderer for a layer."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import (
    QgsFeatureRenderer,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
)

from ...core.i18n import tr

Style = Callable[[], QgsFeatureRenderer]
Paint = Callable[[str], QgsSymbol]
"""Makes a symbol of a colour."""
Class = tuple[str, str, QgsSymbol]
"""A label, the expression that selects it, and its symbol."""

# From the inferno colour map, whose lightness alone gives the order: darker is likelier to fail.
PF_CLASSES = (
    (1e-1, "#320a5e", tr("10⁻¹ or more")),
    (1e-2, "#932667", tr("10⁻² to 10⁻¹")),
    (1e-3, "#dd513a", tr("10⁻³ to 10⁻²")),
    (1e-4, "#fca50a", tr("10⁻⁴ to 10⁻³")),
    (0.0, "#fcf0a0", tr("under 10⁻⁴")),
)
NO_RESULT = "#9a9a9a"
OUTLINE = "#404040"


def by_pf(paint: Paint, field: str = "pf") -> Style:
    """Colour by a probability, with the likeliest failures drawn on top and no result in grey."""

    def renderer() -> QgsFeatureRenderer:
        root = QgsRuleBasedRenderer.Rule(None)
        below = ""
        for least, colour, label in PF_CLASSES:
            rule = f'"{field}" >= {least}{below}'
            root.appendChild(QgsRuleBasedRenderer.Rule(paint(colour), 0, 0, rule, label))
            below = f' AND "{field}" < {least}'
        rule = f'"{field}" IS NULL'  # Not translated: a QGIS expression
        root.appendChild(QgsRuleBasedRenderer.Rule(paint(NO_RESULT), 0, 0, rule, tr("no result")))
        for level, child in enumerate(reversed(root.children())):
            child.symbol().symbolLayers()[-1].setRenderingPass(level + 1)
        return QgsRuleBasedRenderer(root)

    return renderer


def by_class(classes: Sequence[Class]) -> QgsFeatureRenderer:
    """A feature takes the first class that it fits, and earlier classes are drawn on top."""
    root, earlier = QgsRuleBasedRenderer.Rule(None), "FALSE"
    # Not translated: QGIS expressions
    for level, (label, rule, symbol) in enumerate(classes):
        symbol.symbolLayers()[-1].setRenderingPass(len(classes) - level)
        only = f"({rule}) AND NOT ({earlier})" if level else rule
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, only, label))
        earlier = f"{earlier} OR coalesce({rule}, FALSE)"
    return QgsRuleBasedRenderer(root)


def single(paint: Paint, colour: str = OUTLINE) -> Style:
    """One symbol for every feature."""
    return lambda: QgsSingleSymbolRenderer(paint(colour))


def dot(colour: str, size: float = 1.7, shape: str = "circle") -> QgsSymbol:
    """An outlined marker, `size` mm across."""
    look = {"name": shape, "color": colour, "size": str(size)}
    return QgsMarkerSymbol.createSimple({**look, "outline_color": OUTLINE, "outline_width": "0.12"})


def hairline(colour: str) -> QgsSymbol:
    """The thinnest line, for sections and outlines."""
    return QgsLineSymbol.createSimple({"color": colour, "width": "0.12"})


def thread(colour: str) -> QgsSymbol:
    """A thin line, for whole alignments."""
    return QgsLineSymbol.createSimple({"color": colour, "width": "0.4"})


def band(colour: str) -> QgsSymbol:
    """A broad line in a dark casing, which keeps pale colours visible on any background."""
    symbol, core = (
        QgsLineSymbol.createSimple(
            {"color": shade, "width": width, "capstyle": "flat", "joinstyle": "round"}
        )
        for shade, width in ((OUTLINE, "2.1"), (colour, "1.8"))
    )
    symbol.appendSymbolLayer(core.symbolLayer(0).clone())
    return symbol


def side_band(colour: str) -> QgsSymbol:
    """A band pushed out to its `side`, so that the two sides stay apart at any scale."""
    symbol = band(colour)
    outward = QgsProperty.fromExpression("""if("side" = 'left', -2.2, 2.2)""")
    for layer in symbol.symbolLayers():
        layer.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyOffset, outward)
    return symbol


def wash(colour: str) -> QgsSymbol:
    """A fill through which the map shows."""
    symbol = QgsFillSymbol.createSimple(
        {"color": colour, "outline_color": OUTLINE, "outline_width": "0.05"}
    )
    symbol.setOpacity(0.55)
    return symbol
