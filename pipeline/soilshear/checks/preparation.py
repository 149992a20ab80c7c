"""Rules on a specimen as it was prepared and consolidated, and on what a reviewer decided about it."""

from collections.abc import Iterator
from dataclasses import replace

from soilshear.checks.case import Case
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.specimen import Decisions

_LARGE_SETTLEMENT = 0.2
"""Of the height. Only very soft soil settles more, whereas a gauge that was reset often seems to."""


def saturation(case: Case) -> Iterator[Finding]:
    b_value, least = case.state.b_value, case.limits.min_b_value
    if b_value is not None and b_value < least:
        message = (
            f"The B-value is {b_value:.2f}, below {least:g}: the specimen may not be saturated, which distorts pore "
            "pressure and volume change. Check the saturation record."
        )
        yield Finding("warning", codes.LOW_B_VALUE, message)


def _across_mm(case: Case) -> float | None:
    return case.specimen.geometry.diameter_mm or case.specimen.geometry.width_mm


def particle_size(case: Case) -> Iterator[Finding]:
    across_mm, particle_mm = _across_mm(case), case.material.dmax_mm if case.material else None
    least = case.limits.min_box_to_particle if case.is_box else case.limits.min_diameter_to_particle
    if across_mm and particle_mm and across_mm < least * particle_mm:
        message = (
            f"The specimen is {across_mm / particle_mm:.1f} times as wide as its largest particle ({particle_mm:g} "
            f"mm), less than {least:g}, which tends to raise the strength. Use a larger specimen."
        )
        yield Finding("warning", codes.SPECIMEN_TOO_SMALL, message)


def settlement(case: Case) -> Iterator[Finding]:
    prepared_mm, sheared_mm = case.specimen.geometry.height_mm, case.shear.start.shear_height_mm
    settled = 1 - sheared_mm / prepared_mm if prepared_mm and sheared_mm else 0
    if settled > _LARGE_SETTLEMENT:
        message = (
            f"The specimen settled by {100 * settled:.0f} % of its height before shear, which its void ratio "
            "reflects. If the gauge was reset meanwhile, give consolidated_height_mm in specimens.csv."
        )
        yield Finding("warning", codes.LARGE_SETTLEMENT, message)


def slenderness(case: Case) -> Iterator[Finding]:
    across_mm, height_mm = _across_mm(case), case.specimen.geometry.height_mm
    if case.method is None or case.is_box or not (across_mm and height_mm):
        return
    least, most = case.limits.min_height_to_diameter, case.limits.max_height_to_diameter
    if not least <= round(height_mm / across_mm, 1) <= most:
        message = (
            f"Height over diameter is {height_mm / across_mm:.2f}, outside {least:g} to {most:g}, so end restraint or "
            "buckling may matter. Check the dimensions."
        )
        yield Finding("warning", codes.SLENDERNESS, message)


def density(case: Case) -> Iterator[Finding]:
    void_ratio, material = case.state.void_ratio, case.material
    if void_ratio is None or material is None:
        return
    rounded = round(void_ratio, 3)
    if (material.e_min and rounded < material.e_min) or (material.e_max and rounded > material.e_max):
        message = (
            f"The void ratio {void_ratio:.3f} lies outside the material's e_min to e_max "
            f"({material.e_min or '?'} to {material.e_max or '?'}). Check mass, dimensions and limits."
        )
        yield Finding("warning", codes.VOID_RATIO_RANGE, message)


def decisions(case: Case) -> Iterator[Finding]:
    yield from _on_decisions(case, case.specimen.decisions)
    for stage in case.specimen.stages:
        yield from (replace(finding, stage=stage.number) for finding in _on_decisions(case, stage.decisions))


def _on_decisions(case: Case, decided: Decisions) -> Iterator[Finding]:
    if decided.exclude:
        yield Finding("note", codes.EXCLUDED, f"Excluded in specimens.csv: {decided.exclude}")
    if decided.failure_at is None:
        return
    if case.specimen.source.kind == "result":
        yield Finding("warning", codes.NO_CURVE, "`failure_at` has no effect on a reduced result. Remove it.")
    elif not decided.failure_reason:
        message = "The failure point was moved with no reason given. Add `failure_reason` in specimens.csv."
        yield Finding("warning", codes.MISSING_REASON, message)
