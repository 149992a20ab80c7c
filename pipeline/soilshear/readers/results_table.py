"""A table of results that were reduced elsewhere, with one row per specimen."""

from collections import Counter
from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.readers.part import Part
from soilshear.readers.sheets import read_records
from soilshear.readers.table.grid import Grid
from soilshear.tables.columns import text
from soilshear.tables.paper_columns import PRINTED
from soilshear.tables.results import MOBILISED_ANGLE, STRENGTH
from soilshear.tables.sheets import DETAILS

_STRENGTHS = (
    "phi_peak_deg",
    "tau_peak_kpa",
    "q_peak_kpa",
    "su_kpa",
    "q_steady_kpa",
    "s_ucr_kpa",
    "reported_phi_deg",
)


def read_results(grids: Sequence[Grid]) -> list[Part]:
    """The table's specimens; none if it is not such a table."""
    records = read_records(grids, (text("specimen"), *DETAILS, *STRENGTH, *PRINTED), _STRENGTHS, MOBILISED_ANGLE)
    if records is None:
        return []
    parts = []
    # A row with no number is a footer or a remark.
    rows = [row for row in records.rows if row.errors or any(isinstance(v, float) for v in row.values.values())]
    repeats = Counter(record.values.get("specimen") for record in rows)
    for count, record in enumerate(rows, 1):
        name = record.values.pop("specimen", None)
        if name is not None and repeats[name] > 1:
            message = f"The identifier `{name}` is used by {repeats[name]} rows. Give each row its own."
            record.errors.append(Finding("error", codes.DUPLICATE_SPECIMEN, message, record.line))
        parts.append(Part(name or str(count), "result", "reduced results", record.line, record.values, record.errors))
    if parts:
        parts[0].findings += records.notes
    return parts
