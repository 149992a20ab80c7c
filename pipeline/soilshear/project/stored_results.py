"""The results that the last run left in `processed/`."""

from pathlib import Path

from soilshear.model.project import InputFile, SeriesSummary
from soilshear.outputs.results import Results
from soilshear.project.graph import STAGES
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table
from soilshear.tables.csv_files import read_table
from soilshear.tables.flat_rows import filled
from soilshear.tables.project_rows import project_from


def reported_rows(root: Path) -> dict[Table, list[Row]]:
    return {table: read_table(root, table) for table in STAGES["report"].reads if isinstance(table, Table)}


def stored_results(root: Path) -> Results:
    return results_of(reported_rows(root))


def results_of(rows: dict[Table, list[Row]]) -> Results:
    curves: dict[str, dict[int, str]] = {}
    for row in rows[tables.SMOOTHED]:
        curves.setdefault(row["specimen"], {})[row["stage"]] = row["curve"]
    return Results(
        project_from(rows),
        series=[filled(SeriesSummary, row) for row in rows[tables.SERIES]],
        inputs=[filled(InputFile, row) for row in rows[tables.INPUTS]],
        curves=curves,
    )
