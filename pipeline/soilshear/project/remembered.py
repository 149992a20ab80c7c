"""Files read and specimens reduced in memory, each again only when something that it depends on has changed."""

import hashlib
import posixpath
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Generic, TypeVar

from soilshear.model.findings import Finding, InputError, WorkspaceError
from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import IngestSettings, Settings
from soilshear.project.joining import joined
from soilshear.project.raw_data import OpenSeries, check_readable
from soilshear.readers.contents import FileContents, read_contents, refused
from soilshear.readers.description import FileDescription
from soilshear.readers.workbook import is_workbook
from soilshear.reduction.steps import Reduced, reduce_specimen
from soilshear.storage.files import digest, file_sha256
from soilshear.tables.columns import by_name
from soilshear.tables.sheets import REVIEW

_Value = TypeVar("_Value")


class _Memory(Generic[_Value]):
    """The values that were last used. One thread at a time may use it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: dict[str, _Value] = {}

    def get(self, key: str, compute: Callable[[], _Value]) -> _Value:
        self._values[key] = self._values.pop(key) if key in self._values else compute()
        if len(self._values) > self._size:
            del self._values[next(iter(self._values))]
        return self._values[key]


@dataclass(frozen=True)
class DataFile:
    """`key` changes with all that its reading depends on. `refusal` is why it may not be read."""

    path: Path
    description: FileDescription
    limits: IngestSettings
    refusal: Finding | None
    key: str

    def contents(self) -> tuple[FileContents, bool]:
        """With whether it is a workbook."""
        return _CONTENTS.get(self.key, self._read)

    def outline(self) -> "Outline":
        return _OUTLINES.get(self.key, self._outline)

    def _read(self) -> tuple[FileContents, bool]:
        if self.refusal:
            return refused(self.description, self.refusal), False
        content = self.path.read_bytes()
        if hashlib.sha256(content).hexdigest() != self.description.sha256:
            raise WorkspaceError(f"{self.path} changed while it was being read. Try again once it is copied.")
        return read_contents(content, self.description, self.limits), is_workbook(content)

    def _outline(self) -> "Outline":
        contents, is_book = self.contents()
        members = [
            Member(self, part, replace(record, log=None, table=None), record.log is not None)
            for part, record in contents.records.items()
        ]
        return Outline(members, contents.findings, is_book)


@dataclass(frozen=True)
class Member:
    """A specimen's record in one file, without its readings. Stages in files of their own are several members."""

    file: DataFile
    part: str
    record: TestRecord
    has_log: bool


@dataclass(frozen=True)
class Outline:
    members: list[Member]
    findings: list[Finding]
    is_workbook: bool


# Readings are large, so few are kept.
_CONTENTS = _Memory[tuple[FileContents, bool]](64)
_OUTLINES = _Memory[Outline](30_000)
_RESULTS = _Memory[SpecimenResult](30_000)


def present_sha256(raw_data: Path, source_file: str, limits: IngestSettings) -> str | None:
    """None for a file that may not be read."""
    path = raw_data / source_file
    try:
        check_readable(path, raw_data, limits)
    except InputError:
        return None
    status = path.stat()
    return _sha256(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino))


@lru_cache(60_000)
def _sha256(path: Path, _state: tuple[int, ...]) -> str:
    return file_sha256(path)


def data_files(
    raw_data: Path, series: OpenSeries, hashes: Mapping[str, str | None], limits: IngestSettings
) -> list[DataFile]:
    """Described and named as ingest does. `hashes` are by path under raw_data."""
    files = [file for file in series.folder.files if series.role(file) == "data"]
    stems = Counter(posixpath.splitext(file)[0] for file in files)
    shared_key = digest(str(raw_data), repr(limits), repr(series.folder.profiles))
    found = []
    for file in files:
        source_file, stem, refusal = series.prefix + file, posixpath.splitext(file)[0], series.folder.blocked
        try:
            check_readable(raw_data / source_file, raw_data, limits)
        except InputError as error:
            refusal = error.finding
        name = series.prefix + (stem if stems[stem] == 1 else file)
        description = series.folder.describe(file, source_file, name, hashes[source_file])
        key = digest(shared_key, _what_is_said(description), repr(refusal))
        found.append(DataFile(raw_data / source_file, description, limits, refusal, key))
    return found


def _what_is_said(description: FileDescription) -> str:
    """Without the empty columns that a first decision adds, for which the whole series would be read again."""
    said = {
        "request": (description.request.options.model_dump(exclude_unset=True), description.request.hint),
        "sheet_header": [name for name in description.sheet_header if name not in by_name(REVIEW)],
        "rows": [
            (row.line, row.values, row.errors, list(filter(None, row.texts.values()))) for row in description.rows
        ],
    }
    return repr(vars(description) | said)


@dataclass(frozen=True)
class Reducible:
    """`record` joins the members, under the names that the workspace gives it."""

    members: Sequence[Member]
    record: TestRecord
    material: Material | None
    settings: Settings

    def result(self) -> SpecimenResult:
        files = [(member.file.key, member.part) for member in self.members]
        key = digest(files, repr((self.record.specimen, self.material, self.settings)))
        return _RESULTS.get(key, lambda: self.with_curves().result)

    def with_curves(self) -> Reduced:
        records = [member.file.contents()[0].records[member.part] for member in self.members]
        log = joined(records, [member.has_log for member in self.members]).log
        return reduce_specimen(replace(self.record, log=log), self.material, self.settings)
