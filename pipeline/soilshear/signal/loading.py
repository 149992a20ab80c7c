"""The direction of a shear, and where it reverses, ends or meets a step in its confinement.

Every function takes travel and load with the signs that make them grow from the start.
"""

import numpy as np

from soilshear.model.channels import Flags, Floats
from soilshear.signal.noise import noise_of

_LARGE_MOVE_SHARE = 0.5
"""Of the farthest move from the first reading. Seating and noise stay well below it."""
_LOADED_SHARE = 0.4
"""Of the peak load. Before the load has reached this, a fall belongs to seating."""
_REVERSED_LOAD_SHARE = 0.25
"""Of the peak load, in the other direction. Friction and a drifting zero leave less after an unloading."""
_STEP_TRAVEL_SHARE = 0.03
"""Of the whole travel. A change of stress that takes longer is a drift."""
_SEATING_TRAVEL_SHARE = 0.01
"""Of the whole travel. Until then the stress may still be settling to its set value."""
_END_NOISES = 3
"""Travel within this many noise deviations of its greatest value has reached its end."""
_MOST_END_SHARE = 0.001
"""Of the greatest travel: a cap on that margin, since uneven steps of a sparse log look like noise."""


def first_direction(values: Floats) -> int:
    """The sign of the first large move away from the first reading."""
    moves = values - values[0]
    is_large = np.abs(moves) >= _LARGE_MOVE_SHARE * np.abs(moves).max()
    return -1 if moves[np.argmax(is_large)] < 0 else 1


def reversal_row(load: Floats) -> int | None:
    """Where a specimen that has been loaded is loaded the other way."""
    is_reversed = load < min(load[0], 0) - _REVERSED_LOAD_SHARE * load.max()
    return _first_row(_has_been_loaded(load) & is_reversed)


def stress_step_row(travel: Floats, level_kpa: Floats, step_kpa: float) -> int | None:
    """Where a stress that should be constant moves by more than `step_kpa` within a short travel."""
    rows = np.arange(len(travel))
    rows_ahead = np.searchsorted(travel, travel + _STEP_TRAVEL_SHARE * travel[-1])
    rows_ahead = np.minimum(np.maximum(rows_ahead, rows + 1), rows[-1])
    step_lies_ahead = np.abs(level_kpa[rows_ahead] - level_kpa) > step_kpa
    before = _first_row(step_lies_ahead & (travel > _SEATING_TRAVEL_SHARE * travel[-1]))
    if before is None:
        return None
    is_half_way = np.abs(level_kpa[before:] - level_kpa[before]) > step_kpa / 2
    return before + int(np.argmax(is_half_way))


def last_moving_row(travel: Floats) -> int:
    """The row at which the travel reaches its end; later rows are standstill or unloading."""
    end = travel.max()
    margin = min(_END_NOISES * noise_of(travel), _MOST_END_SHARE * end)
    return int(np.argmax(travel >= end - margin))


def _has_been_loaded(load: Floats) -> Flags:
    return np.asarray(np.maximum.accumulate(load) > _LOADED_SHARE * load.max())


def _first_row(flags: Flags) -> int | None:
    return int(np.argmax(flags)) if flags.any() else None
