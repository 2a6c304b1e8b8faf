"""The finite elements against Bishop and a Monte Carlo, on a whole site, and at size.

python benchmarks/finite_elements.py bishop
python benchmarks/finite_elements.py sampling
python benchmarks/finite_elements.py site SECTIONS.gpkg
python benchmarks/finite_elements.py size [ELEMENT_SIZE ...]
"""

import multiprocessing
import resource
import sys
import time
from collections import Counter

import numpy as np

from morido.core.fem import LocalFailure, Model, finite_elements, second_opinion, solve_stresses
from morido.core.fem.stations import Choices, analyse_station, element_table
from morido.core.section import Place, StationSection, section_from_json
from morido.core.stability import safety_factor
from morido.tests.fem import cases
from morido.tests.sections import published


def against_bishop():
    print("| slope | Bishop | finite elements | ratio | with elements of half the size |")
    print("| --- | --- | --- | --- | --- |")
    for name in cases.HOMOGENEOUS:
        section = published(name)
        found = finite_elements(section)
        bishop = safety_factor(section, found.side, method="bishop", search="circle").fs
        finer = solve_stresses(Model.of(section, found.stresses.model.mesh.size / 2), found.side)
        change = second_opinion(found.limit_equilibrium, LocalFailure(finer)).fs / found.fs - 1
        figures = f"{bishop:.3f} | {found.fs:.3f} | {found.fs / bishop:.3f} | {change:+.2%}"
        print(f"| `{name}` | {figures} |", flush=True)


def against_sampling():
    model = Model.of(cases.paper_slope(), 3.0)
    local = LocalFailure(solve_stresses(model))
    moves, stresses, beta, _ = cases.monte_carlo(model, 1000)
    pairs = (local.stresses.displacement, moves), (local.stress, stresses)
    for name, (linear, sampled) in zip(("displacement", "stress"), pairs):
        counts = sampled > 0.02 * sampled.max()
        least, median, most = np.percentile(linear.sd[counts] / sampled[counts], [0, 50, 100])
        print(f"sd of {name} / sampled: {least:.3f} to {most:.3f}, median {median:.3f}")
    errors = np.abs(local.shear.beta - beta)[np.abs(beta) < 2]
    print(f"local beta: off by at most {errors.max():.3f} in {errors.size} elements")


def on_site(path):
    from osgeo import ogr

    source, statuses, ratios, solved, warned = ogr.Open(path), Counter(), [], [], Counter()
    rows = [row for row in source.GetLayer(0) if row["section"]]
    start = time.process_time()
    for row in rows:
        place = Place(row["alignment"], *[row["chainage"]] * 3)
        station = analyse_station(
            StationSection(place, section_from_json(row["section"]), None), Choices()
        )
        solved += [len(table.corners) for table in station.tables[:1]]
        for side, facts in station.sides:
            statuses[side.status] += 1
            warned["off equilibrium"] += "off equilibrium" in side.message
            ratios += [side.fs / facts["fs_limit_equilibrium"]] if facts else []
    print(f"{len(solved)} of {len(rows)} sections solved, {min(solved)} to {max(solved)} elements")
    print(f"{(time.process_time() - start) / len(rows):.2f} s each; {statuses}; {warned}")
    print("F / limit equilibrium's, least, median, most:", np.percentile(ratios, [0, 50, 100]))


def at_size(*sizes):
    """Each size in a process of its own, so that its peak memory is its own."""
    print("elements  mesh, solve, local (s)  search, P_F (s)  peak (MB)  kB an element")
    for size in sizes or (0.16, 0.08, 0.04):
        process = multiprocessing.get_context("spawn").Process(target=_one, args=(float(size),))
        process.start()
        process.join()


def _one(size):
    section = cases.five_soils()
    slip = safety_factor(section, "right")
    before, start = _peak_megabytes(), time.process_time()
    local = LocalFailure(solve_stresses(Model.of(section, size)))
    element_table(local)
    solved = time.process_time()
    second_opinion(slip, local)
    count, peak = len(local.stresses.model.mesh), _peak_megabytes()
    times = f"{solved - start:23.2f} {time.process_time() - solved:16.2f}"
    print(f"{count:8d} {times} {peak:10.0f} {1000 * (peak - before) / count:14.1f}", flush=True)


def _peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    runs = {"bishop": against_bishop, "sampling": against_sampling, "site": on_site}
    {**runs, "size": at_size}[sys.argv[1]](*sys.argv[2:])
