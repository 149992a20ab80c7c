"""The readings under a header, as columns of numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import ROLES, Channels, Floats, Integers
from soilshear.model.findings import Finding, InputError
from soilshear.model.units import factor
from soilshear.readers import names
from soilshear.readers.table.error_cells import ErrorCell, error_finding
from soilshear.readers.table.grid import SPACES, Grid, without_note
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block
from soilshear.readers.table.numbers import (
    Cell,
    as_text,
    decimal_mark,
    is_error,
    is_missing,
    is_reading,
    looks_numeric,
    to_numbers,
)
from soilshear.readers.table.times import is_stamp

_MOST_OTHER_COLUMNS = 60
"""More than any machine logs; it bounds the memory that a very wide table takes."""
LABEL = "the stage or specimen"
_SURE_DECIMAL_POINT = re.compile(r"\.(?![0-9]{3}(?![0-9]))|\b0\.")


@dataclass
class Body:
    """Numbers by channel, NaN where there is none. `damage` says what is wrong on such a line.

    `labels` and `others` are by column: the stage and specimen columns, and the numbers that are no channel.
    So are `stamps`, the dates and times that are written as text.
    """

    lines: Integers
    values: Channels
    labels: dict[int, list[str]] = field(default_factory=dict)
    others: dict[int, Floats] = field(default_factory=dict)
    stamps: dict[int, Sequence[Cell]] = field(default_factory=dict)
    damage: dict[int, str] = field(default_factory=dict)
    errors: list[ErrorCell] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    decimal: str = "."


def read_body(grid: Grid, layout: Layout, block: Block) -> Body:
    return _clean_numbers(grid, layout, block) or _row_by_row(grid, layout, block)


def _clean_numbers(grid: Grid, layout: Layout, block: Block) -> Body | None:
    """The quick way, for a plain rectangle of finite numbers."""
    if grid.delimiter is None or layout.options.decimal == "," or block.label_indices:
        return None
    first_line = layout.table.first_line
    lines = list(grid.lines[first_line - 1 : layout.options.last_line])
    while lines and not lines[-1].strip():
        lines.pop()
    if not lines or (grid.delimiter == ";" and not any(map(_SURE_DECIMAL_POINT.search, lines))):
        return None
    try:
        table = np.loadtxt(lines, delimiter=grid.delimiter.strip(SPACES) or None, comments=None, ndmin=2)
        values = {channel: table[:, source.index].copy() for channel, source in block.sources.items()}
    except (ValueError, IndexError):
        return None
    if len(table) != len(lines) or not np.isfinite(table).all():
        return None
    others = {index: table[:, index].copy() for index in _other_indices(layout, block) if index < table.shape[1]}
    return Body(np.arange(first_line, first_line + len(lines)), values, others=others)


def _own_indices(layout: Layout, block: Block) -> set[int]:
    """The block's columns. Specimens side by side may share one time."""
    return set(range(len(layout.table.headers))[block.span]) | ({block.time.index} if block.time else set())


def _other_indices(layout: Layout, block: Block) -> list[int]:
    """The block's columns that start with numbers and that no specimen uses."""
    used = {source.index for other in layout.blocks for source in other.sources.values()} | set(block.label_indices)
    sample = [without_note(row, _headed_width(layout, max(used))) for row in layout.table.sample]
    numeric = {index for row in sample for index, cell in enumerate(row) if looks_numeric(cell)}
    return sorted(_own_indices(layout, block) & (numeric - used))[:_MOST_OTHER_COLUMNS]


def _stamp_indices(layout: Layout, block: Block) -> list[int]:
    """A column of one repeated stamp is kept too, since it may be the date."""
    stamped = {index for row in layout.table.sample[:3] for index, cell in enumerate(row) if is_stamp(cell)}
    time_index = block.time.index if block.time else None
    return sorted(stamped & _own_indices(layout, block), key=lambda index: (index != time_index, index))


def _headed_width(layout: Layout, last_used: int) -> int:
    """Up to the first column without a header, to the right of those in use."""
    headers = layout.table.headers
    return next((index for index in range(last_used + 1, len(headers)) if not headers[index].text), len(headers))


def _row_by_row(grid: Grid, layout: Layout, block: Block) -> Body:
    indices = [source.index for source in block.sources.values()]
    other_indices = _other_indices(layout, block)
    stamp_indices = _stamp_indices(layout, block)
    picked = indices + block.label_indices + other_indices + stamp_indices
    body = Body(np.empty(0, dtype=np.int64), {})
    lines, rows = _pick_rows(grid.unmerged(layout.table.first_line), layout, block, picked, body)
    if not rows:
        raise InputError(codes.EMPTY_FILE, "There are no readings under the header. Copy the file again.")
    columns = list(zip(*rows, strict=True))
    del rows
    for position, source in enumerate(block.sources.values()):
        columns[position] = _without_unit(columns[position], source.mapping.unit or source.header.unit)
    body.lines = np.array(lines)
    body.decimal = _decimal(grid, layout, columns[: len(indices)], lines)
    for (channel, source), cells in zip(block.sources.items(), columns, strict=False):
        percent = factor(source.mapping.unit or source.header.unit or "", "strain") == 1
        body.values[channel] = values = to_numbers(cells, body.decimal, percent=percent)
        for row in np.flatnonzero(np.isnan(values)):
            if is_error(cells[row]):
                place = grid.place(lines[row], source.index)
                body.errors.append(ErrorCell(lines[row], place, as_text(cells[row]), channel))
            elif not is_missing(cells[row]):
                body.damage.setdefault(lines[row], f"`{as_text(cells[row])[:40]}` is not a number ({channel})")
    by_index = dict(zip(picked[len(indices) :], columns[len(indices) :], strict=True))
    body.others = {index: to_numbers(by_index[index], body.decimal) for index in other_indices}
    body.stamps = {index: by_index[index] for index in stamp_indices}
    for index in block.label_indices:
        # A label may be written only where it changes.
        label = ""
        body.labels[index] = [label := ("" if is_error(cell) else as_text(cell)) or label for cell in by_index[index]]
        body.errors += [
            ErrorCell(line, grid.place(line, index), as_text(cell), LABEL)
            for line, cell in zip(lines, by_index[index], strict=True)
            if is_error(cell)
        ]
    body.errors.sort(key=lambda cell: cell.line)
    _refuse_failed_columns(body, block)
    return body


def _without_unit(cells: tuple[Cell, ...], unit: str | None) -> tuple[Cell, ...]:
    """`0.25 mm` under a header in mm. Any other unit stays, to be reported."""
    if not unit or not unit[0].isalpha():
        return cells
    return tuple(
        cell[: -len(unit)]
        if isinstance(cell, str) and cell.endswith(unit) and looks_numeric(cell[: -len(unit)])
        else cell
        for cell in cells
    )


def _refuse_failed_columns(body: Body, block: Block) -> None:
    """A column of nothing but errors can be done without only if another gives the same quantity."""
    read = {channel for channel, values in body.values.items() if not np.isnan(values).all()}
    for channel, source in block.sources.items():
        has_stand_in = not source.mapped and any(channel in role and read.intersection(role) for role in ROLES)
        failed = [cell for cell in body.errors if cell.quantity == channel]
        if failed and channel not in read and not has_stand_in:
            raise InputError.of(error_finding(failed, "export the machine's own readings"))


def _pick_rows(
    grid: Grid, layout: Layout, block: Block, picked: list[int], body: Body
) -> tuple[list[int], list[tuple[Cell, ...]]]:
    """The wanted cells of each row of readings. Damaged rows are blanked; other rows are passed over."""
    table, indices = layout.table, [source.index for source in block.sources.values()]
    # A note's label in the header's row can pass for a column.
    read = [index for index in indices for row in table.sample if index < len(row) and is_reading(row[index])]
    sample = [without_note(row, max(read, default=0) + 1) for row in table.sample]
    width = min(max((i + 1 for i, cell in enumerate(row) if is_reading(cell)), default=0) for row in sample)
    widest = max(len(table.headers), *map(len, table.sample))
    numbered = all(looks_numeric(row[0]) for row in table.sample) and 0 not in block.label_indices
    repeats = {_fingerprint(cells) for _, cells in [*table.above, *table.header_rows]}
    lines: list[int] = []
    rows: list[tuple[Cell, ...]] = []
    words: list[tuple[int, Sequence[Cell]]] = []
    short_line = None
    for line, cells in grid.rows(table.first_line, layout.options.last_line):
        size = len(cells)
        row = tuple([cells[index] if index < size else "" for index in picked])
        first = cells[0] if size else ""
        summary = isinstance(first, str) and first[:1].isalpha() and names.is_summary(first)
        if summary or not is_reading(row[0]) or (numbered and not is_reading(first)) or _is_comment(cells):
            numbers = row[: len(indices)]
            if not any(map(as_text, numbers)) and (len(layout.blocks) > 1 or not any(map(as_text, cells))):
                continue
            if _fingerprint(cells) in repeats or _is_comment(cells):
                continue
            labelled = numbered and not is_missing(first) and not is_reading(first)
            if summary or labelled or not any(map(is_reading, numbers)):
                words.append((line, cells))
                continue
        for word_line, word_cells in words:
            _note_words(word_line, word_cells, indices, body)
            lines.append(word_line)
            rows.append(("",) * len(picked))
        words.clear()
        short = size < width and len(layout.blocks) == 1
        short_line = line if short else None
        if short or (size > widest and any(map(as_text, without_note(cells, widest)[widest:]))):
            body.damage[line] = f"it has {size} values where the others have {width}"
            row = ("",) * len(picked)
        lines.append(line)
        rows.append(row)
    _check_ending(words, short_line, lines, body)
    return lines, rows


def _is_comment(cells: Sequence[Cell]) -> bool:
    first = cells[0] if cells else ""
    return isinstance(first, str) and first.startswith(("#", "//")) and not (is_missing(first) or is_error(first))


def _fingerprint(cells: Sequence[Cell]) -> str:
    return "".join("".join(map(as_text, cells)).split()).casefold()


def _note_words(line: int, cells: Sequence[Cell], indices: list[int], body: Body) -> None:
    texts = [cells[index] for index in indices if index < len(cells)]
    if len({as_text(cell) for cell in texts if not is_missing(cell) and not looks_numeric(cell)}) >= 2:
        raise InputError(
            codes.SECOND_TABLE,
            "Another header or text starts here, and more numbers follow it, so their columns or units may "
            "differ. Give each table its own file, or end the log with `read.last_line` in series.yaml.",
            line,
        )
    body.damage[line] = f"`{' '.join(map(as_text, cells))[:40].strip()}` is not a reading"


def _check_ending(
    footer: list[tuple[int, Sequence[Cell]]], short_line: int | None, lines: list[int], body: Body
) -> None:
    # A row cut before the wanted columns looks like a footer that starts with a number.
    if len(footer) == 1 and lines and looks_numeric(footer[0][1][0]) and len(footer[0][1]) < 3:
        short_line = footer[0][0]
    if short_line is not None:
        raise InputError(
            codes.TRUNCATED_FILE,
            "The last row is cut short, so the file is truncated and the end of the test may be missing. Copy "
            f"it again; if the logger stopped here, set `read.last_line: {short_line - 1}` in series.yaml.",
            short_line,
        )
    if footer:
        message = f"{len(footer)} line(s) of text after the last reading were passed over."
        body.findings.append(Finding("note", codes.FOOTER, message, footer[0][0]))


def _decimal(grid: Grid, layout: Layout, columns: list[tuple[Cell, ...]], lines: list[int]) -> str:
    step = max(1, len(lines) // 300)
    sample = [cell for cells in columns for cell in cells[::step]]
    mark = layout.options.decimal or decimal_mark(sample, grid.delimiter)
    if mark is None:
        line, cell = next(
            (line, cell)
            for line, row in zip(lines, zip(*columns, strict=True), strict=True)
            for cell in row
            if decimal_mark([cell], ";") is None
        )
        raise InputError(
            codes.AMBIGUOUS_NUMBER,
            f"`{cell}` could hold a decimal mark or a thousands mark, and no other number settles it. "
            'Set `read.decimal: ","` or `"."` in series.yaml.',
            line,
        )
    return mark
