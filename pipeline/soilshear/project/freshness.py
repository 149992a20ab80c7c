"""Whether a workspace's results still follow from its inputs, settings and code."""

from pathlib import Path

from soilshear.model import codes
from soilshear.project.dvc.commands import stale_stages
from soilshear.project.graph import RAW_DATA, RELATIONS
from soilshear.project.raw_data import list_series
from soilshear.project.relation_folder import is_unwatched
from soilshear.storage.files import file_sha256
from soilshear.tables.csv_files import read_table
from soilshear.tables.results import FINDINGS, INPUTS


def changed_inputs(root: Path) -> list[str]:
    """Files of raw_data that are not as ingest read them."""
    recorded = {row["source_file"]: row.get("sha256") for row in read_table(root, INPUTS)}
    raw_data = root / RAW_DATA
    present = {
        file if folder == "." else f"{folder}/{file}"
        for folder, files in list_series(raw_data).items()
        for file in files
    }
    return sorted(
        (present ^ recorded.keys())
        | {file for file in present if recorded.get(file) and file_sha256(raw_data / file) != recorded[file]}
    )


def _was_unwatched(root: Path) -> bool:
    """Whether the last run had relations that DVC knew nothing of. They may since have been removed."""
    findings = read_table(root, FINDINGS) if (root / FINDINGS.path).exists() else []
    return any(row["code"] == codes.RELATIONS_NOT_WATCHED for row in findings)


def staleness(root: Path) -> str | None:
    """Why the results are stale; None if they are not."""
    if not (root / INPUTS.path).exists() or not (root / ".dvc").is_dir():
        return "the pipeline has not run to its end"
    if changed := changed_inputs(root):
        return f"{len(changed)} file(s) in {RAW_DATA} changed since the last run, such as {changed[0]}"
    if is_unwatched(root) or _was_unwatched(root):
        return f"dvc.yaml does not list {RELATIONS}, so plain `dvc repro` misses a change there"
    stages = stale_stages(root)
    return f"settings, software or outputs of {', '.join(stages)} changed since the last run" if stages else None
