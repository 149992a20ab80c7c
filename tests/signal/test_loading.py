"""Kinds of loading, and points on a curve, on arrays short enough to check by eye."""

import numpy as np
import pytest

from soilshear.signal import loading, positions
from soilshear.signal.loops import Loop, find_loops


def floats(*values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(("values", "sign"), [((5, 4, 9, 15), 1), ((0, 1, -6, 10), -1), ((3, 3, 3), 1)])
def test_the_first_large_move_gives_the_direction(values, sign):
    assert loading.first_direction(floats(*values)) == sign


@pytest.mark.parametrize(
    ("load", "row"),
    [
        pytest.param((0, 80, 100, 0, -10, -10), None, id="a final unloading"),
        pytest.param((0, 80, 20, 90, 100, 90), None, id="an unloading loop"),
        pytest.param((0, 80, 100, 0, -60, -60), 4, id="a reversed load"),
    ],
)
def test_reversal(load, row):
    assert loading.reversal_row(floats(*load)) == row


@pytest.mark.parametrize(
    ("travel", "load", "loops"),
    [
        pytest.param((0, 1, 2, 3, 2.8, 2.6, 2.8, 3.1, 4), (0, 50, 70, 80, 40, 0, 40, 80, 85), [(3, 5, 7)], id="a loop"),
        pytest.param((0, 1, 2, 3, 4, 5, 6), (0, 50, 80, 60, 80, 60, 80), [], id="stick-slip"),
        pytest.param((0, 1, 2, 3, 2.8, 2.6), (0, 50, 70, 80, 40, 0), [], id="a final unloading"),
    ],
)
def test_loops(travel, load, loops):
    assert find_loops(floats(*travel), floats(*load)) == [Loop(*rows) for rows in loops]


def test_a_step_in_the_stress_is_told_from_drift_and_seating():
    travel, rows = np.linspace(0, 10, 501), np.arange(501)
    assert loading.stress_step_row(travel, 100 + 50.0 * (rows >= 300), 20) == 300
    assert loading.stress_step_row(travel, 100 + 5 * travel, 20) is None
    assert loading.stress_step_row(travel, 100 + 50.0 * (rows >= 3), 20) is None


def test_standstill_and_unloading_come_after_the_last_moving_row():
    assert loading.last_moving_row(floats(0, 1, 2, 3, 4, 4, 4, 3.9)) == 4


@pytest.mark.parametrize(("target", "position"), [(-1, 0), (0.5, 0.5), (1, 1), (2, 2.25), (5.000001, 3), (5.1, None)])
def test_the_position_at_a_travel(target, position):
    assert positions.position_at(floats(0, 1, 1, 5), target) == position


def test_the_value_between_two_rows_and_at_the_last():
    assert [positions.value_at(floats(0, 10, 30), position) for position in (0, 1.25, 2)] == [0, 15, 30]


@pytest.mark.parametrize(("limit", "position"), [(None, 5), (0.5, 0.5), (4, 1), (4.1, 1), (4.9, 4.9)])
def test_the_first_maximum_up_to_a_limit(limit, position):
    assert positions.highest(floats(0, 50, 50 + 1e-12, 45, 40, 70), limit) == position


def test_the_secant_modulus_counts_from_the_stress_at_the_start():
    strain_pct = floats(0, 1, 2, 4)
    assert positions.secant_modulus_kpa(strain_pct, floats(20, 120, 160, 180), 3) == pytest.approx(80 / 0.008)
    assert positions.secant_modulus_kpa(strain_pct, floats(20, 15, 10, 5), 3) is None
    assert positions.secant_modulus_kpa(floats(0, 0, 1, 2), floats(0, 90, 95, 100), 3) is None


def test_the_late_change_is_that_of_the_last_fifth():
    travel = floats(0, 3, 7, 8.5, 10)
    assert positions.late_change(travel, floats(0, 150, 100, 97, 94)) == pytest.approx(-4)
