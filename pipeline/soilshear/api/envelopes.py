"""A Mohr–Coulomb envelope through failure points."""

import numpy as np
from numpy.typing import ArrayLike

from soilshear.model.settings import ValidateSettings
from soilshear.strength.levels import stress_level_count
from soilshear.strength.mohr_coulomb import fit_mohr_coulomb
from soilshear.tables.project_rows import mohr_coulomb_row


def fit_envelope(
    normal_kpa: ArrayLike, shear_kpa: ArrayLike, *, triaxial: bool = False
) -> dict[str, float | int | str]:
    """Fit τ on σ or, with `triaxial`, t on s′.

    Gives the available columns of processed/results/envelopes.csv: `c_kpa`, `phi_deg` and
    `phi_origin_deg`, each with `_low` and `_high`, and `n` and `status` among others.
    """
    normal, shear = np.asarray(normal_kpa, dtype=float), np.asarray(shear_kpa, dtype=float)
    if normal.ndim != 1 or normal.shape != shear.shape or not len(normal):
        raise ValueError(f"Give two lists of equal length, not shapes {normal.shape} and {shear.shape}.")
    if not (np.isfinite(normal) & np.isfinite(shear) & (normal > 0)).all():
        raise ValueError("Stresses must be finite, and normal stresses positive. Leave the other points out.")
    free = stress_level_count(normal.tolist(), ValidateSettings()) > 1
    return mohr_coulomb_row(fit_mohr_coulomb(normal, shear, triaxial=triaxial, free=free))
