"""The critical void ratio at one stress level: where the dilation, or the loss of strength after the peak, is zero.

A specimen looser than critical has neither, however loose it is. It does not lie on the line, and stays out of it
(Wu 1985, section 4.6).
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import hypot

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength import regression
from soilshear.strength.critical_fits import (
    SCATTERED,
    VOID_RATIO_ERROR,
    doubted,
    exclude_each_other,
    remarked,
    unfitted,
    with_line,
    x_range,
)

_LEAST_DILATION_DEG = 0.5
"""The accuracy of ψ_max: noise alone gives a specimen of constant volume up to this much."""
_LEAST_PEAK_DEG = _LEAST_DILATION_DEG / 2
"""φ_peak − φ_cv is about half of ψ_max."""
_MOST_END_RANGE_DEG = 2
"""Tests of different densities that end within this range have come close to one ultimate angle."""
_LEAST_DISAGREEMENT = 0.02
"""About the error of a measured void ratio."""


def critical_void_ratios(
    members: Sequence[SpecimenResult], level_kpa: float, ultimate_deg: Estimate | None, limits: ValidateSettings
) -> list[CriticalEstimate]:
    """`ultimate_deg` is the material's φ_cv at this stress, if a sound one is known."""
    drained = [each for each in members if each.state.void_ratio is not None and method_of(each.specimen).is_drained]
    by_dilation = _to_zero_dilation(drained, level_kpa, limits)
    by_strength = _to_zero_difference(drained, level_kpa, ultimate_deg, limits)
    if by_dilation and by_strength:
        by_strength = _checked_against(by_strength[0], by_dilation[0]), by_strength[1]
    return [_listing(*each) for each in (by_dilation, by_strength) if each]


_Line = tuple[CriticalEstimate, list[CriticalPoint]]
"""An estimate, and the points that were left out of it."""


def _checked_against(fit: CriticalEstimate, by_dilation: CriticalEstimate) -> CriticalEstimate:
    if fit.status == by_dilation.status == "ok" and exclude_each_other(fit, by_dilation, _LEAST_DISAGREEMENT):
        return doubted(fit, "the peak does not vanish where dilation does, as in a cohesive soil")
    return fit


def _to_zero_dilation(members: Sequence[SpecimenResult], level_kpa: float, limits: ValidateSettings) -> _Line | None:
    points, left_out = _sorted_out(members, lambda shear: shear.dilation.psi_max_deg, _dilates)
    if not (points or left_out):
        return None
    fit = with_line(
        unfitted(members[0].material_key, "e_critical", "zero_dilation", points, level_kpa), VOID_RATIO_ERROR
    )
    return doubted(fit, _doubt(fit, left_out, limits.min_psi_range_deg)), left_out


def _to_zero_difference(
    members: Sequence[SpecimenResult], level_kpa: float, known_deg: Estimate | None, limits: ValidateSettings
) -> _Line | None:
    if all(member.shear.end.phi_end_deg is None for member in members):
        return None
    ultimate_deg, doubt = (known_deg, None) if known_deg else _ultimate_from_ends(members)

    def difference_deg(shear: ShearResult) -> float | None:
        return None if shear.friction.highest_deg is None else shear.friction.highest_deg - ultimate_deg.value

    def has_peak(shear: ShearResult) -> bool:
        return (difference_deg(shear) or 0) > _LEAST_PEAK_DEG and _is_denser_than_critical(shear)

    points, left_out = _sorted_out(members, difference_deg, has_peak)
    if not (points or left_out):
        return None
    fit = unfitted(members[0].material_key, "e_critical", "zero_strength_difference", points, level_kpa)
    fit = with_line(fit, VOID_RATIO_ERROR)
    if fit.estimate is None or fit.slope is None:
        return fit, left_out
    # An error of the ultimate angle shifts every point alike, so their scatter does not show it.
    whole = hypot(fit.estimate.half_width, fit.slope.value * ultimate_deg.half_width)
    fit = replace(fit, estimate=Estimate.around(fit.estimate.value, whole))
    return doubted(fit, doubt or _doubt(fit, left_out, limits.min_psi_range_deg / 2)), left_out


def _ultimate_from_ends(members: Sequence[SpecimenResult]) -> tuple[Estimate, str | None]:
    """The mean end of the tests that are not known to have stopped early, and any doubt on it."""
    ends = [member.shear.end for member in members if member.shear.end.phi_end_deg is not None]
    finished = [end for end in ends if end.steady_state is not False]
    angles_deg = np.array([end.phi_end_deg for end in finished or ends], dtype=float)
    is_sound = len(finished) > 1 and np.ptp(angles_deg) <= _MOST_END_RANGE_DEG
    return regression.mean(angles_deg), None if is_sound else "the tests do not fix the material's ultimate angle"


def _dilates(shear: ShearResult) -> bool:
    return (shear.dilation.psi_max_deg or 0) > _LEAST_DILATION_DEG


def _is_denser_than_critical(shear: ShearResult) -> bool:
    """By its dilation or, where that was not measured, by its own fall from the peak."""
    if shear.dilation.psi_max_deg is not None:
        return _dilates(shear)
    peak_deg, end_deg = shear.friction.highest_deg, shear.end.phi_end_deg
    return peak_deg is None or end_deg is None or peak_deg - end_deg > _LEAST_PEAK_DEG


def _sorted_out(
    members: Sequence[SpecimenResult],
    angle_deg: Callable[[ShearResult], float | None],
    belongs: Callable[[ShearResult], bool],
) -> tuple[list[CriticalPoint], list[CriticalPoint]]:
    """The points of the line, and those left out."""
    points, left_out = list[CriticalPoint](), list[CriticalPoint]()
    for member in members:
        if (x := angle_deg(member.shear)) is not None and member.state.void_ratio is not None:
            point = CriticalPoint(member.specimen.name, x, member.state.void_ratio)
            (points if belongs(member.shear) else left_out).append(point)
    return points, left_out


def _doubt(fit: CriticalEstimate, left_out: Sequence[CriticalPoint], least_deg: float) -> str | None:
    if fit.estimate is None or fit.slope is None:
        return None
    if x_range(fit) < least_deg:
        return f"the angles span only {x_range(fit):.1f}°"
    if fit.slope.value >= 0:
        return "denser specimens are not the stronger or more dilative ones"
    if not fit.estimate.is_surely_positive:
        return SCATTERED
    surely_dense = fit.estimate.value - fit.estimate.half_width - _LEAST_DISAGREEMENT
    if any(point.y < surely_dense for point in left_out):
        return "a specimen that is denser than this behaves as a loose one"
    return None


def _listing(fit: CriticalEstimate, left_out: Sequence[CriticalPoint]) -> CriticalEstimate:
    if not left_out:
        return fit
    lack = "dilation" if fit.method == "zero_dilation" else "peak"
    return remarked(fit, f"left out, with no {lack}: " + ", ".join(f"`{point.specimen}`" for point in left_out))
