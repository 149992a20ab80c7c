"""Each value against the range that its column declares, which is also what pandera's schemas are made from."""

from dataclasses import replace

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import State
from soilshear.tables.columns import Row, by_name
from soilshear.tables.flat_rows import filled, flat
from soilshear.tables.results import EXTRACTED_STAGES, EXTRACTED_STATES
from soilshear.tables.specimen_rows import shear_from, stage_row

_COLUMNS = by_name((*EXTRACTED_STATES.columns, *EXTRACTED_STAGES.columns))
_MOBILISED_ANGLE = _COLUMNS["phi_1pct_deg"]


def within_ranges(result: SpecimenResult) -> tuple[SpecimenResult, list[Finding]]:
    """A value that is out of range is reported and taken out, so that no table holds it."""
    state, stages = flat(result.state), [stage_row(shear) for shear in result.shears]
    broken = sorted(breach for row in (state, *stages) for breach in _take_out_breaches(row))
    if not broken:
        return result, []
    # One wrong unit puts many values out of range; the first tells the story.
    name, value, rule = broken[0]
    message = (
        f"{name} comes out as {value:.4g}, but must be {rule}. Check the units of the log's columns, and the "
        "specimen's mass and dimensions."
    )
    finding = Finding("error", codes.OUT_OF_RANGE, message, result.shear.failure.failure_line)
    return replace(result, state=filled(State, state), shears=tuple(map(shear_from, stages))), [finding]


def _take_out_breaches(row: Row) -> list[tuple[str, float, str]]:
    breaches = [
        (name, value, rule)
        for name, value in row.items()
        if not isinstance(value, str) and (rule := _COLUMNS.get(name, _MOBILISED_ANGLE).broken_rule(value))
    ]
    for name, _, _ in breaches:
        del row[name]
    return breaches
