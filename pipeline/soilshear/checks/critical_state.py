"""Findings on φ_cv.

An acceptance of such a warning quotes the hash of its message, so rewording one makes acceptances lapse.
"""

from collections.abc import Iterator, Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.fits import CriticalEstimate
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength import critical_fits, regression
from soilshear.strength.adoption import angle_rivals
from soilshear.strength.angle_choice import described, disagreement
from soilshear.strength.peak_cohesion import is_spoilt_by_cohesion


def check_critical_state(
    fit: CriticalEstimate, usable: Sequence[SpecimenResult], limits: ValidateSettings
) -> Iterator[Finding]:
    """Only the φ–ψ line through all of a material's specimens is judged here."""
    if fit.method != "phi_psi" or fit.stress_level_kpa is not None or fit.estimate is None:
        return
    if fit.status == "unreliable":
        remedy = (
            f"Do not use its {fit.estimate.value:.1f}°: take φ_cv from three or more tests sheared to a steady state."
            if is_spoilt_by_cohesion(fit)
            else "Test a wider range of densities; the cross-checks are only a guide."
        )
        message = f"φ_cv of {fit.key.material} from the φ–ψ regression is unreliable: {fit.reason}. {remedy}"
        # An ordinary set, of three stresses at one density, was never meant to give φ_cv and is not at fault.
        could_give = fit.n > critical_fits.LEAST_POINTS and critical_fits.x_range(fit) >= limits.min_psi_range_deg
        finding = Finding("warning" if could_give else "note", codes.UNRELIABLE_PHI_CV, message)
        yield finding.about_group(fit.key, usable[0].specimen)
        return
    by_name = {member.specimen.name: member for member in usable}
    psi_deg, phi_deg = critical_fits.coordinates(fit)
    offsets_deg = regression.outlying(psi_deg, regression.line(psi_deg, phi_deg))
    for point, offset_deg in zip(fit.points, offsets_deg, strict=True):
        if abs(offset_deg) > limits.max_influence_deg:
            member = by_name[point.specimen]
            message = (
                f"φ_peak lies {offset_deg:+.1f}° off the φ–ψ line of the other specimens of {fit.key.material}, "
                "and pulls φ_cv. Check it; exclude it only for a cause."
            )
            finding = Finding("warning", codes.INFLUENTIAL_POINT, message, member.shear.failure.failure_line)
            yield finding.about_specimen(member.specimen)


def check_angle_agreement(estimates: Sequence[CriticalEstimate], usable: Sequence[SpecimenResult]) -> Iterator[Finding]:
    for rivals in angle_rivals(estimates):
        if pair := disagreement(rivals):
            lower, higher = pair
            message = (
                f"Two estimates of φ_cv of {lower.key.material} exclude each other: {described(lower)}, and "
                f"{described(higher)}. The lower is adopted. Cohesion raises the intercept; shear bands, and the area "
                "and membrane corrections, move the ends. Check the curves."
            )
            specimen = next(member.specimen for member in usable if member.material_key == lower.key)
            yield Finding("warning", codes.PHI_CV_DISAGREES, message).about_group(lower.key, specimen)
