"""Declared tables as UTF-8 CSV: the same bytes for the same rows, and safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import isnan
from pathlib import Path
from typing import Any

from soilshear.model.findings import WorkspaceError
from soilshear.storage.files import replacing
from soilshear.tables.columns import Row, Table

# A spreadsheet would run such text as a formula. Apostrophes count too, so the guard can be undone.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def write_table(root: Path, table: Table, rows: Sequence[Row]) -> None:
    """Write the rows in the order given."""
    columns = table.columns_for(rows)
    if undeclared := set().union(*rows) - columns.keys():
        raise RuntimeError(f"{table.path} has no column {', '.join(sorted(undeclared))}")
    formats: dict[str, Callable[[Any], str]] = {
        name: _text_cell if column.kind == "text" else _number_cell for name, column in columns.items()
    }
    empty = dict.fromkeys(columns, "")
    with (
        replacing(root / table.path) as partial,
        partial.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        for row in rows:
            filled = {name: formats[name](value) for name, value in row.items() if value is not None}
            writer.writerow((empty | filled).values())


@lru_cache(4096)
def _text_cell(value: str) -> str:
    # With "\n" as the row end, a lone carriage return would go unquoted and split the row.
    value = value.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "\ufffd")
    return "'" + value if _FORMULA.match(value) else value


def _number_cell(value: float) -> str:
    return "" if isnan(value) else f"{value + 0.0:.9g}"


def _text_value(cell: str) -> str:
    return cell[1:] if cell[0] == "'" and _FORMULA.match(cell) else cell


def read_table(root: Path, table: Table) -> list[Row]:
    """The table's rows. An empty cell is a missing key."""
    parsers: dict[str, Callable[[str], Any]] = {"text": _text_value, "integer": int, "number": float}
    kinds = {column.name: column.kind for column in table.columns}
    try:
        with (root / table.path).open(encoding="utf-8", newline="") as file:
            reader = csv.reader(file)
            columns = [(name, parsers[kinds.get(name, "number")]) for name in next(reader)]
            return [
                {name: parse(cell) for (name, parse), cell in zip(columns, cells, strict=True) if cell}
                for cells in reader
            ]
    except (FileNotFoundError, StopIteration, ValueError, csv.Error) as error:
        raise WorkspaceError(f"{table.path} is missing or damaged. Run `soilshear run` to make it.") from error
