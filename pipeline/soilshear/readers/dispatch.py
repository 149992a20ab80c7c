"""One file's bytes to its specimens, whatever its format. Any fault comes back as a finding."""

from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import IngestSettings
from soilshear.readers import names
from soilshear.readers.ags4 import read_ags4
from soilshear.readers.ags_groups import is_ags
from soilshear.readers.decoding import decode, split_lines
from soilshear.readers.ele_ds7 import is_ele_ds7, read_ele_ds7
from soilshear.readers.part import Part
from soilshear.readers.results_table import read_results
from soilshear.readers.series import ReadOptions
from soilshear.readers.table.grid import Grid, text_grids
from soilshear.readers.table.layout import Request, candidates, find_layout
from soilshear.readers.table.logs import other_test_error, read_table_logs
from soilshear.readers.table.numbers import as_text, looks_numeric
from soilshear.readers.workbook import is_workbook, read_workbook

# Formats that are not tables: how to tell one from its lines, and how to read it.
_TEXT_FORMATS = ((is_ags, read_ags4), (is_ele_ds7, read_ele_ds7))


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
        parts = reader(lines)
    else:
        grids = text_grids(lines, options.delimiter, limits)
        parts = _read_grids(grids, [], 0, request, limits)
        if not parts:
            raise _not_a_log(grids[0])
    for part in parts:
        part.how.insert(0, f"text, encoding {encoding}")
    return parts


def _with_named_profile(request: Request) -> ReadOptions:
    if request.options.profile is None:
        return request.options
    stated = request.options.model_dump(by_alias=True, exclude_unset=True)
    return request.profiles[request.options.profile].read.overridden(stated)


def _read_grids(
    grids: Sequence[Grid], workbook: Sequence[Grid], ordinal: int, request: Request, limits: IngestSettings
) -> list[Part]:
    try:
        layout = find_layout(grids[0], request)
    except InputError:
        # A series' mapping does not apply to a table of results beside its logs.
        if results := read_results(grids):
            return results
        raise
    return read_table_logs(grids[0], layout, workbook, ordinal, limits) if layout else read_results(grids)


def _read_sheets(content: bytes, request: Request, limits: IngestSettings) -> list[Part]:
    workbook = read_workbook(content, limits)
    patterns = _with_named_profile(request).sheets
    chosen = [sheet for sheet in workbook if not patterns or any(matches(sheet.name, p) for p in patterns)]
    if not chosen:
        present = ", ".join(f"`{sheet.name}`" for sheet in workbook)
        message = f"No sheet matches `read.sheets`. The sheets are {present}. Correct series.yaml."
        raise InputError(codes.MISSING_SHEET, message)
    parts: list[Part] = []
    passed_over = []
    for sheet in chosen:
        try:
            found = _read_grids([sheet], workbook, len(parts), request, limits)
            if not found:
                raise _not_a_log(sheet)
        except InputError as error:
            if not patterns and not _has_readings(sheet):
                passed_over.append((sheet.name, error))
                continue
            found = [Part(findings=[error.finding])]
        for part in found:
            single = len(chosen) == 1 and part.name
            part.name = part.name if single else "/".join(filter(None, (sheet.name, part.name)))
        parts += found
    if not parts:
        raise passed_over[0][1]
    for pattern in patterns:
        if not any(matches(sheet.name, pattern) for sheet in chosen):
            message = f"No sheet matches `{pattern}` of `read.sheets`, so a specimen may be missing. Check series.yaml."
            parts[0].findings.append(Finding("warning", codes.MISSING_SHEET, message))
    if passed_over:
        listed = ", ".join(f"`{name}`" for name, _ in passed_over)
        parts[0].findings.append(Finding("note", codes.SHEET_UNUSED, f"Sheets with no log were passed over: {listed}."))
    return parts


def matches(name: str, pattern: str) -> bool:
    """Whether a name is the pattern or fits its wildcards, in any letter case."""
    return name.casefold() == pattern.casefold() or fnmatchcase(name.casefold(), pattern.casefold())


def _has_readings(sheet: Grid) -> bool:
    """A cover sheet has numbers too, but not ten rows of them in a run."""
    pattern = "".join("n" if sum(map(looks_numeric, cells)) >= 2 else " " for _, cells in sheet.rows(1, 600))
    return "n" * 10 in pattern


def _not_a_log(grid: Grid) -> InputError:
    head = [(line, " ".join(map(as_text, cells))[:2000]) for line, cells in grid.filled_rows(60)]
    for section in ("look_alikes", "other_tests"):
        for line, text in head:
            if test := names.other_test(text, section):
                return other_test_error(test, line)
    tables = list(candidates(grid))
    if not tables:
        return InputError(
            codes.NO_READINGS,
            "No table of numbers was found: the file is cut short or is not a log. Copy it again, or list it "
            "under `ignore` in series.yaml.",
        )
    table = max(tables, key=lambda table: sum(bool(header.text) for header in table.headers))
    columns = ", ".join(f"`{header.text[:40]}`" for header in table.headers[:20] if header.text)
    return InputError(
        codes.UNKNOWN_LAYOUT,
        f"No displacement and load columns were recognised {'among ' + columns if columns else '(no header)'}. "
        "Run `soilshear inspect` on the file for a series.yaml that maps them, or list it under `ignore` there.",
        table.line,
    )
