"""One typed cell, checked against its column's declaration."""

import re
from math import isnan

from soilshear.model.findings import suggestion
from soilshear.model.units import conversion, is_unit
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.numbers import Cell, as_text, decimal_mark, is_error, is_missing, looks_numeric, to_number
from soilshear.tables.columns import Column

_NUMBER_AND_UNIT = re.compile(r"(.*?\d)\s*([^\d\s.,].*)")
_NOT_EXCLUDED = ("no", "n", "false", "0", "-")


def unit_of(column_name: str) -> str | None:
    """The unit that a column's name ends in."""
    return None if column_name.endswith("_min") else parse_header(column_name).unit


def split_unit(cell: Cell) -> tuple[Cell, str | None]:
    """`60 mm` as its number and its unit."""
    joined = _NUMBER_AND_UNIT.fullmatch(as_text(cell)[:64])
    return (joined[1], joined[2]) if joined and is_unit(joined[2]) else (cell, None)


def typed_value(column: Column, cell: Cell, unit: str | None, decimal: str | None) -> str | float | None:
    """The cell's value in the column's unit, None if empty. A ValueError's text gives the cause."""
    text = as_text(cell)
    if is_error(cell):
        raise ValueError(f"{column.name} is the spreadsheet error `{text}`.")
    if column.kind == "text":
        return _text_value(column, text)
    if is_missing(cell):
        return None
    own_unit = unit_of(column.name)
    if own_unit:
        cell, written = split_unit(cell)
        unit = written or unit
    scale = conversion(unit, own_unit) if unit and own_unit else 1.0
    if scale is None:
        raise ValueError(f"{column.name} is given in `{unit}`, which cannot be converted to {own_unit}.")
    # A lone number that shows its own decimal mark is clear whatever the rest of the file uses.
    value = to_number(cell, decimal_mark([cell], ";") if _shows_mark(cell) else decimal) * scale
    if isnan(value):
        if decimal is None and looks_numeric(cell):
            raise ValueError(
                f"{column.name} is `{text}`, where the mark could be decimal or thousands (write 1234 or 1.2340)."
            )
        raise ValueError(f"{column.name} is `{text[:40]}`, which is not a number.")
    if not column.low <= value <= column.high:
        raise ValueError(f"{column.name} is {value:g}, outside {column.low:g} to {column.high:g} (check the unit).")
    return value


def _shows_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and ("," in cell or "." in cell) and decimal_mark([cell], ";") is not None


def _text_value(column: Column, text: str) -> str | None:
    if not text or (column.name == "exclude" and text.lower() in _NOT_EXCLUDED):
        return None
    if not column.choices:
        return text
    choice = "_".join(text.lower().replace("-", " ").split())
    if choice not in column.choices:
        raise ValueError(f"{column.name} is `{text[:40]}`, which is not known. {suggestion(choice, column.choices)}")
    return choice
