"""Spikes (a reading or two off the curve) and skips (a lasting step), found and mended."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from soilshear.model.channels import Flags, Floats
from soilshear.signal.sparse_logs import fit_sparse

SPARSE_READINGS = 80
"""Up to this many readings, the curve's own bending between them is as large as a fault."""

_MAD_TO_SIGMA = 1.4826
_LONGEST_SPIKE_ROWS = 3
_MOST_SKIPS_REFINED = 50


@dataclass(frozen=True)
class Corrected:
    values: Floats
    spikes: Flags
    offsets: Flags


def rolling_median(values: Floats, rows: int) -> Floats:
    """The median of an odd number of rows around each; the ends are mirrored."""
    half = min(rows // 2, len(values) - 1)
    padded = np.concatenate([values[half:0:-1], values, values[-2 : -half - 2 : -1]])
    if half == 2:
        # Of five, by comparisons alone: several times quicker than sorting.
        first, second, fourth, fifth = padded[:-4], padded[1:-3], padded[3:-1], padded[4:]
        low = np.maximum(np.minimum(first, second), np.minimum(fourth, fifth))
        high = np.minimum(np.maximum(first, second), np.maximum(fourth, fifth))
        return values.clip(np.minimum(low, high), np.maximum(low, high))
    return np.sort(sliding_window_view(padded, 2 * half + 1), axis=1)[:, half]


def _middle(values: Floats) -> float:
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def noise_of(values: Floats) -> float:
    """The standard deviation of one reading, from second differences; never less than rounding adds."""
    if len(values) < 3:
        return 0.0
    bends = np.abs(np.diff(values, 2))
    scatter = _MAD_TO_SIGMA * _middle(bends) / 6**0.5
    # Rounded readings mostly repeat, which hides their noise from a median.
    steps = np.abs(np.diff(values))
    moving = steps[steps > 1e-9 * steps.max()]
    rounded = 10 <= len(moving) <= 0.9 * len(steps)
    return max(scatter, float(moving.min()) / 12**0.5 if rounded else 0.0)


def despike(values: Floats, sigmas: float) -> Corrected:
    """Replace readings that leave the curve by more than its noise and its own steps explain."""
    level = rolling_median(values, 5)
    off = np.abs(values - level)
    spikes = off > 0.015 * np.abs(level).max()
    if spikes.any():
        spikes &= off > sigmas * noise_of(values)
    if spikes.any():
        steps = np.pad(np.abs(np.diff(level)), 3)
        nearby = sliding_window_view(steps, 6)
        spikes &= off > 2 * np.sort(nearby, axis=1)[:, -2]
        # A curve flattens as it nears a true peak; into a spike it steepens.
        rise = np.diff(values, prepend=values[0])
        approached = (values > level) & (rise > 0) & (rise <= 1.5 * np.r_[0, rise[:-1]])
        spikes &= ~approached | np.r_[False, (spikes & ~approached)[:-1]]
        # Loading starts abruptly, so a low start is no spike.
        spikes[:2] &= values[:2] > level[:2]
        # Among few readings, a brittle peak can come with the first or second step.
        if len(values) <= SPARSE_READINGS:
            spikes[1:3] &= values[1:3] < level[1:3]
    return Corrected(_bridged(np.arange(len(values), dtype=float), values, spikes), spikes, np.zeros_like(spikes))


def _bridged(travel: Floats, values: Floats, spikes: Flags) -> Floats:
    if not spikes.any() or spikes.all():
        return values
    return np.where(spikes, np.interp(travel, travel[~spikes], values[~spikes]), values)


def correct_volume(travel: Floats, values: Floats, window: float, sigmas: float, least: float) -> Corrected:
    """Remove spikes and skips larger than `least` from a vertical or volume reading."""
    if len(values) <= SPARSE_READINGS:
        return Corrected(*fit_sparse(travel, values, sigmas, least))
    noise = _noise_despite_repeats(travel, values)
    excess, tolerance = _excess_increments(travel, values, sigmas * noise * 2**0.5, least)
    spikes, skip_sizes = np.zeros(len(values), dtype=bool), np.zeros(len(values))
    explained = 0
    for row in np.flatnonzero(np.abs(excess) > tolerance).tolist():
        if row < explained:
            continue
        # A spike comes back within a few rows; its other flank may fall just short of the tolerance.
        if row > explained and abs(excess[row - 1] + excess[row]) < abs(excess[row]) / 2:
            spikes[row - 1] = True
            continue
        net = np.abs(np.cumsum(excess[row : row + _LONGEST_SPIKE_ROWS + 1]))
        back = np.flatnonzero(net < min(tolerance[row], abs(excess[row]) / 2))
        if len(back):
            spikes[row : row + back[0]] = True
            explained = row + back[0] + 1
        else:
            skip_sizes[row] = excess[row]
            explained = row + 1
    mended = values - np.cumsum(skip_sizes)
    skips = skip_sizes != 0
    if skips.sum() <= _MOST_SKIPS_REFINED:
        mended = _without_leftover_steps(travel, mended, skips, spikes, window, noise)
    return Corrected(_bridged(travel, mended, spikes), spikes, skips)


def _noise_despite_repeats(travel: Floats, values: Floats) -> float:
    """A logger that writes each reading several times hides its noise. Rounding repeats rows too, but hides little."""
    noise, fresh = noise_of(values), np.r_[True, (np.diff(travel) != 0) | (np.diff(values) != 0)]
    without_repeats = noise if fresh.all() else noise_of(values[fresh])
    # Flicker of the last digit alone can make it 4.2 times the rounding's noise.
    return without_repeats if without_repeats > 5 * noise else noise


def _excess_increments(travel: Floats, values: Floats, noise_limit: float, least: float) -> tuple[Floats, Floats]:
    """By how much each reading's increment exceeds its neighbours' trend, and how much is allowed."""
    # Travel stands still between rows if the box does, or if it is logged more often than its gauge resolves.
    moved = np.flatnonzero(np.diff(travel, prepend=-np.inf))
    advance, rise = np.diff(travel[moved]), np.diff(values)
    usual = np.maximum(rolling_median(advance, 9), 0.01 * advance.mean())
    rate = rolling_median(np.diff(values[moved]) / np.maximum(advance, usual / 2), 9)
    expected, gap = rate * advance, advance / usual
    if len(moved) < len(travel):
        step = (np.searchsorted(moved, np.arange(1, len(travel))) - 1).clip(max=len(advance) - 1)
        rows = np.diff(moved)[step]
        evenly, at_once = expected[step] / rows, rate[step] * np.diff(travel)
        expected, gap = np.where(np.abs(rise - evenly) < np.abs(rise - at_once), evenly, at_once), gap[step] / rows
    # Across a gap in the readings the trend is less sure.
    tolerance = noise_limit * np.maximum(1, 0.6 * gap) + 0.25 * np.abs(expected)
    return np.r_[0, rise - expected], np.r_[np.inf, np.maximum(tolerance, least)]


def _without_leftover_steps(
    travel: Floats, values: Floats, skips: Flags, spikes: Flags, window: float, noise: float
) -> Floats:
    """A skip sized from two readings keeps their noise as a small step; size that from a whole window."""
    for row in np.flatnonzero(skips):
        start, stop = np.searchsorted(travel, [travel[row] - 0.6 * window, travel[row] + 0.6 * window])
        rows = np.arange(start, stop)[~spikes[start:stop]]
        if min((rows < row).sum(), (rows >= row).sum()) < 4:
            continue
        others = [other for other in np.flatnonzero(skips) if other != row and start < other < stop]
        cubic = np.vander((travel[rows] - travel[row]) / window, 4)
        design = np.column_stack([*(rows >= step for step in [row, *others]), cubic])
        leftover = np.linalg.lstsq(design, values[rows], rcond=None)[0][0]
        values = values - np.clip(leftover, -4 * noise, 4 * noise) * (np.arange(len(values)) >= row)
    return values
