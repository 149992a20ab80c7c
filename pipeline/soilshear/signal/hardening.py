"""How a curve ends: levelling off as a soil does, still rising, or stiffening again.

Steepness is the slope over the secant from the origin: 1 on a straight line, and 0 at a peak. It has no unit, so one
limit serves every apparatus and stress.
"""

import numpy as np

from soilshear.model.channels import Floats, Integers
from soilshear.signal.noise import noise_of
from soilshear.signal.positions import LATE_SHARE, late_change

_LEVELS = 30
"""A longer log is averaged into this many levels, so that its noise does not pass for a peak."""
_FALL_NOISES, _MOST_FALL_SHARE = 4, 0.03
"""A curve has passed a peak once it has fallen by this many deviations of its noise, or by this share."""
_BEFORE_SHARE = 0.25
"""The steepness at a reading is taken over this share of the travel up to it."""
_EARLIEST_SHARE = 0.2
"""Of the travel to the top of the rise. A machine does not drive on for longer against a jam."""
_YIELDED_STEEPNESS = 0.7
"""A curve that is steeper has not begun to yield, so any stiffening is still seating."""
_LEAST_GAIN_SHARE, _LEAST_GAIN_NOISES = 0.15, 8
"""A jam adds more than both. Coarse grains and stick-slip make a curve wander by less."""
_LEAST_STIFFENING = 2.5
"""The slope after a jam over that before it."""
_LEAST_JAM_STEEPNESS = 0.5
"""A slower second rise can be the soil's own, or the membrane's."""
_APPROACH_SHARE, _LEAST_PACE = 0.3, 0.8
"""Over this last share of its rise a jam keeps this share of its mean slope, whereas a soil slows down."""
_ONSET_STEEPNESS = 0.05
"""A jam has begun where the curve is this much steeper than at its flattest."""


def end_steepness(travel: Floats, values: Floats) -> float:
    """Over the last fifth of the test; 0 for a curve that has passed a peak."""
    levels = values
    if len(values) >= 2 * _LEVELS:
        levels = values[len(values) % _LEVELS :].reshape(_LEVELS, -1).mean(axis=1)
    top = levels.max()
    fall = top - levels[-1]
    if top <= 0 or fall > _MOST_FALL_SHARE * top or (fall > 0 and fall > _FALL_NOISES * noise_of(levels)):
        return 0.0
    return float(late_change(travel, values) / LATE_SHARE / top)


def stiffening_row(travel: Floats, values: Floats, top: int) -> int | None:
    """Where a curve that had begun to yield turns upward again, to reach row `top` without slowing down."""
    rows = np.flatnonzero(
        (travel[:top] > _EARLIEST_SHARE * travel[top]) & (travel[:top] < travel[top]) & (values[:top] > 0)
    )
    at, level = travel[rows], values[rows]
    earlier = np.interp((1 - _BEFORE_SHARE) * at, travel, values)
    before = ((1 - earlier / level) / _BEFORE_SHARE).clip(0)
    gain = values[top] - level
    slope_after = gain / (travel[top] - at)
    is_onset = (before < _YIELDED_STEEPNESS) & (gain > _LEAST_GAIN_SHARE * level)
    is_onset &= slope_after * at / level > np.maximum(_LEAST_STIFFENING * before, _LEAST_JAM_STEEPNESS)
    if not is_onset.any():
        return None
    # Climbing out of a dip, as after a slip or an unloading, is no gain.
    is_onset &= values[top] > (1 + _LEAST_GAIN_SHARE) * _mean_before(travel, values, rows)
    is_onset &= gain > _LEAST_GAIN_NOISES * noise_of(values)
    if not is_onset.any():
        return None
    onset = np.flatnonzero(is_onset & (before <= before[is_onset].min() + _ONSET_STEEPNESS))[-1]
    near = np.flatnonzero(values[:top] <= values[top] - _APPROACH_SHARE * gain[onset])[-1]
    keeps_pace = values[top] - values[near] >= _LEAST_PACE * slope_after[onset] * (travel[top] - travel[near])
    return int(rows[onset]) if keeps_pace else None


def _mean_before(travel: Floats, values: Floats, rows: Integers) -> Floats:
    starts, totals = np.searchsorted(travel, (1 - _BEFORE_SHARE) * travel[rows]), np.r_[0, np.cumsum(values)]
    return np.asarray((totals[rows + 1] - totals[starts]) / (rows + 1 - starts))
