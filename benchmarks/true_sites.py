"""Made-up sites whose ground is known everywhere, and the F that this ground really gives.

A 4 m fill runs 200 m north along x = 0, on clay over rock. Nothing here uses Morido's fields,
kriging, search or slices.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.sparse import csr_matrix

from morido.tests.oracles import Circles, random_circles
from morido.tests.sections import section, soil

HEIGHT, CREST, SLOPE, LENGTH = 4.0, 8.0, 2.0, 200.0
FILL = {"unit_weight": 19, "cohesion": 10, "friction_angle": 30}
CLAY_WEIGHT, DEEPEST = 16, 14.0
X, Y = np.arange(-24, 37, 2.0), np.arange(0, LENGTH + 1, 5.0)
DEPTHS = np.arange(0.05, DEEPEST, 0.1)
TEST_ERROR = 0.1


@dataclass(frozen=True)
class TrueSite:
    """`strength` is (Y, X, DEPTHS) in kPa, and `thickness` is the clay's at each Y.

    `holes` are (row, column) in that grid, and `tests` are (hole, depth, c_u as measured).
    """

    mean: float
    cov: float
    theta_h: float
    theta_v: float
    strength: np.ndarray
    thickness: np.ndarray
    holes: list
    tests: list


def draw_site(random, even_thickness=False):
    cov, theta_h, theta_v = random.uniform(0.2, 0.4), *random.choice([0.5, 1, 2], 2) * [50, 2]
    white = random.standard_normal((Y.size * X.size, DEPTHS.size), "f4")
    field = _in_plan(theta_h) @ white @ _along(DEPTHS, theta_v).T.astype("f4")
    strength = lognormal(field, cov).reshape(Y.size, X.size, -1)

    usual, scatter, theta = random.uniform([3, 0.1, 100], [7, 0.5, 400])
    wander = _along(Y, theta) @ random.standard_normal(Y.size)
    thickness = (usual * lognormal(wander, scatter * (not even_thickness))).clip(1, DEEPEST)

    rows = random.choice(Y.size, random.integers(2, 5), replace=False)
    holes = list(zip(rows, random.integers(2, 23, rows.size)))
    tests = [
        (hole, DEPTHS[at], strength[row, column, at] * lognormal(random.normal(), TEST_ERROR))
        for hole, (row, column) in enumerate(holes)
        for at in range(5, int(10 * thickness[row]), 10)
    ]
    # Choosing the tests' average, and not the true mean, leaves the true mean no favoured range.
    mean = np.exp(random.uniform(*np.log([12, 25]))) / np.mean([test[2] for test in tests])
    tests = [(hole, depth, mean * value) for hole, depth, value in tests]
    return TrueSite(mean, cov, theta_h, theta_v, mean * strength, thickness, holes, tests)


def lognormal(normal, cov):
    """With a mean of 1."""
    variance = np.log1p(cov**2)
    return np.exp(np.sqrt(variance) * normal - variance / 2)


def _along(places, theta):
    return np.linalg.cholesky(np.exp(-2 * np.abs(places[:, None] - places) / theta))


@cache
def _in_plan(theta):
    points = (X + 1j * Y[:, None]).ravel()
    return _along(points, theta).astype("f4")


def true_fs(strength, thickness):
    """Bishop's least F of the right slope at each Y, over every circle that stays above rock."""
    depth, cells, driving, (in_fill, sin, cos) = _circles()
    tan = np.tan(np.radians(FILL["friction_angle"]))
    in_clay = cells @ strength.reshape(len(strength), -1).T.astype("f4")
    in_clay[depth[:, None] > thickness] = np.inf
    rough = (in_clay + _fill_at_failure()[:, None]) / driving[:, None]
    best = np.argpartition(rough, 20, axis=0)[:20]
    in_clay, fs = np.take_along_axis(in_clay, best, axis=0), np.ones(best.shape)
    for _ in range(8):
        m_alpha = cos[best] + sin[best] * tan / fs[..., None]
        fs = (in_clay + (in_fill[best] / m_alpha).sum(axis=-1)) / driving[best]
    return fs.min(axis=0)


@cache
def _fill_at_failure():
    in_fill, sin, cos = _circles()[3]
    return (in_fill / (cos + sin * np.tan(np.radians(FILL["friction_angle"])))).sum(axis=1)


def plain_section(strength=16.0, thickness=DEEPEST):
    toe = CREST / 2 + SLOPE * HEIGHT
    ground = [[-40, 0], [-toe, 0], [-CREST / 2, HEIGHT], [CREST / 2, HEIGHT], [toe, 0], [40, 0]]
    return section(ground, {"fill": FILL, "clay": soil(CLAY_WEIGHT, strength)}, [0], -thickness)


@cache
def _circles(per_band=220):
    """Circles of low F from every 0.25 m of depth, as weights on the clay's cells."""
    plain, random = plain_section(), np.random.default_rng(0)
    pool = random_circles(plain, 200_000, random, (-12, 5), (11, 32), slices=30)
    merit = np.log(pool.bishop()) + 0.05 * random.normal(size=len(pool.z))
    bands = np.floor(4 * pool.z.min(axis=1))
    order = np.argsort(merit)
    chosen = np.hstack([order[bands[order] == band][:per_band] for band in np.unique(bands)])
    chosen = chosen[np.isfinite(merit[chosen])]
    circles = Circles(plain, *pool.definitions[:, chosen], slices=240)

    weight, sin, cos = circles.weight(), np.sin(circles.alpha), np.cos(circles.alpha)
    is_clay = circles.layer == 1
    column = np.round((circles.x - X[0]) / 2).astype(int)
    cell = column * DEPTHS.size + (-10 * circles.z).astype(int).clip(0, DEPTHS.size - 1)
    entries = (circles.width / cos)[is_clay], (np.nonzero(is_clay)[0], cell[is_clay])
    cells = csr_matrix(entries, (len(cell), X.size * DEPTHS.size), "f4")
    friction = weight * np.tan(np.radians(FILL["friction_angle"]))
    in_fill = (FILL["cohesion"] * circles.width + friction) * ~is_clay
    slices = in_fill, sin * ~is_clay, cos
    return -circles.z.min(axis=1), cells, (weight * sin).sum(axis=1), slices
