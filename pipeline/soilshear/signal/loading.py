"""What kind of loading a log records: one monotonic shear, or something else.

Every function takes travel and load with the signs that make them grow from the start.
"""

import numpy as np

from soilshear.model.channels import Flags, Floats
from soilshear.signal.despiking import noise_of


def first_direction(values: Floats) -> int:
    """The sign of the first large move away from the first reading."""
    moved = values - values[0]
    return -1 if moved[np.argmax(np.abs(moved) >= 0.5 * np.abs(moved).max())] < 0 else 1


def _first(flags: Flags) -> int | None:
    return int(np.argmax(flags)) if flags.any() else None


def reversal_row(travel: Floats, load: Floats) -> int | None:
    """Where shear starts again in either direction. A final unloading or return is no reversal."""
    reach, peak = travel.max(), load.max()
    turned = _first(np.maximum.accumulate(travel) - travel > 0.1 * reach)
    if turned is not None:
        after = travel[turned:]
        if (after - np.minimum.accumulate(after)).max() > 0.1 * reach:
            return turned
    return _first((np.maximum.accumulate(load) > 0.4 * peak) & (load < min(load[0], 0) - 0.25 * peak))


def reloading_rows(load: Floats) -> list[int]:
    """The rows where a load that had fallen almost to nothing is raised again."""
    peak = load.max()
    low = (load < 0.1 * peak) & (np.maximum.accumulate(load) > 0.4 * peak)
    rows = np.flatnonzero(low | (load > 0.25 * peak))
    return [int(row) for row in rows[1:][low[rows[:-1]] & ~low[rows[1:]]]]


def stress_step_row(travel: Floats, level_kpa: Floats, step_kpa: float) -> int | None:
    """Where a stress that should be held moves by a step within a short travel."""
    rows = np.arange(len(travel))
    ahead = np.clip(np.searchsorted(travel, travel + 0.03 * travel[-1]), rows + 1, None).clip(max=rows[-1])
    row = _first((np.abs(level_kpa[ahead] - level_kpa) > step_kpa) & (travel > 0.01 * travel[-1]))
    return None if row is None else row + int(np.argmax(np.abs(level_kpa[row:] - level_kpa[row]) > step_kpa / 2))


def last_moving_row(travel: Floats) -> int:
    """The row at which the travel reaches its end; later rows are standstill or unloading."""
    reach = travel.max()
    return int(np.argmax(travel >= reach - min(3 * noise_of(travel), 0.001 * reach)))
