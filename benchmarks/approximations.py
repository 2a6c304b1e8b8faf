"""Measure two approximations in the method `system`: uncertain thickness, and the surfaces tried.

    python benchmarks/approximations.py

`docs/probability.md` holds the figures.
"""

from itertools import product

import numpy as np
from scipy.special import ndtri

from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor
from morido.tests.sections import field_slope, lognormal, section, slope, soil

FILL = soil(19, lognormal(10, 0.2), lognormal(32, 0.08))
GROUNDS = {
    "soft clay on rock": {"layer": soil(16, lognormal(18, 0.2)), "below": soil(22, 300)},
    "firm clay on rock": {"layer": soil(16, lognormal(28, 0.15)), "below": soil(22, 300)},
    "crust on soft clay": {
        "layer": soil(18, lognormal(60, 0.2)),
        "below": soil(16, lognormal(22, 0.2)),
    },
}
THICKNESSES, COVS = (0.6, 1.5, 3, 6), (0.2, 0.5)
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(15)


def reliability(soils, thickness, **keys):
    """Of a 5 m fill on a layer `thickness` m thick, with the firm base 10 m below that layer."""
    levels, base = [0, -thickness], -thickness - 10
    bank = section(slope(), {"fill": FILL, **soils}, levels, base, layer_keys={1: keys})
    return failure_probability(safety_factor(bank, "right"))


def against_redrawn_sections():
    print("| ground | thickness (m) | its COV | β | β by the integral | difference |")
    print("| --- | --- | --- | --- | --- | --- |")
    for (name, soils), thickness, cov in product(GROUNDS.items(), THICKNESSES, COVS):
        redrawn = thickness * np.exp(np.sqrt(np.log1p(cov**2)) * NODES)
        exact = -ndtri(np.average([reliability(soils, t).pf for t in redrawn], weights=WEIGHTS))
        beta = reliability(soils, thickness, thickness_cov=cov).beta
        print(f"| {name} | {thickness} | {cov} | {beta:.2f} | {exact:.2f} | {beta - exact:+.2f} |")


def with_more_effort():
    slips = [safety_factor(field_slope(seed, 0.01), "right") for seed in range(12)]
    ratios = [failure_probability(s, effort=8).pf / failure_probability(s).pf for s in slips]
    print(f"\nAn effort of 8 multiplies P_F by {np.mean(ratios):.2f} on average.")


if __name__ == "__main__":
    against_redrawn_sections()
    with_more_effort()
