"""The one point of a triaxial test that says where the critical state line lies."""

from dataclasses import replace

import numpy as np

from soilshear.mechanics import mohr_circle
from soilshear.model.channels import Floats
from soilshear.model.results import StatePoint
from soilshear.reduction.stress_path import StressPath
from soilshear.signal.positions import LATE_SHARE, late_change, late_change_by_noise

_NEAR_PEAK_SHARE = 0.9
"""Of the highest q/p′. Soil dilates fastest near its peak, so a high rate elsewhere is bedding or a gauge's fault."""
_CLEAR_DILATANCY = 0.02
"""A slower dilation is within the error of a volume gauge."""
_MOST_RATE = 2
"""Of −dε_v/dε_a. No soil dilates faster, so the volume channel is at fault."""
_LEAST_MEAN_KPA = 4
"""Twice a pressure transducer's zero error. Below it, ln p′ is not known."""
_MOST_DRIFT_SHARE = 0.05
"""Of p′ itself, over the last fifth. The line is drawn on ln p′, where a few kPa count for much at low stress."""


def state_point(path: StressPath, *, is_steady: bool) -> StatePoint:
    """The greatest dilation of a drained test, or else a steady end. Without either, only p′ at the start."""
    if path.apparatus.name != "triaxial" or not path.method.is_effective or path.kind != "single":
        return StatePoint()
    mean_kpa = mohr_circle.mean_stress_kpa(path.sign * path.curve.shear_kpa, path.curve.normal_kpa)
    point = _greatest_dilation(path, mean_kpa)
    if is_steady and (point is None or (point.state_dilatancy or 0) < _CLEAR_DILATANCY):
        point = _steady_end(path, mean_kpa)
    return replace(point or StatePoint(), p_start_kpa=float(mean_kpa[0]))


def _greatest_dilation(path: StressPath, mean_kpa: Floats) -> StatePoint | None:
    """None for a test that is still contracting, or that ends while its dilation is still gathering speed."""
    curve = path.curve
    travel, rate = curve.rate_travel, curve.dilation_rate
    if travel is None or rate is None or curve.dilation is None or not path.is_confined.any():
        return None
    ratio = np.where(path.is_confined, curve.shear_kpa / np.maximum(mean_kpa, 1e-9), 0)
    is_near_peak = np.interp(travel, curve.travel, ratio) >= _NEAR_PEAK_SHARE * ratio.max()
    fastest = int(np.argmax(np.where(is_near_peak, rate, -np.inf)))
    strain_pct, fastest_rate = float(travel[fastest]), float(rate[fastest])
    if not is_near_peak.any() or not 0 < fastest_rate < _MOST_RATE:
        return None
    is_late = strain_pct > (1 - LATE_SHARE) * travel[-1]
    if is_late and late_change(travel, rate) > _CLEAR_DILATANCY:
        return None
    return StatePoint(
        state_point="greatest_dilation",
        state_strain_pct=path.sign * strain_pct,
        state_p_kpa=float(np.interp(strain_pct, curve.travel, mean_kpa)),
        state_stress_ratio=float(ratio.max()),
        # From axial strain to shear strain, ε_q = ε_a − ε_v/3.
        state_dilatancy=fastest_rate / (1 + path.sign * fastest_rate / 3),
        state_dilation_pct=float(np.interp(strain_pct, curve.travel, curve.dilation)),
    )


def _steady_end(path: StressPath, mean_kpa: Floats) -> StatePoint | None:
    """The stresses are means over the last fifth, since one reading at low stress is mostly noise."""
    curve = path.curve
    is_late = curve.travel >= (1 - LATE_SHARE) * curve.travel[-1]
    late_mean_kpa, late_deviator_kpa = float(mean_kpa[is_late].mean()), float(curve.shear_kpa[is_late].mean())
    if late_mean_kpa < _LEAST_MEAN_KPA or late_deviator_kpa <= 0:
        return None
    allowed_kpa = max(_MOST_DRIFT_SHARE * late_mean_kpa, late_change_by_noise(curve.travel, mean_kpa))
    if abs(late_change(curve.travel, mean_kpa)) > allowed_kpa:
        return None
    dilation_pct = None if path.method.is_drained else 0.0
    if path.method.is_drained and curve.dilation is not None and curve.dilation_rate is not None:
        dilation_pct = float(curve.dilation[-1])
    return StatePoint(
        state_point="steady_state",
        state_strain_pct=path.sign * float(curve.travel[-1]),
        state_p_kpa=late_mean_kpa,
        state_stress_ratio=late_deviator_kpa / late_mean_kpa,
        state_dilatancy=0.0,
        state_dilation_pct=dilation_pct,
    )
