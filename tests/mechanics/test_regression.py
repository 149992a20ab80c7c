"""Least squares, outlying points and nominal levels, on arrays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.regression.linear_model import OLS

from soilshear.strength import regression
from soilshear.strength.levels import levels

STRESSES_KPA = np.array([50.0, 100, 200, 300, 400])


def outlying(x, y):
    return regression.outlying(x, regression.line(x, y))


def test_the_interval_of_a_slope_and_of_a_mean():
    shear_kpa = np.array([41.0, 68, 145, 205, 284])
    expected = stats.linregress(STRESSES_KPA, shear_kpa)
    slope = regression.line(STRESSES_KPA, shear_kpa).estimate(1)
    assert (slope.low, slope.high) == pytest.approx(stats.t.interval(0.95, 3, expected.slope, expected.stderr))
    mean = regression.mean(np.array([31.0, 32, 33]))
    assert (mean.value, mean.high) == pytest.approx((32, 32 + 4.303 / 3**0.5), abs=0.001)


def test_two_points_give_a_line_without_an_interval():
    slope = regression.line(np.array([100.0, 200]), np.array([70.0, 130])).estimate(1)
    assert (slope.value, slope.low, slope.high) == (pytest.approx(0.6), None, None)


@pytest.mark.filterwarnings("error")
def test_an_outlier_is_given_its_distance_from_the_line_of_the_others():
    assert_allclose(outlying(STRESSES_KPA, 0.7 * STRESSES_KPA + [0, 0, -30, 0, 0]), [0, 0, -30, 0, 0], atol=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("x", "y"),
    [
        pytest.param([50, 100, 200], [35, 120, 140], id="three points"),
        pytest.param([50, 100, 200, 400], [35, 70, 140, 280], id="an exact line"),
        pytest.param([50, 100, 200, 400], [0, 0, 0, 0], id="no residual at all"),
        pytest.param([100, 100, 100, 400], [69, 70, 71, 900], id="one point fixes the slope"),
    ],
)
def test_no_outlier_where_the_others_cannot_show_one(x, y):
    assert_allclose(outlying(np.array(x, dtype=float), np.array(y, dtype=float)), 0, atol=1e-9)


def test_outliers_are_those_that_statsmodels_finds_by_refitting():
    generator = np.random.default_rng(0)
    flagged = 0
    for count in generator.integers(4, 12, 60):
        x = generator.uniform(50, 400, count)
        y = 0.7 * x + 3 * generator.standard_t(2, count)
        influence = OLS(y, np.column_stack([np.ones(count), x])).fit().get_influence()
        deleted = np.abs(influence.resid_studentized_external)
        expected = (deleted > stats.t.ppf(0.975, count - 3)) | ((influence.cooks_distance[0] > 1) & (deleted > 2))
        assert_allclose(outlying(x, y), np.where(expected, influence.resid_press, 0))
        flagged += expected.sum()
    assert flagged > 10


def test_values_near_each_other_share_a_level():
    assert levels([203, 98, 100, 105, 199], share=0.1) == {98: 100, 100: 100, 105: 100, 199: 201, 203: 201}
    assert levels([]) == {}


def test_a_slow_drift_is_not_one_level():
    assert levels([0, 2, 4, 6, 8, 10], distance=3) == {0: 2, 2: 2, 4: 2, 6: 8, 8: 8, 10: 8}
