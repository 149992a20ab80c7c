"""Finding a table of results in a grid, what its columns are, and telling it from a log."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, PORE, ApparatusName
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Question
from soilshear.model.units import conversion
from soilshear.readers import names
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.readers.failure_headers import COLUMN_OF, PointHeader, recognise_point
from soilshear.readers.series import ColumnMapping
from soilshear.readers.sheets import HeadedTable, Match, find_table, header_rows, is_units_row, match_headers
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.headers import Header, parse_header
from soilshear.readers.table.layout import Request
from soilshear.readers.table.numbers import Cell, as_text, is_missing, is_reading, looks_numeric, to_number
from soilshear.readers.typed_values import unit_of
from soilshear.tables.results import MOBILISED_ANGLE

_OWN_STRENGTHS = (
    "phi_peak_deg",
    "tau_peak_kpa",
    "q_peak_kpa",
    "su_kpa",
    "q_steady_kpa",
    "s_ucr_kpa",
    "reported_phi_deg",
)
_STRENGTHS = {
    *_OWN_STRENGTHS,
    "tau_end_kpa",
    "tau_residual_kpa",
    "shear_load_peak_n",
    "shear_load_end_n",
    "shear_load_residual_n",
    "deviator_load_peak_n",
    "axial_stress_failure_kpa",
    "axial_effective_stress_failure_kpa",
}
_CONFINEMENTS = {
    "normal_stress_kpa",
    "normal_load_n",
    "cell_pressure_kpa",
    "confining_stress_kpa",
    "radial_stress_failure_kpa",
    "radial_effective_stress_kpa",
    "p_failure_kpa",
}
_MOST_UNNAMED_POINTS = 12
"""A longer table that neither names its specimens nor speaks of failure may be a log whose travel is not known."""
_MOST_STAGES = 6
"""No specimen gives more failure points than this."""
_LEAST_STRESS_RATIO = 1.2
"""A set's stresses differ by more than this factor, and a log's held stress by less."""
_UNLOADED_SHARE = 0.15
"""A log's first stress ratio is less than this share of its greatest; a failure point's is more."""
_LABEL = re.compile(
    r"(specimen|sample|test|probe|versuch|muestra|amostra|campione|provino|cp)( (id|no|nr|n|number|ref|name))?"
)
_SHIFTING_STRESS = {*PORE, *EFFECTIVE, "back_pressure", "normal_stress", "normal_force"}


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
    own = find_table(grids, RESULT_COLUMNS, _OWN_STRENGTHS, MOBILISED_ANGLE)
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


def _layout(grid: Grid, row: NumberedRow, request: Request, *, is_own: bool, fits_a_log: bool) -> ResultsLayout | None:
    texts = list(map(as_text, row[1]))
    below = next((cells for line, cells in grid.filled_rows(row[0] + 3) if line > row[0]), [])
    units = list(map(as_text, below))[: len(texts)] if below and is_units_row(below) else []
    headers = [parse_header(*pair) for pair in zip_longest(texts, units, fillvalue="")]
    mapped = _mapped(headers, request, row[0], is_own=is_own)
    taken = {match.column.name for match in mapped.values()}
    named = {} if request.options.only_mapped and mapped else match_headers(texts, RESULT_COLUMNS, MOBILISED_ANGLE)
    matched = {index: match for index, match in named.items() if match.column.name not in taken} | mapped
    points = {} if request.options.only_mapped and mapped else _points(headers, matched, request.hint)
    rivals = _add_points(matched, points, headers, is_own=is_own)
    present = {match.column.name for match in matched.values()}
    is_stated = any(name in _STRENGTHS for name in request.options.result_columns.keys() & present)
    if not is_own:
        _add_label(matched, headers)
    table, is_evident = HeadedTable(grid, row, matched), (is_own or is_stated) and not fits_a_log
    if not is_evident and not _holds_points(table, points, fits_a_log=fits_a_log):
        return None
    if not is_own:
        _refuse_rivals(rivals, headers, row[0])
    findings = _sole_ultimate(matched, headers, row[0]) + _unplaced(matched, points, headers, row[0])
    _settle_units(matched, headers, request, row[0], is_own=is_own)
    return ResultsLayout(table, is_own, findings)


def _mappings(request: Request) -> dict[str, ColumnMapping]:
    """A channel's name serves for its value at failure."""
    options = request.options
    by_channel = {COLUMN_OF[None][name]: each for name, each in options.columns.items() if name in COLUMN_OF[None]}
    return by_channel | options.result_columns


def _mapped(headers: Sequence[Header], request: Request, line: int, *, is_own: bool) -> dict[int, Match]:
    """A mapping of channels is meant for the logs, where one of its columns is not in this table."""
    options = request.options
    fit = [_find(headers, each.source) for each in options.columns.values() if each.source]
    for_logs = is_own or any(len(indices) != 1 for indices in fit)
    mappings = options.result_columns if for_logs else _mappings(request)
    found = {name: _find(headers, each.source) for name, each in mappings.items() if each.source is not None}
    if not any(found.values()):
        return {}
    for name, indices in found.items():
        if len(indices) != 1:
            present = ", ".join(f"`{header.text}`" for header in headers[:30] if header.text)
            message = (
                f"`read.columns.{name}` asks for `{mappings[name].source}`, which fits {len(indices) or 'none'} of "
                f"the columns: {present}. Correct its `from` in series.yaml, or give the column's number."
            )
            raise InputError(codes.AMBIGUOUS_COLUMN if indices else codes.MISSING_COLUMN, message, line)
    if len({index for (index,) in found.values()}) < len(found):
        message = "One column is mapped twice. Correct one `from` under `read.columns` in series.yaml."
        raise InputError(codes.AMBIGUOUS_COLUMN, message, line)
    return {index: Match(RESULT_COLUMNS[name], headers[index].unit, mappings[name]) for name, (index,) in found.items()}


def _find(headers: Sequence[Header], reference: int | str) -> list[int]:
    if isinstance(reference, int):
        return [reference - 1] if reference <= len(headers) else []
    exact = [index for index, header in enumerate(headers) if header.text == reference.strip()]
    return exact or [index for index, header in enumerate(headers) if header.is_called(reference)]


def _points(headers: Sequence[Header], matched: dict[int, Match], hint: ApparatusName | None) -> dict[int, PointHeader]:
    """The other columns, as those of the apparatus that explains the most of the table."""
    present = {match.column.name for match in matched.values()}
    if present & {"normal_stress_kpa", "normal_load_n"}:
        hint = "shear_box"
    elif present & _CONFINEMENTS:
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
        if name is None or any(match.column.name == name for match in matched.values()):
            continue
        indices = [index for index, point in points.items() if point.column == name]
        indices = [index for index in indices if points[index].moment] or indices
        if len(indices) > 1:
            rivals[name] = indices
        if not is_own or (len(indices) == 1 and _unit_fits(name, headers[indices[0]].unit)):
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
    if labels and all(match.column.name != "specimen" for match in matched.values()):
        matched[labels[-1]] = Match(RESULT_COLUMNS["specimen"], None)


def _holds_points(table: HeadedTable, points: dict[int, PointHeader], *, fits_a_log: bool) -> bool:
    """Whether the rows are specimens, and not the readings of a log."""
    indices = {match.column.name: index for index, match in table.matched.items()}
    strengths = [index for name, index in indices.items() if name in _STRENGTHS]
    confinements = [index for name, index in indices.items() if name in _CONFINEMENTS]
    line, padding = table.header[0], [""] * len(table.header[1])
    below = [[*cells, *padding] for at, cells in table.grid.unmerged(line + 1).filled_rows() if at > line]
    rows = [cells for cells in below if any(is_reading(cells[index]) for index in strengths)]
    if not rows or not confinements or _has_second_table(below[below.index(rows[0]) :], strengths + confinements):
        return False
    labels = Counter(as_text(cells[indices["specimen"]]) for cells in rows) if "specimen" in indices else None
    is_short = len(rows) <= _MOST_UNNAMED_POINTS or (labels is not None and max(labels.values()) <= _MOST_STAGES)
    stresses, loads = (
        [value for cells in rows if (value := abs(_number(cells[index]))) >= 0] or [0]
        for index in (confinements[0], strengths[0])
    )
    is_spread = max(stresses) > _LEAST_STRESS_RATIO * min(stresses)
    starts_unloaded = loads[0] * max(stresses) < _UNLOADED_SHARE * max(loads) * stresses[0]
    if starts_unloaded and not (is_short and is_spread and labels):
        return False
    if any(index in points and points[index].moment for index in strengths):
        is_timed = PointHeader("time", None) in points.values()
        return is_short or (is_spread and not is_timed and not fits_a_log)
    return is_short and is_spread


def _number(cell: Cell) -> float:
    return to_number(cell, "," if isinstance(cell, str) and cell.rfind(",") > cell.rfind(".") else ".")


def _has_second_table(rows: Sequence[Sequence[Cell]], numeric: list[int]) -> bool:
    """Such as a log under a summary of its results."""
    for at, cells in enumerate(rows):
        words = sum(not is_missing(cell) and not is_reading(cell) for cell in cells)
        if words >= 2 and not any(map(is_reading, cells)):
            return sum(any(is_reading(later[index]) for index in numeric) for later in rows[at:]) > _MOST_STAGES
    return False


def _sole_ultimate(matched: dict[int, Match], headers: Sequence[Header], line: int) -> list[Finding]:
    """Some laboratories call the greatest stress ultimate, and others the last."""
    present = {match.column.name for match in matched.values()}
    if present & {"tau_peak_kpa", "shear_load_peak_n", "phi_peak_deg"}:
        return []
    return [
        Finding(
            "warning",
            codes.COLUMN_UNUSED,
            f"`{headers[index].text}` was taken as the end of the test, so there is no peak envelope. In series.yaml, "
            f"map it under `read.columns` as `{name.replace('_end', '_peak')}` if it is the greatest value, or as "
            f"`{name}` to confirm this.",
            line,
        )
        for index, match in matched.items()
        if (name := match.column.name) in ("tau_end_kpa", "shear_load_end_n") and "ultimate" in headers[index].name
        if match.mapping is None
    ]


def _unplaced(
    matched: dict[int, Match], points: dict[int, PointHeader], headers: Sequence[Header], line: int
) -> list[Finding]:
    """An unused pressure could change the effective stress, unless the table gives that at failure."""
    present = {match.column.name for match in matched.values()}
    if present & {"radial_stress_failure_kpa", "p_failure_kpa", "phi_peak_deg", "pore_pressure_failure_kpa"}:
        return []
    is_box = bool(present & {"normal_stress_kpa", "normal_load_n"})
    doubtful = [
        f"`{header.text}`"
        for index, header in enumerate(headers)
        if index not in matched
        and conversion(header.unit or "", "kPa")
        and _SHIFTING_STRESS
        & ({points[index].channel} if index in points else set() if is_box else names.hints(header, "triaxial"))
    ]
    if not doubtful:
        return []
    message = (
        f"Not used, though the effective stress may depend on it: {', '.join(doubtful)}. In series.yaml, map it "
        "under `read.columns`, or map the others and set `read.only_mapped: true`."
    )
    return [Finding("warning", codes.COLUMN_UNUSED, message, line)]


def _unit_fits(name: str, unit: str | None) -> bool:
    own = unit_of(name) if RESULT_COLUMNS[name].kind != "text" else None
    return own is None or conversion(unit or "", own) is not None


def _settle_units(
    matched: dict[int, Match], headers: Sequence[Header], request: Request, line: int, *, is_own: bool
) -> None:
    mappings, lacking = request.options.result_columns if is_own else _mappings(request), {}
    for index, match in matched.items():
        name = match.column.name
        mapping = mappings.get(name)
        mapping = match.mapping or (mapping if mapping and mapping.source is None else None)
        unit = match.unit or headers[index].unit
        unit = (mapping.unit or unit or mapping.default_unit) if mapping else unit
        matched[index] = replace(match, unit=unit, mapping=mapping)
        if name in RESULT_COLUMNS and not _unit_fits(name, unit) and (mapping or not is_own):
            lacking[name] = headers[index].text
    if lacking:
        settings = ", ".join(f"{name}: {{unit: UNIT}}" for name in lacking)
        message = (
            f"No unit that fits is given for {', '.join(f'`{text}`' for text in lacking.values())}. In series.yaml, "
            f"set `read: {{columns: {{{settings}}}}}`."
        )
        questions = (
            Question(f"read.columns.{name}.unit", f"In what unit is `{text}`?") for name, text in lacking.items()
        )
        raise InputError(codes.MISSING_UNIT, message, line).asking(*questions)
