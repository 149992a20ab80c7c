"""Points on a curve. A position is a row number that may lie between two rows."""

import numpy as np

from soilshear.model.channels import Floats

_REACHED_TOLERANCE = 1e-6
"""Relative. A test that was stopped at the target has reached it, even if a unit conversion leaves it just short."""
_EQUAL_TOLERANCE = 1e-9
"""Relative. Readings that differ only by a unit conversion's rounding are equally high."""
LATE_SHARE = 0.2
"""The last fifth of a test is long enough to show a trend, and usually lies past the peak."""
_LATE_SAMPLES = 41
"""Taken at even steps of travel, so that the logging interval does not weight the line."""
_LEAST_FOR_SCATTER = 5
"""Readings. A log taken by hand has only one or two in its last fifth."""


def position_at(travel: Floats, target: float) -> float | None:
    """Where the travel first reaches the target; None if it never does."""
    if target > travel[-1] * (1 + _REACHED_TOLERANCE):
        return None
    after = int(np.searchsorted(travel, target).clip(1, len(travel) - 1))
    before = after - 1
    step = travel[after] - travel[before]
    share_of_step = np.clip((target - travel[before]) / step, 0, 1) if step > 0 else 1
    return before + float(share_of_step)


def value_at(values: Floats, position: float) -> float:
    """Interpolated between the rows on either side."""
    row = min(int(position), len(values) - 2)
    return float(values[row] + (position - row) * (values[row + 1] - values[row]))


def highest(values: Floats, limit: float | None = None) -> float:
    """The position of the first maximum, up to and including the position `limit`."""
    within = values if limit is None else values[: int(limit) + 1]
    top = within.max()
    row = int(np.argmax(within >= top - _EQUAL_TOLERANCE * abs(top)))
    if limit is not None and value_at(values, limit) > values[row]:
        return limit
    return row


def secant_modulus_kpa(strain_pct: Floats, deviator_kpa: Floats, failure: float) -> float | None:
    """E50: the secant from the start of shear to half the rise of q at the position `failure`.

    None if q does not rise, or rises that far without any strain.
    """
    half_rise_kpa = (value_at(deviator_kpa, failure) - float(deviator_kpa[0])) / 2
    if half_rise_kpa <= 0:
        return None
    rise_so_far_kpa = np.maximum.accumulate(deviator_kpa - deviator_kpa[0])
    position = position_at(rise_so_far_kpa, half_rise_kpa)
    if position is None:
        return None
    strain = value_at(strain_pct, position) / 100
    return half_rise_kpa / strain if strain > 0 else None


def late_change(travel: Floats, values: Floats) -> float:
    """The change over the last fifth of the test, from a line through it so that noise does not count."""
    late_travel = np.linspace(1 - LATE_SHARE, 1, _LATE_SAMPLES) * travel[-1]
    late_values = np.interp(late_travel, travel, values)
    # Against an abscissa that is centred and one unit long, the least-squares slope is the change itself.
    abscissa = np.linspace(-0.5, 0.5, _LATE_SAMPLES)
    return float(abscissa @ late_values / (abscissa @ abscissa))


def late_change_by_noise(travel: Floats, values: Floats) -> float:
    """The `late_change` that the scatter of the last readings could give alone: two of its standard errors."""
    count = int(np.count_nonzero(travel >= (1 - LATE_SHARE) * travel[-1]))
    last = slice(-max(count, _LEAST_FOR_SCATTER), None)
    steps = np.diff(values[last])
    # Readings that only rise or only fall show a curve, not noise.
    if len(values) < _LEAST_FOR_SCATTER or np.all(steps >= 0) or np.all(steps <= 0) or np.ptp(travel[last]) == 0:
        return 0.0
    residuals = values[last] - np.polyval(np.polyfit(travel[last], values[last], 1), travel[last])
    count = max(count, 2)
    return float(2 * residuals.std(ddof=2) * np.sqrt(12 * (count - 1) / (count * (count + 1))))
