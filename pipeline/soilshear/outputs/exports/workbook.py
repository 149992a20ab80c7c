"""results.xlsx: the result tables, a sheet each."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from soilshear.model.report_settings import ReportSettings
from soilshear.tables import fit_tables
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table
from soilshear.version import __version__

_SHEETS = {
    "Specimens": (tables.SPECIMENS, "One row per specimen: its state, failure point and angles"),
    "Stages": (tables.STAGES, "One row per shear stage or forward traverse; Specimens describes only the first"),
    "Envelopes": (tables.ENVELOPES, "Mohr–Coulomb c and φ of each set; _low and _high bound the 95 % interval"),
    "Critical state": (tables.CRITICAL_STATE, "φ_cv, critical void ratio and critical state line of each material"),
    "Models": (tables.MODELS, "Curved envelopes and the parameters of constitutive models"),
    "Coefficients": (fit_tables.COEFFICIENTS, "The papers' coefficients, published and refitted"),
    "Relations": (fit_tables.RELATIONS, "Errors of each published and refitted curve"),
    "Findings": (tables.FINDINGS, "Errors, warnings and notes, with their remedies"),
    "Decisions": (tables.DECISIONS, "The reviewer's decisions and their effect"),
}
WORKBOOK_TABLES = [table for table, _ in _SHEETS.values()]
_FORMATS = {"_kpa": "0.0", "_deg": "0.0", "_pct": "0.0#", "_mm": "0.00", "void_ratio": "0.000"}


def write_workbook(path: Path, results: Mapping[Table, Sequence[Row]], settings: ReportSettings) -> None:
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
            # A fixed date, so that the same results give the same bytes.
            book.set_properties({"created": datetime(2000, 1, 1)})
            bold = book.add_format({"bold": True})
            formats = {unit: book.add_format({"num_format": pattern}) for unit, pattern in _FORMATS.items()}
            for name, (table, _) in _SHEETS.items():
                _write_table(book.add_worksheet(name), table, results[table], bold, formats)
            about = book.add_worksheet("About")
            about.set_column(0, 0, 16, bold)
            about.set_column(1, 1, 100)
            lines = {"Title": settings.title, **settings.issue, "Software": f"soilshear {__version__}"}
            lines["Origin"] = "The origin column says whether a row is measured, published or simulated."
            lines["Corrections"] = "spikes_mended counts the spikes removed, and skips_mended the offsets corrected."
            for number, line in enumerate((lines | {name: text for name, (_, text) in _SHEETS.items()}).items()):
                for column, text in enumerate(line):
                    _write_text(about, number, column, text)
    except FileCreateError as error:
        raise error.args[0] from None


def _write_table(sheet: Any, table: Table, rows: Sequence[Row], bold: Any, formats: dict[str, Any]) -> None:
    names = list(dict.fromkeys([*table.names, *sorted(set().union(*rows))]))
    places = {name: place for place, name in enumerate(names)}
    for name, place in places.items():
        longest = max((len(value) for row in rows[:200] if isinstance(value := row.get(name), str)), default=0)
        style = next((style for unit, style in formats.items() if unit in name), None)
        sheet.set_column(place, place, min(max(longest, len(name) + 3, 9), 70) + 1, style)
        sheet.write_string(0, place, name, bold)
    for number, row in enumerate(rows, 1):
        for name, value in row.items():
            if isinstance(value, str):
                _write_text(sheet, number, places[name], value)
            else:
                sheet.write_number(number, places[name], value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(names) - 1)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter would take text between these tags for its own markup.
    sheet.write_string(row, column, text + " " if text.startswith("<r>") and text.endswith("</r>") else text)
