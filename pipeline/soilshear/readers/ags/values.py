"""The numbers under an AGS4 file's headings."""

from collections.abc import Mapping

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.readers.ags.groups import DataRow
from soilshear.readers.typed_values import typed_value, unit_of
from soilshear.tables.columns import Column, Row, by_name
from soilshear.tables.results import FROM_AGS, STRENGTH
from soilshear.tables.sheets import DETAILS

STRESSES = {
    "SHBT_NORM": "normal_stress_kpa",
    "SHBT_PVST": "normal_stress_kpa",
    "SHBT_RVST": "normal_stress_residual_kpa",
    "SHBT_PEAK": "tau_peak_kpa",
    "SHBT_RES": "tau_residual_kpa",
    "TRET_CONP": "confining_stress_kpa",
    "TRET_CRP": "confining_stress_kpa",
    "TRET_CVP": "axial_start_kpa",
    "TRET_CELL": "cell_pressure_kpa",
    "TRET_BACK": "back_pressure_kpa",
    "TRET_PWPI": "pore_start_kpa",
    "TRET_PWPF": "pore_failure_kpa",
    "TRET_DEVF": "q_peak_kpa",
    "TRET_CU": "q_peak_kpa",
    "TRIT_CELL": "cell_pressure_kpa",
    "TRIT_DEVF": "q_peak_kpa",
    "TRIT_CU": "q_peak_kpa",
}
"""The headings that a failure point is worked out from, each with the column whose range it must keep."""
OF_SPECIMEN = {
    "SHBT_IVR": "initial_void_ratio",
    "SHBT_PDEN": "gs",
    "SHBT_MCI": "water_content_pct",
    "SHBT_MCF": "final_water_content_pct",
    "SHBT_BDEN": "bulk_density_g_cm3",
    "SHBT_DDEN": "dry_density_g_cm3",
    "SHBT_HGT": "height_mm",
    "TRET_SDIA": "diameter_mm",
    "TRET_LEN": "height_mm",
    "TRET_IMC": "water_content_pct",
    "TRET_FMC": "final_water_content_pct",
    "TRET_BDEN": "bulk_density_g_cm3",
    "TRET_DDEN": "dry_density_g_cm3",
    "TRET_BVAL": "b_value",
    "TRET_IVR": "initial_void_ratio",
    "TRIT_SDIA": "diameter_mm",
    "TRIT_SLEN": "height_mm",
    "TRIT_IMC": "water_content_pct",
    "TRIT_FMC": "final_water_content_pct",
    "TRIT_BDEN": "bulk_density_g_cm3",
    "TRIT_DDEN": "dry_density_g_cm3",
}
OF_FAILURE = {
    "SHBT_PDIS": "failure_displacement_mm",
    "TRET_STRN": "failure_strain_pct",
    "TRET_E50": "e50_kpa",
    "TRIT_STRN": "failure_strain_pct",
}
REPORTED = {
    "SHBG_PCOH": "reported_c_kpa",
    "SHBG_PHI": "reported_phi_deg",
    "SHBG_RCOH": "reported_residual_c_kpa",
    "SHBG_RPHI": "reported_residual_phi_deg",
    "TREG_COH": "reported_c_kpa",
    "TREG_PHI": "reported_phi_deg",
}
_COLUMNS = by_name([*DETAILS, *STRENGTH, *FROM_AGS])
_NEVER_ZERO = ("SHBT_PEAK", "SHBT_RES", "SHBT_PVST", "SHBT_RVST", "TRET_CRP", "TRET_CVP", "TRET_CU", "TRIT_CU")
"""Some programs write 0 here for what was not measured."""


def stresses_kpa(row: DataRow, findings: list[Finding]) -> dict[str, float]:
    """By heading. One that cannot be read is an error, unless the deviator stress makes up for it."""
    values = {}
    for heading, column in STRESSES.items():
        if heading in _NEVER_ZERO and _is_zero(row.text(heading)):
            message = f"{heading} is 0, which was taken to mean that it was not measured."
            findings.append(Finding("note", codes.PASSED_OVER, message, row.line))
            continue
        is_spare = heading.endswith("_CU") and heading.replace("_CU", "_DEVF") in values
        if (value := _number(row, heading, _COLUMNS[column], findings, is_needed=not is_spare)) is not None:
            values[heading] = value
    return values


def described(row: DataRow, headings: Mapping[str, str], findings: list[Finding]) -> Row:
    """By column. No envelope rests on these, so one that cannot be read is left out with a note."""
    return {
        column: value
        for heading, column in headings.items()
        if (value := _number(row, heading, _COLUMNS[column], findings, is_needed=False)) is not None
    }


def comparable(text: str) -> str | float:
    """A number's value, so that 2.0 and 2.00 are one depth; else the text."""
    try:
        return float(text.replace(",", ".")) if text[-1:].isdigit() else text
    except ValueError:
        return text


def _is_zero(text: str) -> bool:
    return comparable(text) == 0


def _number(row: DataRow, heading: str, column: Column, findings: list[Finding], *, is_needed: bool) -> float | None:
    # `#` marks an assumed value.
    text, unit = row.text(heading).removeprefix("#"), row.units.get(heading)
    if not text:
        return None
    try:
        # The standard has no comma in a number, so one that could be either mark is refused.
        value = typed_value(column, text, unit if unit_of(column.name) else None, None if "," in text else ".")
        if value is not None and column.name.endswith("_kpa") and not unit:
            raise ValueError("The UNIT row gives no unit.")
    except ValueError as error:
        message = f"{heading}: {error} Ask the laboratory to correct it."
        findings.append(Finding("error" if is_needed else "note", codes.BAD_VALUE, message, row.line))
        return None
    return None if value is None else float(value)
