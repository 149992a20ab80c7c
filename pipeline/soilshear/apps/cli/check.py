"""`soilshear check [DIR]`."""

import argparse
import csv
import sys
from collections import Counter
from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.project.freshness import staleness
from soilshear.project.runner import exclusive
from soilshear.project.workspace import load_settings, require_workspace
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path())
    parser.add_argument("--notes", action="store_true", help="list the notes too")


def run(arguments: argparse.Namespace) -> int:
    root = arguments.directory.resolve()
    require_workspace(root)
    load_settings(root)
    with exclusive(root, "run"):
        if reason := staleness(root):
            print(f"FAILED: the results are stale: {reason}. Run `soilshear run`.")
            return 1
        findings = read_table(root, tables.FINDINGS)
        # Errors last, where a terminal leaves them in view.
        for row in sorted(findings, key=lambda row: ("note", "warning", "error").index(row["severity"])):
            if row["severity"] != "note" or arguments.notes:
                print(f"{Finding.from_row(row)}" + (f" (accepted: {row['accepted']})" if "accepted" in row else ""))
        standing = [row for row in findings if "accepted" not in row]
        errors = [row for row in standing if row["severity"] == "error"]
        if errors:
            _show_how_to_accept(root, errors[0])
    counts = Counter(row["severity"] for row in standing)
    print(
        f"\n{'FAILED' if errors else 'PASSED'}: {counts['error']} errors, {counts['warning']} warnings, "
        f"{counts['note']} notes{'' if arguments.notes else ' (--notes lists them)'}, "
        f"{len(findings) - len(standing)} accepted."
    )
    return 1 if errors else 0


def _show_how_to_accept(root: Path, error: Row) -> None:
    file, sha256 = error.get("source_file", ""), error.get("sha256")
    folders = [row["series"] + "/" for row in read_table(root, tables.SERIES) if file.startswith(row["series"] + "/")]
    folder = max(folders, key=len, default="")
    if sha256:
        print(f"\nTo accept a finding as it is, add a row to raw_data/{folder}accepted.csv, such as:")
        csv.writer(sys.stdout, lineterminator="\n").writerows(
            [
                ("file", "code", "sha256", "reason"),
                (file.removeprefix(folder), error["code"], sha256, "<why>"),
            ]
        )
