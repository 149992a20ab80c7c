"""Whether consolidation had ended, and shear was slow enough for the pore pressure to drain or to equalise."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_DOWN, Context

from soilshear.checks.case import Case
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.results import ShearResult

_TWO_FIGURES_DOWN = Context(prec=2, rounding=ROUND_DOWN)


def _factor_setting(case: Case) -> str | None:
    if case.method is None or not case.method.is_effective:
        return None
    if case.is_box:
        return "failure_time_factor_box"
    if not case.method.is_drained:
        return "failure_time_factor_undrained"
    has_side_drains = (case.specimen.applied.drainage_boundaries or "").startswith("side")
    return "failure_time_factor_side_drains" if has_side_drains else "failure_time_factor_drained"


def with_required_time(case: Case, shear: ShearResult) -> ShearResult:
    t50_min = shear.timing.t50_min or shear.timing.t50_at_least_min
    if t50_min is None or (setting := _factor_setting(case)) is None:
        return shear
    return replace(shear, timing=replace(shear.timing, required_time_min=getattr(case.limits, setting) * t50_min))


def too_fast(case: Case, shear: ShearResult) -> Iterator[Finding]:
    timing = shear.timing
    taken_min, required_min = timing.time_to_failure_min, timing.required_time_min
    if taken_min is None or required_min is None or taken_min >= required_min:
        return
    setting, at_least = _factor_setting(case), "" if timing.t50_min else "at least "
    assert setting is not None
    assert case.method is not None
    effect = "may not have drained" if case.method.is_drained else "that was measured may not be that in the shear zone"
    rate, unit = (timing.shear_rate_mm_min, "mm") if timing.shear_rate_mm_min else (timing.strain_rate_pct_min, "%")
    allowed = float(_TWO_FIGURES_DOWN.create_decimal((rate or 0) * taken_min / required_min))
    message = (
        f"Failure was reached in {_minutes(taken_min)}, but a t50 of {at_least}"
        f"{_minutes(timing.t50_min or timing.t50_at_least_min or 0)} calls for {_minutes(required_min)} "
        f"(`{setting}` is {getattr(case.limits, setting):g}). The pore pressure {effect}, so c′ and φ′ may be wrong. "
        f"Repeat the test at {allowed:g} {unit}/min or less, or accept this finding."
    )
    yield Finding("warning", codes.SHEAR_RATE, message, shear.failure.failure_line)


def unfinished_consolidation(case: Case, shear: ShearResult) -> Iterator[Finding]:
    timing = shear.timing
    if timing.consolidation_curve == "unfinished" and not case.is_total_stress:
        times = "t50 is uncertain" if timing.t50_min else "t50 is not given"
        message = (
            f"The consolidation that starts here had not levelled off when its readings end, so {times}, and excess "
            "pore pressure may have been left at the start of shear. Consolidate for longer, or accept this finding "
            "if the stage went on unlogged."
        )
        yield Finding("warning", codes.CONSOLIDATION_UNFINISHED, message, timing.consolidation_line)


def _minutes(value: float) -> str:
    return f"{value:.0f} min" if value >= 10 else f"{value:.2g} min"
