"""The level and the noise of a channel. Medians are used where a few faulty readings must not matter."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from soilshear.model.channels import Floats, Integers

_MAD_TO_SIGMA = 1.4826
"""The standard deviation of normal noise over its median absolute deviation."""
_LEAST_ROUNDING_STEPS = 10
"""With fewer changes than this, the smallest of them need not be the gauge's resolution."""
_MOST_CHANGING_SHARE = 0.9
"""A channel that changes in a greater share of its rows is not visibly rounded."""
_REPEATS_HIDE_FACTOR = 5
"""Flicker of the last digit alone can raise the noise 4.2-fold once repeated rows are left out; more is a logger's."""


def rolling_median(values: Floats, rows: int) -> Floats:
    """The median of an odd number of rows around each; the ends are mirrored."""
    # As scipy.ndimage.median_filter(mode="mirror"), whose import alone would add half to a small `smooth` stage.
    half = min(rows // 2, len(values) - 1)
    padded = np.concatenate([values[half:0:-1], values, values[-2 : -half - 2 : -1]])
    if half == 1:
        return values.clip(np.minimum(padded[:-2], padded[2:]), np.maximum(padded[:-2], padded[2:]))
    if half == 2:
        return _median_of_five(padded)
    return np.sort(sliding_window_view(padded, 2 * half + 1), axis=1)[:, half]


def _median_of_five(padded: Floats) -> Floats:
    """The centre reading, kept between the middle two of its four neighbours: several times quicker than sorting."""
    first, second, centre, fourth, fifth = padded[:-4], padded[1:-3], padded[2:-2], padded[3:-1], padded[4:]
    one_middle = np.maximum(np.minimum(first, second), np.minimum(fourth, fifth))
    other_middle = np.minimum(np.maximum(first, second), np.maximum(fourth, fifth))
    return centre.clip(np.minimum(one_middle, other_middle), np.maximum(one_middle, other_middle))


def rolling_mean(values: Floats, each_side: Integers) -> Floats:
    """The mean of each reading and its neighbours. `each_side` gives every row its own number of them."""
    rows, totals = np.arange(len(values)), np.r_[0, np.cumsum(values)]
    return np.asarray((totals[rows + each_side + 1] - totals[rows - each_side]) / (2 * each_side + 1))


def noise_of(values: Floats) -> float:
    """The standard deviation of one reading; never less than rounding adds."""
    if len(values) < 3:
        return 0.0
    return max(_scatter(values), _rounding_noise(values))


def _scatter(values: Floats) -> float:
    """From second differences, in which a smooth curve nearly cancels and the noise has six times its variance."""
    bends = np.abs(np.diff(values, 2))
    middle = len(bends) // 2
    return float(_MAD_TO_SIGMA * np.partition(bends, middle)[middle] / np.sqrt(6))


def _rounding_noise(values: Floats) -> float:
    """Rounded readings mostly repeat, which hides their noise from a median. Rounding to r adds a noise of r/√12."""
    steps = np.abs(np.diff(values))
    changes = steps[steps > 1e-9 * steps.max()]
    is_rounded = _LEAST_ROUNDING_STEPS <= len(changes) <= _MOST_CHANGING_SHARE * len(steps)
    return float(changes.min() / np.sqrt(12)) if is_rounded else 0.0


def noise_despite_repeats(travel: Floats, values: Floats) -> float:
    """A logger that writes each reading several times hides its noise. Rounding repeats rows too, but hides little."""
    noise = noise_of(values)
    is_new = np.r_[True, (np.diff(travel) != 0) | (np.diff(values) != 0)]
    if is_new.all():
        return noise
    without_repeats = noise_of(values[is_new])
    return without_repeats if without_repeats > _REPEATS_HIDE_FACTOR * noise else noise
