"""Triaxial tests: areas, corrections and angles. Compression is positive, so q < 0 in extension."""

from math import asin, atan, cos, degrees, radians, sin, sqrt

import numpy as np

from soilshear.model.channels import Floats

_FILTER_FULL_STRAIN_PCT = 2


def current_area_mm2(start_area_mm2: float, axial_strain_pct: Floats, volumetric_strain_pct: Floats | float) -> Floats:
    """A = A_c (1 − ε_v)/(1 − ε_a), for a specimen that stays a cylinder."""
    return start_area_mm2 * (100 - volumetric_strain_pct) / (100 - axial_strain_pct)


def membrane_kpa(axial_strain_pct: Floats, modulus_kpa: float, thickness_mm: float, diameter_mm: float) -> Floats:
    """The deviator stress that the membrane carries: 4 E t ε_a / D."""
    return 4 * modulus_kpa * thickness_mm * axial_strain_pct / 100 / diameter_mm


def filter_strips_kpa(
    axial_strain_pct: Floats, load_kn_per_m: float, coverage_pct: float, diameter_mm: float
) -> Floats:
    """The deviator stress that filter strips carry: K P / A, ramped in up to 2 % strain."""
    full_kpa = load_kn_per_m * coverage_pct / 100 * 4 / (diameter_mm / 1000)
    return full_kpa * np.clip(axial_strain_pct / _FILTER_FULL_STRAIN_PCT, 0, 1)


def friction_angle_deg(deviator_kpa: Floats | float, radial_kpa: Floats | float) -> Floats:
    """sin φ = |q| / (σ_a′ + σ_r′); 90° where the lesser stress is not positive."""
    size_kpa = np.abs(deviator_kpa)
    sum_kpa = np.maximum(2 * radial_kpa + deviator_kpa, size_kpa)
    return np.asarray(np.degrees(np.arcsin(size_kpa / np.maximum(sum_kpa, 1e-12))))


def deviator_at_angle_kpa(phi_deg: float, radial_kpa: float) -> float:
    """The q that mobilises φ in compression."""
    return 2 * radial_kpa * sin(radians(phi_deg)) / (1 - sin(radians(phi_deg)))


def dilation_angle_deg(rate: float, *, extension: bool = False) -> float:
    """With D = −dε_v/|dε_a|: sin ψ = D/(2 + D) in compression, D/(2 − D) in extension."""
    divisor = max(2 - rate if extension else 2 + rate, abs(rate))
    return degrees(asin(rate / divisor))


def rowe_angle_deg(phi_deg: float, rate: float, *, extension: bool = False) -> float | None:
    """The φ_f in Rowe's (1962) R = D tan²(45° + φ_f/2)."""
    if abs(rate) >= 1 and (extension or rate < 0):
        return None
    principal_ratio = (1 + sin(radians(phi_deg))) / max(1 - sin(radians(phi_deg)), 1e-12)
    dilatancy = 1 / (1 - rate) if extension else 1 + rate
    return 2 * degrees(atan(sqrt(principal_ratio / dilatancy))) - 90


def steady_strength_kpa(deviator_kpa: float, phi_deg: float) -> float:
    """S_ucr = (q/2) cos φ_s: the shear stress on the failure plane at a steady state."""
    return abs(deviator_kpa) / 2 * cos(radians(phi_deg))
