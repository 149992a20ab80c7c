"""Direct shear: areas and angles."""

import numpy as np

from soilshear.model.channels import Floats


def contact_share(displacement_mm: Floats, length_mm: float, *, is_round: bool) -> Floats:
    """The part of the initial area on which the two halves still touch."""
    offset = np.clip(displacement_mm / length_mm, 0, 1)
    if not is_round:
        return 1 - offset
    half_angle = np.arccos(offset)
    return np.asarray(2 / np.pi * (half_angle - offset * np.sin(half_angle)))


def friction_angle_deg(shear_kpa: Floats | float, normal_kpa: Floats | float) -> Floats:
    """φ = atan(τ/σ)."""
    return np.asarray(np.degrees(np.arctan2(shear_kpa, normal_kpa)))


def dilation_angle_deg(rate: float) -> float:
    """tan ψ = dv/du, rise positive."""
    return float(np.degrees(np.arctan(rate)))


def taylor_angle_deg(stress_ratio: float, rate: float) -> float:
    """The friction left when the work of dilation is taken out: tan φ = τ/σ − dv/du (Taylor 1948)."""
    return float(np.degrees(np.arctan(stress_ratio - rate)))
