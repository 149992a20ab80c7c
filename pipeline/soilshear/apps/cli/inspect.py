"""`soilshear inspect FILE`."""

import argparse
from pathlib import Path

from soilshear.model import codes
from soilshear.model.findings import Finding, has_error
from soilshear.model.record import TestRecord
from soilshear.model.results import SpecimenResult
from soilshear.project.single_file import SingleFile, read_path, series_yaml_of
from soilshear.readers.decoding import decode
from soilshear.readers.dispatch import grids_of
from soilshear.readers.proposal import proposed_yaml
from soilshear.readers.table.starter import starter
from soilshear.readers.workbook import is_workbook
from soilshear.reduction.steps import reduce_specimen
from soilshear.tables.results import SOFTENING, STRENGTH
from soilshear.tables.sheets import SIZE, STATE
from soilshear.tables.specimen_rows import result_row

_SHOWN = [column.name for column in (*SIZE, *STATE, *STRENGTH, *SOFTENING)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path)


def run(arguments: argparse.Namespace) -> int:
    """Exit 1 if the file would be rejected."""
    path = arguments.file
    file = read_path(path)
    findings = list(file.findings)
    for finding in findings:
        print(finding)
    for record in file.records.values():
        result = reduce_specimen(record, file.materials.of(record.specimen), file.settings).result
        _show(record, result)
        findings += result.findings
    _propose(path, file, findings)
    return int(has_error(findings))


def _propose(path: Path, file: SingleFile, findings: list[Finding]) -> None:
    questions = [question for finding in findings for question in finding.questions]
    preface: list[str] = []
    is_unread = all(record.specimen.source.kind == "unread" for record in file.records.values())
    if is_unread and any(finding.code in (codes.UNKNOWN_LAYOUT, codes.MISSING_COLUMN) for finding in findings):
        content = path.read_bytes()
        grids = grids_of(content, file.request.options, file.settings.ingest)
        preface, on_table = starter(grids if is_workbook(content) else grids[:1], file.request.hint)
        questions += on_table
    if questions:
        target = series_yaml_of(path)
        present = decode(target.read_bytes(), None)[0] if target.exists() else ""
        print(f"\nSave this as {target}, check what is filled in, and complete it:\n")
        print(proposed_yaml(present, file.name, questions, preface))


def _show(record: TestRecord, result: SpecimenResult) -> None:
    specimen, volume_sign = result.specimen, result.shear.processing.volume_sign
    print(f"\n{specimen.name}")
    if specimen.source.layout:
        print(f"  layout: {specimen.source.layout}")
    for line in record.how:
        print(f"  {line}")
    if specimen.test and specimen.source.kind != "unread":
        sign = "" if volume_sign in (None, "no_channel") else f", volume sign {volume_sign}"
        print(f"  test: {specimen.test}, {specimen.origin}{sign}")
    row = result_row(result)
    if names := [name for name in _SHOWN if name in row]:
        print("  Values (rejected, so in no fit):" if has_error(result.findings) else "  Result:")
        for name in names:
            print(f"    {name:<34}{row[name]:.5g}")
    for finding in result.findings:
        print(f"  {finding}")
