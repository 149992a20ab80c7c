"""Mohr's circle of a triaxial specimen, and the Mohr–Coulomb parameters of a line through such circles.

The deviator stress is q = σ_a − σ_r: positive in compression and negative in extension. An effective radial stress
gives effective results (s′, p′), and a total one gives total results (s, p).
"""

import numpy as np

from soilshear.mechanics._values import Values, same_kind

__all__ = ["centre_kpa", "cohesion_kpa", "envelope_angle_deg", "mean_stress_kpa", "radius_kpa"]


def centre_kpa(deviator_kpa: Values, radial_kpa: Values | float) -> Values:
    """The centre of Mohr's circle.

        s = (σ_a + σ_r)/2 = σ_r + q/2

    s     centre of the circle, kPa
    q     deviator stress σ_a − σ_r, kPa
    σ_a   axial stress, kPa
    σ_r   radial stress, kPa

    Source: Lambe and Whitman (1969), who write p for s.

    >>> centre_kpa(200.0, 100.0)
    200.0
    """
    return same_kind(deviator_kpa, radial_kpa + deviator_kpa / 2)


def radius_kpa(deviator_kpa: Values) -> Values:
    """The radius of Mohr's circle, which is the greatest shear stress in the specimen.

        t = |q|/2

    t   radius of the circle, kPa
    q   deviator stress σ_a − σ_r, kPa

    Source: Lambe and Whitman (1969), who write q for t and give it a sign.

    >>> radius_kpa(-80.0)
    40.0
    """
    return same_kind(deviator_kpa, np.abs(deviator_kpa) / 2)


def mean_stress_kpa(deviator_kpa: Values, radial_kpa: Values | float) -> Values:
    """The mean of the three principal stresses.

        p = (σ_a + 2 σ_r)/3 = σ_r + q/3

    p     mean stress, kPa
    q     deviator stress σ_a − σ_r, kPa
    σ_a   axial stress, kPa
    σ_r   radial stress, kPa

    Source: Schofield and Wroth (1968).

    >>> mean_stress_kpa(300.0, 100.0)
    200.0
    """
    return same_kind(deviator_kpa, radial_kpa + deviator_kpa / 3)


def envelope_angle_deg(slope: Values, *, triaxial: bool) -> Values:
    """The friction angle of a straight strength envelope.

        sin φ = m   for a line of t on s (triaxial)
        tan φ = m   for a line of τ on σ (direct shear)

    φ   friction angle, degrees
    m   slope of the line, dimensionless

    No envelope has a t–s slope beyond ±1, but the end of a confidence interval may. It gives ±90°.

    Source: Lambe and Whitman (1969).

    >>> round(envelope_angle_deg(0.5, triaxial=True), 2)
    30.0
    >>> round(envelope_angle_deg(1.0, triaxial=False), 2)
    45.0
    """
    return same_kind(slope, np.degrees(np.arcsin(np.clip(slope, -1, 1)) if triaxial else np.arctan(slope)))


def cohesion_kpa(intercept_kpa: Values, slope: Values | float) -> Values:
    """The cohesion of the envelope that touches the circles whose tops lie on the line t = a + m s.

        c = a / cos φ = a / √(1 − m²)

    c   cohesion intercept, kPa
    a   intercept of the line of t on s, kPa
    m   slope of that line, sin φ, dimensionless
    φ   friction angle, degrees

    No envelope has a slope of ±1 or beyond, so that raises a ValueError.

    Source: Lambe and Whitman (1969).

    >>> round(cohesion_kpa(8.0, 0.6), 2)
    10.0
    """
    if np.any(np.abs(slope) >= 1):
        raise ValueError("The slope of t on s is sin φ, so it must lie between −1 and 1.")
    return same_kind(intercept_kpa, intercept_kpa / np.sqrt(1 - slope**2))
