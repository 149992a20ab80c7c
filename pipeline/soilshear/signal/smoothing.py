"""Smoothing over windows of travel, not of rows, so that the logging interval does not matter."""

from dataclasses import dataclass

import numpy as np

from soilshear.model.channels import Floats

_BINS_A_WINDOW = 24
_CENTRES_A_WINDOW = 12
_LEAST_POINTS = 5


@dataclass(frozen=True)
class LocalFit:
    """Value and slope at evenly spaced centres. They stop short of the ends, where a slope is unsure."""

    centres: Floats
    values: Floats
    slopes: Floats


def usable_window(travel: Floats, window: float) -> float:
    """The set window, kept between a hundredth and a third of the test."""
    return float(np.clip(window, travel[-1] / 100, travel[-1] / 3))


def local_cubic(travel: Floats, values: Floats, window: float) -> LocalFit:
    """Fit a weighted cubic around each centre. `travel` starts at 0 and never falls."""
    # Binning bounds the work for any number of readings.
    bins = (travel * (_BINS_A_WINDOW / window) + 1e-6).astype(np.int64)
    counts = np.bincount(bins)
    filled = counts > 0
    x, y = (np.bincount(bins, column)[filled] / counts[filled] for column in (travel, values))
    centres = np.arange(window / 6, travel[-1] - window / 2 + 1e-9, window / _CENTRES_A_WINDOW)
    offsets = x[None, :] - centres[:, None]
    # Narrow near the start, where a stiff specimen peaks; wide where readings are few.
    nearest = min(_LEAST_POINTS, len(x) - 1)
    reach = np.maximum(
        np.minimum(centres, window / 2) * 1.2,
        np.partition(np.abs(offsets), nearest, axis=1)[:, nearest] * 1.05,
    )
    # In a gap, reach readings on both sides, or the cubic would extrapolate.
    after = np.searchsorted(x, centres)
    flanks = np.maximum(centres - x[np.maximum(after - 2, 0)], x[np.minimum(after + 1, len(x) - 1)] - centres)
    reach = np.maximum(reach, 1.2 * flanks)
    scaled = offsets / reach[:, None]
    term = np.maximum(1 - scaled * scaled, 0) * counts[filled]
    moments, sums = [], []
    for power in range(7):
        moments.append(term.sum(axis=1))
        if power < 4:
            sums.append(term @ y)
        term = term * scaled
    normal = np.array(moments).T[:, np.add.outer(range(4), range(4))]
    normal = normal + 1e-10 * normal[:, :1, :1] * np.diag([0, 1, 1, 1])
    solution = np.linalg.solve(normal, np.array(sums).T[..., None])[..., 0]
    return LocalFit(centres, solution[:, 0], solution[:, 1] / reach)


def average_dense(travel: Floats, values: Floats, window: float) -> Floats:
    """Average where nine or more readings fall in the window, so that noise does not raise a peak.

    Elsewhere a reading stays as it was measured.
    """
    rows = np.arange(len(travel))
    if len(rows) < 9 or not np.ptp(values) or (travel[8:] - travel[:-8]).min() > window:
        return values
    before = rows - np.searchsorted(travel, travel - window / 2 * (1 + 1e-6))
    after = np.searchsorted(travel, travel + window / 2 * (1 + 1e-6)) - 1 - rows
    half = np.minimum(before, after)
    totals = np.r_[0, np.cumsum(values)]
    return np.where(half >= 4, (totals[rows + half + 1] - totals[rows - half]) / (2 * half + 1), values)
