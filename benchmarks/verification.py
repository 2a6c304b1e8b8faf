"""The engine against published values and brute force. Each part rewrites its table in the manual.

python benchmarks/verification.py published|search|system
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from manual import publish, table

from morido.core.reliability import failure_probability
from morido.core.stability import Limits, safety_factor
from morido.tests.oracles import brute_force_pf, least_of_random_circles
from morido.tests.published import CHECKS
from morido.tests.sections import field_slope, varied_embankment

PAGE = "verification.md"
SYMBOLS = {"fs": "F", "beta": "β", "pf": "P_F"}
UNCHECKED = "not checked against the source"
EMBANKMENTS = range(2000, 2200)
"""The search's settings were chosen on seeds below 2000."""
FIELDS = 30


def published():
    headings = ["case", "method", "surface", "result", "published", "by", "recomputed", "Morido"]
    rows = [_published_row(check) for check in CHECKS]
    held = sum(not row[-1].endswith("✗") for row in rows)
    publish(PAGE, "published", f"{held} of {len(rows)} checks hold.\n\n{table(headings, rows)}")


def _published_row(check):
    keys, (quoted, recomputed), (low, high) = check.keys, check.references, check.accepted
    surface = f"{keys['search']} search" if "search" in keys else "given"
    result = " by ".join(filter(None, [SYMBOLS[check.quantity], keys.get("probability")]))
    by = keys["by"].split(", ")[0].replace("Rocscience ", "")
    source = ["", ""] if UNCHECKED in keys["by"] else [f"{quoted:.4g}", by]
    found = check.computed()
    verdict = f"{found:.4g}" + " ✗" * (not low <= found <= high)
    return [check.name, keys["method"], surface, result, *source, f"{recomputed:.4g}", verdict]


def search():
    with ProcessPoolExecutor() as pool:
        excess = np.array(list(pool.map(_excess_of_search, EMBANKMENTS)))
    names = (
        "circles, against 100 times as many random circles",
        "circles, against `--effort 100`",
        "`auto`, against `--effort 100`",
    )
    rows = [
        [name, f"{(own <= 0.01).sum()} of {own.size}", f"{own.mean():+.2%}", f"{own.max():+.2%}"]
        for name, own in zip(names, excess.T)
    ]
    publish(PAGE, "search", table(["search", "within 1%", "mean excess", "greatest"], rows))


def _excess_of_search(seed):
    bank, limits = varied_embankment(seed), Limits(min_depth=1)

    def searched(kind, effort=1):
        return safety_factor(bank, "right", search=kind, limits=limits, effort=effort)

    circle, auto, thorough = searched("circle"), searched("auto"), searched("circle", 100)
    count = 100 * circle.searches[0].fs.size
    brute = least_of_random_circles(bank, count, np.random.default_rng(seed), min_depth=1)
    thorough_auto = searched("auto", 100) if len(auto.searches) > 1 else thorough
    return np.divide([circle.fs, circle.fs, auto.fs], [brute, thorough.fs, thorough_auto.fs]) - 1


def system():
    with ProcessPoolExecutor() as pool:
        found, brute, error, single = np.transpose(list(pool.map(_three_ways, range(FIELDS))))
    ratio = found / brute
    rows = []
    for decade in (-1, -2, -3):
        own = np.clip(np.round(np.log10(brute)), -3, -1) == decade
        close = np.abs(ratio[own] - 1) <= 0.2 + error[own]
        spread = f"{ratio[own].mean():.2f} ({ratio[own].min():.2f} to {ratio[own].max():.2f})"
        alone = f"{(single / brute)[own].mean():.2f}"
        rows.append([f"{10.0**decade:g}", f"{close.sum()} of {own.sum()}", spread, alone])
    headings = ["P_F about", "within 20%", "`system` over brute force", "one surface over it"]
    publish(PAGE, "system", table(headings, rows))


def _three_ways(seed):
    target = 10 ** (-1 - 2 * seed / (FIELDS - 1))
    cut = field_slope(seed, target)
    samples = 500 * round(max(300 / target, 10_000) / 500)
    brute, error = brute_force_pf(cut, np.random.default_rng(seed), samples, 24_000, scouts=1000)
    slip = safety_factor(cut, "right")
    found, single = (failure_probability(slip, method).pf for method in ("system", "monte_carlo"))
    print(f"{seed:2d}: {found:.3g} against {brute:.3g} ± {error:.0%}", flush=True)
    return found, brute, error, single


if __name__ == "__main__":
    {"published": published, "search": search, "system": system}[sys.argv[1]]()
