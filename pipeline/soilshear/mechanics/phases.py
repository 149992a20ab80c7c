"""Sizes and phase relations."""

from math import pi, sqrt

_WATER_G_PER_CM3 = 1.0


def circle_area_mm2(diameter_mm: float) -> float:
    return pi / 4 * diameter_mm**2


def circle_diameter_mm(area_mm2: float) -> float:
    return sqrt(4 * area_mm2 / pi)


def consolidated_cylinder(
    height_mm: float, area_mm2: float, settlement_mm: float | None, drained_mm3: float | None
) -> tuple[float, float]:
    """Height and area after consolidation. If only one change was measured, strain is taken as isotropic."""
    axial = (settlement_mm or 0) / height_mm
    volumetric = 3 * axial if drained_mm3 is None else drained_mm3 / (height_mm * area_mm2)
    if settlement_mm is None:
        axial = volumetric / 3
    return height_mm * (1 - axial), area_mm2 * (1 - volumetric) / max(1 - axial, 1e-9)


def void_ratio(dry_density_g_cm3: float, gs: float) -> float:
    return gs * _WATER_G_PER_CM3 / dry_density_g_cm3 - 1


def relative_density_pct(void_ratio: float, e_min: float, e_max: float) -> float:
    return 100 * (e_max - void_ratio) / (e_max - e_min)


def void_ratio_at(relative_density_pct: float, e_min: float, e_max: float) -> float:
    return e_max - relative_density_pct / 100 * (e_max - e_min)
