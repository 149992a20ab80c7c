"""Direct shear: the contact area, and the angles of friction and dilation."""

import numpy as np

from soilshear.mechanics._values import Values, same_kind

__all__ = ["contact_share", "dilation_angle_deg", "friction_angle_deg", "taylor_angle_deg"]


def contact_share(displacement_mm: Values, length_mm: float, *, is_round: bool) -> Values:
    """The share of the initial area on which the two halves of the specimen still touch.

        A/A_0 = 1 − u/L                                     in a square or rectangular box
        A/A_0 = (2/π) (θ − (u/L) sin θ), with cos θ = u/L   in a round box

    A, A_0   contact area and initial area, mm²
    u        shear displacement, mm, taken as lying between 0 and L
    L        length of the box in the direction of shear, or its diameter, mm
    θ        half the angle that the common chord subtends at the centre of either half, radians

    Source: the geometry of two overlapping rectangles or circles.

    >>> round(contact_share(6.0, 60.0, is_round=False), 3)
    0.9
    >>> round(contact_share(30.0, 60.0, is_round=True), 3)
    0.391
    """
    shift = np.clip(displacement_mm / length_mm, 0, 1)
    if not is_round:
        return same_kind(displacement_mm, 1 - shift)
    half_angle = np.arccos(shift)
    return same_kind(displacement_mm, 2 / np.pi * (half_angle - shift * np.sin(half_angle)))


def friction_angle_deg(shear_kpa: Values, normal_kpa: Values | float) -> Values:
    """The friction angle mobilised on the plane of shear. It is a secant angle, which allows for no cohesion.

        tan φ = τ/σ

    φ   mobilised friction angle, degrees
    τ   shear stress, kPa
    σ   effective normal stress, kPa

    Source: Coulomb's law of friction, as in Taylor (1948).

    >>> round(friction_angle_deg(75.0, 100.0), 2)
    36.87
    """
    return same_kind(shear_kpa, np.degrees(np.arctan2(shear_kpa, normal_kpa)))


def dilation_angle_deg(rate: Values) -> Values:
    """The angle at which the upper half of the box rises. It is negative while the specimen contracts.

        tan ψ = dv/du

    ψ       dilation angle, degrees
    dv/du   `rate`: vertical displacement (dilation positive) per shear displacement, mm/mm

    Source: Bolton (1986).

    >>> round(dilation_angle_deg(0.25), 2)
    14.04
    """
    return same_kind(rate, np.degrees(np.arctan(rate)))


def taylor_angle_deg(stress_ratio: Values, rate: Values | float) -> Values:
    """The friction angle that is left when the work done in dilating is taken out.

        tan φ = τ/σ − dv/du

    φ       friction angle without dilation, degrees
    τ/σ     `stress_ratio`: shear stress over effective normal stress, kPa/kPa
    dv/du   `rate`: vertical displacement (dilation positive) per shear displacement, mm/mm

    Source: Taylor (1948).

    >>> round(taylor_angle_deg(0.85, 0.25), 2)
    30.96
    """
    return same_kind(stress_ratio, np.degrees(np.arctan(stress_ratio - rate)))
