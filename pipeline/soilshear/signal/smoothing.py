"""Smoothing over windows of travel, not of rows, so that the logging interval does not matter."""

from dataclasses import dataclass

import numpy as np

from soilshear.model.channels import Floats, Integers
from soilshear.signal.noise import rolling_mean

_MOST_WINDOWS_PER_TEST = 100
"""This bounds the number of fits, whatever window is set."""
_LEAST_WINDOWS_PER_TEST = 3
"""A wider window would flatten the peak of a short test."""
_BINS_PER_WINDOW = 24
"""Readings are averaged in bins, which bounds the work. A cubic is as good as straight over so short a bin."""
_CENTRES_PER_WINDOW = 12
"""Close enough that the highest rate is not missed between two centres."""
_START_MARGINS_PER_WINDOW = 6
"""No slope is given in the first sixth of a window. The margin is this short because a stiff specimen peaks early."""
_LEAST_BINS_PER_FIT = 6
"""Two more than a cubic's coefficients, so that it smooths the readings and does not just pass through them."""
_REACH_FACTOR = 1.2
"""Weights fall to 0 at the reach, so it goes this far past a reading that must count."""
_SPARSE_REACH_FACTOR = 1.05
"""The same for the farthest of the least number of bins; smaller, because few readings widen the fit enough."""
_LEAST_ROWS_AVERAGED = 9
"""Among fewer readings in a window, the highest is more likely the peak itself than noise."""


@dataclass(frozen=True)
class LocalFit:
    """Value and slope at evenly spaced centres. They stop short of the ends, where a slope is unsure."""

    centres: Floats
    values: Floats
    slopes: Floats


def usable_window(travel: Floats, window: float) -> float:
    """The set window, kept between a hundredth and a third of the test."""
    return float(np.clip(window, travel[-1] / _MOST_WINDOWS_PER_TEST, travel[-1] / _LEAST_WINDOWS_PER_TEST))


def local_cubic(travel: Floats, values: Floats, window: float) -> LocalFit:
    """Fit a weighted cubic around each centre. `travel` starts at 0 and never falls."""
    bin_travel, bin_values, bin_counts = _bin_means(travel, values, window)
    first_centre, last_centre = window / _START_MARGINS_PER_WINDOW, travel[-1] - window / 2
    centres = np.arange(first_centre, last_centre + 1e-9, window / _CENTRES_PER_WINDOW)
    # From here on, a matrix has a row for each centre and a column for each bin.
    distances = bin_travel[None, :] - centres[:, None]
    reach = _reach(bin_travel, centres, distances, window)
    scaled = distances / reach[:, None]
    weights: Floats = np.maximum(1 - scaled * scaled, 0) * bin_counts
    coefficients = _weighted_cubics(scaled, bin_values, weights)
    return LocalFit(centres, values=coefficients[:, 0], slopes=coefficients[:, 1] / reach)


def _bin_means(travel: Floats, values: Floats, window: float) -> tuple[Floats, Floats, Integers]:
    """The mean travel, the mean value and the number of readings of each bin that has any."""
    # The small addition keeps a reading on a bin's edge in the same bin, whatever unit it was logged in.
    bins = (travel * (_BINS_PER_WINDOW / window) + 1e-6).astype(np.int64)
    counts = np.bincount(bins)
    filled = counts > 0
    counts = counts[filled]
    return np.bincount(bins, travel)[filled] / counts, np.bincount(bins, values)[filled] / counts, counts


def _reach(bin_travel: Floats, centres: Floats, distances: Floats, window: float) -> Floats:
    """How far each fit reaches to either side: the longest of three needs."""
    # Half a window, but less near the start, where a stiff specimen peaks.
    usual = _REACH_FACTOR * np.minimum(centres, window / 2)

    # Where readings are few, far enough to hold enough of them.
    farthest = min(_LEAST_BINS_PER_FIT, len(bin_travel)) - 1
    to_enough_bins = _SPARSE_REACH_FACTOR * np.partition(np.abs(distances), farthest, axis=1)[:, farthest]

    # In a gap, to two readings on each side, or the cubic would extrapolate.
    next_bin = np.searchsorted(bin_travel, centres)
    second_before = bin_travel[np.maximum(next_bin - 2, 0)]
    second_after = bin_travel[np.minimum(next_bin + 1, len(bin_travel) - 1)]
    across_gap = _REACH_FACTOR * np.maximum(centres - second_before, second_after - centres)
    return np.asarray(np.maximum.reduce([usual, to_enough_bins, across_gap]))


def _weighted_cubics(x: Floats, y: Floats, weights: Floats) -> Floats:
    """For each row of `x` and `weights`, the least-squares coefficients of y = a0 + a1 x + a2 x² + a3 x³.

    All rows are solved at once, from the normal equations Σ_j (Σ w x^(i+j)) a_j = Σ w x^i y.
    """
    weighted_power = weights
    power_sums, right_sides = [], []
    for power in range(7):
        power_sums.append(weighted_power.sum(axis=1))
        if power < 4:
            right_sides.append(weighted_power @ y)
        weighted_power = weighted_power * x
    matrices = np.array(power_sums).T[:, np.add.outer(range(4), range(4))]
    # A trace of damping keeps the equations solvable with fewer than four distinct readings.
    matrices = matrices + 1e-10 * matrices[:, :1, :1] * np.diag([0, 1, 1, 1])
    return np.asarray(np.linalg.solve(matrices, np.array(right_sides).T[..., None])[..., 0])


def average_dense(travel: Floats, values: Floats, window: float) -> Floats:
    """Average where nine or more readings fall in the window, so that noise does not raise a peak.

    Elsewhere a reading stays as it was measured.
    """
    if not _is_dense_anywhere(travel, window) or not np.ptp(values):
        return values
    rows = np.arange(len(travel))
    reach = window / 2 * (1 + 1e-6)
    rows_before = rows - np.searchsorted(travel, travel - reach)
    rows_after = np.searchsorted(travel, travel + reach) - 1 - rows
    # As many on one side as on the other, or the mean would lag on a slope.
    each_side = np.minimum(rows_before, rows_after)
    return np.where(2 * each_side + 1 >= _LEAST_ROWS_AVERAGED, rolling_mean(values, each_side), values)


def _is_dense_anywhere(travel: Floats, window: float) -> bool:
    steps = _LEAST_ROWS_AVERAGED - 1
    return bool((travel[steps:] - travel[:-steps] <= window).any())
