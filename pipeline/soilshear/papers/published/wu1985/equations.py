"""The equations. PF, PD and D_r are fractions in the dissertation, and per cent in these arguments."""

from collections.abc import Sequence

import numpy as np

from soilshear.papers.relation import Array

WATER_PCF = 62.428
KPA_PER_PSI = 6.894757

# The equations for an angle take the coefficients of φ_u (a to d), then those of a slope (f to k)
# and, at 1 % strain, those of an intercept (m to r).
ULTIMATE_TERMS, SLOPE_TERMS, INTERCEPT_TERMS = slice(0, 4), slice(4, 10), slice(10, None)


def parallel_gradation(retained_pct: Sequence[float]) -> list[float]:
    """Eq. 3.1: the next finer curve. Each fraction moves down one sieve; the last entry is the pan."""
    *sieves, pan = retained_pct
    return [0.0, *sieves[:-1], sieves[-1] + pan]


def particle_sphericity(length_mm: Array, width_mm: Array, thickness_mm: Array) -> Array:
    """Eq. 3.3: X²/(Y·Z). It is 1 for a sphere and grows as the particle departs from one."""
    return length_mm**2 / (width_mm * thickness_mm)


def sample_average(retained_pct: Sequence[float], per_sieve: Sequence[float], fines_pct: float) -> float:
    """Eq. 3.6 and 3.7: sphericity or angularity, averaged by mass over the part coarser than the fines."""
    return float(np.dot(retained_pct, per_sieve)) / (100 - fines_pct)


def fines_from_size(dmax_mm: Array, a: Array, b: Array, c: Array) -> Array:
    """Eq. 4.1 and 4.2: the fines content along a series of parallel gradations."""
    return 100 * a * (1 - b * np.exp(c * np.log10(dmax_mm)))


def _decay(fines_pct: Array, rate: Array, power: Array) -> Array:
    """exp(rate·PF^power), the factor that most of the forms share."""
    return np.exp(rate * (fines_pct / 100) ** power)


def max_density(fines_pct: Array, a: Array, b: Array, c: Array, d: Array, f: Array) -> Array:
    """Eq. 4.3 and 4.5, in pcf."""
    return (a - b * fines_pct / 100) / (1 - c * fines_pct / 100) * _decay(fines_pct, d, f)


def min_density(fines_pct: Array, a: Array, b: Array, c: Array, d: Array, f: Array) -> Array:
    """Eq. 4.4 and 4.6, in pcf."""
    return a - b * fines_pct / 100 * (1 - c * _decay(fines_pct, d, f))


def void_ratio_limit(density_pcf: Array, gs: Array) -> Array:
    """Eq. 4.7 and 4.8: e_min from the maximum dry density, e_max from the minimum."""
    return WATER_PCF * gs / density_pcf - 1


def void_ratio_from_fines(fines_pct: Array, a: Array, b: Array, c: Array, d: Array, f: Array) -> Array:
    """Eq. 4.9 to 4.12, 4.22 and 4.23: e_min, e_max or e_cr."""
    return a * (1 + b * fines_pct / 100) / (1 + c * fines_pct / 100) * _decay(fines_pct, d, f)


def repose_angle(fines_pct: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    """Eq. 4.13 and 4.14."""
    return a - b * fines_pct / 100 * _decay(fines_pct, c, d)


def densification_5psi(initial_relative_density_pct: Array, fines_pct: Array, cu: Array, *terms: Array) -> Array:
    """Eq. 4.16: the gain in D_r under 5 psi, with the exponential over all three terms."""
    a, b, c, d, f, g, h = terms
    density, fines = initial_relative_density_pct / 100, fines_pct / 100
    exponent = c * density**d + f * fines + g * fines * density**h
    return a / cu**b * fines * (1 - density) * np.exp(exponent)


def densification_25psi(initial_relative_density_pct: Array, fines_pct: Array, cu: Array, *terms: Array) -> Array:
    """Eq. 4.17: the gain in D_r under 25 psi."""
    a, b, c, d, f, g, h, i, j, k = terms
    density, fines = initial_relative_density_pct / 100, fines_pct / 100
    of_fines = fines * np.exp(g * density**h + i * fines + j * fines * density**k)
    return a / cu**b * (1 - density) * (c * np.exp(d * density**f) + of_fines)


def densification_50psi(initial_relative_density_pct: Array, fines_pct: Array, cu: Array, *terms: Array) -> Array:
    """Eq. 4.18: the gain in D_r under 50 psi."""
    a, b, c, d, f, g, h, i, j, k = terms
    density, fines = initial_relative_density_pct / 100, fines_pct / 100
    of_fines = g * fines * np.exp(h * density**i + j * fines + k * fines * density)
    return a / cu**b * (1 - density) * (c * np.exp(d * density**f) + of_fines)


def strength_difference(phi_peak_deg: Array, phi_ultimate_deg: Array) -> Array:
    """Eq. 4.21: NSD = (φ_p − φ_u)/φ_u."""
    return (phi_peak_deg - phi_ultimate_deg) / phi_ultimate_deg


def strength_difference_line(void_ratio: Array, e_critical: Array, slope: Array) -> Array:
    """NSD as a straight line that reaches zero at the critical void ratio."""
    return slope * (e_critical - void_ratio)


def ultimate_angle(fines_pct: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    """Eq. 4.24 and 4.25."""
    return a * (1 - b * fines_pct / 100 * _decay(fines_pct, c, d))


def percent_dilatation(void_ratio: Array, e_critical: Array, e_min: Array) -> Array:
    """Eq. 4.28: 0 at the critical void ratio and 100 at e_min."""
    return 100 * (e_critical - void_ratio) / (e_critical - e_min)


def peak_angle(sigma1_kpa: Array, sigma3_kpa: Array) -> Array:
    """Eq. 4.29."""
    return np.degrees(np.arcsin((sigma1_kpa - sigma3_kpa) / (sigma1_kpa + sigma3_kpa)))


def interlocking_angle(phi_peak_deg: Array, phi_ultimate_deg: Array) -> Array:
    """Eq. 4.35: φ_i = φ_p − φ_u."""
    return phi_peak_deg - phi_ultimate_deg


def dilatation_line(percent_dilatation_pct: Array, slope: Array, intercept: Array | float) -> Array:
    """Eq. 4.30 (intercept 0) and 4.38 (intercept 1, or free at 1 % strain)."""
    return intercept + slope * percent_dilatation_pct / 100


def peak_slope(fines_pct: Array, f: Array, g: Array, h: Array, i: Array, j: Array, k: Array) -> Array:
    """Eq. 4.31 and 4.32: the slope SP, which has a kink at PF = h."""
    distance = np.abs(fines_pct / 100 - h)
    return (f + g * distance) / (1 + i * distance) * _decay(fines_pct, j, k)


def peak_from_fines(percent_dilatation_pct: Array, fines_pct: Array, *terms: Array) -> Array:
    """Eq. 4.33 and 4.34: φ_p = φ_u·(1 + SP·PD). `terms` are those of φ_u, then those of SP."""
    slope = peak_slope(fines_pct, *terms[SLOPE_TERMS])
    return ultimate_angle(fines_pct, *terms[ULTIMATE_TERMS]) * dilatation_line(percent_dilatation_pct, slope, 1)


def peak_from_gradation(percent_dilatation_pct: Array, fines_pct: Array, cu: Array, *terms: Array) -> Array:
    """Eq. 4.36 and 4.37: the same, with the height and place of the kink set by C_u."""
    a, b, c, d, f, m, g, h, i, j, k = terms
    return peak_from_fines(percent_dilatation_pct, fines_pct, a, b, c, d, f * cu**m, g, h * cu, i, j, k)


def six_percent_slope(fines_pct: Array, f: Array, g: Array, h: Array) -> Array:
    """The slope of eq. 4.38 within eq. 4.39 and 4.40."""
    return (f + g * fines_pct / 100) / (1 + h * fines_pct / 100)


def six_percent_ratio(percent_dilatation_pct: Array, fines_pct: Array, *terms: Array) -> Array:
    """Eq. 4.39 and 4.40: φ_6%/φ_u."""
    return dilatation_line(percent_dilatation_pct, six_percent_slope(fines_pct, *terms), 1)


def six_percent_angle(percent_dilatation_pct: Array, fines_pct: Array, *terms: Array) -> Array:
    """Eq. 4.41 and 4.42. `terms` are those of φ_u, then those of the ratio."""
    ratio = six_percent_ratio(percent_dilatation_pct, fines_pct, *terms[SLOPE_TERMS])
    return ultimate_angle(fines_pct, *terms[ULTIMATE_TERMS]) * ratio


def one_percent_intercept(fines_pct: Array, m: Array, n: Array, p: Array, q: Array, r: Array) -> Array:
    """φ_1%/φ_u at the critical void ratio, within eq. 4.43 and 4.44."""
    return six_percent_slope(fines_pct, m, n, p) * _decay(fines_pct, q, r)


def one_percent_angle(percent_dilatation_pct: Array, fines_pct: Array, *terms: Array) -> Array:
    """Eq. 4.43 and 4.44. `terms` are those of φ_u, of the slope and of the intercept."""
    slope = peak_slope(fines_pct, *terms[SLOPE_TERMS])
    intercept = one_percent_intercept(fines_pct, *terms[INTERCEPT_TERMS])
    return ultimate_angle(fines_pct, *terms[ULTIMATE_TERMS]) * dilatation_line(percent_dilatation_pct, slope, intercept)
