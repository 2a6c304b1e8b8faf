"""Measure β with uncertain thickness against an integral over sections drawn one by one.

    python benchmarks/thickness.py [auto | circle]

`docs/probability.md` holds the figures.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtri, softmax

from morido.core.reliability import failure_probability
from morido.core.reliability.any_surface import any_surface
from morido.core.reliability.margin import Margins
from morido.core.stability import Slip, safety_factor
from morido.tests.sections import lognormal, section, slope, soil

FILL = soil(19, lognormal(10, 0.2), lognormal(32, 0.08))
ROCK, SAND = soil(22, 300), soil(20, 0, lognormal(36, 0.05))
GROUNDS = {
    "soft clay on rock": (soil(16, lognormal(18, 0.2)), ROCK),
    "firm clay on rock": (soil(16, lognormal(28, 0.15)), ROCK),
    "crust on soft clay": (soil(18, lognormal(60, 0.2)), soil(16, lognormal(22, 0.2))),
}
CLAY, FIRM, PEAT = (
    soil(weight, lognormal(mean, 0.3, mean_sd=0.1 * mean), theta=(40, 1.5))
    for weight, mean in ((16, 24), (17, 36), (11, 14))
)


@dataclass
class Case:
    """A 5 m fill on `layers`, each a soil, its thickness (m) and the keys of its uncertainty."""

    name: str
    layers: list[tuple[dict, float, dict]]
    below: dict = field(default_factory=SAND.copy)
    keys: dict = field(default_factory=dict)
    last: dict = field(default_factory=dict)


def cases() -> Iterator[Case]:
    for (name, (top, below)), depth, cov in product(GROUNDS.items(), (0.6, 1.5, 3, 6), (0.2, 0.5)):
        yield Case(f"{depth} m of {name}, COV {cov}", [(top, depth, {"thickness_cov": cov})], below)

    def sd(metres: float, shift: float = 0.0) -> dict:
        return {"thickness_sd": metres, "thickness_shift": shift}

    yield Case("a field: 2 ± 1 m of clay", [(CLAY, 2, sd(1))])
    yield Case("a field: 6 ± 2 m of clay", [(CLAY, 6, sd(2))])
    yield Case("peat at the surface, absent as drawn", [(PEAT, 0, sd(1, -1)), (FIRM, 5, {})])
    yield Case("buried peat, absent as drawn", [(FIRM, 2, {}), (PEAT, 0, sd(1.5, -1.5))])
    yield Case("buried peat that may pinch out", [(FIRM, 2, {}), (PEAT, 0.8, sd(1, -0.4))])
    yield Case("a crust and a clay", [(FIRM, 1.5, sd(0.6)), (CLAY, 2.5, sd(1))])
    yield Case("a clay and absent peat", [(CLAY, 2, sd(0.8)), (PEAT, 0, sd(1, -1.2))])
    crust, seam = soil(18, lognormal(45, 0.15)), soil(16, lognormal(12, 0.2))
    for depth in (1.5, 3):
        layers = [(crust, depth, {"thickness_cov": 0.5}), (seam, 0.3, {})]
        yield Case(f"{depth} m of crust on a seam", layers)
    yield Case("a seam of 0.4 ± 0.3 m", [(crust, 2, {}), (seam, 0.4, sd(0.3))])
    head = {"piezometric_line": [[-40, 1.5], [30, 1.5]]}
    cover = [(soil(16, lognormal(30, 0.2)), 4, {**sd(0.8), "leaky": True})]
    yield Case("a cover on an artesian sand", cover, keys={"water_table": 0}, last=head)


class AsDrawn(Margins):
    """Thickness as a factor alone, as finite elements take it."""

    can_be_redrawn = False


def slip_of(case: Case, thicknesses: Any = None, search: str = "auto") -> Slip:
    """With `thicknesses`, every layer is certain."""
    soils = {f"soil {at}": layer[0] for at, layer in enumerate(case.layers)}
    keys = {at + 1: dict(layer[2]) for at, layer in enumerate(case.layers)}
    if thicknesses is None:
        thicknesses = [layer[1] for layer in case.layers]
    else:
        keys = {at: {"leaky": own.get("leaky", False)} for at, own in keys.items()}
    levels = [0, *-np.cumsum(thicknesses)]
    soils, keys[len(levels)] = {"fill": FILL, **soils, "below": case.below}, case.last
    bank = section(slope(), soils, levels, levels[-1] - 10, layer_keys=keys, **case.keys)
    return safety_factor(bank, "right", search=search)


def by_integral(case: Case, search: str = "auto") -> float:
    """The midpoint rule, since P_F has a kink where a layer vanishes."""
    uncertain = sum(bool(keys) for *_, keys in case.layers)
    u = np.arange(-4.75, 8.3, 0.5) if uncertain == 1 else np.arange(-3.2, 4.1, 0.8)
    shares = []
    for _, drawn, keys in case.layers:
        each = drawn * np.exp(np.sqrt(np.log1p(keys.get("thickness_cov", 0) ** 2)) * u)
        each = np.maximum(
            each + keys.get("thickness_shift", 0) + keys.get("thickness_sd", 0) * u, 0
        )
        values, which = np.unique(each, return_inverse=True)
        shares.append(zip(values, np.bincount(which, softmax(-(u**2) / 2))))
    pf = 0.0
    for point in product(*shares):
        thicknesses, weights = np.transpose(point)
        pf += weights.prod() * failure_probability(slip_of(case, thicknesses, search)).pf
    return float(-ndtri(pf))


if __name__ == "__main__":
    search = "".join(sys.argv[1:]) or "auto"
    print("| ground | β by the integral | error of system | of form | of the factor alone |")
    print("| --- " * 5 + "|")
    for case in cases():
        slip, exact = slip_of(case, search=search), by_integral(case, search)
        found = [failure_probability(slip, method) for method in ("system", "form")]
        found.append(any_surface(slip, 1, None, 1, AsDrawn))
        errors = " | ".join(f"{each.beta - exact:+.2f}" for each in found)
        print(f"| {case.name} | {exact:.2f} | {errors} |", flush=True)
