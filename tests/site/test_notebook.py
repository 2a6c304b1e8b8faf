from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import LineString

from morido.core.errors import InputError
from morido.core.site import Alignment, Grid, GroundTables, cut_site

from .sites import SOILS, STRATA, trapezoid

pyproj = pytest.importorskip("pyproj")

LOCAL = "+proj=tmerc +lat_0=47.6 +lon_0=-122.3 +datum=WGS84"
FEET = "EPSG:2285"


def moved(x, y, source, target):
    return pyproj.Transformer.from_crs(source, target, always_xy=True).transform(x, y)


def line_in(crs):
    return LineString(np.column_stack(moved([0, 0], [0, 50], LOCAL, crs)))


def grid_in(crs, unit=1.0, **values):
    """A 5 m bank running north, sampled at the centres of cells of about 1 m in `crs`."""
    (west, east), (south, north) = moved([-100, 100], [-100, 100], LOCAL, crs)
    width, height = (east - west) / 200, (north - south) / 200
    centres = np.arange(200) + 0.5
    offset, _ = moved(*np.meshgrid(west + width * centres, north - height * centres), crs, LOCAL)
    levels = np.interp(offset, *np.array(trapezoid()).T) / unit
    return Grid(levels, (west, width, 0, north, 0, -height), **{"crs": crs, **values})


def tables_in(crs, strata=STRATA):
    x, y = moved(40, 30, LOCAL, crs)
    return GroundTables([{"hole": "A", "x": x, "y": y}], strata, SOILS, crs=crs)


@pytest.mark.parametrize(
    ("lines", "holes", "grid"),
    [
        ("EPSG:3857", "EPSG:3857", {"crs": "EPSG:3857"}),
        ("EPSG:4326", FEET, {"crs": "EPSG:4326"}),
        (FEET, "EPSG:4326", {"crs": FEET, "unit": 0.3048, "vertical_unit": 0.3048}),
        ("EPSG:32610", "EPSG:3857", {"crs": FEET + "+6360", "unit": 1200 / 3937}),
    ],
)
def test_any_crs_gives_the_same_section_in_true_metres(lines, holes, grid):
    cuts = list(cut_site(line_in(lines), lines, grid_in(**grid), tables_in(holes)))
    assert [cut.place.chainage for cut in cuts] == approx([0, 25, 50], abs=0.01)
    section = cuts[0].section
    x = np.linspace(-25, 25, 101)
    assert section.ground.at(x) == approx(np.interp(x, *np.array(trapezoid()).T), abs=0.02)
    assert section.station.borehole_distance == approx(50, abs=0.1)
    trace = moved(*np.array(cuts[0].trace).T, lines, LOCAL)
    assert np.array(trace) == approx(np.array([section.ground.x[[0, -1]], [0, 0]]), abs=0.02)


@pytest.mark.parametrize(
    ("crs", "words"), [(None, "no CRS"), ("EPSG:0", "unknown"), (FEET, "vertical_unit")]
)
def test_neither_a_crs_nor_a_vertical_unit_is_guessed(crs, words):
    with pytest.raises(InputError, match=f"TERRAIN.*{words}"):
        cut_site(line_in(LOCAL), LOCAL, Grid(np.eye(4), (0, 1, 0, 0, 0, -1), crs), tables_in(LOCAL))


def test_problems_of_lines_and_tables_are_listed_together():
    strata = [{"hole": "A", "top": 0, "bottom": 6, "soil": "loess"}]
    lines = [Alignment(line_in(LOCAL), seismic_kh=15)]
    with pytest.raises(InputError, match=r"(?s)SEISMIC_KH.*loess"):
        cut_site(lines, LOCAL, grid_in(LOCAL), tables_in(LOCAL, strata))


def test_the_manuals_example_runs(capsys):
    page = (Path(__file__).parents[2] / "docs" / "sections.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.count(" ok ") == 3
