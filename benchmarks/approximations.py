"""Measure how much P_F by the method `system` depends on the number of surfaces tried.

    python benchmarks/approximations.py

`docs/probability.md` holds the figure.
"""

import numpy as np

from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor
from morido.tests.sections import field_slope

if __name__ == "__main__":
    slips = [safety_factor(field_slope(seed, 0.01), "right") for seed in range(12)]
    ratios = [failure_probability(s, effort=8).pf / failure_probability(s).pf for s in slips]
    print(f"An effort of 8 multiplies P_F by {np.mean(ratios):.2f} on average.")
