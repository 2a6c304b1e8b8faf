"""Whether P_F means what it says: screen made-up sites from their tables, and see what fails.

    python benchmarks/calibration.py [--sites 60] [--first 0] [--kind crust] [--csv FILE]

`docs/calibration.md` explains the trial and holds its figures.
"""

import argparse
import csv
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, islice
from pathlib import Path

import calibration_scores as scores
import numpy as np
from scipy.special import ndtr
from shapely.geometry import LineString
from true_ground import LENGTH
from true_sites import FILL_COVS, KINDS, SECTIONS_APART, kind_of, true_site

from morido.core.errors import MoridoError
from morido.core.screening import Settings, analyse_side, reaches
from morido.core.site import Alignment, Grid, GroundTables, Options, Template, cut_site
from morido.core.soils import soil_statistics

PLOT = Path(__file__).parents[1] / "docs" / "images" / "calibration.png"
CRS = "+proj=tmerc +lat_0=35 +lon_0=139 +datum=WGS84"
MODEL_ERROR = 0.05
"""Of the true F. No borehole reveals it, so each slope counts by its chance of failing under it."""
GIVEN = ("status", "message", "fs", "pf", "depth", "soil", "driver", "borehole_distance")


def cuts_of(site, spacing):
    """What a user does: make SOILS, type the fill's design values into it, and cut the line."""
    design, boreholes, strata, tests = (
        site[key] for key in ("design", "boreholes", "strata", "tests")
    )
    fill = {"soil": "fill"}
    for name, cov in FILL_COVS.items():
        fill.update({name: design[name], f"{name}_cov": cov})
    soils = [row for row in soil_statistics(tests, strata, boreholes).rows if row["soil"] != "fill"]
    template = Template(design["height"], None, design["crest_width"], design["side_slope"])
    line = Alignment(LineString([(0, 0), (0, LENGTH)]), template=template)
    level = Grid(np.zeros((90, 80)), (-400, 10, 0, 600, 0, -10), CRS)
    tables = GroundTables(boreholes, strata, [fill, *soils], tests)
    return list(cut_site(line, CRS, level, tables, Options(spacing=spacing)))


def trial(seed, asked):
    """One site's rows for its slopes, those for its reaches, and Morido's CPU time."""
    site, started = true_site(seed), time.process_time()
    chainages = range(0, int(LENGTH) + 1, asked.spacing)
    given, results = {}, []
    try:
        for cut in cuts_of(site, asked.spacing):
            chainage = round(cut.place.chainage, 2)
            if asked.reaches or chainage in chainages:
                result = analyse_side(cut, "right", Settings(search=asked.search))
                given[chainage] = {name: getattr(result, name) for name in GIVEN}
                results.append(result)
    except MoridoError as error:
        given = {at: {"status": "refused", "message": str(error)} for at in chainages}

    about = {"seed": seed, "kind": kind_of(seed), "ground": site["ground"]}
    sizes = {"height": site["design"]["height"], "holes": len(site["boreholes"])}
    slopes = []
    for chainage in chainages:
        fs = site["fs"][chainage // SECTIONS_APART]
        true = {"chainage": chainage, "true_fs": fs, "failed": failing(fs)}
        slopes.append({**about, **sizes, **true, **dict.fromkeys(GIVEN), **given[chainage]})
    lengths = [
        {**about, "pf": reach.pf, "failed": failing_anywhere(site["fs"], reach)}
        for reach in (reaches(results) if asked.reaches else ())
    ]
    return slopes, lengths, time.process_time() - started


def failing(fs):
    return float(ndtr((1 / fs - 1) / MODEL_ERROR))


def failing_anywhere(fs, reach):
    """A reach of 100 m holds four slides but five sections, so each end is left out in turn."""
    first, last = (round(end / SECTIONS_APART) for end in (reach.start, reach.end))
    within = fs[first : last + 1]
    return np.mean([failing(min(part or within)) for part in (within[:-1], within[1:])])


def arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("--sites", type=int, default=60)
    add("--first", type=int, default=0, help="seed; those from 1000 are for the manual's figures")
    add("--kind", nargs="+", choices=KINDS, default=KINDS)
    add("--processes", type=int, default=1)
    add("--spacing", type=int, choices=(25, 50, 75, 100, 150), default=100, help="of stations (m)")
    add("--search", choices=("auto", "circle"), help="circle is quicker than the default")
    add("--reaches", action="store_true", help="judge reaches of 100 m too")
    add("--csv", type=Path, help="write a row for each slope")
    add("--plot", type=Path, nargs="?", const=PLOT, help="with no file, redraw the manual's figure")
    return parser.parse_args()


def main():
    asked = arguments()
    seeds = islice(
        (seed for seed in count(asked.first) if kind_of(seed) in asked.kind), asked.sites
    )
    with ProcessPoolExecutor(asked.processes) as pool:
        slopes, lengths, seconds = zip(*pool.map(partial(trial, asked=asked), seeds))
    slopes, lengths = ([row for site in each for row in site] for each in (slopes, lengths))
    if asked.csv:
        with asked.csv.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, slopes[0])
            writer.writeheader()
            writer.writerows(slopes)
    scores.report(slopes, lengths)
    if asked.plot:
        scores.draw(slopes, lengths, asked.plot)
    print(f"\n{asked.sites} sites, each in {np.mean(seconds):.2f} s of Morido's CPU time")


if __name__ == "__main__":
    main()
