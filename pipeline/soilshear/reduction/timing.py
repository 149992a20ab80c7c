"""How fast a stage was sheared, and how fast it had consolidated."""

from dataclasses import replace

import numpy as np

from soilshear.mechanics import phases
from soilshear.mechanics.consolidation import cv_m2_year, cv_side_drains_m2_year
from soilshear.model.channels import Floats
from soilshear.model.consolidation import Consolidation, Construction
from soilshear.model.results import ShearCurve, ShearResult, Start, Timing
from soilshear.model.specimen import Specimen

_STRETCHES = 9
"""The rate is the median over this many stretches of the travel, so that a pause or a loop does not count."""
_LEAST_TIMED_SHARE = 0.8
"""Of the readings."""


def elapsed_min(time_s: Floats | None) -> Floats | None:
    """Since the first reading of a shear stage; None for a clock that stands still or keeps stepping back."""
    if time_s is None or (is_read := np.isfinite(time_s)).mean() < _LEAST_TIMED_SHARE:
        return None
    rows = np.arange(len(time_s))
    steps_s = np.diff(time_s if is_read.all() else np.interp(rows, rows[is_read], time_s[is_read]))
    # The first reading may still be on the consolidation's clock.
    steps_s[:1] = steps_s[:1].clip(0)
    if (steps_s < 0).any() or not steps_s.any():
        return None
    return np.cumsum(np.r_[0, steps_s] / 60, dtype=np.float64)


def with_timing(specimen: Specimen, result: ShearResult, shear: ShearCurve) -> ShearResult:
    curve, timing = shear.curve, Timing()
    if curve.time_min is None and curve.consolidation is None:
        return result
    if curve.consolidation:
        timing = _consolidation_times(specimen, curve.consolidation, result.start)
    if curve.time_min is not None:
        timing = _with_rate(timing, result, curve.travel, curve.time_min)
    return replace(result, timing=timing)


def _with_rate(timing: Timing, result: ShearResult, travel: Floats, time_min: Floats) -> Timing:
    marks = np.linspace(travel[0], travel[-1], _STRETCHES + 1)
    stretch_min = float(np.median(np.diff(np.interp(marks, travel, time_min))))
    if stretch_min <= 0:
        return timing
    rate, height_mm = float(marks[1] - marks[0]) / stretch_min, result.start.shear_height_mm
    if result.start.direction is None:
        timing = replace(timing, shear_rate_mm_min=rate)
    else:
        timing = replace(timing, strain_rate_pct_min=rate, shear_rate_mm_min=height_mm and rate / 100 * height_mm)
    failure = result.failure.at.size
    if failure is None or result.start.stage_kind == "traverse":
        return timing
    # A wait before the motor starts is no part of the time to failure.
    moving = min(failure, float(travel[np.argmax(travel > travel[0] + 0.01 * np.ptp(travel))]))
    moving_min, failure_min = np.interp([moving, failure], travel, time_min)
    return replace(timing, time_to_failure_min=float(failure_min - moving_min + min(moving_min, moving / rate)))


def _consolidation_times(specimen: Specimen, consolidation: Consolidation, start: Start) -> Timing:
    timing = Timing(consolidation_curve=consolidation.shape, consolidation_line=consolidation.line)
    found = consolidation.construction
    if found is None:
        return timing
    if found.t90_min is None:
        return replace(timing, t50_at_least_min=found.t50_min)
    cv = _cv_m2_year(specimen, found, start)
    return replace(timing, t50_min=found.t50_min, t90_min=found.t90_min, t100_min=found.t100_min, cv_m2_year=cv)


def _cv_m2_year(specimen: Specimen, found: Construction, start: Start) -> float | None:
    """A shear box has a porous plate on each face, unless `drainage_boundaries` says otherwise."""
    is_box, height_mm = start.direction is None, start.shear_height_mm
    drainage = specimen.applied.drainage_boundaries or ("both_ends" if is_box else None)
    if drainage is None or height_mm is None:
        return None
    both_ends = drainage.endswith("both_ends")
    if drainage.startswith("side"):
        if is_box or start.shear_area_mm2 is None:
            return None
        diameter_mm = phases.circle_diameter_mm(start.shear_area_mm2)
        return cv_side_drains_m2_year(found.t100_min, height_mm, diameter_mm, both_ends=both_ends)
    if is_box:
        height_mm += found.final - (found.zero + found.primary_end) / 2
    return cv_m2_year(found.t50_min, height_mm / 2 if both_ends else height_mm)
