"""`soilshear run [DIR]`."""

import argparse
import gc
from collections import Counter
from pathlib import Path

from soilshear.model import codes
from soilshear.model.causes import as_one, by_cause
from soilshear.project import open_workbook
from soilshear.project.dvc.renewal import renew
from soilshear.project.freshness import changed_inputs
from soilshear.project.graph import REPORT
from soilshear.project.raw_data import load_profiles
from soilshear.project.runner import exclusive, fitting_process, import_for_good
from soilshear.project.workspace import create, load_settings, require_workspace, workspace_root
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table
from soilshear.tables.finding_rows import reviewed_from
from soilshear.tables.fit_tables import CURVE_VERDICTS, RELATIONS

_ERRORS_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path())


def run(arguments: argparse.Namespace) -> int:
    root = workspace_root(arguments.directory)
    require_workspace(root)
    load_settings(root)
    load_profiles(root)
    with exclusive(root, "run"), fitting_process() as second:
        # DVC is imported only now, so that the second process need not wait for it.
        import_for_good("soilshear.project.dvc.run")
        from soilshear.project.dvc.run import reproduce

        create(root)
        if gained := renew(root):
            print(f"Added to dvc.yaml, which an earlier release wrote: {', '.join(gained)}.")
        open_workbook.withdraw_notice(root)
        reproduce(root, second, _tell)
        # A file may have arrived meanwhile, or during a plain `dvc repro`, which then takes it for read.
        if changed_inputs(root):
            (root / tables.INPUTS.path).unlink()
            reproduce(root, second, _tell)
        _summarise(root)
    gc.freeze()
    return 0


def _tell(stage: str, summary: str) -> None:
    print(f"{stage}: {summary}", flush=True)


def _summarise(root: Path) -> None:
    specimens = read_table(root, tables.SPECIMENS)
    counts = Counter("by_reviewer" if "exclude" in row else row["status"] for row in specimens)
    excluded = f", {counts['by_reviewer']} excluded by a reviewer" if counts["by_reviewer"] else ""
    reduced = counts["ok"] + counts["warning"]
    print(f"{reduced} specimens reduced ({counts['warning']} warned), {counts['excluded']} rejected{excluded}.")
    origins = Counter(row["origin"] for row in specimens)
    if origins.keys() - {"measured"}:
        print("Origin: " + ", ".join(f"{count} {origin}" for origin, count in sorted(origins.items())) + ".")
    if not specimens:
        print("There are no logs yet: put each series of tests in its own folder under raw_data.")
    if refits := read_table(root, RELATIONS):
        print(_on_refits(refits))
    findings = map(reviewed_from, read_table(root, tables.FINDINGS))
    errors = [each.finding for each in findings if each.finding.severity == "error" and not each.accepted]
    causes = by_cause(sorted(errors, key=lambda error: error.code == codes.SERIES_BLOCKED))
    for cause in causes[:_ERRORS_SHOWN]:
        print(f"  {as_one(cause)}")
    if unshown := sum(map(len, causes[_ERRORS_SHOWN:])):
        print(f"  and {unshown} more errors: `soilshear check` lists them.")
    if open_workbook.is_outdated(root):
        print(open_workbook.OUTDATED)
    print(f"Report: {root / REPORT / 'index.html'}")


def _on_refits(refits: list[Row]) -> str:
    fitted = sum(row["status"] != "insufficient_data" for row in refits)
    verdicts = Counter(row.get("curve_verdict") for row in refits)
    tally = ", ".join(f"{verdicts[each]} {each.replace('_', ' ')}" for each in CURVE_VERDICTS if verdicts[each])
    return f"Refits: {fitted} made, {len(refits) - fitted} with too little data. Published curves: {tally}."
