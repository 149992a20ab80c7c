"""A series' files reduced in memory, as they are stored or with changes that are not saved yet."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.project.graph import RAW_DATA
from soilshear.project.in_memory.remembered import data_files
from soilshear.project.raw_data import load_profiles, open_series, sheet_kind
from soilshear.project.single_file import SingleFile, read_in_series
from soilshear.project.workspace import load_settings
from soilshear.reduction.steps import Reduced, reduce_specimen
from soilshear.storage.files import digest


@dataclass(frozen=True)
class ReducedFile:
    file: SingleFile
    specimens: list[Reduced]

    @property
    def findings(self) -> list[Finding]:
        return [*self.file.findings, *(finding for each in self.specimens for finding in each.result.findings)]


class SeriesReader:
    """`unsaved` holds the content of sheets or of series.yaml, by their names in the series' folder."""

    def __init__(self, root: Path, name: str, files: list[str], unsaved: Mapping[str, bytes] | None = None) -> None:
        self.root, self.name, self.settings = root, name, load_settings(root)
        self.folder = root / RAW_DATA / name
        files = sorted({*files, *(unsaved or ())})
        self.series = open_series(root / RAW_DATA, name, files, load_profiles(root), self.settings.ingest, unsaved)
        self.data_files = [file for file in files if self.series.role(file) == "data"]

    def reduce(self, file: str) -> ReducedFile:
        read = read_in_series(self.series, self.folder, file, self.settings)
        records = read.records.values()
        return ReducedFile(
            read, [reduce_specimen(each, read.materials.of(each.specimen), read.settings) for each in records]
        )

    def key_of(self, file: str) -> str:
        """Changes with all that `reduce(file)` depends on, which includes the files of its other stages."""
        folder = self.series.folder
        specimens = [row.values["stage_of"] for row in folder.rows.get(file, []) if "stage_of" in row.values]
        stages = [other for name in specimens for other in folder.files_of(name)]
        return digest(self._series_key, [self._file_keys.get(each) for each in (file, *stages)])

    @cached_property
    def _series_key(self) -> str:
        series, is_alone = self.series, len(self.data_files) == 1
        return digest(repr((self.settings, series.folder.config, series.materials, series.findings)), is_alone)

    @cached_property
    def _file_keys(self) -> dict[str, str]:
        files = data_files(self.root / RAW_DATA, self.series, self.settings.ingest)
        return {each.description.file: each.key for each in files}


def sheet_name(files: list[str], kind: str) -> str:
    """The series' file of this kind, or the name that a new one gets."""
    new = "series.yaml" if kind == "series" else f"{kind}.csv"
    return next((file for file in files if sheet_kind(file) == kind), new)


def in_workspace(series: str, file: str) -> str:
    return f"{RAW_DATA}/{file}" if series == "." else f"{RAW_DATA}/{series}/{file}"
