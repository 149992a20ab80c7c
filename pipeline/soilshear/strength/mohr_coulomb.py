"""Mohr–Coulomb envelopes: τ on σ for the shear box, t on s for the triaxial test."""

from dataclasses import dataclass
from math import asin, atan, degrees, sqrt

from soilshear.model.channels import Floats
from soilshear.strength import regression
from soilshear.strength.regression import Estimate, Fit


@dataclass(frozen=True)
class Envelope:
    """The free fit (None where there is none) and the fit through the origin."""

    n: int
    phi_origin_deg: Estimate
    c_kpa: Estimate | None = None
    phi_deg: Estimate | None = None
    line: Fit | None = None


def angle_deg(slope: float, *, triaxial: bool) -> float:
    return degrees(asin(min(max(slope, -1), 1)) if triaxial else atan(slope))


def _as_angle(slope: Estimate, triaxial: bool) -> Estimate:
    if slope.low is None or slope.high is None:
        return Estimate(angle_deg(slope.value, triaxial=triaxial))
    return Estimate(*(angle_deg(value, triaxial=triaxial) for value in (slope.value, slope.low, slope.high)))


def fit_envelope(normal_kpa: Floats, shear_kpa: Floats, *, triaxial: bool, free: bool) -> Envelope:
    """In the triaxial plane sin φ = slope and c = intercept/cos φ. A negative c is kept as fitted."""
    origin = _as_angle(regression.through_origin(normal_kpa, shear_kpa), triaxial)
    if not free:
        return Envelope(len(normal_kpa), origin)
    line = regression.line(normal_kpa, shear_kpa)
    intercept, slope = map(float, line.coefficients)
    cohesion = line.estimate(0)
    if triaxial:
        if abs(slope) >= 1:
            return Envelope(len(normal_kpa), origin, line=line)
        cosine = sqrt(1 - slope**2)
        # c depends on both coefficients, so its interval follows from its gradient in them.
        cohesion = Estimate.around(intercept / cosine, line.half_width(1 / cosine, intercept * slope / cosine**3))
    return Envelope(len(normal_kpa), origin, cohesion, _as_angle(line.estimate(1), triaxial), line)
