"""Telling a table of results, whose rows are specimens, from a log."""

from collections import Counter
from collections.abc import Sequence

from soilshear.readers.failure_headers import PointHeader
from soilshear.readers.sheets import HeadedTable, indices_by_name
from soilshear.readers.table.numbers import Cell, as_text, is_missing, is_reading, to_number

OWN_STRENGTHS = (
    "phi_peak_deg",
    "tau_peak_kpa",
    "q_peak_kpa",
    "su_kpa",
    "qu_kpa",
    "q_steady_kpa",
    "s_ucr_kpa",
    "reported_phi_deg",
)
STRENGTHS = {
    *OWN_STRENGTHS,
    "tau_end_kpa",
    "tau_residual_kpa",
    "shear_load_peak_n",
    "shear_load_end_n",
    "shear_load_residual_n",
    "deviator_load_peak_n",
    "t_peak_kpa",
    "axial_stress_failure_kpa",
    "axial_effective_stress_failure_kpa",
}
BOX_CONFINEMENTS = {"normal_stress_kpa", "normal_load_n"}
CONFINEMENTS = {
    *BOX_CONFINEMENTS,
    "cell_pressure_kpa",
    "confining_stress_kpa",
    "radial_stress_failure_kpa",
    "radial_effective_stress_kpa",
    "p_failure_kpa",
    "s_failure_kpa",
}
_MOST_UNNAMED_POINTS = 12
"""A longer table that neither names its specimens nor speaks of failure may be a log whose travel is not known."""
_MOST_STAGES = 6
"""No specimen gives more failure points than this."""
_LEAST_STRESS_RATIO = 1.2
"""A set's stresses differ by more than this factor, and a log's held stress by less."""
_UNLOADED_SHARE = 0.15
"""A log's first stress ratio is less than this share of its greatest; a failure point's is more."""


def holds_points(table: HeadedTable, points: dict[int, PointHeader], *, fits_a_log: bool) -> bool:
    """Whether the rows are specimens, and not the readings of a log."""
    indices = indices_by_name(table.matched)
    strengths = [index for name, index in indices.items() if name in STRENGTHS]
    confinements = [index for name, index in indices.items() if name in CONFINEMENTS]
    line, padding = table.header[0], [""] * len(table.header[1])
    below = [[*cells, *padding] for at, cells in table.grid.unmerged(line + 1).filled_rows() if at > line]
    rows = [cells for cells in below if any(is_reading(cells[index]) for index in strengths)]
    if not rows or _has_second_table(below[below.index(rows[0]) :], strengths + confinements):
        return False
    if "qu_kpa" in indices:
        # Unconfined tests have no stresses to differ by, and a log would start unloaded.
        values = [abs(_number(cells[indices["qu_kpa"]])) for cells in rows if is_reading(cells[indices["qu_kpa"]])]
        if values and (not fits_a_log or min(values[:2]) >= _UNLOADED_SHARE * max(values)):
            return True
    if not confinements:
        return False
    labels = Counter(as_text(cells[indices["specimen"]]) for cells in rows) if "specimen" in indices else None
    is_short = len(rows) <= _MOST_UNNAMED_POINTS or (labels is not None and max(labels.values()) <= _MOST_STAGES)
    stresses, loads = (
        [value for cells in rows if (value := abs(_number(cells[index]))) >= 0] or [0]
        for index in (confinements[0], strengths[0])
    )
    is_spread = max(stresses) > _LEAST_STRESS_RATIO * min(stresses)
    starts_unloaded = loads[0] * max(stresses) < _UNLOADED_SHARE * max(loads) * stresses[0]
    if starts_unloaded and not (is_short and is_spread and labels):
        return False
    if any(index in points and points[index].moment for index in strengths):
        is_timed = PointHeader("time", None) in points.values()
        return is_short or (is_spread and not is_timed and not fits_a_log)
    return is_short and is_spread


def _number(cell: Cell) -> float:
    return to_number(cell, "," if isinstance(cell, str) and cell.rfind(",") > cell.rfind(".") else ".")


def _has_second_table(rows: Sequence[Sequence[Cell]], numeric: list[int]) -> bool:
    """Such as a log under a summary of its results."""
    for at, cells in enumerate(rows):
        words = sum(not is_missing(cell) and not is_reading(cell) for cell in cells)
        if words >= 2 and not any(map(is_reading, cells)):
            return sum(any(is_reading(later[index]) for index in numeric) for later in rows[at:]) > _MOST_STAGES
    return False
