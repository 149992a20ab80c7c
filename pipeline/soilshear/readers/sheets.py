"""Sheets with one row per record: specimens.csv, materials.csv, accepted.csv and reduced results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import lru_cache
from itertools import zip_longest
from math import isnan

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.units import conversion, is_unit
from soilshear.readers import names
from soilshear.readers.series import ColumnMapping, ReadOptions
from soilshear.readers.table.error_cells import ErrorCell, error_finding
from soilshear.readers.table.grid import SPACES, Grid, NumberedRow
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.numbers import Cell, as_text, decimal_mark, is_error, is_missing, looks_numeric, to_number
from soilshear.readers.typed_values import split_unit, typed_value, unit_of
from soilshear.tables.columns import Column, Row, by_name, number
from soilshear.tables.sheets import ITEM_NAMES

_TITLE_ROWS = 50
_NAMES = ("file", "part", "specimen", "material")
_DATE_AND_TIME = re.compile(r"(\d{4}-\d\d-\d\d) \d\d:\d\d:[\d.]+")
_PERCENTAGES = dict.fromkeys(("relative_density_pct", "water_content_pct", "fines_pct", "gravel_pct"), 1.0)
_PERCENTAGES["failure_strain_pct"] = 0.3
"""The most that each can be as a fraction."""


@dataclass(frozen=True)
class Match:
    """What a column of the table is, and the unit that it is written in."""

    column: Column
    unit: str | None
    mapping: ColumnMapping | None = None

    @property
    def is_item(self) -> bool:
        return self.column.name in ITEM_NAMES

    @property
    def has_fitting_unit(self) -> bool:
        own_unit = unit_of(self.column.name) if self.column.kind != "text" else None
        return not own_unit or (self.unit is not None and conversion(self.unit, own_unit) is not None)


_Matched = dict[int, Match]


def indices_by_name(matched: _Matched) -> dict[str, int]:
    """Where in the table each known column is."""
    return {match.column.name: index for index, match in matched.items()}


@dataclass(frozen=True)
class HeadedTable:
    grid: Grid
    header: NumberedRow
    matched: _Matched


@dataclass
class Record:
    """A row's values. `errors` are about cells that could not be read and are left out."""

    line: int
    values: Row
    errors: list[Finding] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)
    cells: dict[str, str] = field(default_factory=dict)
    """The texts again, by the headers as they were typed."""


@dataclass
class Records:
    """`header` names each column in order: by its known name, else as typed. A row's `texts` follow it."""

    rows: list[Record]
    notes: list[Finding]
    header: list[str]
    sheet: str = ""


def read_records(grids: Sequence[Grid], columns: Sequence[Column], key: str) -> Records | None:
    """Read the table whose header has the `key`; None if no grid has such a header."""
    table = find_table(grids, by_name(columns), [key])
    return read_table(table, by_name(columns), ReadOptions()) if table else None


def header_rows(grids: Sequence[Grid]) -> Iterator[tuple[Grid, NumberedRow]]:
    """The rows that could be a header, under each way to split the text."""
    for grid in grids:
        try:
            head = list(grid.filled_rows(_TITLE_ROWS))
        except InputError:
            if grid is grids[0]:
                raise
            continue
        yield from ((grid, row) for row in head)


def find_table(
    grids: Sequence[Grid], known: dict[str, Column], keys: Sequence[str], more_numbers: str = ""
) -> HeadedTable | None:
    """Of the headers that have one of the `keys`, the one with the most known columns. Spaces may be only padding."""
    tables = (
        HeadedTable(grid, row, match_headers(list(map(as_text, row[1])), known, more_numbers))
        for grid, row in header_rows(grids)
        if not all(looks_numeric(cell) or not as_text(cell) for cell in row[1])
    )
    keyed = (table for table in tables if any(match.column.name in keys for match in table.matched.values()))
    return max(keyed, key=lambda table: (len(table.matched), table.grid.delimiter != SPACES), default=None)


@lru_cache(16)
def _by_spelling(known: tuple[tuple[str, Column], ...]) -> tuple[dict[str, Column], ...]:
    """The columns by their whole names, by their names less the unit, and by their other names."""
    columns = dict(known)
    return (
        {"".join(names.words(name)): column for name, column in known},
        {"".join(parse_header(name).name): column for name, column in known if unit_of(name)},
        {key: columns[name] for key, name in names.lookup("sheet_columns").items() if name in columns},
    )


def match_headers(texts: Sequence[str], known: dict[str, Column], more_numbers: str) -> _Matched:
    exact, stems, aliases = _by_spelling(tuple(known.items()))
    matched: _Matched = {}
    for index, text in enumerate(texts):
        header = parse_header(text)
        whole, stem = "".join(names.words(text)), "".join(header.name)
        if whole in exact:
            matched[index] = Match(exact[whole], unit_of(exact[whole].name))
        elif more_numbers and re.fullmatch(more_numbers, text.lower()):
            matched[index] = Match(number(text.lower(), -90, 90), "deg")
        elif column := stems.get(stem) or exact.get(stem) or aliases.get(names.key(header.name)):
            matched[index] = Match(column, header.unit)
    return {index: match for index, match in matched.items() if not match.is_item} | _usable_items(matched, texts)


def _usable_items(matched: _Matched, texts: Sequence[str]) -> _Matched:
    """One column for each of the certificate's items: that of its very name, or else the first whose unit fits."""
    chosen: dict[str, int] = {}
    for index, match in matched.items():
        name = match.column.name
        if match.is_item and match.has_fitting_unit and (name not in chosen or texts[index] == name):
            chosen[name] = index
    return {index: matched[index] for index in chosen.values()}


def read_table(table: HeadedTable, known: dict[str, Column], options: ReadOptions) -> Records:
    grid, header, matched = table.grid, table.header, table.matched
    line, texts = header[0], [as_text(cell) for cell in header[1]]
    rows = [
        row
        for row in grid.unmerged(line + 1).filled_rows(options.last_line)
        if row[0] > line and not _same_text(row[1], texts)
    ]
    if rows and is_units_row(rows[0][1]):
        written = [as_text(cell) for cell in rows[0][1]]
        rows = [row for row in rows if not _same_text(row[1], written)]
        units = [text.strip("()[] ") for text in written] + [""] * len(texts)
        matched = {index: replace(match, unit=match.unit or units[index] or None) for index, match in matched.items()}
    notes = _check_header(texts, matched, known, line)
    numeric = [index for index, match in matched.items() if match.column.kind != "text" and not match.is_item]
    decimal = options.decimal or decimal_mark(
        (cells[i] for _, cells in rows for i in numeric if i < len(cells)), grid.delimiter
    )
    records, second_header = [], None
    # A column in another unit keeps its own text, so that its cells are not shown under the wrong one.
    titles = [
        match.column.name if (match := matched.get(index)) and match.unit == unit_of(match.column.name) else text
        for index, text in enumerate(texts)
    ]
    for row_line, cells in rows:
        if as_text(cells[0]).startswith("# "):
            continue
        if names.is_summary(next(filter(None, map(as_text, cells)))):
            notes.append(Finding("note", codes.FOOTER, "This row sums up the others, and was passed over.", row_line))
            continue
        record = Record(row_line, {}, texts=dict(zip(titles, map(as_text, cells), strict=False)))
        record.cells = dict(zip(texts, map(as_text, cells), strict=False))
        if is_another_header(cells, numeric):
            second_header = second_header or row_line
            continue
        if second_header:
            records.append(_under_another_header(record, cells, matched, second_header))
            continue
        spaced = grid.delimiter == SPACES and len(cells) != len(texts)
        if spaced or any(as_text(cell) for cell in cells[len(texts) :]):
            message = (
                f"The row has {len(cells)} values but the header has {len(texts)}. A decimal comma or a comma in "
                "a text may have split a value: put it in quotation marks."
            )
            record.errors.append(Finding("error", codes.BAD_VALUE, message, row_line))
        for index, match in matched.items():
            column, cell = match.column, cells[index] if index < len(cells) else ""
            if match.is_item:
                notes += _read_item(record, match, cell, decimal, is_workbook=grid.delimiter is None)
                continue
            if is_error(cell):
                failed = ErrorCell(row_line, grid.place(row_line, index), as_text(cell), column.name)
                record.errors.append(error_finding([failed], "type the value in its place"))
                continue
            try:
                value = typed_value(column, _calibrated(cell, match, decimal), match.unit, decimal)
            except ValueError as error:
                record.errors.append(Finding("error", codes.BAD_VALUE, f"{error} Correct the cell.", row_line))
                continue
            if value is not None:
                record.values[column.name] = value
        records.append(record)
    return Records(records, [*notes, *_fractions(grid, records, line)], list(filter(None, titles)), grid.name)


def _read_item(record: Record, match: Match, cell: Cell, decimal: str | None, *, is_workbook: bool) -> list[Finding]:
    if is_workbook and match.column.name.endswith("_on") and (moment := _DATE_AND_TIME.fullmatch(as_text(cell))):
        cell = moment[1]
    try:
        value = typed_value(match.column, _calibrated(cell, match, decimal), match.unit, decimal)
    except ValueError as error:
        return [Finding("note", codes.BAD_VALUE, f"{error} It was left out. Correct the cell.", record.line)]
    if value is not None:
        record.values[match.column.name] = value
    return []


def is_another_header(cells: Sequence[Cell], numeric: Sequence[int]) -> bool:
    """Two or more names with units, or units alone, where numbers should be."""
    texts = [as_text(cells[index]) for index in numeric if index < len(cells) and not is_missing(cells[index])]
    if any(looks_numeric(split_unit(text)[0]) for text in texts):
        return False
    return sum(is_unit(text) or is_unit(parse_header(text).unit or "?") for text in texts) >= 2


def _under_another_header(record: Record, cells: Sequence[Cell], matched: _Matched, header_line: int) -> Record:
    """Its numbers may be other quantities, or in other units. Its names are kept, to say whose row it is."""
    for index, match in matched.items():
        if match.column.name in _NAMES and index < len(cells) and as_text(cells[index]):
            record.values[match.column.name] = as_text(cells[index])
    if any(map(looks_numeric, cells)):
        message = (
            f"The row stands under a second header, on line {header_line}, so it was not read. Give all the rows one "
            "header, or move each table to a file of its own."
        )
        record.errors.append(Finding("error", codes.BAD_HEADER, message, record.line))
    return record


def _calibrated(cell: Cell, match: Match, decimal: str | None) -> Cell:
    mapping, reading = match.mapping, to_number(cell, decimal)
    if mapping is None or match.column.kind == "text" or isnan(reading):
        return cell
    if not mapping.calibration:
        return (reading - mapping.zero) * (mapping.factor or 1)
    readings, values = zip(*mapping.calibration, strict=True)
    if not readings[0] <= reading - mapping.zero <= readings[-1]:
        raise ValueError(f"The reading {reading:g} lies outside the `calibration` of {match.column.name}.")
    return float(np.interp(reading - mapping.zero, readings, values))


def _fractions(grid: Grid, records: Sequence[Record], line: int) -> Iterator[Finding]:
    """A cell that a spreadsheet shows as 20 % holds 0.2. In text, only a relative density cannot be so small."""
    for name in _PERCENTAGES if grid.delimiter is None else ["relative_density_pct"]:
        if 0 < max((record.values.get(name, 0) for record in records), default=0) <= _PERCENTAGES[name]:
            message = (
                f"Every {name} is {_PERCENTAGES[name]:g} or less, and was read as per cent. If the cells are "
                "fractions or are formatted as percentages, type plain numbers: 20 for 20 %."
            )
            yield Finding("warning", codes.UNIT_SLIP, message, line)


def _same_text(cells: Sequence[Cell], texts: Sequence[str]) -> bool:
    return all(as_text(cell) == text for cell, text in zip_longest(cells, texts, fillvalue=""))


def is_units_row(cells: Sequence[Cell]) -> bool:
    filled = [as_text(cell) for cell in cells if as_text(cell)]
    return all(is_unit(text) and not looks_numeric(text) for text in filled)


def _check_header(texts: list[str], matched: _Matched, known: dict[str, Column], line: int) -> list[Finding]:
    present = [match.column.name for match in matched.values()]
    for index, match in matched.items():
        column = match.column
        if present.count(column.name) > 1:
            raise InputError(codes.BAD_HEADER, f"Two columns give {column.name}. Remove one.", line)
        if not match.has_fitting_unit:
            message = f"Column `{texts[index]}` has no unit that fits it. Call it `{column.name}`."
            raise InputError(codes.BAD_HEADER, message, line)
    unknown = [text for index, text in enumerate(texts) if text and index not in matched]
    for text in unknown:
        spelling = "_".join(text.lower().split())
        for near in get_close_matches(spelling, known.keys() - set(present) - ITEM_NAMES, n=1, cutoff=0.85):
            raise InputError(codes.BAD_HEADER, f"Column `{text}` is not known. Did you mean `{near}`?", line)
    if not unknown:
        return []
    listed = ", ".join(f"`{text[:40]}`" for text in unknown[:20])
    return [Finding("note", codes.COLUMN_UNUSED, f"Not used, since they are not known columns: {listed}.", line)]
