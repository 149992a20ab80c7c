"""A grid of cells: the common form of delimited text and of a workbook's sheet."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from soilshear.model import codes
from soilshear.model.findings import InputError
from soilshear.model.settings import IngestSettings
from soilshear.readers.decoding import too_large
from soilshear.readers.table.numbers import Cell, as_text, is_missing, is_reading, looks_numeric

NumberedRow = tuple[int, Sequence[Cell]]
SPACES = " "
DELIMITERS = ("\t", ";", "|", SPACES, ",")
HEAD_ROWS = 500
"""A header is looked for in this many rows."""

_LONGEST_LINE = 100_000
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')


@dataclass
class Grid:
    """Text lines with their delimiter, or a sheet's rows with its name.

    `merges` are the cells that span several rows: the first row, the last row and the column, all from 0.
    """

    lines: Sequence[str] = ()
    delimiter: str | None = None
    cells: Sequence[Sequence[Cell]] = ()
    name: str = ""
    is_hidden: bool = False
    merges: Sequence[tuple[int, int, int]] = ()

    def rows(self, first_line: int = 1, last_line: int | None = None) -> Iterator[NumberedRow]:
        """Each row with its line number, counted from 1."""
        if self.delimiter is None:
            return enumerate(islice(self.cells, first_line - 1, last_line), first_line)
        return _split(islice(self.lines, first_line - 1, last_line), self.delimiter, first_line)

    def filled_rows(self, last_line: int | None = None) -> Iterator[NumberedRow]:
        return (row for row in self.rows(1, last_line) if any(as_text(cell) for cell in row[1]))

    def unmerged(self, first_line: int) -> "Grid":
        """From this line on, a merged cell's value stands in each of its rows that holds anything else."""
        if not self.merges:
            return self
        cells = list(self.cells)
        for first, last, column in self.merges:
            if first + 1 >= first_line:
                for row in range(first + 1, min(last + 1, len(cells))):
                    if column < len(cells[row]) and any(map(as_text, self.cells[row])):
                        cells[row] = [*cells[row][:column], self.cells[first][column], *cells[row][column + 1 :]]
        return replace(self, cells=cells, merges=())

    def place(self, line: int, index: int) -> str:
        """A cell as a spreadsheet names it. `index` counts the columns from 0."""
        letters, rest = "", index + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{line} of sheet `{self.name}`" if self.name else f"{letters}{line}"

    def text_cells(self, row: NumberedRow) -> list[str]:
        """A row of words. Between spaces, only two or more of them part two cells."""
        line, cells = row
        if self.delimiter == SPACES and '"' not in self.lines[line - 1]:
            return re.split(r"\s{2,}|\t", self.lines[line - 1].strip())
        return [as_text(cell) for cell in cells]


def without_note(cells: Sequence[Cell], start: int) -> Sequence[Cell]:
    """A row up to any note beside the table, from `start` on: words after an empty cell, or a label with its value."""
    for index in range(max(start, 1), len(cells)):
        text = as_text(cells[index])
        if not text or is_reading(text) or is_missing(text) or not any(map(str.isalpha, text)):
            continue
        has_value = any(map(str.isdigit, text)) or any(map(as_text, cells[index + 1 : index + 2]))
        if not as_text(cells[index - 1]) or (has_value and not text[0].isdigit()):
            return cells[:index]
    return cells


def _split(lines: Iterator[str], delimiter: str, first_line: int) -> Iterator[NumberedRow]:
    if delimiter == SPACES:
        for number, line in enumerate(lines, first_line):
            yield number, [a or b for a, b in _SPACED_CELL.findall(line)] if '"' in line else line.split()
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 and any(_swallowed_rows(cell, delimiter) for cell in cells):
                raise csv.Error
            yield first_line + done, cells
            done = reader.line_num
    except csv.Error:
        raise InputError(
            codes.UNREADABLE_FILE,
            "A quotation mark opens here and is not closed, so the rows after it cannot be told apart. "
            "Copy the file again, or remove the mark.",
            first_line + done,
        ) from None


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    return any(line.count(delimiter) >= 2 for line in cell.split("\n")[1:]) or cell.count("\n") > 20


def text_grids(lines: Sequence[str], stated: str | None, limits: IngestSettings) -> list[Grid]:
    """The text split in each possible way, the way that yields the most numbers first."""
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(
            codes.TOO_LARGE,
            f"A line is longer than {_LONGEST_LINE:,} characters, so the file has too many columns or no line "
            "ends. Export it with one reading a line.",
        )
    filled = [line for line in lines[:HEAD_ROWS] if line.strip()]
    sample = filled[len(filled) // 4 :: max(1, len(filled) // 12)]
    if stated:
        delimiters = [{"tab": "\t", "space": SPACES}.get(stated, stated)]
    else:
        head = "".join(filled)
        present = [mark for mark in DELIMITERS if mark == SPACES or mark in head]
        delimiters = sorted(present, key=lambda mark: -sum(_numeric_share(line, mark) for line in sample))
    grids = [Grid(lines, delimiter) for delimiter in delimiters]
    long = [line for line in sample if len(line) >= limits.max_columns]
    if any(len(cells) > limits.max_columns for line in long for _, cells in _split(iter([line]), delimiters[0], 1)):
        raise too_large(f"The table has more than {limits.max_columns:,} columns", "max_columns")
    return grids


def _numeric_share(line: str, delimiter: str) -> float:
    if delimiter not in line and (delimiter != SPACES or "\t" not in line):
        return 0
    cells = [cell for _, row in _split(iter([line]), delimiter, 1) for cell in row if as_text(cell)]
    numbers = sum(map(looks_numeric, cells))
    return numbers / len(cells) if numbers >= 2 else 0
