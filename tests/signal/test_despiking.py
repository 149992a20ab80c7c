"""Noise, spikes and offsets, on made-up curves whose faults are known."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.ndimage import median_filter

from soilshear.signal.despiking import correct_volume, despike
from soilshear.signal.noise import noise_despite_repeats, noise_of, rolling_median

SIGMAS = 6
NOISE_MM = 0.002


def noise(count, deviation):
    return np.random.default_rng(0).normal(0, deviation, count)


def stress_kpa(count=200):
    travel_mm = np.linspace(0, 12, count)
    return 80 * travel_mm / (travel_mm + 0.5) + noise(count, 0.1)


def volume_curve(count):
    """Shear displacement, the true vertical displacement, and its reading."""
    travel_mm = np.linspace(0, 12, count)
    true_mm = 0.4 * (1 + np.tanh((travel_mm - 4) / 2))
    return travel_mm, true_mm, true_mm + noise(count, NOISE_MM)


def corrected_volume(travel_mm, read_mm, least=0.004):
    return correct_volume(travel_mm, read_mm, 1.5, SIGMAS, least)


def rows_of(flags):
    return np.flatnonzero(flags).tolist()


@pytest.mark.parametrize("rows", [3, 5, 9])
@pytest.mark.parametrize("count", [9, 10, 500])
def test_the_rolling_median_is_scipys(rows, count):
    for values in (noise(count, 1), noise(count, 1).round()):
        assert_array_equal(rolling_median(values, rows), median_filter(values, rows, mode="mirror"))


def test_a_rolling_median_wider_than_the_log_is_narrowed():
    assert rolling_median(np.array([1.0, 9, 2]), 9).tolist() == [2, 9, 2]


def test_the_noise_is_that_of_one_reading_whatever_the_curve_and_its_spikes():
    _, _, read_mm = volume_curve(5000)
    read_mm[::500] += 1
    # The estimate has a standard error of 2 %.
    assert noise_of(read_mm) == pytest.approx(NOISE_MM, rel=0.12)


def test_rounding_counts_as_noise():
    assert noise_of(np.linspace(0, 1, 2000).round(2)) == pytest.approx(0.01 / 12**0.5)


@pytest.mark.parametrize("values", [[1, 2], [5] * 20, range(20)])
def test_no_noise(values):
    assert noise_of(np.array(values, dtype=float)) == 0


def test_repeated_rows_do_not_hide_the_noise():
    travel_mm, _, read_mm = volume_curve(400)
    assert noise_despite_repeats(np.repeat(travel_mm, 4), np.repeat(read_mm, 4)) == noise_of(read_mm)


@pytest.mark.parametrize("rows", [[120], [120, 121], [60, 150]])
@pytest.mark.parametrize("size_kpa", [20, -20])
def test_spikes_in_a_stress_are_replaced_and_nothing_else(rows, size_kpa):
    clean = stress_kpa()
    faulty = clean.copy()
    faulty[rows] += size_kpa
    result = despike(faulty, SIGMAS)
    assert (rows_of(result.spikes), rows_of(result.offsets)) == (rows, [])
    assert_array_equal(np.delete(result.values, rows), np.delete(clean, rows))
    assert_allclose(result.values, clean, atol=0.7)
    assert_array_equal(faulty[rows], clean[rows] + size_kpa)


@pytest.mark.parametrize(
    "values",
    [
        pytest.param(stress_kpa(), id="a clean curve"),
        pytest.param(np.r_[0, np.full(99, 100)], id="an abrupt start"),
        pytest.param(np.r_[0, 150, np.full(28, 100)], id="a brittle peak at the first step of a sparse log"),
        pytest.param(np.r_[np.linspace(0, 100, 11), np.full(89, 40)], id="a brittle peak that is approached"),
        pytest.param(np.r_[np.full(50, 100), 101, np.full(49, 100)], id="too small to matter"),
    ],
)
def test_what_is_no_spike(values):
    assert not despike(values.astype(float), SIGMAS).spikes.any()


def test_a_high_second_reading_is_a_spike_in_a_dense_log():
    assert rows_of(despike(np.r_[100.0, 150, np.full(198, 100)], SIGMAS).spikes) == [1]


@pytest.mark.parametrize("count", [40, 80, 81, 2000])
def test_a_spike_and_an_offset_are_told_apart_and_taken_out(count):
    travel_mm, true_mm, read_mm = volume_curve(count)
    spike, offset = count // 2, 3 * count // 4
    read_mm[spike] += 0.15
    read_mm[offset:] -= 0.12
    before = read_mm.copy()
    result = corrected_volume(travel_mm, read_mm)
    assert (rows_of(result.spikes), rows_of(result.offsets)) == ([spike], [offset])
    assert_allclose(result.values, true_mm, atol=0.02)
    assert_array_equal(read_mm, before)


@pytest.mark.parametrize(("length", "spikes", "offsets"), [(3, [300, 301, 302], []), (4, [], [300, 304])])
def test_a_jump_that_lasts_over_three_readings_is_an_offset(length, spikes, offsets):
    travel_mm, _, read_mm = volume_curve(400)
    read_mm[300 : 300 + length] += 0.1
    result = corrected_volume(travel_mm, read_mm)
    assert (rows_of(result.spikes), rows_of(result.offsets)) == (spikes, offsets)


def test_an_offset_is_sized_from_more_than_its_two_readings():
    travel_mm, true_mm, _ = volume_curve(2000)
    read_mm = true_mm + NOISE_MM * (-1) ** np.arange(2000)
    read_mm[1500:] += 0.1
    # The two readings alone would leave twice the noise.
    assert abs(np.mean(corrected_volume(travel_mm, read_mm).values[1500:] - true_mm[1500:])) < NOISE_MM / 4


def test_a_gap_in_the_readings_is_no_offset():
    travel_mm, _, read_mm = (np.delete(values, slice(120, 140)) for values in volume_curve(400))
    assert np.diff(read_mm).max() > 0.1
    assert_array_equal(corrected_volume(travel_mm, read_mm).values, read_mm)


@pytest.mark.parametrize("count", [40, 400])
def test_a_fault_below_the_least_size_is_left(count):
    travel_mm, true_mm, _ = volume_curve(count)
    read_mm = true_mm + 0.05 * (travel_mm > 9)
    assert corrected_volume(travel_mm, read_mm, least=0.01).offsets.sum() == 1
    assert corrected_volume(travel_mm, read_mm, least=0.1).offsets.sum() == 0


def test_fewer_than_ten_readings_are_left_as_they_are():
    travel_mm, _, read_mm = volume_curve(9)
    read_mm[5] += 0.5
    assert_array_equal(corrected_volume(travel_mm, read_mm).values, read_mm)
