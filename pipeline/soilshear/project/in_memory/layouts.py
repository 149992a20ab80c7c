"""A series' files in groups of one layout, each with what stands in its way."""

from dataclasses import dataclass
from functools import partial

from soilshear.model.findings import Finding, InputError
from soilshear.model.grouping import grouped
from soilshear.model.table_use import TableUse
from soilshear.project.graph import RAW_DATA
from soilshear.project.in_memory.remembered import Memory
from soilshear.project.in_memory.series_reader import ReducedFile, SeriesReader
from soilshear.project.raw_data import check_readable
from soilshear.readers.dispatch import grids_of
from soilshear.readers.table.grid import HEAD_ROWS, Grid
from soilshear.readers.table.starter import guessed_use
from soilshear.readers.workbook import is_workbook

_NOT_TABLES_OF_READINGS = ("ags4", "ele_ds7")


@dataclass(frozen=True)
class FileState:
    """`layout` is the same for files that one set of answers serves."""

    name: str
    layout: tuple[str, ...]
    statuses: tuple[str, ...]
    findings: tuple[Finding, ...]

    @property
    def questions(self) -> frozenset[str]:
        return frozenset(question.text for finding in self.findings for question in finding.questions)


_STATES = Memory[FileState](20_000)


def by_layout(reader: SeriesReader) -> list[list[FileState]]:
    states = [_STATES.get(reader.key_of(file), partial(_state, reader, file)) for file in reader.data_files]
    return list(grouped(states, lambda state: state.layout).values())


def _state(reader: SeriesReader, file: str) -> FileState:
    reduced = reader.reduce(file)
    table = table_of(reader, reduced)
    kinds = {record.specimen.source.layout or "" for record in reduced.file.records.values()}
    errors = {str(finding.code) for finding in reduced.findings if finding.severity == "error" and kinds == {""}}
    statuses = tuple(each.result.status for each in reduced.specimens)
    return FileState(
        file,
        table.headers + table.header_units if table else ("", *sorted(kinds | errors)),
        statuses,
        tuple(reduced.findings),
    )


def table_of(reader: SeriesReader, reduced: ReducedFile) -> TableUse | None:
    """As it was read, or else the likeliest table of a file that was not understood."""
    records = reduced.file.records.values()
    if table := next((record.table for record in records if record.table), None):
        return table
    if any(record.specimen.source.layout in _NOT_TABLES_OF_READINGS for record in records):
        return None
    return guessed_use(grids_in(reader, reduced), reduced.file.request)


def grids_in(reader: SeriesReader, reduced: ReducedFile) -> list[Grid]:
    """A workbook's sheets or a text's likeliest split; none if the file cannot be opened."""
    path, limits = reader.folder / reduced.file.name, reader.settings.ingest
    try:
        check_readable(path, reader.root / RAW_DATA, limits)
        content = path.read_bytes()
        grids = grids_of(content, reduced.file.request.options, limits)
        list(grids[0].filled_rows(HEAD_ROWS))  # Splitting is lazy, and fails on an unclosed quotation mark.
    except (InputError, IndexError):
        return []
    return grids if is_workbook(content) else grids[:1]
