"""`importboreholes` in QGIS, and its outputs in `cutsections`."""

import csv
import io
import zipfile
from functools import cache

import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from qgis.core import QgsProcessingException

from morido.algorithms.layers.workbooks import read_sheets

from ..algorithms import sites
from . import samples
from .test_bad_input import EDITS, SOUND, mutated

pytestmark = pytest.mark.usefixtures("qgis")


def imported(folder, files, **more):
    values = {"INPUT": samples.write(folder / "in", files), **more}
    return sites.run("importboreholes", values, "BOREHOLES", "STRATA", "TESTS")


def place(row):
    return row["geometry"].asPoint().x(), row["geometry"].asPoint().y()


def test_an_archive_of_every_format_goes_on_past_a_bad_file(tmp_path):
    archive = samples.zipped({**samples.FILES, "bad.gef": "#GEFID= 1"})
    outcome = imported(tmp_path, {"all.zip": archive}, CRS="EPSG:27700")
    assert len(outcome.rows("BOREHOLES")) == 10
    assert outcome.layer("BOREHOLES").crs().authid() == "EPSG:4326"
    assert any(line.startswith("Not read: all.zip/bad.gef, line 1: ") for line in outcome.log)


def test_the_tokyo_datum_is_moved_and_says_how(tmp_path):
    files = {"old.xml": samples.japanese(datum="0"), "new.xml": samples.japanese(datum="1")}
    new, old = imported(tmp_path, files, CRS="EPSG:6677").rows("BOREHOLES")
    for row, crs in ((new, 4612), (old, 4301)):
        move = pyproj.Transformer.from_crs(crs, 6677, always_xy=True)
        assert place(row) == approx(move.transform(139.76, 35.68), abs=10)
    assert 400 < old["geometry"].distance(new["geometry"]) < 500
    assert (old["source_crs"], "Tokyo" in old["operation"]) == ("EPSG:4301", True)


def test_a_crs_is_never_guessed(tmp_path):
    outcome = imported(tmp_path, {"a.ags": samples.AGS3})
    assert not outcome.layer("BOREHOLES").crs().isValid()
    assert any("no coordinate system is stated" in line for line in outcome.log)
    with pytest.raises(QgsProcessingException, match="no hole lies where"):
        imported(tmp_path, {}, CRS="EPSG:4326")


@cache
def workbook():
    book, stream = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    sheet = book.create_sheet("Logs")
    for row in [["Site investigation"], [], *csv.reader(io.StringIO(samples.INTERVALS))]:
        sheet.append([float(cell) if "." in cell else cell for cell in row])
    book.save(stream)
    return stream.getvalue()


@given(edits=EDITS, part=st.sampled_from(["worksheets/sheet2", "workbook", "styles"]))
def test_a_damaged_workbook_gives_holes_or_is_named(edits, part):
    archive = zipfile.ZipFile(io.BytesIO(workbook()))
    parts = {name: archive.read(name) for name in archive.namelist()}
    parts[f"xl/{part}.xml"] = mutated(parts[f"xl/{part}.xml"], edits)
    delivery = samples.read({"a.xlsx": samples.zipped(parts), **SOUND}, read_sheets=read_sheets)
    assert all(line.startswith("a.xlsx") for line in (*delivery.unread, *delivery.remarks))
    assert len(delivery.holes) > 1 or delivery.unread or delivery.remarks


def test_a_workbook_gives_what_its_csv_does(tmp_path):
    saved = imported(tmp_path / "a", {"a.xlsx": workbook()}, CRS="27700")
    clean = imported(tmp_path / "b", {"a.csv": samples.INTERVALS}, CRS="27700")
    for outcome in (saved, clean):
        assert [row["hole"] for row in outcome.rows("BOREHOLES")] == ["007", "Bé2"]
    assert str(saved.rows("STRATA")) == str(clean.rows("STRATA"))


def test_a_description_that_no_rule_matches_is_listed_and_screened_as_a_gap(tmp_path):
    site = sites.write_site(tmp_path)
    layers = ((0, 3, "Soft CLAY"), (3, 5, "Alluvium"), (5, 12, "SAND"))
    rows = [
        f"{hole},{x},{y},{top},{bottom},{words}\n"
        for hole, (x, y) in zip("AB", sites.on_map(sites.UTM, [0, 25], [20, -22]).T)
        for top, bottom, words in layers
    ]

    def screened(name, rows, **more):
        file = sites.write_text(tmp_path / f"{name}.csv", "hole,x,y,top,base,geology\n" + rows)
        outputs = dict.fromkeys(("BOREHOLES", "STRATA", "TESTS"), str(tmp_path / f"{name}.gpkg"))
        outcome = sites.run("importboreholes", {"INPUT": file, "CRS": sites.UTM, **outputs}, **more)
        return outcome.log, sites.sections({**site, **outcome.outputs})

    log, unmatched = screened("all", "".join(rows))
    assert 'No rule matches 4.00 m of "Alluvium"' in log
    assert unmatched == screened("gap", "".join(row for row in rows if "Alluvium" not in row))[1]
    rules = sites.write_text(tmp_path / "rules.csv", "pattern,soil\nalluvium,clay\n")
    assert unmatched != screened("ruled", "".join(rows), RULES=rules)[1]
