"""The statistics against SciPy, statsmodels and Matsuo and Kuroda's tables."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from morido.core.errors import InputError
from morido.core.soils import (
    analyse_variance,
    chi_squared,
    regress,
    shear_envelopes,
    soil_statistics,
)

from .ground import site

DENSITIES = np.array([1.45, 1.50, 1.55, 1.60, 1.65])
seeds = st.integers(0, 10_000)

# Water contents; each term's squares, F and contribution; the error's freedom, squares and share.
TABLES = {
    "3, dry": (
        (5, 10),
        {"w linear": (40.28, 53.7, 66.1), "γd linear": (14.37, 19.2, 22.9)},
        (7, 5.26, 11.0),
    ),
    "3, wet": (
        (10, 15),
        {"γd linear": (4.15, 5.8, 11.7), "w linear × γd linear": (20.02, 27.8, 66.0)},
        (7, 5.06, 22.3),
    ),
    "3, all": (
        (5, 10, 15),
        {
            "w linear": (26.96, 31.3, 29.3),
            "w quadratic": (18.75, 21.8, 20.1),
            "w linear × γd linear": (33.95, 39.5, 37.1),
        },
        (11, 9.51, 13.5),
    ),
    "4, wet": (
        (10, 15),
        {"w linear": (18.32, 65.4, 62.3), "γd linear": (8.69, 31.0, 29.1)},
        (7, 1.95, 8.6),
    ),
    "4, all": ((5, 10, 15), {"w linear": (43.96, 13.5, 47.2)}, (13, 42.25, 52.8)),
}


def experiment(waters, terms, error):
    """The paper prints no raw data: these cells have its sums of squares, by textbook contrasts."""
    by_water = {2: [[1, 1], [-1, 1]], 3: [[1, 1, 1], [-1, 0, 1], [1, -2, 1]]}[len(waters)]
    by_density = [
        [1] * 5,
        [-2, -1, 0, 1, 2],
        [2, -1, -2, -1, 2],
        [-1, 2, 0, -2, 1],
        [1, -4, 6, -4, 1],
    ]
    names = {(1, 0): "w linear", (2, 0): "w quadratic", (0, 1): "γd linear"}
    names[1, 1] = "w linear × γd linear"
    cells = np.full((len(waters), 5), 30.0)
    for i, j in list(product(range(len(waters)), range(5)))[1:]:
        contrast = np.outer(by_water[i], by_density[j])
        squares = terms.get(names.get((i, j)), [error[1] / error[0]])[0]
        cells += contrast * np.sqrt(squares / np.sum(contrast**2))
    return np.repeat(waters, 5), np.tile(DENSITIES, len(waters)), cells.ravel()


@pytest.mark.parametrize("name", TABLES)
def test_the_papers_analyses_of_variance(name):
    _, printed, error = TABLES[name]
    *terms, left = analyse_variance(*experiment(*TABLES[name]))
    assert {term.name for term in terms} == set(printed)
    for term in terms:
        _, ratio, contribution = printed[term.name]
        # The paper divides by the error's variance as it prints it, to two decimals.
        assert round(term.ratio * left.variance / round(left.variance, 2), 1) == ratio
        assert term.contribution == pytest.approx(contribution, abs=0.2)
    assert (left.freedom, left.squares) == pytest.approx(error[:2])
    assert left.contribution == pytest.approx(error[2], abs=0.3)


def test_table_3_comes_out_of_a_table_of_tests():
    water, density, friction = experiment(*TABLES["3, all"])
    columns = {"water_content": water, "dry_unit_weight": 9.81 * density}
    found = soil_statistics(*site({**columns, "friction_angle": friction, "cohesion": 5}, "fill"))
    shares = [term.contribution for term in found.soils["fill"].variances["friction_angle"]]
    assert shares == pytest.approx([29.3, 20.1, 37.1, 13.5], abs=0.2)


def test_variance_agrees_with_statsmodels():
    api = pytest.importorskip("statsmodels.api")
    w, d = np.repeat([5.0, 9, 16], 5), np.tile(DENSITIES, 3)
    x, y = w - w.mean(), d - d.mean()
    values = 30 - 0.8 * x + 20 * y + 4 * x * y + np.random.default_rng(3).normal(0, 0.5, 15)
    fit = api.OLS(values, np.column_stack([np.ones(15), x, y, x * y])).fit()
    *terms, error = analyse_variance(w, d, values)
    assert [term.ratio for term in terms] == pytest.approx(fit.tvalues[1:] ** 2)
    assert [term.p for term in terms] == pytest.approx(fit.pvalues[1:])
    assert (error.squares, error.freedom) == pytest.approx((fit.ssr, fit.df_resid))


@given(seeds, st.integers(5, 60), st.sampled_from([1, 2]))
def test_regression_agrees_with_statsmodels(seed, count, degree):
    api = pytest.importorskip("statsmodels.api")
    random = np.random.default_rng(seed)
    x = random.uniform(10, 40, count)
    y = 3 - 0.1 * x + random.normal(size=count)
    fit = api.OLS(y, np.vander(x, degree + 1, increasing=True)).fit()
    found, at = regress(x, y, degree), np.array([5.0, 25, 45])
    assert found.coefficients == pytest.approx(fit.params)
    assert found.errors == pytest.approx(fit.bse)
    assert (found.p, found.r**2) == pytest.approx((fit.pvalues[-1], fit.rsquared))
    predicted = fit.get_prediction(np.vander(at, degree + 1, increasing=True))
    for of_a_test in (False, True):
        assert np.transpose(found.limits(at, of_a_test)) == pytest.approx(
            predicted.conf_int(obs=of_a_test)
        )


@given(seeds, st.integers(25, 300), st.sampled_from(["normal", "lognormal"]))
def test_chi_squared_agrees_with_scipy(seed, count, distribution):
    values = np.random.default_rng(seed).lognormal(3, 0.3, count)
    found = chi_squared(values, distribution)
    plain = np.log(values) if distribution == "lognormal" else values
    edges = stats.norm(plain.mean(), plain.std(ddof=1)).ppf(np.linspace(0, 1, found.classes + 1))
    seen = np.diff(np.searchsorted(np.sort(plain), edges))
    statistic = np.sum((seen - seen.mean()) ** 2 / seen.mean())
    assert found.statistic == pytest.approx(statistic)
    assert found.p == pytest.approx(stats.chi2.sf(statistic, found.classes - 3))


def test_chi_squared_rejects_about_one_true_fit_in_twenty():
    sets = np.random.default_rng(0).normal(30, 5, (1000, 100))
    assert np.mean([chi_squared(each).p < 0.05 for each in sets]) == pytest.approx(0.05, abs=0.02)


def test_a_summary_agrees_with_scipy():
    values = np.random.default_rng(1).normal(30, 5, (40, 1))
    summary = soil_statistics(*site({"cu": values})).soils["clay"].summaries["cu"]
    assert (summary.count, summary.mean) == pytest.approx((40, values.mean()))
    assert summary.cov == pytest.approx(stats.variation(values, ddof=1)[0])
    assert summary.mean_cov * summary.mean == pytest.approx(stats.sem(values)[0])


def test_envelopes_are_those_of_all_81_combinations():
    normal = np.array([40.0, 80, 120, 160])
    shear = 12 + 0.6 * normal[:, None] + np.random.default_rng(0).normal(0, 4, (4, 3))
    lines = [stats.linregress(normal, each) for each in product(*shear)]
    found = shear_envelopes(np.repeat(normal, 3), shear.ravel())
    assert found.combinations == 81
    assert found.cohesion == pytest.approx([line.intercept for line in lines])
    assert found.tan_friction == pytest.approx([line.slope for line in lines])


@pytest.mark.parametrize(
    "work",
    [
        lambda: regress([1, 1, 1], [1, 2, 3]),
        lambda: shear_envelopes([50, 50], [30, 32]),
        lambda: analyse_variance([1, 1, 2], [1, 2, 1], [3, 4, 5]),
    ],
)
def test_too_little_data_is_an_error(work):
    with pytest.raises(InputError, match="needs"):
        work()
