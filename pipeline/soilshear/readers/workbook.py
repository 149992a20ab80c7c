"""Workbooks (xlsx, xls, ods) as grids."""

import io
import marshal
import subprocess
import sys
import zipfile
from pathlib import Path

from soilshear.model import codes
from soilshear.model.findings import InputError
from soilshear.model.settings import IngestSettings
from soilshear.readers.decoding import too_large
from soilshear.readers.table.grid import Grid

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_TIME_LIMIT_S = 600


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def is_xlsb(content: bytes) -> bool:
    """Excel's binary form, in which error cells and merged cells cannot be seen."""
    return content.startswith(_ZIP) and b"xl/workbook.bin" in content


def read_workbook(content: bytes, limits: IngestSettings) -> list[Grid]:
    """Every sheet that holds anything."""
    if content.startswith(_ZIP):
        _check_unpacked_size(content, limits)
    # A damaged or vast sheet can abort the native parser, which must not take the run with it.
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_worker.py"))]
    command += map(str, (limits.max_rows, limits.max_columns, limits.max_cells))
    try:
        worker = subprocess.run(command, input=content, capture_output=True, timeout=_TIME_LIMIT_S, check=False)
    except subprocess.TimeoutExpired:
        raise _damaged() from None
    if any(sign in worker.stderr for sign in (b"memory allocation", b"MemoryError", b"Cell limit")):
        raise too_large("The workbook is damaged, or a sheet spans too many rows and columns", "max_cells")
    if worker.returncode:
        raise _damaged()
    exceeded, sheets = marshal.loads(worker.stdout)
    if exceeded:
        what = exceeded.removeprefix("max_")
        raise too_large(f"Sheet `{sheets}` has more than {getattr(limits, exceeded):,} {what}", exceeded)
    if not sheets:
        raise InputError(codes.EMPTY_FILE, "The workbook is empty. Copy it again, or remove it.")
    return [Grid(cells=rows, name=name, is_hidden=hidden, merges=merges) for name, rows, hidden, merges in sheets]


def _check_unpacked_size(content: bytes, limits: IngestSettings) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked_mb = sum(member.file_size for member in archive.infolist()) / 1e6
            # Testing the members also exposes sizes that are declared too small.
            intact = unpacked_mb > limits.max_unpacked_mb or archive.testzip() is None
    except Exception:  # zipfile lets each decompressor's own errors through.
        raise _damaged() from None
    if unpacked_mb > limits.max_unpacked_mb:
        raise too_large(f"The workbook unpacks to {unpacked_mb:,.0f} MB", "max_unpacked_mb")
    if not intact:
        raise _damaged()


def _damaged() -> InputError:
    return InputError(
        codes.UNREADABLE_FILE,
        "The file cannot be opened as a workbook: it is damaged, cut short, locked with a password or another "
        "kind of archive. Save it again as xlsx, or list it under `ignore` in series.yaml.",
    )
