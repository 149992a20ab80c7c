"""Which sheets of a workbook hold shear readings, among its cover, consolidation and calculation sheets."""

from collections.abc import Sequence

import numpy as np

from soilshear.model.channels import LOAD, NORMAL, first_of
from soilshear.model.log import Log
from soilshear.readers import names
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.layout import Candidate, candidates
from soilshear.readers.table.numbers import Cell, is_reading, looks_numeric, to_number

_LEAST_READINGS = 10
"""A cover sheet has numbers too, but not so many rows of them in a run."""
_SAMPLED_ROWS = 600
_DERIVED = ("calc", "result", "summary", "plot", "chart", "graph", "grafi", "diagram", "berechn", "auswert", "elabor")
_LEAST_LOAD_SHARE = 0.1
"""In shear the load changes by more than this share of the confinement; in isotropic consolidation it does not."""
_MOST_CONFINEMENT_CHANGE = 0.2
"""In shear the confinement is held to better than this share; in consolidation it is raised."""
_MOST_TRAVEL_BY_HALFWAY = 0.6
"""A gauge that has covered more of its range by the middle row is slowing down."""


def has_readings(sheet: Grid) -> bool:
    pattern = "".join("n" if sum(map(is_reading, cells)) >= 2 else " " for _, cells in sheet.rows(1, _SAMPLED_ROWS))
    return "n" * _LEAST_READINGS in pattern


def is_named_for_earlier_stage(sheet: Grid) -> bool:
    """`Consolidation` is; `Consolidated undrained 1` and `Consolidation and shear` are not."""
    name = " ".join(word for word in names.words(sheet.name) if not word.endswith(("ed", "iert", "ado", "ato")))
    is_earlier = any(names.starts_with_any(name, stage) for stage in ("consolidation_stage", "saturation_stage"))
    return is_earlier and not names.starts_with_any(name, "shear_stage")


def is_named_as_derived(sheet: Grid) -> bool:
    return any(word.startswith(_DERIVED) for word in names.words(sheet.name))


def shows_shear(log: Log) -> bool:
    """Whether the load changes under a confinement that is held."""
    channels = log.shears[0].channels
    load, held = first_of(channels, LOAD[log.apparatus]), first_of(channels, (*NORMAL, "cell_pressure"))
    if load is None or not len(load):
        return False
    if held is not None and np.ptp(held) > _MOST_CONFINEMENT_CHANGE * np.abs(held).max():
        return False
    return bool(np.ptp(load) > _LEAST_LOAD_SHARE * np.abs(load if held is None else held).max())


def shear_sheets(sheets: Sequence[Grid]) -> list[Grid]:
    """The likeliest sheet to hold a shear stage and those like it, in their order. No column need be known."""
    tables = [(sheet, table) for sheet in sheets if (table := main_table(sheet))]
    if len(tables) < 2:
        return [sheet for sheet, _ in tables] or list(sheets)
    ranks = [_rank(sheet, table) for sheet, table in tables]
    best = ranks.index(max(ranks))
    headers = [[header.name for header in table.headers if header.text] for _, table in tables]
    return [
        sheet
        for (sheet, _), rank, header in zip(tables, ranks, headers, strict=True)
        if rank[:-1] == ranks[best][:-1] and header == headers[best]
    ]


def main_table(sheet: Grid) -> Candidate | None:
    return max(
        candidates(sheet),
        key=lambda table: (len(table.sample), sum(bool(header.text) for header in table.headers)),
        default=None,
    )


def _rank(sheet: Grid, table: Candidate) -> tuple[int, ...]:
    """The weightiest evidence comes first, and the number of readings last."""
    rows = [cells for _, cells in sheet.rows(table.first_line) if sum(map(looks_numeric, cells)) >= 2]
    return (
        not sheet.is_hidden,
        has_readings(sheet),
        not is_named_for_earlier_stage(sheet),
        not is_named_as_derived(sheet),
        names.starts_with_any(sheet.name, "shear_stage"),
        _advances_steadily(rows),
        len(rows),
    )


def _advances_steadily(rows: Sequence[Sequence[Cell]]) -> bool:
    """Shear is driven at a constant rate, so one gauge keeps moving. Whole numbers are a clock or a count."""
    sampled = rows[:: max(1, len(rows) // _SAMPLED_ROWS)]
    for column in zip(*sampled, strict=False):
        values = np.array([to_number(cell, None) for cell in column])
        values = values[np.isfinite(values)]
        if len(values) >= _LEAST_READINGS and np.ptp(values) and (values != values.round()).any():
            halfway = abs(values[len(values) // 2] - values[0]) / np.ptp(values)
            if halfway < _MOST_TRAVEL_BY_HALFWAY and abs(values[-1] - values[0]) > 0.95 * np.ptp(values):
                return True
    return False
