"""The folders of raw_data: which file is what, and each series' sheets."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError, WorkspaceError, first_few
from soilshear.model.material import Material
from soilshear.model.project import FileRole
from soilshear.model.review import Acceptance
from soilshear.model.settings import IngestSettings
from soilshear.project.dvc.data import POINTER_SUFFIX, is_cache_link
from soilshear.project.graph import PROFILES, RAW_DATA
from soilshear.readers.configuration import built_in_profiles, load_model
from soilshear.readers.decoding import encoding_note, too_large
from soilshear.readers.series import Profile
from soilshear.readers.series_folder import SeriesFolder, read_series_yaml, read_sheet
from soilshear.readers.unused_settings import Use, unused_in_series_yaml, unused_in_specimens_sheet
from soilshear.readers.workbook import is_workbook
from soilshear.tables.flat_rows import filled
from soilshear.tables.sheets import ACCEPTED_SHEET, MATERIALS_SHEET, SPECIMENS_SHEET
from soilshear.tables.specimen_rows import material_from

_CLUTTER = (
    ".*",
    "~$*",
    "*~",
    "thumbs.db",
    "desktop.ini",
    "__macosx",
    "readme*",
    "licen[cs]e*",
    "*.md",
    f"*{POINTER_SUFFIX}",
)
_DOCUMENTS = (".pdf", ".doc", ".docx", ".jpg", ".jpeg", ".png", ".tif", ".tiff")
_SHEETS = {"specimens": SPECIMENS_SHEET, "materials": MATERIALS_SHEET, "accepted": ACCEPTED_SHEET}
_SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")


def is_clutter(name: str) -> bool:
    """Lock files, system files, READMEs and DVC's pointers, which are passed over without a word."""
    return any(fnmatchcase(name.lower(), pattern) for pattern in _CLUTTER)


def sheet_kind(file: str) -> str | None:
    """`series`, `specimens`, `materials` or `accepted`, for a file that describes its folder."""
    stem, suffix = os.path.splitext(file.lower())  # noqa: PTH122 (called for every file of an archive)
    if stem == "series" and suffix in (".yaml", ".yml"):
        return stem
    return stem if stem in _SHEETS and suffix in _SHEET_SUFFIXES else None


def list_series(raw_data: Path) -> dict[str, list[str]]:
    """Files by folder. A folder is a series if it is at the top or has its own series.yaml or specimens sheet."""
    if not raw_data.is_dir():
        raise WorkspaceError(f"{raw_data} is missing. Run `soilshear init` to make it.")
    series: dict[str, list[str]] = defaultdict(list)
    owner: dict[PurePosixPath, PurePosixPath] = {}
    for folder, subfolders, names in os.walk(raw_data):
        links = [name for name in subfolders if Path(folder, name).is_symlink()]
        subfolders[:] = [name for name in subfolders if not is_clutter(name)]
        relative = PurePosixPath(Path(folder).relative_to(raw_data).as_posix())
        describes_itself = any(sheet_kind(name) in ("series", "specimens") for name in names)
        owner[relative] = relative if len(relative.parts) < 2 or describes_itself else owner[relative.parent]
        inside = relative.relative_to(owner[relative])
        series[str(owner[relative])] += [str(inside / name) for name in names + links if not is_clutter(name)]
    return {folder: sorted(files) for folder, files in sorted(series.items()) if files}


def check_readable(path: Path, raw_data: Path, limits: IngestSettings) -> int:
    """The file's size, if it may be read."""
    if is_cache_link(path):
        if not path.exists():
            raise InputError(codes.UNREADABLE_FILE, "This links to DVC's cache, which lacks the file. Run `dvc pull`.")
    elif path.is_symlink() and not path.resolve().is_relative_to(raw_data.resolve()):
        raise InputError(
            codes.OUTSIDE_RAW_DATA, "This is a link to somewhere outside raw_data. Copy the file in instead."
        )
    if not path.is_file():
        raise InputError(
            codes.UNREADABLE_FILE, "This is a broken link, or not an ordinary file. Copy the file in instead."
        )
    if not os.access(path, os.R_OK):
        raise InputError(codes.UNREADABLE_FILE, "There is no permission to read the file. Change its permissions.")
    size = path.stat().st_size
    if size > limits.max_file_mb * 1e6:
        raise too_large(f"The file has {size / 1e6:,.0f} MB, more than {limits.max_file_mb:g}", "max_file_mb")
    return size


def read_unchanged(path: Path, sha256: str | None) -> bytes:
    """A result is kept under the digest that the file had, so other bytes must not enter it."""
    content = path.read_bytes()
    if hashlib.sha256(content).hexdigest() != sha256:
        raise WorkspaceError(f"{path} changed while it was being read. Try again once it is copied.")
    return content


def load_profiles(root: Path) -> dict[str, Profile]:
    profiles = dict(built_in_profiles())
    for path in sorted((root / PROFILES).glob("*.y*ml")):
        if not is_clutter(path.name):
            try:
                profiles[f"{PROFILES}/{path.name}"] = load_model(path.read_bytes(), Profile)
            except InputError as error:
                raise WorkspaceError(str(error.finding.about_file(f"{PROFILES}/{path.name}"))) from None
    return profiles


@dataclass
class OpenSeries:
    """A series with its sheets read. `prefix` turns a file's name into its path under raw_data."""

    folder: SeriesFolder
    prefix: str
    materials: list[Material] = field(default_factory=list)
    acceptances: list[Acceptance] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def role(self, file: str) -> FileRole:
        if sheet_kind(file):
            return "sheet"
        return "ignored" if self.folder.is_ignored(file) or is_document(file) else "data"

    def unused_settings(self, uses: Sequence[Use]) -> list[Finding]:
        """What its series.yaml and specimens sheet say that none of these specimens can use."""
        folder = self.folder
        config_file = next((self.prefix + file for file in folder.files if sheet_kind(file) == "series"), "")
        return [
            *(finding.about_file(config_file) for finding in unused_in_series_yaml(folder, uses)),
            *(finding.about_file(folder.sheet_file) for finding in unused_in_specimens_sheet(folder, uses)),
        ]


def is_document(file: str) -> bool:
    return file.lower().endswith(_DOCUMENTS)


def series_name(folder: str) -> str:
    """In the results. Files that lie loose in raw_data take its name."""
    return RAW_DATA if folder == "." else folder


def open_series(
    raw_data: Path,
    name: str,
    files: list[str],
    profiles: dict[str, Profile],
    limits: IngestSettings,
    unsaved: Mapping[str, bytes] | None = None,
) -> OpenSeries:
    """`unsaved` stands in for the content of some of its sheets."""
    series = OpenSeries(SeriesFolder(series_name(name), files, profiles), "" if name == "." else f"{name}/")
    for kind in ("series", *_SHEETS):
        sheets = [file for file in files if sheet_kind(file) == kind]
        if not sheets:
            continue
        source_file = series.prefix + sheets[0]
        try:
            if len(sheets) > 1:
                raise InputError(
                    codes.DUPLICATE_SHEET, f"{' and '.join(sheets)} would both describe this folder. Keep one."
                )
            content = (unsaved or {}).get(sheets[0])
            if content is None:
                check_readable(raw_data / source_file, raw_data, limits)
                content = (raw_data / source_file).read_bytes()
            if kind == "series":
                series.folder.config = read_series_yaml(content, profiles)
                unused = series.folder.unused_patterns([file for file in files if series.role(file) == "data"])
                series.findings += [finding.about_file(source_file) for finding in unused]
            else:
                _add_sheet(series, kind, source_file, content, limits)
            if not is_workbook(content):
                series.findings += [note.about_file(source_file) for note in encoding_note(content)]
        except InputError as error:
            series.findings.append(error.finding.about_file(source_file))
            # Without these two, origin, stresses or exclusions could be missed.
            if kind in ("series", "specimens"):
                message = f"Not read, because {source_file} has an error. Correct that file first."
                series.folder.blocked = series.folder.blocked or Finding("error", codes.SERIES_BLOCKED, message)
    return series


def _add_sheet(series: OpenSeries, kind: str, source_file: str, content: bytes, limits: IngestSettings) -> None:
    folder = series.folder
    records = read_sheet(content, _SHEETS[kind], limits)
    findings = list(records.notes)
    if kind == "specimens":
        folder.sheet_header = records.header
    for record in records.rows:
        place = {"series": folder.name, "source_file": source_file, "source_line": record.line}
        try:
            file = folder.find(record.values["file"], record.line) if "file" in record.values else None
        except InputError as error:
            findings.append(error.finding)
            continue
        if kind == "specimens" and file:
            # The row's errors go to its specimens, so that none is reduced with a value missing.
            folder.sheet_file = source_file
            folder.rows[file].append(record)
        elif record.errors:
            findings += record.errors
        elif kind == "materials":
            series.materials.append(material_from(record.values | place | {"origin": folder.config.origin}))
        elif file:
            series.acceptances.append(filled(Acceptance, record.values | place, file=series.prefix + file))
    if kind == "specimens" and (unread := [file for file in folder.rows if series.role(file) != "data"]):
        message = f"The rows for {first_few(unread, 5)} have no effect, since those files are ignored or are no logs."
        findings.append(Finding("note", codes.SETTING_UNUSED, message, folder.rows[unread[0]][0].line))
    series.findings += [finding.about_file(source_file) for finding in findings]
