"""Rules for values that were typed or printed: columns that determine each other must agree.

A disagreement cannot say which value is wrong, so it is a warning and both stay as given. Each
tolerance is a little above what the usual rounding of the columns can cause.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import atan2, degrees

import numpy as np

from soilshear.model import codes
from soilshear.model.codes import Code
from soilshear.model.findings import Finding
from soilshear.model.material import Material
from soilshear.model.refit_settings import RefitSettings
from soilshear.model.results import SpecimenResult
from soilshear.papers.conversions import DENSITY_FROM_VOID_RATIO
from soilshear.papers.data_set import DataSet, data_sets
from soilshear.papers.points import Missing, Value, cell, derive
from soilshear.papers.published import bensoula2015, yousefpour
from soilshear.papers.published.scale_effect2022.gradation import computed_area
from soilshear.papers.published.wu1985 import equations as wu_equations
from soilshear.papers.published.wu1985 import samples as wu_samples
from soilshear.papers.sieves import SIEVE_COLUMNS, parse_sieves
from soilshear.tables.columns import Row
from soilshear.tables.results import MOBILISED_ANGLE
from soilshear.tables.specimen_rows import material_row, result_row

_DENSITY_TOLERANCE_PCT = 2.0
_VOID_RATIO_TOLERANCE = 0.01
_ANGLE_TOLERANCE_DEG = 0.6
_AREA_TOLERANCE = 0.005
_RATIO_TOLERANCE = 0.03
_ANGLE_ROUNDING_DEG = 0.015
_DILATATION_ROUNDING_PCT = 0.2
_REMEDY = "Check these against the original record."


def check_tables(specimens: Sequence[SpecimenResult], described: Sequence[Material]) -> list[Finding]:
    """Findings on the rows of reduced results and of materials.csv. The papers' formulas take them as rows."""
    given = [result for result in specimens if result.specimen.source.kind == "result" and result.specimen.test]
    results = [result_row(result) | {"status": "ok"} for result in given]
    printed = [{"specimen": result.specimen.name, **result.specimen.printed} for result in given]
    materials = [material_row(material) for material in described]
    findings: list[Finding] = []
    found = data_sets(specimens=results, materials=materials, printed=printed, settings=RefitSettings())
    for data in found:
        for row in data.specimens:
            findings += [_at(row, finding) for rule in _SPECIMEN_RULES for finding in rule(data, row)]
    known = {(row["origin"], row["material"].casefold()) for row in materials}
    for row in materials:
        alone = DataSet((), row["origin"], RefitSettings(), materials={row["material"]: row})
        findings += [_at(row, finding) for finding in _material_rules(alone, row)]
        if (host := row.get("host_material")) and (row["origin"], host.casefold()) not in known:
            message = f"host_material `{host}` has no row in any materials.csv of this origin. Add it, or correct it."
            findings.append(_at(row, Finding("warning", codes.UNKNOWN_HOST, message)))
    return findings


def _at(row: Row, finding: Finding) -> Finding:
    return replace(
        finding,
        line=row["source_line"],
        source_file=row["source_file"],
        specimen=row.get("specimen", ""),
        part=row.get("part", ""),
    )


def _agrees(
    row: Row, column: str, expected: Value, tolerance: float, code: Code, source: str, hint: str = ""
) -> Iterator[Finding]:
    if column in row and not isinstance(expected, Missing) and abs(row[column] - expected) > tolerance:
        message = f"{column} is {row[column]:g}, but {source} give {expected:.4g}. {hint}{_REMEDY}"
        yield Finding("warning", code, message)


def _density_rules(data: DataSet, row: Row, density: str, relative: str) -> Iterator[Finding]:
    """A dry density against the material's limiting densities, then against its relative density."""
    limits = [data.stated(row["material"], f"{end}_density_g_cm3") for end in ("min", "max")]
    expected = derive(yousefpour.relative_density_pct, cell(row, density), *limits)
    if isinstance(expected, Missing):
        return
    if -_DENSITY_TOLERANCE_PCT <= expected <= 100 + _DENSITY_TOLERANCE_PCT:
        source = f"{density} and the limiting densities"
        yield from _agrees(row, relative, expected, _DENSITY_TOLERANCE_PCT, codes.DENSITY_MISMATCH, source)
        return
    side, limit = ("below the minimum", limits[0]) if expected < 0 else ("above the maximum", limits[1])
    message = f"{density} is {row[density]:.3f}, {side} density of {row['material']}, {limit:.3f}. {_REMEDY}"
    yield Finding("warning", codes.DENSITY_OUTSIDE_LIMITS, message)


def _densities(data: DataSet, row: Row) -> Iterator[Finding]:
    yield from _density_rules(data, row, "initial_density_g_cm3", "initial_relative_density_pct")
    limits = (data.void_ratio_limit(row["material"], column) for column in ("e_min", "e_max"))
    expected = derive(DENSITY_FROM_VOID_RATIO, cell(row, "void_ratio"), *limits)
    source = "void_ratio, e_min and e_max"
    yield from _agrees(row, "relative_density_pct", expected, _DENSITY_TOLERANCE_PCT, codes.DENSITY_MISMATCH, source)


def _angles(data: DataSet, row: Row) -> Iterator[Finding]:
    if "phi_peak_deg" not in row:
        return
    for column, angle in row.items():
        # Undrained, the highest angle need not be where the table puts the peak.
        mobilised = column in ("phi_end_deg", "phi_cv_deg") or re.fullmatch(MOBILISED_ANGLE, column)
        if mobilised and row["test"] != "triaxial_cu" and angle > row["phi_peak_deg"] + _ANGLE_ROUNDING_DEG:
            message = f"{column} is {angle:g}, above the peak angle of {row['phi_peak_deg']:g}. {_REMEDY}"
            yield Finding("warning", codes.ANGLE_ABOVE_PEAK, message)
    expected: Value = Missing(())
    if row["test"] == "direct_shear" and {"tau_peak_kpa", "normal_stress_kpa"} <= row.keys():
        expected = degrees(atan2(row["tau_peak_kpa"], row["normal_stress_kpa"]))
    elif row["test"] == "triaxial_cd" and row.get("q_peak_kpa", 0) > 0:
        radial = cell(row, "radial_stress_failure_kpa")
        expected = derive(wu_equations.peak_angle, derive(np.add, radial, row["q_peak_kpa"]), radial)
    hint = "An envelope's angle belongs in reported_phi_deg. "
    yield from _agrees(row, "phi_peak_deg", expected, _ANGLE_TOLERANCE_DEG, codes.ANGLE_MISMATCH, "the stresses", hint)


def _dilatation(data: DataSet, row: Row) -> Iterator[Finding]:
    column = "percent_dilatation_pct"
    if not {column, "confining_stress_kpa"} <= row.keys():
        return
    void_ratio, e_min = cell(row, "void_ratio"), data.void_ratio_limit(row["material"], "e_min")
    e_critical = wu_samples.stated_at(data, row["material"], "e_critical_at_{}psi", row["confining_stress_kpa"])
    if e_critical is None:
        return
    expected = derive(wu_equations.percent_dilatation, void_ratio, e_critical, e_min)
    over_e_min = derive(lambda e, critical, least: 100 * (critical - e) / least, void_ratio, e_critical, e_min)
    hint = ""
    if not isinstance(over_e_min, Missing) and abs(over_e_min - row[column]) < _DILATATION_ROUNDING_PCT:
        hint = "It was divided by e_min in place of e_cr − e_min. Refits use the recomputed value. "
    source = "void_ratio, the critical void ratio and e_min"
    yield from _agrees(row, column, expected, _DENSITY_TOLERANCE_PCT, codes.DILATATION_MISMATCH, source, hint)


def _steady_state(data: DataSet, row: Row) -> Iterator[Finding]:
    code, q_steady = codes.STEADY_STATE_MISMATCH, cell(row, "q_steady_kpa")
    if row.get("direction") == "extension" or row.get("q_steady_kpa", 0) < 0:
        return
    ratio = derive(bensoula2015.STRESS_RATIO, q_steady, cell(row, "p_steady_kpa"))
    yield from _agrees(row, "m_steady", ratio, _RATIO_TOLERANCE, code, "q_steady_kpa and p_steady_kpa")
    angle = derive(bensoula2015.ANGLE, cell(row, "m_steady"))
    yield from _agrees(row, "phi_steady_deg", angle, _ANGLE_TOLERANCE_DEG, code, "m_steady and sin φ = 3M/(6 + M)")
    strength = derive(bensoula2015.STRENGTH, q_steady, cell(row, "phi_steady_deg"))
    normalised = derive(np.divide, strength, cell(row, "confining_stress_kpa"))
    for column, expected in (("s_ucr_kpa", strength), ("s_ucr_ratio", normalised)):
        tolerance = _RATIO_TOLERANCE * row.get(column, 0)
        yield from _agrees(row, column, expected, tolerance, code, "q_steady_kpa and phi_steady_deg")


def _equivalent_state(data: DataSet, row: Row) -> Iterator[Finding]:
    tolerances = {
        "equivalent_void_ratio": _VOID_RATIO_TOLERANCE,
        "equivalent_relative_density_pct": _DENSITY_TOLERANCE_PCT,
    }
    if tolerances.keys() & row.keys():
        expected = bensoula2015.equivalent_state(data, row)
        for (column, tolerance), value in zip(tolerances.items(), expected, strict=True):
            yield from _agrees(row, column, value, tolerance, codes.VOID_RATIO_MISMATCH, "void_ratio and the fines")


_SPECIMEN_RULES: tuple[Callable[[DataSet, Row], Iterator[Finding]], ...] = (
    _densities,
    _angles,
    _dilatation,
    _steady_state,
    _equivalent_state,
)


def _material_rules(data: DataSet, row: Row) -> Iterator[Finding]:
    for unit in ("density_g_cm3", "unit_weight_kn_m3"):
        if row.get(f"min_{unit}", 0) >= row.get(f"max_{unit}", np.inf):
            yield Finding("error", codes.LIMITS_REVERSED, f"min_{unit} is not below max_{unit}. Correct or swap them.")
            return
    for column in SIEVE_COLUMNS:
        try:
            parse_sieves(column, row.get(column, ""))
        except ValueError as error:
            message = f"{column}: {error}. Write sizes in mm with their values, such as `40: 100; 20: 74.5`."
            yield Finding("error", codes.BAD_SIEVE_LIST, message)
    yield from _density_rules(data, row, "prepared_density_g_cm3", "prepared_relative_density_pct")
    for column, density in (("e_min", "max_density_g_cm3"), ("e_max", "min_density_g_cm3")):
        expected = derive(lambda gs, dry: gs / dry - 1, cell(row, "gs"), cell(row, density))
        yield from _agrees(row, column, expected, _VOID_RATIO_TOLERANCE, codes.VOID_RATIO_MISMATCH, f"gs and {density}")
    if {"gradation_area", "gradation_e", "gradation_n"} <= row.keys():
        area, source = computed_area(data, row["material"]), "gradation_e and gradation_n"
        hint = "The area also depends on gradation_size_ratio. "
        yield from _agrees(row, "gradation_area", area, _AREA_TOLERANCE, codes.GRADATION_MISMATCH, source, hint)
