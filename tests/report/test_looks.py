"""What a reader sees: every layer's dress, and the lettering of a section."""

from dataclasses import replace
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from qgis.core import QgsExpression, QgsFeature, QgsMemoryProviderUtils

from morido.algorithms import ALGORITHMS
from morido.core.figures.fonts import font_for
from morido.core.figures.soil_column import SoilColumn, strata_between
from morido.core.figures.station import fit_station
from morido.core.section import Log, Place, Station, StationSection

from .layers import CLAY, fill_on_clay


def test_every_layer_has_a_style_aliases_and_a_map_tip_that_keeps_text_as_text(qgis):
    for output in (output for algorithm in ALGORITHMS for output in algorithm.outputs):
        layer = QgsMemoryProviderUtils.createMemoryLayer("", output.fields(), output.wkb_type)
        output.dress(layer)
        assert output.style or not layer.isSpatial(), output.label
        assert all(field.alias() for field in layer.fields()), output.label
        feature, context = QgsFeature(layer.fields()), layer.createExpressionContext()
        feature.setAttributes(
            ["<u>" if each.kind is str else each.kind(1) for each in output.columns]
        )
        context.setFeature(feature)
        tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
        assert "&lt;u>" in tip, output.label
        assert "<u>" not in tip and "[%" not in tip, output.label


def test_a_small_probability_is_in_the_same_type_as_the_rest():
    assert font_for("β = 4.14, P_F = 1.7×10⁻⁵").get_family() == font_for("F").get_family()


@st.composite
def soil_columns(draw):
    soils = draw(st.lists(st.sampled_from(["fill", "clay", "peat"]), min_size=1, max_size=5))
    levels = draw(st.lists(st.integers(-20, 9), min_size=len(soils) + 1, max_size=len(soils) + 1))
    return SoilColumn(Place("A", 0, 0, 0), tuple(soils), tuple(sorted(levels, reverse=True)))


@given(soil_columns(), soil_columns())
def test_the_long_section_leaves_no_gap_and_keeps_each_stations_strata(one, other):
    strata = list(strata_between(one, other))
    assert all(above[2] == below[1] for above, below in zip(strata, strata[1:]))
    for end, own in enumerate((one, other)):
        drawn = [(soil, top[end], foot[end]) for soil, top, foot in strata if top[end] > foot[end]]
        assert drawn == [at for at in zip(own.soils, own.levels, own.levels[1:]) if at[1] > at[2]]


@settings(max_examples=8)
@given(st.lists(st.floats(-30, 30), min_size=1, max_size=6), st.floats(5, 9))
def test_the_names_of_logs_keep_apart_and_inside_the_frame(offsets, width):
    logs = tuple(
        Log(f"BH-{n}", x, 80.0 + n, ((2.0 * n, -6.0, CLAY),)) for n, x in enumerate(offsets)
    )
    section = replace(fill_on_clay(0, 20), station=Station(logs=logs))
    figure = Figure((width, 3))
    renderer = FigureCanvasAgg(figure).get_renderer()
    fit_station(figure, StationSection(Place("A", 0, 0, 0), section), ())
    (axes,) = figure.axes
    assert axes.texts[0].get_visible()
    boxes = [text.get_window_extent(renderer) for text in axes.texts if text.get_visible()]
    assert all(axes.bbox.contains(*box.p0) and axes.bbox.contains(*box.p1) for box in boxes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
