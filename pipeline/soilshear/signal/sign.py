"""The sign of a volume reading, told from the curve: dilation speeds up as the stress ratio rises."""

import numpy as np

from soilshear.model.channels import Floats
from soilshear.signal.smoothing import LocalFit

_LEAST_MOVEMENT_NOISES = 12
"""Noise alone spans about six standard deviations. A reading must move by twice that to show anything."""
_LEAST_CORRELATION = 0.35
"""Between rate and stress ratio. With less, the ratio explains under an eighth of the rate's variance."""
_LEAST_RATE_CHANGE = 0.012
"""From early loading to the peak: 0.7° of dilation in a shear box, which is more than the error of ψ."""
_EARLY_SHARE = 0.7
"""Up to this share of its rise in stress ratio, even a dense soil has hardly begun to dilate."""
_PEAK_SHARE = 0.97
"""A stress ratio above this share of the highest is at the peak, to within the noise of a load cell."""
_UNSLOWED_SHARE = 0.7
"""A final rate above this share of the highest has not clearly slowed."""


def dilation_sign(travel: Floats, stress_ratio: Floats, fit: LocalFit, noise: float) -> int:
    """1 if the reading grows with dilation, −1 if with contraction, 0 if the evidence is weak.

    `fit` is the smoothed volume reading and `noise` its noise. Two signs must agree: how the rate follows the stress
    ratio over the whole test, and how it changes from early loading to the highest stress ratio.
    """
    ratio = np.interp(fit.centres, travel, stress_ratio)
    hardly_moves = np.ptp(fit.values) <= _LEAST_MOVEMENT_NOISES * noise
    if hardly_moves or min(np.ptp(ratio), np.ptp(fit.slopes)) <= 1e-9:
        return 0
    correlation = np.corrcoef(ratio, fit.slopes)[0, 1]
    if abs(correlation) < _LEAST_CORRELATION:
        return 0
    sign = 1 if correlation > 0 else -1
    dilation_rates = sign * fit.slopes
    if _rate_change_to_peak(ratio, stress_ratio[0], dilation_rates) < _LEAST_RATE_CHANGE:
        return 0
    return 0 if _may_only_settle(ratio, dilation_rates) else sign


def _rate_change_to_peak(ratio: Floats, start_ratio: float, rates: Floats) -> float:
    """The rate at the highest stress ratio less that in early loading; 0 if the ratio never rises."""
    mobilised = (ratio - start_ratio) / max(ratio.max() - start_ratio, 1e-12)
    at_peak = mobilised > _PEAK_SHARE
    if not at_peak.any():
        return 0.0
    early_count = max(1, int(np.argmax(mobilised > _EARLY_SHARE)))
    return float(np.median(rates[at_peak]) - np.median(rates[:early_count]))


def _may_only_settle(ratio: Floats, dilation_rates: Floats) -> bool:
    """With no contraction first, no peak and no slowing after, the supposed dilation may as well be settlement."""
    contracts_first = dilation_rates[0] < 0
    passes_peak = ratio[-1] <= _PEAK_SHARE * ratio.max()
    slows = dilation_rates[-1] <= _UNSLOWED_SHARE * np.abs(dilation_rates).max()
    return not (contracts_first or passes_peak or slows)
