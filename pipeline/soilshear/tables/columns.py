"""How a table and its columns are declared. Sheets, CSV files and pandera schemas all follow from it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from math import inf, isfinite
from typing import Any, Literal

from soilshear.model.grouping import grouped

Row = dict[str, Any]
"""One table row. An empty cell is a missing key or None; empty text may also be ""."""


def selected(row: Row, names: Iterable[str]) -> Row:
    return {name: row[name] for name in names if name in row}


def key_of(row: Row, names: Iterable[str]) -> tuple[str, ...]:
    return tuple(row.get(name) or "" for name in names)


def indexed(rows: Iterable[Row], *names: str) -> defaultdict[tuple[str, ...], list[Row]]:
    """Rows by their text in the named columns, in order of appearance."""
    return grouped(rows, lambda row: key_of(row, names))


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Literal["text", "number", "integer"]
    low: float = -inf
    high: float = inf
    choices: Collection[str] = ()
    required: bool = False

    def broken_rule(self, value: float) -> str | None:
        """What the number must be, if it is not."""
        if not isfinite(value):
            return "a finite number"
        return None if self.low <= value <= self.high else f"from {self.low:g} to {self.high:g}"


def text(name: str, *choices: str, required: bool = False) -> Column:
    return Column(name, "text", choices=choices, required=required)


def one_of(name: str, choices: Collection[str], *, required: bool = False) -> Column:
    """Text from a registry, which may still grow."""
    return Column(name, "text", choices=choices, required=required)


def yes_no(name: str, *, required: bool = False) -> Column:
    return text(name, "yes", "no", required=required)


def number(name: str, low: float = -inf, high: float = inf, *, required: bool = False) -> Column:
    return Column(name, "number", low, high, required=required)


def integer(name: str, low: float = 0, *, required: bool = False) -> Column:
    return Column(name, "integer", low, required=required)


def by_name(columns: Iterable[Column]) -> dict[str, Column]:
    """Columns in their first order, each once."""
    return {column.name: column for column in columns}


@dataclass(frozen=True, eq=False)
class Table:
    """A CSV file that one stage writes and others read.

    `path` is relative to the workspace. Columns that match `more_numbers`, a regular
    expression, are numbers whose names depend on the settings.
    """

    path: str
    columns: tuple[Column, ...]
    unique: tuple[str, ...] = ()
    more_numbers: str = ""

    @property
    def names(self) -> list[str]:
        return list(by_name(self.columns))

    def columns_for(self, rows: Iterable[Row]) -> dict[str, Column]:
        """The declared columns, and those of `more_numbers` that the rows have."""
        columns = by_name(self.columns)
        if self.more_numbers:
            present = sorted(set().union(*rows) - columns.keys())
            columns |= by_name(number(name, -90, 90) for name in present if re.fullmatch(self.more_numbers, name))
        return columns
