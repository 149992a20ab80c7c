"""One file's bytes to its specimens, whatever its format. Any fault comes back as a finding."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import IngestSettings
from soilshear.readers.ags.groups import is_ags
from soilshear.readers.ags.parts import read_ags4
from soilshear.readers.decoding import decode, split_lines
from soilshear.readers.ele_ds7 import is_ele_ds7, read_ele_ds7
from soilshear.readers.not_a_log import why_not_a_log
from soilshear.readers.part import Part
from soilshear.readers.results_table import read_results
from soilshear.readers.series import ReadOptions
from soilshear.readers.table.grid import Grid, text_grids
from soilshear.readers.table.layout import Request, find_layout
from soilshear.readers.table.logs import read_table_logs
from soilshear.readers.workbook import is_workbook, is_xlsb, read_workbook
from soilshear.readers.workbook_parts import (
    SheetParts,
    ask_which_sheets,
    only_hidden_error,
    passed_over_notes,
    specimen_sheets,
)
from soilshear.readers.workbook_sheets import has_readings

# Formats that are not tables: how to tell one from its lines, and how to read it.
_TEXT_FORMATS: Sequence[tuple[Callable[[list[str]], bool], Callable[[list[str], ReadOptions], list[Part]]]] = (
    (is_ags, lambda lines, options: read_ags4(lines, options.ags)),
    (is_ele_ds7, lambda lines, _: read_ele_ds7(lines)),
)
_MOST_POINTS = 200
"""A longer table with a log's columns is a log."""


def read_file(content: bytes, request: Request, limits: IngestSettings) -> list[Part]:
    """At least one part, each with a name of its own."""
    try:
        with np.errstate(all="ignore"):
            parts = (
                _read_sheets(content, request, limits) if is_workbook(content) else _read_text(content, request, limits)
            )
    except InputError as error:
        return [Part(findings=[error.finding])]
    taken: set[str] = set()
    copies: Counter[str] = Counter()
    for part in parts:
        name = part.name
        while part.name in taken:
            copies[name] += 1
            part.name = f"{name} ({copies[name] + 1})"
        taken.add(part.name)
    return parts


def grids_of(content: bytes, options: ReadOptions, limits: IngestSettings) -> list[Grid]:
    """A workbook's sheets, or the ways to split a text."""
    if is_workbook(content):
        return read_workbook(content, limits)
    return text_grids(split_lines(decode(content, options.encoding)[0], limits), options.delimiter, limits)


def _read_text(content: bytes, request: Request, limits: IngestSettings) -> list[Part]:
    options = _with_named_profile(request)
    text, encoding = decode(content, options.encoding)
    lines = split_lines(text, limits)
    del text
    reader = next((read for recognises, read in _TEXT_FORMATS if recognises(lines)), None)
    if reader:
        parts = reader(lines, options)
    else:
        grids = text_grids(lines, options.delimiter, limits)
        parts = _read_grids(grids, [], 0, request, limits)
        if not parts:
            raise why_not_a_log(grids[0])
    for part in parts:
        part.how.insert(0, f"text, encoding {encoding}")
    return parts


def _with_named_profile(request: Request) -> ReadOptions:
    if request.options.profile is None:
        return request.options
    return request.profiles[request.options.profile].read.overridden_by(request.options)


def _read_grids(
    grids: Sequence[Grid], workbook: Sequence[Grid], ordinal: int, request: Request, limits: IngestSettings
) -> list[Part]:
    try:
        layout = find_layout(grids[0], request)
    except InputError:
        # A series' mapping does not apply to a table of results beside its logs.
        if results := read_results(grids, request):
            return results
        raise
    if layout is None:
        return read_results(grids, request)
    # Failure points with their displacements have the columns of a log.
    is_short = max(len(grids[0].lines), len(grids[0].cells)) < layout.table.first_line + _MOST_POINTS
    if is_short and not layout.profile and (results := read_results(grids[:1], request, layout.table.line)):
        return results
    return read_table_logs(grids[0], layout, workbook, ordinal, limits)


def _read_sheets(content: bytes, request: Request, limits: IngestSettings) -> list[Part]:
    workbook = read_workbook(content, limits)
    patterns = _with_named_profile(request).sheets
    chosen = [sheet for sheet in workbook if not patterns or any(matches(sheet.name, p) for p in patterns)]
    if not chosen:
        present = ", ".join(f"`{sheet.name}`" for sheet in workbook)
        message = f"No sheet matches `read.sheets`. The sheets are {present}. Correct series.yaml."
        raise InputError(codes.MISSING_SHEET, message)
    # A sheet that is asked for by its very name is read, whatever it seems to be.
    named = {pattern.casefold() for pattern in patterns}
    hidden = [sheet for sheet in chosen if sheet.is_hidden and sheet.name.casefold() not in named]
    read: list[SheetParts] = []
    for sheet in chosen:
        if sheet not in hidden:
            ordinal = sum(len(each.parts) for each in read if each.may_be_specimen(named) and not each.is_results)
            read.append(SheetParts(sheet, _sheet_parts(sheet, workbook, ordinal, request, limits)))
    kept = specimen_sheets(read, named)
    if not kept and (not read or any(map(has_readings, hidden))):
        raise only_hidden_error(hidden)
    if not kept:
        return read[0].parts
    parts = []
    for each in kept:
        for part in each.parts:
            if len(workbook) > 1 and not each.has_data:
                part.findings = [_on_sheet(finding, each.sheet) for finding in part.findings]
            single = len(chosen) == 1 and part.name
            part.name = part.name if single else "/".join(filter(None, (each.sheet.name, part.name)))
        parts += each.parts
    ask_which_sheets(kept)
    for pattern in patterns:
        if not any(matches(sheet.name, pattern) for sheet in chosen):
            message = f"No sheet matches `{pattern}` of `read.sheets`, so a specimen may be missing. Check series.yaml."
            parts[0].findings.append(Finding("warning", codes.MISSING_SHEET, message))
    parts[0].findings += passed_over_notes([each.sheet for each in read if each not in kept], hidden)
    if is_xlsb(content):
        message = "In an xlsb file, errors such as #REF! and merged cells read as empty. Save it as xlsx."
        parts[0].findings.append(Finding("warning", codes.ERROR_CELL, message))
    return parts


def _sheet_parts(
    sheet: Grid, workbook: Sequence[Grid], ordinal: int, request: Request, limits: IngestSettings
) -> list[Part]:
    try:
        return _read_grids([sheet], workbook, ordinal, request, limits) or [
            Part(findings=[why_not_a_log(sheet).finding])
        ]
    except InputError as error:
        return [Part(findings=[error.finding])]


def _on_sheet(finding: Finding, sheet: Grid) -> Finding:
    if finding.severity != "error" or f"`{sheet.name}`" in finding.message:
        return finding
    return replace(finding, message=f"Sheet `{sheet.name}`: {finding.message}")


def matches(name: str, pattern: str) -> bool:
    """Whether a name is the pattern or fits its wildcards, in any letter case."""
    return name.casefold() == pattern.casefold() or fnmatchcase(name.casefold(), pattern.casefold())
