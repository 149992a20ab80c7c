"""The columns of a table of results, and the stresses at failure that follow from its loads and pressures."""

from math import inf

from soilshear.mechanics import phases
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.specimen import Geometry
from soilshear.tables.columns import Row, by_name, number, text
from soilshear.tables.flat_rows import filled
from soilshear.tables.paper_columns import PRINTED
from soilshear.tables.results import STRENGTH
from soilshear.tables.sheets import DETAILS, MAX_STRESS_KPA

_BOX_LOADS = {
    "normal_load_n": "normal_stress_kpa",
    "shear_load_peak_n": "tau_peak_kpa",
    "shear_load_end_n": "tau_end_kpa",
    "shear_load_residual_n": "tau_residual_kpa",
}
_ON_THE_WAY = (
    *(number(name, 0, 1e8) for name in ("shear_load_peak_n", "shear_load_end_n", "shear_load_residual_n")),
    number("deviator_load_peak_n", 0, 1e8),
    number("axial_stress_failure_kpa", 0, MAX_STRESS_KPA),
    number("axial_effective_stress_failure_kpa", 0, MAX_STRESS_KPA),
    number("pore_pressure_failure_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("area_mm2", 50, 1e7),
    number("s_failure_kpa", 0, MAX_STRESS_KPA),
    number("t_peak_kpa", 0, MAX_STRESS_KPA),
    # σ3′ under a header that does not say when.
    number("radial_effective_stress_kpa", 0, MAX_STRESS_KPA),
)
# A table's own `reviewer` checked the test, and must not be credited with a decision in specimens.csv.
_DETAILS = [column for column in DETAILS if column.name != "reviewer"]
RESULT_COLUMNS = by_name((text("specimen"), *_DETAILS, *STRENGTH, *PRINTED, *_ON_THE_WAY))
_NONE = (Answer("0", "If the column is the excess pore pressure."),)
_ROUNDING = 0.03
"""Two values of one stress, worked out from rounded columns, agree to this share of the larger stress."""
_LEAST_CONTACT_SHARE = 0.75
"""A box that has travelled its furthest still has this share of its area in contact."""


def with_failure_stresses(details: Row) -> tuple[Row, list[Finding]]:
    """`details` are a row's own with those that its series states. A stress that is given is never replaced."""
    row = dict(details)
    findings = _from_box_loads(row) + residual_above_peak(row) + _place_radial_stress(row) + _from_pore_pressure(row)
    findings += _from_unconfined_strength(row) + _from_circle(row) + _from_axial_values(row)
    if row.get("shear_direction") == "extension" and row.get("q_peak_kpa", 0) >= 0:
        message = "The row is stated to be extension, so it needs q_peak_kpa as a negative number. Correct the row."
        findings.append(Finding("error", codes.UNCLEAR_SIGN, message))
    return {name: value for name, value in row.items() if name not in by_name(_ON_THE_WAY)}, findings


def _missing(message: str, *questions: Question) -> list[Finding]:
    return [Finding("error", codes.MISSING_VALUE, message).asking(*questions)]


def _from_box_loads(row: Row) -> list[Finding]:
    loads = {stress: row[load] for load, stress in _BOX_LOADS.items() if load in row and stress not in row}
    area_mm2 = row.get("area_mm2", filled(Geometry, row).plan_area_mm2)
    if loads and area_mm2 is None:
        return _missing(
            "The table gives loads, so the box's size is needed. In series.yaml, set `specimen: {width_mm: WIDTH}` "
            "(for a round box, diameter_mm).",
            Question("specimen.width_mm", "How wide is the box?"),
        )
    row.update({stress: 1000 * load_n / area_mm2 for stress, load_n in loads.items()})
    if not area_mm2:
        return []
    for load, stress in _BOX_LOADS.items():
        follows_kpa = 1000 * row.get(load, 0) / area_mm2
        # A hanger's load reaches the specimen through a lever, so the normal load is no check.
        is_checked = follows_kpa and load != "normal_load_n"
        if is_checked and not _LEAST_CONTACT_SHARE * row[stress] <= follows_kpa <= (1 + _ROUNDING) * row[stress]:
            message = (
                f"{stress} is {row[stress]:g}, which was used, but the load on {area_mm2:.0f} mm² gives "
                f"{follows_kpa:.1f}. Check the box's size and the units, and correct the one that is wrong."
            )
            return [Finding("warning", codes.SOURCES_DISAGREE, message)]
    return []


def residual_above_peak(row: Row) -> list[Finding]:
    """The two columns may have changed places."""
    peak_kpa, residual_kpa, normal_kpa = map(row.get, ("tau_peak_kpa", "tau_residual_kpa", "normal_stress_kpa"))
    if not (peak_kpa and residual_kpa and normal_kpa):
        return []
    if residual_kpa / (row.get("normal_stress_residual_kpa") or normal_kpa) <= (1 + _ROUNDING) * peak_kpa / normal_kpa:
        return []
    message = (
        f"The residual shear stress, {residual_kpa:g} kPa, is above the peak, {peak_kpa:g} kPa. Ask the laboratory "
        "whether the two have changed places, and for a corrected file."
    )
    return [Finding("warning", codes.SOURCES_DISAGREE, message)]


def _from_unconfined_strength(row: Row) -> list[Finding]:
    """q_u names its test, and is twice s_u."""
    if (
        "qu_kpa" not in row
        or row.keys() & {"normal_stress_kpa", "confining_stress_kpa"}
        or row.get("cell_pressure_kpa")
    ):
        return []
    strength_kpa = row["qu_kpa"]
    row.setdefault("test", "unconfined")
    for name, follows_kpa in (("su_kpa", strength_kpa / 2), ("q_peak_kpa", strength_kpa)):
        if abs(row.get(name, follows_kpa) - follows_kpa) > _ROUNDING * strength_kpa:
            message = (
                f"{name} is {row[name]:g}, but q_u of {strength_kpa:g} kPa gives {follows_kpa:g}. Correct the one that "
                "is wrong."
            )
            return [Finding("warning", codes.SOURCES_DISAGREE, message)]
    return []


def _from_circle(row: Row) -> list[Finding]:
    """s′ is the centre of Mohr's circle at failure, and t its radius."""
    findings = []
    if "t_peak_kpa" in row:
        findings += _set_or_check(row, "q_peak_kpa", 2 * row["t_peak_kpa"], "2t", 2 * row["t_peak_kpa"])
    if "s_failure_kpa" in row and "q_peak_kpa" in row:
        radial_kpa = row["s_failure_kpa"] - row["q_peak_kpa"] / 2
        findings += _set_or_check(row, "radial_stress_failure_kpa", radial_kpa, "s′ − t", row["s_failure_kpa"])
    return findings


def _place_radial_stress(row: Row) -> list[Finding]:
    """In a drained test σ3′ never changes. In an undrained one, the other columns may show which it is."""
    radial_kpa = row.get("radial_effective_stress_kpa")
    if radial_kpa is None:
        return []
    if row.get("test") == "triaxial_cd":
        row.setdefault("confining_stress_kpa", radial_kpa)
    elif "axial_effective_stress_failure_kpa" in row or "confining_stress_kpa" in row:
        row.setdefault("radial_stress_failure_kpa", radial_kpa)
    elif "radial_stress_failure_kpa" in row:
        row.setdefault("confining_stress_kpa", radial_kpa)
    elif row.get("test"):
        return _missing(
            "The table does not say whether σ3′ is before shear or at failure. In series.yaml, map its column under "
            "`read.columns` as `confining_stress_kpa` (before shear) or `radial_stress_failure_kpa` (at failure)."
        )
    return []


def _from_pore_pressure(row: Row) -> list[Finding]:
    pore_kpa, cell_kpa = row.get("pore_pressure_failure_kpa"), row.get("cell_pressure_kpa")
    start_kpa, confining_kpa = row.get("pore_start_kpa", row.get("back_pressure_kpa")), row.get("confining_stress_kpa")
    if "pore_start_kpa" in row and cell_kpa is not None and confining_kpa is None:
        row["confining_stress_kpa"] = cell_kpa - start_kpa
    if pore_kpa is None:
        return []
    if cell_kpa is None and confining_kpa is not None and start_kpa is not None:
        cell_kpa = confining_kpa + start_kpa
    if cell_kpa is not None:
        if start_kpa is None and confining_kpa is not None:
            start_kpa = cell_kpa - confining_kpa
        if start_kpa is not None:
            row.setdefault("excess_pore_pressure_failure_kpa", pore_kpa - start_kpa)
        elif row.get("test") == "triaxial_cd":
            row["confining_stress_kpa"] = cell_kpa - pore_kpa
        if start_kpa is not None and start_kpa - pore_kpa > abs(row.get("q_peak_kpa", inf)):
            return _excess_suspected(row, start_kpa - pore_kpa, cell_kpa - pore_kpa)
        return _set_or_check(row, "radial_stress_failure_kpa", cell_kpa - pore_kpa, "cell less pore pressure", cell_kpa)
    if row.keys() & {"radial_stress_failure_kpa", "excess_pore_pressure_failure_kpa"}:
        return []
    return _missing(
        "The table gives a pore pressure but no cell pressure, so σ3′ at failure depends on the back pressure. In "
        "series.yaml, set `specimen: {back_pressure_kpa: PRESSURE}`; it is 0 if the column is the excess alone.",
        Question("specimen.back_pressure_kpa", "What back pressure does the pore pressure include?", _NONE),
    )


def _excess_suspected(row: Row, fall_kpa: float, radial_kpa: float) -> list[Finding]:
    """A fall of more than q stands for Skempton's A below −1, and the densest soils reach about −0.5."""
    row.setdefault("radial_stress_failure_kpa", radial_kpa)
    message = (
        f"The pore pressure at failure lies {fall_kpa:g} kPa below the back pressure, more than dilation can explain. "
        "If it is the excess alone, map its column under `read.columns` as `excess_pore_pressure_failure_kpa`."
    )
    return [Finding("warning", codes.SOURCES_DISAGREE, message)]


def _from_axial_values(row: Row) -> list[Finding]:
    findings = []
    axial_kpa, effective_kpa = row.get("axial_stress_failure_kpa"), row.get("axial_effective_stress_failure_kpa")
    if axial_kpa is not None and "cell_pressure_kpa" in row:
        findings += _set_or_check(row, "q_peak_kpa", axial_kpa - row["cell_pressure_kpa"], "σ1 − σ3", axial_kpa)
    radial_kpa = _radial_at_failure_kpa(row)
    if effective_kpa is not None and radial_kpa is not None:
        findings += _set_or_check(row, "q_peak_kpa", effective_kpa - radial_kpa, "σ1′ − σ3′", effective_kpa)
    if "q_peak_kpa" not in row and "deviator_load_peak_n" in row:
        return findings + _from_deviator_load(row)
    if "q_peak_kpa" not in row and (axial_kpa, effective_kpa) != (None, None):
        needed = "cell_pressure_kpa" if axial_kpa is not None else "radial_stress_failure_kpa"
        return _missing(f"The table gives σ1, so q needs σ3 too. Add a column {needed}, or map it in `read.columns`.")
    if radial_kpa is None and "q_peak_kpa" in row:
        if effective_kpa is not None:
            row["radial_stress_failure_kpa"] = effective_kpa - row["q_peak_kpa"]
        elif "p_failure_kpa" in row:
            row["radial_stress_failure_kpa"] = row["p_failure_kpa"] - row["q_peak_kpa"] / 3
    if {"p_failure_kpa", "q_peak_kpa"} <= row.keys() and (radial_kpa := _radial_at_failure_kpa(row)) is not None:
        mean_kpa = radial_kpa + row["q_peak_kpa"] / 3
        findings += _set_or_check(row, "p_failure_kpa", mean_kpa, "σ3′ + q/3", mean_kpa)
    return findings


def _radial_at_failure_kpa(row: Row) -> float | None:
    confining_kpa = row.get("confining_stress_kpa")
    if confining_kpa is None and "cell_pressure_kpa" in row:
        confining_kpa = row["cell_pressure_kpa"] - row.get("back_pressure_kpa", 0)
    excess_kpa = 0 if row.get("test") == "triaxial_cd" else row.get("excess_pore_pressure_failure_kpa")
    follows = None if confining_kpa is None or excess_kpa is None else confining_kpa - excess_kpa
    return row.get("radial_stress_failure_kpa", follows)


def _from_deviator_load(row: Row) -> list[Finding]:
    """On the area that is given, or that of a right cylinder that keeps its volume."""
    if "area_mm2" in row:
        row["q_peak_kpa"] = 1000 * row["deviator_load_peak_n"] / row["area_mm2"]
        return []
    if row.get("test") == "triaxial_cd":
        return _missing("A drained specimen's area at failure is not known. Add a column area_mm2 or q_peak_kpa.")
    diameter_mm = row.get("consolidated_diameter_mm", row.get("diameter_mm"))
    height_mm, strain_pct = row.get("consolidated_height_mm", row.get("height_mm")), row.get("failure_strain_pct")
    if strain_pct is None and height_mm and "failure_displacement_mm" in row:
        strain_pct = row["failure_strain_pct"] = 100 * row.pop("failure_displacement_mm") / height_mm
    if diameter_mm is None or strain_pct is None:
        return _missing(
            "The table gives a load, so the area at failure is needed. Give diameter_mm, and a column "
            "failure_strain_pct (or failure_displacement_mm with height_mm)."
        )
    area_mm2 = phases.circle_area_mm2(diameter_mm) / (1 - strain_pct / 100)
    row["q_peak_kpa"] = 1000 * row["deviator_load_peak_n"] / area_mm2
    return []


def _set_or_check(row: Row, name: str, follows_kpa: float, how: str, scale_kpa: float) -> list[Finding]:
    if abs(row.setdefault(name, follows_kpa) - follows_kpa) <= _ROUNDING * scale_kpa:
        return []
    message = (
        f"{name} is {row[name]:g}, but {how} gives {follows_kpa:g}. Check which columns are total and which effective, "
        "and whether p′ and q are really s′ and t (`s_failure_kpa`, `t_peak_kpa`). Map them under `read.columns` in "
        "series.yaml."
    )
    return [Finding("warning", codes.SOURCES_DISAGREE, message)]
