"""Details about a specimen in the lines above its table, or on another sheet."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile
from math import isnan

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.units import is_unit
from soilshear.readers import names
from soilshear.readers.series import HeaderValue
from soilshear.readers.table.grid import HEAD_ROWS, Grid, NumberedRow
from soilshear.readers.table.headers import Header, parse_header
from soilshear.readers.table.numbers import Cell, as_text, looks_numeric
from soilshear.readers.typed_values import split_unit, typed_value, unit_of
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import DETAILS

_DETAILS = by_name(DETAILS)


@cache
def _labels() -> dict[str, str]:
    channels = names.lookup("shear_box") | names.lookup("triaxial")
    stresses = {key: f"{name}_kpa" for key, name in channels.items() if f"{name}_kpa" in _DETAILS}
    voids = {key: name for key, name in names.lookup("any_test").items() if name == "void_ratio"}
    return stresses | voids | names.lookup("details")


def _pairs(grid: Grid, rows: Sequence[NumberedRow], span: slice) -> Iterator[tuple[int, Header, list[Cell]]]:
    """Each label with the cells to its right; `Label: value` in one cell counts as two."""
    for row in rows:
        given = row[1] if grid.delimiter is None else grid.text_cells(row)
        cells: list[Cell] = []
        for cell in given[span]:
            cells += re.split(r"[:=]", cell, maxsplit=1) if isinstance(cell, str) else [cell]
        cells = [cell for cell in cells if as_text(cell)]
        for position, cell in enumerate(cells[:-1]):
            if not looks_numeric(cell):
                yield row[0], parse_header(as_text(cell)), cells[position + 1 :]


def _with_unit(cells: Sequence[Cell], position: int = 0) -> tuple[Cell, str | None]:
    """A value, and the unit written in its cell or after the row's numbers."""
    cell, unit = split_unit(cells[position])
    after = next((as_text(other) for other in cells[position + 1 :] if not looks_numeric(other)), "")
    return cell, unit or (after if is_unit(after) else None)


def labelled_details(grid: Grid, rows: Sequence[NumberedRow], span: slice, decimal: str) -> tuple[Row, list[Finding]]:
    """Details under plain labels, such as `Normal stress (kPa): 100`."""
    details: Row = {}
    findings = []
    for line, label, cells in _pairs(grid, rows, span):
        name = _labels().get(names.key(label.name))
        value, unit = _with_unit(cells)
        unit = unit or label.unit
        # Any other value that is passed over is asked for later; a back pressure would be taken as none.
        if name is None or not looks_numeric(value) or (unit_of(name) and not unit and name != "back_pressure_kpa"):
            continue
        try:
            if unit_of(name) and not unit:
                raise ValueError(f"`{label.text}` has no unit.")
            if len({as_text(cell) for cell in takewhile(looks_numeric, cells)}) > 1:
                raise ValueError(f"`{label.text}` is followed by several numbers.")
            number = typed_value(_DETAILS[name], value, unit, decimal)
            if details.setdefault(name, number) != number:
                details[name] = float("nan")
                raise ValueError(f"`{label.text}` is given twice, with different values.")
        except ValueError as error:
            message = f"Not taken from the file's header: {error} Give {name} in specimens.csv instead."
            findings.append(Finding("warning", codes.HEADER_VALUE, message, line))
    return {name: value for name, value in details.items() if not isnan(value)}, findings


def mapped_details(
    values: dict[str, HeaderValue], grid: Grid, workbook: Sequence[Grid], ordinal: int, decimal: str
) -> Row:
    """Details from the places that `read.values` names. A row of several numbers has one a specimen."""
    details = {}
    for name, place in values.items():
        sheets = [sheet for sheet in workbook if sheet.name.casefold() == (place.sheet or "").casefold()]
        source = grid if place.sheet is None else sheets[0] if sheets else Grid()
        if not all(_says(source, label, text) for label, text in place.when.items()):
            continue
        line, cell, unit = _locate(source, place, ordinal)
        try:
            value = typed_value(_DETAILS[name], cell, place.unit or unit, decimal)
            if value is None:
                raise ValueError(f"There is no value at `{place.cell or place.label}`.")
            details[name] = value
        except ValueError as error:
            if not place.optional:
                message = f"{error} Correct `read.values.{name}` in series.yaml or the profile."
                raise InputError(codes.HEADER_VALUE, message, line) from None
    return details


def _beside(grid: Grid, wanted: str) -> tuple[int | None, Header | None, list[Cell]]:
    for row in grid.filled_rows(HEAD_ROWS):
        for line, label, cells in _pairs(grid, [row], slice(None)):
            if label.is_called(wanted):
                return line, label, cells
        if sum(map(looks_numeric, row[1])) > 20:
            break
    return None, None, []


def _says(grid: Grid, label: str, text: str) -> bool:
    cells = _beside(grid, label)[2]
    return bool(cells) and names.words(as_text(cells[0])) == names.words(text)


def _locate(grid: Grid, place: HeaderValue, ordinal: int) -> tuple[int | None, Cell, str | None]:
    if place.cell:
        letters = place.cell.upper().rstrip("0123456789")
        line = int(place.cell[len(letters) :])
        column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
        row = next(grid.rows(line, line), (line, []))[1]
        return line, *(_with_unit([row[column]]) if column < len(row) else ("", None))
    found_line, label, cells = _beside(grid, place.label or "")
    if label is None:
        return None, "", None
    numbers = next((position for position, cell in enumerate(cells) if not looks_numeric(cell)), len(cells))
    position = ordinal if numbers > 1 else 0
    if position >= max(numbers, 1):
        return found_line, "", None
    cell, unit = _with_unit(cells, position)
    return found_line, cell, unit or (label.unit if is_unit(label.unit or "?") else None)
