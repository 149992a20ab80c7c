"""The equations. Δe is e_min of the sand less e_min of the mixture; σ_v is in kPa."""

import numpy as np

from soilshear.papers.published.bolton1986 import PLANE_STRAIN_FACTOR
from soilshear.papers.relation import Array


def e_min_drop(e_min_sand: Array, e_min_mixture: Array) -> Array:
    """Δe: how much closer the gravel lets the grains pack."""
    return e_min_sand - e_min_mixture


def simoni_houlsby_index(relative_density_pct: Array, e_min_drop: Array, a: Array, b: Array, c: Array) -> Array:
    """Eq. 4: I_R = a·D_r − (b − c·Δe), at about 90 kPa."""
    return a * relative_density_pct / 100 - (b - c * e_min_drop)


def dilation_angle(dilation_rate: Array) -> Array:
    """Eq. 5: tan ψ = dv/du, rise positive."""
    return np.degrees(np.arctan(dilation_rate))


def mixture_phi_cv(e_min_drop: Array, normal_stress_kpa: Array, phi_cv_sand_deg: Array, exponent: Array) -> Array:
    """Eq. 7 and 8: φ_cv of the mixture = φ_cv of the sand + σ_v^exponent·Δe."""
    return phi_cv_sand_deg + normal_stress_kpa**exponent * e_min_drop


def dilatancy_share(e_min_drop: Array, normal_stress_kpa: Array, b0: Array, b1: Array, b2: Array) -> Array:
    """The bracket of eq. 9: b = b0 − (b1 − b2·σ_v)·Δe."""
    return b0 - (b1 - b2 * normal_stress_kpa) * e_min_drop


def peak_from_dilation(
    psi_max_deg: Array, e_min_drop: Array, normal_stress_kpa: Array, phi_cv_deg: Array, *share: Array
) -> Array:
    """Eq. 9: φ_max = φ_cv + b·ψ_max, with the coefficients of `dilatancy_share`."""
    return phi_cv_deg + dilatancy_share(e_min_drop, normal_stress_kpa, *share) * psi_max_deg


def peak_from_density(
    relative_density_pct: Array,
    e_min_drop: Array,
    normal_stress_kpa: Array,
    phi_cv_deg: Array,
    k_density: Array,
    k0: Array,
    k1: Array,
    k2: Array,
) -> Array:
    """Eq. 10 and 11: φ_max = φ_cv + 5·I_RS, I_RS = k_density·D_r − [k0 + (k1 − k2·σ_v)·Δe]."""
    index = k_density * relative_density_pct / 100 - (k0 + (k1 - k2 * normal_stress_kpa) * e_min_drop)
    return phi_cv_deg + PLANE_STRAIN_FACTOR * index


def peak_from_sand(
    relative_density_pct: Array,
    e_min_drop: Array,
    normal_stress_kpa: Array,
    phi_cv_sand_deg: Array,
    exponent: Array,
    *index: Array,
) -> Array:
    """Eq. 7, 8, 10 and 11 in a chain: φ_max of a mixture that was never sheared."""
    phi_cv_deg = mixture_phi_cv(e_min_drop, normal_stress_kpa, phi_cv_sand_deg, exponent)
    return peak_from_density(relative_density_pct, e_min_drop, normal_stress_kpa, phi_cv_deg, *index)
