"""The equations. S is the area under the gradation curve; d_max is in mm."""

from collections.abc import Callable

import numpy as np

from soilshear.papers.relation import Array

AREA_SPAN = (0.273, 0.779)
"""Of the gradations in Tables 1 and 4 together."""


def passing_pct(size_mm: Array, dmax_mm: Array, e: Array, n: Array) -> Array:
    """Eq. 1: P = 100/((1 − e)(d_max/d)^n + e)."""
    return 100 / ((1 - e) * (dmax_mm / size_mm) ** n + e)


def gradation_area(gradation_e: Array, gradation_n: Array, gradation_size_ratio: Array) -> Array:
    """Eq. 6 and 7: the area under eq. 1, against log10 of size, from d_max/ratio to d_max."""
    # The expression is 0/0 at e = 0, and continuous through it.
    e = np.where(np.abs(gradation_e) < 1e-12, 1e-12, gradation_e)
    w = passing_pct(np.ones_like(e), gradation_size_ratio, e, gradation_n) / 100
    return np.asarray((np.log1p(-w * e) - np.log1p(-e)) / (gradation_n * e * np.log(10)))


def normal_stress(normal_force_n: Array, area_mm2: Array, weight_above_n: Array, frame_force_n: Array) -> Array:
    """Eq. 2 and 5: the weight above the shear plane bears on it, less what the frame carries."""
    return 1000 * (normal_force_n + weight_above_n - frame_force_n) / area_mm2


def shear_stress(shear_force_n: Array, area_mm2: Array, frame_friction_n: Array) -> Array:
    """Eq. 3 and 4."""
    return 1000 * (shear_force_n - frame_friction_n) / area_mm2


def shear_strength(normal_stress_kpa: Array, c_kpa: Array, phi_deg: Array) -> Array:
    """Eq. 8: τ = c + σ·tan φ."""
    return c_kpa + normal_stress_kpa * np.tan(np.radians(phi_deg))


def from_size(dmax_mm: Array, a: Array, b: Array) -> Array:
    """Eq. 9: c or φ = a·ln d_max + b, for one gradation."""
    return a * np.log(dmax_mm) + b


def cohesion_from_area(gradation_area: Array, c1: Array, d1: Array, e1: Array) -> Array:
    """Eq. 10: c = (1 kPa + c1·S)/(d1 + e1·S), for one d_max."""
    return (1 + c1 * gradation_area) / (d1 + e1 * gradation_area)


def friction_from_area(gradation_area: Array, c2: Array, d2: Array, e2: Array) -> Array:
    """Eq. 10: φ = c2/(1 + d2·S + e2·S²), for one d_max."""
    return c2 / (1 + d2 * gradation_area + e2 * gradation_area**2)


def cohesion(dmax_mm: Array, gradation_area: Array, a1: Array, b1: Array, c1: Array, d1: Array) -> Array:
    """Eq. 11: c = a1·ln d_max + (1 kPa + b1·S)/(c1 + d1·S)."""
    return from_size(dmax_mm, a1, cohesion_from_area(gradation_area, b1, c1, d1))


def friction(dmax_mm: Array, gradation_area: Array, a2: Array, b2: Array, c2: Array, d2: Array) -> Array:
    """Eq. 11: φ = a2·ln d_max + b2/(1 + c2·S + d2·S²)."""
    return from_size(dmax_mm, a2, friction_from_area(gradation_area, b2, c2, d2))


def _vanishes(area: Array, *denominator: float) -> bool:
    """Whether a polynomial in S, lowest power first, is zero among the paper's gradations or these."""
    low, high = min(AREA_SPAN[0], area.min()), max(AREA_SPAN[1], area.max())
    return any(root.imag == 0 and low <= root.real <= high for root in np.roots(denominator[::-1]))


def cohesion_has_pole(area: Array, c1: float, d1: float, e1: float) -> bool:
    return _vanishes(area, d1, e1)


def friction_has_pole(area: Array, c2: float, d2: float, e2: float) -> bool:
    return _vanishes(area, 1, d2, e2)


def _least_squares(columns: Array, target: Array) -> Array:
    if not np.isfinite(target).all():
        return np.full(columns.shape[1], np.nan)
    return np.asarray(np.linalg.lstsq(columns, target)[0], dtype=float)


def guess_cohesion(area: Array, c_kpa: Array) -> tuple[float, ...]:
    """Eq. 10 is linear once its denominator is multiplied out."""
    return tuple(_least_squares(np.column_stack([-area, c_kpa, c_kpa * area]), np.ones_like(area)))


def guess_friction(area: Array, phi_deg: Array) -> tuple[float, ...]:
    """In eq. 10, 1/φ is a parabola in S."""
    parabola = _least_squares(np.vander(area, 3, increasing=True), 1 / phi_deg)
    return (1 / parabola[0], parabola[1] / parabola[0], parabola[2] / parabola[0])


def guess_with_size(guess_from_area: Callable[[Array, Array], tuple[float, ...]]) -> Callable[..., tuple[float, ...]]:
    """Starting coefficients for eq. 11, from those for eq. 10."""

    def guess(dmax_mm: Array, area: Array, measured: Array) -> tuple[float, ...]:
        # The slope on ln d_max comes first, with a parabola standing in for the term in S.
        columns = np.column_stack([np.log(dmax_mm), np.vander(area, 3, increasing=True)])
        slope = _least_squares(columns, measured)[0]
        return (slope, *guess_from_area(area, measured - slope * np.log(dmax_mm)))

    return guess


def pole_with_size(has_pole: Callable[..., bool]) -> Callable[..., bool]:
    """Eq. 11 runs to infinity where its term in S, which is eq. 10, does."""
    return lambda _dmax_mm, area, _slope, *terms: has_pole(area, *terms)
