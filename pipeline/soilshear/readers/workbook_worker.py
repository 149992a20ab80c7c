"""A child process of workbook.py: a workbook on standard input, its cells on standard output."""

import io
import marshal
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, SheetTypeEnum

_BYTES_A_CELL = 100


def _cap_memory(max_cells: int) -> None:
    """Make an oversized sheet fail at once instead of filling the machine's memory."""
    if sys.platform != "win32":
        import resource

        cap = 300_000_000 + _BYTES_A_CELL * max_cells
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


def _read(max_rows: int, max_columns: int, max_cells: int) -> tuple[str, object]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for name in [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]:
        sheet = workbook.get_sheet_by_name(name)
        if sheet.end is None:
            continue
        rows, columns = sheet.end[0] + 1, sheet.end[1] + 1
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
        sheets.append((name, cells))
    return "", sheets


if __name__ == "__main__":
    max_rows, max_columns, max_cells = map(int, sys.argv[1:])
    _cap_memory(max_cells)
    sys.stdout.buffer.write(marshal.dumps(_read(max_rows, max_columns, max_cells)))  # type: ignore[arg-type]
