"""One file read by itself, as ingest would read it: for `soilshear inspect` and notebooks."""

import hashlib
import posixpath
from dataclasses import dataclass, replace
from pathlib import Path

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.material import Materials
from soilshear.model.record import TestRecord
from soilshear.model.settings import Settings
from soilshear.project.dvc.data import real_place
from soilshear.project.graph import PARAMS, RAW_DATA
from soilshear.project.joining import joined_specimens
from soilshear.project.raw_data import OpenSeries, check_readable, load_profiles, open_series, sheet_kind
from soilshear.project.workspace import load_settings
from soilshear.readers.contents import read_contents, refused
from soilshear.readers.series_folder import SeriesFolder
from soilshear.readers.table.layout import Request
from soilshear.readers.unused_settings import Use
from soilshear.readers.workbook import is_workbook
from soilshear.tables.columns import Row

_ON_OTHER_FILES = (codes.MISSING_FILE, codes.NOT_DATA)


@dataclass(frozen=True)
class SingleFile:
    """`records` are by the names of their parts. `findings` are about no one specimen."""

    records: dict[str, TestRecord]
    materials: Materials
    settings: Settings
    request: Request
    findings: list[Finding]
    name: str
    """Within its series."""


def read_path(path: Path, stated: Row | None = None) -> SingleFile:
    """Read a file with the sheets beside it, and the settings of the workspace that it or the user is in."""
    path.stat()
    path = real_place(path)
    root, settings = _workspace([*path.parents, Path.cwd()])
    folder = _folder_of(path)
    file = path.relative_to(folder).as_posix()
    files = sorted({file, *(other.name for other in folder.iterdir() if other.is_file())})
    series = open_series(folder.parent, folder.name, files, load_profiles(root or folder), settings.ingest)
    return read_in_series(series, folder, file, settings, stated)


def read_in_series(
    series: OpenSeries, folder: Path, file: str, settings: Settings, stated: Row | None = None
) -> SingleFile:
    read = _read(series, file, _content(series, folder, file, settings), settings, stated)
    return _with_other_stages(read, series, folder, settings, stated)


def _content(series: OpenSeries, folder: Path, file: str, settings: Settings) -> bytes | Finding:
    """Or why the file may not be read."""
    path = folder / file
    try:
        check_readable(path, next((each for each in path.parents if each.name == RAW_DATA), folder), settings.ingest)
    except InputError as error:
        return error.finding
    return series.folder.blocked or path.read_bytes()


def _with_other_stages(
    read: SingleFile, series: OpenSeries, folder: Path, settings: Settings, stated: Row | None
) -> SingleFile:
    """A file that holds one stage is reduced with the rest of its specimen."""
    records = list(read.records.values())
    names = {record.specimen.stage_of.casefold() for record in records if record.specimen.stage_of}
    if not names:
        return read
    for file in dict.fromkeys(file for name in sorted(names) for file in series.folder.files_of(name)):
        if file != read.name and series.role(file) == "data":
            others = _read(series, file, _content(series, folder, file, settings), settings, stated).records.values()
            records += [record for record in others if (record.specimen.stage_of or "").casefold() in names]
    specimens = [each for each, _ in joined_specimens(records, [record.log is not None for record in records])]
    return replace(
        read, records={each.specimen.stage_of or each.specimen.source.part or "": each for each in specimens}
    )


def read_bytes(name: str, content: bytes, stated: Row | None = None) -> SingleFile:
    """The same for what is in no folder, and so has no sheets."""
    root, settings = _workspace([Path.cwd()])
    series = OpenSeries(SeriesFolder(name, [name], load_profiles(root or Path.cwd())), prefix="")
    return _read(series, name, content, settings, stated)


def _workspace(folders: list[Path]) -> tuple[Path | None, Settings]:
    root = next((folder for folder in folders if (folder / PARAMS).is_file()), None)
    return root, load_settings(root) if root else Settings()


def series_yaml_of(path: Path) -> Path:
    """Where the file's series.yaml is, or would be."""
    folder = _folder_of(real_place(path))
    return next(
        (each for each in sorted(folder.iterdir()) if sheet_kind(each.name) == "series"), folder / "series.yaml"
    )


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


def _read(
    series: OpenSeries, file: str, content: bytes | Finding, settings: Settings, stated: Row | None
) -> SingleFile:
    """`content` is a finding where the file may not be read."""
    source_file = series.prefix + file
    sha256 = hashlib.sha256(content).hexdigest() if isinstance(content, bytes) else None
    description = series.folder.describe(file, source_file, posixpath.splitext(source_file)[0], sha256, stated)
    if isinstance(content, bytes):
        contents = read_contents(content, description, settings.ingest)
    else:
        contents = refused(description, content)
    findings = [finding for finding in series.findings if finding.code not in _ON_OTHER_FILES] + contents.findings
    is_book = isinstance(content, bytes) and is_workbook(content)
    unused = series.unused_settings([Use(file, record.specimen, is_book) for record in contents.records.values()])
    # What does nothing for this file may be meant for another.
    is_alone = all(other == file or series.role(other) != "data" for other in series.folder.files)
    findings += [finding for finding in unused if is_alone or finding.line]
    settings = settings.overridden(series.folder.config.settings.model_dump())
    return SingleFile(contents.records, Materials(series.materials), settings, description.request, findings, file)
