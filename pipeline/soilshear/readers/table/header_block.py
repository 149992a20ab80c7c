"""Details about a specimen at the cells and labels that `read.values` names."""

from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.findings import InputError
from soilshear.model.units import is_unit
from soilshear.readers import names
from soilshear.readers.series import HeaderValue
from soilshear.readers.table.grid import HEAD_ROWS, Grid
from soilshear.readers.table.headers import Header
from soilshear.readers.table.numbers import Cell, as_text, looks_numeric
from soilshear.readers.table.statements import pairs, with_unit
from soilshear.readers.typed_values import typed_value
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import DETAILS

_DETAILS = by_name(DETAILS)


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
        for label, cells in pairs(grid, row, slice(None)):
            if label.is_called(wanted):
                return row[0], label, cells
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
        return line, *(with_unit([row[column]]) if column < len(row) else ("", None))
    found_line, label, cells = _beside(grid, place.label or "")
    if label is None:
        return None, "", None
    numbers = next((position for position, cell in enumerate(cells) if not looks_numeric(cell)), len(cells))
    position = ordinal if numbers > 1 else 0
    if position >= max(numbers, 1):
        return found_line, "", None
    cell, unit = with_unit(cells, position)
    return found_line, cell, unit or (label.unit if is_unit(label.unit or "?") else None)
