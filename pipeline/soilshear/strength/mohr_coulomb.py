"""Mohr–Coulomb envelopes: τ on σ for the shear box, t on s for the triaxial test."""

from dataclasses import replace
from math import sqrt

import numpy as np

from soilshear.mechanics import mohr_circle
from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.fits import EnvelopeStatus, FittedLine, MohrCoulomb
from soilshear.strength import regression
from soilshear.strength.regression import Fit

_NEGLIGIBLE_KPA, _NEGLIGIBLE_SHARE = 0.05, 0.005
"""A cohesion within both is printed as 0.0, and moves φ by under 0.3°. The share is of the mean strength."""
_SCATTER_POWER = 0.75
"""The scatter of t grows as s′ to this power: between a load cell's (0) and that of the specimens' own angles (1)."""
_LEAST_STRESS_SHARE = 0.1
"""Of the highest s′. Below it the error of the readings takes over, and the scatter stops falling."""


def fit_mohr_coulomb(
    normal_kpa: Floats, shear_kpa: Floats, *, triaxial: bool, free: bool, total_stress: bool = False
) -> MohrCoulomb:
    """The fit through the origin and, if `free`, the one with a cohesion. A negative c is kept as fitted."""
    scatter_grows = triaxial and not total_stress and bool(normal_kpa.max() > 0)
    model = MohrCoulomb(
        n=len(normal_kpa),
        status="one_stress_level",
        stress_min_kpa=float(normal_kpa.min()),
        stress_max_kpa=float(normal_kpa.max()),
        phi_origin_deg=_as_angle(_slope(normal_kpa, shear_kpa, scatter_grows, free=False), triaxial),
    )
    if not free:
        return model
    fit = regression.line(normal_kpa, shear_kpa)
    line = _fitted_line(fit, normal_kpa, shear_kpa)
    if triaxial and abs(line.slope) >= 1:
        return replace(model, line=line, status="unreliable")
    c_kpa = _triaxial_cohesion(fit, line) if triaxial else fit.estimate(0)
    phi_deg = _as_angle(_slope(normal_kpa, shear_kpa, scatter_grows, free=True), triaxial)
    status = _status(c_kpa, phi_deg, shear_kpa, total_stress)
    return replace(model, line=line, c_kpa=c_kpa, phi_deg=phi_deg, status=status)


def _slope(normal_kpa: Floats, shear_kpa: Floats, scatter_grows: bool, *, free: bool) -> Estimate:
    """The highest stresses fix the slope, so its interval is too narrow if their greater scatter is ignored."""
    design = regression.line_design(normal_kpa) if free else normal_kpa[:, None]
    if not scatter_grows:
        return regression.plane(design, shear_kpa).estimate(-1)
    scatter = (normal_kpa / normal_kpa.max()).clip(_LEAST_STRESS_SHARE) ** _SCATTER_POWER
    return regression.with_known_scatter(design, shear_kpa, scatter).estimate(-1)


def _as_angle(slope: Estimate, triaxial: bool) -> Estimate:
    return slope.mapped(lambda each: mohr_circle.envelope_angle_deg(each, triaxial=triaxial))


def _fitted_line(fit: Fit, normal_kpa: Floats, shear_kpa: Floats) -> FittedLine:
    count, mean_kpa = len(normal_kpa), float(normal_kpa.mean())
    scatter = float(np.var(shear_kpa)) * count
    return FittedLine(
        intercept_kpa=float(fit.coefficients[0]),
        slope=float(fit.coefficients[1]),
        stress_mean_kpa=mean_kpa,
        band_at_mean_kpa=fit.half_width(1, mean_kpa),
        slope_half_width=fit.half_width(0, 1),
        r_squared=1 - float(fit.residuals @ fit.residuals) / scatter if scatter and count > 2 else None,
    )


def _triaxial_cohesion(fit: Fit, line: FittedLine) -> Estimate:
    """c = intercept/cos φ depends on both coefficients, so its interval follows from its gradient in them."""
    cosine = sqrt(1 - line.slope**2)
    half_width = fit.half_width(1 / cosine, line.intercept_kpa * line.slope / cosine**3)
    return Estimate.around(mohr_circle.cohesion_kpa(line.intercept_kpa, line.slope), half_width)


def _status(c_kpa: Estimate, phi_deg: Estimate, shear_kpa: Floats, total_stress: bool) -> EnvelopeStatus:
    """In total stress an envelope may well lie flat."""
    if phi_deg.value < 0 and not total_stress:
        return "unreliable"
    if c_kpa.value < -min(_NEGLIGIBLE_KPA, _NEGLIGIBLE_SHARE * shear_kpa.mean()):
        return "negative_cohesion"
    if phi_deg.low is None:
        return "no_interval"
    return "wide_interval" if phi_deg.low <= 0 and not total_stress else "ok"
