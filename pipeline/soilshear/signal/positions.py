"""Points on a curve. A position is a row number that may lie between two rows."""

import numpy as np

from soilshear.model.channels import Floats


def position_at(travel: Floats, target: float) -> float | None:
    """Where the travel first reaches the target; None if it never does."""
    if target > travel[-1] * (1 + 1e-6):
        return None
    after = int(np.searchsorted(travel, target).clip(1, len(travel) - 1))
    step = travel[after] - travel[after - 1]
    return after - 1 + float(np.clip((target - travel[after - 1]) / step, 0, 1) if step > 0 else 1)


def value_at(values: Floats, position: float) -> float:
    row = min(int(position), len(values) - 2)
    return float(values[row] + (position - row) * (values[row + 1] - values[row]))


def highest(values: Floats, limit: float | None = None) -> float:
    """The position of the first maximum, up to and including the position `limit`."""
    within = values if limit is None else values[: int(limit) + 1]
    # Readings that differ only by a unit conversion's rounding are equally high.
    row = int(np.argmax(within >= within.max() - 1e-9 * abs(within.max())))
    return limit if limit is not None and value_at(values, limit) > values[row] else row


def secant_modulus_kpa(strain_pct: Floats, deviator_kpa: Floats, failure: float) -> float | None:
    """E50: the secant from the start of shear to half the rise of q at failure."""
    rise_kpa = np.maximum.accumulate(deviator_kpa - deviator_kpa[0])
    half_kpa = (value_at(deviator_kpa, failure) - float(deviator_kpa[0])) / 2
    position = position_at(rise_kpa, half_kpa) if half_kpa > 0 else None
    strain = 0 if position is None else value_at(strain_pct, position) / 100
    return half_kpa / strain if strain > 0 else None


def late_change(travel: Floats, values: Floats) -> float:
    """The change over the last fifth of the test, from a line through it so that noise does not count."""
    late_travel = np.linspace(0.8, 1, 41) * travel[-1]
    late = np.interp(late_travel, travel, values)
    centred = np.linspace(-0.5, 0.5, 41)
    return float(centred @ late / (centred @ centred))
