"""Ingest: every file of raw_data to canonical logs, and what is known of each specimen."""

import hashlib
import json
import posixpath
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from soilshear.model.channels import Part
from soilshear.model.findings import Finding, InputError, WorkspaceError
from soilshear.model.settings import IngestSettings, Settings
from soilshear.project.common import finding_for, restored, stored
from soilshear.project.graph import RAW_DATA, code_version
from soilshear.project.raw_data import (
    OpenSeries,
    check_readable,
    is_document,
    list_series,
    load_profiles,
    open_series,
)
from soilshear.readers.dispatch import read_file
from soilshear.readers.requirements import check_log, check_result, likely_test
from soilshear.readers.series_folder import same_name
from soilshear.readers.table.layout import Request
from soilshear.storage.arrays import log_to_bytes
from soilshear.storage.files import digest, file_sha256
from soilshear.storage.packs import Outcome, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import write_findings, write_table

_SECONDS_A_FILE = 0.002
_SECONDS_A_BYTE = 3e-8


@dataclass
class RawFile:
    """`key` names its entry in the pack; `parts` are summaries as `summarise` gives them."""

    series: OpenSeries
    file: str
    source_file: str
    role: str
    sha256: str | None = None
    bytes: int = 0
    key: str = ""
    parts: list[Row] = field(default_factory=list)


def run(root: Path, settings: Settings) -> None:
    raw_data, limits, profiles = root / RAW_DATA, settings.ingest, load_profiles(root)
    all_series = [open_series(raw_data, name, files, profiles, limits) for name, files in list_series(raw_data).items()]
    shared_key = digest(
        code_version("ingest", "numpy", "python-calamine"),
        limits.model_dump(),
        {name: profile.model_dump() for name, profile in profiles.items()},
    )
    files = [_survey(raw_data, series, file, limits) for series in all_series for file in series.folder.files]
    data = [entry for entry in files if entry.role == "data"]
    tasks = [_task(raw_data, entry, limits, shared_key) for entry in data if not entry.parts]
    summaries = update_pack(root / tables.LOGS_PACK, _read, tasks, "ingest")
    findings = [finding for series in all_series for finding in series.findings]
    specimens = []
    stems = Counter(posixpath.splitext(entry.source_file)[0] for entry in data)
    for entry in data:
        stem = posixpath.splitext(entry.source_file)[0]
        entry.parts = entry.parts or summaries[entry.key]
        # Two files that differ only in their extension keep it.
        rows, found = describe_specimens(entry, stem if stems[stem] == 1 else entry.source_file)
        specimens += rows
        findings += found
    _make_names_unique(specimens, findings)
    materials = [row for series in all_series for row in series.materials]
    _unify_spelling([*materials, *specimens])
    write_table(root, tables.INPUTS, [vars(entry) for entry in files])
    write_table(root, tables.SERIES, [_series_row(series) for series in all_series])
    write_table(root, tables.INGESTED, specimens)
    write_table(root, tables.INGESTED_MATERIALS, materials)
    write_table(root, tables.ACCEPTANCES, [row for series in all_series for row in series.acceptances])
    write_findings(root, tables.INGEST_FINDINGS, findings)


def _survey(raw_data: Path, series: OpenSeries, file: str, limits: IngestSettings) -> RawFile:
    entry = RawFile(series, file, series.prefix + file, series.role(file))
    refusal = series.folder.blocked
    try:
        entry.bytes = check_readable(raw_data / entry.source_file, raw_data, limits)
        entry.sha256 = file_sha256(raw_data / entry.source_file)
    except InputError as error:
        refusal = error.finding
    if refusal:
        entry.parts = [summarise(Part(findings=[refusal]))]
    if is_document(file) and not series.folder.is_ignored(file):
        note = Finding("note", "not_data", "Passed over: a document or picture.")
        series.findings.append(note.about(entry.source_file))
    return entry


def _task(raw_data: Path, entry: RawFile, limits: IngestSettings, shared_key: str) -> Task:
    request = entry.series.folder.request(entry.file)
    entry.key = digest(shared_key, entry.sha256, request.options.model_dump(exclude_unset=True), request.hint)
    arguments = raw_data / entry.source_file, entry.sha256, request, limits
    return Task(entry.key, lambda: arguments, _SECONDS_A_FILE + entry.bytes * _SECONDS_A_BYTE)


def _read(path: Path, sha256: str, request: Request, limits: IngestSettings) -> Outcome:
    content = path.read_bytes()
    if hashlib.sha256(content).hexdigest() != sha256:
        raise WorkspaceError(f"{path} changed while it was being read. Run again once it is copied.")
    try:
        parts = read_file(content, request, limits)
    except Exception as error:
        parts = [Part(findings=[finding_for(error)])]
    return [summarise(part) for part in parts], [log_to_bytes(part.log) for part in parts if part.log]


def summarise(part: Part) -> Row:
    summary = {name: getattr(part, name) for name in ("name", "kind", "layout", "line", "facts")}
    summary["findings"] = stored(part.findings)
    if log := part.log:
        readings = hashlib.sha256(b"".join(log.channels[name].tobytes() for name in sorted(log.channels)))
        summary |= {
            "apparatus": log.apparatus,
            "channels": sorted(log.channels),
            "likely_test": likely_test(log),
            "readings_sha256": readings.hexdigest()[:32],
        }
    return summary


def describe_specimens(entry: RawFile, name: str) -> tuple[list[Row], list[Finding]]:
    """Join each part of a file with what the sheets say of it. Only a complete log gets a `log` entry."""
    folder, file = entry.series.folder, entry.file
    rows, findings = [], []
    logs_before = 0
    for part in entry.parts:
        several = len(entry.parts) > 1 or part["kind"] == "result"
        facts, found = folder.facts(file, part["name"], part["layout"], part["facts"])
        row = {"material": folder.name, "origin": folder.config.origin} | facts
        row |= {
            "specimen": f"{name}#{part['name']}" if several else name,
            "series": folder.name,
            "source_file": entry.source_file,
            "source_sha256": entry.sha256,
            "source_line": part["line"],
            "layout": part["layout"],
            "kind": part["kind"],
            "part": part["name"] if several else None,
        }
        if part["kind"] == "log":
            typed = folder.typed_row(file, row["part"])
            found += check_log(row, part["apparatus"], part["channels"], part["likely_test"], typed)
            row["readings_sha256"] = part["readings_sha256"]
            if not any(finding.severity == "error" for finding in found):
                row["log"] = f"{entry.key}.{logs_before}"
            logs_before += 1
        elif part["kind"] == "result":
            found += check_result(row)
        findings += restored(part["findings"], row)
        findings += [finding.about(finding.source_file or row["source_file"], row["specimen"]) for finding in found]
        rows.append(row)
    return rows, findings + _unmatched_rows(entry, rows)


def _unmatched_rows(entry: RawFile, specimens: list[Row]) -> list[Finding]:
    """Rows of specimens.csv that name a part which the file does not have."""
    folder = entry.series.folder
    names = {same_name(part["name"]) for part in entry.parts}
    if all(part["kind"] == "unread" for part in entry.parts):
        return []
    present = ", ".join(f"`{part['name']}`" for part in entry.parts[:20] if part["name"]) or "only one"
    return [
        Finding(
            "error",
            "missing_part",
            f"`{entry.file}` has no part `{record.values['part']}` (it has {present}). Correct the row.",
            record.line,
            folder.sheet_file,
            specimens[0]["specimen"] if len(specimens) == 1 else "",
        )
        for record in folder.rows.get(entry.file, [])
        if "part" in record.values and same_name(record.values["part"]) not in names
    ]


def _make_names_unique(specimens: list[Row], findings: list[Finding]) -> None:
    """A file called `a#1` beside part 1 of a file called `a`, and the like."""
    taken: set[str] = set()
    for row in specimens:
        name = row["specimen"]
        while row["specimen"] in taken:
            row["specimen"] += "′"
        taken.add(row["specimen"])
        if name != row["specimen"]:
            findings[:] = [
                replace(finding, specimen=row["specimen"])
                if (finding.specimen, finding.source_file) == (name, row["source_file"])
                else finding
                for finding in findings
            ]


def _unify_spelling(rows: list[Row]) -> None:
    """`Dense` and `dense` are one set; the first spelling stands for both, so materials.csv's does."""
    spellings: dict[tuple[str, str], str] = {}
    for row in rows:
        for name in ("material", "host_material", "set"):
            if name in row:
                scope = row["series"] if name == "set" else ""
                row[name] = spellings.setdefault((scope, " ".join(row[name].casefold().split())), row[name])


def _series_row(series: OpenSeries) -> Row:
    config = series.folder.config
    changes = {section: keys for section, keys in config.settings.model_dump().items() if keys}
    return {
        "series": series.folder.name,
        "origin": config.origin,
        "citation": config.citation,
        "paper": config.paper,
        "settings": json.dumps(changes, sort_keys=True) if changes else None,
    }
