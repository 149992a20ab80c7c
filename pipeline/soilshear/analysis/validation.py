"""Schemas and QA rules over all specimens, which settle each one's status."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from soilshear.analysis.cross_rules import check_descriptions, check_duplicates, check_materials
from soilshear.analysis.rules import Case, check_specimen
from soilshear.analysis.state import Materials
from soilshear.model.findings import Finding
from soilshear.model.settings import ValidateSettings
from soilshear.papers.table_rules import check_tables
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.schemas import Violation, violations


def check_all(
    specimens: list[Row],
    materials: list[Row],
    printed: list[Row],
    extremes: list[Row],
    limits: ValidateSettings,
) -> list[Finding]:
    """A value that breaks its schema is reported and then removed from its row."""
    by_name = {row["specimen"]: row for row in specimens}
    extremes_of = defaultdict(list)
    for point in extremes:
        extremes_of[point["specimen"]].append(point)
    described = Materials(materials)
    findings = [
        _about(finding, row)
        for row in specimens
        for finding in check_specimen(Case(row, described.of(row), extremes_of[row["specimen"]], limits))
    ]
    # One wrong unit puts many cells out of range; the first tells the story.
    out_of_range: dict[str, Finding] = {}
    for table, rows in ((tables.EXTRACTED, specimens), (tables.CURVE_EXTREMES, extremes)):
        for violation in list(violations(table, rows)):
            row = rows[violation.row]
            finding = _schema_finding(violation, row.get("line", row.get("failure_line")))
            out_of_range.setdefault(row["specimen"], _about(finding, by_name[row["specimen"]]))
            row.pop(violation.column, None)
    findings += [*out_of_range.values(), *check_duplicates(specimens), *check_materials(materials)]
    findings += check_descriptions(specimens, materials, described)
    return findings + check_tables(specimens, materials, printed)


def _about(finding: Finding, row: Row) -> Finding:
    return replace(finding, line=finding.line or row.get("source_line")).about(row["source_file"], row["specimen"])


def _schema_finding(violation: Violation, line: int | None) -> Finding:
    shown = f"{violation.value:.4g}" if isinstance(violation.value, float) else violation.value
    message = (
        f"{violation.column} comes out as {shown}, but must be {violation.rule}. Check the units of the log's "
        "columns, and the specimen's mass and dimensions."
    )
    return Finding("error", "out_of_range", message, line)


def set_status(specimens: Sequence[Row], findings: Sequence[Finding]) -> None:
    severities = {(finding.specimen, finding.severity) for finding in findings}
    for row in specimens:
        name = row["specimen"]
        excluded = "exclude" in row or (name, "error") in severities
        row["status"] = "excluded" if excluded else "warning" if (name, "warning") in severities else "ok"
