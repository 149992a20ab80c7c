"""A pandera schema for each declared table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from soilshear.tables.columns import Column, Row, Table, by_name, number


@dataclass(frozen=True)
class Violation:
    """A cell that breaks its column's rule. `row` counts from 0."""

    row: int
    column: str
    value: Any
    rule: str


def schema(table: Table) -> pa.DataFrameSchema:
    columns = {name: _schema_column(column) for name, column in by_name(table.columns).items()}
    if table.more_numbers:
        angle = _schema_column(number(table.more_numbers, -90, 90))
        columns[table.more_numbers] = pa.Column(float, angle.checks, nullable=True, regex=True, required=False)
    return pa.DataFrameSchema(columns, unique=list(table.unique) or None, strict=True)


def _schema_column(column: Column) -> pa.Column:
    if column.kind == "text":
        choices = [pa.Check.isin(column.choices, error=f"one of {', '.join(column.choices)}")]
        return pa.Column(object, choices if column.choices else [], nullable=not column.required)
    # Infinity would pass a one-sided range.
    checks = [pa.Check(lambda values: np.isfinite(values), error="a finite number")]
    if isfinite(column.low) or isfinite(column.high):
        rule = f"from {column.low:g} to {column.high:g}"
        checks.append(pa.Check.in_range(column.low, column.high, error=rule))
    return pa.Column(float, checks, nullable=not column.required)


def to_frame(table: Table, rows: Sequence[Row]) -> pd.DataFrame:
    """Rows as a DataFrame: numbers as floats with NaN, text as objects with None."""
    columns = by_name(table.columns)
    if table.more_numbers:
        present = sorted(set().union(*rows))
        columns |= by_name(number(name) for name in present if re.fullmatch(table.more_numbers, name))
    return pd.DataFrame(
        {
            name: pd.Series([row.get(name) or None for row in rows], dtype=object)
            if column.kind == "text"
            else np.array([row.get(name) for row in rows], dtype=float)
            for name, column in columns.items()
        }
    )


def violations(table: Table, rows: Sequence[Row]) -> Iterator[Violation]:
    """Every cell that fails the table's schema."""
    if not rows:
        return
    # pandera's time goes by columns, and an empty optional column cannot fail.
    present = set(table.unique).union(*rows)
    table = replace(
        table, columns=tuple(column for column in table.columns if column.required or column.name in present)
    )
    try:
        schema(table).validate(to_frame(table, rows), lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for case in errors.failure_cases.sort_values(["index", "column", "check"]).to_dict("records"):
            rule = {"not_nullable": "filled in", "multiple_fields_uniqueness": "unique"}
            yield Violation(
                int(case["index"]),
                case["column"],
                case["failure_case"],
                rule.get(case["check"], case["check"]),
            )


def require_valid(table: Table, rows: Sequence[Row]) -> None:
    """Stop on a table that the pipeline itself made wrongly; no input should be able to cause it."""
    for violation in violations(table, rows):
        raise RuntimeError(f"{table.path} breaks its schema: {violation}")
