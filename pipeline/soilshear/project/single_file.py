"""One file taken through the stages' own steps in memory, for `soilshear inspect` and notebooks."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from soilshear.analysis.curves import extremes, make_curve
from soilshear.analysis.rules import Case, check_specimen
from soilshear.analysis.state import Materials, add_state, complete_result
from soilshear.analysis.strength import extract_values
from soilshear.model.channels import Part
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import Settings
from soilshear.project.graph import PARAMS, RAW_DATA
from soilshear.project.raw_data import check_readable, load_profiles, open_series, sheet_kind
from soilshear.project.stages.ingest import RawFile, describe_specimens, summarise
from soilshear.project.workspace import load_settings
from soilshear.readers.dispatch import read_file
from soilshear.readers.table.layout import Request
from soilshear.tables.columns import Row


@dataclass
class ReadSpecimen:
    part: Part
    row: Row
    material: Row
    findings: list[Finding]


@dataclass
class ReadFile:
    specimens: list[ReadSpecimen]
    settings: Settings
    request: Request
    findings: list[Finding]


def _folder_of(path: Path) -> Path:
    """The file's series, by the same rule as in raw_data."""
    if not any(parent.name == RAW_DATA for parent in path.parents):
        return path.parent
    return next(
        folder
        for folder in path.parents
        if RAW_DATA in (folder.name, folder.parent.name)
        or any(sheet_kind(other.name) in ("series", "specimens") for other in folder.iterdir())
    )


def read_one(path: Path, stated: Row | None = None) -> ReadFile:
    """Read a file with the sheets beside it, and the settings of the workspace it or the user is in."""
    path.stat()
    path = path.resolve()
    root = next((folder for folder in [*path.parents, Path.cwd()] if (folder / PARAMS).is_file()), None)
    settings = load_settings(root) if root else Settings()
    folder = _folder_of(path)
    file = path.relative_to(folder).as_posix()
    files = sorted({file, *(other.name for other in folder.iterdir() if other.is_file())})
    series = open_series(folder.parent, folder.name, files, load_profiles(root or folder), settings.ingest)
    if stated:
        series.folder.state(file, stated)
    request = series.folder.request(file)
    try:
        check_readable(path, folder, settings.ingest)
        blocked = series.folder.blocked
        parts = [Part(findings=[blocked])] if blocked else read_file(path.read_bytes(), request, settings.ingest)
    except InputError as error:
        parts = [Part(findings=[error.finding])]
    entry = RawFile(series, file, series.prefix + file, "data", parts=[summarise(part) for part in parts])
    rows, findings = describe_specimens(entry, str(Path(entry.source_file).with_suffix("").as_posix()))
    materials = Materials(series.materials)
    specimens = [
        ReadSpecimen(part, row, materials.of(row), [f for f in findings if f.specimen == row["specimen"]])
        for part, row in zip(parts, rows, strict=True)
    ]
    general = [
        f for f in [*series.findings, *findings] if not f.specimen and f.code not in ("missing_file", "not_data")
    ]
    return ReadFile(specimens, settings.overridden(series.folder.config.settings.model_dump()), request, general)


def reduce_one(specimen: ReadSpecimen, settings: Settings) -> tuple[Row, Curve | None, list[Finding]]:
    """The specimen's values and curve, with all its findings but those that need the other specimens."""
    row, log, curve = dict(specimen.row), specimen.part.log, None
    found: list[Finding] = []
    try:
        if log and "log" in row:
            with np.errstate(all="ignore"):
                smoothed = make_curve(log, row, settings.smooth)
                curve, found = smoothed.curve, smoothed.findings
                row |= smoothed.summary
                values, findings = extract_values(curve, row, settings.extract)
            row |= values
            found += findings
        elif row["kind"] == "result" and "test" in row:
            complete_result(row)
        else:
            return row, None, specimen.findings
        found += add_state(row, specimen.material)
        found += check_specimen(Case(row, specimen.material, extremes(curve) if curve else [], settings.validation))
    except InputError as error:
        found.append(error.finding)
    return (
        row,
        curve,
        specimen.findings + [finding.about(row["source_file"], row["specimen"]) for finding in found],
    )
