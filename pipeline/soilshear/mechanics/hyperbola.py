"""The hyperbolic stress–strain curve of drained triaxial compression, and how its stiffness grows with stress."""

from math import radians, sin, tan

import numpy as np

from soilshear.mechanics._values import Values, same_kind
from soilshear.mechanics.curved_envelope import ATMOSPHERE_KPA

__all__ = [
    "deviator_kpa",
    "failure_deviator_kpa",
    "initial_from_secant_kpa",
    "initial_modulus_kpa",
    "stress_level",
    "through_two_points",
]

REFERENCE_KPA = 100.0
"""p_ref of the Hardening Soil model."""


def deviator_kpa(strain_pct: Values, initial_kpa: float, failure_kpa: float, failure_ratio: float) -> Values:
    """The deviator stress on the hyperbola, which is cut off at failure.

        q = ε / (1/E_i + ε R_f/q_f), and at most q_f

    ε     axial strain, as a fraction; the argument is in per cent
    E_i   initial modulus, kPa
    q_f   deviator stress at failure, kPa
    R_f   q_f as a share of the hyperbola's asymptote

    Source: Duncan and Chang (1970).

    >>> round(deviator_kpa(1.0, initial_kpa=50_000, failure_kpa=400, failure_ratio=0.8), 1)
    250.0
    """
    strain = strain_pct / 100
    on_hyperbola_kpa = strain / (1 / initial_kpa + strain * failure_ratio / failure_kpa)
    return same_kind(strain_pct, np.minimum(on_hyperbola_kpa, failure_kpa))


def through_two_points(failure_kpa: float, strain_70_pct: float, strain_95_pct: float) -> tuple[float, float]:
    """E_i in kPa and R_f of the hyperbola through a curve's points at 70 and 95 % of its strength.

        ε/q = 1/E_i + ε R_f/q_f

    ε     axial strain at each point, as a fraction; the arguments are in per cent
    q     0.70 q_f and 0.95 q_f
    q_f   deviator stress at failure, kPa

    Source: Duncan, Byrne, Wong and Mabry (1980).

    >>> initial_kpa, failure_ratio = through_two_points(410.5, 1.253, 3.534)
    >>> round(initial_kpa, -2), round(failure_ratio, 3)
    (56200.0, 0.846)
    """
    early, late = strain_70_pct / 100, strain_95_pct / 100
    early_compliance, late_compliance = early / (0.70 * failure_kpa), late / (0.95 * failure_kpa)
    slope = (late_compliance - early_compliance) / (late - early)
    return 1 / (early_compliance - slope * early), slope * failure_kpa


def initial_modulus_kpa(radial_kpa: Values, modulus_number: float, exponent: float) -> Values:
    """The initial modulus of the Duncan–Chang model.

        E_i = K p_a (σ3′/p_a)^n

    σ3′   effective confining stress, kPa
    p_a   atmospheric pressure, 101.325 kPa
    K     modulus number
    n     exponent

    Source: Duncan and Chang (1970).

    >>> round(initial_modulus_kpa(405.3, modulus_number=500, exponent=0.5))
    101325
    """
    return same_kind(radial_kpa, modulus_number * ATMOSPHERE_KPA * np.power(radial_kpa / ATMOSPHERE_KPA, exponent))


def initial_from_secant_kpa(e50_kpa: Values, failure_ratio: float) -> Values:
    """The initial modulus of the hyperbola that has a given secant modulus at half its strength.

        E_i = 2 E50 / (2 − R_f)

    E50   secant modulus at q_f/2, kPa
    R_f   q_f as a share of the hyperbola's asymptote

    Source: it follows from the hyperbola of `deviator_kpa` at q = q_f/2.

    >>> initial_from_secant_kpa(30_000.0, failure_ratio=0.8)
    50000.0
    """
    return same_kind(e50_kpa, 2 * e50_kpa / (2 - failure_ratio))


def stress_level(radial_kpa: Values, c_kpa: float, phi_deg: float) -> Values:
    """The ratio whose power m scales the Hardening Soil model's moduli: E50 = E50_ref × ratio^m.

        ratio = (σ3′ + c cot φ) / (p_ref + c cot φ)

    σ3′     effective confining stress, kPa
    p_ref   reference stress, 100 kPa
    c, φ    effective cohesion in kPa, and friction angle in degrees

    Source: Schanz, Vermeer and Bonnier (1999).

    >>> round(stress_level(230.0, c_kpa=30, phi_deg=45), 3)
    2.0
    """
    attraction_kpa = c_kpa / tan(radians(phi_deg))
    return same_kind(radial_kpa, (radial_kpa + attraction_kpa) / (REFERENCE_KPA + attraction_kpa))


def failure_deviator_kpa(radial_kpa: Values, c_kpa: float, phi_deg: float) -> Values:
    """The deviator stress at which triaxial compression reaches a Mohr–Coulomb envelope.

        q_f = (σ3′ + c cot φ) 2 sin φ / (1 − sin φ)

    σ3′    effective confining stress, kPa
    c, φ   effective cohesion in kPa, and friction angle in degrees

    Source: Schanz, Vermeer and Bonnier (1999).

    >>> round(failure_deviator_kpa(100.0, c_kpa=10, phi_deg=30), 1)
    234.6
    """
    phi = radians(phi_deg)
    return same_kind(radial_kpa, (radial_kpa + c_kpa / tan(phi)) * 2 * sin(phi) / (1 - sin(phi)))
