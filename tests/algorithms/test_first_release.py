"""What users stored with the first release still opens, and can be analysed and overwritten.

first_release.zip holds what `screen` of commit ce11434 wrote for `sites.write_site`, with every
output in study.gpkg, and a project of those layers. Never write it again with a later release.
"""

import json
import shutil
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer

from morido.algorithms.framework.geopackages import contents_of
from morido.algorithms.layers.sections import digest_of
from morido.algorithms.layers.stored import Stored

from .sites import rows_of, run
from .test_outputs import OUTPUTS

pytestmark = pytest.mark.usefixtures("shared_store")


@pytest.fixture
def study(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("first_release.zip"), tmp_path)
    return tmp_path / "study.gpkg"


@pytest.fixture
def layers(study):
    project = QgsProject.instance()
    assert project.read(str(study.with_suffix(".qgs")))
    yield {layer.name().upper(): layer for layer in project.mapLayers().values()}
    project.clear()


def test_the_project_opens_whole_and_its_sections_keep_their_digests(layers):
    assert [layers[name].featureCount() for name in OUTPUTS] == [2, 4, 2, 4, 1, 1]
    stored = Stored(layers["SECTIONS"], layers["RESULTS"])
    sides = [side for _, sides in stored for side in sides]
    assert not stored.stale and all(side.slip is not None and side.influences for side in sides)
    assert [(side.fs, side.pf) for side in sides] == [
        (row["fs"], row["pf"]) for row in rows_of(layers["RESULTS"])
    ]


def test_an_edited_section_outdates_its_result_of_another_version(study):
    package = gdal.OpenEx(str(study), gdal.OF_UPDATE)
    package.ExecuteSQL("UPDATE results SET version = '0.0.1'")
    table = package.GetLayer("sections")
    feature = table.GetFeature(1)
    section = json.loads(feature["section"])
    section["soils"]["clay"]["cohesion"] = 5
    feature["section"] = json.dumps(section)
    table.SetFeature(feature)
    del table, package
    stored = Stored(*(QgsVectorLayer(f"{study}|layername={n}") for n in ("sections", "results")))
    outdated = ["section has changed" in side.message for _, sides in stored for side in sides]
    assert outdated == [True, True, False, False]


def test_its_sections_behind_a_river_are_to_be_cut_again(study):
    package = gdal.OpenEx(str(study), gdal.OF_UPDATE)
    table = package.GetLayer("sections")
    feature = table.GetFeature(1)
    feature["section"] = json.dumps({**json.loads(feature["section"]), "river": {"side": "left"}})
    table.SetFeature(feature)
    del table, package
    sections = f"{study}|layername=sections"
    asked = {"SECTIONS": sections, "SEARCH": "circle", "PROBABILITY": "none"}
    done = run("analysesections", asked, "RESULTS")
    rows = done.rows("RESULTS")
    assert any("cut the sections again" in line for line in done.log)
    assert ["cut the sections again" in str(row["message"]) for row in rows] == [1, 1, 0, 0]
    assert ["river_level" in str(row["warnings"]) for row in rows] == [1, 1, 0, 0]
    # The doubt does not make the results seem to be those of another section.
    stored = Stored(QgsVectorLayer(sections))
    assert [row["section_digest"] for row in rows[::2]] == [digest_of(cut) for cut, _ in stored]


def test_its_sections_give_its_results_again(layers):
    asked = ({"SECTIONS": layers["SECTIONS"], "SEED": seed} for seed in (1, 2, 3))
    runs = [run("analysesections", values, "RESULTS").rows("RESULTS") for values in asked]
    for then, *now in zip(rows_of(layers["RESULTS"]), *runs):
        # Other trial surfaces and other samples, of the same slope.
        assert now[0]["fs"] == pytest.approx(then["fs"], rel=0.002)
        pf = sum(row["pf"] for row in now) / len(now)
        assert pf == pytest.approx(then["pf"], rel=3 * (then["pf_error"] or 0))


def test_a_rerun_replaces_every_layer_of_the_open_project_and_moves_no_field(layers, study, site):
    before = contents_of(study)
    run("screen", site, SPACING=12.5, PROBABILITY="none", **dict.fromkeys(OUTPUTS, str(study)))
    assert sorted(contents_of(study)) == sorted(map(str.lower, OUTPUTS))
    assert [layers[name].featureCount() for name in OUTPUTS] == [3, 6, 2, 6, 1, 1]
    rows = rows_of(layers["RESULTS"])
    assert {(row["status"], row["probability"], row["pf"]) for row in rows} == {
        ("ok", "none", None)
    }
    for name, layer in contents_of(study).items():
        assert layer.fields[: len(before[name].fields)] == before[name].fields


def test_loaded_layers_gain_the_fields_of_a_newer_release(study, site):
    package = gdal.OpenEx(str(study), gdal.OF_UPDATE)
    package.ExecuteSQL("ALTER TABLE results DROP COLUMN height")
    del package
    project = QgsProject.instance()
    project.read(str(study.with_suffix(".qgs")))
    try:
        (layer,) = project.mapLayersByName("results")
        before = [row["fs"] for row in rows_of(layer)]
        run("screen", site, PROBABILITY="none", RESULTS=str(study))
        assert [row["fs"] for row in rows_of(layer)] == pytest.approx(before, rel=0.002)
        assert [row["height"] for row in rows_of(layer)] == pytest.approx([4] * 4, abs=0.1)
    finally:
        project.clear()


def test_only_unsaved_edits_to_the_output_itself_stop_a_rerun(layers, study, site):
    layers["RESULTS"].startEditing()
    layers["RESULTS"].deleteFeature(1)
    with pytest.raises(QgsProcessingException, match="the layer results has unsaved edits"):
        run("screen", site, RESULTS=str(study))
    assert len(run("cutsections", site, SECTIONS=str(study), SPACING=100).rows("SECTIONS")) == 1
