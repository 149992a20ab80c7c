"""All critical-state estimates of one material in one kind of test."""

from collections.abc import Sequence

from soilshear.model.fits import CriticalEstimate
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength.critical_angle import from_end_of_test, from_phi_psi, from_stress_dilatancy
from soilshear.strength.critical_void_ratio import critical_void_ratios
from soilshear.strength.levels import stress_levels
from soilshear.strength.peak_cohesion import is_spoilt_by_cohesion, peak_cohesion_kpa, with_cohesion_doubt
from soilshear.strength.steady_state import steady_state_line


def critical_state(usable: Sequence[SpecimenResult], limits: ValidateSettings) -> list[CriticalEstimate]:
    ends, cohesion_kpa = from_end_of_test(usable), peak_cohesion_kpa(usable, limits)
    intercept = with_cohesion_doubt(from_phi_psi(usable, None, limits), ends, cohesion_kpa)
    estimates = [intercept, ends, from_stress_dilatancy(usable)]
    for level_kpa, members in _by_stress_level(usable, limits):
        own_intercept, own_ends = from_phi_psi(members, level_kpa, limits), from_end_of_test(members)
        # At one stress, only steady ends can tell cohesion from a φ_cv that falls with stress.
        if own_ends and own_ends.status == "ok":
            own_intercept = with_cohesion_doubt(own_intercept, own_ends, cohesion_kpa)
        elif ends and ends.status == "ok" and is_spoilt_by_cohesion(intercept):
            own_intercept = with_cohesion_doubt(own_intercept, ends, cohesion_kpa)
        sound = (fit.estimate for fit in (own_ends, own_intercept, ends, intercept) if fit and fit.status == "ok")
        estimates += [own_intercept, *critical_void_ratios(members, level_kpa, next(sound, None), limits)]
    return [estimate for estimate in estimates if estimate] + steady_state_line(usable)


def _by_stress_level(
    usable: Sequence[SpecimenResult], limits: ValidateSettings
) -> list[tuple[float, list[SpecimenResult]]]:
    def stress_kpa(member: SpecimenResult) -> float:
        return member.shear.start.start_stress_kpa or 0

    stressed = [member for member in usable if stress_kpa(member) > 0]
    level_of = stress_levels(map(stress_kpa, stressed), limits)
    return sorted(grouped(stressed, lambda member: float(f"{level_of[stress_kpa(member)]:.3g}")).items())
