"""`read.columns` applied to a table of results: which column is which, and in what unit."""

from collections.abc import Sequence
from dataclasses import replace

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Question
from soilshear.model.units import conversion
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.readers.failure_headers import COLUMN_OF
from soilshear.readers.series import ColumnMapping
from soilshear.readers.sheets import Match
from soilshear.readers.table.headers import Header
from soilshear.readers.table.layout import Request
from soilshear.readers.table.mapping import columns_called
from soilshear.readers.typed_values import unit_of


def _mappings(request: Request) -> dict[str, ColumnMapping]:
    """A channel's name serves for its value at failure."""
    options = request.options
    by_channel = {COLUMN_OF[None][name]: each for name, each in options.columns.items() if name in COLUMN_OF[None]}
    return by_channel | options.result_columns


def mapped_columns(headers: Sequence[Header], request: Request, line: int, *, is_own: bool) -> dict[int, Match]:
    """A mapping of channels is meant for the logs, where one of its columns is not in this table."""
    options = request.options
    fit = [columns_called(headers, each.source) for each in options.columns.values() if each.source]
    for_logs = is_own or any(len(indices) != 1 for indices in fit)
    mappings = options.result_columns if for_logs else _mappings(request)
    found = {name: columns_called(headers, each.source) for name, each in mappings.items() if each.source is not None}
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


def unit_fits(name: str, unit: str | None) -> bool:
    own = unit_of(name) if RESULT_COLUMNS[name].kind != "text" else None
    return own is None or conversion(unit or "", own) is not None


def settle_units(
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
        if name in RESULT_COLUMNS and not unit_fits(name, unit) and (mapping or not is_own):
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


def idle_mappings(matched: dict[int, Match], request: Request, line: int, *, is_own: bool) -> list[Finding]:
    """A channel's entry may be meant for the series' logs, so it is a note unless it would change a value here."""
    options = request.options
    present = {match.column.name: match.mapping for match in matched.values()}
    findings = []
    for key, mapping in [*options.columns.items(), *options.result_columns.items()]:
        is_channel = key not in options.result_columns
        name = COLUMN_OF[None].get(key, "") if is_channel else key
        applies_by_header = mapping.source is None and name in present
        if present.get(name) is mapping or (applies_by_header and not (is_channel and is_own)):
            continue
        if applies_by_header and (mapping.factor or mapping.zero or mapping.calibration):
            remedy = f"If it applies here, call it `{name}`. If it is for the logs alone, move it under `files`."
        elif is_channel:
            remedy = ""
        else:
            remedy = (
                "Give the column's header or number as its `from`, or move it under `files` to the table it is for."
            )
        message = f"`read.columns.{key}` has no effect on this table of results. {remedy}".strip()
        findings.append(Finding("warning" if remedy else "note", codes.SETTING_UNUSED, message, line))
    return findings
