"""How the papers draw each quantity. It goes by column name, so a researcher's own relation is drawn the same way."""

from soilshear.model.wording import with_unit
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
    "confining_stress_kpa": "σ′_3",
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
    "tau_peak_kpa": "τ_peak",
    "tau_end_kpa": "τ_end",
    "tau_residual_kpa": "τ_res",
    "q_peak_kpa": "q_peak",
    "q_end_kpa": "q_end",
    "p_end_kpa": "p′_end",
    "void_ratio_end": "e_end",
    "e_min": "e_min",
    "e_max": "e_max",
    "e50_kpa": "E_50",
    "e_ur_kpa": "E_ur",
    "su_kpa": "s_u",
    "qu_kpa": "q_u",
    "d10_mm": "d_10",
    "d50_mm": "d_50",
}
# Where the meaning with the symbol would be too long for a panel.
_ACROSS = {
    "e_min_drop": "fall in e_min, Δe",
    "p_failure_kpa": "p′ at failure",
    "confining_stress_kpa": "confining stress σ′_3",
}
LOGARITHMIC = ("dmax_mm", "size_mm", "p_failure_kpa")
BASE_ANGLES = ("phi_cv_deg", "phi_cv_sand_deg")
"""A relation that adds one of these is drawn as the angle above it, which puts different soils on one plot."""


def symbol(quantity: Quantity) -> str:
    words = quantity.meaning.replace("_", " ") if _is_undescribed(quantity) else quantity.meaning
    return _SYMBOLS.get(quantity.name, words)


def _is_undescribed(quantity: Quantity) -> bool:
    """A column that no paper describes has its name, without the unit, for a meaning."""
    return quantity.name.startswith(quantity.meaning)


def _axis_label(name: str, quantity: Quantity) -> str:
    return f"{name} ({quantity.unit})" if quantity.unit else name


def across_label(quantity: Quantity) -> str:
    """In words, and with the symbol by which the other panels state it."""
    words, short = quantity.meaning, symbol(quantity)
    if _is_undescribed(quantity):
        return _axis_label(short, quantity)
    both = words if short in words.split() or " " in short else f"{words} {short}"
    return _axis_label(_ACROSS.get(quantity.name, both), quantity)


def upright_label(quantity: Quantity, less: Quantity | None) -> str:
    """In symbols, since a panel is lower than it is wide."""
    return _axis_label(f"{symbol(quantity)} − {symbol(less)}" if less else symbol(quantity), quantity)


def stated(quantity: Quantity, value: float) -> str:
    """Such as "σ 150 kPa"."""
    rounded = float(f"{value:.3g}")
    return with_unit(f"{symbol(quantity)} {rounded:g}", quantity.unit)
