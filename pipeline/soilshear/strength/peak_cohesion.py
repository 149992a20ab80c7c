"""Strength at the peak that dilation does not explain, which the φ–ψ intercept would take for friction."""

from collections.abc import Sequence

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.model.fits import CriticalEstimate
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength import regression
from soilshear.strength.critical_fits import doubted, exclude_each_other
from soilshear.strength.envelopes import set_points
from soilshear.strength.levels import stress_level_count

COHESIVE = "the soil shows cohesion"
"""How the reason starts on an estimate that cohesion spoils."""
LEAST_DISAGREEMENT_DEG = 1
"""Two sound methods for φ_cv commonly differ by up to this much on one sand."""
_LEAST_SHARE_DEG = 1.5
"""Of the mean peak angle. A clean sand's angle falls a little with stress too, which passes for less than this."""
_LEAST_POINTS = 4
"""Three coefficients, and a degree of freedom for their scatter."""


def peak_cohesion_kpa(members: Sequence[SpecimenResult], limits: ValidateSettings) -> float | None:
    """The c of τ/σ = a + b ψ_max + c/σ (t/s′ in a triaxial test), if it is shown to be positive and large enough.

    An envelope's own c will not do: dilation falls with stress, which gives a dense clean sand one too.
    """
    rows = [
        (psi_deg, each.point.s_kpa, each.point.t_kpa, each.shear.start.start_stress_kpa or each.point.s_kpa)
        for each in set_points(members, "peak")
        if (psi_deg := each.shear.dilation.psi_max_deg) is not None
        and each.shear.friction.highest_deg is not None
        and each.point.s_kpa > 0
    ]
    if len(rows) < _LEAST_POINTS:
        return None
    dilation_deg, normal_kpa, shear_kpa, start_kpa = np.array(rows).T
    design = np.column_stack([np.ones(len(rows)), dilation_deg, 1 / normal_kpa])
    if np.linalg.matrix_rank(design) < design.shape[1] or stress_level_count(start_kpa, limits) < 2:
        return None
    fit = regression.plane(design, shear_kpa / normal_kpa)
    if not fit.estimate(2).is_surely_positive:
        return None
    intercept_kpa = fit.estimate(2).value
    ratios = np.array([np.mean(shear_kpa / normal_kpa), np.mean((shear_kpa - intercept_kpa) / normal_kpa)])
    is_triaxial = method_of(members[0].specimen).apparatus.name == "triaxial"
    peak, without = np.arcsin(ratios.clip(-0.99, 0.99)) if is_triaxial else np.arctan(ratios)
    if np.degrees(peak - without) < _LEAST_SHARE_DEG:
        return None
    return float(intercept_kpa / np.cos(without)) if is_triaxial else intercept_kpa


def with_cohesion_doubt(
    intercept: CriticalEstimate | None, ends: CriticalEstimate | None, cohesion_kpa: float | None
) -> CriticalEstimate | None:
    """Steady ends that bear the intercept out show that φ_cv itself falls with stress, and clear it."""
    if intercept is None or intercept.estimate is None or cohesion_kpa is None:
        return intercept
    if ends and ends.status == "ok" and not exclude_each_other(intercept, ends, LEAST_DISAGREEMENT_DEG):
        return intercept
    reason = f"{COHESIVE} (about {cohesion_kpa:.0f} kPa at equal dilation), which the intercept takes for friction"
    return doubted(intercept, reason) if intercept.status == "ok" else intercept


def is_spoilt_by_cohesion(fit: CriticalEstimate | None) -> bool:
    return fit is not None and (fit.reason or "").startswith(COHESIVE)
