"""Failure points in AGS4 files, with the envelope that the laboratory reported for each sample."""

from collections import defaultdict
from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.readers.ags_groups import read_groups
from soilshear.readers.part import Part
from soilshear.readers.typed_values import typed_value, unit_of
from soilshear.tables.columns import Column, Row, by_name, number
from soilshear.tables.results import STRENGTH
from soilshear.tables.sheets import CLIENT_IDENTIFIERS, DETAILS, ORIGINS

_PAIRS = {"SHBT": "SHBG", "TRET": "TREG", "TRIT": "TRIG"}
_SAMPLE = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
_SPECIMEN = (*_SAMPLE, "SPEC_REF", "SPEC_DPTH")
_IDENTIFIERS = [column.name for column in CLIENT_IDENTIFIERS]
_COLUMNS = by_name([*DETAILS, *STRENGTH, number("pore_failure_kpa")])
_ESSENTIAL = {
    "SHBT_NORM": "normal_stress_kpa",
    "SHBT_PEAK": "tau_peak_kpa",
    "SHBT_RES": "tau_residual_kpa",
    "TRET_CONP": "confining_stress_kpa",
    "TRET_CELL": "cell_pressure_kpa",
    "TRET_BACK": "back_pressure_kpa",
    "TRET_PWPI": "pore_start_kpa",
    "TRET_PWPF": "pore_failure_kpa",
    "TRET_DEVF": "q_peak_kpa",
    "TRIT_CELL": "cell_pressure_kpa",
    "TRIT_DEVF": "q_peak_kpa",
}
_DESCRIPTIVE = {
    "SHBT_PDIS": "failure_displacement_mm",
    "SHBT_IVR": "initial_void_ratio",
    "SHBT_PDEN": "gs",
    "SHBT_MCI": "water_content_pct",
    "SHBT_HGT": "height_mm",
    "TRET_SDIA": "diameter_mm",
    "TRET_LEN": "height_mm",
    "TRET_IMC": "water_content_pct",
    "TRET_STRN": "failure_strain_pct",
    "TRET_BVAL": "b_value",
    "TRET_IVR": "initial_void_ratio",
    "TRIT_SDIA": "diameter_mm",
    "TRIT_SLEN": "height_mm",
    "TRIT_IMC": "water_content_pct",
    "TRIT_STRN": "failure_strain_pct",
    "SHBG_PCOH": "reported_c_kpa",
    "SHBG_PHI": "reported_phi_deg",
    "SHBG_RCOH": "reported_residual_c_kpa",
    "SHBG_RPHI": "reported_residual_phi_deg",
    "TREG_COH": "reported_c_kpa",
    "TREG_PHI": "reported_phi_deg",
}


def read_ags4(lines: Sequence[str]) -> list[Part]:
    groups = read_groups(lines, [*_PAIRS, *_PAIRS.values()])
    parts: list[Part] = []
    notes = []
    for code, general_code in _PAIRS.items():
        generals = defaultdict(list)
        for line, row in groups[general_code].rows:
            generals[_key(row, _SAMPLE)].append((line, row))
        for line, row in groups[code].rows:
            general = _general_row(row, [other for _, other in generals[_key(row, _SAMPLE)]])
            units = groups[code].units | groups[general_code].units
            parts.append(_part(code, line, general | row, units))
        tested = {_key(row, _SAMPLE) for _, row in groups[code].rows}
        for sample in generals.keys() - tested:
            message = f"{general_code} lists {_label(sample)} with no {code} rows, so it has no points to recompute."
            notes.append(Finding("note", codes.NO_FAILURE_POINTS, message, generals[sample][0][0]))
    if not parts:
        raise InputError(
            codes.NO_FAILURE_POINTS,
            "The AGS4 file has no shear test rows (SHBT, TRET or TRIT). Ask the laboratory for them, or list the "
            "file under `ignore` in series.yaml.",
        )
    parts[0].findings += sorted(notes, key=lambda note: note.line or 0)
    return parts


def _key(row: dict[str, str], headings: Sequence[str]) -> tuple[str, ...]:
    return tuple(row.get(heading, "") for heading in headings)


def _label(sample: tuple[str, ...]) -> str:
    location, top_m, *references = sample
    return " ".join(filter(None, [location, f"{top_m} m" if top_m else "", *references]))


def _general_row(row: dict[str, str], of_sample: list[dict[str, str]]) -> dict[str, str]:
    """Laboratories repeat the general row for each specimen, or give it once for the sample."""
    own = [other for other in of_sample if _key(other, _SPECIMEN) == _key(row, _SPECIMEN)]
    if own and any(heading.endswith("_SET") for heading in own[0]):
        # The sample's other rows may belong to other sets.
        return own[0]
    merged: dict[str, str] = {}
    for other in [*own, *of_sample]:
        merged = {heading: text for heading, text in other.items() if text} | merged
    return merged


def _part(code: str, line: int, row: dict[str, str], units: dict[str, str]) -> Part:
    general_code = _PAIRS[code]
    sample = _label(_key(row, _SAMPLE))
    name = " ".join(filter(None, [sample, code, row.get("SPEC_REF"), row.get(f"{code}_TESN")]))
    part = Part(name, "result", "ags4", line)
    for heading, column in (_ESSENTIAL | _DESCRIPTIVE).items():
        try:
            if (value := _number(_COLUMNS[column], row.get(heading, ""), units.get(heading))) is not None:
                part.details[column] = value
        except ValueError as error:
            message = f"{heading}: {error} Ask the laboratory to correct it."
            part.findings.append(Finding("error" if heading in _ESSENTIAL else "note", codes.BAD_VALUE, message, line))
    part.details |= {name: text for name, text in zip(_IDENTIFIERS, _key(row, _SPECIMEN), strict=True) if text}
    if reference := row.get(f"{code}_TESN"):
        part.details["test_ref"] = reference
    # MATL, SET and ORIG are headings that soilshear's own export defines.
    part.details["material"] = row.get(f"{general_code}_MATL") or sample
    part.details["set"] = row.get(f"{general_code}_SET") or sample
    if row.get(f"{general_code}_ORIG") in ORIGINS[1:]:
        part.details["origin"] = row[f"{general_code}_ORIG"]
    part.details["test"] = _test(code, row.get("TREG_TYPE", "").upper())
    if code == "TRET":
        part.findings += _effective_stresses(part.details, line)
    return part


def _number(column: Column, text: str, unit: str | None) -> str | float | None:
    if text and column.name.endswith("_kpa") and not unit:
        raise ValueError("The UNIT row gives no unit.")
    # `#` marks an assumed value.
    return typed_value(column, text.removeprefix("#"), unit if unit_of(column.name) else None, ".")


def _test(code: str, triaxial_type: str) -> str:
    if code == "TRET":
        return "triaxial_cd" if "D" in triaxial_type and "U" not in triaxial_type else "triaxial_cu"
    return "direct_shear" if code == "SHBT" else "triaxial_uu"


def _effective_stresses(details: Row, line: int) -> list[Finding]:
    """TRET_CELL is a total stress."""
    start, failure = (
        details.get("pore_start_kpa", details.get("back_pressure_kpa")),
        details.pop("pore_failure_kpa", None),
    )
    cell, drained = details.get("cell_pressure_kpa"), details["test"] == "triaxial_cd"
    if cell is not None and start is not None:
        details.setdefault("confining_stress_kpa", cell - start)
    if cell is not None and failure is not None:
        details["radial_stress_failure_kpa"] = cell - failure
        if start is not None and not drained:
            details["excess_pore_pressure_failure_kpa"] = failure - start
    elif not drained or "confining_stress_kpa" not in details:
        message = "TRET_CELL or TRET_PWPF is empty, so the effective stress is unknown. Ask the laboratory for it."
        return [Finding("error", codes.MISSING_VALUE, message, line)]
    return []
