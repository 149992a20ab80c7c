"""Finding a table of results in a grid, and what its columns are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from soilshear.model import codes
from soilshear.model.channels import ApparatusName
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Question
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.readers.failure_headers import PointHeader, recognise_point
from soilshear.readers.results_doubts import sole_ultimate, titled_residual, unplaced, unused_area
from soilshear.readers.results_mapping import idle_mappings, mapped_columns, settle_units, unit_fits
from soilshear.readers.results_shape import BOX_CONFINEMENTS, CONFINEMENTS, OWN_STRENGTHS, STRENGTHS, holds_points
from soilshear.readers.sheets import (
    HeadedTable,
    Match,
    find_table,
    header_rows,
    indices_by_name,
    is_units_row,
    match_headers,
)
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.headers import Header, parse_header
from soilshear.readers.table.layout import Request
from soilshear.readers.table.numbers import as_text, looks_numeric
from soilshear.tables.results import MOBILISED_ANGLE

_MOST_REPORT_LINES = 100
_LABEL = re.compile(
    r"(specimen|sample|test|probe|versuch|muestra|amostra|campione|provino|cp)( (id|no|nr|n|number|ref|name))?"
)


@dataclass
class ResultsLayout:
    """`is_own` says that the table has a strength under soilshear's own name for it."""

    table: HeadedTable
    is_own: bool
    findings: list[Finding] = field(default_factory=list)

    @property
    def how(self) -> list[str]:
        texts = self.table.header[1]
        return [
            f"{match.column.name}: column {index + 1} `{as_text(texts[index])}`"
            for index, match in sorted(self.table.matched.items())
        ]


def find_results(grids: Sequence[Grid], request: Request, only_line: int | None) -> ResultsLayout | None:
    own = find_table(grids, RESULT_COLUMNS, OWN_STRENGTHS, MOBILISED_ANGLE)
    fits_a_log = only_line is not None
    if own and only_line in (None, own.header[0]):
        return _layout(own.grid, own.header, request, is_own=True, fits_a_log=fits_a_log)
    for grid, row in header_rows(grids):
        is_header = sum(bool(as_text(cell)) for cell in row[1]) >= 2 and not any(map(looks_numeric, row[1]))
        if not is_header or only_line not in (None, row[0]):
            continue
        if layout := _layout(grid, row, request, is_own=False, fits_a_log=fits_a_log):
            return layout
    return None


def transposed_error(grid: Grid) -> InputError | None:
    """A report often gives each specimen a column. Its cells would have no line to be traced to."""
    rows = [cells for _, cells in grid.filled_rows(_MOST_REPORT_LINES + 1)]
    if len(rows) > _MOST_REPORT_LINES:
        return None
    columns = list(zip_longest(*(cells for cells in rows if sum(map(looks_numeric, cells)) >= 2), fillvalue=""))
    if not columns or any(map(looks_numeric, columns[0])):
        return None
    headers = [parse_header(as_text(cell)) for cell in columns[0]]
    present = {point.column for point in _points(headers, {}, None).values()}
    if not (present & STRENGTHS and present & CONFINEMENTS):
        return None
    return InputError(
        codes.UNKNOWN_LAYOUT,
        "The table seems to have a column for each specimen, and needs a row for each. Copy it in a spreadsheet, "
        "paste it transposed, and save that as a new file. List this one under `ignore` in series.yaml.",
    )


def _layout(grid: Grid, row: NumberedRow, request: Request, *, is_own: bool, fits_a_log: bool) -> ResultsLayout | None:
    texts = list(map(as_text, row[1]))
    below = next((cells for line, cells in grid.filled_rows(row[0] + 3) if line > row[0]), [])
    units = list(map(as_text, below))[: len(texts)] if below and is_units_row(below) else []
    headers = [parse_header(*pair) for pair in zip_longest(texts, units, fillvalue="")]
    mapped = mapped_columns(headers, request, row[0], is_own=is_own)
    taken = indices_by_name(mapped)
    only_mapped = request.options.only_mapped and bool(mapped)
    named = {} if only_mapped else match_headers(texts, RESULT_COLUMNS, MOBILISED_ANGLE)
    named = {index: match for index, match in named.items() if match.column.name not in taken}
    matched = {index: match for index, match in named.items() if not match.is_item} | mapped
    points = {} if only_mapped else _points(headers, matched, request.hint)
    rivals = _add_points(matched, points, headers, is_own=is_own)
    present = indices_by_name(matched).keys()
    is_stated = any(name in STRENGTHS for name in request.options.result_columns.keys() & present)
    if not is_own:
        _add_label(matched, headers)
    _free_test_numbers(matched, grid, row[0])
    table, is_evident = HeadedTable(grid, row, matched), (is_own or is_stated) and not fits_a_log
    if not is_evident and not holds_points(table, points, fits_a_log=fits_a_log):
        return None
    if not is_own:
        _refuse_rivals(rivals, headers, row[0])
    findings = sole_ultimate(matched, headers, row[0]) + titled_residual(table, points)
    if not only_mapped:
        findings += unplaced(matched, points, headers, row[0]) + unused_area(matched, headers, row[0])
    # The certificate's items come last, so that they have no say in what the table is.
    matched |= {index: match for index, match in named.items() if match.is_item and index not in matched}
    findings += idle_mappings(matched, request, row[0], is_own=is_own)
    settle_units(matched, headers, request, row[0], is_own=is_own)
    return ResultsLayout(table, is_own, findings)


def _points(headers: Sequence[Header], matched: dict[int, Match], hint: ApparatusName | None) -> dict[int, PointHeader]:
    """The other columns, as those of the apparatus that explains the most of the table."""
    present = indices_by_name(matched).keys()
    if present & BOX_CONFINEMENTS:
        hint = "shear_box"
    elif present & CONFINEMENTS:
        hint = "triaxial"
    kinds: list[ApparatusName] = [hint] if hint else ["shear_box", "triaxial"]
    free = [(index, header) for index, header in enumerate(headers) if header.text and index not in matched]
    readings = [{index: point for index, header in free if (point := recognise_point(header, kind))} for kind in kinds]
    return max(readings, key=lambda points: sum(bool(point.column) for point in points.values()))


def _add_points(
    matched: dict[int, Match], points: dict[int, PointHeader], headers: Sequence[Header], *, is_own: bool
) -> dict[str, list[int]]:
    """Returns the columns that several headers would fit. One that says when it was read beats one that does not."""
    rivals = {}
    for name in dict.fromkeys(point.column for point in points.values()):
        if name is None or name in indices_by_name(matched):
            continue
        indices = [index for index, point in points.items() if point.column == name]
        indices = [index for index in indices if points[index].moment] or indices
        if len(indices) > 1:
            rivals[name] = indices
        if not is_own or (len(indices) == 1 and unit_fits(name, headers[indices[0]].unit)):
            matched[indices[0]] = Match(RESULT_COLUMNS[name], headers[indices[0]].unit)
    return rivals


def _refuse_rivals(rivals: dict[str, list[int]], headers: Sequence[Header], line: int) -> None:
    for name, indices in rivals.items():
        columns = " and ".join(f"{index + 1} (`{headers[index].text}`)" for index in indices)
        message = (
            f"Columns {columns} could each be {name}. Name the right one in series.yaml: "
            f"`read: {{columns: {{{name}: {{from: COLUMN_NUMBER}}}}}}`."
        )
        question = Question(f"read.columns.{name}.from", f"Which column is {name}?")
        raise InputError(codes.AMBIGUOUS_COLUMN, message, line).asking(question)


def _add_label(matched: dict[int, Match], headers: Sequence[Header]) -> None:
    labels = [index for index, header in enumerate(headers) if _LABEL.fullmatch(" ".join(header.whole))]
    labels = [index for index in labels if index not in matched or matched[index].column.name == "test"]
    # `Test` heads a number here far more often than one of our methods' names.
    labels = [index for index in labels if headers[index].text != "test"]
    for index in labels:
        matched.pop(index, None)
    if labels and "specimen" not in indices_by_name(matched):
        matched[labels[-1]] = Match(RESULT_COLUMNS["specimen"], None)


def _free_test_numbers(matched: dict[int, Match], grid: Grid, line: int) -> None:
    """A column `Test` whose cells are numbered holds names, and no test method."""
    for index, match in list(matched.items()):
        if match.column.name == "test" and match.mapping is None:
            below = [cells[index] for at, cells in grid.filled_rows() if at > line and index < len(cells)]
            texts = [as_text(cell) for cell in below if as_text(cell)]
            if 2 * sum(bool(re.search(r"\d", text)) for text in texts) > len(texts):
                del matched[index]
                if "specimen" not in indices_by_name(matched):
                    matched[index] = Match(RESULT_COLUMNS["specimen"], None)
