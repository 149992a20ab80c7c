"""Ingest: every file of raw_data to test records."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.project import InputFile, SeriesSummary
from soilshear.model.record import TestRecord
from soilshear.model.settings import IngestSettings, Settings
from soilshear.model.wording import counted
from soilshear.project.graph import PROFILES, RAW_DATA, code_version
from soilshear.project.joining import is_needed, joined_specimens
from soilshear.project.names import names_of_files, with_settled_names
from soilshear.project.raw_data import (
    OpenSeries,
    check_readable,
    is_document,
    list_series,
    load_profiles,
    open_series,
    read_unchanged,
)
from soilshear.project.relation_folder import restore_folder
from soilshear.readers.contents import FileContents, read_contents, refused
from soilshear.readers.description import FileDescription
from soilshear.readers.series import Profile
from soilshear.readers.unused_settings import Use, unused_in_profiles, unused_materials
from soilshear.readers.workbook import is_workbook
from soilshear.storage.arrays import log_to_bytes
from soilshear.storage.files import digest, file_sha256
from soilshear.storage.packs import Outcome, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import write_table
from soilshear.tables.finding_rows import finding_from, finding_row, write_findings
from soilshear.tables.flat_rows import flat
from soilshear.tables.specimen_rows import material_row, record_from, record_row

_SECONDS_A_FILE = 0.002
_SECONDS_A_BYTE = 3e-8


@dataclass(frozen=True)
class _Surveyed:
    """`refusal` is why the file will not be read."""

    series: OpenSeries
    file: str
    input: InputFile
    refusal: Finding | None


def run(root: Path, settings: Settings) -> str:
    restore_folder(root)
    raw_data, limits, profiles = root / RAW_DATA, settings.ingest, load_profiles(root)
    all_series = [open_series(raw_data, name, files, profiles, limits) for name, files in list_series(raw_data).items()]
    files = [_survey(raw_data, series, file, limits) for series in all_series for file in series.folder.files]
    shared_key = digest(
        code_version("ingest", "numpy", "python-calamine", "xlrd"),
        limits.model_dump(),
        {name: profile.model_dump() for name, profile in profiles.items()},
    )
    findings = [finding for series in all_series for finding in series.findings]
    records, log_columns = [], []
    data_files, uses = [entry for entry in files if entry.input.role == "data"], defaultdict[str, list[Use]](list)
    for entry, (key, summary) in zip(data_files, _read_all(root, data_files, limits, shared_key), strict=True):
        findings += map(finding_from, summary["findings"])
        for stored in summary["records"]:
            records.append(record_from(stored["row"], map(finding_from, stored["findings"])))
            uses[entry.series.prefix].append(Use(entry.file, records[-1].specimen, summary.get("is_workbook", False)))
            has_log = "blob" in stored
            log_columns.append({"log": f"{key}.{stored['blob']}", "log_sha256": stored["sha256"]} if has_log else {})
    findings += _unused_settings(all_series, profiles, uses)
    records, log_columns = _with_stages_joined(records, log_columns)
    materials, records = with_settled_names((each for series in all_series for each in series.materials), records)
    findings += [finding for record in records for finding in record.findings]

    write_table(root, tables.INPUTS, [flat(entry.input) for entry in files])
    write_table(root, tables.SERIES, [flat(_summary(series)) for series in all_series])
    write_table(root, tables.INGESTED, [record_row(each) | log for each, log in zip(records, log_columns, strict=True)])
    write_table(root, tables.INGESTED_MATERIALS, [material_row(material) for material in materials])
    write_table(root, tables.ACCEPTANCES, [flat(each) for series in all_series for each in series.acceptances])
    write_findings(root, tables.INGEST_FINDINGS, findings)
    return f"{counted(len(data_files), 'file')} in {len(all_series)} series"


def _with_stages_joined(records: list[TestRecord], logs: list[Row]) -> tuple[list[TestRecord], list[Row]]:
    """`logs` are the records' columns that name their entries in the pack."""
    specimens, columns = [], []
    for specimen, group in joined_specimens(records, [bool(log) for log in logs]):
        specimens.append(specimen)
        needed = [logs[each] for each in group if is_needed(records[each], has_log=bool(logs[each]))]
        is_whole = needed and all(needed)
        columns.append({name: " ".join(each[name] for each in needed) for name in needed[0]} if is_whole else {})
    return specimens, columns


def _unused_settings(
    all_series: list[OpenSeries], profiles: dict[str, Profile], uses: dict[str, list[Use]]
) -> list[Finding]:
    """`uses` are by their series' prefix."""
    all_uses = [use for each in uses.values() for use in each]
    own_profiles = {path: profile for path, profile in profiles.items() if path.startswith(PROFILES)}
    # A paper's relations use its materials whether or not they were tested.
    materials = [material for series in all_series if not series.folder.config.paper for material in series.materials]
    return [
        *(finding for series in all_series for finding in series.unused_settings(uses.get(series.prefix, []))),
        *unused_in_profiles(own_profiles, [series.folder for series in all_series], all_uses),
        *unused_materials(materials, [use.specimen for use in all_uses]),
    ]


def _survey(raw_data: Path, series: OpenSeries, file: str, limits: IngestSettings) -> _Surveyed:
    found, refusal = InputFile(source_file=series.prefix + file, role=series.role(file)), series.folder.blocked
    try:
        size = check_readable(raw_data / found.source_file, raw_data, limits)
        found = replace(found, bytes=size, sha256=file_sha256(raw_data / found.source_file))
    except InputError as error:
        refusal = error.finding
    if is_document(file) and not series.folder.is_ignored(file):
        note = Finding("note", codes.NOT_DATA, "Passed over: a document or picture.")
        series.findings.append(note.about_file(found.source_file))
    return _Surveyed(series, file, found, refusal)


def _read_all(root: Path, files: list[_Surveyed], limits: IngestSettings, shared_key: str) -> list[tuple[str, Row]]:
    """Each file's key in the pack, and its summary."""
    names = names_of_files(entry.input.source_file for entry in files)
    keys, tasks, summaries = [], [], {}
    for entry in files:
        source_file = entry.input.source_file
        description = entry.series.folder.describe(entry.file, source_file, names[source_file], entry.input.sha256)
        keys.append(_key(description, shared_key))
        if entry.refusal:
            summaries[keys[-1]] = _stored(refused(description, entry.refusal))[0]
        else:
            seconds = _SECONDS_A_FILE + entry.input.bytes * _SECONDS_A_BYTE
            tasks.append(_task(keys[-1], root / RAW_DATA / source_file, description, limits, seconds))
    summaries |= update_pack(root / tables.LOGS_PACK, _read, tasks, "ingest")
    return [(key, summaries[key]) for key in keys]


def _key(description: FileDescription, shared_key: str) -> str:
    # The profiles are in the shared key.
    request = description.request.options.model_dump(exclude_unset=True), description.request.hint
    return digest(shared_key, request, repr(vars(description) | {"request": None}))


def _task(key: str, path: Path, description: FileDescription, limits: IngestSettings, seconds: float) -> Task:
    return Task(key, lambda: (path, description, limits), seconds)


def _read(path: Path, description: FileDescription, limits: IngestSettings) -> Outcome:
    content = read_unchanged(path, description.sha256)
    summary, logs = _stored(read_contents(content, description, limits))
    return summary | {"is_workbook": is_workbook(content)}, logs


def _stored(contents: FileContents) -> Outcome:
    logs: list[bytes] = []

    def summary(record: TestRecord) -> Row:
        stored: Row = {"row": record_row(record), "findings": [finding_row(finding) for finding in record.findings]}
        if record.log:
            logs.append(log_to_bytes(record.log))
            stored |= {"blob": len(logs) - 1, "sha256": hashlib.sha256(logs[-1]).hexdigest()[:32]}
        return stored

    records = [summary(record) for record in contents.records.values()]
    return {"records": records, "findings": [finding_row(finding) for finding in contents.findings]}, logs


def _summary(series: OpenSeries) -> SeriesSummary:
    config = series.folder.config
    changes = {section: keys for section, keys in config.settings.model_dump().items() if keys}
    return SeriesSummary(
        series=series.folder.name,
        origin=config.origin,
        citation=config.citation,
        paper=config.paper,
        settings=json.dumps(changes, sort_keys=True) if changes else None,
    )
