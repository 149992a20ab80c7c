"""Findings on a set's envelopes.

An acceptance of such a warning quotes the hash of its message, so rewording one makes acceptances lapse.
"""

from collections.abc import Iterator, Sequence
from math import radians, tan

from soilshear.checks.void_ratios import saturation_of
from soilshear.methods.catalogue import METHODS
from soilshear.methods.method import first_given
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.fits import EnvelopeFit
from soilshear.model.parameters import ModelParameter
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.model.specimen import Specimen
from soilshear.strength import regression
from soilshear.strength.envelopes import SetPoint, coordinates, set_points

_REPORTED_PHI_DEG, _REPORTED_C_KPA = 1, 2
"""Laboratories round φ to half a degree and c to 1 kPa; twice that is another line."""
_LEAST_UU_SLOPE_DEG, _UU_SCATTER = 3, 0.25
"""Like specimens of a saturated clay can give this slope, or differ by this share of their s_u, but seldom both."""
_SATURATED = 0.9
"""A degree of saturation or a B-value below this leaves enough air to compress."""
_LEAST_FOR_INFLUENCE = 4
"""Without one point, fewer leave no scatter to judge it by."""


def check_envelope(envelope: EnvelopeFit, usable: Sequence[SpecimenResult], limits: ValidateSettings) -> list[Finding]:
    if not METHODS[envelope.key.test].is_effective and envelope.state == "total":
        return [finding.about_group(envelope.key, usable[0].specimen) for finding in _sloping(envelope, usable)]
    if envelope.state not in ("peak", "residual"):
        return []
    key, points = envelope.key, set_points(usable, envelope.state)
    subject = f"The {envelope.state} envelope of set `{key.set}` of {key.material}"
    findings = [*_judge_status(envelope, subject), *_against_reported(envelope, subject)]
    on_set = [finding.about_group(key, points[0].result.specimen) for finding in findings]
    return on_set + list(_influential_points(envelope, points, limits))


def _judge_status(envelope: EnvelopeFit, subject: str) -> Iterator[Finding]:
    model = envelope.model
    if model.status == "negative_cohesion" and model.c_kpa and model.phi_deg and model.phi_origin_deg:
        message = (
            f"{subject} has a negative cohesion ({model.c_kpa.value:.1f} kPa), so its φ of {model.phi_deg.value:.1f}° "
            f"must not be used with c = 0. Use the fit through the origin ({model.phi_origin_deg.value:.1f}°)."
        )
        if not METHODS[envelope.key.test].is_drained and envelope.failure_criterion == "max_stress":
            message += " If q peaks before the friction is mobilised, set `failure_criterion: max_stress_ratio`."
        yield Finding("warning", codes.NEGATIVE_COHESION, message)
    elif model.status == "wide_interval" and model.phi_deg:
        message = (
            f"{subject} is not fixed by its points: φ is {model.phi_deg.value:.1f}°, but its interval reaches zero. "
            "Check each specimen's stress, and test more of them."
        )
        yield Finding("warning", codes.WIDE_INTERVAL, message)
    elif model.status == "unreliable" and model.line:
        message = (
            f"{subject} has a slope of {model.line.slope:.2f}, which no soil has. Check that its specimens are alike."
        )
        yield Finding("warning", codes.UNRELIABLE_ENVELOPE, message)
    # A published table is not a test programme that anyone can extend.
    elif model.status != "ok" and envelope.key.origin != "published":
        lack = "two points, so no interval" if model.line else "one stress level, so no free fit"
        yield Finding("note", codes.FEW_POINTS, f"{subject} has {lack}. Test three stress levels or more.")


def _sloping(envelope: EnvelopeFit, usable: Sequence[SpecimenResult]) -> Iterator[Finding]:
    """Without drainage, cell pressure adds nothing to the strength of a saturated soil."""
    model = envelope.model
    if model.line is None or model.phi_deg is None or model.su_mean_kpa is None:
        return
    change_kpa = model.line.slope * (model.stress_max_kpa - model.stress_min_kpa)
    if abs(model.phi_deg.value) < _LEAST_UU_SLOPE_DEG or abs(change_kpa) < _UU_SCATTER * model.su_mean_kpa.value:
        return
    subject = (
        f"The UU envelope of set `{envelope.key.set}` of {envelope.key.material} slopes at φ_u "
        f"{model.phi_deg.value:.1f}°, so its mean s_u of {model.su_mean_kpa.value:.0f} kPa describes no specimen."
    )
    saturations = [first_given(saturation_of(member.state), member.state.b_value) for member in usable]
    if change_kpa > 0 and all(value is not None and value < _SATURATED for value in saturations):
        message = f"{subject} The soil is not saturated, which explains it: use c and φ_u, within the tested range."
        yield Finding("note", codes.SLOPING_UU, message)
    else:
        message = (
            f"{subject} In saturated soil it lies flat. Check for air, fissures or drainage, and name a `set` in "
            "specimens.csv for each sample if they differ."
        )
        yield Finding("warning", codes.SLOPING_UU, message)


def _against_reported(envelope: EnvelopeFit, subject: str) -> Iterator[Finding]:
    phi_deg = envelope.model.phi_deg
    if envelope.model.line is None and not envelope.reported_c_kpa:
        # One stress level gives only the line through the origin, and so does a report without cohesion.
        phi_deg = envelope.model.phi_origin_deg
    differing = [
        f"{name} {theirs:g} against {ours.value:.1f}"
        for name, theirs, ours, tolerance in (
            ("phi_deg", envelope.reported_phi_deg, phi_deg, _REPORTED_PHI_DEG),
            ("c_kpa", envelope.reported_c_kpa, envelope.model.c_kpa, _REPORTED_C_KPA),
        )
        if theirs is not None and ours is not None and abs(theirs - ours.value) > tolerance
    ]
    if differing:
        message = f"{subject} was reported otherwise than least squares gives it ({', '.join(differing)})."
        yield Finding("warning", codes.REPORTED_DIFFERS, f"{message} Ask how the line was drawn.")


def _influential_points(
    envelope: EnvelopeFit, points: Sequence[SetPoint], limits: ValidateSettings
) -> Iterator[Finding]:
    if envelope.model.line is None or len(points) < _LEAST_FOR_INFLUENCE:
        return
    normal_kpa, shear_kpa = coordinates(points)
    offsets_kpa = regression.outlying(normal_kpa, regression.line(normal_kpa, shear_kpa))
    for each, offset_kpa in zip(points, offsets_kpa, strict=True):
        # As an angle at the set's mean stress, so that a small offset at low stress does not count.
        if abs(offset_kpa) > tan(radians(limits.max_influence_deg)) * normal_kpa.mean():
            message = (
                f"This point lies {abs(offset_kpa):.1f} kPa {'above' if offset_kpa > 0 else 'below'} the "
                f"{envelope.state} envelope of the rest of set `{envelope.key.set}`, and pulls the fit. Check it; "
                "exclude it only for a cause."
            )
            stage = None if each.shear.start.stage_kind == "single" else each.shear.stage
            finding = Finding("warning", codes.INFLUENTIAL_POINT, message, each.shear.failure.failure_line, stage=stage)
            yield finding.about_specimen(each.result.specimen)


def check_curvature(envelope: EnvelopeFit, parameters: Sequence[ModelParameter], first: Specimen) -> Iterator[Finding]:
    """A secant angle that falls with stress gets a note, since it is no fault of the tests."""
    exponent = next((each for each in parameters if each.curvature in ("established", "or_cohesion")), None)
    key, c_kpa = envelope.key, envelope.model.c_kpa
    if exponent is None or exponent.estimate is None or c_kpa is None or c_kpa.value <= 0:
        return
    subject, b = f"set `{key.set}` of {key.material}", f"power law, b = {exponent.estimate.value:.2f}"
    if exponent.curvature == "established":
        message = (
            f"The peak envelope of {subject} is curved ({b}). The straight line's c of {c_kpa.value:.1f} kPa is not "
            "a strength at zero stress, and the line overstates the strength outside the tested stresses."
        )
        yield Finding("note", codes.CURVED_ENVELOPE, message).about_group(key, first)
    else:
        message = (
            f"The secant angle of {subject} falls with stress ({b}). These tests cannot tell a curved envelope from a "
            f"real cohesion of {c_kpa.value:.1f} kPa. An uncemented sand or gravel has none: do not rely on c below "
            "the tested stresses without a test there."
        )
        yield Finding("note", codes.CURVED_OR_COHESIVE, message).about_group(key, first)
