"""The `morido` command. `release/test_zip.py` runs `qgis_process`."""

import json
import os
import subprocess
import sys

import pytest
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtGui import QImage

from morido.__main__ import main
from morido.plugin.demo import make_demo
from morido.plugin.headless import run_algorithm

from ..algorithms.sites import Log, rows_of, write_site
from ..algorithms.test_outputs import TYPED

WITHOUT_QGIS = (
    "import sys; sys.modules['qgis'] = sys.modules['PyQt5'] = None\n"
    "from morido.__main__ import main; sys.exit(main())"
)


def python(*words, **options):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, **options)


def assignments(folder):
    return [f"{key}={value}" for key, value in write_site(folder).items()]


def test_run_with_workers_and_relative_paths(qgis, tmp_path):
    more = ["RESULTS=out.gpkg", "SLIPS=out.gpkg", "METHOD=fellenius", "WORKERS=2", "PROBABILITY=0"]
    more += ["SEARCH=circle"]
    done = python("-m", "morido", "run", "screen", *assignments(tmp_path), *more, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Slopes by status: ok 4" in done.stdout
    rows = rows_of(QgsVectorLayer(f"{tmp_path}/out.gpkg|layername=results"))
    assert [row["method"] for row in rows] == ["fellenius"] * 4


def test_a_report_ends_without_touching_freed_memory(qgis, tmp_path):
    site, layers = write_site(tmp_path), ("SECTIONS", "RESULTS")
    quick = {"SPACING": 500, "SEARCH": "circle", "PROBABILITY": "none"}
    saved = dict.fromkeys(layers, str(tmp_path / "out.gpkg"))
    saved = run_algorithm("screen", {**site, **quick, **saved}, Log())
    words = [f"{name}={saved[name]}" for name in layers]
    words += [f"TERRAIN={site['TERRAIN']}", "SHEETS=0", "HTML=report.html"]
    # With these, glibc overwrites whatever is freed.
    spoilt = {
        **os.environ,
        "MALLOC_PERTURB_": "165",
        "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0",
    }
    done = python("-m", "morido", "run", "report", *words, cwd=tmp_path, env=spoilt)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ([], "required"),
        (["section"], "required: FILE"),
        (["section", "absent.json"], "absent.json: cannot be read"),
        (["run", "scren", "A=1"], "did you mean screen?"),
        (["run", "screen", "SPACNG=10"], "did you mean SPACING?"),
        (["run", "screen", "SPACING"], "KEY=VALUE"),
        (["run", "analysesections", "WORKERS=2"], "SECTIONS is required"),
    ],
)
def test_bad_input_ends_with_one_line(words, expected, capsys):
    assert main(words) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert expected in line


def test_an_algorithm_alone_gives_its_help(capsys):
    assert main(["run", "screen"]) == 0
    assert "METHOD=bishop" in capsys.readouterr().out


def test_only_section_works_without_qgis(tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(TYPED))
    done = python("-c", WITHOUT_QGIS, "section", "s.json", "--json", cwd=tmp_path)
    assert json.loads(done.stdout)["fs"] > 1
    done = python("-c", WITHOUT_QGIS, "demo", cwd=tmp_path)
    assert done.returncode == 1
    assert "install python3-qgis" in done.stderr


def test_the_demo_finds_the_peat_and_the_bridge(qgis, tmp_path, monkeypatch):
    def on_regular_stations(name, values, *rest):
        return run_algorithm(name, {**values, "ADD_STATIONS": False}, *rest)

    monkeypatch.setattr("morido.plugin.demo.run_algorithm", on_regular_stations)
    make_demo(tmp_path / "first", Log(), spacing=800)
    folder = (tmp_path / "first").rename(tmp_path / "moved")
    assert QImage(str(folder / "map.png")).width() > 1000
    project = QgsProject()
    assert project.read(str(folder / "morido-demo.qgz"))
    assert all(layer.isValid() for layer in project.mapLayers().values())
    rows = rows_of(project.mapLayersByName("Results")[0])
    worst = max(rows, key=lambda row: row["pf"] or 0)
    assert (worst["soil"], worst["side"]) == ("peat", "right")
    assert 650 < worst["chainage"] < 900 and worst["verdict"] == "fail"
    gaps = [row["chainage"] for row in rows if row["status"] != "ok"]
    assert 1550 < min(gaps) <= max(gaps) < 1650


def test_the_demo_spares_a_real_site(tmp_path, capsys):
    (tmp_path / "soils.csv").write_text("mine")
    assert main(["demo", str(tmp_path)]) == 1
    assert "already holds soils.csv" in capsys.readouterr().err
    assert (tmp_path / "soils.csv").read_text() == "mine"
