"""The Duncan–Chang model: φ0 and Δφ from triaxial compression, and K, n and R_f if that was drained."""

import numpy as np

from soilshear.mechanics import triaxial
from soilshear.mechanics.curved_envelope import ATMOSPHERE_KPA
from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.parameters import ModelParameter
from soilshear.strength import regression, stiffness
from soilshear.strength.set_fit import PeakSet, Rows, from_logarithm

_ANGLES, _MODULUS = ("phi0_deg", "delta_phi_deg"), ("K", "n")


def duncan_chang(tests: PeakSet) -> list[ModelParameter]:
    if tests.peaks[0].point.apparatus != "triaxial" or tests.envelope.key.direction == "extension":
        return []
    is_drained = stiffness.is_drained_compression(tests)
    if tests.obstacle:
        names = (*_ANGLES, *_MODULUS, "r_f") if is_drained else _ANGLES
        return Rows(tests, "duncan_chang", len(tests.peaks)).missing(tests.obstacle, *names)
    if not is_drained:
        return _angles(tests)
    return [*_angles(tests), *_modulus(tests), *stiffness.failure_ratio(tests, "duncan_chang")]


def fit_angles(radial_kpa: Floats, deviator_kpa: Floats) -> tuple[Estimate, Estimate]:
    """φ0 and Δφ, from σ3′ and q at failure."""
    secant_deg = triaxial.friction_angle_deg(deviator_kpa, radial_kpa)
    fit = regression.line(np.log10(radial_kpa / ATMOSPHERE_KPA), secant_deg)
    return fit.estimate(0), fit.estimate(1).negated()


def _angles(tests: PeakSet) -> list[ModelParameter]:
    confined = [(each.point.normal_kpa, each.point.shear_kpa) for each in tests.peaks if each.point.normal_kpa > 0]
    radial_kpa, deviator_kpa = np.array(confined).reshape(-1, 2).T
    rows = Rows(tests, "duncan_chang", len(confined))
    if tests.envelope.model.line is None or tests.level_count(radial_kpa) < 2:
        return rows.missing("it needs failure points at two stress levels or more", *_ANGLES)
    phi0_deg, delta_deg = fit_angles(radial_kpa, deviator_kpa)
    doubt = remark = None
    if not 0 < phi0_deg.value < 90 or phi0_deg.reaches_zero:
        doubt = "the secant angles do not fix φ0"
    elif delta_deg.is_surely_negative:
        doubt = "the secant angle rises with stress; check that the specimens are alike"
    elif not delta_deg.is_surely_positive:
        remark = "the secant angle is not shown to fall with stress"
    return [
        rows.given("phi0_deg", phi0_deg, doubt=doubt),
        rows.given("delta_phi_deg", delta_deg, doubt=doubt, remark=remark),
    ]


def _modulus(tests: PeakSet) -> list[ModelParameter]:
    radial_kpa, initial_kpa, _ = stiffness.hyperbolas(tests)
    rows = Rows(tests, "duncan_chang", len(radial_kpa))
    if lack := stiffness.lack_of_levels(tests, radial_kpa):
        return rows.missing(lack, *_MODULUS)
    fit = regression.line(np.log(radial_kpa / ATMOSPHERE_KPA), np.log(initial_kpa / ATMOSPHERE_KPA))
    (ratio,) = stiffness.failure_ratio(tests, "duncan_chang")
    doubt = ratio.reason or stiffness.exponent_doubt(fit.estimate(1))
    return [
        rows.given("K", from_logarithm(fit.estimate(0)), doubt=doubt),
        rows.given("n", fit.estimate(1), doubt=doubt),
    ]
