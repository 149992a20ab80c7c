"""results.xlsx while a spreadsheet has it open, which on Windows keeps it from being replaced."""

import filecmp
from pathlib import Path

from soilshear.project.graph import REPORT
from soilshear.storage.files import write_text

WORKBOOK = "results.xlsx"
NOTICE = "results.xlsx-is-out-of-date.txt"
"""Stands beside an outdated workbook. It is among the report's outputs, so without it DVC takes the stage for stale."""
OUTDATED = (
    f"{REPORT}/{WORKBOOK} is out of date: it is open in another program, such as Excel, or is read-only. "
    "All other results and the report are up to date. Close it, then run again."
)


def is_outdated(root: Path) -> bool:
    return (root / REPORT / NOTICE).exists()


def withdraw_notice(root: Path) -> None:
    (root / REPORT / NOTICE).unlink(missing_ok=True)


def put_in_place(root: Path, new: Path) -> None:
    """Replace the workbook with `new`, or else leave the notice. One that is already right may stay open."""
    path = root / REPORT / WORKBOOK
    try:
        if not (path.is_file() and filecmp.cmp(new, path, shallow=False)):
            new.replace(path)
    except PermissionError:
        write_text(root / REPORT / NOTICE, OUTDATED + "\n")
    else:
        withdraw_notice(root)
