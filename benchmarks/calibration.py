"""Whether P_F means what it says: screen made-up sites from their boreholes, and see what fails.

    python benchmarks/calibration.py [--sites 400] [--known mean thickness] [--plot FILE]

`docs/calibration.md` explains the trial and holds its figures.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import true_sites as truth
from matplotlib.figure import Figure
from scipy.special import betaincinv, ndtri
from shapely.geometry import LineString

from morido.core.screening import analyse_cuts, reaches
from morido.core.section import Slope
from morido.core.site import Alignment, Grid, GroundTables, Options, Template, cut_site

PLOT = Path(__file__).parents[1] / "docs" / "images" / "calibration.png"
CRS = "+proj=tmerc +lat_0=35 +lon_0=139 +datum=WGS84"
MODEL_ERROR = 0.05
MODEL_FACTORS = truth.lognormal(ndtri((np.arange(1000) + 0.5) / 1000), MODEL_ERROR)
"""No borehole reveals the model's error, so each site is judged under all of these."""
CLASSES = (0.0003, 0.003, 0.03, 0.3, 0.7, 0.97)
REACH = 100.0
KINDS = {
    "stations": "Stations",
    "reaches": "Reaches of 100 m",
    "lines": "Lines of 200 m",
    "anywhere": "Reaches, judged every 5 m",
}


def tables_of(site, known):
    """All that the engineer has: logs, tests, their average, and the clay's scatter and θ."""
    holes, strata = [], []
    for hole, (row, column) in enumerate(site.holes):
        holes.append({"hole": f"B{hole}", "x": truth.X[column], "y": truth.Y[row]})
        foot = site.thickness[row]
        strata.append({"hole": f"B{hole}", "top": 0, "bottom": foot, "soil": "clay"})
        strata.append({"hole": f"B{hole}", "top": foot, "bottom": 16, "soil": "rock"})
    tests = [{"hole": f"B{hole}", "depth": depth, "cu": cu} for hole, depth, cu in site.tests]
    clay = {
        "soil": "clay",
        "unit_weight": truth.CLAY_WEIGHT,
        "cohesion": np.mean([test["cu"] for test in tests]),
        "friction_angle": 0,
        "cohesion_cov": site.cov,
        "theta_h": site.theta_h,
        "theta_v": site.theta_v,
    }
    if "mean" in known:
        clay.update(cohesion=site.mean, n_tests=10_000)
    if "thickness" in known:
        clay.update(thickness_cov=0)
    rock = {"soil": "rock", "unit_weight": 22, "cohesion": 500, "friction_angle": 0}
    return GroundTables(holes, strata, [{"soil": "fill", **truth.FILL}, clay, rock], tests)


def screen(site, seed, known):
    """The results of the right side."""
    template = Template(truth.HEIGHT, crest_width=truth.CREST, side_slope=truth.SLOPE)
    line = Alignment(LineString([(0, 0), (0, truth.LENGTH)]), template=template)
    flat = Grid(np.zeros((80, 80)), (-400, 10, 0, 500, 0, -10), CRS)
    options = Options(search="circle", seed=seed, model_error=MODEL_ERROR)
    cuts = cut_site(line, CRS, flat, tables_of(site, known), options)
    one_sided = (replace(c, section=replace(c.section, left=Slope("skipped"))) for c in cuts)
    return [right for _, _, right in analyse_cuts(one_sided)]


def trial(seed, known=()):
    """One site's results, and its true F every 5 m."""
    site = truth.draw_site(np.random.default_rng(seed), "thickness" in known)
    return screen(site, seed, known), truth.true_fs(site.strength, site.thickness)


def outcomes(results, fs):
    """By kind, (P_F given, share that fails) of each station or reach of one site."""

    def failing(least):
        return np.searchsorted(MODEL_FACTORS, 1 / least) / MODEL_FACTORS.size

    def judged(reach, every):
        """By its sections `every` so many rows apart, wherever the first of them falls."""
        within = fs[round(reach.start / 5) : round(reach.end / 5) + 1]
        both_ways = within[:-1], within[1:]
        least = [rows[first::every].min() for rows in both_ways for first in range(every)]
        return reach.pf, failing(np.array(least)).mean()

    found = reaches(results, REACH)
    return {
        "stations": [(each.pf, failing(fs[round(each.place.chainage / 5)])) for each in results],
        "reaches": [judged(reach, 5) for reach in found],
        "lines": [judged(line, 5) for line in reaches(results, 1000)],
        "anywhere": [judged(reach, 1) for reach in found],
    }


def classes(sites):
    """For each class of P_F: its count, mean P_F, share failed, and that share's 95% interval.

    The stations of one site share their ground and logs, so they count as fewer. The interval is
    Clopper and Pearson's for the number of independent ones that would scatter as much.
    """
    for low, high in zip(CLASSES, CLASSES[1:]):
        inside = [[(1, *pair) for pair in site if low <= pair[0] < high] for site in sites]
        sums = np.array([np.reshape(site, (-1, 3)).sum(axis=0) for site in inside])
        count, given, failed = sums.sum(axis=0)
        if count:
            share = failed / count
            variance = ((sums[:, 2] - share * sums[:, 0]) ** 2).sum() / count**2
            worth = min(share * (1 - share) / variance, count) if variance else count
            fail, stand = worth * share + 1e-9, worth * (1 - share) + 1e-9
            bounds = betaincinv([fail, fail + 1], [stand + 1, stand], [0.025, 0.975])
            yield count, given / count, share, *bounds


def draw(table, path):
    figure = Figure((9, 3.3), dpi=110, constrained_layout=True)
    panels = figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, kind in zip(panels, KINDS):
        _, given, failed, low, high = np.array(table[kind]).T
        ends = np.array([1e-4, 1])
        axes.fill_between(ends, ends / 2, ends * 2, color="#eeeeee", lw=0, label="a factor of 2")
        axes.loglog(ends, ends, color="#555555", lw=0.8, label="as given")
        bars = [failed - low, high - failed]
        axes.errorbar(given, failed, bars, fmt="o", ms=4, color="#1f2a7a", label="95% interval")
        axes.set(title=KINDS[kind], xlabel="P_F given", xlim=ends, ylim=ends)
    panels[0].set_ylabel("Share that fails")
    panels[0].legend(frameon=False, fontsize=8)
    figure.savefig(path)


def report(trials):
    """Print the table, and return it by kind."""
    sites = [outcomes(*each) for each in trials]
    table = {kind: list(classes([site[kind] for site in sites])) for kind in KINDS}
    print("| | count | P_F given | share that fails | 95% interval |\n" + "| --- " * 5 + "|")
    for kind, rows in table.items():
        for count, *shares in rows:
            given, failed, low, high = (
                f"{100 * share:.{1 + (share < 0.02)}f}%" for share in shares
            )
            print(f"| {KINDS[kind]} | {count:.0f} | {given} | {failed} | {low} to {high} |")
    return table


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sites", type=int, default=400)
    parser.add_argument("--known", nargs="+", choices=("mean", "thickness"), default=())
    parser.add_argument("--plot", type=Path, help=f"by default {PLOT.name}, for the full trial")
    asked = parser.parse_args()
    table = report([trial(seed, asked.known) for seed in range(asked.sites)])
    is_full = asked.sites == parser.get_default("sites") and not asked.known
    if asked.plot or is_full:
        draw(table, asked.plot or PLOT)
    print(f"\n{asked.sites} sites in {time.process_time():.0f} s of one core")


if __name__ == "__main__":
    main()
