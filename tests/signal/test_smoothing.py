"""Smoothing, and the sign of a volume reading, on curves given by formulas."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilshear.signal.sign import dilation_sign
from soilshear.signal.smoothing import average_dense, local_cubic, usable_window

TRAVEL_MM = np.linspace(0, 12, 400)
CUBIC = np.polynomial.Polynomial([0.1, -0.2, 0.06, -0.003])
PEAKED_RATIO = 0.6 * (1 - np.exp(-2 * TRAVEL_MM)) + 0.25 * np.exp(-((TRAVEL_MM - 3) ** 2) / 2)
HARDENING_RATIO = 0.6 * TRAVEL_MM / (TRAVEL_MM + 2)


@pytest.mark.parametrize(("window", "expected"), [(0.01, 0.12), (1.5, 1.5), (10, 4)])
def test_the_window_suits_the_length_of_the_test(window, expected):
    assert usable_window(TRAVEL_MM, window) == pytest.approx(expected)


@pytest.mark.parametrize(
    "travel_mm",
    [np.linspace(0, 12, 12), np.linspace(0, 12, 20_000), TRAVEL_MM**2 / 12, np.delete(TRAVEL_MM, slice(100, 200))],
    ids=["sparse", "dense", "uneven", "with a gap"],
)
def test_a_cubic_and_its_slope_are_recovered_however_it_is_logged(travel_mm):
    fit = local_cubic(travel_mm, CUBIC(travel_mm), 1.5)
    assert (fit.centres[0], fit.centres[-1]) == pytest.approx((0.25, 11.25))
    assert_allclose(fit.values, CUBIC(fit.centres), atol=2e-4)
    assert_allclose(fit.slopes, CUBIC.deriv()(fit.centres), atol=2e-4)


def test_the_slope_is_that_of_numpys_weighted_fit():
    travel_mm = np.linspace(0, 12, 150)  # No two readings share a bin.
    values = np.random.default_rng(0).normal(size=150)
    fit = local_cubic(travel_mm, values, 1.5)
    distances_mm = travel_mm - fit.centres[40]
    weights = np.maximum(1 - (distances_mm / 0.9) ** 2, 0)
    *_, slope, value = np.polyfit(distances_mm, values, 3, w=np.sqrt(weights))
    assert (fit.values[40], fit.slopes[40]) == pytest.approx((value, slope), abs=1e-5)


def test_dense_readings_are_averaged_without_lag():
    travel_mm = np.linspace(0, 1, 1001)
    flicker = (-1.0) ** np.arange(1001)
    averaged = average_dense(travel_mm, 100 * travel_mm + flicker, 0.05)
    assert_allclose(averaged[25:-25], 100 * travel_mm[25:-25], atol=0.02)
    assert_array_equal(averaged[:4], (100 * travel_mm + flicker)[:4])


@pytest.mark.parametrize("count", [5, 400])
def test_sparse_readings_are_not_averaged(count):
    assert_array_equal(average_dense(TRAVEL_MM[:count], PEAKED_RATIO[:count], 0.05), PEAKED_RATIO[:count])


def sign_of(stress_ratio, rate, noise_mm=0.002):
    reading_mm = np.cumsum(rate) * TRAVEL_MM[1]
    return dilation_sign(TRAVEL_MM, stress_ratio, local_cubic(TRAVEL_MM, reading_mm, 1.5), noise_mm)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("stress_ratio", [PEAKED_RATIO, HARDENING_RATIO], ids=["dense", "loose"])
def test_the_sign_of_a_soil_that_follows_taylors_rule(stress_ratio, sign):
    assert sign_of(stress_ratio, sign * (stress_ratio - 0.6)) == sign


def test_no_sign_from_weak_evidence():
    assert sign_of(PEAKED_RATIO, PEAKED_RATIO - 0.6, noise_mm=0.1) == 0, "lost in the noise"
    assert sign_of(PEAKED_RATIO, 0.01 * (PEAKED_RATIO - 0.6), noise_mm=0) == 0, "the rate hardly changes"
    assert sign_of(PEAKED_RATIO, np.full(400, 0.05)) == 0, "a steady drift"
    assert sign_of(HARDENING_RATIO, 0.2 * HARDENING_RATIO) == 0, "may be settlement that speeds up"
