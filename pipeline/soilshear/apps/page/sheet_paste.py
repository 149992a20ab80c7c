"""A block of cells copied from a spreadsheet, as changes to the grid."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace
from math import isnan

from soilshear.apps.page.sheet_columns import label_of, words_of
from soilshear.apps.page.sheet_grid import Cells, KeyedSheet, RowKey, same_key
from soilshear.model.findings import first_few
from soilshear.model.grouping import grouped
from soilshear.model.units import conversion
from soilshear.project.editing.stored import EditError
from soilshear.readers import names
from soilshear.readers.description import same_name
from soilshear.readers.sheets import Match, is_units_row, match_headers
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.numbers import as_text, decimal_mark, looks_numeric, to_number
from soilshear.readers.typed_values import unit_of

Block = list[list[str]]


def pasted(sheet: KeyedSheet, text: str, keys: list[str], start: int, columns: list[str]) -> tuple[Cells, list[str]]:
    """The changes, and remarks on what was left out. `keys` are the grid's rows, and `start` is the cursor's.

    Under a header, columns go by their names. Otherwise they fill `columns`, those from the cursor on.
    """
    try:
        block = [list(map(as_text, row)) for row in csv.reader(io.StringIO(text, newline=""), csv.excel_tab)]
    except csv.Error:
        raise EditError("The copied text is not a block of cells. Copy the cells again.") from None
    remarks: list[str] = []
    if matched := _header(sheet, block):
        header, block = block[0], block[1:]
        if any(block[0]) and is_units_row(block[0]):
            units = dict(enumerate(cell.strip("()[] ") for cell in block.pop(0)))
            matched = {index: replace(each, unit=each.unit or units.get(index)) for index, each in matched.items()}
        _check_header(header, matched)
        if unknown := [f"`{cell}`" for index, cell in enumerate(header) if cell and index not in matched]:
            remarks.append(f"Left out, since they are not known columns: {first_few(unknown, 8)}.")
    else:
        _check_room(max(map(len, block), default=0), len(columns), "columns")
        matched = {index: Match(sheet.columns[name], unit_of(name)) for index, name in enumerate(columns)}
    rows = _rows(block, matched)
    if any(match.column.name == sheet.naming[0] for match in matched.values()):
        placed = _by_name(sheet, rows, list(map(RowKey.parse, keys)), remarks)
    else:
        _check_room(len(rows), len(keys) - start, "rows")
        placed = dict(zip(keys[start:], rows, strict=False))
    return {key: {name: row[name] for name in row if name in sheet.columns} for key, row in placed.items()}, remarks


def _header(sheet: KeyedSheet, block: Block) -> dict[int, Match]:
    """The page's own labels count as headers too."""
    if len(block) < 2 or any(map(looks_numeric, block[0])):
        return {}
    known = sheet.file.columns
    labels = {names.key(parse_header(words_of(name)).name): column for name, column in known.items()}
    matched = match_headers(block[0], known, "")
    for index, header in enumerate(map(parse_header, block[0])):
        if index not in matched and (column := labels.get(names.key(header.name))):
            matched[index] = Match(column, header.unit)
    is_header = len(matched) > 1 or 2 * len(matched) >= sum(map(bool, block[0])) or _has_numbers(block[1], matched)
    return matched if is_header else {}


def _has_numbers(cells: Sequence[str], matched: dict[int, Match]) -> bool:
    return any(index in matched and looks_numeric(cell) for index, cell in enumerate(cells))


def _check_header(header: Sequence[str], matched: dict[int, Match]) -> None:
    for name, indices in grouped(matched, lambda index: matched[index].column.name).items():
        if len(indices) > 1:
            raise EditError(f"Nothing was pasted, since two columns give {label_of(name)}. Copy only one of them.")
        if _scale(matched[indices[0]]) is None:
            cause = f"`{header[indices[0]]}` has no unit that fits it"
            raise EditError(f"Nothing was pasted, since {cause}. Head it `{label_of(name)}`, or copy no header.")


def _check_room(needed: int, room: int, what: str) -> None:
    if needed > room:
        raise EditError(
            f"Nothing was pasted, since the block has {needed} {what} and the grid has {room} from the cursor on. "
            "Move the cursor, or copy the block with its header and its column of names."
        )


def _scale(match: Match) -> float | None:
    own = unit_of(match.column.name) if match.column.kind != "text" else None
    return conversion(match.unit or "?", own) if own else 1


def _rows(block: Block, matched: dict[int, Match]) -> list[dict[str, str]]:
    numeric = {index for index, match in matched.items() if match.column.kind != "text"}
    decimal = decimal_mark((cell for cells in block for index, cell in enumerate(cells) if index in numeric), ";")
    return [
        {
            matched[index].column.name: _number(cell, matched[index], decimal) if index in numeric else cell
            for index, cell in enumerate(cells or [""])
            if index in matched
        }
        for cells in block
    ]


def _number(cell: str, match: Match, decimal: str | None) -> str:
    """So that it means the same once it stands alone, under the grid's unit."""
    scale, is_clear = _scale(match) or 1, decimal_mark([cell], ";") is not None
    value = to_number(cell, None if is_clear else decimal, percent=match.column.name.endswith("_pct"))
    if isnan(value):
        return f"{cell} {match.unit}" if scale != 1 and looks_numeric(cell) else cell
    if scale == 1 and is_clear:
        return cell
    text = f"{value * scale:.12g}"
    # `1.234` could be read as thousands, and `1.2340` cannot.
    return text if decimal_mark([text], ";") else f"{text}0"


def _by_name(sheet: KeyedSheet, rows: list[dict[str, str]], keys: list[RowKey], remarks: list[str]) -> Cells:
    """A row for a further stage or material is new to the grid."""
    placed: Cells = {}
    strays, by_name = [], grouped(keys, lambda key: same_name(key.name))
    for row in (row for row in rows if any(row.values())):
        key = sheet.key_of({sheet.naming[0]: ""} | row)
        own = by_name.get(same_name(key.name), [])
        found = same_key(key, own)
        if not found and key.name and (sheet.kind == "materials" or any(each.part == key.part for each in own)):
            found = key
        if not found:
            strays.append(f"`{' '.join(filter(None, key[:3]))}`")
        elif str(found) in placed:
            raise EditError(f"Nothing was pasted, since two rows are for `{key.name}`. Copy only one of them.")
        else:
            placed[str(found)] = row
    if strays:
        remarks.append(f"Left out, since the grid has no such row: {first_few(strays, 8)}.")
    return placed
