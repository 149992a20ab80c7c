"""The effective radial stress of a TRET row, whose headings give it in more ways than one."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isnan

from soilshear.mechanics import triaxial
from soilshear.methods.method import first_given
from soilshear.model import codes
from soilshear.model.ags_codes import TriaxialType
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers.ags.options import RadialStress
from soilshear.readers.ags.strengths import LEAST_WEIGHTY_ANGLE_DEG
from soilshear.tables.columns import Row

_UNDISSIPATED_KPA, _UNDISSIPATED_SHARE = 5, 0.1
"""TRET_CONP is often the nominal stress, whereas some pore pressure is left when consolidation is ended."""
_LARGEST_PORE_FALL = {"compression": 1, "extension": 2}
"""As a multiple of |q|. Either stands for Skempton's A = −1, and the densest soils reach about −0.5."""


@dataclass(frozen=True)
class _Reading:
    """σ3′ at the start of shear and at failure, by one way of understanding the row."""

    start_kpa: float | None
    failure_kpa: float
    how: str


def effective_stresses(
    kpa: Mapping[str, float],
    kind: TriaxialType,
    deviator_kpa: float | None,
    answer: RadialStress | None,
    findings: list[Finding],
) -> Row:
    readings = _readings(kpa, kind)
    if answer and answer not in readings and readings:
        message = f"The row lacks what `read.ags.radial_stress: {answer}` needs, so σ3′ is taken as the row allows."
        findings.append(Finding("warning", codes.CONFLICTING_HEADINGS, f"{message} Check that setting."))
    name = answer if answer in readings else _likeliest(readings, kpa)
    if name is None:
        message = "TRET_CELL or TRET_PWPF is empty, so the effective stress is unknown. Ask the laboratory for it."
        findings.append(Finding("error", codes.MISSING_VALUE, message))
        return {"confining_stress_kpa": kpa.get("TRET_CRP", kpa.get("TRET_CONP"))}
    if answer is None and deviator_kpa is not None:
        findings += _doubts(kpa, kind, deviator_kpa, readings, name)
    reading, cell_kpa = readings[name], kpa.get("TRET_CELL")
    stated_kpa = _stated_radial_kpa(kpa, kind)
    confining_kpa = first_given(reading.start_kpa, stated_kpa) if answer else first_given(stated_kpa, reading.start_kpa)
    details: Row = {"confining_stress_kpa": confining_kpa, "radial_stress_failure_kpa": reading.failure_kpa}
    if kind.test == "triaxial_cu" and reading.start_kpa is not None:
        details["excess_pore_pressure_failure_kpa"] = reading.start_kpa - reading.failure_kpa
    if name != "cell_pressure":
        # The pore pressures must be on the cell pressure's scale, or the exported row would contradict itself.
        details["pore_start_kpa"] = None if cell_kpa is None or confining_kpa is None else cell_kpa - confining_kpa
    return details


def _pore_start_kpa(kpa: Mapping[str, float]) -> float | None:
    return kpa.get("TRET_PWPI", kpa.get("TRET_BACK"))


def _measured_start_kpa(kpa: Mapping[str, float]) -> float | None:
    pore_kpa = _pore_start_kpa(kpa)
    return None if pore_kpa is None or "TRET_CELL" not in kpa else kpa["TRET_CELL"] - pore_kpa


def _stated_radial_kpa(kpa: Mapping[str, float], kind: TriaxialType) -> float | None:
    """After anisotropic consolidation TRET_CONP may be the vertical or the mean stress, so it is the last resort."""
    has_pressures = _measured_start_kpa(kpa) is not None
    has_pressures |= kind.test == "triaxial_cd" and {"TRET_CELL", "TRET_PWPF"} <= kpa.keys()
    return kpa.get("TRET_CRP", None if kind.is_anisotropic and has_pressures else kpa.get("TRET_CONP"))


def _readings(kpa: Mapping[str, float], kind: TriaxialType) -> dict[RadialStress, _Reading]:
    cell_kpa, pore_start_kpa, pore_kpa = kpa.get("TRET_CELL"), _pore_start_kpa(kpa), kpa.get("TRET_PWPF")
    stated_kpa, measured_kpa = _stated_radial_kpa(kpa, kind), _measured_start_kpa(kpa)
    stated, is_drained = "TRET_CRP" if "TRET_CRP" in kpa else "TRET_CONP", kind.test == "triaxial_cd"
    start_kpa = first_given(measured_kpa, stated_kpa)
    readings: dict[RadialStress, _Reading] = {}
    if cell_kpa is not None and pore_kpa is not None:
        at_start_kpa = first_given(start_kpa, cell_kpa - pore_kpa if is_drained else None)
        readings["cell_pressure"] = _Reading(at_start_kpa, cell_kpa - pore_kpa, "TRET_CELL less TRET_PWPF")
    elif is_drained and measured_kpa is not None:
        readings["cell_pressure"] = _Reading(measured_kpa, measured_kpa, "TRET_CELL less the pore pressure")
    if stated_kpa is not None and is_drained:
        readings["consolidation"] = _Reading(stated_kpa, stated_kpa, stated)
    elif stated_kpa is not None and pore_kpa is not None and pore_start_kpa is not None:
        how = f"{stated} less the rise in pore pressure"
        readings["consolidation"] = _Reading(stated_kpa, stated_kpa - (pore_kpa - pore_start_kpa), how)
    if start_kpa is not None and pore_kpa is not None:
        how = "TRET_PWPF as the excess over the starting pore pressure"
        readings["excess_pore_pressure"] = _Reading(start_kpa, start_kpa - pore_kpa, how)
    return readings


def _likeliest(readings: Mapping[RadialStress, _Reading], kpa: Mapping[str, float]) -> RadialStress | None:
    """By the dictionary, TRET_CELL and the pore pressures are total. What was measured at failure comes first."""
    order: tuple[RadialStress, ...] = ("cell_pressure", "consolidation")
    return next((name for name in (order if "TRET_PWPF" in kpa else order[::-1]) if name in readings), None)


def _differ(first_kpa: float, second_kpa: float) -> bool:
    return abs(first_kpa - second_kpa) > max(_UNDISSIPATED_KPA, _UNDISSIPATED_SHARE * abs(first_kpa))


def _conflict(
    kpa: Mapping[str, float], kind: TriaxialType, deviator_kpa: float, used: _Reading
) -> tuple[str, RadialStress] | None:
    """What is amiss in the row, and the reading that would explain it."""
    stated_kpa, measured_kpa = _stated_radial_kpa(kpa, kind), _measured_start_kpa(kpa)
    if stated_kpa is not None and measured_kpa is not None and _differ(stated_kpa, measured_kpa):
        cause = (
            f"{'TRET_CRP' if 'TRET_CRP' in kpa else 'TRET_CONP'} is {stated_kpa:g} kPa, but TRET_CELL less "
            f"{'TRET_PWPI' if 'TRET_PWPI' in kpa else 'TRET_BACK'} is {measured_kpa:g} kPa."
        )
        return cause, "consolidation" if "TRET_PWPF" in kpa else "cell_pressure"
    start_kpa = used.start_kpa
    if start_kpa is None:
        return None
    fall_kpa = used.failure_kpa - start_kpa
    if kind.test == "triaxial_cd" and _differ(start_kpa, used.failure_kpa):
        cause = f"The test is drained, but TRET_PWPF moves σ3′ from {start_kpa:g} kPa (TRET_CONP) during shear."
        return cause, "consolidation"
    if fall_kpa > _LARGEST_PORE_FALL["extension" if deviator_kpa < 0 else "compression"] * abs(deviator_kpa):
        cause = f"TRET_PWPF lies {fall_kpa:g} kPa below the starting pore pressure, more than dilation can explain."
        return (cause, "excess_pore_pressure") if kind.test == "triaxial_cu" else None
    return None


def _doubts(
    kpa: Mapping[str, float],
    kind: TriaxialType,
    deviator_kpa: float,
    readings: Mapping[RadialStress, _Reading],
    name: RadialStress,
) -> list[Finding]:
    used = readings[name]
    angles_deg = {each: _angle_deg(deviator_kpa, reading.failure_kpa) for each, reading in readings.items()}
    if name == "consolidation" and kind.is_anisotropic and "TRET_CRP" not in kpa:
        cause = "Consolidation was anisotropic and TRET_CRP is empty, so TRET_CONP may not be the radial stress."
        offered: list[RadialStress] = [name]
    elif conflict := _conflict(kpa, kind, deviator_kpa, used):
        cause, other = conflict
        if other not in readings or abs(angles_deg[other] - angles_deg[name]) <= LEAST_WEIGHTY_ANGLE_DEG:
            return []
        offered = [other, name]
    else:
        return []
    answers = tuple(Answer(each, _evidence(readings[each], angles_deg[each])) for each in dict.fromkeys(offered))
    choices = " or ".join(f"`{answer.value}` ({answer.evidence})" for answer in answers)
    message = (
        f"{cause} σ3′ at failure was taken as {used.how}. Ask the laboratory, and set `read.ags.radial_stress` in "
        f"series.yaml to {choices}."
    )
    question = Question("read.ags.radial_stress", "Which headings give the effective radial stress?", answers)
    return [Finding("warning", codes.CONFLICTING_HEADINGS, message).asking(question)]


def _angle_deg(deviator_kpa: float, radial_kpa: float) -> float:
    """NaN where a principal stress would be tensile."""
    if min(radial_kpa, radial_kpa + deviator_kpa) <= 0:
        return float("nan")
    return float(triaxial.friction_angle_deg(deviator_kpa, radial_kpa))


def _evidence(reading: _Reading, angle_deg: float) -> str:
    angle = "no angle" if isnan(angle_deg) else f"φ′ = {angle_deg:.1f}°"
    return f"{reading.how} gives σ3′ = {reading.failure_kpa:g} kPa and {angle}"
