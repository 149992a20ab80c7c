"""q = M p′ and e = Γ − λ ln p′ (p′ in kPa), from the triaxial tests that reached a steady state."""

from collections.abc import Sequence
from dataclasses import replace
from math import log

from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import SpecimenResult
from soilshear.strength import regression
from soilshear.strength.critical_fits import (
    LEAST_POINTS,
    RATIO_ERROR,
    VOID_RATIO_ERROR,
    coordinates,
    doubted,
    settled,
    unfitted,
    with_line,
)
from soilshear.strength.line_doubts import doubt_on_line, doubt_on_ratio, doubt_on_slope, may_end_banded


def steady_state_line(members: Sequence[SpecimenResult]) -> list[CriticalEstimate]:
    """M, Γ and λ; none of them for a material whose tests give no stresses at their end."""
    ratios, states, has_ends, banded = [], [], False, 0
    for member in members:
        name, end = member.specimen.name, member.shear.end
        if end.p_end_kpa is None or end.p_end_kpa <= 0 or end.q_end_kpa is None:
            continue
        has_ends = True
        if end.m_steady is not None:
            ratios.append(CriticalPoint(name, end.p_end_kpa, abs(end.q_end_kpa)))
            if end.void_ratio_end is not None:
                states.append(CriticalPoint(name, log(end.p_end_kpa), end.void_ratio_end))
                banded += may_end_banded(member)
    if not has_ends:
        return []
    ratio = unfitted(members[0].material_key, "M", "steady_state", ratios)
    ratio = replace(ratio, reason=f"{ratio.reason} at a steady state")
    gamma = replace(
        ratio, quantity="gamma", n=len(states), points=tuple(states), reason=f"{ratio.reason}, with void ratios"
    )
    if ratio.n >= LEAST_POINTS:
        mean_kpa, deviator_kpa = coordinates(ratio)
        estimate = regression.plane_with_error(mean_kpa[:, None], deviator_kpa, RATIO_ERROR * mean_kpa).estimate(0)
        ratio = doubted(settled(ratio, estimate), doubt_on_ratio(estimate.half_width))
    return [ratio, *_gamma_and_lambda(gamma, banded)]


def _gamma_and_lambda(gamma: CriticalEstimate, banded: int) -> list[CriticalEstimate]:
    slope = replace(gamma, quantity="lambda", points=())
    gamma = with_line(gamma, VOID_RATIO_ERROR)
    if gamma.slope is None:
        return [gamma, slope]
    log_stress, void_ratio = coordinates(gamma)
    design = regression.line_design(-log_stress)
    fit = regression.plane_with_error(design, void_ratio, VOID_RATIO_ERROR)
    reason = doubt_on_line(fit, design, void_ratio)
    if banded and not reason:
        reason = f"{banded} of {gamma.n} specimens dilated, and a shear band would leave them short of the line"
    return [doubted(gamma, reason), doubted(settled(slope, fit.estimate(1)), reason or doubt_on_slope(fit))]
