"""Made-up sites: a planned fill, the tables of its investigation, and the F that it really has.

Nothing here, or in the modules that this one imports, uses Morido.
"""

import hashlib
import json
import os
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
from true_bishop import Fill, least_fs
from true_ground import CELL, DEPTHS, GROUNDS, NAMES, SAND, X, Y, between, draw_ground

KINDS = (*GROUNDS, "cones", "spts")
"""The first four have laboratory tests. The last two lie on any of those four grounds."""
SECTIONS_APART = 25
FILL_COVS = {"unit_weight": 0.03, "cohesion": 0.2, "friction_angle": 0.05}
"""How far the fill as built differs from its design."""


def kind_of(seed):
    return KINDS[seed % len(KINDS)]


def true_site(seed):
    """`draw_site`, kept in the user's cache until the code that draws it changes."""
    code = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("true_*.py")))
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    path = cache / "morido-calibration" / hashlib.sha256(code).hexdigest()[:12] / f"{seed}.json"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps(draw_site(seed)))
        draft.replace(path)
    return json.loads(path.read_text())


def draw_site(seed):
    """The `design` of the fill, three tables, and the true `fs` every `SECTIONS_APART` metres."""
    random, kind = np.random.default_rng(seed), kind_of(seed)
    ground_kind = kind if kind in GROUNDS else str(random.choice(GROUNDS))
    ground, design = draw_ground(random, ground_kind), _design(random)
    errors = {name: _error(random, cov) for name, cov in FILL_COVS.items()}
    built = replace(design, **{name: getattr(design, name) * errors[name] for name in errors})
    rows = np.flatnonzero(Y % SECTIONS_APART == 0)
    return {
        "ground": ground_kind,
        "design": asdict(design),
        **_investigation(random, ground, kind),
        "fs": [least_fs(built, ground, row) for row in rows],
    }


def _design(random):
    """Drawn with no regard to the ground: a height chosen by the true F would give that F away."""
    return Fill(
        height=round(between(random, 2.5, 7.5), 1),
        crest_width=round(random.uniform(5, 14)),
        side_slope=float(random.choice([1.5, 1.8, 2, 2.5, 3])),
        unit_weight=round(random.uniform(17.5, 21), 1),
        cohesion=round(between(random, 3, 12)),
        friction_angle=round(random.uniform(28, 36)),
    )


def _investigation(random, ground, kind):
    """Two to six holes, spread unevenly. Some after the first stop short of the sand."""
    count = random.integers(2, 7)
    rows = random.permutation((np.arange(count) + random.random(count)) * Y.size / count)
    test = {"cones": _cones, "spts": _spts}.get(kind, _laboratory)(random)
    tables = {"boreholes": [], "strata": [], "tests": []}
    for number, row in enumerate(rows.astype(int)):
        column = random.choice(np.flatnonzero((X > -15) & (X < 25)))
        soil = ground.soil[row, column]
        end = DEPTHS[soil == SAND][0] + random.uniform(1, 3)
        if number and random.random() < 0.15:
            end = max(3, end * random.uniform(0.4, 0.7))
        logged = end > DEPTHS
        profile = (
            each[row, column, logged] for each in (ground.soil, ground.strength, ground.unit_weight)
        )
        water_depth = round(max(0, ground.water_depth + random.normal(0, 0.2)), 1)
        found = {
            "boreholes": [
                {"x": X[column], "y": Y[row], "ground_level": 0, "water_depth": water_depth}
            ],
            "strata": _log(soil[logged]),
            "tests": test(*profile, is_first=not number),
        }
        for name, entries in found.items():
            tables[name] += [{"hole": f"B{number + 1}", **entry} for entry in entries]
    return tables


def _log(soil):
    """A crust, a soft clay and a stiff clay are all logged as clay."""
    tops = [0, *np.flatnonzero(np.diff(soil)) + 1]
    return [
        {"top": round(CELL * top, 1), "bottom": round(CELL * foot, 1), "soil": NAMES[soil[top]]}
        for top, foot in zip(tops, [*tops[1:], soil.size])
    ]


def _laboratory(random):
    """Sparse tests of c_u or q_u. At a third of the sites, sampling has weakened the specimens."""
    apart, cov = between(random, 1, 3), random.uniform(0.1, 0.3)
    bias = random.uniform(0.72, 0.95) if random.random() < 1 / 3 else _error(random, 0.04)
    start = random.uniform(2, 4) if random.random() < 0.25 else 0.4
    name, factor = ("qu", 2) if random.random() < 0.3 else ("cu", 1)
    weighed = random.choice([0, 0.5, 1])

    def test(soil, strength, unit_weight, is_first):
        if not is_first and random.random() < 0.15:
            return
        soft = np.flatnonzero(soil != SAND)
        first = min(start + random.uniform(0, apart / 2), DEPTHS[soft[-1]] - CELL)
        for at in _cells(first, apart, soft.size):
            wild = random.choice([0.35, 2.5]) if random.random() < 0.04 else 1
            value = factor * strength[at] * bias * wild * _error(random, cov)
            weight = round(unit_weight[at] * _error(random, 0.03), 1)
            yield {
                "depth": round(DEPTHS[at], 2),
                name: round(value, 1),
                "unit_weight": weight if random.random() < weighed else None,
            }

    return test


def _cones(random):
    """q_c = N_kt c_u + σ_v, with one N_kt for each soil of the site and a drift for each cone."""
    factors = random.uniform(10, 20) * _error(random, 0.1, len(NAMES))
    apart, cov = random.choice([0.2, 0.5]), random.uniform(0.05, 0.2)

    def test(soil, strength, unit_weight, is_first):
        soft = (factors[soil] * strength + CELL * unit_weight.cumsum()) / 1000
        qc = np.where(soil == SAND, random.uniform(8, 20), soft + random.normal(0, 0.015))
        qc = (qc * _error(random, cov, qc.size)).clip(0.02)
        qc *= np.where((soil != SAND) & (random.random(qc.size) < 0.02), 3, 1)  # Shells and wood.
        for at in _cells(0.3, apart, qc.size):
            yield {"depth": round(DEPTHS[at], 2), "qc": round(qc[at], 3)}

    return test


def _spts(random):
    """Whole blows, so that soft clay gives 0 to 4, with one c_u per blow for the site."""
    per_blow, apart = between(random, 3.5, 9), random.choice([1, 1.5])
    cov = random.uniform(0.15, 0.3)

    def test(soil, strength, unit_weight, is_first):
        blows = np.where(soil == SAND, random.uniform(20, 45), strength / per_blow)
        blows = blows * _error(random, 0.1) * _error(random, cov, blows.size)
        for at in _cells(apart, apart, blows.size):
            yield {"depth": round(DEPTHS[at], 2), "spt_n": round(blows[at])}

    return test


def _cells(first, apart, count):
    return np.arange(first / CELL, count, apart / CELL).astype(int).clip(max=count - 1)


def _error(random, cov, size=None):
    """A factor with a mean of 1, from a gamma distribution."""
    return random.gamma(cov**-2, cov**2, size)
