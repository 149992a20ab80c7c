"""A Mohr–Coulomb envelope through failure points."""

import numpy as np
from numpy.typing import ArrayLike

from soilshear.analysis.envelopes import envelope_columns, fit_points
from soilshear.model.settings import ValidateSettings


def fit_envelope(
    normal_kpa: ArrayLike, shear_kpa: ArrayLike, *, triaxial: bool = False
) -> dict[str, float | int | str]:
    """Fit τ on σ or, with `triaxial`, t on s′.

    Gives the columns of processed/results/envelopes.csv that can be had: `c_kpa`, `phi_deg` and
    `phi_origin_deg`, each with `_low` and `_high`, and `n` and `status` among others.
    """
    normal, shear = np.asarray(normal_kpa, dtype=float), np.asarray(shear_kpa, dtype=float)
    if normal.ndim != 1 or normal.shape != shear.shape or not len(normal):
        raise ValueError(f"Give two lists of equal length, not shapes {normal.shape} and {shear.shape}.")
    if not (np.isfinite(normal) & np.isfinite(shear) & (normal > 0)).all():
        raise ValueError("Stresses must be finite, and normal stresses positive. Leave the other points out.")
    points = list(zip(normal.tolist(), shear.tolist(), strict=True))
    rows = [{"test": "triaxial_cd" if triaxial else "direct_shear"}] * len(points)
    columns = envelope_columns(fit_points(rows, points, ValidateSettings()), points, "peak")
    return {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in columns.items()
        if value is not None
    }
