"""`soilshear check [DIR]`."""

import argparse
import csv
import sys
from collections import Counter
from pathlib import Path

from soilshear.model.causes import as_one, by_cause
from soilshear.model.codes import SEVERITIES
from soilshear.model.review import ReviewedFinding
from soilshear.project import open_workbook
from soilshear.project.freshness import staleness
from soilshear.project.runner import exclusive
from soilshear.project.workspace import load_settings, require_workspace, workspace_root
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table
from soilshear.tables.finding_rows import reviewed_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path())
    parser.add_argument("--notes", action="store_true", help="list the notes too")
    parser.add_argument("--all", action="store_true", help="print each finding in full, even where many share a cause")


def run(arguments: argparse.Namespace) -> int:
    root = workspace_root(arguments.directory)
    require_workspace(root)
    load_settings(root)
    with exclusive(root, "run"):
        if reason := staleness(root):
            print(f"FAILED: the results are stale: {reason}. Run `soilshear run`.")
            return 1
        if open_workbook.is_outdated(root):
            print(f"FAILED: {open_workbook.OUTDATED}")
            return 1
        findings = [reviewed_from(row) for row in read_table(root, tables.FINDINGS)]
        # Errors last, where a terminal leaves them in view.
        for severity in reversed(SEVERITIES):
            if severity != "note" or arguments.notes:
                _show([each for each in findings if each.finding.severity == severity], is_grouped=not arguments.all)
        standing = [each for each in findings if not each.accepted]
        errors = [each for each in standing if each.finding.severity == "error"]
        if errors:
            _show_how_to_accept(root, errors[0])
    counts = Counter(each.finding.severity for each in standing)
    print(
        f"\n{'FAILED' if errors else 'PASSED'}: {counts['error']} errors, {counts['warning']} warnings, "
        f"{counts['note']} notes{'' if arguments.notes else ' (--notes lists them)'}, "
        f"{len(findings) - len(standing)} accepted."
    )
    return 1 if errors else 0


def _show(findings: list[ReviewedFinding], *, is_grouped: bool) -> None:
    for each in findings:
        if each.accepted:
            print(f"{each.finding} (accepted: {each.accepted})")
    standing = [each.finding for each in findings if not each.accepted]
    for cause in by_cause(standing) if is_grouped else ([finding] for finding in standing):
        print(as_one(cause))


def _show_how_to_accept(root: Path, error: ReviewedFinding) -> None:
    file, sha256 = error.finding.source_file, error.sha256
    folders = [row["series"] + "/" for row in read_table(root, tables.SERIES) if file.startswith(row["series"] + "/")]
    folder = max(folders, key=len, default="")
    if sha256:
        print(f"\nTo accept a finding as it is, add a row to raw_data/{folder}accepted.csv, such as:")
        csv.writer(sys.stdout, lineterminator="\n").writerows(
            [
                ("file", "code", "sha256", "reason"),
                (file.removeprefix(folder), error.finding.code, sha256, "<why>"),
            ]
        )
