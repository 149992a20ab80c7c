"""`soilshear inspect FILE`."""

import argparse
from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.project.single_file import ReadFile, ReadSpecimen, read_one, reduce_one
from soilshear.readers.dispatch import grids_of
from soilshear.readers.table.starter import starter_yaml
from soilshear.readers.workbook import is_workbook
from soilshear.tables.results import STRENGTH
from soilshear.tables.sheets import SIZE, STATE

_SHOWN = [column.name for column in (*SIZE, *STATE, *STRENGTH)]
_NEEDS_MAPPING = (
    "unknown_layout",
    "missing_unit",
    "missing_column",
    "missing_calibration",
    "ambiguous_column",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path)


def run(arguments: argparse.Namespace) -> int:
    """Exit 1 if the file would be rejected."""
    path = arguments.file
    read = read_one(path)
    findings = list(read.findings)
    for finding in findings:
        print(finding)
    for specimen in read.specimens:
        findings += _show(specimen, read)
    if any(finding.code in _NEEDS_MAPPING for finding in findings):
        content = path.read_bytes()
        grids = grids_of(content, read.request.options, read.settings.ingest)
        if starter := starter_yaml(grids if is_workbook(content) else grids[:1]):
            print(f"\nSave this as series.yaml beside the file, and complete it:\n\n{starter}")
    return int(any(finding.severity == "error" for finding in findings))


def _show(specimen: ReadSpecimen, read: ReadFile) -> list[Finding]:
    row, _, findings = reduce_one(specimen, read.settings)
    print(f"\n{row['specimen']}")
    if specimen.part.layout:
        print(f"  layout: {specimen.part.layout}")
    for line in specimen.part.how:
        print(f"  {line}")
    if "test" in row and row["kind"] != "unread":
        sign = f", volume sign {row['volume_sign']}" if row.get("volume_sign", "no_channel") != "no_channel" else ""
        print(f"  test: {row['test']}, {row['origin']}{sign}")
    rejected = any(finding.severity == "error" for finding in findings)
    if values := [name for name in _SHOWN if name in row]:
        print("  Values (rejected, so in no fit):" if rejected else "  Result:")
        for name in values:
            print(f"    {name:<34}{row[name]:.5g}")
    for finding in findings:
        print(f"  {finding}")
    return findings
