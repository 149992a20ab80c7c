"""Triaxial tests: the area, the corrections, and the angles of friction and dilation.

Compression is positive, so the deviator stress q = σ_a − σ_r and the axial strain are negative in extension.
"""

from math import atan, degrees, radians, sin, sqrt

import numpy as np

from soilshear.mechanics._values import Values, same_kind

__all__ = [
    "brittleness",
    "current_area_mm2",
    "deviator_at_angle_kpa",
    "dilation_angle_deg",
    "filter_strips_kpa",
    "friction_angle_deg",
    "membrane_kpa",
    "rowe_angle_deg",
    "steady_strength_kpa",
]

_FILTER_FULL_STRAIN_PCT = 2
"""Filter strips carry their full load from this axial strain on, after ASTM D4767."""


def current_area_mm2(start_area_mm2: float, axial_strain_pct: Values, volumetric_strain_pct: Values | float) -> Values:
    """The cross-section during shear, of a specimen that stays a cylinder.

        A = A_c (100 − ε_v)/(100 − ε_a)

    A     current area, mm²
    A_c   area at the start of shear, mm²
    ε_a   axial strain, %
    ε_v   volumetric strain, contraction positive, %; 0 in an undrained test

    Source: Bishop and Henkel (1962).

    >>> round(current_area_mm2(2000.0, 20.0, -4.0), 1)
    2600.0
    """
    return same_kind(axial_strain_pct, start_area_mm2 * (100 - volumetric_strain_pct) / (100 - axial_strain_pct))


def membrane_kpa(axial_strain_pct: Values, modulus_kpa: float, thickness_mm: float, diameter_mm: float) -> Values:
    """The deviator stress that the membrane carries, to be subtracted from the measured one.

        Δq = 4 E t (ε_a/100)/D

    Δq    correction, kPa
    E     Young's modulus of the membrane, kPa
    t     thickness of the membrane, mm
    ε_a   axial strain, %
    D     diameter of the specimen at the start of shear, mm

    Source: calculated after ASTM D4767.

    >>> round(membrane_kpa(10.0, 1400.0, 0.3, 50.0), 2)
    3.36
    """
    return same_kind(axial_strain_pct, 4 * modulus_kpa * thickness_mm * axial_strain_pct / 100 / diameter_mm)


def filter_strips_kpa(
    axial_strain_pct: Values, load_kn_per_m: float, coverage_pct: float, diameter_mm: float
) -> Values:
    """The deviator stress that vertical filter strips carry, to be subtracted from the measured one.

        Δq = K P/A             from 2 % axial strain on
        Δq = (ε_a/2) K P/A     up to 2 %, and 0 in extension

    Δq    correction, kPa
    K     load that the strips carry per length of perimeter covered, kN/m
    P     perimeter covered, m: π D times `coverage_pct`/100
    A     cross-section, m²: π D²/4
    D     diameter of the specimen at the start of shear, m (given in mm)
    ε_a   axial strain, %

    Source: calculated after ASTM D4767.

    >>> round(filter_strips_kpa(5.0, 0.19, 50.0, 50.0), 2)
    7.6
    """
    full_kpa = load_kn_per_m * coverage_pct / 100 * 4 / (diameter_mm / 1000)
    return same_kind(axial_strain_pct, full_kpa * np.clip(axial_strain_pct / _FILTER_FULL_STRAIN_PCT, 0, 1))


def friction_angle_deg(deviator_kpa: Values, radial_kpa: Values | float) -> Values:
    """The mobilised friction angle, in compression or extension. It is a secant angle, which allows for no cohesion.

        sin φ = |q|/(σ_a′ + σ_r′) = |q|/(2 σ_r′ + q)

    φ      mobilised friction angle, degrees
    q      deviator stress, kPa
    σ_a′   effective axial stress, kPa
    σ_r′   effective radial stress, kPa

    Under a deviator stress, the angle is 90° where the lesser effective stress is not positive.

    Source: the Mohr–Coulomb criterion, as in Lambe and Whitman (1969).

    >>> round(friction_angle_deg(200.0, 100.0), 2)
    30.0
    >>> round(friction_angle_deg(-200.0, 300.0), 2)
    30.0
    """
    difference_kpa = np.abs(deviator_kpa)
    sum_kpa = np.maximum(2 * radial_kpa + deviator_kpa, difference_kpa)
    return same_kind(deviator_kpa, np.degrees(np.arcsin(difference_kpa / np.maximum(sum_kpa, 1e-12))))


def deviator_at_angle_kpa(phi_deg: Values, radial_kpa: Values | float) -> Values:
    """The deviator stress that mobilises a friction angle in compression, with no cohesion.

        q = 2 σ_r′ sin φ/(1 − sin φ)

    q      deviator stress, kPa
    σ_r′   effective radial stress, kPa
    φ      friction angle, degrees, below 90

    Source: the Mohr–Coulomb criterion, as in Lambe and Whitman (1969).

    >>> round(deviator_at_angle_kpa(30.0, 100.0), 1)
    200.0
    """
    sine = np.sin(np.radians(phi_deg))
    return same_kind(phi_deg, 2 * radial_kpa * sine / (1 - sine))


def dilation_angle_deg(rate: Values, *, extension: bool = False) -> Values:
    """The dilation angle. It is negative while the specimen contracts.

        sin ψ = D/(2 + D)   in compression
        sin ψ = D/(2 − D)   in extension

    ψ     dilation angle, degrees; ±90 for a rate that would put the sine beyond ±1
    D     `rate`: the rate of dilation −dε_v/|dε_a|, dimensionless
    ε_v   volumetric strain, contraction positive, %
    ε_a   axial strain, %

    Source: Vermeer and de Borst (1984), for compression. In extension, too, the two radial strains are summed.

    >>> round(dilation_angle_deg(0.5), 2)
    11.54
    >>> round(dilation_angle_deg(0.5, extension=True), 2)
    19.47
    """
    divisor = np.maximum(2 - rate if extension else 2 + rate, np.abs(rate))
    return same_kind(rate, np.degrees(np.arcsin(rate / divisor)))


def rowe_angle_deg(phi_deg: float, rate: float, *, extension: bool = False) -> float | None:
    """The friction angle that is left when Rowe's stress–dilatancy relation takes out the dilation.

        R = (1 + D) tan²(45° + φ_f/2)     in compression
        R = tan²(45° + φ_f/2)/(1 − D)     in extension

    φ_f   Rowe's friction angle, degrees
    R     ratio of the principal stresses σ1′/σ3′ = (1 + sin φ)/(1 − sin φ), dimensionless
    φ     mobilised friction angle, degrees
    D     `rate`: the rate of dilation −dε_v/|dε_a|, dimensionless

    The result is None for a rate that no test shows: D ≤ −1, or D ≥ 1 in extension.

    Source: Rowe (1962).

    With sin φ = 0.6, R is 4. A rate of 1/3 leaves tan²(45° + φ_f/2) = 3:

    >>> round(rowe_angle_deg(36.87, 1 / 3), 2)
    30.0
    """
    if rate <= -1 or (extension and rate >= 1):
        return None
    principal_ratio = (1 + sin(radians(phi_deg))) / max(1 - sin(radians(phi_deg)), 1e-12)
    dilatancy = 1 / (1 - rate) if extension else 1 + rate
    return 2 * degrees(atan(sqrt(principal_ratio / dilatancy))) - 90


def steady_strength_kpa(deviator_kpa: Values, phi_deg: Values | float) -> Values:
    """The undrained steady-state strength: the shear stress on the failure plane at a steady state.

        S_ucr = (|q|/2) cos φ_s

    S_ucr   steady-state strength, kPa
    q       deviator stress at the steady state, kPa
    φ_s     effective friction angle at the steady state, degrees

    Source: Bensoula, Missoum and Bendani (2015), equation 3.4.

    >>> round(steady_strength_kpa(100.0, 30.0), 2)
    43.3
    """
    return same_kind(deviator_kpa, np.abs(deviator_kpa) / 2 * np.cos(np.radians(phi_deg)))


def brittleness(peak_kpa: float, minimum_kpa: float) -> float:
    """The brittleness index: the share of its peak that an undrained specimen loses.

        I_B = (q_peak − q_min)/q_peak

    I_B      brittleness, from 0 (no loss) to 1 (no strength left)
    q_peak   deviator stress at the first peak, kPa
    q_min    least deviator stress after it, kPa

    Source: commonly attributed to Bishop (1967); not checked against the original.

    >>> round(brittleness(35.0, 13.2), 2)
    0.62
    """
    return (peak_kpa - minimum_kpa) / peak_kpa
