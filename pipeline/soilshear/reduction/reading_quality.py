"""Findings on how good a stage's readings are: noise, spikes and a load that does not start at zero."""

import numpy as np

from soilshear.methods.method import Shearing
from soilshear.model import codes
from soilshear.model.channels import TRAVEL, Flags, Floats, Integers, first_of
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, first_few
from soilshear.signal.despiking import SPARSE_READINGS
from soilshear.signal.noise import noise_of

_MOST_NOISE = 0.015
"""As a share of the stress. More raises the peak by over 3 %, which is about 1° in φ."""
_LARGEST_START_SHARE = {"shear_box": 0.018, "triaxial": 0.03}
"""Of the highest load. An offset of this size moves φ by about 0.5°."""
_MOST_LATE_STEPS = 3
"""A displacement that starts within this many steps of zero shows that logging began a little late."""
_MANY_FAULTS_SHARE, _MANY_FAULTS = 0.05, 6
"""More corrected readings than both of these point to a failing transducer."""


def noisy_stresses(curve: Curve) -> list[Finding]:
    """The highest of many noisy readings lies above the curve that they scatter about."""
    if len(curve.travel) <= SPARSE_READINGS:
        return []
    stresses = (curve.shear_kpa, curve.normal_kpa)
    share = max(noise_of(values) / max(np.median(np.abs(values)), 1e-9) for values in stresses)
    if share <= _MOST_NOISE or not np.median(curve.normal_kpa) > 0:
        return []
    message = (
        f"The stresses scatter by {share:.1%} from one reading to the next, which raises the peak by about twice "
        "that. Check the transducers' range, or set `failure_at` in specimens.csv."
    )
    return [Finding("warning", codes.NOISY, message)]


def load_at_start(shearing: Shearing, shear_kpa: Floats) -> list[Finding]:
    """A load that is there before any movement is kept, but may be a gauge that was not zeroed."""
    start_kpa, highest_kpa = shear_kpa[0], max(np.percentile(shear_kpa, 98), 1e-9)
    share, unexplained_kpa = start_kpa / highest_kpa, abs(start_kpa) - _gained_before_logging(shearing, shear_kpa)
    noise_kpa = noise_of(shear_kpa) if len(shear_kpa) > SPARSE_READINGS else 0
    if unexplained_kpa <= max(_LARGEST_START_SHARE[shearing.log.apparatus] * highest_kpa, 3 * noise_kpa):
        return []
    is_box, applied = shearing.log.apparatus == "shear_box", shearing.specimen.applied
    is_anisotropic = applied.start_deviator_kpa is None and applied.consolidation_type == "anisotropic"
    if not is_box and (applied.start_deviator_kpa or is_anisotropic):
        return []
    calculated = "deviator_stress" in shearing.stage.channels
    message = (
        f"Shear starts with {'τ' if is_box else '|q|'} at {start_kpa:.1f} kPa, {abs(share):.0%} of the highest. That "
        f"was kept, as is right {'if logging began late' if is_box else 'after anisotropic consolidation'}. If it is "
        "the gauge's offset, give the column's `zero` under `read.columns` in series.yaml."
    )
    return [Finding("note" if calculated else "warning", codes.LOAD_AT_START, message, int(shearing.stage.lines[0]))]


def _gained_before_logging(shearing: Shearing, shear_kpa: Floats) -> float:
    """At the first step's stiffness, between a displacement of zero and the first reading."""
    readings = first_of(shearing.stage.channels, TRAVEL[shearing.log.apparatus])
    assert readings is not None
    first, step = readings[0], readings[1] - readings[0]
    is_late = step != 0 and 0 < first / step <= _MOST_LATE_STEPS and shear_kpa[0] > 0
    return float(first / step * max(shear_kpa[1] - shear_kpa[0], 0)) if is_late else 0.0


def corrected_readings(lines: Integers, spikes: Flags, offsets: Flags, slack_rows: int) -> list[Finding]:
    """`slack_rows` were left out after the first reading."""
    faulty = lines[spikes | offsets]
    if not len(faulty):
        return []
    # Some formats hold a whole channel on one line.
    rows = np.flatnonzero(spikes | offsets)
    word, places = ("lines", faulty) if np.ptp(lines) else ("readings", rows + 1 + slack_rows * (rows > 0))
    message = f"{spikes.sum()} spike(s) and {offsets.sum()} offset(s) were corrected ({word} {first_few(places, 12)})."
    if len(faulty) > max(_MANY_FAULTS_SHARE * len(lines), _MANY_FAULTS):
        remedy = "That is many: compare the raw and smoothed curves, and check the transducers."
        return [Finding("warning", codes.MENDED, f"{message} {remedy}", int(faulty[0]))]
    if len(lines) <= SPARSE_READINGS:
        doubt = "Among so few readings a fault is hard to tell from the curve: compare the raw and smoothed curves."
        return [Finding("warning", codes.MENDED, f"{message} {doubt}", int(faulty[0]))]
    return [Finding("note", codes.MENDED, message, int(faulty[0]))]
