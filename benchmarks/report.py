"""The viewer's step and the HTML's size, on the example and on 100 km made of copies of it.

morido demo demo
python benchmarks/report.py DEMO [viewer] [html]
"""

import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from osgeo import gdal, ogr

from morido.tests.viewer.window import open_viewer, run_in_window, settle

COPIES, STEPS = 50, 40
LAYERS = ("sections", "results")
CHAINAGES = ("chainage", "from_chainage", "to_chainage")


def lengthen(example, path):
    """Lay the example end to end, each copy with boreholes of its own."""
    source = ogr.Open(str(example))
    target = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    cuts = sorted(source.GetLayer("sections"), key=lambda cut: cut["chainage"])
    first, last = (cut.GetGeometryRef().Centroid() for cut in (cuts[0], cuts[-1]))
    length, shift = cuts[-1]["chainage"], (last.GetX() - first.GetX(), last.GetY() - first.GetY())
    for name in LAYERS:
        layer = source.GetLayer(name)
        rows = [row for row in layer if row["chainage"] < length]
        long = target.CreateLayer(name, layer.GetSpatialRef(), layer.GetGeomType())
        long.CreateFields(layer.schema)
        long.StartTransaction()
        for copy in range(COPIES):
            for row in rows:
                long.CreateFeature(moved(row, copy, length, shift))
        long.CommitTransaction()


def moved(row, copy, length, shift):
    row = row.Clone()
    row.SetFID(ogr.NullFID)
    if row["chainage"] == 0 and copy:
        row["from_chainage"] = -row["to_chainage"]
    for name in CHAINAGES:
        row[name] += copy * length
    for name in {"section", "assumptions"} & {*row.keys()}:
        row[name] = row[name] and re.sub(r"\bB(?=\d\d\b)", f"K{copy}B", row[name])
    shape = row.GetGeometryRef()
    for at, (x, y, *_) in enumerate(shape.GetPoints()):
        shape.SetPoint_2D(at, x + copy * shift[0], y + copy * shift[1])
    return row


def time_steps(*files):
    """Inside the QGIS window. A step lasts from the key until the dock is painted."""
    from qgis.core import QgsProject, QgsVectorLayer
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtTest import QTest

    medians = []
    for file in files:
        QgsProject.instance().clear()
        layers = [QgsVectorLayer(f"{file}|layername={name}", name) for name in LAYERS]
        QgsProject.instance().addMapLayers(layers)
        start = time.thread_time()
        viewer = open_viewer()
        opening, steps = time.thread_time() - start, []
        viewer.go_to(len(viewer.stored) // 4)
        for _ in range(STEPS):
            settle(viewer)
            start = time.thread_time()
            QTest.keyClick(viewer.section.picture, Qt.Key.Key_Right)
            viewer.repaint()
            steps.append(time.thread_time() - start)
        medians.append(statistics.median(steps))
        print(
            f"{len(viewer.stored)} stations: opening {opening:.1f} s; a step {medians[-1]:.3f} s "
            f"({medians[-1] / medians[0]:.2f} of the example's), at most {max(steps):.3f} s; "
            f"{sum(step > 0.2 for step in steps)} of {STEPS} over 0.2 s"
        )


def measure_html(file, terrain, page):
    layers = [f"{name.upper()}={file}|layername={name}" for name in LAYERS]
    command = [sys.executable, "-m", "morido", "run", "report", *layers, f"TERRAIN={terrain}"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    subprocess.run([*command, f"HTML={page}"], check=True, stdout=subprocess.DEVNULL)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = page.stat().st_size / 1e6
    print(
        f"{file.name}: HTML {megabytes:.1f} MB ({megabytes / 15:.2f} of the limit), "
        f"{used.ru_utime - before:.0f} s, {used.ru_maxrss / 1e3:.0f} MB of memory"
    )


def main(demo, *parts):
    gdal.UseExceptions()
    demo = Path(demo).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        files = demo / "results.gpkg", Path(scratch, "100 km.gpkg")
        lengthen(*files)
        if "html" in parts or not parts:
            for file in files:
                measure_html(file, demo / "terrain.tif", Path(scratch, "report.html"))
        if "viewer" in parts or not parts:
            print(run_in_window(Path(__file__).stem, "time_steps", *map(str, files))[1])


if __name__ == "__main__":
    main(*sys.argv[1:])
