"""What the per-file stages share: settings by series, and findings that survive any fault."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import Any

from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import Settings
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table
from soilshear.tables.results import SERIES


def settings_by_series(root: Path, settings: Settings) -> dict[str, Settings]:
    """params.yaml with the changes that each series.yaml makes."""
    return {
        row["series"]: settings.overridden(json.loads(row["settings"])) if "settings" in row else settings
        for row in read_table(root, SERIES)
    }


def finding_for(error: Exception) -> Finding:
    """One file must never stop the others, even where the fault is soilshear's own."""
    if isinstance(error, InputError):
        return error.finding
    message = (
        f"soilshear failed on this file ({type(error).__name__}: {str(error)[:200]}). Check that it is a whole "
        "log; if it is, report the fault with the file."
    )
    return Finding("error", "internal_error", message)


def stored(findings: Iterable[Finding]) -> list[tuple[Any, ...]]:
    """Findings as a pack keeps them: without file or specimen, since a pack's keys leave those out."""
    return [astuple(finding)[:4] for finding in findings]


def restored(findings: Sequence[Sequence[Any]], row: Row) -> list[Finding]:
    return [Finding(*finding).about(row["source_file"], row["specimen"]) for finding in findings]
