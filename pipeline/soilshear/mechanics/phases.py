"""The size of a specimen, and its phase relations."""

from math import pi, sqrt

from soilshear.mechanics._values import Values, same_kind

__all__ = [
    "bulk_density_g_cm3",
    "circle_area_mm2",
    "circle_diameter_mm",
    "compression_pct",
    "consolidated_cylinder",
    "relative_density_pct",
    "saturation_pct",
    "void_ratio",
    "void_ratio_at",
    "water_content_pct",
]

_WATER_G_PER_CM3 = 1.0


def circle_area_mm2(diameter_mm: float) -> float:
    """The cross-section of a round specimen.

        A = π D²/4

    A   area, mm²
    D   diameter, mm

    >>> round(circle_area_mm2(50.0), 1)
    1963.5
    """
    return pi / 4 * diameter_mm**2


def circle_diameter_mm(area_mm2: float) -> float:
    """The diameter of a round specimen with a given cross-section.

        D = √(4 A/π)

    D   diameter, mm
    A   area, mm²

    >>> round(circle_diameter_mm(1963.5), 2)
    50.0
    """
    return sqrt(4 * area_mm2 / pi)


def consolidated_cylinder(
    height_mm: float, area_mm2: float, settlement_mm: float | None, drained_mm3: float | None
) -> tuple[float, float]:
    """The height and area of a saturated triaxial specimen after consolidation.

        H_c = H_0 (1 − ε_a)                with ε_a = ΔH/H_0
        A_c = A_0 (1 − ε_v)/(1 − ε_a)      with ε_v = ΔV/(H_0 A_0)

    H_0, H_c   height before and after, mm
    A_0, A_c   area before and after, mm²
    ΔH         settlement, mm
    ΔV         volume of water drained, mm³
    ε_a, ε_v   axial and volumetric strain, as fractions

    Give None for a change that was not measured. With one of the two, strain is taken as isotropic: ε_v = 3 ε_a.
    With neither, the size is unchanged.

    Source: the geometry of a cylinder, as in Bishop and Henkel (1962).

    >>> [round(size, 1) for size in consolidated_cylinder(100.0, 2000.0, 2.0, 10_000.0)]
    [98.0, 1938.8]
    """
    axial = (settlement_mm or 0) / height_mm
    volumetric = 3 * axial if drained_mm3 is None else drained_mm3 / (height_mm * area_mm2)
    if settlement_mm is None:
        axial = volumetric / 3
    return height_mm * (1 - axial), area_mm2 * (1 - volumetric) / max(1 - axial, 1e-9)


def void_ratio(dry_density_g_cm3: Values, gs: Values | float) -> Values:
    """The volume of the voids over that of the solids.

        e = G_s ρ_w/ρ_d − 1

    e     void ratio, dimensionless
    G_s   specific gravity of the solids, dimensionless
    ρ_w   density of water, taken as 1 g/cm³
    ρ_d   dry density, g/cm³

    Source: Lambe and Whitman (1969).

    >>> round(void_ratio(1.5, 2.7), 3)
    0.8
    """
    return same_kind(dry_density_g_cm3, gs * _WATER_G_PER_CM3 / dry_density_g_cm3 - 1)


def relative_density_pct(void_ratio: Values, e_min: float, e_max: float) -> Values:
    """Where a void ratio lies between the loosest state (0 %) and the densest (100 %). It may lie outside them.

        D_r = 100 (e_max − e)/(e_max − e_min)

    D_r            relative density, %
    e              void ratio, dimensionless
    e_min, e_max   void ratios of the densest and the loosest state, dimensionless

    Source: Lambe and Whitman (1969).

    >>> round(relative_density_pct(0.6, 0.5, 0.9), 1)
    75.0
    """
    return same_kind(void_ratio, 100 * (e_max - void_ratio) / (e_max - e_min))


def void_ratio_at(relative_density_pct: Values, e_min: float, e_max: float) -> Values:
    """The void ratio at a relative density.

        e = e_max − (D_r/100) (e_max − e_min)

    e              void ratio, dimensionless
    D_r            relative density, %
    e_min, e_max   void ratios of the densest and the loosest state, dimensionless

    Source: Lambe and Whitman (1969).

    >>> round(void_ratio_at(75.0, 0.5, 0.9), 3)
    0.6
    """
    return same_kind(relative_density_pct, e_max - relative_density_pct / 100 * (e_max - e_min))


def water_content_pct(wet_mass_g: float, dry_mass_g: float) -> float:
    """The mass of the water over that of the solids.

        w = 100 (m − m_d)/m_d

    w        water content, %
    m, m_d   wet and dry mass, g

    Source: Lambe and Whitman (1969).

    >>> round(water_content_pct(180.0, 150.0), 1)
    20.0
    """
    return 100 * (wet_mass_g - dry_mass_g) / dry_mass_g


def bulk_density_g_cm3(dry_density_g_cm3: float, water_content_pct: float) -> float:
    """The mass of the solids and the water over the whole volume.

        ρ = ρ_d (1 + w/100)

    ρ, ρ_d   bulk and dry density, g/cm³
    w        water content, %

    Source: Lambe and Whitman (1969).

    >>> round(bulk_density_g_cm3(1.5, 20.0), 2)
    1.8
    """
    return dry_density_g_cm3 * (1 + water_content_pct / 100)


def saturation_pct(water_content_pct: float, gs: float, void_ratio: float) -> float:
    """The share of the voids that water fills. An error in G_s or in the size can take it above 100 %.

        S_r = w G_s/e

    S_r   degree of saturation, %
    w     water content, %
    G_s   specific gravity of the solids, dimensionless
    e     void ratio, dimensionless

    Source: Lambe and Whitman (1969).

    >>> round(saturation_pct(20.0, 2.7, 0.8), 1)
    67.5
    """
    return water_content_pct * gs / void_ratio


def compression_pct(before: float, after: float) -> float:
    """The strain of a height or a volume, positive in compression.

        ε = 100 (x_0 − x)/x_0

    ε        axial or volumetric strain, %
    x_0, x   height or volume before and after, in one unit

    >>> round(compression_pct(100.0, 98.0), 1)
    2.0
    """
    return 100 * (before - after) / before
