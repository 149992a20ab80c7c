"""Finding the table in a grid: its header, its units row and its first reading."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from soilshear.model import codes
from soilshear.model.channels import ApparatusName
from soilshear.model.findings import InputError
from soilshear.model.units import is_unit
from soilshear.readers.part import Part
from soilshear.readers.series import Profile, ReadOptions
from soilshear.readers.table.grid import HEAD_ROWS, SPACES, Grid, NumberedRow, without_note
from soilshear.readers.table.headers import Header, parse_header
from soilshear.readers.table.mapping import Block, find_blocks, matching_profile
from soilshear.readers.table.numbers import Cell, as_text, is_reading, looks_numeric
from soilshear.readers.table.stated_test import stated_apparatus
from soilshear.tables.columns import Row

_ROWS_ABOVE_DATA = 4


@dataclass(frozen=True)
class Request:
    """How a file is to be read. `hint` settles columns that would fit either apparatus.

    With `by_units`, a table whose displacement or load has no known name may be a log too. `known` gives all that
    is stated of a specimen, from its sheet's name and what the file says of it.
    """

    options: ReadOptions
    profiles: dict[str, Profile]
    hint: ApparatusName | None = None
    by_units: bool = False
    known: Callable[[str, Part], Row] | None = None


@dataclass
class Candidate:
    """A header, or none, above a run of numbers. `above` is the rows before it."""

    headers: list[Header]
    header_rows: list[NumberedRow]
    above: list[NumberedRow]
    first_line: int
    sample: list[Sequence[Cell]]

    @property
    def line(self) -> int:
        return self.header_rows[0][0] if self.header_rows else self.first_line

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(header.text for header in self.headers)

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(header.unit or "" for header in self.headers)


@dataclass
class Layout:
    table: Candidate
    blocks: list[Block]
    options: ReadOptions
    profile: str | None
    request: Request


def find_layout(grid: Grid, request: Request) -> Layout | None:
    """The first table whose columns make a log."""
    failure = None
    for table in candidates(grid):
        try:
            if layout := _resolve(grid, table, request):
                return layout
        except InputError as error:
            # A title line fails to match too, so the widest header's complaint is the one to give.
            filled = sum(bool(header.text) for header in table.headers)
            if failure is None or filled > failure[0]:
                failure = filled, InputError.of(replace(error.finding, line=table.line))
    if failure:
        raise failure[1]
    return None


def _resolve(grid: Grid, table: Candidate, request: Request) -> Layout | None:
    options = request.options
    profile = options.profile or matching_profile(table.headers, request.profiles)
    if profile:
        options = request.profiles[profile].read.overridden_by(options)
    hint = request.hint or stated_apparatus(grid, table.above)
    blocks = find_blocks(table.headers, options, hint, by_units=request.by_units, stated=None if request.hint else hint)
    if not blocks:
        return None
    sources = [source for block in blocks for source in block.sources.values()]
    if all(isinstance(source.mapping.source, int) for source in sources):
        # Column numbers fit any row, so only a real run of readings counts.
        numbers = [s.index < len(row) and is_reading(row[s.index]) for row in table.sample for s in sources]
        if len(table.sample) < 3 or sum(numbers) < 0.7 * len(numbers):
            return None
    else:
        _check_width(grid, table)
    if len(blocks) > 1 and not options.side_by_side:
        blocks = _named_by_title(grid, table, blocks)
    return Layout(table, blocks, options, profile, request)


def _check_width(grid: Grid, table: Candidate) -> None:
    if grid.delimiter is None:
        return
    header_width = len(grid.text_cells(table.header_rows[0])) if grid.delimiter != SPACES else 0
    named = max(index + 1 for index, header in enumerate(table.headers) if header.text)
    width = min(_filled_width(without_note(row, named)) for row in table.sample)
    if width > max(named, header_width) or (grid.delimiter == SPACES and width != named):
        raise InputError(
            codes.RAGGED_TABLE,
            f"The header has {named} columns but the readings have {width}, so they cannot be matched. Commas "
            "may be used both as decimal marks and between values. Export with semicolons or tabs, or map the "
            "columns by number under `read.columns` in series.yaml.",
        )


def _filled_width(cells: Sequence[Cell]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if as_text(cell)), default=0)


def _named_by_title(grid: Grid, table: Candidate, blocks: list[Block]) -> list[Block]:
    """Specimens side by side take their names from a row above with one word over each."""
    for row in reversed(table.above):
        titles = [list(filter(None, grid.text_cells(row)[block.span])) for block in blocks]
        if all(len(title) == 1 for title in titles) and len({title[0] for title in titles}) == len(blocks):
            return [replace(block, name=title[0]) for block, title in zip(blocks, titles, strict=True)]
    return blocks


def _is_readings(cells: Sequence[Cell]) -> bool:
    return sum(map(is_reading, cells)) >= 2


def candidates(grid: Grid) -> Iterator[Candidate]:
    """Each way to read the rows above each run of numbers as its header, the nearest first."""
    seen: list[NumberedRow] = []
    in_run = False
    for line, cells in grid.filled_rows(HEAD_ROWS):
        was_in_run, in_run = in_run, _is_readings(cells)
        if in_run and not was_in_run:
            following = [row for _, row in grid.rows(line, line + 8) if _filled_width(row)][:4]
            sample = [row for row in following if _is_readings(row)]
            yield from _headers_above(grid, seen, line, sample or [cells])
        if any(character.isalnum() or character == "%" for cell in cells for character in as_text(cell)):
            seen.append((line, cells))


def _headers_above(grid: Grid, seen: list[NumberedRow], line: int, sample: list[Sequence[Cell]]) -> Iterator[Candidate]:
    width = max(map(_filled_width, sample))
    for position in reversed(range(max(0, len(seen) - _ROWS_ABOVE_DATA), len(seen))):
        row, below = seen[position], seen[position + 1 :]
        texts = _header_cells(grid, row, width)
        if _is_units(texts) or sum(map(bool, texts)) < 2 or sum(map(looks_numeric, texts)) > len(texts) / 2:
            continue
        units = _header_cells(grid, below[0], width) if below else []
        used = [row, below.pop(0)] if _is_units(units) else [row]
        if len(used) == 1 or (grid.delimiter == SPACES and len(units) != len(texts)):
            units = []
        # A damaged first reading stays in the table, to be reported; a subtitle does not.
        damaged = [number for number, cells in below if any(map(looks_numeric, cells))]
        first_line = min([line, *damaged])
        # Names that repeat may have their first words in the row above.
        if position and len(set(texts)) < len(texts):
            upper = _header_cells(grid, seen[position - 1], width)
            if sum(map(bool, upper)) == len(upper) == len(texts) and not any(map(looks_numeric, upper)):
                joined = _parsed([" ".join(pair) for pair in zip(upper, texts, strict=True)], units, width)
                yield Candidate(joined, [seen[position - 1], *used], seen[: position - 1], first_line, sample)
        yield Candidate(_parsed(texts, units, width), used, seen[:position], first_line, sample)
    yield Candidate([parse_header("")] * width, [], list(seen), line, sample)


def _parsed(texts: list[str], units: list[str], width: int) -> list[Header]:
    return [parse_header(*pair) for pair in zip_longest(texts + [""] * (width - len(texts)), units, fillvalue="")]


def _header_cells(grid: Grid, row: NumberedRow, width: int) -> list[str]:
    cells = grid.text_cells(row)
    if grid.delimiter not in (SPACES, "\t") or len(cells) >= width:
        return cells
    # Headers aligned by eye: part them at wide gaps, else after each unit, else at every space.
    text = grid.lines[row[0] - 1].strip().lstrip("#*!/ ")
    for gap in (r"\s{2,}|\t", r"(?<=[)\]])\s+", r"\s+(?![(\[])", r"\s+"):
        if len(parts := re.split(gap, text)) == width:
            return parts
    return cells


def _is_units(cells: Sequence[str]) -> bool:
    """Whether half the row's cells or more are a unit alone, perhaps with a remark on the sign."""
    bare = [re.split(r"[,;]|\s\(", cell.lstrip("# "))[0] for cell in cells if cell]
    return bool(bare) and sum(map(is_unit, bare)) >= len(bare) / 2
