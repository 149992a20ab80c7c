"""Strength envelopes whose secant angle falls with stress. All stresses are effective."""

import numpy as np

from soilshear.mechanics._values import Values, same_kind

__all__ = ["duncan_angle_deg", "power_law_kpa", "power_law_slope"]

ATMOSPHERE_KPA = 101.325
"""p_a, which makes the parameters the same in every unit of stress."""


def power_law_kpa(normal_kpa: Values, a: float, b: float) -> Values:
    """The shear strength on a power-law envelope.

        τ = a p_a (σ′/p_a)^b

    τ     shear strength, kPa
    σ′    normal stress on the failure plane, kPa
    p_a   atmospheric pressure, 101.325 kPa
    a     τ/σ′ at σ′ = p_a
    b     exponent; 1 gives a straight line through the origin

    Source: UFC 3-220-20, equation P-1.

    >>> round(power_law_kpa(200.0, a=0.5, b=0.8), 2)
    87.28
    """
    return same_kind(normal_kpa, a * ATMOSPHERE_KPA * np.power(normal_kpa / ATMOSPHERE_KPA, b))


def power_law_slope(normal_kpa: Values, a: float, b: float) -> Values:
    """The slope of a power-law envelope, which is the tangent of its local friction angle.

        dτ/dσ′ = a b (σ′/p_a)^(b − 1)

    σ′     normal stress on the failure plane, kPa
    p_a    atmospheric pressure, 101.325 kPa
    a, b   as in `power_law_kpa`

    Source: the derivative of UFC 3-220-20, equation P-1.

    >>> power_law_slope(101.325, a=0.5, b=0.8)
    0.4
    """
    return same_kind(normal_kpa, a * b * np.power(normal_kpa / ATMOSPHERE_KPA, b - 1))


def duncan_angle_deg(radial_kpa: Values, phi0_deg: float, delta_phi_deg: float) -> Values:
    """The secant friction angle at a confining stress.

        φ = φ0 − Δφ log10(σ3′/p_a)

    σ3′   minor principal stress at failure, kPa
    p_a   atmospheric pressure, 101.325 kPa
    φ0    secant angle at σ3′ = p_a, degrees
    Δφ    its fall over a tenfold rise of σ3′, degrees

    Source: Duncan, Byrne, Wong and Mabry (1980).

    >>> round(duncan_angle_deg(1013.25, phi0_deg=42.0, delta_phi_deg=5.0), 1)
    37.0
    """
    return same_kind(radial_kpa, phi0_deg - delta_phi_deg * np.log10(radial_kpa / ATMOSPHERE_KPA))
