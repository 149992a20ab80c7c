"""The critical state line from a material's drained and undrained triaxial tests together.

A test's greatest dilatancy D is proportional to its distance below the line, and a steady end has D = 0:

    e = Γ − λ ln p′ − D/χ        η_max = M + (1 − N) D        (p′ in kPa)
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.fits import POOLED_TEST, STATE_DILATANCY, CriticalEstimate, CriticalPoint
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import MaterialKey
from soilshear.strength import regression
from soilshear.strength.critical_fits import (
    RATIO_ERROR,
    VOID_RATIO_ERROR,
    doubted,
    settled,
    unfitted,
)
from soilshear.strength.line_doubts import (
    doubt_on_line,
    doubt_on_ratio,
    doubt_on_slope,
    may_end_banded,
    shows_cohesion,
    why_no_fit,
)

_LEAST_DILATANCY = 0.02
"""A slower dilation raises q/p′ by less than its error, and says nothing of N."""
_LEAST_DILATANCY_FOR_CHI = 0.04
"""Tests that dilate more slowly lie within about 0.01 of the line, and say nothing of χ."""
_STRESS_ERROR_KPA = 1
"""Of a transducer. It makes q/p′ count for less at low stress."""
_N_TOLERANCE = 0.2
"""N of soils lies between 0 and about 0.6, so a wider interval says nothing."""
_CHI_FACTOR = 2
"""Between the ends of χ's interval. Most sands lie within it, from 2.5 to 5."""
_MOST_REACH = 5
"""The factor on p′ by which the line is carried beyond the tests, for a state parameter."""


@dataclass(frozen=True)
class _Point:
    specimen: str
    test: str
    mean_kpa: float
    stress_ratio: float
    dilatancy: float
    void_ratio: float | None


def line_key(result: SpecimenResult) -> MaterialKey:
    """Specimens that agree in this share a line."""
    return result.material_key._replace(test=POOLED_TEST)


def state_lines(usable: Sequence[SpecimenResult]) -> list[CriticalEstimate]:
    """Γ, λ, χ, M and N of each material that has a test to fit, apart for each origin and direction."""
    estimates = []
    triaxial = (each for each in usable if _is_effective_triaxial(each))
    for key, members in sorted(grouped(triaxial, line_key).items()):
        points = [point for member in members if (point := _point_of(member))]
        tests = {point.test for point in points}
        if points:
            own = key._replace(test=points[0].test) if len(tests) == 1 else key
            estimates += _stress_dilatancy(own, points) + _state_line(own, points)
    return estimates


def with_state_parameters(
    results: Sequence[SpecimenResult], estimates: Sequence[CriticalEstimate]
) -> list[SpecimenResult]:
    """Each usable triaxial specimen with e − e_c at the start of shear, where its material's line is `ok`."""
    lines = {
        each.key._replace(test=POOLED_TEST): each
        for each in estimates
        if (each.method, each.quantity, each.status) == (STATE_DILATANCY, "gamma", "ok")
    }
    if not lines:
        return list(results)
    return [_with_state_parameter(each, lines.get(line_key(each))) for each in results]


def _with_state_parameter(result: SpecimenResult, line: CriticalEstimate | None) -> SpecimenResult:
    point, void_ratio = result.shear.state_point, result.state.void_ratio
    mean_kpa = point.p_start_kpa or 0
    if not (line and line.estimate and line.slope and result.is_usable) or void_ratio is None or mean_kpa <= 0:
        return result
    fitted, reach = [each.x or 0 for each in line.points], log(_MOST_REACH)
    if not min(fitted) - reach <= log(mean_kpa) <= max(fitted) + reach:
        return result
    point = replace(point, state_parameter=void_ratio - line.estimate.value - line.slope.value * log(mean_kpa))
    return replace(result, shears=(replace(result.shear, state_point=point), *result.shears[1:]))


def _is_effective_triaxial(result: SpecimenResult) -> bool:
    method = method_of(result.specimen)
    return method.apparatus.name == "triaxial" and method.is_effective


def _point_of(member: SpecimenResult) -> _Point | None:
    name, test, own, end = member.specimen.name, member.material_key.test, member.shear.state_point, member.shear.end
    if own.state_p_kpa and own.state_stress_ratio:
        return _Point(
            name, test, own.state_p_kpa, own.state_stress_ratio, own.state_dilatancy or 0, own.state_void_ratio
        )
    if member.specimen.source.kind != "log" and end.m_steady and end.p_end_kpa and end.p_end_kpa > 0:
        void_ratio = None if may_end_banded(member) else end.void_ratio_end
        return _Point(name, test, end.p_end_kpa, end.m_steady, 0, void_ratio)
    return None


def _lacking(key: MaterialKey, quantity: str, count: int, reason: str) -> CriticalEstimate:
    return replace(unfitted(key, quantity, STATE_DILATANCY, ()), n=count, reason=reason)


def _named(points: Sequence[_Point], x: Floats, y: Floats) -> tuple[CriticalPoint, ...]:
    return tuple(CriticalPoint(point.specimen, float(a), float(b)) for point, a, b in zip(points, x, y, strict=True))


def _stress_dilatancy(key: MaterialKey, points: Sequence[_Point]) -> list[CriticalEstimate]:
    """M and N. Where no test dilates, M is a weighted mean."""
    mean_kpa, ratio, dilatancy = np.array([(each.mean_kpa, each.stress_ratio, each.dilatancy) for each in points]).T
    dilates = dilatancy.max() >= _LEAST_DILATANCY
    weights = RATIO_ERROR / np.hypot(RATIO_ERROR, _STRESS_ERROR_KPA / mean_kpa)
    design = np.column_stack([weights, weights * dilatancy] if dilates else [weights])
    shortage = why_no_fit(design, dilatancy)
    m, n = (_lacking(key, name, len(points), shortage or "needs drained tests that dilate") for name in ("M", "N"))
    m = replace(m, points=_named(points, dilatancy, ratio))
    if shortage:
        return [m, n]
    fit = regression.plane_with_error(design, weights * ratio, RATIO_ERROR)
    doubt = doubt_on_ratio(fit.estimate(0).half_width)
    if shows_cohesion(fit, design, weights * ratio, mean_kpa):
        doubt = "the stress ratio changes with p′, as in a soil with cohesion"
    elif dilates and fit.estimate(1).is_surely_negative:
        doubt = "the stress ratio falls as dilatancy rises"
    m = doubted(settled(m, fit.estimate(0)), doubt)
    if not dilates:
        return [m, n]
    uncertainty = fit.estimate(1).half_width
    if uncertainty > _N_TOLERANCE:
        doubt = doubt or f"the tests fix N only to ± {uncertainty:.2f}"
    coupling = Estimate.around(1 - float(fit.coefficients[1]), fit.half_width(0, 1))
    return [replace(m, slope=fit.estimate(1)), doubted(settled(n, coupling), doubt)]


def _state_line(key: MaterialKey, all_points: Sequence[_Point]) -> list[CriticalEstimate]:
    """Γ, λ and χ. The points of Γ are each test's estimate of the line, (ln p′, e + D/χ)."""
    points = [each for each in all_points if each.void_ratio is not None]
    log_stress = np.log([each.mean_kpa for each in points])
    void_ratio = np.array([each.void_ratio for each in points], dtype=float)
    dilatancy = np.array([each.dilatancy for each in points])
    dilates = bool((dilatancy >= _LEAST_DILATANCY_FOR_CHI).any())
    design = np.column_stack([np.ones(len(points)), -log_stress, *([-dilatancy] if dilates else [])])
    shortage = why_no_fit(design, dilatancy, ", with void ratios,")
    gamma, slope, chi = (
        _lacking(key, name, len(points), shortage or "needs drained tests that dilate")
        for name in ("gamma", "lambda", "chi")
    )
    if shortage:
        return [gamma, slope, chi]
    fit = regression.plane_with_error(design, void_ratio, VOID_RATIO_ERROR)
    doubt = doubt_on_line(fit, design, void_ratio)
    on_line = void_ratio + (fit.coefficients[2] * dilatancy if dilates else 0)
    gamma = replace(
        settled(gamma, fit.estimate(0)),
        slope=fit.estimate(1).negated(),
        points=_named(points, log_stress, on_line),
        reason=f"for p′ from {np.exp(log_stress.min()):.0f} to {np.exp(log_stress.max()):.0f} kPa",
    )
    if dilates:
        chi = _chi(chi, fit.estimate(2), doubt)
    return [doubted(gamma, doubt), doubted(settled(slope, fit.estimate(1)), doubt or doubt_on_slope(fit)), chi]


def _chi(chi: CriticalEstimate, inverse: Estimate, doubt: str | None) -> CriticalEstimate:
    if inverse.low is None or inverse.high is None or inverse.low <= 0:
        return replace(chi, reason="denser specimens are not shown to dilate faster")
    if inverse.high > _CHI_FACTOR * inverse.low:
        doubt = doubt or f"its interval spans more than a factor of {_CHI_FACTOR}"
    return doubted(settled(chi, Estimate(1 / inverse.value, 1 / inverse.high, 1 / inverse.low)), doubt)
