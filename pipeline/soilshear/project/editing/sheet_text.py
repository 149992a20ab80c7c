"""Delimited text as it was typed, so that one cell can change and every other byte stay."""

import locale
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from soilshear.readers.table.grid import SPACES, Grid

_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_SPACED_CELL = re.compile(r'\s*(?:"[^"]*"|\S+)')


@dataclass(eq=False)
class TextRow:
    """`cells` keep their padding and quotation marks. Between spaces, each has the spaces before it."""

    cells: list[str]
    delimiter: str
    end: str

    def __str__(self) -> str:
        return ("" if self.delimiter == SPACES else self.delimiter).join(self.cells) + self.end

    def put(self, index: int, text: str) -> None:
        self.widen(index + 1)
        old, is_spaced = self.cells[index], self.delimiter == SPACES
        padding = old[: len(old) - len(old.lstrip(" \t" if is_spaced else " "))]
        needs_quotes = self.delimiter in text or '"' in text or text.startswith(" ")
        was_quoted = old.lstrip().startswith('"') and not (is_spaced and old.strip() == '""')
        if needs_quotes or was_quoted or (is_spaced and not text):
            text = '"' + text.replace('"', '""') + '"'
        if is_spaced and index > 0 and not padding:
            padding = " "
        self.cells[index] = padding + text

    def widen(self, width: int) -> None:
        while len(self.cells) < width:
            self.cells.append("" if self.delimiter != SPACES else ' ""' if self.cells else '""')


def text_rows(text: str, grid: Grid) -> dict[int, TextRow]:
    """By the line on which each starts."""
    lines, delimiter = _LINE.findall(text), grid.delimiter or ","
    starts = [line for line, _ in grid.rows() if line <= len(lines)]
    rows = {}
    for start, stop in pairwise([*starts, len(lines) + 1]):
        whole = "".join(lines[start - 1 : stop - 1])
        body = whole.rstrip() if delimiter == SPACES else whole.rstrip("\r\n")
        rows[start] = TextRow(_cells(body, delimiter), delimiter, whole[len(body) :])
    return rows


def _cells(body: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return _SPACED_CELL.findall(body)
    mark = re.escape(delimiter)
    return re.findall(rf'((?: *"(?:[^"]|"")*+"?)?[^{mark}]*){mark}', body + delimiter)


@cache
def local_delimiter() -> str:
    """Where the decimal mark is a comma, Excel parts the cells of a CSV file at semicolons."""
    before = locale.setlocale(locale.LC_MONETARY)
    with suppress(locale.Error):
        locale.setlocale(locale.LC_MONETARY, "")
    mark = locale.localeconv()["mon_decimal_point"]
    locale.setlocale(locale.LC_MONETARY, before)
    return ";" if mark == "," else ","
