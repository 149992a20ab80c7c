"""results.xlsx: the result tables, a sheet each."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from soilshear.model.report_settings import ReportSettings
from soilshear.outputs.exports.workbook_formats import number_format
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
    "Materials": (tables.MATERIALS, "Each material's properties, as given in materials.csv"),
    "Equations": (fit_tables.EQUATIONS, "Each relation's formula, with the authors and citation of its paper"),
    "Coefficients": (fit_tables.COEFFICIENTS, "The papers' coefficients, published and refitted"),
    "Relations": (fit_tables.RELATIONS, "Errors of each published and refitted curve"),
    "Findings": (tables.FINDINGS, "Errors, warnings and notes, with their remedies"),
    "Decisions": (tables.DECISIONS, "The reviewer's decisions and their effect"),
}
WORKBOOK_TABLES = [table for table, _ in _SHEETS.values()]


def write_workbook(path: Path, results: Mapping[Table, Sequence[Row]], settings: ReportSettings) -> None:
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
            # A fixed date, so that the same results give the same bytes.
            book.set_properties({"created": datetime(2000, 1, 1)})
            bold = book.add_format({"bold": True})
            style = cache(lambda pattern: book.add_format({"num_format": pattern}))
            for name, (table, _) in _SHEETS.items():
                _write_table(book.add_worksheet(name), table, results[table], bold, style)
            about = book.add_worksheet("About")
            about.set_column(0, 0, 16, bold)
            about.set_column(1, 1, 100)
            lines = {"Title": settings.title, **settings.issue, "Software": f"soilshear {__version__}"}
            lines["Origin"] = "The origin column says whether a row is measured, published or simulated."
            lines["Rounding"] = "Numbers are shown as the report rounds them. The cells hold the full values."
            lines["Corrections"] = "spikes_mended counts the spikes removed, and skips_mended the offsets corrected."
            for number, line in enumerate((lines | {name: text for name, (_, text) in _SHEETS.items()}).items()):
                for column, text in enumerate(line):
                    _write_text(about, number, column, text)
    except FileCreateError as error:
        raise error.args[0] from None


def _write_table(sheet: Any, table: Table, rows: Sequence[Row], bold: Any, style: Callable[[str], Any]) -> None:
    columns = table.columns_for(rows)
    places = {name: place for place, name in enumerate(columns)}
    cell_formats = {}
    for name, place in places.items():
        longest = max((len(value) for row in rows[:200] if isinstance(value := row.get(name), str)), default=0)
        pattern = number_format(table, columns[name])
        if callable(pattern):
            cell_formats[name], pattern = pattern, "General"
        sheet.set_column(place, place, min(max(longest, len(name) + 3, 9), 70) + 1, style(pattern))
        sheet.write_string(0, place, name, bold)
    for number, row in enumerate(rows, 1):
        for name, value in row.items():
            if isinstance(value, str):
                _write_text(sheet, number, places[name], value)
            elif name in cell_formats:
                sheet.write_number(number, places[name], value, style(cell_formats[name](row, value)))
            else:
                sheet.write_number(number, places[name], value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter would take text between these tags for its own markup.
    sheet.write_string(row, column, text + " " if text.startswith("<r>") and text.endswith("</r>") else text)
