"""From all specimens' results to a workspace's: the checks between specimens, the fits and the review."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from soilshear.checks.acceptances import apply_acceptances
from soilshear.checks.ags_selection import left_out_notes
from soilshear.checks.cohesion import with_cohesive_soils
from soilshear.checks.critical_state import check_angle_agreement, check_critical_state
from soilshear.checks.duplicates import check_duplicates
from soilshear.checks.envelopes import check_curvature, check_envelope
from soilshear.checks.materials import check_descriptions, check_materials
from soilshear.checks.relation_inputs import check_relation_inputs
from soilshear.checks.review import set_decisions
from soilshear.checks.sets import check_set, kept_apart, with_set_names
from soilshear.model.findings import Finding
from soilshear.model.fits import CriticalEstimate, EnvelopeFit, EnvelopePoint
from soilshear.model.grouping import grouped
from soilshear.model.material import Material, Materials
from soilshear.model.parameters import ModelParameter
from soilshear.model.project import InputFile, ProjectResult
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Acceptance
from soilshear.model.settings import ValidateSettings
from soilshear.papers.table_rules import check_tables
from soilshear.strength.adoption import with_adoption
from soilshear.strength.critical_state import critical_state
from soilshear.strength.envelopes import envelope_points, fit_envelopes, set_points
from soilshear.strength.models import fit_models
from soilshear.strength.norsand import norsand_parameters
from soilshear.strength.set_fit import PeakSet
from soilshear.strength.state_line import state_lines, with_state_parameters


@dataclass(frozen=True, kw_only=True)
class Context:
    """What a workspace holds beside its specimens. `findings` are about its files and sheets."""

    materials: Materials
    acceptances: Sequence[Acceptance] = ()
    inputs: Sequence[InputFile] = ()
    findings: Sequence[Finding] = ()


def analyse(results: Sequence[SpecimenResult], context: Context, limits: ValidateSettings) -> ProjectResult:
    materials = context.materials
    between = [
        *check_duplicates(results),
        *check_materials(materials.all),
        *check_descriptions(results, materials),
        *check_tables(results, materials.all),
        *check_relation_inputs(results, materials),
    ]
    results = kept_apart(with_set_names(_with_findings(results, between), limits))
    results = with_cohesive_soils(results, limits)
    envelopes, points, on_sets = _fit_sets(results, limits)
    models, on_curvature = _fit_models(results, envelopes, limits)
    on_sets += on_curvature
    critical, on_materials = _fit_materials(results, limits)
    results = with_state_parameters(_with_findings(results, on_sets + on_materials), critical)
    findings = [*context.findings, *between, *on_sets, *on_materials, *left_out_notes(results)]
    findings += [finding for result in results for finding in result.findings]
    reviewed, accepted = apply_acceptances(findings, context.acceptances, results, context.inputs)
    sets = sorted(grouped(results, lambda result: result.set_key).items())
    return ProjectResult(
        specimens=results,
        materials=_with_status(materials.all, findings),
        envelopes=envelopes,
        envelope_points=points,
        critical_state=with_adoption(critical),
        models=models + norsand_parameters(critical),
        decisions=[decision for _, members in sets for decision in set_decisions(members, limits)] + accepted,
        findings=reviewed,
    )


def _with_findings(results: Sequence[SpecimenResult], findings: Iterable[Finding]) -> list[SpecimenResult]:
    """Each result with those of the findings that are about its specimen, which may change its status."""
    own = grouped(findings, lambda finding: finding.specimen)
    return [
        replace(result, findings=(*result.findings, *found)) if (found := own.get(result.specimen.name)) else result
        for result in results
    ]


def _fit_sets(
    results: Sequence[SpecimenResult], limits: ValidateSettings
) -> tuple[list[EnvelopeFit], list[EnvelopePoint], list[Finding]]:
    envelopes, points, findings = [], [], []
    for key, members in sorted(grouped(results, lambda result: result.set_key).items()):
        if not (key.set and key.test):
            continue
        points += envelope_points(members)
        usable = [member for member in members if member.is_usable]
        for envelope in fit_envelopes(usable, limits):
            envelopes.append(envelope)
            findings += check_envelope(envelope, usable, limits)
        findings += check_set(usable, limits)
    return envelopes, points, findings


def _fit_models(
    results: Sequence[SpecimenResult], envelopes: Sequence[EnvelopeFit], limits: ValidateSettings
) -> tuple[list[ModelParameter], list[Finding]]:
    usable = grouped((result for result in results if result.is_usable), lambda result: result.set_key)
    models, findings = [], list[Finding]()
    for envelope in envelopes:
        if envelope.state == "peak":
            peaks = set_points(usable[envelope.key], "peak")
            parameters = fit_models(PeakSet(peaks, envelope, limits))
            models += parameters
            findings += check_curvature(envelope, parameters, peaks[0].result.specimen)
    return models, findings


def _fit_materials(
    results: Sequence[SpecimenResult], limits: ValidateSettings
) -> tuple[list[CriticalEstimate], list[Finding]]:
    estimates, findings = [], list[Finding]()
    usable = [result for result in results if result.is_usable and not (result.is_multi_stage or result.lacks_stage(1))]
    for _, members in sorted(grouped(usable, lambda result: result.material_key).items()):
        for estimate in critical_state(members, limits):
            estimates.append(estimate)
            findings += check_critical_state(estimate, members, limits)
    findings += check_angle_agreement(estimates, usable)
    return estimates + state_lines(usable), findings


def _with_status(materials: Sequence[Material], findings: Sequence[Finding]) -> list[Material]:
    faulty = {(finding.source_file, finding.line) for finding in findings if finding.severity == "error"}
    return [
        replace(material, is_excluded=(material.source_file, material.source_line) in faulty) for material in materials
    ]
