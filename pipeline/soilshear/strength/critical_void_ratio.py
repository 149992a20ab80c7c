"""The critical void ratio at one stress level: where the dilation, or the loss of strength after the peak, is zero."""

from collections.abc import Sequence

from soilshear.methods.catalogue import method_of
from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength.critical_fits import SCATTERED, doubted, reaches_zero, unfitted, with_line, x_range


def critical_void_ratios(
    members: Sequence[SpecimenResult], level_kpa: float, limits: ValidateSettings
) -> list[CriticalEstimate]:
    by_dilation, by_strength = [], []
    for member in members:
        name, void_ratio, shear = member.specimen.name, member.state.void_ratio, member.shear
        if void_ratio is None or not method_of(member.specimen).is_drained:
            continue
        if shear.dilation.psi_max_deg is not None:
            by_dilation.append(CriticalPoint(name, shear.dilation.psi_max_deg, void_ratio))
        if shear.friction.highest_deg is not None and shear.end.phi_end_deg is not None:
            by_strength.append(CriticalPoint(name, shear.friction.highest_deg - shear.end.phi_end_deg, void_ratio))
    estimates = []
    # φ_peak − φ_cv is about half of ψ_max, so half the range is as good.
    for method, points, least_deg in (
        ("zero_dilation", by_dilation, limits.min_psi_range_deg),
        ("zero_strength_difference", by_strength, limits.min_psi_range_deg / 2),
    ):
        if points:
            fit = with_line(unfitted(members[0].material_key, "e_critical", method, points, level_kpa))
            estimates.append(doubted(fit, _doubt(fit, least_deg)))
    return estimates


def _doubt(fit: CriticalEstimate, least_deg: float) -> str | None:
    if fit.estimate is None or fit.slope is None:
        return None
    if x_range(fit) < least_deg:
        return f"the angles span only {x_range(fit):.1f}°"
    if fit.slope.value >= 0:
        return "denser specimens are not the stronger or more dilative ones"
    return SCATTERED if reaches_zero(fit.estimate) else None
