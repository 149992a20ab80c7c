"""Which of a set's specimens its figures show, in which order and under which names."""

from collections.abc import Iterable, Sequence
from math import ceil

from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.specimen import SetKey
from soilshear.outputs.report.text import short_name
from soilshear.outputs.results import Results

_MOST_CURVES = 30


def by_stress(members: Iterable[SpecimenResult]) -> list[SpecimenResult]:
    def stress_kpa(result: SpecimenResult) -> float:
        start = result.shear.start
        return start.start_stress_kpa or start.confining_stress_kpa or result.shear.failure.normal_stress_kpa or 0

    return sorted(members, key=stress_kpa)


def spread_over_stresses(members: Iterable[SpecimenResult], results: Results) -> list[SpecimenResult]:
    """Those with a log: all of them, or every second, third, … if one figure could not show all."""
    ordered = by_stress(member for member in members if member.specimen.name in results.curves)
    return ordered[:: max(ceil(len(ordered) / _MOST_CURVES), 1)]


def logged_stages(shown: Sequence[SpecimenResult], results: Results) -> list[tuple[SpecimenResult, ShearResult, str]]:
    """Each with its entry in the pack of curves."""
    return [(each, shear, results.curves[each.specimen.name][shear.stage]) for each in shown for shear in each.shears]


def circle_names(key: SetKey, results: Results) -> dict[tuple[str, int], str]:
    """By specimen and stage, in the order of the set's curves."""
    return {
        (member.specimen.name, shear.stage): short_name(member.specimen)
        + (f", stage {shear.stage}" if member.is_multi_stage else "")
        for member in by_stress(results.sets[key])
        for shear in member.shears
    }
