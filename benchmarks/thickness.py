"""Check β with an uncertain thickness against an integral over redrawn sections.

    python benchmarks/thickness.py

`docs/probability.md` holds the figures.
"""

from itertools import product

import numpy as np
from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor
from morido.tests.sections import lognormal, section, slope, soil
from scipy.special import ndtri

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


def main():
    print("| ground | thickness (m) | its COV | β | β by the integral | difference |")
    print("| --- | --- | --- | --- | --- | --- |")
    for (name, soils), thickness, cov in product(GROUNDS.items(), THICKNESSES, COVS):
        redrawn = thickness * np.exp(np.sqrt(np.log1p(cov**2)) * NODES)
        exact = -ndtri(np.average([reliability(soils, t).pf for t in redrawn], weights=WEIGHTS))
        beta = reliability(soils, thickness, thickness_cov=cov).beta
        print(f"| {name} | {thickness} | {cov} | {beta:.2f} | {exact:.2f} | {beta - exact:+.2f} |")


if __name__ == "__main__":
    main()
