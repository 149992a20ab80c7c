"""Validate: schemas and QA rules, then the fits per group from the specimens that passed."""

from collections import Counter
from pathlib import Path
from typing import Any

from soilshear.analysis.critical_state import CriticalState
from soilshear.analysis.envelopes import fit_set
from soilshear.analysis.review import apply_acceptances, set_decisions
from soilshear.analysis.sets import check_density_spread, check_kinds, grouped, name_sets
from soilshear.analysis.validation import check_all, set_status
from soilshear.model.settings import Settings
from soilshear.outputs.exports.ags_selection import left_out_notes
from soilshear.storage.files import write_json
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table, selected
from soilshear.tables.csv_files import read_findings, read_table, write_table
from soilshear.tables.schemas import require_valid

_ENVELOPE_METRICS = ("n", "c_kpa", "phi_deg", "phi_origin_deg", "su_mean_kpa")


def run(root: Path, settings: Settings) -> None:
    limits = settings.validation
    # Values in these were checked as they were read; a breach now is damage, not bad input.
    checked = (tables.INPUTS, tables.SERIES, tables.INGESTED, tables.INGESTED_MATERIALS, tables.ACCEPTANCES)
    inputs, _, ingested, materials, acceptances = (_read_valid(root, table) for table in checked)
    specimens = read_table(root, tables.EXTRACTED)
    for row, source in zip(specimens, ingested, strict=True):
        row |= selected(source, ["readings_sha256"])
    printed = [values for row in ingested if len(values := selected(row, tables.PRINTED_VALUES.names)) > 1]
    earlier = (tables.INGEST_FINDINGS, tables.SMOOTH_FINDINGS, tables.EXTRACT_FINDINGS)
    findings = [finding for table in earlier for finding in read_findings(root, table)]
    findings += check_all(specimens, materials, printed, read_table(root, tables.CURVE_EXTREMES), limits)
    set_status(specimens, findings)
    name_sets(specimens, limits)

    errors = [finding for finding in findings if finding.severity == "error"]
    faulty = {finding.specimen for finding in errors}
    faulty_lines = {(finding.source_file, finding.line) for finding in errors}
    for row in materials:
        row["status"] = "excluded" if (row["source_file"], row["source_line"]) in faulty_lines else "ok"
    envelopes, envelope_points, critical, critical_points, decisions = [], [], [], [], []
    for rows in grouped(specimens, tables.SET_KEY):
        decisions += set_decisions(rows, faulty, limits)
        if "set" in rows[0] and "test" in rows[0]:
            fitted = fit_set(rows, limits)
            envelopes += fitted.rows
            envelope_points += fitted.points
            usable = [row for row in rows if row["status"] != "excluded"]
            findings += [*fitted.findings, *check_density_spread(usable, limits), *check_kinds(usable)]
    for rows in grouped((row for row in specimens if row["status"] != "excluded"), tables.MATERIAL_KEY):
        state = CriticalState(rows, limits)
        critical += state.rows
        critical_points += state.points
        findings += state.findings
    set_status(specimens, findings)
    findings += left_out_notes(specimens)
    digests = {row["source_file"]: row.get("sha256", "") for row in inputs}
    finding_rows, accepted = apply_acceptances(findings, acceptances, specimens, digests)

    for table, rows in (
        (tables.SPECIMENS, specimens),
        (tables.MATERIALS, materials),
        (tables.PRINTED_VALUES, printed),
        (tables.ENVELOPES, envelopes),
        (tables.ENVELOPE_POINTS, envelope_points),
        (tables.CRITICAL_STATE, critical),
        (tables.CRITICAL_POINTS, critical_points),
        (tables.DECISIONS, decisions + accepted),
        (tables.FINDINGS, finding_rows),
    ):
        require_valid(table, rows)
        write_table(root, table, rows)
    write_json(root / tables.PARAMETER_METRICS, _metrics(specimens, envelopes, critical))


def _read_valid(root: Path, table: Table) -> list[Row]:
    rows = read_table(root, table)
    require_valid(table, rows)
    return rows


def _metrics(specimens: list[Row], envelopes: list[Row], critical: list[Row]) -> dict[str, Any]:
    """Rounded, so that `dvc metrics diff` shows what moved and not the last digits."""
    metrics: dict[str, Any] = {
        "specimens": Counter(row["status"] for row in specimens),
        "envelopes": {},
        "critical": {},
    }
    for row in envelopes:
        # A published table's single points would only fill the file.
        if row.get("phi_deg") is not None or row["origin"] != "published":
            values = {name: round(row[name], 2) for name in _ENVELOPE_METRICS if row.get(name) is not None}
            metrics["envelopes"][_label(row, "origin", "series", "material", "set", "test", "state")] = values
    for row in critical:
        if row.get("value") is not None:
            label = _label(row, "origin", "material", "test", "quantity", "method")
            level = "" if row["stress_level_kpa"] is None else f"/{row['stress_level_kpa']:g} kPa"
            metrics["critical"][label + level + "/unreliable" * (row["status"] != "ok")] = float(f"{row['value']:.4g}")
    return metrics


def _label(row: Row, *names: str) -> str:
    return "/".join(row[name] for name in names) + ("/extension" if row.get("direction") == "extension" else "")
