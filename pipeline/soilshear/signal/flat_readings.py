"""Readings that stay exactly the same, where the channel's own noise or trend says that they should not.

A coarse gauge repeats its readings too, at a rounded peak or a steady state. It differs in that it comes to rest
gradually, by steps of its own resolution.
"""

import numpy as np

from soilshear.model.channels import Floats, Integers

LEAST_FLAT_ROWS = 4
"""Three equal readings are common in a log that was read by hand."""
_MANY_FLAT_ROWS = 10
_LEAST_FLAT_SHARE = 0.03
"""Of the travel. A logger that writes each reading several times repeats it for less."""
_TREND_SHARE = 0.35
"""The trend is fitted over this last share of the travel before the flat part: short enough for a parabola."""
_LEAST_TREND_ROWS = 3
_LEAST_MISSED_SHARE = 0.003
"""Of the channel's range. A parabola turns sooner than a soil's curve, so several times this much is lost."""
_LEAST_MISSED_STEPS = 1.5
"""Of the gauge's resolution. The flat reading may itself be rounded down by one."""
_COLLAPSE_SHARE = 0.1
"""Of the range. A brittle specimen loses more in one step, and does land abruptly on its residual."""
_NOISE_ROWS, _LEAST_SWINGS = 16, 4
"""In so many readings, the third differences of noise change sign about nine times, and a curve's twice at most."""
_MOST_ROUNDING_SWING = 8
"""In steps of the gauge: the most that rounding alone gives."""
_MOST_COUNTED_STEPS, _WHOLE_STEP_TOLERANCE = 2.5, 0.25
"""Divisions that were converted and rounded again are only nearly whole, and less so the more there are."""
_FINE_GAUGE_SHARE = 0.005
"""A gauge that is coarser than this share of the range shows its step again and again."""
_ROUNDING_SHARE, _LEAST_AREA_CHANGE = 0.0015, 0.01
"""A stress and an area that are written to about four figures give their force to the first share."""
_STRETCH_SHARE, _LEAST_STRETCH_GAIN, _LEAST_KEPT_GAIN = 0.2, 0.02, 0.5
"""Of the travel to the flat part, the range, and the gain of the stretch before. A parabola's top keeps a third."""
_SUDDEN_SHARE, _SUDDEN_STEPS = 0.06, 4
"""Of the range, and of the gauge. No curve gains more than both in one reading, and then nothing at all."""
_BAND_SHARE, _BAND_STEPS, _MOST_SLOWING = 0.03, 5, 1.5
"""Near a true peak, the last band takes 2.4 times as long as the one before, and at least 1.7 times if rounded."""


def ceiling_rows(travel: Floats, values: Floats, least_share: float = _LEAST_FLAT_SHARE) -> tuple[int, int] | None:
    """The first and last row at the highest reading, if the curve was heading clearly higher when it got there.

    It must stay there for `least_share` of the travel.
    """
    rows = np.flatnonzero(values == values.max())
    first, last = int(rows[0]), int(rows[-1])
    if not _stays(rows) or not _is_long(travel, first, last, least_share):
        return None
    is_abrupt = _is_sudden(values, rows) or falls_silent(values, first) or _keeps_pace(travel, values, first, last)
    is_abrupt = is_abrupt or _is_cut_off(travel, values, first, last) or _misses_trend(travel, values, first, last)
    return (first, last) if is_abrupt else None


def hidden_ceiling_rows(travel: Floats, stress: Floats, area: Floats) -> tuple[int, int] | None:
    """The same for the force behind a stress that is corrected for `area`, which is relative to the initial one.

    Rounding leaves that force only nearly flat, so the area must change by much more meanwhile.
    """
    force = stress * area
    if not force.max() > 0:
        return None
    rows = np.flatnonzero(force >= (1 - _ROUNDING_SHARE) * force.max())
    if not _stays(rows) or np.ptp(area[rows]) < _LEAST_AREA_CHANGE:
        return None
    first, last = int(rows[0]), int(rows[-1])
    is_abrupt = _keeps_pace(travel, force, first, last) or _is_cut_off(travel, force, first, last)
    return (first, last) if is_abrupt or _is_sudden(force, rows) else None


def flat_tail_row(travel: Floats, values: Floats) -> int | None:
    """The row whose reading is repeated to the end, for long enough to matter."""
    row = last_change_row(values)
    return row if len(values) - row >= LEAST_FLAT_ROWS and _is_long(travel, row, len(values) - 1) else None


def last_change_row(values: Floats) -> int:
    different = np.flatnonzero(values != values[-1])
    return int(different[-1]) + 1 if len(different) else 0


def stops_abruptly(travel: Floats, values: Floats, row: int) -> bool:
    """Up to `row` the channel was noisy, or clearly on its way elsewhere."""
    if falls_silent(values, row):
        return True
    is_collapse = (-np.diff(values[max(row - 2, 0) : row + 1]) > _COLLAPSE_SHARE * np.ptp(values)).any()
    return not is_collapse and _misses_trend(travel, values, row, len(values) - 1)


def falls_silent(values: Floats, row: int) -> bool:
    """Up to `row` the readings scatter by more than rounding explains.

    Third differences leave little of a smooth curve, and what they leave keeps its sign.
    """
    differences = np.diff(values[max(row - _NOISE_ROWS, 0) : row], 3)
    swings = np.abs(np.diff(differences))[differences[1:] * differences[:-1] < 0]
    return len(swings) >= _LEAST_SWINGS and bool(np.median(swings) > _MOST_ROUNDING_SWING * _resolution(values))


def _stays(rows: Integers) -> bool:
    """Noise takes some readings below a limit, but most stay on it. A few scattered ones may be chance."""
    span = rows[-1] - rows[0] + 1
    return bool(len(rows) >= max(_MANY_FLAT_ROWS, span / 2) or len(rows) == span >= LEAST_FLAT_ROWS)


def _is_sudden(values: Floats, rows: Integers) -> bool:
    """The last step may be cut short by the limit, so before a long flat part the one before it counts too."""
    steps = np.diff(values[max(rows[0] - (2 if len(rows) >= _MANY_FLAT_ROWS else 1), 0) : rows[0] + 1])
    return bool((steps > max(_SUDDEN_SHARE * np.ptp(values), _SUDDEN_STEPS * _resolution(values))).any())


def _is_long(travel: Floats, first: int, last: int, least_share: float = _LEAST_FLAT_SHARE) -> bool:
    return bool(travel[last] - travel[first] >= least_share * travel[-1])


def _resolution(values: Floats) -> float:
    """The least difference between two readings. The extremes are left out: a limit may lie between two steps."""
    gaps, fine = np.diff(np.unique(values)[1:-1]), _FINE_GAUGE_SHARE * float(np.ptp(values))
    if not len(gaps):
        return float(np.ptp(values))
    # Among few readings the least difference may be only the curve's own step. A gauge's divides the others.
    steps = gaps[gaps <= _MOST_COUNTED_STEPS * gaps.min()] / gaps.min()
    is_gauge = len(steps) > 1 and (np.abs(steps - steps.round()) < _WHOLE_STEP_TOLERANCE).all()
    return float(gaps.min()) if is_gauge else min(float(gaps.min()), fine)


def _keeps_pace(travel: Floats, values: Floats, first: int, last: int) -> bool:
    """The last band below the highest reading is climbed about as fast as the band before it."""
    band = max(_BAND_SHARE * np.ptp(values), _BAND_STEPS * _resolution(values))
    reached = np.maximum.accumulate(values[: first + 1])
    if reached[0] >= values[first] - 2 * band:
        return False
    is_new = np.diff(reached, prepend=-np.inf) > 0
    lower, upper = np.interp(values[first] - band * np.array([2, 1]), reached[is_new], travel[: first + 1][is_new])
    # Even at that pace, a coarse gauge rests on each of its steps for a while.
    rest = _resolution(values) / band * (travel[first] - upper)
    is_overdue = travel[last] - travel[first] > _SUDDEN_STEPS * rest
    return bool(is_overdue and travel[first] - upper < _MOST_SLOWING * (upper - lower))


def _is_cut_off(travel: Floats, values: Floats, first: int, last: int) -> bool:
    """The curve had slowed too little in its last two stretches to stay level for as long again."""
    stretch = _STRETCH_SHARE * travel[first]
    if first * _STRETCH_SHARE < 1 or travel[last] - travel[first] < 2 * stretch:
        return False
    earlier, later = np.diff(np.interp(travel[first] - stretch * np.array([2, 1, 0]), travel, values))
    least = max(_LEAST_STRETCH_GAIN * np.ptp(values), _SUDDEN_STEPS * _resolution(values))
    return bool(later > max(least, _LEAST_KEPT_GAIN * earlier))


def _misses_trend(travel: Floats, values: Floats, first: int, last: int) -> bool:
    """A parabola through the readings before `first` carries on well past the flat level before it turns."""
    start = min(int(np.searchsorted(travel, (1 - _TREND_SHARE) * travel[first])), first - _LEAST_TREND_ROWS)
    if start < 0 or len(np.unique(travel[start:first])) < _LEAST_TREND_ROWS:
        return False
    # Measured in lengths of the fitted part, and followed for at most two of them.
    position = (travel - travel[first]) / (travel[first] - travel[start])
    known, ahead = np.vander(position[start:first], 3), np.vander(np.linspace(0, min(position[last], 2)), 3)
    weights, resolution = ahead @ np.linalg.pinv(known), _resolution(values)
    beyond = np.sign(values[first] - values[start]) * (weights @ values[start:first] - values[first])
    rounding_error = resolution * np.linalg.norm(weights, axis=1)
    missed = (beyond - rounding_error).max()
    return bool(missed > max(_LEAST_MISSED_SHARE * np.ptp(values), _LEAST_MISSED_STEPS * resolution))
