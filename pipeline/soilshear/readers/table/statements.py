"""Labels with their values, as people write them around a table: in a row, in one cell, or under a heading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from soilshear.model.units import dimension_of, is_unit
from soilshear.readers import names
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.headers import Header, parse_header
from soilshear.readers.table.labels import Moment, mentions_detail, section_of
from soilshear.readers.table.numbers import Cell, as_text, is_error, looks_numeric
from soilshear.readers.table.stated_sizes import SIDES, sides, size_of_shape
from soilshear.readers.typed_values import split_unit

_NEXT_STATEMENT = re.compile(r"[;,]\s+(?=[^\W\d][^:=;,]*[:=])")
_LABEL_AND_VALUE = re.compile(r"(.*[^\W\d_]\S*)\s+(-?\d[\d.,]*\s*[^\d\s.,].*)")
_RATIO = re.compile(r"\d+\s*:\s*\d+")
_SYMBOL = re.compile(r"[^\W\d_][\w'′]{0,3}")
_LONGEST_TEXT = 200
_MOST_HEADING_ROWS = 3


@dataclass(frozen=True)
class Statement:
    """`values` are one, or one for each specimen, whose names are `owners` if they are given.

    An unclear value holds a number but is not one.
    """

    line: int
    label: Header
    values: tuple[Cell, ...]
    unit: str | None
    section: Moment | None = None
    owners: tuple[str, ...] = ()
    is_unclear: bool = False


def _parted(cell: Cell) -> list[Cell]:
    """`H = 20 mm, D = 60 mm` and `Normal stress 100 kPa` as labels and values."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_TEXT or _RATIO.fullmatch(cell.strip()):
        return [cell]
    if ":" in cell or "=" in cell:
        halves = [half for piece in _NEXT_STATEMENT.split(cell) for half in re.split(r"[:=]", piece, maxsplit=1)]
        return [part for half in halves for part in half.split("=")]
    joined = None if SIDES.fullmatch(cell.strip()) else _LABEL_AND_VALUE.fullmatch(cell.strip())
    return [joined[1], joined[2]] if joined and split_unit(joined[2])[1] else [cell]


def _cells(grid: Grid, row: NumberedRow) -> Sequence[Cell]:
    return row[1] if grid.delimiter is None else grid.text_cells(row)


def pairs(grid: Grid, row: NumberedRow, span: slice) -> Iterator[tuple[Header, list[Cell]]]:
    """Each label with the cells to its right."""
    return _pairs(_cells(grid, row)[span])


def _pairs(row: Sequence[Cell]) -> Iterator[tuple[Header, list[Cell]]]:
    cells = [part for cell in row for part in _parted(cell) if as_text(part)]
    for position, cell in enumerate(cells[:-1]):
        if not looks_numeric(cell):
            yield parse_header(as_text(cell)), cells[position + 1 :]


def with_unit(cells: Sequence[Cell], position: int = 0) -> tuple[Cell, str | None]:
    """A value, and the unit written in its cell or after the row's numbers."""
    cell, unit = split_unit(cells[position])
    after = next((as_text(other) for other in cells[position + 1 :] if not looks_numeric(other)), "")
    return cell, unit or (after if is_unit(after) else None)


def _is_value(cell: Cell) -> bool:
    return looks_numeric(split_unit(cell)[0]) or bool(_RATIO.fullmatch(as_text(cell)))


def _with_symbols(row: Sequence[Cell]) -> list[Cell]:
    """A symbol in the next cell belongs to its label: the `e` after `Final void ratio` is no other void ratio."""
    cells = list(row)
    for index in range(len(cells) - 2):
        label, symbol, after = (as_text(cell) for cell in cells[index : index + 3])
        is_symbol = _SYMBOL.fullmatch(symbol) and (not is_unit(symbol) or symbol in ("H", "h"))
        if is_symbol and (_is_value(after) or is_unit(after)) and label and mentions_detail(parse_header(label)):
            cells[index : index + 2] = f"{label} {symbol}", ""
    return cells


def _box_sides(line: int, label: Header, cells: Sequence[Cell]) -> Iterator[Statement]:
    """`Box size: 60 x 60 x 20 mm`."""
    if names.key(label.name) in names.lookup("box_size"):
        for name, number, unit in sides(as_text(cells[0])):
            yield Statement(line, parse_header(name), (number,), unit or with_unit(cells)[1] or label.unit)


def stated_size(grid: Grid, rows: Sequence[NumberedRow], span: slice = slice(None)) -> str | None:
    """`diameter` or `width`, by the shape that these rows state."""
    return size_of_shape(pair for row in rows for pair in pairs(grid, row, span))


def in_rows(grid: Grid, rows: Sequence[NumberedRow], span: slice = slice(None)) -> Iterator[Statement]:
    """Under a stated shape, a box's one size or its width is the size of that shape."""
    size = stated_size(grid, rows, span)
    for each in _in_rows(grid, rows, span):
        key = names.key(each.label.name)
        is_size = key in names.lookup("box_size") or names.lookup("details").get(key) == "width_mm"
        is_renamed = is_size and not each.is_unclear and dimension_of(each.unit) == "length"
        yield replace(each, label=parse_header(size)) if size and is_renamed else each


def _in_rows(grid: Grid, rows: Sequence[NumberedRow], span: slice) -> Iterator[Statement]:
    section: Moment | None = None
    heading: list[str] = []
    for row in rows:
        own = _cells(grid, row)[span]
        found = list(_pairs(_with_symbols(own)))
        texts = [as_text(cell) for cell in own if as_text(cell)]
        if len(texts) == 1 and not found:
            section = section_of(texts[0])
        elif any(map(_names_specimens, texts)) or (
            not (as_text(own[0]) if own else "") and not any(map(_is_value, own))
        ):
            heading = [as_text(cell) for cell in own] if len(texts) > 1 else heading
        owners = tuple(name for name, cell in zip(heading, own, strict=False) if _is_value(cell))
        for label, cells in found:
            # The unit may have a cell of its own before the value.
            before = as_text(cells[0]).strip("()[] ") if is_unit(as_text(cells[0])) else None
            values = tuple(takewhile(_is_value, cells[1:] if before else cells))
            if values and (not is_unit(label.text) or label.text.isupper()):
                unit = with_unit(cells, 1 if before else 0)[1] or before or label.unit
                yield Statement(row[0], label, values, unit, section, owners if len(owners) == len(values) else ())
            elif not values and (unclear := _unclear_value(cells[1:] if before else cells)):
                yield Statement(row[0], label, (unclear,), before or label.unit, section, is_unclear=True)
                yield from _box_sides(row[0], label, cells)


def _unclear_value(cells: Sequence[Cell]) -> str | None:
    """Such as `about 300` or `#REF!`."""
    text = as_text(cells[0]) if cells else ""
    return text if is_error(text) or re.search(r"(?<![\w'′/^])\d", text) else None


def _names_specimens(text: str) -> bool:
    found = re.fullmatch(
        r"(?i)(?:specimen|test|sheet|probe|probeta|provino|cp|versuch)(?: ?(?:no|nr|id|name)\.?)?:? ?\w?\d*", text
    )
    return found is not None


def in_columns(grid: Grid, rows: Sequence[NumberedRow]) -> Iterator[Statement]:
    """A small table: up to three rows of headings, then a row of values for each specimen."""
    headings: list[list[str]] = []
    records: list[NumberedRow] = []
    last_line = 0
    for line, cells in [*((row[0], _cells(grid, row)) for row in rows), (0, [])]:
        has_values, is_next = any(map(_is_value, cells)), line == last_line + 1
        if records and not (has_values and is_next):
            yield from _columns(headings[-_MOST_HEADING_ROWS:], records)
            headings, records = [], []
        if not is_next:
            headings = []
        if has_values:
            records.append((line, cells))
        else:
            texts = [as_text(cell) for cell in cells]
            headings = [*headings, texts] if sum(map(bool, texts)) > 1 else []
        last_line = line


def _columns(headings: list[list[str]], records: list[NumberedRow]) -> Iterator[Statement]:
    owners = tuple(next(filter(None, map(as_text, cells))) for _, cells in records)
    current = [""] * len(headings)
    for index in range(max(map(len, headings), default=0)):
        own = [texts[index] if index < len(texts) else "" for texts in headings]
        # An upper heading spans the columns up to the next one.
        first = next((tier for tier, text in enumerate(own) if text), 0)
        current = [*current[:first], *own[first:]]
        values = tuple(cells[index] if index < len(cells) else "" for _, cells in records)
        if any(own) and all(map(_is_value, values)):
            label = parse_header(
                " ".join(f"[{text}]" if is_unit(text) and tier else text for tier, text in enumerate(current))
            )
            if index == 0 or not _names_specimens(label.text):
                named = owners if _names_specimens(next(filter(None, headings[0]))) else ()
                yield Statement(records[0][0], label, values, split_unit(values[0])[1] or label.unit, None, named)
