"""Sections and brute-force answers for the finite elements' tests and benchmark."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from morido.core.fem import LocalFailure, Model, solve_stresses
from morido.core.section import mean_of
from morido.core.stability.oriented import OrientedSection

from ..sections import normal, section, slope, soil

HOMOGENEOUS = (
    *("acads-1989-1a", "arai-tagyo-1985-1", "arai-tagyo-1985-2", "baker-1980-ru"),
    *("baker-leshchinsky-2001-plane", "chen-shao-1988-strip-load"),
    *("duncan-wright-2005-piezometric", "duncan-wright-2005-submerged-30ft"),
    *("fredlund-krahn-1977-dry", "fredlund-krahn-1977-piezometric", "fredlund-krahn-1977-ru"),
    *("loukidis-2003-dry", "morgenstern-1963-full-drawdown", "pockoski-duncan-2000-1"),
    *("pockoski-duncan-2000-2", "prob-cho-2010-clay-field", "prob-cho-2010-cphi-rho-0"),
    *("prob-li-lumb-1987-homogeneous", "tandjiria-2002-clay-fill", "yamagami-ueta-1988-uniform"),
)
TABLE_1 = {
    "youngs_modulus": (980_000, 0.1),
    "poissons_ratio": (0.3, 0.1),
    "unit_weight": (22.54, 0.1),
    "cohesion": (9.8, 0.1),
    "friction_angle": (35, 0.077),
}


def paper_slope(*certain):
    """Sakurai and Doi's rock. Their slope's shape is lost; this one is 20 m high at 55°."""
    rock = {key: normal(mean, cov * (key not in certain)) for key, (mean, cov) in TABLE_1.items()}
    return section(slope(20, 14, 40), {"rock": rock})


def everything_random():
    """Two drained soils and a clay, with free water, a load and an earthquake."""

    def stiff(modulus, ratio):
        return {"youngs_modulus": normal(modulus, 0.2), "poissons_ratio": normal(ratio, 0.05)}

    soils = {
        "fill": soil(normal(18, 0.1), normal(6, 0.3), normal(30, 0.1), **stiff(3e4, 0.3)),
        "clay": soil(normal(16, 0.1), 5, 0, strength_ratio=normal(0.4, 0.2), **stiff(5e3, 0.45)),
        "sand": soil(normal(20, 0.1), 0, normal(35, 0.1), ru=normal(0.3, 0.2), **stiff(5e4, 0.25)),
    }
    soils["fill"]["saturated_unit_weight"] = normal(20, 0.1)
    return section(
        slope(5, 9, 15),
        soils,
        (0, -3),
        -7,
        water_table=[[-24, 3], [15, 1]],
        water_rise={"mean": 0, "sd": 0.3},
        loads=[{"from": -15, "to": -10, "pressure": normal(20, 0.3)}],
        seismic_kh=normal(0.1, 0.3),
        correlations=[["fill.cohesion", "fill.friction_angle", -0.5]],
    )


def five_soils():
    """A fill on four strata, with E, ν, γ, c and φ random in each."""
    soils = {
        f"soil {number}": soil(
            normal(17 + number, 0.05),
            normal(cohesion, 0.25),
            normal(angle, 0.1),
            youngs_modulus=normal(modulus, 0.2),
            poissons_ratio=normal(0.35, 0.05),
        )
        for number, (cohesion, angle, modulus) in enumerate(
            [(8, 30, 3e4), (6, 20, 8e3), (4, 18, 4e3), (2, 32, 3e4), (10, 35, 6e4)]
        )
    }
    return section(slope(), soils, (0, -2, -4.5, -7), water_table=-1)


def solved_with(model, values, bedding=None):
    """A fresh factorisation on the same mesh, with every quantity fixed at `values` or its mean."""
    given, values = model.section, {**model.oriented.means, **values}
    soils = {
        name: replace(each, **{key: values[f"{name}.{key}"] for key in each.quantities})
        for name, each in given.soils.items()
    }
    fixed = replace(
        given,
        soils=soils,
        loads=tuple(
            replace(load, pressure=values[f"loads[{index}].pressure"])
            for index, load in enumerate(given.loads)
        ),
        water_rise=values["water_rise"],
        seismic_kh=values["seismic_kh"],
        model_factor=mean_of(given.model_factor),
    )
    sampled = Model(OrientedSection.towards(fixed, "right"), model.mesh, ())
    return LocalFailure(solve_stresses(sampled), bedding)


def monte_carlo(model, solutions, strengths=200):
    """The paper's rock, solved for each sample of E, ν and γ, and checked for many c and φ.

    Gives the sd of the displacements and of the stresses, and β in shear and in tension.
    """
    generator = np.random.default_rng(1)

    def scores(count):
        return ndtri((generator.permutation(count) + 0.5) / count)

    def drawn(key, standard):
        mean, cov = TABLE_1[key]
        return mean * (1 + cov * standard)

    # Chance correlation between the variables would be the greatest error in a sampled sd.
    standard = np.array([scores(solutions) for _ in range(3)])
    standard = np.linalg.solve(np.linalg.cholesky(np.cov(standard, bias=True)), standard)
    keys = ("poissons_ratio", "unit_weight", "youngs_modulus")
    stressing = {f"rock.{key}": drawn(key, row) for key, row in zip(keys, standard)}
    moves, stresses, in_shear, in_tension = [], [], [], []
    for sample in zip(*stressing.values()):
        local = solved_with(model, dict(zip(stressing, sample)))
        moves.append(local.stresses.displacement.mean)
        stresses.append(local.stress.mean)
        minor, major = np.linalg.eigvalsh(local.stress.mean[:, [[0, 2], [2, 1]]]).T
        cohesion = drawn("cohesion", scores(strengths))[:, None]
        angle = np.radians(drawn("friction_angle", scores(strengths)))[:, None]
        strength = 2 * cohesion * np.cos(angle) + (major + minor) * np.sin(angle)
        in_shear.append((strength < major - minor).mean(axis=0))
        in_tension.append(minor < 0)
    betas = (-ndtri(np.mean(failed, axis=0)) for failed in (in_shear, in_tension))
    return np.std(moves, axis=0), np.std(stresses, axis=0), *betas
