"""What a column's readings look like during shear. All of these ignore a few spikes."""

import numpy as np

from soilshear.model.channels import Floats

_TYPICAL = 0.85
"""A gap that this share of the readings stay within is the typical one; the rest may be spikes."""
_STILL_SHARE = 0.03
"""A machine holds a stress to within this share of it."""
_LEAST_START_SHARE = 0.25
"""A load that starts below this share of its highest value starts from rest, perhaps with a seating load."""
_STEADY_CORRELATION = 0.9
"""Between a driven displacement and the row number, allowing for a logging interval that grows."""
_EARLY_LOAD_SHARE = 0.4
"""Any soil carries this share of its strength by a third of the test. A displacement or a time has a third."""
_PROPORTIONAL_SHARE = 0.015
"""Rounding explains a gap of this share of a column's range between it and another form of the same reading."""


def typical(gaps: Floats) -> float:
    return float(np.sort(np.abs(gaps))[int(_TYPICAL * (len(gaps) - 1))])


def span(values: Floats) -> float:
    """How far the readings move from the first."""
    return typical(values - values[0])


def orientation(values: Floats) -> int:
    """1 if the readings mostly lie above the first, else −1."""
    return -1 if np.sort(values)[len(values) // 2] < values[0] else 1


def noise(values: Floats) -> float:
    """From second differences, as in `signal.noise`, but with no floor for rounding."""
    bends = np.sort(np.abs(values[2:] - 2 * values[1:-1] + values[:-2]))
    return 0.6 * float(bends[len(bends) // 2])


def is_still(values: Floats) -> bool:
    return bool(span(values) <= _STILL_SHARE * abs(values[0]))


def is_driven(values: Floats) -> bool:
    """Whether the readings advance steadily, as a displacement or an axial strain does."""
    advance = orientation(values) * (values - values[0])
    if not span(values) or typical(np.maximum.accumulate(advance) - advance) > 0.01 * span(values):
        return False
    still_advancing = advance[-1] - advance[3 * len(advance) // 4] > 0.1 * advance[-1]
    return bool(still_advancing and correlation(advance, np.arange(len(values), dtype=float)) > _STEADY_CORRELATION)


def starts_from_rest(values: Floats) -> bool:
    return span(values) > 0 and abs(values[0]) <= _LEAST_START_SHARE * typical(values)


def is_load(values: Floats, travel: Floats) -> bool:
    """Whether the readings rise from rest, quickly at first, as a soil's resistance does."""
    early = values[np.abs(travel - travel[0]) <= np.ptp(travel) / 3]
    return starts_from_rest(values) and np.abs(early - values[0]).max() >= _EARLY_LOAD_SHARE * np.ptp(values)


def correlation(first: Floats, second: Floats) -> float:
    first, second = first - first.mean(), second - second.mean()
    size = np.sqrt((first @ first) * (second @ second))
    return float(first @ second / size) if size else 0.0


def proportion(values: Floats, other: Floats, share: float = _PROPORTIONAL_SHARE) -> float | None:
    """How much `values` change for each unit of `other`; None unless they keep in step throughout."""
    changes, other_changes = values - values.mean(), other - other.mean()
    if not span(values) or not span(other):
        return None
    slope = float(changes @ other_changes / (other_changes @ other_changes))
    rounding = min(2 * (noise(values) + abs(slope) * noise(other)), 0.1 * span(values))
    return slope if typical(changes - slope * other_changes) <= share * np.ptp(values) + rounding else None
