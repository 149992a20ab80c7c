"""How many decimals results.xlsx shows of each number: those of the report. The cells keep the full values."""

import re
from collections.abc import Callable

from soilshear.outputs.report import text
from soilshear.outputs.report.set_models import PARAMETER_LABELS
from soilshear.tables import results as tables
from soilshear.tables.columns import Column, Row, Table

_PLACES_BY_NAME = {
    "^(e50|e_ur)_kpa|_mm[23]$|^stress_(min|max)_kpa": 0,
    "_mm_min$": 4,
    "void_ratio|^e_|_g_cm3$|^state_parameter|^m_steady|^r_squared": 3,
    "(strain|strain_failure|strain_[0-9]+|dilation)_pct$|(?<!d[0-9]{2})_mm$|^(gs|b_value|brittleness)$|stress_ratio": 2,
    "_(kpa|deg|pct|g|n)(_low|_high)?$": 1,
}
"""The first that matches."""
_DIGITS = 4
_ESTIMATE = ("value", "low", "high")

NumberFormat = str | Callable[[Row, float], str]
"""Excel's format for a whole column, or for each cell where the rows hold different quantities."""


def number_format(table: Table, column: Column) -> NumberFormat:
    if column.kind != "number":
        return "General"
    if table is tables.CRITICAL_STATE and column.name in _ESTIMATE:
        return lambda row, _: _fixed(text.critical_places(row["quantity"]))
    if table is tables.CRITICAL_STATE and column.name.startswith("slope"):
        return lambda row, _: _fixed(2 if row["method"] == "phi_psi" else 4)
    if table is tables.MODELS and column.name in _ESTIMATE:
        return _of_parameter
    for pattern, places in _PLACES_BY_NAME.items():
        if re.search(pattern, column.name):
            return _fixed(places)
    return _significant


def _of_parameter(row: Row, value: float) -> str:
    label = PARAMETER_LABELS.get(row["parameter"])
    return _fixed(label[1]) if label else _significant(row, value)


def _significant(_: Row, value: float) -> str:
    if value == 0:
        return _fixed(0)
    return _fixed(text.places(value, _DIGITS)) if 1e-4 <= abs(value) < 1e6 else "0.000E+00"


def _fixed(places: int) -> str:
    return f"{0:.{places}f}"
