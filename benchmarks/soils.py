"""How the time of the soil statistics grows with ten times the tests.

python benchmarks/soils.py
"""

import time

import numpy as np

from morido.core.soils import in_situ_strength, soil_statistics
from morido.tests.soils.ground import lognormal, site


def scatter(holes, count):
    return lognormal(np.random.default_rng(0).standard_normal((holes, count)), 0.2)


def laboratory(scale):
    shares = scatter(100 * scale, 20)
    return site({"cu": 30 * shares, "water_content": 50 / shares}, spacing=30)


def cones(scale):
    return site({"qc": 0.8 * scatter(4 * scale, 500)}, step=0.02, spacing=30)


def envelopes(scale):
    return site({"cohesion": 10 * scatter(100 * scale, 20), "friction_angle": 20})[:2]


def timed(work, tables):
    start = time.process_time()
    work(*tables)
    return time.process_time() - start


if __name__ == "__main__":
    print("case         2,000 tests  20,000 tests  ratio")
    for case in (laboratory, cones, envelopes):
        work = in_situ_strength if case is envelopes else soil_statistics
        small, large = (min(timed(work, case(scale)) for _ in range(2)) for scale in (1, 10))
        print(f"{case.__name__:12} {small:9.2f} s {large:11.2f} s {large / small:6.1f}")
