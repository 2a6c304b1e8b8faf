import io
import warnings

import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.colors import to_rgb

from morido.core.figures.colours import FIRM_BASE, FREE_WATER, soil_colour
from morido.core.figures.section import section_figure
from morido.core.section import section_from_dict

SOIL = {"unit_weight": 18, "cohesion": 10, "friction_angle": 20}


def levee(fill="fill", **more):
    ground = [[-40, 0], [-15, 0], [-5, 5], [5, 5], [15, 0], [40, 0]]
    return section_from_dict(
        {
            "format": "morido-section/1",
            "layers": [
                {"soil": fill, "top": ground},
                {"soil": "peat", "top": [[-40, 0], [40, 0]]},
                {"soil": "clay", "top": [[-40, 0], [40, 0]]},
            ],
            "base": [[-40, -10], [40, -10]],
            "soils": {fill: SOIL, "peat": SOIL, "clay": SOIL},
            **more,
        }
    )


def colour_at(figure, x, z):
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())
    column, row = figure.axes[0].transData.transform((x, z))
    return pixels[len(pixels) - int(row), int(column), :3] / 255


def legend_of(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_each_soil_and_the_free_water_are_painted_where_they_lie():
    figure = section_figure(levee(water_table=[[-40, 3], [-9, 3], [15, -1], [40, -1]]))
    for x, z, colour in [
        (0, 4, soil_colour("fill")),
        (30, -5, soil_colour("clay")),
        (-30, 1.5, FREE_WATER),
        (30, 1.5, "white"),
    ]:
        assert colour_at(figure, x, z) == pytest.approx(to_rgb(colour), abs=0.01)


def test_the_drawing_is_to_scale_and_its_legend_fits():
    figure = section_figure(levee())
    figure.canvas.draw()
    origin, corner = figure.axes[0].transData.transform([(0, 0), (1, 1)])
    assert (corner - origin)[0] == pytest.approx((corner - origin)[1], rel=1e-3)
    assert figure.axes[0].get_legend().get_window_extent(figure.canvas.get_renderer()).y0 >= 0


def test_the_legend_names_what_is_drawn_and_no_absent_layer():
    log = {"hole": "B1", "x": 20, "y": 12, "strata": [[0, -3, "clay"], [-3, -9, "sand"]]}
    section = levee(
        loads=[{"from": -5, "to": 5, "pressure": 10}],
        tension_crack={"depth": 1},
        right={"toe": 15},
        station={"terrain_gaps": [[30, 35]], "logs": [log]},
    )
    figure = section_figure(section, {"F = 1.23": [[0, 4], [10, -3], [20, 0]], "none": None})
    assert legend_of(figure) == [
        *("fill", "clay", "firm base", "load 10 kPa", "dry crack, 1 m deep"),
        *("toe", "no terrain data", "sand", "F = 1.23"),
    ]
    assert colour_at(figure, 20, -6) == pytest.approx(to_rgb(soil_colour("sand")), abs=0.01)


@pytest.mark.parametrize("name", [r"$\nonsense$", "_hidden", "盛土"])
def test_names_appear_as_typed(name):
    if not name.isascii() and not any("CJK" in f.name for f in font_manager.fontManager.ttflist):
        pytest.skip("no Japanese font is installed")
    figure = section_figure(levee(name), title=name)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        figure.savefig(io.BytesIO(), format="png")
    assert legend_of(figure)[0].replace(r"\$", "$") == name


@pytest.mark.parametrize(
    ("name", "kind"),
    [("Sandy CLAY", "clay"), ("clayey sand", "sand"), ("砂質粘土", "clay"), ("veen", "peat")],
)
def test_a_soil_takes_a_shade_of_its_main_kind(name, kind):
    def contrast(other):
        return np.linalg.norm(np.subtract(to_rgb(soil_colour(name)), to_rgb(soil_colour(other))))

    assert min(["clay", "sand", "peat"], key=contrast) == kind


def test_soils_differ_in_colour():
    names = ["clay", "soft clay", "stiff clay", "fill", "unit A", "unit B"]
    assert len({FIRM_BASE, *map(soil_colour, names)}) == len(names) + 1
