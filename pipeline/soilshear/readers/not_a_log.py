"""What to say of a text or a sheet in which neither a log nor a table of results was found."""

from soilshear.model import codes
from soilshear.model.findings import InputError, first_few
from soilshear.readers import names
from soilshear.readers.decoding import encoding_question
from soilshear.readers.other_tests import other_test_error
from soilshear.readers.results_layout import transposed_error
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.layout import candidates
from soilshear.readers.table.numbers import as_text
from soilshear.readers.workbook_sheets import has_readings


def why_not_a_log(grid: Grid) -> InputError:
    head = [(line, " ".join(map(as_text, cells))[:2000]) for line, cells in grid.filled_rows(60)]
    for section in ("look_alikes", "other_tests"):
        for line, text in head:
            if test := names.other_test(text, section):
                return other_test_error(test, line)
    tables = list(candidates(grid))
    if details := transposed_error(grid) or _details_only(grid):
        return details
    if not tables:
        return InputError(
            codes.NO_READINGS,
            "No table of numbers was found: the file is cut short or is not a log. Copy it again, or list it "
            "under `ignore` in series.yaml.",
        )
    table = max(tables, key=lambda table: sum(bool(header.text) for header in table.headers))
    columns = ", ".join(f"`{header.text[:40]}`" for header in table.headers[:20] if header.text)
    garbled = encoding_question(grid.lines[table.line - 1]) if grid.lines else None
    hint = " The headers look garbled: set `read.encoding` too, such as cp1251, gb18030 or cp932." if garbled else ""
    error = InputError(
        codes.UNKNOWN_LAYOUT,
        f"No displacement and load columns were recognised {'among ' + columns if columns else '(no header)'}. "
        "Run `soilshear inspect` on the file for a series.yaml that maps them, or list it under `ignore` there." + hint,
        table.line,
    )
    return error.asking(garbled) if garbled else error


def _details_only(grid: Grid) -> InputError | None:
    """A form on which a specimen's size and mass were written down."""
    if has_readings(grid):
        return None
    labels = names.lookup("details")
    found = {
        as_text(cell)[:40]: line
        for line, cells in grid.filled_rows(60)
        for cell in cells
        if names.key(parse_header(as_text(cell)).name) in labels
    }
    if len(found) < 2:
        return None
    return InputError(
        codes.NO_READINGS,
        f"The file holds a specimen's details ({first_few((f'`{text}`' for text in found), 5)}) but no readings of "
        "a shear test. Put the details that you need in specimens.csv, in the row of that specimen's log, and list "
        "this file under `ignore` in series.yaml. If readings should follow, copy the file again.",
        min(found.values()),
    )
