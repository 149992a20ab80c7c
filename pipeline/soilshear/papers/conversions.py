"""Textbook steps between what an engineer has and what a relation takes or gives. They belong to no paper."""

from collections.abc import Callable

import numpy as np

from soilshear.papers.quantities import (
    CONFINING_STRESS,
    DILATANCY_GAIN,
    E_MAX,
    E_MIN,
    NORMAL_STRESS,
    PHI_CV,
    PHI_PEAK,
    RELATIVE_DENSITY,
    VOID_RATIO,
)
from soilshear.papers.relation import Array, Quantity, Relation


def _conversion(title: str, function: Callable[..., Array], output: Quantity, *inputs: Quantity) -> Relation:
    return Relation("", "", title, "", function, output, inputs)


def _mean_stress_at_failure(confining_stress_kpa: Array, phi_peak_deg: Array) -> Array:
    """p′ = (σ1′ + 2σ3′)/3 in triaxial compression, with σ1′/σ3′ = tan²(45° + φ/2)."""
    principal_ratio: Array = np.tan(np.radians(45 + phi_peak_deg / 2)) ** 2
    return confining_stress_kpa * (principal_ratio + 2) / 3


def triaxial_mean_stress(mean_stress: Quantity) -> Relation:
    title = "p′ = σ3′·[tan²(45° + φ_max/2) + 2]/3, solved together with φ_max"
    return _conversion(title, _mean_stress_at_failure, mean_stress, CONFINING_STRESS, PHI_PEAK)


def shear_box_mean_stress(mean_stress: Quantity) -> Relation:
    return _conversion("p′ = σ_v, as in a refit on shear box tests", np.asarray, mean_stress, NORMAL_STRESS)


DENSITY_FROM_VOID_RATIO = _conversion(
    "D_r = (e_max − e)/(e_max − e_min)",
    lambda void_ratio, e_min, e_max: 100 * (e_max - void_ratio) / (e_max - e_min),
    RELATIVE_DENSITY,
    VOID_RATIO,
    E_MIN,
    E_MAX,
)
VOID_RATIO_FROM_DENSITY = _conversion(
    "e = e_max − D_r·(e_max − e_min)",
    lambda density_pct, e_min, e_max: e_max - density_pct / 100 * (e_max - e_min),
    VOID_RATIO,
    RELATIVE_DENSITY,
    E_MIN,
    E_MAX,
)
PEAK_FROM_GAIN = _conversion("φ_max = φ_cv + the gain", np.add, PHI_PEAK, DILATANCY_GAIN, PHI_CV)
