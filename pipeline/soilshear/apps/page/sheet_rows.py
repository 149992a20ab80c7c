"""The grid's rows and columns: those of the sheet, and a row for everything that has none yet."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from soilshear.apps.page import sheet_columns
from soilshear.apps.page.sheet_grid import GridRow, KeyedSheet, RowKey, same_key
from soilshear.apps.page.sheet_specimens import Described, described_files
from soilshear.model.grouping import grouped
from soilshear.outputs.report.text import natural_order
from soilshear.project.graph import RAW_DATA
from soilshear.project.in_memory.series_reader import SeriesReader
from soilshear.project.raw_data import list_series, open_series, sheet_kind
from soilshear.readers.description import same_name


def grid_of(sheet: KeyedSheet) -> dict[str, Any]:
    """As the page's script takes it."""
    described = described_files(sheet.reader)
    specimens = [specimen for each in described.values() for specimen in each]
    if sheet.kind == "specimens":
        rows, groups = _specimen_rows(sheet, described), sheet_columns.SPECIMEN_GROUPS
        kinds = {specimen.apparatus for specimen in specimens if specimen.apparatus} or sheet_columns.FIRST_BY_APPARATUS
        first = {name for kind in kinds for name in sheet_columns.FIRST_BY_APPARATUS.get(kind, ())}
        first |= set(sheet_columns.FIRST_OF_SPECIMENS)
    else:
        rows, groups = _material_rows(sheet, specimens), sheet_columns.MATERIAL_GROUPS
        first = set(sheet_columns.FIRST_OF_MATERIALS)
    first |= {name for row in rows for name in (*row.cells, *row.marks)}
    return {
        "kind": sheet.kind,
        "stamp": sheet.file.stored.stamp,
        "is_editable": sheet.file.is_editable,
        "groups": [*groups, "Other details"],
        "columns": list(map(asdict, sheet_columns.shown_columns(sheet.columns.values(), groups, first))),
        "rows": list(map(asdict, rows)),
    }


def _specimen_rows(sheet: KeyedSheet, described: dict[str, list[Described]]) -> list[GridRow]:
    typed = grouped(sheet.rows, lambda key: key.name)
    rows = []
    for file in sorted(described, key=natural_order):
        rows += _rows_of_file(sheet, file, described[file], typed.pop(file, []))
    for key in (key for keys in typed.values() for key in keys):
        rows.append(sheet.grid_row(key))
        rows[-1].note = "no such log"
    return rows


def _rows_of_file(sheet: KeyedSheet, file: str, specimens: Sequence[Described], typed: list[RowKey]) -> list[GridRow]:
    by_part = grouped(typed, lambda key: same_name(key.part) if len(specimens) > 1 else same_name(specimens[0].part))
    rows = []
    for specimen in specimens:
        keys = by_part.pop(same_name(specimen.part), [])
        if not any(key.stage in ("", "1") or "stage_of" in sheet.rows[key].values for key in keys):
            keys.append(RowKey(file, specimen.part))
        # The specimen's own row is also that of its first stage.
        stages = {str(number): known for number, known in enumerate(specimen.stages[1:], 2)}
        keys += [RowKey(file, specimen.part, stage) for stage in stages if all(key.stage != stage for key in keys)]
        for position, key in enumerate(sorted(keys, key=lambda key: natural_order(key.stage))):
            row = sheet.grid_row(key)
            row.known = stages.get(key.stage, {}) if position and key.stage != "1" else specimen.known
            if position == 0:
                row.marks, row.note = specimen.marks, "has an error: see step 1" if specimen.has_other_error else ""
            rows.append(row)
    for key in reversed([key for keys in by_part.values() for key in keys]):
        rows.insert(0, sheet.grid_row(key))
        rows[0].note = "no such part" if key.part else "every part"
    return rows


def _material_rows(sheet: KeyedSheet, specimens: Sequence[Described]) -> list[GridRow]:
    keys = list(sheet.rows)
    for name in dict.fromkeys(specimen.known["material"] for specimen in specimens):
        if not same_key(RowKey(name), keys):
            keys.append(RowKey(name))
    elsewhere, rows = _described_elsewhere(sheet.reader), []
    for key in keys:
        rows.append(sheet.grid_row(key))
        if other := elsewhere.get(key.name.casefold()):
            rows[-1].note = f"values typed here replace its whole row in {other}"
    return rows


def _described_elsewhere(reader: SeriesReader) -> dict[str, str]:
    """For each material of the same origin in another series, its sheet."""
    found: dict[str, str] = {}
    for name, files in list_series(reader.root / RAW_DATA).items():
        if name != reader.name and any(sheet_kind(file) == "materials" for file in files):
            sheets = [file for file in files if sheet_kind(file) in ("series", "materials")]
            other = open_series(
                reader.root / RAW_DATA, name, sheets, reader.series.folder.profiles, reader.settings.ingest
            )
            for material in other.materials:
                if material.origin == reader.series.folder.config.origin:
                    found.setdefault(material.name.casefold(), material.source_file)
    return found
