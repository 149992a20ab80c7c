"""Whether a curve shows a failure at all: it may have jammed, or have been stopped too soon."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import Floats
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding
from soilshear.model.results import ShearCurve
from soilshear.reduction.failure import FailurePoint
from soilshear.reduction.stress_path import StressPath
from soilshear.signal.hardening import end_steepness, stiffening_row
from soilshear.signal.positions import highest, value_at
from soilshear.signal.stages import LEAST_READINGS

_FAR_STRAIN_PCT = 10
"""Axial, or of a box's length. From about here on, a soil that has no peak is by convention taken to have failed."""
_STEEP, _STEEP_IF_SHORT = 0.5, 0.2
"""On a hyperbola, a half and a fifth of the strength are still to come. The second holds before half of that strain."""
_RISING = 0.1
"""The last fifth of the test adds 2 % to the stress. With noise, the highest reading need not then be the last."""
_END_SHARE = 0.99
"""A maximum beyond this share of the test has no readings after it to show that it is a peak."""
_LEAST_TOTAL_JAM_STEEPNESS = 3
"""In total stress a dilating soil stiffens too, but its q grows no faster than about the square of the strain."""
_GROWN = 1.02
"""A normal stress that is held does not rise by this factor; one on the contact area does within a few millimetres."""
_NOTED_LOSS_DEG, _DOUBTED_LOSS_DEG = 0.5, 1
"""Laboratories round φ to the first. Like specimens differ by the second."""
_MOST_INTERIM_LOSS = 0.05
"""Of its peak. A stage that loses more has formed a shear band."""
_REVIEWER = "A reviewer who can name the failure point may give `failure_at` and `failure_reason` in specimens.csv."


def jam_row(path: StressPath) -> int | None:
    """The last row before the load ran away. Undrained, q alone may do so, but not the stress ratio with it."""
    travel, shear_kpa, strength = path.curve.travel, path.curve.shear_kpa, _strength(path)
    for top in dict.fromkeys((int(np.argmax(shear_kpa)), path.last)):
        row = stiffening_row(travel, strength, top)
        if row is None or shear_kpa[top] <= shear_kpa[row] or row + 1 < LEAST_READINGS:
            continue
        # Early on, a second rise that ends in a peak is a specimen bedding in.
        if top < path.last - 1 and travel[row] < _far_travel(path) / 2 and end_steepness(travel, strength) <= 0:
            continue
        if path.method.is_drained:
            return row
        steepness = (shear_kpa[top] / shear_kpa[row] - 1) / (travel[top] / travel[row] - 1)
        if steepness > (_STEEP if path.method.is_effective else _LEAST_TOTAL_JAM_STEEPNESS):
            return row
    return None


def jam_finding(path: StressPath, point: FailurePoint, row: int) -> Finding:
    """An error, unless the failure point lies before the jam."""
    curve = path.curve
    cause = (
        f"After {curve.travel[row]:.3g} {path.apparatus.travel_unit} the load climbs ever faster, which no yielding "
        "soil does: the apparatus jammed or reached its stop."
    )
    if point.position <= row:
        message = f"{cause} The failure point lies before that, and the test is taken to end there."
        return Finding("warning", codes.JAMMED, message, int(curve.lines[row]))
    remedy = "Repeat the test. If it had failed by then, give that point as `failure_at` in specimens.csv."
    return Finding("error", codes.JAMMED, f"{cause} {remedy}", int(curve.lines[row]))


def up_to_row(shear: ShearCurve, row: int) -> ShearCurve:
    curve = shear.curve
    before_rate = slice(None) if curve.rate_travel is None else curve.rate_travel <= curve.travel[row]
    # These have rows of their own. The gaps between loops are NaN, and stay.
    before_loops = slice(None) if curve.loop_travel is None else ~(curve.loop_travel > curve.travel[row])
    own_rows = dict.fromkeys(("rate_travel", "dilation_rate"), before_rate)
    own_rows |= dict.fromkeys(("loop_travel", "loop_shear_kpa"), before_loops)
    kept: dict[str, Any] = {
        field.name: values[own_rows.get(field.name, slice(row + 1))]
        for field in fields(Curve)
        if isinstance(values := getattr(curve, field.name), np.ndarray)
    }
    return replace(shear, curve=Curve(**{name: values for name, values in kept.items() if len(values)}))


def unfinished(path: StressPath, point: FailurePoint) -> list[Finding]:
    """A failure point that is only the highest so far, or lies past the peak. One that was prescribed needs no peak."""
    travel, line = path.curve.travel, int(path.curve.lines[round(point.position)])
    has_failed = point.is_prescribed or not _lacks_peak(path, point, path.curve.shear_kpa, point.position)
    if _has_growing_normal_stress(path) and (
        has_failed or not _lacks_peak(path, point, _strength(path), point.strongest)
    ):
        return _past_the_peak(path, point, line)
    if has_failed:
        return []
    end, far = f"{travel[-1]:.3g} {path.apparatus.unit}", _far_travel(path)
    # The q of a dilating sand rises for long after its friction is fully mobilised.
    steepness = min(end_steepness(travel, path.curve.shear_kpa), end_steepness(travel, _strength(path)))
    gone = path.travel_before + travel[-1]
    if gone < far and steepness > (_STEEP_IF_SHORT if gone < far / 2 else _STEEP):
        message = (
            f"The test was stopped at {end} while the load was still rising steeply, so the specimen never failed. "
            f"Repeat it, or export the whole log. {_REVIEWER}"
        )
        return [Finding("error", codes.NEVER_FAILED, message, line)]
    remedy = "Consider a `limit` failure criterion."
    if point.criterion == "max_stress_to_limit":
        remedy = "It stops short of the limit that is set: check that the log is whole."
    message = f"The maximum is at the end of the test ({end}), so no peak was passed and the strength may be higher."
    return [Finding("warning", codes.PEAK_AT_END, f"{message} {remedy}", line)]


def after_first_peak(finding: Finding) -> Finding:
    """The finding as it reads for a test that softened before it rose to its end."""
    if finding.code != codes.PEAK_AT_END:
        return finding
    message = "After its minimum, q rises until the end of the test, so q_peak and s_u depend on where it was stopped."
    return replace(finding, message=f"{message} Consider a `limit` failure criterion.")


def interim_stage(path: StressPath, point: FailurePoint) -> list[Finding]:
    """A stage before the last should be stopped at its peak."""
    curve, strength = path.curve, _strength(path)
    line, end = int(curve.lines[-1]), f"{curve.travel[-1]:.3g} {path.apparatus.travel_unit}"
    remedy = "To leave a stage out, give a reason under `exclude` in its row of specimens.csv."
    lost = 1 - float(np.median(strength[-3:])) / value_at(strength, highest(strength))
    if lost > _MOST_INTERIM_LOSS:
        message = (
            f"The stage went on past its peak and lost {lost:.0%} of it, so the later stages shear a weakened "
            f"specimen. That lowers φ and raises c. {remedy}"
        )
        return [Finding("warning", codes.STAGE_PAST_PEAK, message, line)]
    steepness = min(end_steepness(curve.travel, curve.shear_kpa), end_steepness(curve.travel, strength))
    if point.is_prescribed or steepness <= _STEEP_IF_SHORT:
        return []
    cause = f"The stage was stopped after {end} while the load was still rising"
    if steepness > _STEEP:
        return [Finding("error", codes.NEVER_FAILED, f"{cause} steeply, so it gives no point. {_REVIEWER}", line)]
    message = f"{cause}, so its strength is higher than it shows. That raises φ and lowers c. {remedy}"
    return [Finding("warning", codes.STAGE_STOPPED_EARLY, message, line)]


def _lacks_peak(path: StressPath, point: FailurePoint, values: Floats, position: float) -> bool:
    travel = path.curve.travel
    if value_at(travel, position) > _END_SHARE * travel[-1]:
        return True
    # No standard asks for more than twice the strain of a conventional failure.
    could_go_on = travel[-1] <= 2 * _far_travel(path) and point.criterion != "max_stress_ratio"
    return bool(could_go_on and end_steepness(travel, values) >= _RISING)


def _has_growing_normal_stress(path: StressPath) -> bool:
    normal_kpa = path.curve.normal_kpa
    return path.apparatus.name == "shear_box" and bool(normal_kpa[-1] > _GROWN * normal_kpa[0])


def _past_the_peak(path: StressPath, point: FailurePoint, line: int) -> list[Finding]:
    """On a shrinking area τ goes on rising after τ/σ has stopped. That matters only if τ/σ has fallen since."""
    lost_deg = value_at(path.angles_deg, point.strongest) - value_at(path.angles_deg, point.position)
    if lost_deg <= _NOTED_LOSS_DEG:
        return []
    message = (
        f"τ is highest at {value_at(path.curve.travel, point.position):.3g} mm only because the normal stress rises. "
        f"The angle there is {lost_deg:.1f}° below its peak, which lowers the envelope. "
        "Set `extract.failure_criterion` to `max_stress_ratio`."
    )
    return [Finding("warning" if lost_deg > _DOUBTED_LOSS_DEG else "note", codes.PEAK_AT_END, message, line)]


def _strength(path: StressPath) -> Floats:
    """What levels off when a soil fails, whatever the drainage and the area correction."""
    curve = path.curve
    if not path.method.is_effective:
        return curve.shear_kpa
    if path.method.is_drained:
        return np.where(path.is_confined, curve.shear_kpa / curve.normal_kpa, 0)
    return np.asarray(np.tan(np.radians(path.angles_deg)))


def _far_travel(path: StressPath) -> float:
    far = path.apparatus.travel_at_strain(_FAR_STRAIN_PCT, path.specimen.geometry)
    return far or path.apparatus.least_steady_travel
