"""Spikes and offsets in a volume reading of many rows, where each increment can be compared with its neighbours.

An increment that departs from their trend is a jump. A jump that is undone within a few rows is a spike, and one that
lasts is an offset.
"""

import numpy as np

from soilshear.model.channels import Flags, Floats, Integers
from soilshear.signal.noise import noise_despite_repeats, rolling_median

_TREND_ROWS = 9
"""The median of nine increments is not moved by the four that two spikes disturb."""
_TREND_ERROR_SHARE = 0.25
"""Where the curve bends, a true increment can differ from the trend by this share of it."""
_GAP_TOLERANCE_GROWTH = 0.6
"""Across a gap the trend is less sure: the tolerance for noise is multiplied by this per usual advance in the gap."""
_LEAST_USUAL_ADVANCE_SHARE = 0.01
"""Of the mean advance: where the travel only creeps, an ordinary advance must not count as a huge gap."""
_LEAST_ADVANCE_SHARE = 0.5
"""Of the usual advance: dividing by a shorter one would turn noise into a steep rate."""
_LONGEST_SPIKE_ROWS = 3
"""A jump that has not come back after this many readings is an offset."""
_MOST_SPIKE_REMAINDER = 0.5
"""A jump has come back when less than this share of it is left."""
_MOST_OFFSETS_REFINED = 50
"""Each takes a fit of its own, and a log with more is too damaged to gain from it."""
_REFINING_REACH_WINDOWS = 0.6
"""On either side of an offset: as far as the cubic that gives the dilation rate reaches."""
_LEAST_ROWS_BESIDE_OFFSET = 4
"""With fewer on either side, a cubic cannot tell the step from the curve."""
_SUSPECT_SHARE, _MOST_SUSPECTS = 0.5, 6
"""A jump of this share of the tolerance gets a second look. Each takes a fit, so only the largest do."""
_MOST_REFINEMENT_NOISES = 4
"""The first estimate of an offset errs by the noise of two readings. A larger change would be the cubic's misfit."""


def remove_offsets(
    travel: Floats, values: Floats, window: float, sigmas: float, least: float
) -> tuple[Floats, Flags, Flags]:
    """The readings without their offsets, the rows of the spikes (still in them), and those of the offsets."""
    noise = noise_despite_repeats(travel, values)
    expected, gaps = _expected_increments(travel, values)
    # An increment carries the noise of two readings.
    noise_tolerance = sigmas * noise * 2**0.5 * np.maximum(1, _GAP_TOLERANCE_GROWTH * gaps)
    tolerance = np.maximum(noise_tolerance + _TREND_ERROR_SHARE * np.abs(expected), least)
    excess = np.diff(values) - expected
    # No increment leads to the first reading.
    spikes, offset_sizes = _classify_jumps(np.r_[0, excess], np.r_[np.inf, tolerance])

    offsets = offset_sizes != 0
    corrected = values - np.cumsum(offset_sizes)
    if offsets.sum() <= _MOST_OFFSETS_REFINED:
        # Uneven or coarse readings make single increments unsure, so some offsets show only against a longer stretch.
        for row in _suspects(excess, max(_SUSPECT_SHARE * sigmas * noise * 2**0.5, least), spikes | offsets):
            size, doubt = _fitted_step(travel, corrected, row, offsets, spikes, window)
            if abs(size) > max(sigmas * doubt, least) and abs(size - excess[row - 1]) < abs(size) / 2:
                corrected[row:] -= size
                offsets[row] = True
        most_change = _MOST_REFINEMENT_NOISES * noise
        for row in np.flatnonzero(offsets).tolist():
            leftover, _ = _fitted_step(travel, corrected, row, offsets, spikes, window)
            corrected[row:] -= np.clip(leftover, -most_change, most_change)
    return corrected, spikes, offsets


def _suspects(excess: Floats, least: float, is_explained: Flags) -> list[int]:
    """The rows after the largest jumps that neither lead to a known fault nor leave one, the largest first."""
    jumps = np.flatnonzero((np.abs(excess) > least) & ~is_explained[1:] & ~is_explained[:-1])
    return [int(jump) + 1 for jump in jumps[np.argsort(-np.abs(excess[jumps]), kind="stable")][:_MOST_SUSPECTS]]


def _expected_increments(travel: Floats, values: Floats) -> tuple[Floats, Floats]:
    """For each increment: what its neighbours' trend predicts, and its advance of travel over the usual one."""
    moving_rows = np.flatnonzero(np.diff(travel, prepend=-np.inf))
    advances = np.diff(travel[moving_rows])
    usual_advances = np.maximum(rolling_median(advances, _TREND_ROWS), _LEAST_USUAL_ADVANCE_SHARE * advances.mean())
    rates = np.diff(values[moving_rows]) / np.maximum(advances, _LEAST_ADVANCE_SHARE * usual_advances)
    trend = rolling_median(rates, _TREND_ROWS)
    gaps = advances / usual_advances
    if len(moving_rows) == len(travel):
        return trend * advances, gaps
    return _share_among_rows(travel, values, moving_rows, trend, gaps)


def _share_among_rows(
    travel: Floats, values: Floats, moving_rows: Integers, trend: Floats, gaps: Floats
) -> tuple[Floats, Floats]:
    """The same, where one advance of travel takes several rows. `trend` and `gaps` have one value for each advance.

    If the travel is logged more often than its gauge resolves, the volume changes evenly over those rows. If the box
    moves in jerks, it changes at once with the travel. Each increment is compared with whichever is nearer.
    """
    advances = np.diff(travel[moving_rows])
    advance_of_row = (np.searchsorted(moving_rows, np.arange(1, len(travel))) - 1).clip(max=len(advances) - 1)
    rows_taken = np.diff(moving_rows)[advance_of_row]
    evenly = (trend * advances)[advance_of_row] / rows_taken
    at_once = trend[advance_of_row] * np.diff(travel)
    increments = np.diff(values)
    expected = np.where(np.abs(increments - evenly) < np.abs(increments - at_once), evenly, at_once)
    return expected, gaps[advance_of_row] / rows_taken


def _classify_jumps(excess: Floats, tolerance: Floats) -> tuple[Flags, Floats]:
    """The rows of the spikes, and the size of the offset that starts at each row (0 for none).

    `excess` is how far the increment that leads to each reading lies above the trend.
    """
    spikes = np.zeros(len(excess), dtype=bool)
    offset_sizes = np.zeros(len(excess))
    first_unexplained = 0
    for row in np.flatnonzero(np.abs(excess) > tolerance).tolist():
        if row < first_unexplained:
            continue
        most_remainder = _MOST_SPIKE_REMAINDER * abs(excess[row])
        # This may be the way back from a spike whose way out fell just short of the tolerance.
        if row > first_unexplained and abs(excess[row - 1] + excess[row]) < most_remainder:
            spikes[row - 1] = True
            continue
        spike_rows = _rows_until_back(excess[row:], min(tolerance[row], most_remainder))
        if spike_rows is None:
            offset_sizes[row] = excess[row]
            first_unexplained = row + 1
        else:
            spikes[row : row + spike_rows] = True
            first_unexplained = row + spike_rows + 1
    return spikes, offset_sizes


def _rows_until_back(excess: Floats, most_remainder: float) -> int | None:
    """For how many readings the jump at the start of `excess` stays off the trend; None if it lasts."""
    remainders = np.abs(np.cumsum(excess[: _LONGEST_SPIKE_ROWS + 1]))
    back = np.flatnonzero(remainders < most_remainder)
    return int(back[0]) if len(back) else None


def _fitted_step(
    travel: Floats, values: Floats, row: int, offsets: Flags, spikes: Flags, window: float
) -> tuple[float, float]:
    """The step at a row, fitted with a cubic over a window, and its doubt.

    An offset sized from two readings leaves their noise as such a step. The doubt is the step's standard error, but at
    least the scatter of one reading: a real curve wanders, so more readings do not average that away.
    """
    reach = _REFINING_REACH_WINDOWS * window
    start, stop = np.searchsorted(travel, [travel[row] - reach, travel[row] + reach])
    rows = np.arange(start, stop)[~spikes[start:stop]]
    if min((rows < row).sum(), (rows >= row).sum()) < _LEAST_ROWS_BESIDE_OFFSET:
        return 0.0, np.inf
    own_step = rows >= row
    other_steps = [rows >= other for other in np.flatnonzero(offsets) if other != row and start < other < stop]
    along = (travel[rows] - travel[row]) / window
    design = np.array([own_step, *other_steps, along * along * along, along * along, along, np.ones(len(rows))]).T
    # A trace of damping keeps two steps with no reading between them solvable.
    inverse = np.linalg.inv(design.T @ design + 1e-9 * np.eye(design.shape[1]))
    coefficients = inverse @ (design.T @ values[rows])
    scatter = np.linalg.norm(values[rows] - design @ coefficients) / max(len(rows) - design.shape[1], 1) ** 0.5
    return float(coefficients[0]), float(scatter * max(inverse[0, 0], 1) ** 0.5)
