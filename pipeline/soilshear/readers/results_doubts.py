"""What the headers of a table of results leave open."""

import re
from collections.abc import Sequence
from math import inf

from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, PORE
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.units import conversion
from soilshear.readers import names
from soilshear.readers.failure_headers import PointHeader
from soilshear.readers.results_shape import BOX_CONFINEMENTS
from soilshear.readers.sheets import HeadedTable, Match, Record, indices_by_name
from soilshear.readers.table.headers import Header
from soilshear.readers.table.numbers import as_text

_SHIFTING_STRESS = {*PORE, *EFFECTIVE, "back_pressure", "normal_stress", "normal_force"}
_CHECKS_INVARIANTS = {
    "radial_stress_failure_kpa",
    "axial_effective_stress_failure_kpa",
    "pore_pressure_failure_kpa",
    "excess_pore_pressure_failure_kpa",
}


def sole_ultimate(matched: dict[int, Match], headers: Sequence[Header], line: int) -> list[Finding]:
    """Some laboratories call the greatest stress ultimate, and others the last."""
    present = indices_by_name(matched).keys()
    if present & {"tau_peak_kpa", "shear_load_peak_n", "phi_peak_deg"}:
        return []
    return [
        Finding(
            "warning",
            codes.COLUMN_UNUSED,
            f"`{headers[index].text}` was taken as the end of the test, so there is no peak envelope. In series.yaml, "
            f"map it under `read.columns` as `{name.replace('_end', '_peak')}` if it is the greatest value, or as "
            f"`{name}` to confirm this.",
            line,
        )
        for index, match in matched.items()
        if (name := match.column.name) in ("tau_end_kpa", "shear_load_end_n") and "ultimate" in headers[index].name
        if match.mapping is None
    ]


def unplaced(
    matched: dict[int, Match], points: dict[int, PointHeader], headers: Sequence[Header], line: int
) -> list[Finding]:
    """An unused pressure could change the effective stress, unless the table gives that at failure."""
    present = indices_by_name(matched).keys()
    if present & {
        "radial_stress_failure_kpa",
        "p_failure_kpa",
        "s_failure_kpa",
        "phi_peak_deg",
        "pore_pressure_failure_kpa",
    }:
        return []
    is_box = bool(present & BOX_CONFINEMENTS)

    def could_be(index: int) -> frozenset[str]:
        if index in points:
            return frozenset([points[index].channel])
        return frozenset() if is_box else names.hints(headers[index], "triaxial")

    doubtful = [
        f"`{header.text}`"
        for index, header in enumerate(headers)
        if index not in matched and conversion(header.unit or "", "kPa") and _SHIFTING_STRESS & could_be(index)
    ]
    if not doubtful:
        return []
    message = (
        f"Not used, though the effective stress may depend on it: {', '.join(doubtful)}. In series.yaml, map it "
        "under `read.columns`, or map the others and set `read.only_mapped: true`."
    )
    return [Finding("warning", codes.COLUMN_UNUSED, message, line)]


def unused_area(matched: dict[int, Match], headers: Sequence[Header], line: int) -> list[Finding]:
    present = indices_by_name(matched).keys()
    free = [
        index for index, header in enumerate(headers) if index not in matched and conversion(header.unit or "", "mm2")
    ]
    if not free or "area_mm2" in present or not any(name.endswith("_n") for name in present):
        return []
    message = (
        f"`{headers[free[0]].text}` was not used, though the table gives loads. If they act on it, set `read: "
        f"{{columns: {{area_mm2: {free[0] + 1}}}}}` in series.yaml. If not, map the others and set "
        "`read.only_mapped: true`."
    )
    answers = tuple(Answer(str(index + 1), f"`{headers[index].text}` is an area.") for index in free)
    question = Question("read.columns.area_mm2.from", "On which area do the loads act?", answers)
    return [Finding("warning", codes.COLUMN_UNUSED, message, line).asking(question)]


def titled_residual(table: HeadedTable, points: dict[int, PointHeader]) -> list[Finding]:
    """A shear stress is the peak unless its header says otherwise, but a title may say so instead."""
    line, matched = table.header[0], table.matched
    titles = [table.grid.name, *(as_text(cell) for _, cells in table.grid.filled_rows(line - 1) for cell in cells)]
    title = next((text for text in titles if re.search(r"(?i)\br[eé]sidu|\brestscher", text)), None)
    if title is None or any("_residual_" in match.column.name for match in matched.values()):
        return []
    return [
        Finding(
            "warning",
            codes.COLUMN_UNUSED,
            f"`{as_text(table.header[1][index])}` was taken as the peak, but the table stands under `{title[:60]}`. "
            f"In series.yaml, map it under `read.columns` as `{name.replace('_peak', '_residual')}`, or as `{name}` "
            "to confirm this.",
            line,
        )
        for index, match in matched.items()
        if (name := match.column.name) in ("tau_peak_kpa", "shear_load_peak_n")
        if index in points and not re.search(r"(?i)peak|max", as_text(table.header[1][index]))
    ]


def unchecked_invariants(table: HeadedTable, rows: Sequence[Record]) -> list[Finding]:
    """Some laboratories write p′ and q for s′ and t. Only a q above p′, or another stress, rules that out."""
    indices = indices_by_name(table.matched)
    if not {"p_failure_kpa", "q_peak_kpa"} <= indices.keys() or indices.keys() & _CHECKS_INVARIANTS:
        return []
    mean, deviator = indices["p_failure_kpa"], indices["q_peak_kpa"]
    mean_text, deviator_text = (as_text(table.header[1][index]) for index in (mean, deviator))
    is_stated = table.matched[mean].mapping or mean_text == "p_failure_kpa" or "devi" in deviator_text.lower()
    if is_stated or any(row.values.get("q_peak_kpa", 0) >= row.values.get("p_failure_kpa", inf) for row in rows):
        return []
    message = (
        f"`{deviator_text}` was taken as σ1 − σ3 and `{mean_text}` as (σ1′ + 2σ3′)/3. If they are (σ1 − σ3)/2 and "
        f"(σ1′ + σ3′)/2, φ′ is about twice as large: set `read: {{columns: {{s_failure_kpa: {mean + 1}, t_peak_kpa: "
        f"{deviator + 1}}}}}` in series.yaml. If not, confirm with `read: {{columns: {{p_failure_kpa: {mean + 1}}}}}`."
    )
    answers = (Answer(str(mean + 1), "As the header says."),)
    question = Question("read.columns.p_failure_kpa.from", "Which column, if any, is (σ1′ + 2σ3′)/3?", answers)
    return [Finding("warning", codes.COLUMN_UNUSED, message, table.header[0]).asking(question)]
