"""φ_cv by three methods: the φ–ψ line, the end of the tests, and stress–dilatancy theory."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

from soilshear.methods.catalogue import method_of
from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength.critical_fits import (
    LEAST_POINTS,
    SCATTERED,
    coordinates,
    doubted,
    unfitted,
    with_line,
    with_mean,
    x_range,
)

_LOWEST_DEG, _HIGHEST_DEG = 5, 55
"""From montmorillonite at residual to angular rockfill."""
_MOST_ABOVE_PEAK_DEG = 1
"""φ_cv cannot lie above the peak angle, beyond the error of ψ."""
_LEAST_HALF_WIDTH_DEG = 0.12
"""Picking a peak from noisy readings errs by some 0.05° in all specimens alike, which their scatter cannot show."""
_SLOPE_CHANGE = 0.25
"""How much flatter or steeper φ on ψ may run below the tests. Its slope in sands lies between about 0.4 and 0.9."""
_THEORY_BIAS = {
    "shear_box": "Taylor's angle may lie some degrees to either side of φ_cv",
    "triaxial": "Rowe's angle at the peak tends to lie below φ_cv in dense soil",
}


def from_phi_psi(
    members: Sequence[SpecimenResult], level_kpa: float | None, limits: ValidateSettings
) -> CriticalEstimate | None:
    """The intercept of φ_peak on ψ_max."""
    points = [
        CriticalPoint(member.specimen.name, psi_deg, phi_deg)
        for member in members
        if (psi_deg := member.shear.dilation.psi_max_deg) is not None
        and (phi_deg := member.shear.friction.highest_deg) is not None
    ]
    if not points:
        return None
    fit = with_line(unfitted(members[0].material_key, "phi_cv_deg", "phi_psi", points, level_kpa))
    return doubted(_no_finer_than_readings(_with_reach(fit)), _doubt_on_line(fit, limits))


def _with_reach(fit: CriticalEstimate) -> CriticalEstimate:
    """Beyond half its own length, the line may bend without its points showing it."""
    if fit.estimate is None or (beyond_deg := float(coordinates(fit)[0].min()) - x_range(fit) / 2) <= 0:
        return fit
    return replace(
        fit, estimate=Estimate.around(fit.estimate.value, fit.estimate.half_width + _SLOPE_CHANGE * beyond_deg)
    )


def _no_finer_than_readings(fit: CriticalEstimate) -> CriticalEstimate:
    if fit.estimate is None or fit.estimate.half_width >= _LEAST_HALF_WIDTH_DEG:
        return fit
    return replace(fit, estimate=Estimate.around(fit.estimate.value, _LEAST_HALF_WIDTH_DEG))


def _doubt_on_line(fit: CriticalEstimate, limits: ValidateSettings) -> str | None:
    if fit.estimate is None or fit.slope is None:
        return None
    if x_range(fit) < limits.min_psi_range_deg:
        return f"ψ_max spans only {x_range(fit):.1f}°"
    if not limits.min_dilatancy_slope <= fit.slope.value <= limits.max_dilatancy_slope:
        return f"the slope of φ on ψ is {fit.slope.value:.2f}, which no soil has"
    if not _LOWEST_DEG <= fit.estimate.value <= _HIGHEST_DEG:
        return f"the intercept is {fit.estimate.value:.1f}°, which no soil has"
    if not fit.estimate.is_surely_positive:
        return SCATTERED
    return None if fit.slope.is_surely_positive else "φ is not shown to rise with ψ"


def from_end_of_test(members: Sequence[SpecimenResult]) -> CriticalEstimate | None:
    """The mean last angle: of the tests that end steady, if there are enough of them."""
    ends, steady = [], []
    for member in members:
        if member.shear.end.phi_end_deg is not None:
            ends.append(CriticalPoint(member.specimen.name, None, member.shear.end.phi_end_deg))
            if member.shear.end.steady_state:
                steady.append(ends[-1])
    if not ends:
        return None
    has_enough = len(steady) >= LEAST_POINTS
    fit = with_mean(unfitted(members[0].material_key, "phi_cv_deg", "end_of_test", steady if has_enough else ends))
    fit = _no_finer_than_readings(fit)
    if fit.estimate is None or has_enough:
        return fit
    if all(member.shear.end.steady_state is None for member in members):
        return doubted(fit, "the results do not say whether the tests end at a steady state")
    return doubted(fit, f"{len(ends) - len(steady)} of {len(ends)} tests end before a steady state")


def from_stress_dilatancy(members: Sequence[SpecimenResult]) -> CriticalEstimate | None:
    """The mean of Taylor's or Rowe's angle at the peak."""
    points, above_peak_deg = [], []
    for member in members:
        angle_deg, peak_deg = member.shear.dilation.phi_stress_dilatancy_deg, member.shear.friction.highest_deg
        if angle_deg is not None:
            points.append(CriticalPoint(member.specimen.name, None, angle_deg))
            above_peak_deg.append(0 if peak_deg is None else angle_deg - peak_deg)
    if not points:
        return None
    fit = with_mean(unfitted(members[0].material_key, "phi_cv_deg", "stress_dilatancy", points))
    if fit.estimate is None:
        return fit
    if mean(above_peak_deg) > _MOST_ABOVE_PEAK_DEG:
        return doubted(fit, "it lies above the peak angles, since the specimens still contract there")
    return replace(fit, reason="a check only: " + _THEORY_BIAS[method_of(members[0].specimen).apparatus.name])
