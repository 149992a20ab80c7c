"""Rules on the values of one shear stage."""

from collections.abc import Iterator

from soilshear.checks.case import Case
from soilshear.methods.method import first_given
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.results import ShearResult
from soilshear.model.settings import ValidateSettings

_UNITS = "Check the units of the load (N or kN) and of the stresses, and the specimen's dimensions."
_LOWEST_SU_KPA, _HIGHEST_SU_KPA = 1, 5000
"""A weaker specimen cannot stand, and a stronger one is rock."""
_LOWEST_STRESS_KPA, _HIGHEST_STRESS_KPA = 2, 20_000
"""A loading cap alone presses harder than the first, and soil cells are not built for the second."""
_LEAST_CLEAR_PSI_DEG = 3
"""A looser specimen has neither a sharp peak nor a clear ψ_max to place."""


def drift(case: Case, shear: ShearResult) -> Iterator[Finding]:
    drift_pct = shear.processing.stress_drift_pct or 0
    if drift_pct > case.limits.max_stress_drift_pct:
        message = (
            f"The {'normal stress' if case.is_box else 'confining pressure'} drifts by {drift_pct:.1f} % of the "
            "consolidation stress during shear. The measured values were used. Unless that was meant, check the "
            "pressure control and the drainage. If the test has stages, give each its `stage` row in specimens.csv."
        )
        yield Finding("warning", codes.STRESS_DRIFT, message)


def effective_stress(case: Case, shear: ShearResult) -> Iterator[Finding]:
    if case.is_total_stress or shear.start.stage_kind == "traverse":
        return
    lowest_kpa = first_given(shear.extremes.least_effective_kpa, shear.failure.radial_stress_failure_kpa)
    no_angle = shear.friction.phi_peak_deg is None
    if lowest_kpa is not None and lowest_kpa <= 0:
        message = (
            f"The effective stress falls to {lowest_kpa:.1f} kPa"
            f"{', so no friction angle can be given' if no_angle else ', though not at failure'}. Check the zeros "
            "of the cell and pore pressure transducers, the back pressure, and the membrane for a leak."
        )
        line = shear.extremes.least_effective_line
        yield Finding("error" if no_angle else "warning", codes.NEGATIVE_EFFECTIVE_STRESS, message, line)
    elif no_angle and shear.failure.failure_line is not None:
        message = f"Almost no effective stress is left at failure, so no friction angle can be given. {_UNITS}"
        yield Finding("error", codes.IMPLAUSIBLE, message, shear.failure.failure_line)


def dilation(case: Case, shear: ShearResult) -> Iterator[Finding]:
    fastest, failure, end = shear.dilation.at.size, shear.failure.at.size, shear.end.at.size
    if (
        case.method is None
        or fastest is None
        or failure is None
        or not end
        or shear.start.stage_kind in ("interim", "last")
    ):
        return
    at_maximum = (shear.failure.failure_criterion or "").startswith("max")
    is_clear = (shear.dilation.psi_max_deg or 0) >= _LEAST_CLEAR_PSI_DEG
    # On a shrinking area τ can be highest long after φ_peak, which is no fault of the dilation curve.
    offset = min(abs(fastest - failure), abs(fastest - (shear.friction.at.size or failure)))
    if at_maximum and is_clear and offset > case.limits.max_psi_offset_pct / 100 * end:
        unit = case.method.apparatus.travel_unit
        message = (
            f"ψ_max occurs at {fastest:.3g} {unit}, far from the peak at {failure:.3g} {unit}. Look at the dilation "
            "curve for a tilting cap or an offset."
        )
        yield Finding("warning", codes.PSI_FAR_FROM_PEAK, message, shear.failure.failure_line)


def travel(case: Case, shear: ShearResult) -> Iterator[Finding]:
    end, least = shear.end.at.size, case.limits.min_travel_mm if case.is_box else case.limits.min_strain_pct
    if (
        case.method is not None
        and end is not None
        and end < least
        and shear.start.stage_kind in ("single", "first_traverse")
    ):
        message = (
            f"The test ends at {end:.3g} {case.method.apparatus.travel_unit}: it was aborted, or the unit is wrong "
            f"({'inches or metres' if case.is_box else 'a fraction, not per cent'}). Set the column's `unit` under "
            "`read.columns` in series.yaml, or repeat the test."
        )
        yield Finding("error", codes.ABORTED, message, shear.extremes.end_line)


def friction_angle(case: Case, shear: ShearResult) -> Iterator[Finding]:
    phi_deg, line, limits = shear.friction.phi_peak_deg, shear.failure.failure_line, case.limits
    if phi_deg is None:
        return
    if steep := steep_angle_finding(shear, limits):
        yield steep
    elif phi_deg < limits.min_phi_deg:
        yield Finding("error", codes.IMPLAUSIBLE, f"φ_peak is {phi_deg:.3g}°, which no soil has. {_UNITS}", line)
    elif phi_deg < limits.low_phi_deg:
        message = f"φ_peak is only {phi_deg:.1f}°. Check the drainage, and that any back pressure is given. {_UNITS}"
        yield Finding("warning", codes.LOW_FRICTION_ANGLE, message, line)


def steep_angle_finding(shear: ShearResult, limits: ValidateSettings) -> Finding | None:
    """It stands unless the specimen's set shows a cohesion that explains it."""
    phi_deg, line = shear.friction.phi_peak_deg, shear.failure.failure_line
    if phi_deg is None or phi_deg <= min(limits.high_phi_deg, limits.max_phi_deg):
        return None
    message = (
        f"φ_peak is {phi_deg:.1f}°, which only cohesion at low stress would explain. {_UNITS} A cemented soil is "
        "admitted once three specimens of its set, at different stresses, lie on a sound envelope."
    )
    if phi_deg > limits.max_phi_deg:
        return Finding("error", codes.IMPLAUSIBLE, message, line)
    return Finding("warning", codes.HIGH_FRICTION_ANGLE, message, line)


def stress_level(case: Case, shear: ShearResult) -> Iterator[Finding]:
    su_kpa, start_kpa = shear.failure.su_kpa, shear.start.start_stress_kpa
    if case.is_total_stress:
        if su_kpa is not None and not _LOWEST_SU_KPA <= su_kpa <= _HIGHEST_SU_KPA:
            message = f"s_u is {su_kpa:.3g} kPa, which no soil has. {_UNITS}"
            yield Finding("error", codes.IMPLAUSIBLE, message, shear.failure.failure_line)
    elif start_kpa is not None and not _LOWEST_STRESS_KPA <= start_kpa <= _HIGHEST_STRESS_KPA:
        message = f"The consolidation stress is {start_kpa:.3g} kPa, outside the range of soil testing. {_UNITS}"
        yield Finding("error", codes.IMPLAUSIBLE, message)


def failure_point(case: Case, shear: ShearResult) -> Iterator[Finding]:
    """A row of results needs one, unless it is there for its residual, its steady state or its owner's envelope."""
    specimen = case.specimen
    residual_kpa = first_given(shear.end.normal_stress_residual_kpa, shear.failure.normal_stress_kpa)
    if residual_kpa is not None and shear.end.tau_residual_kpa is not None:
        return
    # AGS4 gives the reported envelope apart from the points, so there it is no reason for a row.
    reported_deg = None if specimen.ags.ags_group else specimen.reported.reported_phi_deg
    other_use = first_given(shear.end.q_steady_kpa, shear.end.s_ucr_kpa, reported_deg)
    if specimen.source.kind != "result" or case.method is None or case.is_rejected or other_use is not None:
        return
    state = "total" if case.is_total_stress else "peak"
    states = {point.state for point in case.method.strength_points(shear)}
    if state not in states:
        message = "The row gives no failure point (a strength and its stress), so it is in no envelope."
        remedy = "Fill it in."
        if "total" in states:
            message = "The row gives no pore pressure at failure, so it is in the total stress envelope only."
            remedy = "For c′ and φ′, add excess_pore_pressure_failure_kpa."
        if specimen.origin == "published":
            yield Finding("note", codes.NO_FAILURE_POINT, message)
        else:
            yield Finding("warning", codes.NO_FAILURE_POINT, f"{message} {remedy}")
