"""A network of levees of any length, made by code: the example's levee, over and over.

Each stretch has its own place and its own ground. The terrain is a mosaic of hard links to one
file, which take no room on disk but must each be read.
"""

import csv
import json
import math
import os
from pathlib import Path

import numpy as np
from osgeo import gdal
from shapely.geometry import LineString

from morido.core.site import example
from morido.plugin.demo import write_inputs

SIZE = np.array([example.EAST - example.WEST, example.NORTH - example.SOUTH])
STRETCHES_IN_A_ROW = 8
SAND_FOOT = (-16.0, -10.0)


def write_network(folder: Path, kilometres: float, holes: int, terrain: int = 1) -> dict[str, str]:
    """Write the inputs of `screen`, and return their paths by parameter.

    With `terrain` above 1 the mosaic has that many times the area, and the lines stay as they are.
    """
    paths = write_inputs(folder)
    site, random = example.example_site(), np.random.default_rng(1)
    course, length = LineString(site.alignment), 1000 * kilometres
    count = math.ceil(length / course.length)
    shifts = [_shift(stretch) for stretch in range(count * terrain)]
    lines = []
    for stretch, shift in enumerate(shifts[:count]):
        end = min(course.length, length - stretch * course.length)
        points = [course.interpolate(at).coords[0] for at in np.linspace(0, end, 100)]
        lines.append(("LineString", points + shift, {"name": f"Levee {stretch + 1}"}))
    boreholes, strata, tests = [], [], []
    for index in range(holes):
        stretch, along = divmod((index + random.uniform(0.2, 0.8)) * length / holes, course.length)
        point, cells, log = _hole(site, course, along, index, random)
        boreholes.append(("Point", point + shifts[int(stretch)], cells))
        strata += log
        tests += _vanes(site, log, random)
    _write_features(paths["ALIGNMENT"], lines)
    _write_features(paths["BOREHOLES"], boreholes)
    _write_rows(paths["STRATA"], strata)
    _write_rows(paths["TESTS"], tests)
    return {**paths, "TERRAIN": _write_mosaic(Path(paths["TERRAIN"]), site, shifts)}


def _shift(stretch):
    row, column = divmod(stretch, STRETCHES_IN_A_ROW)
    return SIZE * [column, -row]


def _hole(site, course, along, index, random):
    """Every third is on the crest and the rest behind the toe. Every fifth is a short one."""
    x, y = course.interpolate(along).coords[0]
    west, _, _, north, _, _ = site.geotransform
    behind = site.elevations[int(north - y) + 30, int(x - west)]
    field = round(float(np.clip(np.nan_to_num(behind, nan=3.0), 2.5, 3.5)), 2)
    level, y = (example.CREST_LEVEL, y) if index % 3 == 1 else (field, y - 30)
    channel = math.exp(-(((x - example.ORIGIN[0] - example.PEAT_AT) / 150) ** 2))
    clay = field - 3.0 * random.lognormal(0, 0.2) + channel
    peat = clay - 4.6 * channel * random.lognormal(0, 0.2)
    foot = field - random.uniform(2, 6) if index % 5 == 4 else random.uniform(*SAND_FOOT)
    name, log, top = f"B{index + 1}", [], 0.0
    for soil, base in (("fill", field), ("clay", clay), ("peat", peat), ("sand", foot)):
        bottom = round(level - max(base, foot), 1)
        if bottom > top:
            log.append({"hole": name, "top": top, "bottom": bottom, "soil": soil})
            top = bottom
    water = round(level - random.normal(example.GROUNDWATER_LEVEL, 0.2), 1)
    return np.array([x, y]), {"hole": name, "ground_level": level, "water_depth": water}, log


def _vanes(site, log, random):
    """A test every 1.5 m in the soft soils."""
    means = {soil["soil"]: soil["cohesion"] for soil in site.soils if not soil["friction_angle"]}
    return [
        {"hole": row["hole"], "depth": depth, "cu": means[row["soil"]] * random.lognormal(0, 0.25)}
        for row in log
        if row["soil"] in means
        for depth in np.arange(row["top"] + 0.6, row["bottom"] - 0.2, 1.5).tolist()
    ]


def _write_mosaic(tile, site, shifts):
    copies = []
    for stretch, (east, north) in enumerate(shifts):
        west, top = site.geotransform[0] + east, site.geotransform[3] + north
        copies.append(str(tile.with_name(f"tile-{stretch}.vrt")))
        link = tile.with_name(f"tile-{stretch}.tif")
        os.link(tile, link)
        bounds = [west, top, west + SIZE[0], top - SIZE[1]]
        gdal.Translate(copies[-1], str(link), format="VRT", outputBounds=bounds).FlushCache()
    mosaic = str(tile.with_suffix(".vrt"))
    gdal.BuildVRT(mosaic, copies).FlushCache()
    return mosaic


def _write_features(path, features):
    collection = json.loads(Path(path).read_text(encoding="utf-8"))
    collection["features"] = [
        {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": points.tolist()},
            "properties": cells,
        }
        for kind, points, cells in features
    ]
    Path(path).write_text(json.dumps(collection), encoding="utf-8")


def _write_rows(path, rows):
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
