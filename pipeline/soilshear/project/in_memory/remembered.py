"""Files read and specimens reduced in memory, each again only when something that it depends on has changed."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Generic, TypeVar

from soilshear.model.findings import Finding, InputError
from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import IngestSettings, Settings
from soilshear.project.joining import joined
from soilshear.project.names import names_of_files
from soilshear.project.raw_data import OpenSeries, check_readable, read_unchanged
from soilshear.readers.contents import FileContents, read_contents, refused
from soilshear.readers.description import FileDescription
from soilshear.readers.workbook import is_workbook
from soilshear.reduction.steps import Reduced, reduce_specimen
from soilshear.storage.files import digest, file_sha256
from soilshear.tables.columns import by_name
from soilshear.tables.sheets import REVIEW

_Value = TypeVar("_Value")
_REMEMBERING = threading.RLock()
"""The page's requests come in threads. One lock serves every memory, since a value may need another memory's."""


class Memory(Generic[_Value]):
    """The values that were last used."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: dict[str, _Value] = {}

    def get(self, key: str, compute: Callable[[], _Value]) -> _Value:
        with _REMEMBERING:
            # Put in anew, so that the first key is always the one that has gone unused for longest.
            value = self._values.pop(key) if key in self._values else compute()
            self._values[key] = value
            if len(self._values) > self._size:
                del self._values[next(iter(self._values))]
            return value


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
        content = read_unchanged(self.path, self.description.sha256)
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
_CONTENTS = Memory[tuple[FileContents, bool]](64)
_OUTLINES = Memory[Outline](30_000)
_RESULTS = Memory[SpecimenResult](30_000)


def present_sha256(raw_data: Path, source_file: str, limits: IngestSettings) -> str | None:
    """None for a file that may not be read."""
    path = raw_data / source_file
    try:
        check_readable(path, raw_data, limits)
    except InputError:
        return None
    return _sha256(path)


def _sha256(path: Path) -> str:
    status = path.stat()
    return _sha256_while(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino))


@lru_cache(60_000)
def _sha256_while(path: Path, _state: tuple[int, ...]) -> str:
    return file_sha256(path)


def data_files(raw_data: Path, series: OpenSeries, limits: IngestSettings) -> list[DataFile]:
    files = [file for file in series.folder.files if series.role(file) == "data"]
    names = names_of_files(series.prefix + file for file in files)
    shared_key = digest(str(raw_data), repr(limits), repr(series.folder.profiles))
    found = []
    for file in files:
        source_file, sha256, refusal = series.prefix + file, None, series.folder.blocked
        try:
            check_readable(raw_data / source_file, raw_data, limits)
            sha256 = _sha256(raw_data / source_file)
        except InputError as error:
            refusal = error.finding
        description = series.folder.describe(file, source_file, names[source_file], sha256)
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
