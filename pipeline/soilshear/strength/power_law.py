"""The power-law envelope, and whether the tests show that the envelope is curved."""

from dataclasses import replace

import numpy as np

from soilshear.mechanics.curved_envelope import ATMOSPHERE_KPA, power_law_slope
from soilshear.model.channels import Floats
from soilshear.model.parameters import Curvature, ModelParameter
from soilshear.strength import regression
from soilshear.strength.envelopes import coordinates
from soilshear.strength.regression import Fit
from soilshear.strength.set_fit import PeakSet, Rows, from_logarithm

_MOST_PASSES, _SETTLED = 100, 1e-9
"""The points of contact usually settle, to this many radians, within ten passes."""
_LEAST_SPREAD = 0.02
"""Points of contact within this share of one stress fix no slope."""
_LEAST_SECANT_FALL = 0.02
"""Of τ/σ′ over the tested stresses. Less is about half a degree, which does not matter however well it is shown."""
_LEAST_BEND = 0.02
"""Of the mean strength. Rounding can give less, in values that were read off a straight line."""
_LEAST_LEVELS_FOR_BEND, _LEAST_POINTS_FOR_BEND = 3, 4
"""A line with a bend has three coefficients, and one more point must show the scatter."""
_HIGHEST_EXPONENT = 1.2
"""No soil's envelope bends upward; scatter in a straight one can give this much."""
_WILD_EXPONENT = 5
"""The circles have no common envelope, and further passes would overflow."""
_REMARKS: dict[Curvature, str] = {
    "established": "the envelope is curved: no straight line fits, with or without a cohesion",
    "or_cohesion": "the secant angle falls with stress, but these tests cannot tell curvature from a real cohesion",
    "not_established": "these tests do not establish curvature, which does not prove the envelope straight",
}


def power_law(tests: PeakSet) -> list[ModelParameter]:
    rows = Rows(tests, "power_law", len(tests.peaks))
    normal_kpa, shear_kpa = coordinates(tests.peaks)
    triaxial = tests.peaks[0].point.apparatus == "triaxial"
    if tests.obstacle:
        return rows.missing(tests.obstacle, "a", "b")
    if tests.envelope.model.line is None or tests.level_count(normal_kpa) < 2:
        return rows.missing("it needs failure points at two stress levels or more", "a", "b")
    fit = fit_power_law(normal_kpa, shear_kpa, triaxial=triaxial)
    if fit is None:
        return rows.missing("no power law fits these failure points", "a", "b")
    a, b = from_logarithm(fit.estimate(0)), fit.estimate(1)
    doubt = None
    if not 0 < b.value <= _HIGHEST_EXPONENT:
        doubt = f"no soil has an exponent of {b.value:.2f}"
    elif b.reaches_zero:
        doubt = "the interval of b reaches zero"
    starts_kpa = (each.start_kpa for each in tests.peaks)
    # The damage that each stage does to the next bends an envelope too.
    can_bend = tests.level_count(starts_kpa) >= _LEAST_LEVELS_FOR_BEND and not tests.is_staged
    verdict = "not_established" if doubt else curvature(normal_kpa, shear_kpa, fit, can_bend=can_bend)
    exponent = replace(rows.given("b", b, doubt=doubt, remark=_REMARKS[verdict]), curvature=verdict)
    return [rows.given("a", a, doubt=doubt), exponent]


def fit_power_law(normal_kpa: Floats, shear_kpa: Floats, *, triaxial: bool) -> Fit | None:
    """ln a and b, from σ′ and τ or from s′ and t. Logarithms weight each point by its relative error."""
    if (shear_kpa <= 0).any() or (normal_kpa <= (shear_kpa if triaxial else 0)).any():
        return None
    points = _points_of_contact(normal_kpa, shear_kpa) if triaxial else (normal_kpa, shear_kpa)
    return None if points is None else regression.line(*np.log(np.array(points) / ATMOSPHERE_KPA))


def _points_of_contact(centre_kpa: Floats, radius_kpa: Floats) -> tuple[Floats, Floats] | None:
    """Where each circle is parallel to the curve. The curve depends on these points, so the two are found in turn."""
    angles = np.arcsin(radius_kpa / centre_kpa)
    for _ in range(_MOST_PASSES):
        normal_kpa, shear_kpa = centre_kpa - radius_kpa * np.sin(angles), radius_kpa * np.cos(angles)
        if np.ptp(normal_kpa) < _LEAST_SPREAD * normal_kpa.max():
            return None
        b, log_a = np.polyfit(np.log(normal_kpa / ATMOSPHERE_KPA), np.log(shear_kpa / ATMOSPHERE_KPA), 1)
        if abs(b) > _WILD_EXPONENT:
            return None
        before, angles = angles, np.arctan(power_law_slope(normal_kpa, np.exp(log_a), b))
        if np.abs(angles - before).max() < _SETTLED:
            return normal_kpa, shear_kpa
    return None


def curvature(normal_kpa: Floats, shear_kpa: Floats, fit: Fit, *, can_bend: bool = True) -> Curvature:
    """b < 1 rules out only a line through the origin: a straight line with a cohesion gives it too."""
    b = fit.estimate(1)
    if b.high is None or b.high >= 1:
        return "not_established"
    if 1 - (normal_kpa.max() / normal_kpa.min()) ** (b.value - 1) < _LEAST_SECANT_FALL:
        return "not_established"
    is_bent = can_bend and len(normal_kpa) >= _LEAST_POINTS_FOR_BEND and _is_bent(normal_kpa, shear_kpa)
    return "established" if is_bent else "or_cohesion"


def _is_bent(normal_kpa: Floats, shear_kpa: Floats) -> bool:
    """Whether k is below zero in τ = c + m σ′ + k σ′ ln σ′, with scatter in proportion to the strength."""
    stress = normal_kpa / normal_kpa.mean()
    design = np.column_stack([np.ones(len(stress)), stress, stress * np.log(stress)])
    bend = regression.weighted(design, shear_kpa, scatter=shear_kpa).estimate(2)
    return bend.is_surely_negative and -bend.value > _LEAST_BEND * shear_kpa.mean()
