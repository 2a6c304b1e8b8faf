"""Planned fills and their records, and the brute force against which plans are checked."""

import numpy as np

from morido.core.design.staging.stages import StageAnalyser

from ..sections import lognormal, section, soil


def planned(height=5.0, strength=15.0, depth=6.0, run=2.0, sand=True, clay_keys=None, **keys):
    """A fill with a 10 m crest on soft clay, over sand or straight on the firm base."""
    toe = 5 + run * height
    edge = toe + 30
    ground = [[-edge, 0], [-toe, 0], [-5, height], [5, height], [toe, 0], [edge, 0]]
    cohesion = lognormal(strength, 0.25, mean_sd=0.08 * strength)
    clay = {**soil(16, cohesion, 0, (50, 2), cv=8, gain_ratio=0.3), **(clay_keys or {})}
    soils = {"fill": soil(19, 8, 33), "clay": clay, **({"sand": soil(20, 0, 36)} if sand else {})}
    keys = {"water_table": 0, "layer_keys": {0: {"consolidation": 0}}, **keys}
    return section(ground, soils, (0, -depth), -depth - 3 * sand, **keys)


def on_peat():
    """Layers of uncertain thickness, as a section cut between boreholes has."""
    ground = [[-45, 0], [-16, 0], [-6, 5], [6, 5], [16, 0], [45, 0]]
    soils = {
        "fill": soil(18.5, lognormal(6, 0.3), 30),
        "clay": soil(16.5, lognormal(24, 0.25, mean_sd=1.2), 0, (50, 1.5)),
        "peat": soil(11, lognormal(14, 0.3, mean_sd=1.2), 0, (50, 1.5)),
        "sand": soil(20, 0, 34),
    }
    layers = {0: {"consolidation": 0}, 1: {"thickness_cov": 0.25}, 2: {"thickness_cov": 0.55}}
    return section(ground, soils, (0, -2, -4), -9, water_table=-1, layer_keys=layers)


def varied(seed):
    """A fill that is too high to place at once."""
    height, depth, run, number = np.random.default_rng(seed).uniform([3, 3, 1.5, 3], [7, 9, 2.5, 4])
    height = round(height)
    return planned(height, round(number * height, 1), round(depth, 1), round(run, 1), seed % 2 == 0)


def least_by_full_analysis(plan, schedules):
    """The least loss by eq. 17, with every lift analysed. Only what cannot win is passed over."""
    analyser, costs = StageAnalyser(plan.clay, plan.progress), plan.clay.options.costs
    recovery, least = 2 * schedules.rests.max(), np.inf
    for row in np.argsort(schedules.times[:, -1], kind="stable"):
        schedule = schedules[row]
        loss = costs.delay * schedule.times[-1]
        for count, rest in enumerate((*schedule.rests, 0), start=1):
            if loss < least:
                stage = analyser.stage(schedule.first(count))
                slide = costs.failure * stage.height + costs.delay * (recovery - rest)
                loss += stage.pf_either * slide
        least = min(least, loss)
    return least


def terzaghi_record(seed, reached=0.85, noise=0.01, final=1.2, count=40):
    """Uneven days with a gap, and the settlement with a `noise` that is a share of the final."""
    random = np.random.default_rng(seed)
    shares = np.sort(random.uniform(0, 1, count))
    gap = random.uniform(0.15, 0.6)
    shares = np.r_[shares[(shares < gap) | (shares > gap + 0.2)], 1]
    times = shares * (-0.9332 * np.log10(1 - reached) - 0.0851)
    roots = np.pi * (np.arange(200) + 0.5)
    degree = 1 - (2 / roots**2 * np.exp(-np.outer(times, roots**2))).sum(axis=1)
    return 400 * shares, final * (degree + random.normal(0, noise, shares.size))
