"""A child process of workbook.py: a workbook on standard input, its cells on standard output.

Calamine reads an error such as #REF! as an empty cell, so each format's errors are recovered here as text.
"""

import io
import marshal
import re
import sys
import zipfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_BYTES_A_CELL = 100
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
# A program that writes formulas may leave them for the spreadsheet to work out.
_XLSX_EMPTY_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_XLSX_UNCALCULATED = re.compile(rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<>]*' + _XLSX_EMPTY_VALUE.pattern)
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class _Marks:
    """What calamine does not tell of a sheet. A merge is its first row, last row and column, all from 0."""

    errors: list[tuple[int, int, str]] = field(default_factory=list)
    merges: list[tuple[int, int, int]] = field(default_factory=list)


def _cap_memory(max_cells: int) -> None:
    """Make an oversized sheet fail at once instead of filling the machine's memory."""
    if sys.platform != "win32":
        import resource

        cap = 300_000_000 + _BYTES_A_CELL * max_cells
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


def _xlsx_with_errors_as_text(archive: zipfile.ZipFile) -> bytes | None:
    """A copy in memory; None if there are no errors."""
    changed = {}
    for name in archive.namelist():
        if "worksheets/" in name.lower() and name.lower().endswith(".xml"):
            xml = marked = archive.read(name)
            if b't="e"' in xml or b"t='e'" in xml:
                marked = _XLSX_ERROR.sub(rb'\1"str"', marked)
            if _XLSX_EMPTY_VALUE.search(xml):
                marked = _XLSX_UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED!</v></c>', marked)
            if marked != xml:
                changed[name] = marked
    if not changed:
        return None
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in archive.namelist():
            target.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def _xls_marks(content: bytes) -> dict[str, _Marks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), ragged_rows=True, ignore_workbook_corruption=True
    )
    return {
        sheet.name: _Marks(
            [
                (row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR!"))
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            ]
        )
        for sheet in book.sheets()
    }


def _ods_marks(xml: bytes) -> dict[str, _Marks]:
    from xml.etree import ElementTree

    marks: dict[str, _Marks] = defaultdict(_Marks)
    if not re.search(rb'rows-spanned="(?!1")|>#|>Err:', xml):
        return marks
    for table in ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table"):
        sheet, row = marks[table.get(f"{_ODS_TABLE}name", "")], 0
        for cells in table.iter(f"{_ODS_TABLE}table-row"):
            rows, column = int(cells.get(f"{_ODS_TABLE}number-rows-repeated", 1)), 0
            for cell in cells:
                columns, text = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1)), "".join(cell.itertext())
                if (spanned := int(cell.get(f"{_ODS_TABLE}number-rows-spanned", 1))) > 1:
                    sheet.merges.append((row, row + spanned - 1, column))
                if re.fullmatch(r"#[^#]+|Err:\d+", text):
                    sheet.errors += [(row + i, column + j, text) for i in range(rows) for j in range(columns)]
                column += columns
            row += rows
    return marks


def _opened(content: bytes) -> tuple[CalamineWorkbook, dict[str, _Marks]]:
    if not content.startswith(b"PK"):
        return CalamineWorkbook.from_filelike(io.BytesIO(content)), _xls_marks(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        marks = _ods_marks(archive.read("content.xml")) if "content.xml" in archive.namelist() else {}
        return CalamineWorkbook.from_filelike(io.BytesIO(_xlsx_with_errors_as_text(archive) or content)), marks


def _read(max_rows: int, max_columns: int, max_cells: int) -> tuple[str, object]:
    workbook, all_marks = _opened(sys.stdin.buffer.read())
    hidden = {sheet.name for sheet in workbook.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    sheets = []
    for name in [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]:
        sheet = workbook.get_sheet_by_name(name)
        if sheet.end is None:
            continue
        marks = all_marks.get(name, _Marks())
        rows, columns = (max(axis) + 1 for axis in zip(sheet.end, *(error[:2] for error in marks.errors), strict=True))
        for setting, size, limit in (
            ("max_rows", rows, max_rows),
            ("max_columns", columns, max_columns),
            ("max_cells", rows * columns, max_cells),
        ):
            if size > limit:
                return setting, name
        cells = [
            [float(cell) if type(cell) is float or type(cell) is int else str(cell) for cell in row]
            for row in sheet.to_python(skip_empty_area=False)
        ]
        if marks.errors:
            cells = [row + [""] * (columns - len(row)) for row in cells + [[]] * (rows - len(cells))]
            for row, column, text in marks.errors:
                cells[row][column] = text
        merges = [(first[0], last[0], first[1]) for first, last in sheet.merged_cell_ranges or () if last[0] > first[0]]
        sheets.append((name, cells, name in hidden, merges or marks.merges))
    return "", sheets


if __name__ == "__main__":
    max_rows, max_columns, max_cells = map(int, sys.argv[1:])
    _cap_memory(max_cells)
    sys.stdout.buffer.write(marshal.dumps(_read(max_rows, max_columns, max_cells)))  # type: ignore[arg-type]
