"""A specimen's shear stages or traverses, on one cumulative axis."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from soilshear.model.curve import RESIDUAL_SHARE, Curve
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.outputs.report.figures.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Chart,
    Panel,
    Style,
    line,
    nth_line,
    points,
)
from soilshear.outputs.report.figures.specimen import CurveDetails, add_loops

_RAW = line("#d0d0d0", width=3)


@dataclass(frozen=True)
class StageCurve:
    """`is_used` is false for a stage that gives no point."""

    details: CurveDetails
    number: int
    stress_kpa: float
    is_used: bool
    is_traverse: bool
    late_kpa: float | None
    residual_kpa: float | None
    residual_reached: bool | None

    @classmethod
    def of(cls, result: SpecimenResult, shear: ShearResult) -> Self:
        is_traverse = shear.start.stage_kind in ("first_traverse", "traverse")
        return cls(
            details=CurveDetails.of(result, shear),
            number=shear.stage,
            stress_kpa=shear.start.start_stress_kpa or 0,
            is_used=not result.lacks_stage(shear.stage),
            is_traverse=is_traverse,
            late_kpa=shear.end.tau_end_kpa if shear.start.stage_kind == "traverse" else None,
            residual_kpa=shear.end.tau_residual_kpa,
            residual_reached=shear.end.residual_reached,
        )


def stages_chart(stages: list[StageCurve], *curves: Curve) -> Chart:
    """Stress, and below it what else the stages differ in."""
    first = stages[0].details
    travel_label = f"Cumulative {first.labels.travel[0].lower()}{first.labels.travel[1:]}"
    stress = Panel(travel_label, first.labels.stress, zero="xy")
    volume = Panel(travel_label, first.labels.unsigned_volume if first.is_volume_sign_unclear else first.labels.volume)
    pore, normal = Panel(travel_label, "Excess pore pressure Δu (kPa)"), Panel(travel_label, "Normal stress σ (kPa)")
    for position, (stage, curve) in enumerate(zip(stages, curves, strict=True)):
        details, (style, label) = stage.details, _style(stage, position)
        travel = details.cumulative(curve.travel)
        stress.add_curve(travel, details.sign * curve.shear_raw_kpa, _RAW, "raw")
        stress.add_curve(travel, details.sign * curve.shear_kpa, style, label)
        add_loops(stress, details, curve)
        for panel, values in ((volume, curve.dilation), (pore, curve.excess_pore_kpa), (normal, curve.normal_kpa)):
            if values is not None:
                panel.add_curve(travel, values, style)
    for stage, curve in zip(stages, curves, strict=True):
        _mark(stress, stage, curve)
    below = [panel for panel in (volume, pore) if panel.traces][:1]
    if any(stage.is_traverse for stage in stages):
        stresses_kpa = [stage.stress_kpa for stage in stages]
        below = [normal] if max(stresses_kpa) > 1.1 * min(stresses_kpa) else []
    for panel in below:
        panel.zero = "xy"
    return Chart([stress, *below], first.origin, columns=1, panel_height_inches=1.7)


def _style(stage: StageCurve, position: int) -> tuple[Style, str]:
    if not stage.is_used:
        return line(GREY, ":"), f"{'traverse' if stage.is_traverse else 'stage'} {stage.number}, excluded"
    if stage.is_traverse:
        return line(BLUE, width=1), "forward traverse"
    return nth_line(position), f"stage {stage.number}, {stage.stress_kpa:.0f} kPa"


def _mark(panel: Panel, stage: StageCurve, curve: Curve) -> None:
    details = stage.details
    if details.failure_at is not None:
        failure_kpa = details.sign * np.interp(details.failure_at, curve.travel, curve.shear_kpa)
        marker = (points(ORANGE, "o", 7), "failure") if stage.is_used else (points(INK, "x", 7), "gives no point")
        panel.add(details.cumulative(np.array(details.failure_at)), failure_kpa, *marker)
    if stage.late_kpa is None or not stage.is_used:
        return
    late = details.cumulative(np.array([1 - RESIDUAL_SHARE, 1]) * curve.travel[-1])
    panel.add(late, [stage.late_kpa] * 2, line(GREEN, width=3), "mean of the last quarter")
    if stage.residual_kpa is not None:
        label = "residual" if stage.residual_reached else "last value: no residual reached"
        panel.add(late.mean(), stage.residual_kpa, points(INK, "s", 7, hollow=not stage.residual_reached), label)
