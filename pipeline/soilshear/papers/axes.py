"""How the papers draw each quantity. It goes by column name, so a researcher's own relation is drawn the same way."""

from soilshear.papers.quantities import Quantity

_SYMBOLS = {
    "phi_peak_deg": "φ_max",
    "phi_cv_deg": "φ_cv",
    "phi_cv_sand_deg": "φ_cv of the sand",
    "phi_gain_deg": "φ_max − φ_cv",
    "phi_ultimate_deg": "φ_u",
    "phi_end_deg": "φ_end",
    "phi_6pct_deg": "φ_6%",
    "phi_1pct_deg": "φ_1%",
    "ratio_6pct": "φ_6% / φ_u",
    "ratio_1pct": "φ_1% / φ_u",
    "moisture_gain_deg": "φ_p moist − φ_p dry",
    "psi_max_deg": "ψ_max",
    "relative_density_pct": "D_r",
    "initial_relative_density_pct": "initial D_r",
    "equivalent_relative_density_pct": "D_r*",
    "density_gain": "gain in D_r, as a fraction",
    "void_ratio": "e",
    "equivalent_void_ratio": "e*",
    "e_min_drop": "Δe",
    "normal_stress_kpa": "σ",
    "confining_stress_kpa": "σ′3",
    "p_failure_kpa": "p′",
    "s_ucr_ratio": "S_ucr / σ_c",
    "fines_pct": "fines",
    "gravel_pct": "gravel",
    "dmax_mm": "d_max",
    "cu": "C_u",
    "gradation_area": "S",
    "percent_dilatation_pct": "PD",
    "strength_difference": "NSD",
    "peak_slope": "slope SP",
}
LOGARITHMIC = ("dmax_mm", "size_mm", "p_failure_kpa")
BASE_ANGLES = ("phi_cv_deg", "phi_cv_sand_deg")
"""A relation that adds one of these is drawn as the angle above it, which puts different soils on one plot."""


def symbol(quantity: Quantity) -> str:
    return _SYMBOLS.get(quantity.name, quantity.meaning)


def upright_label(quantity: Quantity, less: Quantity | None) -> str:
    """In symbols, since a panel is lower than it is wide."""
    name = f"{symbol(quantity)} − {symbol(less)}" if less else symbol(quantity)
    return f"{name} ({quantity.unit})" if quantity.unit else name


def stated(quantity: Quantity, value: float) -> str:
    """Such as "σ 150 kPa"."""
    unit = quantity.unit if quantity.unit in ("", "°") else f" {quantity.unit}"
    return f"{symbol(quantity)} {float(f'{value:.3g}'):g}{unit}"
