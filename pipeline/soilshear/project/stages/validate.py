"""Validate: the QA rules, then the fits through the specimens that passed. pandera checks every table."""

from collections.abc import Collection, Mapping
from pathlib import Path

from soilshear.checks.specimen import check_specimen
from soilshear.model import codes
from soilshear.model.findings import Finding, suggestion
from soilshear.model.grouping import grouped
from soilshear.model.material import Materials
from soilshear.model.project import InputFile
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Acceptance
from soilshear.model.settings import Settings
from soilshear.model.specimen import State
from soilshear.model.wording import counted
from soilshear.project.graph import PLOT_POINTS
from soilshear.project.metrics import parameter_metrics
from soilshear.project.plot_points import plot_points
from soilshear.project.relation_files import read_relations
from soilshear.project.relation_folder import UNWATCHED, is_unwatched
from soilshear.reduction.analysis import Context, analyse
from soilshear.storage.files import write_json, write_text
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed
from soilshear.tables.csv_files import read_table
from soilshear.tables.finding_rows import read_findings
from soilshear.tables.flat_rows import filled
from soilshear.tables.project_rows import project_rows
from soilshear.tables.schemas import read_valid, write_valid
from soilshear.tables.specimen_rows import material_from, shear_from, specimen_from


def run(root: Path, settings: Settings) -> str:
    earlier = (tables.INGEST_FINDINGS, tables.SMOOTH_FINDINGS, tables.EXTRACT_FINDINGS)
    findings = grouped((found for table in earlier for found in read_findings(root, table)), lambda each: each.specimen)
    context = Context(
        materials=Materials(map(material_from, read_valid(root, tables.INGESTED_MATERIALS))),
        acceptances=[filled(Acceptance, row) for row in read_valid(root, tables.ACCEPTANCES)],
        inputs=[filled(InputFile, row) for row in read_valid(root, tables.INPUTS)],
        findings=findings[""] + _on_papers(root),
    )
    results = [
        check_specimen(result, context.materials.of(result.specimen), settings.validation)
        for result in _extracted(root, findings)
    ]
    project = analyse(results, context, settings.validation)
    for table, rows in project_rows(project).items():
        write_valid(root, table, rows)
    write_json(root / tables.PARAMETER_METRICS, parameter_metrics(project))
    write_text(root / PLOT_POINTS, plot_points(project))
    return f"{counted(len(project.envelopes), 'envelope')}, {counted(len(project.findings), 'finding')}"


def _on_papers(root: Path) -> list[Finding]:
    """The faults of the researcher's own relations, and of each series' `paper`."""
    own = read_relations(root)
    findings, names = [*own.errors.values()], own.catalogue.citations
    if is_unwatched(root):
        findings.append(Finding("warning", codes.RELATIONS_NOT_WATCHED, UNWATCHED, None, "dvc.yaml"))
    series = read_valid(root, tables.SERIES)
    return findings + [_unknown_paper(row, names) for row in series if row.get("paper") not in (None, *names)]


def _unknown_paper(series: Row, names: Collection[str]) -> Finding:
    message = (
        f"`paper: {series['paper']}` has no effect, as no paper has that name. {suggestion(series['paper'], names)}"
    )
    return Finding("warning", codes.SETTING_UNUSED, message, None, f"{series['series']}/series.yaml")


def _extracted(root: Path, findings: Mapping[str, list[Finding]]) -> list[SpecimenResult]:
    stages = indexed(read_table(root, tables.EXTRACTED_STAGES), "specimen")
    specimens = map(specimen_from, read_valid(root, tables.INGESTED))
    return [
        SpecimenResult(
            specimen=specimen,
            state=filled(State, state),
            shears=tuple(map(shear_from, stages[specimen.name,])),
            findings=tuple(findings.get(specimen.name, ())),
        )
        for specimen, state in zip(specimens, read_table(root, tables.EXTRACTED_STATES), strict=True)
    ]
