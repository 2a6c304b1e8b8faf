"""Sections for tests and benchmarks."""

import json
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from morido.core.reliability import failure_probability
from morido.core.section import section_from_dict
from morido.core.stability import safety_factor

PUBLISHED = Path(__file__).parent / "published"


def published(name):
    return section_from_dict(json.loads((PUBLISHED / f"{name}.json").read_bytes())["section"])


def section(ground, soils, levels=(), base=-10, **keys):
    """`soils` from top to bottom, parted at `levels`: each a number or a line."""

    def line(level):
        return level if np.ndim(level) else [[ground[0][0], level], [ground[-1][0], level]]

    tops = [ground, *map(line, levels)]
    for name in ("water_table", "former_ground"):
        if name in keys:
            keys[name] = line(keys[name])
    layers = [{"soil": soil, "top": top} for soil, top in zip(soils, tops)]
    for index, extra in keys.pop("layer_keys", {}).items():
        layers[index].update(extra)
    raw = {"layers": layers, "base": line(base), "soils": soils, **keys}
    return section_from_dict({"format": "morido-section/1", **raw})


def slope(height=5.0, run=10.0, margin=30.0):
    """Ground that falls to the right, to its toe at (0, 0)."""
    return [[-run - margin, height], [-run, height], [0, 0], [margin, 0]]


def soil(unit_weight, cohesion, friction_angle=0, theta=None, **keys):
    if theta:
        keys["scale_of_fluctuation"] = {"horizontal": theta[0], "vertical": theta[1]}
    return {
        "unit_weight": unit_weight,
        "cohesion": cohesion,
        "friction_angle": friction_angle,
        **keys,
    }


def normal(mean, cov, **keys):
    return {"mean": mean, "sd": mean * cov, **keys}


def lognormal(mean, cov, **keys):
    return normal(mean, cov, distribution="lognormal", **keys)


def varied_embankment(seed, uncertain=False):
    """Berms, ditches, tilted strata, 0.3 m seams, water and traffic, in any combination."""
    random = np.random.default_rng(seed)
    height, crest, run = random.uniform([2, 3, 1.2], [10, 20, 3.5])
    side = [[crest / 2, height]]

    def go(across, down):
        side.append([side[-1][0] + across, side[-1][1] - down])

    if random.random() < 0.5:
        upper = height * random.uniform(0.3, 0.7)
        go(run * upper, upper)
        go(random.uniform(2, 12), 0)
    go(run * random.uniform(0.7, 1.2) * side[-1][1], side[-1][1])
    if random.random() < 0.5:
        depth = random.uniform(0.6, 2)
        for step in ((random.uniform(0.5, 8), 0), (1.5 * depth, depth), (1, 0), (depth, -depth)):
            go(*step)
    go(30, 0)
    edge = side[-1][0]
    ground = [[-edge, 0], [-crest / 2 - run * height, 0], [-crest / 2, height], *side]

    soils = {"fill": soil(*random.uniform([17, 1, 24], [21, 15, 36]))}
    levels, level, tilt = [], 0.0, random.uniform(-1, 1) * (random.random() < 0.5)
    count = random.integers(1, 4)
    seam = random.integers(1, count + 1) if random.random() < 0.6 else None
    for index in range(count + 1):
        lean = tilt * (index > 0)
        levels.append([[-edge, level - lean], [edge, level + lean]])
        strength = height * random.uniform(3.5, 8)
        if index == seam:
            soils["seam"], level = soil(16, strength * random.uniform(0.15, 0.5)), level - 0.3
            continue
        is_sand = random.random() < 0.3
        soils[f"layer {index}"] = (
            soil(19, 0.5, random.uniform(26, 36)) if is_sand else soil(16, strength)
        )
        level -= random.uniform(1.2, 5)
    keys = {"water_table": -random.uniform(0, 2)} if random.random() < 0.7 else {}
    if random.random() < 0.4:
        keys["loads"] = [{"from": -crest / 2, "to": crest / 2 - 0.5, "pressure": 15}]
    if uncertain:
        for own in soils.values():
            for key, cov in (("unit_weight", 0.04), ("cohesion", 0.3), ("friction_angle", 0.08)):
                own[key] = own[key] and lognormal(own[key], cov, mean_sd=own[key] * cov / 4)
            own["scale_of_fluctuation"] = {"horizontal": 40, "vertical": random.uniform(0.5, 4)}
        keys["layer_keys"] = {1: {"thickness_cov": random.uniform(0, 0.5)}}
        keys["model_factor"] = lognormal(1, 0.05)
    return section(ground, soils, levels, level - 1.1, **keys)


def varied_dike(seed):
    """A wider family than `varied_embankment`, with its own minimum depth.

    It adds strip loads anywhere, second berms, rough ground, cohesionless fill, layers that crop
    out or pinch out, crusts, floods, ponds and earthquakes.
    """
    random = np.random.default_rng([seed, 1])
    height, crest = random.uniform([1.5, 3], [11, 16])
    ground, toe = _varied_ground(random, height, crest)
    soils, levels, base = _varied_strata(random, height, ground[[0, -1], 0], toe)
    (start, _), (end, _), river = ground[0], ground[-1], height * random.uniform(0.3, 0.95)
    flood = [[start, river], [-crest / 2, river], [toe, -0.1], [end, -0.5]]
    tables = [None, -random.uniform(0, 2), -random.uniform(0, 2), 0.5 * river, flood, flood]
    table = tables[random.integers(len(tables))]
    if table is flood:
        x = np.union1d(ground[:, 0], np.array(flood)[:, 0])
        lid = np.where(x < -crest / 2, np.inf, np.maximum(np.interp(x, *ground.T), -0.5))
        table = np.c_[x, np.minimum(np.interp(x, *np.transpose(flood)), lid)].tolist()
    keys = {} if table is None else {"water_table": table}
    keys["loads"] = []
    for _ in range(random.choice([0, 0, 1, 1, 1, 2])):
        width, pressure, back = random.uniform([0.8, 10, -0.5], [6, 90, 3])
        edge = crest / 2 - back if random.random() < 0.65 else random.uniform(-crest / 2, toe + 5)
        keys["loads"].append({"from": edge - width, "to": edge, "pressure": pressure})
    if random.random() < 0.1:
        keys["seismic_kh"] = random.uniform(0.05, 0.2)
    depth = random.choice([0.3, 0.5, 1, 1, 1, 1.5, 2, 3])
    keys["analysis"] = {"min_depth": float(min(depth, 0.6 * height))}
    return section(ground.tolist(), soils, levels, base, **keys)


def _varied_ground(random, height, crest):
    """The points of the ground, and the x of its right toe."""
    berms = np.sort(random.uniform(0.15, 0.8, random.choice([0, 0, 1, 1, 2])))
    steps = []
    for drop in height * np.diff([0, *berms, 1]):
        steps += [(drop * random.uniform(1, 4), -drop), (random.uniform(1.5, 14), 0)]
    toe = crest / 2 + sum(run for run, _ in steps[:-1])
    if random.random() < 0.5:
        depth, bank, bed = random.uniform([0.6, 0.8, 0.5], [2.5, 2.5, 5])
        steps[-1] = (random.uniform(0.3, 10), 0)
        steps += [(bank * depth, -depth), (bed, 0), (bank * depth, depth)]
    right = np.cumsum([(crest / 2, height), *steps, (25, 0)], axis=0)
    foot = -crest / 2 - height * random.uniform(1.5, 3.5)
    points = np.vstack([(foot - 20, 0), (foot, 0), (-crest / 2, height), right])
    if random.random() < 0.15:
        x = np.union1d(points[[0, -1], 0], np.arange(points[0, 0], points[-1, 0], 1.5))
        points = np.c_[x, np.interp(x, *points.T) + random.normal(0, 0.05, x.size)]
    return points, toe


def _varied_strata(random, height, span, toe):
    """The soils, the lines between them, and the level of the base."""

    def any_soil(thin):
        strength = (height + 2) * random.uniform(2, 8) * (0.4 if thin else 1)
        angle = random.uniform(10, 22) if thin else random.uniform(24, 38)
        weight, kind = random.uniform(12, 20), random.integers(5)
        if kind < 2:
            return soil(19, kind * random.uniform(1, 10), angle)
        return soil(weight, strength, **({"cohesion_gradient": 1.5} if kind == 2 else {}))

    cohesion = random.choice([0, random.uniform(0.5, 5), random.uniform(5, 20)])
    soils, levels = {"fill": soil(random.uniform(17, 21), cohesion, random.uniform(24, 38))}, []
    level = height * random.uniform(0.1, 0.8) if random.random() < 0.35 else 0.0
    tilt = random.uniform(-0.04, 0.04) * (random.random() < 0.4)
    x = np.array([span[0], 0, toe, span[1]])
    for index in range(random.integers(1, 6)):
        thin = random.random() < 0.25
        soils[f"layer {index}"] = any_soil(thin)
        bumps = random.normal(0, 0.5, 4) * (random.random() < 0.2)
        levels.append(np.c_[x, level + (tilt * (x - toe) + bumps) * (level != 0)].tolist())
        level -= random.uniform(0.1, 0.6) if thin else random.uniform(0.8, 6)
    return soils, levels, min(level, -2.7) - 0.5


def field_slope(seed, pf):
    """One to three layers with random fields of cohesion, so strong that P_F is about `pf`."""
    random = np.random.default_rng(seed)
    height, run, depth, *theta, cov = random.uniform([3, 1.2, 2, 15, 1, 0.2], [8, 3, 8, 60, 5, 0.4])

    def build(strength):
        def field(weight, share, angle=0):
            return soil(weight, lognormal(strength * share * height, cov), angle, theta)

        soils = [
            {"clay": field(19, 4)},
            {"fill": field(19, 2, 20), "clay": field(16, 4)},
            {"fill": soil(19, 10, 30), "clay": field(17, 4.5), "peat": field(12, 3.5)},
        ][seed % 3]
        ground = slope(height, run * height, 2.5 * (height + depth))
        return section(ground, soils, [0, -depth / 2][: seed % 3], -depth, water_table=-0.5)

    strength = 1.2
    for _ in range(3):
        beta = failure_probability(safety_factor(build(strength), "right")).beta
        strength = round(strength * np.exp((-ndtri(pf) - beta) * cov * 0.5), 2)
    return build(strength)


def levee(**keys):
    """Four layers, each with a random field: the section on which speed is measured."""
    ground = [[-45, 0], [-15, 0], [-4, 5], [4, 5], [15, 0], [45, 0]]
    theta = (40, 2)
    soils = {
        "fill": soil(lognormal(19, 0.04), lognormal(5, 0.3), lognormal(32, 0.08), theta),
        "clay": soil(lognormal(17, 0.04), lognormal(28, 0.25), 0, theta),
        "peat": soil(lognormal(11.5, 0.04), lognormal(20, 0.3), 0, theta),
        "sand": soil(lognormal(20, 0.04), 0, lognormal(34, 0.08), theta),
    }
    return section(ground, soils, (0, -2.5, -6), -14, water_table=-1, **keys)
