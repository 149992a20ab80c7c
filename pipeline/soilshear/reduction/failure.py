"""Where a shear stage fails, by the criterion or by a reviewer, and its stresses there."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import Failure
from soilshear.model.settings import ExtractSettings
from soilshear.reduction.stress_path import StressPath
from soilshear.signal.positions import highest, position_at, secant_modulus_kpa, value_at

_NEAR_LIMIT = 0.8
"""Of the limit. On a curve that is still rising there, noise can put the highest reading this much sooner."""
_LONE_PEAK = 1.12
"""No soil gains and loses so much between three readings, even read by hand."""
_MOST_STARTING_SHARE = 0.05
"""Of q_f. A hyperbola starts at q = 0, and a higher start would overstate its modulus by more than about 6 %."""


@dataclass(frozen=True)
class FailurePoint:
    """Positions: `automatic` is the criterion's, and `strongest` is where φ_peak is taken.

    A point `is_prescribed` if a limit or a reviewer put it there, and not a maximum.
    """

    criterion: str
    position: float
    automatic: float | None
    strongest: float
    is_prescribed: bool


def failure_point(path: StressPath, settings: ExtractSettings) -> FailurePoint:
    """Raises InputError if the point that was asked for is not on the curve."""
    curve, criterion, unit = path.curve, settings.failure_criterion, path.apparatus.unit
    is_box = path.apparatus.name == "shear_box"
    limit = settings.limit_displacement_mm if is_box else settings.limit_strain_pct
    # A limit counts from the start of the test, and a stage that does not hold it fails at its highest stress.
    at_limit = _reached(path, limit - path.travel_before) if limit > path.travel_before else None
    if at_limit is None and path.kind not in ("single", "first_traverse") and criterion != "max_stress_ratio":
        criterion = "max_stress"
    moved = _within_stage(path, path.specimen.decisions.failure_at)
    stop = at_limit if criterion == "max_stress_to_limit" else None
    automatic = at_limit
    if criterion != "limit":
        by_ratio = criterion == "max_stress_ratio" and path.method.is_effective
        automatic = highest(path.angles_deg if by_ratio else curve.shear_kpa, stop)
    position = automatic if moved is None else _reached(path, moved)
    if position is None:
        setting = "limit_displacement_mm" if is_box else "limit_strain_pct"
        lower = f"Lower `extract.{setting}` in the settings, or give" if moved is None else "Give"
        origin = " from the start of this stage" if path.travel_before else ""
        raise InputError(
            codes.FAILURE_BEYOND_END,
            f"Failure is set at {limit if moved is None else moved:g} {unit}, but the test ends at "
            f"{curve.travel[-1]:.3g} {unit}{origin}. {lower} a smaller `failure_at` in specimens.csv.",
            int(curve.lines[-1]),
        )
    # Where the failure point is prescribed, φ_peak goes with it.
    strongest = position if moved is not None or criterion == "limit" else highest(path.angles_deg, stop)
    at_stop = stop is not None and value_at(curve.travel, position) >= _NEAR_LIMIT * value_at(curve.travel, stop)
    is_prescribed = moved is not None or criterion == "limit" or at_stop
    return FailurePoint(criterion if moved is None else "reviewer", position, automatic, strongest, is_prescribed)


def _within_stage(path: StressPath, failure_at: float | None) -> float | None:
    """`failure_at` counts from the start of its stage. One beyond the stage's end must be on the cumulative axis."""
    if failure_at is None or failure_at <= max(path.curve.travel[-1] + path.slack, path.travel_before):
        return failure_at
    shrinkage = 1 if path.apparatus.name == "shear_box" else 1 - path.sign * path.travel_before / 100
    own = (failure_at - path.travel_before) / shrinkage
    return own if own <= path.curve.travel[-1] else failure_at


def _reached(path: StressPath, target: float) -> float | None:
    """A test that the machine stopped at the target has reached it, though its slack leaves it a little short."""
    travel = path.curve.travel
    if position_at(travel + path.slack, target) is None:
        return None
    return position_at(travel, min(target, travel[-1]))


def failure_values(path: StressPath, point: FailurePoint) -> Failure:
    curve, position = path.curve, point.position
    shear_kpa, normal_kpa = path.stresses_at(position)
    has_strain = path.apparatus.name == "triaxial" and not path.travel_before
    failure = replace(
        path.method.failure(path.sign * shear_kpa, normal_kpa),
        at=path.travel_at(position),
        failure_criterion=point.criterion,
        failure_line=int(curve.lines[round(position)]),
        phi_failure_deg=path.angle_at(position),
        e50_kpa=secant_modulus_kpa(curve.travel, curve.shear_kpa, position) if has_strain else None,
        correction_at_failure_kpa=None if curve.correction_kpa is None else value_at(curve.correction_kpa, position),
        membrane_at_failure_kpa=None if curve.membrane_kpa is None else value_at(curve.membrane_kpa, position),
        filter_at_failure_kpa=None if curve.filter_kpa is None else value_at(curve.filter_kpa, position),
        excess_pore_pressure_failure_kpa=(
            None if curve.excess_pore_kpa is None else value_at(curve.excess_pore_kpa, position)
        ),
    )
    # Without a rate, the sign of the volume reading is not known.
    if curve.dilation is not None and curve.dilation_rate is not None:
        dilation = value_at(curve.dilation, position)
        if path.apparatus.name == "triaxial":
            failure = replace(failure, volumetric_strain_failure_pct=-dilation)
        else:
            failure = replace(failure, dilation_failure_mm=dilation)
    if has_strain and path.method.is_drained and path.sign > 0:
        failure = _with_loading_strains(failure, path, shear_kpa)
    if point.criterion != "reviewer" or point.automatic is None:
        return failure
    shear_kpa, normal_kpa = path.stresses_at(point.automatic)
    return replace(failure, automatic_shear_kpa=shear_kpa, automatic_normal_kpa=normal_kpa)


def _with_loading_strains(failure: Failure, path: StressPath, failure_kpa: float) -> Failure:
    """The strains at which q first reaches 50, 70 and 95 % of q_f, which fix a hyperbola."""
    curve = path.curve
    highest_so_far_kpa = np.maximum.accumulate(curve.shear_kpa)
    if failure_kpa <= 0 or abs(curve.shear_kpa[0]) > _MOST_STARTING_SHARE * failure_kpa:
        return failure
    # Without a reading on the way to half the strength, the stiffness would be that of the logging interval.
    if highest_so_far_kpa[1] > failure_kpa / 2:
        return failure
    positions = (position_at(highest_so_far_kpa, share * failure_kpa) for share in (0.5, 0.7, 0.95))
    half_pct, early_pct, late_pct = (None if each is None else value_at(curve.travel, each) for each in positions)
    if half_pct is None or half_pct <= 0:
        return failure
    return replace(failure, strain_50_pct=half_pct, strain_70_pct=early_pct, strain_95_pct=late_pct)


def lone_peak(path: StressPath, point: FailurePoint) -> list[Finding]:
    shear_kpa, row = path.curve.shear_kpa, round(point.position)
    if point.is_prescribed or not 0 < row < path.last:
        return []
    if shear_kpa[row] <= _LONE_PEAK * shear_kpa[[row - 1, row + 1]].max():
        return []
    message = "The peak rests on one reading, far above both its neighbours. Check it against the original record."
    return [Finding("warning", codes.LONE_PEAK, message, int(path.curve.lines[row]))]
