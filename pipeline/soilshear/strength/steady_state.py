"""q = M p′ and e = Γ − λ ln p′ (p′ in kPa), from the triaxial tests that reached a steady state."""

from collections.abc import Sequence
from dataclasses import replace
from math import log

from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import SpecimenResult
from soilshear.strength import regression
from soilshear.strength.critical_fits import (
    LEAST_POINTS,
    coordinates,
    doubted,
    reaches_zero,
    settled,
    unfitted,
    with_line,
    x_range,
)

_LEAST_STRESS_FACTOR = 2
"""Over a narrower range of p′, the line falls by less than the error of a void ratio."""


def steady_state_line(members: Sequence[SpecimenResult]) -> list[CriticalEstimate]:
    """M, Γ and λ; none of them for a material whose tests give no stresses at their end."""
    ratios, states, has_ends = [], [], False
    for member in members:
        name, end = member.specimen.name, member.shear.end
        if end.p_end_kpa is None or end.p_end_kpa <= 0 or end.q_end_kpa is None:
            continue
        has_ends = True
        if end.m_steady is not None:
            ratios.append(CriticalPoint(name, end.p_end_kpa, abs(end.q_end_kpa)))
            if end.void_ratio_end is not None:
                states.append(CriticalPoint(name, log(end.p_end_kpa), end.void_ratio_end))
    if not has_ends:
        return []
    ratio = unfitted(members[0].material_key, "M", "steady_state", ratios)
    ratio = replace(ratio, reason=f"{ratio.reason} at a steady state")
    gamma = replace(
        ratio, quantity="gamma", n=len(states), points=tuple(states), reason=f"{ratio.reason}, with void ratios"
    )
    if ratio.n >= LEAST_POINTS:
        ratio = settled(ratio, regression.through_origin(*coordinates(ratio)))
    return [ratio, *_gamma_and_lambda(gamma)]


def _gamma_and_lambda(gamma: CriticalEstimate) -> list[CriticalEstimate]:
    slope = replace(gamma, quantity="lambda", points=())
    gamma = with_line(gamma)
    if gamma.slope is None:
        return [gamma, slope]
    falling, reason = gamma.slope.negated(), None
    if x_range(gamma) < log(_LEAST_STRESS_FACTOR):
        reason = f"p′ spans less than a factor of {_LEAST_STRESS_FACTOR}"
    elif reaches_zero(falling):
        reason = "the void ratio is not shown to fall with p′"
    return [doubted(gamma, reason), doubted(settled(slope, falling), reason)]
