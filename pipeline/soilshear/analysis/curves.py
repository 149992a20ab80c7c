"""From a log to its mended and smoothed curves."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from soilshear.analysis.consistency import load_at_start, noisy_stresses
from soilshear.analysis.monotonic import Shear, monotonic_shear, refuse_stress_step, require_readings
from soilshear.analysis.size import Size, box_length_mm, size_at_shear
from soilshear.analysis.strains import raw_dilation, raw_travel
from soilshear.analysis.stresses import Stresses, shear_box_stresses, triaxial_stresses
from soilshear.model.channels import Flags, Floats, Log
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError, first_few
from soilshear.model.settings import SmoothSettings
from soilshear.signal.despiking import SPARSE_READINGS, correct_volume, despike, noise_of
from soilshear.signal.sign import dilation_sign
from soilshear.signal.smoothing import average_dense, local_cubic, usable_window
from soilshear.tables.columns import Row

FACTS_USED = (
    "test",
    "normal_stress_kpa",
    "cell_pressure_kpa",
    "back_pressure_kpa",
    "width_mm",
    "length_mm",
    "diameter_mm",
    "height_mm",
    "consolidated_height_mm",
    "consolidated_diameter_mm",
)
_LEAST_FAULT = {"shear_box": 0.004, "triaxial": 0.01}
_STRESS_WINDOW = 0.05
"""In mm or % strain: short enough to leave the sharpest peak alone."""
_LARGEST_SMALL_BOX_MM = 100
_LARGEST_STRAIN_PCT = 60.0
_LARGEST_TRAVEL_MM = 300


@dataclass
class Smoothed:
    curve: Curve
    summary: Row
    findings: list[Finding]


def make_curve(log: Log, facts: Row, settings: SmoothSettings) -> Smoothed:
    """Raises InputError for a log that is not one usable shear."""
    require_readings(log)
    size = size_at_shear(log, facts)
    shear = monotonic_shear(log, raw_travel(log, size), settings.outlier_sigmas)
    log, travel, findings = shear.log, shear.travel, shear.findings
    _check_travel(shear, facts)
    is_box = log.apparatus == "shear_box"
    window = usable_window(travel, _box_window_mm(facts, settings) if is_box else settings.window_strain_pct)
    stresses = _stresses(shear, facts, size, 0.0, settings)
    volume, sign = _volume_fields(shear, facts, size, stresses, window, settings)
    if not is_box and "dilation_rate" in volume:
        stresses = _stresses(shear, facts, size, volume["dilation"], settings)
    findings += stresses.findings

    def cleaned(values: Floats) -> Floats:
        return average_dense(travel, despike(values, settings.outlier_sigmas).values, _STRESS_WINDOW)

    mended = despike(stresses.shear_kpa, settings.outlier_sigmas)
    findings += load_at_start(log, mended.values)
    curve = Curve(
        log.lines,
        travel,
        stresses.shear_kpa,
        average_dense(travel, mended.values, _STRESS_WINDOW),
        cleaned(stresses.normal_kpa),
        mended.spikes,
        stresses.correction_kpa,
        None if stresses.excess_pore_kpa is None else cleaned(stresses.excess_pore_kpa),
        **volume,
    )
    findings += noisy_stresses(curve.shear_kpa, curve.normal_kpa)
    start_kpa = float(curve.normal_kpa[0])
    spikes = mended.spikes | volume.get("dilation_spikes", False)
    skips = volume.get("dilation_skips", np.zeros_like(spikes))
    summary = {
        "direction": None if is_box else "extension" if shear.load_sign < 0 else "compression",
        "start_stress_kpa": start_kpa,
        "start_cell_pressure_kpa": float(log.channels["cell_pressure"][0]) if "cell_pressure" in log.channels else None,
        "start_void_ratio": float(log.channels["void_ratio"][0]) if "void_ratio" in log.channels else None,
        "shear_height_mm": size.height_mm,
        "shear_area_mm2": size.area_mm2,
        "volume_sign": sign,
        "corrections": "; ".join(stresses.corrections),
        "window": window,
        "readings": len(travel),
        "spikes_mended": int(spikes.sum()),
        "skips_mended": int(skips.sum()),
    }
    if stresses.held_kpa is not None and start_kpa > 0:
        held_kpa = cleaned(stresses.held_kpa)
        refuse_stress_step(shear, held_kpa, start_kpa)
        summary["stress_drift_pct"] = float(100 * np.abs(held_kpa - np.median(held_kpa)).max() / start_kpa)
    findings += _mending_findings(log, spikes, skips)
    return Smoothed(curve, {name: value for name, value in summary.items() if value is not None}, findings)


def _box_window_mm(facts: Row, settings: SmoothSettings) -> float:
    """A large box shears a thicker band of coarser soil, so its curves are longer in proportion."""
    return settings.window_mm * max((box_length_mm(facts) or 0) / _LARGEST_SMALL_BOX_MM, 1)


def _check_travel(shear: Shear, facts: Row) -> None:
    reach = shear.travel[-1]
    if shear.log.apparatus == "triaxial":
        limit, cause = _LARGEST_STRAIN_PCT, f"Axial strain reaches {reach:.4g} %"
    else:
        size_mm = box_length_mm(facts)
        limit, cause = (
            0.6 * size_mm if size_mm else _LARGEST_TRAVEL_MM,
            f"Shear displacement reaches {reach:.4g} mm",
        )
    if reach > limit:
        raise InputError(
            "unit_slip",
            f"{cause}, more than the specimen allows. Check its dimensions, and the column's unit (per cent or a "
            "fraction; mm or divisions) under `read.columns` in series.yaml.",
            int(shear.log.lines[np.argmax(shear.travel > limit)]),
        )


def _stresses(shear: Shear, facts: Row, size: Size, dilation: Floats | float, settings: SmoothSettings) -> Stresses:
    """With the shear stress signed so that it grows."""
    sign = shear.load_sign
    if shear.log.apparatus == "shear_box":
        found = shear_box_stresses(shear.log, facts, size, shear.travel, settings)
    else:
        found = triaxial_stresses(shear.log, facts, size, sign * shear.travel, dilation, settings)
    correction_kpa = None if found.correction_kpa is None else sign * found.correction_kpa
    return replace(found, shear_kpa=sign * found.shear_kpa, correction_kpa=correction_kpa)


def _volume_fields(
    shear: Shear, facts: Row, size: Size, stresses: Stresses, window: float, settings: SmoothSettings
) -> tuple[dict[str, Any], str]:
    """The curve's dilation fields, and how their sign is known. Adds its findings to the shear's."""
    log, travel = shear.log, shear.travel
    reading = raw_dilation(log, size, facts["test"])
    if reading is None or not np.ptp(reading[0]):
        return {}, "no_channel"
    raw, stated = reading
    mended = correct_volume(travel, raw, window, settings.outlier_sigmas, _LEAST_FAULT[log.apparatus])
    fit = local_cubic(travel, mended.values, window)
    channel = "vertical_displacement" if log.apparatus == "shear_box" else _triaxial_volume_channel(log)
    _check_volume_size(shear, mended.values, channel, size)
    ratio = despike(stresses.shear_kpa / np.maximum(stresses.normal_kpa, 1e-9), settings.outlier_sigmas).values
    evidence = dilation_sign(travel, ratio, fit, noise_of(mended.values) if len(travel) > SPARSE_READINGS else 0)
    sign = 1 if stated else evidence or 1
    shear.findings += _sign_findings(channel, stated, evidence)
    inside = (travel >= fit.centres[0]) & (travel <= fit.centres[-1])
    fields = {
        "dilation_raw": sign * raw,
        "dilation": sign * np.where(inside, np.interp(travel, fit.centres, fit.values), mended.values),
        "dilation_spikes": mended.spikes,
        "dilation_skips": mended.offsets,
    }
    if not stated and not evidence:
        return fields, "unclear"
    return fields | {
        "rate_travel": fit.centres,
        "dilation_rate": sign * fit.slopes,
    }, "stated" if stated else "inferred"


def _triaxial_volume_channel(log: Log) -> str:
    return next(name for name in ("volumetric_strain", "volume_change", "void_ratio") if name in log.channels)


def _check_volume_size(shear: Shear, dilation: Floats, channel: str, size: Size) -> None:
    span, is_box = float(np.ptp(dilation)), shear.log.apparatus == "shear_box"
    cause = f"{channel} moves by {span:.3g} {'mm' if is_box else '% of the volume'} in the whole test"
    remedy = f"Check its unit (per cent or a fraction; mm, inches or divisions) under `read.columns.{channel}`."
    if span > (0.5 * (size.height_mm or 100) if is_box else 40):
        raise InputError("unit_slip", f"{cause}, more than the specimen allows. {remedy}")
    if span < (0.001 if is_box else 0.01) * shear.travel[-1]:
        shear.findings.append(Finding("warning", "unit_slip", f"{cause}, which is unusually little. {remedy}"))


def _sign_findings(channel: str, stated: bool, evidence: int) -> list[Finding]:
    setting = f"`read.columns.{channel}.positive` (dilation or contraction) in series.yaml"
    if stated and evidence < 0:
        message = (
            f"The stated sign of {channel} was used, but with it dilation slows as the stress ratio rises, which "
            f"suggests the opposite sign. Check {setting}."
        )
        return [Finding("warning", "sign_contradicted", message)]
    if stated:
        return []
    if not evidence:
        message = f"The sign of {channel} is neither stated nor shown by the curve, so no ψ is given. Set {setting}."
        return [Finding("warning", "sign_unclear", message)]
    direction = "dilation" if evidence > 0 else "contraction"
    message = f"The sign of {channel} was inferred from the curve: {direction} is positive. To state it, set {setting}."
    return [Finding("note", "sign_inferred", message)]


def _mending_findings(log: Log, spikes: Flags, skips: Flags) -> list[Finding]:
    lines = log.lines[spikes | skips]
    if not len(lines):
        return []
    # Some formats hold a whole channel on one line.
    word, places = ("lines", lines) if np.ptp(log.lines) else ("readings", np.flatnonzero(spikes | skips) + 1)
    message = f"{spikes.sum()} spike(s) and {skips.sum()} skip(s) were mended ({word} {first_few(places, 12)})."
    if len(lines) > max(0.05 * len(log.lines), 6):
        remedy = "That is many: compare the raw and smoothed curves, and check the transducers."
        return [Finding("warning", "mended", f"{message} {remedy}", int(lines[0]))]
    if len(log.lines) <= SPARSE_READINGS:
        doubt = "Among so few readings a fault is hard to tell from the curve: compare the raw and smoothed curves."
        return [Finding("warning", "mended", f"{message} {doubt}", int(lines[0]))]
    return [Finding("note", "mended", message, int(lines[0]))]


def extremes(curve: Curve) -> list[Row]:
    """The rows of the curve at which any of its checked columns is lowest or highest."""
    columns = {"travel": curve.travel, "shear_kpa": curve.shear_kpa, "normal_kpa": curve.normal_kpa}
    if curve.dilation is not None:
        columns["dilation"] = curve.dilation
    rows = sorted({int(pick(values)) for values in columns.values() for pick in (np.argmin, np.argmax)})
    return [{"line": int(curve.lines[row])} | {name: float(v[row]) for name, v in columns.items()} for row in rows]
