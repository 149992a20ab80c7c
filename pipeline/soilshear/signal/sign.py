"""The sign of a volume reading, told from the curve: dilation speeds up as the stress ratio rises."""

import numpy as np

from soilshear.model.channels import Floats
from soilshear.signal.smoothing import LocalFit

_LEAST_CORRELATION = 0.35
_LEAST_RATE_CHANGE = 0.012
_LEAST_MOVEMENT_NOISES = 12


def dilation_sign(travel: Floats, stress_ratio: Floats, fit: LocalFit, noise: float) -> int:
    """1 if the reading grows with dilation, −1 if with contraction, 0 if the evidence is weak.

    Two signs must agree: how the rate follows the stress ratio over the whole test, and how it
    changes from early loading to the highest stress ratio.
    """
    ratio = np.interp(fit.centres, travel, stress_ratio)
    if np.ptp(fit.values) <= _LEAST_MOVEMENT_NOISES * noise or min(np.ptp(ratio), np.ptp(fit.slopes)) <= 1e-9:
        return 0
    correlation = np.corrcoef(ratio, fit.slopes)[0, 1]
    mobilised = (ratio - stress_ratio[0]) / max(ratio.max() - stress_ratio[0], 1e-12)
    early = max(1, int(np.argmax(mobilised > 0.7)))
    change = np.median(fit.slopes[mobilised > 0.97]) - np.median(fit.slopes[:early]) if mobilised.max() > 0.97 else 0
    if abs(correlation) < _LEAST_CORRELATION or change * np.sign(correlation) < _LEAST_RATE_CHANGE:
        return 0
    sign = 1 if correlation > 0 else -1
    # With no contraction first, no peak and no slowing after, this may as well be a soil that only settles.
    if (
        sign * fit.slopes[0] >= 0
        and ratio[-1] > 0.97 * ratio.max()
        and sign * fit.slopes[-1] > 0.7 * np.abs(fit.slopes).max()
    ):
        return 0
    return sign
