"""Where a noisy curve clearly falls from its highest value so far, and whether it rises again."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from soilshear.model.channels import Floats
from soilshear.signal.noise import rolling_mean

_SIGMAS = 3
"""Two levels differ if they stay apart when each is moved this many standard errors towards the other."""
_WANTED_ERROR_SHARE = 0.002
"""Of the curve's early level. Readings are averaged no further than to bring their noise down to this."""
_EARLY_SHARE = 0.2
"""Of the readings. A first peak lies among them, and may be far below the curve's end."""
_WIDEST_SHARE = 0.025
"""Of the readings, to either side. A wider mean would fill a dip."""
_WIDEST_EARLY_SHARE = 0.25
"""Of the readings before a row, to either side, since a curve bends most sharply near its start."""


@dataclass(frozen=True)
class Level:
    """A curve averaged as far as its noise asks, with the bounds that the remaining noise leaves."""

    values: Floats
    low: Floats
    high: Floats

    def rises_after(self, row: int, share: float) -> bool:
        """By more than the noise, and by this share of the value at the row."""
        is_higher = self.values[row:] - self.values[row] > share * abs(self.values[row])
        return bool((is_higher & (self.low[row:] > self.high[row])).any())


@dataclass(frozen=True)
class Fall:
    """Rows: `least` is the lowest before the curve regains its peak, and `half_way` the first that is half-way down."""

    peak: int
    half_way: int
    least: int


def level_of(values: Floats, noise: float) -> Level:
    rows = np.arange(len(values))
    early = max(float(np.abs(values[: int(_EARLY_SHARE * len(values)) + 2]).max()), noise, 1e-9)
    wanted = min((noise / (_WANTED_ERROR_SHARE * early)) ** 2 / 2, _WIDEST_SHARE * len(values))
    each_side = np.minimum(np.minimum(wanted, _WIDEST_EARLY_SHARE * rows), rows[::-1]).astype(int)
    means, margin = rolling_mean(values, each_side), _SIGMAS * noise / np.sqrt(2 * each_side + 1)
    return Level(means, means - margin, means + margin)


def falls(level: Level, share: float, least_fall: float) -> Iterator[Fall]:
    """In order, each fall by more than the noise, than `least_fall`, and than this share of its peak."""
    values = level.values
    highest = np.maximum.accumulate(values)
    records = np.flatnonzero(values == highest)
    is_clear = highest - values > np.maximum(share * highest, least_fall)
    is_clear &= (level.high < np.maximum.accumulate(level.low)) & (highest > 0)
    for number in np.unique(np.searchsorted(records, np.flatnonzero(is_clear))):
        peak = int(records[number - 1])
        after = slice(peak, records[number] if number < len(records) else None)
        # By the upper bound, so that the last readings, which are averaged least, do not win by their noise.
        least = peak + int(np.argmin(level.high[after]))
        half_way = peak + int(np.argmax(values[after] <= (values[peak] + values[least]) / 2))
        yield Fall(peak, half_way, least)
