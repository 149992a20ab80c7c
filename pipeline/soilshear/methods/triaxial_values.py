"""A triaxial test's values under their columns: the steps that the triaxial methods share."""

from dataclasses import replace

from soilshear.mechanics import mohr_circle, triaxial
from soilshear.methods.method import first_given
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint, StrengthState
from soilshear.model.specimen import Specimen

_STEEPEST_ANGLE_DEG = 89
_MOST_ZERO_ERROR_KPA = 2
"""A pressure transducer that is open to the air reads less."""


def effective_failure(deviator_kpa: float, radial_kpa: float) -> Failure:
    return Failure(
        q_peak_kpa=deviator_kpa,
        tau_peak_kpa=mohr_circle.radius_kpa(deviator_kpa),
        radial_stress_failure_kpa=radial_kpa,
        p_failure_kpa=mohr_circle.mean_stress_kpa(deviator_kpa, radial_kpa),
    )


def effective_end(deviator_kpa: float, radial_kpa: float, steady_phi_deg: float | None) -> End:
    mean_kpa = mohr_circle.mean_stress_kpa(deviator_kpa, radial_kpa)
    end = End(q_end_kpa=deviator_kpa, p_end_kpa=mean_kpa)
    if steady_phi_deg is None:
        return end
    return replace(end, m_steady=abs(deviator_kpa) / mean_kpa, phi_steady_deg=steady_phi_deg, q_steady_kpa=deviator_kpa)


def is_unconfined(cell_kpa: float | None) -> bool:
    return cell_kpa is not None and abs(cell_kpa) <= _MOST_ZERO_ERROR_KPA


def total_failure(deviator_kpa: float, cell_kpa: float) -> Failure:
    half_kpa = mohr_circle.radius_kpa(deviator_kpa)
    unconfined_kpa = deviator_kpa if is_unconfined(cell_kpa) and deviator_kpa > 0 else None
    return Failure(q_peak_kpa=deviator_kpa, tau_peak_kpa=half_kpa, su_kpa=half_kpa, qu_kpa=unconfined_kpa)


def complete_in_total_stress(specimen: Specimen, given: ShearResult) -> ShearResult:
    """Without cell pressure, q at failure and q_u are the same."""
    failure = given.failure
    is_open = is_unconfined(first_given(given.start.confining_stress_kpa, specimen.applied.cell_pressure_kpa))
    if is_open:
        failure = replace(failure, q_peak_kpa=first_given(failure.q_peak_kpa, failure.qu_kpa))
    shear = complete(specimen, replace(given, failure=failure), back_kpa=0, excess_kpa=None)
    failure = with_undrained_strength(shear.failure)
    if is_open and (failure.q_peak_kpa or 0) > 0:
        failure = replace(failure, qu_kpa=first_given(failure.qu_kpa, failure.q_peak_kpa))
    return replace(shear, failure=failure)


def with_undrained_strength(failure: Failure) -> Failure:
    half_kpa = None if failure.q_peak_kpa is None else mohr_circle.radius_kpa(failure.q_peak_kpa)
    return replace(failure, su_kpa=first_given(failure.su_kpa, half_kpa))


def complete(specimen: Specimen, given: ShearResult, *, back_kpa: float, excess_kpa: float | None) -> ShearResult:
    """What a row of results determines, given the excess pore pressure at failure if that is known."""
    failure, phi_deg, cell_kpa = given.failure, given.friction.phi_peak_deg, specimen.applied.cell_pressure_kpa
    confining_kpa = first_given(given.start.confining_stress_kpa, None if cell_kpa is None else cell_kpa - back_kpa)
    radial_kpa = failure.radial_stress_failure_kpa
    if radial_kpa is None and confining_kpa is not None and excess_kpa is not None:
        radial_kpa = confining_kpa - excess_kpa
    deviator_kpa = _given_deviator_kpa(failure, phi_deg, radial_kpa)
    failure = replace(failure, radial_stress_failure_kpa=radial_kpa, q_peak_kpa=deviator_kpa)
    if deviator_kpa is not None:
        failure = replace(failure, tau_peak_kpa=first_given(failure.tau_peak_kpa, mohr_circle.radius_kpa(deviator_kpa)))
        if radial_kpa is not None and radial_kpa > 0:
            mean_kpa = mohr_circle.mean_stress_kpa(deviator_kpa, radial_kpa)
            failure = replace(failure, p_failure_kpa=first_given(failure.p_failure_kpa, mean_kpa))
            phi_deg = first_given(phi_deg, float(triaxial.friction_angle_deg(deviator_kpa, radial_kpa)))
    start = replace(
        given.start,
        direction="extension" if (deviator_kpa or 0) < 0 else "compression",
        confining_stress_kpa=confining_kpa,
        start_stress_kpa=confining_kpa,
    )
    return replace(given, start=start, failure=failure, friction=replace(given.friction, phi_peak_deg=phi_deg))


def _given_deviator_kpa(failure: Failure, phi_deg: float | None, radial_kpa: float | None) -> float | None:
    if failure.q_peak_kpa is not None:
        return failure.q_peak_kpa
    if (half_kpa := first_given(failure.su_kpa, failure.tau_peak_kpa)) is not None:
        return 2 * half_kpa
    if radial_kpa is not None and phi_deg is not None and phi_deg < _STEEPEST_ANGLE_DEG:
        return triaxial.deviator_at_angle_kpa(phi_deg, radial_kpa)
    return None


def effective_points(shear: ShearResult) -> list[StrengthPoint]:
    failure, end = shear.failure, shear.end
    radial_end_kpa = None if end.p_end_kpa is None or end.q_end_kpa is None else end.p_end_kpa - end.q_end_kpa / 3
    return [
        *_point("peak", failure.radial_stress_failure_kpa, failure.q_peak_kpa),
        *_point("end", radial_end_kpa, end.q_end_kpa),
    ]


def total_points(shear: ShearResult) -> list[StrengthPoint]:
    return _point("total", shear.start.confining_stress_kpa, shear.failure.q_peak_kpa)


def _point(state: StrengthState, radial_kpa: float | None, deviator_kpa: float | None) -> list[StrengthPoint]:
    if radial_kpa is None or deviator_kpa is None:
        return []
    return [StrengthPoint("triaxial", state, radial_kpa, deviator_kpa)]
