"""`exportsections`, read back by other programs."""

import csv
import io
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import QgsProcessingException, QgsVectorLayer
from shapely.geometry import LineString, Polygon

from morido.core.formats.dxf import section_to_dxf
from morido.core.formats.spreadsheet import to_csv
from morido.core.reports.export import Export
from morido.core.section import Layer, Line, Place, read_section

from ..algorithms.sites import Log, run
from ..sections import section, soil, varied_embankment
from .layers import CLAY, LINE, fill_on_clay

STEM = "a_b_1_x_O_Brien_堤防_000050"


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_dxf(content):
    """Each layer's closed outlines and its open lines, and the texts."""
    recover = pytest.importorskip("ezdxf.recover")
    drawing, auditor = recover.read(io.BytesIO(content))
    assert not auditor.errors
    closed, open_ = {}, {}
    for line in drawing.modelspace().query("POLYLINE"):
        assert line.dxf.layer in drawing.layers
        points = [(point.x, point.y) for point in line.points()]
        shapes, shape = (closed, Polygon) if line.is_closed else (open_, LineString)
        shapes.setdefault(line.dxf.layer, []).append(shape(points))
    return closed, open_, [text.dxf.text for text in drawing.modelspace().query("TEXT")]


def areas(closed):
    return {name: sum(shape.area for shape in shapes) for name, shapes in closed.items()}


@pytest.fixture(scope="module")
def folder(screened, tmp_path_factory):
    place = tmp_path_factory.mktemp("export") / "new" / "folder"
    values = {"SECTIONS": screened[0]["SECTIONS"], "FOLDER": str(place), "SEARCH": "circle"}
    assert run("exportsections", values).outputs == {"FOLDER": str(place)}
    return place


def test_the_index_lists_every_file_and_every_slope(folder, screened):
    index = read_csv(folder / "index.csv")
    listed = {row[name] for row in index for name in row if name.endswith("_file")} - {""}
    everything = {path for path in folder.parents[1].rglob("*") if path.is_file()}
    assert everything == {folder / name for name in (*listed, "index.csv")}
    assert Counter(row["status"] for row in index) == {"ok": 10, "bad_section": 2}
    assert {row["alignment"] for row in index} == {LINE}
    stored = [row["fs"] for row in screened[1].rows("RESULTS") if row["fs"]]
    assert [float(row["fs"]) for row in index if row["fs"]] == pytest.approx(stored, abs=1e-6)


def test_a_section_file_is_the_whole_section(folder):
    assert read_section(folder / f"{STEM}.json") == fill_on_clay(50, 16)


def test_bishops_equation_on_a_slice_table_gives_its_f(folder):
    (entry,) = (
        r for r in read_csv(folder / "index.csv") if r["slices_file"] == f"{STEM}_right_slices.csv"
    )
    rows, fs = read_csv(folder / entry["slices_file"]), float(entry["fs"])
    assert {row["soil"] for row in rows} == {"fill", f"'{CLAY}"}
    names = (
        "width_m",
        "weight_kN_per_m",
        "cohesion_kPa",
        "pore_pressure_kPa",
        "alpha_deg",
        "friction_angle_deg",
    )
    b, weight, c, u, alpha, phi = (np.array([float(row[name]) for row in rows]) for name in names)
    alpha, tan = np.radians(alpha), np.tan(np.radians(phi))
    resisting = (c * b + (weight - u * b) * tan) / (np.cos(alpha) + np.sin(alpha) * tan / fs)
    assert resisting.sum() / (weight * np.sin(alpha)).sum() == pytest.approx(fs, rel=2e-3)


def test_ezdxf_reads_the_areas_and_the_names(folder):
    closed, open_, texts = read_dxf((folder / f"{STEM}.dxf").read_bytes())
    assert areas(closed) == pytest.approx({"fill": 64, "1_1_粘土_2": 360, "EXTERNAL": 424})
    assert open_.keys() == {"MATERIAL", "WATER_TABLE", "SLIP_LEFT", "SLIP_RIGHT"}
    assert [line.bounds for line in open_["MATERIAL"]] == [(-15, 0, 11, 0)]
    assert CLAY in texts


def test_gdal_reads_the_drawing_too(folder):
    drawing = QgsVectorLayer(f"{folder / STEM}.dxf|geometrytype=LineString", "", "ogr")
    assert {"fill", "1_1_粘土_2"} < {feature["Layer"] for feature in drawing.getFeatures()}


@given(st.integers(0, 10_000))
def test_each_soils_area_is_that_which_shapely_clips(seed):
    fill = varied_embankment(seed)
    x = fill.ground.x[[0, -1]]

    def under(line):
        return Polygon([*line.points.tolist(), (x[1], -99), (x[0], -99)])

    left, expected = under(fill.ground).difference(under(fill.base)), {}
    for layer, below in zip(fill.layers, [*(each.top for each in fill.layers[1:]), fill.base]):
        expected[layer.soil.replace(" ", "_")] = left.difference(under(below)).area
        left = left.intersection(under(below))
    closed, _, _ = read_dxf(section_to_dxf(fill))
    assert all(shape.is_valid for shapes in closed.values() for shape in shapes)
    found = areas(closed)
    assert found.pop("EXTERNAL") == pytest.approx(sum(expected.values()), abs=1e-3)
    assert {name: found.get(name, 0) for name in expected} == pytest.approx(expected, abs=1e-3)


def test_lenses_walls_and_names_that_clash():
    wall = [[0, 4], [10, 4], [10, 0], [20, 0]]
    soils = dict.fromkeys(["a/b", "A:B", "External"], soil(18, 10))
    lenses = [[0, 1], [2, 1], [4, 5], [6, 1], [10, 1], [10, -1], [20, -1]]
    cut = section(wall, soils, [lenses, -2], -5)
    cut = replace(cut, layers=(*cut.layers, Layer("a/b", Line.through([[0, -4], [20, -4]]))))
    closed, _, _ = read_dxf(section_to_dxf(cut))
    assert areas(closed) == pytest.approx(
        {"a_b": 52.5, "A_B_2": 47.5, "External_2": 40, "EXTERNAL": 140}
    )
    assert len(closed["a_b"]) == 4
    assert all(shape.is_valid for shapes in closed.values() for shape in shapes)


def test_names_in_scripts_that_share_no_code_page():
    names = ["Torfmudde ü", "泥炭\n0\nEOF", "طين"]
    cut = section([[0, 0], [9, 0]], dict.fromkeys(names, soil(18, 10)), [-1, -2], -3)
    closed, _, texts = read_dxf(section_to_dxf(cut))
    assert sorted(areas(closed).values()) == [9, 9, 9, 27]
    assert texts == [" ".join(name.split()) for name in names]


@given(st.text(), st.floats(-1e7, 1e7))
def test_no_name_leads_out_of_the_folder(name, chainage):
    stem = Export(Place(name, chainage, 0, 0), {}, {}).stem
    assert not set(stem) & set('/\\:*?"<>|\0\n')
    assert stem[0] not in ".-"
    assert len(stem.encode()) < 230


def test_text_is_no_formula_and_numbers_stay_numbers():
    cells = ["=1+1", " @a", "-x", "+1", 'a,"b"', -1.5, math.nan, None]
    text = to_csv("abcdefgh", [dict(zip("abcdefgh", cells))]).decode("utf-8-sig")
    expected = ["'=1+1", "' @a", "'-x", "'+1", 'a,"b"', "-1.5", "", ""]
    assert list(csv.reader(io.StringIO(text)))[1] == expected


def test_a_cancelled_export_leaves_the_folder_as_it_was(layers, tmp_path):
    (tmp_path / "index.csv").write_text("earlier")
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 30 and log.cancel())
    values = {"SECTIONS": layers["SECTIONS"], "FOLDER": str(tmp_path), "SLICES": False}
    assert run("exportsections", values, feedback=log).outputs == {}
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
    with pytest.raises(QgsProcessingException, match="choose a folder"):
        run("exportsections", values, FOLDER=str(tmp_path / "index.csv"))
