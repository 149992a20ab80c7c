"""One file's test records: what it holds, joined with what its series says of it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import LOAD, first_of
from soilshear.model.findings import Finding, finding_for, has_error
from soilshear.model.log import Log
from soilshear.model.record import TestRecord
from soilshear.model.settings import IngestSettings
from soilshear.readers import results_table
from soilshear.readers.description import FileDescription, same_name
from soilshear.readers.dispatch import read_file
from soilshear.readers.failure_columns import with_failure_stresses
from soilshear.readers.part import Part
from soilshear.readers.requirements import check_draft, check_log, check_result
from soilshear.readers.table.mapping import APPARATUS
from soilshear.tables.columns import Row
from soilshear.tables.specimen_rows import record_from

_LEFT_OPEN = (codes.UNKNOWN_LAYOUT, codes.UNKNOWN_TEST)
_MOST_NORMAL_GROWTH = 0.35
"""A normal stress on the contact area grows by less than this share of itself."""


@dataclass(frozen=True)
class FileContents:
    """`records` has at least one, by the name of its part. `findings` are about no one specimen."""

    records: dict[str, TestRecord]
    findings: list[Finding]


def read_contents(content: bytes, description: FileDescription, limits: IngestSettings) -> FileContents:
    """Any fault comes back as a finding."""
    try:
        return _joined(_parts(content, description, limits), description)
    except Exception as error:
        return refused(description, finding_for(error))


def _parts(content: bytes, description: FileDescription, limits: IngestSettings) -> list[Part]:
    """Where the headers leave the layout open, each apparatus is tried, and one that alone fits is kept."""
    request = replace(description.request, known=partial(_known, description))
    parts = read_file(content, request, limits)
    errors = {finding.code for part in parts for finding in part.findings if finding.severity == "error"}
    is_open = not errors.isdisjoint(_LEFT_OPEN) and not any(part.kind != "unread" or part.draft for part in parts)
    # A box's constant normal stress may have been taken for a cell's axial stress.
    is_mistaken = all(_has_constant_axial_stress(part) for part in parts)
    if not (is_open or is_mistaken):
        return parts
    attempts = [
        read_file(content, replace(request, hint=hint, by_units=codes.UNKNOWN_TEST not in errors), limits)
        for hint in ([request.hint] if request.hint else APPARATUS)
    ]
    fitting = [each for each in attempts if any(map(_holds_a_shear, each))]
    if len({part.log.apparatus for each in fitting for part in each if part.log}) > 1:
        fitting = [
            each for each in fitting if any(record.log for record in _joined(each, description).records.values())
        ]
        return fitting[0] if len(fitting) == 1 else parts
    return fitting[0] if fitting else parts


def _holds_a_shear(part: Part) -> bool:
    log = part.log or part.draft
    has_load = log is not None and not log.shears[0].channels.keys().isdisjoint(LOAD[log.apparatus])
    return has_load and not _has_constant_axial_stress(part)


def _has_constant_axial_stress(part: Part) -> bool:
    log = part.log or part.draft
    load = first_of(log.shears[0].channels, LOAD["triaxial"]) if log and log.apparatus == "triaxial" else None
    return load is not None and len(load) > 0 and bool(np.ptp(load) < _MOST_NORMAL_GROWTH * abs(load[0]))


def _known(description: FileDescription, sheet: str, part: Part) -> Row:
    """A part of a workbook has its sheet in its name, unless that is the only sheet read."""
    on_sheet = "/".join(filter(None, (sheet, part.name)))
    part = replace(part, name=on_sheet) if description.rows_of(on_sheet) else part
    named = {"test": part.stated_test} if part.stated_test else {}
    return named | part.cover_details | description.details_of(part)[0]


def refused(description: FileDescription, reason: Finding) -> FileContents:
    return _joined([Part(findings=[reason])], description)


def _joined(parts: Sequence[Part], description: FileDescription) -> FileContents:
    records = {part.name: _record(part, description, is_alone=len(parts) == 1) for part in parts}
    unmatched = _unmatched_rows(parts, description)
    if len(records) > 1:
        return FileContents(records, unmatched)
    ((name, record),) = records.items()
    findings = (*record.findings, *(finding.about_specimen(record.specimen) for finding in unmatched))
    return FileContents({name: replace(record, findings=findings)}, [])


def _record(part: Part, description: FileDescription, *, is_alone: bool) -> TestRecord:
    part_name = None if is_alone and part.kind != "result" else part.name
    details, findings = description.details_of(part, is_alone=is_alone)
    if part.layout == results_table.LAYOUT:
        details, on_stresses = with_failure_stresses(details)
        findings += [replace(finding, line=part.line) for finding in on_stresses]
    identity = {
        "specimen": description.name if part_name is None else f"{description.name}#{part_name}",
        "series": description.series,
        "source_file": description.source_file,
        "source_sha256": description.sha256,
        "source_line": part.line,
        "layout": part.layout or None,
        "kind": part.kind,
        "part": part_name or None,
        "readings_sha256": _readings_sha256(part.log) if part.log else None,
    }
    staging, on_stages = description.staging(part.name)
    details, findings = details | staging, findings + on_stages
    record = record_from({"material": description.series, "origin": description.origin} | details | identity)
    specimen, lacking = record.specimen, list[Finding]()
    if part.log:
        specimen, lacking = check_log(specimen, part.log, description.typed_row(part_name))
    elif part.draft:
        lacking = check_draft(specimen, part.draft, part.lacking, description.typed_row(part_name))
    elif part.kind == "result":
        specimen, lacking = check_result(specimen)
    return replace(
        record,
        specimen=specimen,
        log=None if has_error(findings + lacking) else part.log,
        findings=tuple(finding.about_specimen(specimen) for finding in part.findings + findings + lacking),
        how=tuple(part.how),
        table=part.table,
    )


def _readings_sha256(log: Log) -> str:
    """The same for the same readings in another file, whatever its format."""
    readings = (values for stage in log.shears for _, values in sorted(stage.channels.items()))
    return hashlib.sha256(b"".join(values.tobytes() for values in readings)).hexdigest()[:32]


def _unmatched_rows(parts: Sequence[Part], description: FileDescription) -> list[Finding]:
    """Rows of specimens.csv that name a part which the file does not have."""
    if all(part.kind == "unread" for part in parts):
        return []
    names = {same_name(part.name) for part in parts}
    present = ", ".join(f"`{part.name}`" for part in parts[:20] if part.name) or "only one"
    return [
        Finding(
            "error",
            codes.MISSING_PART,
            f"`{description.file}` has no part `{row.values['part']}` (it has {present}). Correct the row.",
            row.line,
            description.sheet_file,
        )
        for row in description.rows
        if "part" in row.values and same_name(row.values["part"]) not in names
    ]
