"""A sheet's rows as the grid names them, and the changes that come back from it."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from soilshear.apps.page.sheet_columns import words_of
from soilshear.model.findings import InputError
from soilshear.project.editing.sheet_file import SheetFile, SheetRow
from soilshear.project.editing.stored import EditError, read_stored
from soilshear.project.in_memory.series_reader import SeriesReader, in_workspace, sheet_name
from soilshear.readers.description import same_name
from soilshear.tables.sheets import MATERIALS_SHEET, SPECIMENS_SHEET

Cells = dict[str, dict[str, str]]
"""Texts by the row's key, then by the column's name."""


class RowKey(NamedTuple):
    """Whose row it is. Unlike a line number, this still holds after the sheet was changed elsewhere.

    `name` is a file or a material. `repeat` tells apart rows that name the same thing.
    """

    name: str
    part: str = ""
    stage: str = ""
    repeat: int = 0

    def __str__(self) -> str:
        return json.dumps(self, separators=(",", ":"), ensure_ascii=False)

    @classmethod
    def parse(cls, text: str) -> Self:
        name, part, stage, repeat = json.loads(text)
        return cls(str(name), str(part), str(stage), int(repeat))


@dataclass
class GridRow:
    """`known` is what applies where a cell is empty. `marks` give an empty cell's kind of mark, and why."""

    key: str
    cells: dict[str, str] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)
    known: dict[str, str] = field(default_factory=dict)
    marks: dict[str, tuple[str, str]] = field(default_factory=dict)
    note: str = ""


class KeyedSheet:
    """A series' specimens or materials sheet."""

    def __init__(self, reader: SeriesReader, kind: str) -> None:
        self.reader, self.kind = reader, kind
        columns = SPECIMENS_SHEET if kind == "specimens" else MATERIALS_SHEET
        self.naming = ("file", "part", "stage") if kind == "specimens" else ("material",)
        self.columns = {column.name: column for column in columns if column.name not in self.naming}
        stored = read_stored(reader.root, in_workspace(reader.name, sheet_name(reader.series.folder.files, kind)))
        self.file = SheetFile.of(stored, columns, reader.settings.ingest)
        self.rows: dict[RowKey, SheetRow] = {}
        seen = Counter[RowKey]()
        for row in self.file.rows:
            key = self.key_of(row.cells)
            self.rows[key._replace(repeat=seen[key])] = row
            seen[key] += 1

    def key_of(self, cells: Mapping[str, str]) -> RowKey:
        if self.kind == "materials":
            return RowKey(cells["material"])
        try:
            file = self.reader.series.folder.find(cells["file"], 0)
        except InputError:
            file = cells["file"]
        return RowKey(file, cells.get("part", ""), cells.get("stage", ""))

    def grid_row(self, key: RowKey) -> GridRow:
        if key not in self.rows:
            return GridRow(str(key))
        row = self.rows[key]
        problems = {name: _in_words(name, problem) for name, problem in row.problems.items()}
        return GridRow(str(key), {name: row.cells[name] for name in self.columns if row.cells[name]}, problems)

    def apply(self, changes: Cells) -> Cells:
        """The problems, by cell. A row that is left with nothing but its name is removed."""
        problems: Cells = {}
        for text, cells in changes.items():
            key = RowKey.parse(text)
            row = self.rows.get(key)
            for name in (name for name in self.columns if name in cells and (key in self.rows or cells[name].strip())):
                try:
                    row = row or self._added(key)
                    self.file.set(row, name, cells[name])
                except EditError as error:
                    problems.setdefault(text, {})[name] = _in_words(name, str(error))
            if row and not any(row.cells[name] for name in self.columns) and not self.file.has_other_cells(row):
                self.file.remove(row)
        return problems

    def _added(self, key: RowKey) -> SheetRow:
        if self.kind == "specimens" and key.name not in self.reader.data_files:
            raise EditError(f"The series has no file `{key.name}` to read. Empty this cell.")
        return self.file.add(dict(zip(self.naming, key[:3], strict=False)))


def same_key(key: RowKey, among: Iterable[RowKey]) -> RowKey | None:
    """Names are compared as a run compares them."""
    wanted = same_name(key.name), same_name(key.part), key.stage
    return next((each for each in among if (same_name(each.name), same_name(each.part), each.stage) == wanted), None)


def _in_words(name: str, message: str) -> str:
    return words_of(name) + message.removeprefix(name) if message.startswith(f"{name} ") else message
