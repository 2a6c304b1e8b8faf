"""Made-up soft ground that is known everywhere. It shares no code and no model with Morido.

The ground is level, and a fill is planned along x = 0. Clay lies on dense sand. Every range here
is this trial's own choice, meant to be wider than any one region's.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr
from scipy.stats import pearson3

LENGTH = 300.0
X, Y = np.arange(-40, 61, 2.0), np.arange(0, LENGTH + 1, 5.0)
CELL = 0.1
DEPTHS = np.arange(CELL / 2, 20, CELL)
CLAY, PEAT, SAND = range(3)
NAMES = ("clay", "peat", "sand")
GROUNDS = ("plain", "crust", "two_clays", "channels")
WATER = 9.81


@dataclass(frozen=True)
class Ground:
    """Arrays are (Y, X, DEPTHS). `strength` is c_u, and the sand has only its `friction_angle`."""

    soil: np.ndarray
    strength: np.ndarray
    unit_weight: np.ndarray
    water_depth: float
    friction_angle: float


def draw_ground(random, kind):
    water_depth, clay_weight = random.uniform(0.3, 1.5), random.uniform(14.5, 18)
    strength = _by_stress_history(random, clay_weight, water_depth) * _scatter(random)
    unit_weight = np.full(strength.shape, clay_weight)
    soil = np.full(strength.shape, CLAY)
    base = _wandering(
        random, between(random, 7, 14) if kind == "two_clays" else between(random, 4, 14)
    )

    if kind == "crust" or (kind != "plain" and random.random() < 0.2):
        strength *= _drying(random)
    if kind == "two_clays":
        is_stiff = _wandering(random, between(random, 2.5, 6.5), most=0.6) < DEPTHS
        stiff = (between(random, 45, 130) + random.uniform(0, 4) * DEPTHS) * _scatter(random)
        strength[is_stiff], unit_weight[is_stiff] = stiff[is_stiff], random.uniform(18, 20.5)
    if kind == "channels":
        is_peat = np.any([_channel(random) for _ in range(random.integers(1, 4))], axis=0)
        peat = (between(random, 6, 15) + random.uniform(0, 0.8) * DEPTHS) * _scatter(random)
        strength[is_peat], unit_weight[is_peat] = peat[is_peat], random.uniform(10.3, 12.5)
        soil[is_peat] = PEAT

    is_sand = base.clip(2, 17) < DEPTHS
    soil[is_sand], strength[is_sand], unit_weight[is_sand] = SAND, 0, 20
    return Ground(soil, strength, unit_weight, water_depth, random.uniform(33, 39))


def between(random, low, high):
    """A value whose logarithm is uniform."""
    return low * (high / low) ** random.random()


def _by_stress_history(random, unit_weight, water_depth):
    """c_u = S σ′ OCR^m. A yield stress that is the same at all depths gives hardly any rise."""
    suction = 5
    effective = suction + unit_weight * DEPTHS - WATER * (DEPTHS - water_depth).clip(0)
    ageing = random.uniform(0, 0.3) if random.random() < 0.25 else random.uniform(0.7, 1.6)
    yielding = np.maximum(between(random, 22, 110) + ageing * effective, effective)
    ratio, exponent = random.uniform(0.2, 0.34), random.uniform(0.75, 0.95)
    return ratio * effective * (yielding / effective) ** exponent


def _drying(random):
    """The factor on c_u in a crust, which fades with depth gradually or ends abruptly."""
    foot = _wandering(random, random.uniform(0.7, 2.5))
    return 1 + between(random, 1, 5) * np.exp(-((DEPTHS / foot) ** between(random, 1.2, 5)))


def _channel(random):
    """Where a buried channel lies. It winds across the line at an angle, and thins to its banks."""
    winding = random.uniform(0, 12) * np.sin(X / random.uniform(15, 50) + random.uniform(0, 7))
    axis = random.uniform(0, LENGTH) + random.uniform(-1, 1) * X + winding
    across = (Y[:, None] - axis)[..., None] / between(random, 12, 55)
    top = random.uniform(0.4, 3)
    foot = top + random.uniform(1.5, 4.5) * (1 - np.abs(across) ** random.uniform(2, 5))
    return (top < DEPTHS) & (foot > DEPTHS)


def _wandering(random, usual, most=0.4):
    """The depth of a boundary in plan, with long swells and short bumps."""
    swells, bumps = (_waves(random, between(random, *span)) for span in ((40, 200), (10, 30)))
    return usual * _skewed(random, 0.95 * swells + 0.3 * bumps, random.uniform(0.08, most))


def _scatter(random):
    """A factor with a mean of 1: broad soft and firm zones, times thin lenses."""
    zones = _waves(random, between(random, 20, 150), between(random, 1, 6))
    lenses = _waves(random, between(random, 2, 15), between(random, 0.1, 0.5))
    return _skewed(random, zones, random.uniform(0.06, 0.25)) * _skewed(
        random, lenses, random.uniform(0.08, 0.3)
    )


def _waves(random, across, down=None, count=120):
    """A smooth field of unit variance: a sum of waves, `across` and `down` metres to a radian."""
    stretch = between(random, 0.6, 1.6)
    k_x, k_y, k_z = random.standard_t(5, (3, count))
    phase = (k_x * stretch * X[:, None] + k_y / stretch * Y[:, None, None]) / across
    phase = (phase + random.uniform(0, 2 * np.pi, count)).astype("f4")
    lag = (k_z[:, None] * (DEPTHS / down if down else [0])).astype("f4")
    return np.sqrt(2 / count) * (np.cos(phase) @ np.cos(lag) - np.sin(phase) @ np.sin(lag))


def _skewed(random, normal, cov):
    """Pearson's type III with a mean of 1, whose longer tail may be on either side."""
    knots = np.linspace(-4, 4, 33)
    values = pearson3.ppf(ndtr(knots), random.uniform(-0.7, 1.5), 1, cov)
    return np.interp(normal, knots, values.clip(0.25))
