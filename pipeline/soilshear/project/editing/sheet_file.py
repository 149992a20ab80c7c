"""Changing the cells of a specimens, materials or accepted sheet, with all else in the file kept."""

import codecs
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isclose
from typing import Self

from soilshear.model.findings import InputError
from soilshear.model.settings import IngestSettings
from soilshear.model.units import conversion
from soilshear.project.editing.sheet_text import TextRow, local_delimiter, text_rows
from soilshear.project.editing.stored import EditError, Stored
from soilshear.project.editing.text_form import TextForm
from soilshear.readers.dispatch import grids_of
from soilshear.readers.series import ReadOptions
from soilshear.readers.sheets import HeadedTable, Record, find_table, is_another_header, is_units_row, read_table
from soilshear.readers.table.grid import SPACES
from soilshear.readers.table.numbers import Cell, as_text, decimal_mark, looks_numeric, to_number
from soilshear.readers.typed_values import typed_value, unit_of
from soilshear.readers.workbook import is_workbook
from soilshear.tables.columns import Column, Row, by_name

_END_OF_FILE = "\x1a"


@dataclass(eq=False)
class SheetRow:
    """`line` is 0 for a row that was added. Numbers are in the unit that their column's known name ends in.

    `cells` has a text for every known column, "" if it is empty or absent. `values` are those that can be read, and
    `problems` say why the others cannot.
    """

    line: int
    cells: dict[str, str]
    values: Row = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)


class SheetFile:
    """Every change raises an EditError, and changes nothing, if the value is bad or the sheet is not editable."""

    def __init__(self, stored: Stored, columns: tuple[Column, ...], limits: IngestSettings) -> None:
        self.stored, self.columns, self._limits = stored, by_name(columns), limits
        self.rows: list[SheetRow] = []
        self.reason = ""
        """Why it is not editable, and what to do."""
        self.decimal: str | None = "."
        self._delimiter, self._mark, self._width = ",", ".", 0
        self._key, self._is_changed = columns[0].name, False
        self._places: dict[str, int] = {}
        self._units: dict[str, str | None] = {}
        self._texts: dict[SheetRow, TextRow] = {}

    @classmethod
    def of(cls, stored: Stored, columns: tuple[Column, ...], limits: IngestSettings) -> Self:
        sheet = cls(stored, columns, limits)
        try:
            sheet._open()
        except InputError as error:
            sheet.reason = str(error.finding.about_file(stored.name))
        except EditError as error:
            sheet.reason = str(error)
        return sheet

    @property
    def is_editable(self) -> bool:
        return not self.reason

    @property
    def names(self) -> list[str]:
        """The known columns that it has."""
        return list(self._places)

    def set(self, row: SheetRow, name: str, text: str) -> None:
        """An empty text clears the cell."""
        self._require_editable()
        if text == row.cells[name]:
            return
        text = " ".join(as_text(text).replace("\0", " ").splitlines())
        value = self.value_of(name, text)
        written = self._written(name, text, value)
        self._form.encoded(written)
        if written or name in self._places:
            self._texts[row].put(self._place(name), written)
        row.cells[name], self._is_changed = text, True
        row.values = {other: each for other, each in (row.values | {name: value}).items() if each is not None}
        row.problems.pop(name, None)

    def add(self, cells: Mapping[str, str]) -> SheetRow:
        """After the table's last row."""
        self._require_editable()
        for name, text in cells.items():
            self._form.encoded(self._written(name, text, self.value_of(name, text)))
        for name in (name for name in self.columns if cells.get(name)):
            self._place(name)
        row, typed = SheetRow(0, dict.fromkeys(self.columns, "")), TextRow([], self._delimiter, self._form.newline)
        typed.widen(self._width)
        last = self._texts[self.rows[-1]] if self.rows else self._last_of_header
        if not last.end.endswith(("\r", "\n")):
            last.end, typed.end = last.end + typed.end, ""
        self._all.insert(self._all.index(last) + 1, typed)
        self.rows.append(row)
        self._texts[row] = typed
        for name, text in cells.items():
            self.set(row, name, text)
        return row

    def remove(self, row: SheetRow) -> None:
        self._require_editable()
        self.rows.remove(row)
        self._all.remove(self._texts.pop(row))
        self._is_changed = True

    def has_other_cells(self, row: SheetRow) -> bool:
        """Whether the row holds anything under a column that is not known, which would go with it."""
        cells, known = self._texts[row].cells, self._places.values()
        return any(cell.strip(' \t"') for index, cell in enumerate(cells) if index not in known)

    def value_of(self, name: str, text: str) -> str | float | None:
        """Either decimal mark may be typed. Only in a number like 1,234 must it be the sheet's own."""
        column, own = self.columns[name], self.decimal if self.decimal and self.decimal in text else None
        try:
            value = typed_value(column, text, None, own)
        except ValueError as error:
            raise EditError(str(error)) from None
        if column.kind == "integer" and isinstance(value, float) and value % 1:
            raise EditError(f"{name} is {value:g}, which is not a whole number.")
        return value

    def content(self) -> bytes:
        """It is read back as a run would read it, so that no change can alter the meaning of another cell."""
        if not self._is_changed:
            return self.stored.content or b""
        # 2,650 is clear only while some other cell shows the decimal mark.
        for row, name in self._misread():
            if name in row.values and self.columns[name].kind != "text":
                self._texts[row].put(self._places[name], self._written(name, "", row.values[name]))
        if misread := self._misread():
            row, name = misread[0]
            raise EditError(
                f"{self.stored.name} was not saved, since `{row.cells[name]}` under {name} would not be read as "
                "it is meant: its row would pass for a comment, a total or a header. Word it differently."
            )
        return self._content()

    def _content(self) -> bytes:
        end = _END_OF_FILE if self._form.text.endswith(_END_OF_FILE) else ""
        return self._form.encoded("".join(map(str, self._all)) + end)

    def _misread(self) -> list[tuple[SheetRow, str]]:
        again = SheetFile.of(replace(self.stored, content=self._content()), tuple(self.columns.values()), self._limits)
        again._require_editable()
        starts, line = {}, 1
        for typed in self._all:
            starts[typed] = line
            line += len(re.findall(r"\r\r\n|\r\n|\r|\n", str(typed)))
        read = {row.line: row.values for row in again.rows}
        return [
            (row, name)
            for row in self.rows
            for name, value in row.values.items()
            if not _is_same(value, read.get(starts[self._texts[row]], {}).get(name))
        ]

    def _open(self) -> None:
        content = self.stored.content or b""
        if is_workbook(content):
            self.reason = (
                f"{self.stored.name} is a workbook, whose formulas and formats could be lost, so it is left alone. "
                "Change it in Excel, or save it there as CSV and remove the workbook."
            )
            self._read(self._table(content))
            return
        self._form = TextForm.of(self.stored)
        if not self._form.text.strip():
            self._form = TextForm(self.stored.name, f"{self._key}\r\n", "utf-8", codecs.BOM_UTF8, "\r\n")
        table = self._table(self._form.encoded(self._form.text))
        if len(table.header[1]) == 1:
            delimiter = "\t" if self.stored.name.lower().endswith(".tsv") else local_delimiter()
            table = replace(table, grid=replace(table.grid, delimiter=delimiter))
        self._delimiter, self._width = table.grid.delimiter or ",", len(table.header[1])
        by_line = text_rows(self._form.text.rstrip(_END_OF_FILE), table.grid)
        self._all = list(by_line.values())
        header_lines, last_of_header = self._read(table)
        self._headers, self._last_of_header = [by_line[line] for line in header_lines], by_line[last_of_header]
        self._texts = {row: by_line[row.line] for row in self.rows}

    def _table(self, content: bytes) -> HeadedTable:
        grids = [grid for grid in grids_of(content, ReadOptions(), self._limits) if not grid.is_hidden]
        table = find_table(grids, self.columns, [self._key])
        if table is None:
            raise EditError(f"{self.stored.name} has no header with a `{self._key}` column. Add one in an editor.")
        return table

    def _read(self, table: HeadedTable) -> tuple[list[int], int]:
        """The lines on which the header stands or is repeated, and the line after which the rows start."""
        records = read_table(table, self.columns, ReadOptions()).rows
        line, header = table.header[0], _trimmed(table.header[1])
        below = {at: cells for at, cells in table.grid.unmerged(line + 1).filled_rows() if at >= line}
        headers = [at for at, cells in below.items() if _trimmed(cells) == header]
        first = next((at for at in below if at not in headers), line)
        units = _trimmed(below[first]) if first > line and is_units_row(below[first]) else []
        for index, match in table.matched.items():
            self._places[match.column.name] = index
            stated = units[index].strip("()[] ") if index < len(units) else ""
            self._units[match.column.name] = match.unit or stated or None
        numeric = [index for index, match in table.matched.items() if match.column.kind != "text" and not match.is_item]
        others = [at for at, cells in below.items() if at not in headers and _trimmed(cells) != units]
        numbers = [below[at][index] for at in others for index in numeric if index < len(below[at])]
        self.decimal = decimal_mark(numbers, table.grid.delimiter)
        marks = {mark for cell in numbers if looks_numeric(cell) for mark in ".," if mark in as_text(cell)}
        if not marks and table.grid.delimiter == ";":
            self.decimal = ","
        self._mark = self.decimal or min(marks, default=".")
        comments = {at for at in others if as_text(below[at][0]).startswith("# ")}
        second = next((at for at in others if at not in comments and is_another_header(below[at], numeric)), None)
        records = [record for record in records if second is None or record.line < second]
        self.rows = [self._row(record, [as_text(cell) for cell in below[record.line]]) for record in records]
        return headers, first if units else line

    def _row(self, record: Record, texts: list[str]) -> SheetRow:
        row = SheetRow(record.line, dict.fromkeys(self.columns, ""), record.values)
        for name, index in self._places.items():
            row.cells[name] = texts[index] if index < len(texts) else ""
            if name in row.values and self._scale(name) != 1:
                row.cells[name] = self._plain(row.values[name])
            elif name not in row.values and row.cells[name]:
                try:
                    typed_value(self.columns[name], row.cells[name], self._units[name], self.decimal)
                except ValueError as error:
                    row.problems[name] = str(error)
        return row

    def _scale(self, name: str) -> float:
        unit, own = self._units.get(name), unit_of(name) if self.columns[name].kind != "text" else None
        return (conversion(unit, own) if unit and own else None) or 1

    def _written(self, name: str, text: str, value: str | float | None) -> str:
        if self.columns[name].kind == "text":
            text = str(value) if value and self.columns[name].choices else text
            # After a space, which is dropped on reading, Excel does not run it as a formula.
            return f" {text}" if text.startswith(tuple("=+-@")) and not looks_numeric(text) else text
        if not isinstance(value, float):
            return ""
        with suppress(ValueError):
            as_typed = text.replace(",", ".")
            if self._scale(name) == 1 and float(as_typed) == value == to_number(as_typed, "."):
                return self._unmistakable(as_typed)
        return self._plain(value / self._scale(name))

    def _plain(self, value: float) -> str:
        return self._unmistakable(f"{value:.12g}")

    def _unmistakable(self, with_point: str) -> str:
        """A fourth decimal shows that the mark does not part thousands."""
        text = with_point.replace(".", self._mark)
        return text if decimal_mark([text], self._delimiter) else f"{text}0"

    def _place(self, name: str) -> int:
        if name not in self._places:
            for row in self.rows:
                if any(cell.strip(' \t"') for cell in self._texts[row].cells[self._width :]):
                    raise EditError(
                        f"Line {row.line} of {self.stored.name} has more values than the header, so the column "
                        f"{name} cannot be added. Correct that line in an editor first."
                    )
            for header in self._headers:
                header.put(self._width, name)
            self._places[name], self._width = self._width, self._width + 1
            for row in self.rows:
                if self._delimiter == SPACES or row.line == 0:
                    self._texts[row].widen(self._width)
        return self._places[name]

    def _require_editable(self) -> None:
        if self.reason:
            raise EditError(self.reason)


def _trimmed(cells: Sequence[Cell]) -> list[str]:
    texts = [as_text(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _is_same(meant: str | float, read: str | float | None) -> bool:
    return isclose(meant, read) if isinstance(meant, float) and isinstance(read, float) else meant == read
