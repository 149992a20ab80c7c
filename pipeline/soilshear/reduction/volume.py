"""The dilation curve: the volume reading despiked, smoothed and given its sign."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import Shearing, Stresses, VolumeReading
from soilshear.model import codes
from soilshear.model.channels import Flags, Floats
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import VolumeSign
from soilshear.reduction.unloading import loop_offsets
from soilshear.signal.despiking import SPARSE_READINGS, correct_volume, despike
from soilshear.signal.noise import noise_of
from soilshear.signal.sign import dilation_sign
from soilshear.signal.smoothing import local_cubic


@dataclass(frozen=True, kw_only=True)
class VolumeCurve:
    """Dilation is positive, unless the sign is unclear."""

    sign: VolumeSign
    raw: Floats
    smoothed: Floats
    spikes: Flags
    offsets: Flags
    rate_travel: Floats
    rate: Floats
    findings: list[Finding]

    def added_to(self, curve: Curve) -> Curve:
        curve = replace(
            curve,
            dilation_raw=self.raw,
            dilation=self.smoothed,
            dilation_spikes=self.spikes,
            dilation_offsets=self.offsets,
        )
        return (
            curve if self.sign == "unclear" else replace(curve, rate_travel=self.rate_travel, dilation_rate=self.rate)
        )


def volume_curve(shearing: Shearing, stresses: Stresses, window: float, sigmas: float) -> VolumeCurve | None:
    """None for an undrained test, and without a reading that moves."""
    method, travel = method_of(shearing.specimen), shearing.travel
    reading = method.apparatus.volume_reading(shearing) if method.is_drained else None
    if reading is None or not np.ptp(reading.values):
        return None
    in_loops = loop_offsets(travel, reading.values, shearing.stage.resumes, window)
    corrected = correct_volume(travel, reading.values - in_loops, window, sigmas, method.apparatus.least_volume_fault)
    fit = local_cubic(travel, corrected.values, window)
    findings = _check_size(shearing, reading, float(np.ptp(corrected.values)))
    stress_ratio = despike(stresses.shear_kpa / np.maximum(stresses.normal_kpa, 1e-9), sigmas).values
    noise = noise_of(corrected.values) if len(travel) > SPARSE_READINGS else 0
    evidence = dilation_sign(travel, stress_ratio, fit, noise)
    sign = 1 if reading.sign_stated else evidence or 1
    fitted = (travel >= fit.centres[0]) & (travel <= fit.centres[-1])
    return VolumeCurve(
        sign="stated" if reading.sign_stated else "inferred" if evidence else "unclear",
        raw=sign * reading.values,
        smoothed=sign * (np.where(fitted, np.interp(travel, fit.centres, fit.values), corrected.values) + in_loops),
        spikes=corrected.spikes,
        offsets=corrected.offsets,
        rate_travel=fit.centres,
        rate=sign * fit.slopes,
        findings=findings + (_sign_findings(reading, evidence) if shearing.is_first or not reading.sign_stated else []),
    )


def _check_size(shearing: Shearing, reading: VolumeReading, span: float) -> list[Finding]:
    apparatus, channel = method_of(shearing.specimen).apparatus, reading.channel
    cause = f"{channel} moves by {span:.3g} {apparatus.volume_unit} in the whole test"
    remedy = f"Check its unit (per cent or a fraction; mm, inches or divisions) under `read.columns.{channel}`."
    if span > apparatus.largest_volume_change(shearing.size):
        raise InputError(codes.UNIT_SLIP, f"{cause}, more than the specimen allows. {remedy}")
    if shearing.is_first and span < apparatus.least_volume_rate * shearing.travel[-1]:
        return [Finding("warning", codes.UNIT_SLIP, f"{cause}, which is unusually little. {remedy}")]
    return []


def _sign_findings(reading: VolumeReading, evidence: int) -> list[Finding]:
    channel = reading.channel
    setting = f"`read.columns.{channel}.positive` (dilation or contraction) in series.yaml"
    if reading.sign_stated and evidence < 0:
        message = (
            f"The stated sign of {channel} was used, but with it dilation slows as the stress ratio rises, which "
            f"suggests the opposite sign. Check {setting}."
        )
        return [Finding("warning", codes.SIGN_CONTRADICTED, message)]
    if reading.sign_stated:
        return []
    if not evidence:
        message = f"The sign of {channel} is neither stated nor shown by the curve, so no ψ is given. Set {setting}."
        return [Finding("warning", codes.SIGN_UNCLEAR, message)]
    direction = "dilation" if evidence > 0 else "contraction"
    message = f"The sign of {channel} was inferred from the curve: {direction} is positive. To state it, set {setting}."
    return [Finding("note", codes.SIGN_INFERRED, message)]
