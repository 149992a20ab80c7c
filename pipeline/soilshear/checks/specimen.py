"""All QA rules on one specimen. To add one, write it and list it here; its thresholds belong in params.yaml."""

from dataclasses import replace

from soilshear.checks import preparation, shear_rate, shearing, void_ratios
from soilshear.checks.case import Case
from soilshear.checks.ranges import within_ranges
from soilshear.model.material import Material
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings

_SPECIMEN_RULES = (
    preparation.saturation,
    preparation.particle_size,
    preparation.settlement,
    preparation.slenderness,
    preparation.density,
    void_ratios.against_weighing,
    void_ratios.against_any_soil,
    preparation.decisions,
)
_STAGE_RULES = (
    shearing.drift,
    shearing.effective_stress,
    shearing.dilation,
    shearing.travel,
    shearing.friction_angle,
    shearing.stress_level,
    shearing.failure_point,
    shear_rate.unfinished_consolidation,
    shear_rate.too_fast,
)


def check_specimen(result: SpecimenResult, material: Material | None, limits: ValidateSettings) -> SpecimenResult:
    """The result with the rules' findings, and without any value that is out of its column's range."""
    specimen, case = result.specimen, Case(result, material, limits)
    if any(shear.timing.consolidation_curve for shear in result.shears):
        result = replace(result, shears=tuple(shear_rate.with_required_time(case, shear) for shear in result.shears))
    findings = [finding for rule in _SPECIMEN_RULES for finding in rule(case)]
    for shear in result.shears:
        stage = None if shear.start.stage_kind == "single" else shear.stage
        findings += [replace(finding, stage=stage) for rule in _STAGE_RULES for finding in rule(case, shear)]
    result, out_of_range = within_ranges(result)
    placed = [
        replace(finding, line=finding.line or specimen.source.source_line).about_specimen(specimen)
        for finding in findings + out_of_range
    ]
    return replace(result, findings=(*result.findings, *placed)) if placed else result
