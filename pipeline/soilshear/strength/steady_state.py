"""q = M p′ and e = Γ − λ ln p′ (p′ in kPa), from the triaxial tests that reached a steady state."""

from collections.abc import Sequence
from dataclasses import replace
from math import log

import numpy as np

from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import SpecimenResult
from soilshear.strength import regression
from soilshear.strength.critical_fits import (
    LEAST_POINTS,
    coordinates,
    doubted,
    settled,
    unfitted,
    with_line,
)
from soilshear.strength.state_line import doubt_on_line, doubt_on_ratio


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
        estimate = regression.through_origin(*coordinates(ratio))
        ratio = doubted(settled(ratio, estimate), doubt_on_ratio((estimate.high or 0) - estimate.value))
    return [ratio, *_gamma_and_lambda(gamma)]


def _gamma_and_lambda(gamma: CriticalEstimate) -> list[CriticalEstimate]:
    slope = replace(gamma, quantity="lambda", points=())
    gamma = with_line(gamma)
    if gamma.slope is None:
        return [gamma, slope]
    log_stress, void_ratio = coordinates(gamma)
    design = np.column_stack([np.ones(gamma.n), -log_stress])
    falling, reason = gamma.slope.negated(), doubt_on_line(regression.plane(design, void_ratio), design, void_ratio)
    return [doubted(gamma, reason), doubted(settled(slope, falling), reason)]
