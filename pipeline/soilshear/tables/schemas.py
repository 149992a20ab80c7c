"""The pandera gate: no table is published unless it fits its declaration."""

from collections.abc import Collection, Sequence
from math import isfinite
from pathlib import Path

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context

from soilshear.tables.columns import Column, Row, Table
from soilshear.tables.csv_files import read_table, write_table


def _schema_column(column: Column) -> pa.Column:
    if column.kind == "text":
        choices = [pa.Check.isin(list(column.choices))] if column.choices else []
        return pa.Column(object, choices, nullable=not column.required)
    # Infinity would pass a one-sided range.
    checks = [pa.Check(lambda values: np.isfinite(values), error="a finite number")]
    if isfinite(column.low) or isfinite(column.high):
        checks.append(pa.Check.in_range(column.low, column.high))
    return pa.Column(float, checks, nullable=not column.required)


def _frame(rows: Sequence[Row], names: Collection[str], columns: dict[str, Column]) -> pd.DataFrame:
    """Numbers as floats with NaN; text, and any undeclared column, as objects with None."""
    return pd.DataFrame(
        {
            name: np.array([row.get(name) for row in rows], dtype=float)
            if name in columns and columns[name].kind != "text"
            else pd.Series([row.get(name) or None for row in rows], dtype=object)
            for name in names
        }
    )


def require_valid(table: Table, rows: Sequence[Row]) -> None:
    """Stop on a table that the pipeline itself made wrongly. Bad input is a finding long before it gets here."""
    if not rows:
        return
    present = set(table.unique).union(*rows)
    # pandera's time goes by columns, and an empty optional column cannot fail.
    columns = {name: column for name, column in table.columns_for(rows).items() if column.required or name in present}
    schema = pa.DataFrameSchema(
        {name: _schema_column(column) for name, column in columns.items()},
        unique=list(table.unique) or None,
        strict=True,
    )
    frame = _frame(rows, sorted(present | columns.keys()), columns)
    try:
        # Stated here, so that PANDERA_VALIDATION_ENABLED and PANDERA_VALIDATION_DEPTH cannot open the gate.
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        case = errors.failure_cases.iloc[0]
        cause = f"{case['column']} fails {case['check']} with {case['failure_case']!r}"
        raise RuntimeError(f"{table.path} breaks its schema: {cause}") from None


def read_valid(root: Path, table: Table) -> list[Row]:
    rows = read_table(root, table)
    require_valid(table, rows)
    return rows


def write_valid(root: Path, table: Table, rows: Sequence[Row]) -> None:
    require_valid(table, rows)
    write_table(root, table, rows)
