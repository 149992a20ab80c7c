"""The residual strength of a box that was reversed, at each of its normal stresses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from soilshear.methods.shear_box import ONE_STRESS_SHARE
from soilshear.model import codes
from soilshear.model.curve import RESIDUAL_SHARE
from soilshear.model.findings import Finding
from soilshear.model.results import ShearCurve, ShearResult
from soilshear.model.specimen import Specimen

_AGREEMENT = 0.03
"""Two traverses in a row that agree this well have reached the residual."""
_LEAST_LENGTH_SHARE = 0.5
"""Of the usual traverse. A shorter one was broken off before its new peak had passed."""


@dataclass(frozen=True)
class _Traverse:
    number: int
    start_kpa: float
    shear_kpa: float
    normal_kpa: float
    line: int


def late_stresses_kpa(shear: ShearCurve) -> tuple[float, float]:
    """The means of τ and σ over the last quarter of a traverse."""
    curve = shear.curve
    late = np.linspace(1 - RESIDUAL_SHARE, 1, 50) * curve.travel[-1]
    shear_kpa, normal_kpa = (np.interp(late, curve.travel, each).mean() for each in (curve.shear_kpa, curve.normal_kpa))
    return float(shear_kpa), float(normal_kpa)


def with_residuals(
    specimen: Specimen, shears: Sequence[ShearResult], curves: Sequence[ShearCurve]
) -> tuple[list[ShearResult], list[Finding]]:
    """The last traverse at each stress carries that stress's residual."""
    traverses = [
        curve
        for curve in curves
        if curve.start.stage_kind in ("first_traverse", "traverse")
        and not specimen.stage_details(curve.stage).decisions.exclude
    ]
    usual_mm = np.median([curve.curve.travel[-1] for curve in traverses] or [0])
    levels: list[list[_Traverse]] = []
    for curve in traverses:
        each = _Traverse(
            curve.stage, float(curve.curve.normal_kpa.min()), *late_stresses_kpa(curve), int(curve.curve.lines[-1])
        )
        if curve.curve.travel[-1] < _LEAST_LENGTH_SHARE * usual_mm:
            continue
        if not levels or abs(each.start_kpa / levels[-1][-1].start_kpa - 1) > ONE_STRESS_SHARE:
            levels.append([])
        levels[-1].append(each)
    by_number, findings = {shear.stage: shear for shear in shears}, []
    for level in levels:
        last = level[-1]
        if by_number[last.number].start.stage_kind != "traverse":
            continue
        ratios = [each.shear_kpa / each.normal_kpa for each in level[-2:]]
        change = ratios[-1] / ratios[0] - 1 if len(ratios) == 2 else None
        is_reached = change is not None and abs(change) <= _AGREEMENT
        end = replace(
            by_number[last.number].end,
            tau_residual_kpa=last.shear_kpa,
            normal_stress_residual_kpa=last.normal_kpa,
            residual_reached=is_reached,
        )
        by_number[last.number] = replace(by_number[last.number], end=end)
        findings += [] if is_reached else [_not_reached(last, change)]
    return list(by_number.values()), findings


def _not_reached(last: _Traverse, change: float | None) -> Finding:
    cause = (
        "There is only one traverse at this stress"
        if change is None
        else f"The last two traverses differ by {abs(change):.0%}"
    )
    message = (
        f"{cause}, so no residual is shown to have been reached. {last.shear_kpa:.1f} kPa is only the last value, and "
        "the residual may be lower. Go on reversing until two traverses agree within 3 %."
    )
    return Finding("warning", codes.RESIDUAL_NOT_REACHED, message, last.line, stage=last.number)
