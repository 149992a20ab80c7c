"""Spikes (a reading or two off the curve) and offsets (a lasting step), found and taken out."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from soilshear.model.channels import Flags, Floats
from soilshear.signal.dense_logs import remove_offsets
from soilshear.signal.noise import noise_of, rolling_median
from soilshear.signal.sparse_logs import fit_sparse

SPARSE_READINGS = 80
"""Up to this many readings, the curve's own bending between them is as large as a fault."""

_LEVEL_ROWS = 5
"""The median of five readings is not moved by a spike of one or two."""
_LEAST_SPIKE_SHARE = 0.015
"""Of the highest level. A smaller spike moves a friction angle by less than half a degree."""
_LEAST_SPIKE_STEPS = 2
"""Where the curve is steep, a true reading can lie a step or so from the median. A spike lies over this many."""
_MOST_PEAK_STEEPENING = 1.5
"""A curve flattens as it nears a true peak. A rise of more than this times the one before it is a jump."""


@dataclass(frozen=True)
class Corrected:
    """A channel without its faults. `spikes` marks each reading replaced, `offsets` the first reading after a step."""

    values: Floats
    spikes: Flags
    offsets: Flags


def despike(values: Floats, sigmas: float, *, keep_first: bool = False) -> Corrected:
    """Replace readings that leave the curve by more than `sigmas` times its noise, and than its own steps explain."""
    spikes = _find_spikes(values, sigmas)
    spikes[0] &= not keep_first
    rows = np.arange(len(values), dtype=float)
    return Corrected(_interpolate_over(rows, values, spikes), spikes, np.zeros_like(spikes))


def correct_volume(travel: Floats, values: Floats, window: float, sigmas: float, least: float) -> Corrected:
    """Remove spikes and offsets from a vertical displacement or a volumetric strain.

    A fault is larger than `least`, in the unit of `values`, and than about `sigmas` times the noise. `window` is the
    travel over which the curve is taken to be smooth.
    """
    if len(values) <= SPARSE_READINGS:
        return Corrected(*fit_sparse(travel, values, sigmas, least))
    continuous, spikes, offsets = remove_offsets(travel, values, window, sigmas, least)
    return Corrected(_interpolate_over(travel, continuous, spikes), spikes, offsets)


def _find_spikes(values: Floats, sigmas: float) -> Flags:
    level = rolling_median(values, _LEVEL_ROWS)
    distance = np.abs(values - level)
    spikes: Flags = distance > _LEAST_SPIKE_SHARE * np.abs(level).max()
    # Most channels have no spike, so the slower tests wait for a suspect.
    if spikes.any():
        spikes &= distance > sigmas * noise_of(values)
    if spikes.any():
        spikes &= distance > _LEAST_SPIKE_STEPS * _nearby_step(level)
        spikes &= ~_true_peaks(values, level, spikes)
        spikes &= ~_start_of_loading(values, level)
    return spikes


def _nearby_step(level: Floats) -> Floats:
    """The second largest of the six steps around each reading; the largest may be the spike's own doing."""
    steps = np.pad(np.abs(np.diff(level)), 3)
    return np.sort(sliding_window_view(steps, 6), axis=1)[:, -2]


def _true_peaks(values: Floats, level: Floats, suspects: Flags) -> Flags:
    """High readings that the curve rises to without a jump. The second reading of a spike is not one of them."""
    rise = np.diff(values, prepend=values[0])
    rise_before = np.r_[0, rise[:-1]]
    is_approached = (values > level) & (rise > 0) & (rise <= _MOST_PEAK_STEEPENING * rise_before)
    follows_spike = np.r_[False, (suspects & ~is_approached)[:-1]]
    return np.asarray(is_approached & ~follows_spike)


def _start_of_loading(values: Floats, level: Floats) -> Flags:
    """The first readings, where they lie off the median for a good reason."""
    is_genuine = np.zeros(len(values), dtype=bool)
    # Loading starts abruptly, so a low start is no spike.
    is_genuine[:2] = values[:2] <= level[:2]
    # Among few readings, a brittle peak can come with the first or second step.
    if len(values) <= SPARSE_READINGS:
        is_genuine[1:3] |= values[1:3] >= level[1:3]
    return is_genuine


def _interpolate_over(travel: Floats, values: Floats, spikes: Flags) -> Floats:
    if not spikes.any() or spikes.all():
        return values
    return np.where(spikes, np.interp(travel, travel[~spikes], values[~spikes]), values)
