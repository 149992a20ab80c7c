"""The values of one shear stage, read off its curves."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.results import Dilation, End, Extremes, Friction, ShearCurve, ShearResult
from soilshear.model.settings import ExtractSettings
from soilshear.model.specimen import Specimen
from soilshear.reduction.failure import FailurePoint, failure_point, failure_values, lone_peak
from soilshear.reduction.residual import late_stresses_kpa
from soilshear.reduction.softening import with_softening
from soilshear.reduction.state_point import state_point
from soilshear.reduction.stress_path import StressPath
from soilshear.reduction.validity import after_first_peak, interim_stage, jam_finding, jam_row, unfinished, up_to_row
from soilshear.signal.positions import LATE_SHARE, highest, late_change, late_change_by_noise, position_at, value_at

_OFF_PEAK_DEG = 1.0
"""An angle further below the curve's highest would bend a φ–ψ line."""
_LEAST_SCALE_SHARE = 0.25
"""Change is judged against at least this share of the peak, since a liquefied soil ends near zero."""


def shear_values(specimen: Specimen, shear: ShearCurve, settings: ExtractSettings) -> tuple[ShearResult, list[Finding]]:
    """Raises InputError if the failure point that was asked for is not on the curve."""
    path = StressPath(specimen, shear)
    point = failure_point(path, settings)
    if path.kind == "traverse":
        return _traverse(path, point, shear), []
    jam = jam_row(path)
    judge = interim_stage if path.kind == "interim" else unfinished
    findings = judge(path, point) if jam is None else [jam_finding(path, point, jam)]
    if jam is not None and point.position <= jam:
        path = StressPath(specimen, up_to_row(shear, jam))
        point = failure_point(path, settings)
    start = shear.start
    if path.apparatus.name == "triaxial":
        start = replace(start, confining_stress_kpa=start.start_stress_kpa)
    end = _end(path, settings, is_measured=shear.processing.transducer_limit_line is None)
    result = ShearResult(
        stage=shear.stage,
        start=start,
        processing=shear.processing,
        failure=failure_values(path, point),
        friction=_friction(path, point, settings) if path.method.is_effective else Friction(),
        dilation=_dilation(path),
        end=end,
        state_point=state_point(path, is_steady=bool(end.steady_state)),
        extremes=_extremes(path),
    )
    result, on_softening = with_softening(path, result)
    if on_softening:
        findings = [after_first_peak(finding) for finding in findings]
    findings += lone_peak(path, point) + on_softening
    if path.kind in ("interim", "last"):
        # Such a stage was stopped early or had been sheared before, so its angle goes with no ψ_max or void ratio.
        return replace(result, friction=replace(result.friction, phi_peak_is_highest=False)), findings
    if result.friction.phi_peak_is_highest is False:
        message = (
            "φ_peak is taken at the set failure point, below the curve's own peak, so it is in no φ–ψ fit or refit."
        )
        findings.append(Finding("note", codes.OFF_PEAK, message, result.failure.failure_line))
    if gaps := "; ".join(_gaps(path, result, settings)):
        findings.append(Finding("note", codes.LEFT_EMPTY, f"Left empty: {gaps}."))
    return result, findings


def _traverse(path: StressPath, point: FailurePoint, shear: ShearCurve) -> ShearResult:
    """Its end is its last quarter. Its highest stress is no peak of the soil."""
    shear_kpa, normal_kpa = late_stresses_kpa(shear)
    phi_deg = float(path.apparatus.friction_angle_deg(np.array(shear_kpa), np.array(normal_kpa), 1))
    return ShearResult(
        stage=shear.stage,
        start=shear.start,
        processing=shear.processing,
        failure=failure_values(path, point),
        end=replace(path.method.end(shear_kpa, normal_kpa, None), at=path.travel_at(path.last), phi_end_deg=phi_deg),
        extremes=_extremes(path),
    )


def _friction(path: StressPath, point: FailurePoint, settings: ExtractSettings) -> Friction:
    below_deg = value_at(path.angles_deg, path.highest_angle_at) - value_at(path.angles_deg, point.strongest)
    positions = {strain_pct: _position_of(path, strain_pct) for strain_pct in settings.mobilised_strains_pct}
    return Friction(
        at=path.travel_at(point.strongest),
        phi_peak_deg=path.angle_at(point.strongest) if path.is_confined[round(point.position)] else None,
        phi_peak_is_highest=below_deg <= _OFF_PEAK_DEG,
        mobilised_deg={
            strain_pct: angle_deg
            for strain_pct, position in positions.items()
            if position is not None and (angle_deg := path.angle_at(position)) is not None
        },
    )


def _position_of(path: StressPath, strain_pct: float) -> float | None:
    travel = path.apparatus.travel_at_strain(strain_pct, path.specimen.geometry)
    return None if travel is None else position_at(path.curve.travel, travel)


def _dilation(path: StressPath) -> Dilation:
    curve, apparatus = path.curve, path.apparatus
    if curve.dilation_rate is None or curve.rate_travel is None:
        return Dilation()
    fastest = int(highest(curve.dilation_rate))
    phi_deg = path.angle_at(path.highest_angle_at)
    rate = float(np.interp(value_at(curve.travel, path.highest_angle_at), curve.rate_travel, curve.dilation_rate))
    friction_deg = None if phi_deg is None else apparatus.stress_dilatancy_angle_deg(phi_deg, rate, path.sign)
    return Dilation(
        at=apparatus.travel_at(path.sign * float(curve.rate_travel[fastest])),
        psi_max_deg=apparatus.dilation_angle_deg(float(curve.dilation_rate[fastest]), path.sign),
        phi_stress_dilatancy_deg=friction_deg,
    )


def _end(path: StressPath, settings: ExtractSettings, *, is_measured: bool) -> End:
    """A channel at its transducer's limit looks steady, whatever the soil does."""
    shear_kpa, normal_kpa = path.stresses_at(path.last)
    phi_deg, is_steady = path.angle_at(path.last), is_measured and _is_steady(path, settings)
    end = path.method.end(path.sign * shear_kpa, normal_kpa, phi_deg if is_steady and shear_kpa > 0 else None)
    return replace(end, at=path.travel_at(path.last), phi_end_deg=phi_deg, steady_state=is_steady)


def _is_steady(path: StressPath, settings: ExtractSettings) -> bool:
    """Stress and volume have stopped changing over the last fifth of a test that went far enough."""
    curve, travel = path.curve, path.curve.travel
    if path.kind == "interim" or travel[-1] < path.apparatus.least_steady_travel:
        return False
    for values in path.apparatus.steady_measures(curve.shear_kpa, curve.normal_kpa):
        change, share = abs(late_change(travel, values)), settings.steady_stress_change_pct / 100
        if change <= share * max(abs(values[-1]), _LEAST_SCALE_SHARE * values.max()):
            continue
        # What is left after liquefaction is small beside the noise of transducers that had to measure the peak.
        if path.method.is_drained or change > share * values.max() or change > late_change_by_noise(travel, values):
            return False
    if not path.method.is_drained:
        return True
    if curve.dilation is None:
        return False
    rate = late_change(travel, curve.dilation) / (LATE_SHARE * travel[-1])
    return bool(abs(path.apparatus.dilation_angle_deg(rate, path.sign)) <= settings.steady_dilation_deg)


def _extremes(path: StressPath) -> Extremes:
    curve, least = path.curve, int(np.argmin(path.minor_stress_kpa))
    has_sign = curve.dilation_rate is not None
    return Extremes(
        end_line=int(curve.lines[-1]),
        end_dilation=float(curve.dilation[-1]) if has_sign and curve.dilation is not None else None,
        least_effective_kpa=float(path.minor_stress_kpa[least]),
        least_effective_line=int(curve.lines[least]),
        largest_stress_kpa=float(np.nan_to_num(np.abs([curve.shear_kpa, curve.normal_kpa]).max(), nan=np.inf)),
    )


def _gaps(path: StressPath, result: ShearResult, settings: ExtractSettings) -> Iterator[str]:
    """Each value that a test of this method usually has, with the reason that this one lacks it."""
    method = path.method
    if path.apparatus.name == "triaxial" and result.failure.e50_kpa is None:
        yield "E50, since half the strength is reached before any strain is recorded"
    if not method.is_effective:
        return
    if path.apparatus.travel_at_strain(1, path.specimen.geometry) is None:
        yield "angles at set strains, since width_mm or diameter_mm is not given"
    else:
        for strain_pct in settings.mobilised_strains_pct:
            if strain_pct not in result.friction.mobilised_deg:
                ends_sooner = _position_of(path, strain_pct) is None
                cause = "the test ends sooner" if ends_sooner else "no effective stress is left there"
                yield f"φ at {strain_pct:g} % strain, since {cause}"
    if method.is_drained and result.processing.volume_sign == "no_channel":
        yield "ψ, since no vertical or volume reading that moves was recognised"
    if result.end.phi_end_deg is None:
        yield "φ at the end, since no effective stress is left there"
    if not method.is_drained and result.end.m_steady is None:
        names = "M, φ_s and S_ucr" if result.end.s_ucr_kpa is None else "M and φ_s"
        yield f"{names}, since the test ends before a steady state"
